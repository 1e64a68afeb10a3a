//! What operations say of integers and sizes, and of calls that may be repeated, as linear relations.

use std::hash::Hash;

use rascal_light_model::core::Function;
use rascal_light_shapes::{Digest, Head, Ints, Kinds, Node, Shape};

use crate::domain::linear::{Constraint, Stride};
use crate::domain::{Def, Measure, Step, Store, Sym, Val};
use crate::interpret::Frame;
use crate::interpret::sorts::Sorts;

impl Frame<'_, '_> {
    /// Relations to a size prove subscripts safe, so those are kept wherever there are any; others only for a contract.
    pub(crate) fn relates(&self, operands: &[&Val]) -> bool {
        let matters = |val: &&Val| {
            matches!(self.symbols.def(val.sym), Def::Part(_, Step::Size))
                || self.symbols.related.has(Measure::Number.of(val.sym))
        };
        self.tracked().numbers || (self.needs_indices && operands.iter().any(matters))
    }

    /// Notes that, by how the new integer was made, the sum of these multiples of integers is one of `values`.
    pub(crate) fn define(&mut self, new: &Val, sum: &[(i64, &Val)], values: Stride) {
        let operands: Vec<&Val> = sum.iter().map(|term| term.1).filter(|val| val.sym != new.sym).collect();
        if self.relates(&operands) {
            let constraints = self.domain().sum_in(sum, values);
            self.symbols.related.define(Measure::Number.of(new.sym), constraints);
        }
    }

    /// Notes that the new integer is `base` plus something in `offset`.
    pub(crate) fn define_from(&mut self, new: &Val, base: &Val, offset: &Ints) {
        self.define(new, &[(1, new), (-1, base)], Stride::around(offset));
    }

    /// For a contract, notes that the new collection is larger than `base` by something in `offset`.
    pub(crate) fn size_from(&mut self, new: &Val, base: &Val, offset: &Ints) {
        if self.tracked().numbers {
            let [size, base] = [new, base].map(|val| self.domain().size(val));
            self.define_from(&size, &base, offset);
        }
    }

    /// Learns that `a - b` lies in `difference`.
    pub(crate) fn relate(&mut self, a: &Val, b: &Val, difference: &Ints, store: &mut Store) -> Option<()> {
        let are_variable =
            self.needs_indices && [a, b].iter().all(|val| !self.engine.caches.shapes.is_single(val.shape));
        if !are_variable && !self.relates(&[a, b]) {
            return Some(());
        }
        let constraints = self.domain().sum_in(&[(1, a), (-1, b)], Stride::around(difference));
        for val in [a, b] {
            self.symbols.related.note_compared(Measure::Number.of(val.sym));
        }
        self.domain().assume_related(store, constraints)?;
        if self.tracked().inclusions && [a, b].iter().all(|val| !self.engine.caches.shapes.is_single(val.shape)) {
            match self.domain().difference(store, a, b) {
                difference if difference.single() == Some(0) => self.domain().assume_same(store, a, b)?,
                difference if !difference.contains(0) => self.domain().assume_different(store, a, b)?,
                _ => {}
            }
        }
        [a, b].into_iter().try_for_each(|val| self.place(val, store))
    }

    /// A symbol that the same operation on the same values always gets.
    pub(crate) fn application(&mut self, operation: impl Hash, operands: &[Val]) -> Sym {
        let operands: Vec<Sym> = operands.iter().map(|operand| self.domain().identity(operand)).collect();
        match operands.iter().any(|&operand| self.symbols.is_anonymous(operand)) {
            true => self.symbols.define(Def::Fresh),
            false => self.symbols.applied(Digest::of(&operation), &operands),
        }
    }

    /// For a contract, notes that the new value equals what other calls of the function on these arguments give.
    pub(crate) fn define_call(&mut self, new: &Val, function: &Function, arguments: &[Val]) {
        let same = Val::new(new.shape, self.application(function.id, arguments));
        let is_truth = self.sorts(new.shape) == Sorts::BOOL;
        if is_truth && self.tracked().inclusions {
            self.define_test(new, function, arguments);
        }
        let mut domain = self.domain();
        let mut paths = domain.paths(new.shape);
        paths.retain(|path| matches!(path.steps[..], [] | [Step::Size]));
        let mut pairs: Vec<_> =
            paths.iter().map(|path| [new, &same].map(|val| domain.read(val, path).unknown)).collect();
        pairs.extend(is_truth.then(|| [new.sym, same.sym].map(|sym| Measure::Number.of(sym))));
        pairs.into_iter().for_each(|[own, same]| self.symbols.related.define(own, [Constraint::equal(own, same)]));
    }

    /// The values that pass a test are a set, and so a filter gives a part of that.
    fn define_test(&mut self, boolean: &Val, function: &Function, arguments: &[Val]) {
        for (at, tested) in arguments.iter().enumerate() {
            if self.are_equals_alike(tested.shape) {
                let passing = Measure::Holds
                    .of(self.application((function.id, at), &[&arguments[..at], &arguments[at + 1..]].concat()));
                let is = self.domain().measure(tested, Measure::Is).unknown;
                self.symbols.related.define_condition(boolean.sym, true, [Constraint::at_most(is, passing)]);
                self.symbols.related.define_condition(boolean.sym, false, [Constraint::not_both(is, passing)]);
            }
        }
    }

    /// Code can tell equal values apart by the order of a set, the digits of a real and the like.
    fn are_equals_alike(&mut self, shape: Shape) -> bool {
        let (shapes, hidden) =
            (self.shapes(), Kinds::OPEN | Kinds::FRACTIONAL | Kinds::LOC | Kinds::DATETIME | Kinds::FUNCTION);
        let is_plain = |node: &Node| {
            !node.has(hidden)
                && node.alts.iter().all(|alt| !matches!(alt.head, Head::Set | Head::Map | Head::Closure(_)))
        };
        shapes.subterms(&[shape]).into_iter().all(|part| is_plain(shapes.get(part)))
    }

    /// Learns what a Boolean is, if it is the result of a call.
    pub(crate) fn assume_truth(&mut self, val: &Val, truth: bool, store: &mut Store) -> Option<()> {
        if let condition @ [_, ..] = self.symbols.related.condition(val.sym, truth) {
            let condition = condition.to_vec();
            self.domain().assume_possible(store, condition)?;
        }
        let unknown = Measure::Number.of(val.sym);
        if !self.symbols.related.has(unknown) {
            return Some(());
        }
        let fact = vec![Constraint::bounding(unknown, if truth { Stride::ONE } else { Stride::ZERO })];
        self.domain().values(store, &[(unknown, 1)], fact.clone())?;
        self.domain().assume_related(store, fact)
    }
}
