//! Clauses, and the functions that they make up.

use std::hash::Hash;
use std::mem::{replace, take};
use std::sync::Arc;

use rascal_light_syntax::ast::{self, PatternKind, TypeKind};
use rustc_hash::FxHashSet;

use super::contract::opening_assertions;
use super::{HIDDEN_CLAUSE, Lowered, Lowerer, MAX_DEPTH, SYNTAX_ERROR, Typed, build};
use crate::core::{
    Body, Clause, Effect, Expr, ExprKind, Function, Global, Goal, KeywordParameter, ModuleId, Native, Pattern, Test,
};
use crate::natives::NativeId;
use crate::resolve::{Locals, Signature, TargetKind};
use crate::source::{BodySyntax, ClauseSyntax, SymbolKind, allowed_codes, ignores_tests, tag_text};
use crate::walk::{Node, names_in};
use crate::{Code, Dialect, Name, ResolvedProgram, Severity, Span, Type, digest};

const TOO_DEEP: &str = "code that is nested too deeply";

fn distinct<T: Clone + Eq + Hash>(mut items: Vec<T>) -> Vec<T> {
    let mut seen = FxHashSet::default();
    items.retain(|item| seen.insert(item.clone()));
    items
}

/// It takes in all that lowering made, so that no decision can be forgotten. Ids of modules differ between programs,
/// and must be left at zero.
fn fingerprint(program: &ResolvedProgram, module: ModuleId, functions: &[Function]) -> u64 {
    let texts: Vec<_> = functions[0].clauses.iter().map(|clause| clause.span.of(program.text(module))).collect();
    let parser = program.types.has_trees().then(|| program.parser_digest(module));
    let globals = functions[0].globals.iter().map(|&id| Global { module: ModuleId(0), ..program.global(id).clone() });
    let globals: Vec<_> = globals.collect();
    // A derived hash recurses without growing the stack.
    stacker::maybe_grow(MAX_DEPTH << 9, MAX_DEPTH << 11, || digest((functions, texts, globals, parser)))
}

impl<'p> Lowerer<'p> {
    pub fn top_level_function(&mut self, entry: usize) {
        let Some(group) = self.program.group(entry) else { return };
        let clauses = self.program.clauses(entry);
        let signatures = self.program.signatures(entry).clone();
        let draft = self.draft();
        (draft.signatures, draft.arity, draft.variadic) = (signatures, group.arity, group.variadic);
        for (position, (clause, &declaration)) in clauses.iter().zip(&group.clauses).enumerate() {
            self.recorder.function(clause, &self.drafts[0].signatures.of_clauses[position].parameters);
            let reported = self.faults.count();
            let has_functions = self.program.source(self.module).index().nesting.contains(&declaration);
            self.check(Node::Declaration(self.program.source(self.module).declaration(declaration)), clause.broken);
            self.top_level_clause(has_functions, |this| this.add_clause(&clauses, position));
            self.draft().is_faulty |= self.faults.since(reported).iter().any(|it| it.code == Code::TypeMismatch);
            self.add_tagged_contracts(&clauses, position);
            if clause.broken {
                // What is left of the clause says little about what was meant.
                self.faults.withdraw_since(reported);
            } else {
                self.add_opening_contracts(&clauses, position);
            }
        }
        let is_refused =
            self.checks.has_doubts || self.checks.findings.iter().any(|finding| finding.severity == Severity::Error);
        if is_refused && self.interpreted {
            self.draft().is_faulty = true;
        }
        if self.program.may_hide_clause(self.module, &group.name) {
            self.add_hidden_clause();
        }
        // What is given up may leave a call to other clauses, but is no reason to report a missing case.
        let clauses = &mut self.draft().clauses;
        let given_up = clauses.iter().filter(|clause| matches!(clause.body, Body::Foreign) && clause.guard.is_some());
        let last_resorts = Vec::from_iter(given_up.map(|it| Clause { default: true, guard: None, ..it.clone() }));
        clauses.extend(last_resorts);
    }

    /// Stands for whatever the text that does not parse adds to the function.
    fn add_hidden_clause(&mut self) {
        let Some(mut clause) = self.draft().clauses.first().cloned() else { return };
        give_up(&mut clause, true, HIDDEN_CLAUSE);
        clause.default = false;
        self.unmodelled(clause.name_span, HIDDEN_CLAUSE);
        self.draft().clauses.push(clause);
    }

    /// Runs a step that adds one clause to the top-level function.
    pub fn top_level_clause(&mut self, has_functions: bool, add: impl FnOnce(&mut Self)) {
        let mut scope = Locals::default();
        scope.has_functions = has_functions;
        let ((), locals) = self.in_frame(scope, add);
        let too_deep = self.report_too_deep();
        if let Some(clause) = self.draft().clauses.last_mut() {
            clause.locals = locals;
            if too_deep {
                give_up(clause, true, TOO_DEEP);
            }
        }
    }

    /// Whether the code lowered since the last call was nested too deeply.
    pub fn report_too_deep(&mut self) -> bool {
        let Some(span) = self.too_deep.take() else { return false };
        self.faults.too_deep(span, MAX_DEPTH);
        self.unmodelled(span, TOO_DEEP);
        true
    }

    /// Lowers one of the clauses of the current function. Its table of variables is filled in later.
    pub fn add_clause(&mut self, clauses: &[ClauseSyntax<'p>], position: usize) {
        let syntax = &clauses[position];
        let signatures = self.draft().signatures.clone();
        let signature = &signatures.of_clauses[position];
        self.faults.unknown_codes(syntax.tags);
        self.draft().allowed.extend(allowed_codes(syntax.tags));
        if let Some(result) = syntax.result {
            self.check_type(result);
        }
        for thrown in syntax.signature.iter().flat_map(|signature| &signature.throws).flat_map(names_in) {
            self.recorder.mention(&self.locals, thrown);
        }
        let error = syntax.broken.then(|| self.first_error_in(syntax.span));
        if let Some(error) = error {
            self.unmodelled(error, SYNTAX_ERROR);
        }
        if self.current == 0 {
            self.locals.opening_end = opening_assertions(clauses, position).last().map_or(0, |(span, _)| span.end);
        }
        let outer = (self.locals.result.replace(signature.result.clone()), take(&mut self.locals.block_slots));
        let mut clause = self.in_scope(syntax.span, |this| this.clause(syntax, signature));
        (self.locals.result, self.locals.block_slots) = outer;
        if let Some(error) = error {
            give_up(&mut clause, error.start < syntax.header.end, SYNTAX_ERROR);
        }
        self.draft().clauses.push(clause);
    }

    /// The first syntax error in a declaration, or else all of it.
    pub fn first_error_in(&self, declaration: Span) -> Span {
        let errors = &self.program.source(self.module).parsed.errors;
        let first = errors.get(errors.partition_point(|error| error.span.start < declaration.start));
        first.map(|error| error.span).filter(|&error| declaration.covers(error)).unwrap_or(declaration)
    }

    pub fn is_memoized(&self, clause: &ClauseSyntax) -> bool {
        self.interpreted && clause.tags.iter().any(|tag| tag.name.name.eq_ignore_ascii_case("memo"))
    }

    fn clause(&mut self, syntax: &ClauseSyntax<'p>, signature: &Signature) -> Clause {
        self.checks.parameters(syntax.parameters);
        let parameters = self.parameters(syntax.parameters, &signature.parameters);
        let mut keywords = self.keyword_parameters(syntax.parameters);
        let guard = (!syntax.conditions.is_empty()).then(|| self.conjunction(syntax.conditions));
        let (body, target) = self.with_target(TargetKind::Clause, syntax.name(), |this| this.clause_body(syntax));
        self.flag_defaults(&mut keywords);
        let mut result = signature.result.clone();
        let body = match body {
            // The expression given to `run` may have no value.
            Some((body, Type::Void)) if self.current == 0 && self.program.expression == Some(self.function_id(0)) => {
                result = Type::Void;
                Body::Expr(body)
            }
            Some((body, _)) => Body::Expr(body),
            None => self.external_body(syntax, signature),
        };
        Clause {
            span: syntax.span,
            name_span: syntax.name().map_or(syntax.header, |name| name.span),
            header: syntax.header,
            default: syntax.is_default(),
            memo: self.is_memoized(syntax),
            locals: Arc::default(),
            parameters,
            keywords,
            guard,
            result,
            body,
            retry: target.retry,
        }
    }

    fn parameters(&mut self, parameters: &'p ast::Parameters, types: &[Type]) -> Vec<Pattern> {
        let outer = self.locals.parameters_from.replace(self.locals.variables.len());
        let patterns =
            parameters.positional.iter().zip(types).enumerate().map(|(position, (pattern, ty))| match &pattern.kind {
                PatternKind::Typed { ty: written, name } if parameters.variadic && position + 1 == types.len() => {
                    self.check_type(written);
                    self.typed_variable(pattern.span, ty.clone(), name, ty)
                }
                _ => {
                    let lowered = Self::without_namesakes(self.pattern_on(pattern, ty, false));
                    if self.has_rival_signature(types, position) {
                        self.with_instance_test(lowered, ty, &Type::Value)
                    } else {
                        lowered
                    }
                }
            });
        let patterns: Vec<_> = patterns.collect();
        self.locals.parameters_from = outer;
        patterns.into_iter().zip(types).map(|(pattern, ty)| self.binding_type_parameters(pattern, ty)).collect()
    }

    /// Whether only the type of a function or reified type at this position may tell the clause from another.
    fn has_rival_signature(&self, types: &[Type], position: usize) -> bool {
        if !self.interpreted || !types[position].contains(&|ty| matches!(ty, Type::Function(..) | Type::Reified(_))) {
            return false;
        }
        let draft = &self.drafts[self.current];
        let namesakes = self.program.entries_with_name(&draft.name).map(|entry| self.program.signatures(entry));
        let is_rival = |other: &Signature| {
            let other = &other.parameters;
            other.len() == types.len()
                && other[position] != types[position]
                && other.iter().zip(types).all(|(a, b)| a.overlaps(b))
        };
        namesakes.chain([&draft.signatures]).flat_map(|signatures| &signatures.distinct).any(is_rival)
    }

    /// Keeps an argument whose type tells what type parameters stand for.
    fn binding_type_parameters(&mut self, parameter: Pattern, ty: &Type) -> Pattern {
        if !self.interpreted || !ty.contains(&|part| matches!(part, Type::Parameter(..))) {
            return parameter;
        }
        let (span, slot) = (parameter.span, self.temporary(ty.clone()));
        self.locals.type_sources.push((ty.clone(), slot));
        build::all(span, [parameter, Pattern { span, kind: crate::core::PatternKind::Bind(slot) }])
    }

    pub fn keyword_parameters(&mut self, parameters: &'p ast::Parameters) -> Vec<KeywordParameter> {
        let function = (self.draft().name.clone(), self.draft().definition);
        let keywords = parameters.keywords.iter().map(|keyword| {
            let ty = self.declared_type(&keyword.ty);
            let (mut default, _) = self.expression(&keyword.default);
            self.checks.stored(
                keyword.default.span,
                default.span,
                &ty,
                format_args!("the type of `{}`", keyword.name.name),
            );
            self.prefer(&mut default, &ty);
            let slot = self.new_slot(keyword.name.name.clone(), Some(ty), Type::Value);
            self.locals.variable_mut(slot).keyword_of = Some(function.clone());
            self.name_slot(&keyword.name, slot, SymbolKind::KeywordParameter, self.locals.scope.start);
            KeywordParameter { name: keyword.name.name.clone(), slot, default }
        });
        keywords.collect()
    }

    /// Makes the defaults tell `parameter?` that they were used.
    pub fn flag_defaults(&mut self, keywords: &mut [KeywordParameter]) {
        for keyword in keywords {
            let Some(flag) = self.locals.variable(keyword.slot).passed else { continue };
            let span = keyword.default.span;
            let default = replace(&mut keyword.default, build::void(span));
            keyword.default =
                build::block(span, Vec::new(), vec![build::set(span, flag, build::boolean(span, false)), default]);
        }
    }

    fn clause_body(&mut self, syntax: &ClauseSyntax<'p>) -> Option<Typed> {
        let (mut body, ty) = match syntax.body {
            BodySyntax::Abstract => return None,
            BodySyntax::Expression(value) => {
                let body = self.expression(value);
                // A `void` clause drops the value.
                if let (Some(name), Some(result)) =
                    (syntax.name(), self.locals.result.as_ref().filter(|&it| *it != Type::Void))
                {
                    self.checks.stored(name.span, value.span, result, "the result type");
                }
                body
            }
            BodySyntax::Block(statements, span) => self.in_block(span, |this| {
                let outer = replace(&mut this.locals.body, span);
                let (mut steps, ty) = this.steps(statements);
                this.locals.body = outer;
                if this.dialect == Dialect::Rascal {
                    steps.push(build::void(Span::new(span.end.saturating_sub(1).max(span.start), span.end)));
                }
                (steps, ty)
            }),
        };
        self.prefer_result(&mut body);
        Some((body, ty))
    }

    fn external_body(&mut self, syntax: &ClauseSyntax, signature: &Signature) -> Body {
        let name = format!("{}::{}", self.program.module_name(self.module), self.drafts[self.current].name);
        let Some(header) =
            syntax.signature.filter(|_| self.program.is_library(self.module) && !syntax.has_tag("foreign"))
        else {
            let is_java = syntax.signature.is_some_and(|signature| signature.is_java);
            self.unmodelled(syntax.header, if is_java { "a Java function" } else { "a function without a body" });
            return Body::Foreign;
        };
        let thrown = header.throws.iter().filter_map(|ty| match &ty.kind {
            TypeKind::Named(name, _) => Some(self.program.fallback(self.module, &name.last.name).constructors),
            _ => None,
        });
        let fields: Option<usize> =
            tag_text(syntax.tags, "thrownFields", self.program.text(self.module)).and_then(|count| count.parse().ok());
        let has_fields = |&id: &_| fields.is_none_or(|count| self.program.types.constructor(id).fields.len() == count);
        let last_type = signature.parameters.last().map(|ty| self.program.type_text(ty)).unwrap_or_default();
        Body::Native(Native {
            id: NativeId::of(&name, signature.parameters.len(), &last_type),
            name: name.into(),
            parameters: signature.parameters.clone(),
            throws: thrown.flatten().filter(has_fields).collect(),
            effect: match tag_text(syntax.tags, "effect", self.program.text(self.module)) {
                None => Effect::Pure,
                Some("output") => Effect::Output,
                Some(_) => Effect::World,
            },
        })
    }

    pub fn finish(mut self, entry: usize) -> Lowered {
        let (program, module) = (self.program, self.module);
        let module_tags = &program.source(module).parsed.module.tags;
        let inherited: Vec<_> = allowed_codes(module_tags).chain(self.drafts[0].allowed.clone()).collect();
        let test = test_of(&program.clauses(entry), module_tags, program.text(module));
        let private = program.group(entry).is_some_and(|group| group.private);

        let functions = take(&mut self.drafts).into_iter().enumerate().map(|(position, draft)| Function {
            id: self.function_id(position),
            name: Name::clone(&draft.name),
            module: ModuleId(0),
            dialect: self.dialect,
            library: program.is_library(module),
            private: private || position > 0,
            test: test.clone().filter(|_| position == 0),
            variadic: draft.variadic,
            signatures: distinct(draft.signatures.distinct.iter().map(|it| it.parameters.clone()).collect()),
            clauses: draft.clauses,
            contracts: draft.contracts,
            captures: draft.captures.into_iter().collect(),
            memory: draft.memory,
            allowed: distinct([&inherited[..], &draft.allowed].concat()),
            callees: distinct(draft.uses.callees),
            globals: distinct(draft.uses.globals),
            unmodelled: draft.uses.unmodelled,
            is_faulty: draft.is_faulty,
            uncatchable: draft.uncatchable,
            fingerprint: 0,
        });
        let mut functions: Vec<_> = functions.collect();
        let fingerprint = fingerprint(program, module, &functions);
        functions.iter_mut().for_each(|function| (function.module, function.fingerprint) = (module, fingerprint));
        Lowered {
            functions,
            diagnostics: self.faults.found,
            findings: self.checks.findings,
            occurrences: self.recorder.occurrences,
        }
    }
}

/// Makes a clause do anything, or leave the call to others. It takes anything too if its header is not to be trusted.
fn give_up(clause: &mut Clause, header_too: bool, reason: &str) {
    let applies = ExprKind::Unknown { reason: reason.into(), ty: Type::Bool, parts: Vec::new() };
    let guard = Goal::Test(Expr { span: clause.name_span, kind: applies });
    (clause.body, clause.guard, clause.retry) = (Body::Foreign, Some(guard), None);
    if header_too {
        clause.parameters.iter_mut().for_each(|parameter| *parameter = build::any(parameter.span));
        clause.keywords.clear();
    }
}

/// None if no clause is a test.
fn test_of(clauses: &[ClauseSyntax], module_tags: &[ast::Tag], text: &str) -> Option<Test> {
    clauses.iter().find(|clause| clause.signature.is_some_and(|signature| signature.is_test))?;
    if ignores_tests(module_tags) || clauses.iter().any(|clause| ignores_tests(clause.tags)) {
        return Some(Test::Ignored);
    }
    let expected = clauses.iter().find_map(|clause| tag_text(clause.tags, "expected", text));
    Some(expected.map_or(Test::Active, |name| Test::Expecting(name.into())))
}
