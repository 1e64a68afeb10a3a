//! An editor, as far as the server can tell. Positions are worked out here independently, in UTF-16.

use std::collections::BTreeMap;
use std::ops::Range;
use std::rc::Rc;

use serde_json::{Value, json};
use tower_lsp::lsp_types::Url;

use super::connection::Connection;
use crate::project::{Project, each, items};

pub struct Editor {
    pub server: Connection,
    pub project: Rc<Project>,
    pub buffers: BTreeMap<String, String>,
    /// Of the last change to any buffer.
    pub version: u64,
    /// The server's.
    pub capabilities: Value,
}

impl Editor {
    /// One that reports changes on disk.
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::watching(Project::new(files).into())
    }

    pub fn watching(project: Rc<Project>) -> Self {
        let capabilities = json!({ "workspace": { "didChangeWatchedFiles": { "dynamicRegistration": true } } });
        let mut editor = Self::with(project, capabilities, Value::Null);
        let asked = editor.server.answer("client/registerCapability", Value::Null);
        assert_eq!(each(&asked["registrations"], "method"), ["workspace/didChangeWatchedFiles"]);
        editor
    }

    /// One that can show Markdown and the like, and has these capabilities besides.
    pub fn with(project: Rc<Project>, mut capabilities: Value, options: Value) -> Self {
        let text = &mut capabilities["textDocument"];
        text["hover"]["contentFormat"] = json!(["markdown"]);
        text["codeAction"]["codeActionLiteralSupport"] = json!({ "codeActionKind": { "valueSet": [] } });
        text["publishDiagnostics"] = json!({ "relatedInformation": true, "tagSupport": { "valueSet": [1] } });
        text["rename"]["prepareSupport"] = json!(true);
        Self::declaring(project, capabilities, options)
    }

    pub fn declaring(project: Rc<Project>, capabilities: Value, options: Value) -> Self {
        let mut server = Connection::to(project.command(&[]));
        let root = Url::from_file_path(project.path("")).unwrap();
        let params =
            json!({ "capabilities": capabilities, "rootUri": root, "initializationOptions": own_settings(options) });
        let capabilities = server.request("initialize", params)["capabilities"].take();
        server.notify("initialized", json!({}));
        Self { server, project, buffers: BTreeMap::new(), version: 0, capabilities }
    }

    /// With this text open as `M.rsc`, and its first diagnostics taken.
    pub fn showing(text: &str) -> Self {
        let mut editor = Self::new(&[("M.rsc", text)]);
        editor.open_and_wait("M.rsc");
        editor
    }

    /// A name with a scheme is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') { name.into() } else { Url::from_file_path(self.project.path(name)).unwrap().into() }
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "uri": self.uri(name) })
    }

    pub fn open_text(&mut self, name: &str, text: &str) {
        self.buffers.insert(name.into(), text.into());
        let document =
            json!({ "uri": self.uri(name), "languageId": "rascalmpl", "version": self.version, "text": text });
        self.server.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn open(&mut self, name: &str) {
        self.open_text(name, &self.project.read(name));
    }

    /// Returns the codes of its diagnostics.
    pub fn open_and_wait(&mut self, name: &str) -> Vec<String> {
        self.open(name);
        self.codes(name)
    }

    pub fn splice(&mut self, name: &str, bytes: Range<usize>, text: &str) {
        let range = json!({ "start": self.position(name, bytes.start), "end": self.position(name, bytes.end) });
        self.buffers.get_mut(name).unwrap().replace_range(bytes, text);
        self.send_change(name, json!({ "range": range, "text": text }));
    }

    pub fn send_change(&mut self, name: &str, change: Value) {
        self.version += 1;
        let document = json!({ "uri": self.uri(name), "version": self.version });
        self.server.notify("textDocument/didChange", json!({ "textDocument": document, "contentChanges": [change] }));
    }

    /// Replaces the first `old`.
    pub fn replace(&mut self, name: &str, old: &str, new: &str) {
        let start = self.find(name, old);
        self.splice(name, start..start + old.len(), new);
    }

    pub fn save(&mut self, name: &str) {
        self.project.write(name, &self.buffers[name]);
        self.server.notify("textDocument/didSave", json!({ "textDocument": self.document(name) }));
    }

    pub fn close(&mut self, name: &str) {
        self.buffers.remove(name);
        self.server.notify("textDocument/didClose", json!({ "textDocument": self.document(name) }));
    }

    pub fn report_on_disk(&mut self, name: &str) {
        let kind = if self.project.path(name).exists() { 2 } else { 3 };
        let changes = json!([{ "uri": self.uri(name), "type": kind }]);
        self.server.notify("workspace/didChangeWatchedFiles", json!({ "changes": changes }));
    }

    pub fn configure(&mut self, settings: Value) {
        self.server.notify(
            "workspace/didChangeConfiguration",
            json!({ "settings": { "rascalLight": own_settings(settings) } }),
        );
    }

    /// The next publication for a file.
    pub fn publication(&mut self, name: &str) -> Value {
        let uri = self.uri(name);
        let is_wanted =
            |message: &Value| message["method"] == "textDocument/publishDiagnostics" && message["params"]["uri"] == uri;
        self.server.take(is_wanted)["params"].take()
    }

    pub fn codes(&mut self, name: &str) -> Vec<String> {
        each(&self.publication(name)["diagnostics"], "code").into_iter().map(str::to_owned).collect()
    }

    fn find(&self, name: &str, text: &str) -> usize {
        self.buffers[name].find(text).unwrap_or_else(|| panic!("{text:?} is not in {name}"))
    }

    pub fn position(&self, name: &str, offset: usize) -> Value {
        let before = &self.buffers[name][..offset];
        let line = before.rsplit('\n').next().unwrap();
        json!({ "line": before.matches('\n').count(), "character": line.encode_utf16().count() })
    }

    /// Where `$0` stands in a piece of the text.
    pub fn at(&self, name: &str, marked: &str) -> Value {
        self.position(name, self.find(name, &marked.replace("$0", "")) + marked.find("$0").unwrap())
    }

    /// The range of the first `text`.
    pub fn range(&self, name: &str, text: &str) -> Value {
        json!({ "start": self.at(name, &format!("$0{text}")), "end": self.at(name, &format!("{text}$0")) })
    }

    pub fn offset(&self, name: &str, position: &Value) -> usize {
        let text = &self.buffers[name];
        (0..=text.len())
            .find(|&offset| text.is_char_boundary(offset) && self.position(name, offset) == *position)
            .unwrap()
    }

    /// A request about a file, with further parameters.
    pub fn request(&mut self, method: &str, name: &str, mut params: Value) -> Value {
        params["textDocument"] = self.document(name);
        self.server.request(&format!("textDocument/{method}"), params)
    }

    /// Its Markdown; empty if there is none.
    pub fn hover(&mut self, name: &str, marked: &str) -> String {
        let hover = self.request("hover", name, json!({ "position": self.at(name, marked) }));
        hover["contents"]["value"].as_str().unwrap_or_default().into()
    }

    pub fn hints(&mut self, name: &str) -> Value {
        let range = json!({ "start": self.position(name, 0), "end": self.position(name, self.buffers[name].len()) });
        self.request("inlayHint", name, json!({ "range": range }))
    }

    /// The text with each hint in it, between «».
    pub fn text_with_hints(&mut self, name: &str) -> String {
        let mut text = self.buffers[name].clone();
        for hint in items(&self.hints(name)).iter().rev() {
            text.insert_str(self.offset(name, &hint["position"]), &format!("«{}»", hint["label"].as_str().unwrap()));
        }
        text
    }

    /// Makes the edits to one file, which is opened if need be.
    pub fn apply(&mut self, name: &str, edits: &Value) {
        if !self.buffers.contains_key(name) {
            self.open_and_wait(name);
        }
        let bytes = |edit: &Value| self.offset(name, &edit["range"]["start"])..self.offset(name, &edit["range"]["end"]);
        let mut edits: Vec<_> =
            items(edits).iter().map(|edit| (bytes(edit), edit["newText"].as_str().unwrap())).collect();
        edits.sort_by_key(|(bytes, _)| bytes.start);
        assert!(edits.windows(2).all(|pair| pair[0].0.end <= pair[1].0.start), "they overlap: {edits:?}");
        let mut text = self.buffers[name].clone();
        for (bytes, new) in edits.into_iter().rev() {
            text.replace_range(bytes, new);
        }
        self.splice(name, 0..self.buffers[name].len(), &text);
    }

    /// The path of a file in the project.
    pub fn name_of(&self, uri: &Value) -> String {
        uri.as_str().unwrap().strip_prefix(&self.uri("")).unwrap().trim_start_matches('/').into()
    }

    /// Quits without accounting for the messages whose number depends on how long a check takes.
    pub fn leave_the_rest(mut self) {
        self.quit();
        self.server.unconsumed.clear();
    }

    /// Leaves as a well-behaved editor does.
    pub fn quit(&mut self) {
        self.server.request("shutdown", Value::Null);
        self.server.notify("exit", Value::Null);
        assert_eq!(self.server.exit_status(), 0);
    }
}

/// Most tests are about open files, and account for every message.
fn own_settings(mut settings: Value) -> Value {
    if settings["checkWorkspace"].is_null() {
        settings["checkWorkspace"] = json!(false);
    }
    settings
}

impl Drop for Editor {
    fn drop(&mut self) {
        if !std::thread::panicking() && self.server.process.try_wait().unwrap().is_none() {
            self.quit();
        }
    }
}
