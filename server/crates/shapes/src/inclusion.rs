//! Whether one shape lies within another.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Alt, Head, Kids, Kinds, Lattice, Node, Shape, Shapes, with_stack};

/// How many ways of sharing one alternative out among several are tried.
const SPLITS: u32 = 96;

#[derive(Default)]
pub(crate) struct Inclusions {
    known: FxHashMap<(Shape, Shape, bool), bool>,
    /// Pairs under way, and pairs that hold if those do. Assuming them is induction on the size of a value.
    assumed: FxHashSet<(Shape, Shape)>,
    trail: Vec<(Shape, Shape)>,
    /// Each alternative has to lie within a single other one. This is quicker, and more often says no.
    plainly: bool,
}

impl Inclusions {
    pub fn len(&self) -> usize {
        self.known.len()
    }
}

impl Shapes {
    /// True only if every member of `inner` is one of `outer`.
    pub fn within(&mut self, inner: Shape, outer: Shape) -> bool {
        inner == outer || self.conclude(|shapes| shapes.included(inner, outer))
    }

    /// As `within`, where it is only a matter of tidiness.
    pub(crate) fn plainly_within(&mut self, inner: Shape, outer: Shape) -> bool {
        self.inclusions.plainly = true;
        let holds = self.within(inner, outer);
        self.inclusions.plainly = false;
        holds
    }

    /// True only if every value that the alternative builds is a member of `outer`.
    pub fn alt_within(&mut self, alt: &Alt, outer: Shape) -> bool {
        alt.is_empty() || {
            let outer = self.node(outer);
            self.conclude(|shapes| shapes.alt_included(alt, &outer, outer.with_head(alt.head)))
        }
    }

    pub fn equal(&mut self, a: Shape, b: Shape) -> bool {
        self.within(a, b) && self.within(b, a)
    }

    /// Whether each child of `inner` lies within its counterpart.
    pub fn kids_within(&mut self, inner: &[Shape], outer: &[Shape]) -> bool {
        inner.iter().zip(outer).all(|(&a, &b)| self.within(a, b))
    }

    fn conclude(&mut self, question: impl FnOnce(&mut Self) -> bool) -> bool {
        let holds = question(self);
        if self.inclusions.trail.is_empty() {
            return holds;
        }
        let Inclusions { known, assumed, trail, plainly } = &mut self.inclusions;
        for pair in trail.drain(..) {
            assumed.remove(&pair);
            known.insert((pair.0, pair.1, *plainly), true);
        }
        holds
    }

    #[inline]
    fn included(&mut self, inner: Shape, outer: Shape) -> bool {
        inner == outer || inner.is_empty() || self.properly_included(inner, outer)
    }

    fn properly_included(&mut self, inner: Shape, outer: Shape) -> bool {
        self.operations += 1;
        let (a, b) = (self.get(inner), self.get(outer));
        // A sequence may leave elements open, and may name some that its list rules out.
        if !(a.reach.may_be_within(&b.reach) || a.reach.kinds.contains(Kinds::CELL)) || !a.scalars.within(&b.scalars) {
            return false;
        }
        if a.alts.is_empty() || outer == Shape::VALUE || outer == Shape::ANY_ORDER {
            return true;
        }
        let pair = (inner, outer);
        if let Some(&known) = self.inclusions.known.get(&(inner, outer, self.inclusions.plainly)) {
            return known;
        }
        if self.is_overrun() {
            return false;
        }
        if !self.inclusions.assumed.insert(pair) {
            return true;
        }
        let mark = self.inclusions.trail.len();
        self.inclusions.trail.push(pair);
        let (a, b) = (self.node(inner), self.node(outer));
        let holds = a.beside(&b).all(|(alt, rivals)| !rivals.is_empty() || b.has(alt.head.family()))
            && with_stack(|| a.beside(&b).all(|(alt, rivals)| self.alt_included(alt, &b, rivals)));
        if !holds {
            let is_answer = !self.is_overrun();
            let Inclusions { known, assumed, trail, plainly } = &mut self.inclusions;
            trail.drain(mark..).for_each(|pair| _ = assumed.remove(&pair));
            known.extend(is_answer.then_some(((inner, outer, *plainly), false)));
        }
        holds
    }

    /// The rivals are those alternatives of `outer` that have the same head.
    fn alt_included(&mut self, alt: &Alt, outer: &Node, rivals: &[Alt]) -> bool {
        if outer.has(alt.head.family())
            || rivals.iter().any(|rival| alt.kids.iter().zip(&rival.kids).all(|(&a, &b)| self.included(a, b)))
        {
            return true;
        }
        // The sizes and the elements may imply an order that the sequence does not state.
        if alt.head == Head::List && rivals.iter().any(|rival| rival.kids[2] != Shape::ANY_ORDER) {
            for list in [alt.clone(), alt.with_kid(2, Shape::ANY_ORDER)] {
                let kids = [alt.kids[0], alt.kids[1], self.spelled_out(&list)];
                if kids[2].is_empty()
                    || rivals.iter().any(|rival| kids.iter().zip(&rival.kids).all(|(&a, &b)| self.included(a, b)))
                {
                    return true;
                }
            }
        }
        if rivals.len() < 2 || self.inclusions.plainly {
            return false;
        }
        let shares = |shapes: &mut Self, rival: &Alt| {
            alt.kids.iter().zip(&rival.kids).enumerate().all(|(at, (&a, &b))| {
                if alt.head.is_factor(at) { shapes.may_share_root(a, b) } else { shapes.included(a, b) }
            })
        };
        let rivals: Vec<&Alt> = rivals.iter().filter(|rival| shares(self, rival)).collect();
        rivals.len() > 1
            && self.covered(alt, &rivals, &mut Kids::from_elem(Shape::EMPTY, alt.kids.len()), &mut { SPLITS })
    }

    /// A value escapes the rivals if, for each, one of its children lies outside the rival's. This tries
    /// every such choice of children; `avoided` holds what each child has to stay outside of so far.
    fn covered(&mut self, alt: &Alt, rivals: &[&Alt], avoided: &mut Kids, splits_left: &mut u32) -> bool {
        let Some((rival, rest)) = rivals.split_first() else { return false };
        (0..alt.kids.len()).filter(|&at| alt.head.is_factor(at)).all(|at| {
            if *splits_left == 0 || self.is_overrun() {
                return false;
            }
            *splits_left -= 1;
            if self.included(alt.kids[at], rival.kids[at]) {
                return true;
            }
            let before = avoided[at];
            avoided[at] = self.union_of_two(before, rival.kids[at]);
            let closed = self.included(alt.kids[at], avoided[at]) || self.covered(alt, rest, avoided, splits_left);
            avoided[at] = before;
            closed
        })
    }

    /// False only if the shapes are disjoint, judging by their roots.
    pub(crate) fn may_share_root(&self, a: Shape, b: Shape) -> bool {
        let (a, b) = (self.get(a), self.get(b));
        let (small, large) = if a.alts.len() <= b.alts.len() { (a, b) } else { (b, a) };
        small.alts.iter().any(|alt| large.has(alt.head.family()) || !large.with_head(alt.head).is_empty())
            || (!small.scalars.kinds.is_empty() && large.alts.iter().any(|alt| small.has(alt.head.family())))
            || !a.scalars.meet(&b.scalars).is_empty()
    }
}
