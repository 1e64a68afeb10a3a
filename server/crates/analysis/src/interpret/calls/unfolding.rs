//! Running the text of a function on the very arguments of a call, where its summary would say too little.
//!
//! A summary cannot say that `count(pair(l, r))` is `count(l) + count(r)`. But calls on equal values have one symbol, so
//! it follows once the function is run one step into its argument. That is the step of a proof by induction.
//!
//! Nor can it say that `max(a, b)` is one of the two, and so within any bounds that both are.

use std::mem::{replace, take};

use rascal_light_model::core::{Body, ContractKind, Function};
use rascal_light_shapes::Shape;

use super::Call;
use crate::domain::{Store, Val, Var};
use crate::engine::Phase;
use crate::interpret::{Exit, Frame, Mode};

/// How many calls are followed inside one another.
const DEEPEST: u8 = 2;
/// The bytes of a function on integers that is followed, with its tags.
const LONGEST_FORMULA: u32 = 160;

impl<'p> Frame<'_, 'p> {
    /// The function, if it is worth following and needs nothing but its arguments.
    pub(super) fn unfoldable(&mut self, call: &Call) -> Option<&'p Function> {
        let ([id], []) = (&call.overloads.functions[..], &call.overloads.constructors[..]) else { return None };
        if self.mode.in_try
            || !self.tracked().numbers
            || self.mode.unfolded == DEEPEST
            || id.nested > 0
            || !call.passed.keywords.is_empty()
        {
            return None;
        }
        let function = self.engine.program.function(*id);
        let arguments = &call.passed.positional;
        (self.is_inductive_step(function, arguments) || self.is_formula(function, arguments)).then_some(())?;
        let is_plain = function.contracts.iter().all(|contract| contract.kind != ContractKind::Requires)
            && function.clauses.iter().all(|clause| matches!(clause.body, Body::Expr(_)));
        let arguments = self.tuple_shape(arguments);
        (is_plain && self.engine.is_repeatable(*id) && self.is_plain_call(function, call, arguments))
            .then_some(function)
    }

    /// Whether a contract calls a recursive function on a value whose constructor is known.
    fn is_inductive_step(&mut self, function: &Function, arguments: &[Val]) -> bool {
        let has_one_head = |argument: &Val| {
            let node = self.engine.caches.shapes.get(argument.shape);
            node.constructors().count() == 1 && node.by_head().count() == 1
        };
        self.mode.in_contract
            && arguments.iter().any(has_one_head)
            && self.engine.graph.group(self.engine.program, function.id).is_recursive
    }

    /// Whether it is a short function of several integers that calls nothing.
    fn is_formula(&mut self, function: &Function, arguments: &[Val]) -> bool {
        arguments.len() > 1
            && function.callees.is_empty()
            && function.contracts.is_empty()
            && function.length() <= LONGEST_FORMULA
            && arguments.iter().all(|argument| self.shapes().within(argument.shape, Shape::INT))
    }

    /// The ways in which the call returns. `None` if it may do anything else.
    pub(super) fn unfold(&mut self, function: &'p Function, call: &Call, before: &Store) -> Option<Vec<Exit>> {
        let (mut store, arguments) = (before.clone(), &call.passed.positional);
        store.retain(|var| !matches!(var, Var::Input(_) | Var::Local(_)));
        (0..).map(Var::Input).zip(arguments).for_each(|(var, argument)| store.set(var, argument.clone()));
        let outer = (
            self.function,
            self.locals,
            self.result_type,
            self.arity,
            replace(&mut self.inputs, arguments.clone()),
            take(&mut self.keywords),
        );
        let (recorder, effects, interruptions) = (self.recorder.take(), take(&mut self.effects), self.interruptions);
        (self.function, self.arity) = (function, arguments.len());
        let (candidates, mut returns) = (self.tuple_shape(arguments), Vec::new());
        let mode =
            Mode { in_contract: true, unfolded: self.mode.unfolded + 1, splits: self.mode.splits, ..Mode::default() };
        let unmatched = self.in_mode(mode, |this| this.try_clauses(Phase::Both, candidates, &mut store, &mut returns));
        let surely_returns = unmatched.is_empty() && self.effects.troubles.is_empty();
        (self.function, self.locals, self.result_type, self.arity, self.inputs, self.keywords) = outer;
        (self.recorder, self.effects, self.interruptions) = (recorder, effects, interruptions);
        for exit in &mut returns {
            self.undo_assignments(&mut exit.store, before);
            exit.span = call.span;
        }
        surely_returns.then_some(returns)
    }
}
