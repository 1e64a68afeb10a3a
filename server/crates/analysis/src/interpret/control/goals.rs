//! Conditions, which backtrack.
//!
//! Solving a goal hands each of its solutions to a continuation. That gives back the store with which the
//! search goes on, if it does; and solving gives the store in which the search has run out.

use crate::domain::Var;
use crate::walk::neighbours_in;
use rascal_light_model::core::{Expr, ExprKind, Goal, Pattern, Slot};
use rascal_light_model::{Span, Type};
use rascal_light_shapes::{Ints, Shape, with_stack};

use super::readings::are_tests;
use crate::domain::{Store, Val};
use crate::interpret::expressions::collections::at_most;
use crate::interpret::expressions::comparisons::{Split, is_test};
use crate::interpret::paths::Next;
use crate::interpret::patterns::cases::is_unchanged;
use crate::interpret::patterns::{Subject, choice_in};
use crate::interpret::{Frame, void};

/// How many solutions a goal has.
pub(crate) struct Count {
    pub solutions: Ints,
    /// The collection that gives at most one for each element, and whether it gives exactly one.
    pub source: Option<(Val, bool)>,
}

/// Whether the goal has at most one solution and binds nothing.
fn is_plain(goal: &Goal) -> bool {
    match goal {
        Goal::Test(_) | Goal::Not(_) | Goal::Every(_) => true,
        Goal::And(goals) | Goal::Or(goals) => are_tests(goals),
        Goal::Match(..) | Goal::Each(..) | Goal::Union(..) => false,
    }
}

/// Whether the goal has at most one solution, unless `||` has a second.
fn is_deterministic(goal: &Goal) -> bool {
    match goal {
        Goal::Union(arms, _) => are_tests(arms),
        Goal::Match(pattern, _) => choice_in(pattern).is_none(),
        Goal::And(goals) => goals.iter().all(is_deterministic),
        _ => is_plain(goal),
    }
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn solve(&mut self, goal: &'p Goal, mut store: Store, next: Next<Self>) -> Option<Store> {
        self.charge(1 + store.iter().len() / 8)?;
        with_stack(|| match goal {
            Goal::Match(pattern, subject) => {
                let subject = self.value(subject, &mut store)?;
                match neighbours_in(pattern).filter(|_| self.tracked().ascent) {
                    Some(slots) => self.solve_for_neighbours(pattern, slots, &subject, store, next),
                    None => self.solve_match(pattern, &subject, store, next),
                }
            }
            Goal::Each(pattern, source) => {
                let collection = self.value(source, &mut store)?;
                self.enumerate(pattern, &collection, source.span, store, next).map(|(store, _)| store)
            }
            Goal::And(goals) if !is_plain(goal) => self.solve_all(goals, store, next),
            Goal::Or(goals) if !is_plain(goal) => self.solve_any(goals, store, next),
            Goal::Union(arms, span) => self.solve_union(arms, *span, store, next),
            _ => {
                let (holds, fails) = self.decide(goal, store);
                let back = holds.and_then(|store| next(self, store));
                self.domain().join_optional(fails, back)
            }
        })
    }

    fn solve_match(
        &mut self,
        pattern: &'p Pattern,
        subject: &Val,
        mut store: Store,
        next: Next<Self>,
    ) -> Option<Store> {
        let mut tried = self.try_match(Subject::One(pattern), subject, &mut store, &mut |this, mut store| {
            this.assume_found(pattern, subject, true, &mut store)?;
            next(this, store)
        });
        if self.assume_found(pattern, subject, false, &mut store).is_none() {
            tried.missed = Shape::EMPTY;
        }
        let failure = self.failure_of(pattern, tried.missed);
        self.domain().assume_unmatched(&mut store, subject, failure.as_slice());
        let missed = self.domain().assume_narrowed(&mut store, subject, tried.missed).map(|_| store);
        self.domain().join_optional(missed, tried.back)
    }

    /// If the search goes on only from neighbours that are in order, it runs out only on a list that ascends.
    fn solve_for_neighbours(
        &mut self,
        pattern: &'p Pattern,
        slots: [Slot; 2],
        list: &Val,
        store: Store,
        next: Next<Self>,
    ) -> Option<Store> {
        let (filter, pairs) =
            (self.engine.static_filter(pattern), self.shapes().with_sizes(list.shape, &Ints::at_least(2)));
        let mut are_in_order = self.shapes().must_match(filter, pairs);
        let mut store = self.solve_match(pattern, list, store, &mut |this, store| {
            let [first, second] = slots.map(|slot| store.get(Var::Local(slot)).cloned());
            let back = next(this, store)?;
            are_in_order &= first.zip(second).is_some_and(|(first, second)| this.is_at_most(&first, &second, &back));
            Some(back)
        })?;
        if are_in_order { self.assume_ascending(list, &mut store).map(|()| store) } else { Some(store) }
    }

    pub(crate) fn solve_guard(&mut self, guard: Option<&'p Goal>, store: Store, next: Next<Self>) -> Option<Store> {
        match guard {
            Some(guard) => self.solve(guard, store, next),
            None => next(self, store),
        }
    }

    fn solve_all(&mut self, goals: &'p [Goal], store: Store, next: Next<Self>) -> Option<Store> {
        match goals {
            [] => next(self, store),
            [first, rest @ ..] => self.solve(first, store, &mut |this, store| this.solve_all(rest, store, next)),
        }
    }

    fn solve_any(&mut self, goals: &'p [Goal], store: Store, next: Next<Self>) -> Option<Store> {
        let (mut rest, mut ends) = (Some(store), Vec::new());
        for goal in goals {
            let Some(store) = rest.take() else { break };
            if matches!(goal, Goal::Test(_) | Goal::Not(_)) {
                let (holds, fails) = self.decide(goal, store);
                ends.extend(holds.and_then(|store| next(self, store)));
                rest = fails;
            } else {
                rest = self.solve(goal, store, next);
            }
        }
        ends.extend(rest);
        self.domain().join_stores(ends)
    }

    /// The stores of the first solution, each way that it can come about, and the store if there is none.
    pub(crate) fn solutions(&mut self, goal: &'p Goal, store: Store) -> (Vec<Store>, Option<Store>) {
        let mut found = Vec::new();
        let none = self.solve(goal, store, &mut |_, store| {
            found.push(store);
            None
        });
        (found, none)
    }

    /// Whether the goal has a solution.
    pub(crate) fn decide(&mut self, goal: &'p Goal, store: Store) -> Split {
        match goal {
            Goal::Test(condition) => self.condition(condition, store),
            Goal::Every(every) => with_stack(|| self.decide_every(every, store)),
            Goal::Not(goal) => {
                let (holds, fails) = with_stack(|| self.decide_unbinding(goal, store));
                (fails, holds)
            }
            Goal::And(goals) | Goal::Or(goals) if is_plain(goal) => {
                let is_conjunction = matches!(goal, Goal::And(_));
                let (mut undecided, mut decided) = (Some(store), Vec::new());
                for goal in goals {
                    let Some(store) = undecided else { break };
                    let (holds, fails) = self.decide(goal, store);
                    let (goes_on, stops) = if is_conjunction { (holds, fails) } else { (fails, holds) };
                    decided.extend(stops);
                    undecided = goes_on;
                }
                let decided = self.domain().join_stores(decided);
                if is_conjunction { (undecided, decided) } else { (decided, undecided) }
            }
            _ => {
                let (found, none) = self.solutions(goal, store);
                (self.domain().join_stores(found), none)
            }
        }
    }

    /// As `decide`, and a variable that the goal has bound may be unassigned again.
    fn decide_unbinding(&mut self, goal: &'p Goal, store: Store) -> Split {
        if is_plain(goal) && !matches!(goal, Goal::Every(_)) {
            return self.decide(goal, store);
        }
        let unassigned = self.unassigned(&store);
        let (mut holds, fails) = self.decide(goal, store);
        holds.iter_mut().for_each(|store| self.may_unassign(&unassigned, store));
        (holds, fails)
    }

    pub(crate) fn condition(&mut self, expr: &'p Expr, mut store: Store) -> Split {
        match &expr.kind {
            ExprKind::Test(goal) => with_stack(|| self.decide(goal, store)),
            ExprKind::Binary(first, steps) => match steps.split_last() {
                Some(((op, operand, span), earlier)) if is_test(*op) => match self.chain(first, earlier, &mut store) {
                    Some(left) => self.test(*op, &left, operand, *span, store),
                    None => (None, None),
                },
                _ => self.condition_by_value(expr, store),
            },
            ExprKind::If(..) | ExprKind::Switch(..) | ExprKind::Block(..) => {
                let (mut holding, mut failing) = (Vec::new(), Vec::new());
                self.tails(expr, store, &mut |this, tail, store| match tail {
                    Some(tail) => {
                        let (holds, fails) = this.condition(tail, store);
                        holding.extend(holds);
                        failing.extend(fails);
                    }
                    None => _ = this.not_void(void(), expr.span),
                });
                (self.domain().join_stores(holding), self.domain().join_stores(failing))
            }
            _ => self.condition_by_value(expr, store),
        }
    }

    fn condition_by_value(&mut self, expr: &'p Expr, mut store: Store) -> Split {
        match self.value(expr, &mut store) {
            Some(val) => self.branch_on(val, expr.span, store),
            None => (None, None),
        }
    }

    pub(crate) fn branch_on(&mut self, val: Val, span: Span, store: Store) -> Split {
        let Some(val) = self.fit(val, &Type::Bool, span) else { return (None, None) };
        (self.assume_boolean(&val, true, store.clone()), self.assume_boolean(&val, false, store))
    }

    /// The Boolean that a condition came to.
    pub(crate) fn truth_of(&mut self, holds: Option<Store>, fails: Option<Store>, store: &mut Store) -> Option<Val> {
        let (Some(yes), Some(no)) = (&holds, &fails) else {
            let truth = holds.is_some();
            *store = holds.or(fails)?;
            return Some(self.fresh(Shape::of_bool(truth)));
        };
        // What each side learned goes with the Boolean, which spares joining it again.
        if !is_unchanged(store, yes) || !is_unchanged(store, no) {
            *store = self.domain().join_optional(holds, fails)?;
            return Some(self.fresh(Shape::BOOL));
        }
        let sides = |(var, val): (_, &Val)| Some((val.clone(), [yes.get(var)?.shape, no.get(var)?.shape]));
        let tested =
            store.iter().filter_map(sides).filter(|(val, [a, b])| a != b && !self.may_be_nothing(val.shape)).collect();
        let boolean = self.test_result(tested);
        if self.tracked().relates() {
            for (truth, side) in [(true, yes), (false, no)] {
                self.symbols.related.define_condition(boolean.sym, truth, side.relations().constraints().to_vec());
            }
        }
        Some(boolean)
    }

    /// Runs through all solutions, and leaves the store in which they have run out.
    pub(crate) fn count_solutions(&mut self, goal: &'p Goal, store: &mut Store, next: Next<Self>) -> Option<Count> {
        let goals = if let Goal::And(goals) = goal { &goals[..] } else { std::slice::from_ref(goal) };
        let second_solutions = self.second_solutions;
        match goals {
            [Goal::Each(pattern, source), filters @ ..]
                if choice_in(pattern).is_none() && filters.iter().all(is_deterministic) =>
            {
                let collection = self.value(source, store)?;
                let mut total = true;
                let (after, all_match) =
                    self.enumerate(pattern, &collection, source.span, std::mem::take(store), &mut |this, store| {
                        if filters.iter().any(|filter| matches!(filter, Goal::Union(..))) {
                            total = false;
                            return this.solve_all(filters, store, next);
                        }
                        let mut ends = Vec::new();
                        let filtered = this.solve_all(filters, store, &mut |this, store| {
                            ends.extend(next(this, store));
                            None
                        });
                        total &= filtered.is_none();
                        ends.extend(filtered);
                        this.domain().join_stores(ends)
                    })?;
                *store = after;
                if self.sorts(collection.shape).only_collection().is_none() || self.second_solutions > second_solutions
                {
                    return Some(Count { solutions: Ints::at_least(0), source: None });
                }
                let size = self.domain().size(&collection).shape;
                let (sizes, total) = (self.shapes().ints(size), total && all_match);
                Some(Count {
                    solutions: if total { sizes.clone() } else { at_most(sizes) },
                    source: Some((collection, total)),
                })
            }
            _ => {
                *store = self.solve(goal, std::mem::take(store), next)?;
                let is_single = is_deterministic(goal) && self.second_solutions == second_solutions;
                Some(Count { solutions: if is_single { Ints::range(0, 1) } else { Ints::at_least(0) }, source: None })
            }
        }
    }
}
