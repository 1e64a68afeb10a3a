//! Branches on a key, does nearly the same to a collection on both sides, and then relies on what was done. An
//! analysis that merges the facts of the two sides carelessly verifies a false assertion here.

use super::types::Ty;
use super::{Generator, Signature, braces};

/// The names and types that one such function works on.
struct Fork {
    collection: String,
    is_map: bool,
    /// A variable first, then what it may or may not equal.
    keys: Vec<String>,
}

impl Generator {
    pub(super) fn forking(&mut self) -> String {
        let (key_ty, name) = (self.one_of(&[Ty::Bool, Ty::Bool, Ty::Int, Ty::Str, Ty::Data(0)]), self.fresh("f"));
        let is_map = self.chance(70);
        let ty = if is_map { Ty::Map(key_ty.clone().into(), Ty::Int.into()) } else { Ty::Set(key_ty.clone().into()) };
        let parameters = vec![key_ty.clone(), key_ty.clone(), ty.clone()];
        self.contracted(Signature::new(name, parameters, &ty), |g| {
            let values = [g.leaf(&ty), g.leaf(&key_ty)];
            let (collection, key) = (g.declare(&ty), g.declare(&key_ty));
            let mut lines =
                vec![format!("{ty} {collection} = {};", values[0]), format!("{key_ty} {key} = {};", values[1])];
            let keys = vec![key.clone(), key, g.constant(&key_ty), g.leaf(&key_ty)];
            let fork = Fork { collection, is_map, keys };
            lines.extend(g.several(1, 2, |g| g.split(&fork)));
            if g.chance(40) {
                let kind = g.rng.u32(..5);
                lines.push(g.change(&fork, kind));
            }
            lines.extend(g.several(1, 3, |g| format!("try assert {}; catch: ;", g.claim(&fork))));
            lines.push(format!("return {};", fork.collection));
            braces(&lines)
        })
    }

    fn split(&mut self, fork: &Fork) -> String {
        let (kind, comparison) = (self.rng.u32(..5), self.one_of(&["==", "!="]));
        let test = format!("{} {comparison} {}", fork.keys[0], self.one_of(&fork.keys[2..]));
        let (one, other) = (self.change(fork, kind), self.change(fork, kind));
        match self.rng.u32(..6) {
            0 => format!("if ({test}) {{ {one} }}"),
            1 => format!("{one}\nfor (_ <- [0, 1], {test}) {{ {other} }}"),
            2 if fork.is_map => format!("for (each <- {0}) {0}[each] = 1;", fork.collection),
            _ => format!("if ({test}) {{ {one} }} else {{ {other} }}"),
        }
    }

    fn change(&mut self, fork: &Fork, kind: u32) -> String {
        let (name, key, number) = (&fork.collection, self.one_of(&fork.keys), self.one_of(&[1, 1, 2]));
        match (fork.is_map, kind) {
            (true, 0 | 1) => format!("{name}[{key}] = {number};"),
            (true, 2) => format!("{name} = delete({name}, {key});"),
            (true, 3) => format!("if ({name}[{key}] != {number}) throw 0;"),
            (false, 0 | 1) => format!("{name} += {{{key}}};"),
            (false, 2 | 3) => format!("{name} -= {{{key}}};"),
            _ => format!("if ({key} {} {name}) throw 0;", self.one_of(&["in", "notin", "notin"])),
        }
    }

    fn claim(&mut self, fork: &Fork) -> String {
        let (name, key) = (&fork.collection, self.one_of(&fork.keys));
        match self.rng.u32(..6) {
            0 | 1 => format!("{key} in {name}"),
            2 => format!("size({name}) >= {}", self.one_of(&[1, 2])),
            3 | 4 if fork.is_map => format!("{name}[{key}] == 1"),
            _ => format!("{key} notin {name}"),
        }
    }
}
