//! What an editor has open, and what is known of it.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rascal_light_analysis::{Cancelled, Options, Session};
use rascal_light_model::Span;
use rascal_light_project::{Disk, DiskCache, File, FileId, Modules, Settings, lock, with_plain_line_endings};
use rascal_light_syntax::Document;

use crate::module_paths::root_of;
use crate::name_cache::NameCache;
use crate::read_only::{library_file, library_module_at, library_path};
use crate::{Checked, Current, InlayHintKinds, Interim};

/// A clone is a cheap snapshot: later edits do not reach it, so requests and checks run on clones.
#[derive(Clone)]
pub struct Workspace {
    disk: Arc<DiskCache>,
    settings: Arc<Settings>,
    pub(crate) inlay_hint_kinds: InlayHintKinds,
    folders: Arc<[PathBuf]>,
    open: BTreeMap<FileId, OpenFile>,
    /// The sessions of all files are its siblings.
    shared: Arc<Session>,
    /// Likewise for reviews, which would push the summaries of the open files out.
    pub(crate) reviewing: Arc<Session>,
    pub(crate) names: Arc<NameCache>,
}

#[derive(Clone)]
struct OpenFile {
    /// Keeps the tree between edits.
    document: Arc<Mutex<Document>>,
    /// As the editor shows it.
    live: Arc<File>,
    /// As it was last opened, saved or left alone. Checks read this one.
    settled: Arc<File>,
    checked: Option<Arc<Checked>>,
    /// What a later check has found so far.
    interim: Option<Arc<Checked>>,
    /// Only a check locks it.
    session: Arc<Mutex<Session>>,
}

pub enum Check {
    /// Neither the file nor anything that it depends on has changed.
    StillValid,
    Cancelled,
    Done(Arc<Checked>),
}

impl Workspace {
    pub fn new(disk: Box<dyn Disk>) -> Self {
        Self {
            disk: Arc::new(DiskCache::new(disk)),
            settings: Arc::default(),
            inlay_hint_kinds: InlayHintKinds::default(),
            folders: [].into(),
            open: BTreeMap::new(),
            shared: Arc::default(),
            reviewing: Arc::default(),
            names: Arc::default(),
        }
    }

    /// The source roots must be absolute.
    pub fn set_settings(&mut self, settings: Settings, inlay_hint_kinds: InlayHintKinds) {
        (self.settings, self.inlay_hint_kinds) = (Arc::new(settings), inlay_hint_kinds);
    }

    /// The folders that the editor has open.
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    pub fn set_folders(&mut self, folders: Vec<PathBuf>) {
        self.folders = folders.into();
    }

    pub fn open(&mut self, id: FileId, text: &str) {
        let mut document = Document::new(&with_plain_line_endings(text));
        let live = Arc::new(File::from_parsed(id.clone(), document.parsed()));
        let document = Arc::new(Mutex::new(document));
        self.open.insert(
            id,
            OpenFile {
                document,
                settled: live.clone(),
                live,
                checked: None,
                interim: None,
                session: Arc::new(Mutex::new(self.shared.sibling())),
            },
        );
    }

    /// Gives an open file a new text. Only the part that differs is parsed again.
    pub fn edit(&mut self, id: &FileId, text: &str) {
        let Some(open) = self.open.get_mut(id) else { return };
        let text = with_plain_line_endings(text);
        let mut document = lock(&open.document);
        let (replaced, replacement) = difference(document.text(), &text);
        document.edit(replaced, replacement);
        open.live = Arc::new(File::from_parsed(id.clone(), document.parsed()));
    }

    /// Makes the live text of a file the one that checks read.
    pub fn settle(&mut self, id: &FileId) {
        if let Some(open) = self.open.get_mut(id) {
            open.settled = open.live.clone();
        }
    }

    pub fn close(&mut self, id: &FileId) {
        self.open.remove(id);
        if let Some(path) = id.path() {
            self.changed_on_disk(path);
        }
    }

    /// A file or folder was created, changed or deleted.
    pub fn changed_on_disk(&self, path: &Path) {
        self.disk.forget(path);
    }

    /// Whether a file that checks depend on has changed on disk. An editor that watches files does so in its folders only.
    pub fn is_behind_disk(&self, is_watching: bool) -> bool {
        self.disk.is_outdated(if is_watching { &self.folders } else { &[] })
    }

    /// The open files that get a check: all but those in jars, which the user cannot mend.
    pub fn checked_files(&self) -> impl Iterator<Item = &FileId> {
        self.open.keys().filter(|id| !id.is_in_jar())
    }

    /// The live text of any file: open, on disk, in a jar or in the built-in library.
    pub fn file(&self, id: &FileId) -> Option<Arc<File>> {
        let elsewhere = || match library_module_at(id) {
            Some(module) => library_file(&module),
            None => self.live().file(id).ok(),
        };
        self.open_file(id).cloned().or_else(elsewhere)
    }

    /// The live text of an open file.
    pub fn open_file(&self, id: &FileId) -> Option<&Arc<File>> {
        self.open.get(id).map(|open| &open.live)
    }

    /// Runs `read` on the concrete syntax tree of an open file.
    pub fn with_document<T>(&self, id: &FileId, read: impl FnOnce(&mut Document) -> T) -> Option<T> {
        let open = self.open.get(id)?;
        let mut document = lock(&open.document);
        if document.text() == open.live.text() {
            return Some(read(&mut document));
        }
        // The shared tree has moved on since this snapshot was taken.
        drop(document);
        Some(read(&mut Document::new(open.live.text())))
    }

    /// All modules as the editor shows them.
    pub fn live(&self) -> Modules {
        self.modules(self.settings.clone(), self.open.iter().map(|(id, open)| (id, &open.live)))
    }

    /// The same, as one file sees them. One in a jar has no project, so its jar and the workspace stand in for that.
    pub(crate) fn live_around(&self, file: &File) -> Modules {
        let Some(path) = file.id.path().filter(|_| file.id.is_in_jar()) else { return self.live() };
        let jar = root_of(&file.module_name(), path).filter(|_| library_path(&file.id).is_none());
        let mut settings = Settings::clone(&self.settings);
        settings.source_roots.extend(jar.map(Path::to_owned).into_iter().chain(self.folders.iter().cloned()));
        self.modules(Arc::new(settings), self.open.iter().map(|(id, open)| (id, &open.live)))
    }

    /// All modules as checks read them. It looks for changes on disk first, since not every editor reports them.
    pub fn settled(&self) -> Modules {
        self.disk.refresh();
        self.modules(self.settings.clone(), self.checked_files().map(|id| (id, &self.open[id].settled)))
    }

    fn modules<'a>(&self, settings: Arc<Settings>, open: impl Iterator<Item = (&'a FileId, &'a Arc<File>)>) -> Modules {
        let open = open.map(|(id, file)| (id.clone(), file.clone())).collect();
        Modules::with_open(self.disk.clone(), settings, self.folders.clone(), open)
    }

    /// Checks an open file, reusing what is known of the functions that did not change. See [`Self::record`].
    pub fn check(&self, settled: &Modules, id: &FileId, cancelled: Cancelled, interim: Option<&Interim>) -> Check {
        let Some(open) = self.open.get(id) else { return Check::Cancelled };
        let linked = Arc::new(settled.link(&open.settled));
        if open.checked.as_ref().is_some_and(|last| last.linked.inputs() == linked.inputs()) {
            return Check::StillValid;
        }
        interim.inspect(|interim| interim.begin(linked.clone()));
        let (options, listener) = (Options { points: true, ..Options::default() }, interim.map(|it| it as _));
        // Taken out, so that a panic cannot leave a half-updated one behind.
        let mut session = std::mem::replace(&mut *lock(&open.session), self.shared.sibling());
        let checked = Checked::telling(linked, &mut session, options, cancelled, listener);
        *lock(&open.session) = session;
        checked.map_or(Check::Cancelled, |checked| Check::Done(Arc::new(checked)))
    }

    /// Keeps the result of a check that ran on a snapshot. `None` withdraws the last one.
    pub fn record(&mut self, id: &FileId, checked: Option<Arc<Checked>>) {
        if let Some(open) = self.open.get_mut(id) {
            (open.checked, open.interim) = (checked, None);
        }
    }

    /// Lays what a running check has found over the last one. `None` takes that away.
    pub fn record_interim(&mut self, id: &FileId, interim: Option<Checked>) {
        if let Some(open) = self.open.get_mut(id) {
            open.interim = interim.map(Arc::new);
        }
    }

    /// Whether some of the file's results are from a check that has not ended.
    pub fn has_interim(&self, id: &FileId) -> bool {
        self.open.get(id).is_some_and(|open| open.interim.is_some())
    }

    /// What the last checks found wrong with the files that set up their projects.
    pub fn setup_problems(&self) -> BTreeSet<String> {
        let problems = self.open.values().filter_map(|open| Some(open.checked.as_ref()?.linked.setup_problems()));
        problems.flat_map(|problems| problems.settings.iter().chain(&problems.build)).cloned().collect()
    }

    pub(crate) fn last_check(&self, id: &FileId) -> Option<&Arc<Checked>> {
        self.open.get(id)?.checked.as_ref()
    }

    /// The checks of an open file as far as they still apply, the newest first. No two speak of the same text.
    pub(crate) fn current(&self, id: &FileId) -> Vec<Current> {
        let Some(open) = self.open.get(id) else { return Vec::new() };
        let checks = open.interim.iter().chain(&open.checked);
        let mut current: Vec<_> = checks.map(|checked| Current::new(checked.clone(), open.live.clone())).collect();
        if let [interim, last] = &mut current[..] {
            interim.leave_the_rest_to(last);
        }
        current
    }
}

/// The smallest single replacement that turns `old` into `new`.
fn difference<'a>(old: &str, new: &'a str) -> (Span, &'a str) {
    let mut start = old.bytes().zip(new.bytes()).take_while(|(a, b)| a == b).count();
    while !new.is_char_boundary(start) {
        start -= 1;
    }
    let (old_rest, new_rest) = (&old[start..], &new[start..]);
    let mut kept = old_rest.bytes().rev().zip(new_rest.bytes().rev()).take_while(|(a, b)| a == b).count();
    while !new.is_char_boundary(new.len() - kept) {
        kept -= 1;
    }
    (Span::new(start as u32, (old.len() - kept) as u32), &new[start..new.len() - kept])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_difference_does_not_split_characters() {
        assert_eq!(difference("aéb", "aèb"), (Span::new(1, 3), "è"));
        assert_eq!(difference("aĩb", "aéb"), (Span::new(1, 3), "é"));
        assert_eq!(difference("aa", "aaa"), (Span::new(2, 2), "a"));
    }
}
