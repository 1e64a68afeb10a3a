//! What a parser gives.

use std::ops::Range;

use crate::{Form, Grammar, ProductionId, Symbol};

pub type NodeId = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Label {
    Production(ProductionId),
    /// By its position among the holes of the input.
    Hole(usize),
}

#[derive(Clone, Debug, Hash)]
pub struct Node {
    pub label: Label,
    /// Of the input's characters, where a hole counts as one.
    pub range: Range<usize>,
    /// It is a field or an element of its parent, and no literal, separator or layout.
    pub is_field: bool,
    pub children: Vec<NodeId>,
}

/// A parse tree. A node comes after its children, so that no walk needs recursion.
#[derive(Clone, Debug, Hash)]
pub struct Tree {
    pub nodes: Vec<Node>,
    pub(crate) codes: Vec<u32>,
}

impl Tree {
    pub fn root(&self) -> NodeId {
        self.nodes.len() - 1
    }

    pub fn fields(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.nodes[node].children.iter().copied().filter(|&child| self.nodes[child].is_field)
    }

    /// The characters in a range of the input, without its holes.
    pub fn text(&self, range: Range<usize>) -> String {
        self.codes[range].iter().filter_map(|&code| char::from_u32(code)).collect()
    }

    /// Whether both have the same productions, holes and tokens, however they divide the layout.
    pub fn is_like(&self, other: &Self, grammar: &Grammar) -> bool {
        let mut pending = vec![(self.root(), other.root())];
        while let Some((a, b)) = pending.pop() {
            let (this, that) = (&self.nodes[a], &other.nodes[b]);
            let is_token = matches!(this.label, Label::Production(id) if grammar.production(id).form == Form::Token);
            if this.label != that.label
                || self.fields(a).count() != other.fields(b).count()
                || (is_token && self.text(this.range.clone()) != other.text(that.range.clone()))
            {
                return false;
            }
            pending.extend(self.fields(a).zip(other.fields(b)));
        }
        true
    }

    /// The text with each nonterminal's label or name before its part, as in `sum(name(a) + number(1))`. Layout shows as
    /// it is, or `with_layout` as the rest does.
    pub fn outline(&self, grammar: &Grammar, with_layout: bool) -> String {
        enum Step {
            Enter(NodeId),
            Close,
        }
        let (mut text, mut pending) = (String::new(), vec![Step::Enter(self.root())]);
        while let Some(step) = pending.pop() {
            let Step::Enter(id) = step else {
                text.push(')');
                continue;
            };
            let node = &self.nodes[id];
            let Label::Production(production) = node.label else {
                text.push('_');
                continue;
            };
            let production = grammar.production(production);
            let is_shown = node.is_field || with_layout || id == self.root();
            if let Symbol::Nonterminal(name, _) = &grammar.sort(production.sort).symbol
                && is_shown
            {
                text.extend([production.label.as_ref().unwrap_or(name), "("]);
                pending.push(Step::Close);
            }
            if node.children.is_empty() || !is_shown {
                text.push_str(&self.text(node.range.clone()));
            } else {
                pending.extend(node.children.iter().rev().map(|&child| Step::Enter(child)));
            }
        }
        text
    }
}
