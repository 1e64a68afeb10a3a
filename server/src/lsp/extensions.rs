//! Messages beyond the protocol. A notification goes only to a client that asks for it: see `Peer`.

use rascal_light_ide::{Review, verdict_name};
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, Url};

use super::snapshot::Snapshot;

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

/// The properties and the tests of a file, open or not.
#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Results {
    pub uri: Url,
    pub module: String,
    pub properties: Vec<PropertyResult>,
    pub tests: Vec<Test>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct PropertyResult {
    function: String,
    text: String,
    range: Range,
    is_contract: bool,
    verdict: String,
    reason: Option<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Test {
    name: String,
    range: Range,
}

impl Results {
    pub fn of(uri: Url, review: &Review, snapshot: &Snapshot) -> Self {
        let range = |span| snapshot.range(&review.file, span);
        let properties = review.properties.iter().map(|property| PropertyResult {
            function: property.function.to_string(),
            text: property.text.clone(),
            range: range(property.span),
            is_contract: property.is_contract,
            verdict: verdict_name(property.verdict).into(),
            reason: property.reason.clone(),
        });
        let tests = review.tests.iter().map(|(name, span)| Test { name: name.to_string(), range: range(*span) });
        Self { uri, module: review.file.module_name().into(), properties: properties.collect(), tests: tests.collect() }
    }

    pub fn is_empty(&self) -> bool {
        self.properties.is_empty() && self.tests.is_empty()
    }
}

impl Notification for Results {
    type Params = Self;
    const METHOD: &'static str = "rascalLight/results";
}

#[derive(Deserialize)]
pub struct TestName {
    pub uri: Url,
    pub name: String,
}

#[derive(Serialize)]
pub struct TestRun {
    pub outcome: &'static str,
    pub message: Option<String>,
    pub output: String,
}
