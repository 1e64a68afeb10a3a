//! Which file a module name means, and the programs that files make up.

mod extenders;
mod generated;
mod link;
mod misnamed;
mod resolve;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

pub use link::{Inputs, Linked};
use rascal_light_model::{Dialect, Name};

use self::resolve::SearchPath;
use crate::memo::Memo;
use crate::project::Project;
use crate::{Disk, DiskCache, File, FileId, Settings, Unreadable};

/// A file, with the name by which it is imported.
type Named = (Name, Arc<File>);

/// The files on disk, with the texts of open ones laid over them. Each is read and parsed once.
pub struct Modules {
    disk: Arc<DiskCache>,
    open: BTreeMap<FileId, Arc<File>>,
    /// From flags or from the editor, with absolute source roots.
    settings: Arc<Settings>,
    /// The folders that the editor has open.
    workspace: Arc<[PathBuf]>,
    surroundings: Memo<FileId, Arc<Surroundings>>,
    imports: Memo<(Arc<SearchPath>, FileId), Arc<[Named]>>,
    files: Memo<Vec<PathBuf>, Arc<[Arc<File>]>>,
    /// Those of `files` that may extend a module.
    extending: Memo<Vec<PathBuf>, Arc<[Arc<File>]>>,
    read_in_full: Memo<Vec<PathBuf>, bool>,
    /// By the folders searched, the file that declares the global, and its name.
    assigned: Memo<(Vec<PathBuf>, FileId, Name), bool>,
}

/// What a file's place says about it.
struct Surroundings {
    settings: Arc<Settings>,
    project: Option<Arc<Project>>,
    dialect: Dialect,
    search_path: Arc<SearchPath>,
}

/// What is wrong with the files that set up a module's project. Each is a sentence without its full stop.
#[derive(Clone, Default, PartialEq, Eq)]
pub struct SetupProblems {
    /// In `rascal-light.toml`.
    pub settings: Vec<String>,
    /// In `pom.xml`, and in the jars and poms of dependencies.
    pub build: Vec<String>,
}

impl Modules {
    pub fn new(disk: Box<dyn Disk>, settings: Settings) -> Self {
        Self::with_open(Arc::new(DiskCache::new(disk)), Arc::new(settings), [].into(), BTreeMap::new())
    }

    pub fn with_open(
        disk: Arc<DiskCache>,
        settings: Arc<Settings>,
        workspace: Arc<[PathBuf]>,
        open: BTreeMap<FileId, Arc<File>>,
    ) -> Self {
        Self {
            disk,
            open,
            settings,
            workspace,
            surroundings: Memo::default(),
            imports: Memo::default(),
            files: Memo::default(),
            extending: Memo::default(),
            read_in_full: Memo::default(),
            assigned: Memo::default(),
        }
    }

    pub fn file(&self, id: &FileId) -> Result<Arc<File>, Unreadable> {
        match (self.open.get(id), id) {
            (Some(file), _) => Ok(file.clone()),
            (None, FileId::Path(path)) => self.disk.reader.file(path),
            (None, FileId::Buffer(_)) => Err(Unreadable::because("the buffer is not open")),
        }
    }

    pub fn dialect(&self, id: &FileId) -> Dialect {
        self.surroundings(id).dialect
    }

    /// The given settings, laid over those of the file's project.
    pub fn settings(&self, id: &FileId) -> Arc<Settings> {
        self.surroundings(id).settings.clone()
    }

    pub fn setup_problems(&self, id: &FileId) -> SetupProblems {
        let settings = folder_on_disk(id).and_then(|folder| self.disk.settings_file(folder));
        SetupProblems {
            settings: settings.map(|file| file.problems.clone()).unwrap_or_default(),
            build: self.dependencies(id).damage.clone(),
        }
    }

    fn surroundings(&self, id: &FileId) -> Arc<Surroundings> {
        self.surroundings.get(id, || {
            let folder = folder_on_disk(id);
            let settings = match folder.and_then(|folder| self.disk.settings_file(folder)) {
                Some(file) => Arc::new(self.settings.over(&file.settings)),
                None => self.settings.clone(),
            };
            let project = folder.and_then(|folder| self.disk.projects.around(folder));
            let by_place =
                if project.as_ref().is_some_and(|it| it.is_rascal()) { Dialect::Rascal } else { Dialect::Light };
            let dialect = if id.is_in_jar() { Dialect::Rascal } else { settings.dialect.unwrap_or(by_place) };
            let search_path = Arc::new(self.search_path(project.as_deref(), &settings, dialect));
            Arc::new(Surroundings { settings, project, dialect, search_path })
        })
    }

    /// The files of the project that `file` belongs to, and all open files: whatever might import it.
    pub fn project_files(&self, file: &File) -> Arc<[Arc<File>]> {
        self.files_under(&self.project_folders(file))
    }

    fn is_read_in_full(&self, folders: &[PathBuf]) -> bool {
        self.read_in_full.get(&folders.to_vec(), || {
            let mut folders = folders.iter().map(|folder| self.disk.reader.folder(folder));
            folders.all(|folder| folder.complete && folder.files.iter().all(|id| self.file(id).is_ok()))
        })
    }

    /// The readable files under these folders, and all open files, sorted.
    pub fn files_under(&self, folders: &[PathBuf]) -> Arc<[Arc<File>]> {
        let list = || {
            let mut ids: BTreeSet<FileId> = self.open.keys().cloned().collect();
            for folder in folders {
                ids.extend(self.disk.reader.folder(folder).files.iter().cloned());
            }
            ids.iter().filter_map(|id| self.file(id).ok()).collect()
        };
        self.files.get(&folders.to_vec(), list)
    }
}

fn folder_on_disk(id: &FileId) -> Option<&Path> {
    id.path().filter(|_| !id.is_in_jar())?.parent()
}
