//! From the syntax tree to the core language.
//!
//! The [`Lowerer`] walks a function once, and desugars it. It asks a [`Resolver`] what names mean and a [`Typer`] for
//! static types, and hands what it meets to the [`Faults`], the [`Checks`] and the [`Recorder`].
//!
//! What cannot be lowered exactly becomes `Unknown`, with all the parts that may have an effect.

mod access;
mod assign;
mod build;
mod call;
mod concrete;
mod contract;
mod declaration;
mod defined;
mod expression;
mod extension;
mod function;
mod goal;
mod jump;
mod nested;
mod operand;
mod pattern;
mod reading;
mod shape;
mod statement;
mod template;
mod type_use;
mod variables;

pub use declaration::{declarations, entry};
pub use goal::is_generator;
use rascal_light_syntax::MAX_NESTING;
use rascal_light_syntax::ast::QualifiedName;
pub use shape::LoweredShapes;

use self::nested::Draft;
use crate::checks::{Checks, Faults};
use crate::core::{Expr, ExprKind, Function, ModuleId, Pattern, PatternKind, ShapeId};
use crate::infer::Typer;
use crate::resolve::{Locals, Recorder, Resolver};
use crate::source::Occurrences;
use crate::walk::Node;
use crate::{Diagnostic, Dialect, Name, ResolvedProgram, Span, Type, with_stack};

/// The nesting of the result, which chains of `==>`, `?` and the like add to that of the text.
const MAX_DEPTH: usize = 3 * MAX_NESTING;

const SYNTAX_ERROR: &str = "a syntax error";
const HIDDEN_CLAUSE: &str = "a clause may be hidden by a syntax error";

/// What a lowering is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// The core language, and in the root all that the static checks need.
    Code,
    /// Only what the names mean, for an editor.
    Names,
}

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
    program: &'p ResolvedProgram,
    /// None while they are being lowered.
    shapes: Option<&'p LoweredShapes>,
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
    locals: Locals<'p>,
    counts: Counts,
    depth: usize,
    too_deep: Option<Span>,
    /// Some call may build constructors of several types.
    ambiguous: bool,
    /// While shapes are lowered, and so before it is known which are faulty: those that they refer to, each with
    /// whether that is in an excluded pattern.
    shape_uses: Option<Vec<(ShapeId, bool)>>,
    /// A faulty shape in the type that is being lowered.
    faulty_shape: Option<Name>,
    /// Inside a shape's definition: the id for its first `+`, and those met so far.
    extensions: Option<(u32, Vec<extension::Extension>)>,
    faults: Faults<'p>,
    checks: Checks<'p>,
    recorder: Recorder<'p>,
    purpose: Purpose,
}

impl<'p> Lowerer<'p> {
    fn new(
        program: &'p ResolvedProgram,
        shapes: Option<&'p LoweredShapes>,
        module: ModuleId,
        key: u64,
        name: Name,
        purpose: Purpose,
    ) -> Self {
        let has_unused_check = module == program.root() && program.dialect(module) == Dialect::Rascal;
        Self {
            program,
            shapes,
            module,
            dialect: program.dialect(module),
            interpreted: program.dialect(module) == Dialect::Rascal && !program.is_library(module),
            key,
            drafts: vec![Draft::new(name)],
            current: 0,
            locals: Locals::default(),
            counts: Counts::default(),
            depth: 0,
            too_deep: None,
            ambiguous: false,
            shape_uses: None,
            faulty_shape: None,
            extensions: None,
            faults: Faults::new(program, module),
            checks: Checks::new(program),
            recorder: Recorder::new(program, module, purpose == Purpose::Names || has_unused_check),
            purpose,
        }
    }

    fn text(&self, span: Span) -> &'p str {
        span.of(self.program.text(self.module))
    }

    fn resolver(&self) -> Resolver<'_> {
        Resolver { program: self.program, module: self.module, locals: &self.locals }
    }

    fn typer(&self) -> Typer<'_> {
        Typer { program: self.program, locals: &self.locals }
    }

    /// Gives the reason for the `Unknown` that stands for a name which resolves to nothing.
    fn unresolved(&mut self, name: &QualifiedName, what: &str) -> String {
        self.faults.unknown_name(name, what, &self.locals, &mut self.checks)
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

    /// Has the static checks look at the code that is lowered next, if their findings will be shown.
    fn check(&mut self, code: Node<'p>, is_broken: bool) {
        if self.module == self.program.root() && self.purpose == Purpose::Code && !is_broken {
            self.checks.enter(code);
        } else {
            self.checks.switch(false);
        }
    }

    fn unmodelled(&mut self, span: Span, reason: &str) -> Name {
        let reason = Name::from(reason);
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
