//! Expressions that give a list, a set or a map.

use super::expressions::fill;
use super::types::Ty;
use super::{Form, Generator};

/// Forms for lists and sets alike.
pub const COLLECTION: &[Form] = &[
    (5, |g, ty, d| {
        let element = ty.element()?;
        let item = |g: &mut Generator| match g.rng.u32(..8) {
            0 => format!("*{}", g.expression(&element.list(), d)),
            1 => format!("*{}", g.expression(&element.set(), d)),
            _ => g.expression(element, d),
        };
        Some(of_elements(ty, &g.several(0, 3, item)))
    }),
    (5, |g, ty, d| {
        g.scoped(|g| {
            let source = g.generators(d)?;
            Some(enclose(ty, &format!("{} | {source}", g.expression(ty.element()?, d))))
        })
    }),
    (4, |g, ty, d| {
        let operator = g.one_of(&["+", "+", "+", "-", "&"]);
        fill!(g, d, "({} {operator} {})", ty, ty)
    }),
    (2, |g, ty, d| {
        let element = ty.element().filter(|element| element.element().is_none() && **element != Ty::Value)?;
        match g.rng.u32(..3) {
            0 => fill!(g, d, "({} + {})", ty, element),
            1 => fill!(g, d, "({} + {})", element, ty),
            _ => fill!(g, d, "({} - {})", ty, element),
        }
    }),
    (1, |g, ty, d| {
        let (source, element) = (g.ty(), ty.element()?);
        let collection = if matches!(ty, Ty::List(_)) { source.list() } else { source.set() };
        fill!(g, d, "mapper({}, {})", collection, source.function_to(element))
    }),
];

pub const LIST: &[Form] = &[
    (4, |g, ty, d| {
        let function = g.one_of(&["reverse", "tail", "dup", "prefix", "sort"]);
        fill!(g, d, "{function}({})", ty)
    }),
    (3, |g, ty, d| {
        let bounds = g.slice_bounds();
        fill!(g, d, "{}[{bounds}]", ty)
    }),
    (1, |g, ty, d| {
        let function = g.one_of(&["take", "drop"]);
        fill!(g, d, "{function}({}, {})", Ty::Int, ty)
    }),
    (1, |g, ty, d| {
        let function = g.one_of(&["delete", "remove", "head", "tail"]);
        fill!(g, d, "{function}({}, {})", ty, Ty::Int)
    }),
    (1, |g, ty, d| fill!(g, d, "toList({})", ty.element()?.set())),
    (1, |g, ty, d| fill!(g, d, "push({}, {})", ty.element()?, ty)),
    (1, |g, ty, d| fill!(g, d, "takeWhile({}, {})", ty, ty.element()?.function_to(&Ty::Bool))),
    (4, |g, ty, d| match ty.element()? {
        Ty::Int if g.chance(25) => fill!(g, d, "index({})", Ty::Data(0).list()),
        Ty::Int if g.chance(25) => fill!(g, d, "[{}, {} .. {}]", Ty::Int, Ty::Int, Ty::Int),
        Ty::Int => fill!(g, d, "[{} .. {}]", Ty::Int, Ty::Int),
        Ty::Num | Ty::Real if g.chance(50) => fill!(g, d, "[{}, {} .. 2.0]", Ty::Real, Ty::Real),
        row => {
            let (first, second) = row.pair()?;
            match g.rng.u32(..4) {
                0 if first == second && first.is_plain() => fill!(g, d, "({}+)", ty),
                1 => fill!(g, d, "({} o {})", first.pair_with(first).list(), ty),
                2 => fill!(g, d, "{}<1, 0>", second.pair_with(first).list()),
                _ => fill!(g, d, "({} * {})", first.list(), second.list()),
            }
        }
    }),
];

pub const SET: &[Form] = &[
    (2, |g, ty, d| fill!(g, d, "toSet({})", ty.element()?.list())),
    (3, |g, ty, d| {
        let (element, other) = (ty.element()?, g.one_of(&[Ty::Int, Ty::Str, Ty::Data(0)]));
        match g.rng.u32(..6) {
            0 => fill!(g, d, "domain({})", element.map_to(&other)),
            1 => fill!(g, d, "range({})", other.map_to(element)),
            2 => fill!(g, d, "domain({})", element.pair_with(&other).set()),
            3 => fill!(g, d, "{}<1>", other.pair_with(element).set()),
            4 => Some(format!("{}[{}]", g.subscripted(&other.pair_with(element).set(), d), g.expression(&other, d))),
            _ => fill!(g, d, "carrier({})", element.pair_with(element).set()),
        }
    }),
    (8, |g, ty, d| {
        let (first, second) = ty.element()?.pair()?;
        match g.rng.u32(..5) {
            0 if first == second => fill!(g, d, "({}+)", ty),
            1 if first == second => fill!(g, d, "({}*)", ty),
            2 => fill!(g, d, "({} o {})", first.pair_with(first).set(), ty),
            3 => fill!(g, d, "({} * {})", first.set(), second.set()),
            _ => fill!(g, d, "invert({})", second.pair_with(first).set()),
        }
    }),
];

pub const MAP: &[Form] = &[
    (4, |g, ty, d| {
        let Ty::Map(key, value) = ty else { return None };
        let entries = g.several(0, 3, |g| format!("{}: {}", g.expression(key, 0), g.expression(value, d)));
        Some(format!("({})", entries.join(", ")))
    }),
    (3, |g, ty, d| {
        let Ty::Map(key, value) = ty else { return None };
        g.scoped(|g| {
            let source = g.generators(d)?;
            fill!(g, d, "({}: {} | {source})", key, value)
        })
    }),
    (3, |g, ty, d| {
        let operator = g.one_of(&["+", "+", "-", "&"]);
        fill!(g, d, "({} {operator} {})", ty, ty)
    }),
    (2, |g, ty, d| fill!(g, d, "delete({}, {})", ty, ty.element()?)),
    (1, |g, ty, d| fill!(g, d, "domainX({}, {})", ty, ty.element()?.set())),
];

/// Without parentheses, Rascal could take a list of one element for a type, as in `[Exp] text`.
pub fn of_elements(collection: &Ty, elements: &[String]) -> String {
    let text = enclose(collection, &elements.join(", "));
    if elements.len() == 1 && text.starts_with('[') { format!("({text})") } else { text }
}

pub fn enclose(collection: &Ty, items: &str) -> String {
    if matches!(collection, Ty::List(_)) { format!("[{items}]") } else { format!("{{{items}}}") }
}

impl Generator {
    pub(super) fn slice_bounds(&mut self) -> String {
        let mut bound = |percent| if self.chance(percent) { self.leaf(&Ty::Int) } else { String::new() };
        let (first, second, end) = (bound(65), bound(15), bound(65));
        format!("{first}{}{second} .. {end}", if second.is_empty() { "" } else { ", " })
    }
}
