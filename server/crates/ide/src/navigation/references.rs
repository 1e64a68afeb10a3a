//! Where a name is used: in its file, or in its project.

use std::sync::Arc;

use rascal_light_model::names::{Occurrence, Role, Symbol, SymbolKind};
use rascal_light_model::{Name, Span};
use rascal_light_project::{File, FileId, Linked};
use rustc_hash::FxHashSet;

use super::navigator::{Navigator, Place, is_local};
use crate::Workspace;
use crate::read_only::library_path;

/// A symbol, in terms that mean the same in every program.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) struct Identity {
    pub home: Home,
    pub kind: SymbolKind,
    owner: Name,
    place: Span,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Home {
    File(FileId),
    Library(Name),
}

impl Identity {
    pub fn of(linked: &Linked, symbol: &Symbol) -> Self {
        let in_library = || Home::Library(linked.program.module_name(symbol.module).clone());
        let file = linked.file_of(symbol.module).filter(|file| library_path(&file.id).is_none());
        let home = file.map_or_else(in_library, |file| Home::File(file.id.clone()));
        Self { home, kind: symbol.kind, owner: symbol.owner.clone(), place: symbol.place }
    }
}

/// An occurrence of a name in some file.
pub(super) struct Use {
    pub linked: Arc<Linked>,
    pub occurrence: Occurrence,
    pub identities: Vec<Identity>,
}

impl Use {
    pub fn place(&self) -> Place {
        Place { file: self.linked.root().clone(), span: self.occurrence.span }
    }
}

impl Workspace {
    /// The occurrences in this file of the name at an offset.
    pub fn highlights(&self, id: &FileId, offset: u32) -> Vec<(Span, Role)> {
        let Some(navigator) = self.navigator(id, offset) else { return Vec::new() };
        let Some(name) = navigator.name_at(offset) else { return Vec::new() };
        let is_in_one_function = name.symbols.iter().all(is_local);
        let names =
            if is_in_one_function { &*navigator.nearby } else { navigator.linked.program.occurrences() }.names.iter();
        let same = names.filter(|other| other.symbols.iter().any(|symbol| name.symbols.contains(symbol)));
        same.map(|other| (other.span, other.role)).collect()
    }

    /// The occurrences in the project of the name at an offset, by file and position.
    pub fn references(&self, id: &FileId, offset: u32) -> Vec<(Place, Role)> {
        let Some(navigator) = self.navigator(id, offset) else { return Vec::new() };
        let Some(name) = navigator.name_at(offset) else { return Vec::new() };
        // A declaration that extends another ties the two together. A use that may mean either does not.
        let uses = navigator.uses(&name, |occurrence| occurrence.role == Role::Definition);
        uses.iter().map(|found| (found.place(), found.occurrence.role)).collect()
    }
}

impl Navigator {
    /// The programs whose roots are the files of the project that hold this word.
    pub(super) fn programs_with(&self, word: &str) -> impl Iterator<Item = Arc<Linked>> {
        let files = self.modules.project_files(self.file());
        let mut files: Vec<Arc<File>> = files.iter().cloned().chain(self.imported_files()).collect();
        files.sort_by(|one, other| one.id.cmp(&other.id));
        files.dedup_by(|one, other| one.id == other.id);
        files.into_iter().filter(move |file| file.text().contains(word)).map(|file| {
            if file.id == self.file().id { self.linked.clone() } else { self.modules.link_for_names(&file, None) }
        })
    }

    fn imported_files(&self) -> impl Iterator<Item = Arc<File>> {
        self.linked.program.modules().filter_map(|module| self.linked.file_of(module).cloned())
    }

    /// The uses of what a name may mean, and of all that the occurrences which `tie` mean besides.
    pub(super) fn uses(&self, name: &Occurrence, tie: impl Fn(&Occurrence) -> bool) -> Vec<Use> {
        let Some(first) = name.symbols.first() else { return Vec::new() };
        let word = first.name.rsplit("::").next().unwrap_or_default();
        let programs: Vec<_> = if name.symbols.iter().all(is_local) {
            vec![self.linked.clone()]
        } else {
            self.programs_with(word).collect()
        };
        let mut namesakes = Vec::new();
        for linked in programs {
            let is_namesake = |symbol: &Symbol| symbol.name.rsplit("::").next() == Some(word);
            for occurrence in linked.program.occurrences().names.iter().filter(|it| it.symbols.iter().any(is_namesake))
            {
                let identities = occurrence.symbols.iter().map(|symbol| Identity::of(&linked, symbol)).collect();
                namesakes.push(Use { linked: linked.clone(), occurrence: occurrence.clone(), identities });
            }
        }

        let mut meant: FxHashSet<_> = name.symbols.iter().map(|symbol| Identity::of(&self.linked, symbol)).collect();
        loop {
            let known = meant.len();
            for found in namesakes.iter().filter(|found| tie(&found.occurrence)) {
                if found.identities.iter().any(|identity| meant.contains(identity)) {
                    meant.extend(found.identities.iter().filter(|it| matches!(it.home, Home::File(_))).cloned());
                }
            }
            if meant.len() == known {
                break;
            }
        }
        namesakes.retain(|found| found.identities.iter().any(|identity| meant.contains(identity)));
        namesakes
    }
}
