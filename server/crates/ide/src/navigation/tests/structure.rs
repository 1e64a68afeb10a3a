//! Symbols and semantic tokens, and all features on unfinished text.

use super::Fixture;
use crate::{DocumentSymbol, SemanticKind};

const TEXT: &str = "/* é\n b */ import List;
data E = lit(int n) | neg(E e);
int total = 0;
@shape{Flat = lit(_)}
@ensures{Flat _ := result}
E f(lit(n), str s = \"<total>\") { int g() = size([n]); return lit(g()); }
";

fn tree(symbols: &[DocumentSymbol]) -> String {
    let text = |it: &DocumentSymbol| {
        if it.children.is_empty() { it.name.to_string() } else { format!("{}[{}]", it.name, tree(&it.children)) }
    };
    symbols.iter().map(text).collect::<Vec<_>>().join(" ")
}

#[test]
fn document_symbols_nest() {
    let it = Fixture::of(TEXT);
    assert_eq!(tree(&it.workspace.document_symbols(&it.id)), "M E[lit neg] total f[Flat g]");
}

#[test]
fn workspace_symbols_put_close_matches_first() {
    let it = Fixture::new(&[
        "module A int toLongInt() = 1; int split(0) = 0; int split(1) = 1;",
        "module B data D = lit(int lit);",
    ]);
    let found: Vec<_> =
        it.workspace.workspace_symbols("lit").iter().map(|it| format!("{}::{}", it.module, it.name)).collect();
    assert_eq!(found, ["B::lit", "A::split", "A::toLongInt"]);
}

#[test]
fn semantic_tokens_say_what_names_mean() {
    let it = Fixture::of(TEXT);
    let (tokens, text) = (it.workspace.semantic_tokens(&it.id), it.workspace.open_file(&it.id).unwrap().text());
    assert!(tokens.windows(2).all(|pair| pair[0].span.end <= pair[1].span.start));
    assert!(tokens.iter().all(|token| !token.span.of(text).contains('\n')));
    let last = |word| tokens.iter().rfind(|token| token.span.of(text) == word).unwrap();
    let kinds = ["Flat", "lit", "n", "total", "g", "E", "result"].map(|word| match last(word).kind {
        SemanticKind::Name(kind) => format!("{kind:?}"),
        SemanticKind::Syntax(kind) => format!("{kind:?}"),
    });
    assert_eq!(kinds, ["Shape", "Constructor", "Parameter", "Global", "NestedFunction", "Data", "Result"]);
    assert!(last("size").is_library && last("f").is_declaration && !last("g").is_declaration);
}

#[test]
fn every_feature_answers_while_a_text_is_typed() {
    let mut it = Fixture::of("");
    for (end, _) in TEXT.char_indices() {
        it.edit(&format!("{}$0", &TEXT[..end]));
        let (workspace, id, cursor) = (&it.workspace, &it.id, it.cursor);
        let definitions = workspace.definitions(id, cursor).into_iter().filter(|place| place.file.id == *id);
        let mut spans: Vec<_> = definitions.map(|place| place.span).collect();
        spans.extend(workspace.references(id, cursor).iter().map(|(place, _)| place.span));
        spans.extend(
            workspace.rename(id, cursor, "fresh").iter().flat_map(|(_, places)| places).map(|place| place.span),
        );
        spans.extend(workspace.completions(id, cursor).map(|completions| completions.span));
        spans.extend(workspace.hover(id, cursor).map(|hover| hover.span));
        spans.extend(workspace.semantic_tokens(id).iter().map(|token| token.span));
        spans.extend(workspace.document_symbols(id).iter().map(|symbol| symbol.span));
        assert!(spans.iter().all(|span| span.start <= span.end && span.end <= cursor), "after {:?}", &TEXT[..end]);
        assert!(workspace.signature_help(id, cursor).is_none_or(|help| help.active < help.signatures.len()));
    }
}
