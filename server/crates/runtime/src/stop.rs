//! The ways in which a run ends without a result, and what it notes on the way.

use rascal_light_model::core::{FunctionId, Pitfall, Site};
use rascal_light_model::{Code, Name, Types};

use crate::Value;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    Exception(Exception),
    /// What cannot be caught: a type mismatch, an unassigned variable, or a missing result.
    Error {
        code: Code,
        site: Site,
        message: String,
    },
    Exhausted(Limit),
    /// It reached a construct that cannot be run.
    Unsupported {
        site: Site,
        reason: Name,
    },
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exception {
    pub value: Value,
    /// Where it arose; for the standard library, the call by which user code entered it.
    pub site: Site,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cause {
    /// A `throw`, or an exception that has no diagnostic code.
    Thrown,
    /// `missing-key`, `missing-field`, `index-out-of-bounds` or `division-by-zero`.
    Fault(Code),
    /// No clause of these functions applied.
    CallFailed(Vec<FunctionId>),
    AssertionFailed,
}

impl Exception {
    /// Its diagnostic code, if it is a run-time error.
    pub fn code(&self) -> Option<Code> {
        match self.cause {
            Cause::Fault(code) => Some(code),
            Cause::CallFailed(_) => Some(Code::MissingCase),
            Cause::Thrown | Cause::AssertionFailed => None,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    Steps,
    Depth,
    /// One value grew larger than the steps allow.
    Size,
}

impl Stop {
    /// The code and the place, if it is a run-time error, be it catchable or not.
    pub fn fault(&self) -> Option<(Code, Site)> {
        match self {
            Self::Exception(exception) => Some((exception.code()?, exception.site)),
            Self::Error { code, site, .. } => Some((*code, *site)),
            Self::Exhausted(_) | Self::Unsupported { .. } => None,
        }
    }

    pub fn site(&self) -> Option<Site> {
        match self {
            Self::Exception(Exception { site, .. }) | Self::Error { site, .. } | Self::Unsupported { site, .. } => {
                Some(*site)
            }
            Self::Exhausted(_) => None,
        }
    }

    /// Whether the program itself stops so, and not merely this interpreter.
    pub fn is_conclusive(&self) -> bool {
        matches!(self, Self::Exception(_) | Self::Error { .. })
    }

    /// One line that goes on from the call as its subject: "throws NoSuchKey(1)".
    pub fn describe(&self, types: &Types) -> String {
        match self {
            Self::Exception(exception) => format!("throws {}", exception.value.display(types)),
            Self::Error { message, .. } => format!("fails: {message}"),
            Self::Exhausted(Limit::Steps) => "runs out of steps; it may loop forever".to_owned(),
            Self::Exhausted(Limit::Depth) => "nests calls too deeply; it may recurse forever".to_owned(),
            Self::Exhausted(Limit::Size) => "builds a value that is too large".to_owned(),
            Self::Unsupported { reason, .. } => format!("reaches what cannot be run: {reason}"),
        }
    }
}

/// What happened since the last reset that the outcome does not show. Each place is listed once.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Trace {
    /// Calls whose arguments made a `@requires` of the callee false. Noted only if asked for.
    pub broken_preconditions: Vec<Site>,
    /// Assertions that failed, caught or not.
    pub failed_assertions: Vec<Site>,
    /// Exceptions that left the function in which they arose, caught later or not. Any other exception
    /// was caught within that function.
    pub escaped: Vec<Exception>,
    /// The places where the manual's reading would have gone on in another way.
    pub pitfalls: Vec<(Site, Pitfall)>,
    /// The operations and calls that run-time errors have ended, innermost first. Only the first few are listed.
    pub unwound: Vec<Unwound>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Unwound {
    /// Where the exception arose.
    pub origin: Site,
    pub site: Site,
    /// The arguments of the call; the subject or divisor of an operation.
    pub operands: Vec<Value>,
}
