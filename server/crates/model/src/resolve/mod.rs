//! What names mean.
//!
//! A [`ResolvedProgram`] knows what the modules declare, and [`Locals`] what is in scope inside a function. A
//! [`Resolver`] puts the two together, and a [`Recorder`] keeps the answers for an editor.

mod data;
mod entries;
mod grammar;
mod grammar_names;
mod locals;
mod lookup;
mod modules;
mod overloads;
mod program;
mod recent;
mod recorder;
mod resolver;
mod signature;
mod targets;
mod type_names;

use std::sync::OnceLock;

use rustc_hash::{FxHashMap, FxHashSet};

pub use entries::{DefaultOrigin, Origin};
pub use locals::{Binding, Locals, NestedFunction};
pub use lookup::Callables;
pub use modules::Distance;
pub use overloads::{Callee, Candidates, Home, Overload};
pub use program::MissingPart;
pub use recorder::Recorder;
pub use resolver::Resolver;
pub use signature::{Signature, Signatures};
pub use targets::{Target, TargetKind};
pub use type_names::TypeMeaning;

use crate::core::{FunctionId, GlobalId, ModuleId, Overloads, ShapeId};
use crate::{ConstructorId, DataId, Name, Type, Types};
use data::Annotations;
use entries::{Entry, GlobalEntry};
use grammar::Grammars;
use modules::Module;
use type_names::TypeNames;

/// The modules of a program, and the tables of all that they declare.
///
/// Ids of one program mean nothing in another, but for [`FunctionId`] and [`GlobalId`].
#[derive(Default)]
pub struct ResolvedProgram {
    pub(crate) modules: Vec<Module>,
    pub(crate) modules_by_last_word: OnceLock<FxHashMap<Name, Vec<ModuleId>>>,
    /// The library modules whose functions the light dialect needs no import for, as far as they may be used.
    pub(crate) prelude: Vec<ModuleId>,
    /// The modules that declare types or shapes: the users' first, and each before those that it imports.
    pub(crate) declaring: Vec<ModuleId>,
    pub(crate) types: Types,
    pub(crate) type_names: TypeNames,
    /// By [`DataId`]: some of its constructors are not known.
    pub(crate) opaque: Vec<bool>,
    pub(crate) constructors_named: FxHashMap<Name, Vec<(ModuleId, ConstructorId)>>,
    /// Labels of productions, and constructors of opaque types.
    pub(crate) opaque_constructors: FxHashSet<Name>,
    /// The defaults of the keyword fields of each name.
    pub(crate) defaults_named: FxHashMap<Name, Vec<FunctionId>>,
    pub(crate) grammars: Grammars,
    pub(crate) annotations: Annotations,
    pub(crate) entries: Vec<Entry>,
    pub(crate) entry_of_key: FxHashMap<u64, usize>,
    pub(crate) entries_named: FxHashMap<Name, Vec<usize>>,
    pub(crate) root_functions: Vec<FunctionId>,
    pub(crate) expression: Option<FunctionId>,
    pub(crate) globals: FxHashMap<GlobalId, GlobalEntry>,
    pub(crate) global_ids: Vec<GlobalId>,
    pub(crate) globals_named: FxHashMap<Name, Vec<GlobalId>>,
    pub(crate) assigned_globals: Vec<GlobalId>,
    /// By [`ShapeId`]: the module, and the position among its shapes.
    pub(crate) shape_origins: Vec<(ModuleId, usize)>,
    pub(crate) shapes_named: FxHashMap<Name, Vec<ShapeId>>,
    pub(crate) declarations_fingerprint: u64,
    pub(crate) rewrite_overloads: OnceLock<Vec<Overloads>>,
    pub(crate) field_types: OnceLock<FxHashMap<Name, Vec<(DataId, Type)>>>,
}
