//! What the server knows, and how messages and checks change it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

use rascal_light_ide::{Review, Tally, Workspace};
use rascal_light_project::{FileId, Lines};
use serde_json::{Map, Value};
use tower_lsp::lsp_types::{
    ClientCapabilities, DidChangeTextDocumentParams, MessageType, PublishDiagnosticsParams, TextDocumentItem, Url,
};

use super::extensions::{Freshness, Results, Status};
use super::outbox::Outbox;
use super::peer::{Ability, Peer};
use super::publisher::{Publisher, When};
use super::settings::Configuration;
use super::snapshot::{OpenDocument, Snapshot, from_position};
use super::uris::file_id;
use crate::files::RealDisk;

pub struct State {
    pub now: Snapshot,
    pub configuration: Configuration,
    /// Opened or saved, latest last. They are checked first, and published even if nothing has changed.
    pub awaited: Vec<FileId>,
    pub publisher: Publisher,
    /// The open file whose check is taking long.
    slow: Option<FileId>,
    /// The files that are checked even if they are not open.
    members: BTreeSet<FileId>,
    /// Of members and of open files.
    reviews: BTreeMap<FileId, Arc<Review>>,
}

impl State {
    pub fn new(outbox: Outbox) -> Self {
        let now = Snapshot {
            workspace: Workspace::new(Box::new(RealDisk)),
            documents: BTreeMap::new(),
            peer: Arc::new(Peer::new(ClientCapabilities::default())),
        };
        Self {
            now,
            configuration: Configuration::default(),
            awaited: Vec::new(),
            publisher: Publisher::new(outbox),
            slow: None,
            members: BTreeSet::new(),
            reviews: BTreeMap::new(),
        }
    }

    pub fn open(&mut self, TextDocumentItem { uri, version, text, .. }: TextDocumentItem) {
        let id = file_id(&uri);
        self.now.workspace.open(id.clone(), &text);
        self.now.documents.insert(id.clone(), OpenDocument { uri, version, text: Lines::new(&text), findings: 0 });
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
        self.publish(&id, When::Changed);
    }

    /// Hands a file's live text to the next check.
    pub fn settle(&mut self, id: &FileId) {
        self.now.workspace.settle(id);
        self.awaited.retain(|other| other != id);
        self.awaited.extend(self.now.workspace.checked_files().find(|open| *open == id).cloned());
    }

    pub fn close(&mut self, id: &FileId) {
        self.now.workspace.close(id);
        self.awaited.retain(|other| other != id);
        let Some(document) = self.now.documents.remove(id).filter(|_| !id.is_in_jar()) else { return };
        self.publisher.clear_diagnostics(id, document.uri);
        if !self.members.contains(id) {
            self.reviews.remove(id);
        }
        self.publish_review(id);
    }

    /// Whether newer results for an open file are on their way.
    pub fn is_checking(&self, id: &FileId) -> bool {
        self.awaited.contains(id) || self.is_checking_for_long(id)
    }

    fn is_checking_for_long(&self, id: &FileId) -> bool {
        self.slow.as_ref() == Some(id) || self.now.workspace.has_interim(id)
    }

    pub fn set_slow(&mut self, id: &FileId, is_slow: bool) {
        self.slow = is_slow.then(|| id.clone());
        self.publish_status(id);
    }

    /// Withdraws what was found in the files that have left the workspace.
    pub fn set_members(&mut self, members: BTreeSet<FileId>) {
        let has_left = |id: &&FileId| !members.contains(id) && !self.now.documents.contains_key(id);
        for id in self.reviews.keys().filter(has_left).cloned().collect::<Vec<_>>() {
            self.record_review(&id, None);
        }
        self.members = members;
    }

    pub fn review(&self, id: &FileId) -> Option<&Arc<Review>> {
        self.reviews.get(id)
    }

    /// `None` withdraws the last one.
    pub fn record_review(&mut self, id: &FileId, review: Option<Review>) {
        self.reviews.remove(id);
        self.reviews.extend(review.map(|review| (id.clone(), Arc::new(review))));
        self.publish_review(id);
    }

    /// Sends what has changed of a file's results, and of its diagnostics if it is not open.
    fn publish_review(&mut self, id: &FileId) {
        let review = self.reviews.get(id).cloned();
        if self.now.peer.has(Ability::RESULTS) {
            let results = review.as_ref().and_then(|it| Some(Results::of(self.now.uri(&it.file)?, it, &self.now)));
            self.publisher.results(id, results);
        }
        if let Some(uri) =
            id.path().filter(|_| !self.now.documents.contains_key(id)).and_then(|path| Url::from_file_path(path).ok())
        {
            let problems = review.iter().flat_map(|review| review.problems.iter().map(|it| (&review.file, it.clone())));
            let diagnostics = problems.map(|(file, problem)| self.now.diagnostic(file, problem)).collect();
            self.publisher.diagnostics(id, PublishDiagnosticsParams::new(uri, diagnostics, None), When::Changed);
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
            self.publisher.show(MessageType::WARNING, problem);
        }
        if configuration == self.configuration {
            return false;
        }
        self.now
            .workspace
            .set_settings(configuration.settings(self.now.workspace.folders()), configuration.inlay_hints);
        self.configuration = configuration;
        for id in self.now.workspace.checked_files().cloned().collect::<Vec<_>>() {
            if self.configuration.analyse_on_pause {
                self.now.workspace.settle(&id);
            }
            self.awaited.extend((!self.awaited.contains(&id)).then_some(id));
        }
        true
    }

    /// Sends what a check has just found in an open file.
    pub fn publish_findings(&mut self, id: &FileId, when: When) {
        if let Some(document) = self.now.documents.get_mut(id) {
            document.findings += 1;
        }
        self.publish(id, when);
    }

    /// Sends an open file's diagnostics and its status.
    fn publish(&mut self, id: &FileId, when: When) {
        let (Some(document), Some(file)) = (self.now.documents.get(id), self.now.workspace.open_file(id)) else {
            return;
        };
        let problems = self.now.workspace.problems(id).into_iter();
        let diagnostics = problems.map(|problem| self.now.diagnostic(file, problem)).collect();
        let params = PublishDiagnosticsParams::new(document.uri.clone(), diagnostics, Some(document.version));
        self.publisher.diagnostics(id, params, when);
        self.publish_status(id);
    }

    fn publish_status(&self, id: &FileId) {
        let Some(document) = self.now.documents.get(id).filter(|_| self.now.peer.has(Ability::STATUS)) else { return };
        let (status, is_checking) = (self.now.workspace.status(id), self.is_checking_for_long(id));
        let state = match &status {
            Some(status) if !is_checking && status.is_edited => Freshness::Edited,
            Some(_) if !is_checking => Freshness::Checked,
            _ => Freshness::Checking,
        };
        let Tally { verified, refuted, unverified } = status.map(|status| status.tally).unwrap_or_default();
        self.publisher.notify::<Status>(Status { uri: document.uri.clone(), state, verified, refuted, unverified });
    }
}
