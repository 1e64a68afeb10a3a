//! Literals, decoded.

use num_bigint::BigInt;

use super::{Expr, Ident, Stmt};
use crate::Span;

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Bool(bool),
    /// Never negative in an expression or a pattern, where `-` is an operator.
    Int(BigInt),
    /// The digits as written, without a `d` or `f` suffix: `1.5e3`, `.5`, `2.`.
    Real(String),
    /// Numerator and denominator, not reduced. `3r` is 3 over 1.
    Rational(Box<(BigInt, BigInt)>),
    /// A string without holes: escapes are decoded, margins removed, and CRLF reads as LF.
    Str(String),
    /// A string with at least one hole.
    Template(Vec<StringPart>),
    /// The text between the dollar signs.
    DateTime(String),
    /// The text between the bars.
    Location(Vec<LocationPart>),
    Regex(Regex),
}

#[derive(Clone, Debug, PartialEq)]
pub enum StringPart {
    /// Decoded like [`Literal::Str`].
    Text(String),
    /// `<value>`. Rascal puts `indent` after each line break in the value's text: it is as wide as the text
    /// between the hole and the margin (`'`) of its line, and empty if there is no margin or another hole between.
    Hole { value: Expr, indent: String },
    /// `<if (conditions) {>then<} else {>otherwise<}>`
    If { conditions: Vec<Expr>, then: TemplateBody, otherwise: Option<TemplateBody>, span: Span },
    /// `<for (generators) {>body<}>`
    For { generators: Vec<Expr>, body: TemplateBody, span: Span },
    /// `<while (condition) {>body<}>`
    While { condition: Expr, body: TemplateBody, span: Span },
    /// `<do {>body<} while (condition)>`
    DoWhile { body: TemplateBody, condition: Expr, span: Span },
}

/// `{ before >parts< after }`
#[derive(Clone, Debug, Default, PartialEq)]
pub struct TemplateBody {
    pub before: Vec<Stmt>,
    pub parts: Vec<StringPart>,
    pub after: Vec<Stmt>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum LocationPart {
    Text(String),
    Hole(Expr),
}

/// `/parts/modifiers`
#[derive(Clone, Debug, PartialEq)]
pub struct Regex {
    pub parts: Vec<RegexPart>,
    pub modifiers: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum RegexPart {
    /// Java regular-expression syntax, with Rascal's `\/`, `\<` and `\>` decoded.
    Text(String),
    /// `<name>`: the value of a variable.
    Use(Ident),
    /// `<name:parts>`: binds a string.
    Group(Ident, Vec<RegexPart>),
}
