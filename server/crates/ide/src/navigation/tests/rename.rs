//! Renaming, and what it refuses.

use super::{Fixture, rewritten};

fn rename(texts: &[&str], new: &str) -> Result<Vec<String>, String> {
    let it = Fixture::new(texts);
    let (written, places) = it.workspace.rename(&it.id, it.cursor, new)?;
    Ok(rewritten(places, |_| written.clone()))
}

#[track_caller]
fn refuses(texts: &[&str], new: &str, reason: &str) {
    assert_eq!(rename(texts, new), Err(reason.to_owned()));
}

#[test]
fn a_parameter_is_renamed_in_contracts_and_strings() {
    let renamed = rename(&["module A @requires{n > 0} str f(int $0n) = \"n <n>\"; int g(int n) = n;"], "count");
    assert_eq!(renamed.unwrap(), ["module A @requires{count > 0} str f(int count) = \"n <count>\"; int g(int n) = n;"]);
}

#[test]
fn a_constructor_is_renamed_across_modules() {
    let renamed = rename(
        &["module A data D = $0a() | b();", "module B import A; bool f(D d) = d is a && a() := D::a();"],
        "\\if",
    );
    assert_eq!(
        renamed.unwrap(),
        ["module A data D = \\if() | b();", "module B import A; bool f(D d) = d is \\if && \\if() := D::\\if();"]
    );
}

#[test]
fn a_field_is_renamed_in_its_own_type_only() {
    let renamed = rename(
        &["module A data D = d(int $0n, int k = n); data E = e(int n); int f(D d, E e) = d[n = 1].n + e.n;"],
        "m",
    );
    assert_eq!(
        renamed.unwrap(),
        ["module A data D = d(int m, int k = m); data E = e(int n); int f(D d, E e) = d[m = 1].m + e.n;"]
    );
}

#[test]
fn a_function_is_renamed_where_it_is_a_label() {
    assert_eq!(rename(&["module A int $0f(int n) { fail f; }"], "g").unwrap(), ["module A int g(int n) { fail g; }"]);
}

#[test]
fn names_may_be_shared_where_they_do_not_meet() {
    assert!(rename(&["module A data D = name(str name); D f(str $0s, D d) = name(s + d.name);"], "name").is_ok());
    assert!(rename(&["module A void f() { { int $0x = 1; } { int y = 2; } }"], "y").is_ok());
    assert!(rename(&["module A int $0f() = 1;", "module B int g() = 2;"], "g").is_ok());
}

#[test]
fn clashes_are_refused() {
    refuses(&["module A int f(int $0a, int b) = a;"], "b", "`b` is already used on line 1 of `A`.");
    refuses(&["module A int g() = 1;\nint f(int $0a) =\ng();"], "g", "`g` is already used on line 3 of `A`.");
    refuses(
        &["module A @ensures{result > 0} int f(int $0a) = a;"],
        "result",
        "`result` is already used on line 1 of `A`.",
    );
    refuses(&["module A int g = 0; bool f() = <$0x> := <1>;"], "g", "`g` is already declared in `A`.");
    refuses(&["module A int $0f() = 1;", "module B import A; int g() = 2;"], "g", "`g` is already declared in `B`.");
    refuses(
        &["module A public int $0n = 1;", "module B import A; bool f() = m := 1;"],
        "m",
        "`m` is already used on line 1 of `B`.",
    );
    refuses(&["module A data $0D = d(); alias E = int;"], "E", "`E` is already declared in `A`.");
    refuses(&["module A data D = d(int $0a) | e(int b);"], "b", "`b` is already declared in `A`.");
    refuses(&["module A import List; int $0f(list[int] xs) = 1;"], "head", "`head` is already declared in `List`.");
}

#[test]
fn what_is_no_name_is_refused() {
    let text = ["module A int $0f() = 1;"];
    refuses(&text, "visit", "`visit` is a reserved word: write `\\visit` to use it as a name.");
    for written in ["1st", "a b", "", "_", "a-b"] {
        refuses(
            &text,
            written,
            &format!("`{written}` is not a name: use letters, digits and `_`, and start with a letter."),
        );
    }
}

#[test]
fn preparing_refuses_what_the_user_does_not_declare() {
    let prepare = |text| {
        let it = Fixture::of(text);
        it.workspace.prepare_rename(&it.id, it.cursor).map(|span| span.end - span.start)
    };
    assert_eq!(prepare("int \\i$0f() = 1;"), Ok(3));
    assert_eq!(
        prepare("import List; int f() = $0size([]);").unwrap_err(),
        "`size` is declared in `List`, which is built in."
    );
    assert_eq!(prepare("@ensures{$0result > 0} int f() = 1;").unwrap_err(), "`result` is a fixed name in `@ensures`.");
    assert_eq!(prepare("int f() = $01;").unwrap_err(), "There is no name here that can be renamed.");
}

#[test]
fn a_call_that_may_mean_the_library_is_not_renamed() {
    let text = "module A import List; data T = t(); int $0size(T t) = 1;\nint f(value v) = size(v);";
    refuses(&[text], "weight", "`size` on line 2 of `A` may also mean the one in `List`, which is built in.");
}

#[test]
fn a_syntax_error_stops_only_the_names_that_it_hides() {
    let text = "module A\nint $0g() = 1;\nint h() = g();\nint f() {\n  return 1 +/ ;\n}\n";
    assert_eq!(rename(&[text], "k").unwrap()[0].matches("k()").count(), 2);
    let hidden = text.replace("1 +/ ;", "1 ) ) g ( ( ;");
    refuses(&[&hidden], "k", "A syntax error hides what `g` means on line 5 of `A`.");
}
