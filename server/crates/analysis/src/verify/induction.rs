//! Deciding the contracts of a group of recursive functions together.
//!
//! All are assumed of the calls inside the group. Those that then fail are dropped, and the proofs that may have
//! used them are made again, until the rest prove one another. The contracts of other callees are decided first.

use rascal_light_model::core::{Contract, ContractKind, FunctionId};
use rustc_hash::FxHashMap;

use super::decisions::{Conclusion, Decision};
use super::proofs::{self, Failure, Proof};
use super::strategy::Strategy;
use crate::engine::{Claim, Engine, Hypotheses, Precision};
use crate::search::{self, Counterexample, Effort};

/// No further attempt is made on a contract whose attempts have taken this many steps.
const MOST_STEPS: u64 = 150_000;
/// About what a thorough search costs.
const STEPS_BEFORE_SEARCH: u64 = 20_000;

/// A contract that the plain analysis has not proved, and a quick search has not refuted.
struct Open {
    claim: Claim,
    failure: Box<Failure>,
    /// Those that have not failed yet, in order.
    strategies: Vec<Strategy>,
    /// With whether it rests on hypotheses.
    proof: Option<(Proof, bool)>,
    /// Its share of the steps that the attempts have taken.
    steps: u64,
    was_searched: bool,
    counterexample: Option<Counterexample>,
}

pub(super) struct Induction<'e, 'p> {
    pub engine: &'e mut Engine<'p>,
    conclusions: FxHashMap<Claim, Conclusion>,
    open: Vec<Open>,
}

impl<'e, 'p> Induction<'e, 'p> {
    /// Decides those contracts of the function's group that need no strategy.
    pub fn start(engine: &'e mut Engine<'p>, member: FunctionId) -> Self {
        let (program, group) = (engine.program, engine.graph.group(engine.program, member));
        engine.caches.proved.remove(&group.digest);
        let mut induction = Self { engine, conclusions: FxHashMap::default(), open: Vec::new() };
        let claims =
            group.contracted.iter().flat_map(|&id| (0..program.function(id).contracts.len()).map(move |at| (id, at)));
        let claims = claims.filter(|&claim| induction.contract(claim).kind != ContractKind::Requires).collect();
        induction.open = induction.decide_plainly(claims);
        induction
    }

    pub fn is_open(&self) -> bool {
        !self.open.is_empty()
    }

    pub fn finish(mut self) -> Decision {
        let mut open = std::mem::take(&mut self.open);
        self.prove_together(&mut open, &self.lemmas());
        for Open { claim, failure, proof, counterexample, .. } in open {
            let conclusion = match (proof, counterexample) {
                (Some((proof, _)), _) => Conclusion::Proof(proof),
                (None, Some(counterexample)) => Conclusion::Refuted(counterexample),
                (None, None) => Conclusion::Proof(Proof::Failed(failure)),
            };
            self.conclusions.insert(claim, conclusion);
        }
        Decision::new(self.engine, self.lemmas(), self.conclusions)
    }

    fn lemmas(&self) -> Vec<Claim> {
        let proved =
            self.conclusions.iter().filter(|(_, conclusion)| matches!(conclusion, Conclusion::Proof(Proof::Proved)));
        let mut lemmas: Vec<Claim> = proved.map(|(&claim, _)| claim).filter(|&claim| self.may_rely_on(claim)).collect();
        lemmas.sort_unstable();
        lemmas
    }

    /// The proof for an ill-typed function is taken back later.
    fn may_rely_on(&self, (id, _): Claim) -> bool {
        !self.engine.program.function(id).is_faulty
    }

    fn contract(&self, (id, at): Claim) -> &'p Contract {
        &self.engine.program.function(id).contracts[at]
    }

    fn decide_plainly(&mut self, mut pending: Vec<Claim>) -> Vec<Open> {
        let mut open = Vec::new();
        while let Some(&first) = pending.first() {
            let batch: Vec<Claim> = pending.extract_if(.., |claim| self.share_a_run(first, *claim)).collect();
            let proofs = self
                .attempt(&batch, None)
                .unwrap_or_else(|| batch.iter().map(|_| Proof::Failed(Box::default())).collect());
            for (claim, proof) in batch.into_iter().zip(proofs) {
                let conclusion = match proof {
                    Proof::Failed(failure) => self.search_quickly(claim, failure),
                    proof => Conclusion::Proof(proof),
                };
                match conclusion {
                    Conclusion::Proof(Proof::Failed(failure)) => {
                        let function = self.engine.program.function(claim.0);
                        let strategies = Strategy::all_for(self.engine, function, &function.contracts[claim.1]);
                        open.push(Open {
                            claim,
                            failure,
                            strategies,
                            proof: None,
                            steps: 0,
                            was_searched: false,
                            counterexample: None,
                        });
                    }
                    conclusion => _ = self.conclusions.insert(claim, conclusion),
                }
            }
        }
        open
    }

    /// Whether both speak of the same inputs.
    fn share_a_run(&self, a: Claim, b: Claim) -> bool {
        a == b || (a.0 == b.0 && [a, b].iter().all(|&claim| proofs::assumption(self.contract(claim)).is_none()))
    }

    fn prove_together(&mut self, open: &mut [Open], settled: &[Claim]) {
        let is_standing = |open: &&Open| !open.strategies.is_empty() && self.may_rely_on(open.claim);
        let mut standing: Vec<Claim> = open.iter().filter(is_standing).map(|open| open.claim).collect();
        while let Some(first) = open.iter().position(|open| open.proof.is_none() && !open.strategies.is_empty())
            && !self.engine.budget.is_cancelled()
        {
            let (claim, strategy) = (open[first].claim, open[first].strategies[0]);
            let is_alike = |other: &&mut Open| {
                let is_waiting = other.proof.is_none() && other.strategies.first() == Some(&strategy);
                is_waiting && (other.claim == claim || (!strategy.by_cases && self.share_a_run(claim, other.claim)))
            };
            let mut batch: Vec<&mut Open> = open.iter_mut().filter(is_alike).collect();
            let claims: Vec<Claim> = batch.iter().map(|open| open.claim).collect();
            let before = self.engine.budget.spent;
            let (mut proofs, is_inductive) =
                self.attempt_by_induction(&claims, strategy, [settled, &standing].concat());
            let steps = (self.engine.budget.spent - before) / claims.len() as u64;
            for open in &mut batch {
                match proofs.as_mut().and_then(Iterator::next) {
                    Some(Proof::Failed(mut failure)) if strategy.by_cases => {
                        open.failure.suspects.append(&mut failure.suspects)
                    }
                    Some(Proof::Failed(failure)) if !strategy.by_contracts => open.failure = failure,
                    Some(Proof::Failed(_)) => {}
                    // With other contracts in the run, the steps may have gone to those.
                    None if claims.len() > 1 => {}
                    None => open.strategies.retain(|&other| other == strategy || !other.covers(strategy)),
                    Some(proof) => open.proof = Some((proof, is_inductive)),
                }
                open.steps += steps;
                if open.proof.is_none() {
                    open.strategies.remove(0);
                    self.reconsider(open);
                }
            }
            let before = standing.len();
            standing.retain(|claim| batch.iter().all(|open| open.claim != *claim || !open.strategies.is_empty()));
            if standing.len() < before {
                open.iter_mut().for_each(|open| _ = open.proof.take_if(|(_, is_inductive)| *is_inductive));
            }
        }
    }

    /// After a failed attempt: looks harder for a counterexample once the cheap ones are over, and gives up in time.
    fn reconsider(&mut self, open: &mut Open) {
        if open.steps > MOST_STEPS {
            open.strategies.clear();
        }
        if open.steps > STEPS_BEFORE_SEARCH {
            open.strategies.retain(|strategy| !strategy.is_dearest());
        }
        if open.strategies.is_empty() || (open.steps > STEPS_BEFORE_SEARCH && !open.was_searched) {
            open.was_searched = true;
            let (contract, contexts) = (self.contract(open.claim), self.engine.declared_contexts(open.claim.0));
            open.counterexample =
                search::refute(self.engine, contract, &contexts, &open.failure.suspects, Effort::Thorough);
        }
        if open.counterexample.is_some() {
            open.strategies.clear();
        }
    }

    /// Also tells whether the hypotheses were used.
    fn attempt_by_induction(
        &mut self,
        batch: &[Claim],
        strategy: Strategy,
        claims: Vec<Claim>,
    ) -> (Option<std::vec::IntoIter<Proof>>, bool) {
        self.engine.hypotheses = Hypotheses { claims, ..Hypotheses::default() };
        let proofs = self.attempt(batch, Some(strategy));
        let Hypotheses { were_used, are_circular, .. } = std::mem::take(&mut self.engine.hypotheses);
        match were_used && are_circular {
            true => (self.attempt(batch, Some(strategy)).map(Vec::into_iter), false),
            false => (proofs.map(Vec::into_iter), were_used),
        }
    }

    /// `None` if it takes too many steps.
    fn attempt(&mut self, batch: &[Claim], strategy: Option<Strategy>) -> Option<Vec<Proof>> {
        let function = self.engine.program.function(batch[0].0);
        let contracts: Vec<&Contract> = batch.iter().map(|&claim| self.contract(claim)).collect();
        // A contract speaks of all inputs, whatever the callers of a private function pass.
        let contexts = self.engine.declared_contexts(function.id);
        let precision = strategy.map_or(Precision::Normal, |strategy| strategy.focus(self.engine, function));
        let spent = self.engine.budget.spent;
        let proofs = self.engine.attempt(function.id, precision, |engine| proofs::prove(engine, &contracts, &contexts));
        let proved =
            proofs.as_ref().map(|all| all.iter().map(|proof| !matches!(proof, Proof::Failed(_))).collect::<Vec<_>>());
        let (contracts, steps) =
            (batch.iter().map(|claim| claim.1).collect::<Vec<_>>(), self.engine.budget.spent - spent);
        tracing::debug!(function = %function.name, ?contracts, ?proved, steps, strategy = ?strategy.map(Strategy::words), "attempt");
        self.engine.focus = Default::default();
        proofs
    }

    fn search_quickly(&mut self, claim: Claim, failure: Box<Failure>) -> Conclusion {
        let (contract, contexts) = (self.contract(claim), self.engine.declared_contexts(claim.0));
        match search::refute(self.engine, contract, &contexts, &failure.suspects, Effort::Quick) {
            Some(counterexample) => Conclusion::Refuted(counterexample),
            None => Conclusion::Proof(Proof::Failed(failure)),
        }
    }
}
