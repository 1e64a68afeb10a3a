//! Binding the variables of a pattern, given a value that has been narrowed to what may match.

use rascal_light_model::core::{Item, Pattern, PatternKind, RegexPart, Variable};
use rascal_light_model::{ConstructorId, Name, Span};
use rascal_light_shapes::{Alt, Contents, Head, Ints, Kinds, Lattice, Shape, with_stack};
use smallvec::{SmallVec, smallvec};

use super::Subject;
use crate::domain::{Def, Step, Store, Stores, Val, Var, child_at};
use crate::engine::collection_head;
use crate::interpret::Frame;

/// A value with more alternatives than this binds its variables to their joins.
const MOST_WAYS: usize = 8;

/// A part of the pattern, and the variable that is to hold what it matches.
pub(crate) type Pivot<'p> = Option<(&'p Pattern, Var)>;

/// Whether matching does more than test the value's shape.
fn is_active(pattern: &Pattern, pivot: Pivot) -> bool {
    let own = matches!(
        pattern.kind,
        PatternKind::Bind(_)
            | PatternKind::Same(_)
            | PatternKind::Computed(_)
            | PatternKind::Regex(_)
            | PatternKind::Unknown { .. }
    );
    let has_defaults = matches!(&pattern.kind, PatternKind::Constructor(_, _, keywords, _) | PatternKind::Node(_, _, keywords) if !keywords.is_empty());
    own || has_defaults
        || pivot.is_some_and(|(pivot, _)| std::ptr::eq(pivot, pattern))
        || with_stack(|| pattern.parts().any(|part| is_active(part, pivot)))
}

impl<'p> Frame<'_, 'p> {
    /// A tuple of variables, once for each of its alternatives: apart, the variables would forget how they go together.
    pub(crate) fn combinations(&mut self, val: &Val, store: Store) -> SmallVec<[(Val, Store); 1]> {
        if self.engine.focus.by_cases {
            return self.cases_of(val, store);
        }
        let node = self.shapes().node(val.shape);
        let is_tuple = |alt: &Alt| matches!(alt.head, Head::Tuple(_));
        if !val.has_facts()
            || !(2..=MOST_WAYS).contains(&node.alts.len())
            || !node.alts.iter().all(is_tuple)
            || !node.scalars.is_empty()
        {
            return smallvec![(val.clone(), store)];
        }
        let narrowed = |alt: &Alt| {
            let (shape, mut store) = (self.shapes().of_alt(alt.clone()), store.clone());
            Some((self.domain().assume_narrowed(&mut store, val, shape)?, store))
        };
        node.alts.iter().filter_map(narrowed).collect()
    }

    /// The value, or each value in a tuple, once for each of the alternatives that share a head.
    fn cases_of(&mut self, val: &Val, store: Store) -> SmallVec<[(Val, Store); 1]> {
        const MOST_CASES: usize = 32;
        let held = self.temporary();
        let mut stores = vec![store];
        stores[0].set(held, val.clone());
        let parts = val.facts().parts.iter().map(|(step, _)| step).filter(|step| matches!(step, Step::Index(_)));
        for step in [None].into_iter().chain(parts.map(Some)) {
            let mut finer = Vec::new();
            for store in &stores {
                let whole = store.get(held).cloned().unwrap_or_default();
                let part = step.map_or(whole.clone(), |step| {
                    let shape = self.domain().project(whole.shape, step);
                    self.domain().part_within(&whole, step, shape)
                });
                for case in self.alternatives(part.shape) {
                    let mut store = store.clone();
                    finer.extend(self.domain().assume_narrowed(&mut store, &part, case).map(|_| store));
                }
            }
            if finer.len() <= MOST_CASES {
                stores = finer;
            }
        }
        stores.into_iter().filter_map(|mut store| Some((store.remove(held)?, store))).collect()
    }

    /// Splits off each alternative that shares its head with another, and each member of a small enumeration. Where
    /// order is tracked, a list is split by whether its first element is its last.
    fn alternatives(&mut self, shape: Shape) -> Vec<Shape> {
        const MOST_MEMBERS: usize = 4;
        if shape == Shape::BOOL {
            return vec![Shape::TRUE, Shape::FALSE];
        }
        let node = self.shapes().node(shape);
        if self.tracked().order && node.alts.iter().any(|alt| alt.head == Head::List) {
            return [Ints::at_most(1), Ints::at_least(2)]
                .iter()
                .map(|sizes| self.shapes().with_sizes(shape, sizes))
                .collect();
        }
        let is_enumeration = node.alts.len() <= MOST_MEMBERS && node.alts.iter().all(|alt| alt.kids.is_empty());
        let (apart, rest): (Vec<Alt>, Vec<Alt>) =
            node.alts.iter().cloned().partition(|alt| is_enumeration || node.with_head(alt.head).len() > 1);
        let mut cases: Vec<Shape> = apart.into_iter().map(|alt| self.shapes().of_alt(alt)).collect();
        cases.push(self.shapes().make(node.scalars.clone(), rest));
        cases
    }

    /// One store for each way in which the match is told apart.
    pub(crate) fn bind_subject(&mut self, subject: Subject<'p>, val: &Val, store: Store, pivot: Pivot<'p>) -> Stores {
        match subject {
            Subject::One(pattern) => self.bind(pattern, val, store, pivot),
            Subject::Row(patterns) => {
                self.bind_product(&[Head::Tuple(patterns.len() as u32)], patterns, val, store, pivot)
            }
        }
    }

    fn bind(&mut self, pattern: &'p Pattern, val: &Val, mut store: Store, pivot: Pivot<'p>) -> Stores {
        if val.shape.is_empty() || self.charge(1).is_none() {
            return Stores::new();
        }
        if let Some((_, holder)) = pivot.filter(|(pivot, _)| std::ptr::eq(*pivot, pattern)) {
            store.set(holder, val.clone());
        }
        if !is_active(pattern, pivot) {
            return smallvec![store];
        }
        with_stack(|| match &pattern.kind {
            PatternKind::Bind(slot) => {
                self.bind_slot(*slot, val.clone(), pattern.span, &mut store);
                smallvec![store]
            }
            PatternKind::Same(variable) => self.bind_same(*variable, val, pattern.span, store),
            PatternKind::Computed(value) => {
                let equal =
                    self.value(value, &mut store).and_then(|value| self.domain().assume(&mut store, val, value.shape));
                equal.map(|_| store).into_iter().collect()
            }
            PatternKind::All(parts) => self.bind_each(parts.iter().map(|part| (part, val.clone())), store, pivot),
            PatternKind::Constructor(.., Some(_)) if self.shapes().get(val.shape).has(Kinds::NODE) => {
                self.bind_blindly(pattern, val, store, pivot)
            }
            PatternKind::Constructor(ids, parts, keywords, namesakes) => {
                let ids: Vec<ConstructorId> = ids.iter().chain(namesakes.iter().flatten()).copied().collect();
                let heads: Vec<Head> = ids.iter().copied().map(Head::Constructor).collect();
                let ways = self.bind_product(&heads, parts, val, store, pivot);
                self.bind_keyword_fields(&ids, keywords, val, ways, pivot)
            }
            PatternKind::Tuple(parts) => {
                self.bind_product(&[Head::Tuple(parts.len() as u32)], parts, val, store, pivot)
            }
            PatternKind::Collection(kind, items) => self.bind_items(collection_head(*kind), items, val, store, pivot),
            PatternKind::Deep(inner) => {
                let filter = self.engine.static_filter(inner);
                let searched = self.as_traversed(val.shape, [&**inner]);
                let found = self.shapes().found(filter, searched);
                let found = self.fresh(found);
                self.define_subterm(&found, val);
                self.bind(inner, &found, store, pivot)
            }
            PatternKind::Sublist(list, inner) => {
                let tree = self.sublist(*list, val);
                self.bind(inner, &tree, store, pivot)
            }
            PatternKind::Regex(regex) => {
                self.bind_groups(&regex.parts, &mut store).map(|()| store).into_iter().collect()
            }
            PatternKind::Node(..) | PatternKind::Unknown { .. } => self.bind_blindly(pattern, val, store, pivot),
            // What a negation computes is among the partial matches.
            PatternKind::Not(_)
            | PatternKind::Interpreted(..)
            | PatternKind::Any
            | PatternKind::Literal(_)
            | PatternKind::Type(_)
            | PatternKind::Instance(..)
            | PatternKind::Shape(_) => {
                smallvec![store]
            }
        })
    }

    /// Binds the parts to any values that they match.
    fn bind_blindly(&mut self, pattern: &'p Pattern, whole: &Val, store: Store, pivot: Pivot<'p>) -> Stores {
        let mut parts = Vec::new();
        for (at, part) in pattern.parts().enumerate() {
            let is_name = at == 0 && matches!(pattern.kind, PatternKind::Node(..));
            let filter = self.engine.static_filter(part);
            let shape = self.shapes().matching(filter, if is_name { Shape::STR } else { Shape::VALUE });
            let val = self.fresh(shape);
            // A keyword field may be a default, which is no subterm.
            if matches!(&pattern.kind, PatternKind::Constructor(_, fields, ..) if at < fields.len()) {
                self.define_subterm(&val, whole);
            }
            parts.push((part, val));
        }
        self.bind_each(parts, store, pivot)
    }

    fn bind_each(
        &mut self,
        parts: impl IntoIterator<Item = (&'p Pattern, Val)>,
        store: Store,
        pivot: Pivot<'p>,
    ) -> Stores {
        let mut ways = smallvec![store];
        for (part, val) in parts {
            ways = ways.into_iter().flat_map(|store| self.bind(part, &val, store, pivot)).collect();
            if ways.len() > MOST_WAYS {
                ways = self.domain().join_stores(ways).into_iter().collect();
            }
        }
        ways
    }

    fn bind_same(&mut self, variable: Variable, val: &Val, span: Span, mut store: Store) -> Stores {
        let var = Var::from(variable);
        let held = self.held(var, &mut store);
        let mut ways = Stores::new();
        if let (Variable::Local(_), true) = (variable, self.may_be_nothing(held.shape)) {
            let declared = self.any_value_of(var, false).shape;
            let mut bound = store.clone();
            if let Some(val) = self.domain().assume(&mut bound, val, declared) {
                self.write(var, val, &mut bound);
                ways.push(bound);
            }
            let assigned = self.shapes().present(held.shape);
            if assigned.is_empty() {
                return ways;
            }
            store.set(var, held.with_shape(assigned));
        }
        let equal = self.read(var, span, &mut store).and_then(|held| {
            let [like_held, like_val] = [&held, val].map(|one| self.shapes().ignoring_keywords(one.shape));
            self.domain().assume(&mut store, val, like_held)?;
            self.domain().assume(&mut store, &held, like_val)
        });
        ways.extend(equal.map(|_| store));
        self.domain().join_stores(ways).into_iter().collect()
    }

    /// Where several variables depend on which alternative matches, each alternative is a way of its own.
    fn bind_product(
        &mut self,
        heads: &[Head],
        parts: &'p [Pattern],
        val: &Val,
        store: Store,
        pivot: Pivot<'p>,
    ) -> Stores {
        let mut ways = Stores::new();
        let correlated = parts.iter().filter(|part| is_active(part, pivot)).count() > 1;
        let by_head: Vec<Vec<Alt>> = heads
            .iter()
            .map(|&head| self.shapes().alts_with(val.shape, head))
            .filter(|alts| !alts.is_empty())
            .collect();
        for alts in &by_head {
            let group = if correlated && alts.len() <= MOST_WAYS { 1 } else { alts.len() };
            for alts in alts.chunks(group) {
                let mut store = store.clone();
                if by_head.len() > 1 || alts.len() < self.shapes().get(val.shape).alts.len() {
                    let narrowed = self.shapes().make(Default::default(), alts.to_vec());
                    if self.domain().assume_narrowed(&mut store, val, narrowed).is_none() {
                        continue;
                    }
                }
                if self.tracked().sought.is_some() {
                    let narrowed = self.shapes().make(Default::default(), alts.to_vec());
                    if self.assume_children(&val.clone().with_shape(narrowed), &mut store).is_none() {
                        continue;
                    }
                }
                let mut vals = SmallVec::<[_; 4]>::new();
                for (at, part) in parts.iter().enumerate().filter(|(_, part)| is_active(part, pivot)) {
                    let step = Step::to_child(self.engine.program.types(), alts[0].head, at);
                    let shape = self.shapes().column(alts, at);
                    vals.push((part, self.domain().part_within(val, &step, shape)));
                }
                ways.extend(self.bind_each(vals, store, pivot));
            }
        }
        ways
    }

    fn bind_keyword_fields(
        &mut self,
        ids: &[ConstructorId],
        keywords: &'p [(Name, Pattern)],
        val: &Val,
        mut ways: Stores,
        pivot: Pivot<'p>,
    ) -> Stores {
        let types = self.engine.program.types();
        for (name, part) in keywords {
            let having = ids.iter().flat_map(|&id| self.shapes().alts_with(val.shape, Head::Constructor(id)));
            let having = having.filter(|alt| child_at(types, alt, &Step::Field(name.clone())).is_some()).collect();
            let having = self.shapes().make(Default::default(), having);
            let mut bind_field = |mut store: Store| {
                let whole = (!having.is_empty()).then(|| val.clone().with_shape(having))?;
                let field = self.field(&whole, name, part.span, &mut store)?;
                let filter = self.engine.static_filter(part);
                let matched = self.shapes().matching(filter, field.shape);
                Some(self.bind(part, &field.with_shape(matched), store, pivot))
            };
            ways = ways.into_iter().filter_map(&mut bind_field).flatten().collect();
        }
        ways
    }

    fn bind_items(&mut self, head: Head, items: &'p [Item], val: &Val, mut store: Store, pivot: Pivot<'p>) -> Stores {
        let contents = self.shapes().contents(val.shape, head);
        let singles = items.iter().filter(|item| !item.star).count() as i64;
        let only_star = items.len() as i64 == singles + 1;
        let shorter = if only_star { Ints::one(-singles) } else { Ints::at_most(-singles) };
        let star = Contents::new(contents.sizes.add(&shorter).meet(&Ints::at_least(0)), contents.elements);
        let is_ordered = head == Head::List && self.tracked().order;
        let mut parts = Vec::new();
        let relates = self.tracked().relates();
        for (at, item) in items.iter().enumerate().filter(|(_, item)| relates || is_active(&item.pattern, pivot)) {
            let leading = head == Head::List && at == 0 && !item.star;
            let whole = match (item.star, leading) {
                (true, _) if is_ordered && only_star && at + 1 == items.len() => {
                    self.shapes().after_first(val.shape, at, &star.sizes)
                }
                (true, _) => self.shapes().of_contents(head, &star),
                (false, false) if is_ordered && items[..at].iter().all(|item| !item.star) => {
                    let rest = self.shapes().after_first(val.shape, at, &Ints::at_least(1));
                    self.shapes().first_element(rest)
                }
                (false, false) if is_ordered && at + 1 == items.len() => self.shapes().last_element(val.shape),
                (false, true) => self.shapes().first_element(val.shape),
                (false, false) => contents.elements,
            };
            // Earlier items may yet bind the variables that this one compares with.
            let filter = self.engine.static_filter(&item.pattern);
            let shape = self.shapes().matching(filter, whole);
            let part = match (item.star, head) {
                (false, Head::List) if leading => self.domain().part_within(val, &Step::First, shape),
                (false, Head::List) if is_ordered && at + 1 == items.len() => {
                    self.domain().part_within(val, &Step::Last, shape)
                }
                (false, Head::Set) => Val::new(shape, self.symbols.define(Def::KeyOf(val.sym))),
                _ => self.fresh(shape),
            };
            parts.push((&item.pattern, part));
        }
        let pieces: Vec<(Val, bool)> =
            parts.iter().zip(items).map(|((_, part), item)| (part.clone(), item.star)).collect();
        if self.assume_parts(val, &pieces, &mut store).is_none() {
            return Stores::new();
        }
        self.bind_each(parts, store, pivot)
    }

    fn bind_groups(&mut self, parts: &'p [RegexPart], store: &mut Store) -> Option<()> {
        for part in parts {
            match part {
                RegexPart::Value(value) => _ = self.value(value, store)?,
                RegexPart::Group(slot, span, inner) => {
                    self.bind_groups(inner, store)?;
                    let text = self.fresh(Shape::STR);
                    self.bind_slot(*slot, text, *span, store);
                }
                RegexPart::Source(_) | RegexPart::BackReference(_) => {}
            }
        }
        Some(())
    }
}
