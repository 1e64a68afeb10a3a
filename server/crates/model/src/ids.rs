//! The ids of what a program declares.

/// A module of one program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ModuleId(pub u32);

/// Names a function the same way in every version of a program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FunctionId {
    /// A hash of what identifies the top-level function: its module, name and arity.
    pub key: u64,
    /// 0 for the top-level function itself; from 1, its nested functions and closures.
    pub nested: u32,
}

impl FunctionId {
    pub fn top_level(self) -> Self {
        Self { key: self.key, nested: 0 }
    }
}

/// A hash of a global's module and name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct GlobalId(pub u64);

/// A definition in a `@shape` tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ShapeId(pub u32);
