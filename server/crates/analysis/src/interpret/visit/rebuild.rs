//! Rewrite functions: Rascal's interpreter builds a node anew by calling what has the name of its constructor.
//!
//! Only a node with a replacement below it is built anew, and Rascal's manual does not speak of this. So the plain
//! node always stays possible.

use rascal_light_model::core::Overloads;
use rascal_light_shapes::{Alt, Draft, Head, Shape, Widening};

use super::Traversal;
use crate::domain::rewriting::Rule;
use crate::interpret::Frame;
use crate::interpret::expressions::Passed;

impl<'p> Traversal<'p> {
    pub(super) fn rewrite_functions_of(&self, head: Head) -> Option<&'p Overloads> {
        let functions = &self.visit.rewrite_functions;
        functions.iter().find(|(id, _)| head == Head::Constructor(*id)).map(|(_, overloads)| overloads)
    }
}

impl<'p> Frame<'_, 'p> {
    /// What the rewrite functions make of those alternatives that have any.
    pub(super) fn rebuilt(&mut self, traversal: &mut Traversal<'p>, alts: &[Alt]) -> Shape {
        let mut results = Vec::new();
        for alt in alts.iter().filter(|alt| !alt.is_empty()) {
            let (Head::Constructor(id), Some(overloads)) = (alt.head, traversal.rewrite_functions_of(alt.head)) else {
                continue;
            };
            let constructor = self.engine.program.types().constructor(id);
            let mut positional: Vec<_> = alt.kids.iter().map(|&kid| self.fresh(kid)).collect();
            let names = constructor.keywords.iter().filter_map(|(field, _)| field.name.clone());
            let keywords = names.zip(positional.split_off(constructor.fields.len())).collect();
            let mut store = traversal.store.clone();
            if let Some(val) =
                self.call(overloads, &Passed { positional, keywords }, traversal.visit.keyword, &mut store)
            {
                results.push(val.shape);
                traversal.changed.push(store);
            }
            traversal.replaced.insert(Some(alt.head));
            let rule = Rule::unknown(Some(alt.head));
            traversal.rules.extend((traversal.wants_rules && !traversal.rules.contains(&rule)).then_some(rule));
        }
        self.shapes().join_all(results)
    }

    /// Solves the equations of a pass in which the cases do not see what has been built anew.
    pub(super) fn solve_rebuilding(&mut self, traversal: &mut Traversal<'p>, drafts: Vec<Draft>) -> Vec<Shape> {
        if traversal.visit.rewrite_functions.is_empty() || traversal.replaced.is_empty() {
            return self.shapes().solve(drafts);
        }
        let mut extras = vec![(Shape::EMPTY, Widening::default()); drafts.len()];
        loop {
            let mut grown = drafts.clone();
            grown.iter_mut().zip(&extras).for_each(|(draft, (extra, _))| draft.include(self.shapes().get(*extra)));
            let (solved, mut is_closed) = (self.shapes().solve(grown), true);
            for (&result, (extra, widening)) in solved.iter().zip(&mut extras) {
                let node = self.shapes().node(result);
                let rebuilt = self.rebuilt(traversal, &node.alts);
                if !self.shapes().within(rebuilt, result) {
                    let widened = widening.step(&mut self.engine.caches.shapes, *extra, rebuilt, &self.landmarks);
                    is_closed &= std::mem::replace(extra, widened) == widened;
                }
            }
            if is_closed || self.charge(solved.len()).is_none() {
                return solved;
            }
        }
    }
}
