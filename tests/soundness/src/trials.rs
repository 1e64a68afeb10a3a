//! Runs a function on an input, and sees which of its properties the run breaks.

use fastrand::Rng;
use rascal_light_model::core::{Contract, ContractKind, Function, FunctionId, GlobalId};
use rascal_light_model::{Name, Program, Span, Types};
use rascal_light_runtime::{Globals, Interpreter, Options, Order, RunBudget, Stop, Trace, Value};

use crate::inputs::Inputs;

/// Enough for a small input; many generated functions never end.
pub const SHORT: RunBudget = RunBudget { steps: 3_000, depth: 40 };
/// For a run that is known to end elsewhere.
pub const AMPLE: RunBudget = RunBudget { steps: 1_000_000, depth: 1_000 };

const REDRAWS: usize = 24;

pub type Outcome = Result<Option<Value>, Stop>;

#[derive(Clone)]
pub struct Input {
    pub arguments: Vec<Value>,
    pub keywords: Vec<(Name, Value)>,
    /// Any other global is as its declaration leaves it.
    pub globals: Vec<(GlobalId, Value)>,
    pub order: Order,
}

pub struct Trial<'a> {
    pub function: &'a Function,
    pub input: Input,
    pub outcome: Outcome,
    pub trace: Trace,
    /// The contracts of the function that it breaks.
    pub broken: Vec<Span>,
}

pub struct Trials<'a> {
    program: &'a Program,
    interpreter: Interpreter<'a>,
    inputs: Inputs<'a>,
    /// The one `@ensures` or `@safe` to try, on many draws. Another could use up the budget before it.
    pub focus: Option<Span>,
}

impl<'a> Trials<'a> {
    pub fn new(program: &'a Program, seed: u64, budget: RunBudget) -> Self {
        let inputs = Inputs { rng: Rng::with_seed(seed), program };
        Self { program, interpreter: Interpreter::new(program, budget), inputs, focus: None }
    }

    /// On a random input. `None` if that does not meet the function's `@requires`.
    pub fn run(&mut self, function: &'a Function) -> Option<Trial<'a>> {
        let input = self.inputs.input(function)?;
        self.run_on(function, input)
    }

    pub fn run_on(&mut self, function: &'a Function, input: Input) -> Option<Trial<'a>> {
        let overloads = self.program.overloads_of(function.id);
        self.judge(function, input, |interpreter, input| {
            interpreter.call(&overloads, &input.arguments, &input.keywords)
        })
    }

    /// `call` gives the outcome, and leaves the interpreter's globals as the call does.
    pub fn judge(
        &mut self,
        function: &'a Function,
        input: Input,
        call: impl FnOnce(&mut Interpreter, &Input) -> Outcome,
    ) -> Option<Trial<'a>> {
        input.prepare(&mut self.interpreter);
        self.interpreter.options.check_preconditions = true;
        let old = self.interpreter.globals();
        let (focus, draws) = (self.focus, if self.focus.is_some() { REDRAWS } else { 1 });
        let of_kind = |kind| {
            let is_tried = move |span| kind == ContractKind::Requires || focus.is_none_or(|focus| focus == span);
            function.contracts.iter().filter(move |contract| contract.kind == kind && is_tried(contract.span))
        };
        for contract in of_kind(ContractKind::Requires) {
            self.holds(function, contract, &input, None, &old)?.then_some(())?;
        }
        let claimed_safe = of_kind(ContractKind::Safe)
            .filter(|contract| (0..draws).any(|_| self.holds(function, contract, &input, None, &old) == Some(true)));
        let claimed_safe: Vec<_> = claimed_safe.map(|contract| contract.span).collect();

        // The call draws what it would if no contract had been evaluated.
        input.prepare(&mut self.interpreter);
        let outcome = call(&mut self.interpreter, &input);
        let trace = self.interpreter.trace().clone();
        let is_unsafe = outcome.as_ref().is_err_and(Stop::is_conclusive) || !trace.broken_preconditions.is_empty();
        let mut broken = if is_unsafe { claimed_safe } else { Vec::new() };
        if let Ok(result) = &outcome {
            let ensures = of_kind(ContractKind::Ensures);
            let refuted = ensures.filter(|contract| {
                (0..draws).any(|_| self.holds(function, contract, &input, result.as_ref(), &old) == Some(false))
            });
            broken.extend(refuted.map(|contract| contract.span));
        }
        // A precondition that draws at random is met only if it holds whatever is drawn.
        for contract in of_kind(ContractKind::Requires).filter(|_| outcome.is_err() || !broken.is_empty()) {
            input.prepare(&mut self.interpreter);
            (0..REDRAWS).all(|_| self.holds(function, contract, &input, None, &old) != Some(false)).then_some(())?;
        }
        Some(Trial { function, input, outcome, trace, broken })
    }

    /// A condition that raises does not hold. `None` if a limit leaves it open.
    fn holds(
        &mut self,
        function: &'a Function,
        contract: &'a Contract,
        input: &Input,
        result: Option<&Value>,
        old: &Globals,
    ) -> Option<bool> {
        match self.interpreter.check_contract(function, contract, &input.arguments, &input.keywords, result, old) {
            Ok(holds) => Some(holds),
            Err(stop) => stop.is_conclusive().then_some(false),
        }
    }
}

impl Input {
    pub fn prepare(&self, interpreter: &mut Interpreter) {
        interpreter.reset();
        interpreter.options = Options { order: self.order, ..interpreter.options };
        self.globals.iter().for_each(|(id, value)| interpreter.set_global(*id, Some(value.clone())));
    }

    pub fn call_text(&self, function: &Function, types: &Types) -> String {
        let positional = self.arguments.iter().map(|value| value.display(types).to_string());
        let keywords = self.keywords.iter().map(|(name, value)| format!("{name} = {}", value.display(types)));
        format!("{}({})", function.name, positional.chain(keywords).collect::<Vec<_>>().join(", "))
    }
}

impl Trial<'_> {
    /// Whether it breaks the contract or assertion at this place of that function.
    pub fn breaks(&self, owner: FunctionId, property: Span) -> bool {
        let mut assertions = self.trace.failed_assertions.iter();
        self.function.id == owner && self.broken.contains(&property)
            || assertions.any(|site| site.function.key == owner.key && site.span == property)
    }

    pub fn describe(&self, program: &Program) -> String {
        let (types, input) = (program.types(), &self.input);
        let global =
            |(id, value): &(GlobalId, Value)| format!(", {} = {}", program.global(*id).name, value.display(types));
        let (call, globals) =
            (input.call_text(self.function, types), String::from_iter(input.globals.iter().map(global)));
        format!("{call} [{:?}{globals}] {}", input.order, describe(&self.outcome, types))
    }
}

pub fn describe(outcome: &Outcome, types: &Types) -> String {
    match outcome {
        Ok(Some(value)) => format!("gives {}", value.display(types)),
        Ok(None) => "returns".to_owned(),
        Err(stop) => stop.describe(types),
    }
}
