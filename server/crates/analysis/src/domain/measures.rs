//! The integers by which values are related: what each unknown of a linear constraint stands for.
//!
//! Inclusions are linear too. Take any one value, the *probe*, and let a collection count 1 if it holds the probe, and
//! any value 1 if it is the probe. Then `a ⊆ b` is `a <= b`, `x in a` is `x <= a`, and a union is at most a sum.
//! That all elements of `a` exceed `n` is an inclusion too: in the set of the integers [above](Step::Above) `n`.
//! A constraint on these holds for every probe, and never mentions a number.

use rascal_light_shapes::{Head, Kinds, Lattice, Scalars, Shape, Shapes};
use smallvec::SmallVec;

use super::{Def, Domain, Step, Store, Sym, Val, Var, child_at};
use crate::domain::linear::{Stride, Unknown};

/// Measures are taken this many parts deep, and this many of one value.
const DEEPEST: usize = 2;
const MOST_MEASURES: usize = 12;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Measure {
    /// An integer, or a Boolean as 0 or 1.
    Number,
    /// Whether the probe is an element of the list or set, or a key of the map.
    Holds,
    /// Whether the probe is the value.
    Is,
    /// Whether what is [sought](super::Sought) occurs in the value.
    Contains,
}

impl Measure {
    /// What an element counts towards this measure of its collection.
    pub fn of_elements(self) -> Self {
        if self == Self::Holds { Self::Is } else { self }
    }
    pub fn of(self, sym: Sym) -> Unknown {
        self.named(sym.0.into())
    }

    /// The two highest bits stay clear.
    pub(super) fn named(self, name: u64) -> Unknown {
        Unknown((name << 2 | self as u64) & u64::MAX >> 2)
    }

    pub(super) fn taken_by(unknown: Unknown) -> Self {
        [Self::Number, Self::Holds, Self::Is, Self::Contains][(unknown.0 & 3) as usize]
    }
}

pub(super) fn symbol_of(unknown: Unknown) -> Sym {
    Sym((unknown.0 >> 2) as u32)
}

/// Whether one constraint can mention both.
pub(super) fn are_comparable(a: Unknown, b: Unknown) -> bool {
    a.is_bit() == b.is_bit()
}

/// A measure of a value or of one of its parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Path {
    pub steps: SmallVec<[Step; 2]>,
    pub measure: Measure,
}

impl Path {
    /// Whether it leads to an integer that elements may be compared with.
    pub(super) fn is_bound(&self) -> bool {
        self.measure == Measure::Number && self.steps.last() != Some(&Step::Descents)
    }
}

/// An unknown, with what the shape of its value says of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Reading {
    pub unknown: Unknown,
    pub values: Stride,
}

fn is_int(shapes: &Shapes, shape: Shape) -> bool {
    let node = shapes.get(shape);
    node.alts.is_empty() && node.scalars.kinds.is_empty() && node.scalars.strings.is_empty() && !shape.is_empty()
}

fn is_collection(shapes: &Shapes, shape: Shape) -> bool {
    let node = shapes.get(shape);
    node.scalars.within(&Scalars::of(Kinds::EMPTY))
        && node.alts.iter().all(|alt| alt.head.is_collection())
        && !shape.is_empty()
}

impl Domain<'_> {
    /// The numbers and collections that every value of the shape has in the same places.
    pub fn paths(&self, shape: Shape) -> Vec<Path> {
        let mut paths = Vec::new();
        self.add_paths(shape, &mut SmallVec::new(), &mut paths);
        paths.truncate(MOST_MEASURES);
        paths
    }

    /// The paths of a variable that holds the value, which are those of the shape and the value itself.
    pub(super) fn paths_of(&self, var: Var, val: &Val) -> Vec<Path> {
        if matches!(var, Var::Global(_) | Var::Old(_)) && self.tracked.relates() && !self.tracked.globals {
            return Vec::new();
        }
        let has_identity = self.tracked.inclusions && !self.shapes.get(val.shape).has(Kinds::NOTHING);
        let mut paths = self.paths(val.shape);
        for number in paths.clone().into_iter().filter(|path| self.tracked.bounds && path.is_bound()) {
            let above = |or_equal| number.steps.iter().cloned().chain([Step::Above { or_equal }]).collect();
            paths.extend([false, true].map(|or_equal| Path { steps: above(or_equal), measure: Measure::Holds }));
        }
        paths.extend(has_identity.then(|| Path { steps: SmallVec::new(), measure: Measure::Is }));
        paths
    }

    fn add_paths(&self, shape: Shape, steps: &mut SmallVec<[Step; 2]>, paths: &mut Vec<Path>) {
        let node = self.shapes.get(shape);
        let is_outside_constructors = steps.iter().all(|step| matches!(step, Step::Index(_)));
        if self.tracked.sought.is_some()
            && is_outside_constructors
            && !node.has(Kinds::NOTHING)
            && (!node.alts.is_empty() || node.has(Kinds::EMPTY))
        {
            paths.push(Path { steps: steps.clone(), measure: Measure::Contains });
        }
        if self.tracked.sought.is_some()
            && !self.tracked.numbers
            && !node.alts.iter().all(|alt| matches!(alt.head, Head::Tuple(_)))
        {
            return;
        }
        if is_int(self.shapes, shape) {
            paths.push(Path { steps: steps.clone(), measure: Measure::Number });
        } else if is_collection(self.shapes, shape) {
            paths.push(Path { steps: steps.iter().cloned().chain([Step::Size]).collect(), measure: Measure::Number });
            paths.extend(self.tracked.inclusions.then(|| Path { steps: steps.clone(), measure: Measure::Holds }));
            if self.tracked.ascent && self.lists_integers(shape) {
                paths.push(Path {
                    steps: steps.iter().cloned().chain([Step::Descents]).collect(),
                    measure: Measure::Number,
                });
            }
        } else if let ([first, ..], true) = (&node.alts[..], node.scalars.is_empty() && steps.len() < DEEPEST)
            && node.alts.iter().all(|alt| alt.head == first.head)
        {
            let types = self.shapes.types();
            let count = match first.head {
                Head::Constructor(id) => types.constructor(id).fields.len(),
                Head::Tuple(arity) => arity as usize,
                Head::Closure(_) if self.tracked.numbers => first.kids.len(),
                _ => 0,
            };
            for at in 0..count.min(MOST_MEASURES) {
                let mut found = Vec::new();
                steps.push(Step::to_child(types, first.head, at));
                self.add_paths(first.kids[at], steps, &mut found);
                for alt in node.alts[1..].iter().filter(|alt| alt.kids[at] != first.kids[at]) {
                    let mut others = Vec::new();
                    self.add_paths(alt.kids[at], steps, &mut others);
                    found.retain(|path| others.contains(path));
                }
                steps.pop();
                paths.append(&mut found);
            }
        }
    }

    pub fn lists_integers(&self, shape: Shape) -> bool {
        let node = self.shapes.get(shape);
        node.scalars.within(&Scalars::of(Kinds::EMPTY_LIST))
            && node.alts.iter().all(|alt| alt.head == Head::List && is_int(self.shapes, alt.kids[1]))
    }

    /// The value has to have the path.
    pub fn read(&mut self, val: &Val, path: &Path) -> Reading {
        let part = self.follow(val, &path.steps);
        let sym = if path.measure == Measure::Is { self.identity(&part) } else { part.sym };
        // That symbol names no value, so its parts name none either.
        let sym = if self.symbols.is_anonymous(sym) { self.symbols.define(Def::Fresh) } else { sym };
        Reading { unknown: path.measure.of(sym), values: self.values_in(path.measure, part.shape) }
    }

    pub fn follow(&mut self, val: &Val, steps: &[Step]) -> Val {
        steps.iter().fold(val.clone(), |whole, step| {
            let shape = self.project(whole.shape, step);
            self.part_within(&whole, step, shape)
        })
    }

    pub fn measure(&mut self, val: &Val, measure: Measure) -> Reading {
        self.read(val, &Path { steps: SmallVec::new(), measure })
    }

    /// A symbol that equal constants share.
    pub fn identity(&mut self, val: &Val) -> Sym {
        if self.shapes.is_single(val.shape) {
            self.symbols.applied(self.shapes.digest(val.shape), &[])
        } else {
            val.sym
        }
    }

    fn values_in(&self, measure: Measure, shape: Shape) -> Stride {
        match measure {
            Measure::Number if is_int(self.shapes, shape) => Stride::around(self.shapes.ints(shape)),
            Measure::Number => Stride::ALL,
            Measure::Holds if is_collection(self.shapes, shape) && self.shapes.get(shape).alts.is_empty() => {
                Stride::ZERO
            }
            Measure::Holds | Measure::Is => Stride::ALL,
            Measure::Contains => match self.tracked.sought {
                Some(sought) if !sought.may_occur_in(self.shapes, shape) => Stride::ZERO,
                Some(sought) if sought.field.is_none() && sought.builds(self.shapes, shape) => Stride::ONE,
                _ => Stride::ALL,
            },
        }
    }

    /// What the shapes in the store say of the unknown.
    pub(super) fn values_of(&mut self, store: &Store, unknown: Unknown) -> Stride {
        let (measure, sym) = (Measure::taken_by(unknown), symbol_of(unknown));
        match (self.shape_of(store, sym), self.symbols.def(sym)) {
            (Some(shape), _) => self.values_in(measure, shape),
            (None, Def::Part(_, Step::Size | Step::Descents)) if measure == Measure::Number => Stride::NATURAL,
            (None, _) => self.values_in(measure, Shape::VALUE),
        }
    }

    /// `None` unless the value surely exists: what holds of a part "if it is there" must not bound other unknowns.
    fn shape_of(&mut self, store: &Store, sym: Sym) -> Option<Shape> {
        if let Some(val) = store.iter().find_map(|(_, val)| val.known_as(sym)) {
            return Some(val.shape).filter(|&shape| !self.shapes.get(shape).has(Kinds::NOTHING));
        }
        let Def::Part(whole, step) = self.symbols.def(sym).clone() else { return None };
        let whole = self.shape_of(store, whole)?;
        let node = self.shapes.get(whole);
        let exists = match step {
            Step::Size => is_collection(self.shapes, whole),
            Step::Descents => self.lists_integers(whole),
            _ => {
                node.scalars.is_empty()
                    && node.alts.iter().all(|alt| child_at(self.shapes.types(), alt, &step).is_some())
            }
        };
        exists.then(|| self.project(whole, &step))
    }

    /// Whether the symbol can still be reached from the store.
    pub(super) fn is_live(&self, store: &Store, sym: Sym) -> bool {
        store.iter().any(|(_, val)| val.known_as(sym).is_some())
            || match self.symbols.def(sym) {
                Def::Part(_, Step::Entry(_)) => false,
                Def::Part(whole, _) => self.is_live(store, *whole),
                Def::Applied(operands) => operands.iter().all(|&operand| self.is_live(store, operand)),
                _ => false,
            }
    }
}
