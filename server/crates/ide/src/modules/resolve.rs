//! From a module's name to its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rascal_light_model::is_library_module;
use rascal_light_syntax::ast::DeclarationKind;

use super::{Modules, Named};
use crate::{File, FileId, Unreadable};

impl Modules {
    /// The file that `import name;` means in `from`. `None` for a module of the built-in library too.
    pub fn resolve(&self, from: &File, name: &str) -> Option<Arc<File>> {
        let by_path = self.at_paths(from, name).filter_map(Result::ok).find(|file| {
            // `a::Util` is not the `Util` that its neighbour asks for.
            !file.module_name().strip_suffix(name).is_some_and(|qualifier| qualifier.ends_with("::"))
        });
        if is_library_module(name) {
            // The built-in module says more than a copy of Rascal's own, whose functions are in Java.
            return by_path.filter(|file| !has_java_functions(file));
        }
        by_path.or_else(|| self.by_header(from, name))
    }

    /// The imports of a file that resolve.
    pub fn imports(&self, file: &File) -> Arc<[Named]> {
        self.imports.get(&file.id, || {
            let names = file.source(&file.module_name(), self.dialect(&file.id)).imports();
            names.into_iter().filter_map(|name| self.resolve(file, &name).map(|found| (name, found))).collect()
        })
    }

    /// Why the file that stands where the module should be cannot be used.
    pub(super) fn unreadable_import(&self, from: &File, name: &str) -> Option<Unreadable> {
        self.at_paths(from, name).find_map(Result::err)
    }

    /// The folders that hold the project of a file.
    pub(super) fn project_folders(&self, file: &File) -> Vec<PathBuf> {
        let mut folders = self.declared_roots(file);
        if let Some(root) = implied_root(file)
            && !folders.iter().any(|folder| root.starts_with(folder))
        {
            folders.push(root.to_owned());
        }
        folders
    }

    fn declared_roots(&self, file: &File) -> Vec<PathBuf> {
        let manifest = file.id.path().and_then(Path::parent).and_then(|folder| self.disk.manifest(folder));
        let mut roots = manifest.map(|manifest| manifest.source_roots.clone()).unwrap_or_default();
        roots.extend(self.settings.source_roots.iter().cloned());
        roots
    }

    /// What lies at the paths that the name spells, likeliest first.
    fn at_paths(&self, from: &File, name: &str) -> impl Iterator<Item = Result<Arc<File>, Unreadable>> {
        let relative = PathBuf::from_iter(name.split("::")).with_extension("rsc");
        // A qualified name is too particular to match by chance, so any folder above may be its root.
        let reach = if name.contains("::") { usize::MAX } else { 1 };
        let above = from.id.path().into_iter().flat_map(Path::ancestors).skip(1).take(reach);
        let by_place: Vec<PathBuf> = implied_root(from).into_iter().chain(above).map(Path::to_owned).collect();
        let roots = self.declared_roots(from).into_iter().chain(by_place);
        roots.filter_map(move |root| {
            let path: Arc<Path> = root.join(&relative).into();
            let id = FileId::Path(path.clone());
            (self.open.contains_key(&id) || self.disk.exists(&path)).then(|| self.file(&id))
        })
    }

    /// A file of the project that bears the name in its header, though not in its path.
    fn by_header(&self, from: &File, name: &str) -> Option<Arc<File>> {
        let folders = self.project_folders(from);
        let is_inside = |id: &&FileId| id.path().is_some_and(|path| folders.iter().any(|f| path.starts_with(f)));
        let mut candidates: Vec<FileId> = self.open.keys().filter(is_inside).cloned().collect();
        candidates.extend(folders.iter().flat_map(|folder| self.disk.possibly_named(folder, name)));
        candidates.sort();
        candidates
            .iter()
            .filter_map(|id| self.file(id).ok())
            .find(|file| file.parsed().module.name.as_ref().is_some_and(|declared| declared.joined() == name))
    }
}

/// `src` for the module `a::b::C` in `src/a/b`. Where name and place disagree, the file's own folder.
fn implied_root(file: &File) -> Option<&Path> {
    let folder = file.id.path()?.parent()?;
    let qualifiers = file.parsed().module.name.as_ref().map_or(&[][..], |name| &name.qualifiers);
    let packages = PathBuf::from_iter(qualifiers.iter().map(|part| part.name.as_str()));
    if folder.ends_with(packages) { folder.ancestors().nth(qualifiers.len()) } else { Some(folder) }
}

fn has_java_functions(file: &File) -> bool {
    let mut declarations = file.parsed().module.declarations.iter();
    declarations.any(|d| matches!(&d.kind, DeclarationKind::Function(function) if function.signature.is_java))
}
