//! From the shape of a value to that of one of its parts, and back.

use rascal_light_model::Types;
use rascal_light_shapes::{Alt, Contents, Filter, FilterKind, Head, Ints, Kids, Kinds, Lattice, Shape};
use rustc_hash::FxHashMap;

use super::{Domain, Step};

/// What has been worked out for fields, which takes long where a type has many. The coarse answers of an
/// overrun are not kept.
#[derive(Default)]
pub struct KnownParts {
    projected: FxHashMap<(Shape, Step), Shape>,
    restricted: FxHashMap<(Shape, Step, Shape), Shape>,
}

/// The child of the alternative that the step leads to.
pub fn child_at(types: &Types, alt: &Alt, step: &Step) -> Option<usize> {
    match (alt.head, step) {
        (Head::Constructor(id), Step::Field(name)) => {
            let constructor = types.constructor(id);
            constructor.all_fields().position(|field| field.name.as_ref() == Some(name))
        }
        (Head::Constructor(_) | Head::Tuple(_) | Head::Closure(_), Step::Index(at)) => {
            Some(*at as usize).filter(|&at| at < alt.kids.len())
        }

        _ => None,
    }
}

impl Domain<'_> {
    /// What the step can lead to, in the members that have such a part.
    pub fn project(&mut self, shape: Shape, step: &Step) -> Shape {
        let node = self.shapes.node(shape);
        match step {
            Step::Size => {
                let mut sizes = if node.has(Kinds::EMPTY) { Ints::one(0) } else { Ints::default() };
                for alt in node.alts.iter().filter(|alt| alt.head.is_collection()) {
                    sizes = sizes.join(self.shapes.ints(alt.kids[0]));
                }
                if !node.scalars.strings.is_empty() {
                    sizes = Ints::at_least(0);
                }
                self.shapes.of_ints(sizes)
            }
            Step::Above { .. } => self.shapes.of_contents(Head::Set, &Contents::any_size(Shape::INT)),
            Step::Descents => {
                let is_short = self.shapes.contents(shape, Head::List).sizes.within(&Ints::at_most(1));
                self.shapes.of_ints(if is_short { Ints::one(0) } else { Ints::at_least(0) })
            }
            Step::First => self.shapes.first_element(shape),
            Step::Last => self.shapes.last_element(shape),
            Step::Entry(_) if shape == Shape::VALUE => shape,
            Step::Entry(_) => {
                let held = node.alts.iter().filter(|alt| alt.head.is_collection());
                self.shapes.join_all(held.map(|alt| alt.kids[if alt.head == Head::Map { 2 } else { 1 }]))
            }
            Step::Index(_) if node.alts.len() == 1 => self.project_child(shape, step),
            Step::Field(_) | Step::Index(_) => {
                let key = (shape, step.clone());
                self.known_parts.projected.get(&key).copied().unwrap_or_else(|| {
                    let part = self.project_child(shape, step);
                    self.known_parts.projected.extend((!self.shapes.is_overrun()).then_some((key, part)));
                    part
                })
            }
        }
    }

    fn project_child(&mut self, shape: Shape, step: &Step) -> Shape {
        let (node, types) = (self.shapes.get(shape), self.shapes.types());
        let kids: Kids = node.alts.iter().filter_map(|alt| Some(alt.kids[child_at(types, alt, step)?])).collect();
        // An absent keyword field reads as its default, and locations and dates have fields too.
        let is_open = node.has(Kinds::OPEN | Kinds::FUNCTION | Kinds::LOC | Kinds::DATETIME);
        let joined = self.shapes.join_all(kids);
        if is_open || self.shapes.get(joined).has(Kinds::NOTHING) { Shape::VALUE } else { joined }
    }

    /// The members whose part, if they have one there, can lie in `part`.
    pub fn restrict(&mut self, shape: Shape, step: &Step, part: Shape) -> Shape {
        if *step == Step::Size {
            let sizes = self.shapes.ints(part).clone();
            return self.shapes.with_sizes(shape, &sizes);
        }
        if matches!(step, Step::First | Step::Last) {
            return self.restrict_end(shape, step, part);
        }
        let key = (shape, step.clone(), part);
        if let Some(&restricted) = self.known_parts.restricted.get(&key) {
            return restricted;
        }
        let node = self.shapes.node(shape);
        let mut alts = node.alts.clone();
        for alt in &mut alts {
            if let Some(at) = child_at(self.shapes.types(), alt, step) {
                alt.kids[at] = self.meet_values(alt.kids[at], part);
            }
        }
        let restricted = if alts == node.alts { shape } else { self.shapes.make_pruned(node.scalars.clone(), alts) };
        self.known_parts.restricted.extend((!self.shapes.is_overrun()).then_some((key, restricted)));
        restricted
    }

    fn restrict_end(&mut self, shape: Shape, step: &Step, part: Shape) -> Shape {
        let (end, others) = ((self.shapes.filter_of(part), false), (Filter::ANY, true));
        let filter = self.shapes.filter(match step {
            Step::First => FilterKind::Collection(Head::List, vec![end, others]),
            _ => FilterKind::Sequence(vec![others, end]),
        });
        let (lists, node) = (self.shapes.matching(filter, shape), self.shapes.node(shape));
        let alts = node
            .alts
            .iter()
            .filter(|alt| alt.head != Head::List)
            .chain(&self.shapes.get(lists).alts)
            .cloned()
            .collect();
        self.shapes.make(node.scalars.clone(), alts)
    }

    /// Narrows the values in `shape`, and keeps the chance that there is none.
    pub(super) fn meet_values(&mut self, shape: Shape, values: Shape) -> Shape {
        let common = self.shapes.meet(shape, values);
        self.shapes.with_kinds(common, self.shapes.get(shape).scalars.kinds & Kinds::NOTHING)
    }
}
