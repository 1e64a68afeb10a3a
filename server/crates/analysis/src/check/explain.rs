//! Why a contract does not hold, or could not be proved: the offending shape, and where it comes from.

use rascal_light_model::core::{Contract, Function, PatternKind, ShapeExpr};
use rascal_light_model::{Code, Diagnostic, Severity, Span};
use rascal_light_shapes::{Filter, FilterKind, Shape};

use super::Checker;
use super::findings::GivenUp;
use super::messages::call_text;
use super::proofs::Failure;
use crate::Counterexample;
use crate::walk::{Part, Walker};

impl<'p> Checker<'p> {
    pub(super) fn refuted(
        &mut self,
        function: &Function,
        contract: &'p Contract,
        failure: &Failure,
        counterexample: &Counterexample,
    ) -> Diagnostic {
        let message = format!("this does not hold: {}", call_text(counterexample));
        let mut diagnostic = Diagnostic::new(Code::RefutedProperty, Severity::Error, contract.span, message);
        // A trouble that the analysis found need not be the one that the call runs into.
        let place =
            self.explanation(contract, failure).and_then(|(_, place)| place).filter(|_| failure.trouble.is_none());
        diagnostic.related.extend(place.map(|(span, note)| (function.module, span, note)));
        diagnostic
    }

    pub(super) fn unverified(
        &mut self,
        function: &Function,
        contract: &'p Contract,
        failure: &Failure,
        given_up: Option<GivenUp>,
    ) -> Diagnostic {
        let fallback = || (given_up.unwrap_or(GivenUp::OverBudget).reason().to_owned(), None);
        let (reason, place) = self.explanation(contract, failure).unwrap_or_else(fallback);
        let message = format!("not proved: {reason}\nno input that breaks it was found, so it may still be true");
        let mut diagnostic = Diagnostic::new(Code::UnverifiedProperty, Severity::Warning, contract.span, message);
        diagnostic.related.extend(place.map(|(span, note)| (function.module, span, note)));
        diagnostic
    }

    /// What may go wrong, and a place with a note on it.
    fn explanation(&mut self, contract: &'p Contract, failure: &Failure) -> Option<(String, Option<(Span, String)>)> {
        if let Some(trouble) = &failure.trouble {
            let description = self.describe(trouble);
            return Some((description.clone(), Some((trouble.span, description))));
        }
        if failure.condition_may_raise {
            return Some(("the condition itself may raise an error".to_owned(), None));
        }
        let (origin, result) = failure.origin?;
        for unwanted in self.unwanted_subterms(contract) {
            let offending = self.engine.caches.shapes.found(unwanted, result);
            if !offending.is_empty() {
                let reason = format!("the result may contain {}", self.quoted(offending));
                return Some((
                    reason,
                    Some(self.source_of(unwanted, failure).unwrap_or((origin, "it may be passed on here".to_owned()))),
                ));
            }
        }
        let reason = if result == Shape::NOTHING {
            "the condition may be false".to_owned()
        } else {
            format!("the condition may be false where the result is {}", self.quoted(result))
        };
        Some((reason, Some((origin, "that result may come from here".to_owned()))))
    }

    /// The patterns that the contract looks for at any depth.
    fn unwanted_subterms(&mut self, contract: &'p Contract) -> Vec<Filter> {
        let mut patterns = Vec::new();
        let mut note = |part| {
            if let Part::Pattern(pattern, _) = part {
                patterns.push(pattern);
            }
        };
        Walker(&mut note).contract(contract);
        let mut filters = Vec::new();
        // Those in the conclusion of an implication come last, and matter most.
        for pattern in patterns.into_iter().rev() {
            let is_named = matches!(&pattern.kind, PatternKind::Shape(shape) if matches!(**shape, ShapeExpr::Named(_)));
            if is_named || matches!(pattern.kind, PatternKind::Deep(_)) {
                let mut pending = vec![self.engine.static_filter(pattern)];
                while let Some(filter) = pending.pop() {
                    match &*self.engine.caches.shapes.filter_kind(filter) {
                        FilterKind::Deep { inner, .. } => filters.push(*inner),
                        kind @ (FilterKind::All(_) | FilterKind::Not(_)) => pending.extend(kind.parts()),
                        _ => {}
                    }
                }
            }
        }
        filters
    }

    /// The first place that builds such a value; else the last that hands one on.
    fn source_of(&mut self, unwanted: Filter, failure: &Failure) -> Option<(Span, String)> {
        let shapes = &mut self.engine.caches.shapes;
        let builds = |(_, shape): &&(Span, Shape)| {
            shapes.get(*shape).by_head().count() == 1 && shapes.may_match(unwanted, *shape)
        };
        if let Some((span, _)) = failure.builders.iter().find(builds) {
            return Some((*span, "it may be built here".to_owned()));
        }
        let (span, _) = failure.builders.iter().rfind(|(_, shape)| !shapes.found(unwanted, *shape).is_empty())?;
        Some((*span, "it may get through here".to_owned()))
    }
}
