//! Contracts, which are ordinary conditions: assumed by narrowing, proved where `false` cannot come out.

use rascal_light_model::core::{Contract, ContractKind, Function, Goal};
use rascal_light_shapes::Shape;

use super::Call;
use crate::domain::{Store, Val, Var};
use crate::engine::Cause;
use crate::interpret::expressions::Passed;
use crate::interpret::{About, Frame, Mode, Trouble};

/// What a condition of a contract can come to. The stores are those of the function, narrowed.
pub struct Judgement {
    pub holds: Vec<Store>,
    pub fails: Option<Store>,
    pub may_raise: bool,
}

impl Judgement {
    pub fn is_proved(&self) -> bool {
        self.fails.is_none() && !self.may_raise
    }
}

impl<'p> Frame<'_, 'p> {
    /// Evaluates a condition of one of the function's own contracts. The result stays in the stores.
    pub fn judge(&mut self, contract: &'p Contract, goal: &'p Goal, result: Option<&Val>, store: &Store) -> Judgement {
        let passed = self.passed(store);
        self.judge_call(self.function, contract, goal, &passed, result, store)
    }

    pub(crate) fn judge_call(
        &mut self,
        function: &'p Function,
        contract: &'p Contract,
        goal: &'p Goal,
        passed: &Passed,
        result: Option<&Val>,
        before: &Store,
    ) -> Judgement {
        let outer = (
            self.function,
            self.locals,
            self.recorder.take(),
            std::mem::take(&mut self.effects),
            self.exits.len(),
            self.interruptions,
        );
        (self.function, self.locals) = (function, &contract.locals);
        self.engine.hypotheses.judging += 1;
        let is_local = |var| matches!(var, Var::Local(_));
        let mut store = before.clone();
        store.retain(|var| !is_local(var));
        for (&slot, argument) in contract.parameters.iter().zip(&passed.positional) {
            store.set(Var::Local(slot), argument.clone());
        }
        if let Some(result) = result {
            store.set(Var::Local(contract.result), result.clone());
            store.set(Var::Result, result.clone());
        }
        let (mut holds, mut fails) = self.in_mode(Mode { in_contract: true, splits: 1, ..Mode::default() }, |this| {
            match this.bind_contract_keywords(contract, passed, &mut store) {
                Some(()) => this.solutions(goal, store),
                None => (Vec::new(), None),
            }
        });
        self.engine.hypotheses.judging -= 1;
        let may_raise = !self.effects.troubles.is_empty();
        for store in holds.iter_mut().chain(&mut fails) {
            store.retain(|var| !is_local(var));
            let result = store.remove(Var::Result);
            self.undo_assignments(store, before);
            result.into_iter().for_each(|result| store.set(Var::Result, result));
        }
        let mark;
        (self.function, self.locals, self.recorder, self.effects, mark, self.interruptions) = outer;
        self.exits.truncate(mark);
        Judgement { holds, fails, may_raise }
    }

    /// The default of a keyword parameter sees the globals as they were on entry.
    fn bind_contract_keywords(&mut self, contract: &'p Contract, passed: &Passed, store: &mut Store) -> Option<()> {
        if contract.keywords.is_empty() {
            return Some(());
        }
        let mut entry = store.clone();
        for (var, val) in store.iter().filter(|_| contract.kind == ContractKind::Ensures) {
            if let Var::Old(id) = var {
                entry.set(Var::Global(id), val.clone());
            }
        }
        self.bind_keywords(&contract.keywords, &passed.keywords, &mut entry)?;
        for var in contract.keywords.iter().map(|parameter| Var::Local(parameter.slot)) {
            store.set(var, entry.remove(var)?);
        }
        Some(())
    }

    fn requires(function: &'p Function) -> impl Iterator<Item = &'p Contract> {
        function.contracts.iter().filter(|contract| contract.kind == ContractKind::Requires && function.id.nested == 0)
    }

    /// The store on entry, narrowed by the `@requires`; `None` if no input meets them.
    pub fn assume_requires(&mut self, store: Store) -> Option<Store> {
        Self::requires(self.function).try_fold(store, |store, contract| {
            let holds = self.judge(contract, &contract.condition, None, &store).holds;
            self.domain().join_stores(holds)
        })
    }

    /// Whether the call surely meets the callee's `@requires`.
    pub(crate) fn check_requires(&mut self, callee: &'p Function, call: &Call, caller: &Store) -> bool {
        let mut proved = true;
        for contract in Self::requires(callee) {
            if self.mode.in_contract {
                return false;
            }
            let mut store = caller.clone();
            let inputs = (0..).map(Var::Input).zip(&call.passed.positional);
            inputs.for_each(|(var, argument)| store.set(var, argument.clone()));
            let judgement = self.judge_call(callee, contract, &contract.condition, call.passed, None, &store);
            if !judgement.is_proved() {
                proved = false;
                let failing = judgement.fails.as_ref().unwrap_or(&store);
                self.suspect(call.span, caller);
                let arguments: Vec<Shape> = (0..call.passed.positional.len() as u32)
                    .filter_map(|at| failing.get(Var::Input(at)))
                    .map(|val| val.shape)
                    .collect();
                let trouble = Trouble::new(Cause::Precondition, call.span).about(About::Name(callee.name.clone()));
                let offending = self.shapes().of_tuple(&arguments);
                self.note(Trouble { offending, certain: judgement.holds.is_empty(), ..trouble });
            }
        }
        if let Some(recorder) = self.recorder.as_mut().filter(|_| proved) {
            recorder.requires_met.insert(call.span);
        }
        proved
    }
}
