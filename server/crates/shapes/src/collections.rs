//! Lists, sets and maps, seen as their sizes and their contents.

use crate::{Alt, Head, Ints, Kinds, Lattice, Scalars, Shape, Shapes};

/// The collections of one kind in a shape.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Contents {
    /// Empty if there is no such collection.
    pub sizes: Ints,
    /// The elements, or the keys of a map.
    pub elements: Shape,
    /// The values of a map.
    pub values: Shape,
}

impl Contents {
    pub fn new(sizes: Ints, elements: Shape) -> Self {
        Self { sizes, elements, values: Shape::EMPTY }
    }

    pub fn any_size(elements: Shape) -> Self {
        Self::new(Ints::at_least(0), elements)
    }

    pub fn exists(&self) -> bool {
        !self.sizes.is_empty()
    }

    pub fn may_be_empty(&self) -> bool {
        self.sizes.contains(0)
    }

    pub fn with_sizes(&self, sizes: Ints) -> Self {
        Self { sizes, ..self.clone() }
    }
}

impl Shapes {
    pub fn contents(&mut self, shape: Shape, head: Head) -> Contents {
        let node = self.node(shape);
        let alts = node.with_head(head);
        let none = if node.has(head.empty()) { Ints::one(0) } else { Ints::default() };
        Contents {
            sizes: alts.iter().fold(none, |sizes, alt| sizes.join(self.ints(alt.kids[0]))),
            elements: self.column(alts, 1),
            values: if head == Head::Map { self.column(alts, 2) } else { Shape::EMPTY },
        }
    }

    pub fn of_contents(&mut self, head: Head, contents: &Contents) -> Shape {
        let size = self.of_ints(contents.sizes.meet(&Ints::at_least(1)));
        let alt = match head {
            Head::List => Alt::new(head, [size, contents.elements, Shape::ANY_ORDER]),
            Head::Map => Alt::new(head, [size, contents.elements, contents.values]),
            _ => Alt::new(head, [size, contents.elements]),
        };
        self.make(Scalars::of(if contents.may_be_empty() { head.empty() } else { Kinds::empty() }), vec![alt])
    }

    /// The join of one child of the alternatives.
    pub fn column(&mut self, alts: &[Alt], at: usize) -> Shape {
        self.join_all(alts.iter().map(|alt| alt.kids[at]))
    }

    /// The shape with only those collections whose size is one of these.
    pub fn with_sizes(&mut self, shape: Shape, sizes: &Ints) -> Shape {
        let node = self.node(shape);
        let mut scalars = node.scalars.clone();
        if !sizes.contains(0) {
            scalars.kinds -= Kinds::EMPTY;
        }
        let mut restricted = |alt: &Alt| {
            if !alt.head.is_collection() {
                return alt.clone();
            }
            let size = self.of_ints(self.ints(alt.kids[0]).meet(sizes));
            alt.with_kid(0, size)
        };
        let alts = node.alts.iter().map(&mut restricted).collect();
        self.make(scalars, alts)
    }

    /// The members with this head, the empty collection included.
    pub fn only(&mut self, shape: Shape, head: Head) -> Shape {
        let alts = self.alts_with(shape, head);
        self.make(Scalars::of(self.get(shape).scalars.kinds & head.empty()), alts)
    }

    /// The members with another head.
    pub fn except(&mut self, shape: Shape, head: Head) -> Shape {
        let node = self.get(shape);
        let scalars = Scalars { kinds: node.scalars.kinds - head.empty(), ..node.scalars.clone() };
        let alts = node.alts.iter().filter(|alt| alt.head != head).cloned().collect();
        self.make(scalars, alts)
    }
}
