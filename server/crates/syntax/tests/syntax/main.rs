mod declarations;
mod editor;
mod errors;
mod expressions;
mod incremental;
mod limits;
mod literals;
mod recovery;
mod spellings;

use std::fmt::Debug;

use rascal_light_syntax::ast::*;
use rascal_light_syntax::{parse, parse_expression};

/// A module that uses most of the language.
const SAMPLE: &str = include_str!("Sample.rsc");

#[track_caller]
fn module(text: &str) -> Module {
    let parsed = parse(text);
    assert_eq!(parsed.errors, [], "{text}");
    parsed.module
}

#[track_caller]
fn expression(text: &str) -> Expr {
    parse_expression(text).unwrap_or_else(|error| panic!("{text}: {error:?}"))
}

#[track_caller]
fn function(declaration: &Declaration) -> &Function {
    let DeclarationKind::Function(function) = &declaration.kind else { panic!("{declaration:?}") };
    function
}

#[track_caller]
fn body(declaration: &Declaration) -> &[Stmt] {
    let FunctionBody::Block { statements, .. } = &function(declaration).body else { panic!("{declaration:?}") };
    statements
}

#[track_caller]
fn statements(text: &str) -> Vec<StmtKind> {
    let module = module(&format!("void f() {{ {text} }}"));
    body(&module.declarations[0]).iter().map(|statement| statement.kind.clone()).collect()
}

/// A tree as text, for comparing trees whose sources are laid out differently.
fn without_spans(tree: &impl Debug) -> String {
    format!("{tree:?}")
        .split("Span {")
        .map(|part| part.split_once('}').filter(|_| part.starts_with(" start")).map_or(part, |(_, rest)| rest))
        .collect()
}
