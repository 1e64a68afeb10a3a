//! A text as the formatter sees it: pieces that it never changes, in groups that it lays out.
//!
//! The groups follow the syntax tree, with three differences. Comments belong to no group. A pair of brackets is a group
//! of its own. And a chain, such as `a + b - c` or a run of `else if`, is one group.

use std::ops::Range;

use rascal_light_syntax::{Node, Span};

/// On the line before a declaration, statement or case, it keeps that as it is written.
const SKIP: &str = "// format: skip";

/// White space means something in these, or may.
const VERBATIM: [&str; 8] =
    ["string", "location", "regex", "concrete", "tag_text", "character_class", "symbol_type", "start_symbol"];

/// Operators of one level make one chain.
const LEVELS: [&[&str]; 7] =
    [&["||"], &["&&"], &["==>", "<==>"], &["+", "-", "<<", ">>"], &["*", "/", "%", "join"], &["&"], &["o"]];

pub(crate) struct Outline<'a> {
    pub text: &'a str,
    /// Tokens, literals and comments, in order. Only white space lies between them.
    pub pieces: Vec<Span>,
    pub root: Element,
    elements: Vec<Element>,
    /// Whether a comment has asked to keep the next element as it is.
    skips: bool,
}

/// A piece that is no comment, or a group.
#[derive(Clone)]
pub(crate) struct Element {
    /// That of its node. Brackets have the kind of the node that holds them.
    pub kind: &'static str,
    /// The field of its parent that it fills.
    pub role: &'static str,
    pub form: Form,
    pub pieces: Range<usize>,
    /// The characters in its pieces.
    pub size: usize,
    /// Whether it is a block or has one in it.
    pub has_block: bool,
    children: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Form {
    Piece,
    Sequence,
    /// Its first and last children are the brackets.
    Brackets,
    /// Braces around statements or cases.
    Block,
}

impl<'a> Outline<'a> {
    /// Each of the `items` whose span is `verbatim` becomes one piece.
    pub fn new(text: &'a str, items: &[Node], verbatim: &[Span]) -> Self {
        let root = Element::piece("source_file", 0..0, 0);
        let mut outline = Self { text, pieces: Vec::new(), root, elements: Vec::new(), skips: false };
        let children = items.iter().filter_map(|item| outline.read(*item, verbatim.contains(&item.span()))).collect();
        outline.root = outline.group("source_file", Form::Sequence, children);
        outline
    }

    pub fn children(&self, element: &Element) -> &[Element] {
        &self.elements[element.children.clone()]
    }

    pub fn piece(&self, index: usize) -> &'a str {
        self.pieces[index].of(self.text)
    }

    /// The white space before a piece. One past the last piece, that at the end of the text.
    pub fn gap(&self, index: usize) -> Span {
        let start = index.checked_sub(1).map_or(0, |previous| self.pieces[previous].end);
        Span::new(start, self.pieces.get(index).map_or(self.text.len() as u32, |piece| piece.start))
    }

    /// `None` for a comment.
    fn read(&mut self, node: Node, is_verbatim: bool) -> Option<Element> {
        let (kind, span) = (node.kind(), node.span());
        let element = if kind == "comment" {
            let comment = span.of(self.text).trim_end_matches([' ', '\t']);
            self.skips |= comment == SKIP;
            self.pieces.push(Span::new(span.start, span.start + comment.len() as u32));
            return None;
        } else if is_verbatim || VERBATIM.contains(&kind) || self.skips {
            self.skips &= is_tag(kind);
            self.add_piece(kind, span)
        } else if kind == "production_label" {
            let name = span.of(self.text).trim_end_matches(':').trim_end();
            let name = self.add_piece("identifier", Span::new(span.start, span.start + name.len() as u32));
            let colon = self.add_piece(":", Span::new(span.end - 1, span.end));
            self.group(kind, Form::Sequence, vec![name, colon])
        } else if self.has_text_of_its_own(node) {
            self.add_piece(kind, span)
        } else {
            stacker::maybe_grow(64 << 10, 1 << 20, || self.read_group(node))
        };
        Some(Element { role: node.role(), ..element })
    }

    fn read_group(&mut self, node: Node) -> Element {
        let kind = node.kind();
        let (mut children, mut openers) = (Vec::new(), Vec::new());
        for child in chained_children(node) {
            let Some(element) = self.read(child, false) else { continue };
            let bracket = if child.is_named() { None } else { bracket(kind, child.kind()) };
            children.push(element);
            match bracket {
                Some(Bracket::Opening) => openers.push(children.len() - 1),
                Some(Bracket::Closing) => {
                    let inside = children.split_off(openers.pop().unwrap_or(0));
                    let is_block = matches!(kind, "body" | "block" | "block_statement" | "cases");
                    children.push(self.group(kind, if is_block { Form::Block } else { Form::Brackets }, inside));
                }
                None => {}
            }
        }
        match <[Element; 1]>::try_from(children) {
            Ok([only]) => only,
            Err(children) => self.group(kind, Form::Sequence, children),
        }
    }

    /// Whether it is a token, or has one that the tree does not show.
    fn has_text_of_its_own(&self, node: Node) -> bool {
        let ends = std::iter::once(node.span().start).chain(node.children().map(|child| child.span().end));
        let starts = node.children().map(|child| child.span().start).chain([node.span().end]);
        let is_space = |it: char| it.is_whitespace() || matches!(it, '\u{180E}' | '\u{FEFF}');
        ends.zip(starts).any(|(end, start)| !Span::new(end, start).of(self.text).chars().all(is_space))
    }

    fn add_piece(&mut self, kind: &'static str, span: Span) -> Element {
        self.pieces.push(span);
        Element::piece(kind, self.pieces.len() - 1..self.pieces.len(), span.of(self.text).chars().count())
    }

    fn group(&mut self, kind: &'static str, form: Form, children: Vec<Element>) -> Element {
        let pieces = children.first().zip(children.last()).map_or(0..0, |(a, z)| a.pieces.start..z.pieces.end);
        let size = children.iter().map(|child| child.size).sum();
        let has_block = form == Form::Block || children.iter().any(|child| child.has_block);
        let start = self.elements.len();
        self.elements.extend(children);
        Element { kind, role: "", form, pieces, size, has_block, children: start..self.elements.len() }
    }
}

impl Element {
    fn piece(kind: &'static str, pieces: Range<usize>, size: usize) -> Self {
        Self { kind, role: "", form: Form::Piece, pieces, size, has_block: false, children: 0..0 }
    }
}

/// At the top level, tags stand beside their declaration and not in it.
pub(crate) fn is_tag(kind: &str) -> bool {
    matches!(kind, "tag" | "contract" | "shape_tag" | "allow_tag")
}

enum Bracket {
    Opening,
    Closing,
}

fn bracket(parent: &str, token: &str) -> Option<Bracket> {
    let has_angles = matches!(parent, "tuple" | "tuple_pattern" | "projection");
    match token {
        // These are laid out as the `=` and `;` of a syntax definition are.
        _ if parent == "production_group" => None,
        "(" | "[" | "{" => Some(Bracket::Opening),
        ")" | "]" | "}" => Some(Bracket::Closing),
        "<" if has_angles => Some(Bracket::Opening),
        ">" if has_angles => Some(Bracket::Closing),
        _ => None,
    }
}

/// The children of a node, where one that continues its chain is replaced by its own.
fn chained_children(node: Node) -> Vec<Node> {
    let (mut found, mut pending) = (Vec::new(), Vec::from_iter(node.children()));
    let level = operator_level(node);
    while let Some(child) = pending.pop() {
        let continues = match (node.kind(), child.kind()) {
            ("binary_expression", "binary_expression") => level.is_some() && level == operator_level(child),
            ("if_statement", "if_statement") | ("conditional", "conditional") => child.role() == "else",
            ("try_statement", "catch_clause") | ("shape_definition", "union_shape") => true,
            _ => false,
        };
        if continues { pending.extend(child.children()) } else { found.push(child) }
    }
    found.reverse();
    found
}

fn operator_level(node: Node) -> Option<usize> {
    let operator = node.optional("operator")?.kind();
    LEVELS.iter().position(|level| level.contains(&operator))
}
