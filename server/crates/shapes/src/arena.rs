//! Making shapes, each of which is interned.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, OnceLock};

use hashbrown::HashTable;
use rascal_light_model::{Name, Type, Types};
use rustc_hash::FxHashMap;

use crate::digest::Digest;
use crate::filter::Filters;
use crate::inclusion::Inclusions;
use crate::memo::Memo;
use crate::node::{Reach, compare_alts, content_hash, least_size_of};
use crate::{Alt, Filter, FilterKind, Head, Ints, Kids, Kinds, Lattice, Node, Scalars, Shape, Shapes, Strings};

impl Shapes {
    pub fn new(types: Arc<Types>) -> Self {
        let mut shapes = Self {
            types,
            nodes: Vec::new(),
            by_content: HashTable::new(),
            cyclic: FxHashMap::default(),
            filters: Filters::default(),
            inclusions: Inclusions::default(),
            memo: Memo::default(),
            folded: 0,
            operations: 0,
            last_operation: u64::MAX,
        };
        // In the order of the constants of `Shape`.
        for kinds in [Kinds::empty(), Kinds::NOTHING, Kinds::FALSE, Kinds::TRUE, Kinds::BOOL] {
            shapes.of_kinds(kinds);
        }
        shapes.of_ints(Ints::all());
        shapes.of_strings(Strings::all());
        shapes.of_ints(Ints::at_least(1));
        shapes.of_ints(Ints::one(1));
        shapes.of_kinds(Kinds::SEQUENCE);
        shapes.of_type(&Type::Value);
        // And of those of `Filter`.
        shapes.filter(FilterKind::Any);
        shapes.filter(FilterKind::Maybe(Filter::ANY));
        shapes
    }

    pub fn types(&self) -> &Arc<Types> {
        &self.types
    }

    /// Grows with the memory that the arena holds.
    pub fn footprint(&self) -> usize {
        self.nodes.len() + self.inclusions.len() / 8
    }

    /// Some operations can take exponential time. After this much more work, all give quick and coarse answers.
    pub fn limit_operations(&mut self, operations: u64) {
        if self.is_overrun() {
            let Memo { declared, fields, .. } = std::mem::take(&mut self.memo);
            self.memo = Memo { declared, fields, ..Memo::default() };
        }
        self.last_operation = self.operations + operations;
    }

    /// All the work that was ever done in this arena.
    pub fn operations(&self) -> u64 {
        self.operations
    }

    pub fn is_overrun(&self) -> bool {
        self.operations > self.last_operation
    }

    /// A handle that can be kept while the arena changes.
    pub fn node(&self, shape: Shape) -> Arc<Node> {
        Arc::clone(&self.nodes[shape.0 as usize])
    }

    pub fn get(&self, shape: Shape) -> &Node {
        &self.nodes[shape.0 as usize]
    }

    /// Orders shapes the same way in every arena.
    pub fn digest(&self, shape: Shape) -> u128 {
        self.get(shape).digest
    }

    /// Whether it surely has exactly one member.
    pub fn is_single(&self, shape: Shape) -> bool {
        self.get(shape).single
    }

    /// Whether a known function can occur in it.
    pub fn holds_closure(&self, shape: Shape) -> bool {
        self.get(shape).reach.closures
    }

    pub fn of_scalars(&mut self, scalars: Scalars) -> Shape {
        self.make(scalars, Vec::new())
    }

    pub fn of_kinds(&mut self, kinds: Kinds) -> Shape {
        self.of_scalars(Scalars::of(kinds))
    }

    pub fn of_ints(&mut self, ints: Ints) -> Shape {
        self.of_scalars(Scalars { ints, ..Scalars::default() })
    }

    pub fn of_strings(&mut self, strings: Strings) -> Shape {
        self.of_scalars(Scalars { strings, ..Scalars::default() })
    }

    pub fn of_string(&mut self, text: Name) -> Shape {
        self.of_strings(Strings::of([text]))
    }

    pub fn of_alt(&mut self, alt: Alt) -> Shape {
        if alt.is_empty() {
            return Shape::EMPTY;
        }
        self.operations += 1;
        self.intern(Scalars::default(), [alt])
    }

    pub fn of_tuple(&mut self, parts: &[Shape]) -> Shape {
        self.of_alt(Alt { head: Head::Tuple(parts.len() as u32), kids: Kids::from_slice(parts) })
    }

    pub fn ints(&self, shape: Shape) -> &Ints {
        &self.get(shape).scalars.ints
    }

    /// The shape with these kinds added.
    pub fn with_kinds(&mut self, shape: Shape, kinds: Kinds) -> Shape {
        self.set_kinds(shape, self.get(shape).scalars.kinds | kinds)
    }

    /// The values in it: all but [`Kinds::NOTHING`]. A sequence has none.
    pub fn present(&mut self, shape: Shape) -> Shape {
        if self.is_sequence(shape) {
            return Shape::EMPTY;
        }
        self.set_kinds(shape, self.get(shape).scalars.kinds - Kinds::NOTHING)
    }

    fn set_kinds(&mut self, shape: Shape, kinds: Kinds) -> Shape {
        let node = self.get(shape);
        if node.scalars.kinds == kinds {
            return shape;
        }
        if let Some(&changed) = self.memo.with_kinds.get(&(shape, kinds)) {
            return changed;
        }
        let changed = self.make(Scalars { kinds, ..node.scalars.clone() }, node.alts.clone());
        *self.memo.with_kinds.entry((shape, kinds)).or_insert(changed)
    }

    /// The exact union of the scalars and the alternatives.
    pub fn make(&mut self, scalars: Scalars, mut alts: Vec<Alt>) -> Shape {
        self.operations += alts.len() as u64;
        alts.retain(|alt| !scalars.kinds.intersects(alt.head.family()) && !alt.is_empty());
        if !alts.is_sorted_by(|a, b| a.head < b.head) {
            alts.sort_unstable_by(|a, b| compare_alts(a, b, |kid| self.digest(kid)));
            alts.dedup();
        }
        self.intern(scalars, alts)
    }

    /// The alternatives are in order, and none is empty or covered by the scalars.
    fn intern(&mut self, scalars: Scalars, alts: impl AsRef<[Alt]> + Into<Vec<Alt>>) -> Shape {
        let hash = content_hash(&scalars, alts.as_ref());
        let is_same = |&(other, shape): &(u64, Shape)| {
            other == hash && self.get(shape).alts == alts.as_ref() && self.get(shape).scalars == scalars
        };
        if let Some(&(_, shape)) = self.by_content.find(hash, is_same) {
            return shape;
        }
        let digest = self.digest_of(&scalars, alts.as_ref());
        let mut node = Node::bare(scalars, alts.into(), digest);
        self.operations += 4 * node.alts.len() as u64;
        let mut least_size = node.least_size;
        for alt in &node.alts {
            least_size = least_size.min(least_size_of(alt, |kid| self.get(kid).least_size));
            for &kid in &alt.kids {
                node.reach.absorb(&self.get(kid).reach);
                node.deterministic &= self.get(kid).deterministic;
            }
        }
        node.least_size = least_size;
        node.single = match &node.alts[..] {
            [] => node.scalars.is_single(),
            [alt] if node.scalars.is_empty() => {
                // Trees that differ in their layout have one shape.
                let is_tree = matches!(alt.head, Head::Constructor(id) if self.types.is_tree(id));
                let is_single = |&kid: &Shape| self.is_single(kid) || kid == Shape::ANY_ORDER;
                !matches!(alt.head, Head::Closure(_) | Head::Cell) && !is_tree && alt.kids.iter().all(is_single)
            }
            _ => false,
        };
        self.add(node, hash)
    }

    pub(crate) fn add(&mut self, node: Node, content_hash: u64) -> Shape {
        let shape = Shape(self.nodes.len() as u32);
        self.nodes.push(Arc::new(node));
        self.by_content.insert_unique(content_hash, (content_hash, shape), |&(hash, _)| hash);
        shape
    }

    fn digest_of(&self, scalars: &Scalars, alts: &[Alt]) -> u128 {
        let mut digest = Digest::default();
        scalars.hash(&mut digest);
        for alt in alts {
            alt.head.hash(&mut digest);
            alt.kids.iter().for_each(|&kid| digest.write_u128(self.digest(kid)));
        }
        digest.value()
    }
}

impl Node {
    /// A node whose summary fields do not yet account for its children.
    pub(crate) fn bare(scalars: Scalars, alts: Vec<Alt>, digest: u128) -> Self {
        let mut reach = Reach::default();
        reach.kinds = scalars.kinds - Kinds::SEQUENCE;
        for alt in &alts {
            match alt.head {
                Head::Constructor(id) => reach.insert(id),
                Head::Closure(_) => reach.closures = true,
                Head::Cell => reach.kinds |= Kinds::CELL,
                _ => {}
            }
        }
        Self {
            least_size: if scalars.kinds.contains(Kinds::NOTHING) {
                0
            } else if scalars.is_empty() {
                u32::MAX
            } else {
                1
            },
            recursive: false,
            deterministic: alts.windows(2).all(|pair| pair[0].head != pair[1].head),
            single: false,
            outline: OnceLock::new(),
            subterms: OnceLock::new(),
            scalars,
            alts,
            reach,
            digest,
        }
    }
}
