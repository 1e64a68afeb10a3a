//! Keeps the checks of the open files up to date, off the protocol thread.
//!
//! Every change that can matter starts a new round and cancels the one before. A round goes over all open files and
//! skips those whose modules are as they were, so no record of who imports whom can go out of date.
//! The rest of the workspace follows when they are done.

use std::sync::Arc;
use std::time::Duration;

use futures_util::future::{OptionFuture, join};
use rascal_light_ide::{Check, Review};
use rascal_light_project::FileId;
use tokio::task::{JoinError, spawn_blocking};
use tokio::time::{sleep, timeout};
use tower_lsp::lsp_types::MessageType;

use super::peer::Ability;
use super::progress::{LONG, Progress, file_name, not_checked};
use super::server::{Round, Server};
use super::snapshot::Snapshot;
use super::survey::check_closed_files;

const PAUSE_IN_TYPING: Duration = Duration::from_millis(400);
const DISK_POLL_INTERVAL: Duration = Duration::from_secs(1);

impl Server {
    pub async fn recheck_after_pause(self: Arc<Self>, id: FileId) {
        let live = |server: &Self| server.state().now.workspace.open_file(&id).map(Arc::downgrade);
        let before = live(&self);
        sleep(PAUSE_IN_TYPING).await;
        if before.zip(live(&self)).is_some_and(|(before, after)| before.ptr_eq(&after)) {
            self.state().settle(&id);
            self.recheck();
        }
    }

    /// For the changes on disk that the client does not report.
    pub async fn poll_disk(self: Arc<Self>) {
        loop {
            sleep(DISK_POLL_INTERVAL).await;
            let Snapshot { workspace, peer, .. } = self.state().now.clone();
            if spawn_blocking(move || workspace.is_behind_disk(peer.has(Ability::WATCHING))).await.unwrap_or(false) {
                self.recheck();
            }
        }
    }

    pub async fn keep_checking(self: Arc<Self>) {
        loop {
            self.wanted.notified().await;
            // A task of its own, so that a panic ends one round and not this loop.
            _ = tokio::spawn(self.clone().check_open_files()).await;
        }
    }

    async fn check_open_files(self: Arc<Self>) -> Option<()> {
        let mut files: Vec<_> = self.state().awaited.iter().rev().cloned().collect();
        let round = Round::start(self.clone()).await?;
        let others: Vec<_> = round.snapshot.workspace.checked_files().filter(|id| !files.contains(id)).collect();
        files.extend(others.into_iter().cloned());
        for id in files {
            let outcome = self.check(&round, &id).await;
            if round.is_over() {
                return None;
            }
            self.conclude(&id, outcome);
        }
        // The next round does not wait for this to notice that it is over.
        tokio::spawn(check_closed_files(round));
        Some(())
    }

    async fn check(self: &Arc<Self>, round: &Round, id: &FileId) -> Result<Check, JoinError> {
        let file = id.clone();
        let mut check =
            round.run(move |round| round.snapshot.workspace.check(&round.modules, &file, &|| round.is_over()));
        if let Ok(outcome) = timeout(LONG, &mut check).await {
            return outcome;
        }
        let _progress = Progress::start(self, format!("Checking {}", file_name(id)), Duration::ZERO);
        self.state().set_slow(id, true);
        let outcome = check.await;
        self.state().set_slow(id, false);
        outcome
    }

    fn conclude(&self, id: &FileId, outcome: Result<Check, JoinError>) {
        let mut state = self.state();
        let is_awaited = state.awaited.contains(id);
        match outcome {
            Ok(Check::Done(checked)) => {
                let known = state.now.workspace.setup_problems();
                state.record_review(id, Some(Review::of(&checked)));
                state.now.workspace.record(id, Some(checked));
                for problem in state.now.workspace.setup_problems().difference(&known) {
                    state.show(MessageType::WARNING, format!("{problem}."));
                }
            }
            Ok(Check::StillValid) if is_awaited => {}
            Ok(Check::StillValid | Check::Cancelled) => return,
            Err(failure) => {
                state.record_review(id, None);
                state.now.workspace.record(id, None);
                state.show(MessageType::ERROR, not_checked(id, failure));
            }
        }
        state.awaited.retain(|other| other != id);
        state.checks_published += 1;
        state.publish(id, true);

        let (client, peer) = (self.client.clone(), state.now.peer.clone());
        tokio::spawn(async move {
            let hints = peer.has(Ability::INLAY_HINT_REFRESH).then(|| client.inlay_hint_refresh());
            let lenses = peer.has(Ability::LENS_REFRESH).then(|| client.code_lens_refresh());
            _ = join(OptionFuture::from(hints), OptionFuture::from(lenses)).await;
        });
    }
}
