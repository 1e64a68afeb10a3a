//! From a module's name to its file.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use rascal_light_model::{Dialect, is_library_module};
use rascal_light_syntax::ast::DeclarationKind;

use super::{Modules, Named, folder_on_disk};
use crate::dependencies::{Dependencies, Dependent};
use crate::project::Project;
use crate::{File, FileId, Settings, Unreadable};

/// Where the modules of a program are looked for. As in Rascal, that of the root serves all that it reaches.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct SearchPath {
    pub(super) source_roots: Vec<PathBuf>,
    dependent: Dependent,
}

/// What lies at a path.
type Found = (PathBuf, Result<Arc<File>, Unreadable>);

impl Modules {
    pub(super) fn search_path(&self, project: Option<&Project>, settings: &Settings, dialect: Dialect) -> SearchPath {
        let of_project =
            project.filter(|project| project.is_rascal()).map(|project| project.source_roots(&self.disk.projects));
        let dependent = Dependent {
            project: project.map(|project| project.root.clone()),
            is_rascal: dialect == Dialect::Rascal,
            workspace: self.workspace.clone(),
        };
        SearchPath { source_roots: [&of_project.unwrap_or_default()[..], &settings.source_roots].concat(), dependent }
    }

    pub(super) fn dependencies(&self, root: &FileId) -> Arc<Dependencies> {
        self.disk.dependencies(&self.surroundings(root).search_path.dependent)
    }

    /// Whether a file that `root` reaches belongs to a dependency of its project.
    pub fn is_in_dependency(&self, root: &File, file: &File) -> bool {
        let is_under =
            |folders: &[PathBuf]| file.id.path().is_some_and(|path| folders.iter().any(|it| path.starts_with(it)));
        !is_under(&self.project_folders(root)) && is_under(&self.dependencies(&root.id).source_roots)
    }

    /// The imports of a file that resolve, in the program of `root`.
    pub(super) fn imports(&self, root: &File, file: &File) -> Arc<[Named]> {
        self.imports.get(&(self.surroundings(&root.id).search_path.clone(), file.id.clone()), || {
            let names = file.source(&file.module_name(), self.dialect(&file.id)).imports();
            names.into_iter().filter_map(|name| self.resolve(root, file, &name).map(|found| (name, found))).collect()
        })
    }

    /// The file that `import name;` means in `from`. `None` for a module of the built-in library too.
    fn resolve(&self, root: &File, from: &File, name: &str) -> Option<Arc<File>> {
        let usable = |(_, file): Found| {
            // `a::Util` is not the `Util` that its neighbour asks for.
            file.ok()
                .filter(|it| !it.module_name().strip_suffix(name).is_some_and(|qualifier| qualifier.ends_with("::")))
        };
        let nearby = self.nearby(from, name).find_map(usable);
        if is_library_module(name) {
            // The built-in module says more than a copy of Rascal's own, whose functions are in Java.
            return nearby.filter(|file| !has_java_functions(file));
        }
        nearby.or_else(|| self.on_search_path(root, name).find_map(usable)).or_else(|| self.by_header(from, name))
    }

    /// The file that stands where the module should be, and why it cannot be used.
    pub(super) fn unreadable_import(&self, root: &File, name: &str) -> Option<(FileId, Unreadable)> {
        let mut found = self.nearby(root, name).chain(self.on_search_path(root, name));
        found.find_map(|(path, file)| Some((path.into(), file.err()?)))
    }

    /// The folders that hold the project of a file.
    pub(super) fn project_folders(&self, file: &File) -> Vec<PathBuf> {
        let mut folders = self.surroundings(&file.id).search_path.source_roots.clone();
        if let Some(root) = implied_root(file)
            && !folders.iter().any(|folder| root.starts_with(folder))
        {
            folders.push(root.to_owned());
        }
        folders
    }

    /// The names that the paths of the modules of its dependencies spell.
    pub fn dependency_modules(&self, file: &File) -> Vec<String> {
        self.module_names_under(&self.dependencies(&file.id).source_roots)
    }

    /// The files of its dependencies, and all open files.
    pub fn dependency_files(&self, file: &File) -> Arc<[Arc<File>]> {
        self.files_under(&self.dependencies(&file.id).source_roots)
    }

    /// The folders from which the names of its project's modules start.
    pub fn source_roots(&self, id: &FileId) -> Vec<PathBuf> {
        self.surroundings(id).search_path.source_roots.clone()
    }

    pub(super) fn module_names_under(&self, roots: &[PathBuf]) -> Vec<String> {
        let names = roots.iter().flat_map(|root| {
            self.disk.reader.folder(root).files.iter().filter_map(|id| name_under(root, id.path()?)).collect::<Vec<_>>()
        });
        names.collect()
    }

    /// What the name spells in the importer's own project, likeliest first.
    fn nearby(&self, from: &File, name: &str) -> impl Iterator<Item = Found> {
        // A qualified name is too particular to match by chance, so any folder above may be its root.
        let reach = if name.contains("::") { usize::MAX } else { 1 };
        let above = folder_on_disk(&from.id).into_iter().flat_map(Path::ancestors).take(reach);
        let mut roots = self.surroundings(&from.id).search_path.source_roots.clone();
        roots.extend(implied_root(from).into_iter().chain(above).map(Path::to_owned));
        self.under(roots, name)
    }

    fn on_search_path(&self, root: &File, name: &str) -> impl Iterator<Item = Found> {
        let own = self.surroundings(&root.id).search_path.source_roots.clone();
        self.under([&own[..], &self.dependencies(&root.id).source_roots].concat(), name)
    }

    fn under(&self, roots: Vec<PathBuf>, name: &str) -> impl Iterator<Item = Found> {
        let relative = PathBuf::from_iter(name.split("::")).with_extension("rsc");
        roots.into_iter().filter_map(move |root| {
            let path = root.join(&relative);
            let open = self.open.get(&path.clone().into()).cloned();
            open.map(Ok).or_else(|| self.disk.reader.existing_file(&*path)).map(|file| (path, file))
        })
    }

    /// A file of the project that bears the name in its header, though not in its path.
    fn by_header(&self, from: &File, name: &str) -> Option<Arc<File>> {
        let folders = self.project_folders(from);
        let is_inside = |id: &&FileId| id.path().is_some_and(|path| folders.iter().any(|f| path.starts_with(f)));
        let mut candidates: Vec<FileId> = self.open.keys().filter(is_inside).cloned().collect();
        candidates.extend(folders.iter().flat_map(|folder| self.disk.reader.possibly_named(folder, name)));
        candidates.sort();
        candidates
            .iter()
            .filter_map(|id| self.file(id).ok())
            .find(|file| file.parsed().module.name.as_ref().is_some_and(|declared| declared.joined() == name))
    }
}

/// `a::b::C` for `src/a/b/C.rsc` under `src`.
pub(super) fn name_under(root: &Path, file: &Path) -> Option<String> {
    let relative = file.strip_prefix(root).ok()?.with_extension("");
    Some(relative.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("::"))
}

/// `src` for the module `a::b::C` in `src/a/b`. Where name and place disagree, the file's own folder.
fn implied_root(file: &File) -> Option<&Path> {
    let folder = folder_on_disk(&file.id)?;
    let qualifiers = file.parsed().module.name.as_ref().map_or(&[][..], |name| &name.qualifiers);
    let packages = PathBuf::from_iter(qualifiers.iter().map(|part| part.name.as_str()));
    if folder.ends_with(packages) { folder.ancestors().nth(qualifiers.len()) } else { Some(folder) }
}

fn has_java_functions(file: &File) -> bool {
    let mut declarations = file.parsed().module.declarations.iter();
    declarations.any(|d| matches!(&d.kind, DeclarationKind::Function(function) if function.signature.is_java))
}
