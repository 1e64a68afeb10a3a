//! Blocks, branches and returns.

mod assertions;
mod exceptions;
mod goals;
pub(super) mod loops;
mod readings;

use rascal_light_model::core::{Branch, Expr, ExprKind, Slot};
use rascal_light_model::{Code, Span, Type};
use rascal_light_shapes::{Shape, with_stack};

use crate::domain::{Store, Val, Var};
use crate::engine::Cause;
use crate::interpret::expressions::comparisons::Split;
use crate::interpret::{About, Exit, Frame, Jump, Seen, Trouble, void};

/// Takes over at an expression whose value is that of the whole; `None` is void.
pub(crate) type Tail<'t, 'p, F> = &'t mut dyn FnMut(&mut F, Option<&'p Expr>, Store);

impl<'p> Frame<'_, 'p> {
    /// Runs all of a block but its last step, which it gives.
    pub(crate) fn block_start(
        &mut self,
        slots: &[Slot],
        steps: &'p [Expr],
        store: &mut Store,
    ) -> Option<Option<&'p Expr>> {
        slots.iter().for_each(|&slot| store.set(Var::Local(slot), void()));
        let Some((last, earlier)) = steps.split_last() else { return Some(None) };
        earlier.iter().try_for_each(|step| self.eval(step, store).map(drop))?;
        Some(Some(last))
    }

    /// Follows blocks and branches down to the expressions that give the value, without joining the paths.
    pub(crate) fn tails(&mut self, expr: &'p Expr, mut store: Store, tail: Tail<'_, 'p, Self>) {
        with_stack(|| match &expr.kind {
            ExprKind::Block(slots, steps) => match self.block_start(slots, steps, &mut store) {
                Some(Some(last)) => self.tails(last, store, tail),
                Some(None) => tail(self, None, store),
                None => {}
            },
            ExprKind::If(branches, otherwise) => {
                let rest = branches.iter().try_fold(store, |store, branch| {
                    self.branch(branch, store, &mut |this, store| this.tails(&branch.body, store, tail))
                });
                rest.into_iter().for_each(|store| self.tails(otherwise, store, tail));
            }
            ExprKind::Switch(subject, cases) => {
                let Some(subject) = self.value(subject, &mut store) else { return };
                self.see(expr.span, Seen::Scrutinee, subject.shape, &Type::Value);
                self.expect_cases(cases);
                let rest = self
                    .try_cases(cases, &subject, store, &mut |this, case, store, _| this.tails(&case.body, store, tail));
                if let Some((rest, store)) = rest {
                    self.record_uncovered(Some(expr.span), rest.shape, subject.shape);
                    tail(self, None, store);
                }
            }
            ExprKind::Void => tail(self, None, store),
            _ => tail(self, Some(expr), store),
        });
    }

    /// Runs the body on the first solution that does not fail, and gives the store where there is none.
    pub(crate) fn branch(
        &mut self,
        branch: &'p Branch,
        store: Store,
        body: &mut dyn FnMut(&mut Self, Store),
    ) -> Option<Store> {
        if branch.retry.is_some() {
            return self.solve(&branch.goal, store, &mut |this, store| this.retrying(branch.retry, store, &mut *body));
        }
        let (found, none) = self.solutions(&branch.goal, store);
        self.apart(found, &mut |this, store| {
            body(this, store);
            None
        });
        none
    }

    pub(crate) fn join_tails(&mut self, expr: &'p Expr, store: &mut Store) -> Option<Val> {
        let before = store.clone();
        let mut outcomes = Vec::new();
        self.tails(expr, std::mem::take(store), &mut |this, tail, mut store| {
            outcomes.extend(tail.map_or(Some(void()), |tail| this.eval(tail, &mut store)).map(|val| (val, store)));
        });
        let val = self.gather(outcomes, store)?;
        self.domain().restore_split(store, &before);
        Some(val)
    }

    /// Returns the value. Without `statement`, it is that of a body, which a `void` function drops.
    pub(crate) fn return_tails(&mut self, value: &'p Expr, statement: Option<Span>, span: Span, store: Store) {
        let ty = self.result_type;
        self.tails(value, store, &mut |this, tail, mut store| match tail {
            // The arguments that make a predicate true are kept apart from those that make it false.
            Some(tail) if *ty == Type::Bool && matches!(tail.kind, ExprKind::Test(_) | ExprKind::Binary(..)) => {
                let (holds, fails) = this.condition(tail, store);
                this.return_truth((holds, fails), tail.span);
            }
            _ => {
                let Some(val) = tail.map_or(Some(void()), |tail| this.eval(tail, &mut store)) else { return };
                let val = if *ty == Type::Void && statement.is_none() { void() } else { val };
                this.return_value(val, statement.unwrap_or(span), tail.map_or(span, |tail| tail.span), store);
            }
        });
    }

    fn return_truth(&mut self, (holds, fails): Split, span: Span) {
        for (truth, store) in [(true, holds), (false, fails)] {
            if let Some(store) = store {
                let val = self.fresh(Shape::of_bool(truth));
                self.jump(Jump::Return, span, val, store);
            }
        }
    }

    /// A mismatch is placed at `statement`; `origin` is what gave the value.
    pub(crate) fn return_value(&mut self, val: Val, statement: Span, origin: Span, store: Store) {
        let shape = self.shapes().present(val.shape);
        if shape == Shape::VALUE && shape != val.shape && *self.result_type != Type::Void {
            // It comes from code that is not known, which is no reason to speak of a missing case.
            self.note(Trouble::new(Cause::Error(Code::NotAnalysed), origin));
        } else if shape != val.shape {
            self.jump(Jump::Return, origin, void(), store.clone());
        }
        let fitting =
            (!shape.is_empty()).then(|| self.fit(val.with_shape(shape), self.result_type, statement)).flatten();
        let Some(val) = fitting else { return };
        self.complete(statement);
        if val.shape == Shape::BOOL {
            let split = self.branch_on(val.clone(), origin, store);
            for (truth, store) in [(true, split.0), (false, split.1)] {
                store.into_iter().for_each(|store| {
                    self.jump(Jump::Return, origin, val.clone().with_shape(Shape::of_bool(truth)), store)
                });
            }
        } else {
            self.jump(Jump::Return, origin, val, store);
        }
    }

    pub(crate) fn insert_tails(&mut self, value: &'p Expr, ty: &Type, span: Span, store: Store) {
        self.tails(value, store, &mut |this, tail, mut store| {
            let val = tail.map_or(Some(void()), |tail| this.eval(tail, &mut store));
            if let Some(val) =
                val.and_then(|val| this.not_void(val, value.span)).and_then(|val| this.fit(val, ty, span))
            {
                this.jump(Jump::Insert, span, val, store);
            }
        });
    }

    /// A clause has ended with this exit. Gives it back if that is a proper result.
    pub(crate) fn check_result(&mut self, exit: Exit, name_span: Span) -> Option<Exit> {
        if exit.val.shape != Shape::NOTHING || *self.result_type == Type::Void {
            self.complete(name_span);
            return Some(exit);
        }
        let trouble =
            Trouble::new(Cause::Error(Code::MissingCase), name_span).about(About::Name(self.function.name.clone()));
        self.raise(Trouble { certain: true, ..trouble }, &exit.store);
        None
    }
}
