//! A text that can be written back the way that it was saved.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};

use crate::decode::{decode, encoding_of};

pub struct Saved<'a> {
    /// With its own line ends.
    pub text: String,
    encoding: &'static Encoding,
    /// Byte-order marks.
    before: &'a [u8],
    /// Marks for the end of the file.
    after: &'a [u8],
}

impl<'a> Saved<'a> {
    /// The error is the cause, as a clause.
    pub fn read(bytes: &'a [u8]) -> Result<Self, String> {
        let (text, encoding) = (decode(bytes)?, encoding_of(bytes).0);
        let (whole, _) = encoding.decode_without_bom_handling(bytes);
        let marks = &whole[..whole.len() - whole.trim_start_matches('\u{FEFF}').len()];
        let (before, rest) = bytes.split_at(encode(marks, encoding).len());
        let after = rest.strip_prefix(&*encode(&text, encoding));
        let after = after.ok_or_else(|| format!("it has bytes that are not valid {}", encoding.name()))?;
        Ok(Self { text, encoding, before, after })
    }

    /// The bytes for another text, which must have no characters that the encoding lacks.
    pub fn with_text(&self, text: &str) -> Vec<u8> {
        [self.before, &encode(text, self.encoding), self.after].concat()
    }
}

/// `encoding_rs` does not write UTF-16.
fn encode(text: &str, encoding: &'static Encoding) -> Vec<u8> {
    if encoding == UTF_16LE {
        text.encode_utf16().flat_map(u16::to_le_bytes).collect()
    } else if encoding == UTF_16BE {
        text.encode_utf16().flat_map(u16::to_be_bytes).collect()
    } else {
        encoding.encode(text).0.into_owned()
    }
}
