//! `break`, `continue`, `fail`, `insert`, `append` and `return`.

use rascal_light_syntax::ast::{self, Ident, StmtKind};

use super::expression::unqualified;
use super::{Lowerer, Typed, build};
use crate::core::{BinaryOp, Expr, ExprKind, Goal, Pattern, PatternKind};
use crate::resolve::{Target, TargetKind};
use crate::{Dialect, Span, Type};

impl<'p> Lowerer<'p> {
    /// Gives the target too, which tells what has aimed at it.
    pub fn with_target<T>(
        &mut self,
        kind: TargetKind,
        name: Option<&Ident>,
        lower: impl FnOnce(&mut Self) -> T,
    ) -> (T, Target) {
        let (name, owner, label) = (name.map(|name| name.name.clone()), self.current, self.locals.label());
        let fresh = |kind, name| Target { kind, name, owner, label, retry: None, next: None, appended: None };
        self.locals.targets.push(fresh(kind, name));
        let lowered = lower(self);
        (lowered, self.locals.targets.pop().unwrap_or_else(|| fresh(TargetKind::Clause, None)))
    }

    /// The position of the innermost such target in the current function.
    fn target(&self, label: Option<&Ident>, accepts: impl Fn(&Target) -> bool) -> Option<usize> {
        let own = self.locals.targets.iter().enumerate().rev().take_while(|(_, target)| target.owner == self.current);
        own.into_iter().find(|(_, target)| target.is_called(label) && accepts(target)).map(|(position, _)| position)
    }

    fn stray(&mut self, span: Span, word: &str, label: Option<&Ident>, place: &str, parts: Vec<Expr>) -> Typed {
        let message = self.faults.stray(span, word, label, place);
        self.unknown(span, &message, Type::Value, parts)
    }

    pub fn leave_loop(&mut self, span: Span, label: Option<&Ident>, continues: bool) -> Typed {
        let Some(position) = self.target(label, Target::is_loop) else {
            return self.stray(span, if continues { "continue" } else { "break" }, label, "a loop", Vec::new());
        };
        // To the interpreter, a `do` loop answers to every label.
        let first = self
            .target(None, |target| target.is_loop() && (target.is_called(label) || target.kind == TargetKind::DoLoop));
        (self.jump(span, position, first, |this, position| this.loop_exit(position, continues)), Type::Void)
    }

    /// A jump to the target at this position, unless the interpreter stops at another `first`.
    fn jump(
        &mut self,
        span: Span,
        position: usize,
        first: Option<usize>,
        mut to: impl FnMut(&mut Self, usize) -> ExprKind,
    ) -> Expr {
        let documented = build::node(span, to(self, position));
        match first.filter(|&first| self.interpreted && first != position) {
            Some(first) => build::readings(span, build::node(span, to(self, first)), documented),
            None => documented,
        }
    }

    fn loop_exit(&mut self, position: usize, continues: bool) -> ExprKind {
        let Target { kind, label, next, .. } = &self.locals.targets[position];
        match (continues, kind, *label, *next) {
            (false, _, label, _) => ExprKind::Break(label),
            (true, TargetKind::DoLoop, _, next) => {
                let next = next.unwrap_or_else(|| self.locals.label());
                self.locals.targets[position].next = Some(next);
                ExprKind::Break(next)
            }
            (true, _, label, _) => ExprKind::Continue(label),
        }
    }

    pub fn fail(&mut self, span: Span, label: Option<&Ident>) -> Typed {
        let skips_statements = label.is_none() && self.dialect == Dialect::Light;
        let interpreted = self.interpreted;
        let accepts = |target: &Target| match target.kind {
            TargetKind::DoLoop => false,
            TargetKind::DefaultCase => !interpreted,
            TargetKind::Loop | TargetKind::Branch => !skips_statements,
            _ => true,
        };
        let Some(position) = self.target(label, accepts) else {
            let place = if label.is_some() { "a function or statement" } else { "a case or function" };
            return self.stray(span, "fail", label, place, Vec::new());
        };
        if let Some(function) = label.filter(|_| self.locals.targets[position].kind == TargetKind::Clause) {
            self.recorder.mention(&self.locals, &unqualified(function));
        }
        // To the interpreter, a case answers to every label.
        let is_case = |target: &Target| matches!(target.kind, TargetKind::Case | TargetKind::VisitCase { .. });
        let first = self.target(None, |target| accepts(target) && (target.is_called(label) || is_case(target)));
        let retry = |this: &mut Self, position: usize| {
            let retry = this.locals.targets[position].retry.unwrap_or_else(|| this.locals.label());
            this.locals.targets[position].retry = Some(retry);
            ExprKind::Fail(retry)
        };
        (self.jump(span, position, first, retry), Type::Void)
    }

    pub fn insert(&mut self, span: Span, word: &str, mut value: Expr) -> Typed {
        let position = self.target(None, |target| matches!(target.kind, TargetKind::VisitCase { .. }));
        let Some(TargetKind::VisitCase { matched, demanded, unless_string }) =
            position.map(|at| self.locals.targets[at].kind.clone())
        else {
            return self.stray(span, word, None, "a `visit`", vec![value]);
        };
        self.checks.passed(span, value.span, &demanded, "the type of the pattern");
        self.prefer(&mut value, &matched);
        self.locals.inserts += 1;
        let insert = |value, ty| build::node(span, ExprKind::Insert(Box::new(value), ty));
        let Some(subject) = unless_string else { return (insert(value, demanded), Type::Void) };
        let is_string = Goal::Match(Pattern { span, kind: PatternKind::Type(Type::Str) }, build::local(span, subject));
        let is_refused = build::and([is_string, build::is_interpreted(span)]);
        let refusal = insert(build::local(span, subject), Type::Void);
        (build::conditional(span, is_refused, refusal, insert(value, demanded)), Type::Void)
    }

    /// Unlike a jump, this reaches a loop from inside a nested function.
    pub fn append(&mut self, span: Span, label: Option<&Ident>, value: &'p ast::Stmt) -> Typed {
        let before = self.counts;
        let (value, ty) = self.value_of(value);
        let Some(position) = self.locals.targets.iter().rposition(|target| target.is_loop() && target.is_called(label))
        else {
            return self.stray(span, "append", label, "a loop", vec![value]);
        };
        let (list, known) =
            self.locals.targets[position].appended.take().unwrap_or_else(|| (self.temporary(Type::Value), Type::Void));
        self.locals.targets[position].appended = Some((list, known.lub(&ty)));
        let owner = self.locals.targets[position].owner;
        let variable = self.locals.variable_mut(list);
        (variable.owner, variable.reassigned) = (owner, true);
        self.use_slot(list);

        let add = |value| {
            build::set(
                span,
                list,
                build::binary(span, build::local(span, list), BinaryOp::Add, build::list(span, [value])),
            )
        };
        let may_append = self.counts.assignments > before.assignments
            || (self.locals.has_functions && self.counts.calls > before.calls);
        self.counts.assignments += 1;
        if !may_append {
            return (add(value), Type::Value);
        }
        let element = self.temporary(ty);
        (
            build::block(span, vec![element], vec![build::set(span, element, value), add(build::local(span, element))]),
            Type::Value,
        )
    }

    pub fn return_value(&mut self, span: Span, value: &'p ast::Stmt) -> Typed {
        let (mut lowered, _) = self.value_of(value);
        if self.target(None, |target| target.kind == TargetKind::Clause).is_none() {
            return self.stray(span, "return", None, "a function", vec![lowered]);
        }
        self.prefer_result(&mut lowered);
        let span = if matches!(value.kind, StmtKind::Expr(_)) {
            Span::new(span.start, lowered.span.end.max(span.start))
        } else {
            span
        };
        if let Some(result) = &self.locals.result {
            self.checks.stored(span, lowered.span, result, "the result type");
        }
        // A function that is not known may well be `void` too.
        if self.locals.result == Some(Type::Void) && matches!(lowered.kind, ExprKind::Unknown { ty: Type::Value, .. }) {
            lowered = build::block(span, Vec::new(), vec![lowered, build::void(span)]);
        }
        (build::node(span, ExprKind::Return(Box::new(lowered))), Type::Void)
    }
}
