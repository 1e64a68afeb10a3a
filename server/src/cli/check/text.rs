//! One file's check, for people.

use rascal_light_analysis::Verdict;
use rascal_light_ide::{Checked, verdict_name};
use rascal_light_model::Severity;

use crate::cli::excerpt::{line_and_column, render};
use crate::cli::inputs::Input;
use crate::cli::output::{BAD, DOUBTFUL, GOOD, Palette};

/// Its diagnostics, then its verdicts.
pub fn report(input: &Input, checked: &Checked, with_hints: bool, palette: Palette) -> String {
    let shown = checked.diagnostics.iter().filter(|diagnostic| with_hints || diagnostic.severity != Severity::Hint);
    let mut text: String = shown.map(|diagnostic| render(diagnostic, &checked.linked, &input.shown, palette)).collect();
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
