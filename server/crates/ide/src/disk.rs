//! The way out to the file system, and the cache of what came in by it.

use std::hash::Hash;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::time::SystemTime;

use dashmap::DashMap;
use rascal_light_model::{Code, Name};
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::manifest::{self, Manifest};
use crate::{File, FileId};

/// A file system. The binary provides the real one.
pub trait Disk: Send + Sync {
    /// `None` if nothing is there.
    fn stamp(&self, path: &Path) -> Option<Stamp>;
    fn read(&self, path: &Path) -> Result<String, Unreadable>;
    /// The `.rsc` files under a folder, in a fixed order.
    fn list(&self, folder: &Path) -> Listing;
}

/// Changes when a file does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub modified: SystemTime,
    pub size: u64,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unreadable {
    /// `unreadable-file` or `input-too-large`.
    pub code: Code,
    pub cause: String,
}

pub struct Listing {
    pub files: Vec<PathBuf>,
    /// False if the folder was too large to search in full, or has parts that may not be read.
    pub complete: bool,
}

/// A map whose values are each computed once, however many threads ask.
///
/// An entry is made before its value is computed. So once `forget` returns, no value whose computation
/// began earlier can be found.
pub(crate) struct Memo<K, V>(DashMap<K, Arc<OnceLock<V>>, FxBuildHasher>);

impl<K: Clone + Eq + Hash, V: Clone> Memo<K, V> {
    pub(crate) fn get(&self, key: &K, compute: impl FnOnce() -> V) -> V {
        let known = self.0.get(key).map(|cell| cell.clone());
        let cell = known.unwrap_or_else(|| self.0.entry(key.clone()).or_default().clone());
        cell.get_or_init(compute).clone()
    }

    fn forget(&self, is_outdated: impl Fn(&K, &V) -> bool) {
        self.0.retain(|key, cell| cell.get().is_some_and(|value| !is_outdated(key, value)));
    }
}

impl<K: Eq + Hash, V> Default for Memo<K, V> {
    fn default() -> Self {
        Self(DashMap::default())
    }
}

pub(crate) struct Folder {
    pub(crate) files: Vec<FileId>,
    pub(crate) complete: bool,
    by_module_name: OnceLock<FxHashMap<Name, Vec<FileId>>>,
}

#[derive(Clone)]
struct Entry {
    stamp: Option<Stamp>,
    file: Result<Arc<File>, Unreadable>,
}

pub(crate) struct DiskCache {
    disk: Box<dyn Disk>,
    files: Memo<Arc<Path>, Entry>,
    folders: Memo<PathBuf, Arc<Folder>>,
    manifests: Memo<PathBuf, Option<Arc<Manifest>>>,
}

impl DiskCache {
    pub(crate) fn new(disk: Box<dyn Disk>) -> Self {
        Self { disk, files: Memo::default(), folders: Memo::default(), manifests: Memo::default() }
    }

    fn entry(&self, path: &Arc<Path>) -> Entry {
        self.files.get(path, || {
            let stamp = self.disk.stamp(path);
            let file = self.disk.read(path).map(|text| Arc::new(File::new(FileId::Path(path.clone()), &text)));
            Entry { stamp, file }
        })
    }

    pub(crate) fn file(&self, path: &Arc<Path>) -> Result<Arc<File>, Unreadable> {
        self.entry(path).file
    }

    pub(crate) fn exists(&self, path: &Arc<Path>) -> bool {
        self.entry(path).stamp.is_some()
    }

    pub(crate) fn folder(&self, path: &PathBuf) -> Arc<Folder> {
        self.folders.get(path, || {
            let Listing { files, complete } = self.disk.list(path);
            let files = files.into_iter().map(FileId::from).collect();
            Arc::new(Folder { files, complete, by_module_name: OnceLock::new() })
        })
    }

    /// The files under a folder whose header may give this module name.
    pub(crate) fn possibly_named(&self, folder: &PathBuf, name: &str) -> Vec<FileId> {
        let folder = self.folder(folder);
        let index = folder.by_module_name.get_or_init(|| {
            let mut index = FxHashMap::<_, Vec<_>>::default();
            for id in &folder.files {
                let FileId::Path(path) = id else { continue };
                for name in self.file(path).iter().flat_map(|file| file.possible_module_names()) {
                    index.entry(name.clone()).or_default().push(id.clone());
                }
            }
            index
        });
        index.get(name).cloned().unwrap_or_default()
    }

    /// The nearest manifest in or above a folder.
    pub(crate) fn manifest(&self, folder: &Path) -> Option<Arc<Manifest>> {
        self.manifests.get(&folder.to_owned(), || {
            let Entry { stamp, file } = self.entry(&folder.join(manifest::PATH).into());
            match stamp {
                Some(_) => Some(Arc::new(Manifest::parse(folder, file.as_ref().map_or("", |file| file.text())))),
                None => self.manifest(folder.parent()?),
            }
        })
    }

    /// Forgets a file, or all under a folder, whatever the stamps say: they can be too coarse to show a change.
    pub(crate) fn forget(&self, changed: &Path) {
        self.files.forget(|path, _| path.starts_with(changed));
        self.forget_folders();
    }

    /// Whether a file that was read, or looked for, has changed since.
    pub(crate) fn is_outdated(&self) -> bool {
        let mut entries = self.files.0.iter();
        entries.any(|entry| entry.value().get().is_some_and(|known| known.stamp != self.disk.stamp(entry.key())))
    }

    /// Forgets all that may have changed unannounced.
    pub(crate) fn refresh(&self) {
        self.files.forget(|path, entry| entry.file.is_err() || entry.stamp != self.disk.stamp(path));
        self.forget_folders();
    }

    fn forget_folders(&self) {
        self.folders.forget(|_, _| true);
        self.manifests.forget(|_, _| true);
    }
}
