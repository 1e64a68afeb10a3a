//! Contracts as lemmas: at a call, what the callee is known to ensure is assumed.

use rascal_light_model::Type;
use rascal_light_model::core::{Contract, ContractKind, Function};

use super::Call;
use crate::domain::{Store, Var};
use crate::interpret::{Exit, Frame, Jump};

/// What the proved contracts of a callee say of one call.
pub(crate) struct Lemmas<'p> {
    callee: &'p Function,
    ensures: Vec<&'p Contract>,
    is_safe: bool,
}

impl<'p> Frame<'_, 'p> {
    /// `None` unless the call is surely one of those that the contracts were proved for.
    pub(crate) fn lemmas_for(&mut self, call: &Call, store: &Store) -> Option<Lemmas<'p>> {
        let ([id], []) = (&call.overloads.functions[..], &call.overloads.constructors[..]) else { return None };
        let callee = self.engine.program.function(*id);
        if self.mode.in_contract || callee.contracts.is_empty() || callee.variadic || id.nested > 0 {
            return None;
        }
        let proved = self.engine.lemmas_of(callee);
        let arguments = self.tuple_shape(&call.passed.positional);
        if proved.is_empty()
            || *call.overloads != self.engine.program.overloads_of(*id)
            || !self.is_plain_call(callee, call, arguments)
            || !self.has_declared_keywords(callee, call)
        {
            return None;
        }
        let mut holds = |contract: &'p Contract| {
            self.judge_call(callee, contract, &contract.condition, call.passed, None, store).is_proved()
        };
        if !callee.contracts.iter().filter(|contract| contract.kind == ContractKind::Requires).all(&mut holds) {
            return None;
        }
        let (safe, ensures): (Vec<_>, Vec<_>) =
            proved.into_iter().partition(|contract| contract.kind == ContractKind::Safe);
        Some(Lemmas { callee, ensures, is_safe: safe.into_iter().any(holds) })
    }

    /// A contract is proved only for keyword arguments of their declared types.
    fn has_declared_keywords(&mut self, callee: &Function, call: &Call) -> bool {
        call.passed.keywords.iter().all(|(name, val)| {
            let declared =
                self.engine.declared_contexts(callee.id).pop().map(|context| context.keywords).unwrap_or_default();
            declared.iter().any(|(other, shape)| other == name && self.shapes().within(val.shape, *shape))
        })
    }

    pub(crate) fn call_with_lemmas(
        &mut self,
        lemmas: &Lemmas<'p>,
        call: &Call,
        before: Store,
        returns: &mut Vec<Exit>,
    ) {
        let (troubles, mark) = (lemmas.is_safe.then(|| self.effects.troubles.clone()), self.exits.len());
        let mut exits = Vec::new();
        if self.engine.focus.by_contracts && !lemmas.ensures.is_empty() {
            let mut results = lemmas.callee.clauses.iter().map(|clause| &clause.result);
            let ty = results.next().filter(|first| results.all(|other| other == *first)).unwrap_or(&Type::Value);
            let mut store = before.clone();
            let val = self.unknown_code(ty, call.span, &mut store);
            exits.push(Exit { jump: Jump::Return, span: call.span, val, store });
        } else {
            self.dispatch_or_fail(call, before.clone(), &mut exits);
        }
        if let Some(troubles) = troubles {
            self.effects.troubles = troubles;
            self.exits.truncate(mark);
        }
        returns.extend(exits.into_iter().filter_map(|exit| self.assume_ensures(lemmas, call, &before, exit)));
    }

    fn assume_ensures(&mut self, lemmas: &Lemmas<'p>, call: &Call, before: &Store, mut exit: Exit) -> Option<Exit> {
        // To the callee, `old` means the moment of the call.
        let is_old = |var| matches!(var, Var::Old(_));
        let own: Vec<_> =
            exit.store.iter().filter(|(var, _)| is_old(*var)).map(|(var, val)| (var, val.clone())).collect();
        exit.store.retain(|var| !is_old(var));
        for (var, val) in before.iter() {
            if let Var::Global(id) = var {
                exit.store.set(Var::Old(id), val.clone());
            }
        }
        for &contract in &lemmas.ensures {
            let judgement = self.judge_call(
                lemmas.callee,
                contract,
                &contract.condition,
                call.passed,
                Some(&exit.val),
                &exit.store,
            );
            exit.store = self.domain().join_stores(judgement.holds)?;
            exit.val = exit.store.remove(Var::Result).unwrap_or(exit.val);
        }
        exit.store.retain(|var| !is_old(var));
        own.into_iter().for_each(|(var, val)| exit.store.set(var, val));
        Some(exit)
    }
}
