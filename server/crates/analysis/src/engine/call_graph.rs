//! Groups of mutually recursive functions, and what each group can reach.

use std::rc::Rc;

use rascal_light_model::core::{FunctionId, GlobalId};
use rascal_light_model::{Program, digest};
use rascal_light_shapes::strongly_connected;
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Group {
    /// Changes with any code that the group can reach.
    pub digest: u64,
    /// Greater than that of every other group that it reaches.
    pub rank: usize,
    /// How many groups with contracts lie below it, on the path that has most.
    pub lemma_depth: usize,
    pub size: usize,
    /// The members that have contracts. Sorted.
    pub contracted: Vec<FunctionId>,
    /// The length of its text.
    pub bytes: u32,
    pub is_recursive: bool,
    /// The assigned globals that it, or a function that it reaches, mentions. Sorted.
    pub globals: Vec<GlobalId>,
}

impl Group {
    /// Whether it is too large to analyse again for each caller that has no contract.
    pub fn is_huge(&self) -> bool {
        self.is_recursive && self.bytes > 3 * NEAR_BYTES
    }
}

/// An imported function is distant if it reaches more than this many bytes of text.
const NEAR_BYTES: u32 = 12_000;

#[derive(Default)]
pub struct CallGraph {
    groups: FxHashMap<FunctionId, Rc<Group>>,
    early: FxHashMap<GlobalId, bool>,
    /// `None` where no function counts as distant.
    distant: Option<FxHashMap<FunctionId, bool>>,
}

impl CallGraph {
    /// A graph that ends at distant functions, so that a module costs time by its own size and not the project's.
    pub fn near() -> Self {
        Self { distant: Some(FxHashMap::default()), ..Self::default() }
    }

    /// Whether the function is known by its declaration alone. One with a contract never is.
    pub fn is_distant(&mut self, program: &Program, id: FunctionId) -> bool {
        let Some(distant) = &mut self.distant else { return false };
        if let Some(&known) = distant.get(&id) {
            return known;
        }
        let function = program.function(id);
        let is_imported = function.module != program.root() && !function.library && id.nested == 0;
        let (mut seen, mut pending, mut bytes) = (FxHashSet::from_iter([id]), Vec::new(), 0);
        pending.extend((is_imported && function.contracts.is_empty()).then_some(id));
        while let Some(next) = pending.pop().filter(|_| bytes <= NEAR_BYTES) {
            let function = program.function(next);
            if !function.library {
                bytes += if next.nested == 0 { function.length() } else { 0 };
                pending.extend(dependencies(program, next).filter(|&callee| seen.insert(callee)));
            }
        }
        *distant.entry(id).or_insert(bytes > NEAR_BYTES)
    }

    pub fn is_initialised_early(&mut self, program: &Program, id: GlobalId) -> bool {
        *self.early.entry(id).or_insert_with(|| !program.global(id).assigned && program.is_initialised_early(id))
    }

    pub fn edges(&mut self, program: &Program, id: FunctionId) -> Vec<FunctionId> {
        if self.is_distant(program, id) { Vec::new() } else { dependencies(program, id).collect() }
    }

    pub fn group(&mut self, program: &Program, id: FunctionId) -> Rc<Group> {
        if !self.groups.contains_key(&id) {
            self.explore(program, id);
        }
        Rc::clone(&self.groups[&id])
    }

    fn explore(&mut self, program: &Program, root: FunctionId) {
        let mut found = vec![root];
        let mut indices = FxHashMap::from_iter([(root, 0)]);
        let mut edges: Vec<Vec<usize>> = Vec::new();
        while let Some(&id) = found.get(edges.len()) {
            let unseen = self.edges(program, id).into_iter().filter(|callee| !self.groups.contains_key(callee));
            let index_of = |callee| {
                *indices.entry(callee).or_insert_with(|| {
                    found.push(callee);
                    found.len() - 1
                })
            };
            edges.push(unseen.map(index_of).collect());
        }
        for component in strongly_connected(&edges) {
            let members: Vec<FunctionId> = component.iter().map(|&index| found[index]).collect();
            let is_recursive = component.len() > 1 || edges[component[0]].contains(&component[0]);
            let group = Rc::new(self.summarise(program, &members, is_recursive));
            self.groups.extend(members.into_iter().map(|member| (member, Rc::clone(&group))));
        }
    }

    fn summarise(&mut self, program: &Program, members: &[FunctionId], is_recursive: bool) -> Group {
        let mut digests = Vec::new();
        let (mut globals, mut lemma_depth) = (Vec::new(), 0);
        for &id in members {
            let function = program.function(id);
            digests.push(digest((id, function.fingerprint, self.is_distant(program, id))));
            // This goes by the order of declarations, which no fingerprint has.
            digests.extend(
                function.globals.iter().filter(|&&global| self.is_initialised_early(program, global)).map(digest),
            );
            globals.extend(function.globals.iter().filter(|&&global| program.global(global).assigned));
            for callee in self.edges(program, id).into_iter().filter_map(|callee| self.groups.get(&callee)) {
                digests.push(callee.digest);
                globals.extend(&callee.globals);
                lemma_depth = lemma_depth.max(callee.lemma_depth + usize::from(!callee.contracted.is_empty()));
            }
        }
        digests.sort_unstable();
        digests.dedup();
        globals.sort_unstable();
        globals.dedup();
        let digest = digest((digests, &globals));
        let bytes = members.iter().map(|&id| program.function(id).length()).fold(0, u32::saturating_add);
        let mut contracted: Vec<_> = members
            .iter()
            .copied()
            .filter(|&id| id.nested == 0 && !program.function(id).contracts.is_empty())
            .collect();
        contracted.sort_unstable();
        Group {
            digest,
            rank: self.groups.len(),
            lemma_depth,
            contracted,
            size: members.len(),
            bytes,
            is_recursive,
            globals,
        }
    }
}

fn dependencies(program: &Program, id: FunctionId) -> impl Iterator<Item = FunctionId> {
    let function = program.function(id);
    let constants = function.globals.iter().map(|&global| program.global(global)).filter(|global| !global.assigned);
    function.callees.iter().copied().chain(constants.filter_map(|global| global.initialiser))
}
