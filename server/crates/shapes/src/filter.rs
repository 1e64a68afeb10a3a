//! Patterns without variables, interned so that matching can be memoized.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::{Head, Kinds, Scalars, Shape, Shapes};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Filter(u32);

impl Filter {
    pub const ANY: Self = Self(0);
    /// May or may not match any value.
    pub const UNDECIDED: Self = Self(1);
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FilterKind {
    Any,
    /// Matches nothing outside `possible`, and everything in `certain`.
    Between {
        possible: Shape,
        certain: Shape,
    },
    /// A constructor or tuple. Children past the end of the list are not tested.
    Product(Head, Vec<Filter>),
    /// A list or set. An item that is `true` is a star: it tests a sublist or subset.
    Collection(Head, Vec<(Filter, bool)>),
    /// As `Collection` for a list, and what matches or fails is told apart by the order of its elements.
    Sequence(Vec<(Filter, bool)>),
    All(Vec<Filter>),
    Either(Vec<Filter>),
    Not(Filter),
    /// Matches if some subterm does. With `locate`, the matched shape says where that subterm can be,
    /// which is exact outside collections but makes the shape larger.
    Deep {
        inner: Filter,
        locate: bool,
    },
    /// Matches at most what the filter does, and may always fail.
    Maybe(Filter),
    /// Matches what the filter does, and perhaps untyped nodes. Only [`Kinds::NODE`] has those.
    OrUntyped(Filter),
}

#[derive(Default)]
pub(crate) struct Filters {
    kinds: Vec<Arc<FilterKind>>,
    heads: Vec<Option<Arc<[Head]>>>,
    interned: FxHashMap<Arc<FilterKind>, Filter>,
}

impl Shapes {
    pub fn filter(&mut self, kind: FilterKind) -> Filter {
        match kind {
            FilterKind::All(mut parts) => {
                parts.retain(|&part| part != Filter::ANY);
                match parts[..] {
                    [] => Filter::ANY,
                    [only] => only,
                    _ => self.intern_filter(FilterKind::All(parts)),
                }
            }
            FilterKind::Either(parts) if parts.len() == 1 => parts[0],
            kind => self.intern_filter(kind),
        }
    }

    /// Matches exactly the members of the shape.
    pub fn filter_of(&mut self, shape: Shape) -> Filter {
        self.filter(FilterKind::Between { possible: shape, certain: shape })
    }

    pub fn filter_kind(&self, filter: Filter) -> Arc<FilterKind> {
        Arc::clone(&self.filters.kinds[filter.0 as usize])
    }

    /// The heads at which the filter can match; `None` if it can match elsewhere too. The head of a collection
    /// stands for the empty one as well.
    pub fn filter_heads(&self, filter: Filter) -> Option<&Arc<[Head]>> {
        self.filters.heads[filter.0 as usize].as_ref()
    }

    fn intern_filter(&mut self, kind: FilterKind) -> Filter {
        if let Some(&filter) = self.filters.interned.get(&kind) {
            return filter;
        }
        self.filters.heads.push(self.heads_for(&kind));
        let (filter, kind) = (Filter(self.filters.kinds.len() as u32), Arc::new(kind));
        self.filters.kinds.push(Arc::clone(&kind));
        self.filters.interned.insert(kind, filter);
        filter
    }

    fn heads_for(&self, kind: &FilterKind) -> Option<Arc<[Head]>> {
        match kind {
            FilterKind::Product(head, _) | FilterKind::Collection(head, _) => Some([*head].into()),
            FilterKind::Sequence(_) => Some([Head::List].into()),
            FilterKind::Between { possible, .. } => {
                let node = self.get(*possible);
                let empties = [Head::List, Head::Set, Head::Map].into_iter().filter(|head| node.has(head.empty()));
                (node.scalars == Scalars::of(node.scalars.kinds & Kinds::EMPTY))
                    .then(|| node.by_head().map(|alts| alts[0].head).chain(empties).collect())
            }
            FilterKind::All(parts) => {
                parts.iter().filter_map(|&part| self.filter_heads(part)).min_by_key(|heads| heads.len()).cloned()
            }
            FilterKind::Either(parts) => {
                let each: Option<Vec<_>> = parts.iter().map(|&part| Some(&self.filter_heads(part)?[..])).collect();
                Some(each?.concat().into())
            }
            FilterKind::Maybe(inner) | FilterKind::OrUntyped(inner) => self.filter_heads(*inner).cloned(),
            FilterKind::Any | FilterKind::Not(_) | FilterKind::Deep { .. } => None,
        }
    }
}

impl FilterKind {
    pub fn parts(&self) -> Vec<Filter> {
        match self {
            Self::Any | Self::Between { .. } => Vec::new(),
            Self::Product(_, parts) | Self::All(parts) | Self::Either(parts) => parts.clone(),
            Self::Collection(_, items) | Self::Sequence(items) => items.iter().map(|&(item, _)| item).collect(),
            Self::Not(inner) | Self::Deep { inner, .. } | Self::Maybe(inner) | Self::OrUntyped(inner) => vec![*inner],
        }
    }
}
