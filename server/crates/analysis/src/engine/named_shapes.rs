//! The meaning of `@shape` definitions.
//!
//! A definition becomes a filter, which is sound on both sides even where no shape is exactly its set.
//! Only a recursive one has to go through a shape, and so through a bound from each side.

use rascal_light_model::core::{Bounds, Pattern, ShapeExpr, ShapeId};
use rascal_light_model::{Name, Type};
use rascal_light_shapes::{
    Draft, Equations, Filter, FilterKind, Head, Ints, Kinds, Landmarks, Lattice, Ref, Shape, with_stack,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Engine, collection_head};

#[derive(Default)]
pub(super) struct NamedShapes {
    filters: FxHashMap<ShapeId, Filter>,
    landmarks: Option<Landmarks>,
    exact: Option<Vec<Shape>>,
}

/// A part of a definition, by its address, and the declared shape of its place.
type Place = (usize, Aspect, Shape);

/// A sequence needs more than one unknown.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Aspect {
    Whole,
    /// The union of its items.
    Elements,
    /// Its order from this item on, and whether that item has been seen already.
    From(usize, bool),
}

type Child<'c, 'p> = &'c mut dyn FnMut(&'p ShapeExpr, Aspect, Shape) -> Ref;

impl<'p> Engine<'p> {
    fn definition(&self, id: ShapeId) -> &'p ShapeExpr {
        &self.program.shapes()[id.0 as usize].body
    }

    pub fn shape_filter(&mut self, shape: &'p ShapeExpr) -> Filter {
        let kind = match shape {
            ShapeExpr::Type(ty) => return self.type_filter(ty),
            ShapeExpr::Literal(literal) => {
                let shape = self.literal_shape(literal);
                return self.equality_filter(shape);
            }
            ShapeExpr::Named(id) => return self.named_filter(*id),
            ShapeExpr::Constructor(ids, parts, keywords) => {
                let parts: Vec<Filter> = parts.iter().map(|part| self.shape_filter(part)).collect();
                let keywords: Vec<(&Name, Filter)> =
                    keywords.iter().map(|(name, part)| (name, self.shape_filter(part))).collect();
                let absent = self.caches.shapes.filter_of(Shape::NOTHING);
                return self.constructor_filter(ids, &parts, &keywords, absent);
            }
            ShapeExpr::Tuple(parts) => FilterKind::Product(
                Head::Tuple(parts.len() as u32),
                parts.iter().map(|part| self.shape_filter(part)).collect(),
            ),
            ShapeExpr::Union(parts) => FilterKind::Either(parts.iter().map(|part| self.shape_filter(part)).collect()),
            ShapeExpr::Without(base, excluded, _) => {
                let deep = FilterKind::Deep { inner: self.any_of(excluded), locate: false };
                let deep = self.caches.shapes.filter(deep);
                FilterKind::All(vec![self.shape_filter(base), self.caches.shapes.filter(FilterKind::Not(deep))])
            }
            ShapeExpr::With(base, required, _) => {
                let deep = FilterKind::Deep { inner: self.any_of(required), locate: false };
                FilterKind::All(vec![self.shape_filter(base), self.caches.shapes.filter(deep)])
            }
            ShapeExpr::Int(_) | ShapeExpr::Collection(..) | ShapeExpr::Map(..) | ShapeExpr::Sequence(_) => {
                return self.bounded_filter(shape);
            }
        };
        self.caches.shapes.filter(kind)
    }

    fn any_of(&mut self, patterns: &'p [Pattern]) -> Filter {
        let each =
            self.keeping_order(true, |engine| patterns.iter().map(|pattern| engine.static_filter(pattern)).collect());
        self.caches.shapes.filter(FilterKind::Either(each))
    }

    fn named_filter(&mut self, id: ShapeId) -> Filter {
        if let Some(&filter) = self.caches.named.filters.get(&id) {
            return filter;
        }
        let body = self.definition(id);
        let filter =
            with_stack(|| if self.is_recursive(id) { self.bounded_filter(body) } else { self.shape_filter(body) });
        *self.caches.named.filters.entry(id).or_insert(filter)
    }

    fn is_recursive(&self, id: ShapeId) -> bool {
        self.reaches(self.definition(id), |named| named == id)
    }

    fn reaches(&self, shape: &'p ShapeExpr, wanted: impl Fn(ShapeId) -> bool) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![shape]);
        while let Some(shape) = pending.pop() {
            match shape {
                ShapeExpr::Named(id) if wanted(*id) => return true,
                ShapeExpr::Named(id) => pending.extend(seen.insert(*id).then(|| self.definition(*id))),
                _ => pending.extend(shape.parts()),
            }
        }
        false
    }

    fn bounded_filter(&mut self, shape: &'p ShapeExpr) -> Filter {
        let (possible, exact) = self.upper_bound(shape, &mut Vec::new());
        self.caches
            .shapes
            .filter(FilterKind::Between { possible, certain: if exact { possible } else { Shape::EMPTY } })
    }

    /// A shape that has all members, and whether it has no others. `open` holds the `without` forms whose
    /// base is being computed: inside it, such a form stands for that base.
    fn upper_bound(&mut self, root: &'p ShapeExpr, open: &mut Vec<usize>) -> (Shape, bool) {
        let mut exact = true;
        let mut parts = FxHashMap::from_iter([(address(root), root)]);
        let mut equations: Equations<Place> = Equations::starting_at((address(root), Aspect::Whole, Shape::VALUE));
        while let Some((part, aspect, declared)) = equations.pending() {
            let mut draft = Draft::default();
            let whole = parts[&part];
            let (mut pending, mut unfolded) = (vec![whole], FxHashSet::default());
            let mut child = |shape: &'p ShapeExpr, aspect: Aspect, declared: Shape| {
                parts.insert(address(shape), shape);
                equations.unknown((address(shape), aspect, declared))
            };
            match (aspect, whole) {
                (Aspect::Elements, ShapeExpr::Sequence(items)) => {
                    pending = items.iter().map(|(item, _)| item).collect()
                }
                (Aspect::From(first, is_seen), ShapeExpr::Sequence(items)) => {
                    pending.clear();
                    draft.scalars.kinds = Kinds::END;
                    for (at, (item, repetition)) in items.iter().enumerate().skip(first) {
                        let next =
                            if repetition.may_repeat() { Aspect::From(at, true) } else { Aspect::From(at + 1, false) };
                        draft.push(Head::Cell, [child(item, Aspect::Whole, declared), child(whole, next, declared)]);
                        if !repetition.may_skip() && (at > first || !is_seen) {
                            draft.scalars.kinds = Kinds::empty();
                            break;
                        }
                    }
                }
                _ => {}
            }
            while let Some(shape) = pending.pop() {
                match shape {
                    ShapeExpr::Named(id) => pending.extend(unfolded.insert(*id).then(|| self.definition(*id))),
                    ShapeExpr::Union(alternatives) => pending.extend(alternatives),
                    ShapeExpr::With(base, ..) => {
                        exact = false;
                        pending.push(base);
                    }
                    ShapeExpr::Without(base, ..) if open.contains(&address(shape)) => {
                        // Exact only for the outermost form, whose exclusions reach every subterm anyway.
                        exact &= open.last() == Some(&address(shape));
                        pending.push(base);
                    }
                    ShapeExpr::Without(base, excluded, _) => {
                        open.push(address(shape));
                        let (base, exact_base) = with_stack(|| self.upper_bound(base, open));
                        open.pop();
                        let (excluded, shapes) = (self.any_of(excluded), &mut self.caches.shapes);
                        let fitting = shapes.meet(base, declared);
                        let rest = shapes.without(fitting, excluded);
                        exact &= exact_base && shapes.found(excluded, rest).is_empty() && shapes.within(rest, base);
                        draft.include(shapes.get(rest));
                    }
                    _ => exact &= self.add_alternatives(shape, declared, &mut draft, &mut child),
                }
            }
            draft.scalars.kinds |= self.caches.shapes.get(declared).scalars.kinds & Kinds::NOTHING;
            equations.define(draft);
        }
        (equations.solve_first(&mut self.caches.shapes), exact)
    }

    /// Adds those members that fit the declared shape. False if it adds others too.
    fn add_alternatives(
        &mut self,
        shape: &'p ShapeExpr,
        declared: Shape,
        draft: &mut Draft,
        child: Child<'_, 'p>,
    ) -> bool {
        let types = self.program.types();
        let (leaf, exact) = match shape {
            ShapeExpr::Type(ty) => (self.caches.shapes.of_type(ty), self.is_decidable(ty)),
            ShapeExpr::Literal(literal) => {
                let leaf = self.literal_shape(literal);
                (leaf, self.caches.shapes.is_single(leaf))
            }
            ShapeExpr::Int(bounds) => (self.caches.shapes.of_ints(ints_of(*bounds)), is_exact(*bounds)),
            ShapeExpr::Constructor(ids, parts, keywords) => {
                for &id in ids {
                    let named = |at: usize| {
                        let (field, _) = &types.constructor(id).keywords[at - parts.len()];
                        keywords.iter().find(|(name, _)| field.name.as_ref() == Some(name)).map(|(_, part)| part)
                    };
                    for alt in self.caches.shapes.alts_with(declared, Head::Constructor(id)) {
                        let kid = |(at, &kid)| {
                            parts
                                .get(at)
                                .or_else(|| named(at))
                                .map_or(Ref::Known(kid), |part| child(part, Aspect::Whole, kid))
                        };
                        draft.push(alt.head, alt.kids.iter().enumerate().map(kid));
                    }
                }
                return true;
            }
            ShapeExpr::Tuple(parts) => {
                for alt in self.caches.shapes.alts_with(declared, Head::Tuple(parts.len() as u32)) {
                    draft.push(alt.head, parts.iter().zip(alt.kids).map(|(part, kid)| child(part, Aspect::Whole, kid)));
                }
                return true;
            }
            ShapeExpr::Collection(kind, element, bounds) => {
                return self.add_collections(
                    collection_head(*kind),
                    &[(element, Aspect::Whole)],
                    *bounds,
                    declared,
                    draft,
                    child,
                );
            }
            ShapeExpr::Map(entry, bounds) => {
                return self.add_collections(
                    Head::Map,
                    &[(&entry.0, Aspect::Whole), (&entry.1, Aspect::Whole)],
                    *bounds,
                    declared,
                    draft,
                    child,
                );
            }
            ShapeExpr::Sequence(items) => {
                let least = items.iter().filter(|(_, repetition)| !repetition.may_skip()).count() as i64;
                let is_unbounded = items.iter().any(|(_, repetition)| repetition.may_repeat());
                let bounds = Bounds { low: Some(least), high: (!is_unbounded).then_some(items.len() as i64) };
                let parts = [(shape, Aspect::Elements), (shape, Aspect::From(0, false))];
                return self.add_collections(
                    Head::List,
                    &parts[..items.len().clamp(1, 2)],
                    bounds,
                    declared,
                    draft,
                    child,
                );
            }
            ShapeExpr::Named(_) | ShapeExpr::Union(_) | ShapeExpr::Without(..) | ShapeExpr::With(..) => return false,
        };
        let fitting = self.caches.shapes.meet(leaf, declared);
        draft.include(self.caches.shapes.get(fitting));
        exact
    }

    fn add_collections(
        &mut self,
        head: Head,
        parts: &[(&'p ShapeExpr, Aspect)],
        bounds: Bounds,
        declared: Shape,
        draft: &mut Draft,
        child: Child<'_, 'p>,
    ) -> bool {
        let (sizes, shapes) = (ints_of(bounds), &mut self.caches.shapes);
        if sizes.contains(0) {
            draft.scalars.kinds |= shapes.get(declared).scalars.kinds & head.empty();
        }
        let size = Ref::Known(shapes.of_ints(sizes.meet(&Ints::at_least(1))));
        for alt in shapes.alts_with(declared, head) {
            let contents = (1..alt.kids.len()).map(|at| match parts.get(at - 1) {
                Some(&(part, aspect)) => child(part, aspect, alt.kids[if head == Head::List { 1 } else { at }]),
                None => Ref::Known(Shape::ANY_ORDER),
            });
            draft.push(head, [size].into_iter().chain(contents));
        }
        is_exact(bounds)
    }

    /// The `@shape`s in scope whose members are known exactly.
    pub fn exact_named_shapes(&mut self) -> Vec<(Name, Shape)> {
        let program = self.program;
        let exact = |id: ShapeId| {
            let definition = &program.shapes()[id.0 as usize];
            let (shape, exact) = self.upper_bound(&definition.body, &mut Vec::new());
            (exact && !shape.is_empty()).then(|| (definition.name.clone(), shape))
        };
        program.visible_shapes().into_iter().filter_map(exact).collect()
    }

    /// The members of every `@shape` of the program that is known exactly, in scope or not.
    pub fn all_exact_shapes(&mut self) -> Vec<Shape> {
        if self.caches.named.exact.is_none() {
            let bounds =
                self.program.shapes().iter().map(|definition| self.upper_bound(&definition.body, &mut Vec::new()));
            self.caches.named.exact = Some(bounds.filter_map(|(shape, exact)| exact.then_some(shape)).collect());
        }
        self.caches.named.exact.clone().unwrap_or_default()
    }

    /// The patterns that the program's shapes exclude.
    pub(super) fn declared_landmarks(&mut self) -> Landmarks {
        if let Some(landmarks) = &self.caches.named.landmarks {
            return landmarks.clone();
        }
        let mut landmarks = Landmarks::default();
        let mut pending: Vec<&ShapeExpr> = self.program.shapes().iter().map(|definition| &definition.body).collect();
        while let Some(shape) = pending.pop() {
            if let ShapeExpr::Without(_, excluded, _) = shape {
                let filter = self.any_of(excluded);
                landmarks.add_filter(&self.caches.shapes, filter);
            }
            pending.extend(shape.parts());
        }
        self.caches.named.landmarks.insert(landmarks).clone()
    }

    /// The filter, and one for each node of the recursive shapes in it: what widening must keep to prove it.
    pub fn distinctions_for(&mut self, filter: Filter) -> Vec<Filter> {
        let roots = self.shapes_in(filter);
        let (nodes, shapes) = (self.refinements_in(&roots), &mut self.caches.shapes);
        let outside = |node| {
            let inside = shapes.filter_of(node);
            shapes.filter(FilterKind::Not(inside))
        };
        [filter].into_iter().chain(nodes.into_iter().map(outside)).collect()
    }

    /// The shapes that the filter and its parts are sure to match.
    pub fn shapes_in(&self, filter: Filter) -> Vec<Shape> {
        let (mut shapes, mut pending, mut seen) = (Vec::new(), vec![filter], FxHashSet::default());
        while let Some(filter) = pending.pop() {
            let kind = self.caches.shapes.filter_kind(filter);
            pending.extend(kind.parts().into_iter().filter(|&part| seen.insert(part)));
            if let FilterKind::Between { certain, .. } = *kind {
                shapes.push(certain);
            }
        }
        shapes
    }

    /// The nodes at and below the roots that say more than a type.
    pub fn refinements_in(&mut self, roots: &[Shape]) -> Vec<Shape> {
        let shapes = &mut self.caches.shapes;
        let mut nodes = shapes.subterms(roots);
        nodes.retain(|&node| {
            let ty = shapes.type_of(node);
            shapes.of_type(&ty) != node && ty != Type::Value && !shapes.is_sequence(node)
        });
        nodes
    }
}

fn address(shape: &ShapeExpr) -> usize {
    std::ptr::from_ref(shape).addr()
}

fn ints_of(bounds: Bounds) -> Ints {
    Ints::range(bounds.low.unwrap_or(i64::MIN), bounds.high.unwrap_or(i64::MAX))
}

/// The extreme integers stand for all beyond them.
fn is_exact(bounds: Bounds) -> bool {
    bounds.low != Some(i64::MIN) && bounds.high != Some(i64::MAX)
}
