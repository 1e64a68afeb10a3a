//! The words for each kind of trouble.

use rascal_light_model::{Code, Type};
use rascal_light_shapes::{Head, Shape};

use super::Checker;
use crate::Counterexample;
use crate::engine::Cause;
use crate::interpret::{About, Trouble};

/// Code in running text. A fragment in it has backquotes of its own.
fn code(text: &str) -> String {
    match (text.contains('`'), text.ends_with('`')) {
        (false, _) => format!("`{text}`"),
        (true, false) => format!("``{text}``"),
        (true, true) => format!("``{text} ``"),
    }
}

/// Such as "`f(0)` throws NoSuchKey(0)".
pub fn call_text(counterexample: &Counterexample) -> String {
    let Counterexample { call, globals, outcome, .. } = counterexample;
    let globals: Vec<String> = globals.iter().map(|(name, value)| format!("{name} = {value}")).collect();
    if globals.is_empty() {
        format!("{} {outcome}", code(call))
    } else {
        format!("with {}, {} {outcome}", globals.join(", "), code(call))
    }
}

impl Checker<'_> {
    /// A clause that starts in lower case.
    pub(super) fn describe(&mut self, trouble: &Trouble) -> String {
        let (name, may) = (if let About::Name(name) = &trouble.about { name.as_str() } else { "" }, !trouble.certain);
        let say = |possibly: &str, surely: &str| if may { possibly.to_owned() } else { surely.to_owned() };
        match (trouble.cause, trouble.cause.code()) {
            (Cause::Thrown, _) if trouble.own => format!("it may throw {}", self.quoted(trouble.thrown)),
            (Cause::Thrown, _) => format!("`{name}` may throw {}", self.quoted(trouble.thrown)),
            (Cause::Assertion, _) if trouble.own => "an assertion may fail".to_owned(),
            (Cause::Assertion, _) => format!("an assertion in `{name}` may fail"),
            (_, None | Some(Code::NotAnalysed)) => "code that is not analysed may raise anything".to_owned(),
            (_, Some(code)) if !trouble.own && name.is_empty() => format!("it may run into `{}`", code.as_str()),
            (_, Some(code)) if !trouble.own => format!("`{name}` may run into `{}`", code.as_str()),
            (_, Some(Code::Precondition)) if name.is_empty() => {
                "a function that is passed here may be called against what it requires".to_owned()
            }
            (_, Some(Code::Precondition)) => {
                let arguments: Vec<String> =
                    self.parts_of(trouble.offending).into_iter().map(|part| self.quoted(part)).collect();
                let with =
                    if arguments.is_empty() { String::new() } else { format!(", with {}", arguments.join(", ")) };
                format!("this call {} what `{name}` requires{with}", say("may break", "breaks"))
            }
            (_, Some(Code::UnassignedVariable)) => {
                format!("`{name}` {} here", say("may have no value", "has no value"))
            }
            (Cause::Error(_), Some(Code::MissingCase)) => format!("`{name}` can end without a value"),
            (_, Some(Code::MissingCase)) => {
                format!("{} no clause of `{name}`", say("some arguments may match", "these arguments match"))
            }
            (_, Some(Code::ImplodeMismatch)) => name.to_owned(),
            (_, Some(Code::TypeMismatch)) => self.describe_mismatch(trouble),
            (_, Some(Code::DivisionByZero)) if name.is_empty() => {
                let shapes = &self.engine.caches.shapes;
                let is_negative = trouble.about == About::Operation("mod")
                    && shapes.ints(trouble.offending).bounds().is_some_and(|(low, _)| low < 0);
                format!("the divisor {} {}", say("may be", "is"), if is_negative { "zero or negative" } else { "zero" })
            }
            (_, Some(Code::DivisionByZero)) => {
                format!("`{name}` {} a value on which it is not defined", say("may get", "gets"))
            }
            (_, Some(Code::MissingField)) if !trouble.offending.is_empty() => {
                format!(
                    "the value {} {}, which has no field `{name}`",
                    say("may be", "is"),
                    self.listed_patterns(trouble.offending)
                )
            }
            (_, Some(Code::MissingKey)) if name.is_empty() => format!("the map {} this key", say("may lack", "lacks")),
            (_, Some(Code::IndexOutOfBounds)) if name.is_empty() => {
                format!("the index {} out of bounds", say("may be", "is"))
            }
            (_, Some(Code::IndexOutOfBounds)) => format!("`{name}` {} too few elements", say("may get", "gets")),
            (_, Some(code)) => format!("`{name}` {} `{}`", say("may run into", "runs into"), code.as_str()),
        }
    }

    fn describe_mismatch(&mut self, trouble: &Trouble) -> String {
        let may = if trouble.certain { "does not" } else { "may not" };
        let parts = match trouble.about {
            About::Type(_) => vec![trouble.offending],
            _ => self.parts_of(trouble.offending),
        };
        // `value` stands for a mix of types here, and would tell nothing.
        let is_mixed = parts.iter().any(|&part| self.engine.caches.shapes.type_of(part) == Type::Value);
        let [is, gets] = if trouble.certain { ["is", "gets"] } else { ["may be", "may get"] };
        match &trouble.about {
            About::Type(ty) if is_mixed => {
                format!("`{}` is expected, and this {is} of another type", self.engine.program.type_text(ty))
            }
            About::Operation(symbol) if is_mixed => {
                format!("`{symbol}` {gets} an operand of a type that it does not take")
            }
            About::Name(name) if is_mixed => format!("`{name}` {gets} an argument of a type that it does not take"),
            About::Type(ty) => {
                format!("{} {may} fit `{}`", self.type_names(&[trouble.offending]), self.engine.program.type_text(ty))
            }
            About::Operation(symbol) => format!("`{symbol}` {may} take {}", self.operand_types(trouble.offending)),
            About::Name(name) => format!("`{name}` {may} take {}", self.operand_types(trouble.offending)),
            About::Nothing if trouble.offending == Shape::NOTHING => {
                "a value is needed here, but there is none".to_owned()
            }
            About::Nothing => format!("the value {may} fit its place"),
        }
    }

    fn parts_of(&mut self, tuple: Shape) -> Vec<Shape> {
        let shapes = &mut self.engine.caches.shapes;
        let node = shapes.node(tuple);
        let alts = node.by_head().find(|alts| matches!(alts[0].head, Head::Tuple(_))).unwrap_or_default();
        (0..alts.first().map_or(0, |alt| alt.kids.len())).map(|at| shapes.column(alts, at)).collect()
    }

    fn operand_types(&mut self, tuple: Shape) -> String {
        let parts = self.parts_of(tuple);
        if parts.is_empty() { "these arguments".to_owned() } else { self.type_names(&parts) }
    }

    fn type_names(&mut self, shapes: &[Shape]) -> String {
        let name =
            |&shape: &Shape| format!("`{}`", self.engine.program.type_text(&self.engine.caches.shapes.type_of(shape)));
        shapes.iter().map(name).collect::<Vec<_>>().join(" and ")
    }

    /// The first few constructors of the shape, as patterns.
    fn listed_patterns(&mut self, shape: Shape) -> String {
        let shapes = &mut self.engine.caches.shapes;
        let whole = shapes.declared_around(shape);
        let rows = shapes.patterns_for(shape, whole, false, usize::MAX);
        if rows == [["_"]] { self.quoted(shape) } else { listed(&rows, " or ") }
    }
}

/// Rows of patterns in running text, with the number of those left out.
pub fn listed(rows: &[Vec<String>], last_separator: &str) -> String {
    const MOST_LISTED: usize = 6;
    let text =
        |row: &Vec<String>| if let [only] = &row[..] { code(only) } else { code(&format!("({})", row.join(", "))) };
    let mut texts: Vec<String> = rows.iter().take(MOST_LISTED).map(text).collect();
    texts.extend((rows.len() > MOST_LISTED).then(|| format!("{} more", rows.len() - MOST_LISTED)));
    match texts.split_last() {
        Some((last, earlier)) if !earlier.is_empty() => format!("{}{last_separator}{last}", earlier.join(", ")),
        _ => texts.concat(),
    }
}
