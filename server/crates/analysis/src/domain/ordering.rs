//! The reduction between integers and the sets of those above them.
//!
//! Linear relations speak of single integers, and inclusions of all elements of a collection at once. So the order
//! between two integers is stated as inclusions before one of them becomes an element, and read back when it is drawn.

use rascal_light_shapes::{Ints, Lattice};

use super::linear::{Constraint, Stride, Unknown};
use super::measures::Path;
use super::{Domain, Measure, Reading, Step, Store, Val, Var};

/// An integer is compared with this many others.
const MOST_BOUNDS: usize = 8;

/// Where the probe stands to an integer.
#[derive(Clone, Copy)]
pub struct Position {
    pub is_above: Unknown,
    pub is_at_least: Unknown,
}

impl Domain<'_> {
    pub fn position(&mut self, number: &Val) -> Position {
        let [is_above, is_at_least] = [false, true].map(|or_equal| {
            let above = self.follow(number, &[Step::Above { or_equal }]);
            self.measure(&above, Measure::Holds).unknown
        });
        let is = Measure::Is.of(number.sym);
        let laws = [
            Constraint::at_most(is_above, is_at_least),
            Constraint::at_most(is, is_at_least),
            Constraint::not_both(is, is_above),
        ];
        [is_above, is_at_least].into_iter().for_each(|unknown| self.symbols.related.define(unknown, laws.clone()));
        Position { is_above, is_at_least }
    }

    /// That no element of the collection is above the integer; or, if it is the `least`, that none is below.
    pub fn bounding_all(&mut self, collection: &Val, bound: &Val, is_least: bool) -> Constraint {
        let (holds, Position { is_above, is_at_least }) =
            (self.measure(collection, Measure::Holds).unknown, self.position(bound));
        if is_least { Constraint::at_most(holds, is_at_least) } else { Constraint::not_both(holds, is_above) }
    }

    /// Whether that surely holds.
    pub fn bounds_all(&mut self, store: &Store, collection: &Val, bound: &Val, is_least: bool) -> bool {
        let (holds, Position { is_above, is_at_least }) =
            (self.measure(collection, Measure::Holds), self.position(bound));
        let (unknown, count) = if is_least { (is_at_least, Stride::ZERO) } else { (is_above, Stride::ONE) };
        !self.may_count(store, &[(holds, Stride::ONE), (Reading { unknown, values: Stride::ALL }, count)])
    }

    /// The integers of the variables, and then their sizes.
    pub fn bounds(&mut self, store: &Store, besides: &Val) -> Vec<Val> {
        let mut bounds: Vec<(bool, Val)> = Vec::new();
        for (var, val) in store.iter().filter(|(var, _)| !matches!(var, Var::Temporary(_))) {
            for path in self.paths_of(var, val).into_iter().filter(Path::is_bound) {
                let bound = self.follow(val, &path.steps);
                let is_new = bound.sym != besides.sym
                    && !self.symbols.is_anonymous(bound.sym)
                    && bounds.iter().all(|(_, known)| known.sym != bound.sym);
                bounds.extend(is_new.then_some((path.steps.last() == Some(&Step::Size), bound)));
            }
        }
        bounds.sort_by_key(|(is_size, _)| *is_size);
        bounds.into_iter().map(|(_, bound)| bound).take(MOST_BOUNDS).collect()
    }

    /// Makes both kinds of relation say what either does of the order between this integer and the others.
    pub fn place(&mut self, store: &mut Store, number: &Val) -> Option<()> {
        let (own, is) = (self.position(number), self.measure(number, Measure::Is).unknown);
        let bounds: Vec<(Position, Val)> =
            self.bounds(store, number).into_iter().map(|bound| (self.position(&bound), bound)).collect();
        // On this path it may be a constant, which has a name of its own.
        self.assume_related(store, vec![Constraint::equal(is, Measure::Is.of(number.sym))])?;
        let asked: Vec<Unknown> = bounds.iter().flat_map(|(it, _)| [it.is_above, it.is_at_least]).collect();
        // The integer itself is a probe.
        let of_itself =
            self.known_of(store, &[is], vec![Constraint::bounding(is, Stride::ONE)])?.settled_bits(&asked)?;
        for ((other, bound), settled) in bounds.iter().zip(of_itself.chunks(2)) {
            let told = match settled {
                [Some(true), _] => Ints::at_least(1),
                [_, Some(false)] => Ints::at_most(-1),
                [Some(false), Some(true)] => Ints::one(0),
                [Some(false), _] => Ints::at_most(0),
                [_, Some(true)] => Ints::at_least(0),
                _ => Ints::all(),
            };
            let by_shapes = self.shapes.ints(number.shape).subtract(self.shapes.ints(bound.shape));
            let are_related = [number, bound].iter().all(|val| self.symbols.related.has(Measure::Number.of(val.sym)));
            let known = if are_related { self.difference(store, number, bound).meet(&by_shapes) } else { by_shapes };
            let difference = Some(known.meet(&told)).filter(|difference| !difference.is_empty())?;
            let mut learned = if difference == known {
                Vec::new()
            } else {
                self.sum_in(&[(1, number), (-1, bound)], Stride::around(&difference))
            };
            for (low, high, gap) in [(own, *other, difference.negate()), (*other, own, difference)] {
                if gap.within(&Ints::at_least(1)) {
                    learned.push(Constraint::at_most(high.is_at_least, low.is_above));
                } else if gap.within(&Ints::at_least(0)) {
                    learned.extend([
                        Constraint::at_most(high.is_at_least, low.is_at_least),
                        Constraint::at_most(high.is_above, low.is_above),
                    ]);
                }
            }
            self.assume_related(store, learned)?;
        }
        Some(())
    }
}
