//! Subtraction, exact down to a fixed depth.

use crate::{Alt, Lattice, Shape, Shapes};

const DEPTH: u8 = 4;
/// An alternative that would break into more pieces than this is kept as it is.
const MOST_PIECES: usize = 24;

impl Shapes {
    /// The members of `shape` that are not in `removed`.
    pub fn minus(&mut self, shape: Shape, removed: Shape) -> Shape {
        self.minus_to_depth(shape, removed, DEPTH)
    }

    pub(crate) fn minus_to_depth(&mut self, shape: Shape, removed: Shape, depth: u8) -> Shape {
        if self.within(shape, removed) {
            return Shape::EMPTY;
        }
        if depth == 0 || !self.may_share_root(shape, removed) {
            return shape;
        }
        if let Some(&rest) = self.memo.differences.get(&(shape, removed, depth)) {
            return rest;
        }
        let (node, gone) = (self.node(shape), self.node(removed));
        let mut alts = Vec::new();
        for alt in &node.alts {
            if self.alt_within(alt, removed) {
                continue;
            }
            let mut pieces = vec![alt.clone()];
            for rival in gone.with_head(alt.head) {
                let finer: Vec<Alt> = pieces.iter().flat_map(|piece| self.alt_minus(piece, rival, depth - 1)).collect();
                if finer.len() <= MOST_PIECES {
                    pieces = finer;
                }
            }
            alts.append(&mut pieces);
        }
        let rest = self.make_pruned(node.scalars.minus(&gone.scalars), alts);
        self.memo.differences.insert((shape, removed, depth), rest);
        rest
    }

    fn alt_minus(&mut self, alt: &Alt, rival: &Alt, depth: u8) -> Vec<Alt> {
        let mut pieces = Vec::new();
        for (at, (&kid, &gone)) in alt.kids.iter().zip(&rival.kids).enumerate() {
            let rest = self.minus_to_depth(kid, gone, depth);
            if rest == kid || !(rest.is_empty() || alt.head.is_factor(at)) {
                return vec![alt.clone()];
            }
            if !rest.is_empty() {
                pieces.push(alt.with_kid(at, rest));
            }
        }
        pieces
    }
}
