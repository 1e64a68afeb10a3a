//! The commands behind lenses and code actions.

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
use super::uris::write_read_only;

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
            RUN_TEST => self.show_test(arguments(params.arguments)?).await,
            OPEN_SHAPE => self.open_shape(arguments(params.arguments)?).await,
            APPLY_EDIT => {
                let (edit,) = arguments(params.arguments)?;
                self.client.apply_edit(edit).await.map(|_| Value::Null)
            }
            other => Err(Error::invalid_params(format!("there is no command `{other}`"))),
        }
    }

    async fn show_test(&self, (uri, name): (Url, String)) -> Result<Value> {
        let (worst, _) = self.test(uri, name).await?;
        let kind = match worst.outcome {
            Outcome::Passed | Outcome::Ignored => MessageType::INFO,
            Outcome::Unsupported => MessageType::WARNING,
            Outcome::Failed => MessageType::ERROR,
        };
        let detail = worst.detail.as_ref().map_or(".".into(), |detail| format!(": {detail}"));
        let message = format!("Test {} {}{detail}", worst.name, worst.outcome.as_str());
        self.state().publisher.show(kind, message.clone());
        Ok(json!({ "outcome": worst.outcome.as_str(), "message": message }))
    }

    async fn open_shape(&self, place: (Url, Position)) -> Result<Value> {
        let document = self.answer(place, |snapshot, (uri, position)| {
            let file = snapshot.file(&uri)?;
            snapshot.workspace.shape_document(&file.id, snapshot.offset(file, position))
        });
        let Some(ShapeDocument { title, text }) = document.await? else {
            self.state()
                .publisher
                .show(MessageType::INFO, "No shape is known there. Save the file to check it.".into());
            return Ok(Value::Null);
        };
        let document = Document { title, text };
        let result = json!(document);
        let peer = self.state().now.peer.clone();
        if peer.has(Ability::DOCUMENT) {
            self.state().publisher.notify::<Document>(document);
        } else if peer.has(Ability::SHOW_DOCUMENT)
            && let Some(uri) = write_read_only(&document.title, ".txt", &document.text)
                .ok()
                .and_then(|path| Url::from_file_path(path).ok())
        {
            let params = ShowDocumentParams { uri, external: None, take_focus: Some(true), selection: None };
            self.client.show_document(params).await?;
        } else {
            self.state().publisher.show(MessageType::INFO, document.text);
        }
        Ok(result)
    }
}

fn arguments<T: DeserializeOwned>(arguments: Vec<Value>) -> Result<T> {
    serde_json::from_value(arguments.into()).map_err(|error| Error::invalid_params(error.to_string()))
}
