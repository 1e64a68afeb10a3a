//! Making up sentences. Conditions are not looked at, so only the parser can tell whether one is right.

use super::Parser;
use super::conditions::Terminal;
use super::rules::{GoalId, RuleId, Step, Target};
use crate::{Kind, ProductionId, SortId};

/// A shortest text with more characters than this counts as none.
const LONGEST: usize = 200;

pub struct Sampler<'p> {
    parser: &'p Parser,
    costs: &'p [Cost],
    cheapest: &'p [Option<RuleId>],
}

/// What follows from the rules alone.
#[derive(Debug)]
pub(super) struct Prices {
    /// By rule.
    costs: Vec<Cost>,
    /// By slot: the rule that gives its step the cheapest text.
    cheapest: Vec<Option<RuleId>>,
}

/// A rule, with the rules of some of its steps. Any other step has its cheapest text.
#[derive(Clone)]
pub(crate) struct Derivation {
    rule: RuleId,
    children: Vec<(usize, Derivation)>,
}

/// Of the cheapest text of a rule: its length, and a little for each rule that it takes.
type Cost = Option<usize>;

/// What a character costs, where a rule costs 1.
const CHARACTER: usize = 64;

impl<'p> Sampler<'p> {
    pub fn new(parser: &'p Parser) -> Self {
        let Prices { costs, cheapest } = parser.prices.get_or_init(|| {
            let (mut costs, mut has_changed) = (vec![None; parser.rules.rules.len()], true);
            while std::mem::take(&mut has_changed) {
                for rule in (0..costs.len()).rev() {
                    let so_far = Sampler { parser, costs: &costs, cheapest: &[] };
                    let cost =
                        parser.rules.steps(rule as RuleId).try_fold(1, |sum, step| Some(sum + so_far.cost(step)?));
                    let cost = cost.filter(|&cost| cost <= LONGEST * CHARACTER);
                    has_changed |= std::mem::replace(&mut costs[rule], cost) != cost;
                }
            }
            let priced = Sampler { parser, costs: &costs, cheapest: &[] };
            let cheapest = |step| priced.choices(step).min_by_key(|&rule| costs[rule as usize]);
            let cheapest = parser.rules.slots.iter().map(|slot| cheapest(slot.next.as_ref()?)).collect();
            Prices { costs, cheapest }
        });
        Self { parser, costs, cheapest }
    }

    fn cost(&self, step: &Step) -> Option<usize> {
        match &step.target {
            Target::Terminal(Terminal::Class(class), _) if class.ranges().is_empty() => None,
            Target::Terminal(terminal, _) => Some(terminal.length() * CHARACTER),
            Target::Goal(_) => self.choices(step).filter_map(|rule| self.costs[rule as usize]).min(),
        }
    }

    /// The rules that may stand at a step, and are known to have a text.
    fn choices(&self, step: &Step) -> impl Iterator<Item = RuleId> {
        let rules = &self.parser.rules;
        let all = if let Target::Goal(goal) = step.target { &rules.goals[goal as usize][..] } else { &[] };
        all.iter().copied().filter(move |&rule| self.costs[rule as usize].is_some() && step.allows(rules.rule(rule)))
    }

    fn is_layout(&self, step: &Step) -> bool {
        step.sort.is_some_and(|sort| self.parser.grammar.sort(sort).kind == Some(Kind::Layout))
    }

    fn root_goal(&self, sort: SortId) -> Option<GoalId> {
        let rules = &self.parser.rules;
        if let Target::Goal(goal) = rules.steps(rules.root(sort, false)?).next()?.target { Some(goal) } else { None }
    }

    /// The text of a derivation. `gap` goes wherever layout may stand, unless that has just had one. `variant` picks
    /// among the characters of a class.
    pub(crate) fn text(&self, derivation: &Derivation, gap: &str, variant: usize) -> String {
        let mut text = String::new();
        self.write(derivation, gap, variant, &mut text);
        text
    }

    fn write(&self, derivation: &Derivation, gap: &str, variant: usize, text: &mut String) {
        for (at, step) in self.parser.rules.steps(derivation.rule).enumerate() {
            match (&step.target, derivation.children.iter().find(|(place, _)| *place == at)) {
                (_, Some((_, child))) => self.write(child, gap, variant, text),
                (Target::Terminal(Terminal::Text(codes) | Terminal::Caseless(codes), _), _) => {
                    text.extend(codes.iter().filter_map(|&code| char::from_u32(code)));
                }
                (Target::Terminal(Terminal::Class(class), _), _) => {
                    text.extend(class.examples().nth(variant).or_else(|| class.examples().next()));
                }
                _ if self.is_layout(step) && !gap.is_empty() => {
                    text.push_str(if text.ends_with(gap) { "" } else { gap })
                }
                _ => {
                    if let Some(rule) = self.cheapest[self.parser.rules.rule(derivation.rule).first_slot as usize + at]
                    {
                        self.write(&Derivation { rule, children: Vec::new() }, gap, variant, text);
                    }
                }
            }
        }
    }

    /// Each rule of the sort, alone and with one step made another way.
    pub(crate) fn derivations(&self, sort: SortId) -> impl Iterator<Item = Derivation> {
        let rules = self.root_goal(sort).map_or(&[][..], |goal| &self.parser.rules.goals[goal as usize]);
        let rules = rules.iter().filter(|&&rule| self.costs[rule as usize].is_some());
        rules.flat_map(|&rule| self.variations(rule, 1, 4))
    }

    /// `depth` counts the productions of nonterminals that may yet be entered; `room` counts any rules.
    fn variations(&self, rule: RuleId, depth: usize, room: usize) -> Vec<Derivation> {
        let (rules, grammar) = (&self.parser.rules, &self.parser.grammar);
        let mut derivations = vec![Derivation { rule, children: Vec::new() }];
        for (at, step) in rules.steps(rule).enumerate().filter(|(_, step)| room > 0 && !self.is_layout(step)) {
            let is_nonterminal = step.sort.is_some_and(|sort| grammar.sort(sort).kind.is_some());
            for choice in self.choices(step).filter(|_| depth > 0 || !is_nonterminal) {
                let is_injection = rules.steps(choice).count() == 1;
                let inner = match is_nonterminal && !is_injection {
                    true => vec![Derivation { rule: choice, children: Vec::new() }],
                    false => self.variations(choice, depth, room - 1),
                };
                derivations.extend(inner.into_iter().map(|child| Derivation { rule, children: vec![(at, child)] }));
            }
        }
        derivations
    }

    /// None if the sort has no text.
    pub fn shortest(&self, sort: SortId) -> Option<String> {
        let rule = self.parser.rules.root(sort, false).filter(|&rule| self.costs[rule as usize].is_some())?;
        Some(self.text(&Derivation { rule, children: Vec::new() }, "", 0))
    }

    /// A few short texts that a production may have, if it is a nonterminal's or a character class.
    pub fn texts_of(&self, production: ProductionId) -> Vec<String> {
        let (rules, grammar) = (&self.parser.rules, &self.parser.grammar);
        if let crate::Symbol::Class(class) = &grammar.sort(grammar.production(production).sort).symbol {
            return class.examples().map(String::from).collect();
        }
        let own = (0..rules.rules.len() as RuleId).find(|&rule| rules.rule(rule).production == Some(production));
        let derivations =
            own.filter(|&rule| self.costs[rule as usize].is_some()).map(|rule| self.variations(rule, 1, 3));
        let mut texts: Vec<String> = Vec::new();
        for derivation in derivations.iter().flatten().take(8) {
            for text in (0..3).map(|variant| self.text(derivation, "", variant)) {
                texts.extend((!texts.contains(&text)).then_some(text));
            }
        }
        texts
    }
}
