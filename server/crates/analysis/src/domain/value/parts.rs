//! What is known of the parts of a value.

use super::{Fact, Val, WideningStep};
use crate::domain::{Domain, Step, Sym};

/// Those of which more is known than the shape says. An entry that is listed here is present.
pub type Parts = Vec<(Step, Val)>;

/// What `whole` has at a step that is known on another path, and the step that holds on both.
fn common_part<'v>(step: &Step, whole: &'v Val, domain: &mut Domain) -> Option<(Step, &'v Val)> {
    whole.facts().parts.iter().find_map(|(known, part)| match (step, known) {
        (Step::Entry(a), Step::Entry(b)) => Some((Step::Entry(a.on_both_paths(*b, domain.shapes)?), part)),
        _ => (step == known).then(|| (step.clone(), part)),
    })
}

fn lists(parts: &Parts, step: &Step, domain: &Domain) -> bool {
    parts.iter().any(|(known, _)| known.is_surely(step, domain.shapes))
}

impl Fact for Parts {
    fn join(a: &Val, b: &Val, domain: &mut Domain) -> Self {
        let mut parts = Self::new();
        for (one, other) in [(a, b), (b, a)] {
            for (step, part) in &one.facts().parts {
                if !lists(&parts, step, domain)
                    && let Some((step, other_part)) = common_part(step, other, domain)
                {
                    let joined = domain.join_vals(&[part, other_part]);
                    if joined.has_facts() || joined.sym == part.sym || matches!(step, Step::Entry(_)) {
                        parts.push((step, joined));
                    }
                }
            }
        }
        parts
    }

    fn widen(old: &Val, new: &Val, domain: &mut Domain, widening: &mut WideningStep) -> Self {
        let widened = |(step, part): &(Step, Val)| {
            let (common, new_part) = common_part(step, new, domain)?;
            let step = match (step, common) {
                (Step::Entry(old), Step::Entry(key)) => Step::Entry(domain.widen_key(*old, key)),
                (_, common) => common,
            };
            Some((step, domain.widen_val(part, new_part, widening)))
        };
        old.facts().parts.iter().filter_map(widened).collect()
    }

    fn meet(&self, more: Self, domain: &mut Domain) -> Self {
        self.iter().cloned().chain(more.into_iter().filter(|(step, _)| !lists(self, step, domain))).collect()
    }

    fn export(&self, domain: &Domain, inputs: &[Val]) -> Self {
        let exported = |(step, part): &(Step, Val)| {
            let part = domain.export(part, inputs);
            match step {
                Step::Entry(key) => Some((Step::Entry(domain.export_key(*key, inputs)?), part)),
                _ => (part.has_facts() || part.sym != Sym::NONE).then(|| (step.clone(), part)),
            }
        };
        self.iter().filter_map(exported).collect()
    }

    fn import(&self, domain: &mut Domain, inputs: &[Val]) -> Self {
        let imported = |(step, part): &(Step, Val)| {
            let step =
                if let Step::Entry(key) = step { Step::Entry(domain.import_key(*key, inputs)) } else { step.clone() };
            (step, domain.import(part, inputs))
        };
        self.iter().map(imported).collect()
    }
}
