//! A concrete syntax tree, copied out of tree-sitter into one vector.
//!
//! Walking it needs no recursion and no calls into C, and it can be moved to another place in the text for free.

use std::ops::Range;
use std::sync::LazyLock;

use crate::Span;
use crate::grammar::LANGUAGE;

/// The name of each kind of node, and whether the grammar names it rather than spells it.
static KINDS: LazyLock<Vec<(&str, bool)>> = LazyLock::new(|| {
    let kind = |id| (LANGUAGE.node_kind_for_id(id).unwrap_or_default(), LANGUAGE.node_kind_is_named(id));
    (0..LANGUAGE.node_kind_count() as u16).map(kind).collect()
});

static FIELDS: LazyLock<Vec<&str>> = LazyLock::new(|| {
    (0..=LANGUAGE.field_count() as u16).map(|id| LANGUAGE.field_name_for_id(id).unwrap_or_default()).collect()
});

/// Nodes in preorder.
#[derive(Default)]
pub(crate) struct Cst {
    entries: Vec<Entry>,
}

#[derive(Clone, Copy, Default)]
struct Entry {
    kind: u16,
    field: u16,
    start: u32,
    end: u32,
    descendants: u32,
}

impl Cst {
    /// Copies the nodes that lie in `window`, which counts as the whole text. Tokens that recovery made up are left out.
    pub fn new(tree: &tree_sitter::Tree, window: Range<usize>) -> Self {
        let mut entries = Vec::with_capacity(tree.root_node().descendant_count());
        let mut open = Vec::new();
        let mut cursor = tree.walk();
        let offset = |byte: usize| (byte.clamp(window.start, window.end) - window.start) as u32;
        loop {
            let node = cursor.node();
            let (start, end) = (offset(node.start_byte()), offset(node.end_byte()));
            if start < end || entries.is_empty() {
                let field = cursor.field_id().map_or(0, u16::from);
                entries.push(Entry { kind: node.kind_id(), field, start, end, descendants: 0 });
                if cursor.goto_first_child() {
                    open.push(entries.len() - 1);
                    continue;
                }
            }
            while !cursor.goto_next_sibling() {
                let Some(parent) = open.pop() else { return Self { entries } };
                cursor.goto_parent();
                let descendants = (entries.len() - parent - 1) as u32;
                if let Some(entry) = entries.get_mut(parent) {
                    entry.descendants = descendants;
                }
            }
        }
    }

    /// The same tree for another text, in which each offset has moved.
    pub fn with_offsets(mut self, moved: impl Fn(usize) -> usize) -> Self {
        for entry in &mut self.entries {
            (entry.start, entry.end) = (moved(entry.start as usize) as u32, moved(entry.end as usize) as u32);
        }
        self
    }

    /// The root, for a tree whose text starts at offset `base`.
    pub fn root(&self, base: u32) -> Node<'_> {
        Node { entries: &self.entries, base }
    }
}

/// A node with all below it. The default node stands for one that is missing.
#[derive(Clone, Copy, Default)]
pub struct Node<'a> {
    entries: &'a [Entry],
    base: u32,
}

impl<'a> Node<'a> {
    fn describe(self) -> (&'static str, bool) {
        self.entries.first().and_then(|entry| KINDS.get(usize::from(entry.kind))).copied().unwrap_or(("ERROR", true))
    }

    /// The rule's name, or the text of a keyword or punctuation. `ERROR` for unreadable and missing text.
    pub fn kind(self) -> &'static str {
        self.describe().0
    }

    pub fn is_named(self) -> bool {
        self.describe().1
    }

    pub fn is_leaf(self) -> bool {
        self.entries.len() == 1
    }

    /// The field of its parent that it fills, or the empty string.
    pub fn role(self) -> &'static str {
        self.entries.first().and_then(|entry| FIELDS.get(usize::from(entry.field))).copied().unwrap_or_default()
    }

    pub fn span(self) -> Span {
        let entry = self.entries.first().copied().unwrap_or_default();
        Span::new(self.base + entry.start, self.base + entry.end)
    }

    fn at(self, index: usize) -> Option<Node<'a>> {
        let size = self.entries.get(index)?.descendants as usize + 1;
        Some(Node { entries: self.entries.get(index..index + size)?, base: self.base })
    }

    /// Itself and all below it, in preorder.
    pub fn descendants(self) -> impl Iterator<Item = Node<'a>> {
        (0..self.entries.len()).filter_map(move |index| self.at(index))
    }

    pub fn children(self) -> impl Iterator<Item = Node<'a>> {
        let mut index = 1;
        std::iter::from_fn(move || self.at(index).inspect(|child| index += child.entries.len()))
    }

    /// The children that rules made, without comments and unreadable text.
    pub fn parts(self) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(|child| !matches!(child.describe(), (_, false) | ("comment" | "ERROR", _)))
    }

    /// The parts that fill no field.
    pub fn items(self) -> impl Iterator<Item = Node<'a>> {
        self.parts().filter(|child| child.role().is_empty())
    }

    pub fn fields(self, role: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.role() == role && !matches!(child.kind(), "comment" | "ERROR"))
    }

    pub fn optional(self, role: &'static str) -> Option<Node<'a>> {
        self.fields(role).next()
    }

    /// A field that the grammar requires, and which therefore is missing only next to a syntax error.
    pub fn field(self, role: &'static str) -> Node<'a> {
        self.optional(role).unwrap_or_else(|| self.missing())
    }

    pub fn children_of_kind(self, kind: &'static str) -> impl Iterator<Item = Node<'a>> {
        self.children().filter(move |child| child.kind() == kind)
    }

    /// The first child of a kind, or a missing node, which has no children.
    pub fn child(self, kind: &'static str) -> Node<'a> {
        self.children_of_kind(kind).next().unwrap_or_else(|| self.missing())
    }

    pub fn first_item(self) -> Node<'a> {
        self.items().next().unwrap_or_else(|| self.missing())
    }

    pub fn has_child(self, kind: &'static str) -> bool {
        self.children_of_kind(kind).next().is_some()
    }

    fn missing(self) -> Node<'a> {
        Node { entries: &[], base: self.span().end }
    }
}
