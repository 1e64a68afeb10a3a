//! The interpreter's `||`, `==>`, `all` and `any`.

use rascal_light_syntax::ast::{self, BinaryOperator};

use crate::Span;
use crate::core::{Every, Goal, Slot};
use crate::lower::goal::{is_generator, operands};
use crate::lower::{Lowerer, build};
use crate::resolve::Binding;
use crate::walk::Node;

/// Whether the interpreter has more to try after a solution, be it in vain.
fn searches_on(goal: &Goal) -> bool {
    match goal {
        Goal::Test(_) | Goal::Not(_) | Goal::Every(_) => false,
        Goal::Match(pattern, _) => pattern.searches_on(),
        Goal::And(goals) => goals.iter().any(searches_on),
        Goal::Each(..) | Goal::Or(_) | Goal::Union(..) => true,
    }
}

impl<'p> Lowerer<'p> {
    /// An arm of `||` that binds nothing: a plain test, where that loses no solution.
    pub fn boolean_arm(&self, goal: Goal) -> Goal {
        if self.interpreted && searches_on(&goal) { goal } else { build::once(goal) }
    }

    /// `a ==> b` is `!a || b`, so `b` does not get what `a` has bound since the mark.
    pub fn interpreted_implication(
        &mut self,
        span: Span,
        premise: Goal,
        mark: usize,
        conclusion: &'p ast::Expr,
    ) -> Goal {
        let is_mentioned = |name| Node::Expr(conclusion).descendants().filter_map(Node::name).any(|it| it.name == name);
        let passed: Vec<Slot> = (self.locals.bound_since(mark))
            .filter_map(|(name, binding)| match binding {
                Binding::Variable { slot, .. } if is_mentioned(name.as_str()) => Some(slot),
                _ => None,
            })
            .collect();
        let conclusion = self.goal(conclusion);
        if passed.is_empty() {
            return Goal::Union(vec![build::not(premise), self.boolean_arm(conclusion)], span);
        }
        let documented = build::test(span, build::implies(premise.clone(), conclusion.clone()));
        let unbound = build::block(span, passed, vec![build::test(span, conclusion)]);
        let interpreted = build::conditional(span, build::not(premise), build::boolean(span, true), unbound);
        Goal::Test(build::readings(span, interpreted, documented))
    }

    /// The interpreter's `a <==> b` holds for each pair of their solutions. Only the analysis looks for those.
    pub fn further_solutions(&self, span: Span, left: &Goal, right: &Goal) -> Option<Goal> {
        (self.interpreted && (searches_on(left) || searches_on(right)))
            .then(|| Goal::And(vec![build::not(build::is_interpreted(span)), left.clone(), right.clone()]))
    }

    pub fn interpreted_all(&mut self, span: Span, conditions: &'p [ast::Expr]) -> Goal {
        let ranges = |condition| match operands(condition, BinaryOperator::And) {
            Some(mut parts) => parts.any(is_generator),
            None => is_generator(condition),
        };
        let goals = self.deeper(span, conditions.len(), |this| {
            conditions.iter().map(|condition| (ranges(condition), this.goal(condition))).collect::<Vec<_>>()
        });
        let whole = goals.unwrap_or_default().into_iter().rev().fold(Goal::And(Vec::new()), |then, (ranges, goal)| {
            if searches_on(&goal) {
                Goal::Every(Box::new(Every { span, goal, ranges, then }))
            } else {
                build::and([goal, then])
            }
        });
        build::once(whole)
    }

    /// The variables of `any` stay in scope after it.
    pub fn interpreted_any(&mut self, span: Span, conditions: &'p [ast::Expr]) -> Goal {
        let first = self.locals.variables.len();
        let goal = self.conjunction(conditions);
        self.locals.variables[first..].iter_mut().for_each(|variable| variable.leaked = true);
        Goal::Test(build::test(span, goal))
    }
}
