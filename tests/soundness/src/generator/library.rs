//! Calls of the standard library. They are derived from its signatures, so a new function needs nothing here.

use std::sync::LazyLock;

use rascal_light_model::core::{Body, Effect};
use rascal_light_model::{Dialect, Name, Program, Type, escape, library_module_names};

use super::types::{RARE_SCALARS, Ty};
use super::{Generator, Signature, braces};

pub struct LibraryClause {
    pub module: &'static str,
    /// The modules that its own one reaches, which declare the types in its signature.
    reached: Vec<&'static str>,
    pub name: Name,
    parameters: Vec<Type>,
    keywords: Vec<(Name, Type)>,
    result: Type,
    /// It needs no files, so our interpreter can run it.
    is_closed: bool,
}

pub static LIBRARY: LazyLock<Vec<LibraryClause>> =
    LazyLock::new(|| library_module_names().flat_map(clauses_of).collect());

/// The modules that are compared with the Rascal of 2015. It lacks the others, or has quite different ones.
const COMPARED_MODULES: &[&str] = &[
    "Boolean",
    "IO",
    "List",
    "ListRelation",
    "Map",
    "Node",
    "Relation",
    "Set",
    "String",
    "ValueIO",
    "analysis::graphs::Graph",
    "util::Math",
];

fn clauses_of(module: &'static str) -> Vec<LibraryClause> {
    let importer = Program::from_text(&format!("import {module};"), Dialect::Rascal);
    let id = importer.modules().find(|&id| importer.module_name(id) == module).expect("the library has this module");
    let program = Program::new(importer.source(id).clone(), Vec::new(), &|_| false);
    let is_reached = |name: &&str| program.modules().any(|id| program.module_name(id) == name);
    let (reached, mut clauses) = (Vec::from_iter(library_module_names().filter(is_reached)), Vec::new());
    for function in program.root_functions().iter().map(|&id| program.function(id)).filter(|it| !it.private) {
        for (parameters, clause) in function.signatures.iter().zip(&function.clauses) {
            let keywords =
                clause.keywords.iter().map(|it| (it.name.clone(), clause.locals[it.slot.0 as usize].ty.clone()));
            clauses.push(LibraryClause {
                module,
                reached: reached.clone(),
                name: function.name.clone(),
                parameters: parameters.iter().map(|ty| by_name(ty, &program)).collect(),
                keywords: keywords.collect(),
                result: clause.result.clone(),
                is_closed: match &clause.body {
                    Body::Expr(_) => true,
                    Body::Native(native) => native.effect != Effect::World,
                    Body::Foreign => false,
                },
            });
        }
    }
    clauses
}

/// With the library's data types by their names, since their ids mean nothing in another program.
fn by_name(ty: &Type, program: &Program) -> Type {
    match ty {
        Type::Data(..) => Type::Opaque(program.type_text(ty).into()),
        Type::List(element) => Type::List(by_name(element, program).into()),
        Type::Set(element) => Type::Set(by_name(element, program).into()),
        _ => ty.clone(),
    }
}

/// What each type parameter stands for in one call.
type Bindings = Vec<(Name, Ty)>;

fn scalar(declared: &Type) -> Option<Ty> {
    Some(match declared {
        Type::Bool => Ty::Bool,
        Type::Int => Ty::Int,
        Type::Real => Ty::Real,
        Type::Rat => Ty::Rat,
        Type::Num => Ty::Num,
        Type::Str => Ty::Str,
        Type::Loc => Ty::Loc,
        Type::DateTime => Ty::DateTime,
        Type::Node => Ty::Node,
        Type::Value => Ty::Value,
        _ => return None,
    })
}

fn is_within(bound: &Type, ty: &Ty) -> bool {
    match bound {
        Type::Num => ty.is_number(),
        Type::Node => ty.is_data() || *ty == Ty::Node,
        _ => !ty.is_function(),
    }
}

fn unify(declared: &Type, ty: &Ty, bindings: &mut Bindings) -> bool {
    match (declared, ty) {
        (Type::Parameter(name, bound), _) => {
            bindings.push((name.clone(), ty.clone()));
            is_within(bound, ty) && bindings.iter().all(|(other, bound_to)| other != name || bound_to == ty)
        }
        (Type::List(declared), Ty::List(ty)) | (Type::Set(declared), Ty::Set(ty)) => unify(declared, ty, bindings),
        (Type::Map(entry), Ty::Map(key, value)) => {
            unify(&entry[0].ty, key, bindings) && unify(&entry[1].ty, value, bindings)
        }
        (Type::Tuple(fields), Ty::Tuple(parts)) => {
            fields.len() == parts.len()
                && fields.iter().zip(parts).all(|(field, part)| unify(&field.ty, part, bindings))
        }
        _ => scalar(declared).as_ref() == Some(ty),
    }
}

impl Generator {
    /// A type parameter that is not bound yet gets a random type. One that has no form here becomes `value`.
    fn instance(&mut self, declared: &Type, bindings: &mut Bindings) -> Ty {
        let mut inner = |declared: &Type| self.instance(declared, bindings);
        match declared {
            Type::List(element) => inner(element).list(),
            Type::Set(element) => inner(element).set(),
            Type::Map(entry) => inner(&entry[0].ty).map_to(&inner(&entry[1].ty)),
            Type::Tuple(fields) => Ty::Tuple(fields.iter().map(|field| inner(&field.ty)).collect()),
            Type::Function(result, parameters) => {
                Ty::Function(parameters.iter().map(&mut inner).collect(), inner(result).into())
            }
            Type::Opaque(name) => Ty::Library(name.to_string()),
            Type::Reified(reified) => Ty::Reified(inner(reified).into()),
            Type::Parameter(name, bound) => {
                let known = bindings.iter().find(|(other, _)| other == name).map(|(_, ty)| ty.clone());
                let ty = known.unwrap_or_else(|| {
                    let candidates =
                        [&self.pool[..], RARE_SCALARS, &[Ty::Int, Ty::Value, Ty::Node, Ty::Int.set()]].concat();
                    self.one_of(&Vec::from_iter(candidates.into_iter().filter(|ty| is_within(bound, ty))))
                });
                bindings.push((name.clone(), ty.clone()));
                ty
            }
            _ => scalar(declared).unwrap_or(Ty::Value),
        }
    }

    fn call_in_library(&mut self, callee: &LibraryClause, bindings: &mut Bindings, depth: u32) -> String {
        let mut argument = |g: &mut Self, declared: &Type| {
            let ty = g.instance(declared, bindings);
            g.expression(&ty, depth)
        };
        let mut arguments: Vec<_> = callee.parameters.iter().map(|declared| argument(self, declared)).collect();
        for (name, declared) in &callee.keywords {
            arguments.extend(self.chance(40).then(|| format!("{} = {}", escape(name), argument(self, declared))));
        }
        self.imports.insert(callee.module);
        // A rival for the name, which a call must tell apart by its arguments.
        let rival =
            super::pick_where(&mut self.rng, &Vec::from_iter(&*LIBRARY), |it| it.name == callee.name && it.is_closed);
        self.imports.extend(rival.filter(|rival| self.can_import(rival)).map(|rival| rival.module));
        let qualifier = if self.chance(20) { format!("{}::", callee.module) } else { String::new() };
        format!("{qualifier}{}({})", escape(&callee.name), arguments.join(", "))
    }

    fn library_clause(&mut self) -> &'static LibraryClause {
        let clause = &LIBRARY[self.rng.u32(..LIBRARY.len() as u32) as usize];
        if self.can_import(clause) { clause } else { self.library_clause() }
    }

    fn can_import(&self, clause: &LibraryClause) -> bool {
        self.may_exceed_rascal() || COMPARED_MODULES.contains(&clause.module)
    }

    pub(super) fn library_call(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        (0..30).find_map(|_| {
            let (callee, mut bindings) = (self.library_clause(), Bindings::new());
            let is_known = |ty: &Type| !matches!(ty, Type::Opaque(_));
            let fits =
                callee.is_closed && callee.parameters.iter().all(is_known) && unify(&callee.result, ty, &mut bindings);
            fits.then(|| self.call_in_library(callee, &mut bindings, depth))
        })
    }

    /// Gives the result of one call of any function, on a mix of inputs and of values that the analysis knows well.
    /// The programs that are not for Rascal take the functions in turn.
    pub(super) fn library_probe(&mut self) -> String {
        let callee = if self.may_exceed_rascal() {
            &LIBRARY[(self.turn % LIBRARY.len() as u64) as usize]
        } else {
            Some(self.library_clause()).filter(|it| it.is_closed).unwrap_or_else(|| self.library_clause())
        };
        let mut bindings = Bindings::new();
        let mut parameters: Vec<_> = callee.parameters.iter().map(|ty| self.instance(ty, &mut bindings)).collect();
        let is_library = |ty: &Ty| matches!(ty, Ty::Library(_));
        parameters
            .retain(|ty| !matches!(ty, Ty::Function(..) | Ty::Reified(_)) && (ty.has(&is_library) || self.chance(60)));
        let signature = Signature::new(self.fresh("f"), parameters, &Ty::Value);
        self.scoped(|g| {
            let has_library_types = signature.parameters.iter().any(|ty| ty.has(&is_library));
            g.imports.extend(callee.reached.iter().filter(|_| has_library_types));
            let depth = if has_library_types { 0 } else { g.one_of(&[0, 1, 2]) };
            let header = g.header(&signature);
            let call = g.call_in_library(callee, &mut bindings, depth);
            let body = if callee.result == Type::Void {
                braces(&[format!("{call};"), "return 0;".to_owned()])
            } else {
                format!("= {call};")
            };
            format!("@safe\n{header} {body}")
        })
    }
}
