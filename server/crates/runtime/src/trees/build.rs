//! From what the parser gives to values.

use std::ops::Range;
use std::sync::Arc;

use rascal_light_model::Types;
use rascal_light_model::trees::{self as grammar, Form, Label, NodeId, Symbol};

use super::assemble;
use crate::value::{Source, deeper};
use crate::{Location, Position, Region, Value};

/// Where a text came from.
pub(crate) struct Origin {
    file: Arc<Location>,
    /// The offset at which each line starts.
    lines: Vec<usize>,
}

impl Origin {
    pub fn new(file: Option<&Arc<Location>>, text: &str) -> Self {
        let breaks = text.chars().enumerate().filter(|&(_, character)| character == '\n').map(|(at, _)| at + 1);
        Self {
            file: file.cloned().unwrap_or_else(|| Arc::new(Location::unknown())),
            lines: [0].into_iter().chain(breaks).collect(),
        }
    }

    pub fn source(&self, range: Range<usize>) -> Source {
        let position = |offset: usize| {
            let line = self.lines.partition_point(|&start| start <= offset);
            Position { line: line as i64, column: (offset - self.lines[line - 1]) as i64 }
        };
        let lines = Some((position(range.start), position(range.end)));
        Source {
            file: Arc::clone(&self.file),
            region: Region { offset: range.start as i64, length: range.len() as i64, lines },
        }
    }
}

/// The value of a node. The elements of a list in a hole join those of the list around it.
pub(crate) fn build(
    tree: &grammar::Tree,
    node: NodeId,
    holes: &[Value],
    origin: Option<&Origin>,
    types: &Types,
) -> Value {
    let grammar::Node { label, range, children, .. } = &tree.nodes[node];
    let id = match *label {
        Label::Hole(index) => return holes[index].clone(),
        Label::Production(id) => types.tree_constructor(id),
    };
    let form = types.production(id).map_or(Form::Parts, |production| production.form);
    let text = || Value::string(tree.text(range.clone()));
    let source = origin.map(|origin| origin.source(range.clone()));
    let child = |&it: &NodeId| (deeper(|| build(tree, it, holes, origin, types)), tree.nodes[it].is_field);
    match (form, types.built_symbol(id)) {
        (Form::Token, _) => assemble(id, form, [(text(), true)], source),
        (_, Some(Symbol::Caseless(_))) => assemble(id, form, [(text(), false)], None),
        (Form::Literal, _) => Value::constructor(id, Vec::new()),
        (Form::Parts, _) => assemble(id, form, children.iter().map(child), source),
        (Form::List, _) => {
            let (mut all, mut separators) = (Vec::new(), Vec::new());
            for (value, is_element) in children.iter().map(child) {
                let elements = match value.as_tree(types).filter(|inner| inner.id == id) {
                    _ if !is_element => {
                        separators.push((value, false));
                        continue;
                    }
                    Some(inner) => {
                        inner.children().iter().map(|it| (it.value.clone(), it.position.is_some())).collect()
                    }
                    None => vec![(value, true)],
                };
                if !all.is_empty() && !elements.is_empty() {
                    all.append(&mut separators);
                }
                separators.clear();
                all.extend(elements);
            }
            assemble(id, form, all, source)
        }
    }
}
