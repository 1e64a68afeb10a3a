//! The counts that end a check and decide its exit status.

use rascal_light_analysis::{Status, Verdict};
use rascal_light_ide::{Checked, Tally};
use rascal_light_model::{Code, Diagnostic, Severity};
use rascal_light_project::FailOn;

use crate::cli::output::counted;

#[derive(Default)]
pub struct Totals {
    files: usize,
    analysed: usize,
    approximated: usize,
    verdicts: Tally,
    /// Some file has a finding that its settings fail on.
    pub fails: bool,
    errors: usize,
    warnings: usize,
    hints: usize,
}

impl Totals {
    pub fn of(checked: &Checked) -> Self {
        let functions = &checked.report.functions;
        let with_status = |status| functions.iter().filter(|function| function.status == status).count();
        let with_severity = |severity| checked.diagnostics.iter().filter(|found| found.severity == severity).count();
        Self {
            files: 1,
            analysed: with_status(Status::Analysed),
            approximated: with_status(Status::Approximated),
            verdicts: functions.iter().flat_map(|function| &function.properties).collect(),
            fails: findings(checked).any(|finding| finding <= checked.linked.settings().fail_on.unwrap_or_default()),
            errors: with_severity(Severity::Error),
            warnings: with_severity(Severity::Warning),
            hints: with_severity(Severity::Hint),
        }
    }

    pub fn of_failure() -> Self {
        Self { errors: 1, fails: true, ..Self::default() }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            files: self.files + other.files,
            analysed: self.analysed + other.analysed,
            approximated: self.approximated + other.approximated,
            verdicts: self.verdicts + other.verdicts,
            fails: self.fails || other.fails,
            errors: self.errors + other.errors,
            warnings: self.warnings + other.warnings,
            hints: self.hints + other.hints,
        }
    }

    pub fn sentence(&self, hints_are_shown: bool) -> String {
        let Tally { verified, refuted, unverified } = self.verdicts;
        format!(
            "Checked {}: {} analysed, {} approximated.\n\
             Properties: {verified} verified, {refuted} refuted, {unverified} unverified.\n\
             Diagnostics: {}, {}, {}{}.\n",
            counted(self.files, "file"),
            counted(self.analysed, "function"),
            self.approximated,
            counted(self.errors, "error"),
            counted(self.warnings, "warning"),
            counted(self.hints, "hint"),
            if self.hints > 0 && !hints_are_shown { " (see --hints)" } else { "" },
        )
    }
}

/// A property that is not verified counts even without a diagnostic, unless `@allow` or a setting excuses its code,
/// or it is an assertion that gets a mere hint.
fn findings(checked: &Checked) -> impl Iterator<Item = FailOn> {
    let open_properties = checked.report.functions.iter().flat_map(move |function| {
        function.properties.iter().filter_map(move |property| {
            let (code, usual) = match property.verdict {
                Verdict::Verified => return None,
                Verdict::Refuted => (Code::RefutedProperty, Severity::Error),
                Verdict::Unverified => (Code::UnverifiedProperty, Severity::Warning),
            };
            let is_hinted =
                |found: &Diagnostic| (found.span, found.code, found.severity) == (property.span, code, Severity::Hint);
            let is_allowed =
                checked.function(function).allowed.contains(&code) || function.diagnostics.iter().any(is_hinted);
            Some((code, checked.linked.settings().severity(code, usual).filter(|_| !is_allowed)?))
        })
    });
    let diagnostics = checked.diagnostics.iter().map(|&Diagnostic { code, severity, .. }| (code, severity));
    open_properties.chain(diagnostics).filter_map(|found| match found {
        (Code::RefutedProperty, Severity::Error) => Some(FailOn::Refuted),
        (Code::UnverifiedProperty, Severity::Warning) => Some(FailOn::Unverified),
        (_, Severity::Error) => Some(FailOn::Error),
        (_, Severity::Warning) => Some(FailOn::Warning),
        (_, Severity::Information | Severity::Hint) => None,
    })
}
