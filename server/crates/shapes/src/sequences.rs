//! The order of the elements of lists, as automata.
//!
//! The third child of a list is a *sequence*: a shape whose alternatives are cells, each an element and the sequence
//! after it, and which has [`Kinds::END`] where the list may end. So a sequence is a state of an automaton, and
//! unions, intersections, inclusion and widening need no code of their own. [`Kinds::CELL`] stands for any
//! further elements. A list has to fit its sizes, its elements and its sequence all at once.

use rustc_hash::FxHashSet;

use crate::{Alt, Contents, Draft, Equations, Head, Ints, Kinds, Lattice, Ref, Scalars, Shape, Shapes};

/// Lists of up to this size get a state for each position.
const MOST_UNROLLED: i64 = 8;
/// The order is forgotten where it would take more states.
const MOST_STATES: usize = 96;

impl Shapes {
    /// Whether it describes the order of a list, and no value.
    pub fn is_sequence(&self, shape: Shape) -> bool {
        let node = self.get(shape);
        node.has(Kinds::SEQUENCE) || node.alts.last().is_some_and(|alt| alt.head == Head::Cell)
    }

    /// Whether the sequence says more than what comes first.
    pub fn is_ordered(&self, sequence: Shape) -> bool {
        self.get(sequence).alts.iter().any(|cell| cell.kids[1] != Shape::ANY_ORDER)
    }

    /// The sequences that start with one of these elements.
    pub(crate) fn starting_with(&mut self, first: Shape) -> Shape {
        self.of_alt(Alt::new(Head::Cell, [first, Shape::ANY_ORDER]))
    }

    /// The sequence of the list, in which nothing is left to its elements, and little to its sizes.
    pub fn spelled_out(&mut self, list: &Alt) -> Shape {
        let key = [list.kids[0], list.kids[1], list.kids[2]];
        if let Some(&known) = self.memo.spelled.get(&key) {
            return known;
        }
        let sizes = self.ints(key[0]).clone();
        let (low, high) = sizes.bounds().unwrap_or_default();
        let is_open = self.states(key[2]).iter().any(|&it| self.get(it).has(Kinds::CELL));
        let is_short = high <= MOST_UNROLLED;
        // Positions are counted up to here.
        let last = if is_short {
            high
        } else if is_open {
            low.min(3)
        } else {
            1
        };
        let mut equations = Equations::starting_at((key[2], 0));
        while let Some((state, position)) = equations.pending() {
            let (node, next) = (self.node(state), last.min(position + 1));
            let may_end = node.has(Kinds::END) && (sizes.contains(position) || (position == last && !is_short));
            let mut draft = Draft::of(Scalars::of(if may_end { Kinds::END } else { Kinds::empty() }));
            let any = node.has(Kinds::CELL).then_some([key[1], Shape::ANY_ORDER]);
            for [element, rest] in node.alts.iter().map(|cell| [cell.kids[0], cell.kids[1]]).chain(any) {
                if position < last || !is_short {
                    draft.push(Head::Cell, [Ref::Known(element), equations.unknown((rest, next))]);
                }
            }
            equations.define(draft);
        }
        let spelled = equations.solve_first(self);
        *self.memo.spelled.entry(key).or_insert(spelled)
    }

    /// The sequence and all that can follow in it.
    pub fn states(&self, sequence: Shape) -> Vec<Shape> {
        let (mut states, mut seen, mut next) = (vec![sequence], FxHashSet::from_iter([sequence]), 0);
        while let Some(&state) = states.get(next) {
            states.extend(self.get(state).alts.iter().map(|cell| cell.kids[1]).filter(|&rest| seen.insert(rest)));
            next += 1;
        }
        states
    }

    /// The spelled-out sequence of all lists in the shape, the empty one included.
    pub fn sequence_of(&mut self, shape: Shape) -> Shape {
        let node = self.node(shape);
        let mut sequences: Vec<Shape> = node.with_head(Head::List).iter().map(|list| self.spelled_out(list)).collect();
        sequences.extend(node.has(Kinds::EMPTY_LIST).then(|| self.of_kinds(Kinds::END)));
        self.union(&sequences)
    }

    /// The lists of a spelled-out sequence that have one of the sizes.
    pub fn of_sequence(&mut self, sequence: Shape, sizes: &Ints) -> Shape {
        let states = self.states(sequence);
        let elements: Vec<Shape> =
            states.iter().flat_map(|&state| &self.get(state).alts).map(|cell| cell.kids[0]).collect();
        let every = self.join_all(elements.iter().copied());
        let lengths = if states.len() > MOST_STATES { Ints::at_least(0) } else { self.lengths(sequence, states.len()) };
        let unordered = self.of_contents(Head::List, &Contents::new(lengths.meet(sizes), every));
        if states.len() > MOST_STATES || elements.iter().all(|&element| element == every) {
            return unordered;
        }
        let (node, cells) = (self.node(unordered), self.get(sequence).alts.clone());
        let order = self.make(Scalars::default(), cells);
        self.make(node.scalars.clone(), node.alts.iter().map(|list| list.with_kid(2, order)).collect())
    }

    /// A path that is longer than there are states has a cycle, and is taken to have any greater length too.
    fn lengths(&self, sequence: Shape, states: usize) -> Ints {
        let (mut lengths, mut layer) = (Ints::default(), FxHashSet::from_iter([sequence]));
        for length in 0..=states as i64 {
            if layer.iter().any(|&state| self.get(state).has(Kinds::END)) {
                lengths = lengths.join(&Ints::one(length));
            }
            layer = layer.iter().flat_map(|&state| &self.get(state).alts).map(|cell| cell.kids[1]).collect();
        }
        if layer.is_empty() {
            lengths
        } else {
            lengths.bounds().map_or(Ints::at_least(0), |(low, _)| Ints::at_least(low))
        }
    }

    /// The lists of these parts in this order. A part that is `true` is a shape of lists, and is spliced.
    pub fn concatenation(&mut self, parts: &[(Shape, bool)], sizes: &Ints) -> Shape {
        let mut after = self.of_kinds(Kinds::END);
        for &(part, is_spliced) in parts.iter().rev() {
            after = match is_spliced {
                true => {
                    let own = self.sequence_of(part);
                    self.followed_by(own, after)
                }
                false => self.of_alt(Alt::new(Head::Cell, [part, after])),
            };
        }
        self.of_sequence(after, sizes)
    }

    fn followed_by(&mut self, sequence: Shape, after: Shape) -> Shape {
        let mut equations = Equations::starting_at(sequence);
        while let Some(state) = equations.pending() {
            let (node, mut draft) = (self.node(state), Draft::default());
            if node.has(Kinds::END) {
                draft.include(self.get(after));
            }
            node.alts
                .iter()
                .for_each(|cell| draft.push(Head::Cell, [Ref::Known(cell.kids[0]), equations.unknown(cell.kids[1])]));
            equations.define(draft);
        }
        equations.solve_first(self)
    }

    /// What is left of the lists that have so many elements, without those.
    pub fn after_first(&mut self, shape: Shape, count: usize, sizes: &Ints) -> Shape {
        let mut sequence = self.sequence_of(shape);
        for _ in 0..count {
            let rests: Vec<Shape> = self.get(sequence).alts.iter().map(|cell| cell.kids[1]).collect();
            sequence = self.union(&rests);
        }
        self.of_sequence(sequence, sizes)
    }

    /// The first elements of the lists in the shape.
    pub fn first_element(&mut self, shape: Shape) -> Shape {
        let node = self.node(shape);
        let firsts: Vec<Shape> = node.with_head(Head::List).iter().map(|list| self.first_of(list)).collect();
        self.join_all(firsts)
    }

    pub(crate) fn first_of(&mut self, list: &Alt) -> Shape {
        let node = self.node(list.kids[2]);
        let first = if node.has(Kinds::CELL) { list.kids[1] } else { self.column(&node.alts, 0) };
        self.meet(first, list.kids[1])
    }

    /// The last elements of the lists in the shape.
    pub fn last_element(&mut self, shape: Shape) -> Shape {
        let mut lasts = Vec::new();
        for list in self.node(shape).with_head(Head::List) {
            let spelled = self.spelled_out(list);
            let last = self.join_all(self.endings(spelled));
            lasts.push(self.meet(last, list.kids[1]));
        }
        self.join_all(lasts)
    }

    /// The elements after which the sequence may end.
    pub(crate) fn endings(&self, sequence: Shape) -> Vec<Shape> {
        let cells = self.states(sequence).into_iter().flat_map(|state| &self.get(state).alts);
        cells.filter(|cell| self.get(cell.kids[1]).has(Kinds::END)).map(|cell| cell.kids[0]).collect()
    }

    /// The elements of some list of this size, by position. `choose` picks a number below the one that it is given.
    pub fn some_order(
        &mut self,
        list: &Alt,
        size: usize,
        choose: &mut dyn FnMut(usize) -> usize,
    ) -> Option<Vec<Shape>> {
        if list.kids[2] == Shape::ANY_ORDER {
            return Some(vec![list.kids[1]; size]);
        }
        let mut state = self.spelled_out(list);
        let states = self.states(state);
        // The states from which the end is so many elements away.
        let mut ends: Vec<FxHashSet<Shape>> =
            vec![states.iter().copied().filter(|&it| self.get(it).has(Kinds::END)).collect()];
        for distance in 1..size {
            let leads_there =
                |state: &Shape| self.get(*state).alts.iter().any(|cell| ends[distance - 1].contains(&cell.kids[1]));
            ends.push(states.iter().copied().filter(leads_there).collect());
        }
        let mut elements = Vec::new();
        for ends in ends.iter().take(size).rev() {
            let node = self.node(state);
            let cells: Vec<&Alt> = node.alts.iter().filter(|cell| ends.contains(&cell.kids[1])).collect();
            let cell = *cells.get(choose(cells.len().max(1)))?;
            elements.push(self.meet(cell.kids[0], list.kids[1]));
            state = cell.kids[1];
        }
        Some(elements)
    }
}
