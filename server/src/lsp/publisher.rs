//! What the server tells the client unasked, and what it has told already, so that only changes are sent.

use std::collections::BTreeMap;

use rascal_light_project::FileId;
use tower_lsp::lsp_types::notification::{Notification, PublishDiagnostics, ShowMessage};
use tower_lsp::lsp_types::{Diagnostic, MessageType, PublishDiagnosticsParams, ShowMessageParams, Url};

use super::extensions::Results;
use super::outbox::Outbox;

pub struct Publisher {
    outbox: Outbox,
    diagnostics: BTreeMap<FileId, Vec<Diagnostic>>,
    results: BTreeMap<FileId, Results>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum When {
    Changed,
    /// The client waits for an answer to its open or save.
    Always,
}

impl Publisher {
    pub fn new(outbox: Outbox) -> Self {
        Self { outbox, diagnostics: BTreeMap::new(), results: BTreeMap::new() }
    }

    pub fn diagnostics(&mut self, id: &FileId, params: PublishDiagnosticsParams, when: When) {
        if when == When::Always || self.diagnostics.get(id).map_or(&[][..], Vec::as_slice) != params.diagnostics {
            self.diagnostics.insert(id.clone(), params.diagnostics.clone());
            self.notify::<PublishDiagnostics>(params);
        }
    }

    pub fn clear_diagnostics(&mut self, id: &FileId, uri: Url) {
        self.diagnostics.remove(id);
        self.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(uri, Vec::new(), None));
    }

    /// `None` withdraws the last ones.
    pub fn results(&mut self, id: &FileId, results: Option<Results>) {
        match (self.results.remove(id), results.filter(|results| !results.is_empty())) {
            (last, Some(results)) => {
                if last.as_ref() != Some(&results) {
                    self.notify::<Results>(results.clone());
                }
                self.results.insert(id.clone(), results);
            }
            (Some(last), None) => self.notify::<Results>(Results { properties: Vec::new(), tests: Vec::new(), ..last }),
            (None, None) => {}
        }
    }

    pub fn show(&self, typ: MessageType, message: String) {
        self.notify::<ShowMessage>(ShowMessageParams { typ, message: without_links(&message) });
    }

    pub fn notify<N: Notification>(&self, params: N::Params) {
        self.outbox.notify::<N>(params);
    }
}

/// VS Code turns `[label](scheme:...)` in a message into a link, which may run a command, and has no escape for it.
fn without_links(message: &str) -> String {
    let starts_with_scheme = |text: &str| text.trim_start_matches(char::is_alphabetic).starts_with(':');
    let mut parts = message.split("](");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |before, part| before + if starts_with_scheme(part) { "] (" } else { "](" } + part)
}
