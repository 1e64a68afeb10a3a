//! The names that the last requests resolved, so that the next one on the same text need not.

use std::sync::{Arc, Mutex};

use rascal_light_model::names::Occurrences;
use rascal_light_project::{File, Linked, Modules, lock};

/// As many as an editor is likely to show side by side.
const MOST_FILES: usize = 4;

/// The latest last. No answer depends on what it holds.
#[derive(Default)]
pub(crate) struct NameCache(Mutex<Vec<Entry>>);

struct Entry {
    linked: Arc<Linked>,
    /// The names near the last cursor, by how many declarations start at or before it.
    nearby: Option<(usize, Arc<Occurrences>)>,
}

impl NameCache {
    /// A program that is fit for resolving names.
    pub(crate) fn link(&self, modules: &Modules, file: &Arc<File>) -> Arc<Linked> {
        let is_of_file = |entry: &Entry| entry.linked.root().id == file.id;
        let last = lock(&self.0).iter().find(|entry| is_of_file(entry)).map(|entry| entry.linked.clone());
        let linked = modules.link_for_names(file, last);
        let mut entries = lock(&self.0);
        let last = entries.iter().position(is_of_file).map(|at| entries.remove(at));
        let nearby = last.filter(|last| Arc::ptr_eq(&last.linked, &linked)).and_then(|last| last.nearby);
        entries.push(Entry { linked: linked.clone(), nearby });
        if entries.len() > MOST_FILES {
            entries.remove(0);
        }
        linked
    }

    /// The names in the function at a cursor, and outside all functions.
    pub(crate) fn near(&self, linked: &Arc<Linked>, cursor: u32) -> Arc<Occurrences> {
        let position = linked.root().parsed().module.declarations.partition_point(|it| it.span.start <= cursor);
        let is_ours = |entry: &Entry| Arc::ptr_eq(&entry.linked, linked);
        let known = lock(&self.0).iter().find(|entry| is_ours(entry)).and_then(|entry| entry.nearby.clone());
        if let Some((_, nearby)) = known.filter(|(at, _)| *at == position) {
            return nearby;
        }
        let nearby = Arc::new(linked.program.occurrences_near(cursor));
        if let Some(entry) = lock(&self.0).iter_mut().find(|entry| is_ours(entry)) {
            entry.nearby = Some((position, nearby.clone()));
        }
        nearby
    }
}
