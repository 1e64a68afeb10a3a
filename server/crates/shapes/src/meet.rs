//! Intersection, by the product construction.

use crate::{Draft, Equations, Lattice, Ref, Shape, Shapes};

/// Past this many pairs, the first shape of a pair stands in for their intersection.
const MOST_PAIRS: usize = 1_500;

impl Shapes {
    pub fn meet(&mut self, a: Shape, b: Shape) -> Shape {
        if let Some(common) = self.obvious_meet(a, b) {
            return common;
        }
        if let Some(&common) = self.memo.meets.get(&(a, b)) {
            return common;
        }
        let mut equations = Equations::starting_at((a, b));
        while let Some(pair) = equations.pending() {
            if self.is_overrun() {
                return a;
            }
            let (left, right) = (self.node(pair.0), self.node(pair.1));
            let mut draft = Draft::of(left.scalars.meet(&right.scalars));
            for (one, other) in [(&left, &right), (&right, &left)] {
                one.alts.iter().filter(|alt| other.has(alt.head.family())).for_each(|alt| draft.push_known(alt));
            }
            for (alt, rivals) in left.beside(&right) {
                for rival in rivals {
                    let pairs = || alt.kids.iter().copied().zip(rival.kids.iter().copied());
                    if pairs().all(|(a, b)| a == b || self.may_share_root(a, b)) {
                        let kids = pairs().map(|pair| match self.obvious_meet(pair.0, pair.1) {
                            Some(common) => Ref::Known(common),
                            None if equations.keys().len() > MOST_PAIRS => Ref::Known(pair.0),
                            None => equations.unknown(pair),
                        });
                        draft.push(alt.head, kids);
                    }
                }
            }
            equations.define(draft);
        }
        let product = equations.solve_first(self);
        let common = self.tidy(product);
        self.memo.meets.insert((a, b), common);
        common
    }

    /// False only if the shapes have no common member.
    pub fn overlaps(&mut self, a: Shape, b: Shape) -> bool {
        !self.meet(a, b).is_empty()
    }

    fn obvious_meet(&mut self, a: Shape, b: Shape) -> Option<Shape> {
        if self.within(a, b) {
            Some(a)
        } else if self.within(b, a) {
            Some(b)
        } else {
            (!self.may_share_root(a, b)).then_some(Shape::EMPTY)
        }
    }
}
