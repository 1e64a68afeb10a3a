//! Where integers stand to the elements of collections.

use crate::domain::linear::Constraint;
use crate::domain::{Measure, Store, Val};
use crate::interpret::Frame;
use crate::interpret::sorts::Sorts;

impl Frame<'_, '_> {
    /// Any integer may be about to become an element or a bound, or may have just been drawn.
    pub(crate) fn place(&mut self, val: &Val, store: &mut Store) -> Option<()> {
        let is_number = self.tracked().bounds && self.sorts(val.shape) == Sorts::INT && !self.may_be_nothing(val.shape);
        if is_number && !self.symbols.is_anonymous(val.sym) { self.domain().place(store, val) } else { Some(()) }
    }

    /// Notes that the new list has integers from `first` up to, but without, `end`.
    pub(crate) fn define_range(&mut self, new: &Val, first: &Val, end: &Val) {
        if self.tracked().bounds {
            let (holds, [first, end]) =
                (Measure::Holds.of(new.sym), [first, end].map(|bound| self.domain().position(bound).is_at_least));
            self.symbols.related.define(holds, [Constraint::at_most(holds, first), Constraint::not_both(holds, end)]);
        }
    }
}
