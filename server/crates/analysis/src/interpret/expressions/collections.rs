//! Building and combining tuples, lists and sets.

use rascal_light_model::core::{Collection, Element, Goal};
use rascal_light_shapes::{Alt, Contents, Head, Ints, Kinds, Lattice, Shape};

use crate::domain::{Def, Facts, Key, NoOtherKeys, Step, Store, Val};
use crate::engine::collection_head;
use crate::interpret::Frame;
use crate::interpret::sorts::Sorts;

/// A set or map remembers at most this many of its keys one by one.
pub(crate) const MOST_KNOWN_KEYS: usize = 16;

/// The sizes of a set or map made of so many elements or entries, some of which may coincide.
pub(crate) fn collapsed(sizes: &Ints) -> Ints {
    sizes.bounds().map_or_else(Ints::default, |(low, high)| Ints::range(low.min(1), high))
}

pub(crate) fn at_most(sizes: &Ints) -> Ints {
    sizes.below(true).meet(&Ints::at_least(0))
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn tuple(&mut self, parts: Vec<Val>) -> Val {
        let shape = self.tuple_shape(&parts);
        let val = self.built(shape, Head::Tuple(parts.len() as u32), parts.iter().map(|part| (part.clone(), false)));
        self.define_children(
            val.with_facts(Facts { parts: (0..).map(Step::Index).zip(parts).collect(), ..Facts::default() }),
        )
    }

    pub(crate) fn tuple_shape(&mut self, parts: &[Val]) -> Shape {
        self.shapes().of_alt(Alt::new(Head::Tuple(parts.len() as u32), parts.iter().map(|part| part.shape)))
    }

    /// A new value, which remembers its parts where the rules of a traversal need them.
    pub(crate) fn built(&mut self, shape: Shape, head: Head, parts: impl IntoIterator<Item = (Val, bool)>) -> Val {
        let def = if self.mode.tracing { Def::Built(head, parts.into_iter().collect()) } else { Def::Fresh };
        Val::new(shape, self.symbols.define(def))
    }

    /// What an element adds to a list or set: how many values, and which.
    fn contribution(&mut self, val: &Val, splice: bool) -> Contents {
        if !splice {
            return Contents::new(Ints::one(1), val.shape);
        }
        let shapes = self.shapes();
        let (list, set) = (shapes.contents(val.shape, Head::List), shapes.contents(val.shape, Head::Set));
        let others = shapes.except(val.shape, Head::List);
        let others = shapes.except(others, Head::Set);
        let one = if others.is_empty() { Ints::default() } else { Ints::one(1) };
        Contents::new(list.sizes.join(&set.sizes).join(&one), shapes.join_all([list.elements, set.elements, others]))
    }

    /// The values, and all that they add.
    fn elements(&mut self, elements: &'p [Element], store: &mut Store) -> Option<(Vec<(Val, bool)>, Contents)> {
        let (mut vals, mut shapes, mut sizes) = (Vec::new(), Vec::new(), Ints::one(0));
        for element in elements {
            let val = self.value(&element.value, store)?;
            let added = self.contribution(&val, element.splice);
            sizes = sizes.add(&added.sizes);
            shapes.push(added.elements);
            vals.push((val, element.splice));
        }
        Some((vals, Contents::new(sizes, self.shapes().join_all(shapes))))
    }

    pub(crate) fn collection(&mut self, kind: Collection, elements: &'p [Element], store: &mut Store) -> Option<Val> {
        let head = collection_head(kind);
        let (vals, mut contents) = self.elements(elements, store)?;
        let mut facts = self.ends_of(head, &vals);
        if head == Head::Set {
            let singles = vals.iter().filter(|(_, splice)| !splice).map(|(val, _)| val).take(MOST_KNOWN_KEYS);
            facts.parts = singles.map(|val| (Step::Entry(Key::of(val)), Val::new(val.shape, val.sym))).collect();
            facts.no_other_keys = NoOtherKeys(!vals.is_empty() && facts.parts.len() == vals.len());
            contents.sizes = collapsed(&contents.sizes).meet(&Ints::at_least(self.surely_distinct(&facts, store)));
        }
        let shape = self.put_together(head, &contents, &vals);
        let splices_are_clear =
            vals.iter().all(|(val, splice)| !splice || (Sorts::LIST | Sorts::SET).contains(self.sorts(val.shape)));
        let val = if splices_are_clear { self.built(shape, head, vals.iter().cloned()) } else { self.fresh(shape) }
            .with_facts(facts);
        if splices_are_clear {
            self.define_parts(&val, &vals);
            self.assume_descents(&val, &vals, store)?;
        }
        Some(val)
    }

    /// The collection with these contents, which keeps the order of its parts where that is tracked.
    pub(crate) fn put_together(&mut self, head: Head, contents: &Contents, parts: &[(Val, bool)]) -> Shape {
        const MOST_ORDERED: usize = 32;
        if head != Head::List || !self.tracked().order || parts.len() > MOST_ORDERED {
            return self.shapes().of_contents(head, contents);
        }
        let mut in_order = |(val, is_spliced): &(Val, bool)| {
            if !is_spliced || self.sorts(val.shape) == Sorts::LIST {
                return (val.shape, *is_spliced);
            }
            let unordered = self.contribution(val, true);
            (self.shapes().of_contents(Head::List, &unordered), true)
        };
        let parts: Vec<(Shape, bool)> = parts.iter().map(&mut in_order).collect();
        self.shapes().concatenation(&parts, &contents.sizes)
    }

    /// Which values a list of these parts starts and ends with, where order is tracked.
    fn ends_of(&mut self, head: Head, parts: &[(Val, bool)]) -> Facts {
        let mut facts = Facts::default();
        let ends = [(Step::First, parts.first()), (Step::Last, parts.last())];
        for (step, end) in ends.into_iter().filter(|_| head == Head::List && self.engine.focus.tracked.order) {
            let known = match end {
                Some((list, true))
                    if self.sorts(list.shape) == Sorts::LIST
                        && !self.engine.caches.shapes.get(list.shape).has(Kinds::EMPTY) =>
                {
                    list.facts().parts.iter().find(|(known, _)| *known == step).map(|(_, end)| end)
                }
                Some((element, false)) => Some(element),
                _ => None,
            };
            facts.parts.extend(known.filter(|known| self.is_notable(known)).map(|known| (step, known.clone())));
        }
        facts
    }

    /// How many of the known keys surely differ from all before them.
    pub(crate) fn surely_distinct(&mut self, facts: &Facts, store: &Store) -> i64 {
        let keys: Vec<Key> = facts.known_keys().collect();
        (0..keys.len())
            .filter(|&at| keys[..at].iter().all(|&other| !self.domain().may_be_same(store, keys[at], other)))
            .count() as i64
    }

    pub(crate) fn comprehension(
        &mut self,
        kind: Collection,
        goal: &'p Goal,
        elements: &'p [Element],
        store: &mut Store,
    ) -> Option<Val> {
        let head = collection_head(kind);
        let (mut shapes, mut each) = (Vec::new(), Ints::default());
        let collected = self.start_collecting(head, store);
        let count = self.count_solutions(goal, store, &mut |this, mut store| {
            let (vals, added) = this.elements(elements, &mut store)?;
            this.collect(collected, head, &vals, &mut store);
            shapes.push(added.elements);
            each = each.join(&added.sizes);
            Some(store)
        })?;
        let sizes = if each.is_empty() { Ints::one(0) } else { count.solutions.hull().multiply(&each.hull()) };
        let sizes = if head == Head::Set { collapsed(&sizes) } else { sizes };
        let contents = Contents::new(sizes, self.shapes().join_all(shapes));
        let shape = self.shapes().of_contents(head, &contents);
        self.collected(collected, shape, store)
    }

    /// See [`Primitive::Enclose`](rascal_light_model::core::Primitive::Enclose).
    pub(crate) fn enclose(&mut self, operand: Val, kind: Collection, certain: bool) -> Val {
        if !self.sorts(operand.shape).intersects(Sorts::LIST | Sorts::SET) {
            return operand;
        }
        let shapes = self.shapes();
        let enclosed = shapes.of_contents(collection_head(kind), &Contents::new(Ints::one(1), operand.shape));
        // Any other value counts as one element, enclosed or not.
        let shape = if certain { enclosed } else { shapes.join(enclosed, operand.shape) };
        self.fresh(shape)
    }

    /// `+` where an operand is a list or set. If both are, the left decides.
    pub(crate) fn add_to_collections(&mut self, left: &Val, right: &Val, results: &mut Vec<Val>, store: &mut Store) {
        let (lefts, rights) = (self.sorts(left.shape), self.sorts(right.shape));
        // Where an operand has several sorts, each gives a result of its own, and the store has to suit all.
        let is_clear = lefts.bits().is_power_of_two() && rights.bits().is_power_of_two();
        for head in [Head::List, Head::Set] {
            let sort = Sorts::of_head(head);
            if lefts.contains(sort) {
                let mut part = |part: &Val, whole: bool| {
                    let shape = if whole {
                        self.shapes().only(part.shape, head)
                    } else {
                        self.shapes().except(part.shape, head)
                    };
                    (part.clone().with_shape(shape), whole)
                };
                let (own, rest) = (part(left, true), [part(right, true), part(right, false)]);
                results.extend(
                    rest.into_iter().filter_map(|more| {
                        self.concatenate(head, [own.clone(), more], is_clear.then_some(&mut *store))
                    }),
                );
            }
            if rights.contains(sort) && !(lefts - Sorts::LIST - Sorts::SET).is_empty() {
                let element = self.shapes().except(left.shape, Head::List);
                let element = self.shapes().except(element, Head::Set);
                let whole = self.shapes().only(right.shape, head);
                let operands = [(left.clone().with_shape(element), false), (right.clone().with_shape(whole), true)];
                results.extend(self.concatenate(head, operands, is_clear.then_some(&mut *store)));
            }
        }
    }

    /// Each operand is a collection with this head if it is `true`, and else an element.
    fn concatenate(&mut self, head: Head, operands: [(Val, bool); 2], store: Option<&mut Store>) -> Option<Val> {
        if operands.iter().any(|(val, _)| val.shape.is_empty()) {
            return None;
        }
        let [a, b] = [0, 1].map(|at| self.contribution(&operands[at].0, operands[at].1));
        let mut sizes = a.sizes.add(&b.sizes);
        if head == Head::Set {
            sizes = at_most(&sizes).meet(&a.sizes.above(true)).meet(&b.sizes.above(true));
        }
        let contents = Contents::new(sizes, self.shapes().join(a.elements, b.elements));
        let shape = self.put_together(head, &contents, &operands);
        let val = self.built(shape, head, operands.iter().cloned());
        self.define_parts(&val, &operands);
        if let Some(store) = store {
            self.assume_descents(&val, &operands, store)?;
        }
        let mut facts = self.ends_of(head, &operands);
        for (operand, whole) in &operands {
            match (head, whole) {
                (Head::List, _) => {}
                (_, true) => facts.parts.extend(operand.facts().parts.iter().cloned()),
                (_, false) => facts.parts.push((Step::Entry(Key::of(operand)), Val::new(operand.shape, operand.sym))),
            }
        }
        facts.parts.truncate(MOST_KNOWN_KEYS);
        Some(val.with_facts(facts))
    }

    pub(crate) fn subtract_from_collections(&mut self, left: &Val, right: &Val, results: &mut Vec<Val>, store: &Store) {
        let (lefts, rights) = (self.sorts(left.shape), self.sorts(right.shape));
        for head in [Head::List, Head::Set, Head::Map].into_iter().filter(|&head| lefts.contains(Sorts::of_head(head)))
        {
            let mut keys: Vec<Key> = Vec::new();
            if !rights.contains(Sorts::of_head(head)) {
                if head == Head::Map {
                    continue;
                }
                keys.push(Key::of(right));
            } else if rights == Sorts::of_head(head) {
                keys.extend(right.facts().known_keys());
            }
            // A list loses only one occurrence of each.
            keys.retain(|_| head != Head::List);
            let lost = if rights.contains(Sorts::of_head(head)) { Ints::at_least(0) } else { Ints::range(0, 1) };
            let rest = self.without_keys(left, head, &keys, &lost, store);
            if rights == Sorts::of_head(head) || !rights.intersects(Sorts::LIST | Sorts::SET | Sorts::of_head(head)) {
                self.define_without(&rest, left, &(right.clone(), rights == Sorts::of_head(head)));
            }
            results.push(rest);
        }
    }

    /// The collection without the keys, and perhaps without more: `lost` says how many go in all.
    pub(crate) fn without_keys(&mut self, whole: &Val, head: Head, keys: &[Key], lost: &Ints, store: &Store) -> Val {
        let shapes = self.shapes();
        let mut contents = shapes.contents(whole.shape, head);
        for key in keys {
            if shapes.is_single(key.shape) {
                contents.elements = shapes.minus(contents.elements, key.shape);
            }
        }
        contents.sizes = contents.sizes.subtract(lost).meet(&Ints::at_least(0));
        let shape = shapes.of_contents(head, &contents);
        let mut facts = Facts::default();
        if head != Head::List && self.sorts(whole.shape) == Sorts::of_head(head) {
            facts.absent = whole.facts().absent.iter().chain(keys).copied().take(MOST_KNOWN_KEYS).collect();
            if let ([key], true) = (keys, *lost == Ints::range(0, 1)) {
                facts.parts.clone_from(&whole.facts().parts);
                facts.parts.retain(
                    |(step, _)| matches!(step, Step::Entry(other) if !self.domain().may_be_same(store, *key, *other)),
                );
            }
        }
        self.fresh(shape).with_facts(facts)
    }

    pub(crate) fn intersect(&mut self, left: &Val, right: &Val, results: &mut Vec<Val>) {
        for head in [Head::List, Head::Set, Head::Map] {
            let shapes = self.shapes();
            let (a, b) = (shapes.contents(left.shape, head), shapes.contents(right.shape, head));
            if a.exists() && b.exists() {
                let (elements, values) = (shapes.meet(a.elements, b.elements), shapes.meet(a.values, b.values));
                let shape = shapes.of_contents(head, &Contents { sizes: at_most(&a.sizes), elements, values });
                let common = self.fresh(shape);
                for operand in [left, right] {
                    self.define_within(&common, true, operand);
                }
                self.size_from(&common, left, &Ints::at_most(0));
                results.push(common);
            }
        }
    }
}
