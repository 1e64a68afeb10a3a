//! The order in a list as the items of a sequence.

use rustc_hash::FxHashSet;

use crate::{Alt, Kinds, Shape, Shapes};

/// A list with more states is printed without its order.
const MOST_STATES: usize = 9;

impl Shapes {
    /// Each item with the mark of its repetition. `None` if the list has no order to speak of, or one that goes round.
    pub(super) fn sequence_items(&mut self, list: &Alt) -> Option<Vec<(Shape, &'static str)>> {
        let start = self.is_ordered(list.kids[2]).then(|| self.spelled_out(list))?;
        let mut rest = Some(self.states(start)).filter(|states| states.len() <= MOST_STATES)?;
        let cells: Vec<(Shape, Shape, Shape)> = rest
            .iter()
            .flat_map(|&from| self.get(from).alts.iter().map(move |cell| (from, cell.kids[0], cell.kids[1])))
            .collect();
        let mut items: Vec<(Shape, &str)> = Vec::new();
        while !rest.is_empty() {
            let is_next = |&state: &Shape| {
                cells.iter().all(|&(from, _, to)| to != state || from == state || !rest.contains(&from))
            };
            let state = rest.remove(rest.iter().position(is_next)?);
            let [entering, looping] = [false, true].map(|is_loop| {
                let elements = cells.iter().filter(|&&(from, _, to)| to == state && (from == state) == is_loop);
                let elements = self.join_all(elements.map(|cell| cell.1));
                self.meet(elements, list.kids[1])
            });
            let mark = if self.can_end_without(start, state) { "?" } else { "" };
            for item in [(entering, mark), (looping, "*")].into_iter().filter(|(element, _)| !element.is_empty()) {
                match (items.last_mut(), item) {
                    (Some((last, mark @ "")), (element, "*")) if *last == element => *mark = "+",
                    (Some((last, mark @ ("?" | "*"))), (element, "*")) if *last == element => *mark = "*",
                    (Some((last, "*" | "+")), (element, "?" | "*")) if *last == element => {}
                    _ => items.push(item),
                }
            }
        }
        items.iter().any(|(element, _)| *element != items[0].0).then_some(items)
    }

    fn can_end_without(&self, start: Shape, avoided: Shape) -> bool {
        let (mut seen, mut pending) = (FxHashSet::from_iter([avoided]), vec![start]);
        while let Some(state) = pending.pop() {
            if seen.insert(state) {
                if self.get(state).has(Kinds::END) {
                    return true;
                }
                pending.extend(self.get(state).alts.iter().map(|cell| cell.kids[1]));
            }
        }
        false
    }
}
