//! Splitting a shape into what a filter may match and what it may reject.

use crate::{Alt, Contents, Filter, FilterKind, Head, Ints, Kinds, Lattice, Scalars, Shape, Shapes, with_stack};

/// Past this many alternatives with one head, a rejected shape is tidied.
const MOST_PIECES: usize = 16;

impl Shapes {
    /// The members that the filter may match.
    pub fn matching(&mut self, filter: Filter, shape: Shape) -> Shape {
        if filter == Filter::ANY || filter == Filter::UNDECIDED || shape.is_empty() {
            return shape;
        }
        let kind = self.filter_kind(filter);
        if self.lacks_head(&kind, shape) {
            return Shape::EMPTY;
        }
        if let Some(&matched) = self.memo.matching.get(&(filter, shape)) {
            return matched;
        }
        self.operations += 4;
        let matched = with_stack(|| match &*kind {
            FilterKind::Any => shape,
            FilterKind::Between { possible, .. } => self.meet(shape, *possible),
            FilterKind::Product(head, parts) => {
                let mut alts = self.alts_with(shape, *head);
                for alt in &mut alts {
                    alt.kids.iter_mut().zip(parts).for_each(|(kid, &part)| *kid = self.matching(part, *kid));
                }
                self.make_pruned(Scalars::default(), alts)
            }
            FilterKind::Collection(head, items) => self.matching_collection(*head, items, shape, false),
            FilterKind::Sequence(items) => self.matching_collection(Head::List, items, shape, true),
            FilterKind::All(parts) => parts.iter().fold(shape, |shape, &part| self.matching(part, shape)),
            FilterKind::Either(parts) => {
                let matched: Vec<Shape> = parts.iter().map(|&part| self.matching(part, shape)).collect();
                self.union(&matched)
            }
            FilterKind::Not(inner) => self.rejected(*inner, shape),
            FilterKind::Deep { inner, locate } => self.containing(*inner, shape, *locate),
            FilterKind::OrUntyped(_) if self.get(shape).has(Kinds::NODE) => self.of_kinds(Kinds::NODE),
            FilterKind::Maybe(inner) | FilterKind::OrUntyped(inner) => self.matching(*inner, shape),
        });
        self.memo.matching.insert((filter, shape), matched);
        matched
    }

    pub fn may_match(&mut self, filter: Filter, shape: Shape) -> bool {
        self.operations += 1;
        let kind = self.filter_kind(filter);
        // These are decided without building the shape that matches.
        match &*kind {
            _ if shape.is_empty() || self.lacks_head(&kind, shape) => false,
            FilterKind::Product(head, parts) => self.may_match_product(filter, *head, parts, shape),
            FilterKind::Deep { inner, .. } => with_stack(|| self.may_hold(*inner, shape)),
            FilterKind::OrUntyped(inner) => self.get(shape).has(Kinds::NODE) || self.may_match(*inner, shape),
            _ => !self.matching(filter, shape).is_empty(),
        }
    }

    fn may_match_product(&mut self, filter: Filter, head: Head, parts: &[Filter], shape: Shape) -> bool {
        if parts.iter().all(|&part| part == Filter::ANY) && !self.get(shape).has(head.family()) {
            return true;
        }
        if let Some(&known) = self.memo.may_match.get(&(filter, shape)) {
            return known;
        }
        let alts = self.alts_with(shape, head);
        let is_possible =
            |alt: &Alt| !alt.is_empty() && alt.kids.iter().zip(parts).all(|(&kid, &part)| self.may_match(part, kid));
        let may_match = with_stack(|| alts.iter().any(is_possible));
        *self.memo.may_match.entry((filter, shape)).or_insert(may_match)
    }

    pub fn must_match(&mut self, filter: Filter, shape: Shape) -> bool {
        self.rejected(filter, shape).is_empty()
    }

    /// The members that the filter may fail to match.
    pub fn rejected(&mut self, filter: Filter, shape: Shape) -> Shape {
        if filter == Filter::ANY || shape.is_empty() {
            return Shape::EMPTY;
        }
        let kind = self.filter_kind(filter);
        if self.lacks_head(&kind, shape) {
            return shape;
        }
        if let Some(&rejected) = self.memo.rejected.get(&(filter, shape)) {
            return rejected;
        }
        self.operations += 4;
        let rejected = with_stack(|| match &*kind {
            FilterKind::Any => Shape::EMPTY,
            FilterKind::Between { certain, .. } => self.minus(shape, *certain),
            FilterKind::Product(head, parts) => self.rejected_product(filter, *head, parts, shape),
            FilterKind::Collection(head, items) => self.rejected_collection(*head, items, shape, false),
            FilterKind::Sequence(items) => self.rejected_collection(Head::List, items, shape, true),
            FilterKind::All(parts) => parts.iter().fold(Shape::EMPTY, |all, &part| {
                let rejected = self.rejected(part, shape);
                self.join_exactly(all, rejected)
            }),
            FilterKind::Either(parts) => parts.iter().fold(shape, |shape, &part| self.rejected(part, shape)),
            FilterKind::Not(inner) => self.matching(*inner, shape),
            FilterKind::Deep { inner, .. } => self.without(shape, *inner),
            FilterKind::Maybe(_) => shape,
            FilterKind::OrUntyped(inner) => self.rejected(*inner, shape),
        });
        self.memo.rejected.insert((filter, shape), rejected);
        rejected
    }

    fn lacks_head(&self, kind: &FilterKind, shape: Shape) -> bool {
        let (FilterKind::Product(head, _) | FilterKind::Collection(head, _)) = kind else { return false };
        let node = self.get(shape);
        !node.has(head.family() | head.empty()) && node.with_head(*head).is_empty()
    }

    fn rejected_product(&mut self, filter: Filter, head: Head, parts: &[Filter], shape: Shape) -> Shape {
        if !self.may_match(filter, shape) {
            return shape;
        }
        let node = self.node(shape);
        let mut pieces = Vec::new();
        for alt in node.with_head(head) {
            if alt.kids.iter().zip(parts).all(|(&kid, &part)| self.may_match(part, kid)) {
                let rests = alt.kids.iter().zip(parts).map(|(&kid, &part)| self.rejected(part, kid));
                pieces.extend(rests.enumerate().map(|(at, rest)| alt.with_kid(at, rest)));
            } else {
                pieces.push(alt.clone());
            }
        }
        let mut rest = self.make_pruned(Scalars::default(), pieces);
        if self.get(rest).alts.len() > MOST_PIECES {
            rest = self.tidy(rest);
        }
        let others = node.alts.iter().filter(|alt| alt.head != head);
        let alts = others.chain(&self.get(rest).alts).cloned().collect();
        self.make(node.scalars.clone(), alts)
    }

    /// Unless it is `in_order`, or the order of a list is known already, only the first element is set apart.
    fn matching_collection(&mut self, head: Head, items: &[(Filter, bool)], shape: Shape, in_order: bool) -> Shape {
        if let [(whole, true)] = items {
            let collections = self.only(shape, head);
            return self.matching(*whole, collections);
        }
        let node = self.node(shape);
        let sizes = allowed_sizes(items);
        let mut alts = Vec::new();
        for alt in node.with_head(head) {
            let parts = self.of_contents(head, &Contents::any_size(alt.kids[1]));
            let mut elements = Vec::new();
            let mut possible = true;
            for &(item, star) in items {
                let matched = self.matching(item, if star { parts } else { alt.kids[1] });
                possible &= !matched.is_empty();
                elements.push(if star { self.contents(matched, head).elements } else { matched });
            }
            if possible {
                let mut alt = alt.with_kid(0, self.of_ints(self.ints(alt.kids[0]).meet(&sizes)));
                alt.kids[1] = self.join_all(elements);
                if head != Head::List {
                    alts.push(alt);
                } else if in_order || self.is_ordered(alt.kids[2]) {
                    let ordered = if alt.is_empty() { Shape::EMPTY } else { self.matching_in_order(items, &alt) };
                    alts.extend_from_slice(&self.get(ordered).alts);
                } else {
                    let first = self.first_of(&alt);
                    let first = first_item(items).map_or(first, |item| self.matching(item, first));
                    alts.push(self.with_first(alt, first));
                }
            }
        }
        let empty = if sizes.contains(0) { node.scalars.kinds & head.empty() } else { Kinds::empty() };
        self.make_pruned(Scalars::of(empty), alts)
    }

    fn rejected_collection(&mut self, head: Head, items: &[(Filter, bool)], shape: Shape, in_order: bool) -> Shape {
        let node = self.node(shape);
        let sizes = allowed_sizes(items);
        let mut scalars = node.scalars.clone();
        let empty = self.of_kinds(head.empty());
        if sizes.contains(0) && items.iter().all(|&(star, _)| self.must_match(star, empty)) {
            scalars.kinds -= head.empty();
        }
        let mut alts: Vec<Alt> = node.alts.iter().filter(|alt| alt.head != head).cloned().collect();
        for alt in node.with_head(head) {
            if head == Head::List && (in_order || self.is_ordered(alt.kids[2])) {
                let ordered = self.rejected_in_order(items, alt);
                alts.extend_from_slice(&self.get(ordered).alts);
                continue;
            }
            let own = self.ints(alt.kids[0]).clone();
            let fitting = alt.with_kid(0, self.of_ints(own.meet(&sizes)));
            match self.rejected_elements(items, &fitting) {
                Some(rest) if rest == fitting => alts.push(alt.clone()),
                rest => {
                    alts.push(alt.with_kid(0, self.of_ints(own.minus(&sizes))));
                    alts.extend(rest);
                }
            }
        }
        self.make_pruned(scalars, alts)
    }

    /// Those collections of a fitting size whose elements may make the items fail, if there are any.
    fn rejected_elements(&mut self, items: &[(Filter, bool)], alt: &Alt) -> Option<Alt> {
        let parts = self.of_contents(alt.head, &Contents::any_size(alt.kids[1]));
        let mut doubtful = Vec::new();
        for (at, &(item, star)) in items.iter().enumerate() {
            let leading = alt.head == Head::List && at == 0 && !star;
            let subject = if star {
                parts
            } else if leading {
                self.first_of(alt)
            } else {
                alt.kids[1]
            };
            if !self.must_match(item, subject) {
                doubtful.push((item, star, leading));
            }
        }
        let singles = items.iter().filter(|(_, star)| !star).count();
        let anywhere = alt.head == Head::Set || matches!(items, [(_, true), .., (_, true)]);
        let mut rest = alt.clone();
        match doubtful[..] {
            [] => return None,
            [(item, false, true)] => {
                let first = self.first_of(alt);
                let first = self.rejected(item, first);
                rest = self.with_first(rest, first);
            }
            [(item, false, false)] if singles == 1 && anywhere => {
                rest.kids[1] = self.rejected(item, alt.kids[1]);
            }
            _ => {}
        }
        Some(rest)
    }

    /// The list, of which nothing but the first element was known, with a narrower one.
    fn with_first(&mut self, mut list: Alt, first: Shape) -> Alt {
        if list.kids[0] == Shape::ONE {
            list.kids[1] = first;
        }
        list.kids[2] = if first == list.kids[1] { Shape::ANY_ORDER } else { self.starting_with(first) };
        list
    }
}

fn allowed_sizes(items: &[(Filter, bool)]) -> Ints {
    let singles = items.iter().filter(|(_, star)| !star).count();
    if singles == items.len() { Ints::one(singles as i64) } else { Ints::at_least(singles as i64) }
}

fn first_item(items: &[(Filter, bool)]) -> Option<Filter> {
    items.first().filter(|(_, star)| !star).map(|&(item, _)| item)
}
