//! What Rascal's interpreter makes of code, where that departs from its manual. See docs/dialects.md.

mod defaults;
mod goals;
mod patterns;
mod scopes;
