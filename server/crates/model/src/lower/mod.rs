//! From the syntax tree to the core language. One pass resolves the names, works out static types, reports what
//! it cannot make sense of, hands the rest to the static checks and, if asked to, records what each name means.
//!
//! What cannot be lowered exactly becomes `Unknown`, with all the parts that may have an effect.

mod access;
mod assign;
mod build;
mod call;
mod contract;
mod declaration;
mod defined;
mod expression;
mod frame;
mod function;
mod goal;
mod jump;
mod nested;
mod operand;
mod overload;
mod pattern;
mod reading;
mod record;
mod shape;
mod statement;
mod tags;
mod template;
mod type_use;
mod unresolved;

use std::hash::{DefaultHasher, Hash};

use rascal_light_syntax::MAX_NESTING;

pub use declaration::{declarations, entry};
pub use goal::is_generator;
pub use overload::overloads_in_root;
pub use shape::Shapes;
pub use tags::allowed_codes;

use self::frame::Frame;
use self::nested::Draft;
use crate::checks::Checks;
use crate::core::{Expr, ExprKind, Function, ModuleId, Pattern, PatternKind, ShapeId};
use crate::names::Occurrences;
use crate::walk::Node;
use crate::{Code, Diagnostic, Dialect, Name, Program, Severity, Span, Type, with_stack};

/// The nesting of the result, which chains of `==>`, `?` and the like add to that of the text.
const MAX_DEPTH: usize = 3 * MAX_NESTING;

const SYNTAX_ERROR: &str = "a syntax error";
const HIDDEN_CLAUSE: &str = "a clause may be hidden by a syntax error";

pub struct Lowered {
    /// A top-level function, then those nested in it.
    pub functions: Vec<Function>,
    pub diagnostics: Vec<Diagnostic>,
    /// Those of the static checks.
    pub findings: Vec<Diagnostic>,
    pub occurrences: Option<Occurrences>,
}

/// An expression and its static type.
type Typed = (Expr, Type);

/// What has been lowered so far. Comparing two counts tells what a piece of code can do.
#[derive(Clone, Copy, Default)]
struct Counts {
    assignments: u32,
    /// Of code that may assign variables.
    calls: u32,
    bindings: u32,
    /// Uses of `result` and of globals that can change.
    final_reads: u32,
}

struct Lowerer<'p> {
    program: &'p Program,
    module: ModuleId,
    dialect: Dialect,
    /// The code means what Rascal's interpreter makes of it. Contracts and the built-in library never do.
    interpreted: bool,
    /// The key of the top-level function.
    key: u64,
    /// Indexed by `FunctionId::nested`.
    drafts: Vec<Draft>,
    /// The draft whose code is being lowered.
    current: usize,
    frame: Frame<'p>,
    counts: Counts,
    depth: usize,
    too_deep: Option<Span>,
    /// Some call may build constructors of several types.
    ambiguous: bool,
    /// Takes in every decision that the function's own text does not settle.
    meaning: DefaultHasher,
    /// While shapes are lowered, and so before it is known which are faulty: those that they refer to, each with
    /// whether that is in an excluded pattern.
    shape_uses: Option<Vec<(ShapeId, bool)>>,
    /// A faulty shape in the type that is being lowered.
    faulty_shape: Option<Name>,
    diagnostics: Vec<Diagnostic>,
    checks: Checks<'p>,
    occurrences: Option<Occurrences>,
}

impl<'p> Lowerer<'p> {
    fn new(program: &'p Program, module: ModuleId, key: u64, name: Name, recording: bool) -> Self {
        Self {
            program,
            module,
            dialect: program.dialect(module),
            interpreted: program.dialect(module) == Dialect::Rascal && !program.is_library(module),
            key,
            drafts: vec![Draft::new(name)],
            current: 0,
            frame: Frame::default(),
            counts: Counts::default(),
            depth: 0,
            too_deep: None,
            ambiguous: false,
            meaning: DefaultHasher::new(),
            shape_uses: None,
            faulty_shape: None,
            diagnostics: Vec::new(),
            checks: Checks::new(program),
            occurrences: recording.then(Occurrences::default),
        }
    }

    fn text(&self, span: Span) -> &'p str {
        span.of(self.program.text(self.module))
    }

    fn draft(&mut self) -> &mut Draft {
        &mut self.drafts[self.current]
    }

    /// Lowers a part of a contract, which means the same in both dialects.
    fn as_contract<T>(&mut self, lower: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.interpreted, false);
        let lowered = lower(self);
        self.interpreted = outer;
        lowered
    }

    fn decide(&mut self, decision: impl Hash) {
        decision.hash(&mut self.meaning);
    }

    /// Lowers something that adds this many levels to the result. None if that is too deep: the clause is then
    /// given up as a whole.
    fn deeper<T>(&mut self, span: Span, levels: usize, lower: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.depth + levels > MAX_DEPTH {
            self.too_deep.get_or_insert(span);
            return None;
        }
        self.depth += levels;
        let lowered = with_stack(|| lower(self));
        self.depth -= levels;
        Some(lowered)
    }

    fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.diagnostics.push(Diagnostic::new(code, Severity::Error, span, message));
    }

    /// Has the static checks look at the code that is lowered next, if their findings will be shown.
    fn check(&mut self, code: Node<'p>, is_broken: bool) {
        if self.module == self.program.root() && self.occurrences.is_none() && !is_broken {
            self.checks.enter(code);
        } else {
            self.checks.switch(false);
        }
    }

    fn unmodelled(&mut self, span: Span, reason: &str) -> Name {
        let reason = Name::from(reason);
        self.decide(&reason);
        self.draft().uses.unmodelled.get_or_insert_with(|| (span, reason.clone()));
        reason
    }

    fn unknown(&mut self, span: Span, reason: &str, ty: Type, parts: Vec<Expr>) -> Typed {
        self.counts.calls += 1;
        let reason = self.unmodelled(span, reason);
        (Expr { span, kind: ExprKind::Unknown { reason, ty: ty.clone(), parts } }, ty)
    }

    fn unknown_pattern(&mut self, span: Span, reason: &str, parts: Vec<Pattern>) -> Pattern {
        Pattern { span, kind: PatternKind::Unknown { reason: self.unmodelled(span, reason), parts } }
    }
}
