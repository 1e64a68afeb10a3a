use proptest::prelude::*;
use rascal_light_shapes::{Ints, Lattice, Strings};

fn bound() -> impl Strategy<Value = i64> {
    prop_oneof![6 => -6..=6i64, 1 => Just(i64::MIN), 1 => Just(i64::MAX), 1 => any::<i64>()]
}

fn ints() -> impl Strategy<Value = Ints> {
    prop::collection::vec((bound(), bound()), 0..4).prop_map(Ints::from_intervals)
}

fn strings() -> impl Strategy<Value = Strings> {
    (prop::collection::vec("[ab]{0,2}", 0..4), any::<bool>()).prop_map(|(listed, cofinite)| {
        let strings = Strings::of(listed.into_iter().map(Into::into));
        if cofinite { strings.complement() } else { strings }
    })
}

fn assert_lattice<L: Lattice + Clone + std::fmt::Debug>(a: &L, b: &L, c: &L) {
    assert_eq!(a.join(b), b.join(a));
    assert_eq!(a.meet(b), b.meet(a));
    assert_eq!(a.join(b).join(c), a.join(&b.join(c)));
    assert_eq!(a.meet(b).meet(c), a.meet(&b.meet(c)));
    assert_eq!(&a.join(&a.meet(b)), a);
    assert_eq!(&a.meet(&a.join(b)), a);
    assert_eq!(a.meet(&b.join(c)), a.meet(b).join(&a.meet(c)));
    assert_eq!(a.within(b), a.join(b) == *b);
    assert_eq!(a.within(b), a.minus(b).is_empty());
    assert_eq!(&a.minus(b).join(&a.meet(b)), a);
    assert!(a.minus(b).meet(b).is_empty());
}

/// The members nearest to a few numbers.
fn members(ints: &Ints) -> Vec<i128> {
    let near = |&(low, high): &(i64, i64)| [low, high, (-1).clamp(low, high), 0.clamp(low, high), 3.clamp(low, high)];
    ints.intervals().iter().flat_map(near).map(i128::from).collect()
}

fn holds(ints: &Ints, number: i128) -> bool {
    ints.contains(number.clamp(i64::MIN.into(), i64::MAX.into()) as i64)
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn integer_sets_form_a_boolean_lattice(a in ints(), b in ints(), c in ints()) {
        assert_lattice(&a, &b, &c);
    }

    #[test]
    fn string_sets_form_a_boolean_lattice(a in strings(), b in strings(), c in strings()) {
        assert_lattice(&a, &b, &c);
    }

    #[test]
    fn arithmetic_covers_every_pair_of_members(a in ints(), b in ints()) {
        for (x, y) in members(&a).into_iter().flat_map(|x| members(&b).into_iter().map(move |y| (x, y))) {
            prop_assert!(holds(&a.add(&b), x + y));
            prop_assert!(holds(&a.subtract(&b), x - y));
            prop_assert!(holds(&a.multiply(&b), x * y));
            prop_assert!(y == 0 || holds(&a.divide(&b), x / y));
            prop_assert!(y == 0 || holds(&a.remainder(&b), x % y));
            prop_assert!(y <= 0 || holds(&a.modulo(&b), x.rem_euclid(y)));
            prop_assert!(x >= y || holds(&b.below(false), x) && holds(&a.above(false), y));
        }
    }

    #[test]
    fn concatenation_covers_every_pair_of_members(a in strings(), b in strings(), x in "[ab]{0,2}", y in "[ab]{0,2}") {
        prop_assert!(!a.contains(&x) || !b.contains(&y) || a.concatenate(&b).contains(&(x + &y)));
    }
}
