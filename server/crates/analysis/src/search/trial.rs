//! Running one call, and seeing what it breaks.

mod blame;

use rascal_light_model::core::{Contract, ContractKind, FunctionId, GlobalId, Overloads, Pitfall, Site};
use rascal_light_model::{Code, Name, Program, Span, escape};
use rascal_light_runtime::{Cause, Globals, Interpreter, Limit, RunBudget, Sentences, Stop, Table, Value};
use rascal_light_shapes::Shapes;
use rustc_hash::FxHashMap;

use self::blame::place_that_built;
use super::{Mishap, admits};
use crate::domain::Var;
use crate::engine::Context;

const BUDGET: RunBudget = RunBudget { steps: 20_000, depth: 200 };
/// A longer result is cut short in a message.
const LONGEST_OUTCOME: usize = 300;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Input {
    pub function: FunctionId,
    pub arguments: Vec<Value>,
    pub keywords: Vec<(Name, Value)>,
    /// The others start with their initial values.
    pub globals: Vec<(GlobalId, Value)>,
}

impl Input {
    pub fn lies_in(&self, shapes: &Shapes, context: &Context) -> bool {
        let global = |(id, value): &(GlobalId, Value)| {
            context.environment.iter().all(|(var, shape)| *var != Var::Global(*id) || admits(shapes, *shape, value))
        };
        context.function == self.function
            && self
                .arguments
                .iter()
                .zip(&context.arguments)
                .all(|(value, argument)| admits(shapes, argument.shape, value))
            && self.globals.iter().all(global)
    }

    /// With each tree as its text parses, so that the printed call is this one. None if some text has no one tree.
    pub fn parsed(mut self, sentences: &mut Sentences) -> Option<Self> {
        let named =
            self.keywords.iter_mut().map(|(_, value)| value).chain(self.globals.iter_mut().map(|(_, value)| value));
        for value in self.arguments.iter_mut().chain(named) {
            *value = sentences.parsed(value)?;
        }
        Some(self)
    }

    pub fn with_outcome(&self, program: &Program, outcome: String) -> Counterexample {
        let text = |value: &Value| value.display(program.types()).to_string();
        let arguments: Vec<String> = self.arguments.iter().map(text).collect();
        let keywords = self.keywords.iter().map(|(name, value)| format!("{}={}", escape(name), text(value)));
        let listed: Vec<String> = arguments.iter().cloned().chain(keywords).collect();
        let mut globals: Vec<(Name, String)> =
            self.globals.iter().map(|(id, value)| (program.global(*id).name.clone(), text(value))).collect();
        globals.sort();
        Counterexample {
            call: format!("{}({})", escape(&program.function(self.function).name), listed.join(", ")),
            arguments,
            globals,
            outcome,
            input: self.clone(),
        }
    }
}

pub struct Trial<'a> {
    program: &'a Program,
    pub interpreter: Interpreter<'a>,
    earlier_steps: u64,
    overloads: FxHashMap<FunctionId, Overloads>,
    rewrite_overloads: &'a [Overloads],
}

impl<'a> Trial<'a> {
    pub fn new(program: &'a Program) -> Self {
        let mut interpreter = Interpreter::new(program, BUDGET);
        interpreter.options.check_preconditions = true;
        Self {
            program,
            interpreter,
            earlier_steps: 0,
            overloads: FxHashMap::default(),
            rewrite_overloads: program.rewrite_overloads(),
        }
    }

    pub fn observe(&mut self, observer: &'a mut (dyn FnMut(Site, &Value) + 'a)) {
        self.interpreter.set_observer(observer);
    }

    /// The steps of all runs so far.
    pub fn steps(&self) -> u64 {
        self.earlier_steps + self.interpreter.steps()
    }

    /// Gets ready for the call, and gives the globals on entry; `None` if the function does not take it.
    pub fn start(&mut self, input: &Input) -> Option<Globals> {
        self.reset();
        if !self.rewrite_overloads.is_empty() {
            let keywords = input.keywords.iter().map(|(_, value)| value);
            let mut values = input.arguments.iter().chain(keywords).chain(input.globals.iter().map(|(_, value)| value));
            values.all(|value| self.can_be_written(value)).then(|| self.reset())?;
        }
        let function = self.program.function(input.function);
        let fits =
            |types: &Vec<_>| input.arguments.iter().zip(types).all(|(value, ty)| value.fits(ty, self.program.types()));
        input.globals.iter().for_each(|(id, value)| self.interpreter.set_global(*id, Some(value.clone())));
        let old = self.interpreter.globals();
        let mut requires = function.contracts.iter().filter(|contract| contract.kind == ContractKind::Requires);
        (function.signatures.iter().any(fits)
            && requires.all(|contract| self.condition(contract, input, None, &old) == Ok(true)))
        .then_some(old)
    }

    fn reset(&mut self) {
        self.earlier_steps = self.steps();
        self.interpreter.reset();
    }

    /// Whether the text of the value gives that value, although a function has the name of one of its constructors.
    fn can_be_written(&mut self, value: &Value) -> bool {
        let mut pending = vec![value];
        while let Some(value) = pending.pop() {
            pending.extend(value.children());
            if let Value::Function(function) = value {
                pending.extend(function.table().into_iter().flat_map(Table::values));
            }
            if let Value::Constructor(id, fields) = value
                && let Some(overloads) = self.rewrite_overloads.iter().find(|it| it.constructors.contains(id))
                && !self
                    .interpreter
                    .call(overloads, fields, fields.keywords())
                    .is_ok_and(|built| built.as_ref() == Some(value))
            {
                return false;
            }
        }
        true
    }

    /// False if a precondition draws at random, and is seen to fail on some draw.
    pub fn always_meets_requires(&mut self, input: &Input) -> bool {
        const DRAWS: usize = 24;
        let Some(old) = self.start(input) else { return false };
        let contracts = &self.program.function(input.function).contracts;
        let mut requires = contracts.iter().filter(|contract| contract.kind == ContractKind::Requires);
        requires.all(|contract| {
            (0..DRAWS).all(|_| self.condition(contract, input, None, &old).unwrap_or_else(|stop| !stop.is_conclusive()))
        })
    }

    pub fn call(&mut self, input: &Input) -> Result<Option<Value>, Stop> {
        let overloads =
            self.overloads.entry(input.function).or_insert_with(|| self.program.overloads_of(input.function));
        self.interpreter.call(overloads, &input.arguments, &input.keywords)
    }

    fn condition(
        &mut self,
        contract: &Contract,
        input: &Input,
        result: Option<&Value>,
        old: &Globals,
    ) -> Result<bool, Stop> {
        let function = self.program.function(input.function);
        let contract = function.contracts.iter().find(|own| std::ptr::eq(*own, contract));
        contract.map_or(Ok(true), |contract| {
            self.interpreter.check_contract(function, contract, &input.arguments, &input.keywords, result, old)
        })
    }

    /// What the call comes to, if that breaks the contract.
    pub fn breaks(&mut self, contract: &Contract, input: &Input) -> Option<String> {
        let old = self.start(input)?;
        if contract.kind == ContractKind::Safe && self.condition(contract, input, None, &old) != Ok(true) {
            return None;
        }
        let outcome = self.call(input);
        match (contract.kind, &outcome) {
            (ContractKind::Safe, Err(stop)) if stop.is_conclusive() => Some(self.describe(&outcome)),
            (ContractKind::Safe, _) => {
                self.interpreter.trace().broken_preconditions.first().map(|&site| self.describe_broken_call(site))
            }
            (_, Ok(result)) => match self.condition(contract, input, result.as_ref(), &old) {
                Ok(false) => Some(self.describe(&outcome)),
                Err(stop) if stop.is_conclusive() => Some(format!(
                    "{}, and then the condition {}",
                    self.describe(&outcome),
                    stop.describe(self.program.types())
                )),
                _ => None,
            },
            (_, Err(_)) => None,
        }
    }

    /// Which of the `wanted` go wrong in `owner` during the call, each with what the call comes to.
    pub fn mishaps(
        &mut self,
        owner: FunctionId,
        input: &Input,
        wanted: &[(Span, Mishap)],
    ) -> Vec<((Span, Mishap), String)> {
        if self.start(input).is_none() {
            return Vec::new();
        }
        let outcome = self.call(input);
        let (trace, types) = (self.interpreter.trace(), self.program.types());
        let is_wanted = |site: Site, mishap| site.function.key == owner.key && wanted.contains(&(site.span, mishap));
        let mut found = Vec::new();
        let mut note = |site: Site, mishap, describe: &dyn Fn() -> String| {
            found.extend(is_wanted(site, mishap).then(|| ((site.span, mishap), describe())));
        };
        for &site in &trace.broken_preconditions {
            note(site, Mishap::Fault(Code::Precondition), &|| self.describe_broken_call(site));
        }
        // After a broken precondition, the callee is not to blame for what follows.
        if trace.broken_preconditions.is_empty() {
            let described = || {
                if matches!(&outcome, Err(stop) if !stop.is_conclusive()) {
                    "fails an assertion".to_owned()
                } else {
                    self.describe(&outcome)
                }
            };
            trace.failed_assertions.iter().for_each(|&site| note(site, Mishap::Assertion, &described));
            let plainly_failed = trace.failed_assertions.iter().filter(|_| !input.is_outlandish());
            plainly_failed.for_each(|&site| note(site, Mishap::PlainAssertion, &described));
            if let Err(stop) = &outcome
                && let Some((code, _)) = stop.fault()
                && wanted.iter().any(|&(_, mishap)| mishap == Mishap::Built(code))
                && let Some(span) = place_that_built(self.program, owner, input, stop, trace)
            {
                note(Site { function: owner, span }, Mishap::Built(code), &|| stop.describe(types));
            }
            let escaped = trace.escaped.iter().cloned().map(Stop::Exception);
            for stop in outcome.as_ref().err().cloned().into_iter().chain(escaped) {
                let Some((code, site)) = stop.fault() else { continue };
                note(site, Mishap::Fault(code), &|| stop.describe(types));
                if let Stop::Exception(exception) = &stop
                    && let Cause::CallFailed(functions) = &exception.cause
                {
                    let places = functions.iter().filter_map(|&function| {
                        Some(Site { function, span: self.program.function(function).clauses.first()?.name_span })
                    });
                    places.for_each(|site| note(site, Mishap::Fault(code), &|| stop.describe(types)));
                }
            }
        }
        for (site, pitfall) in trace.pitfalls.clone() {
            let mishap = Mishap::Pitfall(pitfall);
            if is_wanted(site, mishap) {
                found.extend(self.contrast(input, site, pitfall, &outcome).map(|text| ((site.span, mishap), text)));
            }
        }
        found
    }

    /// Both outcomes, if the call comes to something else once the manual is followed at this place.
    fn contrast(
        &mut self,
        input: &Input,
        site: Site,
        pitfall: Pitfall,
        outcome: &Result<Option<Value>, Stop>,
    ) -> Option<String> {
        let is_endless = pitfall == Pitfall::EndlessRewrite && *outcome == Err(Stop::Exhausted(Limit::Steps));
        if !is_endless && outcome.as_ref().is_err_and(|stop| !stop.is_conclusive()) {
            return None;
        }
        self.start(input)?;
        self.interpreter.options.by_the_manual = Some(site);
        let documented = self.call(input);
        self.interpreter.options.by_the_manual = None;
        let actual = if is_endless { "never ends".to_owned() } else { self.describe(outcome) };
        (documented.is_ok() && documented != *outcome)
            .then(|| format!("{actual}; by Rascal's manual it {}", self.describe(&documented)))
    }

    fn describe(&self, outcome: &Result<Option<Value>, Stop>) -> String {
        let mut text = match outcome {
            Ok(Some(value)) => format!("gives {}", value.display(self.program.types())),
            Ok(None) => "gives no value".to_owned(),
            Err(stop) => stop.describe(self.program.types()),
        };
        if let Some((end, _)) = text.char_indices().nth(LONGEST_OUTCOME) {
            text.replace_range(end.., "…");
        }
        text
    }

    fn describe_broken_call(&self, site: Site) -> String {
        let call = site.span.of(self.program.text(self.program.function(site.function).module));
        format!("fails: it breaks what `{}` requires", call.split('(').next().unwrap_or_default().trim())
    }
}

/// A call that was run. All texts are Rascal expressions, but for `outcome`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Counterexample {
    pub call: String,
    /// The positional arguments of `call`.
    pub arguments: Vec<String>,
    /// The values that assigned globals had on entry.
    pub globals: Vec<(Name, String)>,
    /// Such as `gives not(letter(""))` or `throws NoSuchKey("a")`.
    pub outcome: String,
    pub(crate) input: Input,
}
