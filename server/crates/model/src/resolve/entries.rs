//! The functions, globals and shapes of a program.

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;

use super::modules::Module;
use super::signature::Signatures;
use crate::core::{FunctionId, Global, ModuleId, ShapeId};
use crate::source::{ClauseSyntax, EXPRESSION, FunctionGroup};
use crate::{ConstructorId, DataId, Dialect, Name, ResolvedProgram};

/// A top-level function, which is lowered on demand.
pub struct Entry {
    pub id: FunctionId,
    pub module: ModuleId,
    pub origin: Origin,
    pub signatures: OnceLock<Arc<Signatures>>,
}

#[derive(Clone, Copy)]
pub enum Origin {
    /// By its position among the module's functions.
    Clauses(usize),
    /// By its position among the module's globals.
    Initialiser(usize),
    Default(DefaultOrigin),
    /// The default of the field that an `anno` declares, by the position of that declaration.
    Annotation(usize),
}

/// Where the default of a keyword field is written.
#[derive(Clone, Copy)]
pub struct DefaultOrigin {
    pub data: DataId,
    pub declaration: usize,
    /// The variant's position and its constructor; neither for a field that is common to the type.
    pub variant: Option<(usize, ConstructorId)>,
    pub keyword: usize,
}

pub struct GlobalEntry {
    pub global: Global,
    pub public: bool,
}

impl ResolvedProgram {
    pub(super) fn add_entry(&mut self, key: u64, module: ModuleId, origin: Origin) -> FunctionId {
        let id = FunctionId { key, nested: 0 };
        self.entry_of_key.insert(key, self.entries.len());
        self.entries.push(Entry { id, module, origin, signatures: OnceLock::new() });
        id
    }

    pub(crate) fn link_functions(&mut self) {
        let count = self.modules.iter().map(|module| module.source.index().functions.len()).sum();
        self.entries.reserve(count);
        self.entry_of_key.reserve(count);
        self.entries_named.reserve(count);
        for module in self.modules() {
            let source = self.source(module).clone();
            for (position, group) in source.index().functions.iter().enumerate() {
                self.entries_named.entry(group.name.clone()).or_default().push(self.entries.len());
                let id = self.add_entry(group.key, module, Origin::Clauses(position));
                if source.has_expression && group.name == EXPRESSION {
                    self.expression = Some(id);
                } else if module == self.root() {
                    self.root_functions.push(id);
                }
            }
        }
    }

    pub(crate) fn link_globals(&mut self, assigned_elsewhere: &dyn Fn(&str) -> bool) {
        let sources: Vec<_> = self.modules.iter().map(|module| module.source.clone()).collect();
        let mut assigners: FxHashMap<&Name, Vec<ModuleId>> = FxHashMap::default();
        for (module, source) in self.modules().zip(&sources) {
            source.assigned_names().iter().for_each(|name| assigners.entry(name).or_default().push(module));
        }
        for (module, source) in sources.iter().enumerate().rev() {
            let (module, index) = (ModuleId(module as u32), source.index());
            for (position, declared) in index.globals.iter().enumerate() {
                let Some((declaration, ty, variable)) = source.global(position) else { continue };
                let (id, name) = (declared.id, &declared.name);
                if self.globals.contains_key(&id) {
                    continue;
                }
                let initialiser = (variable.initial.is_some() || declaration.broken)
                    .then(|| self.add_entry(id.0, module, Origin::Initialiser(position)));
                let sees_it = |&assigner: &ModuleId| self.scope(assigner).distance(module).is_some();
                let assigned = index.assigned.binary_search(name).is_ok()
                    || (!source.library && sources.iter().any(|source| source.index().doubtful.contains(name)))
                    || assigners.get(name).into_iter().flatten().any(sees_it)
                    || (!source.library && assigned_elsewhere(name));
                if assigned {
                    self.assigned_globals.push(id);
                }
                let ty = self.resolve_type(module, ty);
                let may_start_unassigned = variable.initial.is_none() || declaration.broken;
                let has_copies = assigned && source.dialect == Dialect::Rascal && self.is_loaded_twice(module);

                let global =
                    Global { name: name.clone(), module, ty, initialiser, may_start_unassigned, assigned, has_copies };
                self.globals.insert(id, GlobalEntry { global, public: declared.public });
                self.global_ids.push(id);
                self.globals_named.entry(name.clone()).or_default().push(id);
            }
        }
    }

    /// Rascal loads the root and each module that is imported, and with each of them all that it extends.
    fn is_loaded_twice(&self, module: ModuleId) -> bool {
        let edges = self.modules.iter().flat_map(|module| &module.edges);
        let loaded = edges.filter(|edge| !edge.extends).filter_map(|edge| edge.target).chain([self.root()]);
        let mut holders = loaded.filter(|&holder| self.scope(holder).extends(module));
        holders.next().is_some_and(|first| holders.any(|other| other != first))
    }

    pub(crate) fn link_shapes(&mut self) {
        for (module, Module { source, .. }) in self.modules.iter().enumerate() {
            for (position, shape) in source.index().shapes.iter().enumerate() {
                let id = ShapeId(self.shape_origins.len() as u32);
                if !shape.is_inline() {
                    self.shapes_named.entry(shape.definition.name.name.clone()).or_default().push(id);
                }
                self.shape_origins.push((ModuleId(module as u32), position));
            }
        }
    }

    pub(crate) fn root_entries(&self) -> impl Iterator<Item = usize> {
        (0..self.entries.len()).filter(|&entry| self.entries[entry].module == self.root())
    }

    /// The clauses of an entry, unless it is an initialiser or a default.
    pub(crate) fn group(&self, entry: usize) -> Option<&FunctionGroup> {
        let Entry { module, origin: Origin::Clauses(position), .. } = self.entries[entry] else { return None };
        self.source(module).index().functions.get(position)
    }

    pub(crate) fn clauses(&self, entry: usize) -> Vec<ClauseSyntax<'_>> {
        let source = self.source(self.entries[entry].module);
        let positions = self.group(entry).map_or(&[][..], |group| &group.clauses);
        positions.iter().filter_map(|&position| ClauseSyntax::of_declaration(source.declaration(position))).collect()
    }
}
