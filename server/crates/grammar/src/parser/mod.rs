//! Earley's algorithm on characters, with Leo's shortcut for right recursion.
//!
//! `rules` turns productions into plain rules, `chart` finds their items, and `forest` reads trees off those.

mod chart;
mod conditions;
mod forest;
mod rules;
mod sample;

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rustc_hash::FxHashMap;

use crate::{Grammar, Name, SortId, Symbol, Tree};
use chart::Chart;
use rules::Rules;
pub use sample::Sampler;

/// The code of the first hole. No character class has it.
const FIRST_HOLE: u32 = char::MAX as u32 + 1;

/// A place in a fragment at which any tree of a sort may stand. That of a list stands for some of its elements.
pub type Hole = SortId;

#[derive(Clone, Debug, Default)]
pub struct Input {
    codes: Vec<u32>,
    holes: Vec<Hole>,
    /// The text is a part that was cut out of a tree, so what stands around it is not known.
    pub ignores_surroundings: bool,
}

impl Input {
    pub fn push_text(&mut self, text: &str) {
        self.codes.extend(text.chars().map(u32::from));
    }

    pub fn push_hole(&mut self, hole: Hole) {
        self.codes.push(FIRST_HOLE + self.holes.len() as u32);
        self.holes.push(hole);
    }

    fn hole_at(&self, position: usize) -> Option<(usize, Hole)> {
        let index = self.codes.get(position)?.checked_sub(FIRST_HOLE)? as usize;
        Some((index, self.holes[index]))
    }
}

impl From<&str> for Input {
    fn from(text: &str) -> Self {
        let mut input = Self::default();
        input.push_text(text);
        input
    }
}

#[derive(Clone, Debug)]
pub enum Failure {
    /// No sentence goes on as the input does at this position. With the sorts that could have stood there.
    Unexpected {
        at: usize,
        expected: Vec<SortId>,
    },
    Ambiguous(Box<Ambiguity>),
    /// The parser has no such sort.
    Undefined,
    OutOfSteps,
}

#[derive(Clone, Debug)]
pub struct Ambiguity {
    /// Two trees of the whole input.
    pub trees: [Tree; 2],
    /// The smallest nonterminal around the place where they differ, and its range.
    pub sort: SortId,
    pub range: Range<usize>,
    /// All trees were looked at, and they differ only in where the layout goes.
    pub is_in_layout: bool,
}

/// The one tree of a made-up text, if it has one.
#[derive(Clone, Debug, Default)]
pub struct Sentence {
    pub tree: Option<Arc<Tree>>,
    /// What it takes to parse, whether or not it was remembered.
    pub steps: u64,
}

/// The grammar as one module sees it.
#[derive(Debug)]
pub struct Parser {
    grammar: Arc<Grammar>,
    rules: Rules,
    layout: Option<SortId>,
    /// For making up sentences.
    prices: OnceLock<sample::Prices>,
    /// By sort, by whether it is a list that may not be empty, and by text.
    sentences: Mutex<FxHashMap<(SortId, bool, Name), Sentence>>,
}

impl Parser {
    /// `visible` has the position of each definition that counts, with the layout that goes between its symbols.
    /// `layout` is for the regular symbols that stand by themselves.
    pub fn new(grammar: Arc<Grammar>, visible: &[(usize, Option<SortId>)], layout: Option<SortId>) -> Self {
        let rules = Rules::new(&grammar, visible, layout);
        Self { rules, grammar, layout, prices: OnceLock::new(), sentences: Mutex::default() }
    }

    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// That of the module itself.
    pub fn layout(&self) -> Option<SortId> {
        self.layout
    }

    /// Whether it has rules for the sort.
    pub fn has(&self, sort: SortId) -> bool {
        self.rules.root(sort, false).is_some()
    }

    /// Takes what it uses from `steps`: a few for each character, unless the grammar needs to look far ahead.
    pub fn parse(&self, symbol: &Symbol, input: &Input, steps: &mut u64) -> Result<Tree, Failure> {
        let root = self.grammar.sort_of(symbol).and_then(|sort| self.rules.root(sort, symbol.is_nonempty_list()));
        let chart = Chart::fill(self, root.ok_or(Failure::Undefined)?, input, steps)?;
        forest::only_tree(&chart, steps)
    }

    /// Parses a made-up text. Short ones come up again and again, and are remembered.
    pub fn sentence(&self, symbol: &Symbol, text: &str) -> Sentence {
        const STEPS: u64 = 100_000;
        const LONGEST_REMEMBERED: usize = 64;
        const MOST_REMEMBERED: usize = 512;
        let Some(sort) = self.grammar.sort_of(symbol) else { return Sentence::default() };
        let key = (sort, symbol.is_nonempty_list(), Name::from(text));
        let remembered = || self.sentences.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = remembered().get(&key) {
            return known.clone();
        }
        let mut left = STEPS;
        let tree = self.parse(symbol, &text.into(), &mut left).ok().map(Arc::new);
        let sentence = Sentence { tree, steps: STEPS - left };
        if text.len() <= LONGEST_REMEMBERED {
            let mut remembered = remembered();
            if remembered.len() == MOST_REMEMBERED {
                remembered.clear();
            }
            remembered.insert(key, sentence.clone());
        }
        sentence
    }
}
