//! Shapes as text, in the syntax that `@shape` reads.

mod brief;
mod exclusions;
mod grammar;
mod sketch;

use rascal_light_model::{Name, Type};

use crate::{Shape, Shapes};

/// The names that printed shapes may use, and must avoid.
pub struct Vocabulary<'a> {
    /// The `@shape`s in scope that are known exactly.
    pub named: &'a [(Name, Shape)],
    pub is_taken: &'a dyn Fn(&str) -> bool,
    pub type_text: &'a dyn Fn(&Type) -> String,
}

/// Text for a shape. Where the syntax cannot say all that is known, it stands for more values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Printed {
    pub text: String,
    /// The names that the text makes up, each as `Name = shape`.
    pub definitions: Vec<String>,
    /// What sets it apart from the declared type, in few words. It need not parse.
    pub brief: String,
}

impl Shapes {
    /// `declared` is the type of the place where the shape occurs.
    pub fn print(&mut self, shape: Shape, declared: &Type, vocabulary: &Vocabulary) -> Printed {
        let shape = self.present(shape);
        let (text, definitions) = grammar::Grammar::new(self, vocabulary).print(shape, declared);
        let brief = self.brief(shape, declared, &text, &definitions, vocabulary);
        Printed { text, definitions, brief }
    }
}
