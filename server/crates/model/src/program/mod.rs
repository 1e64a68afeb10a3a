//! One root module with all that it imports: resolved at once, and lowered on demand.

mod findings;
mod inheritance;
mod names;

use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use rascal_light_syntax::parse;
use rustc_hash::FxHashSet;

pub use self::inheritance::Addition;
use crate::core::{Function, FunctionId, Global, GlobalId, ModuleId, ShapeDefinition, ShapeId};
use crate::lower::{self, Lowered, LoweredShapes, Purpose};
use crate::resolve::{Origin, ResolvedProgram};
use crate::source::Occurrences;
use crate::{Dialect, Source, digest};

/// A [`ResolvedProgram`] with the core language of its functions.
pub struct Program {
    resolved: ResolvedProgram,
    /// One for each entry.
    lowered: Vec<OnceLock<Box<Lowered>>>,
    declarations: OnceLock<Lowered>,
    shapes: OnceLock<LoweredShapes>,
    occurrences: OnceLock<Occurrences>,
}

impl Deref for Program {
    type Target = ResolvedProgram;

    fn deref(&self) -> &ResolvedProgram {
        &self.resolved
    }
}

impl Program {
    /// `imports` holds the modules that the root reaches, in any order; the library's are added here.
    /// `assigned_elsewhere` tells whether a name is among the [`Source::assigned_names`] of some other module.
    pub fn new(root: Source, imports: Vec<Source>, assigned_elsewhere: &dyn Fn(&str) -> bool) -> Self {
        let resolved = ResolvedProgram::new(root, imports, assigned_elsewhere);
        let lowered = resolved.entries.iter().map(|_| OnceLock::new()).collect();
        Self { resolved, lowered, declarations: OnceLock::new(), shapes: OnceLock::new(), occurrences: OnceLock::new() }
    }

    /// A module that imports from the library only.
    pub fn from_text(text: &str, dialect: Dialect) -> Self {
        let parsed = Arc::new(parse(text));
        let name = parsed.module.name.as_ref().map_or_else(|| "Main".into(), |name| name.joined().into());
        Self::new(Source::new(name, parsed, dialect), Vec::new(), &|_| false)
    }

    /// Lowers the function if this is the first time. The id must come from this program.
    pub fn function(&self, id: FunctionId) -> &Function {
        &self.lowered(self.entry_of_key[&id.key]).functions[id.nested as usize]
    }

    /// The root's functions that are used outside [`root_functions`](ResolvedProgram::root_functions): by initialisers, by
    /// defaults of keyword fields, or by other modules that see them.
    pub fn escaping_root_functions(&self) -> Vec<FunctionId> {
        let in_root = self.entries.iter().enumerate().filter(|(_, entry)| entry.module == self.root());
        let values = in_root.filter(|(_, entry)| !matches!(entry.origin, Origin::Clauses(_)));
        let called: FxHashSet<_> = values.flat_map(|(entry, _)| &self.lowered(entry).functions[0].callees).collect();
        let imported =
            self.modules.iter().any(|module| module.edges.iter().any(|edge| edge.target == Some(self.root())));
        let others: Vec<_> = (self.modules().skip(1))
            .filter(|&module| !self.is_library(module) && (imported || self.scope(self.root()).extends(module)))
            .collect();
        let is_used = |id: &FunctionId| {
            let entry = self.entry_of_key[&id.key];
            let name = self.group(entry).map_or("", |group| &group.name);
            let uses = |&module: &ModuleId| {
                self.source(module).index().mentioned.contains(name) && self.function_distance(module, entry).is_some()
            };
            called.contains(id) || others.iter().any(uses)
        };
        self.root_functions.iter().copied().filter(is_used).collect()
    }

    /// Whether the initialiser reaches a clause that Rascal's interpreter has not read by then: a later one in its
    /// module, or one in a module that extends that.
    pub fn is_initialised_early(&self, id: GlobalId) -> bool {
        let Global { module, initialiser, .. } = *self.global(id);
        let Some(initialiser) =
            initialiser.map(|id| self.function(id)).filter(|it| it.dialect == Dialect::Rascal && !it.library)
        else {
            return false;
        };
        let end = initialiser.clauses.iter().map(|clause| clause.span.end).max().unwrap_or(0);
        let (mut seen, mut pending) = (FxHashSet::default(), initialiser.callees.clone());
        while let Some(id) = pending.pop() {
            let owner = self.entries[self.entry_of_key[&id.key]].module;
            if owner == module && seen.insert(id) {
                if self.function(id).clauses.iter().any(|clause| clause.span.start >= end) {
                    return true;
                }
                pending.extend(&self.function(id).callees);
            } else if owner != module && !self.is_library(owner) {
                if self.scope(owner).extends(module) {
                    return true;
                }
                pending.extend(
                    (self.scope(module).extends(owner) && seen.insert(id))
                        .then(|| &self.function(id).callees)
                        .into_iter()
                        .flatten(),
                );
            }
        }
        false
    }

    /// A digest of all that a function's meaning rests on besides its own code and that of its callees: the types,
    /// grammars and shapes, the globals that can change, and whether a module is missing.
    pub fn basis(&self) -> u64 {
        let declaring = self.declaring.iter().map(|&module| self.source(module));
        let texts: Vec<_> = declaring.map(|it| (it.identity(), it.dialect, it.index().declarations_digest)).collect();
        let assigned = self.assigned_globals().iter().map(|&id| (id, self.global(id)));
        let mut assigned: Vec<_> = assigned.map(|(id, it)| (id, &it.ty, it.may_start_unassigned)).collect();
        assigned.sort_unstable_by_key(|&(id, ..)| id);
        digest((texts, self.types(), &self.opaque, self.shapes(), assigned, self.has_unresolved_imports()))
    }

    /// Indexed by [`ShapeId`]. One whose definition is faulty is `value`, and no contract refers to it.
    pub fn shapes(&self) -> &[ShapeDefinition] {
        &self.lowered_shapes().definitions
    }

    /// The shapes that a contract in the root can name.
    pub fn visible_shapes(&self) -> Vec<ShapeId> {
        let shapes = self.lowered_shapes();
        let is_visible = |&id: &ShapeId| {
            !shapes.is_faulty(id) && self.shape_named(self.root(), &shapes.definitions[id.0 as usize].name) == Some(id)
        };
        (0..self.shape_origins.len() as u32).map(ShapeId).filter(is_visible).collect()
    }

    fn lowered(&self, entry: usize) -> &Lowered {
        self.lowered[entry].get_or_init(|| Box::new(lower::entry(self, self.lowered_shapes(), entry, Purpose::Code)))
    }

    fn lowered_declarations(&self) -> &Lowered {
        self.declarations.get_or_init(|| lower::declarations(self, self.lowered_shapes(), Purpose::Code))
    }

    /// All of the root.
    fn lowered_root(&self) -> impl Iterator<Item = &Lowered> {
        self.root_entries().map(|entry| self.lowered(entry)).chain([self.lowered_declarations()])
    }

    fn lowered_shapes(&self) -> &LoweredShapes {
        self.shapes.get_or_init(|| LoweredShapes::new(self))
    }
}
