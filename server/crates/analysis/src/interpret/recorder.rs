//! What the analysis of a function in the checked module notes about its places.

use std::collections::{BTreeMap, BTreeSet};

use rascal_light_model::core::{Case, ExprKind, PatternKind, Pitfall};
use rascal_light_model::{Name, Span, Type};
use rascal_light_shapes::Shape;
use rustc_hash::FxHashSet;

use super::{Frame, Trail};
use crate::domain::{Store, Val};
use crate::engine::Context;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Seen {
    Value,
    Scrutinee,
    Rewritten,
    Unchanged,
}

/// A variable in an assertion, with its shapes where that fails and where it holds.
pub struct Mention {
    pub span: Span,
    pub failing: Shape,
    pub holding: Shape,
}

/// The shapes seen at each place, with its declared type.
type Points<'p> = BTreeMap<(Span, Seen), (Vec<Shape>, &'p Type)>;

#[derive(Default)]
pub struct Recorder<'p> {
    /// `None` if they are not wanted.
    pub points: Option<Points<'p>>,
    /// The operations that can succeed.
    pub completed: FxHashSet<Span>,
    /// The calls that met the callee's `@requires`, at least once.
    pub requires_met: FxHashSet<Span>,
    /// For each case of a construct that is reached: whether its pattern can match.
    pub cases: BTreeMap<Span, bool>,
    /// For each assertion that can fail: the variables in it.
    pub failing_assertions: BTreeMap<Span, Vec<Mention>>,
    /// For each `switch`, and under `None` for the clauses: what may match no case, out of what.
    pub uncovered: BTreeMap<Option<Span>, (Shape, Shape)>,

    /// `None` unless a failed proof is being explained.
    pub trail: Option<Trail<'p>>,
    /// The arguments with which a place can go wrong, to steer the search for a concrete call.
    pub suspects: BTreeMap<Span, Vec<Shape>>,
    /// The places where Rascal's interpreter may depart from its manual.
    pub pitfalls: BTreeSet<(Span, Pitfall)>,
    /// The first place where a value grew past the bounds.
    pub outgrown: Option<Span>,
    /// The callees that were known by their declarations alone.
    pub assumed: BTreeSet<Name>,
    /// The calls of private and nested functions of the checked module.
    pub calls: Vec<Context>,
}

impl Recorder<'_> {
    pub fn new(points: bool) -> Self {
        Self { points: points.then(BTreeMap::new), ..Self::default() }
    }
}

impl<'p> Frame<'_, 'p> {
    pub(super) fn wants_points(&self) -> bool {
        self.recorder.as_ref().is_some_and(|recorder| recorder.points.is_some())
    }

    pub(super) fn see(&mut self, span: Span, seen: Seen, shape: Shape, declared: &'p Type) {
        if let Some(points) = self.recorder.as_mut().and_then(|recorder| recorder.points.as_mut()) {
            let (shapes, _) = points.entry((span, seen)).or_insert((Vec::new(), declared));
            if !shapes.contains(&shape) {
                shapes.push(shape);
            }
        }
    }

    pub(super) fn suspect(&mut self, span: Span, store: &Store) {
        if self.recorder.as_ref().is_some_and(|recorder| !recorder.suspects.contains_key(&span))
            && self.function.id.nested == 0
        {
            let arguments = self.argument_shapes(store);
            self.recorder.iter_mut().for_each(|recorder| _ = recorder.suspects.insert(span, arguments.clone()));
        }
    }

    pub(super) fn suspect_narrowed(&mut self, span: Span, val: &Val, shape: Shape, mut store: Store) {
        if self.domain().assume(&mut store, val, shape).is_some() {
            self.suspect(span, &store);
        }
    }

    pub(super) fn suspect_pitfall(&mut self, pitfall: Pitfall, span: Span) {
        if let Some(recorder) = &mut self.recorder {
            recorder.pitfalls.insert((span, pitfall));
        }
    }

    pub(super) fn complete(&mut self, span: Span) {
        if let Some(recorder) = &mut self.recorder {
            recorder.completed.insert(span);
        }
    }

    /// Leaves out a catch-all that is `default` or only throws: that it cannot match is the point of it.
    pub(super) fn expect_cases(&mut self, cases: &[Case]) {
        let text = self.engine.program.text(self.function.module);
        let Some(recorder) = &mut self.recorder else { return };
        for case in cases {
            let guards_the_rest = matches!(case.pattern.kind, PatternKind::Any)
                && (case.span.of(text) == "default" || only_throws(&case.body.kind));
            if !guards_the_rest {
                recorder.cases.entry(case.span).or_insert(false);
            }
        }
    }

    pub(super) fn record_match(&mut self, case: &Case) {
        if let Some(matched) = self.recorder.as_mut().and_then(|recorder| recorder.cases.get_mut(&case.span)) {
            *matched = true;
        }
    }

    pub(super) fn record_uncovered(&mut self, switch: Option<Span>, rest: Shape, whole: Shape) {
        let shapes = &mut self.engine.caches.shapes;
        if let Some(recorder) = self.recorder.as_mut().filter(|_| !rest.is_empty()) {
            let known = recorder.uncovered.entry(switch).or_default();
            *known = (shapes.join(known.0, rest), shapes.join(known.1, whole));
        }
    }
}

fn only_throws(body: &ExprKind) -> bool {
    match body {
        ExprKind::Block(_, steps) => steps.first().is_some_and(|step| only_throws(&step.kind)),
        _ => matches!(body, ExprKind::Throw(_)),
    }
}
