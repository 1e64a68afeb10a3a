//! The one place that reads files.

mod decode;

use std::collections::HashSet;
use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

use ignore::{DirEntry, WalkBuilder};
use rascal_light_ide::{Disk, Listing, Stamp, Unreadable, lock};
use rascal_light_model::Code;
use rascal_light_syntax::MAX_FILE_SIZE;

/// Bounds the search for a project's modules, whose folder may turn out to be someone's home.
const MAX_SEARCHED_ENTRIES: usize = 20_000;

pub struct RealDisk;

impl Disk for RealDisk {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        let metadata = fs::metadata(path).ok()?;
        Some(Stamp { modified: metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH), size: metadata.len() })
    }

    fn read(&self, path: &Path) -> Result<String, Unreadable> {
        let metadata = fs::metadata(path).map_err(|error| unreadable(&error))?;
        if !metadata.is_file() {
            // Reading a pipe or a device might never end.
            return Err(because(if metadata.is_dir() { "it is a folder" } else { "it is not a regular file" }));
        }
        if metadata.len() > MAX_FILE_SIZE as u64 {
            let cause = format!("it has {} bytes, and the limit is {} MiB", metadata.len(), MAX_FILE_SIZE >> 20);
            return Err(Unreadable { code: Code::InputTooLarge, cause });
        }
        decode::decode(&fs::read(path).map_err(|error| unreadable(&error))?).map_err(because)
    }

    fn list(&self, folder: &Path) -> Listing {
        let mut entries: Vec<_> = walker(folder).build().take(MAX_SEARCHED_ENTRIES + 1).collect();
        let is_too_large = entries.len() > MAX_SEARCHED_ENTRIES;
        if is_too_large {
            entries = walker(folder).max_depth(Some(1)).build().collect();
        }
        let mut errors = entries.iter().filter_map(|entry| entry.as_ref().err()?.io_error());
        let complete = !is_too_large && errors.all(|error| error.kind() != ErrorKind::PermissionDenied);
        let mut files: Vec<_> = entries.into_iter().flatten().filter(is_module).map(DirEntry::into_path).collect();
        files.sort();
        Listing { files, complete }
    }
}

/// The `.rsc` files under a folder, and the folders there that cannot be read; sorted.
pub fn modules_under(folder: &Path) -> Vec<(PathBuf, Option<Unreadable>)> {
    // Folders that link to one another make more paths than could ever be walked.
    let targets = Mutex::new(HashSet::new());
    let leads_somewhere_new = move |entry: &DirEntry| {
        let links_to_a_folder = entry.path_is_symlink() && entry.path().is_dir();
        !links_to_a_folder || entry.path().canonicalize().map_or(true, |target| lock(&targets).insert(target))
    };
    let entries = walker(folder).sort_by_file_name(Ord::cmp).filter_entry(leads_somewhere_new).build();
    let found = entries.filter_map(|entry| match entry {
        Ok(entry) => is_module(&entry).then(|| (entry.into_path(), None)),
        Err(error) => {
            // A loop leads to nothing new, and a dangling link matters only if it is named as a module.
            let (path, cause) = (path_of(&error)?, error.io_error()?);
            let is_dangling = path.is_symlink() && !path.exists() && cause.kind() != ErrorKind::PermissionDenied;
            (has_module_extension(path) || !is_dangling).then(|| (path.to_owned(), Some(unreadable(cause))))
        }
    });
    let mut found: Vec<_> = found.collect();
    found.sort_by(|(a, _), (b, _)| a.cmp(b));
    found
}

/// Skips hidden entries, and what the `.gitignore` files inside the folder list: builds copy sources there.
fn walker(folder: &Path) -> WalkBuilder {
    let mut walker = WalkBuilder::new(folder);
    walker.standard_filters(false).hidden(true).git_ignore(true).require_git(false).follow_links(true);
    walker
}

fn is_module(entry: &DirEntry) -> bool {
    has_module_extension(entry.path()) && entry.file_type().is_some_and(|kind| !kind.is_dir())
}

fn has_module_extension(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rsc"))
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}

fn unreadable(error: &io::Error) -> Unreadable {
    match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => because("it does not exist"),
        ErrorKind::PermissionDenied => because("permission is denied"),
        _ => because(error.to_string()),
    }
}

pub fn because(cause: impl Into<String>) -> Unreadable {
    Unreadable { code: Code::UnreadableFile, cause: cause.into() }
}
