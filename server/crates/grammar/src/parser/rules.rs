//! From productions to plain rules: regular symbols become recursion, and layout goes between the symbols.

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::conditions::{Restriction, Terminal};
use crate::priorities::{Forbidden, Side, forbidden};
use crate::{Condition, Grammar, Kind, ProductionId, SortId, Symbol};

pub type RuleId = u32;
/// A position in a rule. Those of one rule are consecutive.
pub type SlotId = u32;
/// The left side of some rules.
pub type GoalId = u32;

#[derive(Debug)]
pub struct Rule {
    pub goal: GoalId,
    /// Without one, its children count as those of its parent.
    pub production: Option<ProductionId>,
    pub first_slot: SlotId,
    pub first: Lookahead,
}

#[derive(Debug)]
pub struct Slot {
    pub rule: RuleId,
    /// None at the end of the rule.
    pub next: Option<Step>,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub target: Target,
    /// Of the tree that it gives. None for a part of a list.
    pub sort: Option<SortId>,
    pub is_field: bool,
    /// The list of which it is an element. A hole for such a list may stand here.
    pub list: Option<SortId>,
    pub checks: Vec<Restriction>,
    /// By [`ProductionId`].
    forbidden: FixedBitSet,
}

#[derive(Clone, Debug)]
pub enum Target {
    Terminal(Terminal, ProductionId),
    Goal(GoalId),
}

impl Step {
    fn to(goal: GoalId) -> Self {
        let target = Target::Goal(goal);
        Self { target, sort: None, is_field: false, list: None, checks: Vec::new(), forbidden: FixedBitSet::new() }
    }

    fn forbid(&mut self, productions: impl IntoIterator<Item = ProductionId>) {
        self.forbidden.extend(productions.into_iter().map(|id| id.0 as usize));
    }

    pub fn allows(&self, rule: &Rule) -> bool {
        rule.production.is_none_or(|production| !self.forbidden.contains(production.0 as usize))
    }
}

/// How the texts of a rule may begin. What is no ASCII character is always let through.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Lookahead {
    ascii: u128,
    may_be_empty: bool,
}

impl Lookahead {
    pub fn admits(self, code: Option<u32>) -> bool {
        self.may_be_empty || code.is_some_and(|code| code >= 128 || self.ascii >> code & 1 == 1)
    }
}

#[derive(Debug, Default)]
pub struct Rules {
    pub rules: Vec<Rule>,
    pub slots: Vec<Slot>,
    pub goals: Vec<Vec<RuleId>>,
    /// A rule of one step for each sort, and one more for a list that may not be empty.
    roots: FxHashMap<(SortId, bool), RuleId>,
}

impl Rules {
    pub fn new(grammar: &Grammar, visible: &[(usize, Option<SortId>)], layout: Option<SortId>) -> Self {
        let (layouts, goals) = (visible.iter().copied().collect(), FxHashMap::default());
        let mut builder = Builder { grammar, layouts, goals, pending: Vec::new(), rules: Self::default() };
        for (id, sort) in grammar.sorts() {
            let mut symbols = vec![sort.symbol.clone()];
            if let Symbol::List { element, separator, .. } = sort.symbol.clone() {
                symbols.push(Symbol::List { element, separator, nonempty: true });
            }
            for symbol in symbols {
                let (goal, step) = (builder.new_goal(), builder.step(&symbol, true, layout));
                let rule = builder.add(goal, None, vec![step]);
                builder.rules.roots.insert((id, symbol.is_nonempty_list()), rule);
            }
        }
        while let Some((goal, symbol, layout)) = builder.pending.pop() {
            builder.define(goal, &symbol, layout);
        }
        builder.rules.find_lookaheads();
        builder.rules
    }

    /// None if the sort has no rules.
    pub fn root(&self, sort: SortId, nonempty: bool) -> Option<RuleId> {
        self.roots.get(&(sort, nonempty)).copied().filter(|&rule| {
            self.steps(rule).all(|step| !matches!(step.target, Target::Goal(it) if self.goals[it as usize].is_empty()))
        })
    }

    pub fn rule(&self, id: RuleId) -> &Rule {
        &self.rules[id as usize]
    }

    pub fn slot(&self, id: SlotId) -> &Slot {
        &self.slots[id as usize]
    }

    pub fn steps(&self, rule: RuleId) -> impl Iterator<Item = &Step> {
        self.slots[self.rule(rule).first_slot as usize..].iter().map_while(|slot| slot.next.as_ref())
    }

    fn find_lookaheads(&mut self) {
        let of_terminal = |slot: &Slot| match &slot.next {
            Some(Step { target: Target::Terminal(terminal, _), .. }) => {
                Lookahead { ascii: terminal.ascii_beginnings(), may_be_empty: terminal.length() == 0 }
            }
            _ => Lookahead::default(),
        };
        let terminals: Vec<_> = self.slots.iter().map(of_terminal).collect();
        let mut goals = vec![Lookahead::default(); self.goals.len()];
        let mut users: Vec<Vec<RuleId>> = vec![Vec::new(); self.goals.len()];
        for slot in &self.slots {
            if let Some(Step { target: Target::Goal(goal), .. }) = slot.next {
                users[goal as usize].push(slot.rule);
            }
        }
        let mut pending: Vec<RuleId> = (0..self.rules.len() as RuleId).collect();
        while let Some(id) = pending.pop() {
            let mut first = Lookahead { ascii: 0, may_be_empty: true };
            for (step, slot) in self.steps(id).zip(self.rule(id).first_slot as usize..) {
                let next = if let Target::Goal(goal) = step.target { goals[goal as usize] } else { terminals[slot] };
                first = Lookahead { ascii: first.ascii | next.ascii, may_be_empty: next.may_be_empty };
                if !first.may_be_empty {
                    break;
                }
            }
            let rule = &mut self.rules[id as usize];
            rule.first = first;
            let known = &mut goals[rule.goal as usize];
            let joined =
                Lookahead { ascii: known.ascii | first.ascii, may_be_empty: known.may_be_empty || first.may_be_empty };
            if std::mem::replace(known, joined) != joined {
                pending.extend(&users[rule.goal as usize]);
            }
        }
    }
}

type Layout = Option<SortId>;

struct Builder<'g> {
    grammar: &'g Grammar,
    /// Of each visible definition.
    layouts: FxHashMap<usize, Layout>,
    goals: FxHashMap<(Symbol, Layout), GoalId>,
    pending: Vec<(GoalId, Symbol, Layout)>,
    rules: Rules,
}

impl Builder<'_> {
    fn new_goal(&mut self) -> GoalId {
        self.rules.goals.push(Vec::new());
        self.rules.goals.len() as GoalId - 1
    }

    fn add(&mut self, goal: GoalId, production: Option<ProductionId>, steps: Vec<Step>) -> RuleId {
        let rules = &mut self.rules;
        let (rule, first_slot) = (rules.rules.len() as RuleId, rules.slots.len() as SlotId);
        rules.rules.push(Rule { goal, production, first_slot, first: Lookahead::default() });
        rules.slots.extend(steps.into_iter().map(Some).chain([None]).map(|next| Slot { rule, next }));
        rules.goals[goal as usize].push(rule);
        rule
    }

    fn step(&mut self, symbol: &Symbol, is_field: bool, layout: Layout) -> Step {
        let (grammar, sort) = (self.grammar, self.grammar.sort_of(symbol));
        let productions = sort.map_or(&[][..], |sort| &grammar.sort(sort).productions);
        let target = match Terminal::of(symbol).zip(productions.first()) {
            Some((terminal, &production)) => Target::Terminal(terminal, production),
            None => Target::Goal(self.goal(symbol.core(), layout)),
        };
        let (mut checks, mut forbidden) = (Vec::new(), Vec::new());
        for condition in symbol.conditions() {
            checks.push(match condition {
                Condition::Follow { symbol, wanted } => Restriction::Follow(self.words(symbol), *wanted),
                Condition::Precede { symbol, wanted } => Restriction::Precede(self.words(symbol), *wanted),
                Condition::Exclude(symbol) => Restriction::Exclude(self.words(symbol)),
                Condition::BeginOfLine => Restriction::BeginOfLine,
                Condition::EndOfLine => Restriction::EndOfLine,
                Condition::Column(column) => Restriction::Column(*column),
                Condition::Except(label) => {
                    let is_meant = |&id: &ProductionId| grammar.production(id).label.as_ref() == Some(label);
                    forbidden.extend(productions.iter().copied().filter(is_meant));
                    continue;
                }
            });
        }
        let mut step = Step { target, sort, is_field, list: None, checks, forbidden: FixedBitSet::new() };
        step.forbid(forbidden);
        step
    }

    fn goal(&mut self, symbol: &Symbol, layout: Layout) -> GoalId {
        let has_own_layout = matches!(symbol, Symbol::Nonterminal(..) | Symbol::Start(_));
        let key = if has_own_layout { (symbol.bare(), None) } else { (symbol.clone(), layout) };
        if let Some(&goal) = self.goals.get(&key) {
            return goal;
        }
        let goal = self.new_goal();
        self.pending.push((goal, key.0.clone(), key.1));
        *self.goals.entry(key).or_insert(goal)
    }

    fn visible(&self, name: &str, arity: usize) -> Vec<usize> {
        self.grammar.defining(name, arity).into_iter().filter(|it| self.layouts.contains_key(it)).collect()
    }

    /// The literals and classes that a symbol in a condition stands for.
    fn words(&self, symbol: &Symbol) -> Vec<Terminal> {
        let (mut pending, mut seen, mut words) = (vec![symbol], Vec::new(), Vec::new());
        while let Some(symbol) = pending.pop() {
            match symbol.core() {
                Symbol::Nonterminal(name, _) if !seen.contains(&name) => {
                    seen.push(name);
                    let definitions = self.visible(name, 0).into_iter().map(|it| &self.grammar.definitions()[it]);
                    let written = definitions.flat_map(|definition| definition.body.written());
                    pending.extend(written.filter(|it| it.symbols.len() == 1).map(|it| &it.symbols[0]));
                }
                Symbol::Choice(parts) => pending.extend(parts),
                other => words.extend(Terminal::of(other)),
            }
        }
        words
    }

    fn layout_step(&mut self, layout: Layout) -> Option<Step> {
        Some(self.step(&self.grammar.sort(layout?).symbol, false, None))
    }

    fn is_layout(&self, step: &Step) -> bool {
        step.sort.is_some_and(|sort| self.grammar.sort(sort).kind == Some(Kind::Layout))
    }

    /// Layout goes between any two steps, unless one of them is layout already.
    fn spaced(&mut self, steps: Vec<Step>, layout: Layout) -> Vec<Step> {
        let mut spaced: Vec<Step> = Vec::new();
        for step in steps {
            if spaced.last().is_some_and(|last| !self.is_layout(last) && !self.is_layout(&step)) {
                spaced.extend(self.layout_step(layout));
            }
            spaced.push(step);
        }
        spaced
    }

    /// The steps of a production, whose parts are written as these symbols.
    fn steps<'s>(
        &mut self,
        id: ProductionId,
        symbols: impl IntoIterator<Item = &'s Symbol>,
        layout: Layout,
    ) -> Vec<Step> {
        let parts = &self.grammar.production(id).parts;
        let steps = symbols.into_iter().zip(parts).map(|(symbol, part)| self.step(symbol, part.is_field, layout));
        let steps = steps.collect();
        self.spaced(steps, layout)
    }

    fn define(&mut self, goal: GoalId, symbol: &Symbol, layout: Layout) {
        let grammar = self.grammar;
        let Some(sort) = grammar.sort_of(symbol) else { return };
        let productions = &grammar.sort(sort).productions;
        match symbol {
            Symbol::Nonterminal(name, arguments) => self.define_nonterminal(goal, sort, name, arguments.len()),
            Symbol::Start(name) => {
                if let Some(definition) =
                    self.visible(name, 0).into_iter().find(|&it| grammar.definitions()[it].is_start)
                {
                    let around = self.layout_step(self.layouts[&definition]);
                    let top = self.step(&Symbol::named(name.clone()), true, None);
                    self.add(
                        goal,
                        Some(productions[0]),
                        [around.clone(), Some(top), around].into_iter().flatten().collect(),
                    );
                }
            }
            Symbol::List { element, separator, nonempty } => {
                let element = Step { list: Some(sort), ..self.step(element, true, layout) };
                let separator = separator.as_ref().map(|separator| self.step(separator, false, layout));
                let elements = self.new_goal();
                let longer = [Step::to(elements)].into_iter().chain(separator).chain([element.clone()]).collect();
                let longer = self.spaced(longer, layout);
                self.add(elements, None, vec![element]);
                self.add(elements, None, longer);
                self.add(goal, Some(productions[0]), vec![Step::to(elements)]);
                if !nonempty {
                    self.add(goal, Some(productions[0]), Vec::new());
                }
            }
            Symbol::Choice(alternatives) => {
                for (at, alternative) in alternatives.iter().enumerate() {
                    let bare = alternative.bare();
                    let own = productions.iter().find(|&&id| grammar.production(id).parts[0].symbol == bare);
                    if let Some(&id) = own.filter(|_| !alternatives[..at].contains(alternative)) {
                        let steps = self.steps(id, [alternative], layout);
                        self.add(goal, Some(id), steps);
                    }
                }
            }
            _ => {
                for &id in productions {
                    let steps = self.steps(id, symbol.parts(), layout);
                    self.add(goal, Some(id), steps);
                }
            }
        }
    }

    fn define_nonterminal(&mut self, goal: GoalId, sort: SortId, name: &str, arity: usize) {
        let (grammar, definitions) = (self.grammar, self.visible(name, arity));
        let mut forbidden: Forbidden = forbidden(grammar, sort, &definitions);
        let mut done = Vec::new();
        for definition in definitions {
            let layout = self.layouts[&definition].filter(|_| grammar.definitions()[definition].kind == Kind::Syntax);
            for &id in grammar.instance(definition, sort) {
                if done.contains(&id) {
                    continue;
                }
                done.push(id);
                let mut steps = self.steps(id, grammar.production(id).parts.iter().map(|part| &part.symbol), layout);
                for (side, at) in [(Side::First, 0), (Side::Last, steps.len().saturating_sub(1))] {
                    if let Some(children) = forbidden.remove(&(id, side)) {
                        steps[at].forbid(children);
                    }
                }
                self.add(goal, Some(id), steps);
            }
        }
    }
}
