//! Literals, and the smallest expressions of each type.

use super::Generator;
use super::collections::of_elements;
use super::types::Ty;

impl Generator {
    pub(super) fn leaf(&mut self, ty: &Ty) -> String {
        self.variable(ty).filter(|_| self.chance(80)).unwrap_or_else(|| match ty {
            Ty::Tuple(parts) => self.tuple(parts, Self::leaf),
            Ty::List(element) | Ty::Set(element) if self.chance(65) => {
                of_elements(ty, &self.several(1, 2, |g| g.leaf(element)))
            }
            Ty::Map(key, value) if self.chance(65) => format!("({}: {})", self.leaf(key), self.leaf(value)),
            _ => self.constant(ty),
        })
    }

    pub(super) fn tuple(&mut self, parts: &[Ty], mut part: impl FnMut(&mut Self, &Ty) -> String) -> String {
        format!("<{} >", parts.iter().map(|ty| part(self, ty)).collect::<Vec<_>>().join(", "))
    }

    /// Gives the expression this very type, where it may have a narrower one. Rascal goes by that: it rejects
    /// `0 := "a"`, though not if the string is declared a `value`.
    pub(super) fn widened(&mut self, ty: &Ty, expression: String) -> String {
        if self.may_exceed_rascal() || !ty.is_wide() {
            return expression;
        }
        self.helpers.insert(format!("{ty} as_{ty}({ty} x) = x;"));
        format!("as_{ty}({expression})")
    }

    /// An empty one is a global for Rascal, which takes `[]` for a list relation, among other things.
    pub(super) fn constant(&mut self, ty: &Ty) -> String {
        let literal = self.literal(ty);
        let is_empty = ty.element().is_some() || matches!(ty, Ty::Maybe(_) | Ty::Boxed(_));
        if !is_empty || self.may_exceed_rascal() || ty.to_string().contains('&') {
            return self.widened(ty, literal);
        }
        let name = format!("no_{}", ty.field_name());
        self.helpers.insert(format!("public {ty} {name} = {literal};"));
        name
    }

    /// Few values, so that keys coincide and tests go both ways.
    pub(super) fn literal(&mut self, ty: &Ty) -> String {
        let literals: &[&str] = match ty {
            Ty::Int => &["0", "0", "1", "1", "2", "3", "(-1)", "10"],
            Ty::Real => &["0.0", "1.0", "0.5", "(-2.5)"],
            Ty::Rat => &["0r", "1r", "1r2", "(-3r2)"],
            Ty::Num => &["0", "1", "1.0", "0.5", "1r2", "1r"],
            Ty::Value => &["0", "1", "1.0", "\"a\"", "true", "[]", "{}", "()"],
            Ty::Str if self.chance(15) => &["\"bab\"", "\"1\"", "\"a b\"", "\"A\\n\"", "\"é\""],
            Ty::Str => &["\"\"", "\"a\"", "\"a\"", "\"b\"", "\"ab\""],
            Ty::Bool => &["true", "false"],
            Ty::Loc => &["|a:///|", "|a:///b|", "|a:///b/c.d|", "|b://c/a?q=1#f|"],
            Ty::DateTime => &["$2000-01-01$", "$2001-02-03$", "$2000-01-01T10:00:00.000+00:00$"],
            Ty::Node => &["\"n\"()", "\"n\"(0)"],
            Ty::List(_) => &["[]"],
            Ty::Set(_) => &["{}"],
            Ty::Map(..) => &["()"],
            Ty::Maybe(_) => &["nothing()"],
            Ty::Boxed(_) => &["empty()"],
            Ty::Reified(reified) => return format!("(#{reified})"),
            Ty::Tuple(parts) => return self.tuple(parts, Self::constant),
            Ty::Function(parameters, result) => return self.function_value(parameters, result, 0),
            Ty::Library(_) => return self.variable(ty).unwrap_or("0".to_owned()),
            Ty::Parameter => return self.variable(ty).expect("the first parameter has this type"),
            Ty::Data(_) => {
                let is_flat = |(_, field): &(String, Ty)| matches!(field, Ty::Int | Ty::Str);
                let flat =
                    self.constructor_where(|candidate| candidate.ty == *ty && candidate.fields.iter().all(is_flat));
                return self.construct(&flat.expect("a data type starts with a flat constructor"), Self::constant);
            }
        };
        self.one_of(literals).to_owned()
    }
}
