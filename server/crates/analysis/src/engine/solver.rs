//! Summaries of calls: memoized, and for recursive functions found by iterating with widening.
//!
//! A summary is a function of the call alone, and so is the number of steps that it is charged at. That is
//! why a warm cache and a fresh start give the same results.

use std::collections::BTreeSet;
use std::sync::Arc;

use rascal_light_model::core::FunctionId;
use rascal_light_shapes::{Shape, Widening};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Context, Engine, Precision, Summary};
use crate::interpret::{Frame, SummaryWidening};

/// The steps that one call may take with the calls in its own group, for each function of the group.
const OWN_STEPS: u64 = 300_000;
/// How many kinds of call to one recursive function are told apart.
const MOST_PARTITIONS: usize = 16;

/// The summary of a call from outside the callee's group.
pub(super) struct Finished {
    summary: Arc<Summary>,
    own_steps: u64,
    /// The other finished summaries that it used.
    used: Vec<Arc<Finished>>,
}

impl Drop for Finished {
    /// A long chain of calls must not become a deep recursion here.
    fn drop(&mut self) {
        while let Some(used) = self.used.pop() {
            if let Some(mut last) = Arc::into_inner(used) {
                self.used.append(&mut last.used);
            }
        }
    }
}

struct Entry {
    context: Context,
    summary: Arc<Summary>,
    widening: SummaryWidening,
    input_widenings: Vec<Widening>,
    dependents: SmallVec<[usize; 4]>,
}

/// The calls within one group of recursive functions, solved together.
#[derive(Default)]
pub struct Solver {
    group: u64,
    entries: Vec<Entry>,
    exact: FxHashMap<Context, usize>,
    /// For each function and kind of call: the first such call, and then the widening of all later ones.
    partitions: FxHashMap<FunctionId, Vec<(Context, u64, Option<usize>)>>,
    stale: BTreeSet<usize>,
    running: Vec<usize>,
    used: Vec<Arc<Finished>>,
    /// The finished summaries that the current attempt has paid for, by address. Kept by the outermost.
    paid: FxHashSet<usize>,
}

impl Engine<'_> {
    /// Runs `work` as an attempt of its own, within these steps. Calls into the group share one solver.
    pub fn attempt<T>(
        &mut self,
        group: u64,
        precision: Precision,
        steps: u64,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.precision = precision;
        self.caches.shapes.take_folded();
        self.solvers = vec![Solver { group, ..Solver::default() }];
        // Coarse summaries are shared by all callers, so none is charged for them.
        self.budget.start(if precision == Precision::Coarse { u64::MAX } else { steps }, steps);
        let result = work(self);
        self.solvers.clear();
        (!self.budget.is_exhausted()).then_some(result)
    }

    pub fn summary(&mut self, context: Context) -> Arc<Summary> {
        if self.graph.is_distant(self.program, context.function) {
            return Arc::new(Frame::unknown_summary(self, &context));
        }
        let group = self.graph.group(self.program, context.function);
        let current = self.solvers.last().map(|solver| solver.group);
        // A function value can lead back to a caller, so a call that is passed one is solved with its caller.
        if current == Some(group.digest) || context.shapes().any(|shape| self.caches.shapes.holds_closure(shape)) {
            return self.demand(context);
        }
        if self.solvers.iter().any(|solver| solver.group == group.digest) {
            return Arc::new(Frame::unknown_summary(self, &context));
        }
        let key = (group.digest, self.precision, context);
        let finished = match self.caches.finished.get(&key) {
            Some(finished) => Arc::clone(finished),
            None => {
                let finished = self.solve_apart(group.digest, group.size, key.2.clone());
                if self.budget.is_given_up() {
                    return Arc::default();
                }
                self.solvers[0].paid.insert(Arc::as_ptr(&finished).addr());
                self.caches.finished.insert(key, Arc::clone(&finished));
                finished
            }
        };
        self.pay_for(&finished);
        self.solver().used.push(Arc::clone(&finished));
        Arc::clone(&finished.summary)
    }

    fn solve_apart(&mut self, group: u64, size: usize, context: Context) -> Arc<Finished> {
        let steps = if self.precision == Precision::Coarse { OWN_STEPS / 8 } else { OWN_STEPS };
        let allowed = steps + steps / 16 * size as u64;
        self.charge_folding();
        let callers_left = std::mem::replace(&mut self.budget.own_left, allowed);
        self.solvers.push(Solver { group, ..Solver::default() });
        let mut summary = self.demand(context.clone());
        self.charge_folding();
        let mut used = self.solvers.pop().map(|solver| solver.used).unwrap_or_default();
        let left = std::mem::replace(&mut self.budget.own_left, callers_left);
        if left == 0 {
            summary = Arc::new(Frame::unknown_summary(self, &context));
        }
        used.sort_unstable_by_key(Arc::as_ptr);
        used.dedup_by_key(|finished| Arc::as_ptr(finished));
        Arc::new(Finished { summary, own_steps: allowed - left, used })
    }

    fn charge_folding(&mut self) {
        let folded = self.caches.shapes.take_folded();
        self.budget.charge(folded as u64);
    }

    /// Charges a reused summary, and those it used, once for each attempt.
    fn pay_for(&mut self, finished: &Finished) {
        let mut pending = vec![finished];
        while let Some(finished) =
            pending.pop().filter(|_| self.precision != Precision::Coarse && !self.budget.is_given_up())
        {
            if self.solvers[0].paid.insert(std::ptr::from_ref(finished).addr()) {
                self.budget.spent += finished.own_steps;
                pending.extend(finished.used.iter().map(|used| &**used));
            }
        }
    }

    fn solver(&mut self) -> &mut Solver {
        let innermost = self.solvers.len() - 1;
        &mut self.solvers[innermost]
    }

    /// The summary so far; the final one if no other call of this solver is being evaluated.
    fn demand(&mut self, context: Context) -> Arc<Summary> {
        let index = match self.solver().exact.get(&context) {
            Some(&index) => index,
            None => self.entry_for(context),
        };
        let caller = self.solver().running.last().copied();
        if self.solver().stale.contains(&index) && !self.solver().running.contains(&index) {
            self.evaluate(index);
        }
        let solver = self.solver();
        match caller {
            Some(caller) if !solver.entries[index].dependents.contains(&caller) => {
                solver.entries[index].dependents.push(caller)
            }
            Some(_) => {}
            None => self.stabilise(),
        }
        Arc::clone(&self.solver().entries[index].summary)
    }

    fn stabilise(&mut self) {
        while !self.solver().stale.is_empty() && !self.budget.is_exhausted() {
            let sweep: Vec<usize> = self.solver().stale.iter().rev().copied().collect();
            for index in sweep {
                if self.solver().stale.contains(&index) {
                    self.evaluate(index);
                }
            }
        }
    }

    fn evaluate(&mut self, index: usize) {
        let solver = self.solver();
        solver.stale.remove(&index);
        solver.running.push(index);
        let entry = &mut solver.entries[index];
        let (context, previous) = (entry.context.clone(), Arc::clone(&entry.summary));
        let mut widening = std::mem::take(&mut entry.widening);
        let summary = Frame::summarise(self, &context, &previous, &mut widening);
        let solver = self.solver();
        solver.running.pop();
        let entry = &mut solver.entries[index];
        entry.widening = widening;
        if summary != *previous {
            entry.summary = Arc::new(summary);
            solver.stale.extend(&entry.dependents);
        }
    }

    /// A new entry for the first call of its kind; for later ones, one that covers them all.
    fn entry_for(&mut self, context: Context) -> usize {
        let form = context.with_shapes(context.shapes().map(|_| Shape::EMPTY));
        let mut kind = context.shapes().fold(0u64, |kind, shape| kind.rotate_left(7) ^ self.caches.shapes.kind(shape));
        let partitions = self.solver().partitions.entry(context.function).or_default();
        let find = |partitions: &[(Context, u64, _)], kind| {
            partitions.iter().position(|known| known.1 == kind && known.0 == form)
        };
        if partitions.len() >= MOST_PARTITIONS && find(partitions, kind).is_none() {
            kind = 0;
        }
        let Some(partition) = find(partitions, kind) else {
            partitions.push((form, kind, None));
            return self.add_entry(context, true);
        };
        let Some(index) = partitions[partition].2 else {
            let (function, plain) = (context.function, context.with_shapes(context.shapes()));
            let index = self.add_entry(plain, false);
            self.solver().partitions.entry(function).or_default()[partition].2 = Some(index);
            return index;
        };
        let profile = self.profile(context.function);
        let landmarks = self.landmarks(&profile);
        let innermost = self.solvers.len() - 1;
        let (solver, shapes) = (&mut self.solvers[innermost], &mut self.caches.shapes);
        let entry = &mut solver.entries[index];
        let inputs = entry.context.shapes().zip(context.shapes()).zip(&mut entry.input_widenings);
        let widened = inputs.map(|((old, new), widening)| widening.step(shapes, old, new, &landmarks));
        let widened = context.with_shapes(widened);
        if widened != entry.context {
            entry.context = widened;
            solver.stale.insert(index);
        }
        index
    }

    fn add_entry(&mut self, context: Context, exact: bool) -> usize {
        let solver = self.solver();
        let index = solver.entries.len();
        if exact {
            solver.exact.insert(context.clone(), index);
        }
        let input_widenings = context.shapes().map(|_| Widening::default()).collect();
        solver.entries.push(Entry {
            context,
            summary: Arc::default(),
            widening: SummaryWidening::default(),
            input_widenings,
            dependents: SmallVec::new(),
        });
        solver.stale.insert(index);
        index
    }
}
