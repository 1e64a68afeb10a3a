//! Declaring and using variables.

use std::mem::{replace, take};

use rascal_light_syntax::ast::{self, Ident, QualifiedName, StmtKind};

use super::{Lowerer, Typed, build};
use crate::core::{Expr, GlobalId, Slot, Variable};
use crate::resolve::Binding;
use crate::source::{Role, SymbolKind};
use crate::types::Trust;
use crate::{Name, Severity, Span, Type};

impl<'p> Lowerer<'p> {
    /// The names bound within go out of scope afterwards.
    pub fn in_scope<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.locals.mark();
        let outer = (replace(&mut self.locals.scope, span), take(&mut self.locals.other_arms));
        let lowered = lower(self);
        self.locals.unbind(mark).for_each(drop);
        (self.locals.scope, self.locals.other_arms) = outer;
        lowered
    }

    /// A scope whose variables start unassigned each time that it is entered.
    pub fn in_block(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> (Vec<Expr>, Type)) -> Typed {
        let outer = take(&mut self.locals.block_slots);
        let (steps, ty) = self.in_scope(span, lower);
        (build::block(span, replace(&mut self.locals.block_slots, outer), steps), ty)
    }

    pub fn new_slot(&mut self, name: Name, declared: Option<Type>, known: Type) -> Slot {
        self.locals.add_variable(name, declared, known, self.current, self.drafts[0].values_made)
    }

    pub fn temporary(&mut self, known: Type) -> Slot {
        self.new_slot(Name::default(), None, known)
    }

    /// Brings a name for this slot into scope. It is visible in the text from the given offset.
    pub fn name_slot(&mut self, name: &Ident, slot: Slot, kind: SymbolKind, visible_from: u32) {
        let binding = Binding::Variable { slot, kind, definition: name.span };
        self.locals.bind(&name.name, binding);
        self.recorder.local(&self.locals, name, binding, visible_from);
    }

    /// Declares a variable in the innermost block.
    pub fn declare(&mut self, name: &Ident, declared: Option<Type>, known: Type) -> Slot {
        if let Some(Binding::Variable { slot, kind, definition }) = self.locals.value_binding(&name.name) {
            let variable = self.locals.variable(slot);
            let is_parameter = kind != SymbolKind::Local && variable.owner == self.current;
            if (is_parameter && self.locals.scope == self.locals.body)
                || (variable.is_in_block && self.locals.scope.covers(definition))
            {
                self.checks.redeclared(name, definition, Severity::Error);
            }
        }
        let early = self.locals.used_early.remove(&name.span);
        let slot = early.unwrap_or_else(|| self.new_slot(name.name.clone(), declared, known));
        self.locals.block_slots.push(slot);
        // An assignment may be one to a global of a module that was not found.
        let is_local = self.locals.variable(slot).typed || !self.program.scope(self.module).unresolved;
        self.locals.variable_mut(slot).is_in_block = is_local;
        self.name_slot(name, slot, SymbolKind::Local, name.span.end);
        slot
    }

    /// Declares the variable of a pattern. It shares its slot with its namesake in an earlier arm of an `||`.
    pub fn declare_in_pattern(&mut self, name: &Ident, declared: Option<Type>, known: &Type) -> Slot {
        self.counts.bindings += 1;
        let namesake = self.locals.other_arms.iter().find(|(other, _)| *other == name.name);
        if let Some(&(_, binding @ Binding::Variable { slot, .. })) = namesake {
            let variable = self.locals.variable_mut(slot);
            variable.known = variable.known.lub(declared.as_ref().unwrap_or(known));
            if declared.as_ref() != Some(&variable.local.ty) {
                (variable.local.ty, variable.typed, variable.written) = (Type::Value, false, None);
                variable.trust = Trust::Guess;
            }
            self.locals.bind(&name.name, binding);
            self.recorder.binding(&self.locals, name, binding, Role::Write);
            return slot;
        }
        let kind = if self.locals.parameters_from.is_some() { SymbolKind::Parameter } else { SymbolKind::Local };
        if let Some(Binding::Variable { slot, definition, .. }) = self.locals.value_binding(&name.name)
            && self.locals.parameters_from.or(self.locals.pattern_from).is_some_and(|first| slot.0 as usize >= first)
        {
            self.checks.redeclared(name, definition, Severity::Warning);
        }
        let is_inferred = declared.is_none() && self.locals.is_subject_sure;
        let slot = self.new_slot(name.name.clone(), declared, known.clone());
        if is_inferred {
            self.locals.variable_mut(slot).trust = self.checks.bound(&name.name);
        }
        self.name_slot(name, slot, kind, self.locals.scope.start);
        slot
    }

    /// A nested function may use a variable that a block around it declares further on.
    pub fn declared_later(&mut self, name: &Ident) -> Option<Binding> {
        let mut blocks = self.locals.blocks.iter().rev().filter(|&&(_, owner)| owner != self.current);
        let declaration = |statement: &'p ast::Stmt| {
            let StmtKind::Variables(variables) = &statement.kind else { return None };
            let variable = variables.variables.iter().find(|variable| variable.name.name == name.name)?;
            Some((Some(&variables.ty), &variable.name, false))
        };
        let ((ty, declared, shared), owner) = blocks.find_map(|&(statements, owner)| {
            let introduced = || self.introduction(statements, name).map(|it| (None, it.name, it.is_preceded));
            Some((statements.iter().find_map(declaration).or_else(introduced)?, owner))
        })?;
        let slot = self.locals.used_early.get(&declared.span).copied().unwrap_or_else(|| {
            let ty = ty.map(|ty| self.program.resolve_type(self.module, ty));
            let slot = self.new_slot(name.name.clone(), ty, Type::Value);
            let variable = self.locals.variable_mut(slot);
            (variable.owner, variable.reassigned, variable.local.shared) = (owner, true, shared);
            self.locals.used_early.insert(declared.span, slot);
            slot
        });
        Some(Binding::Variable { slot, kind: SymbolKind::Local, definition: declared.span })
    }

    /// Notes that the current function uses the slot, and gives its static type.
    pub fn use_slot(&mut self, slot: Slot) -> Type {
        self.counts.final_reads += u32::from(self.locals.result_slot == Some(slot));
        if self.locals.variable(slot).owner != self.current {
            self.draft().captures.insert(slot);
        }
        self.locals.variable(slot).known.clone()
    }

    pub fn use_global(&mut self, name: &QualifiedName, id: GlobalId, role: Role) -> Type {
        let global = self.program.global(id);
        self.counts.final_reads += u32::from(global.assigned && !self.locals.on_entry);
        self.draft().uses.globals.push(id);
        self.recorder.global(name, id, role);
        global.ty.clone()
    }

    /// The variable that an assignment or `solve` means by this name, and its static type.
    pub fn variable_named(&mut self, name: &QualifiedName, role: Role) -> Option<(Variable, Type)> {
        let simple = name.simple();
        let mut binding = simple.and_then(|name| self.locals.value_binding(&name.name));
        if binding.is_none() {
            if let Some(id) = self.program.resolve_global(self.module, name) {
                return Some((Variable::Global(id), self.use_global(name, id, role)));
            }
            binding = simple.and_then(|name| self.declared_later(name));
        }
        let Some(binding @ Binding::Variable { slot, .. }) = binding else { return None };
        self.recorder.binding(&self.locals, &name.last, binding, role);
        Some((Variable::Local(slot), self.use_slot(slot)))
    }
}
