//! What the names in the root module mean, for an editor. Worked out on first use.

use std::borrow::Borrow;

use crate::Program;
use crate::lower::{self, Purpose};
use crate::resolve::Origin;
use crate::source::{Occurrence, Occurrences};

impl Program {
    /// The names in the root, also those in the functions that have syntax errors.
    pub fn occurrences(&self) -> &Occurrences {
        self.occurrences.get_or_init(|| self.occurrences_in(self.root_entries()))
    }

    /// As [`occurrences`](Self::occurrences), but quick: of all the functions, only the one that starts last at or
    /// before the offset is read.
    pub fn occurrences_near(&self, offset: u32) -> Occurrences {
        let source = self.source(self.root());
        let declarations = &source.parsed.module.declarations;
        let position = declarations.partition_point(|it| it.span.start <= offset).saturating_sub(1);
        self.occurrences_in(self.root_entries().filter(|&entry| match self.entries[entry].origin {
            Origin::Annotation(_) => false,
            Origin::Clauses(group) => source.index().functions[group].clauses.contains(&position),
            Origin::Initialiser(global) => source.index().globals[global].declaration == position,
            Origin::Default(origin) => origin.declaration == position,
        }))
    }

    fn occurrences_in(&self, entries: impl Iterator<Item = usize>) -> Occurrences {
        let lowered = entries.map(|entry| lower::entry(self, self.lowered_shapes(), entry, Purpose::Names));
        let lowered = lowered.chain([lower::declarations(self, self.lowered_shapes(), Purpose::Names)]);
        let mut all = Occurrences::default();
        for part in lowered.filter_map(|lowered| lowered.occurrences) {
            all.names.extend(part.names);
            all.locals.extend(part.locals);
            all.literals.extend(part.literals);
        }
        Occurrences { names: first_readings(all.names), ..all }
    }
}

/// In source order. Contracts lower some text a second time, and the first reading is that of the clause.
pub(super) fn first_readings<T: Borrow<Occurrence>>(mut names: Vec<T>) -> Vec<T> {
    let span = |name: &T| name.borrow().span;
    names.retain(|name| span(name).start < span(name).end);
    names.sort_by_key(span);
    names.dedup_by_key(|name| span(name));
    names
}
