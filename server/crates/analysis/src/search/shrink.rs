//! Making a counterexample as small as it will go.

use rascal_light_model::{Program, Type};
use rascal_light_runtime::{Fields, Value};

use super::Input;
use crate::Counterexample;

const MOST_RUNS: usize = 300;

/// `fails` gives what a call comes to, if it still shows the fault.
pub fn smallest(
    program: &Program,
    input: &Input,
    mut outcome: String,
    fails: &mut dyn FnMut(&Input) -> Option<String>,
) -> Counterexample {
    let mut still_fails = |input: &Input| fails(input).map(|found| outcome = found).is_some();
    reduced(program, input, MOST_RUNS, &mut still_fails).with_outcome(program, outcome)
}

/// The smallest input that is `wanted`, of those found in so many tries.
pub fn reduced(program: &Program, input: &Input, mut tries: usize, wanted: &mut dyn FnMut(&Input) -> bool) -> Input {
    let mut best = input.clone();
    // Each round goes on from the candidate that worked, as those before it have just failed.
    let mut start = 0;
    while tries > 0 {
        let candidates = smaller_inputs(program, &best);
        let first = start.min(candidates.len());
        let mut order = (first..candidates.len()).chain(0..first).take(tries).inspect(|_| tries -= 1);
        let Some(at) = order.find(|&at| wanted(&candidates[at])) else { break };
        (best, start) = (candidates[at].clone(), at);
    }
    best
}

fn smaller_inputs(program: &Program, input: &Input) -> Vec<Input> {
    let mut inputs = Vec::new();
    let mut change = |edit: &dyn Fn(&mut Input)| {
        inputs.push(input.clone());
        inputs.last_mut().into_iter().for_each(edit);
    };
    for (at, (_, value)) in input.keywords.iter().enumerate() {
        change(&|input| _ = input.keywords.remove(at));
        smaller(program, value).into_iter().for_each(|value| change(&|input| input.keywords[at].1 = value.clone()));
    }
    for (at, value) in input.arguments.iter().enumerate() {
        smaller(program, value).into_iter().for_each(|value| change(&|input| input.arguments[at] = value.clone()));
    }
    for (at, (_, value)) in input.globals.iter().enumerate() {
        smaller(program, value).into_iter().for_each(|value| change(&|input| input.globals[at].1 = value.clone()));
    }
    inputs
}

/// Smaller values of the same type, the boldest first.
fn smaller(program: &Program, value: &Value) -> Vec<Value> {
    let mut values = Vec::new();
    let children: Vec<Value> =
        value.fields().map_or_else(|| value.children().cloned().collect(), |fields| fields.to_vec());
    match value {
        Value::Bool(true) => values.push(Value::Bool(false)),
        Value::Int(number) => {
            let number = number.saturated();
            let nearer = [0, number.signum(), number / 2, number - number.signum()];
            values.extend(
                nearer.into_iter().filter(|nearer| nearer.unsigned_abs() < number.unsigned_abs()).map(Value::int),
            );
        }
        Value::Str(text) => {
            values.extend(["", "a"].into_iter().filter(|shorter| shorter.len() < text.len()).map(Value::string))
        }
        Value::List(_) | Value::Set(_) => {
            values.extend(
                (0..children.len()).map(|at| with_children(value, [&children[..at], &children[at + 1..]].concat())),
            );
        }
        Value::Map(map) => {
            let entries = |at| {
                map.iter()
                    .enumerate()
                    .filter(move |(other, _)| *other != at)
                    .map(|(_, (key, value))| (key.clone(), value.clone()))
            };
            values.extend((0..map.len()).map(|at| Value::map(entries(at))));
        }
        Value::Constructor(id, fields) => {
            let types = program.types();
            let data = types.constructor(*id).data;
            if types.data(data).parameters.is_empty() {
                let simple = |&id| {
                    Some(Value::constructor(
                        id,
                        types.constructor(id).fields.iter().map(|field| plainest(&field.ty)).collect::<Option<_>>()?,
                    ))
                };
                values.extend(
                    types
                        .data(data)
                        .constructors
                        .iter()
                        .filter_map(simple)
                        .filter(|simple| simple.weight() < value.weight())
                        .min_by_key(Value::weight),
                );
                let mut below: Vec<&Value> = value.children().collect();
                while let Some(part) = below.pop() {
                    match part {
                        Value::Constructor(other, _) if types.constructor(*other).data == data => {
                            values.push(part.clone())
                        }
                        _ => below.extend(part.children()),
                    }
                }
            }
            for (at, (name, field)) in fields.keywords().iter().enumerate() {
                let with = |new: Option<Value>| {
                    let mut keywords = fields.keywords().to_vec();
                    keywords.splice(at..=at, new.map(|new| (name.clone(), new)));
                    Value::Constructor(*id, Fields::new(children.clone(), keywords))
                };
                values.extend([None].into_iter().chain(smaller(program, field).into_iter().map(Some)).map(with));
            }
        }
        _ => {}
    }
    for (at, child) in children.iter().enumerate() {
        let replaced = |child| with_children(value, [&children[..at], &[child], &children[at + 1..]].concat());
        values.extend(smaller(program, child).into_iter().map(replaced));
    }
    values.dedup();
    values
}

fn plainest(ty: &Type) -> Option<Value> {
    Value::plainest(ty).filter(|_| !matches!(ty, Type::Value | Type::Parameter(..)))
}

/// The value with other positional fields, elements, or keys and then values.
pub fn with_children(value: &Value, mut children: Vec<Value>) -> Value {
    match value {
        Value::Constructor(_, fields) | Value::Node(_, fields) => {
            value.with_fields(Fields::new(children, fields.keywords().to_vec()))
        }
        Value::Tuple(_) => Value::tuple(children),
        Value::Set(_) => Value::set(children),
        Value::Map(_) => {
            let values = children.split_off(children.len() / 2);
            Value::map(children.into_iter().zip(values))
        }
        _ => Value::list(children),
    }
}
