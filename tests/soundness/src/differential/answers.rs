//! How a call ends, in terms that our interpreter and Rascal's share.

use rascal_light_model::core::{FunctionId, Site};
use rascal_light_model::{Code, Name, Span, Types};
use rascal_light_runtime::{Cause, Exception, Stop, Value};

use super::values;
use crate::trials::Outcome;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Answer {
    /// A tuple of the result and the final values of the globals.
    Value(Value),
    Thrown(Value),
    /// What no `catch` sees: one of Rascal's static errors, or an exception of Java's in its interpreter.
    Error,
    /// It runs past a limit.
    Endless,
    /// Our interpreter cannot run the code.
    Unsupported,
    /// A line that is no answer, or whose value cannot be read.
    Unreadable,
}

impl Answer {
    pub fn parse(line: &str, types: &Types) -> Self {
        match line.split_once(' ').unwrap_or((line, "")) {
            ("timeout", _) | ("thrown", "StackOverflow()") => Self::Endless,
            ("thrown", text) if text.starts_with("Java(\"InterruptException\"") => Self::Endless,
            ("value", text) => values::read(text, types).map_or(Self::Unreadable, Self::Value),
            ("thrown", text) => values::read(text, types).map_or(Self::Unreadable, Self::Thrown),
            ("error" | "crash", _) => Self::Error,
            _ => Self::Unreadable,
        }
    }

    pub fn of(outcome: &Outcome) -> Self {
        match outcome {
            Ok(value) => value.clone().map_or(Self::Unsupported, Self::Value),
            Err(Stop::Exception(exception)) => Self::Thrown(exception.value.clone()),
            Err(Stop::Error { .. }) => Self::Error,
            Err(Stop::Exhausted(_)) => Self::Endless,
            Err(Stop::Unsupported { .. }) => Self::Unsupported,
        }
    }

    /// As if our interpreter had given it, at a place in no module. `None` if the call does not end.
    pub fn outcome(&self, types: &Types) -> Option<Outcome> {
        let site = Site { function: FunctionId { key: 0, nested: 0 }, span: Span::default() };
        Some(match self {
            Self::Value(tuple) => Ok(tuple.children().next().cloned()),
            Self::Thrown(value) => {
                let cause = match value.name(types).unwrap_or_default() {
                    "NoSuchKey" => Cause::Fault(Code::MissingKey),
                    "NoSuchField" => Cause::Fault(Code::MissingField),
                    "ArithmeticException" => Cause::Fault(Code::DivisionByZero),
                    "IndexOutOfBounds" | "EmptyList" | "EmptySet" | "EmptyMap" => Cause::Fault(Code::IndexOutOfBounds),
                    // An index into the empty string.
                    "IllegalArgument" if value.children().count() == 0 => Cause::Fault(Code::IndexOutOfBounds),
                    "CallFailed" => Cause::CallFailed(Vec::new()),
                    "AssertionFailed" => Cause::AssertionFailed,
                    _ => Cause::Thrown,
                };
                Err(Stop::Exception(Exception { value: value.clone(), site, cause }))
            }
            Self::Error => Err(Stop::Error { code: Code::TypeMismatch, site, message: "under Rascal".to_owned() }),
            Self::Endless | Self::Unsupported | Self::Unreadable => return None,
        })
    }

    /// What a reduced program must keep of it.
    pub fn kind(&self, types: &Types) -> Name {
        match self {
            Self::Value(_) => "value".into(),
            Self::Thrown(value) => exception_name(value, types).unwrap_or("thrown").into(),
            Self::Error => "error".into(),
            Self::Endless => "endless".into(),
            Self::Unsupported => "unsupported".into(),
            Self::Unreadable => "unreadable".into(),
        }
    }
}

/// The name of Rascal's static error, if the line is one.
pub fn error_class(line: &str) -> Option<&str> {
    line.strip_prefix("error ")?.split([':', ' ']).next()
}

/// The name of its constructor, if it is a `RuntimeException`.
pub fn exception_name<'a>(value: &'a Value, types: &'a Types) -> Option<&'a str> {
    value.name(types).filter(|name| value.fields().is_some_and(|fields| types.exception(name, fields.len()).is_some()))
}
