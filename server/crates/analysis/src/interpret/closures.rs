//! Functions as values.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use rascal_light_model::core::{Overloads, Slot};
use rascal_light_model::{Span, Type};
use rascal_light_shapes::{Alt, Head, Kinds, Shape};

use super::calls::Call;
use super::expressions::Passed;
use super::sorts::Sorts;
use super::{About, Exit, Frame};
use crate::state::{Store, Val, Var};

/// The head of `outer o inner`, whose children are those two.
const COMPOSITION: Head = Head::Closure(0);
/// Compositions nested deeper than this are applied as unknown functions.
const DEEPEST_COMPOSITION: u32 = 6;

impl Frame<'_, '_> {
    fn captures(&self, overloads: &Overloads) -> Vec<Slot> {
        let mut slots: Vec<Slot> =
            overloads.functions.iter().flat_map(|&id| &self.engine.program.function(id).captures).copied().collect();
        slots.sort_unstable();
        slots.dedup();
        slots
    }

    pub(super) fn closure(&mut self, overloads: &Overloads, store: &mut Store) -> Val {
        let program = self.engine.program;
        // The key changes with the code, so that summaries of calls that are passed it do too.
        let digests: Vec<u64> =
            overloads.functions.iter().map(|&id| self.engine.graph.group(program, id).digest).collect();
        let key = BuildHasherDefault::<DefaultHasher>::default().hash_one((overloads, digests));
        self.engine.caches.closures.entry(key).or_insert_with(|| overloads.clone());
        let captured: Vec<(Var, Shape)> = self
            .captures(overloads)
            .into_iter()
            .map(|slot| (Var::Local(slot), self.held(Var::Local(slot), store).shape))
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
        let shape = self.shapes().of_alt(Alt::new(Head::Closure(key), captured.into_iter().map(|(_, shape)| shape)));
        self.fresh(shape)
    }

    pub(super) fn compose_functions(&mut self, outer: &Val, inner: &Val) -> Val {
        let shapes = self.shapes();
        let functions = shapes.of_kinds(Kinds::FUNCTION);
        let parts = [outer, inner].map(|part| shapes.meet(part.shape, functions));
        let shape = shapes.of_alt(Alt::new(COMPOSITION, parts));
        self.fresh(shape)
    }

    pub(super) fn apply(&mut self, callee: &Val, passed: &Passed, span: Span, store: &mut Store) -> Option<Val> {
        let (sorts, callable) = (self.sorts(callee.shape), Sorts::FUNCTION | Sorts::STR | Sorts::LOC);
        if !callable.contains(sorts) {
            let operands = self.shapes().of_tuple(&[callee.shape]);
            self.mismatch(span, operands, About::Operation("()"), !sorts.intersects(callable));
        }
        let mut outcomes = self.apply_functions(callee.shape, passed, span, store, 0);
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
        callee: Shape,
        passed: &Passed,
        span: Span,
        store: &Store,
        depth: u32,
    ) -> Vec<(Val, Store)> {
        let node = self.shapes().node(callee);
        if node.has(Kinds::FUNCTION) || depth > DEEPEST_COMPOSITION {
            let mut store = store.clone();
            return vec![(self.unknown_code(&Type::Value, span, &mut store), store)];
        }
        let mut outcomes = Vec::new();
        for alt in &node.alts {
            let Head::Closure(key) = alt.head else { continue };
            let Some(overloads) = self.engine.caches.closures.get(&key).cloned() else {
                for (val, store) in self.apply_functions(alt.kids[1], passed, span, store, depth + 1) {
                    let Some(val) = self.not_void(val, span) else { continue };
                    let between = Passed { positional: vec![val], keywords: Vec::new() };
                    outcomes.extend(self.apply_functions(alt.kids[0], &between, span, &store, depth + 1));
                }
                continue;
            };
            let captured: Vec<(Slot, Shape)> =
                self.captures(&overloads).into_iter().zip(alt.kids.iter().copied()).collect();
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
