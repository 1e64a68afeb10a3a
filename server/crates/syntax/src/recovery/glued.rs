//! Reads keywords that are written as one word, such as `casetrue` or `mod2`.
//!
//! Rascal asks for white space before a name, but not before a keyword or a number. Such a word is a name too, so it
//! is taken apart only where the parser cannot go on otherwise.

use std::ops::Range;

use crate::budget::ParseBudget;
use crate::cst::Cst;
use crate::grammar;
use crate::words::{RESERVED_WORDS, is_word_character, leading_word};

/// Each attempt parses the whole declaration again, so a longer one is left as it is.
const MAX_SIZE: usize = 1 << 15;

/// How many such words before an error may be its cause, alone or together.
const MAX_SUSPECTS: usize = 3;

const MAX_KEYWORDS_IN_A_WORD: usize = 4;

const UNRESERVED_KEYWORDS: &[&str] = &[
    "bottom",
    "do",
    "function",
    "global",
    "has",
    "innermost",
    "is",
    "java",
    "left",
    "on",
    "outermost",
    "renaming",
    "right",
    "top",
    "variable",
    "view",
    "when",
];

/// The tree of a text that has no errors once some of its words are taken apart.
pub(super) fn parse_apart(text: &str, budget: &ParseBudget) -> Option<Cst> {
    let mut words = if text.len() <= MAX_SIZE { glued_words(text) } else { Vec::new() };
    if words.is_empty() {
        return None;
    }
    let mut gaps = Vec::new();
    let mut stuck = stuck_at(text, &gaps, budget);
    while let Some(offset) = stuck {
        let next_token = text.len() - super::skip_layout(text.get(offset..)?).len();
        let suspects: Vec<_> = words.iter().rev().filter(|word| word.start <= next_token).take(MAX_SUSPECTS).collect();
        // Each bit of a choice stands for one suspect.
        (gaps, stuck) = (1..1 << suspects.len()).find_map(|choice| {
            let chosen = suspects.iter().enumerate().filter(|(bit, _)| choice >> bit & 1 == 1);
            let mut more: Vec<_> = chosen.flat_map(|(_, word)| &word.joints).chain(&gaps).copied().collect();
            more.sort_unstable();
            let further = stuck_at(text, &more, budget);
            further.is_none_or(|further| further > next_token).then_some((more, further))
        })?;
        words.retain(|word| !gaps.contains(&word.joints[0]));
    }
    let spaced = with_gaps(text, &gaps);
    let cst = Cst::new(&grammar::parse_valid(&spaced, None, budget)?, 0..spaced.len());
    Some(cst.with_offsets(|offset| without_gaps(offset, &gaps)))
}

struct GluedWord {
    start: usize,
    /// Where its second and later parts start.
    joints: Vec<usize>,
}

fn glued_words(text: &str) -> Vec<GluedWord> {
    let follows_no_word = |start: usize| !text[..start].ends_with(|c| is_word_character(c) || c == '\\');
    let starts = text.match_indices(char::is_lowercase).map(|(start, _)| start).filter(|&start| follows_no_word(start));
    let glued = starts.filter_map(|start| {
        let joints = joints(text, start..start + leading_word(&text[start..]).len(), MAX_KEYWORDS_IN_A_WORD)?;
        (!joints.is_empty()).then_some(GluedWord { start, joints })
    });
    glued.collect()
}

/// `None` unless the word is made of keywords, perhaps with a number after them.
fn joints(text: &str, word: Range<usize>, parts: usize) -> Option<Vec<usize>> {
    let (letters, keywords) = (&text[word.clone()], || RESERVED_WORDS.iter().chain(UNRESERVED_KEYWORDS));
    if letters.starts_with(|c: char| c.is_ascii_digit()) || keywords().any(|keyword| *keyword == letters) {
        return Some(Vec::new());
    }
    let parts = parts.checked_sub(1)?;
    keywords().filter(|&keyword| letters.starts_with(keyword)).find_map(|keyword| {
        let joint = word.start + keyword.len();
        Some([vec![joint], joints(text, joint..word.end, parts)?].concat())
    })
}

/// Where the parser is stuck in the text, if there is a space at each of these offsets.
fn stuck_at(text: &str, gaps: &[usize], budget: &ParseBudget) -> Option<usize> {
    Some(without_gaps(grammar::first_error(&with_gaps(text, gaps), None, budget)?.offset, gaps))
}

fn with_gaps(text: &str, gaps: &[usize]) -> String {
    let mut spaced = text.to_owned();
    gaps.iter().rev().for_each(|&gap| spaced.insert(gap, ' '));
    spaced
}

fn without_gaps(offset: usize, gaps: &[usize]) -> usize {
    offset - gaps.iter().enumerate().take_while(|&(earlier, gap)| gap + earlier < offset).count()
}
