//! What a user can choose.

use std::collections::BTreeMap;
use std::path::PathBuf;

use rascal_light_model::{Code, Dialect, Severity};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// Overrides the dialect that a file's place gives it.
    pub dialect: Option<Dialect>,
    /// More folders to find modules in. Absolute.
    pub source_roots: Vec<PathBuf>,
    pub inlay_hints: InlayHintKinds,
    /// `None` switches a code off.
    pub severities: BTreeMap<Code, Option<Severity>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InlayHintKinds {
    pub results: bool,
    pub throws: bool,
    pub verdicts: bool,
}

impl Default for InlayHintKinds {
    fn default() -> Self {
        Self { results: true, throws: true, verdicts: true }
    }
}
