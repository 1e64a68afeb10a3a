use rascal_light_syntax::{parse, parse_expression};

/// The only error of `text` lies on `place` and says `message`.
#[track_caller]
fn check(text: &str, place: &str, message: &str) {
    let errors: Vec<_> = parse(text).errors.into_iter().map(|error| (error.span.of(text), error.message)).collect();
    assert_eq!(errors, [(place, message.to_owned())], "{text}");
}

#[test]
fn an_error_says_what_was_expected() {
    check("int f() = g(1, 2;", ";", "expected `,` or `)`, found `;`");
    check("int f() = <1, 2;", ";", "expected `,` or `>`, found `;`");
    check("int f() = [1, ];", "]", "expected an expression, found `]`");
    check("int f(int x, ) = 1;", ")", "expected a pattern, found `)`");
    check("int f() { x. }", "}", "expected a name, found `}`");
    check("int f() { else x; }", "else", "expected a statement or `}`, found `else`");
    check("int f() { switch (x) { case a() return; } }", "return", "expected `=>` or `:`, found `return`");
    check("alias A = ;", ";", "expected a type, found `;`");
    check("int f() = \u{0};", "\u{0}", "expected an expression, found the character U+0000");
    check("int f() { 1 = 2; }", "1", "expected a variable, a field, an element or a tuple of these to assign to");
    check("int f() = 1;\n@safe", "safe", "expected a declaration after this tag");
}

#[test]
fn a_missing_semicolon_is_shown_on_its_own_line() {
    check("int f() {\n  g(x) // why\n  h(y);\n}", ")", "expected `;`, found `h`");
    check("int f() = 12\nint g() = 3;", "12", "expected `;`, found the end of the declaration");
}

#[test]
fn strings_and_comments() {
    check("str f() = \"it's\";", "'", "expected `\\'`: in a string, `'` must be escaped");
    check("str f() = \"\\q\";", "\\", "expected an escape such as `\\n`, `\\\\` or `\\u00E9` after the backslash");
    check("int f() { /* a }", "/*", "expected `*/`: this comment is never closed");
    let text = "void f() {\n  a = \"x;\n  b = \"y\";\n}";
    check(text, "\"", "expected `\"`: this string is never closed");
    assert_eq!(parse(text).errors[0].span.start as usize, text.find('"').unwrap());
}

#[test]
fn a_reserved_word_used_as_a_name_is_named() {
    for (text, word) in [
        ("int f() { int start = 0; }", "start"),
        ("int f() { Foo in = 0; }", "in"),
        ("int f() { node = 3; }", "node"),
        ("int f() { it = 3; }", "it"),
        ("int f(int value) = 1;", "value"),
        ("int f() = g(list, 1);", "list"),
        ("int f() = x.type;", "type"),
        ("int f() = [o | o <- xs];", "o"),
        ("int f(c(test)) = 1;", "test"),
        ("int visit(int x) = 1;", "visit"),
        ("data D = a() | set(int x);", "set"),
        ("import lang::syntax::A;", "syntax"),
        ("@shape{A = E without map} int x;", "map"),
    ] {
        let errors = parse(text).errors;
        assert_eq!(errors.len(), 1, "{text}: {errors:?}");
        assert_eq!(errors[0].span.of(text), word, "{text}: {errors:?}");
        assert!(
            errors[0].message.contains(&format!("`{word}` is a reserved word: write `\\{word}`")),
            "{text}: {errors:?}"
        );
    }
}

#[test]
fn contracts() {
    check("@requires{x > } int f();", "}", "expected an expression, found `}`");
    check("@shape{A = c() | } int f();", "}", "expected a shape, found `}`");
    check("@shape{A = \"<x>\"} int f();", "\"<x>\"", "expected a string without holes in a shape");
    check("@allow{} int f();", "}", "expected a diagnostic code, found `}`");
}

#[test]
fn a_lone_expression() {
    for (text, place, message) in [
        ("", "", "expected an expression, found the end of the expression"),
        ("f(1", "1", "expected `,` or `)`, found the end of the expression"),
        ("1; 2", ";", "expected the end of the expression, found `;`"),
        ("1}", "}", "expected the end of the expression, found `}`"),
        ("{1", "1", "expected `,`, `;` or `}`, found the end of the expression"),
        ("1} @safe{2", "}", "expected the end of the expression, found `}`"),
    ] {
        let error = parse_expression(text).unwrap_err();
        assert_eq!((error.span.of(text), error.message.as_str()), (place, message));
    }
    assert!(parse_expression("1 // one").is_ok());
}
