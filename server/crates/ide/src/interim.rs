//! The results of a check that is still running.

use std::sync::{Arc, Mutex};
use std::time::Duration;

use rascal_light_analysis::{FunctionReport, Listener};
use rascal_light_project::{Linked, lock};

use crate::Checked;

/// A check fills it, and another thread asks it for news.
pub struct Interim {
    found: Mutex<Found>,
    waited: Box<dyn Fn() -> Duration + Send + Sync>,
}

#[derive(Default)]
struct Found {
    linked: Option<Arc<Linked>>,
    reports: Vec<FunctionReport>,
    /// How many reports the last news had.
    told: Option<usize>,
}

impl Listener for Interim {
    fn found(&self, reports: Vec<FunctionReport>) {
        lock(&self.found).reports.extend(reports);
    }

    fn waited(&self) -> Duration {
        (self.waited)()
    }
}

impl Interim {
    /// The clock tells how long the user has waited.
    pub fn new(waited: impl Fn() -> Duration + Send + Sync + 'static) -> Self {
        Self { found: Mutex::default(), waited: Box::new(waited) }
    }

    pub(crate) fn begin(&self, linked: Arc<Linked>) {
        lock(&self.found).linked = Some(linked);
    }

    /// All that has been found, if that is more than last time. See [`Workspace::record_interim`](crate::Workspace).
    pub fn news(&self) -> Option<Checked> {
        let mut found = lock(&self.found);
        let (linked, count) = (found.linked.clone()?, found.reports.len());
        let reports = (found.told.replace(count) != Some(count)).then(|| found.reports.clone())?;
        drop(found);
        Some(Checked::so_far(linked, reports))
    }
}
