//! `assert`

use rascal_light_model::core::{Assert, Expr, ExprKind, Goal, PatternKind, Primitive};
use rascal_light_model::{Span, Type};
use rascal_light_shapes::{Shape, with_stack};

use crate::domain::{Store, Val, Var};
use crate::engine::Cause;
use crate::interpret::{Frame, Mention, Trouble};
use crate::walk::{Part, Walker};

/// Whether Rascal's interpreter may find it false where a contract with the same text holds.
fn has_two_readings(goal: &Goal) -> bool {
    fn has_every(goal: &Goal) -> bool {
        match goal {
            Goal::Every(_) => true,
            Goal::And(goals) | Goal::Or(goals) | Goal::Union(goals, _) => with_stack(|| goals.iter().any(has_every)),
            Goal::Not(goal) => with_stack(|| has_every(goal)),
            Goal::Test(_) | Goal::Match(..) | Goal::Each(..) => false,
        }
    }
    let mut differs = has_every(goal);
    let mut note = |part| {
        differs |= match part {
            Part::Pattern(pattern, _) => {
                matches!(pattern.kind, PatternKind::Instance(..) | PatternKind::Interpreted(..))
            }
            Part::Expr(Expr { kind: ExprKind::Test(goal), .. }) => has_every(goal),
            Part::Expr(Expr { kind, .. }) => {
                matches!(kind, ExprKind::IsInterpreted | ExprKind::Primitive(Primitive::Enclose { .. }, _))
            }
        }
    };
    Walker(&mut note).goal(goal);
    differs
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn assertion(&mut self, assert: &'p Assert, span: Span, store: &mut Store) -> Option<Val> {
        if assert.opening
            && self.mode.requires_hold
            && self.function.id.nested == 0
            && self.has_globals_of_entry(store)
            && !has_two_readings(&assert.goal)
        {
            // It was assumed as a whole, so that no part of it raises either.
            let (effects, mark) = (std::mem::take(&mut self.effects.troubles), self.exits.len());
            let (holds, _) = self.decide(&assert.goal, std::mem::take(store));
            self.exits.truncate(mark);
            self.effects.troubles = effects;
            *store = holds?;
            return Some(self.fresh(Shape::TRUE));
        }
        let (holds, fails) = self.decide(&assert.goal, std::mem::take(store));
        if let Some(mut failing) = fails {
            self.record_failure(assert, span, &failing, holds.as_ref());
            let message = assert.message.as_ref().map_or(Some(()), |message| {
                let text = self.value(message, &mut failing)?;
                self.fit(text, &Type::Str, message.span).map(drop)
            });
            if message.is_some() {
                self.raise_named("AssertionFailed", Trouble::new(Cause::Assertion, span), &failing);
            }
        }
        *store = holds?;
        Some(self.fresh(Shape::TRUE))
    }

    /// A precondition speaks of the globals as they were on entry, and a guard or an earlier clause may assign them.
    fn has_globals_of_entry(&self, store: &Store) -> bool {
        let is_as_on_entry = |(var, val): (Var, &Val)| match var {
            Var::Global(id) if self.engine.program.global(id).assigned => {
                store.get(Var::Old(id)).is_some_and(|old| old.sym == val.sym)
            }
            _ => true,
        };
        store.iter().all(is_as_on_entry)
    }

    /// Notes what the variables of the assertion can hold when it fails.
    fn record_failure(&mut self, assert: &'p Assert, span: Span, failing: &Store, holds: Option<&Store>) {
        let Some(recorder) = &mut self.recorder else { return };
        let mentioned = recorder.failing_assertions.entry(span).or_default();
        mentioned.clear();
        let mut note = |part| {
            if let Part::Expr(Expr { span, kind: ExprKind::Local(slot) }) = part {
                let shape = |store: &Store| Some(store.get(Var::Local(*slot))?.shape);
                let holding = holds.and_then(shape).unwrap_or_default();
                mentioned.extend(shape(failing).map(|failing| Mention { span: *span, failing, holding }));
            }
        };
        Walker(&mut note).goal(&assert.goal);
    }
}
