//! Whether a failure is the fault of the input, or of a value that the function's own code has built.

use rascal_light_model::core::{Function, FunctionId, PatternKind};
use rascal_light_model::{Program, Span};
use rascal_light_runtime::{Cause, Exception, Stop, Trace, Value};

use super::Input;
use crate::walk::{Part, Walker, destructuring};

fn subterms<'v>(values: impl IntoIterator<Item = &'v Value>) -> impl Iterator<Item = &'v Value> {
    let mut pending: Vec<_> = values.into_iter().collect();
    std::iter::from_fn(move || pending.pop().inspect(|value| pending.extend(value.children())))
}

impl Input {
    fn subterms(&self) -> impl Iterator<Item = &Value> {
        let named = self.keywords.iter().map(|(_, value)| value).chain(self.globals.iter().map(|(_, value)| value));
        subterms(self.arguments.iter().chain(named))
    }

    /// Whether it holds an empty text or collection, or a term that only the code's callers could rule out.
    pub fn is_outlandish(&self) -> bool {
        self.subterms().any(|value| match value {
            Value::Bool(_) | Value::Int(_) | Value::Rat(_) | Value::Real(_) | Value::Tuple(_) => false,
            Value::Str(text) => text.is_empty(),
            Value::List(_) | Value::Set(_) | Value::Map(_) => value.children().next().is_none(),
            _ => true,
        })
    }
}

/// The last place in `owner` that was handed the value to blame, if that value is no part of the input.
pub fn place_that_built(
    program: &Program,
    owner: FunctionId,
    input: &Input,
    stop: &Stop,
    trace: &Trace,
) -> Option<Span> {
    let Stop::Exception(Exception { site: origin, cause, .. }) = stop else { return None };
    let unwound = || trace.unwound.iter().filter(|step| step.origin == *origin);
    let culprit = unwound().find(|step| step.site == *origin).and_then(|step| match cause {
        Cause::CallFailed(functions) => unmatched_argument(program, functions, &step.operands),
        _ => step.operands.first(),
    })?;
    let is_alike = |part: &Value| match (part, culprit) {
        (Value::Constructor(one, _), Value::Constructor(other, _)) => one == other,
        _ => part == culprit,
    };
    if input.subterms().any(is_alike) {
        return None;
    }
    let handed = unwound().filter(|step| step.site.function.key == owner.key && subterms(&step.operands).any(is_alike));
    // Collections and numbers are mostly computed from the input, unless they are written in the place itself.
    let is_built =
        |function, span| matches!(culprit, Value::Constructor(..)) || is_written(program, function, span, culprit);
    handed.map(|step| step.site).find(|site| is_built(program.function(site.function), site.span)).map(|site| site.span)
}

/// The argument whose constructor stands in no clause.
fn unmatched_argument<'v>(program: &Program, functions: &[FunctionId], arguments: &'v [Value]) -> Option<&'v Value> {
    let clauses = || functions.iter().flat_map(|&id| &program.function(id).clauses);
    let is_unmatched = |&(at, argument): &(usize, &Value)| {
        let mut patterns = clauses().filter_map(|clause| clause.parameters.get(at)).map(destructuring);
        patterns.all(|pattern| match (pattern.map(|it| &it.kind), argument) {
            (Some(PatternKind::Constructor(ids, ..)), Value::Constructor(id, _)) => !ids.contains(id),
            (Some(PatternKind::Collection(_, items)), _) => {
                argument.children().next().is_none() && items.iter().any(|item| !item.star)
            }
            _ => false,
        })
    };
    arguments.iter().enumerate().find(is_unmatched).map(|(_, argument)| argument)
}

fn is_written(program: &Program, function: &Function, place: Span, value: &Value) -> bool {
    let (text, written) = (program.text(function.module), value.display(program.types()).to_string());
    let mut is_found = false;
    let mut note =
        |part| is_found |= matches!(part, Part::Expr(expr) if place.covers(expr.span) && expr.span.of(text) == written);
    Walker(&mut note).function(function);
    is_found
}
