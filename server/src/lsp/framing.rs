//! Messages on a byte stream. A malformed one is reported, and reading goes on with the next.

use std::io::{self, BufRead, Read, Write};

use serde_json::Value;

const MAX_MESSAGE_MEBIBYTES: u64 = 64;
const MAX_HEADER_LINE: u64 = 1 << 20;

/// The error says what is wrong with the message.
pub type Frame = Result<Value, String>;

/// `None` at the end of the input.
pub fn read(input: &mut impl BufRead) -> Option<Frame> {
    let (mut length, mut has_header) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(MAX_HEADER_LINE).read_until(b'\n', &mut line).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&line).trim().to_ascii_lowercase();
        if line.is_empty() && has_header {
            break;
        }
        has_header |= !line.is_empty();
        // The rest of a malformed message may precede it on the line.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse::<u64>().ok();
        }
    }
    let Some(length) = length else { return Some(Err("the header has no valid Content-Length".into())) };
    if length > MAX_MESSAGE_MEBIBYTES << 20 {
        io::copy(&mut input.take(length), &mut io::sink()).ok()?;
        return Some(Err(format!("the message has {length} bytes, and the limit is {MAX_MESSAGE_MEBIBYTES} MiB")));
    }
    let mut body = vec![0; length as usize];
    input.read_exact(&mut body).ok()?;
    let body = String::from_utf8_lossy(&body);
    let message = serde_json::from_str(&body).or_else(|_| serde_json::from_str(&without_lone_surrogates(&body)));
    Some(message.map_err(|error| format!("the message is not JSON: {error}")))
}

pub fn write(output: &mut impl Write, message: &str) -> io::Result<()> {
    output.write_all(format!("Content-Length: {}\r\n\r\n{message}", message.len()).as_bytes())?;
    output.flush()
}

/// An editor's text may hold half a surrogate pair. Dropping that edit would put the two texts out of step for good.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |text: &str| u16::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut rest, mut mended) = (json, String::new());
    while let Some(backslash) = rest.find('\\') {
        let (before, escape) = rest.split_at(backslash);
        let (length, replacement) = match (unit(escape), escape.get(6..).and_then(unit)) {
            (Some(0xD800..=0xDBFF), Some(0xDC00..=0xDFFF)) => (12, None),
            (Some(0xD800..=0xDFFF), _) => (6, Some("\u{FFFD}")),
            _ => (if escape.starts_with("\\\\") { 2 } else { 1 }, None),
        };
        mended.extend([before, replacement.unwrap_or(&escape[..length])]);
        rest = &escape[length..];
    }
    mended + rest
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn half_a_surrogate_pair_becomes_one_replacement_character() {
        let mut framed = Vec::new();
        write(&mut framed, r#""\ud83d \ud83d\ude00 \\ud83d""#).unwrap();
        assert_eq!(read(&mut framed.as_slice()), Some(Ok(json!("\u{FFFD} 😀 \\ud83d"))));
    }
}
