//! All that is known of a function, as plain text.

use rascal_light_analysis::{Counterexample, FunctionReport, Property, ShapeText, Status, Verdict};
use rascal_light_model::core::{Clause, Function};
use rascal_light_model::{Code, Dialect, Overload, Type};

use crate::Checked;
use crate::shape_layout::{definitions, wrap};
use crate::words::abridged;

pub fn dialect_name(dialect: Dialect) -> &'static str {
    match dialect {
        Dialect::Light => "light",
        Dialect::Rascal => "rascal",
    }
}

pub fn verdict_name(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Verified => "verified",
        Verdict::Refuted => "refuted",
        Verdict::Unverified => "unverified",
    }
}

pub(crate) fn verdict_mark(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Verified => "✓",
        Verdict::Refuted => "✗",
        Verdict::Unverified => "?",
    }
}

/// Such as `with n = 0, next() gives 1`.
pub(crate) fn counterexample_text(counterexample: &Counterexample) -> String {
    let Counterexample { call, outcome, globals, .. } = counterexample;
    let globals: String = globals.iter().map(|(name, value)| format!("{name} = {value}, ")).collect();
    format!("{}{globals}{call} {outcome}", if globals.is_empty() { "" } else { "with " })
}

/// The codes, each as `show` writes it. `None` if every error is ruled out.
pub(crate) fn possible_errors(function: &FunctionReport, show: fn(&str) -> String) -> Option<String> {
    let codes = function.errors.iter().map(|code| show(code.as_str()));
    // For an approximated function, that goes without saying.
    let is_open = function.may_fail_otherwise && function.status == Status::Analysed;
    let others = is_open.then(|| "errors on values of which too little is known".to_owned());
    codes.chain(others).reduce(|all, next| format!("{all}, {next}"))
}

const LABEL_WIDTH: usize = 14;

/// Lines with a label in the margin of the first.
fn labelled(label: &str, lines: impl IntoIterator<Item = String>) -> String {
    let labels = std::iter::once(label).chain(std::iter::repeat(""));
    labels.zip(lines).map(|(label, line)| format!("  {label:LABEL_WIDTH$}{line}\n")).collect()
}

pub(crate) fn labelled_shape(label: &str, shape: &ShapeText) -> String {
    labelled(label, wrap(&shape.text, 0)) + &labelled("  where", definitions(&shape.definitions))
}

impl Checked {
    /// Its signature, shapes, possible errors and verdicts.
    pub fn summary(&self, function: &FunctionReport) -> String {
        let mut text = format!("{}\n{}", self.signature(function), labelled_shape("returns", &function.returns));
        text.extend(function.throws.iter().map(|thrown| labelled_shape("throws", thrown)));
        text.extend(
            function.needs.iter().map(|(parameter, shape)| labelled_shape(&format!("needs {parameter} "), shape)),
        );
        text += &labelled("may fail with", possible_errors(function, str::to_owned));
        for property in &function.properties {
            let counterexample = property.counterexample.iter().map(counterexample_text);
            let lines = std::iter::once(self.property_text(property)).chain(counterexample);
            text += &labelled(verdict_name(property.verdict), lines);
        }
        text += &labelled("approximated", self.approximation(function).map(str::to_owned));
        text += &labelled("knows by type", (!function.assumed.is_empty()).then(|| function.assumed.join(", ")));
        let dialect = dialect_name(self.function(function).dialect);
        text + &labelled("dialect", function.depends_on_dialect.then(|| dialect.to_owned()))
    }

    /// The header of a function of one clause; else the types that its clauses take.
    pub(crate) fn signature(&self, report: &FunctionReport) -> String {
        let function = self.function(report);
        self.signature_of(function, &Vec::from_iter(&function.clauses), &function.signatures)
    }

    /// The same for just the clauses that take the types which this one does.
    pub(crate) fn signature_at(&self, report: &FunctionReport, clause: usize) -> String {
        let (function, overloads) = (self.function(report), self.linked.program.overloads_by_type(report.id));
        match overloads.iter().find(|overload| overload.clauses.contains(&clause)).filter(|_| overloads.len() > 1) {
            Some(Overload { clauses, signatures }) => self.signature_of(
                function,
                &Vec::from_iter(clauses.iter().map(|&at| &function.clauses[at])),
                signatures,
            ),
            None => self.signature(report),
        }
    }

    fn signature_of(&self, function: &Function, clauses: &[&Clause], signatures: &[Vec<Type>]) -> String {
        let program = &self.linked.program;
        match clauses {
            [only] => abridged(only.header.of(self.text()), 200),
            clauses => {
                let mut results: Vec<_> = clauses.iter().map(|clause| &clause.result).collect();
                results.dedup();
                let result = if let [only] = results[..] { program.type_text(only) + " " } else { String::new() };
                let name = rascal_light_model::escape(&function.name);
                let line = |types: &Vec<_>| {
                    let types: Vec<_> = types.iter().map(|ty| program.type_text(ty)).collect();
                    format!("{result}{name}({})", types.join(", "))
                };
                signatures.iter().map(line).collect::<Vec<_>>().join("\n")
            }
        }
    }

    /// The contract or assertion as written, on one line.
    pub fn property_text(&self, property: &Property) -> String {
        abridged(property.span.of(self.text()), 100)
    }

    /// Why a function is approximated, if it is.
    pub(crate) fn approximation<'a>(&self, function: &'a FunctionReport) -> Option<&'a str> {
        let note = function.diagnostics.iter().find(|diagnostic| diagnostic.code == Code::NotAnalysed);
        let reason = note.and_then(|note| note.message.lines().next()).unwrap_or("part of it is not analysed");
        (function.status == Status::Approximated).then_some(reason)
    }
}
