//! Whether a traversal keeps, brings in or removes what is sought.
//!
//! These arguments go by the cases alone. So they also hold inside a `value` or `node`, of which shapes say nothing.

use rascal_light_model::core::Strategy;
use rascal_light_shapes::{Filter, Head, Kinds, Shape};

use super::Traversal;
use crate::domain::linear::{Constraint, Stride};
use crate::domain::{Measure, Sought, Store, Val, Var};
use crate::interpret::{Frame, Jump};

impl<'p> Frame<'_, 'p> {
    pub(super) fn define_occurrences(&mut self, traversal: &mut Traversal<'p>, subject: &Val, result: &Val) {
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
        // A field that is sought is another value once something in it is replaced.
        if sought.field.is_none() && after.values != Stride::ZERO {
            laws.extend((!traversal.may_gain).then(|| Constraint::at_most(after.unknown, before.unknown)));
            laws.extend(self.removes(traversal, sought).then(|| Constraint::bounding(after.unknown, Stride::ZERO)));
        }
        self.symbols.related.define(after.unknown, laws);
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

    /// By induction on the subject. From the bottom up, the children of a node are clean by the time the cases see it.
    /// From the top down, they are cleaned afterwards, so only the root of a replacement counts.
    fn removes(&mut self, traversal: &mut Traversal<'p>, sought: Sought) -> bool {
        let is_upwards = match traversal.visit.strategy {
            Strategy::BottomUp | Strategy::Innermost => true,
            Strategy::TopDown | Strategy::Outermost => false,
            Strategy::BottomUpBreak | Strategy::TopDownBreak => return false,
        };
        let mut replacements = traversal.rewrites.values().flat_map(|rewrite| &rewrite.replacements);
        let brings_it_in = if is_upwards {
            traversal.may_gain
        } else {
            replacements.any(|it| self.shapes().may_match(sought.constructors, it.shape))
        };
        let terms = sought.terms(self.shapes());
        !brings_it_in
            && self.unrecorded(traversal, |this, traversal| {
                terms.into_iter().all(|terms| this.replaces_all(traversal, terms, is_upwards))
            })
    }

    /// Whether no case lets one of these terms stay. With clean children, what replaces it has to be clean too.
    fn replaces_all(&mut self, traversal: &Traversal<'p>, terms: Shape, has_clean_children: bool) -> bool {
        let Some(head) = self.shapes().get(terms).alts.first().map(|alt| alt.head) else { return true };
        let (term, mut store, mut is_replaced) = (self.fresh(terms), traversal.store.clone(), true);
        for child in self.children(&term, head).into_iter().filter(|_| has_clean_children) {
            if self.domain().assume_contains(&mut store, &child, false).is_none() {
                // One of its children is always sought too, and so has been replaced by what does not fit there.
                return false;
            }
        }
        let missed = self.try_cases(&traversal.visit.cases, &term, store, &mut |this, case, mut store, _| {
            let mark = this.exits.len();
            is_replaced &= this.eval(&case.body, &mut store).is_none();
            for exit in this.take_exits(mark, |jump| *jump == Jump::Insert) {
                is_replaced &= !has_clean_children || !this.domain().may_contain(&exit.store, &exit.val);
            }
        });
        is_replaced && missed.is_none()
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
        let is_leaf = self.sought_fields(sought).into_iter().all(|declared| {
            let node = self.shapes().node(declared);
            node.alts.is_empty()
                && !node.has(Kinds::OPEN | Kinds::EMPTY)
                && !self.shapes().may_match(any_case, declared)
        });
        let (is, all) =
            (self.domain().measure(&field, Measure::Is), self.domain().measure(original, Measure::Contains));
        self.domain().assume_related(store, is_leaf.then(|| vec![Constraint::at_most(is.unknown, all.unknown)])?)
    }
}
