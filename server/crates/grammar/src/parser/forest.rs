//! Reading trees off a chart.

use super::chart::{Chart, Child, ItemId, Link};
use super::rules::{RuleId, Target};
use super::{Ambiguity, Failure};
use crate::{Grammar, Label, Node, NodeId, SortId, Symbol, Tree};

/// Up to so many other trees are compared with the first, to see whether they differ in more than layout.
const MOST_RIVALS: usize = 32;

pub fn only_tree(chart: &Chart, steps: &mut u64) -> Result<Tree, Failure> {
    let mut reader = Reader::new(chart, None);
    let (first, mut forks) = (reader.read(steps)?, reader.forks);
    let grammar = &chart.parser.grammar;
    let (mut found, mut tried) = (None, 0);
    // A rival may lead to items that the first tree does not have, with rivals of their own.
    let mut is_complete = true;
    forks.sort_unstable();
    forks.dedup();
    'search: for &fork in &forks {
        for &link in &chart.rivals[&fork] {
            let mut reader = Reader::new(chart, Some((fork, link)));
            let other = reader.read(steps)?;
            tried += 1;
            is_complete &= tried < MOST_RIVALS && reader.forks.iter().all(|it| forks.binary_search(it).is_ok());
            if !other.is_like(&first, grammar) {
                (found, is_complete) = (Some(other), false);
                break 'search;
            }
            found.get_or_insert(other);
            if tried == MOST_RIVALS {
                break 'search;
            }
        }
    }
    let Some(other) = found else { return Ok(first) };
    let (sort, range) = divergence(grammar, &first, &other);
    Err(Failure::Ambiguous(Box::new(Ambiguity { trees: [first, other], sort, range, is_in_layout: is_complete })))
}

/// The smallest nonterminal that holds all in which two trees of one input differ.
fn divergence(grammar: &Grammar, a: &Tree, b: &Tree) -> (SortId, std::ops::Range<usize>) {
    let digests = |tree: &Tree| {
        let mut digests: Vec<u64> = Vec::with_capacity(tree.nodes.len());
        for node in &tree.nodes {
            let children: Vec<_> = node.children.iter().map(|&child| digests[child]).collect();
            digests.push(std::hash::BuildHasher::hash_one(
                &rustc_hash::FxBuildHasher,
                (node.label, &node.range, children),
            ));
        }
        digests
    };
    let (ours, theirs) = (digests(a), digests(b));
    let (mut here, mut there, mut found) = (a.root(), b.root(), None);
    loop {
        let (this, that) = (&a.nodes[here], &b.nodes[there]);
        if let Label::Production(id) = this.label {
            let sort = grammar.production(id).sort;
            if found.is_none() || matches!(grammar.sort(sort).symbol, Symbol::Nonterminal(..)) {
                found = Some((sort, this.range.clone()));
            }
        }
        let mut differing = this.children.iter().zip(&that.children).filter(|&(&x, &y)| ours[x] != theirs[y]);
        match (differing.next(), differing.next()) {
            (Some((&x, &y)), None) if this.label == that.label && this.children.len() == that.children.len() => {
                (here, there) = (x, y);
            }
            _ => return found.unwrap_or((SortId(0), 0..0)),
        }
    }
}

enum Task {
    /// Read the children that an item has so far.
    Children(ItemId),
    /// Read the child of a link that ends here.
    Child(Link, usize),
    /// Make a node of all that was read since the stack had this height.
    Close { rule: RuleId, start: usize, end: usize, is_field: bool, height: Option<usize> },
    /// Note the height for the `Close` at this position among the tasks.
    Open(usize),
}

struct Reader<'c> {
    chart: &'c Chart<'c>,
    /// The one place at which it does not take an item's first link.
    detour: Option<(ItemId, Link)>,
    /// The items that it came by which have rivals.
    forks: Vec<ItemId>,
    nodes: Vec<Node>,
    stack: Vec<NodeId>,
    tasks: Vec<Task>,
}

impl<'c> Reader<'c> {
    fn new(chart: &'c Chart<'c>, detour: Option<(ItemId, Link)>) -> Self {
        Self { chart, detour, forks: Vec::new(), nodes: Vec::new(), stack: Vec::new(), tasks: Vec::new() }
    }

    fn read(&mut self, steps: &mut u64) -> Result<Tree, Failure> {
        self.tasks.push(Task::Children(self.chart.accepted));
        while let Some(task) = self.tasks.pop() {
            *steps = steps.checked_sub(1).ok_or(Failure::OutOfSteps)?;
            match task {
                Task::Children(id) => self.children(id),
                Task::Child(link, end) => self.child(link, end),
                Task::Open(at) => {
                    if let Task::Close { height, .. } = &mut self.tasks[at] {
                        *height = Some(self.stack.len());
                    }
                }
                Task::Close { rule, start, end, is_field, height } => {
                    if let Some(production) = self.chart.parser.rules.rule(rule).production {
                        let children = self.stack.split_off(height.unwrap_or(self.stack.len()));
                        self.push(Node { label: Label::Production(production), range: start..end, is_field, children });
                    }
                }
            }
        }
        Ok(Tree { nodes: std::mem::take(&mut self.nodes), codes: self.chart.input.codes.clone() })
    }

    fn push(&mut self, node: Node) {
        self.stack.push(self.nodes.len());
        self.nodes.push(node);
    }

    fn children(&mut self, id: ItemId) {
        let item = self.chart.item(id);
        if self.chart.rivals.contains_key(&id) {
            self.forks.push(id);
        }
        if let Some(link) = self.detour.take_if(|(fork, _)| *fork == id).map(|(_, link)| link).or(item.link) {
            self.tasks.extend([Task::Child(link, item.end as usize), Task::Children(link.before)]);
        }
    }

    fn child(&mut self, Link { before, child }: Link, end: usize) {
        let chart = self.chart;
        let Some(step) = chart.next_step(before) else { return };
        let (start, is_field) = (chart.item(before).end as usize, step.is_field);
        let leaf = |label| Node { label, range: start..end, is_field, children: Vec::new() };
        match (child, &step.target) {
            (Child::Hole, _) => self.push(leaf(Label::Hole(chart.input.hole_at(start).map_or(0, |(index, _)| index)))),
            (Child::Terminal, Target::Terminal(_, production)) => self.push(leaf(Label::Production(*production))),
            (Child::Terminal, Target::Goal(_)) => {}
            (Child::Complete(id), _) => self.nest(&[id], is_field, end),
            (Child::Chain(id), _) => {
                let mut chain = vec![id];
                let taker = |&id: &ItemId| chart.only_taker(chart.rule_of(id), chart.item(id).start);
                while let Some(outer) = chain.last().and_then(taker).filter(|&outer| outer != before) {
                    chain.push(outer);
                }
                self.nest(&chain, is_field, end);
            }
        }
    }

    /// Reads a complete item, as the last child of the next item, and so on outwards.
    fn nest(&mut self, chain: &[ItemId], is_outermost_field: bool, end: usize) {
        let (chart, first_close) = (self.chart, self.tasks.len());
        for (at, &id) in chain.iter().enumerate().rev() {
            let is_field =
                chain.get(at + 1).and_then(|&it| chart.next_step(it)).map_or(is_outermost_field, |it| it.is_field);
            let (rule, start) = (chart.rule_of(id), chart.item(id).start as usize);
            self.tasks.push(Task::Close { rule, start, end, is_field, height: None });
        }
        for (at, &id) in chain.iter().enumerate() {
            self.tasks.extend([Task::Children(id), Task::Open(first_close + chain.len() - 1 - at)]);
        }
    }
}
