//! Matching each element of a collection against a pattern.

use rascal_light_model::Span;
use rascal_light_model::core::Pattern;
use rascal_light_shapes::{Contents, Head, Ints, Kinds, Shape};

use super::goals::Next;
use super::matching::Subject;
use super::sorts::Sorts;
use super::{About, Frame};
use crate::state::{Def, Store, Sym, Val};

impl<'p> Frame<'_, 'p> {
    /// `pattern <- collection`. Also tells whether the pattern matches every element.
    pub(super) fn enumerate(
        &mut self,
        pattern: &'p Pattern,
        collection: &Val,
        span: Span,
        mut store: Store,
        next: Next<Self>,
    ) -> Option<(Store, bool)> {
        let collection = &self.enumerable(collection, span);
        let head = self.sorts(collection.shape).only_collection();
        let elements = self.elements_of(collection.shape, span)?;
        let keyed = match self.symbols.def(collection.sym) {
            Def::KeysIn(whole) => Some(whole.sym),
            _ => matches!(head, Some(Head::Set | Head::Map)).then_some(collection.sym),
        };
        if let Some(keyed) = keyed {
            self.domain().learn(&mut store, keyed, &|_, mut known| {
                if !known.facts().keys_of.contains(&keyed) {
                    known.facts_mut().keys_of.push(keyed);
                }
                Some(known)
            })?;
        }
        let (mut survivors, mut all_match) = (Shape::EMPTY, true);
        let after = self.repeat(store.clone(), &mut |this, mut store| {
            let element = this.element_of(collection, keyed, elements)?;
            let tried = this.try_match(Subject::One(pattern), &element, &mut store, next);
            survivors = this.shapes().union(&[tried.missed, tried.passed]);
            all_match &= tried.missed.is_empty();
            this.domain().join_optional((!tried.missed.is_empty()).then_some(store), tried.back)
        });
        let Some(head) = head else {
            return self.domain().join_optional(Some(store), after).map(|store| (store, false));
        };
        // The loop has run out only if the collection is empty, or every element has come through.
        let shapes = self.shapes();
        let contents = shapes.contents(collection.shape, head);
        let before = contents.may_be_empty().then_some(store);
        let mut store = self.domain().join_optional(before, after)?;
        if !self.shapes().within(elements, survivors) {
            let surviving = self.shapes().of_contents(head, &Contents { elements: survivors, ..contents });
            self.domain().assume(&mut store, collection, surviving)?;
        }
        Some((store, all_match))
    }

    /// `keyed` is the map or set whose keys the elements are.
    fn element_of(&mut self, collection: &Val, keyed: Option<Sym>, elements: Shape) -> Option<Val> {
        if let Some(keyed) = keyed.filter(|_| !elements.is_empty()) {
            return Some(Val::new(elements, self.symbols.define(Def::KeyOf(keyed))));
        }
        let mut element = self.inhabited(elements)?;
        if let Def::Below(end) = self.symbols.def(collection.sym).clone() {
            self.shift(&mut element, &end, &Ints::at_most(-1));
            element.facts_mut().add_offset(end.sym, Ints::at_most(-1));
        }
        Some(element)
    }

    /// All that `<-` can draw; `None` if it takes no value of the shape.
    fn elements_of(&mut self, shape: Shape, span: Span) -> Option<Shape> {
        let (sorts, enumerable) = (self.sorts(shape), Sorts::COLLECTION | Sorts::TUPLE | Sorts::NODE);
        if !enumerable.contains(sorts) {
            let operands = self.shapes().of_tuple(&[shape]);
            self.mismatch(span, operands, About::Operation("<-"), !sorts.intersects(enumerable));
        }
        let types = self.engine.program.types();
        let node = self.shapes().node(shape);
        let drawn = node.alts.iter().flat_map(|alt| match alt.head {
            Head::Constructor(id) => &alt.kids[..types.constructor(id).fields.len()],
            Head::Tuple(_) => &alt.kids[..],
            Head::Closure(_) => &[],
            Head::List | Head::Set | Head::Map => &alt.kids[1..2],
        });
        let elements = if node.has(Kinds::OPEN) { Shape::VALUE } else { self.shapes().join_all(drawn.copied()) };
        sorts.intersects(enumerable).then_some(elements)
    }
}
