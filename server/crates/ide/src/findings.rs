//! The static checks and the analysis often see the same mistake. It is reported once.

use rascal_light_model::{Code, Diagnostic, Severity};

fn is_same_mistake(known: &Diagnostic, finding: &Diagnostic) -> bool {
    use Code::{IndexOutOfBounds, MissingCase, MissingField, MissingKey, TypeMismatch, UnreachableCase};
    let is_fault = |code| matches!(code, TypeMismatch | MissingField | MissingKey | MissingCase | IndexOutOfBounds);
    match known.code {
        _ if !is_fault(finding.code) => false,
        UnreachableCase => known.span.covers(finding.span),
        code if code == finding.code => known.span.start == finding.span.start,
        // A function that can end without a value has that placed at its name, like a result that does not fit.
        MissingCase => known.span == finding.span && known.severity == Severity::Hint,
        code => is_fault(code) && known.span == finding.span,
    }
}

/// The types tell best what was expected. The analysis tells whether it happens, and has the example.
fn merge(known: &mut Diagnostic, finding: Diagnostic) {
    if known.code == finding.code {
        let example = known.message.lines().find(|line| line.starts_with("for example"));
        known.message = [finding.message.as_str()].into_iter().chain(example).collect::<Vec<_>>().join("\n");
        known.severity = known.severity.min(finding.severity);
    } else if finding.severity < known.severity {
        *known = finding;
    } else {
        let (title, rest) = known.message.split_at(known.message.find('\n').unwrap_or(known.message.len()));
        known.message = format!("{title}\n{}{rest}", finding.message);
    }
}

/// Both lists and the result are in source order.
pub fn with_static_findings(mut diagnostics: Vec<Diagnostic>, findings: Vec<Diagnostic>) -> Vec<Diagnostic> {
    /// How many diagnostics may start between a case and the part of its pattern that is wrong.
    const NEARBY: usize = 16;
    let mut new = Vec::new();
    for finding in findings {
        let end = diagnostics.partition_point(|known| known.span.start <= finding.span.start);
        let nearby = diagnostics[..end].iter_mut().rev().take(NEARBY).filter(|known| is_same_mistake(known, &finding));
        match nearby.min_by_key(|known| (known.span != finding.span, known.code != finding.code)) {
            Some(known) => merge(known, finding),
            None => new.push(finding),
        }
    }
    diagnostics.extend(new);
    diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
    diagnostics
}
