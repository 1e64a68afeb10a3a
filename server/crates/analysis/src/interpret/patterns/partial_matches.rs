//! What a match can do on its way, even if it then fails: run code, and give variables values.

use rascal_light_model::core::{Pattern, PatternKind, RegexPart, Variable};
use rascal_light_model::{ConstructorId, Name, Type};
use rascal_light_shapes::{Filter, Head, Kinds, Shape, with_stack};

use super::Subject;
use crate::domain::{Step, Store, Var, child_at};
use crate::interpret::Frame;

impl<'p> Frame<'_, 'p> {
    /// Makes the store cover whatever the parts of the pattern do, in any order and any number of times.
    pub(crate) fn allow_partial_matches(&mut self, subject: Subject<'p>, shape: Shape, store: &mut Store) {
        let mut acting = Vec::new();
        subject.patterns().iter().for_each(|pattern| self.find_acting(pattern, store, &mut acting));
        if acting.is_empty() {
            return;
        }
        let (mut slots, mut bound) = (Vec::new(), store.clone());
        subject.patterns().iter().for_each(|pattern| pattern.note_bindings(&mut slots));
        for var in slots.into_iter().map(Var::Local) {
            bound.set(var, self.any_value_of(var, false));
        }
        let after = self.repeat(bound, &mut |this, mut store| {
            for part in &acting {
                let mut after = store.clone();
                if this.act(part, shape, &mut after).is_some() {
                    store = this.after_failure(store, after);
                }
            }
            Some(store)
        });
        if let Some(after) = after {
            *store = self.after_failure(std::mem::take(store), after);
        }
    }

    fn find_acting(&mut self, pattern: &'p Pattern, store: &Store, acting: &mut Vec<&'p Pattern>) {
        let acts = match &pattern.kind {
            PatternKind::Computed(_) | PatternKind::Regex(_) => true,
            PatternKind::Constructor(_, _, keywords, _) | PatternKind::Node(_, _, keywords) => !keywords.is_empty(),
            PatternKind::Same(Variable::Global(id)) => self.engine.program.global(*id).may_start_unassigned,
            // Only one that an arm of `||` leaves out is in scope after its match has failed.
            PatternKind::Bind(slot) => store.get(Var::Local(*slot)).is_some_and(|val| self.may_be_nothing(val.shape)),
            PatternKind::Interpreted(_, Some(pitfall)) => {
                self.suspect_pitfall(*pitfall, pattern.span);
                false
            }
            _ => false,
        };
        acting.extend(acts.then_some(pattern));
        pattern.parts().for_each(|part| with_stack(|| self.find_acting(part, store, acting)));
    }

    fn act(&mut self, part: &'p Pattern, subject: Shape, store: &mut Store) -> Option<()> {
        let meets_unknown_nodes = |this: &mut Self| {
            let subterms = this.shapes().found(Filter::ANY, subject);
            this.shapes().get(subterms).has(Kinds::NODE)
        };
        match &part.kind {
            PatternKind::Computed(value) => self.value(value, store).map(drop),
            PatternKind::Regex(regex) => {
                if !self.engine.regex_compiles(regex) {
                    self.unknown_error(part.span);
                }
                self.interpolate(&regex.parts, store)
            }
            PatternKind::Same(variable) => self.read((*variable).into(), part.span, store).map(drop),
            PatternKind::Constructor(ids, _, keywords, namesakes) => {
                let ids: Vec<_> = ids.iter().chain(namesakes.iter().flatten()).copied().collect();
                if namesakes.is_some() && meets_unknown_nodes(self) {
                    self.unknown_operation(part.span, store);
                }
                keywords.iter().for_each(|(name, field)| self.read_keyword(&ids, name, field, subject, store));
                Some(())
            }
            PatternKind::Node(..) => {
                self.unknown_code(&Type::Value, part.span, store);
                Some(())
            }
            _ => Some(()),
        }
    }

    fn interpolate(&mut self, parts: &'p [RegexPart], store: &mut Store) -> Option<()> {
        parts.iter().try_for_each(|part| match part {
            RegexPart::Value(value) => self.value(value, store).map(drop),
            RegexPart::Group(_, _, inner) => self.interpolate(inner, store),
            RegexPart::Source(_) | RegexPart::BackReference(_) => Some(()),
        })
    }

    /// Reading an absent keyword field runs its default.
    fn read_keyword(&mut self, ids: &[ConstructorId], name: &Name, field: &Pattern, subject: Shape, store: &mut Store) {
        let (types, step) = (self.engine.program.types(), Step::Field(name.clone()));
        let subterms = self.shapes().found(Filter::ANY, subject);
        let alts = ids.iter().flat_map(|&id| self.shapes().alts_with(subterms, Head::Constructor(id)));
        let having = alts.filter(|alt| child_at(types, alt, &step).is_some()).collect();
        let (having, mut after) = (self.shapes().make(Default::default(), having), store.clone());
        if self.inhabited(having).and_then(|whole| self.field(&whole, name, field.span, &mut after)).is_some() {
            *store = self.after_failure(std::mem::take(store), after);
        }
    }
}
