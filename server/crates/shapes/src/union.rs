//! Unions, and keeping the alternatives of a shape few.

use smallvec::{SmallVec, smallvec};

use crate::{Alt, Draft, Equations, Head, Ints, Lattice, Ref, Scalars, Shape, Shapes, Strings};

/// Past this many alternatives with one head, the most similar are merged.
const MOST_ALTERNATIVES: usize = 10;
/// Past this many, they are not compared at all.
const MOST_COMPARED: usize = 48;
/// Past this many unknowns, unions are left unmerged.
const MOST_UNIONS: usize = 600;
const MOST_INTERVALS: usize = 32;
const MOST_STRINGS: usize = 64;

/// Shapes that stand for their union. None lies within another.
pub(crate) type Members = SmallVec<[Shape; 4]>;
/// An alternative whose children are unions.
type Row = SmallVec<[Members; 4]>;

impl Shapes {
    /// The exact union, with no merging of alternatives.
    pub fn union(&mut self, members: &[Shape]) -> Shape {
        let mut inhabited = members.iter().copied().filter(|member| !member.is_empty());
        let first = inhabited.next().unwrap_or_default();
        if inhabited.all(|member| member == first) {
            return first;
        }
        let (scalars, alts) = self.pool(members);
        self.make(scalars, alts)
    }

    pub(crate) fn union_of_two(&mut self, a: Shape, b: Shape) -> Shape {
        if let Some(&union) = self.memo.unions.get(&(a, b)) {
            return union;
        }
        let union = self.union(&[a, b]);
        *self.memo.unions.entry((a, b)).or_insert(union)
    }

    /// An upper bound that is the union, but for merged collections and the caps above.
    pub fn join(&mut self, a: Shape, b: Shape) -> Shape {
        if a == b || b.is_empty() {
            return a;
        }
        if a.is_empty() {
            return b;
        }
        let key = if a.0 < b.0 { (a, b) } else { (b, a) };
        if let Some(&joined) = self.memo.joins.get(&key) {
            return joined;
        }
        let members = self.antichain(smallvec![a, b]);
        let joined = self.merge(members, false);
        self.memo.joins.insert(key, joined);
        joined
    }

    pub fn join_all(&mut self, shapes: impl IntoIterator<Item = Shape>) -> Shape {
        let mut members = SmallVec::<[Shape; 16]>::new();
        for shape in shapes {
            if !shape.is_empty() && members.last() != Some(&shape) {
                members.push(shape);
            }
        }
        members.sort_unstable_by_key(|shape| shape.0);
        members.dedup();
        match members[..] {
            [] => Shape::EMPTY,
            [only] => only,
            [a, b] => self.join(a, b),
            _ => {
                if let Some(&joined) = self.memo.wide_joins.get(&members[..]) {
                    return joined;
                }
                let members = Members::from_slice(&members);
                let antichain = self.antichain(members.clone());
                let joined = self.merge(antichain, false);
                *self.memo.wide_joins.entry(members).or_insert(joined)
            }
        }
    }

    /// The shape with redundant alternatives dropped and similar ones merged, at every depth.
    pub fn tidy(&mut self, shape: Shape) -> Shape {
        if self.get(shape).deterministic {
            return self.declared_equivalent(shape);
        }
        if let Some(&tidied) = self.memo.tidied.get(&shape) {
            return tidied;
        }
        let tidied = self.merge(smallvec![shape], true);
        self.memo.tidied.insert(shape, tidied);
        tidied
    }

    /// The shape with similar alternatives merged at its root.
    pub fn tidy_root(&mut self, shape: Shape) -> Shape {
        self.merge_from(smallvec![shape], false)
    }

    /// The exact union, without the alternatives that others cover.
    pub fn join_exactly(&mut self, a: Shape, b: Shape) -> Shape {
        if a.is_empty() || b.is_empty() {
            return self.union(&[a, b]);
        }
        if let Some(&joined) = self.memo.exact_joins.get(&(a, b)) {
            return joined;
        }
        let (scalars, alts) = self.pool(&[a, b]);
        let joined = self.make_pruned(scalars, alts);
        *self.memo.exact_joins.entry((a, b)).or_insert(joined)
    }

    /// As `make`, and drops each alternative that another one covers.
    pub fn make_pruned(&mut self, scalars: Scalars, mut alts: Vec<Alt>) -> Shape {
        if alts.is_sorted_by(|a, b| a.head < b.head) {
            return self.make(scalars, alts);
        }
        alts.retain(|alt| !alt.is_empty());
        alts.sort_by_key(|alt| alt.head);
        let mut kept = Vec::with_capacity(alts.len());
        for group in alts.chunk_by(|a, b| a.head == b.head) {
            match group {
                [only] => kept.push(only.clone()),
                _ => kept.extend(self.uncovered(group).into_iter().cloned()),
            }
        }
        self.make(scalars, kept)
    }

    fn pool(&self, members: &[Shape]) -> (Scalars, Vec<Alt>) {
        let nodes = || members.iter().map(|&member| self.get(member));
        let mut scalars = Scalars::of(nodes().map(|node| node.scalars.kinds).collect());
        if nodes().any(|node| !node.scalars.ints.is_empty()) {
            scalars.ints = Ints::from_intervals(nodes().flat_map(|node| node.scalars.ints.intervals()).copied());
        }
        if nodes().any(|node| !node.scalars.strings.is_empty()) {
            let finite = nodes().filter_map(|node| node.scalars.strings.finite()).flatten();
            let cofinite = nodes().map(|node| &node.scalars.strings).filter(|strings| strings.finite().is_none());
            scalars.strings = cofinite.fold(Strings::of(finite.cloned()), |all, more| all.join(more));
        }
        let mut alts = Vec::with_capacity(nodes().map(|node| node.alts.len()).sum());
        nodes().for_each(|node| alts.extend_from_slice(&node.alts));
        (scalars, alts)
    }

    fn antichain(&mut self, mut members: Members) -> Members {
        members.sort_unstable_by_key(|&member| self.digest(member));
        members.dedup();
        if members.len() > MOST_COMPARED / 4 {
            return members;
        }
        self.maximal(&members, |shapes, &a, &b| shapes.plainly_within(a, b)).into_iter().copied().collect()
    }

    fn uncovered<'a>(&mut self, alts: &'a [Alt]) -> SmallVec<[&'a Alt; 4]> {
        if alts.len() > MOST_COMPARED {
            return alts.iter().collect();
        }
        self.maximal(alts, |shapes, a, b| a.kids.iter().zip(&b.kids).all(|(&a, &b)| shapes.plainly_within(a, b)))
    }

    fn maximal<'a, T>(&mut self, items: &'a [T], within: impl Fn(&mut Self, &T, &T) -> bool) -> SmallVec<[&'a T; 4]> {
        let mut kept: SmallVec<[&T; 4]> = SmallVec::new();
        for item in items {
            if !kept.iter().any(|other| within(self, item, other)) {
                kept.retain(|other| !within(self, other, item));
                kept.push(item);
            }
        }
        kept
    }

    /// The subset construction. With `deep`, it also enters children that are no unions.
    fn merge(&mut self, root: Members, deep: bool) -> Shape {
        if let ([only], false) = (&root[..], deep) { *only } else { self.merge_from(root, deep) }
    }

    fn merge_from(&mut self, root: Members, deep: bool) -> Shape {
        let mut equations = Equations::starting_at(root);
        while let Some(members) = equations.pending() {
            let (scalars, mut alts) = self.pool(&members);
            alts.sort_by_key(|alt| alt.head);
            alts.dedup();
            let mut draft = Draft::of(capped(scalars));
            for group in alts.chunk_by(|a, b| a.head == b.head) {
                if equations.keys().len() > MOST_UNIONS || self.is_overrun() || (!deep && group.len() == 1) {
                    group.iter().for_each(|alt| draft.push_known(alt));
                    continue;
                }
                if let [alt] = group {
                    let kid = |&kid: &Shape| {
                        if self.get(kid).deterministic { Ref::Known(kid) } else { equations.unknown(smallvec![kid]) }
                    };
                    draft.push(alt.head, alt.kids.iter().map(kid));
                    continue;
                }
                let head = group[0].head;
                let kept_apart = members.iter().any(|&member| self.get(member).with_head(head).len() > 1);
                for row in self.merge_group(group, kept_apart) {
                    let kids = row.into_iter().map(|kid| match kid[..] {
                        [only] if !deep || self.get(only).deterministic => Ref::Known(only),
                        _ => equations.unknown(kid),
                    });
                    draft.push(head, kids);
                }
            }
            equations.define(draft);
        }
        let merged = equations.solve_first(self);
        self.declared_equivalent(merged)
    }

    /// Merges alternatives with one head. Collections become one, though those of size 1 stay apart
    /// where a pattern has set them apart.
    fn merge_group(&mut self, group: &[Alt], kept_apart: bool) -> Vec<Row> {
        let head = group[0].head;
        let mut alts: SmallVec<[Alt; 4]> = self.uncovered(group).into_iter().cloned().collect();
        if head == Head::List && alts.len() > 1 {
            self.state_orders(&mut alts);
        }
        let mut rows: Vec<Row> = alts.iter().map(|alt| alt.kids.iter().map(|&kid| smallvec![kid]).collect()).collect();
        if rows.len() == 1 {
            return rows;
        }
        if head.is_collection() {
            let parts: (Vec<Row>, Vec<Row>) = rows.into_iter().partition(|row| kept_apart && row[0][0] == Shape::ONE);
            rows =
                [parts.0, parts.1].iter().filter(|part| !part.is_empty()).map(|part| self.merge_rows(part)).collect();
        } else if rows.len() > MOST_COMPARED {
            return vec![self.merge_rows(&rows)];
        }
        while let Some((distance, a, b)) = closest_pair(head, &rows)
            && (distance <= 1 || rows.len() > MOST_ALTERNATIVES)
        {
            self.operations += (rows.len() * rows.len() / 16) as u64;
            let pair = [rows.remove(b), rows.remove(a)];
            let merged = self.merge_rows(&pair);
            rows.retain(|row| !self.row_within(row, &merged));
            rows.push(merged);
        }
        rows
    }

    /// Makes each list say as much of its order as any other does, since its elements are about to be joined.
    fn state_orders(&mut self, lists: &mut [Alt]) {
        if lists.iter().any(|list| self.is_ordered(list.kids[2])) {
            lists.iter_mut().for_each(|list| list.kids[2] = self.spelled_out(list));
        } else if lists.iter().any(|list| list.kids[2] != Shape::ANY_ORDER) {
            let open = lists.iter_mut().filter(|list| list.kids[2] == Shape::ANY_ORDER);
            open.for_each(|list| list.kids[2] = self.starting_with(list.kids[1]));
        }
    }

    fn merge_rows(&mut self, rows: &[Row]) -> Row {
        let column = |at: usize| rows.iter().flat_map(|row| row[at].iter().copied()).collect();
        (0..rows[0].len()).map(|at| self.antichain(column(at))).collect()
    }

    fn row_within(&mut self, inner: &Row, outer: &Row) -> bool {
        inner.iter().zip(outer).all(|(a, b)| a.iter().all(|&a| b.iter().any(|&b| self.plainly_within(a, b))))
    }
}

/// The rows that differ in the fewest children. Merging is exact if that is one.
fn closest_pair(head: Head, rows: &[Row]) -> Option<(usize, usize, usize)> {
    let distance = |a: &Row, b: &Row| {
        (0..a.len()).filter(|&at| a[at] != b[at]).map(|at| if head.is_factor(at) { 1 } else { 2 }).sum()
    };
    (0..rows.len()).flat_map(|b| (0..b).map(move |a| (distance(&rows[a], &rows[b]), a, b))).min()
}

fn capped(mut scalars: Scalars) -> Scalars {
    if scalars.ints.intervals().len() > MOST_INTERVALS {
        scalars.ints = scalars.ints.hull();
    }
    if scalars.strings.finite().is_some_and(|strings| strings.len() > MOST_STRINGS) {
        scalars.strings = Strings::all();
    }
    scalars
}
