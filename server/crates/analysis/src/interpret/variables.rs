//! Locals and globals.

use rascal_light_model::core::{Function, GlobalId, Slot, Variable};
use rascal_light_model::{Code, Name, Span, Type};
use rascal_light_shapes::{Kinds, Shape};

use super::{About, Frame, Seen, Trouble};
use crate::domain::{Store, Val, Var};
use crate::engine::{Cause, Context, Phase};

impl<'p> Frame<'_, 'p> {
    /// Its name and declared type.
    pub(super) fn declaration(&self, var: Var) -> (Name, &'p Type) {
        match var {
            Var::Local(slot) => self
                .locals
                .get(slot.0 as usize)
                .map_or((Name::default(), &Type::Value), |local| (local.name.clone(), &local.ty)),
            Var::Global(id) | Var::Old(id) => {
                let global = self.engine.program.global(id);
                (global.name.clone(), &global.ty)
            }
            _ => (Name::default(), &Type::Value),
        }
    }

    /// Whether the store cannot tell what it holds: a closure may assign it, or its name stands for several variables.
    pub(super) fn is_shared(&self, var: Var) -> bool {
        match var {
            Var::Local(slot) => self.locals.get(slot.0 as usize).is_some_and(|local| local.shared),
            Var::Global(id) | Var::Old(id) => self.engine.program.global(id).has_copies,
            _ => false,
        }
    }

    /// Such a variable always holds any value of its type, so a callee that captures it need not be told.
    pub(super) fn is_assigned_shared(&self, callee: &Function, var: Var, shape: Shape) -> bool {
        let Var::Local(slot) = var else { return false };
        let local = callee.clauses.first().and_then(|clause| clause.locals.get(slot.0 as usize));
        local.is_some_and(|local| local.shared) && !self.may_be_nothing(shape)
    }

    /// Any value of its type.
    pub(super) fn any_value_of(&mut self, var: Var, may_be_unassigned: bool) -> Val {
        let assignable = if let Var::Global(id) = var { self.engine.assignable(id) } else { None };
        let shape = assignable.unwrap_or_else(|| {
            let declared = self.declaration(var).1;
            self.shapes().of_type(declared)
        });
        let shape = if may_be_unassigned { self.shapes().with_kinds(shape, Kinds::NOTHING) } else { shape };
        self.fresh(shape)
    }

    pub(super) fn may_be_nothing(&self, shape: Shape) -> bool {
        self.engine.caches.shapes.get(shape).has(Kinds::NOTHING)
    }

    /// What the variable holds, which may be nothing.
    pub(super) fn held(&mut self, var: Var, store: &mut Store) -> Val {
        match (store.get(var), var) {
            // Any call may have changed it.
            (Some(val), _) if self.is_shared(var) => self.any_value_of(var, self.may_be_nothing(val.shape)),
            (Some(val), _) => val.clone(),
            (None, Var::Old(id)) if !self.engine.program.global(id).assigned => self.held(Var::Global(id), store),
            (None, Var::Global(id)) if !self.engine.program.global(id).assigned => {
                let val = self.constant(id);
                store.set(var, val.clone());
                val
            }
            (None, Var::Local(slot)) => {
                self.any_value_of(var, !(self.is_shared(var) && self.function.captures.contains(&slot)))
            }
            (None, _) => self.any_value_of(var, false),
        }
    }

    fn constant(&mut self, id: GlobalId) -> Val {
        let Some(initialiser) = self.engine.program.global(id).initialiser else { return self.fresh(Shape::NOTHING) };
        if self.engine.program.global(id).may_start_unassigned {
            return self.any_value_of(Var::Global(id), true);
        }
        if self.engine.graph.is_initialised_early(self.engine.program, id) {
            return self.any_value_of(Var::Global(id), false);
        }
        let environment = self.engine.graph.group(self.engine.program, initialiser).globals.clone();
        let environment = environment
            .into_iter()
            .map(|id| (Var::Global(id), self.any_value_of(Var::Global(id), false).shape))
            .collect();
        let context = Context {
            function: initialiser,
            phase: Phase::Both,
            arguments: Vec::new(),
            keywords: Vec::new(),
            environment,
            relations: Default::default(),
            meets_requires: false,
            settling: false,
        };
        let summary = self.engine.summary(&context, Frame::summarise);
        match summary.exit.as_ref().and_then(|exit| exit.get(Var::Result)) {
            // What ties it to another global held only when that had its initial value.
            Some(result) if !context.environment.is_empty() => self.fresh(result.shape),
            Some(result) => self.domain().import(result, &[]),
            None => self.any_value_of(Var::Global(id), false),
        }
    }

    pub(super) fn read(&mut self, var: Var, span: Span, store: &mut Store) -> Option<Val> {
        let mut val = self.held(var, store);
        let (name, declared) = self.declaration(var);
        if self.may_be_nothing(val.shape) {
            val.shape = self.shapes().present(val.shape);
            let trouble = Trouble::new(Cause::Error(Code::UnassignedVariable), span).about(About::Name(name.clone()));
            self.raise(Trouble { certain: val.shape.is_empty(), ..trouble }, store);
            store.set(var, val.clone());
        }
        if !name.is_empty() {
            self.see(span, Seen::Value, val.shape, declared);
        }
        (!val.shape.is_empty()).then_some(val)
    }

    pub(super) fn assign(&mut self, variable: Variable, val: Val, span: Span, store: &mut Store) -> Option<Val> {
        let var = Var::from(variable);
        let val = self.fit(val, self.declaration(var).1, span)?;
        self.write(var, val.clone(), store);
        Some(val)
    }

    pub(super) fn write(&mut self, var: Var, val: Val, store: &mut Store) {
        match var {
            Var::Local(slot) if !self.function.captures.contains(&slot) => {}
            // Reached through a function value, whose globals are not passed in.
            Var::Global(_) if store.get(var).is_none() => self.effects.assigns_any_global = true,
            _ => _ = self.effects.assigned.insert(var),
        }
        store.set(var, val);
    }

    pub(super) fn bind_slot(&mut self, slot: Slot, mut val: Val, span: Span, store: &mut Store) {
        let reassigned = self.reassigned.iter().rfind(|(other, _)| *other == slot).filter(|_| !self.mode.in_contract);
        if let Some(&(_, assigned)) = reassigned {
            let shape = self.shapes().join(val.shape, assigned);
            val = self.fresh(shape);
        }
        self.see(span, Seen::Value, val.shape, self.declaration(Var::Local(slot)).1);
        store.set(Var::Local(slot), val);
    }

    /// Any assigned global may have been assigned.
    pub(super) fn forget_globals(&mut self, store: &mut Store) {
        self.effects.assigns_any_global = true;
        for (var, val) in store.iter_mut() {
            if let Var::Global(id) = var
                && let Some(shape) = self.engine.assignable(id)
            {
                let shape = if self.may_be_nothing(val.shape) { shape } else { self.shapes().present(shape) };
                *val = self.fresh(shape);
            }
        }
    }

    /// Gives the variables that were assigned since `before` their values back.
    pub(super) fn undo_assignments(&mut self, store: &mut Store, before: &Store) {
        for (var, val) in before.iter() {
            if store.get(var).is_none_or(|now| now.sym != val.sym) {
                store.set(var, val.clone());
            }
        }
        store.retain(|var| before.get(var).is_some());
    }
}
