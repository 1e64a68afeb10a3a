//! Global variables. Their initialisers run once, however often the interpreter is reset.

use rascal_light_model::Span;
use rascal_light_model::core::{GlobalId, Overloads};
use rustc_hash::FxHashMap;

use super::{Call, Interpreter, Run};
use crate::chance::Chance;
use crate::{Exception, Stop, Value};

/// The state of the globals at one moment: those that no longer have their initial values.
#[derive(Clone, Debug, Default)]
pub struct Globals(FxHashMap<GlobalId, Option<Value>>);

#[derive(Default)]
pub(super) struct GlobalStore {
    pub current: Globals,
    /// What `old(..)` reads.
    pub on_entry: Globals,
    initial: FxHashMap<GlobalId, Result<Option<Value>, Stop>>,
    initialising: bool,
}

impl GlobalStore {
    /// An initial value may hold a closure, whose variables have state of their own: then they are `stale`.
    pub fn reset(&mut self, stale: bool) {
        self.current.0.clear();
        if stale {
            self.initial.clear();
        }
    }
}

impl Interpreter<'_> {
    /// `None` makes it unassigned.
    pub fn set_global(&mut self, id: GlobalId, value: Option<Value>) {
        if self.globals.initialising {
            self.globals.initial.insert(id, Ok(value));
        } else {
            self.globals.current.0.insert(id, value);
        }
    }

    /// `None` if it is unassigned.
    pub fn global(&mut self, id: GlobalId) -> Result<Option<Value>, Stop> {
        self.enter(None, |this| this.read_global(id))
    }

    pub fn globals(&self) -> Globals {
        self.globals.current.clone()
    }

    pub(super) fn read_global(&mut self, id: GlobalId) -> Run<Option<Value>> {
        match self.globals.current.0.get(&id) {
            Some(value) if !self.globals.initialising => Ok(value.clone()),
            _ => self.initial_value(id),
        }
    }

    pub(super) fn read_old(&mut self, id: GlobalId) -> Run<Option<Value>> {
        match self.globals.on_entry.0.get(&id) {
            Some(value) => Ok(value.clone()),
            None => self.initial_value(id),
        }
    }

    fn initial_value(&mut self, id: GlobalId) -> Run<Option<Value>> {
        let program = self.program;
        // Initialisers can affect one another only through a global that is assigned: then order matters.
        if self.globals.initial.is_empty() && !program.assigned_globals().is_empty() {
            program.globals().iter().for_each(|&global| self.initialise(global));
        }
        self.initialise(id);
        Ok(self.globals.initial.get(&id).cloned().unwrap_or(Ok(None))?)
    }

    /// Has a budget and random numbers of its own, so that a run is the same whether or not it is the first.
    fn initialise(&mut self, id: GlobalId) {
        if self.globals.initial.contains_key(&id) {
            return;
        }
        self.globals.initial.insert(id, Ok(None));
        let global = self.program.global(id);
        let Some(initialiser) = global.initialiser else { return };
        let overloads = Overloads { functions: vec![initialiser], constructors: Vec::new() };
        let call = Call { arguments: &[], keywords: &[], span: Span::default() };

        let steps = std::mem::take(&mut self.operators.meter.used);
        let depth = std::mem::take(&mut self.depth);
        let nested = std::mem::replace(&mut self.globals.initialising, true);
        let (trace, current) = (std::mem::take(&mut self.trace), self.globals());
        let chance = std::mem::replace(&mut self.chance, Chance::seeded(id.0));
        let outcome = self.dispatch(&overloads, &[], call).map(Option::flatten);
        (self.operators.meter.used, self.depth, self.globals.initialising) = (steps, depth, nested);
        (self.trace, self.globals.current, self.chance) = (trace, current, chance);

        // Rascal would not load the module, so this is no outcome of the function that reads the global.
        let outcome = outcome.map_err(|unwind| match self.stop_of(unwind, call.span) {
            stop @ (Stop::Exception(Exception { site, .. }) | Stop::Error { site, .. }) => {
                let reason = format!("the initialiser of `{}`, which {}", global.name, stop.describe(self.types));
                Stop::Unsupported { site, reason: reason.into() }
            }
            stop => stop,
        });
        self.globals.initial.insert(id, outcome);
    }
}
