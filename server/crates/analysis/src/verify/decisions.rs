//! What has come of the contracts of each group, in a form that other threads and later checks can use.

use std::sync::{Arc, Mutex, PoisonError};

use rascal_light_shapes::{Excerpt, Shapes};
use rustc_hash::FxHashMap;

use super::proofs::Proof;
use crate::engine::{Claim, Engine};
use crate::search::Counterexample;

const MOST_GROUPS: usize = 5_000;

#[derive(Clone)]
pub enum Conclusion {
    Proof(Proof),
    Refuted(Counterexample),
}

pub(super) struct Decision {
    /// The contracts that other proofs may rely on.
    pub lemmas: Vec<Claim>,
    /// The fingerprint of the declarations of the root for which it was made.
    pub declarations: u64,
    conclusions: FxHashMap<Claim, Conclusion>,
    /// The shapes in those.
    excerpt: Excerpt,
}

impl Decision {
    pub fn new(engine: &Engine, lemmas: Vec<Claim>, mut conclusions: FxHashMap<Claim, Conclusion>) -> Self {
        let mut shapes = Vec::new();
        for conclusion in conclusions.values_mut() {
            if let Conclusion::Proof(Proof::Failed(failure)) = conclusion {
                shapes.extend(failure.shapes().map(|shape| *shape));
            }
        }
        let (declarations, excerpt) = (engine.program.declarations_fingerprint(), engine.caches.shapes.excerpt(shapes));
        Self { lemmas, declarations, conclusions, excerpt }
    }

    pub fn conclusion(&self, claim: Claim, shapes: &mut Shapes) -> Conclusion {
        let mut conclusion =
            self.conclusions.get(&claim).cloned().unwrap_or(Conclusion::Proof(Proof::Failed(Box::default())));
        if let Conclusion::Proof(Proof::Failed(failure)) = &mut conclusion {
            failure.shapes().for_each(|shape| *shape = shapes.import(&self.excerpt, *shape));
        }
        conclusion
    }
}

/// By the basis of the program and the digest of the group.
#[derive(Clone, Default)]
pub struct Decisions(Arc<Mutex<FxHashMap<(u64, u64), Slot>>>);

/// Locked while the group is being decided.
type Slot = Arc<Mutex<Option<Arc<Decision>>>>;

impl Decisions {
    pub(super) fn slot(&self, basis: u64, group: u64) -> Slot {
        let mut groups = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if groups.len() == MOST_GROUPS {
            groups.clear();
        }
        Arc::clone(groups.entry((basis, group)).or_default())
    }
}
