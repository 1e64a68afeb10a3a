//! A few statements on one corner of the language. They leave what they find in variables, which a probe returns.

use rascal_light_model::Dialect;

use super::expressions::fill;
use super::statements::STRATEGIES;
use super::types::{RARE_SCALARS, Ty};
use super::{Form, Generator, Signature, braces};

/// The type is that of some subject to work on.
const CORNERS: &[Form] = &[
    (6, |g, ty, d| {
        let (subject, pattern) = (g.expression(ty, d), g.scoped(|g| g.structure(ty, 1)));
        Some(g.kept_match(ty, pattern, &subject))
    }),
    (4, |g, _, d| {
        let (rare, map) = (g.one_of(RARE_SCALARS), g.ty().map_to(&Ty::Int));
        let ty = g.one_of(&[rare.clone(), rare, map, Ty::Str, Ty::Value]);
        let (subject, pattern) = (g.expression(&ty, d), g.scoped(|g| g.literal_pattern(&ty))?);
        Some(g.kept_match(&ty, pattern, &subject))
    }),
    (4, |g, _, _| Some(g.type_test())),
    (5, |g, _, _| g.failed_match()),
    (3, |g, _, d| {
        let owner = g.constructor_where(|constructor| !constructor.keywords.is_empty())?;
        let ((field, _), value) = (g.one_of(&owner.keywords), g.construct(&owner, |g, ty| g.expression(ty, d)));
        let (declaration, name) = (g.kept(&owner.ty, &value), g.latest());
        Some(format!("{declaration}\n{}", g.kept(&Ty::Bool, &format!("{name}.{field} == {name}.{field}"))))
    }),
    // A keyword field that is given twice, perhaps first with a value of another type.
    (2, |g, other, _| {
        let owner = g.constructor_where(|constructor| !constructor.keywords.is_empty())?;
        let (field, ty) = g.one_of(&owner.keywords);
        let mut arguments: Vec<_> = owner.fields.iter().map(|(_, ty)| g.leaf(ty)).collect();
        let other = if other.is_plain() { other } else { &ty };
        arguments.extend([other, &ty].map(|ty| format!("{field} = {}", g.leaf(ty))));
        Some(g.kept(&owner.ty, &format!("{}({})", owner.name, arguments.join(", "))))
    }),
    (5, |g, _, d| Some(g.string_visit(d))),
    (1, |g, _, d| {
        let (from, to) = (
            g.one_of(&[Ty::Int, Ty::Num, Ty::Real, if g.may_exceed_rascal() { Ty::Value } else { Ty::Rat }]),
            g.one_of(&[Ty::Int, Ty::Real, Ty::Rat]),
        );
        let visit = fill!(g, d, "visit ({}) {{ case {from} _ => {} }}", Ty::Num.list(), to)?;
        Some(g.kept(&Ty::Value, &visit))
    }),
    // Closures that a loop makes, called after it.
    (3, |g, ty, d| {
        let (closures, source) = (g.fresh("y"), g.expression(&ty.list(), d + 1));
        let (each, closure) = g.scoped(|g| (g.declare(ty), g.function_value(&[], ty, 1)));
        let making = match g.rng.u32(..3) {
            0 => format!("[{closure} | {each} <- {source}];"),
            1 => format!("for ({each} <- {source}) append {closure};"),
            _ => format!("for ({each}_ <- {source}) {{ {ty} {each} = {each}_; append {closure}; }}"),
        };
        Some(format!("{closures} = {making}\n{}", g.kept(&ty.list(), &format!("[each() | each <- {closures}]"))))
    }),
    // A nested function assigns a variable that is introduced after it.
    (1, |g, ty, _| {
        let (function, first, second) = (g.fresh("h"), g.leaf(ty), g.leaf(ty));
        let name = g.declare(ty);
        Some(format!("void {function}() {{ {name} = {first}; }}\n{name} = {second};\n{function}();"))
    }),
    (1, |g, _, _| {
        (g.dialect == Dialect::Rascal).then_some(())?;
        let start = g.leaf(&Ty::Int);
        let (declaration, name, value) = (g.kept(&Ty::Int, &start), g.latest(), g.declare(&Ty::Int));
        Some(format!("{declaration}\n{value} = solve ({name}) {{ {name} = {name} > 3 ? {name} : {name} + 1; }}"))
    }),
    // The declared type of an operand decides whether it is one element or several.
    (3, |g, ty, d| {
        let (whole, part) = g.one_of(&[(Ty::Value.list(), ty.list()), (Ty::Value.set(), ty.set())]);
        let (left, right, declared) = (g.expression(&whole, d), g.expression(&part, d), g.one_of(&[Ty::Value, part]));
        let (first, xs, second, x) = (g.kept(&whole, &left), g.latest(), g.kept(&declared, &right), g.latest());
        let forms = [
            format!("{xs} + {x}"),
            format!("{x} + {xs}"),
            format!("{xs} - {x}"),
            format!("[*{x}]"),
            format!("{{*{x}}}"),
        ];
        let form = g.one_of(&forms);
        Some([first, second, g.kept(&Ty::Value, &form)].join("\n"))
    }),
    // Each key is an element of the source, but not the one that the comprehension is at.
    (2, |g, _, d| {
        let ty = g.one_of(&[Ty::Int.list(), Ty::Int.set(), Ty::Str.set()]);
        let (value, choice) = (g.expression(&ty, d + 1), g.one_of(&["max", "min", "getOneFrom"]));
        let (declaration, source) = (g.kept(&ty, &value), g.latest());
        let map = format!("isEmpty({source}) ? () : ({choice}({source}): each | each <- {source})");
        Some(format!("{declaration}\n{}", g.kept(&Ty::Value, &map)))
    }),
    (2, |g, ty, d| {
        let (name, other) = (g.fresh("y"), g.ty());
        let pair = ty.pair_with(&other);
        let (declared, value, uses) = match g.rng.u32(..3) {
            0 => ("tuple", pair, ["{}.left", "{}<right, left>", "{}[left = {}.left]"]),
            1 => ("rel", pair.set(), ["{}.left", "{}<right, left>", "{}<right>"]),
            _ => ("map", ty.map_to(&other), ["{}.left", "{}.right", "{}<right, left>"]),
        };
        let (value, used) = (g.expression(&value, d + 1), g.one_of(&uses).replace("{}", &name));
        Some(format!("{declared}[{ty} left, {other} right] {name} = {value};\n{}", g.kept(&Ty::Value, &used)))
    }),
    (4, |g, ty, _| {
        let failing = match g.rng.u32(..4) {
            0 => format!("{}[{}]", g.leaf(&ty.list()), g.leaf(&Ty::Int)),
            _ => {
                let key = g.one_of(&[Ty::Int, Ty::Str]);
                format!("({}: 1)[{}]", g.constant(&key), g.leaf(&key))
            }
        };
        let (pattern, declaration, name) = (g.exception_pattern(), g.kept(&Ty::Value, "0"), g.latest());
        Some(format!("{declaration}\ntry {name} = {failing}; catch {pattern}: {name} = \"caught\";"))
    }),
    (6, |g, _, d| {
        let ty = g.one_of(&[RARE_SCALARS, &[Ty::Node, Ty::Loc, Ty::Str]].concat());
        let value = g.expression(&ty, d + 2);
        Some(g.kept(&ty, &value))
    }),
];

impl Generator {
    pub(super) fn corner(&mut self, depth: u32) -> Option<String> {
        let ty = self.subject_ty();
        self.form(CORNERS, &ty, depth)
    }

    /// Returns all its variables and the globals, so that whatever it does shows in its result.
    pub(super) fn corner_probe(&mut self) -> String {
        let signature = Signature::new(self.fresh("f"), self.several(0, 2, Self::ty), &Ty::Value);
        self.scoped(|g| {
            let (header, from) = (g.header(&signature), g.scope.len());
            let mut lines = g.several(1, 2, |g| g.corner(1).unwrap_or_default());
            let shown = g
                .scope
                .iter()
                .enumerate()
                .filter(|(at, it)| (*at >= from || it.name == "ticks") && !it.ty.is_function());
            lines.push(format!(
                "return <{}>;",
                shown.map(|(_, it)| it.name.as_str()).chain(["0"]).collect::<Vec<_>>().join(", ")
            ));
            format!("@safe\n{header} {}", braces(&lines))
        })
    }

    /// The declaration of a new variable.
    fn kept(&mut self, ty: &Ty, value: &str) -> String {
        format!("{ty} {} = {value};", self.declare(ty))
    }

    fn kept_match(&mut self, ty: &Ty, pattern: String, subject: &str) -> String {
        let test = format!("{} := {subject}", self.unambiguous(ty, pattern));
        self.kept(&Ty::Bool, &test)
    }

    /// Matches a value with a type of many layers, which it may stop to follow at any of them.
    fn type_test(&mut self) -> String {
        let mut ty = self.one_of(&[Ty::Int, Ty::Num, Ty::Data(0), Ty::Node, Ty::Int.function_to(&Ty::Int)]);
        let actual = self.one_of(&[
            ty.clone(),
            Ty::Str,
            Ty::Real,
            Ty::Str.function_to(&Ty::Str),
            Ty::Value.function_to(&Ty::Int),
        ]);
        let mut value = self.leaf(&actual);
        let layers = self.one_of(&[0, 1, 2, 3, 5, 8, 12]);
        let skipped = if self.chance(50) { self.rng.u32(..=layers) } else { 0 };
        for layer in 0..layers {
            // Rascal overflows its stack on a closure in a set, and we do not test the type of one in a data type.
            let is_free = self.may_exceed_rascal() || !actual.is_function();
            let (outer, wrapped) = match self.rng.u32(..8) {
                0 if is_free => (ty.set(), format!("{{{value}}}")),
                1 => (Ty::Int.map_to(&ty), format!("(0: {value})")),
                2 => (ty.pair_with(&Ty::Int), format!("<{value}, 0>")),
                3 if is_free && self.has_boxes() => (Ty::Boxed(ty.into()), format!("single({value})")),
                3..6 if is_free => (Ty::Maybe(ty.into()), format!("just({value})")),
                _ => (ty.list(), format!("[{value}]")),
            };
            (ty, value) = (outer, if layer < skipped { value } else { wrapped });
        }
        let (name, test) = (self.fresh("y"), self.declare(&Ty::Bool));
        format!("value {name} = {value};\nbool {test} = {ty} _ := {name};")
    }

    /// A match that has an effect, and may then fail.
    fn failed_match(&mut self) -> Option<String> {
        let (before, pattern, subject) = match self.rng.u32(..5) {
            0 | 1 if self.has_counter => {
                let subject = self.one_of(&["tally()", "tally()", "tally(count = 1)"]).to_owned();
                ("ticks = 0;".to_owned(), format!("tally(count = {})", self.one_of(&[1, 100])), subject)
            }
            2 if self.has_counter => ("ticks = 0;".to_owned(), "\"<tick()>\"".to_owned(), self.leaf(&Ty::Str)),
            3 => {
                let (value, name) = (self.leaf(&Ty::Int), self.declare(&Ty::Int));
                (format!("int {name};"), name, value)
            }
            _ => {
                let (value, name) = (self.leaf(&Ty::Str), self.declare(&Ty::Str));
                let start = self.one_of(&[" = \"a\";".to_owned(), format!(";\n{name} = \"a\";")]);
                (format!("str {name}{start}"), format!("/<{name}:b>/"), value)
            }
        };
        let last = self.leaf(&Ty::Int);
        let attempt = match self.rng.u32(..4) {
            0 => format!("switch ({subject}) {{ case {pattern}: ; default: ; }}"),
            1 => format!("if ({pattern} !:= {subject}) ;"),
            2 => format!("if (<{pattern}, 1> := <{subject}, {last}>) ;"),
            _ => format!("if ([{pattern}, 1] := [{subject}, {last}]) ;"),
        };
        Some(format!("{before}\n{attempt}"))
    }

    /// On a string, or on what holds one.
    fn string_visit(&mut self, depth: u32) -> String {
        let ty = self.one_of(&[Ty::Str, Ty::Str, Ty::Str.list(), Ty::Str.pair_with(&Ty::Int), Ty::Data(0)]);
        let (strategy, subject, count) = (self.one_of(STRATEGIES), self.expression(&ty, depth), self.fresh("x"));
        let cases = self.several(1, 2, |g| {
            g.scoped(|g| {
                let pattern = if g.chance(50) { g.regex() } else { g.exact(&Ty::Str, 0) };
                if g.chance(25) {
                    format!("case {pattern}: {count} += 1;")
                } else {
                    format!("case {pattern} => {}", g.leaf(&Ty::Str))
                }
            })
        });
        self.scope.push(super::Variable::local(&count, &Ty::Int));
        format!("int {count} = 0;\n{}", self.kept(&ty, &format!("{strategy}visit ({subject}) {}", braces(&cases))))
    }
}
