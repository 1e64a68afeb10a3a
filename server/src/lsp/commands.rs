//! The commands behind lenses and code actions.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rascal_light_ide::{Outcome, ShapeDocument};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};
use tower_lsp::jsonrpc::{Error, Result};
use tower_lsp::lsp_types::{
    Command, ExecuteCommandParams, MessageType, Position, ShowDocumentParams, Url, WorkspaceEdit,
};

use super::extensions::Document;
use super::peer::Ability;
use super::server::Server;
use super::snapshot::Snapshot;
use super::snapshot::file_id;

pub const RUN_TEST: &str = "rascalLight.runTest";
pub const OPEN_SHAPE: &str = "rascalLight.openShape";
/// For a client whose code actions can only be commands.
pub const APPLY_EDIT: &str = "rascalLight.applyEdit";

pub fn apply_edit(title: &str, edit: &WorkspaceEdit) -> Command {
    Command::new(title.into(), APPLY_EDIT.into(), Some(vec![json!(edit)]))
}

pub fn run_test(title: &str, uri: &Url, name: &str) -> Command {
    Command::new(title.into(), RUN_TEST.into(), Some(vec![json!(uri), json!(name)]))
}

pub fn open_shape(title: &str, uri: &Url, position: Position) -> Command {
    Command::new(title.into(), OPEN_SHAPE.into(), Some(vec![json!(uri), json!(position)]))
}

impl Server {
    pub async fn execute(&self, params: ExecuteCommandParams) -> Result<Value> {
        match params.command.as_str() {
            RUN_TEST => self.run_test(arguments(params.arguments)?).await,
            OPEN_SHAPE => self.open_shape(arguments(params.arguments)?).await,
            APPLY_EDIT => {
                let (edit,) = arguments(params.arguments)?;
                self.client.apply_edit(edit).await.map(|_| Value::Null)
            }
            other => Err(Error::invalid_params(format!("there is no command `{other}`"))),
        }
    }

    /// Runs the test as the editor shows it, saved or not.
    async fn run_test(&self, (uri, name): (Url, String)) -> Result<Value> {
        let missing = Error::invalid_params(format!("no open file {uri} has a test `{name}`"));
        let cancellation = SetOnDrop(Arc::default());
        let run = move |snapshot: &Snapshot, flag| snapshot.workspace.run_test(&file_id(&uri), &name, &flag);
        let results = self.answer(cancellation.0.clone(), run).await?;
        let worst = results.iter().max_by_key(|result| result.outcome).ok_or(missing)?;
        let kind = match worst.outcome {
            Outcome::Passed | Outcome::Ignored => MessageType::INFO,
            Outcome::Unsupported => MessageType::WARNING,
            Outcome::Failed => MessageType::ERROR,
        };
        let detail = worst.detail.as_ref().map_or(".".into(), |detail| format!(": {detail}"));
        let message = format!("Test {} {}{detail}", worst.name, worst.outcome.as_str());
        self.state().show(kind, message.clone());
        Ok(json!({ "outcome": worst.outcome.as_str(), "message": message }))
    }

    async fn open_shape(&self, place: (Url, Position)) -> Result<Value> {
        let document = self.answer(place, |snapshot, (uri, position)| {
            let file = snapshot.file(&uri)?;
            snapshot.workspace.shape_document(&file.id, snapshot.offset(file, position))
        });
        let Some(ShapeDocument { title, text }) = document.await? else {
            self.state().show(MessageType::INFO, "No shape is known there. Save the file to check it.".into());
            return Ok(Value::Null);
        };
        let document = Document { title, text };
        let result = json!(document);
        let peer = self.state().now.peer.clone();
        if peer.has(Ability::DOCUMENT) {
            self.state().outbox.notify::<Document>(document);
        } else if peer.has(Ability::SHOW_DOCUMENT)
            && let Some(uri) = write_read_only(&document).ok().and_then(|path| Url::from_file_path(path).ok())
        {
            let params = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
            self.client.show_document(params).await?;
        } else {
            self.state().show(MessageType::INFO, document.text);
        }
        Ok(result)
    }
}

/// A cancelled request is dropped, and that is all that its handler learns of it.
struct SetOnDrop(Arc<AtomicBool>);

impl Drop for SetOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

fn arguments<T: DeserializeOwned>(arguments: Vec<Value>) -> Result<T> {
    serde_json::from_value(arguments.into()).map_err(|error| Error::invalid_params(error.to_string()))
}

/// For an editor that can only show files. The editor may read it at any later time, so it is left in place.
fn write_read_only(document: &Document) -> io::Result<PathBuf> {
    let prefix = format!("{} ", document.title);
    let (mut file, path) = tempfile::Builder::new().prefix(&prefix).suffix(".txt").tempfile()?.keep()?;
    file.write_all(document.text.as_bytes())?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)?;
    Ok(path)
}
