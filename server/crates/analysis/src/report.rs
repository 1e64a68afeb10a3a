//! What the analysis says of a module, as plain data.

use std::sync::{Arc, OnceLock};

use rascal_light_model::core::FunctionId;
use rascal_light_model::{Code, ConstructorId, Diagnostic, Name, Span, Type};
use rascal_light_shapes::{Excerpt, Shape};

use crate::interpret::Seen;
use crate::search::Counterexample;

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

/// Values that no case of a `switch`, or no clause of the function, is sure to match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Uncovered {
    /// The whole `switch`; `None` for the clauses.
    pub switch: Option<Span>,
    /// One row for each missing case: a single pattern, or one for each parameter.
    pub patterns: Vec<Vec<String>>,
}

/// A variable, pattern, field, call or visit that is reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Point {
    pub span: Span,
    pub(crate) sighting: Arc<Sighting>,
}

/// What is known at a point, whenever it is reached.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PointFact {
    Value(Arc<ShapeText>),
    /// On the keyword of a visit: its result if some case replaced something, and if none did.
    Visit {
        rewritten: Option<Arc<ShapeText>>,
        unchanged: Option<Arc<ShapeText>>,
    },
    /// On a whole `switch` or `visit`: what its cases are tried on.
    Scrutinee(Arc<ShapeText>),
}

#[derive(Debug)]
pub(crate) struct Sighting {
    pub seen: Seen,
    pub shapes: Vec<Shape>,
    /// At a visit: its results where nothing was replaced.
    pub unchanged: Vec<Shape>,
    pub declared: Type,
    pub excerpt: Arc<Excerpt>,
    pub fact: OnceLock<PointFact>,
}

impl PartialEq for Sighting {
    fn eq(&self, other: &Self) -> bool {
        let digests = |it: &Self| {
            [&it.shapes, &it.unchanged]
                .map(|shapes| Vec::from_iter(shapes.iter().map(|&shape| it.excerpt.digest(shape))))
        };
        (self.seen, &self.declared, digests(self)) == (other.seen, &other.declared, digests(other))
    }
}

impl Eq for Sighting {}
