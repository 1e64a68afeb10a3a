//! Deciding contracts. Each recursive group is decided once, by whichever thread first needs it.

mod decisions;
mod induction;
mod proofs;
mod sought;
mod strategy;

use std::sync::{Arc, PoisonError};

use rascal_light_model::Span;
use rascal_light_model::core::{Expr, ExprKind, FunctionId};
use rascal_light_shapes::with_stack;
use rustc_hash::{FxHashMap, FxHashSet};

use self::decisions::Decision;
pub use self::decisions::{Conclusion, Decisions};
use self::induction::Induction;
pub use self::proofs::{Failure, Proof, assumption, breach, is_unconditional};
pub use self::strategy::Strategy;
use crate::engine::{Claim, Context, Engine};
use crate::walk::{Part, Walker};

#[derive(Default)]
pub struct Prover {
    shared: Decisions,
    /// Under which those are filed.
    basis: u64,
    /// Those that it has made or seen, by the digest of the group.
    own: FxHashMap<u64, Arc<Decision>>,
}

impl Prover {
    pub fn sharing(shared: Decisions, basis: u64) -> Self {
        Self { shared, basis, own: FxHashMap::default() }
    }

    pub fn conclusion(&mut self, engine: &mut Engine, claim: Claim) -> Conclusion {
        if engine.budget.poll() {
            return Conclusion::Proof(Proof::Failed(Box::default()));
        }
        // A counterexample is written in the names that one root sees.
        let declarations = engine.program.declarations_fingerprint();
        let decision = self.decision(engine, claim.0, |known| known.declarations == declarations);
        let conclusion = decision.conclusion(claim, &mut engine.caches.shapes);
        // Its explanation analyses the function again, with the same lemmas whichever thread has decided it.
        if !matches!(conclusion, Conclusion::Proof(Proof::Proved)) {
            self.decide_callees(engine, claim.0);
        }
        conclusion
    }

    /// Those of the assertions that hold for these calls of the function, once relations are tracked.
    pub fn assertions(
        &mut self,
        engine: &mut Engine,
        id: FunctionId,
        contexts: &[Context],
        mut open: Vec<Span>,
    ) -> Vec<Span> {
        let (function, mut own) = (engine.program.function(id), Vec::new());
        // A nested function is analysed for calls of its own.
        Walker(&mut |part| {
            own.extend(if let Part::Expr(Expr { span, kind: ExprKind::Assert(_) }) = part { Some(*span) } else { None })
        })
        .function(function);
        open.retain(|span| own.contains(span));
        if !open.is_empty() && engine.sees_far() {
            self.decision(engine, id, |_| true);
            self.decide_callees(engine, id);
        }
        let mut proved = Vec::new();
        for strategy in Strategy::for_assertions(engine.program) {
            if open.is_empty() {
                break;
            }
            let precision = strategy.focus(engine, function);
            let failing = engine.attempt(id, precision, |engine| proofs::failing_assertions(engine, contexts));
            engine.focus = Default::default();
            let Some(failing) = failing else { break };
            proved.extend(open.extract_if(.., |span| !failing.contains(span)));
        }
        proved
    }

    /// On the group of this function. From then on, the engine relies on what is proved.
    fn decision(
        &mut self,
        engine: &mut Engine,
        member: FunctionId,
        serves: impl Fn(&Decision) -> bool,
    ) -> Arc<Decision> {
        let digest = engine.graph.group(engine.program, member).digest;
        if let Some(known) = self.own.get(&digest).filter(|known| serves(known)) {
            return Arc::clone(known);
        }
        let slot = self.shared.slot(self.basis, digest);
        // Waits for a thread that is at work on the group. Groups have no cycles, so neither has the waiting.
        let mut slot = slot.lock().unwrap_or_else(PoisonError::into_inner);
        let decision = slot
            .clone()
            .filter(|known| serves(known))
            .unwrap_or_else(|| Arc::new(with_stack(|| self.decide(engine, member))));
        if !engine.budget.poll() {
            engine.caches.proved.insert(digest, decision.lemmas.clone());
            self.own.insert(digest, Arc::clone(&decision));
            // Where the operations run out depends on the caches.
            if !engine.budget.has_overrun(&engine.caches.shapes) {
                *slot = Some(Arc::clone(&decision));
            }
        }

        decision
    }

    fn decide(&mut self, engine: &mut Engine, member: FunctionId) -> Decision {
        let induction = Induction::start(engine, member);
        if induction.is_open() {
            self.decide_callees(induction.engine, member);
        }
        induction.finish()
    }

    fn decide_callees(&mut self, engine: &mut Engine, member: FunctionId) {
        let program = engine.program;
        let own = engine.graph.group(program, member).digest;
        let (mut seen, mut pending) = (FxHashSet::from_iter([member]), vec![member]);
        while let Some(id) = pending.pop() {
            let group = engine.graph.group(program, id);
            if group.digest != own && !group.contracted.is_empty() && !engine.caches.proved.contains_key(&group.digest)
            {
                self.decision(engine, id, |_| true);
            }
            pending.extend(engine.graph.edges(program, id).into_iter().filter(|&callee| seen.insert(callee)));
        }
    }
}
