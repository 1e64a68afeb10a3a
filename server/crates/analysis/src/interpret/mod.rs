//! The abstract interpreter: one function at a time, on sets of values.
//!
//! Evaluation gives the normal outcome and leaves its store in place; `None` means there is none. Jumps
//! go on a list of [`Exit`]s with a store each, from which the construct that they target takes them.
//!
//! The folders follow the kinds of construct. These are sections 5 to 7 of the paper, where a jump is a kind of result.

mod calls;
mod control;
mod expressions;
mod limits;
mod paths;
mod patterns;
mod recorder;
mod relations;
mod sorts;
mod trail;
mod troubles;
mod variables;
mod visit;

use std::sync::Arc;

use rascal_light_model::core::{Function, Label, Local, Slot};
use rascal_light_model::{Name, Span, Type};
use rascal_light_shapes::{Landmarks, Shape, Shapes};
use smallvec::SmallVec;

pub use recorder::{Mention, Recorder, Seen};

pub use trail::{Cut, Invocation, Trail};
pub use troubles::{About, Effects, Trouble};

use crate::domain::{Domain, Store, Symbols, Tracked, Val, Var};
use crate::engine::{Caches, Context, Engine};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Jump {
    Return,
    Insert,
    Break(Label),
    Continue(Label),
    Fail(Label),
    /// An exception inside a `try`. Elsewhere it goes straight to the effects.
    Raise(Box<Trouble>),
}

#[derive(Clone, Debug)]
pub struct Exit {
    pub jump: Jump,
    pub span: Span,
    pub val: Val,
    pub store: Store,
}

/// The analysis of one call.
pub struct Frame<'e, 'p> {
    pub engine: &'e mut Engine<'p>,
    pub effects: Effects,
    pub recorder: Option<Recorder<'p>>,
    function: &'p Function,
    locals: &'p [Local],
    result_type: &'p Type,
    landmarks: Arc<Landmarks>,
    needs_indices: bool,
    symbols: Symbols,
    exits: Vec<Exit>,
    /// The arguments and then the environment, on entry.
    inputs: Vec<Val>,
    arity: usize,
    keywords: Vec<Name>,
    mode: Mode,
    /// What the code after a match may have assigned to its variables, before it is tried in another way.
    reassigned: Vec<(Slot, Shape)>,
    temporaries: u32,
    /// Counts the ways out that are not the normal one.
    interruptions: u32,
    /// Counts the times that `||` may have had a second solution.
    second_solutions: u32,
}

/// What depends on the constructs around the current one.
#[derive(Clone, Copy, Default)]
struct Mode {
    in_try: bool,
    in_contract: bool,
    requires_hold: bool,
    /// How many functions that the contract calls are being run in this frame.
    unfolded: u8,
    /// The result of a traversal may be compared with its subject.
    settling: bool,
    /// Values remember how they were built, for the rules of a traversal.
    tracing: bool,
    /// How many times the enclosing code is evaluated apart, once for each way a match can go.
    splits: usize,
}

impl<'e, 'p> Frame<'e, 'p> {
    pub fn new(engine: &'e mut Engine<'p>, context: &Context, recorder: Option<Recorder<'p>>) -> Self {
        let profile = engine.profile(context.function);
        let mode = Mode {
            settling: context.settling || profile.settles,
            requires_hold: context.meets_requires,
            splits: 1,
            ..Mode::default()
        };
        Self {
            function: engine.program.function(context.function),
            landmarks: engine.landmarks(context.function),
            engine,
            effects: Effects::default(),
            recorder,
            locals: &[],
            result_type: &Type::Value,
            needs_indices: profile.needs_indices,
            symbols: Symbols::default(),
            exits: Vec::new(),
            inputs: Vec::new(),
            arity: context.arguments.len(),
            keywords: context.keywords.iter().map(|(name, _)| name.clone()).collect(),
            mode,
            reassigned: Vec::new(),
            temporaries: 0,
            interruptions: 0,
            second_solutions: 0,
        }
    }

    pub fn shapes(&mut self) -> &mut Shapes {
        &mut self.engine.caches.shapes
    }

    pub fn domain(&mut self) -> Domain<'_> {
        let tracked = self.tracked();
        let Caches { shapes, known_parts, .. } = &mut self.engine.caches;
        Domain { shapes, symbols: &mut self.symbols, known_parts, tracked }
    }

    fn tracked(&self) -> Tracked {
        self.engine.focus.tracked
    }

    fn fresh(&mut self, shape: Shape) -> Val {
        self.domain().fresh(shape)
    }

    /// `None` if the shape is empty.
    fn inhabited(&mut self, shape: Shape) -> Option<Val> {
        (!shape.is_empty()).then(|| self.fresh(shape))
    }

    fn temporary(&mut self) -> Var {
        self.temporaries += 1;
        Var::Temporary(self.temporaries)
    }

    fn charge(&mut self, steps: usize) -> Option<()> {
        self.engine.budget.charge(steps, &mut self.engine.caches.shapes).then_some(())
    }

    fn in_mode<T>(&mut self, mode: Mode, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.mode, mode);
        let result = work(self);
        self.mode = outer;
        result
    }

    fn jump(&mut self, jump: Jump, span: Span, val: Val, store: Store) {
        self.interruptions += 1;
        self.exits.push(Exit { jump, span, val, store });
    }

    /// Takes the wanted exits from among those made since `mark`.
    fn take_exits(&mut self, mark: usize, wanted: impl Fn(&Jump) -> bool) -> Vec<Exit> {
        self.exits.extract_if(mark.., |exit| wanted(&exit.jump)).collect()
    }

    fn take_stores(&mut self, mark: usize, wanted: &Jump) -> Vec<Store> {
        self.take_exits(mark, |jump| jump == wanted).into_iter().map(|exit| exit.store).collect()
    }

    /// Continues from all these outcomes at once.
    fn gather(&mut self, mut outcomes: Vec<(Val, Store)>, store: &mut Store) -> Option<Val> {
        if outcomes.len() > 1 && !self.symbols.related.is_empty() {
            // The value is joined as a variable, so that it stays related to the others.
            let held = self.temporary();
            let stores = outcomes.into_iter().map(|(val, mut store)| {
                store.set(held, val);
                store
            });
            *store = self.domain().join_stores(stores)?;
            return store.remove(held);
        }
        *store = self.domain().join_stores(outcomes.iter_mut().map(|(_, store)| std::mem::take(store)))?;
        Some(self.domain().join_vals(&outcomes.iter().map(|(val, _)| val).collect::<SmallVec<[_; 4]>>()))
    }
}

/// The value of a statement that has none.
fn void() -> Val {
    Val::default().with_shape(Shape::NOTHING)
}
