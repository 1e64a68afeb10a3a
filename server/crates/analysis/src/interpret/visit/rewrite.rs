//! Applying the cases of a traversal to one value, without its children.

use std::rc::Rc;

use rascal_light_model::Span;
use rascal_light_model::core::Pitfall;
use rascal_light_shapes::{Kinds, Lattice, Shape, Widening};

use super::Traversal;
use crate::domain::Measure;
use crate::domain::Store;
use crate::domain::rewriting::{Rule, cannot_cycle};
use crate::interpret::patterns::cases::is_unchanged;
use crate::interpret::{About, Frame, Jump, Mode};

/// What the cases make of the values of one shape.
#[derive(Default)]
pub(super) struct Rewrite {
    /// No case has matched.
    pub missed: Shape,
    /// A case has matched, and left the value as it is.
    pub kept: Shape,
    pub replacements: Vec<Replacement>,
    /// Every value comes out, unchanged.
    pub is_inert: bool,
}

pub(super) struct Replacement {
    pub span: Span,
    pub shape: Shape,
    pub rule: Rule,
}

/// As `Rewrite`, for a place with a declared shape.
pub(super) struct Outcome {
    pub missed: Shape,
    pub kept: Shape,
    pub replacements: Vec<Shape>,
    pub is_inert: bool,
}

impl Outcome {
    pub fn shapes(&self) -> impl Iterator<Item = Shape> {
        [self.missed, self.kept].into_iter().chain(self.replacements.iter().copied())
    }
}

impl<'p> Frame<'_, 'p> {
    /// The cases at one node, repeated there if the dialect says so.
    pub(super) fn outcome(&mut self, traversal: &mut Traversal<'p>, shape: Shape, declared: Shape) -> Outcome {
        let rewrite = self.rewrite(traversal, shape);
        let mut outcome = Outcome {
            missed: rewrite.missed,
            kept: rewrite.kept,
            replacements: self.fitting(traversal, &rewrite, declared),
            is_inert: rewrite.is_inert,
        };
        if !traversal.repeats || outcome.replacements.is_empty() {
            return outcome;
        }
        let mut ends = Vec::new();
        let mut pending = std::mem::take(&mut outcome.replacements);
        let (mut done, mut widened, mut widening) = (Vec::new(), Shape::EMPTY, Widening::default());
        self.push_unchanged(traversal, &rewrite, shape, declared, &mut ends);
        while let Some(mut next) = pending.pop().filter(|_| self.charge(1).is_some()) {
            const MOST_APART: usize = 48;
            if done.iter().any(|&known| self.shapes().within(next, known)) {
                continue;
            }
            if done.len() >= MOST_APART {
                widened = widening.step(&mut self.engine.caches.shapes, widened, next, &self.landmarks);
                next = widened;
            }
            done.push(next);
            let again = self.rewrite(traversal, next);
            ends.extend([again.missed, again.kept]);
            self.push_unchanged(traversal, &again, next, declared, &mut ends);
            pending.splice(0..0, self.fitting(traversal, &again, declared));
        }
        outcome.replacements = ends;
        outcome
    }

    /// Adds the replacements that may equal what they replace. The interpreter goes on from those, but for a string.
    fn push_unchanged(
        &mut self,
        traversal: &Traversal,
        rewrite: &Rewrite,
        subject: Shape,
        declared: Shape,
        ends: &mut Vec<Shape>,
    ) {
        for replacement in
            rewrite.replacements.iter().filter(|replacement| !cannot_cycle(std::slice::from_ref(&replacement.rule)))
        {
            let same = self.shapes().meet(replacement.shape, subject);
            if !same.is_empty() {
                self.suspect_pitfall(Pitfall::EndlessRewrite, traversal.visit.keyword);
            }
            ends.push(self.shapes().meet(same, declared));
        }
    }

    fn fitting(&mut self, traversal: &mut Traversal, rewrite: &Rewrite, declared: Shape) -> Vec<Shape> {
        let mut shapes = Vec::new();
        for Replacement { span, shape, rule } in &rewrite.replacements {
            let fits = self.shapes().within(*shape, declared);
            let about = if fits { About::Nothing } else { About::Type(self.shapes().type_of(declared)) };
            let shape = self.fit_shape(*shape, declared, *span, || about);
            if !shape.is_empty() {
                self.complete(*span);
                traversal.replaced.extend(&rule.from);
                traversal
                    .rules
                    .extend((traversal.wants_rules && !traversal.rules.contains(rule)).then(|| rule.clone()));
                shapes.push(shape);
            }
        }
        shapes
    }

    /// A node of which nothing is known can hold anything, in a place of any type.
    pub(super) fn visit_unknown(&mut self, traversal: &mut Traversal<'p>, shape: Shape) {
        if self.shapes().get(shape).has(Kinds::OPEN) {
            self.outcome(traversal, Shape::VALUE, Shape::VALUE);
            let functions = traversal.visit.rewrite_functions.iter();
            let alts: Vec<_> = functions.map(|&(id, _)| self.shapes().any_built_by(id).clone()).collect();
            self.rebuilt(traversal, &alts);
            for replacement in &self.rewrite(traversal, Shape::VALUE).replacements {
                self.mismatch(replacement.span, Shape::VALUE, About::Nothing, false);
            }
        }
    }

    fn rewrite(&mut self, traversal: &mut Traversal<'p>, shape: Shape) -> Rc<Rewrite> {
        if let Some(known) = traversal.rewrites.get(&shape) {
            return Rc::clone(known);
        }
        let interruptions = self.interruptions;
        let mut rewrite = self.run_cases(traversal, shape);
        let strings = self.shapes().get(shape).scalars.strings.clone();
        if traversal.scans_strings && !strings.is_empty() {
            self.scan(traversal, &strings, &mut rewrite);
        }
        rewrite.is_inert = interruptions == self.interruptions;
        Rc::clone(traversal.rewrites.entry(shape).or_insert(Rc::new(rewrite)))
    }

    pub(super) fn run_cases(&mut self, traversal: &mut Traversal<'p>, shape: Shape) -> Rewrite {
        let mut rewrite = Rewrite::default();
        let Some(subject) = self.inhabited(shape) else { return rewrite };
        let (before, mut kept, mut ends) = (traversal.store.clone(), Vec::new(), Vec::<Store>::new());
        let (wants_rules, mut may_lose, mut gains) = (traversal.wants_rules, false, Vec::new());
        let mode = Mode { tracing: wants_rules, settling: false, ..self.mode };
        let rest = self.in_mode(mode, |this| {
            this.try_cases(&traversal.visit.cases, &subject, before, &mut |this, case, mut store, holder| {
                if let Some(original) = &traversal.original {
                    this.assume_original(original, traversal.any_case, holder, &mut store);
                }
                let (mark, entry) = (this.exits.len(), store.clone());
                let matched = |store: &Store| store.get(holder).or(entry.get(holder)).map_or(shape, |val| val.shape);
                if this.eval(&case.body, &mut store).is_some() {
                    kept.push(matched(&store));
                    ends.push(store);
                }
                for exit in this.take_exits(mark, |jump| *jump == Jump::Insert) {
                    let rule = this.rule(wants_rules.then_some(&case.pattern), &entry, matched(&exit.store), &exit.val);
                    if this.tracked().sought.is_some() {
                        let replaced = exit.store.get(holder).unwrap_or(&subject);
                        may_lose |= !this.domain().is_at_most(&exit.store, Measure::Contains, replaced, &exit.val);
                        gains.extend(this.gain(replaced, &exit.val, &exit.store));
                    }
                    rewrite.replacements.push(Replacement { span: exit.span, shape: exit.val.shape, rule });
                    ends.push(exit.store);
                }
            })
        });
        if let Some((missed, store)) = rest {
            rewrite.missed = missed.shape;
            ends.push(store);
        }
        rewrite.kept = self.shapes().union(&kept);
        traversal.may_lose |= may_lose;
        traversal.gains.append(&mut gains);
        traversal.changed.extend(ends.into_iter().filter(|end| !is_unchanged(&traversal.store, end)));
        rewrite
    }
}
