//! Exceptions, errors and side effects.

use std::collections::{BTreeMap, BTreeSet};

use rascal_light_model::{Code, Name, Span, Type};
use rascal_light_shapes::{Kinds, Shape};

use super::{Frame, Jump};
use crate::domain::{Store, Val, Var};
use crate::engine::Cause;

/// What a message about a trouble needs to name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub enum About {
    #[default]
    Nothing,
    /// A field, variable or function.
    Name(Name),
    /// The type that a value should have had.
    Type(Type),
    Operation(&'static str),
}

/// A way in which a run may not end well, at one place: an exception, a run-time error or a broken `@requires`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Trouble {
    pub cause: Cause,
    pub span: Span,
    /// It arises in this function's own text, and not in a callee.
    pub own: bool,
    /// The values that bring it about.
    pub offending: Shape,
    pub about: About,
    /// No value that came here escaped it.
    pub certain: bool,
    pub thrown: Shape,
}

impl Trouble {
    pub fn new(cause: Cause, span: Span) -> Self {
        Self {
            cause,
            span,
            own: true,
            offending: Shape::EMPTY,
            about: About::Nothing,
            certain: false,
            thrown: Shape::EMPTY,
        }
    }

    pub fn fault(code: Code, span: Span, offending: Shape, certain: bool) -> Self {
        Self { offending, certain, ..Self::new(Cause::Fault(code), span) }
    }

    pub fn about(self, about: About) -> Self {
        Self { about, ..self }
    }
}

/// What leaves a function besides its result.
#[derive(Default)]
pub struct Effects {
    pub troubles: BTreeMap<(Span, Cause, bool), Trouble>,
    pub assigned: BTreeSet<Var>,
    pub assigns_any_global: bool,
}

impl Frame<'_, '_> {
    /// Notes what no handler of this function can catch.
    pub(super) fn note(&mut self, trouble: Trouble) {
        self.interruptions += 1;
        let shapes = &mut self.engine.caches.shapes;
        let known =
            self.effects.troubles.entry((trouble.span, trouble.cause, trouble.own)).or_insert_with(|| trouble.clone());
        known.thrown = shapes.join(known.thrown, trouble.thrown);
        known.certain &= trouble.certain;
        if self.recorder.is_some() && known.about == trouble.about {
            known.offending = shapes.join(known.offending, trouble.offending);
        }
    }

    pub(super) fn raise(&mut self, trouble: Trouble, store: &Store) {
        self.suspect(trouble.span, store);
        if let Cause::Fault(code) = trouble.cause
            && self.function.uncatchable.contains(&(trouble.span, code))
        {
            self.note(Trouble { cause: Cause::Error(code), thrown: Shape::EMPTY, ..trouble.clone() });
        }
        if self.mode.in_try && trouble.cause.is_exception() {
            let (span, val) = (trouble.span, self.fresh(trouble.thrown));
            self.jump(Jump::Raise(Box::new(trouble)), span, val, store.clone());
        } else {
            self.note(trouble);
        }
    }

    /// Raises the `RuntimeException`s of this name.
    pub(super) fn raise_named(&mut self, name: &'static str, trouble: Trouble, store: &Store) {
        let thrown = self.engine.exception(name);
        self.raise(Trouble { thrown, ..trouble }, store);
    }

    pub(super) fn mismatch(&mut self, span: Span, offending: Shape, about: About, certain: bool) {
        self.note(Trouble { offending, about, certain, ..Trouble::new(Cause::Error(Code::TypeMismatch), span) });
    }

    /// The value, narrowed to the type. Whatever does not fit is a type mismatch.
    pub(super) fn fit(&mut self, val: Val, ty: &Type, span: Span) -> Option<Val> {
        if matches!(ty, Type::Value | Type::Opaque(_)) {
            return Some(val);
        }
        let declared = self.shapes().of_type(ty);
        let shape = self.fit_shape(val.shape, declared, span, || About::Type(ty.clone()));
        (!shape.is_empty()).then(|| val.with_shape(shape))
    }

    pub(super) fn fit_shape(
        &mut self,
        shape: Shape,
        declared: Shape,
        span: Span,
        about: impl FnOnce() -> About,
    ) -> Shape {
        if self.shapes().within(shape, declared) {
            return shape;
        }
        let fitting = self.shapes().meet(shape, declared);
        self.mismatch(span, shape, about(), fitting.is_empty());
        fitting
    }

    /// An operation that fails for good on some values, which shapes do not tell from the others.
    pub(super) fn unknown_error(&mut self, span: Span) {
        self.note(Trouble::new(Cause::Error(Code::NotAnalysed), span));
    }

    /// An operation on values of which too little is known: it may raise anything, and give anything.
    pub(super) fn unknown_operation(&mut self, span: Span, store: &Store) -> Val {
        self.note(Trouble::new(Cause::Error(Code::NotAnalysed), span));
        self.raise(Trouble { thrown: Shape::VALUE, ..Trouble::new(Cause::Unknown, span) }, store);
        self.fresh(Shape::VALUE)
    }

    /// Code that is not known runs, and gives a value of the type.
    pub(super) fn unknown_code(&mut self, ty: &Type, span: Span, store: &mut Store) -> Val {
        self.forget_globals(store);
        self.unknown_operation(span, store);
        let shape = self.shapes().of_type(ty);
        let may_be_void = matches!(ty, Type::Void | Type::Value);
        let shape = if may_be_void { self.shapes().with_kinds(shape, Kinds::NOTHING) } else { shape };
        self.fresh(shape)
    }
}

/// The run-time error that this exception of the library stands for.
pub(super) fn code_of(exception: &str) -> Option<Code> {
    match exception {
        "EmptyList" | "EmptySet" | "EmptyMap" | "IndexOutOfBounds" => Some(Code::IndexOutOfBounds),
        "NoSuchKey" => Some(Code::MissingKey),
        "NoSuchField" => Some(Code::MissingField),
        "ArithmeticException" => Some(Code::DivisionByZero),
        _ => None,
    }
}
