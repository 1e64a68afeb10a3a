//! Tests of the built program, as a shell and an editor see it.

mod cli;
mod lsp;
mod messages;
mod project;
