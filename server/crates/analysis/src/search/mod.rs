//! The search for concrete calls that break a contract or run into an error.
//!
//! Inputs are drawn from the shapes that the analysis suspects and from the program's own patterns. Those
//! that reach new code are kept and varied. The search is seeded, so it finds the same call every time.

mod generate;
mod membership;
mod shrink;
mod test_inputs;
mod trial;

use std::cell::RefCell;
use std::collections::BTreeMap;

use rascal_light_model::core::{Contract, FunctionId, Pitfall};
use rascal_light_model::{Code, Span, digest};
use rascal_light_runtime::Order;
use rascal_light_runtime::{Sentences, Value};
use rascal_light_shapes::Shape;
use rustc_hash::FxHashSet;

pub use generate::Generator;
pub use membership::{admits, shape_of};
pub use test_inputs::inputs_for;
pub use trial::{Counterexample, Input, Trial};

use crate::engine::{Context, Engine};

/// What can go wrong at a place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mishap {
    Fault(Code),
    /// A fault, here or in the function that is called here, on a value that is no part of the input.
    Built(Code),
    Assertion,
    /// An assertion fails on an input that is not outlandish.
    PlainAssertion,
    Pitfall(Pitfall),
}

pub type Witnesses = BTreeMap<(Span, Mishap), Counterexample>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Effort {
    /// For a run-time error, which most functions have some chance of.
    Brief,
    Quick,
    /// For an assertion, and the pitfalls that few functions can have.
    Fair,
    Thorough,
}

impl Effort {
    /// The inputs to try, and the steps of all runs together.
    fn limits(self) -> (usize, u64) {
        match self {
            Self::Brief => (48, 12_000),
            Self::Quick => (80, 40_000),
            Self::Fair => (1_500, 120_000),
            Self::Thorough => (6_000, 900_000),
        }
    }

    /// The runs spent on trimming an input that has reached new code.
    fn trims(self) -> usize {
        if self == Self::Thorough { 40 } else { 0 }
    }
}

/// Tries inputs until `judge` says that it has all it wants.
fn explore<'p>(
    engine: &mut Engine<'p>,
    contexts: &[Context],
    suspects: &[Vec<Shape>],
    effort: Effort,
    judge: &mut dyn FnMut(&mut Engine<'p>, &mut Trial<'_>, &Input) -> bool,
) {
    let (program, (runs, steps)) = (engine.program, effort.limits());
    let contexts: Vec<&Context> = contexts.iter().filter(|context| generate::can_generate(engine, context)).collect();
    if contexts.is_empty() || engine.budget.poll() {
        return;
    }
    let mut generator = Generator::new(engine, contexts.iter().map(|context| context.function), effort as u64);
    let (reached, mut covered) = (RefCell::new(FxHashSet::default()), FxHashSet::default());
    let mut observer = |site, _: &Value| _ = reached.borrow_mut().insert(site);
    let (mut trial, mut sentences) = (Trial::new(program), Sentences::new(program));
    trial.observe(&mut observer);
    let (mut promising, mut tried) = (Vec::<(Input, &Context)>::new(), FxHashSet::default());
    let runs = (runs + 2 * suspects.len().min(runs)).min(engine.most_inputs);
    for run in 0..runs {
        if trial.steps() + generator.work + sentences.steps / 16 > steps || engine.budget.poll() {
            return;
        }
        let mut context = contexts[run % contexts.len()];
        // First the plainest value of each suspect, then ever larger ones.
        let size = if run < suspects.len().max(contexts.len()) { 0 } else { 1 + run % 4 + 3 * run / runs };
        let suspect = suspects.get(run % (suspects.len() + usize::from(run % 3 == 0)).max(1));
        // The latest has come furthest.
        let parent = if run % 4 == 1 { promising.last() } else { generator.pick(&promising) };
        let input = match parent.filter(|_| size > 0 && run % 2 == 1) {
            Some((input, its_context)) => {
                context = its_context;
                generator.vary(&mut engine.caches.shapes, input, context)
            }
            None => generator.input(&mut engine.caches.shapes, context, suspect.map(Vec::as_slice), size),
        };
        let input = input.and_then(|input| input.parsed(&mut sentences));
        let Some(input) = input.filter(|input| tried.insert(digest(input))) else { continue };
        let steps_before = trial.steps();
        let mut is_done = judge(engine, &mut trial, &input);
        let is_cheap = trial.steps() - steps_before < steps / 1_000;
        let gained: Vec<_> = reached.borrow_mut().drain().filter(|site| covered.insert(*site)).collect();
        if !is_done && !gained.is_empty() {
            // The less there is to vary, the likelier the change that leads on.
            let lean = shrink::reduced(program, &input, if is_cheap { effort.trims() } else { 0 }, &mut |smaller| {
                is_done = is_done || (trial.steps() < steps && judge(engine, &mut trial, smaller));
                let reached = reached.take();
                gained.iter().all(|site| reached.contains(site))
            });
            promising.push((lean, context));
        }
        if is_done {
            return;
        }
    }
}

/// A call within the contexts that breaks the contract.
pub fn refute<'p>(
    engine: &mut Engine<'p>,
    contract: &'p Contract,
    contexts: &[Context],
    suspects: &[Vec<Shape>],
    effort: Effort,
) -> Option<Counterexample> {
    refute_in(Order::Forward, engine, contract, contexts, suspects, effort)
}

/// The same, with clauses and the elements of sets taken in this order.
pub fn refute_in<'p>(
    order: Order,
    engine: &mut Engine<'p>,
    contract: &'p Contract,
    contexts: &[Context],
    suspects: &[Vec<Shape>],
    effort: Effort,
) -> Option<Counterexample> {
    let mut found = None;
    explore(engine, contexts, suspects, effort, &mut |engine, trial, input| {
        trial.interpreter.options.order = order;
        let shapes = &engine.caches.shapes;
        let mut breaks = |input: &Input| {
            contexts
                .iter()
                .any(|context| input.lies_in(shapes, context))
                .then(|| trial.breaks(contract, input).filter(|_| trial.always_meets_requires(input)))
                .flatten()
        };
        found = breaks(input).map(|outcome| shrink::smallest(engine.program, input, outcome, &mut breaks));
        found.is_some()
    });
    found
}

/// Calls within the contexts that run into these mishaps in `owner`.
pub fn witnesses(
    engine: &mut Engine,
    owner: FunctionId,
    contexts: &[Context],
    suspects: &[Vec<Shape>],
    mut wanted: Vec<(Span, Mishap)>,
) -> Witnesses {
    let mut found = Witnesses::new();
    let is_rare =
        |mishap| matches!(mishap, Mishap::Assertion | Mishap::Pitfall(Pitfall::EndlessRewrite | Pitfall::StringSuffix));
    // Code that builds the wrong value mostly does so whenever it is reached, which takes few inputs for each clause.
    let mut tries_for_built = 12 + 2 * engine.program.function(owner).clauses.len();
    let is_worth_more = wanted.iter().any(|&(_, mishap)| is_rare(mishap));
    explore(
        engine,
        contexts,
        suspects,
        if is_worth_more { Effort::Fair } else { Effort::Brief },
        &mut |engine, trial, input| {
            for (mishap, outcome) in trial.mishaps(owner, input, &wanted) {
                let Some(at) = wanted.iter().position(|other| *other == mishap) else { continue };
                if !trial.always_meets_requires(input) {
                    break;
                }
                let mut recurs = |input: &Input| {
                    trial
                        .mishaps(owner, input, &[mishap])
                        .into_iter()
                        .find(|(other, _)| *other == mishap)
                        .map(|(_, outcome)| outcome)
                        .filter(|_| trial.always_meets_requires(input))
                };
                found.insert(wanted.swap_remove(at), shrink::smallest(engine.program, input, outcome, &mut recurs));
            }
            tries_for_built = tries_for_built.saturating_sub(1);
            wanted.iter().all(|(_, mishap)| tries_for_built == 0 && matches!(mishap, Mishap::Built(_)))
        },
    );
    found
}
