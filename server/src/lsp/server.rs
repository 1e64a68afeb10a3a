//! What the handlers of messages and the checks share.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard};

use rascal_light_project::{FileId, Modules, lock};
use tokio::sync::Notify;
use tokio::task::{JoinHandle, spawn_blocking};
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};

use super::snapshot::Snapshot;
use super::state::State;

pub struct Server {
    pub client: Client,
    state: Mutex<State>,
    round: AtomicU64,
    pub wanted: Notify,
}

/// One pass over the files, all in the same versions. Any change that can matter ends it.
#[derive(Clone)]
pub struct Round {
    pub server: Arc<Server>,
    pub snapshot: Arc<Snapshot>,
    pub modules: Arc<Modules>,
    number: u64,
}

impl Round {
    pub async fn start(server: Arc<Server>) -> Option<Self> {
        let (number, snapshot) = (server.round.load(Ordering::Relaxed), Arc::new(server.state().now.clone()));
        let for_modules = snapshot.clone();
        let modules = Arc::new(spawn_blocking(move || for_modules.workspace.settled()).await.ok()?);
        Some(Self { server, snapshot, modules, number })
    }

    pub fn is_over(&self) -> bool {
        self.server.round.load(Ordering::Relaxed) != self.number
    }

    /// Works on another thread. An error is a panic.
    pub fn run<T: Send + 'static>(&self, work: impl FnOnce(&Self) -> T + Send + 'static) -> JoinHandle<T> {
        let round = self.clone();
        spawn_blocking(move || work(&round))
    }
}

impl Server {
    pub fn new(client: Client, state: State) -> Self {
        Self { client, state: Mutex::new(state), round: AtomicU64::new(0), wanted: Notify::new() }
    }

    /// Locked only on the protocol thread, and never across a wait.
    pub fn state(&self) -> MutexGuard<'_, State> {
        lock(&self.state)
    }

    pub fn recheck(&self) {
        self.round.fetch_add(1, Ordering::Relaxed);
        self.wanted.notify_one();
    }

    /// Answers on another thread, from the state as it is now.
    pub async fn answer<P: Send + 'static, T: Send + 'static>(
        &self,
        params: P,
        handler: impl FnOnce(&Snapshot, P) -> T + Send + 'static,
    ) -> Result<T> {
        let snapshot = self.state().now.clone();
        let answered = spawn_blocking(move || handler(&snapshot, params)).await;
        // The transport turns a panic into an error reply.
        answered.map_err(|failure| failure.try_into_panic().map_or(Error::request_cancelled(), |p| resume_unwind(p)))
    }

    /// For what the client is told to ask for again after a check. An answer from before the file's check must not
    /// arrive after that, or the client may take it for the newer one.
    pub async fn answer_from_last_check<P: Clone + Send + 'static, T: Send + 'static>(
        &self,
        id: FileId,
        params: P,
        handler: fn(&Snapshot, P) -> T,
    ) -> Result<T> {
        let findings = || self.state().now.documents.get(&id).map(|document| document.findings);
        loop {
            let before = findings();
            let answer = self.answer(params.clone(), handler).await;
            if findings() == before {
                return answer;
            }
        }
    }

    /// For long work, which is to end once the flag is set.
    pub async fn answer_until_cancelled<T: Send + 'static>(
        &self,
        handler: impl FnOnce(&Snapshot, &Arc<AtomicBool>) -> T + Send + 'static,
    ) -> Result<T> {
        let cancellation = SetOnDrop(Arc::default());
        self.answer(cancellation.0.clone(), |snapshot, flag| handler(snapshot, &flag)).await
    }
}

/// A cancelled request is dropped, and that is all that its handler learns of it.
struct SetOnDrop(Arc<AtomicBool>);

impl Drop for SetOnDrop {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}
