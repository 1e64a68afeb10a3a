//! What was read from the disk. Files and jars are kept for as long as their stamps stay the same.

use std::io::{Read, Seek, SeekFrom};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use rascal_light_model::Name;
use rascal_light_syntax::MAX_FILE_SIZE;
use rustc_hash::FxHashMap;

use crate::decode::decode;
use crate::jar::Jar;
use crate::memo::Memo;
use crate::paths::{jar_root, on_disk, split_at_jar};
use crate::{Disk, File, FileId, Listing, Stamp, Unreadable};

pub(crate) struct DiskReader {
    disk: Box<dyn Disk>,
    files: Memo<Arc<Path>, Stamped<File>>,
    jars: Memo<Arc<Path>, Stamped<Jar>>,
    folders: Memo<PathBuf, Arc<Folder>>,
    subfolders: Memo<PathBuf, Arc<[PathBuf]>>,
}

/// What was read, with the stamp of the file on disk that holds it.
struct Stamped<T> {
    stamp: Option<Stamp>,
    read: Result<Arc<T>, Unreadable>,
}

impl<T> Clone for Stamped<T> {
    fn clone(&self) -> Self {
        Self { stamp: self.stamp, read: self.read.clone() }
    }
}

pub(crate) struct Folder {
    pub(crate) files: Vec<FileId>,
    pub(crate) complete: bool,
    by_module_name: OnceLock<FxHashMap<Name, Vec<FileId>>>,
}

impl DiskReader {
    pub(crate) fn new(disk: Box<dyn Disk>) -> Self {
        Self {
            disk,
            files: Memo::default(),
            jars: Memo::default(),
            folders: Memo::default(),
            subfolders: Memo::default(),
        }
    }

    pub(crate) fn forget(&self, changed: &Path) {
        self.jars.forget(|path, _| path.starts_with(changed));
        self.files.forget(|path, _| on_disk(path).starts_with(changed));
        self.forget_listings();
    }

    pub(crate) fn is_outdated(&self, watched: &[PathBuf]) -> bool {
        let has_changed = |path: &Path, stamp: Option<Stamp>| {
            !watched.iter().any(|folder| path.starts_with(folder)) && stamp != self.disk.stamp(path)
        };
        self.jars.any(|path, jar| has_changed(path, jar.stamp))
            || self.files.any(|path, file| split_at_jar(path).is_none() && has_changed(path, file.stamp))
    }

    pub(crate) fn refresh(&self) {
        self.jars.forget(|path, jar| jar.read.is_err() || jar.stamp != self.disk.stamp(path));
        self.files.forget(|path, file| file.read.is_err() || file.stamp != self.disk.stamp(&on_disk(path)));
        self.forget_listings();
    }

    fn forget_listings(&self) {
        self.folders.forget_all();
        self.subfolders.forget_all();
    }

    fn stamped_file(&self, path: &Arc<Path>) -> Stamped<File> {
        self.files.get(path, || {
            let stamp = self.disk.stamp(&on_disk(path));
            let text = self.bytes(path).and_then(|bytes| decode(&bytes).map_err(Unreadable::because));
            Stamped { stamp, read: text.map(|text| Arc::new(File::new(FileId::Path(path.clone()), &text))) }
        })
    }

    fn bytes(&self, path: &Path) -> Result<Vec<u8>, Unreadable> {
        const LIMIT: u64 = MAX_FILE_SIZE as u64;
        if let Some((jar, entry)) = split_at_jar(path) {
            let index = self.jar(&jar).unwrap_or_else(|| Err(Unreadable::because("it does not exist")))?;
            return index.unpack(self.disk.open(&jar)?, entry, LIMIT);
        }
        let (mut contents, mut bytes) = (self.disk.open(path)?, Vec::new());
        let size = contents.seek(SeekFrom::End(0)).map_err(|error| Unreadable::from(&error))?;
        if size > LIMIT {
            return Err(Unreadable::too_large(size, LIMIT));
        }
        let read = contents.rewind().and_then(|()| contents.take(LIMIT + 1).read_to_end(&mut bytes));
        read.map(|_| bytes).map_err(|error| Unreadable::from(&error))
    }

    pub(crate) fn file(&self, path: &Arc<Path>) -> Result<Arc<File>, Unreadable> {
        self.stamped_file(path).read
    }

    /// `None` if nothing is there.
    pub(crate) fn existing_file(&self, path: impl Into<Arc<Path>>) -> Option<Result<Arc<File>, Unreadable>> {
        let path = path.into();
        if let Some((jar, entry)) = split_at_jar(&path) {
            self.jar(&jar)?.ok().filter(|jar| jar.holds(entry))?;
        }
        let Stamped { stamp, read } = self.stamped_file(&path);
        stamp.map(|_| read)
    }

    /// `None` if nothing is there.
    pub(crate) fn jar(&self, path: &Path) -> Option<Result<Arc<Jar>, Unreadable>> {
        let Stamped { stamp, read } = self.jars.get(&path.into(), || Stamped {
            stamp: self.disk.stamp(path),
            read: self.disk.open(path).and_then(Jar::index).map(Arc::new),
        });
        stamp.map(|_| read)
    }

    pub(crate) fn folder(&self, path: &PathBuf) -> Arc<Folder> {
        self.folders.get(path, || {
            let Listing { files, complete } = match split_at_jar(path) {
                Some((jar, inside)) => {
                    let modules = self.jar(&jar).and_then(Result::ok).map(|index| index.modules_under(inside));
                    let files = modules.iter().flatten().map(|module| jar_root(&jar).join(module)).collect();
                    Listing { files, complete: modules.is_some() }
                }
                None => self.disk.list(path),
            };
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

    pub(crate) fn subfolders(&self, folder: &Path) -> Arc<[PathBuf]> {
        self.subfolders.get(&folder.to_owned(), || self.disk.subfolders(folder).into())
    }

    pub(crate) fn home(&self) -> Option<PathBuf> {
        self.disk.home()
    }
}
