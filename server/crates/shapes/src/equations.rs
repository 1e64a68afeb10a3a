//! Recursive shapes, as the least solution of a system of equations.

use std::hash::{Hash, Hasher};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::digest::Digest;
use crate::node::Reach;
use crate::node::{compare_alts, content_hash, least_size_of};
use crate::{Alt, Head, Lattice, Node, Scalars, Shape, Shapes, strongly_connected};

/// A child in an equation: a shape, or the unknown with this index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Ref {
    Known(Shape),
    Unknown(u32),
}

impl Ref {
    fn unknown(&self) -> Option<usize> {
        if let Self::Unknown(index) = self { Some(*index as usize) } else { None }
    }
}

type Refs = SmallVec<[Ref; 4]>;

/// The right-hand side of an equation.
#[derive(Clone, Debug, Default)]
pub struct Draft {
    pub scalars: Scalars,
    alts: Vec<(Head, Refs)>,
}

impl Draft {
    pub fn of(scalars: Scalars) -> Self {
        Self { scalars, alts: Vec::new() }
    }

    pub fn push(&mut self, head: Head, kids: impl IntoIterator<Item = Ref>) {
        let kids = kids.into_iter();
        let mut refs = Refs::with_capacity(kids.size_hint().0);
        kids.for_each(|kid| refs.push(kid));
        self.alts.push((head, refs));
    }

    /// Adds the lists or sets of these elements that are not empty.
    pub fn push_collection(&mut self, head: Head, elements: Ref) {
        self.push(
            head,
            [Ref::Known(Shape::POSITIVE), elements]
                .into_iter()
                .chain((head == Head::List).then_some(Ref::Known(Shape::ANY_ORDER))),
        );
    }

    pub fn push_known(&mut self, alt: &Alt) {
        self.push(alt.head, alt.kids.iter().map(|&kid| Ref::Known(kid)));
    }

    /// Adds the alternative with its subterms replaced.
    pub fn push_mapped(&mut self, alt: &Alt, mut subterm: impl FnMut(usize, Shape) -> Ref) {
        let entered = alt.subterms();
        let kids = alt.kids.iter().enumerate();
        self.push(
            alt.head,
            kids.map(|(at, &kid)| if entered.contains(&at) { subterm(at, kid) } else { Ref::Known(kid) }),
        );
    }

    pub fn include(&mut self, node: &Node) {
        self.scalars = self.scalars.join(&node.scalars);
        node.alts.iter().for_each(|alt| self.push_known(alt));
    }

    /// Brings alternatives with one head together, and drops those that are written twice.
    fn sort(&mut self) {
        let rank = |kid: &Ref| match *kid {
            Ref::Known(shape) => (false, shape.0),
            Ref::Unknown(index) => (true, index),
        };
        if self.alts.is_sorted_by(|a, b| a.0 < b.0) {
            return;
        }
        self.alts
            .sort_by(|(a, left), (b, right)| a.cmp(b).then_with(|| left.iter().map(rank).cmp(right.iter().map(rank))));
        self.alts.dedup();
    }

    fn unknowns(&self) -> Vec<usize> {
        let mut unknowns = Vec::new();
        for (_, kids) in &self.alts {
            for index in kids.iter().filter_map(Ref::unknown) {
                if unknowns.last() != Some(&index) {
                    unknowns.push(index);
                }
            }
        }
        unknowns
    }
}

/// Unknowns named by keys. Ask for the `pending` one and `define` it, until there is none.
pub struct Equations<K> {
    keys: Vec<K>,
    indices: FxHashMap<K, u32>,
    drafts: Vec<Draft>,
}

impl<K> Default for Equations<K> {
    fn default() -> Self {
        Self { keys: Vec::new(), indices: FxHashMap::default(), drafts: Vec::new() }
    }
}

impl<K: Clone + Eq + Hash> Equations<K> {
    /// A system whose first unknown has this key.
    pub fn starting_at(key: K) -> Self {
        let mut equations = Self::default();
        equations.unknown(key);
        equations
    }

    pub fn unknown(&mut self, key: K) -> Ref {
        Ref::Unknown(*self.indices.entry(key).or_insert_with_key(|key| {
            self.keys.push(key.clone());
            self.keys.len() as u32 - 1
        }))
    }

    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    pub fn has(&self, key: &K) -> bool {
        self.indices.contains_key(key)
    }

    pub fn pending(&self) -> Option<K> {
        self.keys.get(self.drafts.len()).cloned()
    }

    pub fn define(&mut self, draft: Draft) {
        self.drafts.push(draft);
    }

    /// The exact least solution for the first unknown.
    pub fn solve_first(self, shapes: &mut Shapes) -> Shape {
        shapes.solve(self.drafts)[0]
    }
}

impl Shapes {
    /// The exact least solution, for each unknown.
    pub fn solve(&mut self, mut drafts: Vec<Draft>) -> Vec<Shape> {
        self.operations += drafts.iter().map(|draft| draft.alts.len() as u64).sum::<u64>();
        drafts.iter_mut().for_each(Draft::sort);
        drop_empty_alternatives(&mut drafts);
        let edges: Vec<Vec<usize>> = drafts.iter().map(Draft::unknowns).collect();
        let mut solved: Vec<Option<Shape>> = vec![None; drafts.len()];
        for component in strongly_connected(&edges) {
            for &member in &component {
                for kid in drafts[member].alts.iter_mut().flat_map(|(_, kids)| kids) {
                    if let Some(index) = kid.unknown() {
                        *kid = solved[index].map_or(*kid, Ref::Known);
                    }
                }
            }
            if let [only] = component[..]
                && !edges[only].contains(&only)
            {
                let draft = std::mem::take(&mut drafts[only]);
                let alts = resolve(&draft, |_| Shape::EMPTY);
                solved[only] = Some(self.make(draft.scalars, alts));
            } else {
                self.intern_cycle(&component, &drafts, &mut solved);
            }
        }
        solved.into_iter().map(Option::unwrap_or_default).collect()
    }

    /// Digests that are equal exactly for members that unfold to the same tree, in any cycle.
    fn cycle_digests(&self, members: &[usize], drafts: &[Draft]) -> Vec<u128> {
        let hashed: Vec<Hashed> = members.iter().map(|&member| self.hashed(&drafts[member])).collect();
        let mut colours = vec![0; drafts.len()];
        let mut classes = 0;
        loop {
            let refined: Vec<u128> = hashed.iter().map(|member| member.colour(&colours)).collect();
            let palette = distinct(refined.clone());
            let cycle = (palette.len() == classes).then(|| Digest::of(&palette));
            for (&member, colour) in members.iter().zip(refined) {
                colours[member] = cycle.map_or(colour, |cycle| Digest::of(&(colour, cycle)));
            }
            if cycle.is_some() {
                return colours;
            }
            classes = palette.len();
        }
    }

    fn hashed<'d>(&self, draft: &'d Draft) -> Hashed<'d> {
        let (mut closed, mut open) = (Vec::new(), Vec::new());
        for (head, kids) in &draft.alts {
            let mut digest = Digest::default();
            head.hash(&mut digest);
            for kid in kids {
                match *kid {
                    Ref::Known(shape) => digest.write_u128(self.digest(shape)),
                    Ref::Unknown(_) => digest.write_u64(0),
                }
            }
            if kids.iter().any(|kid| matches!(kid, Ref::Unknown(_))) {
                open.push((*head, digest, &kids[..]))
            } else {
                closed.push(digest.value())
            }
        }
        Hashed { closed: Digest::of(&(&draft.scalars, distinct(closed))), open }
    }

    fn intern_cycle(&mut self, members: &[usize], drafts: &[Draft], solved: &mut [Option<Shape>]) {
        let digests = self.cycle_digests(members, drafts);
        let first = self.nodes.len();
        let mut fresh = Vec::new();
        for &member in members {
            solved[member] = Some(*self.cyclic.entry(digests[member]).or_insert_with(|| {
                fresh.push(member);
                Shape((first + fresh.len() - 1) as u32)
            }));
        }
        let inside = |shape: Shape| (shape.0 as usize).checked_sub(first);
        let digest = |shape: Shape| inside(shape).map_or_else(|| self.digest(shape), |at| digests[fresh[at]]);
        let mut nodes = Vec::new();
        for member in &fresh {
            let mut alts = resolve(&drafts[*member], |index| solved[index].unwrap_or_default());
            alts.sort_unstable_by(|a, b| compare_alts(a, b, digest));
            alts.dedup();
            nodes.push(Node::bare(drafts[*member].scalars.clone(), alts, digests[*member]));
        }

        let mut reach = Reach::default();
        let mut deterministic = true;
        for node in &nodes {
            let outside = node.alts.iter().flat_map(|alt| &alt.kids).filter(|&&kid| inside(kid).is_none());
            for part in outside.map(|&kid| self.get(kid)).chain([node]) {
                reach.absorb(&part.reach);
                deterministic &= part.deterministic;
            }
        }
        let mut shrinking = true;
        while std::mem::take(&mut shrinking) {
            for at in (0..nodes.len()).rev() {
                let size = |kid| inside(kid).map_or_else(|| self.get(kid).least_size, |at| nodes[at].least_size);
                let least = nodes[at].alts.iter().map(|alt| least_size_of(alt, size)).min().unwrap_or(u32::MAX);
                shrinking |= least < nodes[at].least_size;
                nodes[at].least_size = nodes[at].least_size.min(least);
            }
        }
        for node in nodes {
            let hash = content_hash(&node.scalars, &node.alts);
            self.add(Node { recursive: true, deterministic, reach: reach.clone(), ..node }, hash);
        }
    }
}

/// A member of a cycle, with all hashed that does not depend on the other members.
struct Hashed<'d> {
    closed: u128,
    /// The alternatives that have unknowns, sorted by head.
    open: Vec<(Head, Digest, &'d [Ref])>,
}

impl Hashed<'_> {
    fn colour(&self, colours: &[u128]) -> u128 {
        let of_alt = |&(_, mut digest, kids): &(Head, Digest, &[Ref])| {
            kids.iter().filter_map(Ref::unknown).for_each(|index| digest.write_u128(colours[index]));
            digest.value()
        };
        let mut colour = Digest::default();
        colour.write_u128(self.closed);
        for alts in self.open.chunk_by(|a, b| a.0 == b.0) {
            match alts {
                [only] => colour.write_u128(of_alt(only)),
                _ => distinct(alts.iter().map(of_alt).collect()).into_iter().for_each(|alt| colour.write_u128(alt)),
            }
        }
        colour.value()
    }
}

fn distinct(mut digests: Vec<u128>) -> Vec<u128> {
    digests.sort_unstable();
    digests.dedup();
    digests
}

fn resolve(draft: &Draft, unknown: impl Fn(usize) -> Shape) -> Vec<Alt> {
    let shape_of = |kid: &Ref| match *kid {
        Ref::Known(shape) => shape,
        Ref::Unknown(index) => unknown(index as usize),
    };
    draft.alts.iter().map(|(head, kids)| Alt::new(*head, kids.iter().map(shape_of))).collect()
}

/// Drops the alternatives that have no finite member, and those that a family of their draft covers.
fn drop_empty_alternatives(drafts: &mut [Draft]) {
    let mut inhabited = vec![false; drafts.len()];
    let all_inhabited = |kids: &[Ref], inhabited: &[bool]| {
        kids.iter().all(|kid| match *kid {
            Ref::Known(shape) => !shape.is_empty(),
            Ref::Unknown(index) => inhabited[index as usize],
        })
    };
    let mut growing = true;
    while std::mem::take(&mut growing) {
        for (index, draft) in drafts.iter().enumerate().rev() {
            if !inhabited[index]
                && (!draft.scalars.is_empty() || draft.alts.iter().any(|(_, kids)| all_inhabited(kids, &inhabited)))
            {
                inhabited[index] = true;
                growing = true;
            }
        }
    }
    for Draft { scalars, alts } in drafts {
        alts.retain(|(head, kids)| !scalars.kinds.intersects(head.family()) && all_inhabited(kids, &inhabited));
    }
}
