//! The variables of one top-level clause or one contract, and the scopes of their names.

use std::mem::{replace, take};

use rascal_light_syntax::ast::{self, Ident, QualifiedName, StmtKind};
use rustc_hash::FxHashMap;

use super::jump::Target;
use super::{Lowerer, Typed, build};
use crate::checks::Trust;
use crate::core::{ContractKind, Expr, GlobalId, Label, Local, Slot, Variable};
use crate::names::{Role, SymbolKind};
use crate::{DataId, Name, Severity, Span, Type};

#[derive(Default)]
pub struct Frame<'p> {
    pub variables: Vec<LocalState>,
    /// The meanings of each name, the innermost last.
    names: FxHashMap<Name, Vec<Binding>>,
    /// The names in `names`, in the order in which they were bound.
    trail: Vec<Name>,
    /// The text of the innermost scope.
    pub scope: Span,
    /// The slots that the innermost block must reset.
    pub block_slots: Vec<Slot>,
    /// The blocks around this point, each with the function that it is in.
    pub blocks: Vec<(&'p [ast::Stmt], usize)>,
    /// Variables that a nested function used ahead of their declarations, by the place of their names.
    used_early: FxHashMap<Span, Slot>,
    /// What the earlier arms of an `||` have bound.
    pub other_arms: Vec<(Name, Binding)>,
    /// Within parameters: the first slot of their clause. Earlier variables are not compared with.
    pub parameters_from: Option<usize>,
    /// Within a pattern: the first slot that it has bound.
    pub pattern_from: Option<usize>,
    /// Within a pattern: the static type of its subject is no guess.
    pub is_subject_sure: bool,
    /// The braces around the body of the innermost clause, whose variables share a scope with its parameters.
    pub body: Span,
    /// The arguments of the clauses around this point whose declared types bind type parameters.
    pub type_sources: Vec<(Type, Slot)>,
    pub targets: Vec<Target>,
    labels: u32,
    /// How many replacements have been lowered.
    pub inserts: u32,
    /// The drafts of the functions nested in it.
    pub functions: Vec<usize>,
    /// Whether it will have any, so that a call may assign a local variable.
    pub has_functions: bool,
    /// The result type of the innermost clause.
    pub result: Option<Type>,
    pub contract: Option<ContractKind>,
    pub result_slot: Option<Slot>,
    /// Within `old(..)`.
    pub on_entry: bool,
    /// The statements before this offset are the assertions that open the body.
    pub opening_end: u32,
}

pub struct LocalState {
    pub local: Local,
    /// Its static type.
    pub known: Type,
    pub trust: Trust,
    pub typed: bool,
    /// Its static type, if that follows from written types alone.
    pub written: Option<Type>,
    /// A part of a pattern has bound it, so the interpreter takes the type of its value for its static type.
    pub has_type_of_value: bool,
    /// A statement declares it, and no pattern.
    pub is_in_block: bool,
    /// Its goal has several solutions.
    pub enumerated: bool,
    /// It belongs to an `any` that has ended.
    pub leaked: bool,
    /// It is a parameter that the interpreter takes for a variable from around the function.
    pub hides_namesake: bool,
    /// The draft of the function that declares it.
    pub owner: usize,
    pub maybe_unassigned: bool,
    /// It can change after it got its first value.
    pub reassigned: bool,
    /// How many function values had been made when it was declared.
    pub values_before: u32,
    /// For a keyword parameter under `?`: a flag that its default sets to `false`.
    pub passed: Option<Slot>,
    /// For a keyword parameter: the name of its function, and the place of that name if the function is nested.
    pub keyword_of: Option<(Name, Span)>,
}

#[derive(Clone, Copy)]
pub enum Binding {
    Variable {
        slot: Slot,
        kind: SymbolKind,
        definition: Span,
    },
    /// A nested function, by its draft.
    Function(usize),
    /// In the default of a keyword field: a field of the value in this slot.
    Field(Slot, DataId),
    /// In the contract of a nested function: a name from around that function.
    Outside,
}

impl Frame<'_> {
    pub fn variable(&self, slot: Slot) -> &LocalState {
        &self.variables[slot.0 as usize]
    }

    pub fn variable_mut(&mut self, slot: Slot) -> &mut LocalState {
        &mut self.variables[slot.0 as usize]
    }

    pub fn label(&mut self) -> Label {
        self.labels += 1;
        Label(self.labels - 1)
    }

    /// The innermost first.
    pub fn bindings(&self, name: &str) -> impl Iterator<Item = Binding> {
        self.names.get(name).into_iter().flatten().rev().copied()
    }

    /// The innermost meaning that is not a function.
    pub fn value_binding(&self, name: &str) -> Option<Binding> {
        self.bindings(name).find(|binding| !matches!(binding, Binding::Function(_)))
    }

    pub fn names_in_scope(&self) -> impl Iterator<Item = &str> {
        self.trail.iter().rev().map(Name::as_str)
    }

    pub fn bind(&mut self, name: &Name, binding: Binding) {
        self.names.entry(name.clone()).or_default().push(binding);
        self.trail.push(name.clone());
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn bound_since(&self, mark: usize) -> impl Iterator<Item = (&Name, Binding)> {
        self.trail[mark..].iter().filter_map(|name| Some((name, self.bindings(name).next()?)))
    }

    /// Takes the names bound since the mark out of scope, and gives them with their meanings, the last first.
    pub fn unbind(&mut self, mark: usize) -> impl Iterator<Item = (Name, Binding)> {
        let names = &mut self.names;
        self.trail
            .drain(mark..)
            .rev()
            .filter_map(move |name| names.get_mut(&name)?.pop().map(|binding| (name, binding)))
    }
}

impl<'p> Lowerer<'p> {
    /// The names bound within go out of scope afterwards.
    pub fn in_scope<T>(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.frame.mark();
        let outer = (replace(&mut self.frame.scope, span), take(&mut self.frame.other_arms));
        let lowered = lower(self);
        self.frame.unbind(mark).for_each(drop);
        (self.frame.scope, self.frame.other_arms) = outer;
        lowered
    }

    /// A scope whose variables start unassigned each time that it is entered.
    pub fn in_block(&mut self, span: Span, lower: impl FnOnce(&mut Self) -> (Vec<Expr>, Type)) -> Typed {
        let outer = take(&mut self.frame.block_slots);
        let (steps, ty) = self.in_scope(span, lower);
        (build::block(span, replace(&mut self.frame.block_slots, outer), steps), ty)
    }

    pub fn new_slot(&mut self, name: Name, declared: Option<Type>, known: Type) -> Slot {
        let typed = declared.is_some();
        let known = declared.clone().unwrap_or_else(|| known.limited());
        self.frame.variables.push(LocalState {
            written: declared.clone(),
            local: Local { name, ty: declared.unwrap_or(Type::Value), shared: false, rebound: false },
            has_type_of_value: false,
            is_in_block: false,
            enumerated: false,
            leaked: false,
            hides_namesake: false,
            known,
            trust: if typed { Trust::Written } else { Trust::Guess },
            typed,
            owner: self.current,
            maybe_unassigned: false,
            reassigned: false,
            values_before: self.drafts[0].values_made,
            passed: None,
            keyword_of: None,
        });
        Slot(self.frame.variables.len() as u32 - 1)
    }

    pub fn temporary(&mut self, known: Type) -> Slot {
        self.new_slot(Name::default(), None, known)
    }

    /// Brings a name for this slot into scope. It is visible in the text from the given offset.
    pub fn name_slot(&mut self, name: &Ident, slot: Slot, kind: SymbolKind, visible_from: u32) {
        let binding = Binding::Variable { slot, kind, definition: name.span };
        self.frame.bind(&name.name, binding);
        self.record_local(name, binding, visible_from);
    }

    /// Declares a variable in the innermost block.
    pub fn declare(&mut self, name: &Ident, declared: Option<Type>, known: Type) -> Slot {
        if let Some(Binding::Variable { slot, kind, definition }) = self.frame.value_binding(&name.name) {
            let variable = self.frame.variable(slot);
            let is_parameter = kind != SymbolKind::Local && variable.owner == self.current;
            if (is_parameter && self.frame.scope == self.frame.body)
                || (variable.is_in_block && self.frame.scope.covers(definition))
            {
                self.checks.redeclared(name, definition, Severity::Error);
            }
        }
        let early = self.frame.used_early.remove(&name.span);
        let slot = early.unwrap_or_else(|| self.new_slot(name.name.clone(), declared, known));
        self.frame.block_slots.push(slot);
        // An assignment may be one to a global of a module that was not found.
        let is_local = self.frame.variable(slot).typed || !self.program.scope(self.module).unresolved;
        self.frame.variable_mut(slot).is_in_block = is_local;
        self.name_slot(name, slot, SymbolKind::Local, name.span.end);
        slot
    }

    /// Declares the variable of a pattern. It shares its slot with its namesake in an earlier arm of an `||`.
    pub fn declare_in_pattern(&mut self, name: &Ident, declared: Option<Type>, known: &Type) -> Slot {
        self.counts.bindings += 1;
        let namesake = self.frame.other_arms.iter().find(|(other, _)| *other == name.name);
        if let Some(&(_, binding @ Binding::Variable { slot, .. })) = namesake {
            let variable = self.frame.variable_mut(slot);
            variable.known = variable.known.lub(declared.as_ref().unwrap_or(known));
            if declared.as_ref() != Some(&variable.local.ty) {
                (variable.local.ty, variable.typed, variable.written) = (Type::Value, false, None);
                variable.trust = Trust::Guess;
            }
            self.frame.bind(&name.name, binding);
            self.record_binding(name, binding, Role::Write);
            return slot;
        }
        let kind = if self.frame.parameters_from.is_some() { SymbolKind::Parameter } else { SymbolKind::Local };
        if let Some(Binding::Variable { slot, definition, .. }) = self.frame.value_binding(&name.name)
            && self.frame.parameters_from.or(self.frame.pattern_from).is_some_and(|first| slot.0 as usize >= first)
        {
            self.checks.redeclared(name, definition, Severity::Warning);
        }
        let is_inferred = declared.is_none() && self.frame.is_subject_sure;
        let slot = self.new_slot(name.name.clone(), declared, known.clone());
        if is_inferred {
            self.frame.variable_mut(slot).trust = self.checks.bound(&name.name);
        }
        self.name_slot(name, slot, kind, self.frame.scope.start);
        slot
    }

    /// A nested function may use a variable that a block around it declares further on.
    pub fn declared_later(&mut self, name: &Ident) -> Option<Binding> {
        let mut blocks = self.frame.blocks.iter().rev().filter(|&&(_, owner)| owner != self.current);
        let declaration = |statement: &'p ast::Stmt| {
            let StmtKind::Variables(variables) = &statement.kind else { return None };
            let variable = variables.variables.iter().find(|variable| variable.name.name == name.name)?;
            Some((Some(&variables.ty), &variable.name, false))
        };
        let ((ty, declared, shared), owner) = blocks.find_map(|&(statements, owner)| {
            let introduced = || self.introduction(statements, name).map(|it| (None, it.name, it.is_preceded));
            Some((statements.iter().find_map(declaration).or_else(introduced)?, owner))
        })?;
        let slot = self.frame.used_early.get(&declared.span).copied().unwrap_or_else(|| {
            let ty = ty.map(|ty| self.program.resolve_type(self.module, ty));
            let slot = self.new_slot(name.name.clone(), ty, Type::Value);
            let variable = self.frame.variable_mut(slot);
            (variable.owner, variable.reassigned, variable.local.shared) = (owner, true, shared);
            self.frame.used_early.insert(declared.span, slot);
            slot
        });
        Some(Binding::Variable { slot, kind: SymbolKind::Local, definition: declared.span })
    }

    /// Notes that the current function uses the slot, and gives its static type.
    pub fn use_slot(&mut self, slot: Slot) -> Type {
        self.counts.final_reads += u32::from(self.frame.result_slot == Some(slot));
        if self.frame.variable(slot).owner != self.current {
            self.draft().captures.insert(slot);
        }
        self.frame.variable(slot).known.clone()
    }

    pub fn use_global(&mut self, name: &QualifiedName, id: GlobalId, role: Role) -> Type {
        let global = self.program.global(id);
        self.counts.final_reads += u32::from(global.assigned && !self.frame.on_entry);
        self.draft().uses.globals.push(id);
        self.record_global(name, id, role);
        global.ty.clone()
    }

    /// The variable that an assignment or `solve` means by this name, and its static type.
    pub fn variable_named(&mut self, name: &QualifiedName, role: Role) -> Option<(Variable, Type)> {
        let simple = name.simple();
        let mut binding = simple.and_then(|name| self.frame.value_binding(&name.name));
        if binding.is_none() {
            if let Some(id) = self.program.resolve_global(self.module, name) {
                return Some((Variable::Global(id), self.use_global(name, id, role)));
            }
            binding = simple.and_then(|name| self.declared_later(name));
        }
        let Some(binding @ Binding::Variable { slot, .. }) = binding else { return None };
        self.record_binding(&name.last, binding, role);
        Some((Variable::Local(slot), self.use_slot(slot)))
    }
}
