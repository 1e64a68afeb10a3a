//! Carrying values from one run to another, across a call.
//!
//! A portable value names only the inputs of the call and their sizes, by position.

use super::{Def, Domain, Facts, Key, Rewritten, Step, Sym, Val};
use crate::rewriting::merged;

fn input_symbol(position: usize, size: bool) -> Sym {
    Sym(1 + 2 * position as u32 + u32::from(size))
}

/// Whether it is the size, and of which input.
fn decode(sym: Sym) -> Option<(usize, bool)> {
    sym.0.checked_sub(1).map(|code| (code as usize / 2, code % 2 == 1))
}

impl Domain<'_> {
    pub fn export(&self, val: &Val, inputs: &[Val]) -> Val {
        let exported = Val::new(val.shape, self.export_symbol(val.sym, inputs).unwrap_or_default());
        if !val.has_facts() {
            return exported;
        }
        let symbol = |sym: &Sym| self.export_symbol(*sym, inputs);
        let key = |key: &Key| match symbol(&key.sym) {
            _ if self.shapes.is_single(key.shape) => Some(Key { sym: Sym::NONE, ..*key }),
            sym => Some(Key { sym: sym?, ..*key }),
        };
        let part = |(step, part): &(Step, Val)| {
            let part = self.export(part, inputs);
            match step {
                Step::Entry(entry) => Some((Step::Entry(key(entry)?), part)),
                _ => (part.has_facts() || part.sym != Sym::NONE).then(|| (step.clone(), part)),
            }
        };
        let facts = val.facts();
        exported.with_facts(Facts {
            parts: facts.parts.iter().filter_map(part).collect(),
            absent: facts.absent.iter().filter_map(key).collect(),
            no_other_keys: false,
            keys_of: Vec::new(),
            others: None,
            unmatched: facts.unmatched.clone(),

            rewritten: facts
                .rewritten
                .as_ref()
                .and_then(|known| Some(Rewritten { from: symbol(&known.from)?, ..known.clone() })),
        })
    }

    fn export_symbol(&self, sym: Sym, inputs: &[Val]) -> Option<Sym> {
        let position = |sym: Sym| inputs.iter().position(|input| input.sym == sym);
        match (position(sym), self.symbols.def(sym)) {
            (Some(at), _) => Some(input_symbol(at, false)),
            (None, Def::Part(whole, Step::Size)) => Some(input_symbol(position(*whole)?, true)),
            _ => None,
        }
    }

    /// The input at this position, with just those facts that are about the keys among the arguments. It has a
    /// symbol if it is the same value as an earlier one.
    pub fn export_argument(&mut self, position: usize, inputs: &[Val]) -> Val {
        let mut argument = inputs[position].clone();
        let same = inputs[..position].iter().position(|earlier| earlier.sym == argument.sym);
        for input in inputs {
            if !matches!(self.symbols.def(input.sym), Def::KeyOf(_)) {
                continue;
            }
            let (key, step) = (Key::of(input), Step::Entry(Key::of(input)));
            if self.has_key(&argument, key) == Some(true) && self.known_part(&argument, &step).is_none() {
                let entry = self.project(argument.shape, &step);
                argument.facts_mut().parts.push((step, Val::new(entry, Sym::NONE)));
            }
        }
        let mut exported =
            if argument.has_facts() { key_facts(&self.export(&argument, inputs)) } else { argument.clone() };
        exported.sym = same.filter(|_| argument.sym != Sym::NONE).map_or(Sym::NONE, |at| input_symbol(at, false));
        exported
    }

    pub fn import(&mut self, portable: &Val, inputs: &[Val]) -> Val {
        if let Some(input) = self.import_symbol(portable.sym, inputs) {
            let shape = self.shapes.meet(input.shape, portable.shape);
            let mut facts = self.import_facts(portable.facts(), inputs);
            facts.parts.retain(|(step, _)| self.known_part(&input, step).is_none());
            let known = input.facts().clone();
            let parts = [known.parts, facts.parts].concat();
            let (absent, unmatched) =
                (united(&known.absent, &facts.absent), united(&known.unmatched, &facts.unmatched));
            return input.with_shape(shape).with_facts(Facts { parts, absent, unmatched, ..known });
        }
        let val = self.fresh(portable.shape);
        if portable.has_facts() { val.with_facts(self.import_facts(portable.facts(), inputs)) } else { val }
    }

    pub fn import_symbol(&mut self, sym: Sym, inputs: &[Val]) -> Option<Val> {
        let (position, size) = decode(sym)?;
        let input = inputs.get(position)?;
        Some(if size { self.size(input) } else { input.clone() })
    }

    pub fn import_facts(&mut self, portable: &Facts, inputs: &[Val]) -> Facts {
        let mut facts = Facts { unmatched: portable.unmatched.clone(), ..Facts::default() };
        let key =
            |domain: &mut Self, key: &Key| domain.import_symbol(key.sym, inputs).map_or(*key, |input| Key::of(&input));
        for (step, part) in &portable.parts {
            let step = if let Step::Entry(entry) = step { Step::Entry(key(self, entry)) } else { step.clone() };
            facts.parts.push((step, self.import(part, inputs)));
        }
        facts.absent = portable.absent.iter().map(|absent| key(self, absent)).collect();

        if let Some(known) = &portable.rewritten
            && let Some(from) = self.import_symbol(known.from, inputs)
        {
            facts.rewritten = Some(self.continuing(&from, Rewritten { from: from.sym, ..known.clone() }));
        }
        facts
    }

    /// The rewriting of `from`, traced further back if that is itself one.
    pub fn continuing(&mut self, from: &Val, rewritten: Rewritten) -> Rewritten {
        let Some(earlier) = &from.facts().rewritten else { return rewritten };
        Rewritten {
            from: earlier.from,
            rules: merged(&earlier.rules, &rewritten.rules),
            unchanged: self.shapes.meet(earlier.unchanged, rewritten.unchanged),
            unmatched: united(&earlier.unmatched, &rewritten.unmatched),
        }
    }
}

fn united<T: Clone + PartialEq>(known: &[T], more: &[T]) -> Vec<T> {
    known.iter().chain(more.iter().filter(|it| !known.contains(it))).cloned().collect()
}

fn key_facts(val: &Val) -> Val {
    let facts = val.facts();
    let parts = facts.parts.iter().map(|(step, part)| (step.clone(), key_facts(part)));
    let parts = parts.filter(|(step, part)| matches!(step, Step::Entry(_)) || part.has_facts()).collect();
    Val::new(val.shape, Sym::NONE).with_facts(Facts { parts, absent: facts.absent.clone(), ..Facts::default() })
}
