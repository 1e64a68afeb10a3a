//! Patterns that describe part of a shape.

use rascal_light_model::{ConstructorId, Name, Types, escape, quote};
use rustc_hash::FxHashSet;

use crate::{Alt, Filter, FilterKind, Head, Ints, Kinds, Shape, Shapes};

/// How many patterns one alternative may turn into.
const MOST_COMBINATIONS: usize = 12;
/// A child with more alternatives than this is not looked into.
const MOST_NESTED: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Sketch {
    Any,
    Bool(bool),
    Int(i64),
    Str(Name),
    Product(Head, Vec<Sketch>),
    /// The leading elements, and whether more may follow.
    Collection(Head, Vec<Sketch>, bool),
    /// A list or set with such an element anywhere.
    Holding(Head, Box<Sketch>),
    Not(Box<Sketch>),
    /// Any tree of a production, as a concrete pattern.
    Tree(ConstructorId),
}

impl Sketch {
    /// A pattern that matches more, and reads more easily.
    pub fn without_negations(&self) -> Self {
        match self {
            Self::Not(_) => Self::Any,
            Self::Product(head, parts) => Self::Product(*head, parts.iter().map(Self::without_negations).collect()),
            _ => self.clone(),
        }
    }

    pub fn text(&self, types: &Types) -> String {
        let listed = |parts: &[Sketch]| parts.iter().map(|part| part.text(types)).collect::<Vec<_>>();
        match self {
            Self::Any => "_".to_owned(),
            Self::Bool(value) => value.to_string(),
            Self::Int(value) => value.to_string(),
            Self::Str(text) => quote(text),
            Self::Product(Head::Constructor(id), parts) => {
                format!("{}({})", escape(&types.constructor(*id).name), listed(parts).join(", "))
            }
            Self::Product(_, parts) => format!("<{}>", listed(parts).join(", ")),
            Self::Collection(head, parts, open) => {
                let items =
                    listed(parts).into_iter().chain(open.then(|| "*_".to_owned())).collect::<Vec<_>>().join(", ");
                if *head == Head::List { format!("[{items}]") } else { format!("{{{items}}}") }
            }
            Self::Holding(Head::List, element) => format!("[*_, {}, *_]", element.text(types)),
            Self::Holding(_, element) => format!("{{{}, *_}}", element.text(types)),
            Self::Not(inner) => format!("!{}", inner.text(types)),
            Self::Tree(id) => types.production_pattern(*id).unwrap_or_else(|| "_".to_owned()),
        }
    }
}

impl Shapes {
    /// Patterns that together match all of `part`, and little else of `whole`. At most `most` are given,
    /// each as a row: the parts of a tuple, or a single pattern.
    pub fn patterns_for(&mut self, part: Shape, whole: Shape, as_rows: bool, most: usize) -> Vec<Vec<String>> {
        let sketches = self.sketches(part, whole, 3, false);
        let row = |sketch: &Sketch| match (sketch, self.get(whole).alts.first()) {
            (Sketch::Product(Head::Tuple(_), parts), _) if as_rows => {
                parts.iter().map(|part| part.text(&self.types)).collect()
            }
            (Sketch::Any, Some(alt)) if as_rows => vec!["_".to_owned(); alt.kids.len()],
            _ => vec![sketch.text(&self.types)],
        };
        // Overloaded constructors may read the same.
        let mut seen = FxHashSet::default();
        sketches.iter().map(row).filter(|row: &Vec<String>| seen.insert(row.clone())).take(most).collect()
    }

    pub(super) fn sketches(&mut self, part: Shape, whole: Shape, depth: u8, negation: bool) -> Vec<Sketch> {
        if depth == 0 || self.within(whole, part) {
            return vec![Sketch::Any];
        }
        let node = self.node(part);
        let scalars = &node.scalars;
        let few_ints =
            |ints: &Ints| ints.bounds().is_none_or(|(low, high)| high.checked_sub(low).is_some_and(|width| width < 4));
        if scalars.strings.finite().is_none()
            || !few_ints(&scalars.ints)
            || node.has(!(Kinds::SINGLE - Kinds::EMPTY_MAP))
        {
            return vec![Sketch::Any];
        }
        let mut sketches: Vec<Sketch> = Vec::new();
        let flags = [(Kinds::FALSE, Sketch::Bool(false)), (Kinds::TRUE, Sketch::Bool(true))];
        sketches.extend(flags.into_iter().filter(|(kind, _)| node.has(*kind)).map(|(_, sketch)| sketch));
        sketches.extend(scalars.ints.intervals().iter().flat_map(|&(low, high)| low..=high).map(Sketch::Int));
        sketches.extend(scalars.strings.finite().into_iter().flatten().cloned().map(Sketch::Str));
        for head in [Head::List, Head::Set].into_iter().filter(|head| node.has(head.empty())) {
            sketches.push(Sketch::Collection(head, Vec::new(), false));
        }
        for alt in &node.alts {
            sketches.extend(self.alt_sketches(alt, whole, depth - 1, negation));
        }
        let mut seen = FxHashSet::default();
        sketches.retain(|sketch| seen.insert(sketch.clone()));
        if seen.contains(&Sketch::Any) { vec![Sketch::Any] } else { sketches }
    }

    fn alt_sketches(&mut self, alt: &Alt, whole: Shape, depth: u8, negation: bool) -> Vec<Sketch> {
        // One fragment inside another may parse otherwise, so the fields of a tree are left open.
        if let Head::Constructor(id) = alt.head
            && self.types.is_tree(id)
        {
            return vec![self.types.production_pattern(id).map_or(Sketch::Any, |_| Sketch::Tree(id))];
        }
        let rivals = self.alts_with(whole, alt.head);
        let mut kid_sketches = |at: usize| {
            let (kid, all) = match (alt.head, at) {
                (Head::List, 2) => (self.first_of(alt), self.first_element(whole)),
                _ => (alt.kids[at], self.column(&rivals, at)),
            };
            // Among many alternatives, only the heads are told apart.
            let depth = if self.get(kid).alts.len() > MOST_NESTED { depth.min(1) } else { depth };
            let sketches = self.sketches(kid, all, depth, negation);
            if negation && (sketches.len() > 1 || sketches == [Sketch::Any] && depth > 0) {
                let rest = self.minus_to_depth(all, kid, 1);
                if let [only] = &self.sketches(rest, all, 1, false)[..]
                    && *only != Sketch::Any
                {
                    return vec![Sketch::Not(Box::new(only.clone()))];
                }
            }
            sketches
        };
        match alt.head {
            Head::Map | Head::Closure(_) | Head::Cell => vec![Sketch::Any],
            Head::List | Head::Set => {
                let firsts = kid_sketches(alt.kids.len() - 1);
                let Some((low, high)) = self.ints(alt.kids[0]).bounds() else { return Vec::new() };
                let with_first = |first: Sketch| {
                    let others = std::iter::repeat_n(Sketch::Any, low.clamp(1, 8) as usize - 1);
                    Sketch::Collection(alt.head, std::iter::once(first).chain(others).collect(), high > low.min(8))
                };
                firsts.into_iter().map(with_first).collect()
            }
            Head::Constructor(_) | Head::Tuple(_) => {
                let columns: Vec<Vec<Sketch>> = (0..alt.kids.len()).map(&mut kid_sketches).collect();
                let mut rows = vec![Vec::new()];
                for mut column in columns.into_iter().take(self.required_kids(alt)) {
                    if rows.len() > 1 && rows.len() * column.len() > MOST_COMBINATIONS {
                        column = vec![Sketch::Any];
                    }
                    let extended = |row: &Vec<Sketch>, part: &Sketch| [&row[..], std::slice::from_ref(part)].concat();
                    rows = rows.iter().flat_map(|row| column.iter().map(move |part| extended(row, part))).collect();
                }
                rows.into_iter().map(|row| Sketch::Product(alt.head, row)).collect()
            }
        }
    }

    pub(super) fn required_kids(&self, alt: &Alt) -> usize {
        match alt.head {
            Head::Constructor(id) => self.types.constructor(id).fields.len(),
            _ => alt.kids.len(),
        }
    }

    /// The constructors that go by the same name, and have this many fields if that is given.
    pub(super) fn namesakes(&mut self, id: ConstructorId, arity: Option<usize>) -> Vec<ConstructorId> {
        let (types, by_name) = (&self.types, &mut self.memo.namesakes);
        if by_name.is_empty() {
            for (constructor, id) in types.constructors.iter().zip((0..).map(ConstructorId)) {
                by_name.entry(constructor.name.clone()).or_default().push(id);
            }
        }
        let fits = |&&id: &&ConstructorId| arity.is_none_or(|arity| arity == types.constructor(id).fields.len());
        by_name[&types.constructor(id).name].iter().filter(fits).copied().collect()
    }

    /// What the sketch's text matches when it is read back.
    pub(super) fn sketch_filter(&mut self, sketch: &Sketch) -> Filter {
        let kind = match sketch {
            Sketch::Any => FilterKind::Any,
            Sketch::Bool(value) => return self.filter_of(Shape::of_bool(*value)),
            Sketch::Int(value) => {
                let shape = self.of_ints(Ints::one(*value));
                return self.filter_of(shape);
            }
            Sketch::Str(text) => {
                let shape = self.of_string(text.clone());
                return self.filter_of(shape);
            }
            Sketch::Product(head, parts) => {
                let parts: Vec<Filter> = parts.iter().map(|part| self.sketch_filter(part)).collect();
                let heads = match head {
                    Head::Constructor(id) => {
                        self.namesakes(*id, Some(parts.len())).into_iter().map(Head::Constructor).collect()
                    }
                    _ => vec![*head],
                };
                FilterKind::Either(
                    heads.into_iter().map(|head| self.filter(FilterKind::Product(head, parts.clone()))).collect(),
                )
            }
            Sketch::Collection(head, parts, open) => {
                let items = parts.iter().map(|part| (self.sketch_filter(part), false));
                FilterKind::Collection(*head, items.chain(open.then_some((Filter::ANY, true))).collect())
            }
            Sketch::Holding(head, element) => FilterKind::Collection(
                *head,
                vec![(Filter::ANY, true), (self.sketch_filter(element), false), (Filter::ANY, true)],
            ),
            Sketch::Tree(id) => FilterKind::Product(Head::Constructor(*id), Vec::new()),
            Sketch::Not(inner) => FilterKind::Not(self.sketch_filter(inner)),
        };
        self.filter(kind)
    }
}
