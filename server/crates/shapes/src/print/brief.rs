//! A shape in about forty characters.

use rascal_light_model::{Type, escape};

use super::Vocabulary;
use super::grammar::bounds_text;
use crate::{Head, Shape, Shapes};

const WIDTH: usize = 40;

impl Shapes {
    pub(super) fn brief(
        &mut self,
        shape: Shape,
        declared: &Type,
        text: &str,
        definitions: &[String],
        vocabulary: &Vocabulary,
    ) -> String {
        let declared_text = (vocabulary.type_text)(declared);
        let own_part = text.strip_prefix(&declared_text).and_then(|rest| rest.strip_prefix(' '));
        let text = own_part.filter(|rest| rest.starts_with("without ")).unwrap_or(text);
        if definitions.is_empty() && text.chars().count() <= WIDTH {
            return text.to_owned();
        }
        if let Some(contrast) = self.contrast(shape) {
            return contrast;
        }
        // The start of a long grammar says nothing.
        let ty = self.type_of(shape);
        clipped(&if definitions.is_empty() {
            text.to_owned()
        } else {
            format!("part of {}", (vocabulary.type_text)(&ty))
        })
    }

    /// How the shape differs from its type: the shortest of what it lacks and what it can be.
    fn contrast(&mut self, shape: Shape) -> Option<String> {
        let ty = self.type_of(shape);
        let whole = self.of_type(&ty);
        let (node, all) = (self.node(shape), self.node(whole));
        let name = |shapes: &Self, id| match shapes.types.production_id(id) {
            Some(production) if shapes.types.constructor(id).name.is_empty() => {
                shapes.types.grammar().display(production).to_string()
            }
            _ => escape(&shapes.types.constructor(id).name),
        };
        let roots: Vec<String> = node.constructors().map(|id| name(self, id)).collect();
        let lacking = all.constructors().filter(|&id| node.with_head(Head::Constructor(id)).is_empty());
        let (nowhere, not_at_root): (Vec<_>, Vec<_>) = lacking.partition(|&id| !node.reaches(id));
        if !roots.is_empty() && roots.len() < nowhere.len() + not_at_root.len() {
            return Some(listed("", &roots.iter().map(|root| format!("{root}(…)")).collect::<Vec<_>>(), " | "));
        }
        let with_patterns = not_at_root.is_empty() && (roots.is_empty() || self.is_hereditary(shape));
        let excluded = self.exclusions(shape, whole, with_patterns).texts;
        let head = node.alts.first().map(|alt| alt.head);
        if let Some(head) = head.filter(|head| head.is_collection()) {
            let contents = self.contents(shape, head);
            let occurring: Vec<String> = self.get(contents.elements).constructors().map(|id| name(self, id)).collect();
            if !occurring.is_empty() && occurring.len() < excluded.len() {
                return Some(listed("of ", &occurring, " | "));
            }
            if excluded.is_empty() {
                let (low, high) = contents.sizes.bounds().filter(|&bounds| bounds != (0, i64::MAX))?;
                return Some(format!("size {}", bounds_text(low, high)));
            }
        }
        if !excluded.is_empty() {
            return Some(listed("without ", &excluded, ", "));
        }
        let not_at_root: Vec<String> = not_at_root.into_iter().map(|id| name(self, id)).collect();
        (!not_at_root.is_empty()).then(|| listed("root is not ", &not_at_root, ", "))
    }
}

/// As many items as fit, and the number of the others.
fn listed(prefix: &str, items: &[String], separator: &str) -> String {
    let text_of = |count: usize| match items.len() - count {
        0 => format!("{prefix}{}", items.join(separator)),
        more => format!("{prefix}{} +{more}", items[..count].join(separator)),
    };
    let most = items.len().min(WIDTH / 3);
    let fitting = (1..=most).rev().map(text_of).find(|text| text.chars().count() <= WIDTH);
    fitting.unwrap_or_else(|| clipped(&text_of(1)))
}

fn clipped(text: &str) -> String {
    if text.chars().count() <= WIDTH { text.to_owned() } else { text.chars().take(WIDTH - 1).chain(['…']).collect() }
}
