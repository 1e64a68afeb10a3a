//! The modules of a project that extend a given one, or add to its types.

use std::collections::BTreeSet;
use std::sync::Arc;

use rascal_light_model::{Dialect, Name, Source};
use rascal_light_syntax::ast::ImportKind;

use super::Modules;
use crate::File;

/// Each costs an analysis of its own.
const MOST_EXTENDERS: usize = 3;

impl Modules {
    /// Of those that extend it, directly or not, the ones that no further module extends.
    pub(super) fn outermost_extenders(&self, root: &Arc<File>) -> Vec<Arc<File>> {
        if self.dialect(&root.id) != Dialect::Rascal {
            return Vec::new();
        }
        let folders = self.project_folders(root);
        let files = self.extending.get(&folders, || {
            self.files_under(&folders).iter().filter(|file| file.text().contains("extend")).cloned().collect()
        });
        let (mut reached, mut outermost, mut next) = (vec![root.clone()], Vec::new(), 0);
        while let Some(file) = reached.get(next).cloned() {
            let is_new = |other: &&Arc<File>| reached.iter().all(|known| known.id != other.id);
            let extenders: Vec<_> = files.iter().filter(|other| self.extends(other, &file)).collect();
            let new: Vec<_> = extenders.iter().copied().filter(is_new).cloned().collect();
            outermost.extend((next > 0 && extenders.is_empty()).then_some(file));
            reached.extend(new);
            next += 1;
        }
        if outermost.is_empty() {
            // They extend one another in a cycle, so each holds them all.
            outermost.extend(reached.drain(1..).next_back());
        }
        outermost.truncate(MOST_EXTENDERS);
        outermost
    }

    /// The data types of a program that other modules of its project may add to. Only a `visit` needs to know.
    pub(super) fn open_types(&self, root: &File, linked: &[(Source, Arc<File>)]) -> BTreeSet<Name> {
        if self.dialect(&root.id) != Dialect::Rascal || !root.text().contains("visit") {
            return BTreeSet::new();
        }
        let own: BTreeSet<_> = linked.iter().flat_map(|(_, file)| file.possible_data_names()).collect();
        let (files, inside): (_, BTreeSet<_>) =
            (self.project_files(root), linked.iter().map(|(_, file)| &file.id).collect());
        let others = files.iter().filter(|file| !inside.contains(&file.id));
        others.flat_map(|file| file.possible_data_names()).filter(|name| own.contains(name)).cloned().collect()
    }

    fn extends(&self, file: &File, base: &File) -> bool {
        let name = base.module_name();
        let is_named = || {
            let mut imports = file.parsed().module.imports.iter();
            imports.any(|import| import.kind == ImportKind::Extend && import.module.joined() == name)
        };
        file.may_mention(&name)
            && is_named()
            && self.imports(file, file).iter().any(|(_, imported)| imported.id == base.id)
    }
}
