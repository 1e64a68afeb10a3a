//! Pattern matching, but for collections and regular expressions.

use rascal_light_model::core::{Literal, Pattern, PatternKind, Slot, Variable};
use rascal_light_model::trees::Form;
use rascal_light_model::{Name, Span, Type};

use super::goals::{Next, Search, each};
use super::{Interpreter, Run};
use crate::Value;
use crate::operators::{equal_but_for_keywords, has_field};
use crate::trees::is_character;
use crate::value::deeper;

/// Whether any value of the type holds something of which nothing is known.
fn is_opaque(ty: &Type) -> bool {
    match ty {
        Type::Opaque(_) => true,
        Type::List(inner) | Type::Set(inner) | Type::Parameter(_, inner) => deeper(|| is_opaque(inner)),
        Type::Map(entry) => deeper(|| entry.iter().any(|field| is_opaque(&field.ty))),
        Type::Tuple(fields) => deeper(|| fields.iter().any(|field| is_opaque(&field.ty))),
        Type::Data(_, arguments) => deeper(|| arguments.iter().any(is_opaque)),
        _ => false,
    }
}

impl<'a> Interpreter<'a> {
    /// Matches a pattern that is no part of another.
    pub(super) fn match_whole(&mut self, pattern: &Pattern, value: &Value, next: Next<'_, 'a>) -> Run<Search> {
        self.match_together(std::slice::from_ref(pattern), std::slice::from_ref(value), next)
    }

    /// Matches patterns as one, and tells the observer of their bindings.
    pub(super) fn match_together(&mut self, patterns: &[Pattern], values: &[Value], next: Next<'_, 'a>) -> Run<Search> {
        if !self.is_observed() {
            return self.match_pairs(patterns, values, next);
        }
        let earlier = self.unobserved.len();
        self.match_pairs(patterns, values, &mut |this| {
            for (span, value) in this.unobserved.iter().skip(earlier).cloned().collect::<Vec<_>>() {
                this.observe(span, &value);
            }
            next(this)
        })
    }

    fn match_pairs(&mut self, patterns: &[Pattern], values: &[Value], next: Next<'_, 'a>) -> Run<Search> {
        match (patterns, values) {
            _ if patterns.len() != values.len() => Ok(Search::More),
            ([pattern], [value]) => self.matches(pattern, value, next),
            ([pattern, patterns @ ..], [value, values @ ..]) => {
                self.matches(pattern, value, &mut |this| this.match_pairs(patterns, values, next))
            }
            _ => next(self),
        }
    }

    pub(super) fn matches(&mut self, pattern: &Pattern, value: &Value, next: Next<'_, 'a>) -> Run<Search> {
        self.step(|this| this.match_kind(pattern, value, next))
    }

    /// Whether there is a match. It binds nothing.
    pub(super) fn has_match(&mut self, pattern: &Pattern, value: &Value) -> Run<bool> {
        Ok(self.matches(pattern, value, &mut |_| Ok(Search::Abandoned))? != Search::More)
    }

    fn match_kind(&mut self, pattern: &Pattern, value: &Value, next: Next<'_, 'a>) -> Run<Search> {
        let span = pattern.span;
        match (&pattern.kind, value) {
            (PatternKind::Bind(slot), _) => self.bind(*slot, value, span, next),
            (PatternKind::Same(variable), _) => self.same(*variable, value, span, next),
            (PatternKind::All(patterns), _) => self.match_all(patterns, value, next),
            (PatternKind::Constructor(ids, patterns, keywords, Some(_)), Value::Node(name, _))
                if self.types.constructor(ids[0]).name == name.as_str() =>
            {
                self.match_fields(patterns, keywords, value, next)
            }
            (PatternKind::Constructor(ids, patterns, keywords, _), Value::Constructor(id, _)) if ids.contains(id) => {
                match (value.as_tree(self.types), patterns.first().map(|first| &first.kind)) {
                    (Some(list), Some(PatternKind::Collection(_, items))) if list.production.form == Form::List => {
                        self.match_elements(items, list, 0, next)
                    }
                    _ => self.match_fields(patterns, keywords, value, next),
                }
            }
            (PatternKind::Node(name, patterns, keywords), _) => {
                match value.as_tree(self.types).zip(pattern.tree_form()) {
                    Some((_, "amb" | "cycle")) => Ok(Search::More),
                    Some((tree, _)) => {
                        let node = self.tree_as_node(tree, span)?;
                        self.match_node(name, patterns, keywords, &node, next)
                    }
                    None => self.match_node(name, patterns, keywords, value, next),
                }
            }
            (PatternKind::Tuple(patterns), Value::Tuple(parts)) => self.match_pairs(patterns, parts, next),
            (PatternKind::Collection(kind, items), _) => self.match_collection(*kind, items, value, next),
            (PatternKind::Deep(pattern), _) => self.match_deep(pattern, value, next),
            (PatternKind::Regex(regex), Value::Str(text)) => {
                self.match_regex(regex, text, span, &mut |this, _| next(this))
            }
            _ => {
                let passes = self.test(pattern, value)?;
                self.provided(passes, next)
            }
        }
    }

    /// Decides the patterns that bind nothing. Any other has been found not to match by now.
    fn test(&mut self, pattern: &Pattern, value: &Value) -> Run<bool> {
        match &pattern.kind {
            PatternKind::Any => Ok(true),
            PatternKind::Literal(literal) => self.is_literal(literal, value, pattern.span),
            PatternKind::Computed(expr) => Ok(self.value(expr)? == *value),
            PatternKind::Type(ty) => self.has_type(value, ty, pattern.span),
            PatternKind::Shape(shape) => self.in_shape(value, shape, pattern.span, &mut Vec::new()),
            PatternKind::Not(pattern) => Ok(!self.has_match(pattern, value)?),
            PatternKind::Instance(ty, sources) => self.is_instance(value, ty, sources),
            PatternKind::Interpreted(test, pitfall) => {
                Ok(self.has_match(test, value)?
                    || pitfall.is_some_and(|pitfall| !self.falls_into(pitfall, pattern.span)))
            }
            PatternKind::Unknown { reason, .. } => Err(self.unsupported(reason.clone(), pattern.span)),
            _ => Ok(false),
        }
    }

    pub(super) fn is_literal(&mut self, literal: &Literal, value: &Value, span: Span) -> Run<bool> {
        match literal {
            Literal::Str(text) => Ok(value.as_str() == Some(text)),
            Literal::Real(_) if matches!(value, Value::Real(_)) => {
                let real = self.literal(literal, span)?;
                let is_equal = self.operators.equal(&real, value);
                is_equal.map_err(|fault| self.fault(fault, span))
            }
            _ => Ok(self.literal(literal, span)? == *value),
        }
    }

    pub(super) fn has_type(&self, value: &Value, ty: &Type, span: Span) -> Run<bool> {
        if ty.is_any_tree() && self.types.has_trees() && self.program.missing_part().is_none() {
            return Ok(value.as_tree(self.types).is_some() || is_character(value));
        }
        let fits = value.fits(ty, self.types);
        if fits && is_opaque(ty) {
            return Err(self.unsupported(format!("a test against the type {}", self.program.type_text(ty)), span));
        }
        Ok(fits)
    }

    pub(super) fn bind(&mut self, slot: Slot, value: &Value, span: Span, next: Next<'_, 'a>) -> Run<Search> {
        self.bind_local(slot, value.clone());
        if !self.is_observed() || !self.is_written(Variable::Local(slot)) {
            return next(self);
        }
        self.unobserved.push((span, value.clone()));
        let search = next(self);
        self.unobserved.pop();
        search
    }

    fn same(&mut self, variable: Variable, value: &Value, span: Span, next: Next<'_, 'a>) -> Run<Search> {
        match (self.variable(variable)?, variable) {
            (None, Variable::Local(slot)) => {
                if !value.fits(self.declaration(variable).1, self.types) {
                    return Ok(Search::More);
                }
                self.set_local(slot, Some(value.clone()));
                let search = next(self)?;
                if search != Search::Done {
                    self.set_local(slot, None);
                }
                Ok(search)
            }
            (held, _) => {
                let held = self.assigned(variable, held, span)?;
                self.operators.meter.charge_comparison(&held, value)?;
                self.provided(equal_but_for_keywords(&held, value), next)
            }
        }
    }

    fn match_all(&mut self, patterns: &[Pattern], value: &Value, next: Next<'_, 'a>) -> Run<Search> {
        match patterns {
            [] => next(self),
            [only] => self.matches(only, value, next),
            [first, rest @ ..] => self.matches(first, value, &mut |this| this.match_all(rest, value, next)),
        }
    }

    fn match_node(
        &mut self,
        name: &Pattern,
        children: &[Pattern],
        keywords: &[(Name, Pattern)],
        value: &Value,
        next: Next<'_, 'a>,
    ) -> Run<Search> {
        let (Some(text), Some(fields)) = (value.name(self.types), value.fields()) else { return Ok(Search::More) };
        if fields.len() != children.len() {
            return Ok(Search::More);
        }
        self.matches(name, &Value::string(text), &mut |this| this.match_fields(children, keywords, value, next))
    }

    /// The defaults of absent keyword fields are computed before anything is matched.
    fn match_fields(
        &mut self,
        positional: &[Pattern],
        keywords: &[(Name, Pattern)],
        value: &Value,
        next: Next<'_, 'a>,
    ) -> Run<Search> {
        let Some(fields) = value.fields() else { return Ok(Search::More) };
        let mut named = Vec::new();
        for (name, pattern) in keywords {
            if !matches!(has_field(value, name, false, self.types), Ok(true)) {
                return Ok(Search::More);
            }
            named.push((pattern, self.field(value, name, pattern.span)?));
        }
        self.match_pairs(positional, fields, &mut |this| this.match_keywords(&named, next))
    }

    fn match_keywords(&mut self, keywords: &[(&Pattern, Value)], next: Next<'_, 'a>) -> Run<Search> {
        let Some(((pattern, field), rest)) = keywords.split_first() else { return next(self) };
        self.matches(pattern, field, &mut |this| this.match_keywords(rest, next))
    }

    /// Subterms come before the value that holds them.
    pub(super) fn match_deep(&mut self, pattern: &Pattern, value: &Value, next: Next<'_, 'a>) -> Run<Search> {
        let entered = match value.as_tree(self.types) {
            Some(tree) => self.entered(tree, self.descent(std::iter::once(pattern), false), pattern.span)?,
            None => None,
        };
        let fields = value.children().filter(|_| entered.is_none());
        let children = self.options.order.within(value).arrange(fields.chain(entered.iter().flatten()));
        match each(children, |child| self.step(|this| this.match_deep(pattern, child, next)))? {
            Search::More => self.matches(pattern, value, next),
            ended => Ok(ended),
        }
    }
}
