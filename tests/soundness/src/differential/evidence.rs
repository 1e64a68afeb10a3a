//! What more runs of ours tell about a call whose answers differ.

use rascal_light_model::{Code, Program};
use rascal_light_runtime::{Interpreter, Order, Set, Stop, Value};

use super::answers::Answer;
use super::calls::{Call, run};
use crate::trials::{Input, SHORT};

/// How many orders are tried in search of Rascal's answer.
const SHUFFLES: u64 = 60;

pub struct Evidence {
    /// The code of our answer, if that is an error which no `catch` sees.
    pub error: Option<Code>,
    /// The values that our run meets, and their parts.
    values: Set,
    /// What other orders of sets and clauses give, where that is not our answer. It ends at Rascal's.
    pub other_answers: Vec<Answer>,
    /// Another order takes another number of steps.
    pub has_other_paths: bool,
}

impl Evidence {
    pub fn gather(program: &Program, call: &Call, theirs: &Answer) -> Self {
        let mut values = Vec::new();
        let mut observer = |_, value: &Value| gather_parts(value, &mut values);
        let mut interpreter = Interpreter::new(program, SHORT);
        interpreter.set_observer(&mut observer);
        let outcome = run(program, &mut interpreter, call.function, &call.input);
        let (ours, steps) = (Answer::of(&outcome), interpreter.steps());
        let error = if let Err(Stop::Error { code, .. }) = outcome { Some(code) } else { None };
        drop(interpreter);

        let (mut evidence, mut interpreter) = (
            Self { error, values: values.into_iter().collect(), other_answers: Vec::new(), has_other_paths: false },
            Interpreter::new(program, SHORT),
        );
        for order in [Order::Reversed].into_iter().chain((0..SHUFFLES).map(|seed| Order::Shuffled(seed << 32))) {
            let answer =
                Answer::of(&run(program, &mut interpreter, call.function, &Input { order, ..call.input.clone() }));
            evidence.has_other_paths |= interpreter.steps() != steps;
            evidence.other_answers.extend(Some(answer).filter(|answer| *answer != ours));
            if evidence.other_answers.last() == Some(theirs) {
                break;
            }
        }
        evidence
    }

    pub fn meets(&self, wanted: impl Fn(&Value) -> bool) -> bool {
        self.values.iter().any(wanted)
    }
}

/// A large value is skipped, since a run may pass it around thousands of times.
fn gather_parts(value: &Value, values: &mut Vec<Value>) {
    if value.weight() < 200 {
        values.push(value.clone());
        value.children().for_each(|child| gather_parts(child, values));
    }
}
