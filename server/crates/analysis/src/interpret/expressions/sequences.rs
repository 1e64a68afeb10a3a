//! Subscripts, slices and ranges.

use rascal_light_model::core::{BinaryOp, Expr, ExprKind};
use rascal_light_model::{Code, Dialect, Span, Type};
use rascal_light_shapes::{Alt, Contents, Head, Ints, Kinds, Lattice, Scalars, Shape};

use super::collections::at_most;
use crate::domain::linear::Stride;
use crate::domain::{Def, Facts, Key, Step, Store, Val, Var};
use crate::engine::Cause;
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Frame, Trouble};

/// The order of a list is followed this far from its start.
const MOST_SKIPPED: i64 = 16;

impl Frame<'_, '_> {
    /// What an index into an empty list may throw. To Rascal one whose static type is `list[void]` is a relation.
    fn thrown_if_empty(&self, list: &Expr) -> &'static [(&'static str, usize)] {
        let declared = match list.kind {
            ExprKind::Local(slot) => self.declaration(Var::Local(slot)).1,
            ExprKind::Global(id) => self.declaration(Var::Global(id)).1,
            _ => &Type::Value,
        };
        match declared {
            Type::List(element) if !matches!(**element, Type::Void | Type::Parameter(..)) => &[("EmptyList", 0)],
            _ => &[("EmptyList", 0), ("NoSuchElement", 1)],
        }
    }

    pub(crate) fn subscript(
        &mut self,
        source: &Expr,
        subject: &Val,
        indices: &[Option<Val>],
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let sorts = self.sorts(subject.shape);
        let index = if let [Some(index)] = indices { Some((index, self.sorts(index.shape))) } else { None };
        match (sorts, index) {
            (Sorts::MAP, Some((key, _))) => self.look_up(subject, key, span, store),
            (Sorts::LIST, Some((index, Sorts::INT))) => {
                let list = self.assume_in_bounds(subject, index, self.thrown_if_empty(source), span, store)?;
                let position = self.shapes().ints(index.shape).single();
                let step = match position {
                    Some(0) => Step::First,
                    Some(-1) => Step::Last,
                    _ => Step::Entry(Key::of(index)),
                };
                let element = match position {
                    Some(position @ 1..=MOST_SKIPPED) if self.tracked().order => {
                        let rest = self.shapes().after_first(list.shape, position as usize, &Ints::at_least(1));
                        let shape = self.shapes().first_element(rest);
                        Some(self.domain().part_within(&list, &step, shape)).filter(|it| !it.shape.is_empty())
                    }
                    _ => self.element_at(&list, &step),
                }?;
                self.assume_element(&element, &list, &step, store).map(|()| element)
            }
            (Sorts::STR, Some((index, Sorts::INT))) => {
                self.assume_in_bounds(subject, index, &[("IllegalArgument", 0)], span, store)?;
                Some(self.fresh(Shape::STR))
            }
            (Sorts::TUPLE | Sorts::NODE, Some((index, Sorts::INT)))
                if !self.shapes().get(subject.shape).has(Kinds::OPEN) =>
            {
                let places = self.places(subject, index, span, store);
                let kids: Vec<Shape> = places.iter().map(|(alt, at)| alt.kids[*at]).collect();
                let shape = self.shapes().join_all(kids);
                match self.shapes().ints(index.shape).single().and_then(|at| u32::try_from(at).ok()) {
                    Some(at) if !shape.is_empty() => Some(self.domain().part_within(subject, &Step::Index(at), shape)),
                    _ => self.inhabited(shape),
                }
            }
            (Sorts::SET, _) => self.select_rows(subject, Head::Set, indices, span, store),
            (Sorts::LIST, _) if index.is_none_or(|(_, sorts)| !sorts.contains(Sorts::INT)) => {
                self.select_rows(subject, Head::List, indices, span, store)
            }
            _ => self.other_subject(subject, "[]", span, store),
        }
    }

    /// The list has that element.
    pub(crate) fn element_at(&mut self, list: &Val, step: &Step) -> Option<Val> {
        let shape = self.domain().project(list.shape, step);
        // What is learned of the last element would give the list an order.
        if *step == Step::Last && !self.tracked().order && self.domain().known_part(list, step).is_none() {
            let index = self.shapes().of_ints(Ints::one(-1));
            let step = Step::Entry(Key { sym: Default::default(), shape: index });
            return Some(self.domain().part_within(list, &step, shape)).filter(|element| !element.shape.is_empty());
        }
        Some(self.domain().part_within(list, step, shape)).filter(|element| !element.shape.is_empty())
    }

    /// An operation on a value whose sort is not settled, or has no such operation.
    pub(crate) fn other_subject(
        &mut self,
        subject: &Val,
        operation: &'static str,
        span: Span,
        store: &Store,
    ) -> Option<Val> {
        if self.sorts(subject.shape).intersects(Sorts::COLLECTION | Sorts::STR | Sorts::TUPLE | Sorts::NODE) {
            return Some(self.unknown_operation(span, store));
        }
        let operands = self.shapes().of_tuple(&[subject.shape]);
        self.mismatch(span, operands, About::Operation(operation), true);
        None
    }

    /// By how much the index can exceed the size of the collection or string.
    pub(crate) fn excess(&mut self, index: &Val, whole: &Val, store: &Store) -> Ints {
        let size = self.domain().size(whole);
        let related = self.domain().difference(store, index, &size);
        let shapes = self.shapes();
        shapes.ints(index.shape).subtract(shapes.ints(size.shape)).meet(&related)
    }

    /// Raises where the index may be out of bounds, and gives the list or string where it is not. In Rascal an
    /// empty one may raise other exceptions, given by name and arity.
    pub(crate) fn assume_in_bounds(
        &mut self,
        subject: &Val,
        index: &Val,
        if_empty: &[(&str, usize)],
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let size = self.domain().size(subject);
        let is_below_size = self.domain().difference(store, index, &size).within(&Ints::at_most(-1));
        let shapes = self.shapes();
        let (indices, sizes) = (shapes.ints(index.shape), shapes.ints(size.shape));
        let (low, _) = sizes.bounds()?;
        let safe = |least: i64| Ints::range(-least, if is_below_size { i64::MAX } else { least - 1 });
        let needed =
            indices.meet(&Ints::at_least(0)).above(false).join(&indices.meet(&Ints::at_most(-1)).negate().above(true));
        let possible = sizes.meet(&needed);
        let (may_miss, may_miss_elements) =
            (!indices.within(&safe(low)), sizes.single() != Some(0) && !indices.within(&safe(low.max(1))));
        if may_miss {
            let (types, mut thrown) = (self.engine.program.types(), self.engine.exception("IndexOutOfBounds"));
            if !if_empty.is_empty() && low == 0 && self.function.dialect == Dialect::Rascal {
                let shapes = self.shapes();
                let ids = if_empty.iter().filter_map(|&(name, arity)| types.exception(name, arity));
                let alts = ids.map(|id| shapes.any_built_by(id).clone()).collect();
                let empty = shapes.make(Scalars::default(), alts);
                thrown = if may_miss_elements { shapes.join(thrown, empty) } else { empty };
            }
            let fault = Trouble::fault(Code::IndexOutOfBounds, span, index.shape, possible.is_empty());
            self.raise(Trouble { thrown, ..fault }, store);
        }
        let long_enough = self.shapes().with_sizes(subject.shape, &possible);
        self.domain().assume_narrowed(store, subject, long_enough)
    }

    /// The children of tuples or constructors that the index can pick. Raises where it may pick none.
    fn places(&mut self, subject: &Val, index: &Val, span: Span, store: &Store) -> Vec<(Alt, usize)> {
        let types = self.engine.program.types();
        let shapes = self.shapes();
        let (node, indices) = (shapes.node(subject.shape), shapes.ints(index.shape));
        let (mut places, mut may_miss) = (Vec::new(), false);
        for alt in &node.alts {
            let count =
                if let Head::Constructor(id) = alt.head { types.constructor(id).fields.len() } else { alt.kids.len() }
                    as i64;
            may_miss |= !indices.within(&Ints::range(-count, count - 1));
            places.extend(
                (0..count)
                    .filter(|&at| indices.contains(at) || indices.contains(at - count))
                    .map(|at| (alt.clone(), at as usize)),
            );
        }
        if may_miss {
            self.raise_named(
                "IndexOutOfBounds",
                Trouble::fault(Code::IndexOutOfBounds, span, index.shape, places.is_empty()),
                store,
            );
        }
        places
    }

    pub(crate) fn set_subscript(
        &mut self,
        subject: &Val,
        index: &Val,
        new: &Val,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        match (self.sorts(subject.shape), self.sorts(index.shape)) {
            (Sorts::MAP, _) => {
                let entry = self.map_of(&[(index.clone(), new.clone())], store);
                Some(self.override_entries(subject, &entry, store))
            }
            (Sorts::SET, _) => {
                let row = self.tuple(vec![index.clone(), new.clone()]);
                self.operate(BinaryOp::Add, subject, &row, span, store)
            }
            (Sorts::LIST, Sorts::INT) => {
                let list = self.assume_in_bounds(subject, index, &[], span, store)?;
                let shapes = self.shapes();
                let mut contents = shapes.contents(list.shape, Head::List);
                contents.elements = shapes.join(contents.elements, new.shape);
                let shape = shapes.of_contents(Head::List, &contents);
                let updated = self.fresh(shape);
                let [new, old] = [&updated, &list].map(|list| self.domain().size(list));
                self.define_from(&new, &old, &Ints::one(0));
                Some(updated)
            }
            (Sorts::TUPLE | Sorts::NODE, Sorts::INT) if !self.shapes().get(subject.shape).has(Kinds::OPEN) => {
                if !self.shapes().ints(index.shape).within(&Ints::at_least(0)) {
                    self.fatal_index(span);
                }
                let places = self.places(subject, index, span, store);
                let alts = places.iter().map(|(alt, at)| self.with_child(alt, *at, new.shape, span)).collect();
                let shape = self.shapes().make_pruned(Scalars::default(), alts);
                let mut facts = Facts::default();
                if let Some(at) = self.shapes().ints(index.shape).single().and_then(|at| u32::try_from(at).ok()) {
                    let others = subject
                        .facts()
                        .parts
                        .iter()
                        .filter(|(step, _)| matches!(step, Step::Index(other) if *other != at));
                    facts.parts = others.cloned().chain([(Step::Index(at), new.clone())]).collect();
                }
                Some(self.inhabited(shape)?.with_facts(facts))
            }
            _ => self.other_subject(subject, "[]", span, store),
        }
    }

    /// An index on which Rascal may fail, with an error that cannot be caught.
    fn fatal_index(&mut self, span: Span) {
        if self.function.dialect == Dialect::Rascal {
            self.note(Trouble::new(Cause::Error(Code::IndexOutOfBounds), span));
        }
    }

    fn slice_bounds(&mut self, bounds: [&Option<Val>; 3], span: Span) -> Option<()> {
        bounds.into_iter().flatten().try_for_each(|bound| self.fit(bound.clone(), &Type::Int, span).map(drop))
    }

    pub(crate) fn slice(
        &mut self,
        subject: &Val,
        bounds: [&Option<Val>; 3],
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        self.slice_bounds(bounds, span)?;
        match self.sorts(subject.shape) {
            Sorts::STR => Some(self.fresh(Shape::STR)),
            Sorts::LIST => {
                let shapes = self.shapes();
                let inhabited = shapes.contents(subject.shape, Head::List).sizes.meet(&Ints::at_least(1));
                if let (Some(first), Some((least, _))) = (bounds[0], inhabited.bounds())
                    && !shapes.ints(first.shape).within(&Ints::at_least(-least))
                {
                    self.fatal_index(span);
                }
                let dropped =
                    match bounds.map(|bound| bound.as_ref().map(|bound| self.shapes().ints(bound.shape).single())) {
                        [Some(Some(first @ 0..)), None, None] => Some(first),
                        [None | Some(Some(0)), None, Some(Some(-1))] => Some(1),
                        _ => None,
                    };
                let slice = self.shortened(subject, dropped, bounds[2].is_none(), store)?;
                if let [first, None, end] = bounds {
                    self.define_stretch(&slice, subject, first.as_ref(), end.as_ref(), store);
                }
                Some(slice)
            }
            _ => self.other_subject(subject, "[..]", span, store),
        }
    }

    /// Notes the size of the new list, which is the old one from the first index up to the second, if those lie in order
    /// within it. One that is left out is the start or the end.
    pub(crate) fn define_stretch(
        &mut self,
        new: &Val,
        old: &Val,
        first: Option<&Val>,
        end: Option<&Val>,
        store: &Store,
    ) {
        if !self.tracked().numbers {
            return;
        }
        let zero = self.shapes().of_ints(Ints::one(0));
        let (zero, [size, whole]) = (self.fresh(zero), [new, old].map(|list| self.domain().size(list)));
        let marks = [&zero, first.unwrap_or(&zero), end.unwrap_or(&whole), &whole];
        if marks.windows(2).all(|pair| self.is_at_most(pair[0], pair[1], store)) {
            self.define(&size, &[(1, marks[2]), (-1, marks[1]), (-1, &size)], Stride::ZERO);
        }
    }

    /// The list without so many elements, or all if it has fewer; `None` is any number.
    pub(crate) fn shortened(
        &mut self,
        list: &Val,
        dropped: Option<i64>,
        at_start: bool,
        store: &mut Store,
    ) -> Option<Val> {
        let contents = self.shapes().contents(list.shape, Head::List);
        let (sizes, offset) = match dropped {
            Some(dropped) if contents.sizes.within(&Ints::at_least(dropped)) => {
                (contents.sizes.add(&Ints::one(-dropped)), Ints::one(-dropped))
            }
            Some(dropped) => (at_most(&contents.sizes.add(&Ints::one(-dropped))).join(&Ints::one(0)), Ints::at_most(0)),
            None => (at_most(&contents.sizes), Ints::at_most(0)),
        };
        let shape = match dropped {
            Some(dropped @ 0..=MOST_SKIPPED) if at_start && self.tracked().order && offset.single().is_some() => {
                self.shapes().after_first(list.shape, dropped as usize, &sizes)
            }
            _ => self.shapes().of_contents(Head::List, &contents.with_sizes(sizes)),
        };
        let shortened = self.inhabited(shape)?;
        self.size_from(&shortened, list, &offset);
        self.define_within(&shortened, true, list);
        if offset.single() == Some(-1) && at_start && self.tracked().inclusions {
            let first = self.element_at(list, &Step::First)?;
            self.assume_parts(list, &[(first, false), (shortened.clone(), true)], store)?;
        }
        Some(shortened)
    }

    /// Whether Rascal surely replaces this slice: it starts within the list, skips nothing, and gets an element.
    fn can_fill(&mut self, subject: &Val, [first, second, _]: [&Option<Val>; 3], new: &Val, store: &Store) -> bool {
        self.sorts(subject.shape) == Sorts::LIST
            && second.is_none()
            && !self.shapes().contents(new.shape, Head::List).may_be_empty()
            && first.as_ref().is_none_or(|first| self.excess(first, subject, store).within(&Ints::at_most(0)))
    }

    pub(crate) fn set_slice(
        &mut self,
        subject: &Val,
        bounds: [&Option<Val>; 3],
        new: &Val,
        span: Span,
        store: &Store,
    ) -> Option<Val> {
        self.slice_bounds(bounds, span)?;
        if self.function.dialect == Dialect::Rascal && !self.can_fill(subject, bounds, new, store) {
            match bounds[0] {
                Some(first) => {
                    let fault = Trouble::fault(Code::IndexOutOfBounds, span, first.shape, false);
                    self.raise_named("IndexOutOfBounds", fault, store);
                }
                None => self.fatal_index(span),
            }
        }
        match self.sorts(subject.shape) | self.sorts(new.shape) {
            Sorts::STR => Some(self.fresh(Shape::STR)),
            Sorts::LIST => {
                let shapes = self.shapes();
                let [old, added] = [subject, new].map(|list| shapes.contents(list.shape, Head::List).elements);
                let contents = Contents::any_size(shapes.join(old, added));
                let shape = shapes.of_contents(Head::List, &contents);
                Some(self.fresh(shape))
            }
            _ => self.other_subject(subject, "[..]", span, store),
        }
    }

    pub(crate) fn range(
        &mut self,
        first: &Val,
        second: Option<&Val>,
        end: &Val,
        span: Span,
        store: &Store,
    ) -> Option<Val> {
        let mut sorts = Sorts::empty();
        for bound in [first, end].into_iter().chain(second) {
            let number = self.fit(bound.clone(), &Type::Num, span)?;
            sorts |= self.sorts(number.shape);
        }
        let related = if sorts == Sorts::INT { self.domain().difference(store, end, first) } else { Ints::all() };
        let shapes = self.shapes();
        let (from, to) = (shapes.ints(first.shape), shapes.ints(end.shape));
        let distance = to.subtract(from).meet(&related);
        let (up, down) = (distance.meet(&Ints::at_least(0)), distance.meet(&Ints::at_most(-1)));
        let rising = from.above(true).meet(&to.below(false));
        let falling = if down.is_empty() { Ints::default() } else { from.below(true).meet(&to.above(false)) };
        let sizes = up.join(&down.negate());
        let contents = match sorts {
            Sorts::INT => Contents::new(
                if second.is_some() { at_most(&sizes) } else { sizes },
                shapes.of_ints(rising.join(&falling)),
            ),
            _ => Contents::any_size(shapes.of_type(&Type::Num)),
        };
        let shape = shapes.of_contents(Head::List, &contents);
        let rises = sorts == Sorts::INT && down.is_empty();
        let def = if rises {
            Def::Range { first: first.clone(), end: end.clone(), skips: second.is_some() }
        } else {
            Def::Fresh
        };
        let range = (!shape.is_empty()).then(|| Val::new(shape, self.symbols.define(def)))?;
        if rises {
            self.define_range(&range, first, end);
        }
        if rises && second.is_none() && self.tracked().numbers {
            let size = self.domain().size(&range);
            self.define(&size, &[(1, end), (-1, first), (-1, &size)], Stride::ZERO);
        }
        Some(range)
    }
}
