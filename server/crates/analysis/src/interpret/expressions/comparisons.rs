//! Equality, order and membership, and what each outcome says of the operands.

use rascal_light_model::core::{BinaryOp, Collection, Expr, ExprKind};
use rascal_light_model::{Dialect, Span};
use rascal_light_shapes::{Filter, FilterKind, Head, Ints, Lattice, Shape};

use crate::domain::rewriting::cannot_cycle;
use crate::domain::{Def, Key, Step, Store, Sym, Val};
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Frame};

/// The store where a condition holds, and the store where it does not.
pub(crate) type Split = (Option<Store>, Option<Store>);

pub(crate) fn is_test(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | In | NotIn)
}

fn swapped((holds, fails): Split) -> Split {
    (fails, holds)
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn test(&mut self, op: BinaryOp, left: &Val, operand: &'p Expr, span: Span, mut store: Store) -> Split {
        let right = match (&operand.kind, op) {
            // Only a set remembers each of its elements.
            (ExprKind::Collection(_, elements), BinaryOp::In | BinaryOp::NotIn) => {
                self.collection(Collection::Set, elements, &mut store)
            }
            _ => self.value(operand, &mut store),
        };
        let Some(right) = &right else { return (None, None) };
        let are_dates = self.sorts(left.shape) | self.sorts(right.shape) == Sorts::DATETIME;
        if are_dates && self.function.dialect == Dialect::Rascal && !matches!(op, BinaryOp::In | BinaryOp::NotIn) {
            // A date, a time and both do not compare with one another, and shapes do not tell them apart.
            self.unknown_error(span);
        }
        let split = match op {
            BinaryOp::Equal => self.equality(left, right, store),
            BinaryOp::NotEqual => swapped(self.equality(left, right, store)),
            BinaryOp::Less => self.order(left, right, false, span, store),
            BinaryOp::LessOrEqual => self.order(left, right, true, span, store),
            BinaryOp::Greater => self.order(right, left, false, span, store),
            BinaryOp::GreaterOrEqual => self.order(right, left, true, span, store),
            BinaryOp::In => self.membership(left, right, span, store),
            _ => swapped(self.membership(left, right, span, store)),
        };
        if split != (None, None) {
            self.complete(span);
        }
        split
    }

    fn equality(&mut self, a: &Val, b: &Val, store: Store) -> Split {
        if a.sym == b.sym {
            return (Some(store), None);
        }
        let (lefts, rights) = (self.sorts(a.shape), self.sorts(b.shape));
        // Numbers of different types are equal by their worth.
        if lefts.intersects(Sorts::NUMBER)
            && rights.intersects(Sorts::NUMBER)
            && (lefts | rights).contains(Sorts::FRACTION)
        {
            return (Some(store.clone()), Some(store));
        }
        if lefts | rights == Sorts::BOOL && self.tracked().relates() {
            return self.equivalence(a, b, store);
        }
        let difference =
            if lefts | rights == Sorts::INT { self.domain().difference(&store, a, b) } else { Ints::all() };
        if lefts | rights == Sorts::SET && self.is_within(a, b, &store) && self.is_within(b, a, &store) {
            return (Some(store), None);
        }
        let (mut equal, mut unequal) = (store.clone(), store);
        let may_be_equal = difference.contains(0)
            && !equal.are_distinct(a.sym, b.sym)
            && self.assume_equal(a, b, &mut equal).is_some();
        let apart = difference.minus(&Ints::one(0));
        let may_differ = !apart.is_empty()
            && self.assume_unequal(a, b, &mut unequal).is_some()
            && (apart.hull() == difference.hull() || self.relate(a, b, &apart, &mut unequal).is_some());
        (may_be_equal.then_some(equal), may_differ.then_some(unequal))
    }

    /// Goes by cases, since a Boolean may stand for a condition.
    fn equivalence(&mut self, a: &Val, b: &Val, store: Store) -> Split {
        let mut sides = [Vec::new(), Vec::new()];
        for (first, second) in [(true, true), (true, false), (false, true), (false, false)] {
            let store =
                self.assume_boolean(a, first, store.clone()).and_then(|store| self.assume_boolean(b, second, store));
            sides[usize::from(first != second)].extend(store);
        }
        sides.map(|stores| self.domain().join_stores(stores)).into()
    }

    /// The store in which the Boolean has this value, with all that follows from that.
    pub(crate) fn assume_boolean(&mut self, val: &Val, truth: bool, mut store: Store) -> Option<Store> {
        self.domain().assume(&mut store, val, Shape::of_bool(truth))?;
        self.assume_truth(val, truth, &mut store)?;
        if let Def::Test(tested) = self.symbols.def(val.sym).clone() {
            for (val, sides) in tested.iter() {
                self.domain().assume_narrowed(&mut store, val, sides[usize::from(!truth)])?;
            }
        }
        Some(store)
    }

    /// Gives the common value.
    pub(crate) fn assume_equal(&mut self, a: &Val, b: &Val, store: &mut Store) -> Option<Val> {
        let (a, b) = (self.settle(a, b.sym, store)?, self.settle(b, a.sym, store)?);
        let common = self.shapes().meet(a.shape, b.shape);
        self.domain().assume_narrowed(store, &b, common)?;
        if self.sorts(common) == Sorts::INT {
            self.relate(&a, &b, &Ints::one(0), store)?;
        } else if self.sorts(a.shape) == self.sorts(b.shape) && self.sorts(a.shape).only_collection().is_some() {
            self.assume_within(&a, &b, store)?;
            self.assume_within(&b, &a, store)?;
        }
        if !self.shapes().is_single(common) {
            self.domain().assume_same(store, &a, &b)?;
        }
        self.domain().assume_narrowed(store, &a, common)
    }

    /// Uses that the value equals `original`: where rules that cannot cycle made it from that, none applied.
    fn settle(&mut self, val: &Val, original: Sym, store: &mut Store) -> Option<Val> {
        let rewritten = val.facts().rewritten.as_ref();
        let mut val = val.clone();
        if let Some(rewritten) = rewritten.filter(|known| known.from == original && cannot_cycle(&known.rules)) {
            val = self.domain().assume(store, &val, rewritten.unchanged)?;
            val = self.domain().assume_unmatched(store, &val, &rewritten.unmatched);
        }
        for (step, part) in val.facts().parts.clone() {
            if part.has_facts() && !matches!(step, Step::Entry(_)) {
                let original = self.symbols.part(original, &step, &self.engine.caches.shapes);
                let settled = self.settle(&part, original, store)?;
                val.shape = self.domain().restrict(val.shape, &step, settled.shape);
            }
        }
        Some(val)
    }

    fn assume_unequal(&mut self, a: &Val, b: &Val, store: &mut Store) -> Option<()> {
        for (one, other) in [(a, b), (b, a)] {
            if self.shapes().is_single(other.shape) {
                let rest = self.shapes().minus(one.shape, other.shape);
                return self.domain().assume_narrowed(store, one, rest).map(drop);
            }
        }
        store.set_distinct(a.sym, b.sym);
        self.domain().assume_different(store, a, b)
    }

    fn order(&mut self, a: &Val, b: &Val, or_equal: bool, span: Span, store: Store) -> Split {
        let parts = self.only_part(a).zip(self.only_part(b));
        if let Some((x, y)) = parts.as_ref().filter(|(x, y)| self.sorts(x.shape) | self.sorts(y.shape) == Sorts::INT) {
            return self.order(x, y, or_equal, span, store);
        }
        let is_same = a.sym == b.sym || parts.is_some_and(|(x, y)| x.sym == y.sym);
        let (lefts, rights) = (self.sorts(a.shape), self.sorts(b.shape));
        if lefts | rights == Sorts::INT {
            let (mut holds, mut fails) = (store.clone(), store);
            let may_hold = self.assume_below(a, b, or_equal, &mut holds).is_some();
            let may_fail = self.assume_below(b, a, !or_equal, &mut fails).is_some();
            return (may_hold.then_some(holds), may_fail.then_some(fails));
        }
        if lefts | rights == Sorts::SET && self.tracked().inclusions {
            let (mut holds, may_fail) = (store.clone(), !or_equal || !(is_same || self.is_within(a, b, &store)));
            let may_hold = (or_equal || !is_same) && self.assume_within(a, b, &mut holds).is_some();
            return (may_hold.then_some(holds), may_fail.then_some(store));
        }
        let unordered = Sorts::FUNCTION | Sorts::REIFIED;
        let numbers = lefts.intersects(Sorts::NUMBER) && rights.intersects(Sorts::NUMBER);
        let possible = numbers || !((lefts & rights) - unordered).is_empty();
        let sure =
            Sorts::NUMBER.contains(lefts | rights) || (lefts == rights && lefts.bits().is_power_of_two() && possible);
        if !sure {
            let operands = self.shapes().of_tuple(&[a.shape, b.shape]);
            self.mismatch(span, operands, About::Operation("<"), !possible);
        }
        ((possible && (or_equal || !is_same)).then(|| store.clone()), possible.then_some(store))
    }

    /// What a tuple of one part holds.
    fn only_part(&mut self, tuple: &Val) -> Option<Val> {
        let node = self.shapes().node(tuple.shape);
        let [alt] = &node.alts[..] else { return None };
        (alt.head == Head::Tuple(1) && node.scalars.is_empty())
            .then(|| self.domain().part_within(tuple, &Step::Index(0), alt.kids[0]))
    }

    fn assume_below(&mut self, a: &Val, b: &Val, or_equal: bool, store: &mut Store) -> Option<()> {
        let or_equal = or_equal && !store.are_distinct(a.sym, b.sym);
        let difference = self.domain().difference(store, a, b).meet(&Ints::one(0).below(or_equal));
        let shapes = self.shapes();
        let (x, y) = (shapes.ints(a.shape), shapes.ints(b.shape));
        let (x, y) = (x.meet(&y.add(&difference)), y.meet(&x.subtract(&difference)));
        let (x, y) = (shapes.of_ints(x), shapes.of_ints(y));
        let a = self.domain().assume_narrowed(store, a, x)?;
        let b = self.domain().assume_narrowed(store, b, y)?;
        self.relate(&a, &b, &difference, store)
    }

    fn membership(&mut self, element: &Val, collection: &Val, span: Span, store: Store) -> Split {
        if let Def::KeysIn(whole) = self.symbols.def(collection.sym).clone() {
            return self.membership(element, &whole, span, store);
        }
        let sorts = self.sorts(collection.shape);
        let Some(head) = sorts.only_collection() else {
            let possible = sorts.intersects(Sorts::COLLECTION);
            if !Sorts::COLLECTION.contains(sorts) {
                let operands = self.shapes().of_tuple(&[element.shape, collection.shape]);
                self.mismatch(span, operands, About::Operation("in"), !possible);
            }
            return (possible.then(|| store.clone()), possible.then_some(store));
        };
        let (mut inside, mut outside) = (store.clone(), store);
        let may_be_inside = self.assume_member(element, collection, head, &mut inside).is_some();
        let may_be_outside = self.assume_no_member(element, collection, head, &mut outside).is_some();
        (may_be_inside.then_some(inside), may_be_outside.then_some(outside))
    }

    /// Gives the narrowed element and collection.
    pub(crate) fn assume_member(
        &mut self,
        element: &Val,
        collection: &Val,
        head: Head,
        store: &mut Store,
    ) -> Option<(Val, Val)> {
        let elements = self.shapes().contents(collection.shape, head).elements;
        let element = self.domain().assume(store, element, elements)?;
        if head != Head::List {
            self.domain().assume_key(store, collection, Key::of(&element), true)?;
        }
        self.domain().assume_held(store, &element, collection, true)?;
        let inhabited = self.shapes().with_sizes(collection.shape, &Ints::at_least(1));
        Some((element, self.domain().assume_narrowed(store, collection, inhabited)?))
    }

    pub(crate) fn assume_no_member(
        &mut self,
        element: &Val,
        collection: &Val,
        head: Head,
        store: &mut Store,
    ) -> Option<()> {
        if head != Head::List {
            self.domain().assume_key(store, collection, Key::of(element), false)?;
            let shapes = self.shapes();
            let listed = collection.facts().parts.iter().filter_map(|(step, _)| match step {
                Step::Entry(key) if shapes.is_single(key.shape) => Some(key.shape),
                _ => None,
            });
            let listed: Vec<Shape> = listed.collect();
            let listed = shapes.union(&listed);
            let rest = shapes.minus(element.shape, listed);
            self.domain().assume_narrowed(store, element, rest)?;
        }
        self.domain().assume_held(store, element, collection, false)?;
        if self.shapes().is_single(element.shape) {
            let shapes = self.shapes();
            let mut contents = shapes.contents(collection.shape, head);
            contents.elements = shapes.minus(contents.elements, element.shape);
            let mut lacking = shapes.of_contents(head, &contents);
            if head == Head::List && self.tracked().order {
                let shapes = self.shapes();
                let (one, others) = ((shapes.filter_of(element.shape), false), (Filter::ANY, true));
                let holding = shapes.filter(FilterKind::Sequence(vec![others, one, others]));
                lacking = shapes.rejected(holding, collection.shape);
            }
            self.domain().assume(store, collection, lacking)?;
        }
        Some(())
    }
}
