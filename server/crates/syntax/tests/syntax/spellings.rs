//! Rare spellings that Rascal accepts.

use rascal_light_syntax::ast::*;
use rascal_light_syntax::parse;

use crate::{body, expression, module, statements, without_spans};

/// In each text, `·` marks a place where a space may stand or not.
#[test]
fn keywords_need_no_space_between_them() {
    for text in [
        "void f() { if (a) x; else·if (b) y; else·if (c) { z; } else·return 1; }",
        "void f() { if (a) x; else·return y; if (a) x; else·break; if (a) x; else·1; if (a) x; else·do y; while (b); }",
        "void f() { if (a) x; else·return·1.5; if (a) x; else·top-down·visit (x) { case·1 => 2 } }",
        "void f() { switch (x) { case·true: return·visit (x) { case·int i => i when·true }; case·list[int] l: ; } }",
        "void f() { try·throw 1; catch·str s: ; catch·1: assert·false : s; x = innermost·visit (x) { case 1 => a mod·2 }; }",
        "public·alias A = int; public·anno·int A@b; public·default·test bool f() throws·str = true·in xs;",
        "tag·all a on·int; syntax A = bracket·left \"a\";",
    ] {
        let (glued, spaced) = (module(&text.replace('·', "")), module(&text.replace('·', " ")));
        assert_eq!(without_spans(&glued), without_spans(&spaced), "{text}");
    }
}

#[test]
fn the_parts_of_such_a_word_keep_their_places() {
    let text = "int f() { switch (x) { casetrue: returnif (a) 1; else 2; case22: y; } }";
    let module = module(text);
    let StmtKind::Switch { cases, .. } = &body(&module.declarations[0])[0].kind else { panic!() };
    let patterns: Vec<_> = cases.iter().map(|case| case.pattern.as_ref().unwrap().span.of(text)).collect();
    assert_eq!((patterns, cases[1].span.of(text)), (vec!["true", "22"], "case22: y;"));
}

#[test]
fn a_word_that_can_be_a_name_is_one() {
    let text = "int return1 = 1; if (a) b; elseif = forall(in1); if (a) b; elsewhere(); do(1); x = top-down;";
    let plain = text.replace("return1", "\\return1").replace("else", "\\else").replace("do(", "\\do(");
    assert_eq!(without_spans(&statements(text)), without_spans(&statements(&plain.replace("top-", "(top) - "))));
}

#[test]
fn a_suffix_may_follow_a_block_or_a_visit() {
    for start in ["visit (x) { case a() => b() }", "{ x; }"] {
        for suffix in ["@pos", "@a@b + 1", "@a[0]", "@a is b", "[@a = 1]", "[a = 1]", "[..1]", ".a", " + 1"] {
            let (plain, bracketed) = (format!("return {start}{suffix};"), format!("return ({start}){suffix};"));
            assert_eq!(without_spans(&statements(&plain)), without_spans(&statements(&bracketed)), "{plain}");
        }
        for next in ["@memo int g() = 1;", "@a @b default int g() = 1;", "@a{b} int g() = 1;", "[a] := b;"] {
            assert_eq!(statements(&format!("{start} {next}")).len(), 2, "{next}");
        }
    }
}

#[test]
fn any_statement_may_be_the_body_of_do() {
    for inside in ["1;", "\"a\";", ";", "(x);", "[1];", "-1;", "!a;", "<a, b> = c;", "#int;", "|tmp:///|;"] {
        let [StmtKind::DoWhile { body, .. }] = &statements(&format!("do {inside} while (c);"))[..] else {
            panic!("{inside}")
        };
        assert_eq!(without_spans(&body.kind), without_spans(&statements(inside)[0]));
    }
}

#[test]
fn a_visit_may_have_a_label_unless_the_colon_means_something_else() {
    let ExprKind::List(items) = expression("[l: visit (x) { case 1: fail l; }]").kind else { panic!() };
    assert!(matches!(&items[0].kind, ExprKind::Visit(visit) if visit.label.is_some()));
    assert!(matches!(expression("(k: visit (x) { case 1 => 2 })").kind, ExprKind::Map(_)));
    assert!(matches!(expression("c ? a + b : visit (x) { case 1 => 2 }").kind, ExprKind::Conditional { .. }));
}

#[test]
fn a_character_class_or_any_other_symbol_is_a_type() {
    for ty in ["[a-z]", "![a-z]", "[0-9]+", r"[\ \t(]", "[]", "[a-z] - [b]", "[a] || [0-9]", "A!b", "^A", "A$"] {
        let declarations = module(&format!(
            "{ty} f({ty} c, {ty} k = c) {{ {ty} d = c; for (/{ty} e := c) switch (e) {{ case {ty} g: ; }} }}"
        ));
        let StmtKind::Variables(variables) = &body(&declarations.declarations[0])[0].kind else { panic!("{ty}") };
        assert!(matches!(variables.ty.kind, TypeKind::Symbol(_)), "{ty}");
    }
    for ty in ["!([a])", "(A {B \",\"}+ C[D])", "(A (B | C))", "(A !>> [a])", "(A \\ B)", "(A@1)"] {
        assert!(
            matches!(expression(&format!("#{ty}")).kind, ExprKind::Reify(ty) if matches!(ty.kind, TypeKind::Symbol(_)))
        );
    }
    assert!(matches!(expression("[[a-z]] \"a\"").kind, ExprKind::AsType { .. }));
    assert!(matches!(expression("[Sort] text").kind, ExprKind::AsType { .. }));
}

#[test]
fn operators_next_to_what_looks_like_another_construct() {
    for (plain, bracketed) in [
        ("r+ < s", "(r+) < s"),
        ("r* << s", "(r*) << s"),
        ("a + < b >", "a + (<b>)"),
        ("a + when(b)", "a + (when(b))"),
        ("c ? *a : b", "c ? (*a) : b"),
        ("a in p := b", "a in (p := b)"),
        ("java is a && global has b", "(java) is a && (global) has b"),
        ("#A && b", "(#A) && b"),
        ("[0] - [1] + a", "([0]) - ([1]) + a"),
    ] {
        assert_eq!(without_spans(&expression(plain)), without_spans(&expression(bracketed)), "{plain}");
    }
}

#[test]
fn a_scheme_may_have_any_expression_in_a_hole() {
    for hole in [r#""a+<b>""#, r#"a || b ? "x" : "y""#, "f(a > b)"] {
        let ExprKind::Literal(Literal::Location(parts)) = expression(&format!("|<{hole}>:///c|")).kind else {
            panic!("{hole}")
        };
        let LocationPart::Hole(scheme) = &parts[0] else { panic!("{hole}") };
        assert_eq!(without_spans(scheme), without_spans(&expression(hole)));
    }
}

#[test]
fn rare_forms_of_declarations() {
    for text in [
        "int f(...) = 1;",
        "int f(A ? a) throws B.c = 1;",
        "void f() { java int g(); }",
        "data A = a(int b int k = 1) | c(, int k = 1);",
        "alias A = C[B.c];",
        "@a=-1 @b=\"c\"+\"d\" @e=f.g[0] @h=(1) @i=[1..2] @j=|tmp:///|(1, 2) @k=#int int f() = 1;",
        "syntax A = start [B];",
        "A f() = (A a) `<B!c b>`;",
    ] {
        assert_eq!(module(text).declarations.len(), 1, "{text}");
    }
}

#[test]
fn a_brace_may_be_escaped_in_a_tag_and_only_there() {
    for text in [
        r#"@ensures{result != "\}a\{" && \{1\} <= \{x | \{x, *_\} := y\}} int f();"#,
        r#"@shape{A = int\{0..9\} | "\{"} int f();"#,
        r#"void f() { @requires{\{\} == visit (x) \{ case 1: \{ ; \} \}} int g(); }"#,
    ] {
        let plain = text.replace(r"\{", "{").replace(r"\}", "}");
        assert_eq!(without_spans(&module(text)), without_spans(&module(&plain)), "{text}");
    }
    for text in [r#"str s = "\{";"#, r"set[int] s = \{1\};", r#"@a="\{" int x;"#] {
        assert_eq!(parse(text).errors[0].message, r"expected `{`, found `\{`: a brace is escaped only in a tag");
    }
}

#[test]
fn a_backslash_that_meant_something_before_a_brace_still_does() {
    assert_eq!(expression(r#""\\}""#).kind, ExprKind::Literal(Literal::Str(r"\}".into())));
    let ExprKind::Literal(Literal::Regex(regex)) = expression(r"/a\{2\}/").kind else { panic!() };
    assert_eq!(regex.parts, [RegexPart::Text(r"a\{2\}".into())]);
}

/// Rascal 0.7.3 loads just those of these tags that have no `^`, which marks the brace after it.
#[test]
fn a_brace_is_lone_where_rascal_misses_the_end_of_the_tag() {
    for inside in [
        r#""^}""#,
        r#""^{""#,
        r#""{}""#,
        r#""^}{""#,
        r#""\}""#,
        r#""\\}""#,
        r#""^{\}""#,
        r#""\{^}""#,
        r#""\u007D""#,
        "0 /* ^} */",
        "(/a{2}/ := s)",
    ] {
        let marked = format!("@ensures{{result != {inside}}} int f();");
        let parsed = parse(&marked.replace('^', ""));
        let found: Vec<_> = parsed.lone_braces.iter().map(|span| span.start as usize).collect();
        assert_eq!((parsed.errors, found), (Vec::new(), Vec::from_iter(marked.find('^'))), "{marked}");
    }
}

#[test]
fn two_angles_before_a_quote_close_a_tuple_and_a_hole_or_insert_before_a_string() {
    for (text, plain) in [
        (r#"x = "a<<1, 2 >>";"#, r#"x = "a<<1, 2>>";"#),
        (r#"f("<<1, 2 >>", "b");"#, r#"f("<<1, 2>>", "b");"#),
        (r#"x = a >>", ";"#, r#"x = a >> ", ";"#),
        ("x = a >>\";\n\";", "x = a >> \";\n\";"),
    ] {
        assert_eq!(without_spans(&statements(text)), without_spans(&statements(plain)), "{text}");
    }
}
