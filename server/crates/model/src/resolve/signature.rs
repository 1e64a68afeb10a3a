//! The parameter types of a function, as far as the patterns of its clauses tell them.

use std::sync::Arc;

use rascal_light_grammar::Symbol;
use rascal_light_syntax::ast::{self, Literal, PatternKind};
use rustc_hash::FxHashSet;

use crate::core::ModuleId;
use crate::source::ClauseSyntax;
use crate::{ConstructorId, Field, Name, ResolvedProgram, Type, with_stack};

/// Constructors of several types can share a name. A clause gives at most this many signatures for them.
const MAX_READINGS: usize = 16;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Signature {
    pub parameters: Vec<Type>,
    pub result: Type,
}

#[derive(Default)]
pub struct Signatures {
    pub distinct: Vec<Signature>,
    /// One for each clause.
    pub of_clauses: Vec<Signature>,
    /// The parameter types of the clauses that take all values of those types.
    pub total: Vec<Vec<Type>>,
    /// The distinct keyword parameters of all clauses.
    pub keywords: Vec<Field>,
}

impl Signatures {
    /// The least type above all that the parameter at this position takes.
    pub fn widest_parameter(&self, position: usize) -> Type {
        self.distinct.iter().filter_map(|it| it.parameters.get(position)).fold(Type::Void, |all, ty| all.lub(ty))
    }
}

/// Marks a part of a type that a pattern leaves open.
fn hole() -> Type {
    Type::Parameter(Name::default(), Arc::new(Type::Value))
}

fn is_hole(ty: &Type) -> bool {
    matches!(ty, Type::Parameter(name, _) if name.is_empty())
}

/// A type above both, with a hole only where both have one.
fn unify(first: &Type, second: &Type) -> Type {
    match (first, second) {
        (open, known) | (known, open) if is_hole(open) => known.clone(),
        _ if first != second && first.has_form_of(second) => first.zip_parts(second, unify),
        _ => first.lub(second),
    }
}

/// Fills the holes from the corresponding parts of another type, or with `value`.
fn fill(ty: &Type, from: &Type) -> Type {
    match ty {
        _ if is_hole(ty) && is_hole(from) => Type::Value,
        _ if is_hole(ty) => fill(from, &Type::Value),
        _ if !ty.contains(&is_hole) => ty.clone(),
        _ if ty.has_form_of(from) => ty.zip_parts(from, fill),
        _ => ty.with_parts(|part| fill(part, &Type::Value)),
    }
}

impl ResolvedProgram {
    pub(crate) fn signatures(&self, entry: usize) -> &Arc<Signatures> {
        let compute = || Arc::new(self.signatures_of(self.entries[entry].module, &self.clauses(entry)));
        self.entries[entry].signatures.get_or_init(compute)
    }

    /// The clauses must have equally many parameters.
    pub(crate) fn signatures_of(&self, module: ModuleId, clauses: &[ClauseSyntax]) -> Signatures {
        let readings: Vec<_> =
            clauses.iter().map(|clause| self.parameter_readings(module, clause.parameters)).collect();
        let arity = readings.first().map_or(0, Vec::len);
        let column: Vec<_> =
            (0..arity).map(|it| Column::new(readings.iter().filter_map(|clause| clause.get(it)))).collect();

        let mut signatures = Signatures::default();
        let (mut seen, mut keywords) = (FxHashSet::default(), FxHashSet::default());
        for (clause, readings) in clauses.iter().zip(readings) {
            let result = clause.result.map_or(Type::Void, |result| self.resolve_type(module, result));
            let choices: Vec<_> =
                readings.iter().zip(&column).map(|(readings, column)| column.choose(readings)).collect();
            let widest: Vec<_> =
                choices.iter().map(|types| types.iter().fold(Type::Void, |all, ty| all.lub(ty))).collect();
            let count = choices.iter().fold(1usize, |count, types| count.saturating_mul(types.len()));
            let rows = if count <= MAX_READINGS { combinations(&choices) } else { vec![widest.clone()] };
            let rows = rows.into_iter().map(|parameters| Signature { parameters, result: result.clone() });
            signatures.distinct.extend(rows.filter(|signature| seen.insert(signature.clone())));
            if clause.always_applies(self.text(module)) {
                signatures.total.push(widest.clone());
            }
            signatures.of_clauses.push(Signature { parameters: widest, result });
            for keyword in &clause.parameters.keywords {
                let field = Field { name: Some(keyword.name.name.clone()), ty: self.resolve_type(module, &keyword.ty) };
                if keywords.insert(field.clone()) {
                    signatures.keywords.push(field);
                }
            }
        }
        signatures
    }

    /// For each parameter, the types that its pattern can have.
    fn parameter_readings(&self, module: ModuleId, parameters: &ast::Parameters) -> Vec<Vec<Type>> {
        let mut readings: Vec<_> = parameters.positional.iter().map(|pattern| self.readings(module, pattern)).collect();
        if let Some(last) = readings.last_mut().filter(|_| parameters.variadic) {
            last.iter_mut().for_each(|ty| *ty = Type::list(ty.clone()));
        }
        readings
    }

    /// The types that a pattern can have. A part that it leaves open is a type parameter without a name.
    pub(crate) fn readings(&self, module: ModuleId, pattern: &ast::Pattern) -> Vec<Type> {
        match &pattern.kind {
            PatternKind::Labelled { ty: None, pattern, .. } => with_stack(|| self.readings(module, pattern)),
            PatternKind::Call { callee, arguments, .. } => {
                let PatternKind::Name(name) = &callee.kind else { return vec![Type::Node] };
                let mut constructors = self.pattern_constructors(module, name, arguments.len());
                constructors.extend(self.pattern_productions(module, name, arguments.len()));
                let mut data: Vec<_> = constructors.into_iter().map(|id| self.types.constructor(id).data).collect();
                data.sort_unstable();
                data.dedup();
                if data.is_empty() {
                    return vec![if name.last.name == "_" { Type::Node } else { Type::Opaque("value".into()) }];
                }
                data.into_iter().map(|id| self.data_type(id, std::iter::repeat(hole()))).collect()
            }
            _ => vec![with_stack(|| self.pattern_type(module, pattern)).limited()],
        }
    }

    /// The constructors that a pattern with this name and number of children matches.
    pub(crate) fn pattern_constructors(
        &self,
        module: ModuleId,
        name: &ast::QualifiedName,
        arity: usize,
    ) -> Vec<ConstructorId> {
        let fitting = |mut constructors: Vec<_>| {
            constructors.retain(|&id| self.types.constructor(id).fields.len() == arity);
            constructors
        };
        let declared = fitting(match name.simple() {
            Some(name) => self.constructors_in(module, &name.name),
            None => self.callables(module, name).constructors,
        });
        if !declared.is_empty() {
            return declared;
        }
        // Rascal matches a constructor by its name, so a pattern works without an import of its type.
        let anywhere = self.constructors_with_name(&name.last.name).map(|(_, id)| id);
        let mut anywhere = fitting(anywhere.filter(|_| name.simple().is_some()).collect());
        anywhere.sort_unstable();
        anywhere.dedup();
        anywhere
    }

    /// The productions that a pattern with this label and number of children matches, as far as the module sees them.
    pub(crate) fn pattern_productions(
        &self,
        module: ModuleId,
        name: &ast::QualifiedName,
        arity: usize,
    ) -> Vec<ConstructorId> {
        let fits = |&id: &ConstructorId| {
            let Some(Symbol::Nonterminal(owner, _)) = self.types.built_symbol(id) else { return false };
            self.types.has_label_pattern(id)
                && self.types.constructor(id).fields.len() == arity
                && name.qualifiers.last().is_none_or(|qualifier| qualifier.name == *owner)
                && self.definitions_of(owner).any(|(home, _)| self.scope(module).distance(home).is_some())
        };
        self.productions_labelled(&name.last.name).iter().copied().filter(fits).collect()
    }

    fn pattern_type(&self, module: ModuleId, pattern: &ast::Pattern) -> Type {
        let part =
            |pattern: &ast::Pattern| self.readings(module, pattern).iter().fold(hole(), |all, ty| unify(&all, ty));
        let element = |items: &[ast::Pattern]| items.iter().fold(hole(), |all, item| unify(&all, &part(item)));
        match &pattern.kind {
            PatternKind::Typed { ty, .. }
            | PatternKind::Labelled { ty: Some(ty), .. }
            | PatternKind::AsType { ty, .. } => self.resolve_type(module, ty),
            PatternKind::Concrete(concrete) => self.concrete_type(module, &concrete.symbol),
            PatternKind::Literal(literal) => match literal {
                Literal::Bool(_) => Type::Bool,
                Literal::Int(_) => Type::Int,
                Literal::Real(_) => Type::Real,
                Literal::Rational(_) => Type::Rat,
                Literal::Str(_) | Literal::Template(_) | Literal::Regex(_) => Type::Str,
                Literal::DateTime(_) => Type::DateTime,
                Literal::Location(_) => Type::Loc,
            },
            PatternKind::Negative(inner) | PatternKind::Splice(inner) | PatternKind::SplicePlus(inner) => part(inner),
            PatternKind::List(items) => Type::list(element(items)),
            PatternKind::Set(items) => Type::set(element(items)),
            PatternKind::Tuple(parts) => Type::tuple(parts.iter().map(part)),
            PatternKind::Map(_) => Type::map(hole(), hole()),
            PatternKind::ReifiedType { .. } => Type::Reified(Arc::new(Type::Value)),
            PatternKind::Error => Type::Opaque("value".into()),
            _ => hole(),
        }
    }
}

/// What all the clauses say of one parameter.
struct Column {
    /// One type for each form that a clause is sure of.
    forms: Vec<Type>,
    all: Type,
}

impl Column {
    fn new<'a>(clauses: impl Iterator<Item = &'a Vec<Type>> + Clone) -> Self {
        let mut forms: Vec<Type> = Vec::new();
        let mut all = hole();
        for readings in clauses.clone() {
            let [ty] = &readings[..] else { continue };
            all = unify(&all, ty);
            if ty.parts().next().is_some() || matches!(ty, Type::Data(..)) {
                match forms.iter_mut().find(|form| form.has_form_of(ty)) {
                    Some(form) => *form = unify(form, ty),
                    None => forms.push(ty.clone()),
                }
            }
        }
        if is_hole(&all) {
            all = clauses.flatten().fold(all, |all, ty| unify(&all, ty));
        }
        // Clauses for several types make an untyped one a catch-all.
        Self { forms, all: if matches!(all, Type::Node | Type::Num) { Type::Value } else { all } }
    }

    /// Of a pattern's types those that another clause confirms, or else all, without holes.
    fn choose(&self, readings: &[Type]) -> Vec<Type> {
        let form = |ty: &Type| self.forms.iter().find(|form| form.has_form_of(ty));
        let confirmed = readings.len() > 1 && readings.iter().any(|ty| form(ty).is_some());
        let chosen = readings.iter().filter(|ty| !confirmed || form(ty).is_some());
        chosen
            .map(|ty| if ty.contains(&is_hole) { fill(ty, form(ty).unwrap_or(&self.all)) } else { ty.clone() })
            .collect()
    }
}

/// Each way to take one type from each list.
fn combinations(choices: &[Vec<Type>]) -> Vec<Vec<Type>> {
    let mut rows = vec![Vec::new()];
    for types in choices {
        if let [only] = &types[..] {
            rows.iter_mut().for_each(|row| row.push(only.clone()));
        } else {
            rows = rows
                .iter()
                .flat_map(|row| types.iter().map(|ty| [&row[..], std::slice::from_ref(ty)].concat()))
                .collect();
        }
    }
    rows
}
