//! `Core + funRef(str)`: a copy of the definitions through which `Core` recurs, with one more alternative.

use rustc_hash::{FxHashMap, FxHashSet};

use super::build;
use crate::core::{Pattern, PatternKind, ShapeDefinition, ShapeExpr, ShapeId};
use crate::{Type, with_stack};

/// Each `+` of a chain copies all the earlier ones, so a very long chain is refused.
const MOST_DEFINITIONS: usize = 50_000;

pub struct Extension {
    /// The definition that is to hold the result.
    pub id: ShapeId,
    pub base: ShapeExpr,
    pub added: ShapeExpr,
}

/// Defines the extensions. Gives those that cannot be defined, since what they extend depends on the outcome.
pub fn define(definitions: &mut Vec<ShapeDefinition>, mut pending: Vec<Extension>) -> Vec<ShapeId> {
    let mut undefined: FxHashSet<ShapeId> = pending.iter().map(|extension| extension.id).collect();
    loop {
        let before = pending.len();
        pending.retain(|extension| {
            let is_ready =
                definitions.len() < MOST_DEFINITIONS && reached(definitions, &extension.base).is_disjoint(&undefined);
            if is_ready {
                let mut copier = Copier { definitions, extension, copies: FxHashMap::default(), entered: Vec::new() };
                definitions[extension.id.0 as usize].body = copier.extended(extension.base.clone());
                undefined.remove(&extension.id);
            }
            !is_ready
        });
        if pending.len() == before {
            return pending.iter().map(|extension| extension.id).collect();
        }
    }
}

fn reached(definitions: &[ShapeDefinition], shape: &ShapeExpr) -> FxHashSet<ShapeId> {
    let (mut seen, mut pending) = (FxHashSet::default(), vec![shape]);
    while let Some(shape) = pending.pop() {
        match shape {
            ShapeExpr::Named(id) => pending.extend(seen.insert(*id).then(|| &definitions[id.0 as usize].body)),
            _ => pending.extend(shape.parts()),
        }
    }
    seen
}

fn with_names(mut shape: ShapeExpr, replacement: impl Fn(ShapeId) -> Option<ShapeExpr>) -> ShapeExpr {
    let mut pending = vec![&mut shape];
    while let Some(part) = pending.pop() {
        match part {
            ShapeExpr::Named(id) => replacement(*id).into_iter().for_each(|new| *part = new),
            _ => pending.extend(part.parts_mut()),
        }
    }
    shape
}

struct Copier<'a> {
    definitions: &'a mut Vec<ShapeDefinition>,
    extension: &'a Extension,
    copies: FxHashMap<ShapeId, ShapeId>,
    /// The definitions on the way from the base to its alternatives.
    entered: Vec<ShapeId>,
}

impl Copier<'_> {
    fn extended(&mut self, base: ShapeExpr) -> ShapeExpr {
        with_stack(|| match base {
            ShapeExpr::Named(id) if !self.entered.contains(&id) => {
                self.entered.push(id);
                self.copy_cycles_through(id);
                let copy = self.copies[&id];
                self.definitions[copy.0 as usize].body = self.extended(self.body(id).clone());
                ShapeExpr::Named(copy)
            }
            ShapeExpr::With(base, required, slots) => ShapeExpr::With(Box::new(self.extended(*base)), required, slots),
            ShapeExpr::Without(base, excluded, slots) => {
                let base = Box::new(self.extended(*base));
                ShapeExpr::Without(base, excluded.into_iter().map(|it| self.sparing_added(it)).collect(), slots)
            }
            _ => self.renamed(ShapeExpr::Union(vec![base, self.extension.added.clone()])),
        })
    }

    fn body(&self, id: ShapeId) -> &ShapeExpr {
        &self.definitions[id.0 as usize].body
    }

    fn reaches(&self, from: ShapeId, to: ShapeId) -> bool {
        from == to || reached(self.definitions, self.body(from)).contains(&to)
    }

    fn copy_cycles_through(&mut self, id: ShapeId) {
        if self.copies.contains_key(&id) {
            return;
        }
        let mut members = Vec::from_iter(reached(self.definitions, &ShapeExpr::Named(id)));
        members.retain(|&member| self.reaches(member, id));
        members.sort_by_key(|member| member.0);
        let first = self.definitions.len() as u32;
        self.copies.extend(members.iter().copied().zip((first..).map(ShapeId)));
        for member in members {
            let name = self.definitions[self.extension.id.0 as usize].name.clone();
            let body = self.renamed(self.body(member).clone());
            self.definitions.push(ShapeDefinition { name, body });
        }
    }

    fn renamed(&self, shape: ShapeExpr) -> ShapeExpr {
        with_names(shape, |id| self.copies.get(&id).copied().map(ShapeExpr::Named))
    }

    /// The exclusions reach every subterm, so nothing is asked here of the places where the new alternative recurs.
    fn sparing_added(&self, excluded: Pattern) -> Pattern {
        let recurs = |id| self.copies.contains_key(&id) || self.reaches(id, self.extension.id);
        let added = with_names(self.extension.added.clone(), |id| recurs(id).then_some(ShapeExpr::Type(Type::Value)));
        let span = excluded.span;
        let added = Pattern { span, kind: PatternKind::Shape(Box::new(added)) };
        build::all(span, [excluded, Pattern { span, kind: PatternKind::Not(Box::new(added)) }])
    }
}
