//! Recognising a shape as `Core + funRef(str)`.

use crate::{Alt, Draft, Equations, Head, Ref, Shape, Shapes};

impl Shapes {
    /// The alternatives that make `shape` out of `base`, if they are added wherever that recurs.
    pub(super) fn added_to(&mut self, base: Shape, shape: Shape) -> Option<Vec<Alt>> {
        let (old, new) = (self.node(base), self.node(shape));
        let added: Vec<Alt> = new.alts.iter().filter(|alt| old.with_head(alt.head).is_empty()).cloned().collect();
        let keeps_heads = old.by_head().all(|alts| !new.with_head(alts[0].head).is_empty());
        let has_constructors_only = added.iter().all(|alt| matches!(alt.head, Head::Constructor(_)));
        if added.is_empty() || !has_constructors_only || !old.recursive || !keeps_heads || old.scalars != new.scalars {
            return None;
        }
        let mut equations = Equations::starting_at(base);
        while let Some(part) = equations.pending() {
            let node = self.node(part);
            let mut draft = Draft::of(node.scalars.clone());
            for alt in &node.alts {
                draft.push_mapped(alt, |_, kid| {
                    if self.get(kid).alts.is_empty() || self.is_declared(kid) {
                        Ref::Known(kid)
                    } else {
                        equations.unknown(kid)
                    }
                });
            }
            added.iter().filter(|_| part == base).for_each(|alt| draft.push_mapped(alt, |_, kid| Ref::Known(kid)));
            equations.define(draft);
        }
        let extended = equations.solve_first(self);
        self.equal(extended, shape).then_some(added)
    }
}
