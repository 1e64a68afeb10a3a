//! What Rascal's interpreter makes of code, where that departs from its manual. See docs/dialects.md.

mod defaults;
mod finally;
mod goals;
mod patterns;
mod scopes;
