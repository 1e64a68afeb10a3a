//! Which functions and constructors a call can mean.

use std::sync::Arc;

use super::locals::NestedFunction;
use super::{Callables, Signature, Signatures};
use crate::core::{FunctionId, ModuleId, Overloads};
use crate::source::FunctionGroup;
use crate::{ConstructorId, Field, ResolvedProgram, Span, Type};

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

/// One thing that a called name can mean.
pub struct Callee {
    pub signature: Signature,
    /// The last parameter takes the remaining arguments.
    pub variadic: bool,
    pub keywords: Vec<Field>,
    /// A module that extends this one may add clauses for other types.
    pub is_extensible: bool,
    /// Its declaration is ours, and Rascal's own may say more.
    pub is_built_in: bool,
}

/// The clauses of one function that take the same types.
pub struct Overload {
    /// By their positions in the function.
    pub clauses: Vec<usize>,
    /// Their distinct parameter types.
    pub signatures: Vec<Vec<Type>>,
}

fn resemble(these: &[Type], those: &[Type]) -> bool {
    these.iter().zip(those).all(|(this, that)| this.resembles(that))
}

type Fit = fn(&Type, &Type) -> bool;

impl Candidate {
    fn top_level(program: &ResolvedProgram, entry: usize) -> Option<Self> {
        let (group, module) = (program.group(entry)?, program.entries[entry].module);
        let home = if program.is_library(module) { Home::Library(entry) } else { Home::User(entry) };
        let signatures = program.signatures(entry).clone();
        Some(Self { id: program.entries[entry].id, home, arity: group.arity, variadic: group.variadic, signatures })
    }

    pub fn nested(function: &NestedFunction) -> Self {
        let NestedFunction { id, arity, variadic, .. } = *function;
        Self { id, home: Home::Nested(function.draft()), arity, variadic, signatures: function.signatures.clone() }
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
    pub fn of(program: &ResolvedProgram, callables: Callables) -> Self {
        let functions = callables.functions.into_iter().filter_map(|entry| Candidate::top_level(program, entry));
        Self { functions: functions.collect(), constructors: callables.constructors }
    }

    pub fn is_empty(&self) -> bool {
        self.functions.is_empty() && self.constructors.is_empty()
    }

    /// Each number of parameters, and whether more may follow.
    pub fn arities(&self, program: &ResolvedProgram) -> Vec<(usize, bool)> {
        let functions =
            self.functions.iter().map(|it| (it.arity.saturating_sub(usize::from(it.variadic)), it.variadic));
        functions
            .chain(self.constructors.iter().map(|&id| (program.types.constructor(id).fields.len(), false)))
            .collect()
    }

    pub fn taking(mut self, program: &ResolvedProgram, count: usize) -> Self {
        self.functions.retain(|function| function.takes(count));
        self.constructors.retain(|&id| program.types.constructor(id).fields.len() == count);
        self
    }

    pub fn any_fits(&self, program: &ResolvedProgram, arguments: &[Type], fit: Fit) -> bool {
        self.functions.iter().any(|function| function.fitting(arguments, fit).next().is_some())
            || self.constructors.iter().any(|&id| constructor_fits(program, id, arguments, fit))
    }

    /// Keeps those that the arguments fit, if there are any.
    pub fn narrow(&mut self, program: &ResolvedProgram, arguments: &[Type], fit: Fit) {
        if self.functions.len() + self.constructors.len() > 1 && self.any_fits(program, arguments, fit) {
            self.functions.retain(|function| function.fitting(arguments, fit).next().is_some());
            self.constructors.retain(|&id| constructor_fits(program, id, arguments, fit));
        }
    }

    /// The library's functions for arguments of these static types, if others take those arguments where they are empty.
    pub fn meant_for(&self, arguments: &[Type]) -> Option<Overloads> {
        let of_library =
            self.functions.len() > 1 && self.functions.iter().all(|it| matches!(it.home, Home::Library(_)));
        let fitting =
            |fit| self.functions.iter().filter(move |it| of_library && it.fitting(arguments, fit).next().is_some());
        let functions: Vec<_> = fitting(Type::resembles).map(|it| it.id).collect();
        (!functions.is_empty() && functions.len() < fitting(Type::overlaps).count())
            .then(|| Overloads { functions, constructors: self.constructors.clone() })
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

    pub fn callees(&self, program: &ResolvedProgram) -> Vec<Callee> {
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
    pub fn likely(&self, program: &ResolvedProgram, arguments: &[Type]) -> Vec<Signature> {
        let functions =
            self.functions.iter().flat_map(|function| function.fitting(arguments, Type::resembles)).cloned();
        let constructors =
            self.constructors.iter().filter(|&&id| constructor_fits(program, id, arguments, Type::resembles));
        functions.chain(constructors.map(|&id| constructor_signature(program, id))).collect()
    }
}

fn constructor_fits(program: &ResolvedProgram, id: ConstructorId, arguments: &[Type], fit: Fit) -> bool {
    arguments.iter().zip(&program.types.constructor(id).fields).all(|(argument, field)| fit(argument, &field.ty))
}

fn constructor_signature(program: &ResolvedProgram, id: ConstructorId) -> Signature {
    let constructor = program.types.constructor(id);
    let parameters = program.types.data(constructor.data).parameters.iter();
    Signature {
        parameters: constructor.fields.iter().map(|field| field.ty.clone()).collect(),
        result: program
            .data_type(constructor.data, parameters.map(|name| Type::Parameter(name.clone(), Arc::new(Type::Value)))),
    }
}

fn overloads_in_root(program: &ResolvedProgram, group: &FunctionGroup) -> Overloads {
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

impl ResolvedProgram {
    /// The clauses of a top-level function, parted so that no call can go to two parts, empty collections aside.
    pub fn overloads_by_type(&self, id: FunctionId) -> Vec<Overload> {
        let mut overloads: Vec<Overload> = Vec::new();
        for (position, clause) in self.signatures(self.entry_of_key[&id.key]).of_clauses.iter().enumerate() {
            let mut joined = Overload { clauses: Vec::new(), signatures: Vec::new() };
            let is_alike = |other: &mut Overload| other.signatures.iter().any(|it| resemble(it, &clause.parameters));
            for other in overloads.extract_if(.., is_alike) {
                joined.clauses.extend(other.clauses);
                joined.signatures.extend(other.signatures);
            }
            joined.clauses.push(position);
            if !joined.signatures.contains(&clause.parameters) {
                joined.signatures.push(clause.parameters.clone());
            }
            overloads.push(joined);
        }
        overloads
    }

    /// The places of the names of those functions and constructors of a module that take no arguments of these types.
    pub fn declarations_refusing(&self, module: ModuleId, name: &str, arguments: &[Type]) -> Vec<Span> {
        let mut refusing = Vec::new();
        for entry in self.entries_with_name(name).filter(|&entry| self.entries[entry].module == module) {
            for (clause, signature) in self.clauses(entry).iter().zip(&self.signatures(entry).of_clauses) {
                let fixed = signature.parameters.len().saturating_sub(usize::from(clause.parameters.variadic));
                let refuses = !resemble(&signature.parameters[..fixed], arguments);
                refusing.extend(clause.name().filter(|_| refuses).map(|name| name.span));
            }
        }
        for variant in self.source(module).data().flat_map(|(_, data)| &data.variants) {
            let fields = || Vec::from_iter(variant.fields.iter().map(|field| self.resolve_type(module, &field.ty)));
            refusing
                .extend((variant.name.name == name && !resemble(&fields(), arguments)).then_some(variant.name.span));
        }
        refusing
    }

    /// What a call with this function's name and number of arguments means in the root.
    pub fn overloads_of(&self, id: FunctionId) -> Overloads {
        let alone = || Overloads { functions: vec![id], constructors: Vec::new() };
        let entry = self.entry_of_key.get(&id.key).filter(|_| id.nested == 0);
        let Some(group) = entry.and_then(|&entry| self.group(entry)) else { return alone() };
        let overloads = overloads_in_root(self, group);
        if overloads.functions.contains(&id) { overloads } else { alone() }
    }

    /// The calls by which the root builds the nodes whose constructors have the name of a function.
    pub fn rewrite_overloads(&self) -> &[Overloads] {
        let overloads = |callables: Callables| Overloads {
            functions: callables.functions.iter().map(|&entry| self.entries[entry].id).collect(),
            constructors: callables.constructors,
        };
        let all = || self.rewrite_functions(self.root()).filter(|it| !it.functions.is_empty()).map(overloads).collect();
        self.rewrite_overloads.get_or_init(all)
    }
}
