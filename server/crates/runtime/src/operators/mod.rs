//! Operations on evaluated operands. They know nothing of variables, calls or places.

mod binary;
mod comparison;
mod dates;
mod fields;
mod indexing;
mod locations;
mod numbers;
mod relations;
mod slices;

use rascal_light_model::{Code, Dialect, Name, Types};

pub(crate) use comparison::{equal_but_for_keywords, natural_order, without_keywords};
pub(crate) use fields::{FieldValue, has_field};
pub(crate) use indexing::position;
pub(crate) use numbers::{PRECISION, divide, rounded, to_rat, to_real};
pub(crate) use relations::pair;

use crate::budget::Meter;
use crate::value::Style;
use crate::{Int, Limit, Order, Value};

/// Why an operation gives no value. The interpreter adds the place.
pub(crate) enum Fault {
    /// A constructor of `RuntimeException`, with its fields.
    Throw(&'static str, Vec<Value>),
    /// The same, for an exception that stands for a run-time error in this place only.
    ThrowAs(Code, &'static str, Vec<Value>),
    Mismatch(String),
    /// Another error that no `catch` sees.
    Error(Code, String),
    Exhausted(Limit),
    Unsupported(Name),
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Self {
        Self::Exhausted(limit)
    }
}

impl Fault {
    pub fn out_of_bounds(index: impl Into<Int>) -> Self {
        Self::Throw("IndexOutOfBounds", vec![Value::int(index)])
    }

    fn no_such_field(name: &str) -> Self {
        Self::Throw("NoSuchField", vec![Value::string(name)])
    }

    fn unavailable() -> Self {
        Self::Throw("UnavailableInformation", Vec::new())
    }

    pub fn arithmetic(message: &str) -> Self {
        Self::Throw("ArithmeticException", vec![Value::string(message)])
    }

    /// What becomes of an exception of Java's that a native lets through.
    pub fn java(class: &str, message: &str) -> Self {
        Self::Throw("Java", vec![Value::string(class), Value::string(message)])
    }

    pub fn illegal(argument: &Value) -> Self {
        Self::Throw("IllegalArgument", vec![argument.clone()])
    }
}

pub(crate) type Computed<T = Value> = Result<T, Fault>;

/// What every operation needs.
pub(crate) struct Operators<'a> {
    pub types: &'a Types,
    pub meter: Meter,
    pub order: Order,
    /// That of the function that is running.
    pub dialect: Dialect,
}

impl Operators<'_> {
    /// The name of the value's type, without its arguments.
    pub fn kind(&self, value: &Value) -> &str {
        match value {
            Value::Bool(_) => "bool",
            Value::Int(_) => "int",
            Value::Rat(_) => "rat",
            Value::Real(_) => "real",
            Value::Str(_) => "str",
            Value::Loc(_) => "loc",
            Value::DateTime(_) => "datetime",
            Value::Tuple(_) => "tuple",
            Value::List(_) => "list",
            Value::Set(_) => "set",
            Value::Map(_) => "map",
            Value::Constructor(id, _) => &self.types.data(self.types.constructor(*id).data).name,
            Value::Node(..) => "node",
            Value::Function(_) => "function",
            Value::Type(_) => "type",
        }
    }

    /// The value for a message: itself if it is short, else its kind.
    pub fn mention(&self, value: &Value) -> String {
        if value.weight() <= 12 { value.display(self.types).to_string() } else { format!("a {}", self.kind(value)) }
    }

    pub fn undefined<'v>(&self, operation: &str, operands: impl IntoIterator<Item = &'v Value>) -> Fault {
        let kinds: Vec<_> = operands.into_iter().map(|operand| self.kind(operand)).collect();
        Fault::Mismatch(format!("{operation} is not defined on {}", kinds.join(" and ")))
    }

    /// Appends what interpolation makes of the value.
    pub fn write(&mut self, text: &mut String, value: &Value) -> Computed<()> {
        self.meter.charge(value.weight())?;
        match (value, value.as_tree(self.types)) {
            (Value::Str(string), _) => text.push_str(string),
            (_, Some(tree)) => text.push_str(&tree.text(self.types)),
            _ => text.push_str(&value.to_text(self.types, Style::Compact)),
        }
        Ok(self.meter.check_weight(text.len() as u64 / 8)?)
    }

    pub fn text(&mut self, value: &Value) -> Computed<String> {
        let mut text = String::new();
        self.write(&mut text, value)?;
        Ok(text)
    }

    pub fn indented_text(&mut self, value: &Value) -> Computed<String> {
        self.meter.charge(value.weight())?;
        let text = value.to_text(self.types, Style::Indented);
        self.meter.reserve(text.len() as u64 / 8)?;
        Ok(text)
    }

    /// Pays for sorting the elements.
    pub fn set(&mut self, elements: Vec<Value>) -> Computed {
        self.charge_sort(&elements)?;
        Ok(Value::set(elements))
    }

    /// Pays for sorting the keys. A later entry wins.
    pub fn map(&mut self, entries: Vec<(Value, Value)>) -> Computed {
        self.charge_sort(entries.iter().map(|(key, _)| key))?;
        Ok(Value::map(entries))
    }

    /// Throws `MultipleKey` if one key has two values.
    pub fn unique_map(&mut self, mut entries: Vec<(Value, Value)>) -> Computed {
        self.charge_sort(entries.iter().flat_map(|(key, value)| [key, value]))?;
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        for ((key, first), (other, second)) in entries.iter().zip(entries.iter().skip(1)) {
            if key == other && first != second {
                return Err(Fault::Throw("MultipleKey", vec![key.clone(), first.clone(), second.clone()]));
            }
        }
        Ok(Value::map(entries))
    }

    pub fn charge_sort<'v>(&mut self, values: impl IntoIterator<Item = &'v Value>) -> Result<(), Limit> {
        values.into_iter().try_for_each(|value| self.meter.charge(1 + value.weight() / 8))
    }

    pub fn indent(&mut self, text: &Value, margin: &Value) -> Computed {
        let (text, margin) = (self.text(text)?, self.text(margin)?);
        self.meter.reserve((text.matches('\n').count() as u64).saturating_mul(margin.len() as u64) / 8)?;
        Ok(Value::string(text.replace('\n', &format!("\n{margin}"))))
    }
}
