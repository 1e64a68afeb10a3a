//! Patterns for a subject of a given type. What they bind comes into scope.

use rascal_light_model::Dialect;

use super::collections::enclose;
use super::data::Constructor;
use super::types::{RARE_SCALARS, Ty};
use super::{Form, Generator, Variable, pick_where};

const SIMPLE: &[Form] = &[
    (4, |_, _, _| Some("_".to_owned())),
    (7, |g, ty, _| Some(g.binding(ty))),
    (2, |g, ty, _| Some(format!("{ty} {}", g.declare(ty)))),
    (2, |g, ty, _| g.bound_variable(ty)),
    (4, |g, ty, _| g.literal_pattern(ty)),
];

const NESTED: &[Form] = &[
    (14, |g, ty, d| Some(g.structure(ty, d))),
    (2, |g, ty, d| {
        let pattern = g.structure(ty, d);
        let annotation = if g.chance(40) || ty.is_wide() { format!("{ty} ") } else { String::new() };
        Some(format!("{annotation}{}: {pattern}", g.declare_by_value(ty)))
    }),
    (1, |g, ty, d| {
        let is_reliable = g.may_exceed_rascal() || ty.is_plain();
        is_reliable.then(|| format!("!{}", g.scoped(|g| g.structure(ty, d))))
    }),
    (2, |g, ty, d| Some(g.deep(ty, d))),
];

impl Generator {
    pub(super) fn pattern(&mut self, ty: &Ty, depth: u32) -> String {
        let nested = depth > 0 && self.chance(55);
        self.form(if nested { NESTED } else { SIMPLE }, ty, depth.saturating_sub(1)).unwrap_or_else(|| "_".to_owned())
    }

    /// Rascal gives a variable that has no declared type that of its value, which another may not fit.
    pub(super) fn declare_by_value(&mut self, ty: &Ty) -> String {
        let name = self.fresh("x");
        let assignable = self.may_exceed_rascal() || ty.is_plain();
        self.scope.push(Variable { assignable, ..Variable::local(&name, ty) });
        name
    }

    pub(super) fn binding(&mut self, ty: &Ty) -> String {
        if ty.is_wide() && !self.may_exceed_rascal() {
            format!("{ty} {}", self.declare(ty))
        } else {
            self.declare_by_value(ty)
        }
    }

    /// The Rascal of 2015 compares keyword fields here, and later Rascal does not.
    pub(super) fn can_match_by_value(&self, ty: &Ty) -> bool {
        let has_keywords =
            self.is_annotated || self.constructors.iter().any(|constructor| !constructor.keywords.is_empty());
        let may_hold_keywords =
            |ty: &Ty| matches!(ty, Ty::Value | Ty::Node | Ty::Parameter) || ty.is_data() && has_keywords;
        self.may_exceed_rascal() || !ty.has(&may_hold_keywords)
    }

    fn bound_variable(&mut self, ty: &Ty) -> Option<String> {
        self.variable(ty).filter(|name| name != "it" && self.can_match_by_value(ty))
    }

    pub(super) fn literal_pattern(&mut self, ty: &Ty) -> Option<String> {
        let literal = match ty {
            Ty::Loc | Ty::DateTime if !self.may_exceed_rascal() => None,
            Ty::Str if self.chance(15) => Some(self.regex()),
            Ty::Str if self.chance(8) => Some(format!("\"a<{}>\"", self.settled_text()?)),
            Ty::List(_) | Ty::Set(_) | Ty::Map(..) => Some(self.literal(ty)),
            Ty::Value if self.chance(50) => Some(self.literal(ty)),
            Ty::Value => {
                let scalar = self.one_of(RARE_SCALARS);
                self.literal_pattern(&scalar)
            }
            _ if matches!(ty, Ty::Int | Ty::Str) || RARE_SCALARS.contains(ty) => Some(self.plain_literal(ty)),
            _ => None,
        };
        literal.filter(|literal| literal != "()" || self.may_exceed_rascal())
    }

    /// Rascal cannot tell the type of a negative one, which a clause's head needs, nor tell `/-1` from a regular expression.
    fn plain_literal(&mut self, ty: &Ty) -> String {
        let dropped: &[char] = if self.may_exceed_rascal() { &['(', ')'] } else { &['(', ')', '-'] };
        self.literal(ty).replace(dropped, "")
    }

    /// A string variable that the pattern itself does not bind.
    fn settled_text(&mut self) -> Option<String> {
        let settled = &self.scope[..self.place.settled.min(self.scope.len())];
        pick_where(&mut self.rng, settled, |it| it.ty == Ty::Str && it.name.starts_with('x')).map(|it| it.name)
    }

    pub(super) fn regex(&mut self) -> String {
        match (self.rng.u32(..10), self.settled_text()) {
            (0, Some(name)) => format!("/<{name}>b/"),
            (0..3, _) => format!("/^a<{}:.*>/", self.declare(&Ty::Str)),
            // Rascal's `visit` never gets past an empty match.
            (5, _) if self.may_exceed_rascal() => "/a*/".to_owned(),
            (3 | 4, _) => format!("/<{}:[ab]>/", self.declare(&Ty::Str)),
            _ => self.one_of(&["/a/", "/^a/", "/b$/", "/^.$/", "/^a$/i", "/a+/", "/\\w\\b/"]).to_owned(),
        }
    }

    pub(super) fn exception_pattern(&mut self) -> String {
        const PATTERNS: &[&str] = &[
            "NoSuchKey(_)",
            "NoSuchKey(int _)",
            "NoSuchKey(str _)",
            "NoSuchField(_)",
            "IndexOutOfBounds(_)",
            "IndexOutOfBounds(0)",
            "EmptyList()",
            "ArithmeticException(_)",
            "AssertionFailed()",
            "RuntimeException _",
        ];
        // The Rascal of 2015 lacks this one, and would reject the pattern.
        let is_later = self.may_exceed_rascal() && self.chance(12);
        (if is_later { "CallFailed(_)" } else { self.one_of(PATTERNS) }).to_owned()
    }

    /// The pattern in a form that Rascal's grammar cannot take for the start of an expression or of a map.
    pub(super) fn unambiguous(&mut self, ty: &Ty, pattern: String) -> String {
        let is_named = pattern.trim_start_matches(char::is_alphanumeric).starts_with(": ");
        if is_named || pattern.starts_with(['-', '!']) {
            format!("{ty} {}: {pattern}", self.fresh("y"))
        } else {
            pattern
        }
    }

    pub(super) fn deep(&mut self, ty: &Ty, depth: u32) -> String {
        let inner = self.inner_ty(ty);
        format!("/{}", self.exact(&inner, depth))
    }

    /// A pattern that only values of the type match, for a subject that can be anything.
    pub(super) fn exact(&mut self, ty: &Ty, depth: u32) -> String {
        match ty {
            Ty::Data(_) if self.chance(85) => self.structure(ty, depth),
            Ty::Int | Ty::Str if self.chance(40) => self.plain_literal(ty),
            // Rascal's `visit` rejects any other kind of pattern where it replaces a part of a string.
            _ if self.chance(50) || *ty == Ty::Str && !self.may_exceed_rascal() => format!("{ty} {}", self.declare(ty)),
            _ => format!("{ty} {}: {}", self.fresh("y"), self.structure(ty, depth)),
        }
    }

    /// A pattern that looks at the subject's outermost part.
    pub(super) fn structure(&mut self, ty: &Ty, depth: u32) -> String {
        match ty {
            Ty::Data(_) | Ty::Boxed(_) => match self.constructor_where(|constructor| constructor.ty == *ty) {
                Some(constructor) => self.constructor_pattern(&constructor, depth),
                None => format!("{ty} _"),
            },
            Ty::List(element) | Ty::Set(element) => {
                let mut items = self.several(0, 3, |g| g.item(ty, element, depth));
                // In Rascal, a set pattern that is just a star never runs out of solutions.
                let is_lone_star = matches!(&items[..], [item] if item.starts_with('*') && !item.contains(' '));
                items.extend(
                    (is_lone_star && matches!(ty, Ty::Set(_)) && !self.may_exceed_rascal()).then(|| "*_".to_owned()),
                );
                enclose(ty, &items.join(", "))
            }
            Ty::Tuple(parts) => self.tuple(parts, |g, part| g.pattern(part, depth)),
            Ty::Maybe(content) if self.chance(70) => format!("just({})", self.pattern(content, depth)),
            Ty::Maybe(_) => "nothing()".to_owned(),
            Ty::Num if self.chance(60) => {
                let kind = self.one_of(&[Ty::Int, Ty::Int, Ty::Real, Ty::Rat]);
                format!("{kind} {}", self.declare(&kind))
            }
            Ty::Node if self.chance(40) => self.exact(&Ty::Data(0), depth),
            Ty::Node => self.node_pattern(depth),
            Ty::Value if self.chance(15) => self.node_pattern(depth),
            Ty::Value if self.chance(20) => self.literal_pattern(ty).unwrap_or("0".to_owned()),
            Ty::Value => match self.ty() {
                Ty::Value => format!("node {}", self.fresh("y")),
                inner => self.exact(&inner, depth),
            },
            _ => self.literal_pattern(ty).unwrap_or_else(|| format!("{ty} _")),
        }
    }

    fn node_pattern(&mut self, depth: u32) -> String {
        let name = if self.chance(30) { format!("str {}", self.declare(&Ty::Str)) } else { self.node_name() };
        let mut fields = self.several(0, 2, |g| g.pattern(&Ty::Value, depth));
        fields.extend(self.chance(15).then(|| format!("int_k = {}", self.pattern(&Ty::Value, 0))));
        format!("{name}({})", fields.join(", "))
    }

    pub(super) fn constructor_pattern(&mut self, constructor: &Constructor, depth: u32) -> String {
        self.construct(constructor, |g, field| g.pattern(field, depth))
    }

    fn item(&mut self, collection: &Ty, element: &Ty, depth: u32) -> String {
        match self.rng.u32(..13) {
            0 | 1 => "*_".to_owned(),
            2 | 3 => format!("*{}", self.declare_by_value(collection)),
            4 => format!("*{element} {}", self.declare(collection)),
            5 => format!("*{}", self.bound_variable(collection).as_deref().unwrap_or("_")),
            // Rascal splices a collection that is in scope, even without a star.
            6 if self.dialect == Dialect::Rascal && matches!(collection, Ty::List(_)) => {
                self.bound_variable(collection).map_or("_".to_owned(), |name| name + ", *_")
            }
            _ => {
                let (bound, pattern) = (self.scope.len(), self.pattern(element, depth));
                // Rascal lacks these in a set pattern.
                if matches!(collection, Ty::Set(_)) && pattern.contains(['!', '/']) && !self.may_exceed_rascal() {
                    self.scope.truncate(bound);
                    return "_".to_owned();
                }
                pattern
            }
        }
    }
}
