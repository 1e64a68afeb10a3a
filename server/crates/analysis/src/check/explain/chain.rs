//! The places that a value passes, and what happens to it at each.

use rascal_light_model::core::{FunctionId, Site};
use rascal_light_model::{Name, Span};

use super::replay::Replay;

#[derive(Clone, PartialEq)]
pub enum Role {
    /// An expression builds the value.
    Builds,
    /// The value is in the input, and is let through.
    Keeps,
    /// The analysis has to assume it here.
    Loses(Loss),
    /// A run goes wrong here, in these words.
    Fails(String),
    /// It is made a part of this term.
    Wraps(String),
    Traverses,
    ComesFrom(Name),
    /// This term is passed against the callee's `@requires`.
    Violates(Name, String),
    Returns,
}

/// Why the analysis knows less than is true.
#[derive(Clone, PartialEq)]
pub enum Loss {
    /// The callee is known by its declaration.
    Callee(FunctionId),
    FunctionValue,
    Unmodelled(Name),
    Outgrown,
    Widening,
}

#[derive(Clone)]
pub struct Step {
    pub site: Site,
    pub role: Role,
}

/// The places that a value passes. The first is to blame.
#[derive(Clone)]
pub struct Chain(pub Vec<Step>);

impl Chain {
    pub fn at(replay: &Replay, span: Span, role: Role) -> Self {
        Self(Vec::new()).then(replay, span, role)
    }

    pub fn then(mut self, replay: &Replay, span: Span, role: Role) -> Self {
        self.0.push(Step { site: Site { function: replay.function.id, span }, role });
        self
    }

    pub fn is_kept(&self) -> bool {
        self.0[0].role == Role::Keeps
    }
}
