//! The grammar, its scanner and recovery: any text parses, with valid ranges, and the same however it was typed.

#![no_main]

use rascal_light_syntax::{Document, Span};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let mut fresh = Document::new(&text);
    let parsed = fresh.parsed();
    let tokens = fresh.tokens();
    assert!(tokens.is_sorted_by(|a, b| a.span.end <= b.span.start));

    let spans = (parsed.errors.iter().map(|error| error.span))
        .chain(parsed.module.declarations.iter().map(|declaration| declaration.span))
        .chain(tokens.iter().map(|token| token.span))
        .chain(fresh.folds().into_iter().map(|fold| fold.span))
        .chain(fresh.selection_ranges(text.len() as u32 / 2));
    for span in spans {
        assert!(text.get(span.start as usize..span.end as usize).is_some(), "{span:?}");
    }

    let start = text.floor_char_boundary(text.len() / 2);
    let end = text.floor_char_boundary(start + data.len() % 8);
    let mut edited = Document::new(&format!("{}{}", &text[..start], &text[end..]));
    edited.parsed();
    edited.edit(Span::new(start as u32, start as u32), &text[start..end]);
    assert_eq!(edited.parsed(), parsed);
});
