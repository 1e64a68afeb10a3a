//! Messages on their way to the client.

use serde::Serialize;
use serde_json::json;
use tokio::sync::mpsc;
use tower_lsp::lsp_types::notification::Notification;

/// Sends without waiting, so that what is sent reflects the state at the moment of sending.
#[derive(Clone)]
pub struct Outbox(mpsc::UnboundedSender<Option<String>>);

impl Outbox {
    /// The receiver gets `None` after the last message.
    pub fn new() -> (Self, mpsc::UnboundedReceiver<Option<String>>) {
        let (sender, receiver) = mpsc::unbounded_channel();
        (Self(sender), receiver)
    }

    pub fn notify<N: Notification>(&self, params: N::Params) {
        self.send(&json!({ "jsonrpc": "2.0", "method": N::METHOD, "params": params }));
    }

    pub fn close(&self) {
        _ = self.0.send(None);
    }

    pub fn send(&self, message: &impl Serialize) {
        if let Ok(text) = serde_json::to_string(message) {
            _ = self.0.send(Some(text));
        }
    }
}
