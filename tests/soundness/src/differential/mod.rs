//! Holds our interpreter and the analysis to the answers of Rascal's own interpreter.

mod answers;
mod calls;
mod evaluator;
mod evidence;
mod likeness;
mod reach;
mod rules;
mod transcript;
mod values;

use std::io;

use rascal_light_model::Program;
use rascal_light_runtime::Interpreter;

use answers::{Answer, error_class};
pub use calls::with_calls;
use calls::{Call, LONG, read_calls, run, shown_globals};
pub use evaluator::Evaluator;
use evidence::Evidence;
use reach::Reach;
use rules::{Difference, Explanation, explanation};
pub use transcript::Transcript;

use crate::modules::{invalidity, link};
use crate::oracle::{Claims, Examination, Flaw, analyse};
use crate::trials::{SHORT, Trial, Trials, describe};

/// Fills in the answers. A program that is invalid here, or may touch the world, gets none.
pub fn ask(evaluator: &mut Evaluator, transcript: Transcript) -> io::Result<Transcript> {
    let program = link(&transcript.program);
    let is_harmless = |call: &Call| !Reach::of(&program, call.function).touches_the_world();
    let is_fit = invalidity(&program).is_none()
        && read_calls(&program, &transcript.calls).is_ok_and(|calls| calls.iter().flatten().all(is_harmless));
    let globals: String = shown_globals(&program).map(|id| format!(", {}", program.global(id).name)).collect();
    let expressions: Vec<_> = transcript.calls.iter().map(|call| format!("<{call}{globals}>")).collect();
    let answers = if is_fit { evaluator.evaluate(&transcript.program, &expressions)? } else { Vec::new() };
    Ok(Transcript { answers, ..transcript })
}

pub fn judge(transcript: &Transcript) -> Examination {
    Examination::of(&transcript.program, |program| {
        let report = analyse(program);
        let (claims, calls) = match (Claims::read(program, &report), read_calls(program, &transcript.calls)) {
            (Ok(claims), Ok(calls)) if calls.len() == transcript.answers.len() => (claims, calls),
            (Err(problem), _) | (_, Err(problem)) => return Examination::flawed(Flaw::Unreadable, problem),
            _ => return Examination::flawed(Flaw::Unreadable, "some call has no answer".to_owned()),
        };
        let mut judge = Judge { program, trials: Trials::new(program, 0, LONG), found: Examination::default() };
        judge.found.count("programs", 1);
        let exchanges = calls.into_iter().zip(&transcript.answers);
        let trials: Vec<_> = exchanges.filter_map(|(call, line)| judge.compare(call?, line)).collect();
        claims.check(&trials, &mut judge.found);
        judge.found
    })
}

struct Judge<'a> {
    program: &'a Program,
    trials: Trials<'a>,
    found: Examination,
}

impl<'a> Judge<'a> {
    /// Gives the run that the analysis must cover, if there is one.
    fn compare(&mut self, call: Call<'a>, line: &str) -> Option<Trial<'a>> {
        let (program, types) = (self.program, self.program.types());
        let theirs = Answer::parse(line, types);
        let budget = if theirs == Answer::Endless { SHORT } else { LONG };
        let outcome = run(program, &mut Interpreter::new(program, budget), call.function, &call.input);
        let ours = Answer::of(&outcome);
        self.found.count("calls", 1);
        if ours == theirs {
            self.found.count("calls with the same answer", 1);
            return (ours != Answer::Endless).then(|| self.trials.run_on(call.function, call.input))?;
        }
        let (reach, evidence) = (Reach::of(program, call.function), Evidence::gather(program, &call, &theirs));
        let difference = Difference { types, reach, evidence, ours: &ours, theirs: &theirs, line };
        let Some(Explanation { rule, is_binding }) = explanation(&difference) else {
            let their_kind = error_class(line).map_or_else(|| theirs.kind(types), Into::into);
            let detail = format!("{} {}, but Rascal answers: {line}", call.text, describe(&outcome, types));
            self.found.flaws.push((Flaw::DiffersFromRascal(ours.kind(types), their_kind), detail));
            return None;
        };
        self.found.count(rule, 1);
        let outcome = theirs.outcome(types).filter(|_| is_binding)?;
        self.trials.judge(call.function, call.input, |interpreter, _| {
            if let Answer::Value(tuple) = &theirs {
                let finals = shown_globals(program).zip(tuple.children().skip(1));
                finals.for_each(|(id, value)| interpreter.set_global(id, Some(value.clone())));
            }
            outcome
        })
    }
}
