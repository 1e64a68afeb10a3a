//! Whether a traversal keeps, brings in or removes what is sought.
//!
//! These arguments go by the cases alone. So they also hold inside a `value` or `node`, of which shapes say nothing.

use rascal_light_model::core::Strategy;
use rascal_light_shapes::{Filter, Head, Kinds, Shape};

use super::Traversal;
use crate::domain::linear::{Constraint, Stride};
use crate::domain::{Measure, Reading, Sought, Store, Sym, Val, Var};
use crate::interpret::{Frame, Jump};

/// A traversal is asked whether it removes the values of at most this many variables.
const MOST_ASKED: usize = 8;

/// A way in which the cases may leave what is sought in the result: where the store holds, and these measures count so.
#[derive(Clone)]
pub(super) struct Leak {
    store: Store,
    counts: Vec<(Reading, Stride)>,
}

impl<'p> Frame<'_, 'p> {
    /// `mark` is the first symbol that the traversal has made.
    pub(super) fn define_occurrences(&mut self, traversal: &mut Traversal<'p>, subject: &Val, result: &Val, mark: Sym) {
        // A rewrite function can make anything of a node.
        let Some(sought) = self.tracked().sought.filter(|_| traversal.visit.rewrite_functions.is_empty()) else {
            return;
        };
        let [before, after] = [subject, result].map(|val| self.domain().measure(val, Measure::Contains));
        let mut laws = vec![Constraint::bounding(before.unknown, before.values)];
        laws.extend(
            (!self.may_lose(traversal, sought, subject.shape))
                .then(|| Constraint::at_most(before.unknown, after.unknown)),
        );
        if after.values != Stride::ZERO {
            let gains_none = traversal.gains.is_empty() && self.keeps_fields(traversal.any_case, sought);
            laws.extend(gains_none.then(|| Constraint::at_most(after.unknown, before.unknown)));
            match self.leaks(traversal, sought) {
                Some(leaks) if leaks.is_empty() => laws.push(Constraint::bounding(after.unknown, Stride::ZERO)),
                Some(leaks) if sought.field.is_some() => {
                    let removed = self.removed_values(&leaks, &traversal.store, mark).into_iter();
                    laws.extend(removed.map(|removed| Constraint::not_both(removed.unknown, after.unknown)));
                }
                _ => {}
            }
        }
        self.symbols.related.define(after.unknown, laws);
    }

    /// The way in which a replacement may contain what is sought, although what it replaces did not.
    pub(super) fn gain(&mut self, replaced: &Val, replacement: &Val, store: &Store) -> Option<Leak> {
        let [old, new] = [replaced, replacement].map(|val| self.domain().measure(val, Measure::Contains));
        self.leak(store, vec![(new, Stride::ONE), (old, Stride::ZERO)])
    }

    fn leak(&mut self, store: &Store, counts: Vec<(Reading, Stride)>) -> Option<Leak> {
        self.domain().may_count(store, &counts).then(|| Leak { store: store.clone(), counts })
    }

    /// Of the values and collections from before the traversal, those for which nothing leaks if they are or hold the
    /// probe. So `case var(x) => e` leaves no `var(x)`, unless `e` has one.
    fn removed_values(&mut self, leaks: &[Leak], store: &Store, mark: Sym) -> Vec<Reading> {
        let mut asked: Vec<Reading> = Vec::new();
        for (_, val) in store.iter().filter(|(var, _)| matches!(var, Var::Local(_) | Var::Global(_))) {
            if self.tracked().inclusions && self.symbols.birth(val.sym) < mark && !self.may_be_nothing(val.shape) {
                let is_collection = self.sorts(val.shape).only_collection().is_some();
                asked.push(self.domain().measure(val, if is_collection { Measure::Holds } else { Measure::Is }));
            }
        }
        asked.retain(|reading| self.symbols.related.has(reading.unknown));
        asked.truncate(MOST_ASKED);
        asked.retain(|&reading| {
            let counts = |leak: &Leak| [&leak.counts[..], &[(reading, Stride::ONE)]].concat();
            !leaks.iter().any(|leak| self.domain().may_count(&leak.store, &counts(leak)))
        });
        asked
    }

    /// Whether no case can change a field that is sought. It is another value once something in it is replaced.
    fn keeps_fields(&mut self, any_case: Filter, sought: Sought) -> bool {
        self.sought_fields(sought).into_iter().all(|declared| {
            let node = self.shapes().node(declared);
            node.alts.is_empty()
                && !node.has(Kinds::OPEN | Kinds::EMPTY)
                && !self.shapes().may_match(any_case, declared)
        })
    }

    /// Besides a case, keys of a map that come to coincide can drop a subterm, and a field that is sought can change.
    fn may_lose(&mut self, traversal: &Traversal, sought: Sought, subject: Shape) -> bool {
        let replacements = traversal.rewrites.values().flat_map(|rewrite| &rewrite.replacements).map(|it| it.shape);
        let parts = self.shapes().subterms(&replacements.chain([subject]).collect::<Vec<_>>());
        let mut keys: Vec<Shape> =
            parts.into_iter().map(|part| self.shapes().contents(part, Head::Map).elements).collect();
        keys.extend(self.sought_fields(sought));
        traversal.may_lose || keys.into_iter().any(|keys| self.may_change(traversal, keys))
    }

    /// The declared shapes of the field that is sought.
    fn sought_fields(&mut self, sought: Sought) -> Vec<Shape> {
        let shapes = self.shapes();
        sought
            .terms(shapes)
            .into_iter()
            .filter_map(|terms| Some(shapes.get(terms).alts.first()?.kids[sought.field?]))
            .collect()
    }

    /// All the ways in which the result may contain what is sought, or `None` if they are not known.
    ///
    /// That goes by induction on the subject. From the bottom up, the children of a node are clean by the time the cases
    /// see it. From the top down, they are cleaned afterwards, so only the root of a replacement counts.
    fn leaks(&mut self, traversal: &mut Traversal<'p>, sought: Sought) -> Option<Vec<Leak>> {
        let is_upwards = match traversal.visit.strategy {
            Strategy::BottomUp | Strategy::Innermost => true,
            Strategy::TopDown | Strategy::Outermost => false,
            Strategy::BottomUpBreak | Strategy::TopDownBreak => return None,
        };
        let mut replacements = traversal.rewrites.values().flat_map(|rewrite| &rewrite.replacements);
        let is_hopeless = if is_upwards {
            sought.field.is_none() && !traversal.gains.is_empty()
        } else {
            !self.keeps_fields(traversal.any_case, sought)
                || replacements.any(|it| self.shapes().may_match(sought.constructors, it.shape))
        };
        if is_hopeless {
            return None;
        }
        let mut leaks = if is_upwards { traversal.gains.clone() } else { Vec::new() };
        for terms in sought.terms(self.shapes()) {
            leaks.extend(self.unrecorded(traversal, |this, traversal| this.survivals(traversal, terms, is_upwards))?);
        }
        Some(leaks)
    }

    /// How one of these terms can stay, if it is sought. With clean children, what replaces it has to be clean too.
    fn survivals(&mut self, traversal: &Traversal<'p>, terms: Shape, has_clean_children: bool) -> Option<Vec<Leak>> {
        let Some(head) = self.shapes().get(terms).alts.first().map(|alt| alt.head) else { return Some(Vec::new()) };
        let (term, mut store, mut leaks) = (self.fresh(terms), traversal.store.clone(), Vec::new());
        for child in self.children(&term, head).into_iter().filter(|_| has_clean_children) {
            // Else one of its children is always sought too, and so has been replaced by what does not fit there.
            self.domain().assume_contains(&mut store, &child, false)?;
        }
        if let Some(field) = self.sought_field(&term) {
            let is_probe = Constraint::bounding(self.domain().measure(&field, Measure::Is).unknown, Stride::ONE);
            self.domain().assume_related(&mut store, vec![is_probe])?;
        }
        let missed = self.try_cases(&traversal.visit.cases, &term, store, &mut |this, case, mut store, _| {
            let mark = this.exits.len();
            if this.eval(&case.body, &mut store).is_some() {
                leaks.push(Leak { store, counts: Vec::new() });
            }
            for exit in this.take_exits(mark, |jump| *jump == Jump::Insert).iter().filter(|_| has_clean_children) {
                let contains = this.domain().measure(&exit.val, Measure::Contains);
                leaks.extend(this.leak(&exit.store, vec![(contains, Stride::ONE)]));
            }
        });
        leaks.extend(missed.map(|(_, store)| Leak { store, counts: Vec::new() }));
        Some(leaks)
    }

    /// If the matched node is a constructor that is sought, and no case can change its field, the subject has it too.
    pub(super) fn assume_original(
        &mut self,
        original: &Val,
        any_case: Filter,
        holder: Var,
        store: &mut Store,
    ) -> Option<()> {
        let (sought, field) = (self.tracked().sought?, self.sought_field(&store.get(holder)?.clone())?);
        let is_leaf = self.keeps_fields(any_case, sought);
        let (is, all) =
            (self.domain().measure(&field, Measure::Is), self.domain().measure(original, Measure::Contains));
        self.domain().assume_related(store, is_leaf.then(|| vec![Constraint::at_most(is.unknown, all.unknown)])?)
    }
}
