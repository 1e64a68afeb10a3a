//! A short form of a shape that has more values: its outermost constructors, and some of what it has and lacks.

use std::sync::Arc;

use crate::node::least_size_of;
use crate::{FilterKind, Lattice};
use rascal_light_model::{Type, escape};
use rustc_hash::FxHashSet;

use super::Vocabulary;
use super::grammar::{Grammar, bounds_text};
use crate::{Alt, Contents, Head, Ints, Kinds, Scalars, Shape, Shapes};

/// A node with more constructors is given by its type.
const MOST_HEADS: usize = 12;
const DEEPEST: usize = 4;
/// Longer scalars are given by their type.
const LONGEST_SCALARS: usize = 40;

/// A text that may stand in a list of shapes, and its values.
struct Outline {
    text: String,
    shape: Shape,
}

impl Shapes {
    /// A text for each of the lengths. It keeps to that length unless the name of the type does not.
    pub fn wider_forms(&mut self, shape: Shape, lengths: &[usize], vocabulary: &Vocabulary) -> Vec<String> {
        let shape = self.present(shape);
        let shape = self.printable(shape);
        let outlines: Vec<Outline> =
            (0..=DEEPEST).rev().map(|depth| self.outline_to(depth, shape, vocabulary)).collect();
        let mut known: Option<(Shape, Vec<String>)> = None;
        let form = |&length: &usize| {
            let outline =
                outlines.iter().find(|outline| outline.text.len() <= length * 3 / 4).unwrap_or(&outlines[DEEPEST]);
            known.take_if(|(whole, _)| *whole != outline.shape);
            let (_, lacking) = known.get_or_insert_with(|| {
                let with_patterns = self.is_hereditary(shape);
                (outline.shape, self.exclusions(shape, outline.shape, with_patterns).texts)
            });
            let mut text = outline.text.clone();
            for (keyword, patterns) in
                [(" with ", &self.sure_constructors(shape, outline.shape)), (" without ", lacking)]
            {
                let start = text.len();
                for pattern in patterns {
                    let joint = if text.len() == start { keyword } else { ", " };
                    if text.len() + joint.len() + pattern.len() <= length {
                        text.extend([joint, pattern]);
                    }
                }
            }
            text
        };
        lengths.iter().map(form).collect()
    }

    /// The names of some constructors that every member has, and that a member of the outline need not have.
    fn sure_constructors(&mut self, shape: Shape, outline: Shape) -> Vec<String> {
        const MOST_NAMED: usize = 3;
        let (types, mut names) = (Arc::clone(&self.types), Vec::new());
        // One that is in every member is in the smallest.
        let (mut pending, mut seen) = (vec![shape], FxHashSet::default());
        while let Some(part) = pending.pop().filter(|_| names.len() < MOST_NAMED && seen.len() < 4 * MOST_HEADS) {
            let node = self.node(part);
            let smallest = node.alts.iter().min_by_key(|alt| least_size_of(alt, |kid| self.get(kid).least_size));
            let Some(alt) = smallest.filter(|_| node.scalars.is_empty() && seen.insert(part)) else { continue };
            pending.extend(&alt.kids[alt.subterms()]);
            let Head::Constructor(id) = alt.head else { continue };
            let (name, filter) =
                (escape(&types.constructor(id).name), self.filter(FilterKind::Product(alt.head, Vec::new())));
            if !types.is_tree(id)
                && !names.contains(&name)
                && self.without(shape, filter).is_empty()
                && !self.without(outline, filter).is_empty()
            {
                names.push(name);
            }
        }
        names
    }

    fn outline_to(&mut self, depth: usize, shape: Shape, vocabulary: &Vocabulary) -> Outline {
        let (node, whole) = (self.node(shape), self.covering(shape, vocabulary));
        if self.within(whole.shape, shape) {
            return whole;
        }
        if node.alts.is_empty() {
            let (text, _) = Grammar::new(self, vocabulary).print(shape, &Type::Value);
            return if text.len() <= LONGEST_SCALARS && !text.contains(" without ") {
                Outline { text, shape }
            } else {
                whole
            };
        }
        let groups: Vec<&[Alt]> = node.by_head().collect();
        let is_spellable = |alts: &&[Alt]| match alts[0].head {
            Head::Constructor(id) => !self.types.is_tree(id) || self.types.has_label_pattern(id),
            head => groups.len() == 1 && !matches!(head, Head::Closure(_)),
        };
        let has_all_heads = groups.len() > 3 && groups.len() == self.get(whole.shape).by_head().count();
        let has_others = node.scalars != Scalars::of(node.scalars.kinds & groups[0][0].head.empty());
        if depth == 0 || groups.len() > MOST_HEADS || has_all_heads || has_others || !groups.iter().all(is_spellable) {
            return whole;
        }
        let parts: Vec<Outline> =
            groups.iter().map(|alts| self.outline_of_head(depth - 1, shape, alts, vocabulary)).collect();
        let shape = self.union(&parts.iter().map(|part| part.shape).collect::<Vec<_>>());
        let text = parts.into_iter().map(|part| part.text).collect::<Vec<_>>().join(" | ");
        // A `@shape` says much that an outline does not.
        if self.within(shape, whole.shape) && shape != whole.shape { Outline { text, shape } } else { whole }
    }

    fn outline_of_head(&mut self, depth: usize, whole: Shape, alts: &[Alt], vocabulary: &Vocabulary) -> Outline {
        let head = alts[0].head;
        let part = |shapes: &mut Self, at: usize| {
            let column = shapes.column(alts, at);
            shapes.outline_to(depth, column, vocabulary)
        };
        if let Head::Constructor(id) = head {
            let (mut alt, mut texts) = (self.any_built_by(id).clone(), Vec::new());
            for at in 0..self.types.constructor(id).fields.len() {
                let Outline { text, shape } = part(self, at);
                texts.push(if self.within(alt.kids[at], shape) { "_".to_owned() } else { text });
                alt.kids[at] = self.meet(alt.kids[at], shape);
            }
            let text = format!("{}({})", escape(&self.types.constructor(id).name), texts.join(", "));
            return Outline { text, shape: self.of_alt(alt) };
        }
        let (name, places) = match head {
            Head::List => ("list", 1..2),
            Head::Set => ("set", 1..2),
            Head::Map => ("map", 1..3),
            _ => ("tuple", 0..alts[0].kids.len()),
        };
        let (texts, parts): (Vec<String>, Vec<Shape>) =
            places.map(|at| part(self, at)).map(|it| (it.text, it.shape)).unzip();
        let text = format!("{name}[{}]", texts.join(", "));
        let Some((low, high)) = self.contents(whole, head).sizes.bounds().filter(|_| head.is_collection()) else {
            return Outline { text, shape: self.of_tuple(&parts) };
        };
        let contents = Contents { values: parts[parts.len() - 1], ..Contents::new(Ints::range(low, high), parts[0]) };
        let bounds = if (low, high) == (0, i64::MAX) { String::new() } else { bounds_text(low, high) };
        Outline { text: text + &bounds, shape: self.of_contents(head, &contents) }
    }

    /// The narrowest `@shape` that has all its values, or else its type.
    fn covering(&mut self, shape: Shape, vocabulary: &Vocabulary) -> Outline {
        let has_functions = self.subterms(&[shape]).len() == 1 && self.get(shape).has(Kinds::FUNCTION);
        let ty = if has_functions { Type::Value } else { self.type_of(shape) };
        let mut best = Outline { text: (vocabulary.type_text)(&ty), shape: self.of_type(&ty) };
        for &(ref name, named) in vocabulary.named {
            if self.within(shape, named) && self.within(named, best.shape) && named != best.shape {
                best = Outline { text: escape(name), shape: named };
            }
        }
        best
    }
}
