//! Taking shapes from one arena to another.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Draft, Equations, Node, Shape, Shapes};

/// Some shapes of an arena, with all that they are made of. It outlives the arena.
#[derive(Debug)]
pub struct Excerpt(FxHashMap<Shape, Arc<Node>>);

impl Excerpt {
    pub fn digest(&self, shape: Shape) -> u128 {
        self.0[&shape].digest
    }
}

impl Shapes {
    pub fn excerpt(&self, shapes: impl IntoIterator<Item = Shape>) -> Excerpt {
        let (mut nodes, mut pending) = (FxHashMap::default(), Vec::from_iter(shapes));
        while let Some(shape) = pending.pop() {
            if nodes.insert(shape, self.node(shape)).is_none() {
                let kids = self.get(shape).alts.iter().flat_map(|alt| &alt.kids);
                pending.extend(kids.filter(|kid| !nodes.contains_key(kid)));
            }
        }
        Excerpt(nodes)
    }

    /// A shape of the excerpt, in this arena. Both arenas must have the same types.
    pub fn import(&mut self, excerpt: &Excerpt, shape: Shape) -> Shape {
        let mut equations = Equations::starting_at(shape);
        while let Some(part) = equations.pending() {
            let node = &excerpt.0[&part];
            let mut draft = Draft::of(node.scalars.clone());
            for alt in &node.alts {
                draft.push(alt.head, alt.kids.iter().map(|&kid| equations.unknown(kid)));
            }
            equations.define(draft);
        }
        equations.solve_first(self)
    }
}
