//! Matching a value against a pattern: what matches, and what is left.

mod backtracking;
mod bindings;
pub(super) mod cases;
mod enumeration;
mod partial_matches;

use std::sync::Arc;

use rascal_light_model::Dialect;
use rascal_light_model::core::{Collection, Pattern, PatternKind, Variable};
use rascal_light_shapes::{Filter, FilterKind, Head, Kinds, Shape, with_stack};

use self::backtracking::Reassignments;
use crate::domain::template::Template;
use crate::domain::{Store, Stores, Val, Var};
use crate::engine::Variables;
use crate::interpret::Frame;
use crate::interpret::paths::Next;

#[derive(Clone, Copy)]
pub(crate) enum Subject<'p> {
    One(&'p Pattern),
    /// Parameters, against the tuple of the arguments.
    Row(&'p [Pattern]),
}

impl<'p> Subject<'p> {
    pub fn patterns(self) -> &'p [Pattern] {
        match self {
            Self::One(pattern) => std::slice::from_ref(pattern),
            Self::Row(patterns) => patterns,
        }
    }
}

pub(crate) struct Tried {
    /// The values that the pattern may not match at all.
    pub missed: Shape,
    /// The values for which every match came back, and the store then.
    pub passed: Shape,
    pub back: Option<Store>,
}

/// If the pattern can match one value in several ways: a part that then matches different subterms, if
/// there is such a part.
pub(crate) fn choice_in(pattern: &Pattern) -> Option<Option<&Pattern>> {
    match &pattern.kind {
        PatternKind::Deep(inner) => Some(Some(inner)),
        PatternKind::Regex(_) | PatternKind::Unknown { .. } => Some(None),
        PatternKind::Not(_) | PatternKind::Interpreted(..) => None,
        PatternKind::Collection(kind, items)
            if items.iter().filter(|item| item.star || *kind == Collection::Set).count() > 1 =>
        {
            Some(items.iter().find(|item| !item.star).map(|item| &item.pattern))
        }
        _ => with_stack(|| pattern.parts().find_map(choice_in)),
    }
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn filter(
        &mut self,
        subject: Subject<'p>,
        store: &Store,
        extra: Option<(&'p Pattern, Filter)>,
    ) -> Filter {
        let closed = match subject {
            _ if extra.is_some() => None,
            Subject::One(pattern) => self.engine.closed_filter(pattern),
            Subject::Row(patterns) => self.engine.closed_row_filter(patterns),
        };
        if let Some(filter) = closed {
            return filter;
        }
        // Looked up beforehand, as the engine cannot be asked while it translates.
        let mut known: Vec<(Variable, Shape)> = Vec::new();
        if !subject.patterns().iter().all(|pattern| self.engine.is_closed(pattern)) {
            let mut store = store.clone();
            for variable in compared_variables(subject) {
                let shape = self.held(variable.into(), &mut store).shape;
                known.extend((!self.may_be_nothing(shape)).then_some((variable, shape)));
            }
        }
        let shape_of = |variable| known.iter().find(|(other, _)| *other == variable).map(|(_, shape)| *shape);
        let mut variables = Variables { shape_of: &shape_of, bound: Vec::new(), extra };
        match subject {
            Subject::One(pattern) => self.engine.filter(pattern, &mut variables),
            Subject::Row(patterns) => {
                let parts = patterns.iter().map(|pattern| self.engine.filter(pattern, &mut variables)).collect();
                self.shapes().filter(FilterKind::Product(Head::Tuple(patterns.len() as u32), parts))
            }
        }
    }

    /// Leaves the store as it is where the pattern does not match.
    pub(crate) fn try_match(&mut self, subject: Subject<'p>, val: &Val, store: &mut Store, next: Next<Self>) -> Tried {
        self.allow_partial_matches(subject, val.shape, store);
        let filter = self.filter(subject, store, None);
        let (passed, back) = self.run_match(subject, filter, val, store, &mut |this, store, _| next(this, store));
        Tried { missed: self.shapes().rejected(filter, val.shape), passed, back }
    }

    /// Gives what `Tried` calls `passed` and `back`. The continuation learns which variable holds the value.
    pub(crate) fn run_match(
        &mut self,
        subject: Subject<'p>,
        filter: Filter,
        val: &Val,
        store: &Store,
        next: &mut dyn FnMut(&mut Self, Store, Var) -> Option<Store>,
    ) -> (Shape, Option<Store>) {
        self.run_match_if_possible(subject, filter, val, store, next)
            .map_or((Shape::EMPTY, None), |(passed, back)| (passed, Some(back)))
    }

    fn run_match_if_possible(
        &mut self,
        subject: Subject<'p>,
        filter: Filter,
        val: &Val,
        before: &Store,
        next: &mut dyn FnMut(&mut Self, Store, Var) -> Option<Store>,
    ) -> Option<(Shape, Store)> {
        if self.is_ruled_out(subject, val) {
            return None;
        }
        let located = self.located(filter);
        let matched = self.shapes().matching(located, val.shape);
        if matched.is_empty() {
            return None;
        }
        let mut store = before.clone();
        let val = self.domain().assume_narrowed(&mut store, val, matched)?;
        let (holder, pivot_holder) = (self.temporary(), self.temporary());
        store.set(holder, val.clone());
        let choice = subject.patterns().iter().find_map(choice_in);
        let pivot = choice.flatten().map(|pivot| (pivot, pivot_holder));
        let unassigned = if subject.patterns().iter().all(|pattern| self.engine.is_closed(pattern)) {
            Vec::new()
        } else {
            self.unassigned(&store)
        };
        let drawn = self.finds_fields(filter, val.shape).then(|| self.start_hidden(Head::List, &mut store));
        let mut once = |this: &mut Self, store: Store, watch: &mut Reassignments| {
            let mut ways = Stores::new();
            for (val, store) in this.combinations(&val, store) {
                ways.extend(this.bind_subject(subject, &val, store, pivot));
            }
            if let Some(drawn) = drawn {
                ways.iter_mut().for_each(|store| this.draw_sought(drawn, pivot_holder, store));
            }
            let mut back =
                this.apart(ways, &mut |this, store| watch.during(store, |store| next(this, store, holder)))?;
            this.may_unassign(&unassigned, &mut back);
            Some(back)
        };
        let mut back = match choice {
            Some(_) => self.backtrack(subject.patterns(), store, &mut once),
            None => once(self, store, &mut Reassignments::default()),
        }?;
        if let Some(drawn) = drawn {
            self.finish_search(drawn, &val, &mut back)?;
        }
        let mut passed = back.remove(holder).map_or(matched, |held| held.shape);
        // Had any subterm matched the pivot in another way, the search would not have come back from it.
        if let Some(((pivot, _), came_back)) = pivot.zip(back.remove(pivot_holder)) {
            let came_back = self.shapes().filter_of(came_back.shape);
            let others = self.shapes().filter(FilterKind::Not(came_back));
            let escaping = self.filter(subject, before, Some((pivot, others)));
            passed = self.shapes().rejected(escaping, passed);
            self.domain().assume_narrowed(&mut back, &val, passed)?;
        }
        Some((passed, back))
    }

    /// Whether a pattern that covers this one has failed on the value.
    fn is_ruled_out(&self, subject: Subject, val: &Val) -> bool {
        let (Subject::One(pattern), known @ [_, ..]) = (subject, &val.facts().unmatched[..]) else { return false };
        let (template, _) = Template::of(pattern, self.engine.program.types());
        // A template says nothing of the untyped nodes that a constructor's pattern may match.
        let may_be_untyped = self.function.dialect == Dialect::Rascal
            && !self.mode.in_contract
            && self.engine.caches.shapes.subterms(&[val.shape]).contains(&Shape::VALUE);
        !may_be_untyped && known.iter().any(|failed| failed.covers(&template))
    }

    /// For a contract: the pattern as a fact, if the shape of what it has missed does not rule it out.
    pub(crate) fn failure_of(&mut self, pattern: &'p Pattern, missed: Shape) -> Option<Arc<Template>> {
        let filter = self.engine.is_focused().then(|| self.engine.static_filter(pattern))?;
        let (template, exact) = Template::of(pattern, self.engine.program.types());
        (exact && self.shapes().may_match(filter, missed)).then(|| Arc::new(template))
    }

    /// In a contract, it is worth the larger shape to know where a deep pattern has matched.
    fn located(&mut self, filter: Filter) -> Filter {
        if !self.mode.in_contract {
            return filter;
        }
        match *self.shapes().filter_kind(filter) {
            FilterKind::Deep { inner, .. } if self.engine.is_focused() && self.tracked().sought.is_none() => {
                self.shapes().filter(FilterKind::Deep { inner, locate: true })
            }
            _ => filter,
        }
    }

    /// The locals that may be unassigned, and so may be bound by a pattern that names them.
    pub(crate) fn unassigned(&self, store: &Store) -> Vec<Var> {
        store
            .iter()
            .filter(|(var, val)| matches!(var, Var::Local(_)) && self.may_be_nothing(val.shape))
            .map(|(var, _)| var)
            .collect()
    }

    pub(crate) fn may_unassign(&mut self, variables: &[Var], store: &mut Store) {
        for &var in variables {
            if let Some(shape) = store.get(var).map(|val| val.shape).filter(|&shape| !self.may_be_nothing(shape)) {
                let shape = self.shapes().with_kinds(shape, Kinds::NOTHING);
                store.set(var, self.fresh(shape));
            }
        }
    }
}

fn compared_variables(subject: Subject) -> Vec<Variable> {
    let mut variables = Vec::new();
    let mut pending: Vec<&Pattern> = subject.patterns().iter().collect();
    while let Some(pattern) = pending.pop() {
        if let PatternKind::Same(variable) = pattern.kind {
            variables.push(variable);
        }
        pending.extend(pattern.parts());
    }
    variables
}
