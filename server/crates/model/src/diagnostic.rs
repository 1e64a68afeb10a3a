//! What is reported about a place in a module.

use rascal_light_syntax::ErrorKind;

use crate::ids::ModuleId;
use crate::{Name, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Severity {
    Error,
    Warning,
    Information,
    Hint,
}

impl Severity {
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Information => "information",
            Self::Hint => "hint",
        }
    }
}

macro_rules! codes {
    ($($variant:ident = $text:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum Code { $($variant,)* }

        impl Code {
            pub const ALL: &[Code] = &[$(Self::$variant,)*];

            pub fn as_str(self) -> &'static str {
                match self { $(Self::$variant => $text,)* }
            }
        }
    };
}

codes! {
    SyntaxError = "syntax-error",
    UnknownName = "unknown-name",
    StrayControl = "stray-control",
    Redeclared = "redeclared",
    Unused = "unused",
    TypeMismatch = "type-mismatch",
    MissingCase = "missing-case",
    MissingField = "missing-field",
    MissingKey = "missing-key",
    IndexOutOfBounds = "index-out-of-bounds",
    DivisionByZero = "division-by-zero",
    UnassignedVariable = "unassigned-variable",
    Precondition = "precondition",
    ImplodeMismatch = "implode-mismatch",
    Ambiguous = "ambiguous",
    UnreachableCase = "unreachable-case",
    Pitfall = "pitfall",
    RefutedProperty = "refuted-property",
    UnverifiedProperty = "unverified-property",
    VacuousProperty = "vacuous-property",
    ModuleName = "module-name",
    UnresolvedImport = "unresolved-import",
    NotAnalysed = "not-analysed",
    InputTooLarge = "input-too-large",
    UnreadableFile = "unreadable-file",
}

impl Code {
    pub fn parse(text: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.as_str() == text)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub severity: Severity,
    pub span: Span,
    /// Plain text. The first line stands alone as a title.
    pub message: String,
    /// The top-level function that holds the span.
    pub function: Option<Name>,
    /// Other places that explain it.
    pub related: Vec<(ModuleId, Span, String)>,
    /// For a contract that may fail, all the places that the offending value passes, from its source on.
    pub chain: Vec<(ModuleId, Span, String)>,
}

impl Diagnostic {
    /// The chain if it has one, which holds the related places too.
    pub fn all_places(&self) -> &[(ModuleId, Span, String)] {
        if self.chain.is_empty() { &self.related } else { &self.chain }
    }

    pub fn new(code: Code, severity: Severity, span: Span, message: impl Into<String>) -> Self {
        Self { code, severity, span, message: message.into(), function: None, related: Vec::new(), chain: Vec::new() }
    }
}

impl From<ErrorKind> for Code {
    fn from(kind: ErrorKind) -> Self {
        match kind {
            ErrorKind::Syntax => Self::SyntaxError,
            ErrorKind::TooLarge => Self::InputTooLarge,
        }
    }
}
