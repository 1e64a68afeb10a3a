//! Finite and co-finite sets of strings.

use rascal_light_model::Name;

use crate::Lattice;

/// The listed strings, or all but those.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Strings {
    cofinite: bool,
    listed: Vec<Name>,
}

impl Strings {
    pub fn all() -> Self {
        Self { cofinite: true, listed: Vec::new() }
    }

    pub fn not_empty() -> Self {
        Self::of([Name::default()]).complement()
    }

    pub fn of(strings: impl IntoIterator<Item = Name>) -> Self {
        let mut listed: Vec<Name> = strings.into_iter().collect();
        listed.sort_unstable();
        listed.dedup();
        Self { cofinite: false, listed }
    }

    pub fn complement(&self) -> Self {
        Self { cofinite: !self.cofinite, listed: self.listed.clone() }
    }

    pub fn is_all(&self) -> bool {
        self.cofinite && self.listed.is_empty()
    }

    /// The members, if they are finitely many.
    pub fn finite(&self) -> Option<&[Name]> {
        (!self.cofinite).then_some(&self.listed)
    }

    /// The strings that are left out, if they are finitely many.
    pub fn excluded(&self) -> Option<&[Name]> {
        self.cofinite.then_some(&self.listed)
    }

    pub fn contains(&self, text: &str) -> bool {
        self.listed.binary_search_by(|listed| listed.as_str().cmp(text)).is_ok() != self.cofinite
    }

    /// Each member followed by each of `other`, while those stay few and short.
    pub fn concatenate(&self, other: &Self) -> Self {
        const MOST_STRINGS: usize = 8;
        const LONGEST: usize = 64;
        let longest = |strings: &[Name]| strings.iter().map(|text| text.len()).max().unwrap_or(0);
        match (self.finite(), other.finite()) {
            (Some(left), Some(right))
                if left.len() * right.len() <= MOST_STRINGS && longest(left) + longest(right) <= LONGEST =>
            {
                Self::of(left.iter().flat_map(|a| right.iter().map(move |b| format!("{a}{b}").into())))
            }
            _ if self.contains("") && other.contains("") => Self::all(),
            _ => Self::not_empty(),
        }
    }

    fn combine(&self, other: &Self, keep: impl Fn(bool, bool) -> bool) -> Self {
        let cofinite = keep(self.cofinite, other.cofinite);
        let candidates = self.listed.iter().chain(&other.listed);
        let listed = candidates.filter(|text| keep(self.contains(text), other.contains(text)) != cofinite);
        Self { cofinite, ..Self::of(listed.cloned()) }
    }
}

impl Lattice for Strings {
    fn join(&self, other: &Self) -> Self {
        if other.within(self) { self.clone() } else { self.combine(other, |a, b| a || b) }
    }

    fn meet(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && b)
    }

    fn minus(&self, other: &Self) -> Self {
        self.combine(other, |a, b| a && !b)
    }

    fn is_empty(&self) -> bool {
        !self.cofinite && self.listed.is_empty()
    }

    fn within(&self, other: &Self) -> bool {
        if self.cofinite {
            other.cofinite && other.listed.iter().all(|text| !self.contains(text))
        } else {
            other.is_all() || self.listed.iter().all(|text| other.contains(text))
        }
    }
}
