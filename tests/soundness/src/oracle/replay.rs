//! Runs each counterexample from its printed text.

use rascal_light_analysis::Counterexample;
use rascal_light_runtime::{Interpreter, Order, RunBudget};

use super::{Claims, Examination, Flaw};
use crate::modules::callee;
use crate::trials::{AMPLE, Input, Trials};

pub fn check(claims: &Claims, found: &mut Examination) {
    // A function among the arguments exists only in the program that its text is part of.
    let program = &claims.printed.program;
    let mut trials = Trials::new(program, 0, AMPLE);
    let refuted = claims.report.functions.iter().flat_map(|function| {
        let properties = function.properties.iter();
        properties.filter_map(|property| Some((function.id, property.span, property.counterexample.as_ref()?)))
    });
    for (index, (owner, span, counterexample)) in refuted.enumerate() {
        found.count("counterexamples replayed", 1);
        trials.focus = Some(span);
        let replays = |order| {
            let input = read(claims, index, counterexample, order);
            // For a private function, it may be a call of another that leads there.
            let trial = input.and_then(|input| {
                let called = callee(claims.program, &counterexample.call, input.arguments.len())?;
                trials.run_on(program.function(called.id), input)
            });
            trial.is_some_and(|trial| trial.breaks(owner, span))
        };
        if ![Order::Forward, Order::Reversed].into_iter().any(replays) {
            let (call, globals) = (&counterexample.call, &counterexample.globals);
            let detail = format!("{call} with {globals:?} does not break {}", span.of(claims.text()));
            found.flaws.push((Flaw::CounterexampleDoesNotReplay, detail));
        }
    }
}

fn read(claims: &Claims, index: usize, counterexample: &Counterexample, order: Order) -> Option<Input> {
    let (program, printed) = (&claims.printed.program, &claims.printed);
    let value = Interpreter::new(&printed.program, RunBudget::default()).run(printed.input(index)?).ok()??;
    let (call, values) = (value.children().next()?.fields()?, value.children().last()?);
    let id_of = |name: &str| {
        let name = name.rsplit("::").next()?;
        program.assigned_globals().iter().copied().find(|&id| program.global(id).name == name)
    };
    let globals = counterexample.globals.iter().zip(values.children());
    let globals = globals.map(|((name, _), value)| Some((id_of(name)?, value.clone()))).collect::<Option<_>>()?;
    Some(Input { arguments: call.to_vec(), keywords: call.keywords().to_vec(), globals, order })
}
