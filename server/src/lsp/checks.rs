//! Keeps the checks of the open files up to date, off the protocol thread.
//!
//! Every change that can matter starts a new round and cancels the one before. A round goes over all open files and
//! skips those whose modules are as they were, so no record of who imports whom can go out of date.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use futures_util::future::{OptionFuture, join};
use rascal_light_ide::{Check, Workspace};
use rascal_light_project::{FileId, Modules};
use tokio::sync::oneshot;
use tokio::task::{JoinError, spawn_blocking};
use tokio::time::{sleep, timeout};
use tower_lsp::lsp_types::notification::Progress;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::{
    MessageType, ProgressParams, ProgressParamsValue, ProgressToken, WorkDoneProgress, WorkDoneProgressBegin,
    WorkDoneProgressCreateParams, WorkDoneProgressEnd,
};

use super::peer::Ability;
use super::server::Server;
use super::snapshot::Snapshot;

/// A check that takes longer is shown as progress.
const LONG: Duration = Duration::from_millis(200);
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
        let round = self.round.load(Ordering::Relaxed);
        let (workspace, mut files) = {
            let state = self.state();
            (Arc::new(state.now.workspace.clone()), state.awaited.iter().rev().cloned().collect::<Vec<_>>())
        };
        files.extend(workspace.open_files().filter(|id| !files.contains(id)).cloned().collect::<Vec<_>>());
        let for_modules = workspace.clone();
        let modules = Arc::new(spawn_blocking(move || for_modules.settled()).await.ok()?);
        for id in files {
            let outcome = self.check(round, workspace.clone(), modules.clone(), &id).await;
            if self.round.load(Ordering::Relaxed) != round {
                return None;
            }
            self.conclude(&id, outcome);
        }
        Some(())
    }

    async fn check(
        self: &Arc<Self>,
        round: u64,
        workspace: Arc<Workspace>,
        modules: Arc<Modules>,
        id: &FileId,
    ) -> Result<Check, JoinError> {
        let (server, file) = (self.clone(), id.clone());
        let is_cancelled = move || server.round.load(Ordering::Relaxed) != round;
        let mut check = spawn_blocking(move || workspace.check(&modules, &file, &is_cancelled));
        if let Ok(outcome) = timeout(LONG, &mut check).await {
            return outcome;
        }
        let (_ends_progress, ended) = oneshot::channel();
        tokio::spawn(self.clone().show_progress(round, id.clone(), ended));
        self.state().publish_status(id, true);
        let outcome = check.await;
        self.state().publish_status(id, false);
        outcome
    }

    fn conclude(&self, id: &FileId, outcome: Result<Check, JoinError>) {
        let mut state = self.state();
        let is_awaited = state.awaited.contains(id);
        match outcome {
            Ok(Check::Done(checked)) => {
                let known = state.now.workspace.setup_problems();
                state.now.workspace.record(id, Some(checked));
                for problem in state.now.workspace.setup_problems().difference(&known) {
                    state.show(MessageType::WARNING, format!("{problem}."));
                }
            }
            Ok(Check::StillValid) if is_awaited => {}
            Ok(Check::StillValid | Check::Cancelled) => return,
            Err(failure) => {
                state.now.workspace.record(id, None);
                let cause = failure.try_into_panic().map(|panic| crate::internal_error(&*panic)).unwrap_or_default();
                state.show(MessageType::ERROR, format!("{} was not checked: {cause}", file_name(id)));
            }
        }
        state.awaited.retain(|other| other != id);
        state.publish(id, true);

        let (client, peer) = (self.client.clone(), state.now.peer.clone());
        tokio::spawn(async move {
            let hints = peer.has(Ability::INLAY_HINT_REFRESH).then(|| client.inlay_hint_refresh());
            let lenses = peer.has(Ability::LENS_REFRESH).then(|| client.code_lens_refresh());
            _ = join(OptionFuture::from(hints), OptionFuture::from(lenses)).await;
        });
    }

    async fn show_progress(self: Arc<Self>, round: u64, id: FileId, ended: oneshot::Receiver<()>) {
        let token = ProgressToken::String(format!("check {round} {id:?}"));
        let create = WorkDoneProgressCreateParams { token: token.clone() };
        let is_possible = self.state().now.peer.has(Ability::PROGRESS);
        if !is_possible || self.client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
            return;
        }
        let send = |progress| {
            let params = ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(progress) };
            self.state().outbox.notify::<Progress>(params);
        };
        let title = format!("Checking {}", file_name(&id));
        send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title, ..WorkDoneProgressBegin::default() }));
        _ = ended.await;
        send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
    }
}

fn file_name(id: &FileId) -> String {
    match id {
        FileId::Path(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        FileId::Buffer(name) => name.to_string(),
    }
}
