//! Dividing a module into pieces of work that can run at the same time, and telling when a result still holds.

use std::cmp::Reverse;
use std::sync::Arc;

use rascal_light_model::core::FunctionId;
use rascal_light_model::{Program, digest};
use rascal_light_shapes::strongly_connected;
use rustc_hash::{FxHashMap, FxHashSet};

use super::relocate::Anchors;
use super::{Checker, MOST_ENTRIES, Unit, relocate};
use crate::FunctionReport;
use crate::engine::Context;

/// Units that calls of private functions tie together, callers first. They pass shapes on, and so share an arena.
pub struct Cluster(Vec<Unit>);

/// The result for a unit.
pub struct Checked {
    reports: Vec<FunctionReport>,
    /// Where the members stood, and the functions that their diagnostics point into.
    anchors: Anchors,
    /// Its calls of private functions outside it, each with its digest.
    outgoing: Vec<(u64, Context)>,
    /// The arena that those calls belong to.
    arena: u64,
    has_overrun: bool,
}

/// For each unit of a cluster, a digest of all that it depends on, and its result.
pub type Results = Vec<(u64, Arc<Checked>)>;

impl Checked {
    /// Whether it can stand in while other units of its cluster are analysed in this arena.
    pub fn serves_in(&self, arena: u64) -> bool {
        !self.has_overrun && (self.outgoing.is_empty() || self.arena == arena)
    }

    pub fn has_overrun(&self) -> bool {
        self.has_overrun
    }
}

impl Unit {
    fn has_contracts(&self, program: &Program) -> bool {
        self.members.iter().any(|&id| !program.function(id).contracts.is_empty())
    }
}

impl Cluster {
    pub fn is_thorough(&self, program: &Program) -> bool {
        self.0.iter().all(|unit| unit.has_contracts(program))
    }

    /// The reports, at the places where the functions now stand.
    pub fn reports(&self, program: &Program, results: &Results) -> Vec<FunctionReport> {
        results.iter().flat_map(|(_, checked)| relocate::moved(&checked.reports, &checked.anchors, program)).collect()
    }
}

impl Checker<'_> {
    pub fn clusters(&mut self, functions: &[FunctionId]) -> Vec<Cluster> {
        let callers = self.private_callers();
        let escaping = if callers.is_empty() { Vec::new() } else { self.engine.program.escaping_root_functions() };
        let escaping = FxHashSet::from_iter(escaping);
        let units = self.units(functions);
        let places = units.iter().enumerate().flat_map(|(at, members)| members.iter().map(move |&id| (id, at)));
        let places: FxHashMap<FunctionId, usize> = places.collect();
        let mut ties = vec![Vec::new(); units.len()];
        for (callee, members) in units.iter().enumerate() {
            for &caller in members.iter().filter_map(|id| callers.get(id)).flatten().filter_map(|id| places.get(id)) {
                ties[callee].push(caller);
                ties[caller].push(callee);
            }
        }
        let unit = |at: usize| Unit {
            members: units[at].clone(),
            incoming: Vec::new(),
            entries: self.entries(&units[at], &callers),
            escaping: units[at].iter().copied().filter(|id| escaping.contains(id)).collect(),
        };
        let cluster = |mut tied: Vec<usize>| {
            tied.sort_unstable();
            Cluster(tied.into_iter().map(unit).collect())
        };
        let mut clusters: Vec<Cluster> = strongly_connected(&ties).into_iter().rev().map(cluster).collect();
        // A thread waits for the proofs of its callees, so all that need no such proof come first.
        let (program, graph) = (self.engine.program, &mut self.engine.graph);
        clusters
            .sort_by_cached_key(|it| it.0.iter().map(|unit| graph.group(program, unit.members[0]).lemma_depth).max());
        clusters
    }

    /// Gets the result for each unit from `check`, which is given its digest, and hands its calls on.
    pub fn walk(
        &mut self,
        cluster: &Cluster,
        mut check: impl FnMut(&mut Self, &Unit, u64) -> Option<Arc<Checked>>,
    ) -> Option<Results> {
        let (mut results, mut calls) = (Results::new(), FxHashMap::<FunctionId, Vec<(u64, Context)>>::default());
        for unit in &cluster.0 {
            self.engine.see_far(unit.has_contracts(self.engine.program));
            let (digests, incoming): (Vec<_>, _) =
                unit.members.iter().filter_map(|id| calls.remove(id)).flatten().unzip();
            let key = self.key(unit, &digests);
            let checked = check(self, &Unit { incoming, ..unit.clone() }, key)?;
            checked.outgoing.iter().for_each(|call| calls.entry(call.1.function).or_default().push(call.clone()));
            results.push((key, checked));
        }
        Some(results)
    }

    pub fn check_unit(&mut self, unit: &Unit, crashed: bool, arena: u64) -> Checked {
        self.engine.budget.forgive_overruns(&mut self.engine.caches.shapes);
        let (findings, outgoing) = self.analyse(unit, crashed);
        let reports = self.reports(unit, &findings);
        self.kept.iter_mut().zip([findings]).for_each(|(kept, findings)| kept.extend(findings));
        let shapes = &self.engine.caches.shapes;
        Checked {
            reports,
            anchors: Anchors::new(self.engine.program, unit.members.iter().copied().chain(self.cited.drain())),
            outgoing: outgoing.into_iter().map(|call| (call.digest(shapes), call)).collect(),
            arena,
            has_overrun: self.engine.budget.has_overrun(shapes),
        }
    }

    /// The reports on all of the root's functions, from this one arena.
    pub fn check_root(&mut self) -> Vec<FunctionReport> {
        let (program, mut reports) = (self.engine.program, Vec::new());
        for cluster in self.clusters(program.root_functions()) {
            let results = self.walk(&cluster, |checker, unit, _| Some(Arc::new(checker.check_unit(unit, false, 0))));
            reports.extend(results.iter().flat_map(|results| cluster.reports(program, results)));
        }
        reports.sort_by_key(|report| report.name_span);
        reports
    }

    fn key(&mut self, unit: &Unit, incoming: &[u64]) -> u64 {
        let (program, graph) = (self.engine.program, &mut self.engine.graph);
        let overloads: Vec<_> = unit.members.iter().map(|&id| program.overloads_of(id)).collect();
        let reached =
            overloads.iter().flat_map(|overloads| &overloads.functions).chain(&unit.members).chain(&unit.entries);
        let digests: Vec<u64> = reached.map(|&id| graph.group(program, id).digest).collect();
        let members: Vec<_> = unit.members.iter().map(|id| (id, unit.escaping.contains(id))).collect();
        digest((members, overloads, digests, incoming))
    }

    fn units(&mut self, functions: &[FunctionId]) -> Vec<Vec<FunctionId>> {
        let program = self.engine.program;
        let mut ranked: Vec<(usize, FunctionId)> =
            functions.iter().map(|&id| (self.engine.graph.group(program, id).rank, id)).collect();
        ranked.sort_by_key(|(rank, _)| Reverse(*rank));
        ranked.chunk_by(|a, b| a.0 == b.0).map(|unit| unit.iter().map(|(_, id)| *id).collect()).collect()
    }

    fn private_callers(&self) -> FxHashMap<FunctionId, Vec<FunctionId>> {
        let program = self.engine.program;
        let mut callers = FxHashMap::<FunctionId, Vec<FunctionId>>::default();
        if program.root_functions().iter().any(|&id| program.function(id).private) {
            for &caller in program.root_functions() {
                self.private_callees(caller)
                    .into_iter()
                    .for_each(|callee| callers.entry(callee).or_default().push(caller));
            }
        }
        callers
    }

    /// The nearest callers that can be called with anything.
    fn entries(&self, members: &[FunctionId], callers: &FxHashMap<FunctionId, Vec<FunctionId>>) -> Vec<FunctionId> {
        const MOST_VISITED: usize = 64;
        let (mut queue, mut seen, mut entries) =
            (members.to_vec(), FxHashSet::from_iter(members.iter().copied()), Vec::new());
        let mut next = 0;
        while let Some(id) = queue.get(next).filter(|_| next < members.len() + MOST_VISITED) {
            for &caller in callers.get(id).into_iter().flatten().filter(|caller| seen.insert(**caller)) {
                if callers.contains_key(&caller) { queue.push(caller) } else { entries.push(caller) }
            }
            next += 1;
        }
        entries.truncate(MOST_ENTRIES);
        entries
    }
}
