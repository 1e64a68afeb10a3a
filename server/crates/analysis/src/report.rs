//! What the analysis says of a module, as plain data.

use std::sync::Arc;

use rascal_light_model::core::FunctionId;
use rascal_light_model::{Code, ConstructorId, Diagnostic, Name, Span};

use crate::Point;
use crate::search::Input;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ModuleReport {
    /// In source order.
    pub functions: Vec<FunctionReport>,
    /// On what the module adds, for each contract of another module that no longer holds here.
    pub broken_inheritances: Vec<Diagnostic>,
}

/// A top-level function, with all that is nested in it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FunctionReport {
    pub id: FunctionId,
    pub name: Name,
    /// The name in its first clause.
    pub name_span: Span,
    pub status: Status,
    pub returns: Arc<ShapeText>,
    /// Whether `returns` says more than the declared type.
    pub narrower_than_declared: bool,
    /// What `throw` can throw, here or in a callee.
    pub throws: Option<Arc<ShapeText>>,
    /// The parameters that must have a narrower shape for it to return, if it can run into an error.
    pub needs: Vec<(Name, Arc<ShapeText>)>,
    /// Where its clauses take different types, what holds for each set of them. Only with
    /// [`Options::points`](crate::Options).
    pub overloads: Vec<OverloadReport>,
    /// The run-time errors that can come out of it, its callees' included.
    pub errors: Vec<Code>,
    /// It, or a callee, works on values or code of which too little is known to rule out any error.
    pub may_fail_otherwise: bool,
    /// The places in its text where that is so. None is listed if the analysis gave up on it.
    pub unknown_operations: Vec<Span>,
    /// The functions that it calls and knows by their declared types alone: those that reach much code or
    /// take many steps. A contract on the function raises both limits.
    pub assumed: Vec<Name>,
    /// Whether it holds a construct on which the dialects differ.
    pub depends_on_dialect: bool,
    pub properties: Vec<Property>,
    /// `@allow` is already applied.
    pub diagnostics: Vec<Diagnostic>,
    /// The calls shown in warnings, by the span of the diagnostic.
    pub witnesses: Vec<(Span, Counterexample)>,
    pub uncovered: Vec<Uncovered>,
    /// Empty unless [`Options::points`](crate::Options) is set. Sorted by span.
    pub points: Vec<Point>,
}

/// The clauses of a function that take the same types. The fields are as in [`FunctionReport`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OverloadReport {
    /// By their positions in the function.
    pub clauses: Vec<usize>,
    pub returns: Arc<ShapeText>,
    pub throws: Option<Arc<ShapeText>>,
    pub needs: Vec<(Name, Arc<ShapeText>)>,
    pub errors: Vec<Code>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Analysed,
    Approximated,
}

/// A shape in the syntax that `@shape` reads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct ShapeText {
    pub text: String,
    /// The names that `text` makes up, each as `Name = shape`.
    pub definitions: Vec<String>,
    /// At most about 40 characters, for an inlay hint. It need not parse.
    pub brief: String,
    /// If it is long and meant for an editor: ever shorter texts, without definitions, that stand for more values.
    pub wider: Vec<String>,
    /// The constructors that a value of this shape can have at its root.
    pub constructors: Vec<ConstructorId>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Property {
    pub kind: PropertyKind,
    pub span: Span,
    pub verdict: Verdict,
    pub counterexample: Option<Counterexample>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PropertyKind {
    Ensures,
    Safe,
    Assert,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Verified,
    Refuted,
    Unverified,
}

/// A call that was run. All texts are Rascal expressions, but for `outcome`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub call: String,
    /// The positional arguments of `call`.
    pub arguments: Vec<String>,
    /// The values that assigned globals had on entry.
    pub globals: Vec<(Name, String)>,
    /// Such as `gives not(letter(""))` or `throws NoSuchKey("a")`.
    pub outcome: String,
    pub(crate) input: Input,
}

/// Values that no case of a `switch`, or no clause of the function, is sure to match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Uncovered {
    /// The whole `switch`; `None` for the clauses.
    pub switch: Option<Span>,
    /// One row for each missing case: a single pattern, or one for each parameter.
    pub patterns: Vec<Vec<String>>,
}
