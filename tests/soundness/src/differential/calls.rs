//! The calls that both interpreters are given, as text and as values.

use fastrand::Rng;
use rascal_light_model::core::{Clause, Function, GlobalId};
use rascal_light_model::{Program, Type};
use rascal_light_runtime::{Interpreter, Order, RunBudget, Stop, Value};

use super::Transcript;
use super::reach::Reach;
use crate::inputs::Inputs;
use crate::modules::{callee, extended, link};
use crate::oracle::{as_node, function_named};
use crate::trials::{Input, Outcome, SHORT};

const CALLS_PER_FUNCTION: usize = 4;
/// More than Rascal does in the fraction of a second that an evaluator gives a call.
pub const LONG: RunBudget = RunBudget { steps: 100_000, depth: 400 };

/// Random calls of the program's public functions, which start from the globals' initial values.
pub fn with_calls(text: &str, seed: u64) -> Transcript {
    let program = link(text);
    let (mut inputs, mut calls) = (Inputs { rng: Rng::with_seed(seed), program: &program }, Vec::new());
    let mut interpreter = Interpreter::new(&program, SHORT);
    let mut has_endless_call = false;
    // Rascal would not load a module whose initialiser fails.
    let loads = program.globals().iter().all(|&id| interpreter.global(id).is_ok());
    for function in program.root_functions().iter().filter(|_| loads).map(|&id| program.function(id)) {
        let is_void = function.clauses.iter().any(|clause| clause.result == Type::Void);
        // Inputs for a type parameter are each of any type, and Rascal wants them all of one.
        let is_generic = function.signatures.iter().flatten().any(|ty| program.type_text(ty).contains('&'));
        // Rascal prints a tree as `appl`, and annotates what `implode` gives. Other functions show those results.
        let is_unreadable = |clause: &Clause| program.types().has_trees() && matches!(clause.result, Type::Data(..));
        let has_no_answer = is_void || function.clauses.iter().any(is_unreadable);
        if function.private || has_no_answer || is_generic || Reach::of(&program, function).touches_the_world() {
            continue;
        }
        for input in (0..CALLS_PER_FUNCTION).filter_map(|_| inputs.input(function)) {
            let input = Input { globals: Vec::new(), order: Order::Forward, ..input };
            let is_wanted = match run(&program, &mut interpreter, function, &input) {
                Err(Stop::Unsupported { .. }) => false,
                // Each of these may cost Rascal all of its time limit.
                Err(Stop::Exhausted(_)) => !std::mem::replace(&mut has_endless_call, true),
                _ => true,
            };
            let call = input.call_text(function, program.types());
            calls.extend((is_wanted && !calls.contains(&call)).then_some(call));
        }
    }
    Transcript { program: text.to_owned(), calls, answers: Vec::new() }
}

pub struct Call<'a> {
    pub text: &'a str,
    pub function: &'a Function,
    pub input: Input,
}

/// `None` for a call whose arguments do not evaluate: a function that is named like a constructor may throw.
pub fn read_calls<'a>(program: &'a Program, calls: &'a [String]) -> Result<Vec<Option<Call<'a>>>, String> {
    let declare = |(index, call): (usize, &String)| format!("value input{index}() = {};\n", as_node(call));
    let reader = extended(program, &calls.iter().enumerate().map(declare).collect::<String>())?;
    let mut interpreter = Interpreter::new(&reader, LONG);
    let read = |(index, text): (usize, &'a String)| {
        interpreter.reset();
        let node = interpreter.run(function_named(&reader, &format!("input{index}"))?).ok()??;
        let fields = node.fields()?;
        let function = callee(program, text, fields.len())?;
        let globals = program.assigned_globals().iter().filter_map(|&id| Some((id, interpreter.global(id).ok()??)));
        let (arguments, keywords) = (fields.to_vec(), fields.keywords().to_vec());
        Some(Call {
            text,
            function,
            input: Input { arguments, keywords, globals: globals.collect(), order: Order::Forward },
        })
    };
    Ok(calls.iter().enumerate().map(read).collect())
}

/// Those whose final values are a part of each answer.
pub fn shown_globals(program: &Program) -> impl Iterator<Item = GlobalId> {
    program.globals().iter().copied().filter(|&id| {
        let global = program.global(id);
        global.assigned
            && global.module == program.root()
            && global.initialiser.is_some()
            && !matches!(global.ty, Type::Function(..))
    })
}

/// Gives what Rascal is asked for: a tuple of the result and the globals.
pub fn run(program: &Program, interpreter: &mut Interpreter, function: &Function, input: &Input) -> Outcome {
    input.prepare(interpreter);
    let result = interpreter.call(&program.overloads_of(function.id), &input.arguments, &input.keywords)?;
    let globals = shown_globals(program).map(|id| interpreter.global(id)).collect::<Result<Vec<_>, _>>()?;
    Ok(Some(Value::tuple(result.into_iter().chain(globals.into_iter().flatten()))))
}
