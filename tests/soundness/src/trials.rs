//! Runs a function on an input, and sees which of its properties the run breaks.

use fastrand::Rng;
use rascal_light_model::core::{Contract, ContractKind, Function, GlobalId};
use rascal_light_model::{Name, Program, Span};
use rascal_light_runtime::{Budget, Globals, Interpreter, Options, Order, Stop, Trace, Value};

use crate::inputs::Inputs;

/// Enough for a small input; many generated functions never end.
pub const SHORT: Budget = Budget { steps: 3_000, depth: 40 };

const REDRAWS: usize = 24;

pub struct Input {
    pub arguments: Vec<Value>,
    pub keywords: Vec<(Name, Value)>,
    pub globals: Vec<(GlobalId, Value)>,
    pub order: Order,
}

pub struct Trial {
    pub input: Input,
    pub outcome: Result<Option<Value>, Stop>,
    pub trace: Trace,
    /// The contracts of the function that it breaks.
    pub broken: Vec<Span>,
}

pub struct Trials<'a> {
    program: &'a Program,
    interpreter: Interpreter<'a>,
    inputs: Inputs<'a>,
}

impl<'a> Trials<'a> {
    pub fn new(program: &'a Program, seed: u64, budget: Budget) -> Self {
        let inputs = Inputs { rng: Rng::with_seed(seed), types: program.types() };
        Self { program, interpreter: Interpreter::new(program, budget), inputs }
    }

    /// On a random input. `None` if that does not meet the function's `@requires`.
    pub fn run(&mut self, function: &'a Function) -> Option<Trial> {
        let inputs = &mut self.inputs;
        let depth = inputs.rng.u32(1..=4);
        let signature = function.signatures.get(inputs.rng.u32(..function.signatures.len().max(1) as u32) as usize)?;
        let arguments = signature.iter().map(|ty| inputs.value(ty, depth)).collect::<Option<_>>()?;
        let clause = function.clauses.first()?;
        let keywords = clause.keywords.iter().filter_map(|parameter| {
            let value = inputs.value(&clause.locals.get(parameter.slot.0 as usize)?.ty, depth)?;
            inputs.rng.bool().then(|| (parameter.name.clone(), value))
        });
        let keywords = keywords.collect();
        let assigned = self.program.assigned_globals().iter();
        let globals =
            assigned.filter_map(|&id| Some((id, inputs.value(&self.program.global(id).ty, depth)?))).collect();
        let order = if inputs.rng.bool() { Order::Forward } else { Order::Reversed };
        self.run_on(function, Input { arguments, keywords, globals, order })
    }

    pub fn run_on(&mut self, function: &'a Function, input: Input) -> Option<Trial> {
        self.interpreter.reset();
        self.interpreter.options = Options { order: input.order, check_preconditions: true, ..Default::default() };
        for (id, value) in &input.globals {
            self.interpreter.set_global(*id, Some(value.clone()));
        }
        let old = self.interpreter.globals();
        let of_kind = |kind| function.contracts.iter().filter(move |contract| contract.kind == kind);
        for contract in of_kind(ContractKind::Requires) {
            self.holds(function, contract, &input, None, &old)?.then_some(())?;
        }
        let claimed_safe = of_kind(ContractKind::Safe)
            .filter(|contract| self.holds(function, contract, &input, None, &old) == Some(true));
        let claimed_safe: Vec<_> = claimed_safe.map(|contract| contract.span).collect();

        let outcome = self.interpreter.call(&self.program.overloads_of(function.id), &input.arguments, &input.keywords);
        let trace = self.interpreter.trace().clone();
        let is_unsafe = outcome.as_ref().is_err_and(Stop::is_conclusive) || !trace.broken_preconditions.is_empty();
        let mut broken = if is_unsafe { claimed_safe } else { Vec::new() };
        if let Ok(result) = &outcome {
            let ensures = of_kind(ContractKind::Ensures);
            let refuted =
                ensures.filter(|contract| self.holds(function, contract, &input, result.as_ref(), &old) == Some(false));
            broken.extend(refuted.map(|contract| contract.span));
        }
        // A precondition that draws at random is met only if it holds whatever is drawn.
        for contract in of_kind(ContractKind::Requires).filter(|_| !broken.is_empty()) {
            input.globals.iter().for_each(|(id, value)| self.interpreter.set_global(*id, Some(value.clone())));
            (0..REDRAWS).all(|_| self.holds(function, contract, &input, None, &old) != Some(false)).then_some(())?;
        }
        Some(Trial { input, outcome, trace, broken })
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

impl Trial {
    pub fn describe(&self, program: &Program, function: &Function) -> String {
        let (types, input) = (program.types(), &self.input);
        let named = |name: &Name, value: &Value| format!("{name} = {}", value.display(types));
        let positional = input.arguments.iter().map(|value| value.display(types).to_string());
        let arguments: Vec<_> =
            positional.chain(input.keywords.iter().map(|(name, value)| named(name, value))).collect();
        let globals = input.globals.iter().map(|(id, value)| format!(", {}", named(&program.global(*id).name, value)));
        let outcome = match &self.outcome {
            Ok(Some(value)) => format!("gives {}", value.display(types)),
            Ok(None) => "returns".to_owned(),
            Err(stop) => stop.describe(types),
        };
        format!(
            "{}({}) [{:?}{}] {outcome}",
            function.name,
            arguments.join(", "),
            input.order,
            String::from_iter(globals)
        )
    }
}
