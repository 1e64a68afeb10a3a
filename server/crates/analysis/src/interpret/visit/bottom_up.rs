//! Bottom-up passes. The alternatives that no case can match are solved for exactly, as equations; what
//! the cases make of the others is found by iterating, with widening.

use rascal_light_shapes::{Alt, Draft, Equations, Head, Kinds, Lattice, Ref, Scalars, Shape, Widening};
use smallvec::SmallVec;

use super::rewrite::Outcome;
use super::top_down::Follow;
use super::{Position, Traversal};
use crate::interpret::Frame;

/// An alternative, with the unknown that stands for each child which the pass can change.
struct Production {
    alt: Alt,
    unknowns: SmallVec<[(usize, usize); 2]>,
}

impl Production {
    fn on(&self, results: &[Shape]) -> Alt {
        let mut alt = self.alt.clone();
        self.unknowns.iter().for_each(|&(at, unknown)| alt.kids[at] = results[unknown]);
        alt
    }

    fn push_to(&self, draft: &mut Draft, unknown_for: impl Fn(usize, usize) -> usize) {
        let unknown = |at: usize| {
            self.unknowns.iter().find(|(place, _)| *place == at).map(|&(_, unknown)| unknown_for(at, unknown))
        };
        draft.push_mapped(&self.alt, |at, kid| unknown(at).map_or(Ref::Known(kid), |index| Ref::Unknown(index as u32)));
    }
}

/// What a position holds, split into what the cases may match and what they cannot.
struct Split {
    position: Position,
    active: (Scalars, Vec<Production>),
    inert: (Scalars, Vec<Production>),
}

impl<'p> Frame<'_, 'p> {
    /// One for each position in which some case may match, the root first.
    fn splits(&mut self, traversal: &mut Traversal<'p>, subject: Shape) -> Vec<Split> {
        let holders = self.shapes().holders(traversal.any_case, subject);
        let mut positions = Equations::starting_at((subject, Shape::VALUE));
        let mut splits = Vec::new();
        while let Some(position @ (shape, declared)) = positions.pending() {
            self.visit_unknown(traversal, shape);
            let node = self.shapes().node(shape);
            let absent = Scalars::of(node.scalars.kinds & (Kinds::NOTHING | Kinds::SEQUENCE));
            let present = node.scalars.minus(&absent);
            let scalars = self.shapes().of_scalars(present.clone());
            let (active, inert) = if self.shapes().may_match(traversal.any_case, scalars) {
                (present, absent)
            } else {
                (Scalars::default(), node.scalars.clone())
            };
            let mut split = Split { position, active: (active, Vec::new()), inert: (inert, Vec::new()) };
            for alt in &node.alts {
                let may_collide = alt.head.is_collection() && holders.contains(&alt.kids[1]);
                let mut production = Production {
                    alt: if may_collide { self.allowing_collisions(alt) } else { alt.clone() },
                    unknowns: SmallVec::new(),
                };
                // Whatever replaces a child fits the child's place.
                let mut widest = production.alt.clone();
                for at in alt.subterms().filter(|&at| holders.contains(&alt.kids[at])) {
                    let place = self.place_of(alt, at, declared);
                    let Ref::Unknown(unknown) = positions.unknown((alt.kids[at], place)) else { continue };
                    production.unknowns.push((at, unknown as usize));
                    let shapes = self.shapes();
                    widest.kids[at] = match shapes.is_sequence(alt.kids[at]) {
                        true => Shape::ANY_ORDER,
                        false => shapes.with_kinds(place, shapes.get(alt.kids[at]).scalars.kinds & Kinds::NOTHING),
                    };
                }
                let is_rebuilt = !production.unknowns.is_empty() && traversal.rewrite_functions_of(alt.head).is_some();
                if is_rebuilt || (alt.head != Head::Cell && self.may_any_match(traversal, widest)) {
                    split.active.1.push(production)
                } else {
                    split.inert.1.push(production)
                }
            }
            splits.push(split);
            positions.define(Draft::default());
        }
        splits
    }

    fn may_any_match(&mut self, traversal: &Traversal, alt: Alt) -> bool {
        let mut filters = [Some(alt.head), None]
            .into_iter()
            .filter_map(|head: Option<Head>| traversal.filters.get(&head))
            .flatten()
            .peekable();
        filters.peek().is_some() && {
            let shape = self.shapes().of_alt(alt);
            filters.any(|&filter| self.shapes().may_match(filter, shape))
        }
    }

    /// What the cases make of the active part, when the children come to these results.
    fn rewritten(&mut self, traversal: &mut Traversal<'p>, split: &Split, results: &[Shape]) -> Outcome {
        let (scalars, productions) = &split.active;
        let alts = productions.iter().map(|production| production.on(results));
        let mut presented = self.shapes().make_pruned(scalars.clone(), alts.collect());
        if !traversal.visit.rewrite_functions.is_empty() {
            let changing = productions.iter().filter(|production| !production.unknowns.is_empty());
            let rebuilt =
                self.rebuilt(traversal, &changing.map(|production| production.on(results)).collect::<Vec<_>>());
            presented = self.shapes().join_exactly(presented, rebuilt);
        }
        let mut outcome = self.outcome(traversal, presented, split.position.1);
        if outcome.is_inert && outcome.kept.is_empty() {
            outcome.missed = presented;
        }
        outcome
    }

    pub(super) fn bottom_up(&mut self, traversal: &mut Traversal<'p>, subject: Shape) -> Shape {
        let splits = self.splits(traversal, subject);
        let size: usize = splits.iter().map(|split| 1 + split.active.1.len() + split.inert.1.len()).sum();
        let mut results = self.close(&splits, vec![Draft::default(); splits.len()]);
        let mut widening = None::<Widening>;
        while self.charge(2 * size).is_some() {
            traversal.rules.clear();
            let (mut extras, mut closed) = (Vec::new(), true);
            for (split, &result) in splits.iter().zip(&results) {
                let outcome = self.rewritten(traversal, split, &results);
                let shapes = self.shapes();
                let inert: Vec<Alt> = split.inert.1.iter().map(|production| production.on(&results)).collect();
                closed &= inert.iter().all(|alt| shapes.alt_within(alt, result));
                let node = shapes.node(result);
                let mut extra = Draft::of(node.scalars.clone());
                for alt in &node.alts {
                    let start = inert.partition_point(|other| other.head < alt.head);
                    let mut rivals = inert[start..].iter().take_while(|other| other.head == alt.head);
                    if !rivals.any(|other| shapes.kids_within(&alt.kids, &other.kids)) {
                        extra.push_known(alt);
                    }
                }
                for shape in outcome.shapes() {
                    if !shapes.within(shape, result) {
                        closed = false;
                        extra.include(shapes.get(shape));
                    }
                }
                extras.push(extra);
            }
            if closed {
                return results[0];
            }
            let grown = self.close(&splits, extras);
            results = match &mut widening {
                Some(widening) => {
                    widening.step_together(&mut self.engine.caches.shapes, &results, &grown, &self.landmarks)
                }
                None => grown,
            };
            widening.get_or_insert_default();
        }
        Shape::EMPTY
    }

    /// The least shapes that hold the extras, and the inert alternatives over themselves.
    fn close(&mut self, splits: &[Split], mut drafts: Vec<Draft>) -> Vec<Shape> {
        for (split, draft) in splits.iter().zip(&mut drafts) {
            draft.scalars = draft.scalars.join(&split.inert.0);
            split.inert.1.iter().for_each(|production| production.push_to(draft, |_, unknown| unknown));
        }
        let solved = self.shapes().solve(drafts);
        self.shapes().tidy_together(&solved)
    }

    /// The cases see only values in which nothing has matched, so nothing needs iterating.
    pub(super) fn bottom_up_break(&mut self, traversal: &mut Traversal<'p>, subject: Shape) -> Shape {
        let splits = self.splits(traversal, subject);
        let positions: Vec<Position> = splits.iter().map(|split| split.position).collect();
        // This first pass shows the cases more than they get to see, so its findings are left out.
        let unmatched =
            self.unrecorded(traversal, |this, traversal| this.top_down_from(traversal, &positions, Follow::Unmatched));
        // The first unknowns hold all results; the others, those in which something has matched.
        let count = splits.len();
        let mut drafts = vec![Draft::default(); 2 * count];
        for (index, split) in splits.iter().enumerate() {
            let outcome = self.rewritten(traversal, split, &unmatched);
            let mut matched = Draft::default();
            outcome.shapes().skip(1).for_each(|shape| matched.include(self.shapes().get(shape)));
            matched.scalars.kinds |= (split.active.0.kinds | split.inert.0.kinds) & Kinds::OPEN;
            for production in split.active.1.iter().chain(&split.inert.1) {
                if production.alt.head.is_collection() && !production.unknowns.is_empty() {
                    production.push_to(&mut matched, |_, unknown| unknown);
                    continue;
                }
                for &(place, _) in &production.unknowns {
                    production.push_to(&mut matched, |at, unknown| if at == place { count + unknown } else { unknown });
                }
            }
            drafts[count + index] = matched.clone();
            matched.include(self.shapes().get(unmatched[index]));
            drafts[index] = matched;
        }
        let solved = self.solve_rebuilding(traversal, drafts)[0];
        self.shapes().tidy(solved)
    }

    pub(super) fn unrecorded<T>(
        &mut self,
        traversal: &mut Traversal<'p>,
        work: impl FnOnce(&mut Self, &mut Traversal<'p>) -> T,
    ) -> T {
        let (recorder, troubles, mark) =
            (self.recorder.take(), std::mem::take(&mut self.effects.troubles), self.exits.len());
        let result = work(self, traversal);
        (self.recorder, self.effects.troubles) = (recorder, troubles);
        self.exits.truncate(mark);
        traversal.rewrites.clear();
        result
    }
}
