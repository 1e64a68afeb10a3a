//! Tells the user how checks are going.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use rascal_light_project::FileId;
use tokio::sync::watch;
use tokio::task::JoinError;
use tokio::time::sleep;
use tower_lsp::lsp_types::request::WorkDoneProgressCreate;
use tower_lsp::lsp_types::*;

use super::peer::Ability;
use super::server::Server;

pub const LONG: Duration = Duration::from_millis(200);
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// It ends when this is dropped.
pub struct Progress(watch::Sender<WorkDoneProgressReport>);

impl Progress {
    /// Is shown after `delay`.
    pub fn start(server: &Arc<Server>, title: String, delay: Duration) -> Self {
        let (sender, reports) = watch::channel(WorkDoneProgressReport::default());
        if server.state().now.peer.has(Ability::PROGRESS) {
            tokio::spawn(show(server.clone(), title, delay, reports));
        }
        Self(sender)
    }

    /// `done` files of `total` are behind, and this one is next.
    pub fn report(&self, done: usize, total: usize, next: &FileId) {
        let message = Some(format!("{}/{total} {}", done + 1, file_name(next)));
        let percentage = Some((100 * done / total) as u32);
        self.0.send_replace(WorkDoneProgressReport { message, percentage, cancellable: None });
    }
}

async fn show(
    server: Arc<Server>,
    title: String,
    delay: Duration,
    mut reports: watch::Receiver<WorkDoneProgressReport>,
) {
    static TOKENS: AtomicU64 = AtomicU64::new(0);
    sleep(delay).await;
    let token = ProgressToken::String(format!("check {}", TOKENS.fetch_add(1, Ordering::Relaxed)));
    let create = WorkDoneProgressCreateParams { token: token.clone() };
    let has_ended = reports.has_changed().is_err();
    if has_ended || server.client.send_request::<WorkDoneProgressCreate>(create).await.is_err() {
        return;
    }
    let send = |progress| {
        let params = ProgressParams { token: token.clone(), value: ProgressParamsValue::WorkDone(progress) };
        server.state().publisher.notify::<notification::Progress>(params);
    };
    let WorkDoneProgressReport { message, percentage, cancellable } = reports.borrow_and_update().clone();
    send(WorkDoneProgress::Begin(WorkDoneProgressBegin { title, message, percentage, cancellable }));
    while reports.changed().await.is_ok() {
        send(WorkDoneProgress::Report(reports.borrow_and_update().clone()));
        sleep(REPORT_INTERVAL).await;
    }
    send(WorkDoneProgress::End(WorkDoneProgressEnd::default()));
}

pub fn file_name(id: &FileId) -> String {
    match id {
        FileId::Path(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        FileId::Buffer(name) => name.to_string(),
    }
}

/// What to say of a check that panicked.
pub fn not_checked(id: &FileId, failure: JoinError) -> String {
    let cause = failure.try_into_panic().map(|panic| crate::internal_error(&*panic)).unwrap_or_default();
    format!("{} was not checked: {cause}", file_name(id))
}
