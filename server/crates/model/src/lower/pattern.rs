//! Patterns. Each is lowered with the static type of its subject, which its variables inherit.

use rascal_light_syntax::ast::{self, Ident, KeywordArgument, PatternKind as Syntax, QualifiedName};

use super::expression::{constant, unqualified};
use super::{Lowerer, SYNTAX_ERROR, build};
use crate::core::{
    Collection, Expr, ExprKind, Item, Literal, Pattern, PatternKind, Primitive, Regex, RegexPart, RepeatedKey, Slot,
    Variable,
};
use crate::resolve::Binding;
use crate::source::Role;
use crate::types::Trust;
use crate::{ConstructorId, Name, Span, Type};

impl<'p> Lowerer<'p> {
    /// `is_sure` tells that the type of the subject is no guess.
    pub fn pattern_on(&mut self, pattern: &'p ast::Pattern, subject: &Type, is_sure: bool) -> Pattern {
        let outer = std::mem::replace(&mut self.locals.is_subject_sure, is_sure);
        let lowered = self.pattern(pattern, subject);
        self.locals.is_subject_sure = outer;
        lowered
    }

    pub fn pattern(&mut self, pattern: &'p ast::Pattern, subject: &Type) -> Pattern {
        let (outer, first) = (self.locals.pattern_from, self.locals.variables.len());
        self.locals.pattern_from.get_or_insert(first);
        let lowered = self.deeper(pattern.span, 1, |this| this.pattern_kind(pattern, subject));
        self.locals.pattern_from = outer;
        if outer.is_some() {
            self.locals.variables[first..].iter_mut().for_each(|variable| variable.has_type_of_value = !variable.typed);
        }
        let lowered = lowered.unwrap_or_else(|| build::any(pattern.span));
        self.check_pattern(pattern, &lowered, subject);
        lowered
    }

    pub fn check_pattern(&mut self, pattern: &ast::Pattern, lowered: &Pattern, subject: &Type) {
        match lowered.kind {
            _ if !self.locals.is_subject_sure => {}
            PatternKind::Same(Variable::Global(id)) => {
                self.checks.matching(pattern.span, &self.program.global(id).ty, subject)
            }
            PatternKind::Same(Variable::Local(slot)) if self.locals.variable(slot).trust >= Trust::Bound => {
                self.checks.matching(pattern.span, &self.locals.variable(slot).known, subject)
            }
            _ => self.checks.pattern(pattern, subject),
        }
    }

    fn pattern_kind(&mut self, pattern: &'p ast::Pattern, subject: &Type) -> Pattern {
        let span = pattern.span;
        let kind = match &pattern.kind {
            Syntax::Literal(ast::Literal::Regex(regex)) => {
                let parts = self.regex_parts(&regex.parts, &mut Vec::new());
                PatternKind::Regex(Box::new(Regex { parts, flags: regex.modifiers.as_str().into() }))
            }
            Syntax::Literal(literal) => match constant(literal) {
                Some(constant) => PatternKind::Literal(constant),
                None => PatternKind::Computed(Box::new(self.literal(span, literal).0)),
            },
            Syntax::Negative(inner) => {
                let number = self.negative(span, inner);
                return self.with_negated_subject(number, subject);
            }
            Syntax::Concrete(concrete) => return self.concrete_pattern(span, concrete),
            Syntax::Name(name) => return self.variable_pattern(name, subject),
            Syntax::Typed { ty, name } => {
                let (test, declared) = self.type_pattern(ty, None, subject);
                return build::all(span, [test, self.binding(name, Some(declared), subject)]);
            }
            Syntax::Labelled { ty, name, pattern } => {
                return self.labelled(span, ty.as_deref(), name, pattern, subject);
            }
            Syntax::AsType { ty, pattern } => {
                let (test, declared) = self.type_pattern(ty, None, subject);
                return build::all(span, [test, self.pattern(pattern, &declared)]);
            }
            Syntax::List(items) => self.items(span, Collection::List, items, subject),
            Syntax::Set(items) => self.items(span, Collection::Set, items, subject),
            Syntax::Tuple(parts) => {
                let is_tuple = matches!(subject.bound(), Type::Tuple(_));
                let column = |position| if is_tuple { subject.project([position]) } else { Type::Value };
                PatternKind::Tuple(parts.iter().enumerate().map(|(it, part)| self.pattern(part, &column(it))).collect())
            }
            Syntax::Map(entries) if entries.is_empty() => {
                PatternKind::Computed(Box::new(build::node(span, ExprKind::Map(Vec::new(), RepeatedKey::Overwrites))))
            }
            Syntax::Map(entries) => {
                return self.opaque_pattern(
                    span,
                    "a map pattern",
                    entries.iter().flat_map(|(key, value)| [key, value]),
                );
            }
            Syntax::Splice(inner) | Syntax::SplicePlus(inner) => {
                return self.opaque_pattern(span, "a splice outside a list or set", [&**inner]);
            }
            Syntax::Call { callee, arguments, keywords } => {
                return self.call_pattern(span, callee, arguments, keywords, subject);
            }
            Syntax::ReifiedType { symbol, definitions } => {
                return self.opaque_pattern(span, "a pattern on a reified type", [&**symbol, definitions]);
            }
            Syntax::Deep(inner) => PatternKind::Deep(Box::new(self.pattern(inner, &Type::Value))),
            Syntax::Not(inner) => {
                let negation = self.negation(span, inner, subject);
                return self.with_negated_form(negation);
            }
            Syntax::Error => return self.unknown_pattern(span, SYNTAX_ERROR, Vec::new()),
        };
        Pattern { span, kind }
    }

    fn opaque_pattern(
        &mut self,
        span: Span,
        reason: &str,
        parts: impl IntoIterator<Item = &'p ast::Pattern>,
    ) -> Pattern {
        let parts = parts.into_iter().map(|part| self.pattern(part, &Type::Value)).collect();
        self.unknown_pattern(span, reason, parts)
    }

    fn negation(&mut self, span: Span, inner: &'p ast::Pattern, subject: &Type) -> Pattern {
        Pattern { span, kind: PatternKind::Not(Box::new(self.in_scope(span, |this| this.pattern(inner, subject)))) }
    }

    fn negative(&mut self, span: Span, inner: &'p ast::Pattern) -> Pattern {
        let kind = match &inner.kind {
            Syntax::Literal(ast::Literal::Int(value)) => PatternKind::Literal(Literal::Int(-value)),
            Syntax::Literal(literal @ (ast::Literal::Real(_) | ast::Literal::Rational(_))) => PatternKind::Computed(
                Box::new(build::primitive(span, Primitive::Negate, [self.literal(span, literal).0])),
            ),
            _ => return self.opaque_pattern(span, "a negative pattern that is no number", [inner]),
        };
        Pattern { span, kind }
    }

    /// A new variable, unless it is `_`.
    pub fn binding(&mut self, name: &Ident, declared: Option<Type>, subject: &Type) -> Pattern {
        if name.name == "_" {
            return build::any(name.span);
        }
        let slot = self.declare_in_pattern(name, declared, subject);
        Pattern { span: name.span, kind: PatternKind::Bind(slot) }
    }

    pub fn typed_variable(&mut self, span: Span, ty: Type, name: &Ident, subject: &Type) -> Pattern {
        build::all(span, [type_test(span, ty.clone()), self.binding(name, Some(ty), subject)])
    }

    /// The test against a type, or against a collection of it, and the type of what passes.
    pub fn type_pattern(
        &mut self,
        ty: &'p ast::Type,
        collection: Option<Collection>,
        subject: &Type,
    ) -> (Pattern, Type) {
        if let Some(shaped) = self.shape_pattern(ty, collection) {
            return shaped;
        }
        let declared = self.declared_type(ty);
        let declared = collection.map_or(declared.clone(), |collection| Type::collection(collection, declared));
        (self.with_instance_test(type_test(ty.span, declared.clone()), &declared, subject), declared)
    }

    /// A name that is in scope is compared with. Parameters see only each other.
    pub fn variable_pattern(&mut self, name: &QualifiedName, subject: &Type) -> Pattern {
        if let Some(pattern) = self.interpreted_variable(name, subject) {
            return pattern;
        }
        let (span, first_visible) = (name.span(), self.locals.parameters_from);
        let binding = name.simple().and_then(|name| self.locals.value_binding(&name.name));
        let global = || {
            self.program
                .resolve_global(self.module, name)
                .filter(|_| first_visible.is_none() || name.simple().is_none())
        };
        let value = match binding {
            _ if name.last.name == "_" => return build::any(span),
            Some(binding @ Binding::Variable { slot, .. }) if slot.0 as usize >= first_visible.unwrap_or(0) => {
                self.recorder.binding(&self.locals, &name.last, binding, Role::Read);
                return self.same_local(span, slot);
            }
            Some(binding) if first_visible.is_none() => self.read_binding(span, &name.last, binding).0,
            _ => match global() {
                Some(id) => self.read_global(span, name, id).0,
                None if name.simple().is_some() => return self.binding(&name.last, None, subject),
                None => {
                    let reason = self.unresolved(name, "variable");
                    return self.unknown_pattern(span, &reason, Vec::new());
                }
            },
        };
        let kind = match value.kind {
            ExprKind::Global(id) => PatternKind::Same(Variable::Global(id)),
            _ => PatternKind::Computed(Box::new(value)),
        };
        Pattern { span, kind }
    }

    fn same_local(&mut self, span: Span, slot: Slot) -> Pattern {
        self.use_slot(slot);
        let variable = self.locals.variable_mut(slot);
        variable.reassigned |= variable.maybe_unassigned;
        self.counts.bindings += u32::from(variable.maybe_unassigned);
        Pattern { span, kind: PatternKind::Same(Variable::Local(slot)) }
    }

    fn labelled(
        &mut self,
        span: Span,
        ty: Option<&'p ast::Type>,
        name: &Ident,
        inner: &'p ast::Pattern,
        subject: &Type,
    ) -> Pattern {
        let (test, declared) = match ty {
            Some(ty) => self.type_pattern(ty, None, subject),
            None => (build::any(span), subject.clone()),
        };
        let label = match ty {
            Some(_) => self.binding(name, Some(declared.clone()), subject),
            None => self.variable_pattern(&unqualified(name), subject),
        };
        let inner = self.pattern(inner, &declared);
        if let (PatternKind::Bind(slot), None) = (&label.kind, ty) {
            let matched = self.typer().matched_type(&inner, subject);
            self.locals.variable_mut(*slot).known = matched;
        }
        build::all(span, [test, label, inner])
    }

    fn items(&mut self, span: Span, collection: Collection, items: &'p [ast::Pattern], subject: &Type) -> PatternKind {
        let (element, first_slot) = (subject.element(), self.locals.pattern_from.unwrap_or_default());
        let whole = Type::collection(collection, element.clone());
        let items = items.iter().map(|item| match &item.kind {
            Syntax::Splice(inner) => Item { pattern: self.star(collection, inner, &element), star: true },
            Syntax::SplicePlus(inner) => {
                let span = item.span;
                let some = [false, true].map(|star| Item { pattern: build::any(span), star });
                let filled = Pattern { span, kind: PatternKind::Collection(collection, some.into()) };
                Item { pattern: build::all(span, [filled, self.star(collection, inner, &element)]), star: true }
            }
            Syntax::Not(inner) if collection == Collection::List => {
                Item { pattern: self.negation(item.span, inner, &element), star: false }
            }
            _ => self
                .spliced_variable(item, &whole, first_slot)
                .unwrap_or_else(|| Item { pattern: self.pattern(item, &element), star: false }),
        });
        let items = items.collect();
        let items = if collection == Collection::Set {
            self.with_known_subset(span, items)
        } else {
            self.with_skipped_elements(items)
        };
        PatternKind::Collection(collection, items)
    }

    fn star(&mut self, collection: Collection, inner: &'p ast::Pattern, element: &Type) -> Pattern {
        let subject = Type::collection(collection, element.clone());
        let Syntax::Typed { ty, name } = &inner.kind else { return self.pattern(inner, &subject) };
        // `*list[T] xs` is an older way to write `*T xs`, where the elements are no lists themselves.
        let is_whole = self.program.resolve_type(self.module, ty).has_form_of(&subject) && !element.overlaps(&subject);
        let (test, declared) = self.type_pattern(ty, (!is_whole).then_some(collection), &subject);
        if self.locals.is_subject_sure {
            self.checks.matching(inner.span, &declared, &subject);
        }
        build::all(inner.span, [test, self.binding(name, Some(declared), &subject)])
    }

    fn call_pattern(
        &mut self,
        span: Span,
        callee: &'p ast::Pattern,
        arguments: &'p [ast::Pattern],
        keywords: &'p [KeywordArgument<ast::Pattern>],
        subject: &Type,
    ) -> Pattern {
        if let Syntax::Name(name) = &callee.kind {
            let mut ids = self.program.pattern_constructors(self.module, name, arguments.len());
            let is_data = matches!(subject.bound(), Type::Data(id, _) if self.program.types.sort(*id).is_none());
            if keywords.is_empty() && (ids.is_empty() || !is_data) {
                ids.extend(self.program.pattern_productions(self.module, name, arguments.len()));
            }
            if let Some(form) = self.tree_form_pattern(name).filter(|_| ids.is_empty()) {
                let children = arguments.iter().map(|argument| self.pattern(argument, &Type::Value)).collect();
                return Pattern {
                    span,
                    kind: PatternKind::Node(form, children, self.keyword_patterns(keywords, &Type::Value)),
                };
            }
            // A value of a type that is not known has constructors that are not known.
            let is_foreign = matches!(subject.bound(), Type::Opaque(name) if name != "value")
                && self.program.scope(self.module).unresolved;
            if is_foreign
                && let Some(reason) = self.program.excuse(self.module, &name.last.name).filter(|_| !ids.is_empty())
            {
                self.recorder.constructors(name, &ids, Some(arguments.len()));
                return self.opaque_pattern(span, &reason, arguments.iter().chain(keywords.iter().map(|it| &it.value)));
            }
            if !ids.is_empty() {
                let kind = self.constructor_pattern(name, ids, arguments, keywords, subject);
                return self.matching_by_name(name, Pattern { span, kind }, subject);
            }
            let is_variable = name.simple().is_some_and(|it| it.name == "_" || self.resolver().holds_string(&it.name));
            if !is_variable {
                let reason = self.no_constructor(span, name, arguments.len());
                return self.opaque_pattern(span, &reason, arguments.iter().chain(keywords.iter().map(|it| &it.value)));
            }
        }
        let name = Box::new(self.pattern(callee, &Type::Str));
        let children = arguments.iter().map(|argument| self.pattern(argument, &Type::Value)).collect();
        Pattern { span, kind: PatternKind::Node(name, children, self.keyword_patterns(keywords, &Type::Value)) }
    }

    /// Reports that no constructor has this name and number of fields, and gives the reason for the `Unknown`.
    pub fn no_constructor(&mut self, span: Span, name: &QualifiedName, arity: usize) -> String {
        let namesakes = self.resolver().constructors_called(name);
        if namesakes.is_empty() {
            return self.unresolved(name, "constructor");
        }
        self.recorder.constructors(name, &namesakes, None);
        self.program.excuse(self.module, &name.last.name).unwrap_or_else(|| {
            let arities = namesakes.iter().map(|&id| (self.program.types.constructor(id).fields.len(), false));
            self.faults.wrong_count(span, &name.last.name, arities.collect(), arity)
        })
    }

    fn constructor_pattern(
        &mut self,
        name: &QualifiedName,
        ids: Vec<ConstructorId>,
        arguments: &'p [ast::Pattern],
        keywords: &'p [KeywordArgument<ast::Pattern>],
        subject: &Type,
    ) -> PatternKind {
        let program = self.program;
        let mut likely: Vec<_> =
            ids.iter().copied().filter(|&id| program.constructed_type(id).overlaps(subject)).collect();
        if likely.is_empty() {
            likely.clone_from(&ids);
        }
        if likely.iter().any(|&id| !program.types.is_tree(id)) {
            likely.retain(|&id| !program.types.is_tree(id));
        }
        self.recorder.constructors(name, &likely, Some(arguments.len()));
        let bindings = program.type_arguments(subject);
        // The fields of the one constructor of that name have their types, whatever the subject is.
        let is_sure = self.locals.is_subject_sure && !subject.is_vague() || (ids.len() == 1 && bindings.is_empty());
        let is_sure = is_sure && program.excuse(self.module, &name.last.name).is_none();
        keywords.iter().for_each(|keyword| self.checks.keyword_pattern(&likely, &keyword.name));
        let fields = arguments.iter().enumerate().map(|(position, argument)| {
            let types = likely.iter().filter_map(|&id| program.types.constructor(id).fields.get(position));
            let ty = types.fold(Type::Void, |all, field| all.lub(&field.ty));
            self.pattern_on(argument, &ty.substitute(&bindings).limited(), is_sure)
        });
        let fields = fields.collect();
        let owner = program.common_constructed_type(&likely);
        PatternKind::Constructor(ids, fields, self.keyword_patterns(keywords, &owner), None)
    }

    fn keyword_patterns(
        &mut self,
        keywords: &'p [KeywordArgument<ast::Pattern>],
        owner: &Type,
    ) -> Vec<(Name, Pattern)> {
        let patterns = keywords.iter().map(|KeywordArgument { name, value }| {
            self.use_defaults(&name.name);
            self.recorder.field(name, owner, Role::Read);
            (name.name.clone(), self.pattern(value, &self.program.field_type(owner, &name.name)))
        });
        patterns.collect()
    }

    /// `groups` holds the variables that the expression has bound so far.
    fn regex_parts(&mut self, parts: &[ast::RegexPart], groups: &mut Vec<Slot>) -> Vec<RegexPart> {
        let parts = parts.iter().map(|part| match part {
            ast::RegexPart::Text(source) => RegexPart::Source(source.into()),
            ast::RegexPart::Use(name) => match self.name(name.span, &unqualified(name)).0 {
                Expr { kind: ExprKind::Local(slot), .. } if groups.contains(&slot) => RegexPart::BackReference(slot),
                value => RegexPart::Value(value),
            },
            ast::RegexPart::Group(name, inner) => {
                let mut inner = self.deeper(name.span, 1, |this| this.regex_parts(inner, groups)).unwrap_or_default();
                // Rascal reads the white space after the colon as layout.
                if let Some(RegexPart::Source(source)) = inner.first_mut() {
                    *source = source.trim_start().into();
                }
                let slot = match self.locals.value_binding(&name.name) {
                    _ if name.name == "_" => self.temporary(Type::Str),
                    // A group fills a variable that was declared without a value.
                    Some(binding @ Binding::Variable { slot, .. })
                        if !self.interpreted && self.locals.variable(slot).maybe_unassigned =>
                    {
                        self.recorder.binding(&self.locals, name, binding, Role::Write);
                        self.same_local(name.span, slot);
                        slot
                    }
                    _ => self.declare_in_pattern(name, None, &Type::Str),
                };
                groups.push(slot);
                RegexPart::Group(slot, name.span, inner)
            }
        });
        parts.collect()
    }
}

fn type_test(span: Span, ty: Type) -> Pattern {
    if *ty.bound() == Type::Value { build::any(span) } else { Pattern { span, kind: PatternKind::Type(ty) } }
}
