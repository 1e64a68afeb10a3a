//! Arguments for a test with parameters.

use rascal_light_model::Program;
use rascal_light_model::core::{Contract, ContractKind, FunctionId};
use rascal_light_runtime::{Interpreter, RunBudget, Sentences, Value};
use rascal_light_shapes::Shape;

use super::generate::{Generator, can_generate};
use crate::engine::{Caches, Context, Engine, Precision};
use crate::interpret::Frame;

/// How many inputs are drawn for each that is wanted, if there is a `@requires` to meet.
const DRAWS: usize = 40;

/// They meet its `@requires` tags. There are none if its types have no values that can be made up.
pub fn inputs_for(program: &Program, id: FunctionId, count: usize) -> Vec<Vec<Value>> {
    let function = program.function(id);
    // An assertion that opens the body is a part of what is tested.
    let is_tag = |contract: &&Contract| {
        contract.kind == ContractKind::Requires && contract.span.of(program.text(function.module)).starts_with('@')
    };
    let requires: Vec<&Contract> = function.contracts.iter().filter(is_tag).collect();
    let mut engine = Engine::new(program, Caches::new(program), &|| false);
    let mut contexts = engine.declared_contexts(id);
    contexts.retain(|context| can_generate(&engine, context));
    let narrowed: Vec<_> = contexts.iter().map(|context| narrowed(&mut engine, context, &requires)).collect();
    let mut generator = Generator::new(&mut engine, [id], 0);
    let mut interpreter = Interpreter::new(program, RunBudget { steps: 100_000, ..RunBudget::default() });
    let mut sentences = Sentences::new(program);
    let draws = count * if requires.is_empty() { 2 } else { DRAWS };
    let inputs =
        contexts.iter().zip(&narrowed).cycle().take(draws).enumerate().filter_map(|(run, (context, shapes))| {
            let input = generator.input(&mut engine.caches.shapes, context, shapes.as_deref(), run % 6)?;
            let arguments = input.parsed(&mut sentences)?.arguments;
            let is_met = |contract: &&Contract| {
                interpreter.reset();
                let contract = function.contracts.iter().find(|own| std::ptr::eq(*own, *contract));
                let globals = interpreter.globals();
                contract.is_some_and(|it| {
                    interpreter.check_contract(function, it, &arguments, &[], None, &globals) == Ok(true)
                })
            };
            requires.iter().all(is_met).then_some(arguments)
        });
    inputs.take(count).collect()
}

/// The shapes of the arguments that can meet the contracts.
fn narrowed<'p>(engine: &mut Engine<'p>, context: &Context, requires: &[&'p Contract]) -> Option<Vec<Shape>> {
    requires.first()?;
    let narrowed = engine.attempt(context.function, Precision::Normal, |engine| {
        let mut frame = Frame::new(engine, context, None);
        let mut store = frame.enter(context);
        for contract in requires {
            let holds = frame.judge(contract, &contract.condition, None, &store).holds;
            store = frame.domain().join_stores(holds)?;
        }
        Some(frame.argument_shapes(&store))
    });
    narrowed.flatten()
}
