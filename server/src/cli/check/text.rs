//! One file's check, for people.

use rascal_light_analysis::Verdict;
use rascal_light_ide::{Checked, verdict_name};
use rascal_light_model::{Code, Diagnostic, Severity};
use rascal_light_project::Linked;

use super::Arguments;
use crate::cli::excerpt::{Place, line_and_column, places, render};
use crate::cli::inputs::Input;
use crate::cli::output::{BAD, DOUBTFUL, GOOD, Palette};

/// The places that the offending value passes, each with the first line of its code.
fn chain(diagnostic: &Diagnostic, linked: &Linked, shown: &str) -> String {
    let steps = places(&diagnostic.chain, linked, shown).zip(1..).map(|(Place { path, file, span, note }, number)| {
        let (line, column) = line_and_column(file, span.start);
        let mut lines = span.of(file.text()).lines();
        let (first, more) = (lines.next().unwrap_or_default(), if lines.next().is_some() { " …" } else { "" });
        let code: String = first.chars().map(|it| if it.is_control() { ' ' } else { it }).collect();
        format!("{number:4}. {path}:{line}:{column}: {note}\n        {code}{more}\n")
    });
    format!("  from its source to the result:\n{}", steps.collect::<String>())
}

/// Its diagnostics, then its verdicts.
pub fn report(input: &Input, checked: &Checked, arguments: &Arguments, palette: Palette) -> String {
    let is_shown = |found: &&Diagnostic| {
        arguments.hints
            || found.severity != Severity::Hint
            || (arguments.explain && found.code == Code::UnverifiedProperty)
    };
    let rendered = |found: &Diagnostic| {
        let excerpt = render(found, &checked.linked, &input.shown, palette);
        match arguments.explain && !found.chain.is_empty() {
            true => format!("{}\n{}\n", excerpt.trim_end(), chain(found, &checked.linked, &input.shown)),
            false => excerpt,
        }
    };
    let mut text: String = checked.diagnostics.iter().filter(is_shown).map(rendered).collect();
    for function in &checked.report.functions {
        for property in &function.properties {
            let style = match property.verdict {
                Verdict::Verified => GOOD,
                Verdict::Refuted => BAD,
                Verdict::Unverified => DOUBTFUL,
            };
            let verdict = palette.paint(style, &format!("{:10}", verdict_name(property.verdict)));
            let (line, _) = line_and_column(checked.linked.root(), property.span.start);
            text +=
                &format!("{verdict} {}:{line} {} {}\n", input.shown, function.name, checked.property_text(property));
        }
    }
    if !text.is_empty() && !text.ends_with("\n\n") {
        text.push('\n');
    }
    text
}
