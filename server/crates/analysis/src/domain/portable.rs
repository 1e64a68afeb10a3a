//! Carrying values from one run to another, across a call.
//!
//! A portable value names only the inputs of the call and their sizes, by position.

use super::value::Fact;
use super::{Def, Domain, Facts, Key, Step, Sym, Val};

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
        if val.has_facts() { exported.with_facts(val.facts().export(self, inputs)) } else { exported }
    }

    pub(super) fn export_key(&self, key: Key, inputs: &[Val]) -> Option<Key> {
        let sym = if self.shapes.is_single(key.shape) { Sym::NONE } else { self.export_symbol(key.sym, inputs)? };
        Some(Key { sym, ..key })
    }

    pub(super) fn export_symbol(&self, sym: Sym, inputs: &[Val]) -> Option<Sym> {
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
            let imported = self.import_facts(portable, inputs);
            let facts = input.facts().meet(imported, self);
            return input.with_shape(shape).with_facts(facts);
        }
        let val = self.fresh(portable.shape);
        if portable.has_facts() { val.with_facts(self.import_facts(portable, inputs)) } else { val }
    }

    pub fn import_facts(&mut self, portable: &Val, inputs: &[Val]) -> Facts {
        portable.facts().import(self, inputs)
    }

    pub(super) fn import_key(&mut self, key: Key, inputs: &[Val]) -> Key {
        self.import_symbol(key.sym, inputs).map_or(key, |input| Key::of(&input))
    }

    pub fn import_symbol(&mut self, sym: Sym, inputs: &[Val]) -> Option<Val> {
        let (position, size) = decode(sym)?;
        let input = inputs.get(position)?;
        Some(if size { self.size(input) } else { input.clone() })
    }
}

fn key_facts(val: &Val) -> Val {
    let facts = val.facts();
    let parts = facts.parts.iter().map(|(step, part)| (step.clone(), key_facts(part)));
    let parts = parts.filter(|(step, part)| matches!(step, Step::Entry(_)) || part.has_facts()).collect();
    Val::new(val.shape, Sym::NONE).with_facts(Facts { parts, absent: facts.absent.clone(), ..Facts::default() })
}
