//! Functions as values.

use rascal_light_model::core::{Overloads, Slot};
use rascal_light_model::{Span, Type};
use rascal_light_shapes::{Alt, Head, Kinds, Shape};

use super::Call;
use crate::domain::{Facts, Step, Store, Val, Var};
use crate::interpret::expressions::Passed;
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Exit, Frame};
use rascal_light_model::Program;

/// The head of `outer o inner`, whose children are those two.
const COMPOSITION: Head = Head::Closure(0);
/// One application looks into this many compositions. Further ones are applied as unknown functions.
const MOST_COMPOSITIONS: u32 = 16;

fn captures(program: &Program, overloads: &Overloads) -> Vec<Slot> {
    let mut slots: Vec<Slot> =
        overloads.functions.iter().flat_map(|&id| &program.function(id).captures).copied().collect();
    slots.sort_unstable();
    slots.dedup();
    slots
}

impl Frame<'_, '_> {
    pub(crate) fn closure(&mut self, overloads: &Overloads, store: &mut Store) -> Val {
        let program = self.engine.program;
        // The key changes with the code, so that summaries of calls that are passed it do too.
        let digests: Vec<u64> =
            overloads.functions.iter().map(|&id| self.engine.graph.group(program, id).digest).collect();
        let key = rascal_light_model::digest((overloads, digests));
        self.engine.caches.closures.entry(key).or_insert_with(|| overloads.clone());
        let captured: Vec<(Var, Shape)> = captures(program, overloads)
            .into_iter()
            .map(|slot| {
                let (var, held) = (Var::Local(slot), self.held(Var::Local(slot), store).shape);
                let is_rebound = self.locals.get(slot.0 as usize).is_some_and(|local| local.rebound);
                (var, if is_rebound { self.any_value_of(var, self.may_be_nothing(held)).shape } else { held })
            })
            .collect();
        if self.recorder.is_some() {
            // Whoever gets the value may call it with anything.
            for &id in &overloads.functions {
                let function = program.function(id);
                for mut context in self.engine.declared_contexts(id) {
                    let own = function
                        .captures
                        .iter()
                        .filter_map(|&slot| captured.iter().find(|(var, _)| *var == Var::Local(slot)));
                    context
                        .environment
                        .extend(own.filter(|(var, shape)| !self.is_assigned_shared(function, *var, *shape)));
                    self.record_call(function, &context);
                }
            }
        }
        let mut facts = Facts::default();
        for (at, slot) in (0..).zip(captures(program, overloads)) {
            let held = self.is_followed(overloads, slot).then(|| self.held(Var::Local(slot), store));
            facts
                .parts
                .extend(held.filter(|held| !self.may_be_nothing(held.shape)).map(|held| (Step::Index(at), held)));
        }
        let shape = self.shapes().of_alt(Alt::new(Head::Closure(key), captured.into_iter().map(|(_, shape)| shape)));
        self.fresh(shape).with_facts(facts)
    }

    /// Whether a proof takes what the variable holds for a part of the closure. That needs it to stay the same.
    fn is_followed(&self, overloads: &Overloads, slot: Slot) -> bool {
        let mut clauses = overloads.functions.iter().flat_map(|&id| &self.engine.program.function(id).clauses);
        self.tracked().numbers
            && clauses
                .all(|clause| clause.locals.get(slot.0 as usize).is_some_and(|local| !local.rebound && !local.shared))
    }

    pub(crate) fn compose_functions(&mut self, outer: &Val, inner: &Val) -> Val {
        let shapes = self.shapes();
        let functions = shapes.of_kinds(Kinds::FUNCTION);
        let parts = [outer, inner].map(|part| shapes.meet(part.shape, functions));
        let shape = shapes.of_alt(Alt::new(COMPOSITION, parts));
        self.fresh(shape)
    }

    pub(crate) fn apply(&mut self, callee: &Val, passed: &Passed, span: Span, store: &mut Store) -> Option<Val> {
        let (sorts, callable) = (self.sorts(callee.shape), Sorts::FUNCTION | Sorts::STR | Sorts::LOC);
        if !callable.contains(sorts) {
            let operands = self.shapes().of_tuple(&[callee.shape]);
            self.mismatch(span, operands, About::Operation("()"), !sorts.intersects(callable));
        }
        let mut outcomes = self.apply_functions(callee, passed, span, store, &mut 0);
        if sorts.contains(Sorts::LOC) {
            self.unknown_operation(span, store);
        }
        for (_, ty) in
            [(Sorts::STR, Type::Node), (Sorts::LOC, Type::Loc)].iter().filter(|(sort, _)| sorts.contains(*sort))
        {
            let shape = self.shapes().of_type(ty);
            outcomes.push((self.fresh(shape), store.clone()));
        }
        self.gather(outcomes, store)
    }

    fn apply_functions(
        &mut self,
        callee: &Val,
        passed: &Passed,
        span: Span,
        store: &Store,
        compositions: &mut u32,
    ) -> Vec<(Val, Store)> {
        let node = self.shapes().node(callee.shape);
        *compositions += node.with_head(COMPOSITION).len() as u32;
        if *compositions > MOST_COMPOSITIONS {
            self.note_bound(span);
        }
        if node.has(Kinds::FUNCTION) || *compositions > MOST_COMPOSITIONS {
            let mut store = store.clone();
            return vec![(self.unknown_code(&Type::Value, span, &mut store), store)];
        }
        let (program, mut outcomes) = (self.engine.program, Vec::new());
        for alt in &node.alts {
            let Head::Closure(key) = alt.head else { continue };
            let Some(overloads) = self.engine.caches.closures.get(&key).cloned() else {
                let [outer, inner] = [0, 1].map(|at| self.fresh(alt.kids[at]));
                let (inner, mut store) =
                    (self.apply_functions(&inner, passed, span, store, compositions), Store::default());
                if let Some(val) = self.gather(inner, &mut store).and_then(|val| self.not_void(val, span)) {
                    let between = Passed { positional: vec![val], keywords: Vec::new() };
                    outcomes.extend(self.apply_functions(&outer, &between, span, &store, compositions));
                }
                continue;
            };
            let part = |((at, slot), &shape): ((u32, Slot), &Shape)| match self.is_followed(&overloads, slot)
                && !self.may_be_nothing(shape)
            {
                true => (slot, self.domain().part_within(callee, &Step::Index(at), shape)),
                false => (slot, self.fresh(shape)),
            };
            let slots = captures(program, &overloads);
            let captured: Vec<(Slot, Val)> = (0..).zip(slots).zip(&alt.kids).map(part).collect();
            let mut returns: Vec<Exit> = Vec::new();
            self.call_or_fail(
                &Call { overloads: &overloads, passed, captured: Some(&captured), span, in_place: false },
                store.clone(),
                &mut returns,
            );
            outcomes.extend(returns.into_iter().map(|exit| (exit.val, exit.store)));
        }
        outcomes
    }
}
