//! Which file a module name means, and the programs that files make up.

mod link;
mod resolve;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::Arc;

pub use link::Linked;
use rascal_light_model::{Code, Dialect, Name};

use crate::disk::{DiskCache, Memo};
use crate::{Disk, File, FileId, Settings, Unreadable};

/// A file, with the name by which it is imported.
type Named = (Name, Arc<File>);

/// The files on disk, with the texts of open ones laid over them. Each is read and parsed once.
pub struct Modules {
    disk: Arc<DiskCache>,
    open: BTreeMap<FileId, Arc<File>>,
    settings: Arc<Settings>,
    imports: Memo<FileId, Arc<[Named]>>,
    files: Memo<Vec<PathBuf>, Arc<[Arc<File>]>>,
    read_in_full: Memo<Vec<PathBuf>, bool>,
    /// By the folders searched, the file that declares the global, and its name.
    assigned: Memo<(Vec<PathBuf>, FileId, Name), bool>,
}

impl Modules {
    pub fn new(disk: Box<dyn Disk>, settings: Settings) -> Self {
        Self::with_open(Arc::new(DiskCache::new(disk)), Arc::new(settings), BTreeMap::new())
    }

    pub(crate) fn with_open(disk: Arc<DiskCache>, settings: Arc<Settings>, open: BTreeMap<FileId, Arc<File>>) -> Self {
        Self {
            disk,
            open,
            settings,
            imports: Memo::default(),
            files: Memo::default(),
            read_in_full: Memo::default(),
            assigned: Memo::default(),
        }
    }

    pub fn file(&self, id: &FileId) -> Result<Arc<File>, Unreadable> {
        match (self.open.get(id), id) {
            (Some(file), _) => Ok(file.clone()),
            (None, FileId::Path(path)) => self.disk.file(path),
            (None, FileId::Buffer(_)) => {
                Err(Unreadable { code: Code::UnreadableFile, cause: "the buffer is not open".into() })
            }
        }
    }

    pub fn dialect(&self, id: &FileId) -> Dialect {
        let by_place = || id.path().and_then(|path| self.disk.manifest(path.parent()?));
        self.settings.dialect.unwrap_or_else(|| if by_place().is_some() { Dialect::Rascal } else { Dialect::Light })
    }

    /// The files of the project that `file` belongs to, and all open files: whatever might import it.
    pub(crate) fn project_files(&self, file: &File) -> Arc<[Arc<File>]> {
        self.files_under(&self.project_folders(file))
    }

    fn is_read_in_full(&self, folders: &[PathBuf]) -> bool {
        self.read_in_full.get(&folders.to_vec(), || {
            let mut folders = folders.iter().map(|folder| self.disk.folder(folder));
            folders.all(|folder| folder.complete && folder.files.iter().all(|id| self.file(id).is_ok()))
        })
    }

    /// The readable files under these folders, and all open files, sorted.
    pub(crate) fn files_under(&self, folders: &[PathBuf]) -> Arc<[Arc<File>]> {
        let list = || {
            let mut ids: BTreeSet<FileId> = self.open.keys().cloned().collect();
            for folder in folders {
                ids.extend(self.disk.folder(folder).files.iter().cloned());
            }
            ids.iter().filter_map(|id| self.file(id).ok()).collect()
        };
        self.files.get(&folders.to_vec(), list)
    }
}
