//! Whether all texts of a production are numbers, by running a small automaton over the grammar.

use crate::{CharClass, Grammar, ProductionId, SortId, Symbol};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Numeral {
    /// Digits, perhaps after a minus sign.
    Decimal,
    /// The same, but with no 8 or 9 after a leading 0, which makes it octal to `toInt`.
    DecimalOrOctal,
    /// A decimal, perhaps with a point and more digits.
    Real,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Start,
    Signed,
    Octal,
    Digits,
    Point,
    Fraction,
    Wrong,
}

const STATES: [State; 7] =
    [State::Start, State::Signed, State::Octal, State::Digits, State::Point, State::Fraction, State::Wrong];

/// A bit for each state.
type States = u8;

/// How many symbols are looked at before the answer is no.
const MOST_SYMBOLS: usize = 500;

fn only(state: State) -> States {
    1 << state as u8
}

struct Run<'g> {
    grammar: &'g Grammar,
    numeral: Numeral,
    symbols_left: usize,
}

impl Grammar {
    /// Conditions are left aside, so it may wrongly say no.
    pub fn always_spells(&self, id: ProductionId, numeral: Numeral) -> bool {
        let ends = Run { grammar: self, numeral, symbols_left: MOST_SYMBOLS }.production(id, only(State::Start));
        ends & !(only(State::Octal) | only(State::Digits) | only(State::Fraction)) == 0
    }
}

impl Run<'_> {
    fn next(&self, state: State, character: char) -> State {
        use State::*;
        match (state, character) {
            (Start, '-') => Signed,
            (Start | Signed, '0') if self.numeral == Numeral::DecimalOrOctal => Octal,
            (Octal, '0'..='7') => Octal,
            (Start | Signed | Digits, '0'..='9') => Digits,
            (Digits, '.') if self.numeral == Numeral::Real => Point,
            (Point | Fraction, '0'..='9') => Fraction,
            _ => Wrong,
        }
    }

    fn class(&self, class: &CharClass, from: States) -> States {
        let known = "0123456789-.";
        let has_others =
            !class.difference(&CharClass::new(known.chars().map(|c| (c.into(), c.into())))).ranges().is_empty();
        let characters = || known.chars().filter(|&c| class.contains(c.into())).chain(has_others.then_some('?'));
        let states = STATES.into_iter().filter(|&state| from & only(state) != 0);
        states
            .flat_map(|state| characters().map(move |c| (state, c)))
            .fold(0, |all, (it, c)| all | only(self.next(it, c)))
    }

    fn production(&mut self, id: ProductionId, from: States) -> States {
        let (grammar, production) = (self.grammar, self.grammar.production(id));
        match (&grammar.sort(production.sort).symbol, grammar.sort(production.sort).kind) {
            (class @ Symbol::Class(_), _) => self.symbol(class, from),
            (_, Some(crate::Kind::Lexical)) => {
                production.parts.iter().fold(from, |at, part| self.symbol(&part.symbol, at))
            }
            // Anywhere else there may be layout between symbols.
            (_, Some(_)) if matches!(&production.parts[..], [it] if matches!(it.symbol.core(), Symbol::Nonterminal(..))) => {
                self.sort(production.parts[0].sort, from)
            }
            _ => only(State::Wrong),
        }
    }

    fn sort(&mut self, sort: SortId, from: States) -> States {
        let productions = &self.grammar.sort(sort).productions;
        let unknown = if productions.is_empty() { only(State::Wrong) } else { 0 };
        productions.iter().fold(unknown, |all, &id| all | self.production(id, from))
    }

    fn symbol(&mut self, symbol: &Symbol, from: States) -> States {
        let Some(left) = self.symbols_left.checked_sub(1) else { return only(State::Wrong) };
        self.symbols_left = left;
        match symbol.core() {
            Symbol::Class(class) => self.class(class, from),
            Symbol::Literal(text) => {
                text.chars().fold(from, |at, c| self.class(&CharClass::new([(c.into(), c.into())]), at))
            }
            Symbol::Optional(inner) => from | self.symbol(inner, from),
            Symbol::Sequence(parts) => parts.iter().fold(from, |at, part| self.symbol(part, at)),
            Symbol::Choice(parts) => parts.iter().fold(0, |all, part| all | self.symbol(part, from)),
            Symbol::List { element, separator: None, nonempty } => {
                let (mut all, mut before) = (self.symbol(element, from), 0);
                while std::mem::replace(&mut before, all) != all {
                    all |= self.symbol(element, all);
                }
                if *nonempty { all } else { all | from }
            }
            name @ Symbol::Nonterminal(..) => {
                self.grammar.sort_of(name).map_or(only(State::Wrong), |it| self.sort(it, from))
            }
            _ => only(State::Wrong),
        }
    }
}
