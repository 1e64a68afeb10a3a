//! Operators on sets and lists of tuples.

use rascal_light_model::Span;
use rascal_light_shapes::{Alt, Contents, Head, Kids, Kinds, Scalars, Shape};

use super::collections::{at_most, collapsed};
use crate::domain::{Def, Step, Store, Val};
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Frame};

impl Frame<'_, '_> {
    /// The columns of each alternative; `None` if it may be something other than a tuple that wide.
    fn rows(&mut self, shape: Shape, least_width: usize) -> Option<Vec<Kids>> {
        let node = self.shapes().get(shape);
        let row =
            |alt: &Alt| (matches!(alt.head, Head::Tuple(_)) && alt.kids.len() >= least_width).then(|| alt.kids.clone());
        node.alts.iter().map(row).collect::<Option<_>>().filter(|_| node.scalars == Scalars::default())
    }

    fn pairs(&mut self, shape: Shape) -> Option<[Shape; 2]> {
        let rows = self.rows(shape, 2).filter(|rows| rows.iter().all(|row| row.len() == 2))?;
        Some([0, 1].map(|at| self.shapes().join_all(rows.iter().map(|row| row[at]))))
    }

    /// One column stands for itself.
    fn of_rows(&mut self, rows: impl IntoIterator<Item = Kids>) -> Shape {
        let shapes = self.shapes();
        let rows: Vec<Shape> =
            rows.into_iter().map(|row| if let [only] = row[..] { only } else { shapes.of_tuple(&row) }).collect();
        shapes.join_all(rows)
    }

    fn collection_of(&mut self, head: Head, contents: &Contents) -> Option<Val> {
        let shape = self.shapes().of_contents(head, contents);
        self.inhabited(shape)
    }

    /// `relation[a, _]`
    pub(crate) fn select_rows(
        &mut self,
        relation: &Val,
        head: Head,
        keys: &[Option<Val>],
        span: Span,
        store: &Store,
    ) -> Option<Val> {
        let contents = self.shapes().contents(relation.shape, head);
        let Some(mut rows) = self.rows(contents.elements, keys.len() + 1) else {
            return Some(self.unknown_operation(span, store));
        };
        let shapes = self.shapes();
        for (at, key) in keys.iter().enumerate() {
            let Some(key) = key else { continue };
            let choices = shapes.contents(key.shape, Head::Set).elements;
            rows.retain(|row| shapes.overlaps(row[at], key.shape) || shapes.overlaps(row[at], choices));
        }
        let rest = self.of_rows(rows.iter().map(|row| Kids::from_slice(&row[keys.len()..])));
        self.collection_of(head, &Contents::new(at_most(&contents.sizes), rest))
    }

    pub(crate) fn project_columns(&mut self, subject: &Val, columns: &[u32], span: Span, store: &Store) -> Option<Val> {
        let width = columns.iter().max().map_or(0, |last| *last as usize + 1);
        let head = self.sorts(subject.shape).only_collection();
        let contents = head.map(|head| self.shapes().contents(subject.shape, head));
        let whole = match &contents {
            Some(entries) if head == Some(Head::Map) => self.shapes().of_tuple(&[entries.elements, entries.values]),
            Some(contents) => contents.elements,
            None => subject.shape,
        };
        let Some(rows) = self.rows(whole, width) else { return self.other_subject(subject, "<..>", span, store) };
        let picked = self.of_rows(rows.iter().map(|row| columns.iter().map(|&at| row[at as usize]).collect()));
        match (contents, columns) {
            (Some(contents), _) if head == Some(Head::List) => {
                self.collection_of(Head::List, &Contents::new(contents.sizes, picked))
            }
            (Some(contents), [0]) if head == Some(Head::Map) => {
                let keys = self.collection_of(Head::Set, &Contents::new(contents.sizes, picked))?;
                let keys = Val::new(keys.shape, self.symbols.define(Def::KeysIn(subject.clone())));
                self.define_alike(&keys, subject);
                Some(keys)
            }
            (Some(contents), _) => self.collection_of(Head::Set, &Contents::new(collapsed(&contents.sizes), picked)),
            (None, [only]) => Some(self.domain().part_within(subject, &Step::Index(*only), picked)),
            (None, _) => self.inhabited(picked),
        }
    }

    pub(crate) fn transitive_closure(&mut self, relation: &Val, span: Span, store: &Store) -> Option<Val> {
        let head = self.sorts(relation.shape).only_collection().filter(|&head| head != Head::Map);
        let contents = head.map(|head| self.shapes().contents(relation.shape, head));
        let Some(((head, contents), [from, to])) =
            head.zip(contents.clone()).zip(contents.and_then(|contents| self.pairs(contents.elements)))
        else {
            // Most often a right operand is yet to be written, so the code after it is not taken for dead.
            return self
                .other_subject(relation, "+", span, store)
                .or_else(|| Some(self.unknown_operation(span, store)));
        };
        let vertices = self.shapes().join(from, to);
        let pair = self.shapes().of_tuple(&[vertices, vertices]);
        self.collection_of(head, &Contents::new(contents.sizes.above(true), pair))
    }

    /// `*` pairs the elements; `join` also flattens those that are tuples.
    pub(crate) fn product(&mut self, left: &Val, right: &Val, flatten: bool, span: Span, results: &mut Vec<Val>) {
        for head in [Head::List, Head::Set] {
            let [a, b] = [left, right].map(|operand| self.shapes().contents(operand.shape, head));
            if !a.exists() || !b.exists() {
                continue;
            }
            let mut columns = |elements: Shape| match flatten && self.sorts(elements).contains(Sorts::TUPLE) {
                true => self.rows(elements, 0),
                false => Some(vec![Kids::from_slice(&[elements])]),
            };
            let pairs = match columns(a.elements).zip(columns(b.elements)) {
                Some((lefts, rights)) => self.glued(&lefts, &rights, span),
                None => self.shapes().of_kinds(Kinds::TUPLE),
            };
            let sizes = a.sizes.hull().multiply(&b.sizes.hull());
            results.extend(
                self.collection_of(head, &Contents::new(if flatten { collapsed(&sizes) } else { sizes }, pairs)),
            );
        }
    }

    pub(crate) fn compose_relations(&mut self, left: &Val, right: &Val, span: Span, results: &mut Vec<Val>) {
        for head in [Head::List, Head::Set, Head::Map] {
            let [a, b] = [left, right].map(|operand| self.shapes().contents(operand.shape, head));
            if !a.exists() || !b.exists() {
                continue;
            }
            let contents = if head == Head::Map {
                Contents { sizes: at_most(&a.sizes), elements: a.elements, values: b.values }
            } else if let Some(([from, _], [_, to])) = self.pairs(a.elements).zip(self.pairs(b.elements)) {
                Contents::any_size(self.shapes().of_tuple(&[from, to]))
            } else {
                let operands = self.shapes().of_tuple(&[left.shape, right.shape]);
                self.mismatch(span, operands, About::Operation("o"), false);
                Contents::any_size(self.shapes().of_tuple(&[Shape::VALUE; 2]))
            };
            results.extend(self.collection_of(head, &contents));
        }
    }
}
