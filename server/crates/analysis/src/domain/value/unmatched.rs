//! The patterns that have failed on a value.

use std::sync::Arc;

use super::{Fact, Val, WideningStep, united};
use crate::domain::Domain;
use crate::domain::template::Template;

pub type Unmatched = Vec<Arc<Template>>;

impl Fact for Unmatched {
    fn join(a: &Val, b: &Val, _: &mut Domain) -> Self {
        a.facts().unmatched.iter().filter(|template| b.facts().unmatched.contains(template)).cloned().collect()
    }

    fn widen(old: &Val, new: &Val, domain: &mut Domain, _: &mut WideningStep) -> Self {
        Fact::join(old, new, domain)
    }

    fn meet(&self, more: Self, _: &mut Domain) -> Self {
        united(self, &more)
    }

    fn export(&self, _: &Domain, _: &[Val]) -> Self {
        self.clone()
    }

    fn import(&self, _: &mut Domain, _: &[Val]) -> Self {
        self.clone()
    }
}
