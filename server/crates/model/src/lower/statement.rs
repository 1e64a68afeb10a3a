//! Statements, but for assignments and jumps.

use rascal_light_syntax::ast::{self, CaseAction, Ident, StmtKind};

use super::{Lowerer, SYNTAX_ERROR, Typed, build};
use crate::core::{Assert, Branch, Case, Expr, ExprKind, Goal, Label, Visit};
use crate::resolve::{Target, TargetKind};
use crate::source::Role;
use crate::types::Trust;
use crate::{Dialect, Span, Type};

/// `do body while (condition)`
pub fn repeat(span: Span, label: Label, body: Expr, condition: Goal) -> Expr {
    let leave = build::node(span, ExprKind::Break(label));
    let steps = vec![body, build::conditional(span, condition, build::void(span), leave)];
    let round = build::branch(Goal::And(Vec::new()), build::block(span, Vec::new(), steps));
    build::node(span, ExprKind::While(label, Box::new(round)))
}

fn is_loop(step: &Expr) -> bool {
    matches!(step.kind, ExprKind::For(..) | ExprKind::While(..))
}

/// The first word of a construct.
fn word(construct: Span, word: &str) -> Span {
    Span::new(construct.start, construct.end.min(construct.start + word.len() as u32))
}

impl<'p> Lowerer<'p> {
    fn block(&mut self, span: Span, statements: &'p [ast::Stmt]) -> Typed {
        self.in_block(span, |this| this.steps(statements))
    }

    /// In Rascal, a loop at its end gives a list, also if it has no `append`.
    pub fn block_expression(&mut self, span: Span, statements: &'p [ast::Stmt]) -> Typed {
        self.in_block(span, |this| {
            let (mut steps, ty) = this.steps(statements);
            let Some(last) = steps.last().filter(|last| is_loop(last) && this.dialect == Dialect::Rascal) else {
                return (steps, ty);
            };
            steps.push(build::list(last.span, []));
            (steps, Type::list(Type::Void))
        })
    }

    /// The body of a branch, loop or case is a scope, with or without braces.
    fn body(&mut self, body: &'p ast::Stmt) -> Typed {
        self.block(body.span, std::slice::from_ref(body))
    }

    /// The steps of a block, and the static type of the last. A lone `;` is no step.
    pub fn steps(&mut self, statements: &'p [ast::Stmt]) -> (Vec<Expr>, Type) {
        let functions = self.declare_functions(statements);
        self.locals.blocks.push((statements, self.current));
        let (mut steps, mut last) = (Vec::with_capacity(statements.len()), Type::Void);
        for statement in statements {
            match &statement.kind {
                StmtKind::Empty | StmtKind::Global { .. } => {}
                StmtKind::Function(_) => {
                    self.deeper(statement.span, 1, |this| this.nested_clause(&functions, statement.span));
                }
                StmtKind::Variables(variables) => {
                    self.variables(variables, &mut steps);
                    last = Type::Value;
                }
                _ => {
                    let (step, ty) = self.statement(statement);
                    steps.push(step);
                    last = ty;
                }
            }
        }
        self.locals.blocks.pop();
        (steps, last)
    }

    fn variables(&mut self, variables: &'p ast::Variables, steps: &mut Vec<Expr>) {
        let ty = self.declared_type(&variables.ty);
        for variable in &variables.variables {
            let initial = variable.initial.as_ref().map(|initial| self.expression(initial).0);
            let slot = self.declare(&variable.name, Some(ty.clone()), Type::Value);
            self.locals.variable_mut(slot).maybe_unassigned = initial.is_none();
            self.checks.local(&variable.name);
            steps.push(match initial {
                Some(mut initial) => {
                    self.checks.stored(
                        variable.span,
                        initial.span,
                        &ty,
                        format_args!("the type of `{}`", variable.name.name),
                    );
                    self.prefer(&mut initial, &ty);
                    build::set(variable.span, slot, initial)
                }
                None => build::void(variable.span),
            });
        }
    }

    /// A statement whose value is used. A loop then gives a list, also if it has no `append`.
    pub fn value_of(&mut self, statement: &'p ast::Stmt) -> Typed {
        let (value, ty) = self.statement(statement);
        if !is_loop(&value) {
            return (value, ty);
        }
        let span = statement.span;
        (build::block(span, Vec::new(), vec![value, build::list(span, [])]), Type::list(Type::Void))
    }

    fn statement(&mut self, statement: &'p ast::Stmt) -> Typed {
        let span = statement.span;
        self.deeper(span, 1, |this| this.statement_kind(statement)).unwrap_or_else(|| (build::void(span), Type::Value))
    }

    fn statement_kind(&mut self, statement: &'p ast::Stmt) -> Typed {
        let span = statement.span;
        match &statement.kind {
            StmtKind::Empty | StmtKind::Global { .. } => (build::void(span), Type::Void),
            StmtKind::Expr(value) => self.expression(value),
            StmtKind::Block { statements, .. } => self.block(span, statements),
            StmtKind::Variables(_) | StmtKind::Function(_) => self.body(statement),
            StmtKind::Assign { target, operator, value } => self.assignment(target, *operator, value),
            StmtKind::If { branches, otherwise } => self.branches(span, branches, otherwise.as_deref()),
            StmtKind::Switch { label, subject, cases } => {
                let (subject, subject_type) = self.expression(subject);
                let is_sure = self.checks.trust(subject.span) >= Trust::Bound;
                let (cases, ty) = self.cases(cases, label.as_ref(), Some((&subject_type, is_sure)));
                (build::node(span, ExprKind::Switch(Box::new(subject), cases)), ty)
            }
            StmtKind::For { label, generators, body } => {
                self.repetition(span, label.as_ref(), generators, body, ExprKind::For)
            }
            StmtKind::While { label, conditions, body } => {
                self.repetition(span, label.as_ref(), conditions, body, ExprKind::While)
            }
            StmtKind::DoWhile { label, body, condition } => self.do_while(span, label.as_ref(), body, condition),
            StmtKind::Solve { variables, bound, body } => self.solve(span, variables, bound.as_deref(), body),
            StmtKind::Try { body, catches, finally } => self.try_catch(span, body, catches, finally.as_deref()),
            StmtKind::Assert { condition, message } => {
                // The message is evaluated where the condition has bound nothing.
                let message = message.as_ref().map(|message| self.expression(message).0);
                let assert = Assert {
                    goal: self.goal(condition),
                    message,
                    opening: span.end <= self.locals.opening_end && self.is_opening(),
                };
                (build::node(span, ExprKind::Assert(Box::new(assert))), Type::Bool)
            }
            StmtKind::Return(value) => self.return_value(span, value),
            StmtKind::Throw(value) => {
                (build::node(span, ExprKind::Throw(Box::new(self.value_of(value).0))), Type::Void)
            }
            StmtKind::Insert { value, .. } => {
                let (value, _) = self.value_of(value);
                self.insert(Span::new(span.start, value.span.end.max(span.start)), "insert", value)
            }
            StmtKind::Append { label, value } => self.append(span, label.as_ref(), value),
            StmtKind::Fail(label) => self.fail(span, label.as_ref()),
            StmtKind::Break(label) => self.leave_loop(span, label.as_ref(), false),
            StmtKind::Continue(label) => self.leave_loop(span, label.as_ref(), true),
            StmtKind::Filter => self.unknown(span, "a filter on parse trees", Type::Value, Vec::new()),
            StmtKind::Error => self.unknown(span, SYNTAX_ERROR, Type::Value, Vec::new()),
        }
    }

    /// Whether a statement here stands directly in the body of a top-level clause.
    fn is_opening(&self) -> bool {
        self.current == 0 && self.locals.blocks.len() == 1 && self.locals.targets.len() == 1
    }

    fn branches(&mut self, span: Span, branches: &'p [ast::IfBranch], otherwise: Option<&'p ast::Stmt>) -> Typed {
        let mut all = Type::Void;
        let branches = branches.iter().map(|branch| {
            self.in_scope(branch.span, |this| {
                let goal = this.conjunction(&branch.conditions);
                let ((body, ty), target) =
                    this.with_target(TargetKind::Branch, branch.label.as_ref(), |this| this.body(&branch.body));
                all = all.updated(&ty);
                Branch { goal, body, retry: target.retry }
            })
        });
        let branches = branches.collect();
        let (otherwise, ty) = otherwise.map_or_else(|| (build::void(span), Type::Void), |body| self.body(body));
        (build::node(span, ExprKind::If(branches, Box::new(otherwise))), all.updated(&ty))
    }

    fn repetition(
        &mut self,
        span: Span,
        label: Option<&Ident>,
        conditions: &'p [ast::Expr],
        body: &'p ast::Stmt,
        kind: fn(Label, Box<Branch>) -> ExprKind,
    ) -> Typed {
        self.in_scope(span, |this| {
            let goal = this.conjunction(conditions);
            let (body, target) = this.with_target(TargetKind::Loop, label, |this| this.body(body).0);
            let repetition = kind(target.label, Box::new(Branch { goal, body, retry: target.retry }));
            collecting(build::node(span, repetition), target)
        })
    }

    fn do_while(&mut self, span: Span, label: Option<&Ident>, body: &'p ast::Stmt, condition: &'p ast::Expr) -> Typed {
        let (mut body, target) = self.with_target(TargetKind::DoLoop, label, |this| this.body(body).0);
        if let Some(next) = target.next {
            body = build::node(body.span, ExprKind::For(next, Box::new(build::branch(Goal::And(Vec::new()), body))));
        }
        let condition = self.in_scope(span, |this| this.goal(condition));
        collecting(repeat(span, target.label, body, condition), target)
    }

    fn solve(
        &mut self,
        span: Span,
        names: &[ast::QualifiedName],
        bound: Option<&'p ast::Expr>,
        body: &'p ast::Stmt,
    ) -> Typed {
        let mut variables = Vec::new();
        let mut unknown = Vec::new();
        for name in names {
            match self.variable_named(name, Role::Read) {
                Some((variable, _)) => variables.push(variable),
                None => unknown.push(self.unresolved(name, "variable")),
            }
        }
        let bound = bound.map(|bound| Box::new(self.expression(bound).0));
        if let Some(bound) = &bound {
            self.checks.passed(span, bound.span, &Type::Int, "the type of a bound");
        }
        let (body, ty) = self.body(body);
        let Some(reason) = unknown.first() else {
            // The interpreter reads the variables before the first round.
            let reads: Vec<_> = variables.iter().map(|&variable| build::read(span, variable)).collect();
            let solve = build::node(span, ExprKind::Solve { variables, bound, body: Box::new(body) });
            return if self.interpreted {
                (build::block(span, Vec::new(), reads.into_iter().chain([solve]).collect()), ty)
            } else {
                (build::block(span, Vec::new(), vec![solve, build::void(span)]), Type::Void)
            };
        };
        let (again, _) = self.unknown(span, reason, Type::Bool, Vec::new());
        let rounds = repeat(span, self.locals.label(), body, Goal::Test(again));
        (build::block(span, Vec::new(), bound.map(|bound| *bound).into_iter().chain([rounds]).collect()), Type::Void)
    }

    fn try_catch(
        &mut self,
        span: Span,
        body: &'p ast::Stmt,
        catches: &'p [ast::Catch],
        finally: Option<&'p ast::Stmt>,
    ) -> Typed {
        let (body, ty) = self.body(body);
        let handlers = catches.iter().map(|catch| {
            self.in_scope(catch.span, |this| {
                let span = catch.pattern.as_ref().map_or_else(|| word(catch.span, "catch"), |pattern| pattern.span);
                let pattern =
                    catch.pattern.as_ref().map_or_else(|| build::any(span), |it| this.pattern(it, &Type::Value));
                let (body, retry) = if this.interpreted && catch.pattern.is_some() {
                    let ((body, _), target) = this.with_target(TargetKind::Case, None, |this| this.body(&catch.body));
                    (body, target.retry)
                } else {
                    (this.body(&catch.body).0, None)
                };
                Case { span, pattern, guard: None, body, retry }
            })
        });
        let handlers = handlers.collect();
        let rescue = finally.and_then(|finally| self.rescue_by_finally(finally));
        let finally = finally.map(|finally| Box::new(self.body(finally).0));
        let attempt = build::node(span, ExprKind::Try { body: Box::new(body), handlers, finally });
        (build::block(span, Vec::new(), rescue.into_iter().chain([attempt]).collect()), ty)
    }

    pub fn visit(&mut self, span: Span, visit: &'p ast::Visit) -> Typed {
        let (subject, ty) = self.expression(&visit.subject);
        let inserts = self.locals.inserts;
        let (cases, _) = self.cases(&visit.cases, visit.label.as_ref(), None);
        let rebuilds = self.interpreted && self.locals.inserts > inserts;
        let visit = Visit {
            keyword: visit.keyword_span,
            strategy: visit.strategy,
            dialect: if self.interpreted { Dialect::Rascal } else { Dialect::Light },
            subject,
            cases,
            rewrite_functions: if rebuilds { self.rewrite_functions() } else { Vec::new() },
        };
        (build::node(span, ExprKind::Visit(Box::new(visit))), ty)
    }

    /// The cases of a `switch` on a subject of this type, which is sure or a guess, or those of a `visit`.
    fn cases(
        &mut self,
        cases: &'p [ast::Case],
        label: Option<&Ident>,
        switched: Option<(&Type, bool)>,
    ) -> (Vec<Case>, Type) {
        let mut all = Type::Void;
        let cases = cases.iter().map(|case| {
            let (case, ty) = self.in_scope(case.span, |this| this.case(case, label, switched));
            all = all.updated(&ty);
            case
        });
        (cases.collect(), all)
    }

    fn case(&mut self, case: &'p ast::Case, label: Option<&Ident>, switched: Option<(&Type, bool)>) -> (Case, Type) {
        let (subject, is_sure) = switched.unwrap_or((&Type::Value, false));
        let span = case.pattern.as_ref().map_or_else(|| word(case.span, "default"), |pattern| pattern.span);
        let mut pattern = case
            .pattern
            .as_ref()
            .map_or_else(|| build::any(span), |pattern| self.pattern_on(pattern, subject, is_sure));
        let guard = match &case.action {
            CaseAction::Replace { conditions, .. } if !conditions.is_empty() => Some(self.conjunction(conditions)),
            _ => None,
        };
        let kind = match switched {
            Some(_) if case.pattern.is_none() => TargetKind::DefaultCase,
            Some(_) => TargetKind::Case,
            None => TargetKind::VisitCase {
                matched: self.typer().matched_type(&pattern, subject),
                demanded: if self.interpreted { self.typer().interpreted_type(&pattern) } else { Type::Value },
                unless_string: self.bind_irreplaceable_string(case, &mut pattern),
            },
        };
        let ((body, ty), target) = self.with_target(kind, label, |this| match &case.action {
            CaseAction::Run(body) => this.body(body),
            CaseAction::Replace { value, .. } if switched.is_some() && this.dialect == Dialect::Light => {
                this.expression(value)
            }
            CaseAction::Replace { value, .. } => {
                let (replacement, _) = this.expression(value);
                this.insert(value.span, "=>", replacement)
            }
        });
        (Case { span, pattern, guard, body, retry: target.retry }, ty)
    }
}

/// A loop with `append` gives the list of what was appended.
fn collecting(repetition: Expr, target: Target) -> Typed {
    let Some((list, element)) = target.appended else { return (repetition, Type::Void) };
    let span = repetition.span;
    let steps = vec![build::set(span, list, build::list(span, [])), repetition, build::local(span, list)];
    (build::block(span, vec![list], steps), Type::list(element))
}
