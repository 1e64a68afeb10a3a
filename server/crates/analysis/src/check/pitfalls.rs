//! Reporting the places where Rascal's interpreter does what the author hardly meant.

use rascal_light_model::core::Pitfall;
use rascal_light_model::{Code, Diagnostic, Severity};

use super::Findings;
use super::messages::call_text;
use crate::FunctionReport;
use crate::search::{Mishap, Witnesses};

/// What happens, and what to write instead.
fn explanation(pitfall: Pitfall) -> [&'static str; 2] {
    match pitfall {
        Pitfall::EndlessRewrite => [
            "this traversal repeats for as long as a case replaces, even by an equal value",
            "add a `when` that keeps the case from its own result",
        ],
        Pitfall::StringSuffix => {
            ["these cases are tried on every suffix of each string", "match the constructor that holds the string"]
        }
        Pitfall::SecondSolution => [
            "the right side is tried too, although the left side has held",
            "write `(a ? true : b)` for `a || b`, and `(a ? b : true)` for `a ==> b`",
        ],
        Pitfall::AllOverNothing => {
            ["`all` is false where it ranges over nothing", "write `!any(x <- xs, !c)` for `all(x <- xs, c)`"]
        }
        Pitfall::AllSearchesOn => [
            "`all` is false where a generator or `||` looks for one more solution and finds none",
            "write `!any(x <- xs, !c)` for `all(x <- xs, c)`",
        ],
        Pitfall::NegatedForm => [
            "this matches only what has the constructors of the negated pattern",
            "use `!:=`, or a case for the pattern and then a `default`",
        ],
        Pitfall::HiddenNamesake => [
            "this is no new variable: it is compared with a global, an outer variable or that of an earlier `any`",
            "give it a type, or another name",
        ],
    }
}

/// Only an input that shows the difference makes a warning.
pub(super) fn report_pitfalls(findings: &Findings, witnesses: &Witnesses, report: &mut FunctionReport) {
    for &(span, pitfall) in &findings.recorder.pitfalls {
        let witness = witnesses.get(&(span, Mishap::Pitfall(pitfall)));
        let severity = match (pitfall, witness) {
            (Pitfall::AllOverNothing, _) => Severity::Hint,
            (_, Some(_)) => Severity::Warning,
            (_, None) => continue,
        };
        let [title, advice] = explanation(pitfall);
        let example = witness.map(|witness| format!("for example, {}", call_text(witness)));
        let lines: Vec<_> = [title.to_owned()].into_iter().chain(example).chain([advice.to_owned()]).collect();
        report.diagnostics.push(Diagnostic::new(Code::Pitfall, severity, span, lines.join("\n")));
    }
}
