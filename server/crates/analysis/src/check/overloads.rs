//! Clauses that share a name and take different types, reported as the different functions that they are.

use std::collections::BTreeMap;

use rascal_light_model::{Code, Type};
use rascal_light_shapes::Shape;

use super::findings::Outcome;
use super::{Checker, Findings};
use crate::OverloadReport;

impl Checker<'_> {
    /// `errors` are those that the whole function is said to have.
    pub(super) fn overloads(&mut self, findings: &Findings, errors: &[Code]) -> Vec<OverloadReport> {
        let program = self.engine.program;
        let overloads = if self.options.points { program.overloads_by_type(findings.id) } else { Vec::new() };
        if overloads.len() < 2 {
            return Vec::new();
        }
        let shapes = &mut self.engine.caches.shapes;
        let mut outcomes = vec![Vec::new(); overloads.len()];
        for outcome in &findings.outcomes {
            let mut takes_all = |types: &Vec<Type>| {
                let declared: Vec<_> = types.iter().map(|ty| shapes.of_type(ty)).collect();
                shapes.kids_within(&outcome.arguments, &declared)
            };
            let taking: Vec<bool> = overloads.iter().map(|it| it.signatures.iter().any(&mut takes_all)).collect();
            // A call on arguments of several types may go to any.
            let reached = outcomes.iter_mut().zip(&taking).filter(|(_, takes)| **takes || !taking.contains(&true));
            reached.for_each(|(outcomes, _)| outcomes.push(outcome));
        }
        let called = overloads.into_iter().zip(outcomes).filter(|(_, outcomes)| !outcomes.is_empty());
        called.map(|(overload, outcomes)| self.overload(findings, overload.clauses, &outcomes, errors)).collect()
    }

    fn overload(
        &mut self,
        findings: &Findings,
        clauses: Vec<usize>,
        outcomes: &[&Outcome],
        errors: &[Code],
    ) -> OverloadReport {
        let (function, shapes) = (self.engine.program.function(findings.id), &mut self.engine.caches.shapes);
        let returns = || outcomes.iter().flat_map(|outcome| &outcome.returns);
        let argument = |at: usize| {
            let given = shapes.join_all(outcomes.iter().map(|outcome| outcome.arguments[at]));
            [given, shapes.join_all(returns().map(|(arguments, _)| arguments[at]))]
        };
        let arguments: Vec<_> = (0..findings.arguments.len()).map(argument).collect();
        let mut escaping = BTreeMap::<_, Shape>::new();
        for &(cause, thrown) in outcomes.iter().flat_map(|outcome| &outcome.escaping) {
            let known = escaping.entry(cause).or_default();
            *known = shapes.join(*known, thrown);
        }
        let result = shapes.join_all(returns().map(|&(_, result)| result));
        let declared = clauses.iter().fold(Type::Void, |all, &at| all.lub(&function.clauses[at].result));
        let returns = self.text(result, &declared);
        OverloadReport {
            clauses,
            throws: self.throws(&escaping, &returns),
            returns,
            needs: self.needs(function, &arguments, &escaping),
            errors: errors.iter().copied().filter(|&code| escaping.keys().any(|it| it.code() == Some(code))).collect(),
        }
    }
}
