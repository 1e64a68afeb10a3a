//! The interpreter's patterns.

use std::mem::discriminant;

use rascal_light_syntax::ast::{self, PatternKind as Syntax};

use crate::core::{
    Arguments, Collection, Element, Expr, ExprKind, Item, Pattern, PatternKind, Pitfall, Primitive, Slot, Variable,
};
use crate::lower::{Lowerer, build};
use crate::resolve::Binding;
use crate::{ConstructorId, Span, Type, digest, with_stack};

fn pattern(span: Span, kind: PatternKind) -> Pattern {
    Pattern { span, kind }
}

/// What the interpreter tests before it binds anything: constructors, and the sizes of tuples and collections.
fn form_of(whole: &Pattern) -> Pattern {
    let forms = |parts: &[Pattern]| with_stack(|| parts.iter().map(form_of).collect::<Vec<_>>());
    let kind = match &whole.kind {
        PatternKind::All(parts) => return build::all(whole.span, forms(parts)),
        PatternKind::Constructor(ids, parts, _, namesakes) => {
            PatternKind::Constructor(ids.clone(), forms(parts), Vec::new(), namesakes.clone())
        }
        PatternKind::Node(name, parts, _) => PatternKind::Node(name.clone(), forms(parts), Vec::new()),
        PatternKind::Tuple(parts) => PatternKind::Tuple(forms(parts)),
        PatternKind::Regex(_) => PatternKind::Type(Type::Str),
        PatternKind::Collection(collection, items) => {
            let is_tested = |item: &&Item| match collection {
                Collection::List => !item.star && !has_variables(&item.pattern),
                Collection::Set => matches!(item.pattern.kind, PatternKind::Literal(_)),
            };
            let loosened = |item: &Item| {
                if *collection == Collection::Set { item.pattern.clone() } else { build::any(whole.span) }
            };
            let singles = items.iter().filter(is_tested).map(|item| Item { pattern: loosened(item), star: false });
            PatternKind::Collection(
                *collection,
                singles.chain([Item { pattern: build::any(whole.span), star: true }]).collect(),
            )
        }
        _ => PatternKind::Any,
    };
    pattern(whole.span, kind)
}

/// False only for two constants that plainly differ.
fn may_be_equal(one: &Expr, other: &Expr) -> bool {
    match (&one.kind, &other.kind) {
        (ExprKind::Literal(one), ExprKind::Literal(other)) => digest(one) == digest(other),
        (ExprKind::Construct(one, parts), ExprKind::Construct(other, rest)) => {
            let mut pairs = parts.positional.iter().zip(&rest.positional);
            one == other && pairs.all(|(one, other)| with_stack(|| may_be_equal(one, other)))
        }
        (one, other) => discriminant(one) == discriminant(other),
    }
}

fn has_variables(whole: &Pattern) -> bool {
    use PatternKind::*;
    matches!(whole.kind, Any | Bind(_) | Same(_) | Type(_)) || with_stack(|| whole.parts().any(has_variables))
}

impl<'p> Lowerer<'p> {
    /// `!p` matches only what has the form of `p`, unless it is an element of a list pattern.
    pub fn with_negated_form(&self, negation: Pattern) -> Pattern {
        let PatternKind::Not(inner) = &negation.kind else { return negation };
        let form = Pattern { span: negation.span, ..form_of(inner) };
        if !self.interpreted || matches!(form.kind, PatternKind::Any) {
            return negation;
        }
        build::all(negation.span, [negation, build::interpreted(form, Some(Pitfall::NegatedForm))])
    }

    /// Each time that the interpreter tries an item of a list pattern again, it skips an element. So `!p`, and what can match
    /// in several ways, may take further elements with it. Only the analysis allows for that.
    pub fn with_skipped_elements(&self, items: Vec<Item>) -> Vec<Item> {
        let further = |item: &Item| {
            let nothing = pattern(item.pattern.span, PatternKind::Collection(Collection::List, Vec::new()));
            let is_retried = matches!(item.pattern.kind, PatternKind::Not(_)) || item.pattern.may_match_again();
            let is_greedy = self.interpreted && !item.star && is_retried;
            is_greedy.then(|| Item { pattern: build::interpreted(nothing, None), star: true })
        };
        items
            .into_iter()
            .flat_map(|item| {
                let further = further(&item);
                [item].into_iter().chain(further)
            })
            .collect()
    }

    /// `-1` negates its subject, which is an error unless that is a number.
    pub fn with_negated_subject(&mut self, number: Pattern, subject: &Type) -> Pattern {
        if !self.interpreted || subject.is_within(&Type::Num) {
            return number;
        }
        let (span, slot) = (number.span, self.temporary(Type::Value));
        let steps =
            vec![build::primitive(span, Primitive::Negate, [build::local(span, slot)]), build::local(span, slot)];
        let negates = pattern(span, PatternKind::Computed(Box::new(build::block(span, Vec::new(), steps))));
        build::all(span, [pattern(span, PatternKind::Bind(slot)), build::interpreted(negates, None), number])
    }

    /// The interpreter matches a constructor by its name, so other nodes may match too. But where the types of the
    /// fields fit constructors of several types, it matches just one of them, and which is open.
    pub fn matching_by_name(&self, name: &ast::QualifiedName, mut constructor: Pattern, subject: &Type) -> Pattern {
        let span = constructor.span;
        let PatternKind::Constructor(ids, parts, _, namesakes) = &mut constructor.kind else { return constructor };
        if !self.interpreted {
            return constructor;
        }
        let types = &self.program.types;
        let typed: Vec<_> = ids.iter().copied().filter(|&id| self.typer().fits_fields(id, parts)).collect();
        if !matches!(subject.bound(), Type::Data(..)) {
            let all = self.program.constructors_with_name(&name.last.name).map(|(_, id)| id);
            let all = all.chain(self.program.productions_labelled(&name.last.name).iter().copied());
            let others = all.filter(|id| {
                (typed.is_empty() || types.is_tree(*id))
                    && !ids.contains(id)
                    && types.constructor(*id).fields.len() == parts.len()
            });
            let mut others: Vec<_> = others.collect();
            others.sort_unstable();
            others.dedup();
            if name.simple().is_some() {
                ids.append(&mut others);
            }
            *namesakes = Some(others);
        }
        let is_rival = |&id: &ConstructorId| {
            let other = types.constructor(id);
            other.data != types.constructor(typed[0]).data
                && types.is_tree(id) == types.is_tree(typed[0])
                && parts
                    .iter()
                    .zip(&other.fields)
                    .all(|(part, field)| self.typer().interpreted_type(part).overlaps(&field.ty))
        };
        if typed.is_empty() || !ids.iter().any(is_rival) {
            return constructor;
        }
        build::all(span, [constructor, build::interpreted(build::any(span), None)])
    }

    /// A call is dispatched by types, so a constructor in a clause's head takes no node that merely has its name.
    pub fn without_namesakes(mut parameter: Pattern) -> Pattern {
        match &mut parameter.kind {
            PatternKind::Constructor(.., namesakes) => *namesakes = None,
            PatternKind::All(parts) => {
                *parts = std::mem::take(parts).into_iter().map(Self::without_namesakes).collect()
            }
            _ => {}
        }
        parameter
    }

    /// The interpreter replaces a string only under a literal, a regular expression or a typed variable. Any other
    /// pattern that may match one gets a variable, by which an `insert` can tell.
    pub fn bind_irreplaceable_string(&mut self, case: &ast::Case, whole: &mut Pattern) -> Option<Slot> {
        let is_plain = |it: &ast::Pattern| matches!(it.kind, Syntax::Literal(_) | Syntax::Typed { .. });
        if !self.interpreted || case.pattern.as_ref().is_some_and(is_plain) || !whole.may_match_string() {
            return None;
        }
        let (span, slot) = (whole.span, self.temporary(Type::Value));
        *whole = build::all(span, [pattern(span, PatternKind::Bind(slot)), whole.clone()]);
        Some(slot)
    }

    /// Adds what a test against the type misses, unless the subject is known to have that very type.
    pub fn with_instance_test(&mut self, test: Pattern, ty: &Type, subject: &Type) -> Pattern {
        let is_hidden = |part: &Type| matches!(part, Type::Function(..) | Type::Reified(_));
        let is_shared = |source: &Type| {
            ty.contains(&|part| matches!(part, Type::Parameter(..)) && source.contains(&|it| it.has_form_of(part)))
        };
        let sources: Vec<_> =
            self.locals.type_sources.iter().filter(|(source, _)| is_shared(source)).cloned().collect();
        if !self.interpreted
            || (sources.is_empty() && !ty.contains(&is_hidden))
            || ty.without_labels() == subject.without_labels()
        {
            return test;
        }
        sources.iter().for_each(|&(_, slot)| drop(self.use_slot(slot)));
        let span = test.span;
        build::all(span, [test, pattern(span, PatternKind::Instance(ty.clone(), sources))])
    }

    /// A variable that holds a list stands for its elements in a list pattern, and likewise for sets.
    pub fn spliced_variable(&mut self, item: &'p ast::Pattern, subject: &Type, first_slot: usize) -> Option<Item> {
        let Syntax::Name(name) = &item.kind else { return None };
        let ty = match name.simple().and_then(|name| self.locals.value_binding(&name.name)) {
            _ if !self.interpreted => return None,
            // One that this pattern has bound to an element stays an element.
            Some(Binding::Variable { slot, .. })
                if slot.0 as usize >= first_slot && subject.element().overlaps(subject) =>
            {
                return None;
            }
            Some(Binding::Variable { slot, .. }) => self.locals.variable(slot).known.clone(),
            Some(_) => return None,
            None => self.program.global(self.program.resolve_global(self.module, name)?).ty.clone(),
        };
        let is_spliced = ty.has_form_of(subject);
        let variable = is_spliced.then(|| self.variable_pattern(name, subject))?;
        self.check_pattern(item, &variable, subject);
        let (PatternKind::Same(same), span) = (&variable.kind, variable.span) else {
            return Some(Item { pattern: variable, star: true });
        };
        let test = match subject {
            _ if !self.has_value(*same) => return Some(Item { pattern: variable, star: true }),
            _ if ty.is_subtype_of(subject) || subject.is_subtype_of(&ty) || ty.element().is_vague() => variable,
            // With elements of another type, a set is one element, and a list matches nothing.
            Type::Set(_) => {
                let only = Element { value: build::read(span, *same), splice: false };
                let set = build::node(span, ExprKind::Collection(Collection::Set, vec![only]));
                pattern(span, PatternKind::Computed(Box::new(set)))
            }
            _ => pattern(span, PatternKind::Not(Box::new(build::any(span)))),
        };
        Some(Item { pattern: build::interpreted(test, None), star: true })
    }

    fn has_value(&self, variable: Variable) -> bool {
        !matches!(variable, Variable::Local(slot) if self.locals.variable(slot).maybe_unassigned)
    }

    /// The items of a set pattern whose values are known beforehand form one subset, in which they may coincide.
    /// A typed variable that is repeated takes no second element.
    pub fn with_known_subset(&self, span: Span, items: Vec<Item>) -> Vec<Item> {
        let element = |item: &Item| match &item.pattern.kind {
            PatternKind::Interpreted(set, None) if item.star => {
                Some(Element { value: self.known_value(set)?, splice: true })
            }
            _ if item.star => None,
            _ => Some(Element { value: self.known_value(&item.pattern)?, splice: false }),
        };
        let is_repeated = |item: &Item| {
            let PatternKind::Same(Variable::Local(slot)) = item.pattern.kind else { return false };
            let binds = |part: &Pattern| matches!(part.kind, PatternKind::Bind(bound) if bound == slot);
            !item.star
                && self.locals.variable(slot).typed
                && items
                    .iter()
                    .any(|other| matches!(other.pattern.kind, PatternKind::All(_)) && other.pattern.parts().any(binds))
        };
        let known: Vec<_> = items.iter().filter_map(element).collect();

        let may_coincide = known.iter().enumerate().any(|(at, it)| {
            let is_variable = matches!(it.value.kind, ExprKind::Local(_) | ExprKind::Global(_));
            it.splice
                || (is_variable && known.len() > 1)
                || known[..at].iter().any(|other| may_be_equal(&other.value, &it.value))
        });
        if !self.interpreted || !(may_coincide || items.iter().any(is_repeated)) {
            return items;
        }
        let subset = build::node(span, ExprKind::Collection(Collection::Set, known));
        let subset = Item { pattern: pattern(span, PatternKind::Computed(Box::new(subset))), star: true };
        [subset]
            .into_iter()
            .chain(items.iter().filter(|item| element(item).is_none() && !is_repeated(item)).cloned())
            .collect()
    }

    /// The one value that a pattern matches, if it is known before the match starts.
    fn known_value(&self, whole: &Pattern) -> Option<Expr> {
        let value_of = |part: &Pattern| with_stack(|| self.known_value(part));
        let arguments = |parts: &[Pattern]| {
            Some(Arguments { positional: parts.iter().map(value_of).collect::<Option<_>>()?, keywords: Vec::new() })
        };
        let kind = match &whole.kind {
            PatternKind::Literal(literal) => ExprKind::Literal(literal.clone()),
            PatternKind::Same(Variable::Local(slot)) if slot.0 as usize >= self.locals.pattern_from? => return None,
            PatternKind::Same(variable) if self.has_value(*variable) => {
                return Some(build::read(whole.span, *variable));
            }
            _ if has_variables(whole) => return None,
            PatternKind::Constructor(ids, parts, keywords, _) if ids.len() == 1 && keywords.is_empty() => {
                ExprKind::Construct(ids[0], arguments(parts)?)
            }
            PatternKind::Node(name, parts, keywords) if keywords.is_empty() => {
                ExprKind::Node(Box::new(self.known_value(name)?), arguments(parts)?)
            }
            PatternKind::Tuple(parts) => ExprKind::Tuple(arguments(parts)?.positional),
            PatternKind::Collection(collection, items) => {
                let element = |item: &Item| {
                    Some(Element { value: value_of(&item.pattern).filter(|_| !item.star)?, splice: false })
                };
                ExprKind::Collection(*collection, items.iter().map(element).collect::<Option<_>>()?)
            }
            _ => return None,
        };
        Some(build::node(whole.span, kind))
    }
}
