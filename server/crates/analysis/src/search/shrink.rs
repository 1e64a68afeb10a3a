//! Making a counterexample as small as it will go.

use rascal_light_model::{DataId, Program, Type, Types};
use rascal_light_runtime::{Fields, Sentences, Table, Value};
use rustc_hash::FxHashMap;

use super::Counterexample;
use super::Input;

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
    let (mut start, mut shrinker) = (0, Shrinker { types: program.types(), simplest: FxHashMap::default() });
    let mut sentences = Sentences::new(program);
    while tries > 0 {
        let changes = shrinker.changes(&best);
        let first = start.min(changes.len());
        let order = (first..changes.len()).chain(0..first).take(tries).inspect(|_| tries -= 1);
        let mut candidates = order.filter_map(|at| {
            let candidate = changes[at].applied_to(&best).parsed(&mut sentences)?;
            (candidate != best).then_some((candidate, at))
        });
        let Some(found) = candidates.find(|(candidate, _)| wanted(candidate)) else { break };
        (best, start) = found;
    }
    best
}

/// To the part of an input at this position.
enum Change {
    DropKeyword(usize),
    Keyword(usize, Value),
    Argument(usize, Value),
    Global(usize, Value),
}

impl Change {
    fn applied_to(&self, input: &Input) -> Input {
        let mut input = input.clone();
        match self {
            Self::DropKeyword(at) => _ = input.keywords.remove(*at),
            Self::Keyword(at, value) => input.keywords[*at].1 = value.clone(),
            Self::Argument(at, value) => input.arguments[*at] = value.clone(),
            Self::Global(at, value) => input.globals[*at].1 = value.clone(),
        }
        input
    }
}

struct Shrinker<'p> {
    types: &'p Types,
    simplest: FxHashMap<DataId, Option<Value>>,
}

impl Shrinker<'_> {
    fn changes(&mut self, input: &Input) -> Vec<Change> {
        let mut changes = Vec::new();
        for (at, (_, value)) in input.keywords.iter().enumerate() {
            changes.push(Change::DropKeyword(at));
            changes.extend(self.smaller(value).into_iter().map(|value| Change::Keyword(at, value)));
        }
        for (at, value) in input.arguments.iter().enumerate() {
            changes.extend(self.smaller(value).into_iter().map(|value| Change::Argument(at, value)));
        }
        for (at, (_, value)) in input.globals.iter().enumerate() {
            changes.extend(self.smaller(value).into_iter().map(|value| Change::Global(at, value)));
        }
        changes
    }

    /// The lightest value that one constructor of the type makes of plain fields.
    fn simplest(&mut self, data: DataId) -> Option<&Value> {
        let types = self.types;
        let built = |&id| {
            let fields = types.constructor(id).fields.iter().map(|field| plainest(&field.ty));
            Some(Value::constructor(id, fields.collect::<Option<_>>()?))
        };
        let lightest = || types.data(data).constructors.iter().filter_map(built).min_by_key(Value::weight);
        self.simplest.entry(data).or_insert_with(lightest).as_ref()
    }

    /// Smaller values of the same type, the boldest first.
    fn smaller(&mut self, value: &Value) -> Vec<Value> {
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
            Value::Function(function) => {
                if let Some(table @ Table { exception: Some((_, result)), otherwise, .. }) = function.table() {
                    let constant = |otherwise| Table { exception: None, otherwise, ..table.clone() };
                    let tables = [otherwise.clone(), Some(result.clone())].map(constant);
                    values.extend(tables.map(|table| Value::Function(function.with_table(table))));
                }
            }
            Value::Loc(_) => values.extend(Value::plainest(&Type::Loc).filter(|plainest| plainest != value)),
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
                let types = self.types;
                let data = types.constructor(*id).data;
                if types.data(data).parameters.is_empty() {
                    values.extend(self.simplest(data).filter(|simple| simple.weight() < value.weight()).cloned());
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
                for (at, field) in types.constructor(*id).fields.iter().enumerate() {
                    let is_other =
                        |plainest: &Value| matches!(field.ty, Type::Value | Type::Node) && *plainest != children[at];
                    let replaced =
                        |child| with_children(value, [&children[..at], &[child], &children[at + 1..]].concat());
                    values.extend(Value::plainest(&field.ty).filter(is_other).map(replaced));
                }
                for (at, (name, field)) in fields.keywords().iter().enumerate() {
                    let with = |new: Option<Value>| {
                        let mut keywords = fields.keywords().to_vec();
                        keywords.splice(at..=at, new.map(|new| (name.clone(), new)));
                        Value::Constructor(*id, Fields::new(children.clone(), keywords))
                    };
                    values.extend([None].into_iter().chain(self.smaller(field).into_iter().map(Some)).map(with));
                }
            }
            _ => {}
        }
        for (at, child) in children.iter().enumerate() {
            let replaced = |child| with_children(value, [&children[..at], &[child], &children[at + 1..]].concat());
            values.extend(self.smaller(child).into_iter().map(replaced));
        }
        values.dedup();
        values
    }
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
