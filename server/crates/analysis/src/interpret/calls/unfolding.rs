//! Following a recursive function of a contract one step into its argument.
//!
//! A summary cannot say that `count(pair(l, r))` is `count(l) + count(r)`. But calls on equal values have one symbol, so
//! it follows once the function's own text is run on the very parts. That is the step of a proof by induction.

use rascal_light_model::core::{Body, Function};

use super::Call;
use crate::domain::{Store, Val, Var};
use crate::engine::Phase;
use crate::interpret::{Exit, Frame, Mode};

/// How many calls are followed inside one another.
const DEEPEST: u8 = 2;

impl<'p> Frame<'_, 'p> {
    /// The function, if it is worth following and needs nothing but its arguments.
    pub(super) fn unfoldable(&mut self, call: &Call) -> Option<&'p Function> {
        let ([id], []) = (&call.overloads.functions[..], &call.overloads.constructors[..]) else { return None };
        if !self.mode.in_contract
            || self.mode.in_try
            || !self.tracked().numbers
            || self.mode.unfolded == DEEPEST
            || id.nested > 0
            || !call.passed.keywords.is_empty()
        {
            return None;
        }
        let (program, shapes) = (self.engine.program, &self.engine.caches.shapes);
        let has_one_head = |argument: &Val| {
            let node = shapes.get(argument.shape);
            node.constructors().count() == 1 && node.by_head().count() == 1
        };
        let (function, arguments) = (
            program.function(*id),
            call.passed.positional.iter().any(has_one_head).then(|| self.tuple_shape(&call.passed.positional))?,
        );
        let is_plain =
            function.contracts.is_empty() && function.clauses.iter().all(|clause| matches!(clause.body, Body::Expr(_)));
        (is_plain
            && self.engine.graph.group(program, *id).is_recursive
            && self.engine.is_repeatable(*id)
            && self.is_plain_call(function, call, arguments))
        .then_some(function)
    }

    /// The ways in which the call returns. `None` if it may match no clause.
    pub(super) fn unfold(&mut self, function: &'p Function, call: &Call, before: &Store) -> Option<Vec<Exit>> {
        let (mut store, arguments) = (before.clone(), &call.passed.positional);
        store.retain(|var| !matches!(var, Var::Input(_) | Var::Local(_)));
        (0..).map(Var::Input).zip(arguments).for_each(|(var, argument)| store.set(var, argument.clone()));
        let outer = (
            self.function,
            self.locals,
            self.result_type,
            self.arity,
            std::mem::replace(&mut self.inputs, arguments.clone()),
            std::mem::take(&mut self.keywords),
        );
        (self.function, self.arity) = (function, arguments.len());
        let (candidates, mut returns) = (self.tuple_shape(arguments), Vec::new());
        let mode =
            Mode { in_contract: true, unfolded: self.mode.unfolded + 1, splits: self.mode.splits, ..Mode::default() };
        let unmatched = self.in_mode(mode, |this| this.try_clauses(Phase::Both, candidates, &mut store, &mut returns));
        (self.function, self.locals, self.result_type, self.arity, self.inputs, self.keywords) = outer;
        returns.iter_mut().for_each(|exit| self.undo_assignments(&mut exit.store, before));
        unmatched.is_empty().then_some(returns)
    }
}
