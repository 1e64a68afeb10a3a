//! A disk for tests.

use std::collections::BTreeMap;
use std::io::Cursor;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rascal_light_project::{Contents, Disk, Listing, Stamp, Unreadable};

#[derive(Default)]
pub(crate) struct MemoryDisk(pub BTreeMap<PathBuf, String>);

impl Disk for MemoryDisk {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        self.0.get(path).map(|text| Stamp { modified: SystemTime::UNIX_EPOCH, size: text.len() as u64 })
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Contents>, Unreadable> {
        let text = self.0.get(path).ok_or(Unreadable::because("it does not exist"))?;
        Ok(Box::new(Cursor::new(text.clone())))
    }

    fn list(&self, folder: &Path) -> Listing {
        Listing { files: self.0.keys().filter(|path| path.starts_with(folder)).cloned().collect(), complete: true }
    }

    fn subfolders(&self, _: &Path) -> Vec<PathBuf> {
        Vec::new()
    }

    fn home(&self) -> Option<PathBuf> {
        None
    }
}
