use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};
use rascal_light_syntax::{Document, Span};

use crate::SAMPLE;

const INSERTIONS: &[&str] = &[
    "",
    " ",
    "\n",
    "\r\n",
    "😀",
    "x",
    "X ",
    "1",
    ";",
    ",",
    ":",
    ".",
    "=",
    "?",
    "*",
    "+",
    "/",
    "|",
    "@",
    "\"",
    "'",
    "`",
    "\\",
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "<",
    ">",
    "/*",
    "*/",
    "//",
    " := y",
    " <- y",
    "int ",
    "case ",
    "\nint z() = 1;\n",
];

/// Where, how many bytes to delete, what to insert, and whether to undo it afterwards.
fn edit() -> impl Strategy<Value = (Index, usize, &'static str, bool)> {
    (any::<Index>(), prop_oneof![Just(0), 0..4usize, 0..60usize], select(INSERTIONS), prop::bool::weighted(0.8))
}

fn assert_like_fresh(document: &mut Document) {
    let mut fresh = Document::new(document.text());
    assert!(document.parsed() == fresh.parsed(), "{}", fresh.text());
    assert_eq!(document.tokens(), fresh.tokens());
    assert_eq!(document.folds(), fresh.folds());
    let parsed = fresh.parsed();
    assert!(
        parsed.errors.iter().all(|error| parsed.text.get(error.span.start as usize..error.span.end as usize).is_some())
    );
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn edits_give_the_result_of_a_fresh_parse(edits in prop::collection::vec(edit(), 1..6)) {
        let mut document = Document::new(SAMPLE);
        document.parsed();
        for (place, length, insertion, undo) in edits {
            let text = document.text();
            let start = text.floor_char_boundary(place.index(text.len() + 1));
            let end = text.floor_char_boundary(start + length);
            let removed = text[start..end].to_owned();
            document.edit(Span::new(start as u32, end as u32), insertion);
            assert_like_fresh(&mut document);
            if undo {
                document.edit(Span::new(start as u32, (start + insertion.len()) as u32), &removed);
                assert_like_fresh(&mut document);
            }
        }
    }
}

#[test]
fn an_edit_far_ahead_changes_how_an_expression_starts() {
    let text = "bool f() = g(a, [b, c], h(d)) == e;";
    let mut document = Document::new(text);
    document.parsed();
    let operator = text.find("==").unwrap() as u32;
    document.edit(Span::new(operator, operator + 1), ":");
    assert_eq!(document.parsed().errors, []);
    assert_like_fresh(&mut document);
}

#[test]
fn an_edit_outside_the_text_is_moved_into_it() {
    let mut document = Document::new("é");
    document.edit(Span::new(1, 1), "a");
    document.edit(Span::new(90, 80), "b");
    assert_eq!(document.text(), "aéb");
}
