//! A parsed module, with what is worked out from it alone.

use std::sync::Arc;

use rascal_light_syntax::Parsed;

use crate::{Dialect, Name};

/// One version of one module. Clones share its index: keep a `Source` for as long as its text stays the same.
#[derive(Clone)]
pub struct Source {
    /// The name by which other modules import it.
    pub name: Name,
    pub parsed: Arc<Parsed>,
    pub dialect: Dialect,
}

impl Source {
    pub fn new(name: Name, parsed: Arc<Parsed>, dialect: Dialect) -> Self {
        Self { name, parsed, dialect }
    }

    /// The modules that it imports or extends.
    pub fn imports(&self) -> Vec<Name> {
        Vec::new()
    }

    /// The names, without qualifiers, that it assigns and that may be globals.
    pub fn assigned_names(&self) -> &[Name] {
        &[]
    }

    /// This module with an expression appended, for [`Program::expression`](crate::Program::expression).
    /// The error says why the expression does not parse.
    pub fn with_expression(&self, _expression: &str) -> Result<Source, String> {
        Err("not written yet".into())
    }

    /// This module with one more `@requires` on the functions of that name. Lines and columns stay as they are.
    pub fn with_requires(&self, _function: &str, _condition: &str) -> Result<Source, String> {
        Err("not written yet".into())
    }
}
