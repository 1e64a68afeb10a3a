//! Linking a program, and what can be asked of it as a whole.

use super::modules::Module;
use super::{Origin, ResolvedProgram};
use crate::core::{FunctionId, Global, GlobalId, ModuleId};
use crate::{Dialect, Name, Source, Type, Types, digest};

pub struct MissingPart {
    /// A clause such as "`Base` was not found".
    pub reason: String,
    /// It may add clauses to the functions of the module that names it.
    pub is_extended: bool,
}

impl ResolvedProgram {
    /// Takes time linear in the number of declarations.
    pub(crate) fn new(root: Source, imports: Vec<Source>, assigned_elsewhere: &dyn Fn(&str) -> bool) -> Self {
        let mut program = Self::default();
        program.link_modules(root, imports);
        program.link_functions();
        program.link_types();
        program.link_globals(assigned_elsewhere);
        program.link_shapes();
        let modules: Vec<_> = (program.modules.iter().map(|module| &module.source))
            .map(|source| (&source.name, source.library, source.dialect, source.index().declarations_digest))
            .collect();
        program.declarations_fingerprint = digest((modules, &program.assigned_globals));
        program
    }

    pub fn types(&self) -> &Types {
        &self.types
    }

    pub fn root(&self) -> ModuleId {
        ModuleId(0)
    }

    /// The root first.
    pub fn modules(&self) -> impl Iterator<Item = ModuleId> + use<> {
        (0..self.modules.len() as u32).map(ModuleId)
    }

    pub fn source(&self, module: ModuleId) -> &Source {
        &self.module(module).source
    }

    pub fn text(&self, module: ModuleId) -> &str {
        &self.source(module).parsed.text
    }

    pub fn module_name(&self, module: ModuleId) -> &Name {
        &self.source(module).name
    }

    pub fn dialect(&self, module: ModuleId) -> Dialect {
        self.source(module).dialect
    }

    /// Whether the module is a part of the built-in standard library.
    pub fn is_library(&self, module: ModuleId) -> bool {
        self.source(module).library
    }

    /// The functions written at the top level of the root, in source order.
    pub fn root_functions(&self) -> &[FunctionId] {
        &self.root_functions
    }

    /// The function without parameters that [`Source::with_expression`] added to the root.
    pub fn expression(&self) -> Option<FunctionId> {
        self.expression
    }

    /// The id must come from this program.
    pub fn global(&self, id: GlobalId) -> &Global {
        &self.globals[&id].global
    }

    /// All globals: those of one module in source order, and the root's last.
    pub fn globals(&self) -> &[GlobalId] {
        &self.global_ids
    }

    pub fn assigned_globals(&self) -> &[GlobalId] {
        &self.assigned_globals
    }

    /// Whether a type, alias, shape or constructor of that name is visible in the root.
    pub fn is_type_name(&self, name: &str) -> bool {
        let root = self.root();
        self.type_named(root, name).is_some()
            || self.shape_named(root, name).is_some()
            || !self.constructors_in(root, name).is_empty()
    }

    pub fn type_text(&self, ty: &Type) -> String {
        self.types.text(ty)
    }

    /// Changes with any `data`, alias, `@shape`, global, annotation, import or dialect; not with moved text, nor
    /// with function bodies, unless they start or stop to assign a global or to use a module of the prelude.
    pub fn declarations_fingerprint(&self) -> u64 {
        self.declarations_fingerprint
    }

    pub fn is_in_library(&self, id: FunctionId) -> bool {
        self.is_library(self.entries[self.entry_of_key[&id.key]].module)
    }

    /// Whether some constructor has a keyword field of this name that is no annotation.
    pub fn has_keyword_field(&self, name: &str) -> bool {
        let mut defaults = self.defaults_named.get(name).into_iter().flatten();
        defaults.any(|id| matches!(self.entries[self.entry_of_key[&id.key]].origin, Origin::Default(_)))
    }

    pub(crate) fn module(&self, module: ModuleId) -> &Module {
        &self.modules[module.0 as usize]
    }

    /// What may be a part of the program and is not known, one that is extended if there is any.
    pub fn missing_part(&self) -> Option<MissingPart> {
        let imports = self.modules.iter().flat_map(|module| module.edges.iter().zip(&module.source.index().imports));
        let modules = imports
            .filter(|(edge, _)| edge.target.is_none())
            .map(|(edge, name)| MissingPart { reason: format!("`{name}` was not found"), is_extended: edge.extends });
        let words = self.modules.iter().flat_map(|module| ["import", "extend"].map(|word| (&module.source, word)));
        let hidden =
            words.filter(|(source, word)| source.index().doubtful.contains(*word)).map(|(source, word)| MissingPart {
                reason: format!("a syntax error in `{}` may hide an `{word}`", source.name),
                is_extended: word == "extend",
            });
        let trees = self.types.data.iter().filter(|data| data.name == crate::types::TREE);
        let shared = (trees.clone().count() > 1 && trees.clone().any(|data| !data.constructors.is_empty()))
            .then(|| MissingPart { reason: "`Tree` is also the type of parse trees".to_owned(), is_extended: false });
        modules.chain(hidden).chain(shared).min_by_key(|part| !part.is_extended)
    }

    /// Whether some module imports one that was not found, which may add to any type.
    pub fn has_unresolved_imports(&self) -> bool {
        self.modules.iter().flat_map(|module| &module.edges).any(|edge| edge.target.is_none())
    }
}
