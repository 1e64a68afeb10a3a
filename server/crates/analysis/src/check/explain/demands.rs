//! What a contract asks of a result or of arguments, and which part of it is not met.

use rascal_light_model::core::{Contract, ContractKind, Expr, ExprKind, Function, FunctionId, Goal, PatternKind};
use rascal_light_model::{Span, Type};
use rascal_light_shapes::{Filter, FilterKind, Shape};

use super::defect::Defect;
use crate::check::Checker;
use crate::domain::Var;
use crate::engine::{Context, Precision};
use crate::interpret::Frame;
use crate::walk::{Part, Walker};

pub fn any_part(goal: &Goal, is_wanted: impl Fn(Part) -> bool) -> bool {
    let mut is_found = false;
    Walker(&mut |part| is_found |= is_wanted(part)).goal(goal);
    is_found
}

pub fn callees(goal: &Goal) -> Vec<FunctionId> {
    let mut callees = Vec::new();
    let mut note = |part| {
        if let Part::Expr(Expr { kind: ExprKind::Call(overloads, _), .. }) = part {
            callees.extend(&overloads.functions);
        }
    };
    Walker(&mut note).goal(goal);
    callees
}

fn binds(goal: &Goal) -> bool {
    let is_binding =
        |part: Part| matches!(part, Part::Pattern(pattern, _) if matches!(pattern.kind, PatternKind::Bind(_)));
    !matches!(goal, Goal::Not(_) | Goal::Test(_)) && any_part(goal, is_binding)
}

/// The parts of the condition that must each hold, and can be judged apart.
pub fn conjuncts(contract: &Contract) -> &[Goal] {
    let mut conclusion = &contract.condition;
    if contract.premise.is_some()
        && let Goal::Not(implication) = conclusion
        && let Goal::And(goals) = &**implication
        && let Some((last, premises)) = goals.split_last()
        && let Goal::Not(negated) = last
        && !premises.iter().any(binds)
    {
        conclusion = negated;
    }
    match conclusion {
        Goal::And(goals) if !goals.iter().any(binds) => goals,
        _ => std::slice::from_ref(conclusion),
    }
}

/// The text of a goal, if its parts span just that.
pub fn goal_text<'t>(goal: &Goal, text: &'t str) -> Option<&'t str> {
    let span = match goal {
        Goal::Test(test) => test.span,
        Goal::Match(pattern, subject) => Span::new(pattern.span.start, subject.span.end.max(pattern.span.start)),
        Goal::Not(inner) => {
            return goal_text(inner, text).filter(|text| matches!(**inner, Goal::Match(..)) && text.contains("!:="));
        }
        _ => return None,
    };
    Some(span.of(text)).filter(|text| text.matches('(').count() == text.matches(')').count())
}

impl<'p> Checker<'p> {
    /// What is wrong with a result for which the goal, a part of an `@ensures`, may be false.
    pub(super) fn result_defect(
        &mut self,
        function: &'p Function,
        contract: &'p Contract,
        goal: &'p Goal,
        result: Shape,
    ) -> Option<Defect> {
        for term in self.unwanted_terms(contract, goal) {
            let found = self.engine.caches.shapes.found(term, result);
            if !found.is_empty() {
                let text = self.term_text(function, goal, term, found);
                return Some(Defect::anywhere(&mut self.engine.caches.shapes, term, text));
            }
        }
        // What a recursive helper allows is costly to find, and seldom a shape.
        if self.recursive_helper(goal).is_some() {
            return None;
        }
        let allowed = self.allowed_results(function, contract, goal)?;
        self.defect(result, allowed)
    }

    /// The subterm itself if there is one short one, or else the pattern that finds it.
    fn term_text(&mut self, function: &'p Function, goal: &'p Goal, term: Filter, found: Shape) -> String {
        let mut patterns = Vec::new();
        Walker(&mut |part| {
            if let Part::Pattern(pattern, _) = part
                && let PatternKind::Deep(inner) = &pattern.kind
            {
                patterns.push(&**inner);
            }
        })
        .goal(goal);
        let (text, is_single) = (self.part_text(found), self.engine.caches.shapes.is_single(found));
        let is_exact = is_single && text == self.text(found, &Type::Value).text;
        let written =
            patterns.into_iter().find(|pattern| self.engine.static_filter(pattern) == term).filter(|_| !is_exact);
        written.map_or(text, |pattern| pattern.span.of(self.engine.program.text(function.module)).to_owned())
    }

    /// What the goal allows nowhere in the result.
    fn unwanted_terms(&mut self, contract: &'p Contract, goal: &'p Goal) -> Vec<Filter> {
        let (goal, is_wanted) = if let Goal::Not(inner) = goal { (&**inner, false) } else { (goal, true) };
        let Goal::Match(pattern, subject) = goal else { return Vec::new() };
        let mut is_on_result = false;
        Walker(&mut |part| {
            is_on_result |= matches!(part, Part::Expr(expr) if matches!(expr.kind, ExprKind::Local(slot) if slot == contract.result));
        })
        .expr(subject);
        let (mut terms, mut pending) =
            (Vec::new(), Vec::from_iter(is_on_result.then(|| (self.engine.static_filter(pattern), is_wanted))));
        while let Some((filter, is_wanted)) = pending.pop() {
            match (&*self.engine.caches.shapes.filter_kind(filter), is_wanted) {
                (FilterKind::Deep { inner, .. }, false) => match &*self.engine.caches.shapes.filter_kind(*inner) {
                    FilterKind::Either(each) => terms.extend(each),
                    _ => terms.push(*inner),
                },
                (FilterKind::Not(inner), _) => pending.push((*inner, !is_wanted)),
                (FilterKind::All(parts), true) => pending.extend(parts.iter().map(|&part| (part, true))),
                _ => {}
            }
        }
        terms
    }

    /// The results for which the goal can hold.
    fn allowed_results(&mut self, function: &'p Function, contract: &'p Contract, goal: &'p Goal) -> Option<Shape> {
        let contexts = self.engine.declared_contexts(function.id);
        self.in_declared_frames(function, &contexts, |frame, context| {
            let store = frame.enter(context);
            let declared: Vec<Shape> =
                function.clauses.iter().map(|clause| frame.shapes().of_type(&clause.result)).collect();
            let declared = frame.shapes().join_all(declared);
            let result = frame.domain().fresh(declared);
            let holds = frame.judge(contract, goal, Some(&result), &store).holds;
            holds.iter().filter_map(|store| Some(store.get(Var::Result)?.shape)).collect()
        })
    }

    /// The shapes that the function's `@ensures` promise for all its results, proved or not.
    pub(super) fn promised_results(&mut self, function: &'p Function) -> Vec<Shape> {
        let ensures = function.contracts.iter().filter(|it| it.kind == ContractKind::Ensures && it.premise.is_none());
        let goals = ensures.flat_map(|contract| conjuncts(contract).iter().map(move |goal| (contract, goal)));
        let goals = goals.filter(|(_, goal)| !matches!(goal, Goal::Test(_)) && callees(goal).is_empty());
        goals.filter_map(|(contract, goal)| self.allowed_results(function, contract, goal)).collect()
    }

    /// What is wrong with an argument of a call that may break the callee's `@requires`, and its position.
    pub(super) fn argument_defect(&mut self, call: &Context) -> Option<(usize, Defect)> {
        let function = self.engine.program.function(call.function);
        let contexts = self.engine.declared_contexts(function.id);
        (0..call.arguments.len()).find_map(|at| {
            let allowed = self.in_declared_frames(function, &contexts, |frame, context| {
                let store = frame.enter(context);
                Vec::from_iter(
                    frame.assume_requires(store).and_then(|store| frame.argument_shapes(&store).get(at).copied()),
                )
            })?;
            Some((at, self.defect(call.arguments[at].shape, allowed)?))
        })
    }

    fn in_declared_frames(
        &mut self,
        function: &Function,
        contexts: &[Context],
        shapes: impl Fn(&mut Frame<'_, 'p>, &Context) -> Vec<Shape>,
    ) -> Option<Shape> {
        let each: Vec<Shape> = self.engine.attempt(function.id, Precision::Normal, |engine| {
            contexts.iter().flat_map(|context| shapes(&mut Frame::new(engine, context, None), context)).collect()
        })?;
        Some(self.engine.caches.shapes.union(&each))
    }
}
