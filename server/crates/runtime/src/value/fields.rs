//! What a constructor or node holds.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use rascal_light_model::Name;

use super::{Location, Region, Value, deeper, weight_of};

/// Dereferences to the positional fields.
#[derive(Clone)]
pub struct Fields(Arc<Parts>);

struct Parts {
    positional: Vec<Value>,
    keywords: Vec<(Name, Value)>,
    trivia: Option<Box<Trivia>>,
    weight: u64,
}

/// What a parse tree holds beside its fields.
#[derive(Clone)]
pub(crate) struct Trivia {
    /// Literals, separators and layout, each with the position of the field or element that it comes before. They
    /// count for equality, as the source does not.
    pub between: Vec<(usize, Value)>,
    pub source: Option<Source>,
}

#[derive(Clone)]
pub(crate) struct Source {
    pub file: Arc<Location>,
    pub region: Region,
}

impl Source {
    pub fn location(&self) -> Location {
        Location { region: Some(self.region), ..Location::clone(&self.file) }
    }
}

impl Drop for Parts {
    fn drop(&mut self) {
        deeper(|| {
            self.positional.clear();
            self.keywords.clear();
            self.trivia = None;
        });
    }
}

impl Fields {
    /// A later keyword field wins over an earlier one of the same name.
    pub fn new(positional: Vec<Value>, keywords: Vec<(Name, Value)>) -> Self {
        let keywords = by_name(keywords);
        let weight = weight_of(positional.iter().chain(keywords.iter().map(|(_, value)| value)));
        Self(Arc::new(Parts { positional, keywords, trivia: None, weight }))
    }

    pub(crate) fn of_tree(positional: Vec<Value>, trivia: Trivia) -> Self {
        let weight = weight_of(positional.iter().chain(trivia.between.iter().map(|(_, value)| value)));
        Self(Arc::new(Parts { positional, keywords: Vec::new(), trivia: Some(Box::new(trivia)), weight }))
    }

    pub(crate) fn trivia(&self) -> Option<&Trivia> {
        self.0.trivia.as_deref()
    }

    /// Other fields in the same layout.
    pub(crate) fn with_all(&self, positional: Vec<Value>, keywords: Vec<(Name, Value)>) -> Self {
        match self.trivia() {
            Some(trivia) => Self::of_tree(positional, trivia.clone()),
            None => Self::new(positional, keywords),
        }
    }

    /// Those that are present, ordered by name.
    pub fn keywords(&self) -> &[(Name, Value)] {
        &self.0.keywords
    }

    pub fn keyword(&self, name: &str) -> Option<&Value> {
        self.keywords().iter().find(|(key, _)| key == name).map(|(_, value)| value)
    }

    pub fn with_positional(&self, positional: Vec<Value>) -> Self {
        self.with_all(positional, self.keywords().to_vec())
    }

    pub fn with_keywords(&self, keywords: Vec<(Name, Value)>) -> Self {
        self.with_all(self.to_vec(), keywords)
    }

    pub(crate) fn weight(&self) -> u64 {
        self.0.weight
    }

    pub(crate) fn is_shared_with(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }

    fn compared(&self) -> impl Ord + Hash + fmt::Debug {
        (&**self, self.keywords(), self.trivia().map_or(&[][..], |trivia| &trivia.between))
    }
}

fn by_name(mut entries: Vec<(Name, Value)>) -> Vec<(Name, Value)> {
    if entries.len() > 1 {
        entries.reverse();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        entries.dedup_by(|a, b| a.0 == b.0);
    }
    entries
}

impl Deref for Fields {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0.positional
    }
}

impl PartialEq for Fields {
    fn eq(&self, other: &Self) -> bool {
        self.is_shared_with(other) || deeper(|| self.compared() == other.compared())
    }
}

impl Eq for Fields {}

impl Ord for Fields {
    fn cmp(&self, other: &Self) -> Ordering {
        if self.is_shared_with(other) { Ordering::Equal } else { deeper(|| self.compared().cmp(&other.compared())) }
    }
}

impl PartialOrd for Fields {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Fields {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deeper(|| self.compared().hash(state));
    }
}

impl fmt::Debug for Fields {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deeper(|| self.compared().fmt(f))
    }
}
