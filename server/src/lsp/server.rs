//! What the handlers of messages and the checks share.

use std::panic::resume_unwind;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard};

use rascal_light_project::lock;
use tokio::sync::Notify;
use tower_lsp::Client;
use tower_lsp::jsonrpc::{Error, Result};

use super::snapshot::Snapshot;
use super::state::State;

pub struct Server {
    pub client: Client,
    state: Mutex<State>,
    pub round: AtomicU64,
    pub wanted: Notify,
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
        let answered = tokio::task::spawn_blocking(move || handler(&snapshot, params)).await;
        // The transport turns a panic into an error reply.
        answered.map_err(|failure| failure.try_into_panic().map_or(Error::request_cancelled(), |p| resume_unwind(p)))
    }
}
