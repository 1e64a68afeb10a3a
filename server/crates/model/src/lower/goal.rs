//! Conditions, which bind variables and backtrack.

use rascal_light_syntax::ast::{self, BinaryOperator, ExprKind as Syntax, Literal, PatternKind, UnaryOperator};

use super::{Lowerer, build};
use crate::core::{BinaryOp, Expr, ExprKind, Goal, Pattern};
use crate::resolve::Binding;
use crate::types::Trust;
use crate::walk::Node;
use crate::{Name, Span, Type};

/// Whether an expression is lowered as a goal.
pub fn is_condition(expression: &ast::Expr) -> bool {
    use BinaryOperator::{And, Equivalent, Implies, Or};
    match &expression.kind {
        Syntax::Match { .. } | Syntax::NoMatch { .. } | Syntax::Enumerate { .. } | Syntax::Any(_) | Syntax::All(_) => {
            true
        }
        Syntax::Unary { operator, .. } => *operator == UnaryOperator::Not,
        Syntax::Binary { rest, .. } => {
            rest.first().is_some_and(|it| matches!(it.operator, And | Or | Implies | Equivalent))
        }
        _ => false,
    }
}

/// The operands of a chain of this operator.
pub fn operands(expression: &ast::Expr, operator: BinaryOperator) -> Option<impl Iterator<Item = &ast::Expr>> {
    let Syntax::Binary { first, rest } = &expression.kind else { return None };
    (rest.first()?.operator == operator).then(|| [&**first].into_iter().chain(rest.iter().map(|link| &link.value)))
}

/// Whether `all` ranges over the solutions of this condition, rather than asking for one.
pub fn is_generator(condition: &ast::Expr) -> bool {
    let has_choice = |node| match node {
        Node::Pattern(pattern) => matches!(
            pattern.kind,
            PatternKind::Deep(_) | PatternKind::Splice(_) | PatternKind::Literal(Literal::Regex(_))
        ),
        _ => false,
    };
    let binds = |node: Node| node.name().is_some_and(|name| name.name != "_");
    match &condition.kind {
        Syntax::Enumerate { .. } => true,
        Syntax::Match { pattern, .. } => {
            Node::Pattern(pattern).descendants().any(has_choice) && Node::Pattern(pattern).descendants().any(binds)
        }
        _ => false,
    }
}

impl<'p> Lowerer<'p> {
    /// What it binds stays in scope.
    pub fn goal(&mut self, condition: &'p ast::Expr) -> Goal {
        self.deeper(condition.span, 1, |this| this.goal_kind(condition)).unwrap_or(Goal::And(Vec::new()))
    }

    pub fn conjunction(&mut self, conditions: impl IntoIterator<Item = &'p ast::Expr>) -> Goal {
        build::and(conditions.into_iter().map(|condition| self.goal(condition)))
    }

    fn goal_kind(&mut self, condition: &'p ast::Expr) -> Goal {
        let span = condition.span;
        if let Some(conditions) = operands(condition, BinaryOperator::And) {
            return self.conjunction(conditions);
        }
        if let Some(arms) = operands(condition, BinaryOperator::Or) {
            return self.disjunction(span, arms.collect());
        }
        match &condition.kind {
            Syntax::Match { pattern, subject } => self.matching(pattern, subject),
            Syntax::NoMatch { pattern, subject } => {
                build::not(self.in_scope(span, |this| this.matching(pattern, subject)))
            }
            Syntax::Enumerate { pattern, subject } => {
                let (subject, ty) = self.expression(subject);
                let written = self.typer().written_type(&subject).map(|ty| self.program.types.element(&ty));
                self.checks.enumerated(subject.span);
                Goal::Each(
                    self.goal_pattern(pattern, (subject.span, &self.program.types.element(&ty)), written, true),
                    subject,
                )
            }
            Syntax::Unary { operator: UnaryOperator::Not, operand } => {
                build::not(self.in_scope(span, |this| this.goal(operand)))
            }
            Syntax::Any(conditions) if self.interpreted => self.interpreted_any(span, conditions),
            Syntax::All(conditions) if self.interpreted => {
                self.in_scope(span, |this| this.interpreted_all(span, conditions))
            }
            Syntax::Any(conditions) => build::once(self.in_scope(span, |this| this.conjunction(conditions))),
            Syntax::All(conditions) => self.in_scope(span, |this| this.universal(span, conditions)),
            Syntax::Binary { first, rest } if is_condition(condition) => {
                let chain =
                    self.deeper(span, rest.len(), |this| this.in_scope(span, |this| this.implications(first, rest)));
                chain.unwrap_or(Goal::And(Vec::new()))
            }
            Syntax::Unary { operator: UnaryOperator::IsDefined, .. } => match self.expression(condition).0 {
                Expr { kind: ExprKind::Test(goal), .. } => *goal,
                value => Goal::Test(value),
            },
            _ => {
                let (test, _) = self.expression(condition);
                self.checks.stored(test.span, test.span, &Type::Bool, "the type of a condition");
                Goal::Test(test)
            }
        }
    }

    fn matching(&mut self, pattern: &'p ast::Pattern, subject: &'p ast::Expr) -> Goal {
        let (subject, ty) = self.expression(subject);
        Goal::Match(
            self.goal_pattern(pattern, (subject.span, &ty), self.typer().written_type(&subject), false),
            subject,
        )
    }

    fn goal_pattern(
        &mut self,
        pattern: &'p ast::Pattern,
        (source, subject): (Span, &Type),
        written: Option<Type>,
        enumerates: bool,
    ) -> Pattern {
        let first = self.locals.variables.len();
        let syntax = pattern;
        let pattern = self.pattern_on(syntax, subject, self.checks.trust(source) >= Trust::Bound);
        self.checks.goal(syntax, source, subject);
        let enumerated = self.interpreted && (enumerates || pattern.searches_on());
        self.locals.variables[first..].iter_mut().for_each(|variable| variable.enumerated = enumerated);
        if let crate::core::PatternKind::Bind(slot) = pattern.kind {
            let variable = self.locals.variable_mut(slot);
            variable.written = variable.written.take().or(written);
        }
        pattern
    }

    /// A variable that several arms bind has one slot. One that some arm leaves out may be unassigned afterwards.
    fn disjunction(&mut self, span: Span, arms: Vec<&'p ast::Expr>) -> Goal {
        let inherited = self.locals.other_arms.len();
        let mut bound: Vec<(Name, Binding, usize)> = Vec::new();
        let mut goals = Vec::new();
        for (position, arm) in arms.iter().enumerate() {
            let (mark, bindings) = (self.locals.mark(), self.counts.bindings);
            let goal = self.goal(arm);
            let names: Vec<_> = self.locals.unbind(mark).collect();
            let is_boolean =
                names.is_empty() && (self.counts.bindings == bindings || !self.resolver().may_bind_declared(arm));
            let is_last_and_single = !self.interpreted && position + 1 == arms.len() && is_single(&goal);
            goals.push(if is_boolean && !is_last_and_single { self.boolean_arm(goal) } else { goal });
            for (name, binding) in names {
                match bound.iter_mut().find(|(known, ..)| *known == name) {
                    Some((.., count)) => *count += 1,
                    None => {
                        self.locals.other_arms.push((name.clone(), binding));
                        bound.push((name, binding, 1));
                    }
                }
            }
        }
        self.locals.other_arms.truncate(inherited);
        for (name, binding, count) in bound {
            if let (Binding::Variable { slot, .. }, true) = (binding, count < arms.len()) {
                self.locals.variable_mut(slot).maybe_unassigned = true;
                self.locals.block_slots.push(slot);
            }
            self.locals.bind(&name, binding);
        }
        if self.interpreted { Goal::Union(goals, span) } else { Goal::Or(goals) }
    }

    /// Each test must hold for all solutions of the generators before it.
    fn universal(&mut self, span: Span, conditions: &'p [ast::Expr]) -> Goal {
        let mut flat = Vec::new();
        for condition in conditions {
            match operands(condition, BinaryOperator::And) {
                Some(conditions) => flat.extend(conditions),
                None => flat.push(condition),
            }
        }
        let generators = flat.iter().filter(|condition| is_generator(condition)).count();
        let goals = self.deeper(span, generators, |this| {
            flat.iter().map(|it| (is_generator(it), this.goal(it))).collect::<Vec<_>>()
        });
        let mut rest = Vec::new();
        for (generates, goal) in goals.unwrap_or_default().into_iter().rev() {
            if generates {
                rest = vec![build::implies(goal, build::and(rest.into_iter().rev()))];
            } else {
                rest.push(goal);
            }
        }
        build::once(build::and(rest.into_iter().rev()))
    }

    /// A chain of `==>` and `<==>`. The right side of `==>` must hold for each solution of the left.
    fn implications(&mut self, first: &'p ast::Expr, rest: &'p [ast::Operand]) -> Goal {
        let mark = self.locals.mark();
        let mut left = self.goal(first);
        for link in rest {
            if link.operator == BinaryOperator::Implies && self.interpreted {
                left = self.interpreted_implication(link.span, left, mark, &link.value);
            } else if link.operator == BinaryOperator::Implies {
                left = build::once(build::implies(left, self.goal(&link.value)));
            } else {
                self.locals.unbind(mark).for_each(drop);
                left = self.equivalence(link.span, left, &link.value);
            }
            self.locals.unbind(mark).for_each(drop);
        }
        left
    }

    /// A choice by the left side lets the analysis use what that side tells, at the price of a copy of the right.
    fn equivalence(&mut self, span: Span, left: Goal, right: &'p ast::Expr) -> Goal {
        let is_nested = self.text(right.span).contains("<==>");
        let right = self.goal(right);
        let further = if is_nested { None } else { self.further_solutions(span, &left, &right) };
        let first = Goal::Test(if is_nested {
            build::binary(span, build::test(span, left), BinaryOp::Equal, build::test(span, right))
        } else {
            build::conditional(span, left, build::test(span, right.clone()), build::test(span, build::not(right)))
        });
        match further {
            Some(further) => Goal::Union(vec![further, first], span),
            None => first,
        }
    }
}

/// Whether a goal plainly has at most one solution.
fn is_single(goal: &Goal) -> bool {
    match goal {
        Goal::And(goals) => goals.iter().all(|goal| matches!(goal, Goal::Test(_) | Goal::Not(_))),
        goal => matches!(goal, Goal::Test(_) | Goal::Not(_)),
    }
}
