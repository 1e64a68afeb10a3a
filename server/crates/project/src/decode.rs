//! From the bytes that people save to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How much of a file is looked at to tell what kind it is.
const SAMPLE: usize = 4096;

pub(crate) const EMPTY: &str = "it is empty";

/// The error is the cause, as a clause.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, String> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err("it is in UTF-32; save it as UTF-8".into());
    }
    let (encoding, mark) = encoding_of(bytes);
    let (text, _) = encoding.decode_without_bom_handling(&bytes[mark..]);
    // Some tools add a second byte-order mark, and old ones end a file with Ctrl-Z.
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}');
    if is_binary(text) {
        Err("it is binary, not text".into())
    } else if text.trim().is_empty() {
        Err(EMPTY.into())
    } else {
        Ok(text.to_owned())
    }
}

/// With the length of the byte-order mark.
pub(crate) fn encoding_of(bytes: &[u8]) -> (&'static Encoding, usize) {
    Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked_encoding(bytes), 0))
}

fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    // Code is mostly ASCII, so in UTF-16 every other byte is zero.
    let sample = &bytes[..bytes.len().min(SAMPLE)];
    let mostly =
        |is_ascii: fn(&[u8]) -> bool| sample.chunks_exact(2).filter(|p| is_ascii(p)).count() * 4 > sample.len();
    if mostly(|pair| matches!(pair, [1..=127, 0])) {
        UTF_16LE
    } else if mostly(|pair| matches!(pair, [0, 1..=127])) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}

/// A stray control character in a string or comment does not make a file binary.
fn is_binary(text: &str) -> bool {
    let sample = || text.chars().take(SAMPLE);
    let unprintable = sample().filter(|&c| c == char::REPLACEMENT_CHARACTER || c.is_control() && !c.is_whitespace());
    unprintable.count() * 20 > sample().count()
}
