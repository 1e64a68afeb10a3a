//! Finding the patterns that make a shape `T without ..`.

use rascal_light_model::{ConstructorId, escape};
use rustc_hash::{FxHashMap, FxHashSet};

use super::sketch::Sketch;
use crate::{Alt, Filter, FilterKind, Head, Scalars, Shape, Shapes};

const DEEPEST_PATTERN: u8 = 4;
const MOST_PATTERNS: usize = 24;
/// How many candidate patterns are tested.
const MOST_TRIALS: usize = 100;
/// In a shape with more nodes than this, only whole constructors are looked for.
const MOST_NODES: usize = 120;
/// So it is where more constructors than this are restricted.
const MOST_RESTRICTED: usize = 16;

/// What no subterm of a shape matches, though some subterm of its type does.
pub(super) struct Exclusions {
    pub texts: Vec<String>,
    /// The type without these is just the shape.
    pub exact: bool,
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
        let mut rest = self.without_any(whole, filters);
        let mut exact = self.within(rest, shape);
        if exact || !with_patterns || self.subterms(&[shape]).len() > MOST_NODES {
            return Exclusions { texts, exact };
        }
        let most = texts.len() + MOST_PATTERNS;
        let present: FxHashMap<_, _> = self.alts_by_constructor(shape).into_iter().collect();
        let (mut truncations, mut trials_left) = (FxHashMap::default(), MOST_TRIALS);
        for depth in 2..=DEEPEST_PATTERN {
            let (mut filters, mut restricted) = (Vec::new(), 0);
            for (id, possible) in self.alts_by_constructor(rest) {
                let Some(&occurring) = present.get(&id).filter(|&&occurring| occurring != possible) else { continue };
                let occurring = self.truncated(occurring, depth, &mut truncations);
                let mut gap = self.minus_to_depth(possible, occurring, depth);
                if gap.is_empty() {
                    continue;
                }
                for sketch in self.sketches(gap, possible, depth, true) {
                    let Some(left) = trials_left.checked_sub(1) else { return Exclusions { texts, exact } };
                    trials_left = left;
                    let filter = self.sketch_filter(&sketch);
                    if self.may_match(filter, gap) && self.found(filter, shape).is_empty() {
                        gap = self.rejected(filter, gap);
                        texts.push(sketch.text(&self.types));
                        filters.push(filter);
                    }
                }
                restricted += 1;
                if texts.len() > most || restricted > MOST_RESTRICTED {
                    return Exclusions { texts, exact };
                }
            }
            rest = self.without_any(rest, filters);
            exact = self.within(rest, shape);
            if exact {
                break;
            }
        }
        Exclusions { texts, exact }
    }

    /// Those that the shape lacks, of the types that it still has or directly holds in a collection.
    fn missing_constructors(&mut self, shape: Shape, whole: Shape) -> Vec<ConstructorId> {
        let (node, all) = (self.node(shape), self.node(whole));
        let mut wanted = FxHashSet::default();
        let mut fields: Vec<Shape> = node.reach.constructors().flat_map(|id| self.any_built_by(id).kids).collect();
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

    /// The shape with anything allowed below this depth.
    fn truncated(&mut self, shape: Shape, depth: u8, known: &mut FxHashMap<(Shape, u8), Shape>) -> Shape {
        if depth == 0 {
            return self.union(&[Shape::VALUE, Shape::NOTHING]);
        }
        if let Some(truncated) = known.get(&(shape, depth)).copied().or(self.is_declared(shape).then_some(shape)) {
            return truncated;
        }
        let node = self.node(shape);
        let mut alts = node.alts.clone();
        for alt in &mut alts {
            for at in alt.subterms() {
                alt.kids[at] = self.truncated(alt.kids[at], depth - 1, known);
            }
        }
        let truncated = self.make_pruned(node.scalars.clone(), alts);
        *known.entry((shape, depth)).or_insert(truncated)
    }

    fn without_any(&mut self, shape: Shape, filters: Vec<Filter>) -> Shape {
        let any = self.filter(FilterKind::Either(filters));
        self.without(shape, any)
    }

    /// For each constructor, all that it builds anywhere in the shape.
    fn alts_by_constructor(&mut self, shape: Shape) -> Vec<(ConstructorId, Shape)> {
        let mut alts: FxHashMap<ConstructorId, Vec<Alt>> = FxHashMap::default();
        for part in self.subterms(&[shape]) {
            for alt in &self.get(part).alts {
                if let Head::Constructor(id) = alt.head
                    && !alts.get(&id).is_some_and(|known| known.contains(alt))
                {
                    alts.entry(id).or_default().push(alt.clone());
                }
            }
        }
        let mut alts: Vec<_> = alts.into_iter().collect();
        alts.sort_unstable_by_key(|(id, _)| *id);
        alts.into_iter().map(|(id, alts)| (id, self.make_pruned(Scalars::default(), alts))).collect()
    }
}
