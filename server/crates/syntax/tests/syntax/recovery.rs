use rascal_light_syntax::ast::*;
use rascal_light_syntax::parse;

use crate::{SAMPLE, body, function, module, without_spans};

const BROKEN_FUNCTIONS: &[&str] = &[
    "int f(int x) { if (x > 0) { return 1; return 2; }",
    "int f(int x) {\n  if (x > 0) {\n    return 1;\n  return 2;\n}",
    "int f(int x) {\n  return 1; }\n  int y = 2;\n}",
    "int f(int x) {\n  return g(x;\n}",
    "int f(int x) {\n  return \"a;\n}",
    "int f(int x) {\n  return \"<x\";\n}",
    "int f(int x) {\nint y = ;\nint z = 2;\n}",
    "int f(int x) {\n  switch (x) {\n    case \n  }\n}",
    "int f(int x) {\n  x.\n}\n/*\nint old() = ;\n*/",
    "int f(int x) { ) ] ( # \u{0} }",
    "str f(int x) = \"\nint generated() { }\n\" - ;",
    "int f(int x) = [1, 2;",
    "int f(int x) = x +",
    "int f(int x) =",
    "int f(int x) {",
    "int f(int x)",
    "int f(int x",
];

#[test]
fn an_error_stays_in_its_function_which_keeps_its_signature() {
    let (before, after) = SAMPLE.split_at(SAMPLE.find("// Folds").unwrap());
    let neighbours = without_spans(&module(SAMPLE).declarations);
    for broken in BROKEN_FUNCTIONS {
        for indent in ["\n", "\n  "] {
            let text = format!("{before}{}\n\n{after}", format!("\n{broken}").replace('\n', indent));
            let mut parsed = parse(&text);
            assert_eq!(parsed.errors.len(), 1, "{broken}: {:?}", parsed.errors);
            let declaration = parsed.module.declarations.remove(6);
            assert!(declaration.broken && declaration.span.covers(parsed.errors[0].span), "{broken}");
            assert_eq!(function(&declaration).signature.name.name, "f", "{broken}");
            assert_eq!(function(&declaration).signature.parameters.positional.len(), 1, "{broken}");
            assert!(without_spans(&parsed.module.declarations) == neighbours, "{broken}");
        }
    }
}

#[test]
fn declarations_on_one_line_are_kept_apart() {
    let parsed = parse("int a() = 1; int b() { return +; } int c() = 3;");
    assert_eq!(parsed.module.declarations.iter().map(|each| each.broken).collect::<Vec<_>>(), [false, true, false]);
}

#[test]
fn statements_before_the_cursor_survive_typing() {
    let text = "int f(Expr e) {\n  int total = 0;\n  for (x <- e.kids, size(x) > 0) {\n    switch (x) { case a(y): total += g(\"<y>\", [1]); }\n  }\n}";
    for end in text.find("  for").unwrap()..text.len() {
        for closing in ["", "\n}"] {
            let parsed = parse(&format!("{}{closing}\nint g() = 1;", &text[..end]));
            let [first, last] = &parsed.module.declarations[..] else { panic!("{}", parsed.text) };
            assert!(
                matches!(body(first).first().map(|first| &first.kind), Some(StmtKind::Variables(_))),
                "{}",
                parsed.text
            );
            assert!(!last.broken, "{}", parsed.text);
        }
    }
}

#[test]
fn a_bad_contract_leaves_its_function_and_the_other_contracts_whole() {
    for contract in [
        "@requires{x > }",
        "@requires{(x > 0}",
        "@requires{x > 0",
        "@requires{\"a}",
        "@shape{A = }",
        "@ensures",
        "@allow{1}",
    ] {
        let parsed = parse(&format!("@safe\n{contract}\n@ensures{{true}}\nint f(int x) {{ return x; }}\nint g() = 1;"));
        assert_eq!(parsed.errors.len(), 1, "{contract}: {:?}", parsed.errors);
        let [f, g] = &parsed.module.declarations[..] else { panic!("{contract}") };
        assert!(!f.broken && !g.broken, "{contract}");
        let bodies: Vec<_> = f.tags.iter().map(|tag| &tag.body).collect();
        assert!(matches!(bodies[..], [TagBody::None, TagBody::Broken(_), TagBody::Condition(_)]), "{contract}");
    }
}

#[test]
fn broken_data_types_and_imports_keep_their_names() {
    let parsed = parse("module M\nimport List\ndata D = a(int x) | b(\nint f() = 1;");
    assert_eq!(parsed.errors.len(), 2);
    assert_eq!(parsed.module.imports[0].module.joined(), "List");
    let DeclarationKind::Data(data) = &parsed.module.declarations[0].kind else { panic!() };
    assert_eq!(data.variants[0].name.name, "a");
    assert!(!parsed.module.declarations[1].broken);
}
