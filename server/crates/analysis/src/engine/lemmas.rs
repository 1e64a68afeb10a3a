//! Which contracts a proof may rely on.

use rascal_light_model::core::{Contract, Function, FunctionId};

use super::Engine;

/// A contract, by its function and its position there.
pub type Claim = (FunctionId, usize);

/// The contracts of the recursive group at hand, which its proofs assume of the calls inside it. That is an induction
/// on the depth of calls.
#[derive(Default)]
pub struct Hypotheses {
    pub claims: Vec<Claim>,
    pub were_used: bool,
    /// A contract has called into the group. Such a call is no smaller than the one that it judges, so the
    /// induction does not cover it.
    pub are_circular: bool,
    /// How many contracts are being evaluated.
    pub judging: u32,
}

impl<'p> Engine<'p> {
    pub fn lemmas_of(&mut self, function: &'p Function) -> Vec<&'p Contract> {
        if !self.is_focused() || !self.sees_far {
            return Vec::new();
        }
        let digest = self.graph.group(self.program, function.id).digest;
        let proved = self.caches.proved.get(&digest);
        // What another group's solver finds is cached, so it must not rest on a hypothesis.
        let assumed = if self.solvers.len() == 1 { &self.hypotheses.claims[..] } else { &[] };
        let own = proved.map_or(assumed, Vec::as_slice).iter().filter(|(id, _)| *id == function.id);
        let contracts: Vec<_> = own.map(|&(_, at)| &function.contracts[at]).collect();
        self.hypotheses.were_used |= proved.is_none() && !contracts.is_empty();
        contracts
    }
}
