//! Nested functions and closures, and the variables that they capture.

use std::collections::BTreeSet;
use std::mem::replace;
use std::sync::Arc;

use rascal_light_syntax::ast::{self, StmtKind};
use rustc_hash::FxHashMap;

use super::{Lowerer, Typed, build};
use crate::core::{Clause, Contract, ExprKind, FunctionId, GlobalId, Local, Overloads, Slot};
use crate::resolve::{Binding, Locals, NestedFunction, Signatures};
use crate::source::{ClauseSyntax, Role};
use crate::{Code, Name, Span, Type};

/// A function while it is being lowered.
#[derive(Default)]
pub struct Draft {
    pub name: Name,
    /// The name in the first clause of a nested function.
    pub definition: Span,
    pub arity: usize,
    pub variadic: bool,
    pub is_closure: bool,
    pub is_faulty: bool,
    pub uncatchable: Vec<(Span, Code)>,
    /// It is a closure that is handed straight to the library, which does not keep it.
    pub is_transient: bool,
    pub signatures: Arc<Signatures>,
    pub clauses: Vec<Clause>,
    pub contracts: Vec<Contract>,
    pub allowed: Vec<Code>,
    pub uses: Uses,
    pub captures: BTreeSet<Slot>,
    pub memory: Option<Slot>,
    /// The drafts that call it or make a value of it.
    users: Vec<usize>,
    /// How many function values had been made before the first one of this function.
    made_after: Option<u32>,
    /// In the top-level draft: how many function values have been made.
    pub values_made: u32,
}

/// What a function refers to, itself or in the functions nested in it.
#[derive(Clone, Default)]
pub struct Uses {
    pub callees: Vec<FunctionId>,
    pub globals: Vec<GlobalId>,
    pub unmodelled: Option<(Span, Name)>,
}

impl Draft {
    pub fn new(name: Name) -> Self {
        Self { name, ..Self::default() }
    }
}

/// The functions of a block, each as its draft and its clauses, and the position of each clause among them.
#[derive(Default)]
pub struct BlockFunctions<'p> {
    groups: Vec<(usize, Vec<ClauseSyntax<'p>>)>,
    positions: FxHashMap<Span, (usize, usize)>,
}

impl<'p> Lowerer<'p> {
    pub fn function_id(&self, draft: usize) -> FunctionId {
        FunctionId { key: self.key, nested: draft as u32 }
    }

    fn add_draft(&mut self, name: Name, clauses: &[ClauseSyntax]) -> usize {
        let parameters = clauses.first().map(|clause| clause.parameters);
        let draft = self.drafts.len();
        let function = NestedFunction {
            id: self.function_id(draft),
            definition: clauses.first().and_then(ClauseSyntax::name).map_or_else(Span::default, |name| name.span),
            arity: parameters.map_or(0, |parameters| parameters.positional.len()),
            variadic: parameters.is_some_and(|parameters| parameters.variadic),
            signatures: Arc::new(self.program.signatures_of(self.module, clauses)),
        };
        let NestedFunction { id, definition, arity, variadic, .. } = function;
        self.drafts.push(Draft {
            definition,
            arity,
            variadic,
            signatures: function.signatures.clone(),
            ..Draft::new(name)
        });
        self.locals.functions.push(function);
        self.draft().uses.callees.push(id);
        draft
    }

    /// Brings the functions of a block into scope, for the whole of it.
    pub fn declare_functions(&mut self, statements: &'p [ast::Stmt]) -> BlockFunctions<'p> {
        let mut functions = BlockFunctions::default();
        let mut groups = FxHashMap::default();
        for statement in statements {
            let StmtKind::Function(declaration) = &statement.kind else { continue };
            let Some(clause) = ClauseSyntax::of_declaration(declaration) else { continue };
            let key =
                (clause.name().map(|name| &name.name), clause.parameters.positional.len(), clause.parameters.variadic);
            let group = *groups.entry(key).or_insert_with(|| {
                functions.groups.push((0, Vec::new()));
                functions.groups.len() - 1
            });
            let clauses = &mut functions.groups[group].1;
            functions.positions.insert(statement.span, (group, clauses.len()));
            clauses.push(clause);
        }
        for (draft, clauses) in &mut functions.groups {
            let Some(name) = clauses.first().and_then(ClauseSyntax::name) else { continue };
            *draft = self.add_draft(name.name.clone(), clauses);
            self.locals.bind(&name.name, Binding::Function(*draft));
            self.recorder.local(&self.locals, name, Binding::Function(*draft), self.locals.scope.start);
            if clauses.iter().any(|clause| self.is_memoized(clause)) {
                let memory = self.temporary(Type::Value);
                self.locals.block_slots.push(memory);
                self.drafts[*draft].captures.insert(memory);
                self.drafts[*draft].memory = Some(memory);
            }
        }
        functions
    }

    /// Lowers a clause where it stands, so that it sees the variables declared before it.
    pub fn nested_clause(&mut self, functions: &BlockFunctions<'p>, statement: Span) {
        let Some(&(group, position)) = functions.positions.get(&statement) else { return };
        let (draft, clauses) = &functions.groups[group];
        if let Some(name) = clauses[position].name() {
            self.recorder.binding(&self.locals, name, Binding::Function(*draft), Role::Definition);
        }
        self.within(*draft, |this| {
            this.add_clause(clauses, position);
            this.add_tagged_contracts(clauses, position);
        });
    }

    pub fn closure(&mut self, closure: &'p ast::Closure, span: Span) -> Typed {
        let clauses = [ClauseSyntax::of_closure(closure, span)];
        let draft = self.add_draft("closure".into(), &clauses);
        self.drafts[draft].is_closure = true;
        self.within(draft, |this| this.add_clause(&clauses, 0));
        self.use_nested(draft, true);
        let signature = self.drafts[draft].signatures.of_clauses.first();
        let ty =
            signature.map_or(Type::Value, |it| Type::Function(Arc::new(it.result.clone()), it.parameters[..].into()));
        let overloads = Overloads { functions: vec![self.function_id(draft)], constructors: Vec::new() };
        (build::node(span, ExprKind::Closure(overloads)), ty)
    }

    fn within(&mut self, draft: usize, lower: impl FnOnce(&mut Self)) {
        let outer = replace(&mut self.current, draft);
        let before = (self.drafts[draft].uses.callees.len(), self.drafts[draft].uses.globals.len());
        let enclosing = (self.locals.pattern_from.take(), self.locals.type_sources.len());
        lower(self);
        self.locals.pattern_from = enclosing.0;
        self.locals.type_sources.truncate(enclosing.1);
        self.current = outer;
        let uses = &self.drafts[draft].uses;
        let (callees, globals) = (uses.callees[before.0..].to_vec(), uses.globals[before.1..].to_vec());
        let unmodelled = uses.unmodelled.clone();
        let uses = &mut self.draft().uses;
        uses.callees.extend(callees);
        uses.globals.extend(globals);
        uses.unmodelled = uses.unmodelled.take().or(unmodelled);
    }

    /// Notes that the current function calls a nested one, or makes a value of it.
    pub fn use_nested(&mut self, draft: usize, as_value: bool) {
        let current = self.current;
        self.drafts[draft].users.push(current);
        if as_value {
            let made = self.drafts[0].values_made;
            self.drafts[draft].made_after.get_or_insert(made);
            self.drafts[0].values_made += 1;
        }
    }

    /// Lowers a top-level clause or a contract in a frame of its own, and gives the table of its variables.
    pub fn in_frame<T>(&mut self, frame: Locals<'p>, lower: impl FnOnce(&mut Self) -> T) -> (T, Arc<[Local]>) {
        let outer = replace(&mut self.locals, frame);
        let lowered = lower(self);
        let mut frame = replace(&mut self.locals, outer);
        self.close_captures(&frame);
        for draft in frame.functions.iter().map(NestedFunction::draft) {
            let Draft { captures, made_after: Some(made_after), is_transient, .. } = &self.drafts[draft] else {
                continue;
            };
            for &slot in captures {
                let variable = &mut frame.variables[slot.0 as usize];
                variable.local.shared |= variable.reassigned || variable.values_before > *made_after;
                variable.local.rebound |= variable.enumerated && !is_transient;
            }
        }
        let locals: Arc<[Local]> = frame.variables.into_iter().map(|variable| variable.local).collect();
        for draft in frame.functions.iter().map(NestedFunction::draft) {
            self.drafts[draft].clauses.iter_mut().for_each(|clause| clause.locals = locals.clone());
        }
        (lowered, locals)
    }

    /// A function captures what the nested functions that it uses capture, but for its own variables.
    fn close_captures(&mut self, frame: &Locals) {
        let captured = |draft: usize| self.drafts[draft].captures.iter().map(move |&slot| (draft, slot));
        let mut pending: Vec<_> = frame.functions.iter().map(NestedFunction::draft).flat_map(captured).collect();
        while let Some((draft, slot)) = pending.pop() {
            for position in 0..self.drafts[draft].users.len() {
                let user = self.drafts[draft].users[position];
                if user != frame.variable(slot).owner && user != self.current && self.drafts[user].captures.insert(slot)
                {
                    pending.push((user, slot));
                }
            }
        }
    }
}
