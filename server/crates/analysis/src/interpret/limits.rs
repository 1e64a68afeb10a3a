//! Bounds on the size of an abstract value. Sharing lets a value double with each step of a program.

use rascal_light_model::Span;
use rascal_light_shapes::{Kids, Kinds, Shape};

use super::Frame;
use crate::domain::Val;

/// A shape whose smallest member has more subterms than this is known by its type.
const MOST_SUBTERMS: u32 = 2_000;
/// Tuples that are glued together are known only as tuples past this many columns, or this many alternatives.
const MOST_COLUMNS: usize = 64;
const MOST_ROWS: usize = 64;

impl Frame<'_, '_> {
    pub(super) fn bounded(&mut self, val: Val, span: Span) -> Val {
        if val.shape.is_empty() || self.shapes().get(val.shape).least_size <= MOST_SUBTERMS {
            return val;
        }
        self.note_bound(span);
        Val::new(self.shapes().declared_around(val.shape), val.sym)
    }

    /// Each of the left rows followed by each of the right, as a tuple.
    pub(super) fn glued(&mut self, lefts: &[Kids], rights: &[Kids], span: Span) -> Shape {
        let widest = |rows: &[Kids]| rows.iter().map(|row| row.len()).max().unwrap_or(0);
        if lefts.len() * rights.len() > MOST_ROWS || widest(lefts) + widest(rights) > MOST_COLUMNS {
            self.note_bound(span);
            return self.shapes().of_kinds(Kinds::TUPLE);
        }
        let rows = lefts.iter().flat_map(|left| rights.iter().map(move |right| [&left[..], right].concat()));
        let tuples: Vec<Shape> = rows.map(|row| self.shapes().of_tuple(&row)).collect();
        self.shapes().join_all(tuples)
    }

    pub(super) fn note_bound(&mut self, span: Span) {
        if let Some(recorder) = &mut self.recorder {
            recorder.outgrown.get_or_insert(span);
        }
    }
}
