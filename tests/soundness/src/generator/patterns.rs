//! Patterns for a subject of a given type. What they bind comes into scope.

use super::expressions::enclose;
use super::types::{Constructor, Ty};
use super::{Form, Generator};

const SIMPLE: &[Form] = &[
    (4, |_, _, _| Some("_".to_owned())),
    (7, |g, ty, _| Some(g.declare(ty))),
    (2, |g, ty, _| Some(format!("{ty} {}", g.declare(ty)))),
    (2, |g, ty, _| g.variable(ty).filter(|name| name != "it")),
    (4, |g, ty, _| g.literal_pattern(ty)),
];

const NESTED: &[Form] = &[
    (14, |g, ty, d| Some(g.structure(ty, d))),
    (2, |g, ty, d| {
        let pattern = g.structure(ty, d);
        let annotation = if g.chance(40) { format!("{ty} ") } else { String::new() };
        Some(format!("{annotation}{}: {pattern}", g.declare(ty)))
    }),
    (1, |g, ty, d| Some(format!("!{}", g.scoped(|g| g.structure(ty, d))))),
    (2, |g, ty, d| Some(g.deep(ty, d))),
];

impl Generator {
    pub(super) fn pattern(&mut self, ty: &Ty, depth: u32) -> String {
        let nested = depth > 0 && self.chance(55);
        self.form(if nested { NESTED } else { SIMPLE }, ty, depth.saturating_sub(1)).unwrap_or_else(|| "_".to_owned())
    }

    fn literal_pattern(&mut self, ty: &Ty) -> Option<String> {
        matches!(ty, Ty::Int | Ty::Str | Ty::Bool).then(|| self.constant(ty).replace(['(', ')'], ""))
    }

    pub(super) fn deep(&mut self, ty: &Ty, depth: u32) -> String {
        let inner = self.inner_ty(ty);
        format!("/{}", self.exact(&inner, depth))
    }

    /// A pattern that only values of the type match, for a subject that can be anything.
    pub(super) fn exact(&mut self, ty: &Ty, depth: u32) -> String {
        match ty {
            Ty::Data(_) if self.chance(85) => self.structure(ty, depth),
            Ty::Int | Ty::Str if self.chance(40) => self.literal_pattern(ty).unwrap_or_default(),
            _ if self.chance(50) => format!("{ty} {}", self.declare(ty)),
            _ => format!("{ty} {}: {}", self.fresh("y"), self.structure(ty, depth)),
        }
    }

    /// A pattern that looks at the subject's outermost part.
    pub(super) fn structure(&mut self, ty: &Ty, depth: u32) -> String {
        match ty {
            Ty::Data(_) => {
                let constructor = self.constructor_where(|constructor| constructor.ty == *ty);
                self.constructor_pattern(&constructor.expect("a data type has constructors"), depth)
            }
            Ty::List(element) | Ty::Set(element) => {
                enclose(ty, &self.several(0, 3, |g| g.item(ty, element, depth)).join(", "))
            }
            Ty::Pair(first, second) => format!("<{}, {} >", self.pattern(first, depth), self.pattern(second, depth)),
            Ty::Maybe(content) if self.chance(70) => format!("just({})", self.pattern(content, depth)),
            Ty::Maybe(_) => "nothing()".to_owned(),
            Ty::Num => format!("int {}", self.declare(&Ty::Int)),
            Ty::Value if self.chance(15) => format!("\"n\"({})", self.pattern(ty, depth)),
            Ty::Value => match self.ty() {
                Ty::Value => format!("node {}", self.fresh("y")),
                inner => self.exact(&inner, depth),
            },
            _ => self.literal_pattern(ty).unwrap_or_else(|| format!("{ty} _")),
        }
    }

    pub(super) fn constructor_pattern(&mut self, constructor: &Constructor, depth: u32) -> String {
        self.construct(constructor, |g, field| g.pattern(field, depth))
    }

    fn item(&mut self, collection: &Ty, element: &Ty, depth: u32) -> String {
        match self.rng.u32(..12) {
            0 | 1 => "*_".to_owned(),
            2 | 3 => format!("*{}", self.declare(collection)),
            4 => format!("*{element} {}", self.declare(collection)),
            5 => format!("*{}", self.variable(collection).filter(|name| name != "it").as_deref().unwrap_or("_")),
            _ => self.pattern(element, depth),
        }
    }
}
