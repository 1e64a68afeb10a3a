//! Conditions. What they bind comes into scope.

use super::expressions::fill;
use super::types::Ty;
use super::{Form, Generator};

/// The type is that of some subject to test.
const TESTS: &[Form] = &[
    (8, |g, ty, d| {
        let subject = g.expression(ty, d);
        let pattern = if g.chance(25) { g.deep(ty, 1) } else { g.structure(ty, 1) };
        Some(format!("{} := {subject}", g.unambiguous(ty, pattern)))
    }),
    (3, |g, ty, d| {
        let subject = g.expression(ty, d);
        let pattern = g.scoped(|g| if g.chance(40) { g.deep(ty, 1) } else { g.structure(ty, 1) });
        Some(format!("{} !:= {subject}", g.unambiguous(ty, pattern)))
    }),
    (5, |g, ty, d| {
        let operator = g.one_of(&["==", "!="]);
        fill!(g, d, "{} {operator} {}", ty, ty)
    }),
    (6, |g, _, d| {
        let operator = g.one_of(&["<", "<=", ">", ">="]);
        fill!(g, d, "({} {operator} {})", Ty::Int, Ty::Int)
    }),
    (2, |g, ty, d| {
        let (operator, other) = (g.one_of(&["<", "<=", ">", ">="]), if ty.is_number() { &Ty::Num } else { ty });
        fill!(g, d, "({} {operator} {})", ty, other)
    }),
    // The same text need not give the same value.
    (1, |g, ty, d| Some(format!("{0} == {0}", g.expression(ty, d + 1)))),
    (4, |g, _, _| {
        let (node, constructor) = (g.variable(&Ty::Node)?, g.constructor_where(|_| true)?);
        let field = constructor.named_fields().last().map_or("int_k", |(name, _)| name);
        Some(g.one_of(&[
            format!("{node} has {field}"),
            format!("{node} is {}", constructor.name),
            format!("{node} is n"),
        ]))
    }),
    (2, |g, _, d| g.is_annotated.then(|| fill!(g, d, "({}@mark?)", Ty::Data(0)))?),
    (5, |g, _, d| {
        let (source, operator) = (g.ty_where(|ty| ty.element().is_some())?, g.one_of(&["in", "notin"]));
        fill!(g, d, "{} {operator} {}", source.element()?, source)
    }),
    (3, |g, _, _| {
        let source = g.variable_where(|variable| variable.ty.element().is_some())?.name;
        let forms = [format!("isEmpty({source})"), format!("!isEmpty({source})"), format!("(size({source}) > 1)")];
        Some(g.one_of(&forms))
    }),
    (3, |g, ty, d| {
        let constructor = g.constructor_where(|constructor| constructor.ty == *ty)?;
        let (subject, fields) = (g.expression(ty, d), Vec::from_iter(constructor.named_fields()));
        Some(match (g.pick(&fields), g.rng.u32(..4)) {
            (Some((field, _)), 0) => format!("{subject} has {field}"),
            (Some((field, _)), 1) => format!("({subject}.{field}?)"),
            _ => format!("{subject} is {}", constructor.name),
        })
    }),
    (1, |g, _, d| {
        let map = g.ty_where(|ty| matches!(ty, Ty::Map(..)))?;
        fill!(g, d, "({}[{}]?)", map, map.element()?)
    }),
    (2, |g, _, d| g.enumerator(d)),
    (1, |g, _, d| {
        let subject = g.expression(&Ty::Str, d);
        Some(format!("{} := {subject}", g.regex()))
    }),
    (2, |g, _, d| fill!(g, d, "{}", Ty::Bool)),
];

const CONNECTIVES: &[Form] = &[
    (5, |g, _, d| Some(format!("{} && {}", g.condition(d), g.condition(d)))),
    (4, |g, _, d| {
        let operator = g.one_of(&["||", "||", "||", "==>", "<==>"]);
        let (left, right) = (g.scoped(|g| g.condition(d)), g.scoped(|g| g.condition(d)));
        Some(format!("(({left}) {operator} ({right}))"))
    }),
    (1, |g, ty, d| {
        let (first, second) = (g.expression(ty, d), g.expression(ty, d));
        let (left, right) = (g.scoped(|g| g.structure(ty, 0)), g.scoped(|g| g.structure(ty, 0)));
        let name = g.declare(ty);
        Some(format!("(({ty} {name}: {left} := {first}) || ({ty} {name}: {right} := {second}))"))
    }),
    (2, |g, _, d| Some(format!("!({})", g.scoped(|g| g.condition(d))))),
    (2, |g, _, d| {
        g.scoped(|g| {
            let source = g.enumerator(d)?;
            // Rascal's `all` never ends on a set pattern.
            let quantifier = if source.starts_with('{') { "any" } else { g.one_of(&["any", "all"]) };
            let text = format!("{quantifier}({source}, {})", g.condition(d));
            // Nor does it bind the group of a regular expression twice.
            Some(text).filter(|text| g.may_exceed_rascal() || !text.contains(">/"))
        })
    }),
];

impl Generator {
    /// It needs no parentheses as an operand of `&&`.
    pub(super) fn condition(&mut self, depth: u32) -> String {
        let (ty, compound) = (self.subject_ty(), depth > 0 && self.chance(30));
        let written = self.form(if compound { CONNECTIVES } else { TESTS }, &ty, depth.saturating_sub(1));
        written.map_or_else(|| "true".to_owned(), |condition| format!("({condition})"))
    }

    /// A condition that tends to have several solutions.
    pub(super) fn enumerator(&mut self, depth: u32) -> Option<String> {
        if self.chance(20) {
            let ty = self.subject_ty();
            let subject = self.expression(&ty, depth);
            return Some(format!("{} := {subject}", self.deep(&ty, 1)));
        }
        if let Some(parent) = self.variable_where(|it| it.ty.is_data() || it.ty == Ty::Node).filter(|_| self.chance(8))
        {
            let fields = self.constructor_where(|it| it.ty == parent.ty).map(|it| it.fields).unwrap_or_default();
            let child = self.pick(&fields).map_or(Ty::Value, |(_, ty)| ty);
            let pattern = if child.is_wide() { self.binding(&child) } else { self.exact(&child, 0) };
            return Some(format!("{} <- {}", self.unambiguous(&child, pattern), parent.name));
        }
        let ty = self.ty_where(|ty| ty.element().is_some())?;
        let (source, element) = (self.expression(&ty, depth), ty.element()?);
        Some(match self.rng.u32(..10) {
            0 if !matches!(ty, Ty::Map(..)) => format!("{} := {source}", self.structure(&ty, 1)),
            0..4 => {
                let pattern = self.pattern(element, 2);
                format!("{} <- {source}", self.unambiguous(element, pattern))
            }
            _ => format!("{} <- {source}", self.binding(element)),
        })
    }

    /// The head of a loop or comprehension.
    pub(super) fn generators(&mut self, depth: u32) -> Option<String> {
        let mut parts = vec![self.enumerator(depth)?];
        if self.chance(15) {
            parts.extend(self.enumerator(0));
        }
        if self.chance(40) {
            parts.push(self.condition(depth));
        }
        Some(parts.join(", "))
    }
}
