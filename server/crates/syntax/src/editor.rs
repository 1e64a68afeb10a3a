//! What an editor needs from the concrete tree: tokens, folds and selections.

use crate::Span;
use crate::ast::BasicType;
use crate::cst::Node;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Token {
    pub span: Span,
    pub kind: TokenKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TokenKind {
    /// Also the text of a tag such as `@doc`.
    Comment,
    Keyword,
    /// A built-in type.
    Type,
    /// Also the text of a location, a date, a concrete fragment, a terminal or a character class.
    String,
    Number,
    Regex,
    /// `@name`, without its body.
    Tag,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub span: Span,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Comment,
    Imports,
    Region,
}

pub(crate) fn tokens(root: Node) -> Vec<Token> {
    let mut tokens: Vec<Token> = Vec::new();
    // The bars of a location and the slash of a regular expression are told from operators by their parent.
    let mut marks = Vec::new();
    for node in root.descendants() {
        let span = node.span();
        let token = |kind| Some(Token { span, kind });
        let found = match (node.kind(), node.is_named()) {
            ("comment" | "tag_text", true) => token(TokenKind::Comment),
            ("boolean" | "it" | "strategy" | "associativity", true) => token(TokenKind::Keyword),
            ("integer" | "real" | "rational", true) => token(TokenKind::Number),
            ("string_content" | "escape_sequence" | "location_content" | "concrete_content", true)
            | ("datetime" | "terminal" | "character_class", true)
            | ("\"" | "`", false) => token(TokenKind::String),
            ("regex_content" | "regex_end", true) => token(TokenKind::Regex),
            ("regex", true) => Some(Token { span: node.child("/").span(), kind: TokenKind::Regex }),
            ("location", true) => {
                marks.extend(node.children_of_kind("|").map(|bar| Token { span: bar.span(), kind: TokenKind::String }));
                None
            }
            ("tag" | "contract" | "shape_tag" | "allow_tag", true) => {
                Some(Token { span: Span::new(span.start, node.field("name").span().end), kind: TokenKind::Tag })
            }
            (word, false) if BasicType::named(word).is_some() => token(TokenKind::Type),
            ("start[", false) => Some(Token { span: Span::new(span.start, span.end - 1), kind: TokenKind::Keyword }),
            (word, false) if word.starts_with(char::is_alphabetic) => token(TokenKind::Keyword),
            _ => None,
        };
        let covered = tokens.last().map_or(0, |last| last.span.end);
        tokens.extend(found.filter(|token| covered <= token.span.start && token.span.start < token.span.end));
    }
    tokens.append(&mut marks);
    tokens.sort_by_key(|token| token.span);
    tokens.dedup_by(|next, previous| {
        let continues = previous.kind == next.kind && previous.span.end == next.span.start;
        if continues {
            previous.span.end = next.span.end;
        }
        continues
    });
    tokens
}

pub(crate) fn folds<'a>(text: &str, roots: impl Iterator<Item = Node<'a>>) -> Vec<Fold> {
    let mut folds: Vec<Fold> = Vec::new();
    for node in roots.flat_map(Node::descendants).filter(|node| node.is_named()) {
        let span = node.span();
        let kind = match node.kind() {
            "comment" | "tag" => FoldKind::Comment,
            "import" => FoldKind::Imports,
            "function_declaration"
            | "data_declaration"
            | "syntax_definition"
            | "contract"
            | "shape_tag"
            | "block"
            | "cases"
            | "case"
            | "closure"
            | "arguments"
            | "list"
            | "set"
            | "map"
            | "list_comprehension"
            | "set_comprehension"
            | "map_comprehension"
            | "string"
            | "concrete" => FoldKind::Region,
            _ => continue,
        };
        match folds.last_mut() {
            Some(last) if last.kind == kind && continues_run(text, *last, span) => last.span.end = span.end,
            _ => folds.push(Fold { span, kind }),
        }
    }
    let line_breaks: Vec<u32> = text.match_indices('\n').map(|(offset, _)| offset as u32).collect();
    let line = |offset| line_breaks.partition_point(|&line_break| line_break < offset);
    folds.retain(|fold| line(fold.span.start) < line(fold.span.end));
    folds
}

/// Imports fold together, and so do line comments on adjacent lines.
fn continues_run(text: &str, run: Fold, next: Span) -> bool {
    let gap = Span::new(run.span.end, next.start).of(text);
    let is_line_comment = |span: Span| span.of(text).starts_with("//");
    match run.kind {
        FoldKind::Imports => gap.trim().is_empty(),
        FoldKind::Comment => {
            is_line_comment(run.span)
                && is_line_comment(next)
                && gap.trim().is_empty()
                && gap.matches('\n').count() == 1
        }
        FoldKind::Region => false,
    }
}

pub(crate) fn selection_ranges<'a>(text: &str, roots: impl Iterator<Item = Node<'a>>, offset: u32) -> Vec<Span> {
    let mut ranges = vec![Span::new(0, text.len() as u32)];
    let mut around = node_around(roots.flat_map(Node::children), offset);
    while let Some(node) = around {
        ranges.push(node.span());
        around = node_around(node.children(), offset);
    }
    ranges.dedup();
    ranges.reverse();
    ranges
}

/// Between two nodes the later one wins, unless it is punctuation.
fn node_around<'a>(nodes: impl Iterator<Item = Node<'a>>, offset: u32) -> Option<Node<'a>> {
    nodes.filter(|node| node.is_named() && node.span().covers(Span::new(offset, offset))).last()
}
