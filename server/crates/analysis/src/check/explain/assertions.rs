//! Why an assertion could not be proved.

use rascal_light_model::{Code, Diagnostic, Severity, Span};

use super::Account;
use super::replay::Subject;
use super::tracer::Tracer;
use crate::check::{Checker, Findings};
use crate::interpret::Mention;

/// How many variables the message shows.
const MOST_MENTIONED: usize = 3;

impl<'p> Checker<'p> {
    pub(in crate::check) fn unverified_assertion(
        &mut self,
        findings: &Findings,
        span: Span,
        severity: Severity,
    ) -> Diagnostic {
        let function = self.engine.program.function(findings.id);
        let mentions = findings.recorder.failing_assertions.get(&span).map_or(&[][..], Vec::as_slice);
        let mut values = Vec::new();
        for mention in mentions {
            let value = format!(
                "`{}` is {}",
                mention.span.of(self.engine.program.text(function.module)),
                self.quoted(mention.failing)
            );
            values.extend((!values.contains(&value) && values.len() < MOST_MENTIONED).then_some(value));
        }
        let mut lines = vec![match findings.given_up {
            Some(given_up) => format!("not proved: {}", given_up.reason()),
            None if values.is_empty() => "not proved: the condition may be false".to_owned(),
            None => format!("not proved: the condition may be false where {}", values.join(" and ")),
        }];
        let (mut diagnostic, subject) = (
            Diagnostic::new(Code::UnverifiedProperty, severity, span, ""),
            Subject { function, contract: None, is_refuted: false },
        );
        // A hint is not worth analysing the function again.
        if let Some(account) = mentions
            .iter()
            .filter(|_| severity != Severity::Hint)
            .find_map(|mention| self.account_of_variable(subject, findings, mention))
        {
            self.describe_account(subject, &account, &mut lines, &mut diagnostic);
            lines.extend(
                self.cause(Some(&account)).into_iter().flat_map(|cause| [Some(cause.reason), cause.advice]).flatten(),
            );
        }
        Diagnostic { message: lines.join("\n"), ..diagnostic }
    }

    /// `None` unless its shape tells where the assertion fails, and that comes from the function's own code.
    fn account_of_variable(
        &mut self,
        subject: Subject<'p>,
        findings: &Findings,
        mention: &Mention,
    ) -> Option<Account<'p>> {
        let defect = self.defect(mention.failing, mention.holding)?;
        findings.contexts.iter().find_map(|context| {
            let replay = self.replay(subject, context, None, None)?;
            let chain = Tracer::new(self, subject, None).in_variable(&replay, mention.span, &defect)?;
            Some(Account { replay, defect: Some(defect.clone()), chain: Some(chain) })
        })
    }
}
