//! Operations that look at every subterm of a shape.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use crate::{Draft, Equations, Filter, Head, Ints, Kinds, Ref, Shape, Shapes};

/// Past this many nodes, `without` leaves the rest as they are.
const MOST_NODES: usize = 1_000;

impl Shapes {
    /// The nodes that describe the subterms of the roots, the roots first.
    pub fn subterms(&self, roots: &[Shape]) -> Vec<Shape> {
        self.subterms_where(roots, |_| true)
    }

    fn subterms_where(&self, roots: &[Shape], wanted: impl Fn(Shape) -> bool) -> Vec<Shape> {
        let mut seen = FxHashSet::default();
        let mut order: Vec<Shape> = roots.iter().copied().filter(|&root| wanted(root) && seen.insert(root)).collect();
        let mut next = 0;
        while let Some(&shape) = order.get(next) {
            let node = self.get(shape);
            let kids = node.subterms().iter().copied();
            let unknown = node.has(Kinds::OPEN).then_some(Shape::VALUE);
            order.extend(kids.chain(unknown).filter(|&kid| wanted(kid) && seen.insert(kid)));
            next += 1;
        }
        order
    }

    /// False only if none of the heads occurs in the shape. `None` is any head.
    pub fn may_reach(&self, shape: Shape, heads: Option<&[Head]>) -> bool {
        let node = self.get(shape);
        heads.is_none_or(|heads| {
            heads.iter().any(|head| match head {
                Head::Constructor(id) => node.reaches(*id),
                _ => true,
            })
        })
    }

    /// The subterms that the filter may match.
    pub fn found(&mut self, filter: Filter, shape: Shape) -> Shape {
        if let Some(&found) = self.memo.found.get(&(filter, shape)) {
            return found;
        }
        let heads = self.filter_heads(filter).cloned();
        let mut matches = Vec::new();
        for part in self.subterms_where(&[shape], |part| self.may_reach(part, heads.as_deref())) {
            let part = self.present(part);
            matches.push(self.matching(filter, part));
        }
        let found = self.join_all(matches);
        self.memo.found.insert((filter, shape), found);
        found
    }

    /// The nodes at or below `shape` in which the filter may match some subterm.
    pub fn holders(&mut self, filter: Filter, shape: Shape) -> Arc<FxHashSet<Shape>> {
        if let Some(holders) = self.memo.holders.get(&(filter, shape)) {
            return Arc::clone(holders);
        }
        let holders = if self.may_hold(filter, shape) {
            self.subterms_where(&[shape], |part| self.memo.may_hold.get(&(filter, part)) == Some(&true))
        } else {
            Vec::new()
        };
        self.operations += holders.len() as u64;
        Arc::clone(self.memo.holders.entry((filter, shape)).or_insert(Arc::new(holders.into_iter().collect())))
    }

    /// Whether the filter may match some subterm. The answer is worked out, and kept, for all nodes below too.
    pub(crate) fn may_hold(&mut self, filter: Filter, shape: Shape) -> bool {
        let known = |shapes: &Self, part: Shape| shapes.memo.may_hold.get(&(filter, part)).copied();
        if let Some(known) = known(self, shape) {
            return known;
        }
        let heads = self.filter_heads(filter).cloned();
        let is_open = |part| self.may_reach(part, heads.as_deref()) && known(self, part).is_none();
        let parts = self.subterms_where(&[shape], is_open);
        let mut holders = FxHashSet::default();
        for &part in &parts {
            self.operations += self.get(part).alts.len() as u64;
            let present = self.present(part);
            let holds_known = self.get(part).subterms().iter().any(|&kid| known(self, kid) == Some(true));
            if holds_known || self.get(part).has(Kinds::OPEN) || self.may_match(filter, present) {
                holders.insert(part);
            }
        }
        let mut growing = !holders.is_empty();
        while std::mem::take(&mut growing) {
            for &part in parts.iter().rev() {
                let mut kids = self.get(part).subterms().iter();
                growing |= !holders.contains(&part) && kids.any(|kid| holders.contains(kid)) && holders.insert(part);
            }
        }
        self.memo.may_hold.extend(parts.iter().map(|&part| ((filter, part), holders.contains(&part))));
        holders.contains(&shape)
    }

    /// The members with no subterm, themselves included, that the filter is sure to match.
    pub fn without(&mut self, shape: Shape, filter: Filter) -> Shape {
        let heads = self.filter_heads(filter).cloned();
        let holders = self.holders(filter, shape);
        if holders.is_empty() {
            return shape;
        }
        let original: FxHashSet<Shape> = self.subterms(&[shape]).into_iter().collect();
        let mut equations = Equations::starting_at(shape);
        while let Some(part) = equations.pending() {
            let present = self.present(part);
            let kept = if self.is_sequence(part) { part } else { self.rejected(filter, present) };
            let kept = self.node(kept);
            let mut draft = Draft::of(kept.scalars.clone());
            draft.scalars.kinds |= self.get(part).scalars.kinds & Kinds::NOTHING;
            for alt in &kept.alts {
                draft.push_mapped(alt, |_, kid| {
                    let affected = if original.contains(&kid) {
                        holders.contains(&kid)
                    } else {
                        equations.keys().len() < MOST_NODES && self.may_reach(kid, heads.as_deref())
                    };
                    if affected { equations.unknown(kid) } else { Ref::Known(kid) }
                });
            }
            equations.define(draft);
        }
        equations.solve_first(self)
    }

    /// The members with a subterm that the filter may match.
    pub(crate) fn containing(&mut self, filter: Filter, shape: Shape, locate: bool) -> Shape {
        let holders = self.holders(filter, shape);
        let mut equations = Equations::starting_at(shape);
        while let Some(part) = equations.pending() {
            let (node, present) = (self.node(part), self.present(part));
            let mut draft = Draft::default();
            draft.scalars.kinds = node.scalars.kinds & Kinds::OPEN;
            let matched = self.matching(filter, present);
            draft.include(self.get(matched));
            for alt in &node.alts {
                let mut places = alt.subterms().filter(|&at| holders.contains(&alt.kids[at]));
                if locate && !alt.head.is_collection() {
                    for place in places {
                        draft.push_mapped(
                            alt,
                            |at, kid| if at == place { equations.unknown(kid) } else { Ref::Known(kid) },
                        );
                    }
                } else if places.next().is_some() {
                    draft.push_known(alt);
                }
            }
            equations.define(draft);
        }
        let containing = equations.solve_first(self);
        let containing = self.node(containing);
        self.make_pruned(containing.scalars.clone(), containing.alts.clone())
    }

    /// The values that equal a member when keyword fields are ignored.
    pub fn ignoring_keywords(&mut self, shape: Shape) -> Shape {
        self.with_other_keywords(shape, true)
    }

    /// The members with any of their keyword fields left out, at any depth.
    pub fn with_fewer_keywords(&mut self, shape: Shape) -> Shape {
        self.with_other_keywords(shape, false)
    }

    /// Each keyword field may be absent, and otherwise is as it was or, if it `may_change`, anything.
    fn with_other_keywords(&mut self, shape: Shape, may_change: bool) -> Shape {
        let has_keywords = |shapes: &Self, part: Shape| {
            shapes.get(part).reach.constructors().any(|id| !shapes.types.constructor(id).keywords.is_empty())
        };
        if !has_keywords(self, shape) {
            return shape;
        }
        let any_size = self.of_ints(Ints::at_least(1));
        let mut equations = Equations::starting_at(shape);
        while let Some(part) = equations.pending() {
            let node = self.node(part);
            let mut draft = Draft::of(node.scalars.clone());
            for alt in &node.alts {
                let mut alt = alt.clone();
                let mut required = alt.kids.len();
                match alt.head {
                    Head::Constructor(id) => {
                        for at in self.types.constructor(id).fields.len()..alt.kids.len() {
                            alt.kids[at] = if may_change {
                                self.any_built_by(id).kids[at]
                            } else {
                                self.with_kinds(alt.kids[at], Kinds::NOTHING)
                            };
                        }
                        required = if may_change { self.types.constructor(id).fields.len() } else { required };
                    }
                    // Elements that differ in keyword fields alone count as one.
                    Head::Set | Head::Map => alt.kids[0] = any_size,
                    _ => {}
                }
                draft.push_mapped(&alt, |at, kid| {
                    let changes = at < required && !self.is_declared(kid) && has_keywords(self, kid);
                    if changes { equations.unknown(kid) } else { Ref::Known(kid) }
                });
            }
            equations.define(draft);
        }
        equations.solve_first(self)
    }
}
