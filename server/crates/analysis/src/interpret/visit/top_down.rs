//! Top-down passes. The result is exact in the cases: only the shapes that they hand down may need widening.

use std::sync::Arc;

use rascal_light_model::core::Strategy;
use rascal_light_shapes::{Draft, Equations, Kinds, Lattice, Ref, Shape, Widening};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Position, Traversal};
use crate::interpret::Frame;

/// How many new shapes of one kind are handed down as they are, before they are widened.
const MOST_EXACT: usize = 6;
/// Past this many unknowns, a new shape becomes its declared type.
const MOST_UNKNOWNS: usize = 400;

/// Which outcomes of the cases a pass goes on with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Follow {
    All,
    /// Those in which nothing is replaced.
    Unchanged,
    /// Those in which nothing matches.
    Unmatched,
}

/// Keeps the shapes that are handed down finitely many.
#[derive(Default)]
struct Descent {
    original: FxHashSet<Shape>,
    holders: Arc<FxHashSet<Shape>>,
    stand_ins: FxHashMap<Shape, Shape>,
    by_kind: FxHashMap<u64, (usize, Shape, Widening)>,
}

impl<'p> Frame<'_, 'p> {
    pub(super) fn top_down(&mut self, traversal: &mut Traversal<'p>, subject: Shape, follow: Follow) -> Shape {
        self.top_down_from(traversal, &[(subject, Shape::VALUE)], follow)[0]
    }

    pub(super) fn top_down_from(
        &mut self,
        traversal: &mut Traversal<'p>,
        roots: &[Position],
        follow: Follow,
    ) -> Vec<Shape> {
        let shapes = self.shapes();
        let subject = roots[0].0;
        let mut descent = Descent {
            original: shapes.subterms(&[subject]).into_iter().collect(),
            holders: shapes.holders(traversal.any_case, subject),
            ..Descent::default()
        };
        let breaks = traversal.visit.strategy == Strategy::TopDownBreak;
        let mut equations = Equations::default();
        roots.iter().for_each(|&root| _ = equations.unknown(root));
        let (mut drafts, mut is_inert) = (Vec::new(), true);
        while let Some((shape, declared)) = equations.pending() {
            let steps = 1 + self.shapes().get(shape).alts.len();
            if self.charge(steps).is_none() {
                return vec![Shape::EMPTY; roots.len()];
            }
            let present = self.shapes().present(shape);
            let outcome = self.outcome(traversal, present, declared);
            is_inert &= outcome.is_inert && (follow != Follow::Unmatched || outcome.kept.is_empty());
            let (mut entered, mut matched) = (vec![outcome.missed], Vec::new());
            matched.extend((follow != Follow::Unmatched).then_some(outcome.kept));
            matched.extend(outcome.replacements.iter().filter(|_| follow == Follow::All));
            if self.shapes().is_sequence(shape) {
                entered = vec![shape];
            } else if !breaks && outcome.is_inert && follow != Follow::Unmatched {
                (entered, matched) = (vec![present], Vec::new());
            } else if !breaks {
                entered.append(&mut matched);
            }
            let mut draft = Draft::default();
            draft.scalars.kinds = self.shapes().get(shape).scalars.kinds & Kinds::NOTHING;
            matched.into_iter().for_each(|shape| draft.include(self.shapes().get(shape)));
            for shape in entered {
                self.visit_unknown(traversal, shape);
                let node = self.shapes().node(shape);
                draft.scalars = draft.scalars.join(&node.scalars);
                for alt in &node.alts {
                    let may_collide = follow == Follow::All
                        && alt.head.is_collection()
                        && self.may_hold_match(traversal, &descent, alt.kids[1]);
                    let alt = if may_collide { self.allowing_collisions(alt) } else { alt.clone() };
                    draft.push_mapped(&alt, |at, kid| {
                        if !self.may_hold_match(traversal, &descent, kid) {
                            return Ref::Known(kid);
                        }
                        let place = self.place_of(&alt, at, declared);
                        let crowded = equations.keys().len() > MOST_UNKNOWNS;
                        equations.unknown((self.stand_in(&mut descent, kid, crowded), place))
                    });
                }
            }
            drafts.push(draft);
            equations.define(Draft::default());
        }
        if is_inert {
            return roots.iter().map(|(shape, _)| *shape).collect();
        }
        let solved =
            if follow == Follow::All { self.solve_rebuilding(traversal, drafts) } else { self.shapes().solve(drafts) };
        self.shapes().tidy_together(&solved[..roots.len()])
    }

    fn may_hold_match(&mut self, traversal: &Traversal, descent: &Descent, shape: Shape) -> bool {
        if descent.original.contains(&shape) {
            descent.holders.contains(&shape)
        } else {
            self.shapes().may_reach(shape, traversal.heads.as_deref())
        }
    }

    /// The shape itself, or a larger one where too many like it have come up.
    fn stand_in(&mut self, descent: &mut Descent, shape: Shape, crowded: bool) -> Shape {
        if descent.original.contains(&shape) {
            return shape;
        }
        let shapes = &mut self.engine.caches.shapes;
        *descent.stand_ins.entry(shape).or_insert_with(|| {
            if crowded {
                return shapes.declared_around(shape);
            }
            let (count, widened, widening) = descent.by_kind.entry(shapes.kind(shape)).or_default();
            *count += 1;
            if *count <= MOST_EXACT {
                return shape;
            }
            *widened = widening.step(shapes, *widened, shape, &self.landmarks);
            *widened
        })
    }
}
