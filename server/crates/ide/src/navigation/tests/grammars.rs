//! Nonterminals, labels and fields, in productions and in fragments.

use rascal_light_syntax::TokenKind;

use super::{Fixture, marked, rewritten, unmarked};
use crate::SemanticKind;

const GRAMMAR: &str = r#"layout L = [\ ]*; lexical Id = [a-z]+; syntax E = name: Id id | left sum: E lhs "+" E rhs;"#;

#[track_caller]
fn refers(texts: &[&str]) {
    let plain: Vec<_> = texts.iter().map(|text| unmarked(text)).collect();
    let it = Fixture::new(&plain.iter().map(String::as_str).collect::<Vec<_>>());
    let found = marked(it.workspace.references(&it.id, it.cursor).into_iter().map(|(place, _)| place));
    assert_eq!(found, Vec::from_iter(texts.iter().map(|text| text.replace("$0", ""))));
}

fn completions(text: &str) -> Vec<String> {
    let it = Fixture::of(&format!("{GRAMMAR}\n{text}"));
    it.workspace.completions(&it.id, it.cursor).into_iter().flat_map(|it| it.items).map(|item| item.label).collect()
}

#[test]
fn a_nonterminal_is_found_in_productions_types_and_holes() {
    refers(&[
        r#"module A syntax «E» = "e" | "(" {«$0E» ","}* ")";"#,
        r#"module B extend A; syntax «E» = "-" «E»?; «E» f({«E» ","}* es, «E» e) = («E») `(<«E» e>,<{«E» ","}* es>)`;"#,
    ]);
}

#[test]
fn a_label_is_found_in_patterns_tests_and_conditions() {
    refers(&[
        r#"module A syntax E = «$0neg»: "-" E!«neg» | "e"; syntax F = neg: "f";"#,
        r#"module B extend A; syntax E = :«neg» > E "+" E; bool f(E e) = e is «neg» && «neg»(_) := e;"#,
    ]);
}

#[test]
fn a_field_belongs_to_its_nonterminal() {
    refers(&[
        r#"module A syntax E = "-" E «arg» | "+" E «arg»; syntax F = E arg; E f(E e, F g) = e.«$0arg»[«arg» = g.arg];"#,
    ]);
}

#[test]
fn a_hole_leads_to_the_definition_and_shows_it() {
    let it = Fixture::of(&format!("{GRAMMAR}\nbool f(E e) = (E) `<I$0d x>` := e;"));
    assert!(marked(it.workspace.definitions(&it.id, it.cursor))[0].contains("lexical «Id» ="));
    assert!(it.workspace.hover(&it.id, it.cursor).unwrap().markdown.contains("lexical Id = [a-z]+;"));
    let it = Fixture::of(&format!("{GRAMMAR}\nbool f(E e) = e is su$0m;"));
    assert!(
        it.workspace.hover(&it.id, it.cursor).unwrap().markdown.contains(r#"syntax E = left sum: E lhs "+" E rhs"#)
    );
}

#[test]
fn a_new_name_must_be_one_that_a_grammar_can_have() {
    let rename = |text: &str, new| {
        let it = Fixture::of(text);
        it.workspace.rename(&it.id, it.cursor, new).map(|(new, places)| rewritten(places, |_| new.clone()))
    };
    let sort = r#"syntax $0E = "e" | "-" E arg; E f(E e) = (E) `-<E e>`;"#;
    assert_eq!(
        rename(sort, "Term").unwrap(),
        [r#"syntax Term = "e" | "-" Term arg; Term f(Term e) = (Term) `-<Term e>`;"#]
    );
    assert_eq!(rename(sort, "term").unwrap_err(), "The name of a nonterminal starts with a capital.");
    let field = r#"syntax E = "e" | "-" E $0arg;"#;
    assert_eq!(rename(field, "Arg").unwrap_err(), "The label of a symbol starts with a small letter.");
}

#[test]
fn completion_knows_productions_and_holes() {
    assert_eq!(completions("syntax S = E \"=\" $0"), ["L", "Id", "E", "S"]);
    assert_eq!(completions("syntax S = [\\\"] E!$0;"), ["name", "sum"]);
    assert_eq!(completions("syntax S = \"a $0\";"), [""; 0]);
    assert_eq!(completions("E f(E first) = (E) `a + <I$0`;"), ["Id"]);
    assert_eq!(completions("E f(E first) = (E) `a + <E f$0>`;"), ["first"]);
    assert_eq!(completions("value f(E e) = e.$0"), ["id", "lhs", "rhs"]);
    assert_eq!(completions("value f(E e) = e is $0"), ["name", "sum"]);
}

#[test]
fn the_outline_nests_labels_in_their_nonterminal() {
    let it = Fixture::of(GRAMMAR);
    let symbols = it.workspace.document_symbols(&it.id);
    let sum = &symbols.iter().find(|symbol| symbol.name == "E").unwrap().children[1];
    assert_eq!((sum.name.as_str(), sum.detail.as_deref()), ("sum", Some(r#": E lhs "+" E rhs"#)));
}

#[test]
fn literals_and_holes_stand_out_in_a_fragment() {
    let text = format!("module M\n{GRAMMAR}\nE f(E e) = (E) `ab + <E e>`;");
    let it = Fixture::new(&[&text]);
    let tokens =
        it.workspace.semantic_tokens(&it.id).into_iter().filter(|it| it.span.start as usize >= text.find('`').unwrap());
    let shown = tokens.map(|token| match token.kind {
        SemanticKind::Syntax(TokenKind::String) => format!("{:?}", token.span.of(&text)),
        SemanticKind::Syntax(kind) => format!("{kind:?}"),
        SemanticKind::Name(kind) => format!("{kind:?}"),
    });
    assert_eq!(shown.collect::<Vec<_>>(), ["\"`ab \"", "Keyword", "\" \"", "Nonterminal", "Parameter", "\"`\""]);
}
