//! The binary operators that are no tests, and arithmetic among them.

use rascal_light_model::core::BinaryOp;
use rascal_light_model::{Code, Dialect, Span};
use rascal_light_shapes::{Alt, Head, Ints, Kinds, Lattice, Scalars};

use crate::domain::linear::{Constraint, Stride};
use crate::domain::{Measure, Store, Val};
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Frame, Trouble};

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "+",
        BinaryOp::Subtract => "-",
        BinaryOp::Multiply => "*",
        BinaryOp::Divide => "/",
        BinaryOp::Remainder => "%",
        BinaryOp::Modulo => "mod",
        BinaryOp::Intersect => "&",
        BinaryOp::Join => "join",
        _ => "o",
    }
}

/// Whether the operator takes one value of each of these sorts.
fn is_defined(op: BinaryOp, left: Sorts, right: Sorts) -> bool {
    let sequences = Sorts::LIST | Sorts::SET;
    let alike = |sorts: Sorts| left == right && sorts.contains(left);
    let numbers = Sorts::NUMBER.contains(left | right);
    match op {
        BinaryOp::Add => {
            let path = (left, right) == (Sorts::LOC, Sorts::STR);
            numbers
                || path
                || sequences.intersects(left | right)
                || alike(Sorts::TUPLE | Sorts::MAP | Sorts::STR | Sorts::FUNCTION)
        }
        BinaryOp::Subtract => numbers || sequences.contains(left) || alike(Sorts::MAP | Sorts::DATETIME),
        BinaryOp::Multiply => numbers || alike(sequences),
        BinaryOp::Divide => numbers,
        BinaryOp::Remainder | BinaryOp::Modulo => alike(Sorts::INT),
        BinaryOp::Intersect => alike(Sorts::COLLECTION),
        BinaryOp::Join => alike(sequences),
        _ => alike(Sorts::COLLECTION | Sorts::FUNCTION),
    }
}

/// Rascal adds the modulus to a negative remainder, whatever its sign.
fn modulo_negative(dividends: &Ints, moduli: &Ints) -> Ints {
    let remainders = dividends.remainder(moduli);
    remainders.meet(&Ints::at_least(0)).join(&remainders.meet(&Ints::at_most(-1)).add(moduli))
}

impl Frame<'_, '_> {
    pub(crate) fn operate(
        &mut self,
        op: BinaryOp,
        left: &Val,
        right: &Val,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let right = &if op == BinaryOp::Add { self.appended(left, right) } else { right.clone() };
        let (lefts, rights) = (self.sorts(left.shape), self.sorts(right.shape));
        let mut results = Vec::new();
        if lefts.intersects(Sorts::NUMBER) && rights.intersects(Sorts::NUMBER) {
            results.extend(self.arithmetic(op, left, right, span, store));
        }
        let both = lefts & rights;
        match op {
            BinaryOp::Add => {
                self.add_to_collections(left, right, &mut results, store);
                results.extend(both.contains(Sorts::MAP).then(|| self.override_entries(left, right, store)));
                self.add_others(left, right, span, &mut results);
            }
            BinaryOp::Subtract => {
                self.subtract_from_collections(left, right, &mut results, store);
                if both.contains(Sorts::DATETIME) {
                    results.push(self.duration(lefts | rights == Sorts::DATETIME, span, store));
                }
            }
            BinaryOp::Intersect => self.intersect(left, right, &mut results),
            BinaryOp::Multiply | BinaryOp::Join => self.product(left, right, op == BinaryOp::Join, span, &mut results),
            BinaryOp::Compose => {
                self.compose_relations(left, right, span, &mut results);
                results.extend(both.contains(Sorts::FUNCTION).then(|| self.compose_functions(left, right)));
            }
            _ => {}
        }
        results.retain(|result| !result.shape.is_empty());
        let pairs = || lefts.iter().flat_map(|left| rights.iter().map(move |right| is_defined(op, left, right)));
        if !pairs().all(|defined| defined) {
            let operands = self.shapes().of_tuple(&[left.shape, right.shape]);
            self.mismatch(
                span,
                operands,
                About::Operation(symbol(op)),
                results.is_empty() && !pairs().any(|defined| defined),
            );
        }
        (!results.is_empty()).then(|| self.domain().join_vals(&results.iter().collect::<Vec<_>>()))
    }

    fn arithmetic(&mut self, op: BinaryOp, left: &Val, right: &Val, span: Span, store: &mut Store) -> Option<Val> {
        let (dialect, are_ints) =
            (self.function.dialect, self.sorts(left.shape) | self.sorts(right.shape) == Sorts::INT);
        let shapes = self.shapes();
        let (a, b) = (shapes.node(left.shape), shapes.node(right.shape));
        let (x, y) = (&a.scalars.ints, &b.scalars.ints);
        let ints = match op {
            BinaryOp::Add => x.add(y),
            BinaryOp::Subtract if are_ints => x.subtract(y).meet(&self.domain().difference(store, left, right)),
            BinaryOp::Subtract => x.subtract(y),
            BinaryOp::Multiply if left.sym == right.sym => x.multiply(y).meet(&Ints::at_least(0)),
            BinaryOp::Multiply => x.multiply(y),
            BinaryOp::Divide => x.divide(y),
            BinaryOp::Remainder => x.remainder(y),
            BinaryOp::Modulo if dialect == Dialect::Light => x.modulo(y),
            BinaryOp::Modulo => x.modulo(y).join(&modulo_negative(x, &y.meet(&Ints::at_most(-1)))),
            _ => return None,
        };
        let kinds = (a.scalars.kinds | b.scalars.kinds) & Kinds::FRACTIONAL;
        if matches!(op, BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Modulo) {
            let bad = if (op, dialect) == (BinaryOp::Modulo, Dialect::Light) { Ints::at_most(0) } else { Ints::one(0) };
            if !y.meet(&bad).is_empty() || b.has(Kinds::FRACTIONAL) {
                let certain = y.within(&bad) && !b.has(Kinds::FRACTIONAL);
                let bad = self.shapes().of_ints(bad);
                if self.recorder.is_some() {
                    self.suspect_narrowed(span, right, bad, store.clone());
                }
                self.raise_named(
                    "ArithmeticException",
                    Trouble::fault(Code::DivisionByZero, span, right.shape, certain)
                        .about(About::Operation(symbol(op))),
                    store,
                );
                let allowed = self.shapes().minus(right.shape, bad);
                self.domain().assume_narrowed(store, right, allowed)?;
            }
        }
        let shape = self.shapes().of_scalars(Scalars { kinds, ints, ..Scalars::default() });
        let result = self.inhabited(shape)?;
        if are_ints && self.relates(&[left, right]) {
            self.define_arithmetic(op, &result, left, right);
        }
        Some(result)
    }

    fn define_arithmetic(&mut self, op: BinaryOp, result: &Val, left: &Val, right: &Val) {
        let [x, y] = [left, right].map(|val| self.engine.caches.shapes.ints(val.shape).clone());
        // No linear relation fixes the result of these, but the same operands give the same one.
        if self.tracked().numbers && matches!(op, BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Modulo) {
            let same = self.application((op, self.function.dialect), &[left.clone(), right.clone()]);
            let [own, same] = [result.sym, same].map(|sym| Measure::Number.of(sym));
            self.symbols.related.define(own, [Constraint::equal(own, same)]);
        }
        match (op, x.single(), y.single()) {
            (BinaryOp::Add, ..) => self.define(result, &[(1, left), (1, right), (-1, result)], Stride::ZERO),
            (BinaryOp::Subtract, ..) => self.define(result, &[(1, left), (-1, right), (-1, result)], Stride::ZERO),
            (BinaryOp::Multiply, _, Some(factor)) => self.define(result, &[(factor, left), (-1, result)], Stride::ZERO),
            (BinaryOp::Multiply, Some(factor), _) => {
                self.define(result, &[(factor, right), (-1, result)], Stride::ZERO)
            }
            (BinaryOp::Divide, _, Some(divisor)) => {
                self.define(result, &[(1, left), (-divisor, result)], Stride::around(&x.remainder(&y)))
            }
            (BinaryOp::Remainder | BinaryOp::Modulo, _, Some(divisor)) => {
                self.define(result, &[(1, left), (-1, result)], Stride::multiples_of(divisor))
            }
            (BinaryOp::Remainder | BinaryOp::Modulo, ..) if y.within(&Ints::at_least(0)) => {
                self.define_from(result, right, &Ints::at_most(-1))
            }
            _ => {}
        }
    }

    /// The difference of two dates. Where the operands may be something else too, that is trouble enough.
    fn duration(&mut self, surely_dates: bool, span: Span, store: &Store) -> Val {
        if surely_dates {
            return self.unknown_operation(span, store);
        }
        let shape = self.shapes().of_kinds(Kinds::NODE);
        self.fresh(shape)
    }

    /// `+` on strings, locations, tuples and functions.
    fn add_others(&mut self, left: &Val, right: &Val, span: Span, results: &mut Vec<Val>) {
        let both = self.sorts(left.shape) & self.sorts(right.shape);
        let shapes = self.shapes();
        let (a, b) = (shapes.node(left.shape), shapes.node(right.shape));
        let mut scalars = Scalars::default();
        if both.contains(Sorts::STR) {
            scalars.strings = a.scalars.strings.concatenate(&b.scalars.strings);
        }
        scalars.kinds.set(Kinds::LOC, a.has(Kinds::LOC) && !b.scalars.strings.is_empty());
        scalars.kinds.set(Kinds::FUNCTION, both.contains(Sorts::FUNCTION));
        scalars.kinds.set(Kinds::TUPLE, both.contains(Sorts::TUPLE) && (a.has(Kinds::TUPLE) || b.has(Kinds::TUPLE)));
        let mut shape = shapes.of_scalars(scalars);
        if both.contains(Sorts::TUPLE) {
            let rows = |alts: &[Alt]| {
                alts.iter()
                    .filter(|alt| matches!(alt.head, Head::Tuple(_)))
                    .map(|alt| alt.kids.clone())
                    .collect::<Vec<_>>()
            };
            let tuples = self.glued(&rows(&a.alts), &rows(&b.alts), span);
            shape = self.shapes().union(&[shape, tuples]);
        }
        results.extend(self.inhabited(shape));
    }
}
