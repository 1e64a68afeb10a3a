//! The shortest way from a shape to a part of it that a filter may match.

use rascal_light_shapes::{Filter, Shape, Shapes};
use rustc_hash::FxHashSet;

#[derive(Clone, Copy)]
pub struct Way {
    /// The positions of the alternative and of its child by which it begins. `None` if there is no way.
    pub first: Option<(usize, usize)>,
    /// What it takes to find, in the steps of a run.
    pub work: u64,
}

impl Way {
    /// Of equally short ones, it is the first from the alternative at `start` on.
    pub fn find(shapes: &mut Shapes, filter: Filter, shape: Shape, start: usize) -> Self {
        let (mut reached, mut seen) = (vec![(shape, None)], FxHashSet::from_iter([shape]));
        let (heads, mut next, mut work) = (shapes.filter_heads(filter).cloned(), 0, 0);
        while let Some(&(part, first)) = reached.get(next) {
            if first.is_some() && shapes.may_match(filter, part) {
                return Self { first, work };
            }
            let node = shapes.node(part);
            work += 1 + node.alts.len() as u64 / 2;
            let start = if next == 0 { start } else { 0 };
            for position in (start..node.alts.len()).chain(0..start) {
                let alt = &node.alts[position];
                let leads_on =
                    |&at: &usize| shapes.may_reach(alt.kids[at], heads.as_deref()) && seen.insert(alt.kids[at]);
                reached
                    .extend(alt.subterms().filter(leads_on).map(|at| (alt.kids[at], first.or(Some((position, at))))));
            }
            next += 1;
        }
        Self { first: None, work }
    }
}
