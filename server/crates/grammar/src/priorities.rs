//! Which production may not be the first or the last child of which, by priority and associativity.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Alternatives, Associativity, Grammar, ProductionId, SortId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Side {
    First,
    Last,
}

/// The productions that may not stand at one side of a parent.
pub type Forbidden = FxHashMap<(ProductionId, Side), Vec<ProductionId>>;

pub fn forbidden(grammar: &Grammar, sort: SortId, definitions: &[usize]) -> Forbidden {
    let mut reader = Reader { grammar, sort, above: FxHashMap::default(), forbidden: Forbidden::default() };
    for &definition in definitions {
        let mut written = grammar.instance(definition, sort).iter().copied();
        reader.read(&grammar.definitions()[definition].body, None, &mut written);
    }
    for parent in reader.above.keys().copied().collect::<Vec<_>>() {
        for child in reader.all_below(parent) {
            // Only where the two could have nested the other way round.
            for (side, opposite) in [(Side::First, Side::Last), (Side::Last, Side::First)] {
                if reader.recurs(child, opposite) {
                    reader.forbid(parent, side, child);
                }
            }
        }
    }
    reader.forbidden
}

struct Reader<'g> {
    grammar: &'g Grammar,
    sort: SortId,
    /// The productions that each is directly above.
    above: FxHashMap<ProductionId, Vec<ProductionId>>,
    forbidden: Forbidden,
}

fn sides(associativity: Associativity) -> &'static [Side] {
    match associativity {
        Associativity::Left | Associativity::Assoc => &[Side::Last],
        Associativity::Right => &[Side::First],
        Associativity::NonAssoc => &[Side::First, Side::Last],
    }
}

impl Reader<'_> {
    /// Gives the productions in the alternatives. `group` is the associativity of the outermost group around them.
    fn read(
        &mut self,
        alternatives: &Alternatives,
        group: Option<Associativity>,
        written: &mut dyn Iterator<Item = ProductionId>,
    ) -> Vec<ProductionId> {
        match alternatives {
            Alternatives::One(_) => written.next().into_iter().inspect(|&id| self.associate(id, group)).collect(),
            Alternatives::Reference(label) => {
                let grammar = self.grammar;
                let all = grammar.sort(self.sort).productions.iter().copied();
                all.filter(|&id| grammar.production(id).label.as_ref() == Some(label)).collect()
            }
            Alternatives::Any(parts) => parts.iter().flat_map(|part| self.read(part, group, written)).collect(),
            Alternatives::Ordered(levels) => {
                let levels: Vec<_> = levels.iter().map(|level| self.read(level, group, written)).collect();
                // Inside a group, Rascal drops the order.
                for pair in levels.windows(2).filter(|_| group.is_none()) {
                    pair[0].iter().for_each(|&higher| self.above.entry(higher).or_default().extend(&pair[1]));
                }
                levels.concat()
            }
            Alternatives::Group(associativity, inner) => {
                let members = self.read(inner, group.or(Some(*associativity)), written);
                for &parent in members.iter().filter(|_| group.is_none()) {
                    for &child in members.iter().filter(|&&child| child != parent) {
                        sides(*associativity).iter().for_each(|&side| self.forbid(parent, side, child));
                    }
                }
                members
            }
        }
    }

    fn associate(&mut self, id: ProductionId, group: Option<Associativity>) {
        let production = self.grammar.production(id);
        let Some(associativity) = production.associativity.or(group) else { return };
        // Even `non-assoc` lets a prefix or postfix operator nest in itself.
        if production.parts.len() > 1 && self.recurs(id, Side::First) && self.recurs(id, Side::Last) {
            sides(associativity).iter().for_each(|&side| self.forbid(id, side, id));
        }
    }

    fn recurs(&self, id: ProductionId, side: Side) -> bool {
        let parts = &self.grammar.production(id).parts;
        (if side == Side::First { parts.first() } else { parts.last() }).is_some_and(|part| part.sort == self.sort)
    }

    fn forbid(&mut self, parent: ProductionId, side: Side, child: ProductionId) {
        if self.recurs(parent, side) {
            self.forbidden.entry((parent, side)).or_default().push(child);
        }
    }

    fn all_below(&self, parent: ProductionId) -> FxHashSet<ProductionId> {
        let (mut pending, mut below) = (vec![parent], FxHashSet::default());
        while let Some(next) = pending.pop() {
            pending.extend(self.above.get(&next).into_iter().flatten().filter(|&&it| below.insert(it)));
        }
        below
    }
}
