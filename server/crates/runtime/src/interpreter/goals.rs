//! Backtracking conditions. A search hands each solution to a continuation, with its variables bound.

use rascal_light_model::Span;
use rascal_light_model::Type;
use rascal_light_model::core::{Every, Expr, Goal, Pattern, Pitfall};

use super::{Interpreter, Run};
use crate::Value;

/// What a continuation asks of the search, and what the search came to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Search {
    /// Go on to the next solution.
    More,
    /// Stop, and keep the bindings.
    Done,
    /// Stop, and undo the bindings.
    Abandoned,
}

pub(super) type Next<'n, 'a> = &'n mut dyn FnMut(&mut Interpreter<'a>) -> Run<Search>;

/// Searches each of the choices, until one ends the search.
pub(super) fn each<T>(choices: impl IntoIterator<Item = T>, mut search: impl FnMut(T) -> Run<Search>) -> Run<Search> {
    for choice in choices {
        match search(choice)? {
            Search::More => {}
            ended => return Ok(ended),
        }
    }
    Ok(Search::More)
}

impl<'a> Interpreter<'a> {
    pub(super) fn holds(&mut self, goal: &Goal) -> Run<bool> {
        Ok(self.solve(goal, &mut |_| Ok(Search::Done))? == Search::Done)
    }

    pub(super) fn guard(&mut self, guard: Option<&Goal>, next: Next<'_, 'a>) -> Run<Search> {
        match guard {
            Some(goal) => self.solve(goal, next),
            None => next(self),
        }
    }

    /// One solution or none.
    pub(super) fn provided(&mut self, condition: bool, next: Next<'_, 'a>) -> Run<Search> {
        if condition { next(self) } else { Ok(Search::More) }
    }

    pub(super) fn solve(&mut self, goal: &Goal, next: Next<'_, 'a>) -> Run<Search> {
        self.step(|this| match goal {
            Goal::Test(condition) => {
                let holds = this.condition(condition)?;
                this.provided(holds, next)
            }
            Goal::Match(pattern, subject) => {
                let subject = this.value(subject)?;
                this.declare_rebound(pattern);
                this.match_whole(pattern, &subject, next)
            }
            Goal::Each(pattern, source) => this.enumerate(pattern, source, next),
            Goal::And(goals) => this.conjunction(goals, next),
            Goal::Or(goals) => this.disjunction(goals, None, next),
            Goal::Union(goals, span) => this.disjunction(goals, Some(*span), next),
            Goal::Every(every) => {
                let holds = this.every(every)?;
                this.provided(holds, next)
            }
            Goal::Not(goal) => {
                let fails = this.solve(goal, &mut |_| Ok(Search::Abandoned))? == Search::More;
                this.provided(fails, next)
            }
        })
    }

    fn condition(&mut self, condition: &Expr) -> Run<bool> {
        match self.value(condition)? {
            Value::Bool(holds) => Ok(holds),
            other => Err(self.misfit(&other, "a condition", &Type::Bool, condition.span)),
        }
    }

    fn conjunction(&mut self, goals: &[Goal], next: Next<'_, 'a>) -> Run<Search> {
        match goals {
            [] => next(self),
            [only] => self.solve(only, next),
            [first, rest @ ..] => self.solve(first, &mut |this| this.conjunction(rest, next)),
        }
    }

    /// `union` is the place of a [`Goal::Union`].
    fn disjunction(&mut self, goals: &[Goal], union: Option<Span>, next: Next<'_, 'a>) -> Run<Search> {
        for (at, goal) in goals.iter().enumerate() {
            let mut solved = false;
            let search = self.solve(goal, &mut |this| {
                solved = true;
                next(this)
            })?;
            let is_settled = solved && at + 1 < goals.len() && matches!(goal, Goal::Test(_) | Goal::Not(_));
            if search != Search::More
                || is_settled && !union.is_some_and(|span| self.falls_into(Pitfall::SecondSolution, span))
            {
                return Ok(search);
            }
        }
        Ok(Search::More)
    }

    fn every(&mut self, every: &Every) -> Run<bool> {
        let mut steps_at_last = None;
        let search = self.solve(&every.goal, &mut |this| {
            let holds = this.holds(&every.then)?;
            steps_at_last = Some(this.steps());
            Ok(if holds { Search::More } else { Search::Abandoned })
        })?;
        Ok(search == Search::More
            && match steps_at_last {
                None => every.ranges && !self.falls_into(Pitfall::AllOverNothing, every.span),
                Some(steps) => steps == self.steps() || !self.falls_into(Pitfall::AllSearchesOn, every.span),
            })
    }

    fn enumerate(&mut self, pattern: &Pattern, source: &Expr, next: Next<'_, 'a>) -> Run<Search> {
        let value = self.value(source)?;
        let tree = value.as_tree(self.types);
        let elements: &[Value] = match &value {
            _ if tree.is_some() => match tree.filter(|tree| tree.is_enumerable()) {
                Some(tree) => tree.members(),
                None => return Err(self.unsupported("`<-` on a parse tree that is no list", source.span)),
            },
            Value::Tuple(list) | Value::List(list) => list,
            Value::Set(set) => set,
            Value::Map(map) => map.keys(),
            Value::Constructor(_, fields) | Value::Node(_, fields) => fields,
            _ => return Err(self.fault(self.operators.undefined("`<-`", [&value]), source.span)),
        };
        self.declare_rebound(pattern);
        let elements = self.options.order.within(&value).arrange(elements.iter());
        each(elements, |element| self.match_whole(pattern, element, next))
    }
}
