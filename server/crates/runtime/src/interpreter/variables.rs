//! Frames and local variables.

use std::sync::{Arc, Weak};

use rascal_light_model::core::{FunctionId, Local, Pattern, Site, Slot, Variable};
use rascal_light_model::{Code, Dialect, Span, Type};

use super::{Globals, Interpreter, Run};
use crate::value::Cell;
use crate::{Limit, Value};

/// The clause or contract that is running.
#[derive(Clone, Copy)]
pub(super) struct Activation<'a> {
    pub function: FunctionId,
    pub dialect: Dialect,
    /// In the library: the call by which user code entered it, where everything is placed.
    pub entry: Option<Site>,
    pub declared: &'a [Local],
    /// Some of those are `rebound`.
    pub rebinds: bool,
    pub result: &'a Type,
    /// Where its slots start on the stack.
    pub base: usize,
}

impl Activation<'_> {
    /// The frame of whoever drives the interpreter.
    pub fn outside(site: Site) -> Self {
        let Site { function, .. } = site;
        Self {
            function,
            dialect: Dialect::Rascal,
            entry: Some(site),
            declared: &[],
            rebinds: false,
            result: &Type::Value,
            base: 0,
        }
    }
}

#[derive(Clone)]
enum Storage {
    Own(Option<Value>),
    /// A nested function or closure has captured it.
    Shared(Arc<Cell>),
}

impl Storage {
    fn get(&self) -> Option<Value> {
        match self {
            Self::Own(value) => value.clone(),
            Self::Shared(cell) => cell.content().clone(),
        }
    }

    fn set(&mut self, value: Option<Value>) {
        match self {
            Self::Own(own) => *own = value,
            Self::Shared(cell) => *cell.content() = value,
        }
    }
}

/// The slots of all frames.
#[derive(Default)]
pub(super) struct LocalStore {
    stack: Vec<Storage>,
    /// Variables that can come to hold the closure that captures them, and would then never be freed.
    cyclic: Vec<Weak<Cell>>,
}

impl LocalStore {
    /// Empties the variables that closures may keep alive. Tells whether there were any.
    pub fn release_closures(&mut self) -> bool {
        let alive: Vec<_> = self.cyclic.drain(..).filter_map(|cell| cell.upgrade()).collect();
        for cell in &alive {
            let content = cell.content().take();
            drop(content);
        }
        !alive.is_empty()
    }
}

impl Drop for LocalStore {
    fn drop(&mut self) {
        self.release_closures();
    }
}

/// What `fail` goes back to in the light dialect.
pub(super) struct Checkpoint {
    locals: Vec<(Storage, Option<Value>)>,
    globals: Globals,
}

pub(super) type Captured = [(Slot, Arc<Cell>)];

impl<'a> Interpreter<'a> {
    /// Runs the work in a new frame with this many unassigned slots.
    pub(super) fn in_frame<T>(
        &mut self,
        frame: Activation<'a>,
        slots: usize,
        work: impl FnOnce(&mut Self) -> Run<T>,
    ) -> Run<T> {
        if self.depth >= self.operators.meter.budget.depth {
            return Err(Limit::Depth.into());
        }
        self.operators.meter.charge_each(slots / 4)?;
        let base = self.locals.stack.len();
        self.locals.stack.resize(base + slots, Storage::Own(None));
        let caller = std::mem::replace(&mut self.frame, Activation { base, ..frame });
        self.operators.dialect = self.frame.dialect;
        self.depth += 1;
        let result = work(self);
        self.depth -= 1;
        self.frame = caller;
        self.operators.dialect = self.frame.dialect;
        self.locals.stack.truncate(base);
        result
    }

    fn storage(&mut self, slot: Slot) -> Option<&mut Storage> {
        self.locals.stack.get_mut(self.frame.base + slot.0 as usize)
    }

    pub(super) fn local(&mut self, slot: Slot) -> Option<Value> {
        self.storage(slot)?.get()
    }

    pub(super) fn set_local(&mut self, slot: Slot, value: Option<Value>) {
        if let Some(storage) = self.storage(slot) {
            storage.set(value);
        }
    }

    /// Starts a new variable in the slot. A closure that captured the old one keeps that.
    pub(super) fn declare(&mut self, slot: Slot, value: Option<Value>) {
        if let Some(storage) = self.storage(slot) {
            *storage = Storage::Own(value);
        }
    }

    /// Starts the variables that all the matches of this pattern share.
    pub(super) fn declare_rebound(&mut self, pattern: &Pattern) {
        if self.frame.rebinds {
            let mut slots = Vec::new();
            pattern.note_bindings(&mut slots);
            slots.into_iter().for_each(|slot| self.declare(slot, None));
        }
    }

    /// Gives a pattern's variable its value.
    pub(super) fn bind_local(&mut self, slot: Slot, value: Value) {
        if self.frame.rebinds && self.frame.declared.get(slot.0 as usize).is_some_and(|local| local.rebound) {
            self.set_local(slot, Some(value));
        } else {
            self.declare(slot, Some(value));
        }
    }

    /// The variable as nested functions see it. `escapes` says that a function value will hold it.
    pub(super) fn capture(&mut self, slot: Slot, escapes: bool) -> Option<Arc<Cell>> {
        let storage = self.storage(slot)?;
        let cell = match storage {
            Storage::Shared(cell) => cell.clone(),
            Storage::Own(value) => Cell::new(value.take()),
        };
        *storage = Storage::Shared(cell.clone());
        if escapes && self.frame.declared.get(slot.0 as usize).is_some_and(|local| local.shared || local.rebound) {
            let cyclic = &mut self.locals.cyclic;
            if cyclic.len() == cyclic.capacity() {
                cyclic.retain(|cell| cell.strong_count() > 0);
                cyclic.reserve(cyclic.len());
            }
            cyclic.push(Arc::downgrade(&cell));
        }
        Some(cell)
    }

    /// Puts the wanted ones among the captured variables into the current frame.
    pub(super) fn adopt(&mut self, wanted: &[Slot], captured: &Captured) {
        for (slot, cell) in captured.iter().filter(|(slot, _)| wanted.contains(slot)) {
            if let Some(storage) = self.storage(*slot) {
                *storage = Storage::Shared(cell.clone());
            }
        }
    }

    /// Its name and its declared type.
    pub(super) fn declaration(&self, variable: Variable) -> (&'a str, &'a Type) {
        match variable {
            Variable::Local(slot) => {
                self.frame.declared.get(slot.0 as usize).map_or(("", &Type::Value), |local| (&local.name, &local.ty))
            }
            Variable::Global(id) => {
                let global = self.program.global(id);
                (&global.name, &global.ty)
            }
        }
    }

    /// One that lowering made up has the span of something else, and so is not observed.
    pub(super) fn is_written(&self, variable: Variable) -> bool {
        !self.declaration(variable).0.is_empty()
    }

    pub(super) fn variable(&mut self, variable: Variable) -> Run<Option<Value>> {
        match variable {
            Variable::Local(slot) => Ok(self.local(slot)),
            Variable::Global(id) => self.read_global(id),
        }
    }

    /// The value of a variable, which must have one.
    pub(super) fn assigned(&self, variable: Variable, value: Option<Value>, span: Span) -> Run<Value> {
        value.ok_or_else(|| {
            let message = format!("the variable `{}` has no value yet", self.declaration(variable).0);
            self.error(Code::UnassignedVariable, span, message)
        })
    }

    pub(super) fn store(&mut self, variable: Variable, value: Option<Value>) {
        match variable {
            Variable::Local(slot) => self.set_local(slot, value),
            Variable::Global(id) => self.set_global(id, value),
        }
    }

    pub(super) fn assign(&mut self, variable: Variable, value: Value, span: Span) -> Run<()> {
        let (name, ty) = self.declaration(variable);
        if !value.fits(ty, self.types) {
            return Err(self.misfit(&value, &format!("the variable `{name}`"), ty, span));
        }
        self.store(variable, Some(value));
        Ok(())
    }

    pub(super) fn snapshot(&mut self) -> Run<Checkpoint> {
        let slots = self.locals.stack.iter().skip(self.frame.base);
        let locals: Vec<_> = slots.map(|storage| (storage.clone(), storage.get())).collect();
        self.operators.meter.charge_each(locals.len())?;
        Ok(Checkpoint { locals, globals: self.globals() })
    }

    pub(super) fn restore(&mut self, snapshot: Checkpoint) {
        for (slot, (storage, value)) in self.locals.stack.iter_mut().skip(self.frame.base).zip(snapshot.locals) {
            *slot = storage;
            slot.set(value);
        }
        self.globals.current = snapshot.globals;
    }
}
