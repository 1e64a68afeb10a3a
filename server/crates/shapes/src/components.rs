//! Strongly connected components, by Tarjan's algorithm.

const UNSEEN: usize = usize::MAX;
const FINISHED: usize = usize::MAX - 1;

/// The components of the graph on `0..edges.len()`, each after all those that it points to.
pub fn strongly_connected(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut components = Vec::new();
    // The lowest place on `pending` that each vertex is known to reach.
    let mut low = vec![UNSEEN; edges.len()];
    let mut pending = Vec::new();
    let mut path = Vec::new();
    for root in 0..edges.len() {
        let mut entered = (low[root] == UNSEEN).then_some(root);
        loop {
            if let Some(vertex) = entered.take() {
                low[vertex] = pending.len();
                path.push((vertex, pending.len(), 0));
                pending.push(vertex);
            }
            let Some((vertex, place, next)) = path.last_mut() else { break };
            match edges[*vertex].get(*next) {
                Some(&target) if low[target] == UNSEEN => entered = Some(target),
                Some(&target) => {
                    low[*vertex] = low[*vertex].min(low[target]);
                    *next += 1;
                }
                None => {
                    if low[*vertex] == *place {
                        let component = pending.split_off(*place);
                        component.iter().for_each(|&member| low[member] = FINISHED);
                        components.push(component);
                    }
                    path.pop();
                }
            }
        }
    }
    components
}
