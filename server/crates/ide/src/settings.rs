//! What a user can choose in an editor only.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct InlayHintKinds {
    pub results: bool,
    pub throws: bool,
    pub verdicts: bool,
    pub variable_types: bool,
}

impl Default for InlayHintKinds {
    fn default() -> Self {
        Self { results: true, throws: true, verdicts: true, variable_types: false }
    }
}
