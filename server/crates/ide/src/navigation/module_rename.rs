//! A module's name follows its path, and its path its name.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rascal_light_model::names::{Occurrence, Role, SymbolKind};
use rascal_light_model::{Span, is_library_module};
use rascal_light_project::{File, FileId, Linked, Modules, is_module_file};

use super::navigator::Place;
use crate::Workspace;
use crate::module_paths::{module_at, module_path, root_of, written};
use crate::read_only::READ_ONLY;
use crate::words::valid_name;

#[derive(Default)]
pub struct ModuleRenaming {
    /// In the files as they are before the move.
    pub edits: Vec<(Place, String)>,
    pub moved: Option<(Arc<File>, PathBuf)>,
}

/// A module, and the place where the cursor names it.
pub(super) struct NamedModule {
    file: Arc<File>,
    pub span: Span,
}

/// The files of modules, each with its new name.
type NewNames = BTreeMap<FileId, (Arc<File>, String)>;

impl Workspace {
    /// `None` if the name at the offset is no module's.
    pub fn rename_module(&self, id: &FileId, offset: u32, name: &str) -> Option<Result<ModuleRenaming, String>> {
        let found = self.renameable_module(id, offset)?;
        Some(found.and_then(|NamedModule { file, span }| {
            let parts: Result<Vec<_>, _> = name.trim().split("::").map(valid_name).collect();
            let typed = self.file(id).map(|file| plain(span.of(file.text()))).unwrap_or_default();
            // The user has changed what stood there, which may be just the end of the name.
            let new = file.module_name().strip_suffix(&typed).unwrap_or_default().to_owned() + &parts?.join("::");
            if file.module_name() == new { Ok(ModuleRenaming::default()) } else { self.renaming(file, new) }
        }))
    }

    fn renaming(&self, file: Arc<File>, new: String) -> Result<ModuleRenaming, String> {
        let modules = self.live();
        if is_library_module(&new) || modules.dependency_modules(&file).contains(&new) {
            return Err(format!("`{}` is the name of a library's module.", written(&new)));
        }
        let root = file.id.path().and_then(|path| {
            root_of(&file.module_name(), path).map(Path::to_owned).or_else(|| source_root(&modules, path))
        });
        let root = root.or_else(|| Some(file.id.path()?.parent()?.to_owned()));
        let target = root.map(|root| root.join(module_path(&new))).filter(|path| Some(&**path) != file.id.path());
        let is_rival = |other: &Arc<File>| {
            other.id != file.id
                && (other.id.path().zip(target.as_deref()).is_some_and(|(its, ours)| its == ours)
                    || other.module_name() == new)
        };
        if let Some(rival) = modules.project_files(&file).iter().find(|other| is_rival(other)) {
            return Err(format!("The module `{}` is in the way.", written(&rival.module_name())));
        }
        let edits = self.edits_for(&modules, &NewNames::from([(file.id.clone(), (file.clone(), new))]));
        Ok(ModuleRenaming { edits, moved: target.map(|target| (file, target)) })
    }

    /// What must change when these files or folders move, each from the first path to the second.
    pub fn edits_for_moves(&self, moves: &[(PathBuf, PathBuf)]) -> Vec<(Place, String)> {
        let (modules, mut names) = (self.live(), NewNames::new());
        for (from, to) in moves {
            let alone = modules.file(&from.clone().into()).ok().filter(|_| is_module_file(from));
            let files = alone.map_or_else(|| modules.files_under(std::slice::from_ref(from)), |file| [file].into());
            for file in files.iter() {
                let name = name_after_move(&modules, file, from, to).filter(|name| file.module_name() != *name);
                names.extend(name.map(|name| (file.id.clone(), (file.clone(), name))));
            }
        }
        self.edits_for(&modules, &names)
    }

    pub(super) fn renameable_module(&self, id: &FileId, offset: u32) -> Option<Result<NamedModule, String>> {
        let navigator = self.navigator(id, offset)?;
        let name = navigator.name_at(offset)?;
        let symbol = name.symbols.first().filter(|symbol| symbol.kind == SymbolKind::Module)?;
        let text = name.span.of(navigator.text());
        Some(match navigator.linked.file_of(symbol.module) {
            _ if id.is_in_jar() => Err(READ_ONLY.into()),
            _ if name.symbols.len() > 1 => Err(format!("`{text}` may mean more than one module.")),
            None => Err(format!("`{text}` is built in.")),
            Some(file) if navigator.modules.is_in_dependency(navigator.file(), file) => {
                Err(format!("`{text}` belongs to a dependency."))
            }
            Some(file) => Ok(NamedModule { file: file.clone(), span: name.span }),
        })
    }

    fn edits_for(&self, modules: &Modules, names: &NewNames) -> Vec<(Place, String)> {
        let mut files = BTreeMap::new();
        let (mut words, mut scopes) = (Vec::new(), vec![modules.files_under(self.folders())]);
        for (file, _) in names.values() {
            words.push(file.module_name().rsplit("::").next().unwrap_or_default().to_owned());
            scopes.push(modules.project_files(file));
            files.insert(&file.id, file);
        }
        scopes.dedup_by(|one, other| Arc::ptr_eq(one, other));
        files.extend(scopes.iter().flat_map(|scope| scope.iter()).map(|file| (&file.id, file)));
        files.retain(|id, file| !id.is_in_jar() && words.iter().any(|word| file.text().contains(word)));
        files.into_values().flat_map(|file| edits_in(&modules.link_for_names(file, None), names)).collect()
    }
}

fn plain(written: &str) -> String {
    written.chars().filter(|&it| it != '\\' && !it.is_whitespace()).collect()
}

/// The innermost of its project's that holds a path.
fn source_root(modules: &Modules, path: &Path) -> Option<PathBuf> {
    let roots = modules.source_roots(&path.to_owned().into()).into_iter();
    roots.filter(|root| path.starts_with(root)).max_by_key(|root| root.as_os_str().len())
}

/// `None` if the move leaves its name alone, or its new path spells none.
fn name_after_move(modules: &Modules, file: &File, from: &Path, to: &Path) -> Option<String> {
    let (old, name) = (file.id.path()?, file.parsed().module.name.as_ref()?.joined());
    let new: PathBuf = to.components().chain(old.strip_prefix(from).ok()?.components()).collect();
    let root = match root_of(&name, old) {
        // Its source root moves along.
        Some(root) if root.starts_with(from) => return None,
        Some(root) if new.starts_with(root) => Some(root.to_owned()),
        _ => source_root(modules, &new).or_else(|| root_of(&name, &new).map(Path::to_owned)),
    };
    let name = module_at(new.strip_prefix(root.as_deref().or(new.parent())?).ok()?);
    (is_module_file(&new) && written(&name).split("::").all(|part| valid_name(part).is_ok())).then_some(name)
}

fn edits_in(linked: &Linked, names: &NewNames) -> Vec<(Place, String)> {
    let (file, occurrences) = (linked.root(), &linked.program.occurrences().names);
    let edit = |(position, occurrence): (usize, &Occurrence)| {
        let mut modules: Vec<_> = occurrence.symbols.iter().filter(|it| it.kind == SymbolKind::Module).collect();
        if modules.len() > 1 {
            // The name behind the qualifier tells which is meant.
            let qualified = &occurrences.get(position + 1)?.symbols;
            modules.retain(|module| qualified.iter().any(|it| it.module == module.module));
        }
        let (renamed, new) = modules.iter().find_map(|it| names.get(&linked.file_of(it.module)?.id))?;
        let typed = plain(occurrence.span.of(file.text()));
        let is_import = file.parsed().module.imports.iter().any(|import| import.span.covers(occurrence.span));
        // A qualifier that gives just the end of the name stays that short.
        let is_whole = is_import || occurrence.role == Role::Definition || renamed.module_name() == typed;
        let kept = if is_whole { usize::MAX } else { typed.split("::").count() };
        let parts: Vec<_> = new.split("::").collect();
        let text = parts[parts.len().saturating_sub(kept)..].join("::");
        (text != typed).then(|| (Place { file: file.clone(), span: occurrence.span }, written(&text)))
    };
    occurrences.iter().enumerate().filter_map(edit).collect()
}
