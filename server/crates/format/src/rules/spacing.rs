//! Whether a space stands between two neighbours on a line.

use super::Group;
use super::sequences::is_branch;
use crate::outline::Form;

/// The kinds of group whose children touch.
const TIGHT: [&str; 39] = [
    "allow_tag",
    "annotation_access",
    "annotation_update",
    "basic_type",
    "call",
    "call_pattern",
    "collection_shape",
    "constructor_shape",
    "contract",
    "field_access",
    "field_update",
    "function_type",
    "int_shape",
    "multi_variable",
    "named_type",
    "negative_integer",
    "parameterized_symbol",
    "postfix_expression",
    "prefix_expression",
    "prefix_pattern",
    "production_label",
    "production_reference",
    "projection",
    "qualified_name",
    "quantifier",
    "reified_type",
    "reified_type_pattern",
    "reify",
    "repeated_shape",
    "repeated_symbol",
    "selector_type",
    "separated_symbol",
    "shape_tag",
    "slice",
    "subscript",
    "symbol_parameter",
    "tag",
    "tuple_shape",
    "variant",
];

/// Two characters that read as one mark when they touch.
const MARKS: [&str; 21] = [
    "//", "/*", "**", "--", "++", "??", "<-", "<<", ">>", "<=", ">=", "<:", "::", ":=", "..", "!=", "!:", "==", "=>",
    "&&", "||",
];

impl Group<'_> {
    pub fn has_space_before(&self, index: usize) -> bool {
        self.wants_space_before(index) || self.would_fuse(self.children[index].pieces.start)
    }

    fn wants_space_before(&self, index: usize) -> bool {
        let (kind, previous, next) = (self.element.kind, self.kind(index - 1), &self.children[index]);
        let is_at_bracket = index == 1 || index == self.children.len() - 1;
        match (self.element.form, previous, next.kind) {
            (Form::Block, ..) if is_at_bracket => self.children.len() > 2,
            (Form::Brackets, ..) if is_at_bracket => false,
            (_, _, "," | ";") => is_branch(next),
            (Form::Brackets, ",", _) => true,
            (Form::Brackets, ".." | "@", _) | (Form::Brackets, _, ".." | "...") => false,
            (Form::Brackets | Form::Block, ..) => true,
            _ if TIGHT.contains(&kind) => false,
            (_, _, ":") => matches!(kind, "conditional" | "assert_statement"),
            (_, ":", _) => kind != "labelled_pattern",
            (_, ">", "=") => kind != "binary_expression",
            (_, "&", _) => kind != "type_variable",
            (_, "@" | "^" | "!", _) | (_, _, "@" | "$" | "excluded_production") => false,
            (_, _, "parameters" | "type_parameters" | "data_declaration" | "syntax_definition") => {
                next.form != Form::Brackets
            }
            _ => true,
        }
    }

    /// Whether the space before a piece is all that keeps it apart from the one before.
    fn would_fuse(&self, piece: usize) -> bool {
        let gap = self.outline.gap(piece);
        let pair = [self.outline.piece(piece - 1).chars().next_back(), self.outline.piece(piece).chars().next()];
        let pair = pair.into_iter().flatten();
        gap.start < gap.end
            && (pair.clone().all(|it| it.is_alphanumeric() || it == '_')
                || MARKS.iter().any(|mark| mark.chars().eq(pair.clone())))
    }
}
