//! Notifications beyond the protocol. Each goes only to a client that asks for it: see `Peer`.

use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::Url;
use tower_lsp::lsp_types::notification::Notification;

/// A file's verdicts, for a status bar.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Status {
    pub uri: Url,
    pub state: Freshness,
    pub verified: usize,
    pub refuted: usize,
    pub unverified: usize,
}

#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Freshness {
    Checking,
    Edited,
    Checked,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "rascalLight/status";
}

/// A text to show read-only.
#[derive(Serialize, Deserialize)]
pub struct Document {
    pub title: String,
    pub text: String,
}

impl Notification for Document {
    type Params = Self;
    const METHOD: &'static str = "rascalLight/document";
}
