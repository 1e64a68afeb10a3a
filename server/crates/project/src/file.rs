//! One version of one file.

use std::borrow::Cow;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock};

use rascal_light_model::{Dialect, Name, Source};
use rascal_light_syntax::Parsed;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::paths::split_at_jar;
use crate::{Lines, lock};

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum FileId {
    /// An absolute path.
    Path(Arc<Path>),
    /// A buffer that has no file, by the editor's name for it.
    Buffer(Arc<str>),
}

impl FileId {
    pub fn path(&self) -> Option<&Path> {
        match self {
            Self::Path(path) => Some(path),
            Self::Buffer(_) => None,
        }
    }

    /// If so, its path names no file on the disk.
    pub fn is_in_jar(&self) -> bool {
        self.path().and_then(split_at_jar).is_some()
    }
}

impl From<PathBuf> for FileId {
    fn from(path: PathBuf) -> Self {
        Self::Path(path.into())
    }
}

/// A text whose lines all end in `\n`. What follows from it is worked out on first use, and once.
pub struct File {
    pub id: FileId,
    text: Box<str>,
    parsed: OnceLock<Arc<Parsed>>,
    module_name: OnceLock<Name>,
    lines: OnceLock<Lines>,
    headers: OnceLock<Vec<Name>>,
    data_names: OnceLock<Vec<Name>>,
    is_generated: OnceLock<bool>,
    /// The hash of each word in the text.
    vocabulary: OnceLock<FxHashSet<u32>>,
    sources: Mutex<Vec<Source>>,
}

impl File {
    pub fn new(id: FileId, text: &str) -> Self {
        Self {
            id,
            text: with_plain_line_endings(text).into(),
            parsed: OnceLock::new(),
            module_name: OnceLock::new(),
            lines: OnceLock::new(),
            headers: OnceLock::new(),
            data_names: OnceLock::new(),
            is_generated: OnceLock::new(),
            vocabulary: OnceLock::new(),
            sources: Mutex::default(),
        }
    }

    pub fn from_parsed(id: FileId, parsed: Arc<Parsed>) -> Self {
        let file = Self::new(id, &parsed.text);
        Self { parsed: parsed.into(), ..file }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn parsed(&self) -> &Arc<Parsed> {
        self.parsed.get_or_init(|| Arc::new(rascal_light_syntax::parse(&self.text)))
    }

    pub fn lines(&self) -> &Lines {
        self.lines.get_or_init(|| Lines::new(&self.text))
    }

    /// The name in its header, or else the file's.
    pub fn module_name(&self) -> Name {
        let find = || match &self.parsed().module.name {
            Some(name) => name.joined().into(),
            None => self.id.path().and_then(Path::file_stem).map_or("Main".into(), |s| s.to_string_lossy().into()),
        };
        self.module_name.get_or_init(find).clone()
    }

    /// The names that its header may hold, found without parsing: each word that follows `module`.
    pub(crate) fn possible_module_names(&self) -> &[Name] {
        self.headers.get_or_init(|| {
            let words = self.text.split("module").skip(1).filter(|rest| rest.starts_with(char::is_whitespace));
            let names = words.filter_map(|rest| rest.split_whitespace().next()?.split(['/', ';']).next());
            names.map(|name| name.replace('\\', "").into()).collect()
        })
    }

    /// The types that it may declare or add to, found without parsing: each word that follows `data`.
    pub(crate) fn possible_data_names(&self) -> &[Name] {
        self.data_names.get_or_init(|| {
            let is_gap = |it: char| !it.is_alphanumeric() && it != '_';
            let sides =
                self.text.match_indices("data").map(|(at, word)| (&self.text[..at], &self.text[at + word.len()..]));
            let whole = sides
                .filter(|(before, after)| (before.is_empty() || before.ends_with(is_gap)) && after.starts_with(is_gap));
            whole.filter_map(|(_, after)| after.split(is_gap).find(|word| !word.is_empty())).map(Name::new).collect()
        })
    }

    /// Whether its first lines say so, in the usual words.
    pub(crate) fn is_generated(&self) -> bool {
        *self.is_generated.get_or_init(|| {
            let head = self.text[..self.text.floor_char_boundary(400)].to_lowercase();
            head.contains("@generated") || (head.contains("generated") && head.contains("not edit"))
        })
    }

    /// False only if the name is nowhere in the text. It needs no parse.
    pub(crate) fn may_mention(&self, name: &str) -> bool {
        let vocabulary = self.vocabulary.get_or_init(|| word_hashes(&self.text).collect());
        word_hashes(name).all(|word| vocabulary.contains(&word))
    }

    pub fn source(&self, name: &Name, dialect: Dialect) -> Source {
        let mut sources = lock(&self.sources);
        if let Some(known) = sources.iter().find(|source| source.name == *name && source.dialect == dialect) {
            return known.clone();
        }
        let source = Source::new(name.clone(), self.parsed().clone(), dialect);
        sources.push(source.clone());
        source
    }
}

fn word_hashes(text: &str) -> impl Iterator<Item = u32> {
    let words =
        text.as_bytes().split(|&byte| !byte.is_ascii_alphanumeric() && byte != b'_').filter(|word| !word.is_empty());
    words.map(|word| FxBuildHasher.hash_one(word) as u32)
}

/// Lines and columns stay as they are, so positions mean the same in the editor's text and in this one.
pub fn with_plain_line_endings(text: &str) -> Cow<'_, str> {
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n").into() } else { text.into() }
}
