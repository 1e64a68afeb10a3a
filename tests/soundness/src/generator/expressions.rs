//! Expressions of a given type.

use super::types::{Constructor, Ty};
use super::{Form, Generator, Place, Signature};

/// Fills in the `{}`s of a template with expressions of these types.
macro_rules! fill {
    ($g:ident, $depth:ident, $template:literal $(, $ty:expr)*) => {
        Some(format!($template $(, $g.expression(&$ty.clone(), $depth))*))
    };
}
pub(super) use fill;

/// Forms that give a value of any type.
const ANY: &[Form] = &[
    (8, |g, ty, _| g.variable(ty)),
    (6, |g, ty, d| g.call(ty, d)),
    (3, |g, ty, d| g.field(ty, d)),
    (3, |g, ty, d| {
        let (condition, yes) = g.scoped(|g| (g.condition(d), g.expression(ty, d)));
        Some(format!("({condition} ? {yes} : {})", g.expression(ty, d)))
    }),
    (2, |g, ty, d| {
        let Ty::Map(key, _) = g.ty_where(|map| matches!(map, Ty::Map(_, value) if **value == *ty))? else {
            return None;
        };
        let (map, index) = (g.expression(&key.map_to(ty), d), g.expression(&key, 0));
        Some(match g.rng.u32(..3) {
            0 => format!("{map}[{index}]"),
            1 => format!("({map}[{index}] ? {})", g.expression(ty, d)),
            _ => format!("({index} in {map} ? {map}[{index}] : {})", g.expression(ty, d)),
        })
    }),
    (2, |g, ty, d| {
        let list = g.ty_where(|list| *list == ty.list())?;
        let (list, index) = (g.expression(&list, d), g.expression(&Ty::Int, 0));
        let forms =
            [format!("{list}[{index}]"), format!("{list}[0]"), format!("head({list})"), format!("last({list})")];
        Some(g.one_of(&forms))
    }),
    (1, |g, ty, d| {
        let source = g.ty_where(|source| source.element() == Some(ty))?;
        fill!(g, d, "getOneFrom({})", source)
    }),
    (1, |g, ty, d| {
        let pair = g.ty_where(|pair| matches!(pair, Ty::Pair(..)) && pair.parts().contains(&ty))?;
        let index = pair.parts().iter().rposition(|part| *part == ty)?;
        fill!(g, d, "{}[{index}]", pair)
    }),
    (1, |g, ty, d| {
        let maybe = g.ty_where(|maybe| *maybe == Ty::Maybe(ty.clone().into()))?;
        fill!(g, d, "{}.val", maybe)
    }),
    (2, |g, ty, d| {
        let initial = g.expression(ty, d);
        g.scoped(|g| {
            let source = g.enumerator(d)?;
            g.scope.push(super::Variable { name: "it".to_owned(), ty: ty.clone(), global: false, assignable: false });
            let step = g.expression(ty, d.max(1));
            Some(format!("({initial} | {step} | {source})"))
        })
    }),
    (2, |g, ty, d| Some(format!("({})", g.visit(ty, d)))),
    (4, |g, ty, d| {
        let function =
            g.variable_where(|function| matches!(&function.ty, Ty::Function(_, result) if **result == *ty))?;
        let (name, Ty::Function(parameter, _)) = (function.name, function.ty) else { return None };
        fill!(g, d, "{name}({})", parameter)
    }),
];

const INT: &[Form] = &[
    (3, |g, ty, _| Some(g.constant(ty))),
    (6, |g, ty, d| {
        let operator = g.one_of(&["+", "+", "+", "-", "-", "*", "/", "%", "mod"]);
        fill!(g, d, "({} {operator} {})", ty, ty)
    }),
    (1, |g, ty, d| fill!(g, d, "(-{})", ty)),
    (4, |g, _, d| {
        let sized = g.ty_where(|ty| ty.element().is_some() || *ty == Ty::Str)?;
        fill!(g, d, "size({})", sized)
    }),
    (1, |g, ty, d| fill!(g, d, "abs({})", ty)),
    (1, |g, ty, d| {
        let function = g.one_of(&["min", "max"]);
        fill!(g, d, "{function}({}, {})", ty, ty)
    }),
    (1, |g, ty, d| {
        let function = g.one_of(&["min", "max", "sum"]);
        fill!(g, d, "{function}({})", ty.list())
    }),
    (1, |g, _, d| {
        let ty = g.ty();
        fill!(g, d, "indexOf({}, {})", ty.list(), ty)
    }),
];

const STR: &[Form] = &[
    (4, |g, ty, _| Some(g.constant(ty))),
    (3, |g, ty, d| fill!(g, d, "({} + {})", ty, ty)),
    (2, |g, _, d| {
        let part = g.one_of(&[Ty::Int, Ty::Str, Ty::Bool, Ty::Data(0)]);
        let prefix = g.one_of(&["", "a"]);
        fill!(g, d, "\"{prefix}<{}>\"", part)
    }),
    (1, |g, ty, d| {
        g.scoped(|g| {
            let header =
                if g.chance(50) { format!("for ({})", g.enumerator(0)?) } else { format!("if ({})", g.condition(0)) };
            fill!(g, d, "\"<{header} {{>b<{}><}}>\"", ty)
        })
    }),
    (1, |g, ty, d| fill!(g, d, "{}[1..]", ty)),
    (1, |g, ty, d| fill!(g, d, "{}[{}]", ty, Ty::Int)),
    (1, |g, ty, d| fill!(g, d, "toUpperCase({})", ty)),
    (1, |g, ty, d| fill!(g, d, "substring({}, {})", ty, Ty::Int)),
];

const NUM: &[Form] = &[
    (2, |g, ty, _| Some(g.constant(ty))),
    (1, |g, _, d| fill!(g, d, "{}", Ty::Int)),
    (3, |g, ty, d| {
        let operator = g.one_of(&["+", "-", "*", "/"]);
        fill!(g, d, "({} {operator} {})", ty, ty)
    }),
];

const DATA: &[Form] = &[
    (6, |g, ty, d| {
        let constructor = g.constructor_where(|constructor| constructor.ty == *ty)?;
        Some(g.construct(&constructor, |g, field| g.expression(field, d)))
    }),
    (1, |g, ty, d| {
        let fields: Vec<_> =
            g.constructor_where(|constructor| constructor.ty == *ty)?.named_fields().cloned().collect();
        let (name, field) = g.pick(&fields)?;
        fill!(g, d, "{}[{name} = {}]", ty, field)
    }),
];

/// Forms for lists and sets alike.
const COLLECTION: &[Form] = &[
    (5, |g, ty, d| {
        let element = ty.element()?;
        let item = |g: &mut Generator| match g.rng.u32(..8) {
            0 => format!("*{}", g.expression(&element.list(), d)),
            1 => format!("*{}", g.expression(&element.set(), d)),
            _ => g.expression(element, d),
        };
        Some(enclose(ty, &g.several(0, 3, item).join(", ")))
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

const LIST: &[Form] = &[
    (4, |g, ty, d| {
        let function = g.one_of(&["reverse", "tail", "dup", "prefix", "sort"]);
        fill!(g, d, "{function}({})", ty)
    }),
    (3, |g, ty, d| {
        let mut bound = || if g.chance(35) { String::new() } else { g.expression(&Ty::Int, 0) };
        let (first, end) = (bound(), bound());
        fill!(g, d, "{}[{first}..{end}]", ty)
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
    (1, |g, ty, d| fill!(g, d, "concat({})", ty.list())),
    (1, |g, ty, d| fill!(g, d, "push({}, {})", ty.element()?, ty)),
    (1, |g, ty, d| fill!(g, d, "takeWhile({}, {})", ty, ty.element()?.function_to(&Ty::Bool))),
    (4, |g, ty, d| match ty.element()? {
        Ty::Int if g.chance(25) => fill!(g, d, "index({})", Ty::Data(0).list()),
        Ty::Int if g.chance(25) => fill!(g, d, "[{}, {} .. {}]", Ty::Int, Ty::Int, Ty::Int),
        Ty::Int => fill!(g, d, "[{} .. {}]", Ty::Int, Ty::Int),
        Ty::Pair(first, second) => fill!(g, d, "zip2({}, {})", first.list(), second.list()),
        _ => None,
    }),
];

const SET: &[Form] = &[
    (2, |g, ty, d| fill!(g, d, "toSet({})", ty.element()?.list())),
    (3, |g, ty, d| {
        let (element, other) = (ty.element()?, g.one_of(&[Ty::Int, Ty::Str, Ty::Data(0)]));
        match g.rng.u32(..6) {
            0 => fill!(g, d, "domain({})", element.map_to(&other)),
            1 => fill!(g, d, "range({})", other.map_to(element)),
            2 => fill!(g, d, "domain({})", element.pair_with(&other).set()),
            3 => fill!(g, d, "{}<1>", other.pair_with(element).set()),
            4 => fill!(g, d, "{}[{}]", other.pair_with(element).set(), other),
            _ => fill!(g, d, "carrier({})", element.pair_with(element).set()),
        }
    }),
    (8, |g, ty, d| {
        let Ty::Pair(first, second) = ty.element()? else { return None };
        match g.rng.u32(..5) {
            0 if first == second => fill!(g, d, "({}+)", ty),
            1 if first == second => fill!(g, d, "({}*)", ty),
            2 => fill!(g, d, "({} o {})", first.pair_with(first).set(), ty),
            3 => fill!(g, d, "({} * {})", first.set(), second.set()),
            _ => fill!(g, d, "invert({})", second.pair_with(first).set()),
        }
    }),
];

const MAP: &[Form] = &[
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

pub fn enclose(collection: &Ty, items: &str) -> String {
    if matches!(collection, Ty::List(_)) { format!("[{items}]") } else { format!("{{{items}}}") }
}

impl Generator {
    /// It needs no parentheses as an operand.
    pub(super) fn expression(&mut self, ty: &Ty, depth: u32) -> String {
        let Some(d) = depth.checked_sub(1 + u32::from(self.chance(30))) else { return self.leaf(ty) };
        let written = match ty {
            Ty::Function(parameter, result) => Some(self.function_value(parameter, result, d)),
            _ if self.chance(40) => self.form(ANY, ty, d),
            Ty::Int => self.form(INT, ty, d),
            Ty::Str => self.form(STR, ty, d),
            Ty::Num => self.form(NUM, ty, d),
            Ty::Bool => Some(format!("({})", self.scoped(|g| g.condition(d)))),
            Ty::Data(_) => self.form(DATA, ty, d),
            Ty::List(_) | Ty::Set(_) if self.chance(65) => self.form(COLLECTION, ty, d),
            Ty::List(_) => self.form(LIST, ty, d),
            Ty::Set(_) => self.form(SET, ty, d),
            Ty::Map(..) => self.form(MAP, ty, d),
            Ty::Maybe(content) => fill!(self, d, "just({})", content),
            Ty::Pair(first, second) => fill!(self, d, "<{}, {}>", first, second),
            Ty::Value => match self.ty() {
                inner if self.chance(15) => fill!(self, d, "\"n\"({})", inner),
                inner => Some(self.expression(&inner, d)),
            },
        };
        written.unwrap_or_else(|| self.leaf(ty))
    }

    pub(super) fn leaf(&mut self, ty: &Ty) -> String {
        self.variable(ty).filter(|_| self.chance(80)).unwrap_or_else(|| match ty {
            Ty::Function(parameter, result) => self.function_value(parameter, result, 0),
            Ty::Pair(first, second) => format!("<{}, {}>", self.leaf(first), self.leaf(second)),
            Ty::List(element) | Ty::Set(element) if self.chance(50) => enclose(ty, &self.leaf(element)),
            Ty::Map(key, value) if self.chance(50) => format!("({}: {})", self.leaf(key), self.leaf(value)),
            _ => self.constant(ty),
        })
    }

    /// Few values, so that keys coincide and tests go both ways.
    pub(super) fn constant(&mut self, ty: &Ty) -> String {
        match ty {
            Ty::Int | Ty::Value => self.one_of(&["0", "0", "1", "1", "2", "3", "(-1)", "10"]).to_owned(),
            Ty::Num => self.one_of(&["0", "1", "1.0", "0.5", "1r2"]).to_owned(),
            Ty::Str => self.one_of(&["\"\"", "\"a\"", "\"a\"", "\"b\"", "\"ab\""]).to_owned(),
            Ty::Bool => self.rng.bool().to_string(),
            Ty::List(_) | Ty::Set(_) => enclose(ty, ""),
            Ty::Map(..) => "()".to_owned(),
            Ty::Maybe(_) => "nothing()".to_owned(),
            Ty::Pair(first, second) => format!("<{}, {}>", self.constant(first), self.constant(second)),
            Ty::Function(parameter, result) => self.function_value(parameter, result, 0),
            Ty::Data(_) => {
                let is_flat = |(_, field): &(String, Ty)| matches!(field, Ty::Int | Ty::Str);
                let flat =
                    self.constructor_where(|candidate| candidate.ty == *ty && candidate.fields.iter().all(is_flat));
                self.construct(&flat.expect("a data type starts with a flat constructor"), Self::constant)
            }
        }
    }

    pub(super) fn construct(
        &mut self,
        constructor: &Constructor,
        mut field: impl FnMut(&mut Self, &Ty) -> String,
    ) -> String {
        let mut arguments: Vec<_> = constructor.fields.iter().map(|(_, ty)| field(self, ty)).collect();
        if let Some((name, ty)) = constructor.keyword.as_ref().filter(|_| self.chance(40)) {
            arguments.push(format!("{name} = {}", field(self, ty)));
        }
        format!("{}({})", constructor.name, arguments.join(", "))
    }

    fn field(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let owner = self.constructor_where(|constructor| constructor.named_fields().any(|(_, field)| field == ty))?;
        let (name, _) = owner.named_fields().find(|(_, field)| field == ty)?;
        let subject = self.variable(&owner.ty).unwrap_or_else(|| self.expression(&owner.ty, depth));
        match self.rng.u32(..4) {
            0 => fill!(self, depth, "({subject} has {name} ? {subject}.{name} : {})", ty),
            1 => Some(format!("({subject} is {} ? {subject}.{name} : {})", owner.name, self.expression(ty, depth))),
            _ => Some(format!("{subject}.{name}")),
        }
    }

    pub(super) fn signature_where(&mut self, wanted: impl Fn(&Signature) -> bool) -> Option<Signature> {
        let fitting: Vec<_> = self.functions.iter().filter(|function| wanted(function)).cloned().collect();
        self.pick(&fitting)
    }

    fn call(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let callee = self.signature_where(|function| function.result == *ty)?;
        Some(self.call_of(&callee, depth))
    }

    pub(super) fn call_of(&mut self, callee: &Signature, depth: u32) -> String {
        let mut arguments: Vec<_> = callee.parameters.iter().map(|ty| self.expression(ty, depth)).collect();
        if let Some((name, ty)) = callee.keyword.as_ref().filter(|_| self.chance(50)) {
            arguments.push(format!("{name} = {}", self.expression(ty, depth)));
        }
        format!("{}({})", callee.name, arguments.join(", "))
    }

    fn function_value(&mut self, parameter: &Ty, result: &Ty, depth: u32) -> String {
        let fits = |function: &Signature| function.parameters == [parameter.clone()] && function.result == *result;
        if let Some(function) = self.signature_where(fits).filter(|_| self.chance(60)) {
            return function.name;
        }
        if depth > 0 && self.chance(15) {
            let (outer, inner) = (self.function_value(result, result, 0), self.function_value(parameter, result, 0));
            return format!("({outer} o {inner})");
        }
        self.scoped(|g| {
            g.place = Place { result: Some(result.clone()), ..Place::default() };
            let name = g.declare(parameter);
            format!("({result} ({parameter} {name}) {})", g.body(result, depth.min(1)))
        })
    }
}
