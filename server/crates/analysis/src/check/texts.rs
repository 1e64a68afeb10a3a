//! Printed shapes, each made once.

use std::sync::Arc;

use rascal_light_model::{Name, Type};
use rascal_light_shapes::{Printed, Shape, Vocabulary};
use rustc_hash::FxHashMap;

use super::Checker;
use crate::ShapeText;

#[derive(Default)]
pub struct Texts {
    named: Option<Vec<(Name, Shape)>>,
    printed: FxHashMap<(Shape, Type), Arc<ShapeText>>,
}

impl Checker<'_> {
    pub(super) fn text(&mut self, shape: Shape, declared: &Type) -> Arc<ShapeText> {
        let key = (shape, declared.clone());
        if let Some(text) = self.texts.printed.get(&key) {
            return Arc::clone(text);
        }
        let text = self.print(shape, declared, &[]);
        Arc::clone(self.texts.printed.entry(key).or_insert(text))
    }

    /// A text whose made-up names differ from those of the other.
    pub(super) fn text_beside(&mut self, shape: Shape, other: &ShapeText) -> Arc<ShapeText> {
        let text = self.text(shape, &Type::Value);
        if text.definitions.is_empty() || other.definitions.is_empty() {
            text
        } else {
            self.print(shape, &Type::Value, &other.definitions)
        }
    }

    fn print(&mut self, shape: Shape, declared: &Type, taken: &[String]) -> Arc<ShapeText> {
        let program = self.engine.program;
        let named = self.texts.named.get_or_insert_with(|| self.engine.exact_named_shapes());
        let is_defined = |name: &str| taken.iter().any(|definition| definition.split(" = ").next() == Some(name));
        let vocabulary = Vocabulary {
            named,
            is_taken: &|name| program.is_type_name(name) || is_defined(name),
            type_text: &|ty| program.type_text(ty),
        };
        let shapes = &mut self.engine.caches.shapes;
        let Printed { text, definitions, brief } = shapes.print(shape, declared, &vocabulary);
        Arc::new(ShapeText { text, definitions, brief, constructors: shapes.get(shape).constructors().collect() })
    }

    /// The shape for a message: in full if that is short, else in brief.
    pub(super) fn quoted(&mut self, shape: Shape) -> String {
        const LONGEST: usize = 160;
        let text = self.text(shape, &Type::Value);
        let definitions: Vec<String> = text.definitions.iter().map(|definition| format!("`{definition}`")).collect();
        let full = if definitions.is_empty() {
            format!("`{}`", text.text)
        } else {
            format!("`{}` (where {})", text.text, definitions.join(", "))
        };
        if full.len() <= LONGEST {
            return full;
        }
        let ty = self.engine.caches.shapes.type_of(shape);
        format!("`{}` ({})", self.engine.program.type_text(&ty), text.brief)
    }
}
