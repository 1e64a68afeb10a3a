//! The interpreter's `||` and `all`. Each covers the manual's reading too.

use rascal_light_model::Span;
use rascal_light_model::core::{Every, Goal, Pitfall};
use rascal_light_shapes::Ints;

use crate::domain::Store;
use crate::interpret::Frame;
use crate::interpret::expressions::comparisons::Split;
use crate::interpret::paths::Next;
use crate::interpret::patterns::cases::is_unchanged;

pub(crate) fn are_tests(goals: &[Goal]) -> bool {
    goals.iter().all(|goal| matches!(goal, Goal::Test(_) | Goal::Not(_)))
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn solve_union(
        &mut self,
        arms: &'p [Goal],
        span: Span,
        store: Store,
        next: Next<Self>,
    ) -> Option<Store> {
        if are_tests(arms) {
            return self.solve_union_of_tests(arms, span, store, next);
        }
        let mut ends = Vec::new();
        let rest = arms.iter().try_fold(store, |store, arm| {
            self.solve(arm, store, &mut |this, store| {
                let back = next(this, store)?;
                this.suspect_pitfall(Pitfall::SecondSolution, span);
                ends.push(back.clone());
                Some(back)
            })
        });
        ends.extend(rest);
        self.domain().join_stores(ends)
    }

    /// Goes on once for all the arms, and again only where that has changed something.
    fn solve_union_of_tests(&mut self, arms: &'p [Goal], span: Span, store: Store, next: Next<Self>) -> Option<Store> {
        let (mut fails, mut held) = (Some(store), Vec::new());
        for arm in arms {
            let holds;
            (holds, fails) = fails.map_or((None, None), |store| self.decide(arm, store));
            held.push(holds);
        }
        let Some(first) = self.domain().join_stores(held.iter().flatten().cloned()) else { return fails };
        let Some(mut back) = next(self, first.clone()) else { return fails };
        let mut earlier = None;
        for (holds, arm) in held.into_iter().zip(&arms[1..]) {
            earlier = self.domain().join_optional(earlier, holds);
            let Some(resumed) = earlier.as_ref().and_then(|earlier| self.knowing(back.clone(), earlier)) else {
                continue;
            };
            let interruptions = self.interruptions;
            let (again, missed) = self.decide(arm, resumed);
            if again.is_some() || interruptions != self.interruptions {
                self.suspect_pitfall(Pitfall::SecondSolution, span);
            }
            self.second_solutions += u32::from(again.is_some());
            let later = again.filter(|again| !is_unchanged(&first, again)).and_then(|again| next(self, again));
            for end in later.into_iter().chain(missed) {
                back = self.after_failure(back, end);
            }
        }
        self.domain().join_optional(fails, Some(back))
    }

    /// The store, narrowed by what an earlier one knew of the same values.
    fn knowing(&mut self, mut store: Store, earlier: &Store) -> Option<Store> {
        for (var, known) in earlier.iter() {
            if let Some(now) = store.get(var).filter(|now| now.sym == known.sym && now.shape != known.shape).cloned()
                && !self.may_be_nothing(now.shape)
            {
                self.domain().assume(&mut store, &now, known.shape)?;
            }
        }
        Some(store)
    }

    pub(crate) fn decide_every(&mut self, every: &'p Every, mut store: Store) -> Split {
        let (mut passed, mut fails) = (Vec::new(), Vec::new());
        let mut check = |this: &mut Self, store| {
            let (holds, failed) = this.decide(&every.then, store);
            passed.extend(holds.clone());
            fails.extend(failed);
            holds
        };
        let exhausted = match &every.goal {
            Goal::Each(pattern, source) if !pattern.searches_on() => {
                let Some(collection) = self.value(source, &mut store) else { return (None, None) };
                let enumerated = self.enumerate(pattern, &collection, source.span, store.clone(), &mut check);
                let empty = self.shapes().with_sizes(collection.shape, &Ints::one(0));
                if self.domain().assume_narrowed(&mut store, &collection, empty).is_some() {
                    self.suspect_pitfall(Pitfall::AllOverNothing, every.span);
                    fails.push(store);
                }
                enumerated.map(|(exhausted, all_match)| (exhausted, !all_match))
            }
            goal => self.solve(goal, store, &mut check).map(|exhausted| (exhausted, true)),
        };
        if let Some((exhausted, true)) = &exhausted {
            self.suspect_pitfall(Pitfall::AllSearchesOn, every.span);
            fails.push(exhausted.clone());
        }
        let holds = if every.ranges { exhausted.map(|(store, _)| store) } else { self.domain().join_stores(passed) };
        (holds, self.domain().join_stores(fails))
    }
}
