//! A call as the callee sees it, and what comes of it.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::{Hash, Hasher};

use rascal_light_model::core::FunctionId;
use rascal_light_model::{Code, Digest, Name, Type};
use rascal_light_shapes::{Kinds, Shape, Shapes};

use super::Engine;
use crate::domain::SystemWidening;
use crate::domain::linear::System;
use crate::domain::{Step, Store, Val, Var};
use rascal_light_shapes::Widening;
use rustc_hash::FxHashMap;

/// Which clauses of a function are tried.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phase {
    Ordinary,
    Default,
    Both,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Context {
    pub function: FunctionId,
    pub phase: Phase,
    /// Portable.
    pub arguments: Vec<Val>,
    /// Sorted. One that is not listed is absent.
    pub keywords: Vec<(Name, Shape)>,
    /// The globals and captured variables that it can reach.
    pub environment: Vec<(Var, Shape)>,
    /// Between the arguments.
    pub relations: System,
    /// The caller has shown that the `@requires` hold.
    pub meets_requires: bool,
    /// The caller repeats until nothing changes, and wants to know what the traversals rewrite.
    pub settling: bool,
}

impl Context {
    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        let arguments = self.arguments.iter().map(|argument| argument.shape);
        arguments
            .chain(self.keywords.iter().map(|(_, shape)| *shape))
            .chain(self.environment.iter().map(|(_, shape)| *shape))
    }

    /// The same in every arena.
    pub fn digest(&self, shapes: &Shapes) -> u64 {
        fn write(val: &Val, shapes: &Shapes, hasher: &mut Digest) {
            (shapes.digest(val.shape), val.sym, val.facts().parts.len()).hash(hasher);
            for key in val.facts().known_keys().chain(val.facts().absent.iter().copied()) {
                (key.sym, shapes.digest(key.shape)).hash(hasher);
            }
            for (step, part) in &val.facts().parts {
                (!matches!(step, Step::Entry(_))).then_some(step).hash(hasher);
                write(part, shapes, hasher);
            }
        }
        let mut hasher = Digest::default();
        self.with_shapes(self.shapes().map(|_| Shape::EMPTY)).hash(&mut hasher);
        self.shapes().for_each(|shape| shapes.digest(shape).hash(&mut hasher));
        self.arguments.iter().for_each(|argument| write(argument, shapes, &mut hasher));
        hasher.finish()
    }

    /// The same call on other shapes, given in the order of `shapes`, with no facts about the arguments.
    pub fn with_shapes(&self, shapes: impl IntoIterator<Item = Shape>) -> Self {
        let mut changed = Self { relations: System::TRUE, ..self.clone() };
        let mut shapes = shapes.into_iter();
        changed
            .arguments
            .iter_mut()
            .zip(&mut shapes)
            .for_each(|(argument, shape)| *argument = Val::default().with_shape(shape));
        let others = changed
            .keywords
            .iter_mut()
            .map(|(_, shape)| shape)
            .chain(changed.environment.iter_mut().map(|(_, shape)| shape));
        others.zip(shapes).for_each(|(old, shape)| *old = shape);
        changed
    }
}

impl Engine<'_> {
    /// Every call of the function, one context for each signature. Captured variables are left to the caller.
    pub fn declared_contexts(&mut self, id: FunctionId) -> Vec<Context> {
        let (program, function) = (self.program, self.program.function(id));
        let globals = self.graph.group(program, id).globals.clone();
        let environment: Vec<_> =
            globals.into_iter().filter_map(|global| Some((Var::Global(global), self.assignable(global)?))).collect();
        // A call can pass whatever keyword argument some clause or constructor of this name takes.
        let overloads = program.overloads_of(id);
        let clauses = overloads.functions.iter().flat_map(|&id| &program.function(id).clauses);
        let parameters = clauses
            .flat_map(|clause| clause.keywords.iter().map(|it| (&it.name, &clause.locals[it.slot.0 as usize].ty)));
        let fields = overloads.constructors.iter().flat_map(|&id| &program.types().constructor(id).keywords);
        let (shapes, mut keywords) = (&mut self.caches.shapes, BTreeMap::<Name, Shape>::new());
        for (name, ty) in parameters.chain(fields.filter_map(|(field, _)| Some((field.name.as_ref()?, &field.ty)))) {
            let (declared, known) = (shapes.of_type(ty), keywords.entry(name.clone()).or_default());
            *known = shapes.join(*known, declared);
        }
        let keywords: Vec<_> =
            keywords.into_iter().map(|(name, shape)| (name, shapes.with_kinds(shape, Kinds::NOTHING))).collect();
        let context = |types: &Vec<Type>| Context {
            function: id,
            phase: Phase::Both,
            arguments: types.iter().map(|ty| Val::default().with_shape(shapes.of_type(ty))).collect(),
            keywords: keywords.clone(),
            environment: environment.clone(),
            relations: System::TRUE,
            meets_requires: true,
            settling: false,
        };
        function.signatures.iter().map(context).collect()
    }
}

/// Why a run may not end well.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Cause {
    /// A `throw`, or an exception that has no diagnostic code.
    Thrown,
    Assertion,
    /// What is not modelled may throw anything.
    Unknown,
    /// A run-time error that can be caught.
    Fault(Code),
    /// One that arose in the library, and belongs to the call by which user code entered it.
    LibraryFault(Code),
    /// A run-time error that cannot be caught.
    Error(Code),
    /// A call breaks a `@requires`. The run goes on.
    Precondition,
}

impl Cause {
    pub fn is_exception(self) -> bool {
        !matches!(self, Self::Error(_) | Self::Precondition)
    }

    pub fn code(self) -> Option<Code> {
        match self {
            Self::Fault(code) | Self::LibraryFault(code) | Self::Error(code) => Some(code),
            Self::Precondition => Some(Code::Precondition),
            Self::Thrown | Self::Assertion | Self::Unknown => None,
        }
    }
}

/// It has no places in it, so moving text leaves it valid.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Summary {
    /// The result and the environment on a return, all portable; `None` if it never returns.
    pub exit: Option<Store>,
    /// Between the inputs and what `exit` holds.
    pub relations: System,
    /// In a proof: between the inputs of a predicate, where it gives `false` and where it gives `true`.
    pub conditions: [Option<System>; 2],
    /// The tuples of arguments that no clause may take.
    pub unmatched: Shape,
    /// With what is thrown, for exceptions.
    pub troubles: BTreeMap<Cause, Shape>,
    /// The variables of the environment that it may assign.
    pub assigned: BTreeSet<Var>,
    /// It may assign any global that is assigned anywhere.
    pub assigns_any_global: bool,
    /// It says no more than the declaration does.
    pub is_assumed: bool,
}

/// The chains of widenings of one summary.
#[derive(Default)]
pub struct SummaryWidening {
    pub exit: FxHashMap<Var, Widening>,
    pub relations: SystemWidening,
    pub conditions: [SystemWidening; 2],
    pub unmatched: Widening,
    pub thrown: BTreeMap<Cause, Widening>,
}

impl Engine<'_> {
    /// Any result of its declared type, any exception, and any assignment.
    pub fn unknown_summary(&mut self, context: &Context) -> Summary {
        let function = self.program.function(context.function);
        let shapes = &mut self.caches.shapes;
        let results: Vec<Shape> = function
            .clauses
            .iter()
            .map(|clause| if clause.result == Type::Void { Shape::NOTHING } else { shapes.of_type(&clause.result) })
            .collect();
        let mut exit = Store::default();
        exit.set(Var::Result, Val::default().with_shape(shapes.join_all(results)));
        Summary {
            exit: Some(exit),
            relations: System::TRUE,
            conditions: [None, None],
            unmatched: shapes.of_tuple(&context.arguments.iter().map(|argument| argument.shape).collect::<Vec<_>>()),
            troubles: BTreeMap::from([(Cause::Unknown, Shape::VALUE), (Cause::Error(Code::NotAnalysed), Shape::EMPTY)]),
            assigned: context
                .environment
                .iter()
                .map(|(var, _)| *var)
                .filter(|var| matches!(var, Var::Local(_)))
                .collect(),
            assigns_any_global: true,
            is_assumed: true,
        }
    }
}
