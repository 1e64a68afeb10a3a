//! The items: which rules have come how far at each position of the input.

use std::collections::BTreeMap;
use std::ops::Range;

use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

use super::rules::{GoalId, RuleId, Rules, SlotId, Step, Target};
use super::{Failure, Input, Parser};
use crate::SortId;

pub type ItemId = u32;

/// A rule that has matched from `start` to `end`, up to a slot.
pub struct Item {
    pub slot: SlotId,
    pub start: u32,
    pub end: u32,
    /// How it first came about; None at the start of a rule. It refers to earlier items only.
    pub link: Option<Link>,
}

/// An item, and what took it one step further.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Link {
    pub before: ItemId,
    pub child: Child,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Child {
    Terminal,
    Hole,
    Complete(ItemId),
    /// This complete item, inside all the items that it was the only way to complete. They were never made.
    Chain(ItemId),
}

pub struct Chart<'p> {
    pub parser: &'p Parser,
    pub input: &'p Input,
    pub items: Vec<Item>,
    /// The other ways in which an item came about.
    pub rivals: FxHashMap<ItemId, Vec<Link>>,
    /// The root rule over the whole input.
    pub accepted: ItemId,
    rules: &'p Rules,
    /// For each position in turn, sorted: the items that wait for a goal.
    waiting: Vec<(GoalId, ItemId)>,
    waiting_from: Vec<usize>,
    /// For a rule that completes and its start: the last item of its chain, if it has one.
    chains: FxHashMap<(RuleId, u32), Option<ItemId>>,
    scanned: BTreeMap<usize, Vec<Link>>,
    here: Here,
    steps: u64,
}

/// What is kept only while a position is worked on.
#[derive(Default)]
struct Here {
    position: usize,
    first_item: usize,
    /// The items that are past their first slot.
    known: FxHashMap<(SlotId, u32), ItemId>,
    /// The rules that have been begun.
    predicted: FixedBitSet,
    waiting: Vec<(GoalId, ItemId)>,
    empty: Vec<(GoalId, ItemId)>,
}

impl<'p> Chart<'p> {
    pub fn fill(parser: &'p Parser, root: RuleId, input: &'p Input, steps: &mut u64) -> Result<Self, Failure> {
        let mut chart = Self {
            parser,
            input,
            items: Vec::with_capacity(256),
            rivals: FxHashMap::default(),
            accepted: 0,
            rules: &parser.rules,
            waiting: Vec::new(),
            waiting_from: Vec::new(),
            chains: FxHashMap::default(),
            scanned: BTreeMap::new(),
            here: Here { predicted: FixedBitSet::with_capacity(parser.rules.rules.len()), ..Here::default() },
            steps: 0,
        };
        let outcome = chart.run(root, *steps);
        *steps = steps.saturating_sub(chart.steps);
        outcome.map(|accepted| Self { accepted, ..chart })
    }

    fn run(&mut self, root: RuleId, most_steps: u64) -> Result<ItemId, Failure> {
        let first_slot = self.rules.rule(root).first_slot;
        self.predict(root);
        loop {
            let mut next = self.here.first_item;
            while next < self.items.len() {
                self.process(next as ItemId);
                next += 1;
                if self.steps > most_steps {
                    return Err(Failure::OutOfSteps);
                }
            }
            let Some((position, links)) = self.scanned.pop_first() else { break };
            self.move_to(position);
            links.into_iter().for_each(|link| self.add_after(link));
        }
        let accepted =
            self.here.known.get(&(first_slot + 1, 0)).filter(|_| self.here.position == self.input.codes.len());
        accepted.copied().ok_or_else(|| Failure::Unexpected { at: self.here.position, expected: self.expected() })
    }

    fn move_to(&mut self, position: usize) {
        let here = &mut self.here;
        self.waiting_from.push(self.waiting.len());
        here.waiting.sort_unstable();
        self.waiting.append(&mut here.waiting);
        self.waiting_from.resize(position, self.waiting.len());
        here.known.clear();
        here.predicted.clear();
        here.empty.clear();
        (here.position, here.first_item) = (position, self.items.len());
    }

    pub fn item(&self, id: ItemId) -> &Item {
        &self.items[id as usize]
    }

    pub fn rule_of(&self, id: ItemId) -> RuleId {
        self.rules.slot(self.item(id).slot).rule
    }

    pub fn next_step(&self, id: ItemId) -> Option<&'p Step> {
        self.rules.slot(self.item(id).slot).next.as_ref()
    }

    fn predict(&mut self, rule: RuleId) {
        self.steps += 1;
        if !self.here.predicted.put(rule as usize) {
            let (slot, position) = (self.rules.rule(rule).first_slot, self.here.position as u32);
            self.items.push(Item { slot, start: position, end: position, link: None });
        }
    }

    fn add_after(&mut self, link: Link) {
        self.steps += 1;
        let (before, new) = (self.item(link.before), self.items.len() as ItemId);
        let (slot, start) = (before.slot + 1, before.start);
        match *self.here.known.entry((slot, start)).or_insert(new) {
            id if id == new => self.items.push(Item { slot, start, end: self.here.position as u32, link: Some(link) }),
            id => self.rivals.entry(id).or_default().push(link),
        }
    }

    fn process(&mut self, id: ItemId) {
        let Some(step) = self.next_step(id) else { return self.complete(id) };
        let (position, input, rules) = (self.here.position, self.input, self.rules);
        if !step.checks.iter().filter(|check| check.is_at_start()).all(|check| check.holds(input, position, position)) {
            return;
        }
        if let Some((_, hole)) = input.hole_at(position) {
            let is_list = matches!(self.parser.grammar.sort(hole).symbol, crate::Symbol::List { .. });
            if step.list == Some(hole) || (step.sort == Some(hole) && (!is_list || step.list.is_some())) {
                self.scan(id, Child::Hole, position + 1);
            }
        }
        match &step.target {
            Target::Terminal(terminal, _) if terminal.begins(&input.codes[position..]) => {
                self.scan(id, Child::Terminal, position + terminal.length());
            }
            Target::Terminal(..) => {}
            &Target::Goal(goal) => {
                self.here.waiting.push((goal, id));
                let next = input.codes.get(position).copied();
                for &rule in &rules.goals[goal as usize] {
                    if rules.rule(rule).first.admits(next) && step.allows(rules.rule(rule)) {
                        self.predict(rule);
                    }
                }
                for at in 0..self.here.empty.len() {
                    if self.here.empty[at].0 == goal {
                        self.advance(id, self.here.empty[at].1);
                    }
                }
            }
        }
    }

    fn may_end(&self, before: ItemId, end: usize) -> bool {
        let checks = self.next_step(before).into_iter().flat_map(|step| &step.checks);
        checks.filter(|check| !check.is_at_start()).all(|it| it.holds(self.input, self.item(before).end as usize, end))
    }

    fn scan(&mut self, before: ItemId, child: Child, end: usize) {
        match (self.may_end(before, end), Link { before, child }) {
            (false, _) => {}
            (true, link) if end == self.here.position => self.add_after(link),
            (true, link) => self.scanned.entry(end).or_default().push(link),
        }
    }

    fn advance(&mut self, before: ItemId, complete: ItemId) {
        self.steps += 1;
        if self.takes(before, self.rule_of(complete)) && self.may_end(before, self.here.position) {
            self.add_after(Link { before, child: Child::Complete(complete) });
        }
    }

    fn takes(&self, waiting: ItemId, rule: RuleId) -> bool {
        self.next_step(waiting).is_some_and(|step| step.allows(self.rules.rule(rule)))
    }

    fn complete(&mut self, id: ItemId) {
        let (rule, start) = (self.rule_of(id), self.item(id).start);
        let goal = self.rules.rule(rule).goal;
        if start as usize == self.here.position {
            self.here.empty.push((goal, id));
            for at in 0..self.here.waiting.len() {
                if self.here.waiting[at].0 == goal {
                    self.advance(self.here.waiting[at].1, id);
                }
            }
        } else if let Some(before) = self.end_of_chain(rule, start) {
            self.add_after(Link { before, child: Child::Chain(id) });
        } else {
            self.waiting_at(start, goal).for_each(|at| self.advance(self.waiting[at].1, id));
        }
    }

    /// Positions in `waiting`.
    fn waiting_at(&self, position: u32, goal: GoalId) -> Range<usize> {
        let from = self.waiting_from[position as usize];
        let to = self.waiting_from.get(position as usize + 1).copied().unwrap_or(self.waiting.len());
        let all = &self.waiting[from..to];
        from + all.partition_point(|it| it.0 < goal)..from + all.partition_point(|it| it.0 <= goal)
    }

    /// The one item that takes a complete rule, if that is sure to complete it in turn and it began earlier.
    pub fn only_taker(&self, rule: RuleId, start: u32) -> Option<ItemId> {
        let waiting = self.waiting[self.waiting_at(start, self.rules.rule(rule).goal)].iter();
        let mut takers = waiting.map(|&(_, id)| id).filter(|&id| self.takes(id, rule));
        takers.next().filter(|&id| {
            let item = self.item(id);
            item.start < start
                && self.rules.slot(item.slot + 1).next.is_none()
                && self.next_step(id).is_some_and(|step| step.checks.iter().all(|check| check.is_at_start()))
                && takers.next().is_none()
        })
    }

    fn end_of_chain(&mut self, rule: RuleId, start: u32) -> Option<ItemId> {
        let (mut path, mut key, mut last) = (Vec::new(), (rule, start), None);
        while let Some(taker) = self.only_taker(key.0, key.1) {
            if let Some(&known) = self.chains.get(&key) {
                last = known;
                break;
            }
            path.push(key);
            (last, key) = (Some(taker), (self.rule_of(taker), self.item(taker).start));
        }
        self.steps += path.len() as u64;
        self.chains.extend(path.into_iter().map(|key| (key, last)));
        last
    }

    /// What the productions that are under way could have gone on with.
    fn expected(&self) -> Vec<SortId> {
        let grammar = &self.parser.grammar;
        let is_under_way = |&id: &ItemId| {
            let production = self.rules.rule(self.rule_of(id)).production.map(|it| grammar.production(it));
            (id == 0 || self.item(id).link.is_some()) && production.is_none_or(|it| it.form != crate::Form::Token)
        };
        let items = (self.here.first_item as ItemId..self.items.len() as ItemId).filter(is_under_way);
        items.filter_map(|id| self.next_step(id)?.sort).collect()
    }
}
