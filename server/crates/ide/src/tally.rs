//! Counts of verdicts.

use std::{fmt, ops};

use rascal_light_analysis::{Property, Verdict};

/// How many properties got each verdict.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    pub verified: usize,
    pub refuted: usize,
    pub unverified: usize,
}

impl<'a> FromIterator<&'a Property> for Tally {
    fn from_iter<I: IntoIterator<Item = &'a Property>>(properties: I) -> Self {
        let mut tally = Self::default();
        for property in properties {
            match property.verdict {
                Verdict::Verified => tally.verified += 1,
                Verdict::Refuted => tally.refuted += 1,
                Verdict::Unverified => tally.unverified += 1,
            }
        }
        tally
    }
}

impl ops::Add for Tally {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            verified: self.verified + other.verified,
            refuted: self.refuted + other.refuted,
            unverified: self.unverified + other.unverified,
        }
    }
}

/// Such as `3 verified, 1 refuted`.
impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let counts = [(self.verified, "verified"), (self.refuted, "refuted"), (self.unverified, "unverified")];
        let present = counts.iter().filter(|(count, _)| *count > 0).map(|(count, name)| format!("{count} {name}"));
        formatter.write_str(&present.collect::<Vec<_>>().join(", "))
    }
}
