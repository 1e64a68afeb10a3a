//! Following a run-time error or a broken `@requires` down to the place where it arises.

use super::chain::{Chain, Loss, Role};
use super::replay::Replay;
use super::tracer::Tracer;
use crate::engine::Cause;
use rascal_light_model::Code;
use rascal_light_model::core::ExprKind;
use rascal_light_shapes::with_stack;

impl<'p> Tracer<'_, 'p> {
    /// The source of the first argument in a run that breaks a `@requires`.
    pub fn first_violation(&mut self, replay: &Replay<'p>) -> Option<Chain> {
        replay.trail.calls.iter().find_map(|call| {
            self.against_requires(replay, call).or_else(|| {
                let inner = self.replay(call, None)?;
                Some(with_stack(|| self.first_violation(&inner))?.then(replay, call.span, self.comes_from(call)))
            })
        })
    }

    /// Where a run may go wrong: at the first call that breaks a `@requires`, or else in this function or below it.
    pub fn first_trouble(&mut self, replay: &Replay<'p>) -> Option<Chain> {
        if let Some(chain) = replay.trail.calls.iter().find_map(|call| self.against_requires(replay, call)) {
            return Some(chain);
        }
        let mut troubles: Vec<_> = replay.troubles.iter().collect();
        troubles.sort_by_key(|trouble| (!trouble.own, !trouble.cause.is_exception(), trouble.span));
        troubles.into_iter().find_map(|trouble| {
            let calls = || replay.trail.calls.iter().filter(|call| call.span == trouble.span);
            let program = self.checker.engine.program;
            let is_unknown = trouble.cause == Cause::Unknown || trouble.cause.code() == Some(Code::NotAnalysed);
            if let Some(call) = calls().find(|call| self.is_known_by_type(call) && is_unknown) {
                return Some(Chain::at(replay, call.span, Role::Loses(Loss::Callee(call.context.function))));
            }
            let mut callees = calls().filter(|call| !program.function(call.context.function).library).peekable();
            if trouble.own || callees.peek().is_none() {
                let place = replay.trail.values.iter().find(|(expr, _)| is_unknown && expr.span == trouble.span);
                let role = match place.map(|(expr, _)| &expr.kind) {
                    Some(ExprKind::Unknown { reason, .. }) => Role::Loses(Loss::Unmodelled(reason.clone())),
                    Some(ExprKind::Apply(..)) => Role::Loses(Loss::FunctionValue),
                    _ => Role::Fails(self.checker.describe(trouble)),
                };
                return Some(Chain::at(replay, trouble.span, role));
            }
            callees.find_map(|call| {
                let inner = self.replay(call, None)?;
                Some(self.first_trouble(&inner)?.then(replay, call.span, self.comes_from(call)))
            })
        })
    }
}
