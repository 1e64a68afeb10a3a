use rascal_light_syntax::ast::*;
use rascal_light_syntax::{
    Document, ErrorKind, MAX_DIGITS, MAX_FILE_SIZE, MAX_NESTING, MAX_TOKENS, Span, parse, parse_expression,
};

use crate::{expression, statements};

#[test]
fn long_chains_and_lists_are_flat() {
    let sum = expression(&vec!["a"; 20_000].join(" + "));
    assert!(matches!(sum.kind, ExprKind::Binary { rest, .. } if rest.len() == 19_999));
    let list = expression(&format!("[{}]", vec!["c(1)"; 50_000].join(", ")));
    assert!(matches!(list.kind, ExprKind::List(elements) if elements.len() == 50_000));
    let chain = statements(&format!("{} return 0;", "if (a < 1) { return 1; } else ".repeat(5_000)));
    assert!(matches!(&chain[0], StmtKind::If { branches, otherwise: Some(_) } if branches.len() == 5_000));
}

#[test]
fn nesting_up_to_the_limit_is_read() {
    let nest = |depth| format!("{}z{}", "s(".repeat(depth), ")".repeat(depth));
    assert!(parse_expression(&nest(MAX_NESTING - 1)).is_ok());
    assert_eq!(parse_expression(&nest(MAX_NESTING)).unwrap_err().kind, ErrorKind::TooLarge);
}

#[test]
fn nesting_past_the_limit_costs_one_declaration() {
    let nest =
        |open: &str, middle: &str, close: &str| format!("{}{middle}{}", open.repeat(20_000), close.repeat(20_000));
    for code in [
        nest("(", "1", ")"),
        nest("[", "1", "]"),
        nest("{", "1;", "}"),
        nest("<", "1", " >"),
        nest("\"<", "1", ">\""),
        nest("-", "1", ""),
        nest("", "a", ".b"),
        nest("a ? b : ", "c", ""),
        nest("a ? ", "b", ""),
        nest("if (a) ", "b", ""),
        nest("a = ", "b", ""),
        nest("list[", "int", "]") + " x",
        format!("switch (x) {{ case {}: ; }}", nest("!", "a", "")),
        "1".repeat(MAX_DIGITS + 1),
    ] {
        let parsed = parse(&format!("void f() {{ {code}; }}\nint g() = 1;"));
        let kinds: Vec<_> = parsed.errors.iter().map(|error| error.kind).collect();
        assert_eq!(kinds, [ErrorKind::TooLarge], "{}", &code[..20]);
        assert_eq!(parsed.module.declarations.iter().map(|each| each.broken).collect::<Vec<_>>(), [true, false]);
    }
}

#[test]
fn a_text_past_the_size_limit_is_not_read() {
    let errors = parse(&" ".repeat(MAX_FILE_SIZE + 1)).errors;
    assert_eq!((errors.len(), errors[0].kind), (1, ErrorKind::TooLarge));
    assert!(errors[0].message.contains("4 MiB"));
    let errors = parse(&";".repeat(MAX_TOKENS + 1)).errors;
    assert_eq!((errors.len(), errors[0].kind), (1, ErrorKind::TooLarge));
}

#[test]
fn brackets_between_holes_are_text() {
    let string = expression(&format!("\"{}\"", "<a>(".repeat(5_000)));
    assert!(matches!(string.kind, ExprKind::Literal(Literal::Template(parts)) if parts.len() == 10_000));
}

#[test]
fn junk_gives_a_bounded_number_of_errors() {
    for junk in ["} ", "int ;\n", "\"a\n", "@a{", "/*", "a b ", "\u{0}\u{1}é", "<a ? "] {
        let errors = parse(&junk.repeat(20_000)).errors;
        assert!((1..=101).contains(&errors.len()), "{junk}: {}", errors.len());
    }
}

#[test]
fn looking_far_ahead_counts_against_the_steps() {
    // At each `/*`, the lexer reads to the end in search of a `*/`.
    let text = format!("int f() = 1;\n{}", "/* a ".repeat(200_000));
    let parsed = parse(&text);
    let [error] = &parsed.errors[..] else { panic!("{:?}", parsed.errors) };
    assert_eq!(error.kind, ErrorKind::TooLarge);
    assert!(error.message.contains("steps of the parser"), "{}", error.message);
    assert_eq!(parsed.module.declarations.iter().map(|each| each.broken).collect::<Vec<_>>(), [false, true]);
}

#[test]
fn a_long_table_is_given_up_at_its_first_error() {
    let text = "12,abc,3.5\n".repeat(100_000);
    let messages: Vec<_> = parse(&text).errors.into_iter().map(|error| error.message).collect();
    assert_eq!(messages, ["expected a declaration, found `12`"]);
}

#[test]
fn the_steps_run_out_at_the_same_place_after_an_edit() {
    let function = |n| format!("int f{n}() = g({}1;\n", "1, ".repeat(4_000));
    let mut document = Document::new(&(0..60).map(function).collect::<String>());
    let errors = document.parsed().errors.clone();
    assert_eq!((errors[0].kind, errors[errors.len() - 1].kind), (ErrorKind::Syntax, ErrorKind::TooLarge));
    document.edit(Span::new(0, 0), "int first() = 0;\n");
    assert!(*document.parsed() == parse(document.text()));
}

#[test]
fn a_pattern_too_deep_to_be_recognised_is_an_error_and_no_comparison() {
    for operator in [":=", "<-"] {
        let text = |depth| format!("{}z{} {operator} x", "s(".repeat(depth), ")".repeat(depth));
        assert!(matches!(expression(&text(100)).kind, ExprKind::Match { .. } | ExprKind::Enumerate { .. }));
        let message = parse_expression(&text(101)).unwrap_err().message;
        assert!(message.contains("more than 100 levels"), "{message}");
    }
}
