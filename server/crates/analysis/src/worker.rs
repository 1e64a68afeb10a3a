//! One thread's part in a check.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;

use rascal_light_model::Program;
use rascal_light_model::core::FunctionId;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::check::{Checked, Checker, Cluster, Results};
use crate::engine::{Budget, Engine};
use crate::shelf::{Arena, Shelf};
use crate::verify::Prover;
use crate::{Cancelled, Options};

/// What all the workers on one check have in common.
pub struct Job<'p> {
    pub program: &'p Program,
    pub basis: u64,
    pub options: Options,
    pub cancelled: Cancelled<'p>,
    pub shelf: &'p Shelf,
    /// The results of the last check, by a digest of all that each depends on.
    pub known: &'p FxHashMap<u64, Arc<Checked>>,
}

pub struct Worker<'p> {
    job: &'p Job<'p>,
    pub checker: Checker<'p>,
    arena: u64,
    /// Nothing has been analysed in the arena yet.
    is_fresh: bool,
    /// How many functions it has analysed.
    analysed: usize,
}

impl<'p> Worker<'p> {
    pub fn new(job: &'p Job<'p>) -> Self {
        job.shelf.take(job.program, job.basis).map_or_else(|| Self::fresh(job), |arena| Self::with(job, arena))
    }

    fn fresh(job: &'p Job<'p>) -> Self {
        Self { is_fresh: true, ..Self::with(job, Arena::new(job.program)) }
    }

    fn with(job: &'p Job<'p>, Arena { id, caches, texts }: Arena) -> Self {
        let mut checker = Checker::new(Engine::new(job.program, caches, job.cancelled), texts, job.options);
        checker.prover = Prover::sharing(job.shelf.decisions.clone(), job.basis);
        Self { job, checker, arena: id, is_fresh: false, analysed: 0 }
    }

    /// Leaves its arena for others, and gives how many functions it has analysed.
    pub fn finish(self) -> usize {
        let arena = Arena { id: self.arena, caches: self.checker.engine.caches, texts: self.checker.texts };
        self.job.shelf.put(self.job.program, self.job.basis, arena);
        self.analysed
    }

    /// The results of the last check, if they all still hold.
    pub fn recall(&mut self, cluster: &Cluster) -> Option<Results> {
        let known = Some(self.job.known).filter(|known| !known.is_empty())?;
        self.checker.walk(cluster, |_, _, key| known.get(&key).cloned())
    }

    /// The results that the cluster gets on empty caches. `None` if it was cancelled.
    pub fn check(&mut self, cluster: &Cluster) -> Option<Results> {
        let job = self.job;
        if !Budget::may_follow(self.checker.engine.caches.shapes.operations(), cluster.is_thorough(job.program)) {
            self.start_afresh();
        }
        let (mut crashed, mut known) = (FxHashSet::default(), Some(job.known));
        loop {
            let mut current = Vec::new();
            match catch_unwind(AssertUnwindSafe(|| self.attempt(cluster, known, &crashed, &mut current))) {
                Ok(results) if results.is_some() || self.checker.engine.budget.is_cancelled() => return results,
                // The operations ran out, and how soon they do depends on what the caches held.
                Ok(_) => known = None,
                // A panic may leave the caches broken, so the cluster starts over and leaves that unit out.
                Err(panic) if current.iter().all(|id| crashed.contains(id)) => resume_unwind(panic),
                Err(_) => crashed.extend(current),
            }
            self.start_afresh();
        }
    }

    /// `current` gets the unit at hand, to blame for a panic.
    fn attempt(
        &mut self,
        cluster: &Cluster,
        known: Option<&FxHashMap<u64, Arc<Checked>>>,
        crashed: &FxHashSet<FunctionId>,
        current: &mut Vec<FunctionId>,
    ) -> Option<Results> {
        self.checker.engine.budget.is_warm = !std::mem::take(&mut self.is_fresh);
        self.checker.walk(cluster, |checker, unit, key| {
            if let Some(checked) = known.and_then(|known| known.get(&key)).filter(|it| it.serves_in(self.arena)) {
                checker.engine.budget.is_warm = true;
                return Some(Arc::clone(checked));
            }
            current.clone_from(&unit.members);
            self.analysed += unit.members.len();
            let checked = checker.check_unit(unit, unit.members.iter().any(|id| crashed.contains(id)), self.arena);
            let budget = &checker.engine.budget;
            let is_void = budget.is_cancelled() || (budget.is_warm && checked.has_overrun());
            (!is_void).then(|| Arc::new(checked))
        })
    }

    fn start_afresh(&mut self) {
        *self = Self { analysed: self.analysed, ..Self::fresh(self.job) };
    }
}
