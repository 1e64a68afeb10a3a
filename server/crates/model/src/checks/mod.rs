//! The static checks: what the names and types show to be wrong, whether or not the code ever runs.
//!
//! Lowering hands over what it has resolved and typed, and nothing here has a say in the core language. Its types
//! are a best effort, so each comes with a [`Trust`], and no finding rests on a guess.

mod calls;
mod expressions;
mod faults;
pub mod grammar;
mod operators;
mod patterns;
mod redeclared;
pub mod spelling;
mod types;
mod unused;
mod variables;

use std::fmt::Display;

use rascal_light_syntax::ast;
use rustc_hash::FxHashMap;

pub use self::calls::Call;
pub use self::faults::Faults;
pub use self::redeclared::redeclared_in_module;
pub use self::unused::unused_in_module;
use self::variables::Mentions;
use crate::types::Trust;
use crate::walk::Node;
use crate::{Code, Diagnostic, Dialect, ResolvedProgram, Severity, Span, Type, with_stack};

/// The checks on one function of the root.
pub struct Checks<'p> {
    program: &'p ResolvedProgram,
    /// Off in other modules, in contracts, and in text with a syntax error.
    is_on: bool,
    /// The types of the expressions so far that are no guesses.
    types: FxHashMap<Span, (Type, Trust)>,
    /// The expressions so far whose values are made of those of others.
    compounds: FxHashMap<Span, &'p ast::ExprKind>,
    mentions: Mentions<'p>,
    pub findings: Vec<Diagnostic>,
    /// A warning has been given where Rascal's interpreter tests a static type, and may fail.
    pub has_doubts: bool,
}

impl<'p> Checks<'p> {
    /// They are off until some code is entered.
    pub fn new(program: &'p ResolvedProgram) -> Self {
        Self {
            program,
            is_on: false,
            types: FxHashMap::default(),
            compounds: FxHashMap::default(),
            mentions: Mentions::default(),
            findings: Vec::new(),
            has_doubts: false,
        }
    }

    /// Starts on a clause, an initialiser or a default.
    pub fn enter(&mut self, code: Node<'p>) {
        self.is_on = true;
        self.types.clear();
        self.compounds.clear();
        self.mentions = Mentions::of(code);
    }

    pub fn is_on(&self) -> bool {
        self.is_on
    }

    /// Gives whether they were on.
    pub fn switch(&mut self, on: bool) -> bool {
        std::mem::replace(&mut self.is_on, on)
    }

    /// Whether Rascal's own rules apply, which go by static types where the paper's go by values.
    fn is_rascal(&self) -> bool {
        self.program.dialect(self.program.root()) == Dialect::Rascal
    }

    /// Whether a module that was not found may add to the types and functions in sight.
    fn is_incomplete(&self) -> bool {
        let scope = self.program.scope(self.program.root());
        scope.unresolved || !scope.broken.is_empty()
    }

    fn report(&mut self, code: Code, severity: Severity, span: Span, message: String) {
        if self.is_on {
            self.findings.push(Diagnostic::new(code, severity, span, message));
        }
    }

    fn quoted(&self, ty: &Type) -> String {
        format!("`{}`", self.program.type_text(ty))
    }

    fn note(&mut self, span: Span, ty: &Type, trust: Trust) {
        match trust {
            Trust::Guess => self.types.remove(&span),
            Trust::Form => self.types.insert(span, (ty.with_parts(|_| Type::Value), trust)),
            Trust::Bound | Trust::Written => self.types.insert(span, (ty.clone(), trust)),
        };
    }

    /// Of the type that lowering gave the expression at this place.
    pub fn trust(&self, expression: Span) -> Trust {
        self.types.get(&expression).filter(|_| self.is_on).map_or(Trust::Guess, |&(_, trust)| trust)
    }

    /// A type that all values of the expression have.
    fn type_of(&self, expression: Span) -> Type {
        self.types.get(&expression).filter(|_| self.is_on).map_or(Type::Value, |(ty, _)| ty.clone())
    }

    /// An error if no value has both types, and a warning if only the likes of `[]` do.
    fn clash(&self, found: &Type, expected: &Type) -> Option<Severity> {
        // To Rascal, data types of one name are one type.
        if found.resembles(expected) || self.program.type_text(found) == self.program.type_text(expected) {
            return None;
        }
        Some(if found.overlaps(expected) { Severity::Warning } else { Severity::Error })
    }

    /// What does not fit in the value of an expression: all of it, an element that is written out, or a branch.
    fn misfit(&self, value: Span, expected: &Type) -> Option<(Severity, Type, Type)> {
        use ast::ExprKind::{Conditional, List, Map, Set, Tuple};
        let found = self.type_of(value);
        let is_superfluous = *expected == Type::Void && !is_unknown(&found);
        let parts: Vec<(&ast::Expr, &Type)> =
            match (self.compounds.get(&value).filter(|_| self.is_on), expected.bound()) {
                (Some(List(elements)), Type::List(ty)) | (Some(Set(elements)), Type::Set(ty)) => {
                    elements.iter().map(|it| (it, &**ty)).collect()
                }
                (Some(Map(entries)), Type::Map(fields)) => {
                    entries.iter().flat_map(|(key, value)| [(key, &fields[0].ty), (value, &fields[1].ty)]).collect()
                }
                (Some(Tuple(parts)), Type::Tuple(fields)) if parts.len() == fields.len() => {
                    parts.iter().zip(fields.iter().map(|field| &field.ty)).collect()
                }
                (Some(Conditional { then, otherwise, .. }), _) if self.clash(&found, expected).is_none() => {
                    let (_, found, expected) = [then, otherwise]
                        .iter()
                        .find_map(|branch| with_stack(|| self.misfit(branch.span, expected)))?;
                    return Some((Severity::Warning, found, expected));
                }
                _ => Vec::new(),
            };
        parts.into_iter().find_map(|(part, ty)| with_stack(|| self.misfit(part.span, ty))).or_else(|| {
            let severity = self.clash(&found, expected).or(is_superfluous.then_some(Severity::Error))?;
            Some((severity, found, expected.clone()))
        })
    }

    /// The value of an expression is tested against a type when the code runs. `role` tells what that type is.
    /// Gives whether it may pass.
    pub fn passed(&mut self, place: Span, value: Span, expected: &Type, role: impl Display) -> bool {
        let Some((severity, found, part)) = self.misfit(value, expected) else { return true };
        let whole = if part == *expected { String::new() } else { format!(" in {}", self.quoted(expected)) };
        let message = format!("{} does not fit {}{whole}, {role}", self.quoted(&found), self.quoted(&part));
        self.report(Code::TypeMismatch, severity, place, message);
        false
    }

    /// As [`passed`](Self::passed), where Rascal tests the static type: no `value` is then an `int`.
    pub fn stored(&mut self, place: Span, value: Span, expected: &Type, role: impl Display) {
        let may_pass = self.passed(place, value, expected, &role);
        self.has_doubts |= !may_pass;
        if !may_pass || !self.is_rascal() {
            return;
        }
        let found = self.type_of(value);
        if is_never_instance(&found, expected) {
            self.has_doubts = true;
            let message = format!("{} may not fit {}, {role}", self.quoted(&found), self.quoted(expected));
            return self.report(Code::TypeMismatch, Severity::Warning, place, message);
        }
        let is_open = |ty: &Type| match ty {
            Type::Data(_, arguments) => !arguments.is_empty(),
            _ => matches!(ty, Type::Opaque(_) | Type::Parameter(..)),
        };
        if self.trust(value) == Trust::Written
            && !found.is_within(expected)
            && !found.contains(&is_open)
            && !expected.contains(&is_open)
        {
            self.has_doubts = true;
            let message = format!(
                "{} is wider than {}, {role}\nRascal goes by the declared type here, whatever the value is. \
                 A match with `:=` narrows it.",
                self.quoted(&found),
                self.quoted(expected)
            );
            self.report(Code::TypeMismatch, Severity::Warning, place, message);
        }
    }
}

/// Whether a plain type is given for a type parameter, which may stand for another.
fn is_never_instance(found: &Type, expected: &Type) -> bool {
    match (found, expected) {
        (Type::Bool | Type::Int | Type::Real | Type::Rat | Type::Str | Type::Loc, Type::Parameter(_, bound)) => {
            **bound != *found
        }
        (Type::List(found), Type::List(wanted)) | (Type::Set(found), Type::Set(wanted)) => {
            is_never_instance(found, wanted)
        }
        _ => false,
    }
}

/// Whether nothing can be said against it, whatever is asked of it.
fn is_unknown(ty: &Type) -> bool {
    ty.is_vague() || *ty.bound() == Type::Void
}

fn is_number(ty: &Type) -> bool {
    matches!(ty.bound(), Type::Int | Type::Real | Type::Rat | Type::Num)
}

/// Whether its values have no elements, children or fields.
fn is_plain(ty: &Type) -> bool {
    is_number(ty) || matches!(ty.bound(), Type::Bool | Type::Function(..))
}
