//! As much of Maven as it takes to find sources: <https://maven.apache.org/pom.html>.

mod inherit;
mod pom;
mod properties;
mod repository;
mod version;

use std::fmt;

pub(crate) use pom::{Dependency, Pom};
pub(crate) use repository::Repository;
pub(crate) use version::order_of_version;

/// The group of Rascal itself, of its Maven plugin and of its libraries.
pub(crate) const RASCAL_GROUP: &str = "org.rascalmpl";

/// A part that is not known is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Artifact {
    pub(crate) group: String,
    pub(crate) name: String,
    pub(crate) version: String,
}

impl Artifact {
    pub(crate) fn new(group: &str, name: &str, version: &str) -> Self {
        Self { group: group.into(), name: name.into(), version: version.into() }
    }

    pub(crate) fn is_version_of(&self, other: &Self) -> bool {
        (&self.group, &self.name) == (&other.group, &other.name)
    }
}

impl fmt::Display for Artifact {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let parts = [&self.group, &self.name, &self.version].map(String::as_str);
        formatter.write_str(parts.join(":").trim_matches(':'))
    }
}
