//! Sets of characters.

use std::fmt;

/// Sorted ranges of code points, which neither touch nor overlap. Both ends are included.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharClass(Vec<(u32, u32)>);

impl CharClass {
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().filter(|(low, high)| low <= high).collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, last| {
            let touches = next.0 <= last.1.saturating_add(1);
            if touches {
                last.1 = last.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn contains(&self, code: u32) -> bool {
        self.0.get(self.0.partition_point(|&(_, high)| high < code)).is_some_and(|&(low, _)| low <= code)
    }

    pub fn union(&self, other: &Self) -> Self {
        Self::new(self.0.iter().chain(&other.0).copied())
    }

    /// As in Rascal, it never has the character 0.
    pub fn complement(&self) -> Self {
        Self(vec![(1, char::MAX.into())]).difference(self)
    }

    pub fn difference(&self, other: &Self) -> Self {
        let mut kept = Vec::new();
        for &(mut low, high) in &self.0 {
            for &(from, to) in other.0.iter().filter(|&&(from, _)| from <= high) {
                if from > low {
                    kept.push((low, from - 1));
                }
                low = low.max(to.saturating_add(1));
            }
            kept.push((low, high));
        }
        Self::new(kept)
    }

    pub fn intersection(&self, other: &Self) -> Self {
        self.difference(&self.difference(other))
    }

    /// A few members, those that read best first.
    pub(crate) fn examples(&self) -> impl Iterator<Item = char> {
        const PLAIN: &str = "abc123ABC \n";
        let printable = '!'..='~';
        let is_listed = |c: char| PLAIN.contains(c) || c.is_ascii_graphic();
        let listed = PLAIN.chars().chain(printable.filter(|&c| !PLAIN.contains(c)));
        let others = self.0.iter().filter_map(|&(low, _)| char::from_u32(low)).filter(move |&c| !is_listed(c));
        listed.filter(|&c| self.contains(c.into())).chain(others).take(3)
    }
}

impl fmt::Display for CharClass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.contains(char::MAX.into()) && !self.contains(0) {
            return write!(f, "!{}", self.complement());
        }
        let spelt = |code: u32| match char::from_u32(code) {
            Some('\n') => "\\n".to_owned(),
            Some('\t') => "\\t".to_owned(),
            Some('\r') => "\\r".to_owned(),
            Some(c @ (' ' | '"' | '\'' | '-' | '<' | '>' | '[' | '\\' | ']')) => format!("\\{c}"),
            Some(c @ '!'..='~') => c.to_string(),
            _ if code <= 0xFFFF => format!("\\u{code:04X}"),
            _ => format!("\\U{code:06X}"),
        };
        let range = |&(low, high): &(u32, u32)| if low == high { spelt(low) } else { spelt(low) + "-" + &spelt(high) };
        write!(f, "[{}]", self.0.iter().map(range).collect::<String>())
    }
}
