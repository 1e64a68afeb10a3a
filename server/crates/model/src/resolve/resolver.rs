//! What a name means at one point of a function.

use rascal_light_syntax::ast::{self, Ident, QualifiedName};

use super::overloads::Candidate;
use super::{Binding, Candidates, Home, Locals, ResolvedProgram};
use crate::core::ModuleId;
use crate::walk::Node;
use crate::{ConstructorId, Type};

#[derive(Clone, Copy)]
pub struct Resolver<'a> {
    pub program: &'a ResolvedProgram,
    pub module: ModuleId,
    pub locals: &'a Locals<'a>,
}

impl Resolver<'_> {
    /// The functions and constructors of this name that are declared or imported.
    pub fn candidates(&self, name: &QualifiedName) -> Candidates {
        let mut candidates = Candidates::of(self.program, self.program.callables(self.module, name));
        let bindings = name.simple().into_iter().flat_map(|name| self.locals.bindings(&name.name));
        let nested = bindings.filter_map(|binding| match binding {
            Binding::Function(draft) => Some(Candidate::nested(self.locals.function(draft))),
            _ => None,
        });
        candidates.functions.splice(0..0, nested);
        candidates
    }

    /// Those that need no import.
    pub fn fallback(&self, name: &QualifiedName) -> Candidates {
        let callables = name.simple().map(|name| self.program.fallback(self.module, &name.name));
        Candidates::of(self.program, callables.unwrap_or_default())
    }

    /// All that has this name, whatever it takes.
    pub fn namesakes(&self, name: &QualifiedName) -> Candidates {
        Some(self.candidates(name)).filter(|declared| !declared.is_empty()).unwrap_or_else(|| self.fallback(name))
    }

    /// What a call on arguments of these static types can mean. If nothing can be meant, the error is the excuse for
    /// that, if there is one.
    pub fn callees(&self, name: &QualifiedName, arguments: &[Type]) -> Result<Candidates, Option<String>> {
        let program = self.program;
        let mut candidates = self.candidates(name).taking(program, arguments.len());
        if candidates.any_fits(program, arguments, Type::resembles) {
            return Ok(candidates);
        }
        let fallback = self.fallback(name).taking(program, arguments.len());
        if candidates.is_empty() || fallback.any_fits(program, arguments, Type::resembles) {
            candidates.add(fallback);
        }
        let fits = candidates.any_fits(program, arguments, Type::resembles);
        let excuse = if fits { None } else { program.excuse(self.module, &name.last.name) };
        if candidates.is_empty() || excuse.is_some() { Err(excuse) } else { Ok(candidates) }
    }

    /// Drops the callees that arguments which are sure to have these types never reach.
    pub fn keep_reachable(&self, candidates: &mut Candidates, certain: &[Type]) {
        candidates.narrow(self.program, certain, Type::overlaps);
        if candidates.functions.iter().all(|function| matches!(function.home, Home::Library(_))) {
            // An empty list of integers is no empty relation to `index`.
            candidates.narrow(self.program, certain, Type::resembles);
        }
        candidates.drop_hidden(certain);
    }

    /// Whether a call with this many arguments means a variable of this type. One that holds a function hides the
    /// functions of its name, and any other gives way to them.
    pub fn calls_variable(&self, name: &QualifiedName, ty: &Type, count: usize) -> bool {
        let program = self.program;
        let has_no_function = || {
            self.candidates(name).taking(program, count).is_empty()
                && self.fallback(name).taking(program, count).is_empty()
        };
        match ty.bound() {
            Type::Function(_, parameters) => parameters.len() == count || has_no_function(),
            Type::Str | Type::Loc | Type::List(_) | Type::Set(_) | Type::Map(_) | Type::Tuple(_) => {
                has_no_function()
                    && self.candidates(name).is_empty()
                    && program.excuse(self.module, &name.last.name).is_none()
            }
            ty => (ty.is_vague() || *ty == Type::Void) && has_no_function(),
        }
    }

    /// The constructors of this name, of any arity.
    pub fn constructors_called(&self, name: &QualifiedName) -> Vec<ConstructorId> {
        let declared = self.program.callables(self.module, name).constructors;
        if declared.is_empty() { self.program.fallback(self.module, &name.last.name).constructors } else { declared }
    }

    pub fn holds_string(&self, name: &str) -> bool {
        matches!(self.locals.value_binding(name), Some(Binding::Variable { slot, .. }) if self.locals.variable(slot).known == Type::Str)
    }

    /// Whether a condition names a variable that was declared without a value, which a pattern may then bind.
    pub fn may_bind_declared(&self, condition: &ast::Expr) -> bool {
        let patterns = Node::Expr(condition).descendants().filter(|node| matches!(node, Node::Pattern(_)));
        patterns.filter_map(Node::name).any(|name| match self.locals.value_binding(&name.name) {
            Some(Binding::Variable { slot, .. }) => self.locals.variable(slot).maybe_unassigned,
            _ => false,
        })
    }

    pub fn is_ever_assigned(&self, name: &Ident) -> bool {
        let statements = self.locals.blocks.iter().take(1).flat_map(|(statements, _)| *statements);
        let mut targets =
            statements.flat_map(|it| Node::Stmt(it).descendants()).filter(|node| matches!(node, Node::Assignable(_)));
        targets.any(|target| target.name().is_some_and(|it| it.name == name.name))
    }
}
