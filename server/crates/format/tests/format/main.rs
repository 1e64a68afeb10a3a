//! The formatter's style, what it leaves alone, and the laws that hold for any text.

mod kept;
mod laws;
mod selections;
mod style;

use rascal_light_format::{Style, format};

/// Also asserts that a second run changes nothing.
#[track_caller]
fn assert_formats_with(style: Style, text: &str, expected: &str) {
    let formatted = format(text, style).unwrap();
    assert!(formatted == expected, "it gives:\n{formatted}\nand not:\n{expected}");
    assert_eq!(format(expected, style).unwrap(), expected);
}

/// The texts lose their first line break, so that a literal can start on a line of its own. Lines have 60 columns.
#[track_caller]
fn assert_formats(text: &str, expected: &str) {
    let [text, expected] = [text, expected].map(|text| text.strip_prefix('\n').unwrap_or(text));
    assert_formats_with(Style { width: 60, ..Style::default() }, text, expected);
}

#[track_caller]
fn assert_kept(text: &str) {
    assert_formats(text, text);
}
