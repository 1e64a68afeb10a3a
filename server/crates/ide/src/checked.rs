//! A module that has been through the analysis.

use std::{fmt, ops};

use rascal_light_analysis::{Cancelled, FunctionReport, ModuleReport, Options, Property, Session, Verdict};
use rascal_light_model::core::Function;
use rascal_light_model::{Code, Diagnostic, Severity};
use rascal_light_project::Linked;

use crate::extenders::{allow_for_open_types, judge_through_extenders};
use crate::findings::with_static_findings;

pub struct Checked {
    pub linked: Linked,
    pub report: ModuleReport,
    /// All of the module's, in source order.
    pub diagnostics: Vec<Diagnostic>,
}

impl Checked {
    /// `None` if it was cancelled.
    pub fn new(linked: Linked, session: &mut Session, options: Options, cancelled: Cancelled) -> Option<Self> {
        let options = Options { strict: linked.settings().strict == Some(true), ..options };
        let report = session.check(&linked.program, options, cancelled)?;
        let mut diagnostics = linked.diagnostics();
        // Where the text is wrong, that is the news, and not that the analysis can say little of it.
        let is_mistake = |found: &&Diagnostic| {
            matches!(found.code, Code::SyntaxError | Code::InputTooLarge | Code::UnknownName | Code::StrayControl)
        };
        let mistaken: Vec<_> = diagnostics.iter().filter(is_mistake).map(|found| found.function.clone()).collect();
        let is_news = |found: &&Diagnostic| found.severity <= Severity::Warning || !mistaken.contains(&found.function);
        diagnostics.extend(report.functions.iter().flat_map(|function| &function.diagnostics).filter(is_news).cloned());

        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code, diagnostic.severity));
        // The declared types and the shapes can each show the same mistake.
        diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        diagnostics = with_static_findings(diagnostics, linked.static_findings());
        if !options.strict {
            allow_for_open_types(&linked, &report, &mut diagnostics);
        }
        judge_through_extenders(&linked, session, &report, &mut diagnostics, options, cancelled)?;
        diagnostics.extend(report.broken_inheritances.iter().cloned());
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        Some(Self { linked, report, diagnostics })
    }

    /// The text that all spans refer to.
    pub fn text(&self) -> &str {
        self.linked.program.text(self.linked.program.root())
    }

    pub fn function(&self, report: &FunctionReport) -> &Function {
        self.linked.program.function(report.id)
    }
}

/// How many properties got each verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub verified: usize,
    pub refuted: usize,
    pub unverified: usize,
}

impl<'a> FromIterator<&'a Property> for Tally {
    fn from_iter<I: IntoIterator<Item = &'a Property>>(properties: I) -> Self {
        let mut tally = Self::default();
        for property in properties {
            match property.verdict {
                Verdict::Verified => tally.verified += 1,
                Verdict::Refuted => tally.refuted += 1,
                Verdict::Unverified => tally.unverified += 1,
            }
        }
        tally
    }
}

impl ops::Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            verified: self.verified + other.verified,
            refuted: self.refuted + other.refuted,
            unverified: self.unverified + other.unverified,
        }
    }
}

/// Such as `3 verified, 1 refuted`.
impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let counts = [(self.verified, "verified"), (self.refuted, "refuted"), (self.unverified, "unverified")];
        let present = counts.iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{count} {name}"));
        formatter.write_str(&present.collect::<Vec<_>>().join(", "))
    }
}
