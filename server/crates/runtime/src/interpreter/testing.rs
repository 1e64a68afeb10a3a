//! Running `test bool` functions.

use rascal_light_model::core::{Clause, Function, FunctionId, Test};

use super::control::Applied;
use super::{Call, Interpreter};
use crate::{Stop, Value};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum TestOutcome {
    Passed,
    /// It gave `false` on these arguments, or stopped so.
    Failed {
        arguments: Vec<Value>,
        stop: Option<Stop>,
    },
    Ignored,
    /// It reached a construct that cannot be run, for this reason.
    Unsupported(String),
}

impl TestOutcome {
    pub fn as_str(&self) -> &'static str {
        match self {
            Self::Passed => "passed",
            Self::Failed { .. } => "failed",
            Self::Ignored => "ignored",
            Self::Unsupported(_) => "unsupported",
        }
    }
}

impl<'a> Interpreter<'a> {
    /// Runs each clause of a test function, since tests may share a name: once if it has no parameters, and
    /// otherwise on each of the inputs. Each run starts from a reset. `None` if the function is no test.
    pub fn run_test(&mut self, id: FunctionId, inputs: &[Vec<Value>]) -> Option<TestOutcome> {
        let function = self.program.function(id);
        if function.test.as_ref()? == &Test::Ignored {
            return Some(TestOutcome::Ignored);
        }
        let mut unsupported = None;
        for clause in &function.clauses {
            match self.test_clause(function, clause, inputs) {
                failed @ TestOutcome::Failed { .. } => return Some(failed),
                outcome @ TestOutcome::Unsupported(_) => unsupported = unsupported.or(Some(outcome)),
                TestOutcome::Passed | TestOutcome::Ignored => {}
            }
        }
        Some(unsupported.unwrap_or(TestOutcome::Passed))
    }

    fn test_clause(&mut self, function: &'a Function, clause: &'a Clause, inputs: &[Vec<Value>]) -> TestOutcome {
        let inputs = if clause.parameters.is_empty() { &[Vec::new()] } else { inputs };
        let mut outcome = TestOutcome::Unsupported("no input was found that it takes".to_owned());
        for arguments in inputs {
            self.reset();
            let call = Call { arguments, keywords: &[], span: clause.name_span };
            let stop = match self.enter(Some(function.id), |this| this.try_clause(function, clause, &[], call)) {
                Ok(None) if !arguments.is_empty() => continue,
                Err(Stop::Unsupported { reason, .. }) => return TestOutcome::Unsupported(reason.into()),
                ended if self.is_success(function, &ended) => {
                    outcome = TestOutcome::Passed;
                    continue;
                }
                ended => ended.err(),
            };
            return TestOutcome::Failed { arguments: arguments.clone(), stop };
        }
        outcome
    }

    /// Under `@expected`, only the exception of that name will do; `Throw` stands for any.
    fn is_success(&self, function: &Function, ended: &Result<Applied, Stop>) -> bool {
        match (&function.test, ended) {
            (Some(Test::Expecting(name)), Err(Stop::Exception(exception))) => {
                name == "Throw" || exception.value.name(self.types) == Some(name)
            }
            (Some(Test::Expecting(_)), _) => false,
            _ => matches!(ended, Ok(Some(Some(Value::Bool(true)) | None))),
        }
    }
}
