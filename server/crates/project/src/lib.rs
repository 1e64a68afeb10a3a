//! Rascal projects: their settings, their dependencies, and the file that a module's name means.
//!
//! [`Modules`] is the way in, for the command line and the server alike. It finds the project around a file from
//! `META-INF/RASCAL.MF` and `pom.xml`, resolves imports there and in the dependencies, and links a module with all
//! that it reaches. Files are reached through [`Disk`] only, and nothing is downloaded.
//!
//! This crate is an inner part of the `rascal-light` program, and has no stable interface.

mod cache;
mod decode;
mod dependencies;
mod disk;
mod file;
mod jar;
mod lines;
mod manifest;
mod maven;
mod memo;
mod modules;
mod paths;
mod project;
mod reader;
mod saved;
pub mod settings;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use cache::DiskCache;
pub use disk::{Contents, Disk, Listing, Stamp, Unreadable};
pub use file::{File, FileId, with_plain_line_endings};
pub use lines::{Encoding, Lines, Position};
pub use modules::{Inputs, Linked, Modules, SetupProblems};
pub use paths::{is_module_file, normalise};
pub use saved::Saved;
pub use settings::{FailOn, Settings};

/// The files that say what a project holds and how it is checked.
pub const SETUP_FILES: [&str; 3] = [paths::MANIFEST, paths::POM, settings::FILE];

/// Locks a mutex even if a panic poisoned it: a panic may cost one request, not all later ones.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
