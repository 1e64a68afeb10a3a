//! The formatter: on any text that parses, it changes only white space, and a second run changes nothing.

#![no_main]

use rascal_light_format::{Refusal, Style, apply, edits, format};
use rascal_light_syntax::Span;

fn without_white_space(text: &str) -> String {
    text.replace(|it: char| it.is_whitespace() || matches!(it, '\u{180E}' | '\u{FEFF}'), "")
}

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let text = String::from_utf8_lossy(data);
    let style = Style { width: 40 + data.len() as u16 % 80, uses_tabs: data.len() % 3 == 0, ..Style::default() };
    let formatted = match format(&text, style) {
        Err(Refusal::Syntax(_)) => return,
        outcome => outcome.unwrap(),
    };
    assert_eq!(without_white_space(&formatted), without_white_space(&text));
    assert_eq!(format(&formatted, style).unwrap(), formatted);

    let middle = Span::new(text.len() as u32 / 3, text.len() as u32 / 2);
    let partly = apply(&text, &edits(&text, style, Some(middle)).unwrap());
    assert_eq!(without_white_space(&partly), without_white_space(&text));
});
