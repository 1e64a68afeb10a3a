//! Shapes as text, in the syntax that `@shape` reads.

mod brief;
mod exclusions;
mod extension;
mod grammar;
mod order;
mod sketch;
mod wider;

use std::sync::Arc;

use rascal_light_model::{Name, Type};
use rustc_hash::FxHashMap;

use crate::{Alt, Draft, Equations, FilterKind, Head, Node, Ref, Shape, Shapes};

/// The names that printed shapes may use, and must avoid.
pub struct Vocabulary<'a> {
    /// The `@shape`s in scope that are known exactly.
    pub named: &'a [(Name, Shape)],
    /// Those of them that recur only by their names, so that a `+` reaches every place where they do.
    pub extensible: &'a [(Name, Shape)],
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
        let shape = self.printable(shape);
        let (text, definitions) = grammar::Grammar::new(self, vocabulary).print(shape, declared);
        let brief = self.brief(shape, declared, &text, &definitions, vocabulary);
        Printed { text, definitions, brief }
    }

    /// The shape without what the syntax cannot say of the order in lists, and of keyword fields such as locations.
    /// Kept, that would stand in the way of the short forms.
    fn printable(&mut self, shape: Shape) -> Shape {
        let types = Arc::clone(&self.types);
        let has_unprintable = |alt: &Alt| match alt.head {
            Head::Constructor(id) => !types.constructor(id).keywords.is_empty(),
            head => head == Head::List && alt.kids[2] != Shape::ANY_ORDER,
        };
        if self.is_declared(shape) || !self.all_alts(shape).any(has_unprintable) {
            return shape;
        }
        let (root, mut loosened) = (self.node(shape), FxHashMap::default());
        let mut equations = Equations::starting_at(shape);
        while let Some(part) = equations.pending() {
            let node = self.node(part);
            let mut draft = Draft::of(node.scalars.clone());
            for alt in &node.alts {
                let is_unprintable = alt.head == Head::List && self.sequence_items(alt).is_none();
                let mut alt = if is_unprintable { alt.with_kid(2, Shape::ANY_ORDER) } else { alt.clone() };
                if let Head::Constructor(id) = alt.head {
                    let declared = self.any_built_by(id).kids.clone();
                    for (kid, &declared) in alt.kids.iter_mut().zip(&declared).skip(types.constructor(id).fields.len())
                    {
                        if *kid != declared && !self.get(declared).reaches(id) {
                            *kid =
                                *loosened.entry(declared).or_insert_with(|| self.with_constructors_of(declared, &root));
                        }
                    }
                }
                draft.push_mapped(&alt, |_, kid| {
                    if self.get(kid).alts.is_empty() || self.is_declared(kid) {
                        Ref::Known(kid)
                    } else {
                        equations.unknown(kid)
                    }
                });
            }
            equations.define(draft);
        }
        let printable = equations.solve_first(self);
        self.tidy(printable)
    }

    /// The members that are built from constructors that occur in `model`.
    fn with_constructors_of(&mut self, shape: Shape, model: &Node) -> Shape {
        let foreign: Vec<_> = self.get(shape).reach.constructors().filter(|&id| !model.reaches(id)).collect();
        let foreign =
            foreign.into_iter().map(|id| self.filter(FilterKind::Product(Head::Constructor(id), Vec::new()))).collect();
        self.without_any(shape, foreign)
    }
}
