//! Which values contain what is sought, by what they are built from and by what patterns find in them.

use rascal_light_model::core::{Pattern, PatternKind, Variable};
use rascal_light_shapes::{Filter, FilterKind, Head, Kinds, Lattice, Shape};

use super::composition::union;
use crate::domain::linear::Constraint;
use crate::domain::{Measure, Sought, Step, Store, Val, Var};
use crate::interpret::Frame;

impl<'p> Frame<'_, 'p> {
    /// The positional children of a value whose alternatives all have this head.
    pub(crate) fn children(&mut self, whole: &Val, head: Head) -> Vec<Val> {
        let (types, node) = (self.engine.program.types(), self.shapes().node(whole.shape));
        let count = match head {
            Head::Constructor(id) => types.constructor(id).fields.len(),
            Head::Tuple(arity) => arity as usize,
            _ => 0,
        };
        let child = |at| {
            let shape = self.shapes().column(&node.alts, at);
            self.domain().part_within(whole, &Step::to_child(types, head, at), shape)
        };
        (0..count).map(child).collect()
    }

    /// That a tuple or constructor contains what is sought just if it is that, or one of its children does.
    fn containment(&mut self, whole: &Val) -> Option<Vec<Constraint>> {
        let (sought, node) = (self.tracked().sought?, self.shapes().node(whole.shape));
        let head = node.alts.first().filter(|_| node.scalars.is_empty())?.head;
        let (field, has_one_head) = (self.sought_field(whole), node.by_head().count() == 1);
        let is_plain =
            has_one_head && matches!(head, Head::Constructor(_) | Head::Tuple(_)) && !sought.has(self.shapes(), head);
        if !is_plain && field.is_none() {
            return None;
        }
        let children = if has_one_head { self.children(whole, head) } else { Vec::new() };
        let mut others = node.alts.iter().flat_map(|alt| &alt.kids[children.len()..]);
        let is_complete = !others.any(|&kid| sought.may_occur_in(self.shapes(), kid));
        let mut parts: Vec<_> = children.iter().map(|child| self.domain().measure(child, Measure::Contains)).collect();
        parts.extend(field.map(|field| self.domain().measure(&field, Measure::Is)));
        Some(union(self.domain().measure(whole, Measure::Contains), &parts, is_complete))
    }

    /// Relates a new tuple or constructor to the parts that it remembers.
    pub(crate) fn define_children(&mut self, new: Val) -> Val {
        if let Some(constraints) = self.containment(&new) {
            self.symbols.related.define(Measure::Contains.of(new.sym), constraints);
        }
        new
    }

    /// Relates a value that has been taken apart to its children.
    pub(crate) fn assume_children(&mut self, whole: &Val, store: &mut Store) -> Option<()> {
        self.containment(whole).map_or(Some(()), |constraints| self.domain().assume_related(store, constraints))
    }

    /// Learns what follows for the subject from that the pattern has matched it, or has not.
    pub(crate) fn assume_found(
        &mut self,
        pattern: &'p Pattern,
        subject: &Val,
        has_matched: bool,
        store: &mut Store,
    ) -> Option<()> {
        let Some(sought) = self.tracked().sought else { return Some(()) };
        if sought.field.is_some() {
            let (term, all) = match &pattern.kind {
                PatternKind::Deep(inner) => (&**inner, Some(self.domain().measure(subject, Measure::Contains))),
                _ => (pattern, self.sought_field(subject).map(|own| self.domain().measure(&own, Measure::Is))),
            };
            let Some((field, all)) = self.field_asked_for(term, subject.shape, store).zip(all) else { return Some(()) };
            let (is, all) = (self.domain().measure(&field, Measure::Is).unknown, all.unknown);
            return self.domain().assume_possible(
                store,
                vec![if has_matched { Constraint::at_most(is, all) } else { Constraint::not_both(is, all) }],
            );
        }
        let filter = self.engine.static_filter(pattern);
        let occurs = sought.occurs(self.shapes(), filter, subject.shape, has_matched);
        occurs.map_or(Some(()), |occurs| self.domain().assume_contains(store, subject, occurs))
    }

    /// What the variable holds, in a pattern such as `node(_, key, _)` that asks for just what is sought.
    fn field_asked_for(&mut self, pattern: &Pattern, subject: Shape, store: &Store) -> Option<Val> {
        let sought = self.tracked().sought?;
        let PatternKind::Constructor(ids, fields, keywords, by_name) = &pattern.kind else { return None };
        let PatternKind::Same(Variable::Local(slot)) = fields.get(sought.field?)?.kind else { return None };
        let field = store.get(Var::Local(slot)).filter(|_| !self.is_shared(Var::Local(slot)))?.clone();
        let is_plain =
            keywords.is_empty() && fields.iter().filter(|field| !matches!(field.kind, PatternKind::Any)).count() == 1;
        let shapes = self.shapes();
        // A pattern compares more loosely than `==`, and may match an untyped node.
        let is_exact = [Shape::INT, Shape::STR].into_iter().any(|scalars| shapes.within(field.shape, scalars))
            && !shapes
                .subterms(&[subject])
                .into_iter()
                .any(|part| shapes.get(part).has(Kinds::OPEN | Kinds::FRACTIONAL));
        (is_plain
            && is_exact
            && by_name.as_ref().is_none_or(Vec::is_empty)
            && Sought::new(shapes, ids.iter().copied(), sought.field) == Some(sought))
        .then_some(field)
    }

    /// Whether a field is sought, and a search with this filter comes by just the subterms that have it.
    pub(crate) fn finds_fields(&mut self, filter: Filter, subject: Shape) -> bool {
        let Some(sought) = self.tracked().sought.filter(|sought| sought.field.is_some()) else { return false };
        let shapes = self.shapes();
        matches!(*shapes.filter_kind(filter), FilterKind::Deep { .. })
            && [true, false]
                .into_iter()
                .all(|has_matched| sought.occurs(shapes, filter, subject, has_matched).is_some())
    }

    /// The field that is sought, of a value that surely has it.
    pub(crate) fn sought_field(&mut self, val: &Val) -> Option<Val> {
        let (sought, node, types) =
            (self.tracked().sought?, self.shapes().node(val.shape), self.engine.program.types());
        let at = sought.field.filter(|_| sought.builds(self.shapes(), val.shape))?;
        let step = node
            .alts
            .iter()
            .map(|alt| Some(Step::to_child(types, alt.head, at)))
            .reduce(|a, b| a.filter(|a| Some(a) == b.as_ref()))??;
        let shape = self.shapes().column(&node.alts, at);
        Some(self.domain().part_within(val, &step, shape))
    }

    /// Notes that the new value has no subterm that `whole` lacks.
    pub(crate) fn define_subterm(&mut self, new: &Val, whole: &Val) {
        if self.tracked().sought.is_some() {
            let [own, all] = [new, whole].map(|val| self.domain().measure(val, Measure::Contains));
            self.symbols.related.define(
                own.unknown,
                [Constraint::at_most(own.unknown, all.unknown), Constraint::bounding(all.unknown, all.values)],
            );
        }
    }
}
