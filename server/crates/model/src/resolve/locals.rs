//! The variables and nested functions of one top-level clause or one contract, and the scopes of their names.

use std::sync::Arc;

use rascal_light_syntax::ast;
use rustc_hash::FxHashMap;

use super::signature::Signatures;
use super::targets::Target;
use crate::core::{ContractKind, FunctionId, Label, Local, Slot};
use crate::source::SymbolKind;
use crate::types::Trust;
use crate::{DataId, Name, Span, Type};

#[derive(Default)]
pub struct Locals<'p> {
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
    pub used_early: FxHashMap<Span, Slot>,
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
    /// In the order of their drafts.
    pub functions: Vec<NestedFunction>,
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

/// What a call needs to know of a nested function or closure.
pub struct NestedFunction {
    pub id: FunctionId,
    /// The name in its first clause.
    pub definition: Span,
    pub arity: usize,
    pub variadic: bool,
    pub signatures: Arc<Signatures>,
}

impl NestedFunction {
    pub fn draft(&self) -> usize {
        self.id.nested as usize
    }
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

impl Locals<'_> {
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

    pub fn add_variable(
        &mut self,
        name: Name,
        declared: Option<Type>,
        known: Type,
        owner: usize,
        values_before: u32,
    ) -> Slot {
        let typed = declared.is_some();
        let known = declared.clone().unwrap_or_else(|| known.limited());
        self.variables.push(LocalState {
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
            owner,
            maybe_unassigned: false,
            reassigned: false,
            values_before,
            passed: None,
            keyword_of: None,
        });
        Slot(self.variables.len() as u32 - 1)
    }

    /// The nested function that has this draft.
    pub fn function(&self, draft: usize) -> &NestedFunction {
        &self.functions[self.functions.partition_point(|function| function.draft() < draft)]
    }
}
