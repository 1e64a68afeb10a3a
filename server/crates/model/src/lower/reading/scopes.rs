//! The interpreter looks a name up when it gets there, and so finds variables that the text does not show.

use rascal_light_syntax::ast::{self, AssignOperator, AssignableKind, ExprKind, Ident, QualifiedName, StmtKind};

use crate::Type;
use crate::core::{GlobalId, Pattern, PatternKind, Pitfall, Variable};
use crate::lower::{Lowerer, build};
use crate::resolve::Binding;
use crate::source::Role;
use crate::walk::Node;

/// A variable without a type that an assignment brings in, after a nested function that has a namesake.
pub struct Introduction<'p> {
    pub name: &'p Ident,
    /// The function may run before it too, and then has a variable of its own.
    pub is_preceded: bool,
}

impl<'p> Lowerer<'p> {
    /// A pattern's untyped variable, where only the interpreter takes the name to be in scope, or to be out of it.
    pub fn interpreted_variable(&mut self, name: &QualifiedName, subject: &Type) -> Option<Pattern> {
        let name = name.simple().filter(|it| self.interpreted && it.name != "_").map(|_| name)?;
        let (ident, first_visible) = (&name.last, self.locals.parameters_from);
        let namesake = match self.locals.value_binding(&ident.name) {
            Some(Binding::Variable { slot, .. }) => {
                let variable = self.locals.variable(slot);
                if variable.maybe_unassigned && variable.typed && !self.resolver().is_ever_assigned(ident) {
                    let ty = variable.local.ty.clone();
                    return Some(self.typed_variable(ident.span, ty, ident, subject));
                }
                (variable.leaked || (slot.0 as usize) < first_visible.unwrap_or(0)).then_some(Variable::Local(slot))?
            }
            Some(_) => return None,
            None => match self.program.resolve_global(self.module, name) {
                Some(id) if self.program.global(id).initialiser.is_none() => {
                    return Some(self.namesake_of_unset_global(name, id, subject));
                }
                Some(id) => first_visible.map(|_| Variable::Global(id))?,
                None => match self.declared_later(ident)? {
                    Binding::Variable { slot, .. } => Variable::Local(slot),
                    _ => return None,
                },
            },
        };
        let comparison = self.hidden_comparison(name, namesake);
        let slot = self.declare_in_pattern(ident, None, subject);
        self.locals.variable_mut(slot).hides_namesake = first_visible.is_some();
        Some(build::all(ident.span, [comparison, Pattern { span: ident.span, kind: PatternKind::Bind(slot) }]))
    }

    /// The name is a new variable for as long as the global has no value, and is compared with it afterwards.
    fn namesake_of_unset_global(&mut self, name: &QualifiedName, id: GlobalId, subject: &Type) -> Pattern {
        let (span, may_be_set) = (name.last.span, self.program.global(id).assigned);
        let reason = "a pattern that names a global which may have no value";
        let comparison = may_be_set.then(|| self.unknown_pattern(span, reason, Vec::new()));
        let slot = self.declare_in_pattern(&name.last, None, subject);
        self.locals.variable_mut(slot).hides_namesake = may_be_set;
        build::all(span, comparison.into_iter().chain([Pattern { span, kind: PatternKind::Bind(slot) }]))
    }

    pub fn hidden_comparison(&mut self, name: &QualifiedName, namesake: Variable) -> Pattern {
        // The editor keeps the two variables apart.
        let occurrences = self.recorder.occurrences.take();
        match namesake {
            Variable::Local(slot) => drop(self.use_slot(slot)),
            Variable::Global(id) => drop(self.use_global(name, id, Role::Read)),
        }
        self.recorder.occurrences = occurrences;
        build::interpreted(
            Pattern { span: name.span(), kind: PatternKind::Same(namesake) },
            Some(Pitfall::HiddenNamesake),
        )
    }

    /// The assignment among the statements that brings the name in, if the current function may run after it.
    pub fn introduction(&self, statements: &'p [ast::Stmt], name: &Ident) -> Option<Introduction<'p>> {
        let introduced = |statement: &'p ast::Stmt| match &statement.kind {
            StmtKind::Assign { target, operator: AssignOperator::Assign, .. } if self.interpreted => match &target.kind
            {
                AssignableKind::Variable(target) => target.simple().filter(|it| it.name == name.name),
                _ => None,
            },
            _ => None,
        };
        let (at, introduced) = statements.iter().enumerate().find_map(|(at, it)| Some((at, introduced(it)?)))?;
        let (earlier, later) = statements.split_at(at + 1);
        let is_function = |node: Node| {
            let mut bindings = node.name().into_iter().flat_map(|it| self.locals.bindings(&it.name));
            matches!(node, Node::Expr(_)) && bindings.any(|binding| matches!(binding, Binding::Function(_)))
        };
        let nodes = |statements: &'p [ast::Stmt]| {
            let run = statements.iter().filter(|it| !matches!(it.kind, StmtKind::Function(_)));
            run.flat_map(|it| Node::Stmt(it).descendants())
        };
        let mentions = nodes(earlier).filter(|&node| is_function(node)).count();
        let calls = nodes(earlier).filter(|node| {
            matches!(node, Node::Expr(ast::Expr { kind: ExprKind::Call { callee, .. }, .. }) if is_function(Node::Expr(callee)))
        });
        let is_value = self.drafts[self.current].is_closure || mentions > calls.count();
        (is_value || nodes(later).any(is_function))
            .then_some(Introduction { name: introduced, is_preceded: is_value || mentions > 0 })
    }
}
