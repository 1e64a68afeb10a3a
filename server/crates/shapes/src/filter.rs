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
}

pub(crate) struct Filters {
    kinds: Vec<Arc<FilterKind>>,
    interned: FxHashMap<Arc<FilterKind>, Filter>,
}

impl Default for Filters {
    fn default() -> Self {
        let mut filters = Self { kinds: Vec::new(), interned: FxHashMap::default() };
        filters.intern(FilterKind::Any);
        filters.intern(FilterKind::Maybe(Filter::ANY));
        filters
    }
}

impl Filters {
    fn intern(&mut self, kind: FilterKind) -> Filter {
        if let Some(&filter) = self.interned.get(&kind) {
            return filter;
        }
        let (filter, kind) = (Filter(self.kinds.len() as u32), Arc::new(kind));
        self.kinds.push(Arc::clone(&kind));
        self.interned.insert(kind, filter);
        filter
    }
}

impl Shapes {
    pub fn filter(&mut self, kind: FilterKind) -> Filter {
        match kind {
            FilterKind::All(mut parts) => {
                parts.retain(|&part| part != Filter::ANY);
                match parts[..] {
                    [] => Filter::ANY,
                    [only] => only,
                    _ => self.filters.intern(FilterKind::All(parts)),
                }
            }
            FilterKind::Either(parts) if parts.len() == 1 => parts[0],
            kind => self.filters.intern(kind),
        }
    }

    /// Matches exactly the members of the shape.
    pub fn filter_of(&mut self, shape: Shape) -> Filter {
        self.filter(FilterKind::Between { possible: shape, certain: shape })
    }

    pub fn filter_kind(&self, filter: Filter) -> Arc<FilterKind> {
        Arc::clone(&self.filters.kinds[filter.0 as usize])
    }

    /// Adds the heads at which the filter can match; false if it can match elsewhere too. The head of a
    /// collection stands for the empty one as well.
    pub fn filter_heads(&self, filter: Filter, heads: &mut Vec<Head>) -> bool {
        match &*self.filters.kinds[filter.0 as usize] {
            FilterKind::Product(head, _) | FilterKind::Collection(head, _) => {
                heads.push(*head);
                true
            }
            FilterKind::Between { possible, .. } => {
                let node = self.get(*possible);
                heads.extend(node.by_head().map(|alts| alts[0].head));
                heads.extend([Head::List, Head::Set, Head::Map].into_iter().filter(|head| node.has(head.empty())));
                node.scalars == Scalars::of(node.scalars.kinds & Kinds::EMPTY)
            }
            FilterKind::All(parts) => {
                let of_part = |&part: &Filter| {
                    let mut own = Vec::new();
                    self.filter_heads(part, &mut own).then_some(own)
                };
                parts.iter().filter_map(of_part).min_by_key(Vec::len).map(|fewest| heads.extend(fewest)).is_some()
            }
            FilterKind::Either(parts) => parts.iter().all(|&part| self.filter_heads(part, heads)),
            FilterKind::Maybe(inner) => self.filter_heads(*inner, heads),
            FilterKind::Any | FilterKind::Not(_) | FilterKind::Deep { .. } => false,
        }
    }
}

impl FilterKind {
    pub fn parts(&self) -> Vec<Filter> {
        match self {
            Self::Any | Self::Between { .. } => Vec::new(),
            Self::Product(_, parts) | Self::All(parts) | Self::Either(parts) => parts.clone(),
            Self::Collection(_, items) => items.iter().map(|&(item, _)| item).collect(),
            Self::Not(inner) | Self::Deep { inner, .. } | Self::Maybe(inner) => vec![*inner],
        }
    }
}
