//! Types, with aliases expanded, and the table of data types.

mod relations;
mod text;
mod trees;

use std::sync::Arc;

pub(crate) use relations::{Bindings, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, built_in_field};
pub use text::{escape, is_scheme, is_uri, quote};
pub use trees::{ELEMENTS, Sight, Syntax, TREE, TREE_FIELDS, TREE_FORMS, escape_fragment};

use crate::Name;
use crate::ids::FunctionId;

pub(crate) const RUNTIME_EXCEPTION: &str = "RuntimeException";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DataId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstructorId(pub u32);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Type {
    Void,
    Value,
    Bool,
    Int,
    Real,
    Rat,
    Num,
    Str,
    Loc,
    DateTime,
    Node,
    /// `lrel[..]` is a list of tuples.
    List(Arc<Type>),
    /// `rel[..]` is a set of tuples.
    Set(Arc<Type>),
    /// The key and the value.
    Map(Arc<[Field; 2]>),
    Tuple(Arc<[Field]>),
    Data(DataId, Arc<[Type]>),
    /// The result and the parameters. A test against it accepts every function.
    Function(Arc<Type>, Arc<[Type]>),
    /// `type[..]`. A test against it accepts every reified type.
    Reified(Arc<Type>),
    /// `&T <: bound`. Outside a data type that binds it, it stands for its bound.
    Parameter(Name, Arc<Type>),
    /// `Tree`, or a name that did not resolve. Nothing is known of its values: a declaration lets
    /// any value through, and whether a pattern of this type matches cannot be decided.
    Opaque(Name),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Field {
    pub name: Option<Name>,
    pub ty: Type,
}

/// All declarations of one type name in a program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct DataType {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub constructors: Vec<ConstructorId>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constructor {
    pub name: Name,
    pub data: DataId,
    /// Their type parameters go by the names in [`DataType::parameters`].
    pub fields: Vec<Field>,
    /// Its own keyword fields and those common to its type. Each comes with the function that computes
    /// its default from the constructed value.
    pub keywords: Vec<(Field, FunctionId)>,
}

impl Constructor {
    /// Its positional fields, then its keyword fields.
    pub fn all_fields(&self) -> impl Iterator<Item = &Field> {
        self.fields.iter().chain(self.keywords.iter().map(|(field, _)| field))
    }
}

/// The data types of a program. Ids are indices, given out in an order that depends on the `data`
/// declarations alone. `RuntimeException` is always present.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Types {
    pub data: Vec<DataType>,
    pub constructors: Vec<Constructor>,
    /// The constructors of `RuntimeException` that the library declares. Users may add namesakes.
    pub exceptions: Vec<ConstructorId>,
    /// Which of them are parse trees. Those come last.
    pub syntax: Syntax,
}

impl Types {
    pub fn data(&self, id: DataId) -> &DataType {
        &self.data[id.0 as usize]
    }

    pub fn constructor(&self, id: ConstructorId) -> &Constructor {
        &self.constructors[id.0 as usize]
    }

    /// The library's constructor of `RuntimeException` with this name and number of fields.
    pub fn exception(&self, name: &str, arity: usize) -> Option<ConstructorId> {
        self.exceptions.iter().copied().find(|&id| {
            let constructor = self.constructor(id);
            constructor.name == name && constructor.fields.len() == arity
        })
    }
}

/// How far a static type can be relied on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Trust {
    #[default]
    Guess,
    /// It is a list, for example, but the type of the elements is a guess.
    Form,
    /// Every value has the type. A `value` in it stands for the unknown.
    Bound,
    /// It follows from literals and written types alone, so Rascal has the same one. A `value` in it was written.
    Written,
}
