//! Printed shapes, each made once.

use std::sync::Arc;

use rascal_light_model::core::{ShapeExpr, ShapeId};
use rascal_light_model::{Name, Program, Type};
use rascal_light_shapes::{Printed, Shape, Vocabulary};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checker;
use crate::ShapeText;

/// About four lines of a hover, and two.
const WIDER_LENGTHS: [usize; 2] = [280, 140];

#[derive(Default)]
pub struct Texts {
    /// The exact `@shape`s, and those of them that can be printed with a `+`.
    named: Option<[Vec<(Name, Shape)>; 2]>,
    printed: FxHashMap<(Shape, Type), Arc<ShapeText>>,
}

/// Whether no part of the definition can have the same values under another spelling.
fn recurs_by_name_only(program: &Program, name: &Name) -> bool {
    let definition = |id: ShapeId| &program.shapes()[id.0 as usize];
    let roots = program.visible_shapes().into_iter().filter(|&id| definition(id).name == *name);
    let (mut seen, mut pending) = (FxHashSet::default(), Vec::from_iter(roots.map(|id| (&definition(id).body, true))));
    while let Some((shape, is_whole)) = pending.pop() {
        match shape {
            ShapeExpr::Named(id) => pending.extend(seen.insert(*id).then(|| (&definition(*id).body, true))),
            ShapeExpr::With(..) | ShapeExpr::Without(..) => return false,
            ShapeExpr::Union(parts)
                if !is_whole
                    && parts.iter().any(|part| !part.parts().is_empty() || matches!(part, ShapeExpr::Named(_))) =>
            {
                return false;
            }
            _ => pending
                .extend(shape.parts().into_iter().map(|part| (part, is_whole && matches!(shape, ShapeExpr::Union(_))))),
        }
    }
    true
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
        let [named, extensible] = self.texts.named.get_or_insert_with(|| {
            let named = self.engine.exact_named_shapes();
            let is_unique = |shape: Shape| named.iter().filter(|(_, other)| *other == shape).count() == 1;
            let extensible =
                named.iter().filter(|(name, shape)| is_unique(*shape) && recurs_by_name_only(program, name));
            [named.clone(), extensible.cloned().collect()]
        });
        let is_defined = |name: &str| taken.iter().any(|definition| definition.split(" = ").next() == Some(name));
        let vocabulary = Vocabulary {
            named,
            extensible,
            is_taken: &|name| program.is_type_name(name) || is_defined(name),
            type_text: &|ty| program.type_text(ty),
        };
        let shapes = &mut self.engine.caches.shapes;
        let Printed { text, definitions, brief } = shapes.print(shape, declared, &vocabulary);
        let is_long =
            definitions.len() > 3 || text.len() + definitions.iter().map(String::len).sum::<usize>() > WIDER_LENGTHS[1];
        let wider = if is_long && self.options.points {
            shapes.wider_forms(shape, &WIDER_LENGTHS, &vocabulary)
        } else {
            Vec::new()
        };
        Arc::new(ShapeText {
            text,
            definitions,
            brief,
            wider,
            constructors: shapes.get(shape).constructors().collect(),
        })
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
