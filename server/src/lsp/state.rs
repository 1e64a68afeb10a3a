//! What the server knows, how messages change it, and what it tells the client in turn.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::Arc;

use rascal_light_ide::{Tally, Workspace};
use rascal_light_project::{FileId, Lines};
use serde_json::{Map, Value};
use tower_lsp::lsp_types::notification::{PublishDiagnostics, ShowMessage};
use tower_lsp::lsp_types::{
    ClientCapabilities, Diagnostic, DidChangeTextDocumentParams, MessageType, PublishDiagnosticsParams,
    ShowMessageParams, TextDocumentItem,
};

use super::extensions::{Freshness, Status};
use super::outbox::Outbox;
use super::peer::{Ability, Peer};
use super::settings::Configuration;
use super::snapshot::{OpenDocument, Snapshot, file_id, from_position};
use crate::files::RealDisk;

pub struct State {
    pub now: Snapshot,
    pub configuration: Configuration,
    /// Opened or saved, latest last. They are checked first, and published even if nothing has changed.
    pub awaited: Vec<FileId>,
    pub outbox: Outbox,
    published: BTreeMap<FileId, Vec<Diagnostic>>,
}

impl State {
    pub fn new(outbox: Outbox) -> Self {
        let now = Snapshot {
            workspace: Workspace::new(Box::new(RealDisk)),
            documents: BTreeMap::new(),
            peer: Arc::new(Peer::new(ClientCapabilities::default())),
        };
        Self { now, configuration: Configuration::default(), awaited: Vec::new(), outbox, published: BTreeMap::new() }
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let id = file_id(&uri);
        self.now.workspace.open(id.clone(), &text);
        self.now.documents.insert(id.clone(), OpenDocument { uri, version, text: Lines::new(&text) });
        self.settle(&id);
    }

    pub fn change(&mut self, params: DidChangeTextDocumentParams) {
        let (id, encoding) = (file_id(&params.text_document.uri), self.now.encoding());
        let Some(document) = self.now.documents.get_mut(&id) else { return };
        for change in params.content_changes {
            match change.range {
                Some(range) => {
                    document.text.replace([range.start, range.end].map(from_position), encoding, &change.text)
                }
                None => document.text = Lines::new(&change.text),
            }
        }
        document.version = params.text_document.version;
        self.now.workspace.edit(&id, &document.text.text());
        self.publish(&id, false);
    }

    /// Hands a file's live text to the next check.
    pub fn settle(&mut self, id: &FileId) {
        self.now.workspace.settle(id);
        self.awaited.retain(|other| other != id);
        self.awaited.extend(self.now.documents.contains_key(id).then(|| id.clone()));
    }

    pub fn close(&mut self, id: &FileId) {
        self.now.workspace.close(id);
        self.awaited.retain(|other| other != id);
        self.published.remove(id);
        if let Some(document) = self.now.documents.remove(id) {
            self.outbox.notify::<PublishDiagnostics>(PublishDiagnosticsParams::new(document.uri, Vec::new(), None));
        }
    }

    pub fn set_folders(&mut self, folders: Vec<PathBuf>) {
        self.now.workspace.set_settings(self.configuration.settings(&folders), self.configuration.inlay_hints);
        self.now.workspace.set_folders(folders);
    }

    /// Returns whether anything changed.
    pub fn configure(&mut self, section: &Map<String, Value>) -> bool {
        let (configuration, problems) = Configuration::parse(section);
        for problem in problems {
            self.show(MessageType::WARNING, problem);
        }
        if configuration == self.configuration {
            return false;
        }
        self.now
            .workspace
            .set_settings(configuration.settings(self.now.workspace.folders()), configuration.inlay_hints);
        self.configuration = configuration;
        for id in self.now.documents.keys().cloned().collect::<Vec<_>>() {
            if self.configuration.analyse_on_pause {
                self.now.workspace.settle(&id);
            }
            self.awaited.extend((!self.awaited.contains(&id)).then_some(id));
        }
        true
    }

    /// Sends a file's status, and its diagnostics if they differ from the last ones or `even_if_same`.
    pub fn publish(&mut self, id: &FileId, even_if_same: bool) {
        let (Some(document), Some(file)) = (self.now.documents.get(id), self.now.workspace.open_file(id)) else {
            return;
        };
        let problems = self.now.workspace.problems(id).into_iter();
        let diagnostics: Vec<_> = problems.map(|problem| self.now.diagnostic(file, problem)).collect();
        if even_if_same || self.published.get(id).map_or(&[][..], Vec::as_slice) != diagnostics {
            let params =
                PublishDiagnosticsParams::new(document.uri.clone(), diagnostics.clone(), Some(document.version));
            self.outbox.notify::<PublishDiagnostics>(params);
            self.published.insert(id.clone(), diagnostics);
        }
        self.publish_status(id, false);
    }

    pub fn publish_status(&self, id: &FileId, is_checking: bool) {
        let Some(document) = self.now.documents.get(id).filter(|_| self.now.peer.has(Ability::STATUS)) else { return };
        let status = self.now.workspace.status(id);
        let state = match &status {
            Some(status) if !is_checking && status.is_edited => Freshness::Edited,
            Some(_) if !is_checking => Freshness::Checked,
            _ => Freshness::Checking,
        };
        let Tally { verified, refuted, unverified } = status.map(|status| status.tally).unwrap_or_default();
        self.outbox.notify::<Status>(Status { uri: document.uri.clone(), state, verified, refuted, unverified });
    }

    pub fn show(&self, typ: MessageType, message: String) {
        self.outbox.notify::<ShowMessage>(ShowMessageParams { typ, message: without_links(&message) });
    }
}

/// VS Code turns `[label](scheme:...)` in a message into a link, which may run a command, and has no escape for it.
fn without_links(message: &str) -> String {
    let starts_with_scheme = |text: &str| text.trim_start_matches(char::is_alphabetic).starts_with(':');
    let mut parts = message.split("](");
    let first = parts.next().unwrap_or_default().to_owned();
    parts.fold(first, |before, part| before + if starts_with_scheme(part) { "] (" } else { "](" } + part)
}
