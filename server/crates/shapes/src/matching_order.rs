//! Matching the items of a list pattern against a sequence: the product of two automata.

use crate::{Alt, Contents, Draft, Equations, Filter, Head, Kinds, Ref, Scalars, Shape, Shapes};

/// Past this many pairs of states, the rest of a sequence is left as it is.
const MOST_PAIRS: usize = 256;
/// The states of a pattern have to fit in a word.
const MOST_ITEMS: usize = 30;

/// A filter, and whether it is a star.
type Item = (Filter, bool);

/// The positions that the pattern can be at without taking an element, as bits.
fn skipping_stars(items: &[Item], mut positions: u32) -> u32 {
    for (at, _) in items.iter().enumerate().filter(|(_, item)| item.1) {
        positions |= (positions >> at & 1) << (at + 1);
    }
    positions
}

fn positions_in(bits: u32, items: &[Item]) -> impl Iterator<Item = (usize, Item)> {
    items.iter().copied().enumerate().filter(move |(at, _)| bits >> at & 1 == 1)
}

impl Shapes {
    /// Those of the lists that the items may match.
    pub(crate) fn matching_in_order(&mut self, items: &[Item], list: &Alt) -> Shape {
        let spelled = self.spelled_out(list);
        let matched = self.sequences_matching(items, spelled, list.kids[1]);
        self.of_sequence(matched, &self.ints(list.kids[0]).clone())
    }

    /// Those of the lists that the items may fail to match.
    pub(crate) fn rejected_in_order(&mut self, items: &[Item], list: &Alt) -> Shape {
        let parts = self.of_contents(Head::List, &Contents::any_size(list.kids[1]));
        if !items.iter().all(|&(item, star)| !star || self.must_match(item, parts)) {
            return self.of_alt(list.clone());
        }
        let spelled = self.spelled_out(list);
        let rejected = self.sequences_rejected(items, spelled, list.kids[1]);
        self.of_sequence(rejected, &self.ints(list.kids[0]).clone())
    }

    /// A star is taken to match any run of elements.
    pub(crate) fn sequences_matching(&mut self, items: &[Item], sequence: Shape, every: Shape) -> Shape {
        if items.len() > MOST_ITEMS {
            return sequence;
        }
        let mut equations = Equations::starting_at((sequence, 0));
        while let Some((state, position)) = equations.pending() {
            let (node, positions) = (self.node(state), skipping_stars(items, 1 << position));
            let may_end = node.has(Kinds::END) && positions >> items.len() == 1;
            let mut draft = Draft::of(Scalars::of(if may_end { Kinds::END } else { Kinds::empty() }));
            for cell in &node.alts {
                let element = self.meet(cell.kids[0], every);
                for (at, (item, star)) in positions_in(positions, items) {
                    let element = if star { element } else { self.matching(item, element) };
                    let rest = match equations.keys().len() > MOST_PAIRS {
                        true => Ref::Known(cell.kids[1]),
                        false => equations.unknown((cell.kids[1], at + usize::from(!star))),
                    };
                    draft.push(Head::Cell, [Ref::Known(element), rest]);
                }
            }
            equations.define(draft);
        }
        equations.solve_first(self)
    }

    /// The subset construction: a sequence is rejected if no way through the items ends with it.
    pub(crate) fn sequences_rejected(&mut self, items: &[Item], sequence: Shape, every: Shape) -> Shape {
        if items.len() > MOST_ITEMS {
            return sequence;
        }
        let mut equations = Equations::starting_at((sequence, skipping_stars(items, 1)));
        while let Some((state, positions)) = equations.pending() {
            let node = self.node(state);
            let may_end = node.has(Kinds::END) && positions >> items.len() == 0;
            let mut draft = Draft::of(Scalars::of(if may_end { Kinds::END } else { Kinds::empty() }));
            let staying = positions_in(positions, items).fold(0, |bits, (at, (_, star))| bits | u32::from(star) << at);
            for cell in &node.alts {
                let mut pieces = vec![(self.meet(cell.kids[0], every), staying)];
                for (at, (item, _)) in positions_in(positions & !staying, items) {
                    let split = |(element, next): (Shape, u32)| {
                        [(self.matching(item, element), next | 2 << at), (self.rejected(item, element), next)]
                    };
                    pieces = pieces.into_iter().flat_map(split).filter(|piece| !piece.0.is_empty()).collect();
                    if pieces.len() > MOST_ITEMS {
                        return sequence;
                    }
                }
                for (element, next) in pieces {
                    let rest = match equations.keys().len() > MOST_PAIRS {
                        true => Ref::Known(cell.kids[1]),
                        false => equations.unknown((cell.kids[1], skipping_stars(items, next))),
                    };
                    draft.push(Head::Cell, [Ref::Known(element), rest]);
                }
            }
            equations.define(draft);
        }
        equations.solve_first(self)
    }
}
