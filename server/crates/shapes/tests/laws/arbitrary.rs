//! Random grammars, patterns and values over one small type, with their meaning worked out directly.

use std::sync::Arc;

use proptest::prelude::*;
use rascal_light_model::{Constructor, ConstructorId, DataId, DataType, Field, Type, Types};
use rascal_light_shapes::{Alt, Contents, Draft, Filter, FilterKind, Head, Ints, Kinds, Ref, Shape, Shapes};

const LEAF: Head = Head::Constructor(ConstructorId(0));
const WRAP: Head = Head::Constructor(ConstructorId(1));
const PAIR: Head = Head::Constructor(ConstructorId(2));
const MANY: Head = Head::Constructor(ConstructorId(3));

/// `data T = leaf(int) | wrap(T) | pair(T, T) | many(list[T])`
pub fn arena() -> Shapes {
    let t = || Type::Data(DataId(0), Arc::new([]));
    let declared = [
        ("leaf", vec![Type::Int]),
        ("wrap", vec![t()]),
        ("pair", vec![t(), t()]),
        ("many", vec![Type::List(t().into())]),
    ];
    let constructors = declared.map(|(name, types)| Constructor {
        name: name.into(),
        data: DataId(0),
        fields: types.into_iter().map(|ty| Field { name: None, ty }).collect(),
        keywords: Vec::new(),
    });
    let data = DataType { name: "T".into(), parameters: Vec::new(), constructors: (0..4).map(ConstructorId).collect() };
    Shapes::new(Arc::new(Types { data: vec![data], constructors: constructors.into(), ..Types::default() }))
}

#[derive(Clone, Debug)]
pub enum Tree {
    Leaf(i64),
    Wrap(Box<Tree>),
    Pair(Box<Tree>, Box<Tree>),
    Many(Vec<Tree>),
}

pub fn trees() -> impl Strategy<Value = Vec<Tree>> {
    let tree = (0..3i64).prop_map(Tree::Leaf).prop_recursive(3, 8, 2, |inner| {
        prop_oneof![
            inner.clone().prop_map(|tree| Tree::Wrap(tree.into())),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Tree::Pair(a.into(), b.into())),
            prop::collection::vec(inner, 0..3).prop_map(Tree::Many),
        ]
    });
    prop::collection::vec(tree, 24)
}

impl Tree {
    fn children(&self) -> Vec<&Tree> {
        match self {
            Self::Leaf(_) => Vec::new(),
            Self::Wrap(inner) => vec![inner],
            Self::Pair(a, b) => vec![a, b],
            Self::Many(all) => all.iter().collect(),
        }
    }

    /// Decided from the nodes alone, with none of the operations under test.
    pub fn lies_in(&self, shapes: &Shapes, shape: Shape) -> bool {
        let node = shapes.get(shape);
        let any = |head, test: &dyn Fn(&[Shape]) -> bool| node.with_head(head).iter().any(|alt| test(&alt.kids));
        node.has(Kinds::NODE)
            || match self {
                Self::Leaf(number) => any(LEAF, &|kids| shapes.ints(kids[0]).contains(*number)),
                Self::Wrap(inner) => any(WRAP, &|kids| inner.lies_in(shapes, kids[0])),
                Self::Pair(a, b) => any(PAIR, &|kids| a.lies_in(shapes, kids[0]) && b.lies_in(shapes, kids[1])),
                Self::Many(all) => any(MANY, &|kids| {
                    let holds = |list: &Alt| {
                        shapes.ints(list.kids[0]).contains(all.len() as i64)
                            && all.iter().all(|tree| tree.lies_in(shapes, list.kids[1]))
                            && is_in_order(shapes, all, list.kids[2])
                    };
                    let lists = shapes.get(kids[0]);
                    if all.is_empty() {
                        lists.has(Kinds::EMPTY_LIST)
                    } else {
                        lists.with_head(Head::List).iter().any(holds)
                    }
                }),
            }
    }
}

fn is_in_order(shapes: &Shapes, trees: &[Tree], sequence: Shape) -> bool {
    let node = shapes.get(sequence);
    let Some((first, rest)) = trees.split_first() else { return node.has(Kinds::END) };
    node.has(Kinds::CELL)
        || node.alts.iter().any(|cell| first.lies_in(shapes, cell.kids[0]) && is_in_order(shapes, rest, cell.kids[1]))
}

/// The alternatives of up to three nodes, each a constructor and two numbers: bounds, or the nodes of its children.
#[derive(Clone, Debug)]
pub struct Grammar(Vec<Vec<(u8, usize, usize)>>);

pub fn grammar() -> impl Strategy<Value = Grammar> {
    prop::collection::vec(prop::collection::vec((0..5u8, 0..3usize, 0..3usize), 1..6), 1..4).prop_map(Grammar)
}

impl Grammar {
    pub fn shape(&self, shapes: &mut Shapes) -> Shape {
        let count = self.0.len();
        let mut drafts = vec![Draft::default(); count];
        for (index, alts) in self.0.iter().enumerate() {
            for &(kind, a, b) in alts {
                let [first, second] = [a, b].map(|node| Ref::Unknown((node % count) as u32));
                match kind {
                    0 => drafts[index].push(WRAP, [first]),
                    1 => drafts[index].push(PAIR, [first, second]),
                    2 => {
                        let empty =
                            shapes.of_contents(Head::List, &Contents::new(Ints::range(b as i64, 0), Shape::EMPTY));
                        let mut list = Draft::of(shapes.get(empty).scalars.clone());
                        // Any order, or some of the first kind and then one of the second.
                        let (mut order, own) = (Draft::default(), Ref::Unknown(drafts.len() as u32));
                        order.push(Head::Cell, [first, own]);
                        order.push(Head::Cell, [second, Ref::Known(shapes.of_kinds(Kinds::END))]);
                        drafts.push(order);
                        let (every, order) = if (a + index) % 2 == 0 {
                            (first, Ref::Known(Shape::ANY_ORDER))
                        } else {
                            (Ref::Unknown(0), own)
                        };
                        list.push(
                            Head::List,
                            [Ref::Known(shapes.of_ints(Ints::at_least(b.max(1) as i64))), every, order],
                        );
                        drafts.push(list);
                        let list = Ref::Unknown(drafts.len() as u32 - 1);
                        drafts[index].push(MANY, [list]);
                    }
                    _ => drafts[index]
                        .push(LEAF, [Ref::Known(shapes.of_ints(Ints::range(a.min(b) as i64, a.max(b) as i64)))]),
                }
            }
        }
        shapes.solve(drafts)[0]
    }
}

#[derive(Clone, Debug)]
pub enum Pattern {
    Any,
    Leaf(i64),
    Wrap(Box<Pattern>),
    Pair(Box<Pattern>, Box<Pattern>),
    /// `None` is a star. With `true`, the filter keeps the order.
    Many(Vec<Option<Pattern>>, bool),
    Not(Box<Pattern>),
    Deep(Box<Pattern>, bool),
}

pub fn pattern() -> impl Strategy<Value = Pattern> {
    prop_oneof![Just(Pattern::Any), (0..3i64).prop_map(Pattern::Leaf)].prop_recursive(3, 8, 3, |inner| {
        prop_oneof![
            inner.clone().prop_map(|inner| Pattern::Wrap(inner.into())),
            (inner.clone(), inner.clone()).prop_map(|(a, b)| Pattern::Pair(a.into(), b.into())),
            (prop::collection::vec(prop::option::of(inner.clone()), 0..4), any::<bool>())
                .prop_map(|(items, in_order)| Pattern::Many(items, in_order)),
            inner.clone().prop_map(|inner| Pattern::Wrap(Pattern::Not(inner.into()).into())),
            (inner, any::<bool>())
                .prop_map(|(inner, locate)| Pattern::Deep(Pattern::Wrap(inner.into()).into(), locate)),
        ]
    })
}

impl Pattern {
    pub fn matches(&self, tree: &Tree) -> bool {
        fn all_match(items: &[Option<Pattern>], trees: &[Tree]) -> bool {
            match items.split_first() {
                None => trees.is_empty(),
                Some((None, later)) => (0..=trees.len()).any(|taken| all_match(later, &trees[taken..])),
                Some((Some(item), later)) => {
                    trees.first().is_some_and(|tree| item.matches(tree)) && all_match(later, &trees[1..])
                }
            }
        }
        match (self, tree) {
            (Self::Any, _) => true,
            (Self::Leaf(a), Tree::Leaf(b)) => a == b,
            (Self::Wrap(pattern), Tree::Wrap(inner)) => pattern.matches(inner),
            (Self::Pair(p, q), Tree::Pair(a, b)) => p.matches(a) && q.matches(b),
            (Self::Many(items, _), Tree::Many(trees)) => all_match(items, trees),
            (Self::Not(inner), _) => !inner.matches(tree),
            (Self::Deep(inner, _), _) => {
                inner.matches(tree) || tree.children().into_iter().any(|child| self.matches(child))
            }
            _ => false,
        }
    }

    /// Whether the shape of what it rejects can be exact.
    pub fn is_free_of_lists(&self) -> bool {
        match self {
            Self::Any | Self::Leaf(_) => true,
            Self::Wrap(inner) | Self::Deep(inner, _) => inner.is_free_of_lists(),
            Self::Pair(a, b) => a.is_free_of_lists() && b.is_free_of_lists(),
            Self::Many(..) | Self::Not(_) => false,
        }
    }

    pub fn filter(&self, shapes: &mut Shapes) -> Filter {
        let kind = match self {
            Self::Any => FilterKind::Any,
            Self::Leaf(number) => {
                let number = shapes.of_ints(Ints::one(*number));
                FilterKind::Product(LEAF, vec![shapes.filter_of(number)])
            }
            Self::Wrap(inner) => FilterKind::Product(WRAP, vec![inner.filter(shapes)]),
            Self::Pair(a, b) => FilterKind::Product(PAIR, vec![a.filter(shapes), b.filter(shapes)]),
            Self::Many(items, in_order) => {
                let items = items
                    .iter()
                    .map(|item| item.as_ref().map_or((Filter::ANY, true), |item| (item.filter(shapes), false)))
                    .collect();
                let list =
                    if *in_order { FilterKind::Sequence(items) } else { FilterKind::Collection(Head::List, items) };
                FilterKind::Product(MANY, vec![shapes.filter(list)])
            }
            Self::Not(inner) => FilterKind::Not(inner.filter(shapes)),
            Self::Deep(inner, locate) => FilterKind::Deep { inner: inner.filter(shapes), locate: *locate },
        };
        shapes.filter(kind)
    }
}

/// `wrap(shape) | pair(shape, other)`
pub fn grown(shapes: &mut Shapes, shape: Shape, other: Shape) -> Shape {
    shapes.make(Default::default(), vec![Alt::new(WRAP, [shape]), Alt::new(PAIR, [shape, other])])
}
