//! List and set patterns, which search for the ways to divide a collection among their items.

use std::ops::RangeInclusive;

use rascal_light_model::Type;
use rascal_light_model::core::{Collection, Item, Pattern, PatternKind};

use super::goals::{Next, Search, each};
use super::{Interpreter, Run};
use crate::operators::equal_but_for_keywords;
use crate::value::deeper;
use crate::{List, Set, Value};

/// How many of the available elements a star may take, given the items after it.
pub(super) fn star_sizes(available: usize, later: &[Item]) -> Option<RangeInclusive<usize>> {
    let singles = later.iter().filter(|item| !item.star).count();
    let most = available.checked_sub(singles)?;
    Some(if singles == later.len() { most } else { 0 }..=most)
}

/// A quick test that the outermost constructor does not rule a match out.
pub(super) fn may_match(pattern: &Pattern, value: &Value) -> bool {
    match (&pattern.kind, value) {
        (PatternKind::Constructor(ids, ..), Value::Constructor(id, _)) => ids.contains(id),
        (PatternKind::Literal(literal), _) => Value::literal(literal).is_none_or(|literal| literal == *value),
        (PatternKind::All(parts), _) => parts.last().is_none_or(|part| deeper(|| may_match(part, value))),
        _ => true,
    }
}

fn is_wildcard(item: &Item) -> bool {
    item.star && matches!(item.pattern.kind, PatternKind::Any)
}

/// A set that is being divided among the items of a pattern.
struct Division<'s> {
    set: &'s Set,
    /// The pattern's only star is `*_`: it is passed over, and takes whatever is left.
    open: bool,
}

/// A star that is choosing its elements.
struct Star<'s> {
    division: &'s Division<'s>,
    pattern: &'s Pattern,
    later: &'s [Item],
    sizes: RangeInclusive<usize>,
    taken: Vec<usize>,
    left: Vec<usize>,
}

impl<'a> Interpreter<'a> {
    pub(super) fn match_collection(
        &mut self,
        kind: Collection,
        items: &[Item],
        value: &Value,
        next: Next<'_, 'a>,
    ) -> Run<Search> {
        let size = value.elements().map_or(0, <[Value]>::len);
        let stars = items.iter().filter(|item| item.star).count();
        if size < items.len() - stars || stars == 0 && size != items.len() {
            return Ok(Search::More);
        }
        match (kind, value) {
            (Collection::List, Value::List(list)) => {
                let search = self.match_list(items, list, list, next)?;
                // Rascal looks for another division even where there can be none, and its `all` shows that.
                self.operators.meter.charge(1)?;
                Ok(search)
            }
            (Collection::Set, Value::Set(set)) => {
                self.operators.meter.charge_each(size / 8)?;
                let division = Division { set, open: stars == 1 && items.iter().any(is_wildcard) };
                let free: Vec<_> = self.options.order.arrange(0..size).collect();
                self.match_set(items, &division, &free, next)
            }
            _ => Ok(Search::More),
        }
    }

    /// A star takes as few elements as it can first.
    fn match_list(&mut self, items: &[Item], list: &List, rest: &[Value], next: Next<'_, 'a>) -> Run<Search> {
        let Some((item, later)) = items.split_first() else { return self.provided(rest.is_empty(), next) };
        if !item.star {
            let Some((element, rest)) = rest.split_first() else { return Ok(Search::More) };
            return self.matches(&item.pattern, element, &mut |this| this.match_list(later, list, rest, next));
        }
        each(star_sizes(rest.len(), later).into_iter().flatten(), |size| {
            self.step(|this| {
                let (taken, rest) = rest.split_at(size);
                if let (Some(Item { pattern, star: false }), Some(element)) = (later.first(), rest.first())
                    && !may_match(pattern, element)
                {
                    return Ok(Search::More);
                }
                if is_wildcard(item) {
                    return this.match_list(later, list, rest, next);
                }
                this.operators.meter.charge_each(size)?;
                let taken = Value::List(list.selection(taken.to_vec()));
                this.matches(&item.pattern, &taken, &mut |this| this.match_list(later, list, rest, next))
            })
        })
    }

    /// `free` holds the positions of the elements that no item has taken yet.
    fn match_set(&mut self, items: &[Item], division: &Division, free: &[usize], next: Next<'_, 'a>) -> Run<Search> {
        let Some((item, later)) = items.split_first() else {
            return self.provided(division.open || free.is_empty(), next);
        };
        if item.star && division.open {
            return self.match_set(later, division, free, next);
        }
        if item.star {
            return self.match_star(&item.pattern, later, division, free, next);
        }
        each(free, |&chosen| {
            self.matches(&item.pattern, &division.set[chosen], &mut |this| {
                this.operators.meter.charge_each(free.len() / 8)?;
                let free: Vec<_> = free.iter().copied().filter(|&position| position != chosen).collect();
                this.match_set(later, division, &free, next)
            })
        })
    }

    /// Sets aside the elements that the star cannot take, before it tries the subsets of the others.
    fn match_star(
        &mut self,
        pattern: &Pattern,
        later: &[Item],
        division: &Division,
        free: &[usize],
        next: Next<'_, 'a>,
    ) -> Run<Search> {
        let Some(mut sizes) = star_sizes(free.len(), later) else { return Ok(Search::More) };
        self.operators.meter.charge_each(free.len() / 8)?;
        let first = if let PatternKind::All(parts) = &pattern.kind { parts.first() } else { Some(pattern) };
        let (mut element_type, mut known) = (&Type::Value, None);
        match first.map(|pattern| &pattern.kind) {
            Some(PatternKind::Type(Type::Set(element))) => element_type = element,
            Some(PatternKind::Same(variable)) => known = self.variable(*variable)?,
            Some(PatternKind::Computed(subset)) => known = Some(self.value(subset)?),
            _ => {}
        }
        let known = known.as_ref().and_then(Value::elements);
        if let Some(known) = known {
            self.operators.meter.charge_each(known.len().saturating_mul(free.len()) / 8)?;
            sizes = known.len().max(*sizes.start())..=known.len().min(*sizes.end());
        }
        let (candidates, left): (Vec<_>, Vec<_>) = free.iter().partition(|&&position| {
            let element = &division.set[position];
            element.fits(element_type, self.types)
                && known.is_none_or(|known| known.iter().any(|other| equal_but_for_keywords(other, element)))
        });
        self.choose(&mut Star { division, pattern, later, sizes, taken: Vec::new(), left }, &candidates, next)
    }

    /// Decides for each candidate whether the star takes it, trying that first.
    fn choose(&mut self, star: &mut Star, candidates: &[usize], next: Next<'_, 'a>) -> Run<Search> {
        let reachable = star.taken.len() + candidates.len();
        if star.taken.len() > *star.sizes.end() || reachable < *star.sizes.start() {
            return Ok(Search::More);
        }
        let Some((&candidate, others)) = candidates.split_first().filter(|_| reachable > *star.sizes.start()) else {
            let mut taken = [&star.taken, candidates].concat();
            taken.sort_unstable();
            self.operators.meter.charge_each(taken.len() + star.left.len() / 8)?;
            let set = star.division.set;
            let taken = Value::Set(set.selection(taken.into_iter().map(|position| set[position].clone()).collect()));
            let Star { division, pattern, later, left, .. } = star;
            return self.matches(pattern, &taken, &mut |this| this.match_set(later, division, left, next));
        };
        self.step(|this| {
            star.taken.push(candidate);
            let search = this.choose(star, others, next)?;
            star.taken.pop();
            if search != Search::More {
                return Ok(search);
            }
            star.left.push(candidate);
            let search = this.choose(star, others, next)?;
            star.left.pop();
            Ok(search)
        })
    }
}
