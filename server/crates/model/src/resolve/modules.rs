//! The graph of imports, and which modules each module sees.

use std::sync::OnceLock;

use rascal_light_syntax::ast::{DeclarationKind, ImportKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::ModuleId;
use crate::{Dialect, Name, ResolvedProgram, Source, library};

pub struct Module {
    pub source: Source,
    /// One for each of its imports, and after them one to `ParseTree` if it declares syntax.
    pub edges: Vec<Edge>,
    extended_by: Vec<ModuleId>,
    scope: OnceLock<Scope>,
}

#[derive(Clone, Copy)]
pub struct Edge {
    /// None if the module was not found.
    pub target: Option<ModuleId>,
    pub extends: bool,
}

/// How far away a declaration is. Where only one can be meant, the nearest wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Distance {
    Own,
    Extended,
    Imported,
}

pub struct Scope {
    distances: FxHashMap<ModuleId, Distance>,
    /// The modules that add clauses to this one's functions by extending it.
    extenders: FxHashSet<ModuleId>,
    /// The visible modules of the library.
    pub libraries: Vec<ModuleId>,
    /// Some import that it relies on was not found.
    pub unresolved: bool,
    /// The visible modules with syntax errors.
    pub broken: Vec<ModuleId>,
    /// The names of constructors that functions have too.
    pub rewritten: OnceLock<Vec<Name>>,
}

impl Scope {
    pub fn distance(&self, module: ModuleId) -> Option<Distance> {
        self.distances.get(&module).copied()
    }

    /// Whether it is this module, or extends it.
    pub fn extends(&self, module: ModuleId) -> bool {
        self.distance(module).is_some_and(|distance| distance <= Distance::Extended)
    }

    pub fn is_extended_by(&self, module: ModuleId) -> bool {
        self.extenders.contains(&module)
    }
}

/// Numbers modules in the order in which imports reach them.
struct Loader {
    modules: Vec<Module>,
    available: FxHashMap<Name, Source>,
    /// By name, and by whether it is the library's.
    ids: FxHashMap<(Name, bool), ModuleId>,
}

impl Loader {
    fn add(&mut self, source: Source) -> ModuleId {
        let id = ModuleId(self.modules.len() as u32);
        self.ids.insert((source.name.clone(), source.library), id);
        self.modules.push(Module { source, edges: Vec::new(), extended_by: Vec::new(), scope: OnceLock::new() });
        id
    }

    fn library(&mut self, name: &str) -> Option<ModuleId> {
        let known = self.ids.get(&(name.into(), true)).copied();
        known.or_else(|| Some(self.add(library::source(name)?.clone())))
    }

    fn user(&mut self, name: &Name) -> Option<ModuleId> {
        let known = self.ids.get(&(name.clone(), false)).copied();
        known.or_else(|| self.available.remove(name).map(|source| self.add(source)))
    }

    /// Follows the imports of the modules from this position on, those that this adds included.
    fn follow(&mut self, mut next: usize) {
        while let Some(source) = self.modules.get(next).map(|module| module.source.clone()) {
            for (import, name) in source.parsed.module.imports.iter().zip(&source.index().imports) {
                let target = match import.kind {
                    ImportKind::External => None,
                    _ if source.library => self.library(name),
                    _ => self.user(name).or_else(|| self.library(name)),
                };
                let extends = import.kind == ImportKind::Extend;
                self.modules[next].edges.push(Edge { target, extends });
                if let Some(target) = target.filter(|_| extends) {
                    self.modules[target.0 as usize].extended_by.push(ModuleId(next as u32));
                }
            }
            let is_syntax = |&at: &usize| matches!(source.declaration(at).kind, DeclarationKind::Syntax(_));
            if source.index().types.iter().any(is_syntax) {
                let target = self.library(library::PARSE_TREE);
                self.modules[next].edges.push(Edge { target, extends: false });
            }
            next += 1;
        }
    }
}

/// The starts, and all that is reached from them.
fn reach<I: Iterator<Item = ModuleId>>(
    starts: impl IntoIterator<Item = ModuleId>,
    successors: impl Fn(ModuleId) -> I,
) -> FxHashSet<ModuleId> {
    let mut pending: Vec<_> = starts.into_iter().collect();
    let mut reached = FxHashSet::default();
    while let Some(module) = pending.pop() {
        if reached.insert(module) {
            pending.extend(successors(module));
        }
    }
    reached
}

impl ResolvedProgram {
    pub(crate) fn link_modules(&mut self, root: Source, imports: Vec<Source>) {
        let available = imports.into_iter().rev().map(|source| (source.name.clone(), source)).collect();
        let mut loader = Loader { modules: Vec::new(), available, ids: FxHashMap::default() };
        loader.add(root);
        loader.follow(0);
        let imported = loader.modules.len();
        loader.library(library::EXCEPTION);
        // Parsing all of the prelude would take longer than checking a small file.
        let light = loader.modules.iter().map(|module| &module.source).filter(|it| it.dialect == Dialect::Light);
        let is_needed = |name: &&str| {
            light.clone().any(|source| source.whole_prelude || library::may_declare_any(name, &source.index().called))
        };
        let prelude: Vec<_> = library::PRELUDE.iter().copied().filter(is_needed).collect();
        self.prelude = prelude.into_iter().filter_map(|name| loader.library(name)).collect();
        loader.follow(imported);
        self.modules = loader.modules;
        self.declaring = self.declaring_modules();
    }

    /// The order goes by names and imports, and not by the root, so that programs with the same declarations number
    /// them alike.
    fn declaring_modules(&self) -> Vec<ModuleId> {
        let declares = |&module: &ModuleId| {
            let (source, index) = (self.source(module), self.source(module).index());
            let is_alias = |&position: &usize| matches!(source.declaration(position).kind, DeclarationKind::Alias(_));
            !index.types.iter().all(is_alias) || !index.shapes.is_empty()
        };
        let mut starts: Vec<_> = self.modules().filter(declares).collect();
        starts.sort_by_key(|&module| (self.module_name(module), self.is_library(module)));
        let mut pending: Vec<_> = starts.into_iter().map(|module| (module, false)).collect();
        let (mut seen, mut order) = (vec![false; self.modules.len()], Vec::new());
        while let Some((module, is_finished)) = pending.pop() {
            if is_finished {
                order.push(module);
            } else if !std::mem::replace(&mut seen[module.0 as usize], true) {
                pending.push((module, true));
                pending.extend(self.module(module).edges.iter().filter_map(|edge| Some((edge.target?, false))));
            }
        }
        order.retain(declares);
        order.reverse();
        order.sort_by_key(|&module| self.is_library(module));
        order
    }

    /// These modules and all that they extend.
    pub(crate) fn with_extended(&self, modules: impl IntoIterator<Item = ModuleId>) -> FxHashSet<ModuleId> {
        reach(modules, |module| {
            self.module(module).edges.iter().filter(|edge| edge.extends).filter_map(|edge| edge.target)
        })
    }

    /// This module and all that loading it loads.
    pub(crate) fn with_imported(&self, module: ModuleId) -> FxHashSet<ModuleId> {
        reach([module], |module| self.module(module).edges.iter().filter_map(|edge| edge.target))
    }

    pub(crate) fn scope(&self, module: ModuleId) -> &Scope {
        self.module(module).scope.get_or_init(|| self.build_scope(module))
    }

    fn build_scope(&self, module: ModuleId) -> Scope {
        let edges_of = |&module: &ModuleId| self.module(module).edges.iter();
        let extended = self.with_extended([module]);
        let imported = self.with_extended(extended.iter().flat_map(edges_of).filter_map(|edge| edge.target));
        let unresolved = (extended.iter().flat_map(edges_of))
            .chain(imported.iter().flat_map(edges_of).filter(|edge| edge.extends))
            .any(|edge| edge.target.is_none());

        let mut distances: FxHashMap<_, _> = imported.into_iter().map(|module| (module, Distance::Imported)).collect();
        distances.extend(extended.into_iter().map(|module| (module, Distance::Extended)));
        distances.insert(module, Distance::Own);
        let mut libraries: Vec<_> = distances.keys().copied().filter(|&module| self.is_library(module)).collect();
        libraries.sort_unstable();
        let broken = distances.keys().copied().filter(|&it| !self.source(it).index().doubtful.is_empty()).collect();
        Scope {
            extenders: self.extenders(module),
            distances,
            libraries,
            unresolved,
            broken,
            rewritten: OnceLock::new(),
        }
    }

    /// A module that the root extends runs as a part of the root; any other, as a part of what extends it.
    fn extenders(&self, module: ModuleId) -> FxHashSet<ModuleId> {
        if module == self.root() || self.is_library(module) || self.module(module).extended_by.is_empty() {
            FxHashSet::default()
        } else if self.scope(self.root()).extends(module) {
            self.with_extended([self.root()])
        } else {
            self.with_extended(reach([module], |module| self.module(module).extended_by.iter().copied()))
        }
    }
}
