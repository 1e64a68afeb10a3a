//! The way out to the file system.

use std::io::{self, ErrorKind, Read, Seek};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use rascal_light_model::Code;

/// A file system. The binary provides the real one.
pub trait Disk: Send + Sync {
    /// `None` if nothing is there.
    fn stamp(&self, path: &Path) -> Option<Stamp>;
    fn open(&self, path: &Path) -> Result<Box<dyn Contents>, Unreadable>;
    /// The `.rsc` files under a folder, in a fixed order.
    fn list(&self, folder: &Path) -> Listing;
    /// The folders right inside a folder, in a fixed order.
    fn subfolders(&self, folder: &Path) -> Vec<PathBuf>;
    /// The user's folder, where Maven and VS Code keep their files.
    fn home(&self) -> Option<PathBuf>;
}

/// An open file.
pub trait Contents: Read + Seek {}

impl<T: Read + Seek> Contents for T {}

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
    /// A clause, such as `it is empty`.
    pub cause: String,
}

pub struct Listing {
    pub files: Vec<PathBuf>,
    /// False if the folder was too large to search in full, or has parts that may not be read.
    pub complete: bool,
}

impl Unreadable {
    pub fn because(cause: impl Into<String>) -> Self {
        Self { code: Code::UnreadableFile, cause: cause.into() }
    }

    pub(crate) fn too_large(size: u64, limit: u64) -> Self {
        Self { code: Code::InputTooLarge, cause: format!("it has {size} bytes, and the limit is {} MiB", limit >> 20) }
    }

    /// As a sentence without its full stop.
    pub(crate) fn of(&self, path: &Path) -> String {
        format!("{} cannot be read: {}", path.display(), self.cause)
    }
}

impl From<&io::Error> for Unreadable {
    fn from(error: &io::Error) -> Self {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Self::because("it does not exist"),
            ErrorKind::PermissionDenied => Self::because("permission is denied"),
            _ => Self::because(error.to_string()),
        }
    }
}
