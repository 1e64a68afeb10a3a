//! Statements.

use rascal_light_model::Dialect;

use super::expressions::fill;
use super::types::Ty;
use super::{Form, Generator, Place, Variable, braces};

pub const STRATEGIES: &[&str] = &[
    "",
    "",
    "bottom-up ",
    "top-down ",
    "top-down ",
    "bottom-up-break ",
    "top-down-break ",
    "innermost ",
    "outermost ",
];

/// The type is that of some subject to work on.
const SIMPLE: &[Form] = &[
    (6, |g, _, d| {
        let ty = g.ty();
        let value = g.expression(&ty, d + 1);
        Some(if g.chance(30) {
            format!("{} = {value};", g.declare(&ty))
        } else {
            format!("{ty} {} = {value};", g.declare(&ty))
        })
    }),
    (1, |g, ty, d| {
        let (condition, value) = g.scoped(|g| (g.condition(d), g.expression(ty, d)));
        let name = g.declare(ty);
        Some(format!("{ty} {name};\nif ({condition}) {name} = {value};"))
    }),
    (12, |g, _, d| g.variable_where(|variable| variable.assignable).map(|variable| g.assignment_to(variable, d + 1))),
    (1, |g, _, d| {
        let first = g.variable_where(|variable| variable.assignable)?;
        let second = g.variable_where(|variable| variable.assignable && variable.name != first.name)?;
        Some(format!("<{}, {}> = {};", first.name, second.name, g.expression(&first.ty.pair_with(&second.ty), d)))
    }),
    (2, |g, _, d| {
        let callee = g.signature_where(|_| true)?;
        Some(format!("{};", g.call_of(&callee, d)))
    }),
    (1, |g, _, d| Some(format!("assert {};", g.scoped(|g| g.condition(d))))),
    (5, |g, _, d| g.scoped(|g| Some(format!("if ({}) {}", g.condition(d), g.jump(d)?)))),
    (8, |g, _, d| fill!(g, d, "append {};", g.place.appends.clone()?)),
];

const COMPOUND: &[Form] = &[
    (6, |g, _, d| {
        let yes = g.scoped(|g| {
            let label = if g.chance(15) { g.fresh("l") } else { String::new() };
            g.place.retries.extend(Some(label.clone()).filter(|label| !label.is_empty()));
            format!("{}if ({}) {}", labelled(&label), g.condition(d + 1), g.block(d))
        });
        Some(if g.chance(50) { format!("{yes} else {}", g.block(d)) } else { yes })
    }),
    (5, |g, _, d| g.in_loop(|g| Some(format!("for ({}) {}", g.generators(d)?, g.block(d))))),
    (1, |g, ty, d| {
        let collecting = g.in_loop(|g| {
            let source = g.generators(d)?;
            g.place.appends = Some(ty.clone());
            Some(format!("for ({source}) {}", braces(&[g.statement(d), fill!(g, d, "append {};", ty)?])))
        })?;
        Some(format!("{} = {collecting}", g.declare(&ty.list())))
    }),
    (2, |g, _, d| {
        let (bound, step) = (g.expression(&Ty::Int, 1), g.one_of(&[1, 1, 2]));
        let counter = g.declare(&Ty::Int);
        let repeat = g.in_loop(|g| {
            let body = braces(&[format!("{counter} += {step};"), g.statement(d), g.statement(d)]);
            let condition = format!("({counter} < {bound})");
            Some(if g.chance(25) {
                format!("do {body} while {condition};")
            } else {
                format!("while {condition} {body}")
            })
        })?;
        Some(format!("int {counter} = 0;\n{repeat}"))
    }),
    (2, |g, _, d| {
        let list = g.variable_where(|variable| variable.assignable && matches!(variable.ty, Ty::List(_)))?;
        g.in_loop(|g| {
            let (first, rest) = (g.declare_by_value(list.ty.element()?), g.declare_by_value(&list.ty));
            let body = braces(&[format!("{} = {rest};", list.name), g.statement(d)]);
            Some(format!("while ([{first}, *{rest}] := {}) {body}", list.name))
        })
    }),
    (2, |g, _, d| {
        let variable = g.variable_where(|variable| variable.assignable && !variable.ty.is_function())?;
        let (name, bound) =
            (&variable.name, if g.chance(20) { format!("; {}", g.leaf(&Ty::Int)) } else { String::new() });
        g.scoped(|g| {
            g.place.loops.clear();
            let mut body = g.several(0, 1, |g| g.statement(d));
            body.push(format!("{name} = {};", g.expression(&variable.ty, 2)));
            Some(format!("solve ({name}{bound}) {}", braces(&body)))
        })
    }),
    (5, |g, ty, d| Some(g.switch(ty, |g| g.block(d)))),
    (3, |g, ty, d| Some(g.visit(ty, d + 1))),
    (3, |g, _, d| Some(g.attempt(d))),
    (10, |g, _, d| g.echo(d)),
    (3, |g, _, d| g.corner(d)),
    (2, |g, _, d| Some(g.nested_function(d))),
    (2, |g, ty, d| {
        let function = ty.function_to(&g.ty());
        let value = g.expression(&function, d + 2);
        Some(format!("{function} {} = {value};", g.declare(&function)))
    }),
];

fn labelled(label: &str) -> String {
    if label.is_empty() { String::new() } else { format!("{label}: ") }
}

impl Generator {
    pub(super) fn statement(&mut self, depth: u32) -> String {
        self.place.settled = self.scope.len();
        let (ty, compound) = (self.subject_ty(), depth > 0 && self.chance(55));
        self.form(if compound { COMPOUND } else { SIMPLE }, &ty, depth.saturating_sub(1))
            .unwrap_or_else(|| ";".to_owned())
    }

    fn block(&mut self, depth: u32) -> String {
        self.scoped(|g| {
            let mut lines = g.several(1, 2, |g| g.statement(depth));
            if g.chance(20) {
                lines.extend(g.jump(depth));
            }
            braces(&lines)
        })
    }

    /// Statements that end by giving a result, though a `switch` may miss a case.
    pub(super) fn body(&mut self, result: &Ty, depth: u32) -> String {
        self.body_after(None, result, depth)
    }

    pub(super) fn body_after(&mut self, opening: Option<String>, result: &Ty, depth: u32) -> String {
        self.scoped(|g| {
            let mut lines = Vec::from_iter(opening);
            lines.extend(g.several(0, 1 + depth, |g| g.statement(depth)));
            lines.push(match g.rng.u32(..10) {
                0 | 1 if depth > 0 => {
                    let ty = g.subject_ty();
                    g.switch(&ty, |g| g.body(result, depth - 1))
                }
                2 if depth > 0 => {
                    let yes = g.scoped(|g| format!("if ({}) {}", g.condition(depth), g.body(result, depth - 1)));
                    format!("{yes} else {}", g.body(result, depth - 1))
                }
                3 if g.dialect == Dialect::Light => format!("({});", g.expression(result, depth + 1)),
                _ => format!("return {};", g.expression(result, depth + 1)),
            });
            braces(&lines)
        })
    }

    fn jump(&mut self, depth: u32) -> Option<String> {
        const JUMPS: &[Form] = &[
            (3, |g, _, d| fill!(g, d, "return {};", g.place.result.clone()?)),
            (1, |g, ty, d| fill!(g, d, "throw {};", ty)),
            (5, |g, _, _| {
                // Rascal fails on a jump without a label in a loop that has one.
                let loops = g.place.loops.clone();
                let label = g.pick(&loops).filter(|label| !label.is_empty()).or(loops.last().cloned())?;
                Some(format!("{} {label};", g.one_of(&["break", "continue"])))
            }),
            (5, |g, _, _| g.place.can_fail.then(|| "fail;".to_owned())),
            (5, |g, _, _| Some(format!("fail {};", g.pick(&g.place.retries.clone())?))),
            (6, |g, _, d| fill!(g, d, "insert {};", g.place.replaces.clone()?)),
        ];
        let ty = self.subject_ty();
        self.form(JUMPS, &ty, depth + 1)
    }

    fn in_loop(&mut self, write: impl FnOnce(&mut Self) -> Option<String>) -> Option<String> {
        self.scoped(|g| {
            let label = if g.chance(25) { g.fresh("l") } else { String::new() };
            g.place.loops.push(label.clone());
            g.place.appends = None;
            Some(labelled(&label) + &write(g)?)
        })
    }

    /// To a variable, or to a path of fields and subscripts into one.
    pub(super) fn assignment_to(&mut self, variable: Variable, depth: u32) -> String {
        let (mut target, mut ty, mut is_entry) = (variable.name, variable.ty, false);
        while self.chance(if matches!(ty, Ty::Map(..)) { 80 } else { 35 }) {
            let constructor = self.constructor_where(|constructor| constructor.ty == ty);
            let fields: Vec<_> =
                constructor.iter().flat_map(|constructor| constructor.named_fields()).cloned().collect();
            let (step, part) = match (&ty, self.pick(&fields)) {
                (Ty::Map(key, value), _) => (format!("[{}]", self.leaf(key)), (**value).clone()),
                (Ty::List(element), _) => (format!("[{}]", self.leaf(&Ty::Int)), (**element).clone()),
                (Ty::Tuple(parts), _) => ("[0]".to_owned(), parts[0].clone()),
                (Ty::Loc, _) => (".path".to_owned(), Ty::Str),
                (Ty::Data(0), _) if self.is_annotated && self.chance(30) => ("@mark".to_owned(), Ty::Int),
                (_, Some((name, field))) => (format!(".{name}"), field),
                _ => break,
            };
            (target, is_entry, ty) = (target + &step, matches!(ty, Ty::Map(..)), part);
        }
        let operator = match ty {
            _ if is_entry && self.chance(10) => "?=",
            Ty::Int => self.one_of(&["=", "+=", "+=", "-=", "*="]),
            Ty::Str => self.one_of(&["=", "+="]),
            Ty::List(_) | Ty::Set(_) | Ty::Map(..) => self.one_of(&["=", "=", "+=", "+=", "+=", "-=", "&="]),
            _ => "=",
        };
        if is_entry && operator == "+=" && self.chance(50) {
            target = format!("{target} ? {}", self.constant(&ty));
        } else if matches!(ty, Ty::List(_)) && operator == "=" && self.chance(10) {
            target += &format!("[{}]", self.slice_bounds());
        }
        format!("{target} {operator} {};", self.expression(&ty, depth))
    }

    fn switch(&mut self, ty: &Ty, mut body: impl FnMut(&mut Self) -> String) -> String {
        let subject = self.expression(ty, 1);
        let mut cases = self.several(1, 3, |g| {
            g.scoped(|g| {
                g.place.can_fail = true;
                let pattern = if g.chance(75) { g.structure(ty, 1) } else { g.pattern(ty, 2) };
                format!("case {pattern}: {}", body(g))
            })
        });
        if self.chance(60) {
            let outer = std::mem::take(&mut self.place.can_fail);
            cases.push(format!("default: {}", body(self)));
            self.place.can_fail = outer;
        }
        format!("switch ({subject}) {}", braces(&cases))
    }

    pub(super) fn visit(&mut self, ty: &Ty, depth: u32) -> String {
        let (strategy, subject) = (self.one_of(STRATEGIES), self.expression(ty, depth.min(1)));
        let cases = self.several(1, 3, |g| g.scoped(|g| g.visit_case(ty, depth.saturating_sub(1))));
        format!("{strategy}visit ({subject}) {}", braces(&cases))
    }

    fn visit_case(&mut self, subject: &Ty, depth: u32) -> String {
        // A replacement of these types might not fit the place of what it replaces.
        let ty =
            Some(self.inner_ty(subject)).filter(|ty| !matches!(ty, Ty::Value | Ty::Num | Ty::Node)).unwrap_or(Ty::Int);
        // Rascal wants a replacement of the type that the pattern has, which is `list[void]` for `[]`.
        let is_free = self.may_exceed_rascal() || ty.is_plain();
        let pattern = if is_free { self.exact(&ty, 1) } else { format!("{ty} {}", self.declare(&ty)) };
        self.place =
            Place { result: self.place.result.clone(), can_fail: true, replaces: Some(ty.clone()), ..Place::default() };
        match self.rng.u32(..10) {
            0..4 => format!("case {pattern} => {}", self.expression(&ty, depth + 1)),
            4 | 5 => {
                let guard = self.condition(depth);
                format!("case {pattern} => {} when {guard}", self.expression(&ty, depth + 1))
            }
            _ => format!("case {pattern}: {}", self.block(depth)),
        }
    }

    fn attempt(&mut self, depth: u32) -> String {
        let mut text = format!("try {}", self.block(depth));
        let handlers = self.several(1, 2, |g| {
            g.scoped(|g| {
                let ty = g.subject_ty();
                let pattern = if g.chance(50) { g.exact(&ty, 1) } else { g.exception_pattern() };
                g.place.can_fail = g.dialect == Dialect::Rascal;
                format!(" catch {pattern}: {}", g.block(depth))
            })
        });
        text.extend(handlers);
        if self.chance(30) {
            text += &format!(" catch: {}", self.block(depth));
        }
        if self.chance(35) {
            text += &format!(" finally {}", self.block(depth));
        }
        text
    }
}
