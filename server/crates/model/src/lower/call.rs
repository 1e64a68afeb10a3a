//! Calls, and functions as values.

use std::sync::Arc;

use rascal_light_syntax::ast::{self, ExprKind as Syntax, KeywordArgument, Literal, QualifiedName};

use super::{HIDDEN_CLAUSE, Lowerer, Typed, build};
use crate::checks::Call;
use crate::core::{Arguments, ContractKind, Expr, ExprKind, Overloads};
use crate::infer::result_type;
use crate::resolve::{Binding, Candidates, Home, Signature};
use crate::{ConstructorId, Span, Type, with_stack};

type Keywords = [KeywordArgument<ast::Expr>];

impl<'p> Lowerer<'p> {
    pub fn call(
        &mut self,
        span: Span,
        callee: &'p ast::Expr,
        positional: &'p [ast::Expr],
        keywords: &'p Keywords,
    ) -> Typed {
        if let Syntax::Name(name) = &callee.kind {
            if let Some(argument) = self.argument_of_old(name, positional) {
                return self.on_entry(span, argument);
            }
            if !self.calls_variable(name, positional.len()) {
                return self.named_call(span, name, positional, keywords);
            }
        }
        let is_node = matches!(callee.kind, Syntax::Literal(Literal::Str(_) | Literal::Template(_)));
        let (callee, ty) = self.expression(callee);
        let (arguments, types) = self.arguments(positional, keywords);
        if is_node {
            return (build::node(span, ExprKind::Node(Box::new(callee), arguments)), Type::Node);
        }
        self.checks.application(span, callee.span, positional);
        self.counts.calls += 1;
        let result = match ty.bound() {
            Type::Function(result, parameters) => {
                result_type(&[Signature { parameters: parameters.to_vec(), result: (**result).clone() }], &types)
            }
            Type::Str => Type::Node,
            Type::Loc => Type::Loc,
            Type::Map(_) | Type::List(_) | Type::Set(_) | Type::Tuple(_)
                if !self.typer().certain_type(&callee).is_vague() =>
            {
                self.faults.not_callable(span, &ty);
                return self.unknown(
                    span,
                    "a call of what is no function",
                    Type::Value,
                    [callee].into_iter().chain(arguments.positional).collect(),
                );
            }
            _ => Type::Value,
        };
        (build::node(span, ExprKind::Apply(Box::new(callee), arguments)), result)
    }

    fn arguments(&mut self, positional: &'p [ast::Expr], keywords: &'p Keywords) -> (Arguments, Vec<Type>) {
        let (positional, types) = positional.iter().map(|argument| self.expression(argument)).unzip();
        let keywords = keywords.iter().map(|keyword| (keyword.name.name.clone(), self.expression(&keyword.value).0));
        (Arguments { positional, keywords: keywords.collect() }, types)
    }

    fn calls_variable(&mut self, name: &QualifiedName, count: usize) -> bool {
        let program = self.program;
        let binding = name.simple().and_then(|name| self.locals.bindings(&name.name).next());
        let ty = match (binding, program.resolve_global(self.module, name)) {
            (Some(Binding::Function(_)), _) => return false,
            (Some(Binding::Outside), _) => return true,
            (Some(Binding::Variable { slot, .. }), _) => self.locals.variable(slot).known.clone(),
            (Some(Binding::Field(slot, _)), _) => {
                program.field_type(&self.locals.variable(slot).known, &name.last.name)
            }
            (None, Some(id)) => program.global(id).ty.clone(),
            (None, None) => {
                let is_undeclared = self.current != 0 && self.resolver().candidates(name).is_empty();
                return is_undeclared && name.simple().is_some_and(|name| self.declared_later(name).is_some());
            }
        };
        self.resolver().calls_variable(name, &ty, count)
    }

    fn named_call(
        &mut self,
        span: Span,
        name: &QualifiedName,
        positional: &'p [ast::Expr],
        keywords: &'p Keywords,
    ) -> Typed {
        let program = self.program;
        let (mut arguments, types) = self.arguments(positional, keywords);
        let mut candidates = match self.resolver().callees(name, &types) {
            Ok(candidates) => candidates,
            Err(excuse) => {
                let reason = self.no_callee(span, name, types.len(), excuse);
                let parts =
                    arguments.positional.into_iter().chain(arguments.keywords.into_iter().map(|(_, value)| value));
                return self.unknown(span, &reason, Type::Value, parts.collect());
            }
        };
        if candidates.functions.is_empty() && program.may_hide_clause(self.module, &name.last.name) {
            return self.unknown(span, HIDDEN_CLAUSE, Type::Value, arguments.positional);
        }
        let callees = self.checks.is_on().then(|| candidates.callees(program));
        let certain: Vec<_> = arguments.positional.iter().map(|argument| self.typer().certain_type(argument)).collect();
        self.resolver().keep_reachable(&mut candidates, &certain);
        if let Some(operation) = self.tree_operation(&name.last.name, &candidates, positional, &arguments) {
            self.recorder.call(&self.locals, name, candidates, &types, keywords);
            let result = types[0].parts().next().cloned().unwrap_or(Type::Value);
            return (build::primitive(span, operation, arguments.positional.split_off(1)), result);
        }
        let overloads = self.use_candidates(&candidates, false);
        let calls_back = || types.iter().any(|ty| matches!(ty.bound(), Type::Function(..)));
        let runs_user_code = |home| !matches!(home, Home::Library(_)) || calls_back();
        self.counts.calls += u32::from(candidates.functions.iter().any(|function| runs_user_code(function.home)));

        if !candidates.functions.is_empty() && candidates.functions.iter().all(|it| matches!(it.home, Home::Library(_)))
        {
            arguments.positional.iter().for_each(|argument| self.note_transient(argument));
        }
        let likely = candidates.likely(program, &types);
        if let [signature] = &likely[..] {
            arguments.positional.iter_mut().zip(&signature.parameters).for_each(|(it, ty)| self.prefer(it, ty));
        }
        // The interpreter mostly goes by the static types here, so that `index(tail([1]))` is a list.
        let meant = candidates.meant_for(&types).filter(|_| self.interpreted);
        let meant = meant.map(|meant| build::node(span, ExprKind::Call(meant, arguments.clone())));
        self.recorder.call(&self.locals, name, candidates, &types, keywords);
        let kind = match (&overloads.functions[..], &overloads.constructors[..]) {
            ([], &[constructor]) => ExprKind::Construct(constructor, arguments),
            _ => ExprKind::Call(overloads, arguments),
        };
        let result = result_type(&likely, &types);
        if let Some(callees) = callees {
            self.checks
                .call(Call { span, name: &name.last.name, arguments: positional, keywords, result: &result }, &callees);
        }
        let call = build::node(span, kind);
        (if let Some(meant) = meant { build::readings(span, meant, call) } else { call }, result)
    }

    fn note_transient(&mut self, argument: &Expr) {
        if let ExprKind::Closure(overloads) = &argument.kind
            && let [id] = overloads.functions[..]
            && id.key == self.key
        {
            let draft = &mut self.drafts[id.nested as usize];
            draft.is_transient = draft.is_closure;
        }
    }

    /// The calls by which a visit rebuilds nodes.
    pub fn rewrite_functions(&mut self) -> Vec<(ConstructorId, Overloads)> {
        let program = self.program;
        let mut found = Vec::new();
        for callables in program.rewrite_functions(self.module) {
            let id = callables.constructors[0];
            let fields: Vec<_> = program.types.constructor(id).fields.iter().map(|field| field.ty.clone()).collect();
            let mut candidates = Candidates::of(program, callables).taking(program, fields.len());
            candidates.narrow(program, &fields, Type::overlaps);
            if !candidates.functions.is_empty() {
                self.counts.calls += 1;
                found.push((id, self.use_candidates(&candidates, false)));
            }
        }
        found
    }

    /// Reports a call that nothing takes, unless it has an excuse. Gives the reason for its `Unknown`.
    fn no_callee(&mut self, span: Span, name: &QualifiedName, count: usize, excuse: Option<String>) -> String {
        let namesakes = self.resolver().namesakes(name);
        self.recorder.candidates(&self.locals, name, &namesakes, None);
        match excuse {
            Some(excuse) => excuse,
            None if namesakes.is_empty() => self.unresolved(name, "function or constructor"),
            None => self.faults.wrong_count(span, &name.last.name, namesakes.arities(self.program), count),
        }
    }

    fn use_candidates(&mut self, candidates: &Candidates, as_value: bool) -> Overloads {
        let overloads = candidates.overloads();
        self.draft().uses.callees.extend(&overloads.functions);
        self.ambiguous |= overloads.constructors.len() > 1;
        for function in &candidates.functions {
            if let Home::Nested(draft) = function.home {
                self.use_nested(draft, as_value);
            }
        }
        overloads
    }

    /// The functions and constructors of this name, or those that need no import, as a value.
    pub fn function_value(&mut self, span: Span, name: &QualifiedName, fallback: bool) -> Option<Typed> {
        let candidates = if fallback { self.resolver().fallback(name) } else { self.resolver().candidates(name) };
        if candidates.is_empty() {
            return None;
        }
        self.recorder.candidates(&self.locals, name, &candidates, None);
        let overloads = self.use_candidates(&candidates, true);
        let signatures = candidates.likely(self.program, &[]).into_iter();
        let types = signatures.map(|signature| Type::Function(Arc::new(signature.result), signature.parameters.into()));
        let ty = types.reduce(|all, ty| if all.has_form_of(&ty) { all.lub(&ty) } else { all });
        Some((build::node(span, ExprKind::Closure(overloads)), ty.unwrap_or(Type::Value)))
    }

    /// The argument, if this is `old(..)` in an `@ensures` and not a user's own `old`.
    fn argument_of_old(&self, name: &QualifiedName, arguments: &'p [ast::Expr]) -> Option<&'p ast::Expr> {
        let [argument] = arguments else { return None };
        let is_global =
            || matches!(&argument.kind, Syntax::Name(it) if self.program.resolve_global(self.module, it).is_some());
        let is_old = self.locals.contract == Some(ContractKind::Ensures) && name.simple()?.name == "old";
        (is_old && (self.resolver().candidates(name).is_empty() || is_global())).then_some(argument)
    }

    fn on_entry(&mut self, span: Span, argument: &'p ast::Expr) -> Typed {
        let (outer, before) = (std::mem::replace(&mut self.locals.on_entry, true), self.counts);
        let (value, ty) = self.expression(argument);
        self.locals.on_entry = outer;
        if self.counts.calls > before.calls && !self.program.assigned_globals.is_empty() {
            return self.unknown(span, "a call inside `old`", Type::Value, vec![value]);
        }
        (value, ty)
    }

    pub fn prefer_result(&mut self, value: &mut Expr) {
        if let Some(result) = self.locals.result.clone().filter(|_| self.ambiguous) {
            self.prefer(value, &result);
        }
    }

    /// Where constructors of several types take the same arguments, puts those of the expected type first.
    pub fn prefer(&mut self, value: &mut Expr, expected: &Type) {
        if !self.ambiguous || expected.is_vague() {
            return;
        }
        with_stack(|| match (&mut value.kind, expected.bound()) {
            (ExprKind::Call(overloads, _), Type::Data(data, _)) if overloads.constructors.len() > 1 => {
                overloads.constructors.sort_by_key(|&id| self.program.types.constructor(id).data != *data);
            }
            (
                ExprKind::Collection(_, elements) | ExprKind::Comprehension(_, _, elements),
                Type::List(ty) | Type::Set(ty),
            ) => {
                elements.iter_mut().for_each(|element| self.prefer(&mut element.value, ty));
            }
            (ExprKind::Tuple(parts), Type::Tuple(fields)) => {
                parts.iter_mut().zip(&fields[..]).for_each(|(part, field)| self.prefer(part, &field.ty));
            }
            (ExprKind::Map(entries, _), Type::Map(fields)) => {
                for (key, value) in entries {
                    self.prefer(key, &fields[0].ty);
                    self.prefer(value, &fields[1].ty);
                }
            }
            (ExprKind::If(branches, otherwise), _) => {
                let bodies = branches.iter_mut().map(|branch| &mut branch.body);
                bodies.chain([&mut **otherwise]).for_each(|body| self.prefer(body, expected));
            }
            (ExprKind::Switch(_, cases), _) => cases.iter_mut().for_each(|case| self.prefer(&mut case.body, expected)),
            (ExprKind::Block(_, steps), _) => steps.last_mut().into_iter().for_each(|step| self.prefer(step, expected)),
            _ => {}
        });
    }
}
