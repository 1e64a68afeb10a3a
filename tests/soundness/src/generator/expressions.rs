//! Expressions of a given type.

use super::collections::{COLLECTION, LIST, MAP, SET};
use super::scalars::{DATE_TIME, FRACTION, INT, LOC, NUM, STR};
use super::types::Ty;
use super::{Form, Generator, Place, Signature, Variable, pick_where};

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
    (3, |g, ty, d| g.library_call(ty, d)),
    (3, |g, ty, d| {
        let (condition, yes) = g.scoped(|g| (g.condition(d), g.expression(ty, d)));
        // Rascal drops the variables of an enumerator that is the whole condition.
        let is_bare = condition.contains(" <- ") && !g.may_exceed_rascal();
        let condition = if is_bare { format!("({condition} && true)") } else { condition };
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
        let (list, index) = (g.subscripted(&list, d), g.expression(&Ty::Int, 0));
        let forms =
            [format!("{list}[{index}]"), format!("{list}[0]"), format!("head({list})"), format!("last({list})")];
        Some(g.one_of(&forms))
    }),
    (1, |g, ty, d| {
        let source = g.ty_where(|source| source.element() == Some(ty))?;
        fill!(g, d, "getOneFrom({})", source)
    }),
    (1, |g, ty, d| {
        let pair = g.ty_where(|pair| matches!(pair, Ty::Tuple(_)) && pair.parts().contains(&ty))?;
        let index = pair.parts().iter().rposition(|part| *part == ty)?;
        fill!(g, d, "{}[{index}]", pair)
    }),
    (1, |g, ty, d| {
        let maybe = g.ty_where(|maybe| *maybe == Ty::Maybe(ty.clone().into()))?;
        fill!(g, d, "{}.val", maybe)
    }),
    (2, |g, ty, d| {
        let initial = g.expression(ty, d);
        // One reducer in another would hide its `it`, even from its own generators.
        g.scope.iter().all(|variable| variable.name != "it").then_some(())?;
        g.scoped(|g| {
            let source = g.enumerator(d)?;
            g.scope.push(Variable { assignable: false, ..Variable::local("it", ty) });
            let step = g.expression(ty, d.max(1));
            Some(format!("({initial} | {step} | {source})"))
        })
    }),
    (2, |g, ty, d| Some(format!("({})", g.visit(ty, d)))),
    (4, |g, ty, d| {
        let function =
            g.variable_where(|function| matches!(&function.ty, Ty::Function(_, result) if **result == *ty))?;
        let Ty::Function(parameters, _) = function.ty else { return None };
        Some(g.call_of(&Signature::new(function.name, parameters, ty), d))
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
    (3, |g, ty, d| (g.is_annotated && *ty == Ty::Data(0)).then(|| fill!(g, d, "{}[@mark = {}]", ty, Ty::Int))?),
];

const NODE: &[Form] = &[
    (3, |g, _, d| fill!(g, d, "{}", Ty::Data(0))),
    (3, |g, _, d| {
        let mut fields = g.several(0, 2, |g| g.expression(&Ty::Value, d));
        fields.extend(g.chance(25).then(|| format!("int_k = {}", g.leaf(&Ty::Int))));
        Some(format!("{}({})", g.node_name(), fields.join(", ")))
    }),
];

const VALUE: &[Form] = &[
    (8, |g, _, d| {
        let ty = g.ty();
        fill!(g, d, "{}", ty)
    }),
    (1, |g, _, d| fill!(g, d, "{}", Ty::Node)),
    (2, |g, _, _| {
        let node = g.variable_where(|variable| variable.ty == Ty::Node || variable.ty.is_data())?;
        let is_field = node.ty == Ty::Node && g.chance(40);
        Some(if is_field { format!("{}.int_k", node.name) } else { format!("{}[{}]", node.name, g.leaf(&Ty::Int)) })
    }),
];

impl Generator {
    /// It needs no parentheses as an operand.
    pub(super) fn expression(&mut self, ty: &Ty, depth: u32) -> String {
        let Some(d) = depth.checked_sub(1 + u32::from(self.chance(30))) else { return self.leaf(ty) };
        let written = match ty {
            Ty::Function(parameters, result) => Some(self.function_value(parameters, result, d)),
            Ty::Reified(_) | Ty::Library(_) => None,
            // A slip. Rascal finds these by the declared types, and our interpreter by the values.
            _ if self.may_exceed_rascal() && self.rng.u32(..300) == 0 => self.form(VALUE, ty, d),
            _ if self.chance(40) || *ty == Ty::Parameter => self.form(ANY, ty, d),
            Ty::Int => self.form(INT, ty, d),
            Ty::Str => self.form(STR, ty, d),
            Ty::Num => self.form(NUM, ty, d),
            Ty::Real | Ty::Rat => self.form(FRACTION, ty, d),
            Ty::Loc => self.form(LOC, ty, d),
            Ty::DateTime => self.form(DATE_TIME, ty, d),
            Ty::Bool => Some(format!("({})", self.scoped(|g| g.condition(d)))),
            Ty::Data(_) | Ty::Boxed(_) => self.form(DATA, ty, d),
            Ty::List(_) | Ty::Set(_) if self.chance(65) => self.form(COLLECTION, ty, d),
            Ty::List(_) => self.form(LIST, ty, d),
            Ty::Set(_) => self.form(SET, ty, d),
            Ty::Map(..) => self.form(MAP, ty, d),
            Ty::Maybe(content) => fill!(self, d, "just({})", content),
            Ty::Tuple(parts) => Some(self.tuple(parts, |g, part| g.expression(part, d))),
            Ty::Node => self.form(NODE, ty, d),
            Ty::Value | Ty::Parameter => self.form(VALUE, ty, d),
        };
        written.map(|text| self.widened(ty, text)).unwrap_or_else(|| self.leaf(ty))
    }

    /// Rascal takes a comprehension that comes out empty for a relation, which a subscript treats otherwise.
    pub(super) fn subscripted(&mut self, ty: &Ty, depth: u32) -> String {
        if self.may_exceed_rascal() { self.expression(ty, depth) } else { self.leaf(ty) }
    }

    /// As a string literal. It may be that of a constructor.
    pub(super) fn node_name(&mut self) -> String {
        let constructor = self.constructor_where(|_| true).filter(|_| self.chance(30));
        format!("\"{}\"", constructor.map_or("n".to_owned(), |constructor| constructor.name))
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
        pick_where(&mut self.rng, &self.functions, wanted)
    }

    fn call(&mut self, ty: &Ty, depth: u32) -> Option<String> {
        let callee = self.signature_where(|function| function.result == *ty)?;
        Some(self.call_of(&callee, depth))
    }

    pub(super) fn call_of(&mut self, callee: &Signature, depth: u32) -> String {
        let mut arguments: Vec<_> = callee.parameters.iter().map(|ty| self.expression(ty, depth)).collect();
        if let Some((name, ty)) = self.pick(&callee.keywords).filter(|_| self.chance(50)) {
            arguments.push(format!("{name} = {}", self.expression(&ty, depth)));
        }
        format!("{}({})", callee.name, arguments.join(", "))
    }

    pub(super) fn function_value(&mut self, parameters: &[Ty], result: &Ty, depth: u32) -> String {
        // Rascal does not take a generic function for a value of one of its instances.
        let may_be_generic = self.may_exceed_rascal();
        let fits = |function: &Signature| {
            function.parameters == parameters && function.result == *result && (may_be_generic || !function.is_generic)
        };
        if let Some(function) = self.signature_where(fits).filter(|_| self.chance(60)) {
            return function.name;
        }
        if depth > 0 && parameters.len() == 1 && self.chance(15) {
            let outer = self.function_value(std::slice::from_ref(result), result, 0);
            return format!("({outer} o {})", self.function_value(parameters, result, 0));
        }
        self.scoped(|g| {
            g.place = Place { result: Some(result.clone()), ..Place::default() };
            let declared: Vec<_> = parameters.iter().map(|ty| format!("{ty} {}", g.declare(ty))).collect();
            format!("({result} ({}) {})", declared.join(", "), g.body(result, depth.min(1)))
        })
    }
}
