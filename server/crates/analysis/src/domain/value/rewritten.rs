//! That a value is a rewriting of another.

use std::sync::Arc;

use rascal_light_shapes::Shape;

use super::{Fact, Val, united};
use crate::domain::rewriting::{Rule, merged};
use crate::domain::template::Template;
use crate::domain::{Domain, Sym};

/// The value comes from another by applying the rules any number of times.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Rewritten {
    pub from: Sym,
    pub rules: Arc<[Rule]>,
    /// Holds the value if no rule was applied.
    pub unchanged: Shape,
    /// Patterns that it then does not match.
    pub unmatched: Vec<Arc<Template>>,
}

impl Fact for Option<Rewritten> {
    /// A value is its own rewriting, by no rules.
    fn join(a: &Val, b: &Val, domain: &mut Domain) -> Self {
        let (known, other) =
            [(a, b), (b, a)].into_iter().find_map(|(one, other)| Some((one.facts().rewritten.as_ref()?, other)))?;
        let (rules, unchanged, unmatched) = match &other.facts().rewritten {
            _ if other.sym == known.from => (known.rules.clone(), other.shape, &other.facts().unmatched),
            Some(more) if more.from == known.from => {
                (merged(&known.rules, &more.rules), more.unchanged, &more.unmatched)
            }
            _ => return None,
        };
        let unmatched = known.unmatched.iter().filter(|template| unmatched.contains(template)).cloned().collect();
        Some(Rewritten {
            from: known.from,
            rules,
            unchanged: domain.shapes.join(known.unchanged, unchanged),
            unmatched,
        })
    }

    fn export(&self, domain: &Domain, inputs: &[Val]) -> Self {
        let known = self.as_ref()?;
        Some(Rewritten { from: domain.export_symbol(known.from, inputs)?, ..known.clone() })
    }

    fn import(&self, domain: &mut Domain, inputs: &[Val]) -> Self {
        let known = self.as_ref()?;
        let from = domain.import_symbol(known.from, inputs)?;
        Some(domain.continuing(&from, Rewritten { from: from.sym, ..known.clone() }))
    }
}

impl Domain<'_> {
    /// The rewriting of `from`, traced further back if that is itself one.
    pub fn continuing(&mut self, from: &Val, rewritten: Rewritten) -> Rewritten {
        let Some(earlier) = &from.facts().rewritten else { return rewritten };
        Rewritten {
            from: earlier.from,
            rules: merged(&earlier.rules, &rewritten.rules),
            unchanged: self.shapes.meet(earlier.unchanged, rewritten.unchanged),
            unmatched: united(&earlier.unmatched, &rewritten.unmatched),
        }
    }
}
