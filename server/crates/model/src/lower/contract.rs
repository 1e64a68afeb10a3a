//! Contracts: `@requires`, `@ensures`, `@safe`, and the assertions that open a body.

use rascal_light_syntax::ast::{self, BinaryOperator, ExprKind, Ident, PatternKind, StmtKind, TagBody};
use rustc_hash::FxHashSet;

use super::expression::unqualified;
use super::{Lowerer, SYNTAX_ERROR, build};
use crate::core::{Contract, ContractKind, Goal, KeywordParameter, Slot, Variable};
use crate::resolve::{Binding, Locals};
use crate::source::{BodySyntax, ClauseSyntax, SymbolKind};
use crate::walk::{Node, has_functions};
use crate::{Code, Name, Span, Type};

const RESULT: Name = Name::new_static("result");

fn can_fail(clause: &ClauseSyntax) -> bool {
    let roots = match clause.body {
        BodySyntax::Abstract => Vec::new(),
        BodySyntax::Expression(value) => vec![Node::Expr(value)],
        BodySyntax::Block(statements, _) => statements.iter().map(Node::Stmt).collect(),
    };
    roots
        .into_iter()
        .flat_map(Node::descendants)
        .any(|node| matches!(node, Node::Stmt(ast::Stmt { kind: StmtKind::Fail(_), .. })))
}

/// The place and the condition of each assertion at the start of a body, if the arguments tell which calls get
/// there. They do not for a `default` clause that another may `fail` to.
pub fn opening_assertions<'p>(
    clauses: &[ClauseSyntax<'p>],
    position: usize,
) -> impl Iterator<Item = (Span, &'p ast::Expr)> + use<'p> {
    let clause = &clauses[position];
    let is_fallen_to = clause.is_default() && clauses.iter().any(|other| !other.is_default() && can_fail(other));
    let statements =
        clause.statements().iter().filter(move |statement| !is_fallen_to && !matches!(statement.kind, StmtKind::Empty));
    statements.map_while(|statement| match &statement.kind {
        StmtKind::Assert { condition, .. } => Some((statement.span, &**condition)),
        _ => None,
    })
}

/// A parameter's type, its name and its pattern, each if it has one.
fn anatomy(parameter: &ast::Pattern) -> (Option<&ast::Type>, Option<&Ident>, Option<&ast::Pattern>) {
    let (ty, name, pattern) = match &parameter.kind {
        PatternKind::Name(name) if name.simple().is_some() => (None, &name.last, None),
        PatternKind::Typed { ty, name } => (Some(&**ty), name, None),
        PatternKind::Labelled { ty, name, pattern } => (ty.as_deref(), name, Some(&**pattern)),
        _ => return (None, None, Some(parameter)),
    };
    (ty, Some(name).filter(|name| name.name != "_"), pattern)
}

/// The names that may be variables.
fn variables_in(node: Node<'_>) -> impl Iterator<Item = &Name> {
    node.descendants().filter_map(Node::name).map(|name| &name.name).filter(|&name| name != "_")
}

/// The conditions of a contract, and the keyword parameters that they can use.
struct Terms {
    condition: Goal,
    premise: Option<Goal>,
    keywords: Vec<KeywordParameter>,
}

impl<'p> Lowerer<'p> {
    pub fn add_tagged_contracts(&mut self, clauses: &[ClauseSyntax<'p>], position: usize) {
        for tag in clauses[position].tags {
            let Some(kind) = ContractKind::of_tag(&tag.name.name) else { continue };
            let (body, broken) = tag.body.salvaged();
            let condition = if let TagBody::Condition(condition) = body { Some(condition) } else { None };
            let is_bare_safe = kind == ContractKind::Safe && matches!(body, TagBody::None);
            if condition.is_none() && !is_bare_safe && !broken {
                let message = format!("expected a condition in braces after `@{}`", tag.name.name);
                self.faults.report(Code::SyntaxError, tag.span, message);
            }
            let reported = self.faults.count();
            let faulty = broken || clauses[position].broken || (condition.is_none() && !is_bare_safe);
            self.add_contract(kind, tag.span, condition, faulty, |this, parameters, result| {
                this.tagged_terms(kind, clauses, position, condition, parameters, result)
            });
            if broken {
                self.faults.withdraw_since(reported);
            }
        }
    }

    /// An opening assertion is required of the calls that reach its clause.
    pub fn add_opening_contracts(&mut self, clauses: &[ClauseSyntax<'p>], position: usize) {
        let clause = &clauses[position];
        let mut binding = Vec::new();
        for (span, condition) in opening_assertions(clauses, position) {
            let reported = self.faults.count();
            self.add_contract(ContractKind::Requires, span, Some(condition), false, |this, parameters, _| {
                let mut guard = this.others_do_not_apply(clauses, position, parameters);
                guard.extend(this.bind_parameters(clause, position, parameters, true));
                let keywords = this.keyword_parameters(clause.parameters);
                guard.push(this.conjunction(clause.conditions));
                let earlier = this.conjunction(binding.iter().copied());
                let mark = this.locals.mark();
                let goal = this.goal(condition);
                if this.locals.mark() > mark {
                    binding.push(condition);
                }
                Terms {
                    condition: build::implies(build::and(guard), build::and([earlier, goal])),
                    premise: None,
                    keywords,
                }
            });
            // The body has reported on the same text.
            self.faults.withdraw_since(reported);
        }
    }

    /// A contract with any fault gets a condition that can be neither proved nor relied on.
    fn add_contract(
        &mut self,
        kind: ContractKind,
        span: Span,
        condition: Option<&'p ast::Expr>,
        broken: bool,
        terms: impl FnOnce(&mut Self, &[Slot], Slot) -> Terms,
    ) {
        let mut frame = Locals::default();
        (frame.contract, frame.scope) = (Some(kind), span);
        frame.has_functions = condition.is_some_and(has_functions);
        let mentioned = condition.into_iter().flat_map(|condition| variables_in(Node::Expr(condition)));
        mentioned
            .filter(|name| self.locals.bindings(name).next().is_some())
            .for_each(|name| frame.bind(name, Binding::Outside));

        let (reported, outer_too_deep) = (self.faults.count(), self.too_deep.take());
        let signatures = self.draft().signatures.clone();
        let was_checking = self.checks.switch(false);
        let ((mut terms, parameters, result), locals) = self.in_frame(frame, |this| {
            let parameters: Vec<_> =
                (0..this.draft().arity).map(|position| this.temporary(signatures.widest_parameter(position))).collect();
            let result =
                this.new_slot(RESULT, None, signatures.distinct.iter().fold(Type::Void, |all, it| all.lub(&it.result)));
            let mut terms = terms(this, &parameters, result);
            this.flag_defaults(&mut terms.keywords);
            (terms, parameters, result)
        });
        self.checks.switch(was_checking);
        self.report_too_deep();
        self.too_deep = outer_too_deep;
        if broken || self.faults.count() > reported {
            let reason = if broken { SYNTAX_ERROR } else { "a contract with an error" };
            (terms.condition, terms.premise) = (Goal::Test(self.unknown(span, reason, Type::Bool, Vec::new()).0), None);
        }
        let Terms { condition, premise, keywords } = terms;
        self.draft().contracts.push(Contract { kind, span, locals, parameters, keywords, result, condition, premise });
    }

    fn tagged_terms(
        &mut self,
        kind: ContractKind,
        clauses: &[ClauseSyntax<'p>],
        position: usize,
        condition: Option<&'p ast::Expr>,
        parameters: &[Slot],
        result: Slot,
    ) -> Terms {
        let clause = &clauses[position];
        let Some(condition) = condition else {
            return Terms { condition: Goal::And(Vec::new()), premise: None, keywords: Vec::new() };
        };
        let mut mentioned: FxHashSet<_> = variables_in(Node::Expr(condition)).collect();
        if clause.parameters.keywords.iter().any(|keyword| mentioned.contains(&keyword.name.name)) {
            mentioned.extend(
                clause.parameters.keywords.iter().flat_map(|keyword| variables_in(Node::Expr(&keyword.default))),
            );
        }
        let inner = clause.parameters.positional.iter().filter_map(|parameter| anatomy(parameter).2);
        let uses_inner =
            inner.flat_map(|pattern| variables_in(Node::Pattern(pattern))).any(|name| mentioned.contains(name));

        let reported = self.faults.count();
        let guard = build::and(self.bind_parameters(clause, position, parameters, uses_inner));
        let uses_keywords =
            |clause: &&ClauseSyntax| clause.parameters.keywords.iter().any(|it| mentioned.contains(&it.name.name));
        self.borrow_names(clauses, parameters, &mentioned);
        let with_keywords = [clause].into_iter().chain(clauses).find(uses_keywords);
        let keywords = with_keywords.map_or_else(Vec::new, |clause| self.keyword_parameters(clause.parameters));
        // The clause has reported on the same text.
        self.faults.withdraw_since(reported);

        let (condition, premise) = self.as_contract(|this| match kind {
            ContractKind::Requires => (build::implies(guard, this.goal(condition)), None),
            ContractKind::Safe => (build::and([guard, this.goal(condition)]), None),
            ContractKind::Ensures => {
                this.locals.result_slot = Some(result);
                this.locals.bind(
                    &RESULT,
                    Binding::Variable { slot: result, kind: SymbolKind::Result, definition: Span::default() },
                );
                this.recorder.result(&this.locals, result);
                this.postcondition(guard, uses_inner, condition)
            }
        });
        Terms { condition, premise, keywords }
    }

    /// The condition and the premise of an `@ensures`.
    fn postcondition(&mut self, guard: Goal, is_guarded: bool, condition: &'p ast::Expr) -> (Goal, Option<Goal>) {
        let (premise, conclusion) = match &condition.kind {
            ExprKind::Binary { first, rest } if matches!(&rest[..], [link] if link.operator == BinaryOperator::Implies) => {
                (Some(&**first), &rest[0].value)
            }
            _ => (None, condition),
        };
        let before = self.counts;
        let whole = build::and([guard, self.conjunction(premise)]);
        let may_read_globals = self.counts.calls > before.calls && !self.program.assigned_globals.is_empty();
        let is_on_inputs = self.counts.final_reads == before.final_reads && !may_read_globals;
        let repeated = (is_on_inputs && (is_guarded || premise.is_some())).then(|| whole.clone());
        (build::implies(whole, self.goal(conclusion)), repeated)
    }

    /// Gives the arguments the names that a clause has for them as a whole. If `matching`, also matches them against
    /// the clause's types and patterns, which binds the variables in those.
    fn bind_parameters(
        &mut self,
        clause: &ClauseSyntax<'p>,
        position: usize,
        slots: &[Slot],
        matching: bool,
    ) -> Vec<Goal> {
        let signatures = self.draft().signatures.clone();
        let types = &signatures.of_clauses[position].parameters;
        let outer = self.locals.parameters_from.replace(0);
        let mut goals = Vec::new();
        for (column, ((parameter, &slot), ty)) in clause.parameters.positional.iter().zip(slots).zip(types).enumerate()
        {
            let (written, name, inner) = anatomy(parameter);
            let mut tests = Vec::new();
            if written.is_some() && signatures.distinct.iter().any(|it| it.parameters.get(column) != Some(ty)) {
                tests.push(self.typed_variable(
                    parameter.span,
                    ty.clone(),
                    &Ident { name: "_".into(), span: parameter.span },
                    ty,
                ));
            }
            match name {
                Some(name)
                    if written.is_none()
                        && matches!(self.locals.value_binding(&name.name), Some(Binding::Variable { .. })) =>
                {
                    tests.push(self.variable_pattern(&unqualified(name), ty));
                }
                Some(name) => {
                    let global = self.program.resolve_global(self.module, &unqualified(name));
                    if let Some(id) = global.filter(|_| self.interpreted && matching && written.is_none()) {
                        tests.push(self.hidden_comparison(&unqualified(name), Variable::Global(id)));
                    }
                    self.name_parameter(name, slot);
                }
                None => {}
            }
            if matching {
                self.locals.variable_mut(slot).known = ty.clone();
                tests.extend(inner.map(|inner| self.pattern(inner, ty)));
                if !tests.is_empty() {
                    goals.push(Goal::Match(build::all(parameter.span, tests), build::local(parameter.span, slot)));
                }
            }
        }
        self.locals.parameters_from = outer;
        goals
    }

    fn name_parameter(&mut self, name: &Ident, slot: Slot) {
        self.locals.variable_mut(slot).local.name = name.name.clone();
        self.name_slot(name, slot, SymbolKind::Parameter, self.locals.scope.start);
    }

    /// Any clause can name a parameter for the contract, where the tagged clause leaves that name free.
    fn borrow_names(&mut self, clauses: &[ClauseSyntax<'p>], slots: &[Slot], mentioned: &FxHashSet<&Name>) {
        let named: Vec<_> = slots.iter().map(|&slot| !self.locals.variable(slot).local.name.is_empty()).collect();
        if named.iter().all(|&named| named) {
            return;
        }
        for ((parameter, &slot), &named) in
            clauses.iter().flat_map(|it| it.parameters.positional.iter().zip(slots).zip(&named))
        {
            let Some(name) = anatomy(parameter).1.filter(|name| !named && mentioned.contains(&name.name)) else {
                continue;
            };
            if !matches!(self.locals.value_binding(&name.name), Some(Binding::Variable { .. })) {
                self.name_parameter(name, slot);
            }
        }
    }

    /// A `default` clause is reached only where no other clause applies.
    fn others_do_not_apply(&mut self, clauses: &[ClauseSyntax<'p>], position: usize, slots: &[Slot]) -> Vec<Goal> {
        let others =
            clauses.iter().enumerate().filter(|(_, other)| clauses[position].is_default() && !other.is_default());
        let goals = others.map(|(position, other)| {
            self.in_scope(self.locals.scope, |this| {
                let mut applies = this.bind_parameters(other, position, slots, true);
                for keyword in other.parameters.keywords.iter() {
                    this.locals.bind(&keyword.name.name, Binding::Outside);
                }
                applies.push(this.conjunction(other.conditions));
                build::not(build::and(applies))
            })
        });
        goals.collect()
    }
}
