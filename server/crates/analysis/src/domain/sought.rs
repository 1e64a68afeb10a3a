//! What a proof looks for in values, at any depth.

use rascal_light_model::ConstructorId;
use rascal_light_shapes::{Filter, FilterKind, Head, Kinds, Lattice, Shape, Shapes};

/// Any of some constructors; or one of them with the [probe](super::Measure) in this field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Sought {
    /// Matches just what those constructors build.
    pub constructors: Filter,
    pub field: Option<usize>,
}

impl Sought {
    /// `None` if there are no constructors.
    pub fn new(
        shapes: &mut Shapes,
        ids: impl IntoIterator<Item = ConstructorId>,
        field: Option<usize>,
    ) -> Option<Self> {
        let mut ids = Vec::from_iter(ids);
        ids.sort_unstable();
        ids.dedup();
        let each: Vec<Filter> =
            ids.into_iter().map(|id| shapes.filter(FilterKind::Product(Head::Constructor(id), Vec::new()))).collect();
        (!each.is_empty()).then(|| Self { constructors: shapes.filter(FilterKind::Either(each)), field })
    }

    fn heads(self, shapes: &Shapes) -> &[Head] {
        shapes.filter_heads(self.constructors).map_or(&[], |heads| heads)
    }

    pub fn has(self, shapes: &Shapes, head: Head) -> bool {
        self.heads(shapes).contains(&head)
    }

    /// False only if none of the constructors occurs in any member.
    pub fn may_occur_in(self, shapes: &Shapes, shape: Shape) -> bool {
        shapes.may_reach(shape, Some(self.heads(shapes)))
    }

    /// Whether one of the constructors is at the root of every member.
    pub fn builds(self, shapes: &Shapes, shape: Shape) -> bool {
        let node = shapes.get(shape);
        node.scalars.is_empty() && node.alts.iter().all(|alt| self.has(shapes, alt.head))
    }

    /// For each constructor, all that it can build.
    pub fn terms(self, shapes: &mut Shapes) -> Vec<Shape> {
        let nodes = shapes.of_kinds(Kinds::NODE);
        let heads = self.heads(shapes).to_vec();
        heads.into_iter().map(|head| shapes.only(nodes, head)).collect()
    }

    /// Whether one of the constructors occurs in a member of the shape that the filter has matched, or has not. `None`
    /// where that does not follow.
    pub fn occurs(self, shapes: &mut Shapes, filter: Filter, shape: Shape, has_matched: bool) -> Option<bool> {
        match &*shapes.filter_kind(filter) {
            FilterKind::Deep { inner, .. } if has_matched => {
                let is_sought = shapes.filter_heads(*inner)?.iter().all(|&head| self.has(shapes, head));
                (is_sought && !(matches_by_name(shapes, *inner) && shapes.subterms(&[shape]).contains(&Shape::VALUE)))
                    .then_some(true)
            }
            FilterKind::Deep { inner, .. } => {
                let (heads, terms) = (self.heads(shapes).to_vec(), self.terms(shapes));
                let is_ruled_out =
                    |(head, terms)| shapes.must_match(*inner, terms) || !shapes.may_reach(shape, Some(&[head]));
                heads.into_iter().zip(terms).all(is_ruled_out).then_some(false)
            }
            FilterKind::Not(inner) => self.occurs(shapes, *inner, shape, !has_matched),
            FilterKind::All(parts) if has_matched => {
                parts.iter().find_map(|&part| self.occurs(shapes, part, shape, true))
            }
            FilterKind::All(parts) => {
                let failing: Vec<Filter> =
                    parts.iter().copied().filter(|&part| !shapes.must_match(part, shape)).collect();
                failing
                    .into_iter()
                    .map(|part| self.occurs(shapes, part, shape, false))
                    .reduce(|a, b| a.filter(|_| a == b))?
            }
            _ => None,
        }
    }
}

/// Whether it may match an untyped node too.
fn matches_by_name(shapes: &Shapes, filter: Filter) -> bool {
    let kind = shapes.filter_kind(filter);
    matches!(*kind, FilterKind::OrUntyped(_)) || kind.parts().into_iter().any(|part| matches_by_name(shapes, part))
}
