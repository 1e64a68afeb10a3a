//! The smallest part of a value that a contract does not allow.

use std::collections::VecDeque;

use rascal_light_model::{Type, escape};
use rascal_light_shapes::{Alt, Contents, Filter, FilterKind, Head, Ints, Kinds, Lattice, Scalars, Shape, Shapes};
use rustc_hash::FxHashSet;

use crate::check::Checker;

/// How many pairs of nodes are compared in search of one.
const MOST_PAIRS: usize = 2_000;
/// A longer shape inside a pattern is given in brief.
const LONGEST_PART: usize = 48;

#[derive(Clone)]
pub struct Defect {
    /// Matches the offending term.
    pub term: Filter,
    /// Matches the values that have the defect: those that hold the term, or else the term itself.
    pub carrier: Filter,
    /// Matches the innermost part of the term, which may do no harm elsewhere.
    pub part: Filter,
    /// All that is out of place where that part stands.
    pub misplaced: Shape,
    /// The term as a pattern.
    pub text: String,
    /// What the contract allows in its place: an alternative with its constructor, or else all of them.
    pub nearest: Shape,
    pub has_namesake: bool,
}

impl Defect {
    /// A term that may stand nowhere.
    pub fn anywhere(shapes: &mut Shapes, term: Filter, text: String) -> Self {
        let carrier = shapes.filter(FilterKind::Deep { inner: term, locate: false });
        Self { term, carrier, part: term, misplaced: Shape::EMPTY, text, nearest: Shape::EMPTY, has_namesake: false }
    }

    /// It is wrong only as the whole value.
    pub fn is_at_root(&self) -> bool {
        self.carrier == self.term
    }
}

/// A node of the actual shape, and what is allowed there.
struct Place {
    shape: Shape,
    allowed: Shape,
    /// The place above, its alternative, and which child this is.
    parent: Option<(usize, Alt, usize)>,
}

/// Values that do not fit, whatever their children are.
struct Misfit {
    filter: Filter,
    shape: Shape,
    all: Shape,
    text: String,
}

impl Checker<'_> {
    /// The shallowest place at which `shape` has more than `allowed`, with as much around it as it takes to be wrong.
    pub(super) fn defect(&mut self, shape: Shape, allowed: Shape) -> Option<Defect> {
        // A part that can never stand where it does is the surer find.
        [false, true]
            .into_iter()
            .find_map(|with_combinations| self.shallowest_defect(shape, allowed, with_combinations))
    }

    fn shallowest_defect(&mut self, shape: Shape, allowed: Shape, with_combinations: bool) -> Option<Defect> {
        let mut places = vec![Place { shape, allowed, parent: None }];
        let (mut pending, mut seen) = (VecDeque::from([0]), FxHashSet::from_iter([(shape, allowed)]));
        while let Some(at) = pending.pop_front().filter(|_| places.len() < MOST_PAIRS) {
            let Place { shape, allowed, .. } = places[at];
            if allowed.is_empty() || self.engine.caches.shapes.within(shape, allowed) {
                continue;
            }
            if let Some(misfit) = self.misfit(shape, allowed, with_combinations) {
                return Some(self.in_context(&places, at, misfit));
            }
            let shapes = &mut self.engine.caches.shapes;
            for alt in &shapes.node(shape).alts {
                let rivals = shapes.alts_with(allowed, alt.head);
                for kid in children(alt) {
                    let (shape, allowed) = (alt.kids[kid], shapes.column(&rivals, kid));
                    if seen.insert((shape, allowed)) {
                        pending.push_back(places.len());
                        places.push(Place { shape, allowed, parent: Some((at, alt.clone(), kid)) });
                    }
                }
            }
        }
        None
    }

    fn misfit(&mut self, shape: Shape, allowed: Shape, with_combinations: bool) -> Option<Misfit> {
        let shapes = &mut self.engine.caches.shapes;
        let node = shapes.node(shape);
        let is_unknown = |shapes: &mut Shapes, alt: &Alt| {
            !alt.head.is_collection() && shapes.alts_with(allowed, alt.head).is_empty()
        };
        let unknown: Vec<Alt> = node.alts.iter().filter(|alt| is_unknown(shapes, alt)).cloned().collect();
        if let Some(alt) = unknown.iter().min_by_key(|alt| alt.kids.len()) {
            let (filter, shape) =
                (shapes.filter(FilterKind::Product(alt.head, Vec::new())), shapes.of_alt(alt.clone()));
            let all = shapes.make(Scalars::default(), unknown.clone());
            return Some(Misfit { filter, shape, all, text: self.pattern_text(alt, |_, _| None) });
        }
        for head in [Head::List, Head::Set, Head::Map] {
            let sizes = shapes.contents(shape, head).sizes.minus(&shapes.contents(allowed, head).sizes);
            if let Some(&(low, high)) = sizes.intervals().first() {
                let any = Contents { values: Shape::VALUE, ..Contents::new(Ints::range(low, high), Shape::VALUE) };
                let shape = shapes.of_contents(head, &any);
                return Some(Misfit {
                    filter: shapes.filter_of(shape),
                    shape,
                    all: shape,
                    text: sized_text(head, low, high),
                });
            }
        }
        let scalars = shapes
            .of_scalars(Scalars { kinds: node.scalars.kinds - Kinds::OPEN - Kinds::NOTHING, ..node.scalars.clone() });
        let mut rest = shapes.minus(scalars, allowed);
        let mut text = None;
        if rest.is_empty() {
            let (alt, columns) = node
                .alts
                .iter()
                .filter(|_| with_combinations)
                .find_map(|alt| wrong_combination(shapes, alt, allowed))?;
            rest = shapes.of_alt(alt.clone());
            let part = |this: &mut Self, at: usize| {
                let (kid, shapes) = (alt.kids[at], &mut this.engine.caches.shapes);
                let head = shapes
                    .get(kid)
                    .alts
                    .iter()
                    .map(|alt| alt.head)
                    .find(|head| head.is_collection())
                    .unwrap_or(Head::List);
                let [own, all] = [kid, columns[at]].map(|shape| shapes.contents(shape, head).sizes);
                match own.bounds() {
                    _ if shapes.within(columns[at], kid) => None,
                    Some((low, high)) if head.is_collection() && own != all => Some(sized_text(head, low, high)),
                    _ => Some(this.part_text(kid)),
                }
            };
            text = (!alt.head.is_collection()).then(|| self.pattern_text(&alt, part));
        }
        let text = text.unwrap_or_else(|| self.part_text(rest));
        Some(Misfit { filter: self.engine.caches.shapes.filter_of(rest), shape: rest, all: rest, text })
    }

    /// Adds parents until no allowed value has such a subterm, and to the text until it says where a bare part stands.
    fn in_context(&mut self, places: &[Place], mut at: usize, misfit: Misfit) -> Defect {
        let Misfit { mut filter, mut shape, all, mut text } = misfit;
        let (part, mut term, innermost) = (filter, None, places[at].allowed);
        loop {
            let shapes = &mut self.engine.caches.shapes;
            // A collection is built in steps, and is better blamed where a constructor takes it.
            let is_ready =
                places[at].parent.is_none() || shapes.get(shape).alts.iter().all(|alt| !alt.head.is_collection());
            if term.is_none() && is_ready && shapes.found(filter, places[0].allowed).is_empty() {
                term = Some(filter);
            }
            let is_telling = |alt: &Alt| matches!(alt.head, Head::Constructor(id) if !shapes.types().constructor(id).fields.is_empty());
            let is_done = term.is_some() && shapes.get(shape).alts.first().is_some_and(is_telling);
            let Some((parent, alt, kid)) = places[at].parent.as_ref().filter(|_| !is_done) else { break };
            (filter, shape) = enclosing(shapes, alt, *kid, filter, shape);
            text = self.pattern_text(alt, |_, at| (at == *kid).then(|| text.clone()));
            at = *parent;
        }
        let shapes = &mut self.engine.caches.shapes;
        let namesakes = nearest_alternative(shapes, shape, places[at].allowed);
        let has_namesake = !namesakes.is_empty();
        let nearest = if has_namesake { namesakes } else { innermost };
        let carrier = term.map_or(filter, |inner| shapes.filter(FilterKind::Deep { inner, locate: false }));
        Defect { term: term.unwrap_or(filter), carrier, part, misplaced: all, text, nearest, has_namesake }
    }

    /// The alternative as a pattern, with `_` for the children that `part` has no text for.
    fn pattern_text(&mut self, alt: &Alt, mut part: impl FnMut(&mut Self, usize) -> Option<String>) -> String {
        let parts: Vec<Option<String>> = children(alt).map(|at| part(self, at)).collect();
        fn listed(parts: &[Option<String>]) -> Vec<&str> {
            parts.iter().map(|part| part.as_deref().unwrap_or("_")).collect()
        }
        match alt.head {
            Head::Constructor(id) => {
                let constructor = self.engine.program.types().constructor(id);
                let (fields, keywords) = parts.split_at(constructor.fields.len());
                let keywords = constructor.keywords.iter().zip(keywords);
                let keywords: Vec<String> = keywords
                    .filter_map(|((field, _), text)| {
                        Some(format!("{} = {}", escape(field.name.as_ref()?), text.as_ref()?))
                    })
                    .collect();
                let all: Vec<&str> = listed(fields).into_iter().chain(keywords.iter().map(String::as_str)).collect();
                format!("{}({})", escape(&constructor.name), all.join(", "))
            }
            Head::Tuple(_) => format!("<{}>", listed(&parts).join(", ")),
            Head::List if alt.kids[0] == Shape::ONE => format!("[{}]", listed(&parts)[0]),
            Head::List => format!("[*_, {}, *_]", listed(&parts)[0]),
            Head::Set => format!("{{{}, *_}}", listed(&parts)[0]),
            Head::Map => format!("({}, …)", listed(&parts).join(": ")),
            Head::Closure(_) | Head::Cell => "_".to_owned(),
        }
    }

    pub(super) fn part_text(&mut self, shape: Shape) -> String {
        let text = self.text(shape, &Type::Value);
        if text.definitions.is_empty() && text.text.len() <= LONGEST_PART {
            return text.text.clone();
        }
        let shapes = &mut self.engine.caches.shapes;
        match shapes.node(shape).alts.first() {
            Some(alt) if alt.head.is_collection() => {
                let (low, high) = shapes.contents(shape, alt.head).sizes.bounds().unwrap_or_default();
                sized_text(alt.head, low, high)
            }
            Some(alt) => self.pattern_text(alt, |_, _| None),
            None => text.brief.clone(),
        }
    }
}

/// The children that hold subterms, each once.
fn children(alt: &Alt) -> std::ops::Range<usize> {
    if alt.head == Head::List { 1..2 } else { alt.subterms() }
}

fn sized_text(head: Head, low: i64, high: i64) -> String {
    let (name, open, close) = match head {
        Head::List => ("list[_]", '[', ']'),
        Head::Set => ("set[_]", '{', '}'),
        _ => ("map[_, _]", '(', ')'),
    };
    match (low, high) {
        (0..=4, _) if low == high && (head != Head::Map || low == 0) => {
            format!("{open}{}{close}", vec!["_"; low as usize].join(", "))
        }
        (_, i64::MAX) => format!("{name}{{{low}..}}"),
        _ => format!("{name}{{{low}..{high}}}"),
    }
}

/// Children that each may stand where they do, but not together; and all that may stand at each place.
fn wrong_combination(shapes: &mut Shapes, alt: &Alt, allowed: Shape) -> Option<(Alt, Vec<Shape>)> {
    let rivals = shapes.alts_with(allowed, alt.head);
    let columns: Vec<Shape> = (0..alt.kids.len()).map(|at| shapes.column(&rivals, at)).collect();
    let mut fitting = alt.clone();
    for at in children(alt) {
        fitting.kids[at] = shapes.meet(alt.kids[at], columns[at]);
    }
    let can_clash = if alt.head.is_collection() { fitting == *alt } else { rivals.len() > 1 };
    if fitting.is_empty() || !can_clash || shapes.alt_within(&fitting, allowed) {
        return None;
    }
    let fitting = shapes.of_alt(fitting);
    let rest = shapes.minus(fitting, allowed);
    let node = shapes.node(rest);
    let is_outside = |alt: &&Alt| {
        let shape = shapes.of_alt((*alt).clone());
        !shapes.overlaps(shape, allowed)
    };
    Some((node.alts.iter().find(is_outside).or(node.alts.first())?.clone(), columns))
}

/// The filter and the shape of the values of this alternative that have such a child.
fn enclosing(shapes: &mut Shapes, alt: &Alt, kid: usize, filter: Filter, shape: Shape) -> (Filter, Shape) {
    let (any, one) = ((Filter::ANY, true), (filter, false));
    let kind = match alt.head {
        Head::List => FilterKind::Collection(Head::List, vec![any, one, any]),
        Head::Set => FilterKind::Collection(Head::Set, vec![one, any]),
        // No filter asks for one entry. A shape does not tell the entries apart either.
        Head::Map => {
            let (shape, maps) = (
                shapes.matching(filter, alt.kids[kid]),
                Alt::new(Head::Map, [Shape::POSITIVE, Shape::VALUE, Shape::VALUE]),
            );
            let maps = shapes.of_alt(maps.with_kid(kid, shape));
            FilterKind::Between { possible: maps, certain: maps }
        }
        head => FilterKind::Product(head, (0..=kid).map(|at| if at == kid { filter } else { Filter::ANY }).collect()),
    };
    let alt = if alt.head.is_collection() { alt.clone() } else { alt.with_kid(kid, shape) };
    (shapes.filter(kind), shapes.of_alt(alt))
}

/// The allowed alternative with the head of the shape that agrees with it on the most children, and on the first.
fn nearest_alternative(shapes: &mut Shapes, shape: Shape, allowed: Shape) -> Shape {
    let built = shapes.get(shape).alts.first().filter(|alt| matches!(alt.head, Head::Constructor(_)));
    let Some(alt) = built.cloned() else { return Shape::EMPTY };
    let rivals = shapes.alts_with(allowed, alt.head);
    let agreement = |rival: &&Alt| {
        let overlapping: Vec<bool> = children(&alt).map(|at| shapes.overlaps(alt.kids[at], rival.kids[at])).collect();
        (overlapping.iter().filter(|it| **it).count(), overlapping)
    };
    let nearest = rivals.iter().rev().max_by_key(agreement).cloned();
    nearest.map_or(Shape::EMPTY, |alt| shapes.of_alt(alt))
}
