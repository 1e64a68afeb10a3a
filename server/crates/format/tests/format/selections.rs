use rascal_light_format::{Style, apply, edits};
use rascal_light_syntax::Span;

/// Formats what lies between `«` and `»`.
fn format_selection(marked: &str) -> String {
    let text = marked.replace(['«', '»'], "");
    let (start, end) = (marked.find('«').unwrap(), marked.find('»').unwrap() - '«'.len_utf8());
    apply(&text, &edits(&text, Style::default(), Some(Span::new(start as u32, end as u32))).unwrap())
}

#[test]
fn only_the_lines_that_it_touches_change() {
    let expected = "void f( ) { \na=1; \n  b = 2;\n  c = 3;\nd=4;\n}";
    assert_eq!(format_selection("void f( ) { \na=1; \nb=«2;c»=3;  \nd=4;\n}"), expected);
    assert_eq!(format_selection("void f( ) { \na=1; \n«b=2;c=3;  \n»d=4;\n}"), expected);
    assert_eq!(format_selection("void f( ) { \na=1; \nb=2;«»c=3;  \nd=4;\n}"), expected);
}

#[test]
fn no_line_outside_is_joined_to_it() {
    assert_eq!(format_selection("«void f( )»\n{\na=1;\n}"), "void f()\n{\na=1;\n}");
}

#[test]
fn it_may_reach_past_the_text() {
    let found = edits("int  a;", Style::default(), Some(Span::new(0, 99))).unwrap();
    assert_eq!(apply("int  a;", &found), "int a;\n");
}
