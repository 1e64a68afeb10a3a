use proptest::prelude::*;
use rascal_light_shapes::{FilterKind, Landmarks, Shape, Shapes, Widening};

use crate::arbitrary::{arena, grammar, grown, pattern, trees};

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn join_is_an_upper_bound(a in grammar(), b in grammar(), trees in trees()) {
        let shapes = &mut arena();
        let (a, b) = (a.shape(shapes), b.shape(shapes));
        let (joined, union) = (shapes.join(a, b), shapes.union(&[a, b]));
        prop_assert!(shapes.within(a, joined) && shapes.within(b, joined));
        prop_assert_eq!((joined, a, a), (shapes.join(b, a), shapes.join(a, a), shapes.join(a, Shape::EMPTY)));
        for tree in trees {
            let in_either = tree.lies_in(shapes, a) || tree.lies_in(shapes, b);
            prop_assert_eq!(tree.lies_in(shapes, union), in_either);
            prop_assert!(tree.lies_in(shapes, joined) || !in_either);
        }
    }

    #[test]
    fn meet_and_difference_keep_every_member(a in grammar(), b in grammar(), trees in trees()) {
        let shapes = &mut arena();
        let (a, b) = (a.shape(shapes), b.shape(shapes));
        let (common, rest) = (shapes.meet(a, b), shapes.minus(a, b));
        prop_assert!(shapes.within(rest, a));
        prop_assert_eq!((shapes.meet(a, Shape::VALUE), shapes.minus(a, a)), (a, Shape::EMPTY));
        for tree in trees.iter().filter(|tree| tree.lies_in(shapes, a)) {
            prop_assert!(tree.lies_in(shapes, if tree.lies_in(shapes, b) { common } else { rest }), "{:?}", tree);
        }
    }

    #[test]
    fn a_join_absorbs_its_operands(a in grammar(), b in grammar()) {
        let shapes = &mut arena();
        let (a, b) = (a.shape(shapes), b.shape(shapes));
        let joined = shapes.join(a, b);
        let (met, again) = (shapes.meet(a, joined), shapes.join(a, joined));
        prop_assert!(shapes.equal(met, a) && shapes.equal(again, joined));
    }

    #[test]
    fn inclusion_never_leaves_a_member_out(a in grammar(), b in grammar(), trees in trees()) {
        let shapes = &mut arena();
        let (a, b) = (a.shape(shapes), b.shape(shapes));
        let tidied = shapes.tidy(a);
        let declared = shapes.declared_around(a);
prop_assert!(shapes.within(a, tidied) && shapes.within(a, declared));
        if shapes.within(a, b) {
            prop_assert!(trees.iter().all(|tree| !tree.lies_in(shapes, a) || tree.lies_in(shapes, b)));
        }
    }

    #[test]
    fn a_pattern_splits_a_shape(a in grammar(), pattern in pattern(), trees in trees()) {
        let shapes = &mut arena();
        let (shape, filter) = (a.shape(shapes), pattern.filter(shapes));
        let (matched, rejected) = (shapes.matching(filter, shape), shapes.rejected(filter, shape));
        for tree in trees.iter().filter(|tree| tree.lies_in(shapes, shape)) {
            prop_assert!(tree.lies_in(shapes, if pattern.matches(tree) { matched } else { rejected }), "{:?}", tree);
            prop_assert!(!pattern.is_free_of_lists() || !pattern.matches(tree) || !tree.lies_in(shapes, rejected));
        }
    }

    #[test]
    fn a_match_at_any_depth_is_possible_just_where_one_is_found(a in grammar(), pattern in pattern(), upwards: bool) {
        let shapes = &mut arena();
        let (shape, inner) = (a.shape(shapes), pattern.filter(shapes));
        let deep = shapes.filter(FilterKind::Deep { inner, locate: false });
        // Each answer builds on those before it.
        let mut parts = shapes.subterms(&[shape]);
        if upwards {
            parts.reverse();
        }
        for part in parts {
            prop_assert_eq!(shapes.may_match(inner, part), !shapes.matching(inner, part).is_empty());
            prop_assert_eq!(shapes.may_match(deep, part), !shapes.found(inner, part).is_empty());
        }
    }

    #[test]
    fn widening_covers_a_growing_chain_and_ends(a in grammar(), b in grammar()) {
        let shapes = &mut arena();
        let (mut shape, other, mut widening) = (a.shape(shapes), b.shape(shapes), Widening::default());
        let is_stable = (0..12).any(|_| {
            let next = grown(shapes, shape, other);
            let widened = widening.step(shapes, shape, next, &Landmarks::default());
            assert!(shapes.within(shape, widened) && shapes.within(next, widened));
            std::mem::replace(&mut shape, widened) == widened
        });
        prop_assert!(is_stable);
    }

    #[test]
    fn results_do_not_depend_on_what_the_arena_held(a in grammar(), b in grammar(), earlier in grammar()) {
        let (fresh, used) = (&mut arena(), &mut arena());
        let (old, second) = (earlier.shape(used), b.shape(used));
        used.join(old, second);
        used.meet(second, old);
        let digests = |shapes: &mut Shapes| {
            let (a, b) = (a.shape(shapes), b.shape(shapes));
            [shapes.join(a, b), shapes.meet(a, b), shapes.minus(a, b), shapes.tidy(a)].map(|shape| shapes.digest(shape))
        };
        prop_assert_eq!(digests(fresh), digests(used));
    }
}
