use rascal_light_format::{Refusal, Style, format};

use crate::{assert_formats, assert_formats_with, assert_kept};

#[test]
fn comments_stay_where_they_are() {
    assert_formats(
        "
 // first
int f(/* none */)// why
{
// before
a ; /* between */ b;// after
      // last
}
data D = a()     // one
  | bbb() // two
  // about the end
  ;
// end",
        "
// first
int f(/* none */) // why
{
  // before
  a;
  /* between */ b; // after
  // last
}
data D = a()   // one
       | bbb() // two
       // about the end
       ;
// end
",
    );
    assert_formats("  // only  \n/* comments */", "// only\n/* comments */\n");
}

#[test]
fn a_comment_at_the_end_of_a_line_breaks_no_code() {
    assert_kept(&format!("int f(int first, int second, int third) = 1; //{}\n", " long".repeat(20)));
}

#[test]
fn blank_lines_stay_but_for_those_at_the_ends() {
    assert_formats(
        "\n\n\nint a;\n \t\n\n\nvoid f() {\n\na;\n\nb;\n}\nint b;\n\n\n",
        "int a;\n\n\n\nvoid f() {\n\n  a;\n\n  b;\n}\nint b;\n",
    );
}

#[test]
fn literals_fragments_and_tags_are_not_touched() {
    assert_kept(
        r#"
@doc{  a  tag
   of two lines }
void f() {
  s = "a  <b+c> <for(x<-xs){>
            '  <x>  <}>";
  t =
         "its margin
         'stays under its quote";
      /* and this
       * stays in line */
  e = (Exp)`1  +  <Exp  e>`;
  l = |file:///<a+b>|;
  b = /a  <c:[ d]>/i := s;
}
"#,
    );
}

#[test]
fn a_skip_comment_keeps_what_follows_it() {
    assert_formats(
        "// format: skip\n@a\nlist[int] m = [ 1,0,\n                0,1 ];\nint  a;",
        "// format: skip\n@a\nlist[int] m = [ 1,0,\n                0,1 ];\nint a;\n",
    );
}

#[test]
fn line_ends_and_a_byte_order_mark_stay() {
    for end in ["\r\n", "\r"] {
        let [text, expected] = ["\u{FEFF}// c\nvoid f() {a;b;}", "\u{FEFF}// c\nvoid f() {\n  a;\n  b;\n}\n"];
        assert_formats_with(Style::default(), &text.replace('\n', end), &expected.replace('\n', end));
    }
    assert_formats_with(Style::default(), "int a; \nint b; \r\nint c;", "int a;\nint b;\r\nint c;\n");
}

#[test]
fn a_space_that_keeps_two_marks_apart_stays() {
    assert_kept("value v = [- -1, < -1, 2>, <1, <2> >, / /x := y];\n");
}

#[test]
fn a_declaration_that_would_be_read_differently_is_left_as_written() {
    assert_formats("int  a;\nvalue  v = 1 .f;\nint  b;", "int a;\nvalue  v = 1 .f;\nint b;\n");
}

#[test]
fn a_text_with_a_syntax_error_is_refused() {
    let refusal = format("int  a;\nint f() = ;", Style::default()).unwrap_err();
    assert!(matches!(&refusal, Refusal::Syntax(error) if error.span.start > 8), "{refusal:?}");
}
