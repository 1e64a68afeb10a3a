use rascal_light_syntax::{Document, FoldKind, TokenKind};

#[test]
fn tokens() {
    use TokenKind::*;
    let text = "@doc{a {b}} @safe int f(str when) = /*c*/ /x<y>/ := \"a\\n<1.5>\" when |a://b| in c;";
    let tokens: Vec<_> = Document::new(text).tokens().iter().map(|token| (token.span.of(text), token.kind)).collect();
    assert_eq!(
        tokens,
        [
            ("@doc", Tag),
            ("{a {b}}", Comment),
            ("@safe", Tag),
            ("int", Type),
            ("str", Type),
            ("/*c*/", Comment),
            ("/x", Regex),
            ("/", Regex),
            ("\"a\\n", String),
            ("1.5", Number),
            ("\"", String),
            ("when", Keyword),
            ("|a://b|", String),
            ("in", Keyword),
        ]
    );
}

#[test]
fn folds_also_beside_an_error() {
    let text = "import A;\nimport B;\n// a\n// b\nint f() = +;\nint g() {\n  if (a) { b; }\n}";
    let folds: Vec<_> = Document::new(text).folds().iter().map(|fold| (fold.span.of(text), fold.kind)).collect();
    assert_eq!(
        folds,
        [
            ("import A;\nimport B;", FoldKind::Imports),
            ("// a\n// b", FoldKind::Comment),
            ("int g() {\n  if (a) { b; }\n}", FoldKind::Region),
        ]
    );
}

#[test]
fn selections_grow_from_the_name_to_the_text() {
    let text = "int f() = g(a + bc); ";
    let ranges = Document::new(text).selection_ranges(text.find(");").unwrap() as u32);
    let ranges: Vec<_> = ranges.iter().map(|range| range.of(text)).collect();
    assert_eq!(ranges, ["bc", "a + bc", "(a + bc)", "g(a + bc)", text.trim_end(), text]);
}
