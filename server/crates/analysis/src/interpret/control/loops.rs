//! `for`, `while` and `solve`.

use rascal_light_model::core::{Branch, Expr, Label, Variable};
use rascal_light_model::{Code, Span, Type};
use rascal_light_shapes::{Ints, Lattice};

use crate::domain::rewriting::cannot_cycle;
use crate::domain::{Invariant, Store, Val, Var};
use crate::interpret::{Frame, Jump, Mode, Trouble, void};

/// How often the last pass of a repetition is analysed again on what the one before has left.
pub(crate) const DESCENTS: usize = 3;

impl<'p> Frame<'_, 'p> {
    /// The store in which the body goes on to the next time round.
    fn iteration(&mut self, label: Label, body: &'p Expr, mut store: Store) -> Option<Store> {
        let mark = self.exits.len();
        let end = self.eval(body, &mut store).map(|_| store);
        let mut ends = self.take_stores(mark, &Jump::Continue(label));
        ends.extend(end);
        self.domain().join_stores(ends)
    }

    fn leave_loop(
        &mut self,
        label: Label,
        mark: usize,
        ends: impl IntoIterator<Item = Store>,
        store: &mut Store,
    ) -> Option<Val> {
        let mut stores = self.take_stores(mark, &Jump::Break(label));
        stores.extend(ends);
        let before = std::mem::replace(store, self.domain().join_stores(stores)?);
        self.domain().restore_split(store, &before);
        Some(void())
    }

    pub(crate) fn for_loop(&mut self, label: Label, branch: &'p Branch, store: &mut Store) -> Option<Val> {
        let mark = self.exits.len();
        let exhausted = self.solve(&branch.goal, store.clone(), &mut |this, store| {
            let mut end = None;
            let failed =
                this.retrying(branch.retry, store, |this, store| end = this.iteration(label, &branch.body, store));
            this.domain().join_optional(end, failed)
        });
        self.leave_loop(label, mark, exhausted, store)
    }

    pub(crate) fn while_loop(&mut self, label: Label, branch: &'p Branch, store: &mut Store) -> Option<Val> {
        let mark = self.exits.len();
        let mut last = None;
        if branch.retry.is_some() {
            self.repeat(store.clone(), &mut |this, store| {
                let mut ends = Vec::new();
                last = this
                    .branch(branch, store, &mut |this, store| ends.extend(this.iteration(label, &branch.body, store)));
                this.domain().join_stores(ends)
            });
            return self.leave_loop(label, mark, last, store);
        }
        // The invariant stands after the condition, so that what the body has just done is known when it fails.
        let (entered, skipped) = self.decide(&branch.goal, store.clone());
        if let Some(entered) = entered {
            self.repeat(entered, &mut |this, store| {
                let end = this.iteration(label, &branch.body, store);
                let (again, done) = end.map_or((None, None), |end| this.decide(&branch.goal, end));
                last = done;
                again
            });
        }
        self.leave_loop(label, mark, skipped.into_iter().chain(last), store)
    }

    pub(crate) fn solve_loop(
        &mut self,
        variables: &[Variable],
        bound: Option<&'p Expr>,
        body: &'p Expr,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        if let Some(bound) = bound {
            let rounds = self.value(bound, store)?;
            let rounds = self.fit(rounds, &Type::Int, span)?.shape;
            let counts = self.shapes().ints(rounds).clone();
            if !counts.within(&Ints::at_least(1)) {
                let certain = counts.within(&Ints::at_most(0));
                self.raise_named(
                    "IndexOutOfBounds",
                    Trouble::fault(Code::IndexOutOfBounds, span, rounds, certain),
                    store,
                );
            }
        }
        let mut invariant = Invariant::new(std::mem::take(store), self.symbols.mark());
        let mut val = void();
        *store = self.in_mode(Mode { settling: bound.is_none(), ..self.mode }, |this| {
            let mut after = loop {
                let (mark, mut after) = (this.exits.len(), invariant.store.clone());
                val = this.eval(body, &mut after)?;
                if !this.absorb(&mut invariant, &after) {
                    break after;
                }
                this.exits.truncate(mark);
            };
            let mut before = invariant.store;
            for descent in (0..DESCENTS).rev().filter(|_| bound.is_none()) {
                let unsettled = this.assume_unchanged(variables, &mut before, &mut after)?;
                if !unsettled || descent == 0 {
                    break;
                }
                after = before.clone();
                val = this.eval(body, &mut after)?;
            }
            Some(after)
        })?;
        // The value is mostly that of a variable, which has been narrowed since.
        Some(
            store
                .iter()
                .find(|(_, held)| held.sym == val.sym && !self.may_be_nothing(val.shape))
                .map_or(val.clone(), |(_, held)| held.clone()),
        )
    }

    /// Narrows both stores to a pass that changed none of the variables. Tells whether that has narrowed
    /// a value whose rules may cycle, so that fewer of them may apply on another look.
    fn assume_unchanged(&mut self, variables: &[Variable], before: &mut Store, after: &mut Store) -> Option<bool> {
        let mut unsettled = false;
        for &variable in variables {
            let var = Var::from(variable);
            let (old, new) = (self.held(var, before), self.held(var, after));
            if self.may_be_nothing(old.shape) || self.may_be_nothing(new.shape) {
                continue;
            }
            let common = self.assume_equal(&new, &old, after)?;
            self.domain().assume_narrowed(after, &new, common.shape)?;
            self.domain().assume_narrowed(before, &old, common.shape)?;
            unsettled |= may_cycle(&new) && !self.shapes().within(old.shape, common.shape);
        }
        Some(unsettled)
    }
}

fn may_cycle(val: &Val) -> bool {
    let facts = val.facts();
    facts.rewritten.as_ref().is_some_and(|rewritten| !cannot_cycle(&rewritten.rules))
        || facts.parts.iter().any(|(_, part)| may_cycle(part))
}
