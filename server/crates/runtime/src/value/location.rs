//! Source locations: a URI, and optionally a region of the text that it names.

use std::fmt;

use rascal_light_model::is_scheme;

/// Its parts are held decoded. The scheme and the host are in small letters, and the path has no empty segment
/// but perhaps the last.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Location {
    pub scheme: String,
    pub authority: String,
    pub path: String,
    pub query: String,
    pub fragment: String,
    pub region: Option<Region>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Region {
    pub offset: i64,
    pub length: i64,
    /// The begin and the end.
    pub lines: Option<(Position, Position)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Position {
    pub line: i64,
    pub column: i64,
}

impl Location {
    /// `|unknown:///|`
    pub fn unknown() -> Self {
        let [authority, query, fragment] = Default::default();
        Self { scheme: "unknown".into(), authority, path: "/".into(), query, fragment, region: None }
    }

    pub fn parse(uri: &str) -> Option<Self> {
        let (scheme, rest) = uri.split_once("://")?;
        let (rest, fragment) = rest.split_once('#').unwrap_or((rest, ""));
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (authority, path) = rest.split_at(rest.find('/').unwrap_or(rest.len()));
        let [authority, path, query, fragment] = [authority, path, query, fragment].map(decode);
        is_scheme(scheme)
            .then(|| Self { scheme: scheme.to_owned(), authority, path, query, fragment, region: None }.normalised())
    }

    pub(crate) fn normalised(mut self) -> Self {
        self.scheme.make_ascii_lowercase();
        let (user, host) = self.authority.split_at(self.authority.find('@').unwrap_or(0));
        self.authority = format!("{user}{}", host.to_lowercase());
        let mut path: Vec<char> = std::iter::once('/').chain(self.path.chars()).collect();
        path.dedup_by(|a, b| (*a, *b) == ('/', '/'));
        self.path = String::from_iter(path);
        self
    }

    pub fn uri(&self) -> String {
        let path = if self.path == "/" && !self.authority.is_empty() { "" } else { &self.path };
        let mut uri = format!("{}://{}{}", self.scheme, encode(&self.authority, ""), encode(path, ""));
        for (mark, part) in [('?', &self.query), ('#', &self.fragment)] {
            if !part.is_empty() {
                uri.push(mark);
                uri.push_str(&encode(part, "?[]"));
            }
        }
        uri
    }

    /// The path, divided before its last segment.
    pub(crate) fn folder_and_file(&self) -> (&str, &str) {
        let path = self.path.strip_suffix('/').unwrap_or(&self.path);
        path.rsplit_once('/').unwrap_or(("", path))
    }

    /// The same region, of the file at another path.
    pub(crate) fn at_path(&self, path: String) -> Self {
        Self { path, ..self.clone() }.normalised()
    }

    pub(crate) fn text_length(&self) -> usize {
        [&self.scheme, &self.authority, &self.path, &self.query, &self.fragment].iter().map(|part| part.len()).sum()
    }
}

fn encode(text: &str, also_plain: &str) -> String {
    let mut encoded = String::new();
    for byte in text.bytes() {
        if byte.is_ascii_alphanumeric()
            || b"-._~!$&'()*+,;=:@/".contains(&byte)
            || also_plain.as_bytes().contains(&byte)
        {
            encoded.push(char::from(byte));
        } else {
            encoded.push_str(&format!("%{byte:02X}"));
        }
    }
    encoded
}

fn decode(text: &str) -> String {
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        match piece.split_at_checked(2).and_then(|(code, rest)| Some((u8::from_str_radix(code, 16).ok()?, rest))) {
            Some((byte, rest)) => bytes.extend([byte].iter().chain(rest.as_bytes())),
            None => bytes.extend(b"%".iter().chain(piece.as_bytes())),
        }
    }
    String::from_utf8_lossy(&bytes).into_owned()
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "|{}|", self.uri())?;
        let Some(Region { offset, length, lines }) = self.region else { return Ok(()) };
        write!(f, "({offset},{length}")?;
        if let Some((begin, end)) = lines {
            write!(f, ",<{},{}>,<{},{}>", begin.line, begin.column, end.line, end.column)?;
        }
        f.write_str(")")
    }
}
