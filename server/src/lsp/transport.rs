//! Hands messages to the service in the order in which they came.
//!
//! This stands in for tower-lsp's own loop, which reorders notifications, ends on a malformed message or a panic,
//! and outlives `exit`.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::Duration;

use futures_util::{FutureExt, SinkExt, StreamExt};
use serde_json::Value;
use tokio::sync::mpsc;
use tokio::task::JoinSet;
use tower_lsp::jsonrpc::{Error, ErrorCode, Id, Request, Response};
use tower_lsp::{ClientSocket, LanguageServer, LspService};
use tower_service::Service;

use super::framing::Frame;
use super::inbox::Inbox;
use super::outbox::Outbox;
use super::peer::keep_from_being_rejected;

/// How long requests that are under way get to finish once the client has left.
const GRACE: Duration = Duration::from_millis(500);

pub fn error(code: ErrorCode, message: impl Into<String>) -> Error {
    Error { code, message: message.into().into(), data: None }
}

/// Runs until `exit` or the end of the input. Returns whether `shutdown` came first.
pub async fn dispatch<S: LanguageServer>(
    mut service: LspService<S>,
    socket: ClientSocket,
    frames: mpsc::Receiver<Frame>,
    outbox: &Outbox,
) -> bool {
    let (mut to_client, mut from_client) = socket.split();
    let forwarder = outbox.clone();
    tokio::spawn(async move {
        while let Some(request) = to_client.next().await {
            forwarder.send(&request);
        }
    });

    let (mut running, mut is_shut_down) = (JoinSet::new(), false);
    let mut inbox = Inbox::new(frames);
    while let Some(frame) = inbox.next().await {
        while running.try_join_next().is_some() {}
        match classify(frame) {
            Incoming::Malformed(id, error) => outbox.send(&Response::from_error(id, error)),
            Incoming::Reply(response) => _ = from_client.send(response).await,
            Incoming::Call(request) if request.method() == "exit" => break,
            Incoming::Call(request) => {
                is_shut_down |= request.method() == "shutdown";
                let mut call = Box::pin(answer(&mut service, request, outbox.clone()));
                // A handler applies its edit, or takes its snapshot, before it first waits.
                if (&mut call).now_or_never().is_none() {
                    running.spawn(call);
                }
            }
        }
    }
    _ = tokio::time::timeout(GRACE, running.join_all()).await;
    is_shut_down
}

fn answer<S: LanguageServer>(
    service: &mut LspService<S>,
    request: Request,
    outbox: Outbox,
) -> impl Future<Output = ()> + use<S> {
    let id = request.id().cloned();
    let call = catch_unwind(AssertUnwindSafe(|| service.call(request)));
    async move {
        let outcome = match call {
            Ok(call) => AssertUnwindSafe(call).catch_unwind().await,
            Err(panic) => Err(panic),
        };
        let Some(id) = id else { return };
        outbox.send(&match outcome {
            Ok(Ok(Some(response))) => response,
            Ok(_) => Response::from_error(id, Error::method_not_found()),
            Err(panic) => Response::from_error(id, error(ErrorCode::InternalError, crate::internal_error(&*panic))),
        });
    }
}

enum Incoming {
    Call(Request),
    Reply(Response),
    Malformed(Id, Error),
}

fn classify(frame: Frame) -> Incoming {
    let mut message = match frame {
        Ok(message) => message,
        Err(problem) => return Incoming::Malformed(Id::Null, error(ErrorCode::ParseError, problem)),
    };
    let id = message.get("id").and_then(|id| serde_json::from_value(id.clone()).ok()).unwrap_or(Id::Null);
    let incoming = match message.get("method").and_then(Value::as_str) {
        Some(method) => {
            // Clients write "no parameters" in several ways, and tower-lsp takes only one.
            if method == "shutdown" {
                message.as_object_mut().map(|fields| fields.remove("params"));
            } else if method == "initialize" {
                message.get_mut("params").map(keep_from_being_rejected);
            }
            serde_json::from_value(message).map(Incoming::Call).map_err(|problem| problem.to_string())
        }
        None => serde_json::from_value(message).map(Incoming::Reply).map_err(|_| "it has no method or result".into()),
    };
    incoming.unwrap_or_else(|problem| {
        Incoming::Malformed(id, error(ErrorCode::InvalidRequest, format!("the message is not JSON-RPC: {problem}")))
    })
}

#[cfg(test)]
mod tests {
    use serde_json::json;
    use tower_lsp::jsonrpc::Result;
    use tower_lsp::lsp_types::{InitializeParams, InitializeResult, InitializedParams, WorkspaceSymbolParams};

    use super::*;

    struct Faulty;

    #[tower_lsp::async_trait]
    impl LanguageServer for Faulty {
        async fn initialize(&self, _: InitializeParams) -> Result<InitializeResult> {
            Ok(InitializeResult::default())
        }

        async fn initialized(&self, _: InitializedParams) {
            panic!("in a notification");
        }

        async fn symbol(
            &self,
            _: WorkspaceSymbolParams,
        ) -> Result<Option<Vec<tower_lsp::lsp_types::SymbolInformation>>> {
            panic!("in a request");
        }

        async fn shutdown(&self) -> Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_panic_costs_one_message() {
        let (frames, inbox) = mpsc::channel(8);
        for message in [
            json!({ "jsonrpc": "2.0", "id": 1, "method": "initialize", "params": { "capabilities": {} } }),
            json!({ "jsonrpc": "2.0", "method": "initialized", "params": {} }),
            json!({ "jsonrpc": "2.0", "id": 2, "method": "workspace/symbol", "params": { "query": "" } }),
            json!({ "jsonrpc": "2.0", "id": 3, "method": "shutdown" }),
        ] {
            frames.try_send(Ok(message)).unwrap();
        }
        drop(frames);
        let (outbox, mut sent) = Outbox::new();
        let (service, socket) = LspService::new(|_| Faulty);
        let runtime = tokio::runtime::Builder::new_current_thread().enable_time().build().unwrap();
        assert!(runtime.block_on(dispatch(service, socket, inbox, &outbox)));

        let replies: Vec<Value> =
            std::iter::from_fn(|| sent.try_recv().ok()?).map(|text| serde_json::from_str(&text).unwrap()).collect();
        assert_eq!(replies[1]["error"]["message"], "internal error in rascal-light: in a request");
        assert_eq!(replies[2], json!({ "jsonrpc": "2.0", "id": 3, "result": null }));
    }
}
