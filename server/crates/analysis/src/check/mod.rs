//! Checking a module, in units of mutually recursive functions, callers first.

mod clusters;
mod diagnostics;
mod explain;
mod findings;
mod forgotten;
mod messages;
mod overloads;
mod pitfalls;
mod points;
mod properties;
mod quiet;
mod relocate;
mod reports;
mod texts;

use rascal_light_model::core::FunctionId;
use rustc_hash::FxHashSet;

pub use clusters::{Checked, Cluster, Results};
pub use findings::Findings;
pub use texts::Texts;

use crate::Options;
use crate::engine::{Context, Engine};
use crate::verify::Prover;

/// How many public callers of a private function are run in search of its errors.
const MOST_ENTRIES: usize = 6;

/// Top-level functions of the module that call one another.
#[derive(Clone)]
pub struct Unit {
    pub members: Vec<FunctionId>,
    /// What callers outside the unit pass to its private members.
    pub incoming: Vec<Context>,
    /// Public functions outside the unit that lead to those.
    pub entries: Vec<FunctionId>,
    /// Its private members that are used from outside the module's functions.
    pub escaping: FxHashSet<FunctionId>,
}

pub struct Checker<'p> {
    pub engine: Engine<'p>,
    pub texts: Texts,
    options: Options,
    pub prover: Prover,
    /// If set, gets the findings behind each report.
    pub kept: Option<Vec<Findings<'p>>>,
    /// The functions in which the diagnostics of the unit at hand point at places.
    cited: FxHashSet<FunctionId>,
}

impl<'p> Checker<'p> {
    pub fn new(engine: Engine<'p>, texts: Texts, options: Options) -> Self {
        Self { engine, texts, options, prover: Prover::default(), kept: None, cited: FxHashSet::default() }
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
}
