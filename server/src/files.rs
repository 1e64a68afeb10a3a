//! The one place that reads and writes files.

use std::collections::HashSet;
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::SystemTime;

use ignore::{DirEntry, WalkBuilder};
use rascal_light_project::{Contents, Disk, Listing, Stamp, Unreadable, is_module_file, lock};

/// Bounds the search for a project's modules, whose folder may turn out to be someone's home.
const MAX_SEARCHED_ENTRIES: usize = 20_000;

pub struct RealDisk;

impl Disk for RealDisk {
    fn stamp(&self, path: &Path) -> Option<Stamp> {
        let metadata = fs::metadata(path).ok()?;
        Some(Stamp { modified: metadata.modified().unwrap_or(SystemTime::UNIX_EPOCH), size: metadata.len() })
    }

    fn open(&self, path: &Path) -> Result<Box<dyn Contents>, Unreadable> {
        let metadata = fs::metadata(path).map_err(|error| Unreadable::from(&error))?;
        if !metadata.is_file() {
            // Opening a pipe or a device might never end.
            return Err(Unreadable::because(if metadata.is_dir() {
                "it is a folder"
            } else {
                "it is not a regular file"
            }));
        }
        Ok(Box::new(fs::File::open(path).map_err(|error| Unreadable::from(&error))?))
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

    fn subfolders(&self, folder: &Path) -> Vec<PathBuf> {
        let entries = fs::read_dir(folder).into_iter().flatten().flatten().take(MAX_SEARCHED_ENTRIES);
        let mut folders: Vec<_> = entries.map(|entry| entry.path()).filter(|path| path.is_dir()).collect();
        folders.sort();
        folders
    }

    fn home(&self) -> Option<PathBuf> {
        std::env::home_dir()
    }
}

/// Replaces the contents of a file in one step, unless they are no longer `old`. A link to it stays a link.
/// The error is the cause, as a clause.
pub fn replace_file(path: &Path, old: &[u8], new: &[u8]) -> Result<(), String> {
    let replace = || {
        let path = path.canonicalize()?;
        let metadata = fs::metadata(&path)?;
        // Renaming needs no right to the file itself, so that right is asked for here.
        if metadata.permissions().readonly() {
            return Err(io::Error::other("it is read-only"));
        }
        fs::OpenOptions::new().write(true).open(&path)?;
        let mut draft = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
        draft.write_all(new)?;
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only root may give a file away, and anyone may choose among their own groups.
            _ = fchown(draft.as_file(), Some(metadata.uid()), None);
            _ = fchown(draft.as_file(), None, Some(metadata.gid()));
        }
        draft.as_file().set_permissions(metadata.permissions())?;
        draft.as_file().sync_all()?;
        if fs::read(&path)? != old {
            return Err(io::Error::other("it has changed since it was read"));
        }
        draft.persist(&path).map(drop).map_err(|failure| failure.error)
    };
    replace().map_err(|error| Unreadable::from(&error).cause)
}

/// The `.rsc` files under a folder, and the folders there that cannot be read; sorted.
pub fn modules_under(folder: &Path) -> Vec<(PathBuf, Option<Unreadable>)> {
    // Folders that link to one another make more paths than could ever be walked.
    let targets = Mutex::new(HashSet::new());
    let leads_somewhere_new = move |entry: &DirEntry| {
        let links_to_a_folder = entry.path_is_symlink() && entry.path().is_dir();
        !links_to_a_folder || entry.path().canonicalize().map_or(true, |target| lock(&targets).insert(target))
    };
    let is_wanted = move |entry: &DirEntry| !is_maven_output(entry) && leads_somewhere_new(entry);
    let entries = walker(folder).sort_by_file_name(Ord::cmp).filter_entry(is_wanted).build();
    let found = entries.filter_map(|entry| match entry {
        Ok(entry) => is_module(&entry).then(|| (entry.into_path(), None)),
        Err(error) => {
            // A loop leads to nothing new, and a dangling link matters only if it is named as a module.
            let (path, cause) = (path_of(&error)?, error.io_error()?);
            let is_dangling = path.is_symlink() && !path.exists() && cause.kind() != ErrorKind::PermissionDenied;
            (is_module_file(path) || !is_dangling).then(|| (path.to_owned(), Some(cause.into())))
        }
    });
    let mut found: Vec<_> = found.collect();
    found.sort_by(|(a, _), (b, _)| a.cmp(b));
    found
}

/// Skips hidden entries, Maven's output, and what the `.gitignore` files inside the folder list: builds copy sources there.
fn walker(folder: &Path) -> WalkBuilder {
    let mut walker = WalkBuilder::new(folder);
    walker.standard_filters(false).hidden(true).git_ignore(true).require_git(false).follow_links(true);
    walker.filter_entry(|entry| !is_maven_output(entry));
    walker
}

fn is_maven_output(entry: &DirEntry) -> bool {
    entry.depth() > 0 && entry.file_name() == "target" && entry.path().with_file_name("pom.xml").is_file()
}

fn is_module(entry: &DirEntry) -> bool {
    is_module_file(entry.path()) && entry.file_type().is_some_and(|kind| !kind.is_dir())
}

fn path_of(error: &ignore::Error) -> Option<&Path> {
    match error {
        ignore::Error::WithPath { path, .. } => Some(path),
        ignore::Error::WithDepth { err, .. } => path_of(err),
        _ => None,
    }
}
