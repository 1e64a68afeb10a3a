//! What was read from the disk, and what follows from that alone.
//!
//! All but the files and jars is cheap to work out again, and is dropped at any change, so no record of what depends
//! on what can go out of date.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::Disk;
use crate::dependencies::{Dependencies, Dependent};
use crate::memo::Memo;
use crate::project::Projects;
use crate::reader::DiskReader;
use crate::settings::SettingsFile;

pub struct DiskCache {
    pub(crate) reader: Arc<DiskReader>,
    pub(crate) projects: Projects,
    dependencies: Memo<Dependent, Arc<Dependencies>>,
    settings: Memo<PathBuf, Option<Arc<SettingsFile>>>,
}

impl DiskCache {
    pub fn new(disk: Box<dyn Disk>) -> Self {
        let reader = Arc::new(DiskReader::new(disk));
        let projects = Projects::new(reader.clone());
        Self { reader, projects, dependencies: Memo::default(), settings: Memo::default() }
    }

    /// Forgets a file, or all under a folder, whatever the stamps say: they can be too coarse to show a change.
    pub fn forget(&self, changed: &Path) {
        self.reader.forget(changed);
        self.forget_what_follows();
    }

    /// Whether a file that was read, or looked for, has changed since. Those under the `watched` folders do not count.
    pub fn is_outdated(&self, watched: &[PathBuf]) -> bool {
        self.reader.is_outdated(watched)
    }

    /// Forgets all that may have changed unannounced.
    pub fn refresh(&self) {
        self.reader.refresh();
        self.forget_what_follows();
    }

    fn forget_what_follows(&self) {
        self.projects.forget_all();
        self.dependencies.forget_all();
        self.settings.forget_all();
    }

    pub(crate) fn dependencies(&self, dependent: &Dependent) -> Arc<Dependencies> {
        self.dependencies.get(dependent, || Arc::new(Dependencies::find(&self.reader, &self.projects, dependent)))
    }

    /// The nearest one in or above a folder.
    pub(crate) fn settings_file(&self, folder: &Path) -> Option<Arc<SettingsFile>> {
        let above = || self.settings_file(folder.parent()?);
        self.settings.get(&folder.to_owned(), || SettingsFile::read(&self.reader, folder).map(Arc::new).or_else(above))
    }
}
