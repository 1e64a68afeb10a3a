//! The counts that end a check and decide its exit status.

use rascal_light_analysis::{FunctionReport, Status, Verdict};
use rascal_light_ide::{Checked, Tally};
use rascal_light_model::{Code, Severity};

use crate::cli::output::counted;

#[derive(Default)]
pub struct Totals {
    files: usize,
    analysed: usize,
    approximated: usize,
    verdicts: Tally,
    /// Some property is not verified, and no `@allow` excuses it.
    has_open_property: bool,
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
            has_open_property: functions.iter().any(|function| has_open_property(checked, function)),
            errors: with_severity(Severity::Error),
            warnings: with_severity(Severity::Warning),
            hints: with_severity(Severity::Hint),
        }
    }

    pub fn of_failure() -> Self {
        Self { errors: 1, ..Self::default() }
    }

    pub fn plus(self, other: Self) -> Self {
        Self {
            files: self.files + other.files,
            analysed: self.analysed + other.analysed,
            approximated: self.approximated + other.approximated,
            verdicts: self.verdicts + other.verdicts,
            has_open_property: self.has_open_property || other.has_open_property,
            errors: self.errors + other.errors,
            warnings: self.warnings + other.warnings,
            hints: self.hints + other.hints,
        }
    }

    pub fn has_problems(&self) -> bool {
        self.errors > 0 || self.has_open_property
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

fn has_open_property(checked: &Checked, function: &FunctionReport) -> bool {
    let allowed = &checked.function(function).allowed;
    function.properties.iter().any(|property| match property.verdict {
        Verdict::Verified => false,
        Verdict::Refuted => !allowed.contains(&Code::RefutedProperty),
        Verdict::Unverified => !allowed.contains(&Code::UnverifiedProperty),
    })
}
