//! Keeps the checks of the open files up to date, off the protocol thread.
//!
//! Every change that can matter starts a new round and cancels the one before. A round goes over all open files and
//! skips those whose modules are as they were, so no record of who imports whom can go out of date.
//! The rest of the workspace follows when they are done.

use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::future::{Either, OptionFuture, join, select};
use rascal_light_ide::{Check, Interim, Review};
use rascal_light_project::FileId;
use tokio::task::{JoinError, spawn_blocking};
use tokio::time::{sleep, timeout};
use tower_lsp::lsp_types::MessageType;

use super::closed_files::check_closed_files;
use super::peer::Ability;
use super::progress::{LONG, Progress, file_name, not_checked};
use super::publisher::When;
use super::server::{Round, Server};
use super::snapshot::Snapshot;

const PAUSE_IN_TYPING: Duration = Duration::from_millis(400);
/// A check that takes longer is announced, and its findings are published as they come.
const SLOW: Duration = Duration::from_millis(50);
const LONGEST_PAUSE_IN_NEWS: Duration = Duration::from_millis(250);
const DISK_POLL_INTERVAL: Duration = Duration::from_secs(1);
/// A client that watches files misses some: those that the user excludes, and all once the system is out of watches.
const POLLS_PER_FULL_POLL: u32 = 5;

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
        for poll in (1..=POLLS_PER_FULL_POLL).cycle() {
            sleep(DISK_POLL_INTERVAL).await;
            let Snapshot { workspace, peer, .. } = self.state().now.clone();
            let trusts_client = peer.has(Ability::WATCHING) && poll < POLLS_PER_FULL_POLL;
            if spawn_blocking(move || workspace.is_behind_disk(trusts_client)).await.unwrap_or(false) {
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

    /// Shows what a slow check has found so far, to a client that can be told that there is more to come.
    async fn check(self: &Arc<Self>, round: &Round, id: &FileId) -> Result<Check, JoinError> {
        let (peer, started) = (&round.snapshot.peer, Instant::now());
        let can_be_told = peer.has(Ability::STATUS) || peer.has(Ability::PROGRESS);
        let interim = can_be_told.then(|| Arc::new(Interim::new(move || started.elapsed())));
        let (file, to_fill) = (id.clone(), interim.clone());
        let mut check = round.run(move |round| {
            round.snapshot.workspace.check(&round.modules, &file, &|| round.is_over(), to_fill.as_deref())
        });
        if let Ok(outcome) = timeout(SLOW, &mut check).await {
            return outcome;
        }
        let _progress = Progress::start(self, format!("Checking {}", file_name(id)), LONG - SLOW);
        self.state().set_slow(id, true);
        let outcome = match interim {
            Some(interim) => match select(check, pin!(self.keep_publishing(round, id, interim))).await {
                Either::Left((outcome, _)) => outcome,
                Either::Right(((), check)) => check.await,
            },
            None => check.await,
        };
        self.state().set_slow(id, false);
        outcome
    }

    /// Until the round is over. A client redraws for each piece of news, so the pauses grow.
    async fn keep_publishing(&self, round: &Round, id: &FileId, interim: Arc<Interim>) {
        let mut pause = SLOW;
        loop {
            let interim = interim.clone();
            let news = round.run(move |_| interim.news()).await;
            if round.is_over() {
                return;
            }
            if let Ok(Some(news)) = news {
                self.state().now.workspace.record_interim(id, Some(news));
                self.publish(id, When::Changed);
                pause = LONGEST_PAUSE_IN_NEWS.min(2 * pause);
            }
            sleep(pause).await;
        }
    }

    fn conclude(&self, id: &FileId, outcome: Result<Check, JoinError>) {
        let mut state = self.state();
        match outcome {
            Ok(Check::Done(checked)) => {
                let known = state.now.workspace.setup_problems();
                state.record_review(id, Some(Review::of(&checked)));
                state.now.workspace.record(id, Some(checked));
                for problem in state.now.workspace.setup_problems().difference(&known) {
                    state.publisher.show(MessageType::WARNING, format!("{problem}."));
                }
            }
            // A change may have been undone while it was being checked.
            Ok(Check::StillValid) if state.is_checking(id) => state.now.workspace.record_interim(id, None),
            Ok(Check::StillValid | Check::Cancelled) => return,
            Err(failure) => {
                state.record_review(id, None);
                state.now.workspace.record(id, None);
                state.publisher.show(MessageType::ERROR, not_checked(id, failure));
            }
        }
        state.awaited.retain(|other| other != id);
        drop(state);
        self.publish(id, When::Always);
    }

    fn publish(&self, id: &FileId, when: When) {
        let mut state = self.state();
        state.publish_findings(id, when);
        let (client, peer) = (self.client.clone(), state.now.peer.clone());
        tokio::spawn(async move {
            let hints = peer.has(Ability::INLAY_HINT_REFRESH).then(|| client.inlay_hint_refresh());
            let lenses = peer.has(Ability::LENS_REFRESH).then(|| client.code_lens_refresh());
            _ = join(OptionFuture::from(hints), OptionFuture::from(lenses)).await;
        });
    }
}
