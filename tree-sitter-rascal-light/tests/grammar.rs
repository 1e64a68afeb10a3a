//! Runs the corpus and checks the queries, without the tree-sitter CLI.

use std::fs;

use tree_sitter::{Parser, Query, QueryCursor, StreamingIterator, Tree};
use tree_sitter_rascal_light::{FOLDS_QUERY, HIGHLIGHTS_QUERY, INDENTS_QUERY, LANGUAGE};

fn parse(text: &str) -> Tree {
    let mut parser = Parser::new();
    parser.set_language(&LANGUAGE.into()).unwrap();
    parser.parse(text, None).unwrap()
}

#[test]
fn corpus() {
    let (header_rule, body_rule) = ("=".repeat(80), "-".repeat(80));
    let mut cases = 0;
    for file in fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/test/corpus")).unwrap() {
        let text = fs::read_to_string(file.unwrap().path()).unwrap();
        let sections: Vec<&str> = text.split(&header_rule).skip(1).collect();
        for case in sections.chunks(2) {
            let (source, expected) = case[1].split_once(&body_rule).unwrap();
            let expected = expected.split_whitespace().collect::<Vec<_>>().join(" ");
            assert_eq!(parse(source).root_node().to_sexp(), expected, "{}", case[0].trim());
            cases += 1;
        }
    }
    assert!(cases > 0);
}

/// The names of the captures on the first `part` of `text`, in the order of the query's patterns.
fn captures(query: &str, text: &str, part: &str) -> Vec<String> {
    let query = Query::new(&LANGUAGE.into(), query).unwrap();
    let (tree, start) = (parse(text), text.find(part).unwrap());
    let mut cursor = QueryCursor::new();
    let mut matches = cursor.matches(&query, tree.root_node(), text.as_bytes());
    let mut found = Vec::new();
    while let Some(each) = matches.next() {
        let on_part = each.captures().iter().filter(|capture| capture.node.byte_range() == (start..start + part.len()));
        found.extend(on_part.map(|capture| (each.pattern_index, query.capture_names()[capture.index as usize])));
    }
    found.sort();
    found.into_iter().map(|(_, name)| name.to_owned()).collect()
}

#[test]
fn highlights() {
    let text = "@ensures{true} Tree grow(int depth) = visit (seed) { case leaf() => fork(\"x\").kids };";
    for (part, expected) in [
        ("ensures", "attribute.builtin"),
        ("Tree", "type"),
        ("grow", "function"),
        ("int", "type.builtin"),
        ("depth", "variable.parameter"),
        ("visit", "keyword.conditional"),
        ("seed", "variable"),
        ("leaf", "constructor"),
        ("fork", "function.call"),
        ("x", "string"),
        ("kids", "variable.member"),
    ] {
        assert_eq!(captures(HIGHLIGHTS_QUERY, text, part).last().unwrap(), expected, "{part}");
    }
}

#[test]
fn folds_and_indents() {
    let text = "void f() { if (a) { b; } }";
    assert_eq!(captures(FOLDS_QUERY, text, "{ b; }"), ["fold"]);
    assert_eq!(captures(INDENTS_QUERY, text, "{ b; }"), ["indent.begin"]);
}
