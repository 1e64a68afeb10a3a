//! Rewrite rules, and proofs that they cannot take a value back to itself.
//!
//! A repetition ends on a pass that leaves the value equal. If its rules cannot cycle, none of them was
//! applied in that pass, so the value is one that every case lets through.

use std::sync::Arc;

use rascal_light_shapes::{Head, strongly_connected};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rule {
    pub left: Term,
    pub right: Term,
    /// The heads of the values that it rewrites, and of what it makes of them. `None` is a scalar.
    pub from: Vec<Option<Head>>,
    pub to: Vec<Option<Head>>,
}

impl Rule {
    /// Turns a value with this head into anything.
    pub fn unknown(from: Option<Head>) -> Self {
        Self { left: Term::Unknown, right: Term::Unknown, from: vec![from], to: Vec::new() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Term {
    /// The value that the pattern has numbered so.
    Variable(u32),
    /// In a collection: the elements of that value.
    Elements(u32),
    /// A value without subterms.
    Scalar,
    Built(Head, Vec<Term>),
    /// Some value that is made of these heads alone. Sorted.
    MadeOf(Vec<Head>),
    Unknown,
}

pub fn merged(a: &Arc<[Rule]>, b: &[Rule]) -> Arc<[Rule]> {
    a.iter().chain(b.iter().filter(|rule| !a.contains(rule))).cloned().collect()
}

/// Whether no sequence of one or more steps, anywhere in a value, can lead back to that value.
pub fn cannot_cycle(rules: &[Rule]) -> bool {
    let path_order = |status| {
        let mut order = PathOrder { status, below: FxHashMap::default(), raised: Vec::new(), fuel: 20_000 };
        rules.iter().all(|rule| order.greater(&rule.left, &rule.right))
    };
    rules.iter().all(shrinks)
        || heads_never_return(rules)
        || [Status::Multiset, Status::FromLeft, Status::FromRight].into_iter().any(path_order)
}

/// The topmost place that a cycle rewrites must get its head back.
fn heads_never_return(rules: &[Rule]) -> bool {
    let mut heads: Vec<Option<Head>> = rules.iter().flat_map(|rule| rule.from.iter().copied()).collect();
    heads.sort_unstable();
    heads.dedup();
    let mut edges = vec![Vec::new(); heads.len()];
    for rule in rules {
        for from in rule.from.iter().filter_map(|head| heads.binary_search(head).ok()) {
            edges[from].extend(rule.to.iter().filter_map(|head| heads.binary_search(head).ok()));
        }
    }
    rules.iter().all(|rule| !rule.to.is_empty() && !rule.from.is_empty())
        && strongly_connected(&edges)
            .iter()
            .all(|component| component.len() == 1 && !edges[component[0]].contains(&component[0]))
}

/// Whether the result always has fewer subterms.
fn shrinks(rule: &Rule) -> bool {
    /// The number of subterms is the result plus, for each variable, the number below its root.
    fn weigh(term: &Term, variables: &mut Vec<u32>) -> Option<usize> {
        match term {
            Term::Variable(id) | Term::Elements(id) => {
                variables.push(*id);
                Some(usize::from(matches!(term, Term::Variable(_))))
            }
            Term::Scalar => Some(1),
            Term::Built(_, parts) => parts.iter().try_fold(1, |sum, part| Some(sum + weigh(part, variables)?)),
            Term::MadeOf(_) | Term::Unknown => None,
        }
    }
    let (mut available, mut used) = (Vec::new(), Vec::new());
    let lighter =
        weigh(&rule.left, &mut available).zip(weigh(&rule.right, &mut used)).is_some_and(|(left, right)| right < left);
    lighter
        && used
            .iter()
            .all(|id| available.iter().position(|other| other == id).map(|at| available.swap_remove(at)).is_some())
}

/// How the fields of two values with one constructor are compared.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Status {
    Multiset,
    FromLeft,
    FromRight,
}

/// A recursive path order, whose precedence grows as the rules ask for it. Scalars are the least terms.
struct PathOrder {
    status: Status,
    /// The heads that each has been put right above.
    below: FxHashMap<Head, Vec<Head>>,
    /// The keys of that, once for each addition and in their order.
    raised: Vec<Head>,
    fuel: u32,
}

impl PathOrder {
    fn greater(&mut self, left: &Term, right: &Term) -> bool {
        let (Term::Built(head, parts), Some(fuel)) = (left, self.fuel.checked_sub(1)) else { return false };
        self.fuel = fuel;
        if parts.iter().any(|part| holds(part, right)) {
            return true;
        }
        let built_lower = |order: &mut Self| match right {
            Term::Scalar => true,
            Term::MadeOf(heads) => {
                heads.binary_search(head).is_err() && heads.iter().all(|&lower| order.put_above(*head, lower))
            }
            Term::Built(other, rest) if other != head => {
                order.put_above(*head, *other) && rest.iter().all(|part| order.greater(left, part))
            }
            Term::Built(_, rest) => {
                order.parts_greater(*head, parts, rest) && rest.iter().all(|part| order.greater(left, part))
            }
            Term::Variable(_) | Term::Elements(_) | Term::Unknown => false,
        };
        self.attempt(built_lower) || parts.iter().any(|part| self.attempt(|order| order.greater(part, right)))
    }

    fn parts_greater(&mut self, head: Head, left: &[Term], right: &[Term]) -> bool {
        if head.is_collection() || self.status == Status::Multiset {
            let mut removed: Vec<&Term> = left.iter().collect();
            let mut added = Vec::new();
            for part in right {
                match removed.iter().position(|other| is_same(other, part)) {
                    Some(at) => _ = removed.remove(at),
                    None => added.push(part),
                }
            }
            // The elements of a variable may be none, so they cannot be what makes it greater.
            removed.retain(|part| !matches!(part, Term::Elements(_)));
            return !removed.is_empty()
                && added
                    .iter()
                    .all(|part| removed.iter().any(|other| self.attempt(|order| order.greater(other, part))));
        }
        let mut differing = left.iter().zip(right).filter(|(a, b)| !is_same(a, b));
        let deciding = if self.status == Status::FromLeft { differing.next() } else { differing.next_back() };
        deciding.is_some_and(|(a, b)| self.greater(a, b))
    }

    /// Forgets what the comparison added to the precedence if it fails.
    fn attempt(&mut self, comparison: impl FnOnce(&mut Self) -> bool) -> bool {
        let known = self.raised.len();
        comparison(self) || {
            for head in self.raised.drain(known..) {
                self.below.get_mut(&head).and_then(Vec::pop);
            }
            false
        }
    }

    fn put_above(&mut self, higher: Head, lower: Head) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![lower]);
        while let Some(head) = pending.pop() {
            let below = self.below.get(&head).map_or(&[][..], Vec::as_slice);
            // A large grammar has so many heads that their order costs more than the terms do.
            self.fuel = self.fuel.saturating_sub(below.len() as u32 / 4);
            if head == higher || self.fuel == 0 {
                return false;
            }
            pending.extend(below.iter().filter(|&&next| seen.insert(next)));
        }
        let below = self.below.entry(higher).or_default();
        self.fuel = self.fuel.saturating_sub(below.len() as u32 / 64);
        if !below.contains(&lower) {
            below.push(lower);
            self.raised.push(higher);
        }
        true
    }
}

/// Whether `right` is `left`, or is smaller only by keyword fields that it leaves out.
fn is_same(left: &Term, right: &Term) -> bool {
    match (left, right) {
        (Term::Built(a, parts), Term::Built(b, rest)) => {
            a == b && parts.len() == rest.len() && parts.iter().zip(rest).all(|(part, other)| is_same(part, other))
        }
        (Term::MadeOf(_) | Term::Unknown, _) => false,
        _ => left == right,
    }
}

/// Whether `inner` occurs in `term`, or is the elements of what does.
fn holds(term: &Term, inner: &Term) -> bool {
    match (term, inner) {
        (Term::Variable(a), Term::Elements(b)) => a == b,
        (Term::Built(_, parts), _) if parts.iter().any(|part| holds(part, inner)) => true,
        _ => is_same(term, inner),
    }
}
