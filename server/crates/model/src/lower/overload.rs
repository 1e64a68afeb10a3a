//! Which functions and constructors a call can mean.

use std::sync::Arc;

use rascal_light_syntax::ast::QualifiedName;

use super::Lowerer;
use super::frame::Binding;
use crate::checks::Callee;
use crate::core::{Expr, ExprKind, FunctionId, Overloads};
use crate::index::FunctionGroup;
use crate::link::{Callables, Signature, Signatures};
use crate::typing::Bindings;
use crate::{ConstructorId, Program, Type};

/// From the nearest to the farthest.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Home {
    /// By its draft.
    Nested(usize),
    /// By its entry.
    User(usize),
    Library(usize),
}

pub struct Candidate {
    pub id: FunctionId,
    pub home: Home,
    arity: usize,
    variadic: bool,
    signatures: Arc<Signatures>,
}

#[derive(Default)]
pub struct Candidates {
    pub functions: Vec<Candidate>,
    pub constructors: Vec<ConstructorId>,
}

type Fit = fn(&Type, &Type) -> bool;

impl Candidate {
    fn top_level(program: &Program, entry: usize) -> Option<Self> {
        let (group, module) = (program.group(entry)?, program.entries[entry].module);
        let home = if program.is_library(module) { Home::Library(entry) } else { Home::User(entry) };
        let signatures = program.signatures(entry).clone();
        Some(Self { id: program.entries[entry].id, home, arity: group.arity, variadic: group.variadic, signatures })
    }

    fn takes(&self, count: usize) -> bool {
        count == self.arity || (self.variadic && count + 1 >= self.arity)
    }

    /// The signatures that the arguments fit. Those that go to a variadic parameter are not looked at.
    fn fitting(&self, arguments: &[Type], fit: Fit) -> impl Iterator<Item = &Signature> {
        let fixed = self.arity.saturating_sub(usize::from(self.variadic));
        let fits = move |it: &&Signature| arguments.iter().zip(&it.parameters).take(fixed).all(|(a, b)| fit(a, b));
        self.signatures.distinct.iter().filter(fits)
    }

    /// Whether this one is nearer, and surely takes all of these arguments that the other takes.
    fn hides(&self, other: &Candidate, arguments: &[Type]) -> bool {
        let is_nearer = match (self.home, other.home) {
            (Home::Nested(this), Home::Nested(that)) => this > that,
            (Home::Nested(_), _) | (Home::User(_), Home::Library(_)) => true,
            _ => false,
        };
        let is_covered = |signature: &Signature| {
            self.signatures.total.iter().any(|total| {
                let mut positions = total.iter().zip(arguments).zip(&signature.parameters);
                positions.all(|((total, argument), parameter)| argument.is_within(total) || parameter.is_within(total))
            })
        };
        is_nearer && !self.variadic && !other.variadic && other.signatures.distinct.iter().all(is_covered)
    }
}

impl Candidates {
    pub fn of(program: &Program, callables: Callables) -> Self {
        let functions = callables.functions.into_iter().filter_map(|entry| Candidate::top_level(program, entry));
        Self { functions: functions.collect(), constructors: callables.constructors }
    }

    pub fn is_empty(&self) -> bool {
        self.functions.is_empty() && self.constructors.is_empty()
    }

    /// Each number of parameters, and whether more may follow.
    pub fn arities(&self, program: &Program) -> Vec<(usize, bool)> {
        let functions =
            self.functions.iter().map(|it| (it.arity.saturating_sub(usize::from(it.variadic)), it.variadic));
        functions
            .chain(self.constructors.iter().map(|&id| (program.types.constructor(id).fields.len(), false)))
            .collect()
    }

    pub fn taking(mut self, program: &Program, count: usize) -> Self {
        self.functions.retain(|function| function.takes(count));
        self.constructors.retain(|&id| program.types.constructor(id).fields.len() == count);
        self
    }

    pub fn any_fits(&self, program: &Program, arguments: &[Type], fit: Fit) -> bool {
        self.functions.iter().any(|function| function.fitting(arguments, fit).next().is_some())
            || self.constructors.iter().any(|&id| constructor_fits(program, id, arguments, fit))
    }

    /// Keeps those that the arguments fit, if there are any.
    pub fn narrow(&mut self, program: &Program, arguments: &[Type], fit: Fit) {
        if self.functions.len() + self.constructors.len() > 1 && self.any_fits(program, arguments, fit) {
            self.functions.retain(|function| function.fitting(arguments, fit).next().is_some());
            self.constructors.retain(|&id| constructor_fits(program, id, arguments, fit));
        }
    }

    /// Rascal tries a nested function before an outer one, and a user's function before the library's.
    pub fn drop_hidden(&mut self, arguments: &[Type]) {
        let is_user = |function: &Candidate| matches!(function.home, Home::User(_));
        if self.functions.len() > 1 && !self.functions.iter().all(is_user) {
            let is_hidden = |function| self.functions.iter().any(|other| other.hides(function, arguments));
            let mut hidden = self.functions.iter().map(is_hidden).collect::<Vec<_>>().into_iter();
            self.functions.retain(|_| hidden.next() != Some(true));
        }
    }

    pub fn add(&mut self, others: Candidates) {
        for function in others.functions {
            if self.functions.iter().all(|known| known.id != function.id) {
                self.functions.push(function);
            }
        }
        for constructor in others.constructors {
            if !self.constructors.contains(&constructor) {
                self.constructors.push(constructor);
            }
        }
    }

    pub fn overloads(&self) -> Overloads {
        Overloads {
            functions: self.functions.iter().map(|it| it.id).collect(),
            constructors: self.constructors.clone(),
        }
    }

    pub fn callees(&self, program: &Program) -> Vec<Callee> {
        let functions = self.functions.iter().flat_map(|function| {
            function.signatures.distinct.iter().map(|signature| Callee {
                signature: signature.clone(),
                variadic: function.variadic,
                keywords: function.signatures.keywords.clone(),
                is_extensible: matches!(function.home, Home::User(_)),
                is_built_in: matches!(function.home, Home::Library(_)),
            })
        });
        let constructors = self.constructors.iter().map(|&id| {
            let constructor = program.types.constructor(id);

            Callee {
                signature: constructor_signature(program, id),
                variadic: false,
                keywords: constructor.keywords.iter().map(|(field, _)| field.clone()).collect(),
                is_extensible: false,
                is_built_in: program.is_built_in(id),
            }
        });
        functions.chain(constructors).collect()
    }

    /// The signatures that look right for these arguments.
    pub fn likely(&self, program: &Program, arguments: &[Type]) -> Vec<Signature> {
        let functions =
            self.functions.iter().flat_map(|function| function.fitting(arguments, Type::resembles)).cloned();
        let constructors =
            self.constructors.iter().filter(|&&id| constructor_fits(program, id, arguments, Type::resembles));
        functions.chain(constructors.map(|&id| constructor_signature(program, id))).collect()
    }
}

fn constructor_fits(program: &Program, id: ConstructorId, arguments: &[Type], fit: Fit) -> bool {
    arguments.iter().zip(&program.types.constructor(id).fields).all(|(argument, field)| fit(argument, &field.ty))
}

fn constructor_signature(program: &Program, id: ConstructorId) -> Signature {
    let constructor = program.types.constructor(id);
    let parameters = program.types.data(constructor.data).parameters.iter();
    Signature {
        parameters: constructor.fields.iter().map(|field| field.ty.clone()).collect(),
        result: program
            .data_type(constructor.data, parameters.map(|name| Type::Parameter(name.clone(), Arc::new(Type::Value)))),
    }
}

/// The static type of a call.
pub fn result_type(signatures: &[Signature], arguments: &[Type]) -> Type {
    let results = signatures.iter().map(|signature| {
        let mut bindings = Bindings::new();
        if signature.result.contains(&|ty| matches!(ty, Type::Parameter(..))) {
            signature.parameters.iter().zip(arguments).for_each(|(it, argument)| it.infer(argument, &mut bindings));
        }
        signature.result.substitute(&bindings).limited()
    });
    results.reduce(|all, ty| all.lub(&ty)).unwrap_or(Type::Value)
}

/// The message for a call or pattern with a number of arguments that nothing of its name takes.
pub fn wrong_count(name: &str, mut arities: Vec<(usize, bool)>, given: usize) -> String {
    arities.sort_unstable();
    arities.dedup();
    let noun = if arities == [(1, false)] { "argument" } else { "arguments" };
    let counts = arities.iter().map(|&(count, more)| if more { format!("{count} or more") } else { count.to_string() });
    format!("`{name}` takes {} {noun}, not {given}", counts.collect::<Vec<_>>().join(" or "))
}

pub fn overloads_in_root(program: &Program, group: &FunctionGroup) -> Overloads {
    let mut candidates =
        Candidates::of(program, program.callables_in(program.root(), &group.name)).taking(program, group.arity);
    // What only shares the name, and takes other types, is a function of its own.
    let own = candidates.functions.iter().find(|function| function.id.key == group.key).map(|it| it.signatures.clone());
    let own = own.unwrap_or_default();
    candidates
        .functions
        .retain(|it| own.distinct.iter().any(|own| it.fitting(&own.parameters, Type::overlaps).next().is_some()));
    candidates
        .constructors
        .retain(|&id| own.distinct.iter().any(|own| constructor_fits(program, id, &own.parameters, Type::overlaps)));
    candidates.drop_hidden(&(0..group.arity).map(|position| own.widest_parameter(position)).collect::<Vec<_>>());
    candidates.overloads()
}

impl Lowerer<'_> {
    /// The functions and constructors of this name that are declared or imported.
    pub fn candidates(&self, name: &QualifiedName) -> Candidates {
        let mut candidates = Candidates::of(self.program, self.program.callables(self.module, name));
        let bindings = name.simple().into_iter().flat_map(|name| self.frame.bindings(&name.name));
        let nested = bindings.filter_map(|binding| {
            let Binding::Function(position) = binding else { return None };
            let draft = &self.drafts[position];
            let (id, signatures) = (self.function_id(position), draft.signatures.clone());
            Some(Candidate {
                id,
                home: Home::Nested(position),
                arity: draft.arity,
                variadic: draft.variadic,
                signatures,
            })
        });
        candidates.functions.splice(0..0, nested);
        candidates
    }

    pub fn fallback(&self, name: &QualifiedName) -> Candidates {
        let callables = name.simple().map(|name| self.program.fallback(self.module, &name.name));
        Candidates::of(self.program, callables.unwrap_or_default())
    }

    /// A type that the value is sure to have, unlike its static type.
    pub fn certain_type(&self, value: &Expr) -> Type {
        match &value.kind {
            ExprKind::Literal(literal) => Type::of_literal(literal),
            ExprKind::Local(slot) => self.frame.variable(*slot).local.ty.clone(),
            ExprKind::Global(id) | ExprKind::Old(id) => self.program.global(*id).ty.clone(),
            ExprKind::Construct(id, _) => self.program.constructed_type(*id),
            ExprKind::Tuple(parts) => Type::tuple(parts.iter().map(|_| Type::Value)),
            ExprKind::Collection(collection, _) | ExprKind::Comprehension(collection, ..) => {
                Type::collection(*collection, Type::Value)
            }
            ExprKind::Map(..) | ExprKind::MapComprehension(..) => Type::map(Type::Value, Type::Value),
            ExprKind::Text(_) => Type::Str,
            ExprKind::Test(_) => Type::Bool,
            _ => Type::Value,
        }
    }
}
