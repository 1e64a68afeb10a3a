//! Finding the patterns that make a shape `T without ..`.

use std::collections::{BTreeMap, BTreeSet};

use rascal_light_model::{ConstructorId, escape};
use rustc_hash::{FxHashMap, FxHashSet};

use super::sketch::Sketch;
use crate::{Alt, Filter, FilterKind, Head, Kinds, Scalars, Shape, Shapes};

const DEEPEST_PATTERN: u8 = 4;
/// How many candidate patterns are tested.
const MOST_TRIALS: usize = 60;
/// More constructors than this are not listed as missing from collections.
const MOST_ELEMENTS: usize = 6;
/// In a shape with more nodes than this, only whole constructors are looked for.
const MOST_NODES: usize = 160;

/// What no subterm of a shape matches, though some subterm of its type does.
pub(super) struct Exclusions {
    pub texts: Vec<String>,
    /// The type without these is just the shape.
    pub exact: bool,
}

struct Search {
    shape: Shape,
    /// The type without what has been found so far.
    rest: Shape,
    found: Exclusions,
    trials_left: usize,
}

struct Truncation {
    distances: FxHashMap<Shape, u8>,
    known: FxHashMap<(Shape, u8), Shape>,
}

impl Shapes {
    /// Whether each subterm of type `whole` is itself a member, as in every `without` form.
    pub(super) fn is_hereditary(&mut self, shape: Shape) -> bool {
        let data_of = |shapes: &Self, part: Shape| {
            shapes.get(part).constructors().next().map(|id| shapes.types.constructor(id).data)
        };
        let data = data_of(self, shape);
        self.subterms(&[shape]).into_iter().all(|part| {
            data_of(self, part) != data || {
                let part = self.present(part);
                self.within(part, shape)
            }
        })
    }

    pub(super) fn exclusions(&mut self, shape: Shape, whole: Shape, with_patterns: bool) -> Exclusions {
        let mut texts = Vec::new();
        let mut filters = Vec::new();
        for id in self.missing_constructors(shape, whole) {
            let (text, filter) = self.exclusion_of(id, shape);
            if let Some(filter) = filter.filter(|filter| !filters.contains(filter)) {
                texts.push(text);
                filters.push(filter);
            }
        }
        let rest = self.without_any(whole, filters);
        let exact = self.within(rest, shape);
        let mut search = Search { shape, rest, found: Exclusions { texts, exact }, trials_left: MOST_TRIALS };
        if with_patterns && !exact && self.subterms(&[shape]).len() <= MOST_NODES {
            self.exclude_patterns(&mut search);
        }
        search.found
    }

    /// Shallow patterns first, since they make many deeper ones needless. `None` where it gives up.
    fn exclude_patterns(&mut self, search: &mut Search) -> Option<()> {
        let elements = self.missing_elements(search);
        self.exclude(search, elements);
        for depth in 2..=DEEPEST_PATTERN {
            if search.found.exact {
                break;
            }
            let mut truncation = Truncation { distances: self.distances_to_gaps(search), known: FxHashMap::default() };
            let is_near = |alt: &Alt| {
                alt.kids.iter().any(|kid| truncation.distances.get(kid).is_some_and(|&distance| distance + 1 < depth))
            };
            let suspects: FxHashSet<Head> =
                self.all_alts(search.shape).filter(|alt| is_near(alt)).map(|alt| alt.head).collect();
            let (possible, present) = (self.built_by(search.rest, &suspects), self.built_by(search.shape, &suspects));
            let mut filters = Vec::new();
            for (head, occurring) in present {
                let possible = *possible.get(&head)?;
                let occurring = self.truncated(occurring, depth, true, &mut truncation);
                let mut gap = self.minus_to_depth(possible, occurring, depth);
                for sketch in if gap.is_empty() { Vec::new() } else { self.sketches(gap, possible, depth, true) } {
                    search.trials_left = search.trials_left.checked_sub(1)?;
                    for sketch in [sketch.without_negations(), sketch] {
                        let filter = self.sketch_filter(&sketch);
                        if self.may_match(filter, gap) && self.found(filter, search.shape).is_empty() {
                            gap = self.rejected(filter, gap);
                            search.found.texts.push(sketch.text(&self.types));
                            filters.push(filter);
                        }
                    }
                }
            }
            self.exclude(search, filters);
        }
        Some(())
    }

    fn exclude(&mut self, search: &mut Search, filters: Vec<Filter>) {
        if !filters.is_empty() {
            search.rest = self.without_any(search.rest, filters);
            search.found.exact = self.within(search.rest, search.shape);
        }
    }

    /// The constructors that occur, but never as an element of a list, or of a set.
    fn missing_elements(&mut self, search: &mut Search) -> Vec<Filter> {
        let elements = |shape: Shape| -> BTreeSet<(Head, ConstructorId)> {
            let collections = self.all_alts(shape).filter(|alt| matches!(alt.head, Head::List | Head::Set));
            collections.flat_map(|alt| self.get(alt.kids[1]).constructors().map(|id| (alt.head, id))).collect()
        };
        let mut missing: Vec<_> = elements(search.rest).difference(&elements(search.shape)).copied().collect();
        missing.retain(|&(_, id)| !self.types.is_tree(id));
        let mut filters = Vec::new();
        for &(head, id) in missing.iter().filter(|_| missing.len() <= MOST_ELEMENTS) {
            let element =
                Sketch::Product(Head::Constructor(id), vec![Sketch::Any; self.types.constructor(id).fields.len()]);
            let sketch = Sketch::Holding(head, Box::new(element));
            let filter = self.sketch_filter(&sketch);
            if self.found(filter, search.shape).is_empty() {
                search.found.texts.push(sketch.text(&self.types));
                filters.push(filter);
            }
        }
        filters
    }

    /// For the nodes of the shape: how far below lies one that lacks something at its root. Only those near.
    fn distances_to_gaps(&mut self, search: &Search) -> FxHashMap<Shape, u8> {
        let look = |part: Shape| {
            let node = self.get(part);
            let sizes: Vec<Shape> =
                node.alts.iter().filter(|alt| alt.head.is_collection()).map(|alt| alt.kids[0]).collect();
            (self.outline(part), if node.alts.is_empty() { part } else { Shape::EMPTY }, node.alts.len(), sizes)
        };
        let usual: FxHashSet<_> = self.subterms(&[search.rest]).into_iter().map(look).collect();
        let parts = self.subterms(&[search.shape]);
        let mut distances: FxHashMap<Shape, u8> =
            parts.iter().filter(|&&part| !usual.contains(&look(part))).map(|&part| (part, 0)).collect();
        for distance in 1..DEEPEST_PATTERN {
            for &part in &parts {
                let mut kids = self.get(part).alts.iter().flat_map(|alt| &alt.kids);
                if !distances.contains_key(&part) && kids.any(|kid| distances.get(kid) == Some(&(distance - 1))) {
                    distances.insert(part, distance);
                }
            }
        }
        distances
    }

    /// Those that the shape lacks, of the types that it still has or directly holds in a collection.
    fn missing_constructors(&mut self, shape: Shape, whole: Shape) -> Vec<ConstructorId> {
        let (node, all) = (self.node(shape), self.node(whole));
        let mut wanted = FxHashSet::default();
        let mut fields: Vec<Shape> =
            node.reach.constructors().flat_map(|id| self.any_built_by(id).kids.clone()).collect();
        fields.push(whole);
        let mut seen = FxHashSet::default();
        while let Some(field) = fields.pop() {
            let field = self.get(field);
            wanted.extend(field.constructors().next().map(|id| self.types.constructor(id).data));
            let holders = field.alts.iter().take_while(|alt| !matches!(alt.head, Head::Constructor(_)));
            fields.extend(holders.flat_map(|alt| &alt.kids[alt.subterms()]).filter(|&&kid| seen.insert(kid)));
        }
        let missing = all.reach.constructors().filter(|&id| !node.reach.contains(id));
        missing.filter(|&id| wanted.contains(&self.types.constructor(id).data)).collect()
    }

    /// The constructor's name, or its pattern where the name would exclude too much.
    fn exclusion_of(&mut self, id: ConstructorId, shape: Shape) -> (String, Option<Filter>) {
        let occurs = |shapes: &Self, ids: &[ConstructorId]| ids.iter().any(|&id| shapes.get(shape).reaches(id));
        let namesakes = self.namesakes(id, None);
        if self.types.is_tree(id) && (self.types.constructor(id).name.is_empty() || occurs(self, &namesakes)) {
            let pattern = self.types.production_pattern(id);
            return (pattern.clone().unwrap_or_default(), pattern.map(|_| self.sketch_filter(&Sketch::Tree(id))));
        }
        if !occurs(self, &namesakes) {
            let each = namesakes
                .into_iter()
                .map(|id| self.filter(FilterKind::Product(Head::Constructor(id), Vec::new())))
                .collect();
            return (escape(&self.types.constructor(id).name), Some(self.filter(FilterKind::Either(each))));
        }
        let arity = self.types.constructor(id).fields.len();
        let sketch = Sketch::Product(Head::Constructor(id), vec![Sketch::Any; arity]);
        let namesakes = self.namesakes(id, Some(arity));
        let usable = !occurs(self, &namesakes);
        (sketch.text(&self.types), usable.then(|| self.sketch_filter(&sketch)))
    }

    /// The shape with anything allowed below this depth, and wherever nothing is lacking above it.
    fn truncated(&mut self, shape: Shape, depth: u8, is_root: bool, truncation: &mut Truncation) -> Shape {
        if self.is_sequence(shape) {
            return Shape::ANY_ORDER;
        }
        if !is_root && truncation.distances.get(&shape).is_none_or(|&distance| distance >= depth) {
            return self.with_kinds(Shape::VALUE, Kinds::NOTHING);
        }
        if let Some(&truncated) = truncation.known.get(&(shape, depth)) {
            return truncated;
        }
        let node = self.node(shape);
        let mut alts = node.alts.clone();
        for alt in &mut alts {
            for at in alt.subterms() {
                alt.kids[at] = self.truncated(alt.kids[at], depth - 1, false, truncation);
            }
        }
        let truncated = self.make_pruned(node.scalars.clone(), alts);
        *truncation.known.entry((shape, depth)).or_insert(truncated)
    }

    pub(super) fn without_any(&mut self, shape: Shape, filters: Vec<Filter>) -> Shape {
        let any = self.filter(FilterKind::Either(filters));
        self.without(shape, any)
    }

    pub(super) fn all_alts(&self, shape: Shape) -> impl Iterator<Item = &Alt> {
        self.subterms(&[shape]).into_iter().flat_map(|part| &self.get(part).alts)
    }

    /// For each of these constructors, all that it builds anywhere in the shape.
    fn built_by(&mut self, shape: Shape, heads: &FxHashSet<Head>) -> BTreeMap<Head, Shape> {
        let mut alts: BTreeMap<Head, Vec<Alt>> = BTreeMap::new();
        for alt in
            self.all_alts(shape).filter(|alt| matches!(alt.head, Head::Constructor(_)) && heads.contains(&alt.head))
        {
            let known = alts.entry(alt.head).or_default();
            known.extend((!known.contains(alt)).then(|| alt.clone()));
        }
        alts.into_iter().map(|(head, alts)| (head, self.make_pruned(Scalars::default(), alts))).collect()
    }
}
