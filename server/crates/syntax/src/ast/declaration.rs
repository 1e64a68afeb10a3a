//! Modules and what they declare.

use super::{Expr, Ident, Pattern, QualifiedName, Stmt, SyntaxDefinition, Tag, Type, TypeArgument};
use crate::Span;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Module {
    /// The tags before `module`.
    pub tags: Vec<Tag>,
    /// Absent if the text has no readable `module` header.
    pub name: Option<QualifiedName>,
    pub imports: Vec<Import>,
    /// In source order.
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Import {
    pub kind: ImportKind,
    pub module: QualifiedName,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    Import,
    Extend,
    /// `import M = |scheme://...|;`: the module is generated from a resource.
    External,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    pub tags: Vec<Tag>,
    pub visibility: Visibility,
    pub kind: DeclarationKind,
    /// A syntax error lies inside: parts may be missing, or be `Error` nodes. Errors in contract bodies do not count.
    pub broken: bool,
    /// From the first tag to the end.
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Visibility {
    #[default]
    Unstated,
    Public,
    Private,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DeclarationKind {
    Function(Box<Function>),
    Variables(Variables),
    Data(Data),
    Alias(Alias),
    Annotation(Annotation),
    Syntax(SyntaxDefinition),
    /// `tag kind name on T;`
    Tag(Ident),
    /// Text in which no declaration could be recognised. Always `broken`.
    Error,
}

/// One clause of a function.
#[derive(Clone, Debug, PartialEq)]
pub struct Function {
    pub signature: Signature,
    pub body: FunctionBody,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub is_java: bool,
    pub is_test: bool,
    pub is_default: bool,
    pub return_type: Type,
    pub name: Ident,
    pub parameters: Parameters,
    /// After `throws`; these often name constructors, not types.
    pub throws: Vec<Type>,
    /// From the first modifier to the closing parenthesis or the last of `throws`.
    pub span: Span,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Parameters {
    pub positional: Vec<Pattern>,
    /// The last positional parameter is followed by `...`.
    pub variadic: bool,
    pub keywords: Vec<KeywordParameter>,
    /// With the parentheses.
    pub span: Span,
}

/// `int depth = 0`
#[derive(Clone, Debug, PartialEq)]
pub struct KeywordParameter {
    pub ty: Type,
    pub name: Ident,
    pub default: Expr,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum FunctionBody {
    /// `;`, as Java functions have.
    Abstract,
    /// `= value when conditions;`
    Expression { value: Expr, conditions: Vec<Expr> },
    /// The span includes the braces.
    Block { statements: Vec<Stmt>, span: Span },
}

/// `int a = 1, b`
#[derive(Clone, Debug, PartialEq)]
pub struct Variables {
    pub ty: Type,
    pub variables: Vec<Variable>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variable {
    pub name: Ident,
    pub initial: Option<Expr>,
    pub span: Span,
}

/// `data Name[&T](int common = 0) = a() | b();`
#[derive(Clone, Debug, PartialEq)]
pub struct Data {
    pub name: QualifiedName,
    pub parameters: Vec<Type>,
    pub common_keywords: Vec<KeywordParameter>,
    pub variants: Vec<Variant>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Variant {
    pub name: Ident,
    pub fields: Vec<TypeArgument>,
    pub keywords: Vec<KeywordParameter>,
    pub span: Span,
}

/// `alias Name[&T] = base;`
#[derive(Clone, Debug, PartialEq)]
pub struct Alias {
    pub name: QualifiedName,
    pub parameters: Vec<Type>,
    pub base: Type,
}

/// `anno ty on@name;`
#[derive(Clone, Debug, PartialEq)]
pub struct Annotation {
    pub ty: Type,
    pub on: Type,
    pub name: Ident,
}
