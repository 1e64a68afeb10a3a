//! Expressions that give a number, a string, a location or a date.

use super::Form;
use super::expressions::fill;
use super::types::Ty;

pub const INT: &[Form] = &[
    (3, |g, ty, _| Some(g.constant(ty))),
    (6, |g, ty, d| {
        match g.one_of(&["+", "+", "+", "-", "-", "*", "/", "%", "mod"]) {
            // The Rascal of 2015 gives 0 for `0 / 0`.
            "/" if !g.may_exceed_rascal() => {
                Some(format!("({} / {})", g.one_of(&["7", "(-7)", "1"]), g.expression(ty, d)))
            }
            operator => fill!(g, d, "({} {operator} {})", ty, ty),
        }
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
    (2, |g, _, d| {
        let owner = g.ty_where(|ty| matches!(ty, Ty::Loc | Ty::DateTime))?;
        let fields = if owner == Ty::Loc { ["offset", "length", "begin.line"] } else { ["year", "day", "hour"] };
        let field = g.one_of(&fields);
        fill!(g, d, "{}.{field}", owner)
    }),
    (5, |g, ty, d| {
        let read = format!("{}@mark", g.is_annotated.then(|| g.expression(&Ty::Data(0), d))?);
        if g.chance(70) { fill!(g, d, "({read} ? {})", ty) } else { Some(format!("({read})")) }
    }),
];

pub const STR: &[Form] = &[
    (4, |g, ty, _| Some(g.constant(ty))),
    (3, |g, ty, d| fill!(g, d, "({} + {})", ty, ty)),
    (2, |g, _, d| {
        let part = g.one_of(&[Ty::Int, Ty::Int, Ty::Str, Ty::Bool, Ty::Data(0), Ty::Num]);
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
    (1, |g, ty, d| fill!(g, d, "{}[{}]", ty, Ty::Int)),
    (1, |g, ty, d| fill!(g, d, "toUpperCase({})", ty)),
    (1, |g, ty, d| fill!(g, d, "substring({}, {})", ty, Ty::Int)),
    (1, |g, ty, d| {
        let bounds = g.slice_bounds();
        fill!(g, d, "{}[{bounds}]", ty)
    }),
    (3, |g, _, d| {
        let (owner, field) = (g.ty_where(|ty| *ty == Ty::Loc)?, g.one_of(LOCATION_TEXTS));
        fill!(g, d, "{}.{field}", owner)
    }),
];

pub const NUM: &[Form] = &[
    (2, |g, ty, _| Some(g.constant(ty))),
    (2, |g, _, d| {
        let kind = g.one_of(&[Ty::Int, Ty::Int, Ty::Real, Ty::Rat]);
        fill!(g, d, "{}", kind)
    }),
    (3, |g, ty, d| {
        // Rascal divides two `int`s that are declared `num` as reals.
        let operator = g.one_of(&["+", "-", "*", if g.may_exceed_rascal() { "/" } else { "+" }]);
        fill!(g, d, "({} {operator} {})", ty, ty)
    }),
];

/// Forms for `real` and `rat`.
pub const FRACTION: &[Form] = &[
    (2, |g, ty, _| Some(g.constant(ty))),
    (1, |g, ty, d| fill!(g, d, "(-{})", ty)),
    (4, |g, ty, d| {
        let (operator, other) = (g.one_of(&["+", "-", "*", "/"]), g.one_of(&[Ty::Int, ty.clone()]));
        fill!(g, d, "({} {operator} {})", ty, other)
    }),
];

pub const LOC: &[Form] = &[
    (2, |g, ty, _| Some(g.constant(ty))),
    (1, |g, _, _| Some(g.one_of(&["|1:///|", "|a:///b%|", "|a+b:///c|", "|a://|"]).to_owned())),
    (2, |g, _, _| {
        let part = g.variable(&Ty::Str)?;
        Some(g.one_of(&[format!("|<{part}>:///b|"), format!("|a:///<{part}>|"), format!("|a://<{part}>/c|")]))
    }),
    (2, |g, ty, d| fill!(g, d, "({} + {})", ty, Ty::Str)),
    (2, |g, ty, d| {
        let field = g.one_of(&["parent", "top"]);
        fill!(g, d, "{}.{field}", ty)
    }),
    (2, |g, ty, d| {
        let field = g.one_of(LOCATION_TEXTS);
        fill!(g, d, "{}[{field} = {}]", ty, Ty::Str)
    }),
    (1, |g, ty, d| {
        let field = g.one_of(&["offset", "length"]);
        fill!(g, d, "{}[{field} = {}]", ty, Ty::Int)
    }),
    (2, |g, ty, _| {
        let lines = g.one_of(&["", ", <1, 0>, <2, 3>"]);
        Some(format!("{}({}, {}{lines})", g.leaf(ty), g.leaf(&Ty::Int), g.leaf(&Ty::Int)))
    }),
];

const LOCATION_TEXTS: &[&str] = &["scheme", "authority", "path", "file", "extension", "query", "fragment", "uri"];

pub const DATE_TIME: &[Form] = &[
    (3, |g, ty, _| Some(g.constant(ty))),
    (1, |g, ty, d| fill!(g, d, "{}.justDate", ty)),
    (1, |g, ty, d| {
        let field = g.one_of(&["year", "month", "day", "hour"]);
        fill!(g, d, "{}[{field} = {}]", ty, Ty::Int)
    }),
];
