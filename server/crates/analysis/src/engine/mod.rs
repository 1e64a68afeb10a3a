//! Analysis across functions: what calls what, and what each call comes to.

mod budget;
mod call_graph;
mod filters;
mod lemmas;
mod named_shapes;
mod profile;
mod solver;
mod summary;

use std::sync::Arc;

use rascal_light_model::core::{FunctionId, GlobalId, Overloads};
use rascal_light_model::{Constructor, Program};
use rascal_light_shapes::{Filter, Kinds, Landmarks, Scalars, Shape, Shapes};
use rustc_hash::FxHashMap;

pub use budget::Budget;
pub use filters::{Variables, collection_head};
pub use lemmas::{Claim, Hypotheses};
pub use profile::Profile;
pub use summary::{Cause, Context, Phase, Summary, SummaryWidening};

use crate::domain::KnownParts;
use crate::domain::Tracked;
use call_graph::CallGraph;
use named_shapes::NamedShapes;
use solver::{Finished, Solver};

/// What holds in all programs with one [`basis`](Program::basis), whatever their roots. So whatever depends on a
/// function is keyed by its fingerprint, or by the digest of its group.
pub struct Caches {
    pub shapes: Shapes,
    pub known_parts: KnownParts,
    finished: FxHashMap<Setting, FxHashMap<Context, Arc<Finished>>>,
    profiles: FxHashMap<(FunctionId, u64), Arc<Profile>>,
    named: NamedShapes,
    /// The declared shape of each global that is assigned somewhere.
    assigned_globals: FxHashMap<GlobalId, Option<Shape>>,
    exceptions: FxHashMap<&'static str, Shape>,
    opaque_fields: Option<Arc<[Vec<bool>]>>,
    /// What the key of each closure in a shape stands for.
    pub closures: FxHashMap<u64, Overloads>,
    /// The contracts that hold, by the digest of their group.
    pub proved: FxHashMap<u64, Vec<Claim>>,
}

/// What a summary depends on besides the call: the digest of all code that it can reach, how carefully it is analysed,
/// and whether distant functions are.
type Setting = (u64, Precision, Tracked, bool);

impl Caches {
    pub fn new(program: &Program) -> Self {
        Self {
            shapes: Shapes::new(Arc::new(program.types().clone())),
            known_parts: KnownParts::default(),
            finished: FxHashMap::default(),
            profiles: FxHashMap::default(),
            named: NamedShapes::default(),
            assigned_globals: FxHashMap::default(),
            exceptions: FxHashMap::default(),
            opaque_fields: None,
            closures: FxHashMap::default(),
            proved: FxHashMap::default(),
        }
    }

    /// Grows with the memory that they hold.
    pub fn footprint(&self) -> usize {
        self.shapes.footprint()
            + 2 * self.finished.values().map(FxHashMap::len).sum::<usize>()
            + 2 * self.profiles.len()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Precision {
    /// Callees are known by their declarations alone.
    Shallow,
    /// Callees are analysed on what they are passed.
    Normal,
    /// Also keeps what the [`Focus`] with this digest asks for, and relies on proved contracts.
    Focused(u64),
}

/// What one attempt at a proof attends to.
#[derive(Default)]
pub struct Focus {
    /// Widening keeps apart what these tell apart.
    pub distinctions: Vec<Filter>,
    pub thresholds: Vec<i64>,
    /// Widening takes a value that lies in some of these to be any value that does.
    pub targets: Vec<Shape>,
    /// A callee with contracts is known by those alone.
    pub by_contracts: bool,
    /// Code is analysed apart for each alternative of what it binds.
    pub by_cases: bool,
    pub tracked: Tracked,
    /// Those of each function, with all the above added.
    pub landmarks: FxHashMap<FunctionId, Arc<Landmarks>>,
}

pub struct Engine<'p> {
    pub program: &'p Program,
    pub caches: Caches,
    pub graph: CallGraph,
    /// The graph that is not in use: the whole one, or the near one.
    spare_graph: CallGraph,
    sees_far: bool,
    /// A bound on the inputs that each search for a concrete call tries.
    pub most_inputs: usize,
    pub budget: Budget<'p>,
    pub precision: Precision,
    /// Empty unless the precision is `Focused`.
    pub focus: Focus,
    pub hypotheses: Hypotheses,
    solvers: Vec<Solver>,
    /// For patterns without variables in scope, by their address in the program and whether order is tracked.
    closed_filters: FxHashMap<(usize, bool), Option<Filter>>,
    compiling_regexes: FxHashMap<usize, bool>,
    any_tree: Option<Filter>,
    /// The same for the parameters of a clause.
    closed_rows: FxHashMap<(usize, bool), Option<Filter>>,
}

impl<'p> Engine<'p> {
    pub fn new(program: &'p Program, caches: Caches, cancelled: &'p dyn Fn() -> bool) -> Self {
        Self {
            program,
            caches,
            graph: CallGraph::near(),
            spare_graph: CallGraph::default(),
            sees_far: false,
            most_inputs: usize::MAX,
            budget: Budget::new(cancelled),
            precision: Precision::Normal,
            focus: Focus::default(),
            hypotheses: Hypotheses::default(),
            solvers: Vec::new(),
            closed_filters: FxHashMap::default(),
            compiling_regexes: FxHashMap::default(),
            any_tree: None,
            closed_rows: FxHashMap::default(),
        }
    }

    /// Whether distant functions are analysed too. It is so for the functions that have contracts.
    pub fn see_far(&mut self, far: bool) {
        if std::mem::replace(&mut self.sees_far, far) != far {
            std::mem::swap(&mut self.graph, &mut self.spare_graph);
        }
    }

    pub fn sees_far(&self) -> bool {
        self.sees_far
    }

    /// The `RuntimeException`s of this name.
    pub fn exception(&mut self, name: &'static str) -> Shape {
        let (types, Caches { shapes, exceptions, .. }) = (self.program.types(), &mut self.caches);
        *exceptions.entry(name).or_insert_with(|| {
            let alts: Vec<_> = (0..=3)
                .filter_map(|arity| types.exception(name, arity))
                .map(|id| shapes.any_built_by(id).clone())
                .collect();
            if alts.is_empty() { Shape::VALUE } else { shapes.make(Scalars::default(), alts) }
        })
    }

    /// All that the global can hold, which may be nothing; `None` if it is a constant.
    pub fn assignable(&mut self, id: GlobalId) -> Option<Shape> {
        let (program, Caches { shapes, assigned_globals, .. }) = (self.program, &mut self.caches);
        *assigned_globals.entry(id).or_insert_with(|| {
            let global = program.global(id);
            let values = global.assigned.then(|| shapes.of_type(&global.ty))?;
            Some(if global.may_start_unassigned { shapes.with_kinds(values, Kinds::NOTHING) } else { values })
        })
    }

    /// For each constructor, whether the type of each field is unknown. Empty where all are known.
    pub fn opaque_fields(&mut self) -> Arc<[Vec<bool>]> {
        let known = self.caches.opaque_fields.clone().unwrap_or_else(|| {
            let of_constructor = |constructor: &Constructor| {
                let fields: Vec<bool> = constructor.all_fields().map(|field| !self.is_decidable(&field.ty)).collect();
                if fields.contains(&true) { fields } else { Vec::new() }
            };
            self.program.types().constructors.iter().map(of_constructor).collect()
        });
        Arc::clone(self.caches.opaque_fields.insert(known))
    }

    pub fn is_focused(&self) -> bool {
        matches!(self.precision, Precision::Focused(_))
    }

    pub fn landmarks(&mut self, function: FunctionId) -> Arc<Landmarks> {
        let profile = self.profile(function);
        if !self.is_focused() {
            return Arc::clone(&profile.landmarks);
        }
        if let Some(known) = self.focus.landmarks.get(&function) {
            return Arc::clone(known);
        }
        let mut landmarks = Landmarks::clone(&profile.landmarks);
        self.focus.targets.iter().for_each(|&target| landmarks.add_target(&self.caches.shapes, target));
        self.focus.distinctions.iter().for_each(|&filter| landmarks.add_distinction(&self.caches.shapes, filter));
        self.focus.thresholds.iter().for_each(|&threshold| landmarks.add_threshold(threshold));
        Arc::clone(self.focus.landmarks.entry(function).or_insert(Arc::new(landmarks)))
    }
}
