//! A bounded search for sentences with two trees.

use rustc_hash::FxHashSet;

use crate::{Ambiguity, Failure, Input, Parser, Sampler, SortId};

/// What making up a sentence is charged, in the steps of the parser.
const SAMPLING: u64 = 8;

#[derive(Clone, Debug)]
pub struct Ambiguous {
    pub sentence: String,
    /// Its sort is the one that was searched, and its range the whole sentence.
    pub ambiguity: Ambiguity,
}

impl Parser {
    /// For each of these nonterminals, the shortest of the sentences tried that it parses in two ways. Those nest one
    /// production in another, which shows most mistakes of priority, of lists and of keywords. They are tried from the
    /// shortest on, until the steps run out.
    pub fn ambiguities(&self, sorts: &[SortId], mut steps: u64) -> Vec<Ambiguous> {
        let sampler = Sampler::new(self);
        let mut sentences = FxHashSet::default();
        for &sort in sorts {
            for derivation in sampler.derivations(sort).take((steps / 2 / SAMPLING) as usize) {
                steps -= SAMPLING;
                sentences.extend(["", " "].map(|gap| (sampler.text(&derivation, gap, 0), sort)));
            }
        }
        let mut sentences: Vec<_> = sentences.into_iter().collect();
        sentences.sort_unstable_by(|a, b| (a.0.len(), a).cmp(&(b.0.len(), b)));
        let mut found: Vec<Ambiguous> = Vec::new();
        for (sentence, sort) in sentences {
            if found.iter().any(|it| it.ambiguity.sort == sort) {
                continue;
            }
            match self.parse(&self.grammar().sort(sort).symbol, &Input::from(sentence.as_str()), &mut steps) {
                Err(Failure::Ambiguous(it)) if it.sort == sort && it.range.len() == sentence.chars().count() => {
                    found.push(Ambiguous { sentence, ambiguity: *it });
                }
                Err(Failure::OutOfSteps) => break,
                _ => {}
            }
        }
        found
    }
}
