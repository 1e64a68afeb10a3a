//! Checking a module, in units of mutually recursive functions, callers first.

mod diagnostics;
mod explain;
mod findings;
mod messages;
mod pitfalls;
mod proofs;
mod properties;
mod quiet;
mod relocate;
mod reports;
mod texts;

use std::cmp::Reverse;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::sync::Arc;

use rascal_light_model::Span;
use rascal_light_model::core::FunctionId;
use rustc_hash::{FxHashMap, FxHashSet};

pub use findings::Findings;
pub use texts::Texts;

use crate::engine::{Caches, Context, Engine};
use crate::{FunctionReport, Options};

/// How many public callers of a private function are run in search of its errors.
const MOST_ENTRIES: usize = 6;

/// Top-level functions of the module that call one another.
pub struct Unit {
    pub members: Vec<FunctionId>,
    /// What callers outside the unit pass to its private members.
    pub incoming: Vec<Context>,
    /// Public functions outside the unit that lead to those.
    pub entries: Vec<FunctionId>,
}

/// The result for a unit.
pub struct Checked {
    reports: Vec<FunctionReport>,
    /// Where the clauses of the members stood.
    clauses: Vec<Span>,
    /// Its calls of private functions outside it.
    outgoing: Vec<Context>,
}

impl Checked {
    /// Whether it is valid only with the arena that it was made in.
    pub fn holds_shapes(&self) -> bool {
        !self.outgoing.is_empty()
    }
}

pub struct Checker<'p> {
    pub engine: Engine<'p>,
    texts: Texts,
    options: Options,
    /// The private functions that are used from outside the module's functions.
    escaping: FxHashSet<FunctionId>,
    /// The unit at hand, to blame for a panic.
    pub current: Vec<FunctionId>,
    pub analysed: usize,
    /// If set, gets the findings behind each report.
    pub kept: Option<Vec<Findings<'p>>>,
}

impl<'p> Checker<'p> {
    pub fn new(engine: Engine<'p>, texts: Texts, options: Options) -> Self {
        Self { engine, texts, options, escaping: FxHashSet::default(), current: Vec::new(), analysed: 0, kept: None }
    }

    pub fn into_caches(self) -> (Caches, Texts) {
        (self.engine.caches, self.texts)
    }

    /// Reuses what it can of `known`, and leaves the new results there. `None` if it was cancelled.
    pub fn check_functions(
        &mut self,
        checked: &[FunctionId],
        known: &mut FxHashMap<u64, Arc<Checked>>,
        crashed: &FxHashSet<FunctionId>,
    ) -> Option<Vec<FunctionReport>> {
        let program = self.engine.program;
        let callers = self.private_callers();
        if !callers.is_empty() {
            self.escaping = program.escaping_root_functions().into_iter().collect();
        }
        let mut incoming = FxHashMap::<FunctionId, Vec<Context>>::default();
        let (mut functions, mut used) = (Vec::new(), FxHashSet::default());
        for members in self.units(checked) {
            self.current.clone_from(&members);
            self.engine.see_far(members.iter().any(|&id| !program.function(id).contracts.is_empty()));
            let unit = Unit {
                incoming: members.iter().filter_map(|member| incoming.remove(member)).flatten().collect(),
                entries: self.entries(&members, &callers),
                members,
            };
            let key = self.key(&unit);
            let checked = match known.get(&key) {
                Some(checked) => Arc::clone(checked),
                None => Arc::new(self.check_unit(&unit, unit.members.iter().any(|member| crashed.contains(member)))),
            };
            if self.engine.budget.is_cancelled() {
                return None;
            }
            checked.outgoing.iter().for_each(|call| incoming.entry(call.function).or_default().push(call.clone()));
            functions.extend(relocate::moved(&checked.reports, &checked.clauses, &self.clause_spans(&unit)));
            known.insert(key, checked);
            used.insert(key);
        }
        known.retain(|key, _| used.contains(key));
        functions.sort_by_key(|function| function.name_span);
        Some(functions)
    }

    fn units(&mut self, functions: &[FunctionId]) -> Vec<Vec<FunctionId>> {
        let program = self.engine.program;
        let mut ranked: Vec<(usize, FunctionId)> =
            functions.iter().map(|&id| (self.engine.graph.group(program, id).rank, id)).collect();
        ranked.sort_by_key(|(rank, _)| Reverse(*rank));
        ranked.chunk_by(|a, b| a.0 == b.0).map(|unit| unit.iter().map(|(_, id)| *id).collect()).collect()
    }

    /// The function with those nested in it.
    fn with_nested(&self, id: FunctionId) -> Vec<FunctionId> {
        let (mut all, mut seen, mut next) = (vec![id], FxHashSet::from_iter([id]), 0);
        while let Some(&function) = all.get(next) {
            let callees = &self.engine.program.function(function).callees;
            all.extend(callees.iter().filter(|callee| callee.key == id.key && seen.insert(**callee)));
            next += 1;
        }
        all
    }

    /// The private functions of the module that this one mentions.
    fn private_callees(&self, id: FunctionId) -> Vec<FunctionId> {
        let program = self.engine.program;
        let callees =
            self.with_nested(id).into_iter().flat_map(|function| &program.function(function).callees).copied();
        callees
            .filter(|&callee| {
                callee.nested == 0
                    && callee != id
                    && program.function(callee).private
                    && program.function(callee).module == program.root()
            })
            .collect()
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

    fn key(&mut self, unit: &Unit) -> u64 {
        let (program, graph, shapes) = (self.engine.program, &mut self.engine.graph, &self.engine.caches.shapes);
        let overloads: Vec<_> = unit.members.iter().map(|&id| program.overloads_of(id)).collect();
        let reached =
            overloads.iter().flat_map(|overloads| &overloads.functions).chain(&unit.members).chain(&unit.entries);
        let digests: Vec<u64> = reached.map(|&id| graph.group(program, id).digest).collect();
        let incoming: Vec<_> = unit.incoming.iter().map(|context| context.digest(shapes)).collect();
        let members: Vec<_> =
            unit.members.iter().map(|id| (id, &program.function(*id).allowed, self.escaping.contains(id))).collect();
        BuildHasherDefault::<DefaultHasher>::default().hash_one((members, overloads, digests, incoming))
    }

    fn clause_spans(&self, unit: &Unit) -> Vec<Span> {
        unit.members
            .iter()
            .flat_map(|&id| &self.engine.program.function(id).clauses)
            .map(|clause| clause.span)
            .collect()
    }

    fn check_unit(&mut self, unit: &Unit, crashed: bool) -> Checked {
        self.analysed += unit.members.len();
        self.engine.budget.forgive_overruns();
        let (findings, outgoing) = self.analyse(unit, crashed);
        let reports = self.reports(unit, &findings);
        self.kept.iter_mut().zip([findings]).for_each(|(kept, findings)| kept.extend(findings));
        Checked { reports, clauses: self.clause_spans(unit), outgoing }
    }
}
