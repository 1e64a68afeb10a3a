//! From a file to the program that has it as its root.

use std::collections::BTreeSet;
use std::convert::Infallible;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use rascal_light_model::core::{GlobalId, ModuleId};
use rascal_light_model::{Code, Diagnostic, Dialect, Name, Program, Source};
use rascal_light_syntax::ast::{DeclarationKind, Visibility};
use rustc_hash::FxHashSet;

use super::generated::Whole;
use super::misnamed::Unresolved;
use super::{Modules, Named, SetupProblems};
use crate::{File, Settings};

/// A program, and the files that its modules come from.
pub struct Linked {
    pub program: Program,
    /// The root comes first.
    files: Files,
    /// Likewise for each module that the root is a part of.
    extenders: Vec<Files>,
    place: Place,
}

type Files = Vec<(Source, Arc<File>)>;

/// What follows for the root from the files around it.
#[derive(Clone, Default, PartialEq)]
struct Place {
    settings: Arc<Settings>,
    setup_problems: SetupProblems,
    misfit_header: Option<Diagnostic>,
    unresolved: Vec<Unresolved>,
    /// A module of its project may extend it.
    is_extended: bool,
    open_types: BTreeSet<Name>,
    whole: Option<Whole>,
}

impl Linked {
    pub fn root(&self) -> &Arc<File> {
        &self.files[0].1
    }

    /// `None` for a module of the built-in library.
    pub fn file_of(&self, module: ModuleId) -> Option<&Arc<File>> {
        let name = Some(self.program.module_name(module)).filter(|_| !self.program.is_library(module))?;
        self.files.iter().find(|(source, _)| source.name == *name).map(|(_, file)| file)
    }

    pub fn settings(&self) -> &Settings {
        &self.place.settings
    }

    pub fn setup_problems(&self) -> &SetupProblems {
        &self.place.setup_problems
    }

    /// What is wrong with the root before any analysis.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut diagnostics = self.program.diagnostics();
        for note in diagnostics.iter_mut().filter(|note| note.code == Code::UnresolvedImport) {
            let import = self.root().parsed().module.imports.iter().find(|import| import.span.covers(note.span));
            let name = import.map(|import| import.module.joined()).unwrap_or_default();
            if let Some(unresolved) = self.place.unresolved.iter().find(|unresolved| unresolved.name == name) {
                unresolved.explain(note);
            }
        }
        if let Some(whole) = &self.place.whole {
            diagnostics.iter_mut().for_each(|found| whole.excuse(found, self.root().text()));
        }
        diagnostics.extend(self.place.misfit_header.clone());
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        diagnostics
    }

    /// What the static checks find in the root.
    pub fn static_findings(&self) -> Vec<Diagnostic> {
        self.program.static_findings(self.place.is_extended)
    }

    /// Whether a module of the project that the root does not reach may add to the data type of this name.
    pub fn is_open_type(&self, name: &str) -> bool {
        self.place.open_types.contains(name)
    }

    pub fn has_extenders(&self) -> bool {
        !self.extenders.is_empty()
    }

    /// The programs of the outermost modules that extend the root.
    pub fn extenders(&self) -> impl Iterator<Item = Program> {
        self.extenders
            .iter()
            .map(|files| Program::new(files[0].0.clone(), imports_among(files), &|name| self.program.may_assign(name)))
    }

    pub fn inputs(&self) -> Inputs {
        let Self { program, files, extenders, place } = self;
        let assigned_globals = program.assigned_globals().to_vec();
        Inputs { files: files.clone(), extenders: extenders.clone(), place: place.clone(), assigned_globals }
    }
}

/// All that the check of a module rests on: if two are equal, an analysis of the one holds for the other.
/// It is small enough to be kept for every module of a workspace.
pub struct Inputs {
    files: Files,
    extenders: Vec<Files>,
    place: Place,
    assigned_globals: Vec<GlobalId>,
}

impl Inputs {
    /// The root first.
    pub fn files(&self) -> impl Iterator<Item = &Arc<File>> {
        self.files.iter().chain(self.extenders.iter().flatten()).map(|(_, file)| file)
    }
}

impl PartialEq for Inputs {
    fn eq(&self, other: &Self) -> bool {
        are_same(&self.files, &other.files)
            && self.extenders.len() == other.extenders.len()
            && self.extenders.iter().zip(&other.extenders).all(|(one, other)| are_same(one, other))
            && self.place == other.place
            && self.assigned_globals == other.assigned_globals
    }
}

fn are_same(ones: &Files, others: &Files) -> bool {
    ones.len() == others.len()
        && ones.iter().zip(others).all(|((a, one), (b, other))| {
            (&a.name, a.dialect) == (&b.name, b.dialect)
                && (Arc::ptr_eq(one, other) || (&one.id, one.text()) == (&other.id, other.text()))
        })
}

impl Modules {
    pub fn link(&self, root: &Arc<File>) -> Linked {
        let Ok(linked) = self.link_adapted(root, |source| Ok::<_, Infallible>(source.clone()));
        linked
    }

    /// Links a root that `adapt` has added to. The result's root file has the adapted text.
    pub fn link_adapted<E>(
        &self,
        root: &Arc<File>,
        adapt: impl FnOnce(&Source) -> Result<Source, E>,
    ) -> Result<Linked, E> {
        let mut files = self.sources(root);
        let source = adapt(&files[0].0)?;
        if !Arc::ptr_eq(&source.parsed, root.parsed()) {
            files[0] = (source.clone(), Arc::new(File::from_parsed(root.id.clone(), source.parsed.clone())));
        }
        let is_assigned = |name: &str| files.iter().any(|(_, owner)| self.is_assigned_elsewhere(root, owner, name));
        let program = Program::new(source, imports_among(&files), &is_assigned);
        let extenders: Vec<_> = self.outermost_extenders(root).iter().map(|extender| self.sources(extender)).collect();
        let place = Place {
            settings: self.settings(&root.id),
            setup_problems: self.setup_problems(&root.id),
            misfit_header: self.misfit_header(root),
            unresolved: self.unresolved_imports(root),
            whole: self.generated_whole(root),
            open_types: self.open_types(root, &files),
            is_extended: !extenders.is_empty()
                || (self.dialect(&root.id) == Dialect::Rascal && !self.is_read_in_full(&self.project_folders(root))),
        };

        Ok(Linked { program, files, extenders, place })
    }

    /// A program that is fit for resolving names only, as it spares the search for who assigns its globals.
    /// It is the `last` one if that still holds.
    pub fn link_for_names(&self, root: &Arc<File>, last: Option<Arc<Linked>>) -> Arc<Linked> {
        let files = self.sources(root);
        last.filter(|last| are_same(&last.files, &files)).unwrap_or_else(|| {
            let program = Program::new(files[0].0.with_whole_prelude(), imports_among(&files), &|_| false);
            Arc::new(Linked { program, files, extenders: Vec::new(), place: Place::default() })
        })
    }

    fn sources(&self, root: &Arc<File>) -> Files {
        let with_source = |(name, file): Named| (file.source(&name, self.dialect_in(root, &file)), file);
        self.closure(root).into_iter().map(with_source).collect()
    }

    /// Rascal runs the dependencies of what it runs, whatever their own poms say.
    fn dialect_in(&self, root: &File, file: &File) -> Dialect {
        let own = self.dialect(&file.id);
        let is_implied = own == Dialect::Light && self.settings(&file.id).dialect.is_none();
        let is_rascal = is_implied && self.dialect(&root.id) == Dialect::Rascal && self.is_in_dependency(root, file);
        if is_rascal { Dialect::Rascal } else { own }
    }

    /// The root, then every module that it reaches.
    fn closure(&self, root: &Arc<File>) -> Vec<Named> {
        self.reached_from(root, root)
    }

    /// The same from another module, on the search path of `home`.
    fn reached_from(&self, home: &File, root: &Arc<File>) -> Vec<Named> {
        let mut found = vec![(root.module_name(), root.clone())];
        let mut seen = FxHashSet::from_iter([root.module_name()]);
        let mut next = 0;
        while let Some((_, file)) = found.get(next) {
            for (name, imported) in self.imports(home, file).iter().filter(|(name, _)| seen.insert(name.clone())) {
                if imported.id == root.id {
                    // A cycle comes back to the root by its path, and its header says otherwise.
                    found[0].0 = name.clone();
                } else {
                    found.push((name.clone(), imported.clone()));
                }
            }
            next += 1;
        }
        found
    }

    /// False only if no other file under the folders names it. That spares parsing all that mention a script's `x`.
    fn may_be_imported(&self, file: &File, folders: &[PathBuf]) -> bool {
        let header = file.module_name();
        let stem = file.id.path().and_then(Path::file_stem).unwrap_or_default().to_string_lossy();
        let names = [header.rsplit(':').next().unwrap_or_default(), &stem];
        self.files_under(folders)
            .iter()
            .any(|other| other.id != file.id && names.iter().any(|it| other.may_mention(it)))
    }

    /// Whether `owner` declares this global, and another module may assign it: one of the root's project, or of its
    /// dependencies if the owner is one of those.
    fn is_assigned_elsewhere(&self, root: &File, owner: &File, global: &str) -> bool {
        let Some(visibility) = visibility_of_global(owner, global) else { return false };
        let mut folders = self.project_folders(root);
        if self.is_in_dependency(root, owner) {
            folders.extend(self.dependencies(&root.id).source_roots.iter().cloned());
        }
        let key = (folders, owner.id.clone(), Name::new(global));
        let folders = &key.0;
        self.assigned.get(&key, || {
            let assigns = |file: &Arc<File>| {
                file.may_mention(global)
                    && file.id != owner.id
                    && file.source(&file.module_name(), self.dialect(&file.id)).assigned_names().contains(&key.2)
                    && self
                        .reached_from(if self.is_in_dependency(root, file) { root } else { file }, file)
                        .iter()
                        .any(|(_, reached)| reached.id == owner.id)
            };
            (visibility == Visibility::Public && !self.is_read_in_full(folders))
                || (self.may_be_imported(owner, folders) && self.files_under(folders).iter().any(assigns))
        })
    }
}

fn imports_among(files: &[(Source, Arc<File>)]) -> Vec<Source> {
    files.iter().skip(1).map(|(source, _)| source.clone()).collect()
}

fn visibility_of_global(file: &File, name: &str) -> Option<Visibility> {
    file.parsed().module.declarations.iter().find_map(|declaration| match &declaration.kind {
        DeclarationKind::Variables(globals) if globals.variables.iter().any(|global| global.name.name == name) => {
            Some(declaration.visibility)
        }
        _ => None,
    })
}
