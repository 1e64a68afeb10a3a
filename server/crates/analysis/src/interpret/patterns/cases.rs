//! Trying cases in turn, each on what the earlier ones let through.

use std::collections::BTreeMap;

use rascal_light_model::Dialect;
use rascal_light_model::core::{Case, Label};
use rascal_light_shapes::{Alt, Filter, FilterKind, Head, Kinds, Scalars, Shape, Shapes};

use super::Subject;
use crate::domain::{Store, Val, Var};
use crate::interpret::{Frame, Jump};

/// Runs the body of a case. The variable holds the matched value.
pub(crate) type Body<'b, 'p, F> = &'b mut dyn FnMut(&mut F, &'p Case, Store, Var);

/// What is left of a shape. A case that needs one constructor touches only that one, so that the work on
/// many cases does not grow with the square of their number.
pub(crate) struct Remainder {
    whole: Shape,
    /// For a tuple, the part whose constructor is looked at.
    column: Option<usize>,
    changed: BTreeMap<Head, Shape>,
}

impl Remainder {
    pub fn new(shapes: &Shapes, whole: Shape) -> Self {
        let node = shapes.get(whole);
        let column = match &node.alts[..] {
            [tuple @ Alt { head: Head::Tuple(_), .. }] if node.scalars == Scalars::default() => {
                (0..tuple.kids.len()).max_by_key(|&at| (shapes.get(tuple.kids[at]).alts.len(), std::cmp::Reverse(at)))
            }
            _ => None,
        };
        Self { whole, column, changed: BTreeMap::new() }
    }

    /// The one constructor that the filter needs, if the shape lists it apart from the others.
    pub fn key(&self, shapes: &Shapes, filter: Filter) -> Option<Head> {
        let node = shapes.get(self.whole);
        let (filter, open) = match (self.column, &*shapes.filter_kind(filter)) {
            (None, _) => (filter, node.has(Kinds::NODE)),
            (Some(at), FilterKind::Product(Head::Tuple(_), parts)) => (
                *parts.get(at)?,
                node.alts.iter().any(|alt| alt.kids.get(at).is_none_or(|&kid| shapes.get(kid).has(Kinds::NODE))),
            ),
            _ => return None,
        };
        match shapes.filter_heads(filter)?[..] {
            [head @ Head::Constructor(_)] if !open => Some(head),
            _ => None,
        }
    }

    /// The part with this key, or all that is left.
    pub fn get(&mut self, shapes: &mut Shapes, key: Option<Head>) -> Shape {
        match key {
            Some(head) => self.changed.get(&head).copied().unwrap_or_else(|| self.original(shapes, head)),
            None => {
                if !self.changed.is_empty() {
                    let others = self.select(shapes, |shapes, shape| {
                        let node = shapes.get(shape);
                        let kept =
                            node.alts.iter().filter(|alt| !self.changed.contains_key(&alt.head)).cloned().collect();
                        shapes.make(node.scalars.clone(), kept)
                    });
                    let parts: Vec<Shape> = std::mem::take(&mut self.changed).into_values().chain([others]).collect();
                    let parts = shapes.union(&parts);
                    self.whole = if self.column.is_some() { shapes.tidy_root(parts) } else { parts };
                }
                self.whole
            }
        }
    }

    pub fn set(&mut self, shapes: &mut Shapes, key: Option<Head>, rest: Shape) {
        match key {
            Some(head) if self.changed.contains_key(&head) || rest != self.original(shapes, head) => {
                _ = self.changed.insert(head, rest)
            }
            Some(_) => {}
            None => self.whole = rest,
        }
    }

    /// The part with this key before any case; or all of it, while no case has taken all.
    pub fn original(&self, shapes: &mut Shapes, head: Head) -> Shape {
        self.select(shapes, |shapes, shape| shapes.only(shape, head))
    }

    fn select(&self, shapes: &mut Shapes, part: impl Fn(&mut Shapes, Shape) -> Shape) -> Shape {
        let Some(at) = self.column else { return part(shapes, self.whole) };
        let node = shapes.node(self.whole);
        let alts = node.alts.iter().map(|alt| alt.with_kid(at, part(shapes, alt.kids[at]))).collect();
        shapes.make(Scalars::default(), alts)
    }
}

impl<'p> Frame<'_, 'p> {
    /// Gives the value and the store where no case applies.
    pub(crate) fn try_cases(
        &mut self,
        cases: &'p [Case],
        subject: &Val,
        mut store: Store,
        body: Body<'_, 'p, Self>,
    ) -> Option<(Val, Store)> {
        let mut remainder = Remainder::new(self.shapes(), subject.shape);
        for case in cases {
            self.charge(1)?;
            let pattern = Subject::One(&case.pattern);
            self.allow_partial_matches(pattern, subject.shape, &mut store);
            let filter = self.filter(pattern, &store, None);
            let key = remainder.key(self.shapes(), filter);
            let candidates = remainder.get(self.shapes(), key);
            if !self.shapes().may_match(filter, candidates) {
                continue;
            }
            self.charge(store.iter().len() / 4 + self.engine.caches.shapes.get(candidates).alts.len() / 4)?;
            let mut entry = store.clone();
            let Some(candidate) = self.domain().assume_narrowed(&mut entry, subject, candidates) else { continue };
            let (passed, back) = self.run_match(pattern, filter, &candidate, &entry, &mut |this, store, holder| {
                this.record_match(case);
                this.solve_guard(case.guard.as_ref(), store, &mut |this, store| {
                    this.retrying(case.retry, store, |this, store| body(this, case, store, holder))
                })
            });
            let shapes = self.shapes();
            let missed = shapes.rejected(filter, candidates);
            let rest = if shapes.within(candidates, passed) { candidates } else { shapes.join_exactly(missed, passed) };
            remainder.set(shapes, key, rest);
            if back.is_none() {
                let failure = self.failure_of(&case.pattern, missed);
                self.domain().assume_unmatched(&mut store, subject, failure.as_slice());
                self.assume_found(&case.pattern, subject, false, &mut store)?;
            }
            if let Some(back) = back {
                let always_matches = missed.is_empty() && (key.is_none() || candidates == subject.shape);
                store = if always_matches { back } else { self.after_failure(store, back) };
            }
        }
        let rest = remainder.get(self.shapes(), None);
        Some((self.domain().assume_narrowed(&mut store, subject, rest)?, store))
    }

    /// The store that covers both a case that did not match, and one that came back.
    pub(crate) fn after_failure(&mut self, unmatched: Store, back: Store) -> Store {
        if is_unchanged(&unmatched, &back) {
            unmatched
        } else {
            self.domain().join_stores([unmatched, back]).unwrap_or_default()
        }
    }

    /// Runs a body, and gives the store in which it fails back to this label.
    pub(crate) fn retrying(
        &mut self,
        retry: Option<Label>,
        store: Store,
        body: impl FnOnce(&mut Self, Store),
    ) -> Option<Store> {
        let Some(label) = retry else {
            body(self, store);
            return None;
        };
        let mark = self.exits.len();
        body(self, store.clone());
        let mut failed = self.take_stores(mark, &Jump::Fail(label));
        if self.function.dialect == Dialect::Light {
            failed.iter_mut().for_each(|failed| self.undo_assignments(failed, &store));
        }
        self.domain().join_stores(failed)
    }
}

/// Whether no variable of `before` has been assigned since, so that it covers `after`.
pub(crate) fn is_unchanged(before: &Store, after: &Store) -> bool {
    let mut later = after.cursor();
    before.iter().all(|(var, val)| later.advance_to(var).is_some_and(|now| now.sym == val.sym))
}
