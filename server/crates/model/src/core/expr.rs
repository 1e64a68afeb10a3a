//! Expressions. A statement is an expression too, whose value may be *void*: no value at all.

use std::sync::Arc;

use num_bigint::BigInt;
use rascal_light_syntax::ast::BinaryOperator;
pub use rascal_light_syntax::ast::Strategy;

use super::{FunctionId, GlobalId, Label, ModuleId, Pattern, Slot};
use crate::{ConstructorId, Dialect, Name, Span, Type};

#[derive(Clone, Debug, Hash)]
pub struct Expr {
    pub span: Span,
    pub kind: ExprKind,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Literal {
    Bool(bool),
    Int(BigInt),
    Str(Name),
    /// As written, without a suffix letter.
    Real(Name),
    Rat(BigInt, BigInt),
    /// As written between the dollar signs.
    DateTime(Name),
}

#[derive(Clone, Debug, Hash)]
pub enum ExprKind {
    Void,
    Literal(Literal),
    /// An error if it is unassigned.
    Local(Slot),
    Global(GlobalId),
    /// In `@ensures`: the global's value on entry.
    Old(GlobalId),
    /// Chooses between two readings: `true` in the interpreter's, and `false` in the manual's.
    IsInterpreted,

    /// An argument that does not fit its field is a type mismatch, placed at the whole node.
    Construct(ConstructorId, Arguments),
    /// `"name"(..)`: an untyped node.
    Node(Box<Expr>, Arguments),
    Tuple(Vec<Expr>),
    Collection(Collection, Vec<Element>),
    Map(Vec<(Expr, Expr)>, RepeatedKey),
    /// The elements, for each solution of the goal.
    Comprehension(Collection, Box<Goal>, Vec<Element>),
    /// The key and the value, for each solution.
    MapComprehension(Box<Goal>, Box<(Expr, Expr)>, RepeatedKey),
    /// Joins the texts of the values: a string as it is, any other value as it prints.
    Text(Vec<Expr>),
    /// A flat chain, so that long ones do not nest: `first op operand op operand ..`, from the left.
    /// A step's span runs from `first` to its operand.
    Binary(Box<Expr>, Vec<(BinaryOp, Expr, Span)>),
    Primitive(Primitive, Vec<Expr>),

    /// Tries the non-`default` clauses of all functions in an open order, then their `default` clauses,
    /// then the first constructor that fits. If nothing applies, throws `CallFailed`; but if the
    /// arguments fit no signature or constructor at all, that is a type mismatch.
    Call(Overloads, Arguments),
    /// Calls a function value. On a string it builds a node; on a location, a location with offsets
    /// (a negative one throws `IllegalArgument`).
    Apply(Box<Expr>, Arguments),
    /// A function as a value. A nested function captures the variables in its `captures`.
    Closure(Overloads),

    /// Whether the goal has a solution. Its bindings are not used afterwards.
    Test(Box<Goal>),
    /// Makes the slots unassigned, then runs the steps. Its value is the last step's, or void.
    Block(Vec<Slot>, Vec<Expr>),
    /// Yields the value. One that does not fit the variable's declared type is a type mismatch.
    Assign(Variable, Box<Expr>),
    /// The body of the first branch whose goal has a solution, else the last expression.
    If(Vec<Branch>, Box<Expr>),
    /// Runs the body for each solution. `continue` goes to the next solution. Void.
    For(Label, Box<Branch>),
    /// Solves the goal afresh and runs the body, until there is no solution. Void.
    While(Label, Box<Branch>),
    /// Runs the body until it leaves the variables unchanged, at most `bound` times. A bound that is not
    /// positive, and nothing else, throws `IndexOutOfBounds`. Its value is that of the body's last run.
    Solve {
        variables: Vec<Variable>,
        bound: Option<Box<Expr>>,
        body: Box<Expr>,
    },
    /// The body of the first case that matches and does not fail; void if there is none.
    Switch(Box<Expr>, Vec<Case>),
    Visit(Box<Visit>),
    /// An exception goes to the first case that matches. `finally` runs on every way out but an error.
    Try {
        body: Box<Expr>,
        handlers: Vec<Case>,
        finally: Option<Box<Expr>>,
    },
    /// A value that does not fit the clause's result type is a type mismatch.
    Return(Box<Expr>),
    Throw(Box<Expr>),
    /// Ends the case of the innermost visit, and replaces the matched value. A replacement that does not fit the
    /// type is a type mismatch.
    Insert(Box<Expr>, Type),
    Break(Label),
    Continue(Label),
    /// Backtracks into the branch, case or clause with this `retry` label: its next solution, or else
    /// whatever follows it. In the light dialect, locals and globals get back the values they had when
    /// the body began: what the goal or guard assigned stays.
    Fail(Label),
    /// Throws `AssertionFailed` if the goal has no solution. Its value is `true`.
    Assert(Box<Assert>),
    /// A construct that is not modelled. It evaluates the parts, then gives any value of the type, or
    /// throws anything, and may assign any global that is assigned anywhere. It cannot be run.
    Unknown {
        reason: Name,
        ty: Type,
        parts: Vec<Expr>,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Variable {
    Local(Slot),
    Global(GlobalId),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Collection {
    List,
    Set,
}

/// What a map does when it is given a key that it has.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum RepeatedKey {
    Overwrites,
    /// Throws `MultipleKey`, unless the values are equal.
    MustAgree,
    /// Throws `MultipleKey`.
    Throws,
}

#[derive(Clone, Debug, Hash)]
pub struct Element {
    pub value: Expr,
    /// `*value`: the elements of a list or set; any other value stands for itself.
    pub splice: bool,
}

#[derive(Clone, Debug, Default, Hash)]
pub struct Arguments {
    pub positional: Vec<Expr>,
    /// One that the callee or constructor does not declare is ignored.
    pub keywords: Vec<(Name, Expr)>,
}

/// All that a name can mean at a call.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Overloads {
    pub functions: Vec<FunctionId>,
    pub constructors: Vec<ConstructorId>,
}

/// Rascal's operators, chosen by the values of the operands. Others are a type mismatch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum BinaryOp {
    Add,
    Subtract,
    Multiply,
    /// This, `Remainder` and `Modulo` throw `ArithmeticException` on zero; `Modulo` on a negative too.
    Divide,
    Remainder,
    Modulo,
    Intersect,
    Join,
    /// `o`, on relations, maps and functions.
    Compose,
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    In,
    NotIn,
}

impl BinaryOp {
    /// None for the operators that are lowered to something else.
    pub(crate) fn of(operator: BinaryOperator) -> Option<Self> {
        Some(match operator {
            BinaryOperator::Compose => Self::Compose,
            BinaryOperator::Multiply => Self::Multiply,
            BinaryOperator::Join => Self::Join,
            BinaryOperator::Remainder => Self::Remainder,
            BinaryOperator::Divide => Self::Divide,
            BinaryOperator::Intersect => Self::Intersect,
            BinaryOperator::Add | BinaryOperator::AppendAfter => Self::Add,
            BinaryOperator::Subtract => Self::Subtract,
            BinaryOperator::Modulo => Self::Modulo,
            BinaryOperator::In => Self::In,
            BinaryOperator::NotIn => Self::NotIn,
            BinaryOperator::Less => Self::Less,
            BinaryOperator::LessOrEqual => Self::LessOrEqual,
            BinaryOperator::Greater => Self::Greater,
            BinaryOperator::GreaterOrEqual => Self::GreaterOrEqual,
            BinaryOperator::Equal => Self::Equal,
            BinaryOperator::NotEqual => Self::NotEqual,
            _ => return None,
        })
    }

    pub(crate) fn compares(self) -> bool {
        use BinaryOp::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | In | NotIn)
    }
}

/// An operation on evaluated operands, which each variant lists.
#[derive(Clone, Debug, Hash)]
pub enum Primitive {
    /// `number`
    Negate,
    /// `value`: a field of a constructor, node, location or date. Throws `NoSuchField`. An absent keyword
    /// field gives its default. Values carry no tuple labels, so lowering turns those into positions;
    /// where it could not, this is left on a tuple, relation or map, and cannot be run. A part that a
    /// location or date lacks throws `UnavailableInformation`, or `NoParent`.
    Field(Name),
    /// `value, new`: as `Field`, and a type mismatch if `new` does not fit. On a location it may throw
    /// `IllegalArgument`.
    SetField(Name),
    /// `value`: whether it has such a field, be it an absent keyword field.
    Has(Name),
    /// `value`: whether it has such a field, and a keyword field is present.
    FieldIsSet(Name),
    /// `value`: whether it is a constructor or node of this name.
    Is(Name),
    /// `value, index..`. Throws `NoSuchKey` on a map, and `IndexOutOfBounds` on a list, string, tuple or
    /// node. A negative index counts from the end. On a relation it selects; a `Void` index is `_`.
    Subscript,
    /// `value, index, new`: the value with that entry or element. On a set of pairs it adds one.
    SetSubscript,
    /// `value, first, second, end`, any but the value possibly `Void`. No bound is out of range.
    Slice,
    /// `value, first, second, end, new`
    SetSlice,
    /// `first, second, end`, the second possibly `Void`.
    Range,
    /// `value`: these columns of a tuple, relation or map. One column is not wrapped in a tuple.
    Project(Vec<u32>),
    /// `relation`
    TransitiveClosure { reflexive: bool },
    /// `node`: as `Field`, but throws `NoSuchAnnotation`. The type is the declared one, or `value`.
    Annotation(Name, Type),
    /// `node, new`: as `SetField`. It cannot be run on a constructor that has no such field.
    SetAnnotation(Name),
    /// `text`: the location with this URI. Throws `MalFormedURI` if it has no valid scheme.
    Location,
    /// `text, margin`: the text with the string `margin` after each line break.
    Indent,
    /// `value`: a list or set becomes the one element of a new collection; anything else stays as it is. So an
    /// operand whose static type is `value` counts as an element. Where that type is not `certain`, a run leaves
    /// the operand alone, and a proof covers both.
    Enclose { collection: Collection, certain: bool },
    /// No operands: `#type`.
    Reify(Type),
    /// `term, hole..`: the term, which is what the fragment builds from the holes, with the fragment's layout.
    Quote(Arc<rascal_light_grammar::Tree>),
    /// `text`, or `text, origin`: the tree of this type, by the grammar that the module sees. Throws `ParseError` or
    /// `Ambiguity`. A location for the text reads a file, and cannot be run.
    Parse(Type, ModuleId),
    /// `tree`: the value of this type whose constructors are named by the tree's labels. Throws `IllegalArgument` if
    /// there is none, and `Java` for a lexical that is no number where one is wanted.
    Implode(Type),
}

/// A condition: it has any number of solutions, each of which binds variables.
#[derive(Clone, Debug, Hash)]
pub enum Goal {
    /// One solution if the value is `true`, none if `false`, else a type mismatch.
    Test(Expr),
    /// `pattern := value`
    Match(Pattern, Expr),
    /// `pattern <- value`: matches each element of a list or set, key of a map, or child of a tuple,
    /// constructor or node.
    Each(Pattern, Expr),
    /// Empty, it has one solution.
    And(Vec<Goal>),
    /// The solutions of each in turn. But once a goal that is a `Test` or a `Not` has given its solution,
    /// the later ones are skipped.
    Or(Vec<Goal>),
    /// The interpreter's `||`, at this place: all the solutions of each in turn. The manual's reading is `Or`.
    Union(Vec<Goal>, Span),
    /// One solution if the goal has none.
    Not(Box<Goal>),
    Every(Box<Every>),
}

/// A part of the interpreter's `all`. It has one solution if `then` holds for each solution of the goal, and the
/// last thing that the search for those did was to find one.
#[derive(Clone, Debug, Hash)]
pub struct Every {
    /// The whole `all`.
    pub span: Span,
    pub goal: Goal,
    /// In the manual's reading it is a generator, which may have no solutions. Otherwise it needs one.
    pub ranges: bool,
    pub then: Goal,
}

#[derive(Clone, Debug, Hash)]
pub struct Branch {
    pub goal: Goal,
    pub body: Expr,
    /// Set only if some `Fail` targets it.
    pub retry: Option<Label>,
}

/// Runs the body on the first solution of the pattern and the guard.
#[derive(Clone, Debug, Hash)]
pub struct Case {
    /// The pattern as written, or the word `default`.
    pub span: Span,
    pub pattern: Pattern,
    pub guard: Option<Goal>,
    pub body: Expr,
    /// Set only if some `Fail` targets it.
    pub retry: Option<Label>,
}

/// Applies the cases to every subterm: fields, keyword fields that are present, elements, and both the
/// keys and the values of maps. If rewritten keys coincide, either entry may stay. A case that ends
/// without `Insert` has matched, and keeps the value.
///
/// A replacement must fit the declared type of its position: that of the nearest constructor field
/// above it, followed through collections and tuples, or `value` if there is none. Otherwise it is a type
/// mismatch, placed at the `Insert`.
///
/// A string is scanned, with the cases tried on each suffix that is not empty, if it is the subject itself
/// or a case is a regular expression. `Insert` then replaces the matched text, and must give a string.
/// Otherwise a string is a leaf.
///
/// In the `rascal` dialect, the interpreter scans every string but the empty one. Its `innermost` and `outermost`
/// make one traversal, and repeat the cases at each node for as long as one replaces.
#[derive(Clone, Debug, Hash)]
pub struct Visit {
    /// The strategy and the word `visit`.
    pub keyword: Span,
    pub strategy: Strategy,
    pub dialect: Dialect,
    pub subject: Expr,
    pub cases: Vec<Case>,
    /// The interpreter builds a node of these constructors by a call, once something below it was replaced.
    pub rewrite_functions: Vec<(ConstructorId, Overloads)>,
}

#[derive(Clone, Debug, Hash)]
pub struct Assert {
    pub goal: Goal,
    pub message: Option<Expr>,
    /// It opens the body, and so is repeated as a `Requires` and is no property.
    pub opening: bool,
}
