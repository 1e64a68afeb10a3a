//! Checks the files of the workspace that are not open: one at a time, and only while the open ones need nothing.

use std::collections::BTreeSet;
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use rascal_light_ide::Review;
use rascal_light_project::{File, FileId};
use rayon::ThreadPool;
use tokio::time::sleep;
use tower_lsp::lsp_types::notification::LogMessage;
use tower_lsp::lsp_types::{LogMessageParams, MessageType};

use super::progress::{LONG, Progress, not_checked};
use super::server::Round;

/// Leaves the processor to the requests that follow a check, and lets a burst of opened or saved files pass.
const DELAY: Duration = Duration::from_millis(100);

/// Starts with the files whose imports have changed, since finding the others means linking them all.
pub async fn check_closed_files(round: Round) -> Option<()> {
    sleep(DELAY).await;
    if round.is_over() {
        return None;
    }
    let only_open_files = round.server.state().configuration.only_open_files;
    let (members, files) = if only_open_files { Default::default() } else { round.run(members).await.ok()? };
    if round.is_over() {
        return None;
    }
    let known: Vec<_> = {
        let mut state = round.server.state();
        state.set_members(members);
        files.into_iter().map(|file| (state.review(&file.id).cloned(), file)).collect()
    };
    let (changed, others) = round.run(|round| by_change(round, known)).await.ok()?;
    check(&round, changed).await?;
    let outdated = round.run(|round| {
        let others = others.into_iter().take_while(|_| !round.is_over());
        others.filter(|(review, _)| !review.holds(&round.modules)).map(|(_, file)| file).collect()
    });
    check(&round, outdated.await.ok()?).await
}

/// All the files of the workspace, and those that are not open.
fn members(round: &Round) -> (BTreeSet<FileId>, Vec<Arc<File>>) {
    let mut files = round.snapshot.workspace.members(&round.modules);
    let members = round.snapshot.distinct_files(files.iter());
    files.retain(|file| members.contains(&file.id) && !round.snapshot.documents.contains_key(&file.id));
    (members, files)
}

type Reviewed = (Arc<Review>, Arc<File>);

/// The files that surely need a check, with those that never had one last, and the others.
fn by_change(round: &Round, known: Vec<(Option<Arc<Review>>, Arc<File>)>) -> (Vec<Arc<File>>, Vec<Reviewed>) {
    let (mut changed, mut new, mut others) = (Vec::new(), Vec::new(), Vec::new());
    for (review, file) in known {
        match review {
            None => new.push(file),
            Some(review) if review.has_changed_inputs(&round.modules) => changed.push(file),
            Some(review) => others.push((review, file)),
        }
    }
    changed.extend(new);
    (changed, others)
}

/// `None` if the round ended first.
async fn check(round: &Round, files: Vec<Arc<File>>) -> Option<()> {
    let (progress, total) = (Progress::start(&round.server, "Checking the workspace".into(), LONG), files.len());
    for (done, file) in files.into_iter().enumerate() {
        let id = file.id.clone();
        progress.report(done, total, &id);
        let outcome = round.run(move |round| review(round, &file)).await;
        if round.is_over() {
            return None;
        }
        let mut state = round.server.state();
        let review = outcome.unwrap_or_else(|failure| {
            // The user did not ask for this file, and the next round tries it again: a message would only nag.
            let message = not_checked(&id, failure);
            state.publisher.notify::<LogMessage>(LogMessageParams { typ: MessageType::ERROR, message });
            None
        });
        state.record_review(&id, review);
    }
    Some(())
}

/// On a thread of its own, so that the check of an open file finds all others idle.
fn review(round: &Round, file: &Arc<File>) -> Option<Review> {
    static THREAD: LazyLock<Option<ThreadPool>> = LazyLock::new(|| crate::thread_pool().num_threads(1).build().ok());
    let is_over = || round.is_over();
    let review = || (!is_over()).then(|| round.snapshot.workspace.review(&round.modules, file, &is_over))?;
    THREAD.as_ref().map_or_else(review, |thread| thread.install(review))
}
