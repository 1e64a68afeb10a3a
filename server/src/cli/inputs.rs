//! The files that the arguments name.

use std::collections::HashSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Component, Path, PathBuf};
use std::sync::Arc;

use indicatif::{ProgressBar, ProgressStyle};
use rascal_light_model::Code;
use rascal_light_project::{File, FileId, Modules, Unreadable, normalise};
use rayon::prelude::*;

use super::Exit;
use crate::files::modules_under;

pub struct Input {
    /// The path as the user would write it.
    pub shown: String,
    pub id: FileId,
    /// Known before it is read.
    problem: Option<Unreadable>,
}

/// Why a file has no result.
pub struct Failure {
    pub code: Code,
    pub message: String,
}

impl Input {
    pub fn new(path: &Path) -> Self {
        Self { shown: path.display().to_string(), id: absolute(path).into(), problem: None }
    }

    fn read(&self, modules: &Modules) -> Result<Arc<File>, Failure> {
        self.problem.clone().map_or_else(|| modules.file(&self.id), Err).map_err(|Unreadable { code, cause }| Failure {
            code,
            message: format!("cannot read {}: {cause}", self.shown),
        })
    }

    /// For a command that has nothing else to go on with.
    pub fn read_or_exit(&self, modules: &Modules) -> Result<Arc<File>, Exit> {
        self.read(modules).map_err(|failure| Exit::Problems.because(failure.message))
    }
}

/// The files among `paths` and under the folders among them, in order. A file reached twice is listed once.
pub fn expand(paths: &[PathBuf]) -> Vec<Input> {
    let mut found = Vec::new();
    for path in paths {
        let mut under = if path.is_dir() { modules_under(path) } else { vec![(path.clone(), None)] };
        if under.is_empty() {
            under.push((path.clone(), Some(Unreadable::because("it holds no .rsc file"))));
        }
        found.extend(under);
    }
    let mut seen = HashSet::new();
    found.retain(|(path, _)| seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())));
    found.into_iter().map(|(path, problem)| Input { problem, ..Input::new(&path) }).collect()
}

/// Works on all inputs in parallel, with a progress bar on a terminal. A panic costs one file.
pub fn process<T: Send>(
    inputs: &[Input],
    modules: &Modules,
    work: impl Fn(&Input, &Arc<File>) -> T + Sync,
) -> Vec<Result<T, Failure>> {
    let progress = if inputs.len() > 1 { ProgressBar::new(inputs.len() as u64) } else { ProgressBar::hidden() };
    if let Ok(style) = ProgressStyle::with_template("[{bar:30}] {pos}/{len} {wide_msg}") {
        progress.set_style(style.progress_chars("=> "));
    }
    let one = |input: &Input| {
        progress.set_message(input.shown.clone());
        let result = catch_unwind(AssertUnwindSafe(|| input.read(modules).map(|file| work(input, &file))));
        progress.inc(1);
        result.unwrap_or_else(|panic| {
            let message = format!("{} was not checked: {}", input.shown, crate::internal_error(&*panic));
            Err(Failure { code: Code::NotAnalysed, message })
        })
    };
    let results = inputs.par_iter().with_max_len(1).map(one).collect();
    progress.finish_and_clear();
    results
}

pub fn existing_folder(text: &str) -> Result<PathBuf, &'static str> {
    Path::new(text).is_dir().then(|| absolute(Path::new(text))).ok_or("no such folder")
}

/// Symbolic links keep their names, so that a linked module belongs to the project that links it.
fn absolute(path: &Path) -> PathBuf {
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    // After a link, only the file system knows where `..` leads.
    let climb = absolute.ancestors().find(|prefix| prefix.components().next_back() == Some(Component::ParentDir));
    let resolved = climb.and_then(|prefix| Some(prefix.canonicalize().ok()?.join(absolute.strip_prefix(prefix).ok()?)));
    normalise(&resolved.unwrap_or(absolute))
}

/// How to show a file that the user did not name.
pub fn shown_path(file: &File) -> String {
    let path = file.id.path().unwrap_or(Path::new(""));
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(here).unwrap_or(path).display().to_string()
}
