//! The laws, held to every point of a small cube.

use proptest::prelude::*;
use rascal_light_shapes::Ints;

use super::{Constraint, Stride, System, Unknown, Wanted};

type Point = [i64; 3];

fn wanted() -> Wanted {
    Wanted::between(vec![Unknown(0), Unknown(4)], vec![Unknown(8)])
}

fn points() -> impl Iterator<Item = Point> {
    (0..729).map(|n| [n % 9 - 4, n / 9 % 9 - 4, n / 81 - 4])
}

fn has(values: Stride, number: i64) -> bool {
    values.meet(Stride::around(&Ints::one(number))).is_some()
}

fn sum(terms: &[(Unknown, i64)], point: Point) -> i64 {
    terms.iter().map(|&(unknown, factor)| factor * point[unknown.0 as usize / 4]).sum()
}

fn meets(constraints: &[Constraint], point: Point) -> bool {
    constraints.iter().all(|constraint| has(constraint.values, sum(&constraint.terms, point)))
}

fn constraint() -> impl Strategy<Value = Constraint> {
    let values = prop_oneof![
        (-6..6i64).prop_map(|low| Stride::around(&Ints::at_least(low))),
        (-6..6i64, 0..5i64).prop_map(|(low, width)| Stride::around(&Ints::range(low, low + width))),
        (2..5i64, 0..3i64)
            .prop_map(|(modulus, residue)| Stride::multiples_of(modulus).plus(Stride::around(&Ints::one(residue)))),
    ];
    ([-3..4i64, -2..3i64, -1..2i64], values)
        .prop_map(|(factors, values)| Constraint::new((0..).step_by(4).map(Unknown).zip(factors), values))
}

fn constraints() -> impl Strategy<Value = Vec<Constraint>> {
    prop::collection::vec(constraint(), 0..4)
}

/// Clauses on three bits.
fn clauses() -> impl Strategy<Value = Vec<Constraint>> {
    let clause = [-1..2i64, -1..2i64, -1..2i64].prop_filter("no literal", |signs| signs != &[0; 3]).prop_map(|signs| {
        let least = 1 - signs.iter().filter(|&&sign| sign < 0).count() as i64;
        Constraint::new([1, 5, 9].map(Unknown).into_iter().zip(signs), Stride::around(&Ints::at_least(least)))
    });
    prop::collection::vec(clause, 0..4)
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn no_point_is_lost(given in constraints(), asked in constraint()) {
        let system = System::of(given.clone());
        let projected = system.as_ref().and_then(|system| system.project(|unknown| unknown.0 > 0));
        let values = system.as_ref().and_then(|system| system.values(&asked.terms));
        for point in points().filter(|&point| meets(&given, point)) {
            prop_assert!(system.as_ref().is_some_and(|system| meets(system.constraints(), point)));
            prop_assert!(projected.as_ref().is_some_and(|system| meets(system.constraints(), [9, point[1], point[2]])));
            prop_assert!(values.is_some_and(|values| has(values, sum(&asked.terms, point))));
        }
    }

    #[test]
    fn no_assignment_of_bits_is_lost(a in clauses(), b in clauses()) {
        let (first, second) = (System::of(a.clone()).unwrap_or_default(), System::of(b.clone()).unwrap_or_default());
        let (joined, widened, projected) = (first.join(&second, &wanted()), first.widen(&second), first.project(|it| it.0 > 1));
        for point in (0..8).map(|n| [n & 1, n >> 1 & 1, n >> 2]).filter(|&point| meets(&a, point) || meets(&b, point)) {
            prop_assert!(meets(joined.constraints(), point) && meets(widened.constraints(), point));
            let is_kept = projected.as_ref().is_some_and(|system| meets(system.constraints(), [1 - point[0], point[1], point[2]]));
            prop_assert!(!meets(&a, point) || (is_kept && first.bits_may_hold()));
        }
    }

    #[test]
    fn join_and_widening_are_upper_bounds(a in constraints(), b in constraints()) {
        let (first, second) = (System::of(a.clone()).unwrap_or_default(), System::of(b.clone()).unwrap_or_default());
        let (joined, widened) = (first.join(&second, &wanted()), first.widen(&second));
        prop_assert_eq!(&widened.widen(&second), &widened);
        for point in points().filter(|&point| meets(&a, point) || meets(&b, point)) {
            prop_assert!(meets(joined.constraints(), point) && meets(widened.constraints(), point));
        }
    }
}

#[test]
fn two_points_join_to_their_line() {
    let point = |x: i64, y: i64| {
        System::of([(0, x), (4, y)].map(|(at, n)| Constraint::bounding(Unknown(at), Stride::around(&Ints::one(n)))))
            .unwrap()
    };
    let line = point(0, 1).join(&point(1, 3), &wanted());
    assert_eq!(line.values(&[(Unknown(4), 1), (Unknown(0), -2)]), Some(Stride::ONE));
}
