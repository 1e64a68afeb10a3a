//! Summaries of calls: memoized, and for recursive functions found by iterating with widening.
//!
//! A summary is a function of the call alone, and so is the number of steps that it is charged at. That is
//! why a warm cache and a fresh start give the same results. This is the trace memoization of the paper's
//! section 8, which keeps nothing from one question to the next.

use std::collections::BTreeSet;
use std::sync::Arc;

use rascal_light_model::core::FunctionId;
use rascal_light_shapes::{Shape, Widening};
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::SummaryWidening;
use super::budget::steps_for;
use super::{Context, Engine, Precision, Summary};
use crate::domain::Tracked;
use rascal_light_model::Type;
use rascal_light_shapes::{Head, Lattice};

/// How many kinds of call to one recursive function are told apart.
const MOST_PARTITIONS: usize = 16;
/// A function with a contract has the steps to analyse a recursion for seconds, nearly all of it on ever more kinds of
/// call. So there, no new kind is told apart after this many evaluations for each member of the group, and one more.
const EVALUATIONS_PER_FUNCTION: usize = 10;
/// And an inner recursion is no longer solved apart once that has taken this many steps.
const MOST_STEPS_APART: u64 = 5_000;

/// Analyses one call, and gives a summary that covers the previous one too.
pub type Summarise<'p> = fn(&mut Engine<'p>, &Context, &Summary, &mut SummaryWidening) -> Summary;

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

/// What the finished summaries of one other group have cost a solver.
#[derive(Default)]
struct Inner {
    steps: u64,
    is_taken_in: bool,
}

/// The calls within one group of recursive functions, solved together.
#[derive(Default)]
pub struct Solver {
    group: u64,
    is_recursive: bool,
    /// The evaluations that are left until all new kinds of call count as one.
    evaluations: usize,
    entries: Vec<Entry>,
    exact: FxHashMap<Context, usize>,
    /// For each function and kind of call: the first such call, and then the widening of all later ones.
    partitions: FxHashMap<FunctionId, Vec<(Context, u64, Option<usize>)>>,
    stale: BTreeSet<usize>,
    running: Vec<usize>,
    used: Vec<Arc<Finished>>,
    /// The finished summaries that have been charged, by address.
    paid: FxHashSet<usize>,
    /// By the digest of the group.
    inner: FxHashMap<u64, Inner>,
    /// The steps that have been moved from the allowance to this group.
    granted: u64,
    /// The steps left for other groups. After that, callees are known by their declarations alone.
    allowance: u64,
    /// While calls are evaluated for the first time: the steps that must be left to go through them again.
    reserve: u64,
}

impl<'p> Engine<'p> {
    /// Runs `work` as an attempt of its own; `None` if it takes too many steps. Its calls into the function's
    /// group share one solver.
    pub fn attempt<T>(
        &mut self,
        function: FunctionId,
        precision: Precision,
        work: impl FnOnce(&mut Self) -> T,
    ) -> Option<T> {
        self.precision = precision;
        self.solvers.clear();
        self.start_solver(function);
        self.budget.start(&mut self.caches.shapes);
        let allowed = self.budget.left + self.solver().allowance;
        let result = work(self);
        self.budget.spent += allowed - self.budget.left - self.solvers.first().map_or(0, |solver| solver.allowance);
        self.solvers.clear();
        self.budget.finish(&mut self.caches.shapes).then_some(result)
    }

    fn start_solver(&mut self, function: FunctionId) {
        let group = self.graph.group(self.program, function);

        // Relations settle within a few rounds or not at all, and their steps are the slowest.
        let relates = self.focus.tracked.relates();
        self.budget.left = steps_for(group.size, group.bytes, self.sees_far && !relates);
        self.solvers.push(Solver {
            group: group.digest,
            is_recursive: group.is_recursive,
            evaluations: if self.sees_far { EVALUATIONS_PER_FUNCTION * (group.size + 1) } else { usize::MAX },
            allowance: if relates { 2 * self.budget.left } else { self.budget.left },
            ..Solver::default()
        });
    }

    pub fn summary(&mut self, context: &Context, summarise: Summarise<'p>) -> Arc<Summary> {
        self.analysed_summary(context, summarise).unwrap_or_else(|| Arc::new(self.unknown_summary(context)))
    }

    /// `None` where the callee is not analysed.
    fn analysed_summary(&mut self, context: &Context, summarise: Summarise<'p>) -> Option<Arc<Summary>> {
        let is_library = self.program.function(context.function).library;
        if (self.precision == Precision::Shallow && !is_library)
            || self.graph.is_distant(self.program, context.function)
        {
            return None;
        }
        let group = self.graph.group(self.program, context.function);
        // A function value can lead back to a caller, so a call that is passed one is solved with its caller.
        if self.solver().group == group.digest || context.shapes().any(|shape| self.caches.shapes.holds_closure(shape))
        {
            self.hypotheses.are_circular |= self.hypotheses.judging > 0 && self.solvers.len() == 1;
            return Some(self.demand(context, summarise));
        }
        if (group.is_huge() && !self.sees_far) || self.solvers.iter().any(|solver| solver.group == group.digest) {
            return None;
        }

        if group.is_recursive && self.takes_in(group.digest) {
            return Some(self.demand(context, summarise));
        }
        let outer = self.focus.tracked;
        if group.is_recursive && outer.relates() && !self.has_measures(context) {
            self.focus.tracked = Tracked { order: outer.order, ..Tracked::default() };
        }
        let summary = self.finished_summary(group.digest, context, summarise);
        self.focus.tracked = outer;
        summary
    }

    /// Whether further calls of that recursive group are solved with those of this one. Apart, an inner recursion starts
    /// over in each round of the outer one, which is worth its precision only while that is cheap.
    fn takes_in(&mut self, group: u64) -> bool {
        let innermost = self.solvers.len() - 1;
        let solver = &mut self.solvers[innermost];
        let Some(inner) = solver.inner.get_mut(&group).filter(|_| solver.is_recursive && self.sees_far) else {
            return false;
        };
        if !inner.is_taken_in && inner.steps > MOST_STEPS_APART {
            let steps = solver.allowance / 2;
            (solver.allowance, solver.granted, inner.is_taken_in) =
                (solver.allowance - steps, solver.granted + steps, true);
            self.budget.left += if self.budget.left > 0 { steps } else { 0 };
        }
        inner.is_taken_in
    }

    /// Whether relations could tell anything of the call: it has a number or a collection among its inputs, or several
    /// among its outputs.
    fn has_measures(&mut self, context: &Context) -> bool {
        let is_single = |ty: &Type| matches!(ty, Type::List(_) | Type::Set(_) | Type::Bool | Type::Str);
        let gives_several =
            self.program.function(context.function).clauses.iter().any(|clause| !is_single(&clause.result));
        let is_tree = |shape: Shape| {
            let node = self.caches.shapes.get(shape);
            node.scalars.is_empty() && node.alts.iter().all(|alt| matches!(alt.head, Head::Constructor(_)))
        };
        gives_several || self.focus.tracked.sought.is_some() || !context.shapes().all(is_tree)
    }

    fn finished_summary(&mut self, group: u64, context: &Context, summarise: Summarise<'p>) -> Option<Arc<Summary>> {
        let is_library = self.program.function(context.function).library;
        let key = (group, self.precision, self.focus.tracked, self.sees_far);
        let cached = self.caches.finished.get(&key).and_then(|calls| calls.get(context)).cloned();
        let is_paid =
            cached.as_ref().is_some_and(|finished| self.solver().paid.contains(&Arc::as_ptr(finished).addr()));
        if self.solver().allowance == 0 && !is_paid && !is_library {
            return None;
        }
        let finished = cached.or_else(|| {
            let finished = self.solve_apart(context, summarise)?;
            Some(Arc::clone(self.caches.finished.entry(key).or_default().entry(context.clone()).or_insert(finished)))
        })?;
        if !is_paid {
            self.pay_for(&finished);
            self.solver().inner.entry(group).or_default().steps += finished.own_steps;
        }
        Some(Arc::clone(&finished.summary))
    }

    /// `None` if the attempt was interrupted.
    fn solve_apart(&mut self, context: &Context, summarise: Summarise<'p>) -> Option<Arc<Finished>> {
        self.budget.charge(0, &mut self.caches.shapes);
        let callers_left = self.budget.left;
        self.start_solver(context.function);
        let allowed = self.budget.left;
        let mut summary = self.demand(context, summarise);
        self.budget.charge(0, &mut self.caches.shapes);
        let Solver { used, granted, .. } = self.solvers.pop()?;
        let allowed = allowed + granted;
        let left = std::mem::replace(&mut self.budget.left, callers_left);
        let name = &self.program.function(context.function).name;
        tracing::trace!(function = %name, steps = allowed - left, is_given_up = left == 0, "summary");
        if left == 0 {
            summary = Arc::new(self.unknown_summary(context));
        }
        (!self.budget.is_interrupted()).then(|| Arc::new(Finished { summary, own_steps: allowed - left, used }))
    }

    /// Charges a summary and those it used, each once, whether they were cached or not.
    fn pay_for(&mut self, finished: &Arc<Finished>) {
        let solver = self.solver();
        solver.used.push(Arc::clone(finished));
        let mut pending = vec![&**finished];
        while let Some(finished) = pending.pop() {
            if solver.paid.insert(std::ptr::from_ref(finished).addr()) {
                solver.allowance = solver.allowance.saturating_sub(finished.own_steps);
                pending.extend(finished.used.iter().map(|used| &**used).filter(|_| solver.allowance > 0));
            }
        }
    }

    fn solver(&mut self) -> &mut Solver {
        let innermost = self.solvers.len() - 1;
        &mut self.solvers[innermost]
    }

    /// The summary so far; the final one if no other call of this solver is being evaluated.
    fn demand(&mut self, context: &Context, summarise: Summarise<'p>) -> Arc<Summary> {
        let index = match self.solver().exact.get(context) {
            Some(&index) => index,
            None => self.entry_for(context),
        };
        let caller = self.solver().running.last().copied();
        if caller.is_none() {
            self.solver().reserve = self.budget.left / 5 * 2;
        }
        if self.solver().running.contains(&index) {
            // This recursion will take a second round, so it is better given up now than at the last step.
            if self.budget.left < self.solver().reserve {
                self.budget.left = 0;
            }
        } else if self.solver().stale.contains(&index) {
            self.evaluate(index, summarise);
        }
        let solver = self.solver();
        match caller {
            Some(caller) if !solver.entries[index].dependents.contains(&caller) => {
                solver.entries[index].dependents.push(caller)
            }
            Some(_) => {}
            None => self.stabilise(summarise),
        }
        Arc::clone(&self.solver().entries[index].summary)
    }

    fn stabilise(&mut self, summarise: Summarise<'p>) {
        self.solver().reserve = 0;
        while !self.solver().stale.is_empty() && !self.budget.is_exhausted() {
            let sweep: Vec<usize> = self.solver().stale.iter().rev().copied().collect();
            for index in sweep {
                if self.solver().stale.contains(&index) {
                    self.evaluate(index, summarise);
                }
            }
        }
    }

    fn evaluate(&mut self, index: usize, summarise: Summarise<'p>) {
        let solver = self.solver();
        solver.stale.remove(&index);
        solver.running.push(index);

        let entry = &mut solver.entries[index];
        let (context, previous) = (entry.context.clone(), Arc::clone(&entry.summary));
        let mut widening = std::mem::take(&mut entry.widening);
        solver.evaluations = solver.evaluations.saturating_sub(1);
        let summary = summarise(self, &context, &previous, &mut widening);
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
    fn entry_for(&mut self, context: &Context) -> usize {
        let form = context.with_shapes(context.shapes().map(|_| Shape::EMPTY));
        let mut kind = context.shapes().fold(0u64, |kind, shape| kind.rotate_left(7) ^ self.caches.shapes.kind(shape));
        for shape in context.shapes() {
            for &target in &self.focus.targets {
                kind = kind.rotate_left(1) ^ u64::from(self.caches.shapes.within(shape, target));
            }
        }
        let is_hurried = self.solver().evaluations == 0;
        let partitions = self.solver().partitions.entry(context.function).or_default();
        let find = |partitions: &[(Context, u64, _)], kind| {
            partitions.iter().position(|known| known.1 == kind && known.0 == form)
        };
        if (is_hurried || partitions.len() >= MOST_PARTITIONS) && find(partitions, kind).is_none() {
            kind = 0;
        }
        let Some(partition) = find(partitions, kind) else {
            partitions.push((form, kind, None));
            return self.add_entry(context.clone(), true);
        };
        let Some(index) = partitions[partition].2 else {
            let (function, plain) = (
                context.function,
                Context { relations: context.relations.clone(), ..context.with_shapes(context.shapes()) },
            );
            let index = self.add_entry(plain, false);
            self.solver().partitions.entry(function).or_default()[partition].2 = Some(index);
            return index;
        };
        let landmarks = self.landmarks(context.function);
        let innermost = self.solvers.len() - 1;
        let (solver, shapes) = (&mut self.solvers[innermost], &mut self.caches.shapes);
        let entry = &mut solver.entries[index];
        let inputs = entry.context.shapes().zip(context.shapes()).zip(&mut entry.input_widenings);
        let widened = inputs.map(|((old, new), widening)| widening.step(shapes, old, new, &landmarks));
        let widened =
            Context { relations: entry.context.relations.widen(&context.relations), ..context.with_shapes(widened) };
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
