//! Widening: guessing the recursive shape that a growing one is heading for.
//!
//! Nodes with the same signature are folded into one. Alternatives are kept apart, and the signature says
//! which landmark filters a node may match, so whatever no subterm matched before, none matches after.

use std::collections::BTreeSet;
use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::digest::Digest;
use crate::{Alt, Draft, Filter, FilterKind, Head, Ints, Kinds, Lattice, Ref, Scalars, Shape, Shapes, Strings};

/// The first round in which bounds that have moved jump to a threshold, and to infinity.
const THRESHOLD_ROUND: u32 = 1;
const UNBOUNDED_ROUND: u32 = 5;
/// The first round in which the signature forgets the children, and all but the type.
const SHALLOW_ROUND: u32 = 7;
const TYPED_ROUND: u32 = 10;
/// The first round that gives a declared type, and the one that gives `value`.
const DECLARED_ROUND: u32 = 14;
const LAST_ROUND: u32 = 18;
/// A shape with more nodes than this is folded as in a later round.
const MOST_NODES: usize = 160;
const MOST_NEW_STRINGS: usize = 6;

/// What a program is about, and widening should keep.
#[derive(Clone, Debug, Default)]
pub struct Landmarks {
    thresholds: Vec<i64>,
    /// By the head that they need; `None` for those that need none.
    filters: FxHashMap<Option<Head>, Vec<Filter>>,
    known: FxHashSet<Filter>,
    /// What lies in some of these is widened to all that does.
    targets: Vec<Shape>,
    /// The largest sizes that the collections among the targets can have.
    sizes: Vec<i64>,
}

impl Landmarks {
    pub fn add_threshold(&mut self, threshold: i64) {
        if let Err(at) = self.thresholds.binary_search(&threshold) {
            self.thresholds.insert(at, threshold);
        }
    }

    /// Heads for this shape, which a contract names, so that a proof does not depend on guessing it.
    pub fn add_target(&mut self, shapes: &Shapes, target: Shape) {
        let node = shapes.get(target);
        let collections = node.alts.iter().filter(|alt| alt.head.is_collection());
        self.sizes.extend(collections.filter_map(|alt| Some(shapes.ints(alt.kids[0]).bounds()?.1)));
        let is_ordered = node.with_head(Head::List).iter().any(|list| shapes.is_ordered(list.kids[2]));
        self.targets.extend((is_ordered || node.constructors().next().is_some()).then_some(target));
    }

    /// Keeps "no subterm matches this filter".
    pub fn add_filter(&mut self, shapes: &Shapes, filter: Filter) {
        let kind = shapes.filter_kind(filter);
        match &*kind {
            FilterKind::Product(..) | FilterKind::Collection(..) | FilterKind::Sequence(_) => {
                kind.parts().into_iter().for_each(|part| self.add_distinction(shapes, part));
            }
            _ => kind.parts().into_iter().for_each(|part| self.add_filter(shapes, part)),
        }
    }

    /// Keeps apart the nodes that the filter tells apart.
    pub fn add_distinction(&mut self, shapes: &Shapes, filter: Filter) {
        if filter == Filter::ANY || filter == Filter::UNDECIDED || !self.known.insert(filter) {
            return;
        }
        let kind = shapes.filter_kind(filter);
        let head = match &*kind {
            // The signature has the heads anyway.
            FilterKind::Product(_, parts) if parts.iter().all(|&part| part == Filter::ANY) => return,
            FilterKind::Product(head, _) => Some(*head),
            FilterKind::Sequence(_) => Some(Head::Cell),
            FilterKind::OrUntyped(inner) => return self.add_distinction(shapes, *inner),
            _ => None,
        };
        self.filters.entry(head).or_default().push(filter);
        kind.parts().into_iter().for_each(|part| self.add_distinction(shapes, part));
    }
}

/// What the previous iterate already had, and so is not growing.
#[derive(Default)]
struct Settled {
    nodes: FxHashSet<Shape>,
    bounds: FxHashSet<i64>,
}

/// One chain of widenings. It grows coarser with each step, so that every chain stops growing.
#[derive(Clone, Copy, Debug, Default)]
pub struct Widening {
    round: u32,
}

impl Widening {
    /// An upper bound of both: `old` itself if that is one.
    pub fn step(&mut self, shapes: &mut Shapes, old: Shape, new: Shape, landmarks: &Landmarks) -> Shape {
        if shapes.within(new, old) {
            return old;
        }
        let joined = shapes.join(old, new);
        if old.is_empty() { joined } else { self.step_together(shapes, &[old], &[joined], landmarks)[0] }
    }

    /// Upper bounds of the `grown` shapes, folded together. Each includes its counterpart in `old`.
    pub fn step_together(
        &mut self,
        shapes: &mut Shapes,
        old: &[Shape],
        grown: &[Shape],
        landmarks: &Landmarks,
    ) -> Vec<Shape> {
        let folded = shapes.fold(old, grown, self.round, landmarks);
        // New constructors can turn up only so often, so those steps are free.
        let gained = |(&old, &grown): (&Shape, &Shape)| !shapes.get(grown).reach.may_be_within(&shapes.get(old).reach);
        if self.round == 0 || !old.iter().zip(grown).any(gained) {
            self.round += 1;
        }
        folded
    }
}

impl Shapes {
    fn fold(&mut self, old: &[Shape], grown: &[Shape], round: u32, landmarks: &Landmarks) -> Vec<Shape> {
        if round >= DECLARED_ROUND {
            return grown.iter().map(|&shape| self.give_up(shape, round)).collect();
        }
        let mut settled = Settled::default();
        for shape in self.foldable(old, &[], &mut FxHashMap::default()) {
            let node = self.get(shape);
            settled.nodes.insert(shape);
            settled.bounds.extend(node.scalars.ints.bounds().into_iter().flat_map(<[i64; 2]>::from));
        }
        let mut reached = FxHashMap::default();
        let nodes = self.foldable(grown, &landmarks.targets, &mut reached);
        let unfolded = |shape: &Shape| *reached.get(shape).unwrap_or(shape);
        self.folded += nodes.iter().map(|&shape| 1 + self.get(shape).alts.len()).sum::<usize>();
        let mut round = round;
        let classes = loop {
            let mut by_signature = FxHashMap::default();
            let mut classes = FxHashMap::default();
            for &shape in &nodes {
                let (signature, fresh) = (self.signature(shape, round, landmarks), by_signature.len());
                classes.insert(shape, *by_signature.entry(signature).or_insert(fresh));
            }
            if by_signature.len() <= MOST_NODES || round >= TYPED_ROUND {
                break classes;
            }
            round = if round < SHALLOW_ROUND { SHALLOW_ROUND } else { TYPED_ROUND };
        };

        let mut drafts = vec![Draft::default(); classes.values().max().map_or(0, |last| last + 1)];
        for &shape in &nodes {
            let node = self.node(shape);
            let is_new = !settled.nodes.contains(&shape);
            let scalars = if is_new { loosen(&node.scalars, round, landmarks, &settled) } else { node.scalars.clone() };
            let draft = &mut drafts[classes[&shape]];
            draft.scalars = draft.scalars.join(&scalars);
            for alt in &node.alts {
                let size = (alt.head.is_collection()).then(|| match is_new {
                    true => self.loosen_size(alt.kids[0], node.has(alt.head.empty()), round, &settled, landmarks),
                    false => alt.kids[0],
                });
                let kid = |kid: &Shape| {
                    classes.get(kid).map_or(Ref::Known(unfolded(kid)), |&class| Ref::Unknown(class as u32))
                };
                let others = alt.kids[usize::from(size.is_some())..].iter().map(kid);
                draft.push(alt.head, size.map(Ref::Known).into_iter().chain(others));
            }
        }
        let folded = self.solve(drafts);
        let roots: Vec<Shape> =
            grown.iter().map(|shape| classes.get(shape).map_or(unfolded(shape), |&class| folded[class])).collect();
        self.tidy_together(&roots)
    }

    /// The nodes and alternatives that have been folded since this was last asked: a measure of the work done.
    pub fn take_folded(&mut self) -> usize {
        std::mem::take(&mut self.folded)
    }

    /// Tidies the shapes in one pass, as they share most of their nodes.
    pub fn tidy_together(&mut self, roots: &[Shape]) -> Vec<Shape> {
        if let [only] = roots {
            return vec![self.tidy(*only)];
        }
        let inhabited: Vec<Shape> = roots.iter().copied().filter(|root| !root.is_empty()).collect();
        let bundle = self.of_tuple(&inhabited);
        let bundle = self.tidy(bundle);
        let mut tidied = self.get(bundle).alts[0].kids.clone().into_iter();
        let mut next = |root: Shape| if root.is_empty() { root } else { tidied.next().unwrap_or(root) };
        roots.iter().map(|&root| self.declared_equivalent(next(root))).collect()
    }

    fn give_up(&mut self, shape: Shape, round: u32) -> Shape {
        let shape = if round >= LAST_ROUND { self.union(&[shape, Shape::VALUE]) } else { shape };
        self.declared_around(shape)
    }

    /// All values of the shape's type, and none where the shape may have none.
    pub fn declared_around(&mut self, shape: Shape) -> Shape {
        if self.is_sequence(shape) {
            return Shape::ANY_ORDER;
        }
        let ty = self.type_of(shape);
        let whole = self.of_type(&ty);
        self.with_kinds(whole, self.get(shape).scalars.kinds & Kinds::NOTHING)
    }

    /// All values with the heads of the shape that lie in the same targets, if it lies in any.
    fn target_around(&mut self, shape: Shape, targets: &[Shape]) -> Option<Shape> {
        let node = self.node(shape);
        if targets.is_empty()
            || node.alts.is_empty()
            || node.has(!(Kinds::NOTHING | Kinds::EMPTY_LIST))
            || self.is_sequence(shape)
        {
            return None;
        }
        let (present, mut common) = (self.present(shape), None);
        for &target in targets {
            if self.within(present, target) {
                common = Some(common.map_or(target, |common| self.meet(common, target)));
            }
        }
        let alts = self.get(common?).alts.iter().filter(|alt| !node.with_head(alt.head).is_empty()).cloned().collect();
        let around = self.make(node.scalars.clone(), alts);
        self.within(shape, around).then_some(around)
    }

    /// The nodes at or below the roots, but for declared types and for those that have `reached` a target.
    fn foldable(&mut self, roots: &[Shape], targets: &[Shape], reached: &mut FxHashMap<Shape, Shape>) -> Vec<Shape> {
        let mut seen = FxHashSet::default();
        let mut nodes = Vec::new();
        let mut pending = roots.to_vec();
        while let Some(shape) = pending.pop() {
            if seen.insert(shape) && !self.is_declared(shape) {
                if let Some(target) = self.target_around(shape, targets) {
                    reached.insert(shape, target);
                    continue;
                }
                nodes.push(shape);
                let node = self.get(shape);
                // Constructors sort first, and have no other children than their subterms.
                let others = node.alts.iter().rev().take_while(|alt| !matches!(alt.head, Head::Constructor(_)));
                pending.extend(node.subterms().iter().chain(others.flat_map(|alt| &alt.kids)));
            }
        }
        nodes
    }

    fn signature(&mut self, shape: Shape, round: u32, landmarks: &Landmarks) -> u128 {
        let node = self.node(shape);
        if node.alts.is_empty() {
            return node.digest;
        }
        let mut digest = Digest::default();
        if round >= TYPED_ROUND {
            let mut families: Vec<Result<_, Head>> = Vec::new();
            families.extend(node.alts.iter().map(|alt| match alt.head {
                Head::Constructor(id) => Ok(self.types.constructor(id).data),
                head => Err(head),
            }));
            families.dedup();
            // Collections are told apart by what they hold.
            let held = node.alts[0].kids.get(1).filter(|_| node.alts[0].head.is_collection());
            let held =
                held.and_then(|&kid| self.get(kid).constructors().next()).map(|id| self.types.constructor(id).data);
            return Digest::of(&(families, held, node.has(Kinds::NOTHING)));
        }
        self.outline(shape).hash(&mut digest);
        node.reach.hash(&mut digest);
        for alts in node.by_head() {
            let head = alts[0].head;
            if round < SHALLOW_ROUND || !matches!(head, Head::Constructor(_)) {
                let outline =
                    |alt: &Alt| alt.kids.iter().fold(0u64, |all, &kid| all.rotate_left(9) ^ self.outline(kid));
                let mut outlines: SmallVec<[u64; 4]> = alts.iter().map(outline).collect();
                outlines.sort_unstable();
                outlines.dedup();
                outlines.hash(&mut digest);
            }
            if head == Head::Cell {
                self.hash_order(shape, landmarks, &mut digest);
                continue;
            }
            for &filter in landmarks.filters.get(&Some(head)).into_iter().flatten() {
                digest.write_u32(self.may_match(filter, shape).into());
            }
        }
        for &filter in landmarks.filters.get(&None).into_iter().flatten() {
            digest.write_u32(self.may_match(filter, shape).into());
        }
        digest.value()
    }

    /// How a sequence can end, and what each list pattern can make of it from each of its items on.
    fn hash_order(&mut self, sequence: Shape, landmarks: &Landmarks, digest: &mut Digest) {
        let endings: BTreeSet<u64> = self.endings(sequence).into_iter().map(|last| self.outline(last)).collect();
        endings.hash(digest);
        for &filter in landmarks.filters.get(&Some(Head::Cell)).into_iter().flatten() {
            let FilterKind::Sequence(items) = &*self.filter_kind(filter) else { continue };
            for rest in (0..items.len()).map(|from| &items[from..]) {
                self.sequences_matching(rest, sequence, Shape::VALUE).is_empty().hash(digest);
                self.sequences_rejected(rest, sequence, Shape::VALUE).is_empty().hash(digest);
            }
        }
    }

    /// Sorts shapes into finitely many kinds: by their heads, and by all constructors that occur in them.
    pub fn kind(&self, shape: Shape) -> u64 {
        Digest::of(&(self.outline(shape), &self.get(shape).reach)) as u64
    }

    /// The heads of a node, and roughly which scalars it has.
    pub(crate) fn outline(&self, shape: Shape) -> u64 {
        let node = self.get(shape);
        *node.outline.get_or_init(|| {
            let Scalars { kinds, ints, strings } = &node.scalars;
            let mut digest = Digest::default();
            let unbounded = ints.contains(i64::MIN) && ints.contains(i64::MAX);
            (kinds, ints.is_empty(), unbounded, ints.is_all()).hash(&mut digest);
            (strings.is_empty(), strings.finite().is_some(), strings.is_all()).hash(&mut digest);
            node.by_head().for_each(|alts| alts[0].head.hash(&mut digest));
            digest.finish()
        })
    }

    fn loosen_size(
        &mut self,
        size: Shape,
        may_be_empty: bool,
        round: u32,
        settled: &Settled,
        landmarks: &Landmarks,
    ) -> Shape {
        let sizes = self.ints(size);
        let Some((low, high)) = sizes.bounds() else { return size };
        if round >= SHALLOW_ROUND {
            return Shape::POSITIVE;
        }
        if settled.nodes.contains(&size) || (low == high && !may_be_empty) {
            return size;
        }
        let low = if settled.bounds.contains(&low) || low <= 3 { low } else { 1 };
        let loosened = if high == i64::MAX && sizes.contains(low) {
            sizes.clone()
        } else {
            Ints::range(low, landmarks.sizes.iter().copied().filter(|&size| size >= high).min().unwrap_or(i64::MAX))
        };
        self.of_ints(loosened)
    }
}

fn loosen(scalars: &Scalars, round: u32, landmarks: &Landmarks, settled: &Settled) -> Scalars {
    let mut scalars = scalars.clone();
    if let Some((low, high)) = scalars.ints.bounds()
        && (round >= THRESHOLD_ROUND && low < high || round >= SHALLOW_ROUND)
    {
        let thresholds = if round < UNBOUNDED_ROUND { &landmarks.thresholds[..] } else { &[0] };
        let stays = |bound: i64| round < TYPED_ROUND && settled.bounds.contains(&bound);
        let floor = thresholds.iter().copied().rfind(|&threshold| threshold <= low).unwrap_or(i64::MIN);
        let ceiling = thresholds.iter().copied().find(|&threshold| threshold >= high).unwrap_or(i64::MAX);
        let (floor, ceiling) = (if stays(low) { low } else { floor }, if stays(high) { high } else { ceiling });
        // Gaps that a pattern has cut into an unbounded set are worth keeping; those a counter has skipped are not.
        if (low, high) != (i64::MIN, i64::MAX) && (floor, ceiling) != (low, high) || round >= UNBOUNDED_ROUND {
            scalars.ints = Ints::range(floor, ceiling);
        }
    }
    let many = |strings: &[_]| strings.len() > MOST_NEW_STRINGS && round > 0 || strings.len() > 1 && round >= 3;
    if scalars.strings.finite().is_some_and(many) || round >= SHALLOW_ROUND && !scalars.strings.is_empty() {
        scalars.strings = Strings::all();
    }
    scalars
}
