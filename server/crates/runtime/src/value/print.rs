//! Values as text.

use std::fmt::{self, Write};

use bigdecimal::BigDecimal;
use rascal_light_model::{ConstructorId, Name, Types, escape, quote};

use super::{Fields, Value, deeper};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// An expression for people to read and paste.
    Source,
    /// What Rascal's interpolation and `toString` give.
    Compact,
}

struct Printed<'a> {
    value: &'a Value,
    types: &'a Types,
    style: Style,
}

impl Value {
    /// A Rascal expression whose value this is. A function, which has no literal, shows as `function`.
    pub fn display<'a>(&'a self, types: &'a Types) -> impl fmt::Display + 'a {
        Printed { value: self, types, style: Style::Source }
    }

    pub(crate) fn to_text(&self, types: &Types, style: Style) -> String {
        Printed { value: self, types, style }.to_string()
    }
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer { out: f, types: self.types, style: self.style }.value(self.value)
    }
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    types: &'a Types,
    style: Style,
}

impl Printer<'_> {
    fn value(&mut self, value: &Value) -> fmt::Result {
        deeper(|| match value {
            Value::Bool(value) => write!(self.out, "{value}"),
            Value::Int(value) => write!(self.out, "{value}"),
            Value::Rat(value) if value.is_integer() => write!(self.out, "{}r", value.numer()),
            Value::Rat(value) => write!(self.out, "{}r{}", value.numer(), value.denom()),
            Value::Real(value) => self.real(value),
            Value::Str(text) => self.out.write_str(&quote(text)),
            Value::Loc(location) => write!(self.out, "{location}"),
            Value::DateTime(moment) => write!(self.out, "{moment}"),
            Value::Tuple(parts) => self.enclosed("<", parts.iter(), ">", Self::value),
            Value::List(list) => self.enclosed("[", list.iter(), "]", Self::value),
            Value::Set(set) => self.enclosed("{", set.iter(), "}", Self::value),
            Value::Map(map) => self.enclosed("(", map.iter(), ")", |printer, (key, value)| {
                printer.value(key)?;
                printer.separator(':')?;
                printer.value(value)
            }),
            Value::Constructor(id, fields) => {
                self.constructor_name(*id)?;
                self.fields(fields)
            }
            Value::Node(name, fields) => {
                self.out.write_str(&quote(name))?;
                self.fields(fields)
            }
            Value::Function(_) => self.out.write_str("function"),
            Value::Type(reified) if self.style == Style::Compact => self.out.write_str(reified.text()),
            Value::Type(reified) => write!(self.out, "#{}", reified.text()),
        })
    }

    fn real(&mut self, value: &BigDecimal) -> fmt::Result {
        match value.fractional_digit_count() {
            0 if self.style == Style::Compact => write!(self.out, "{}.", value.to_plain_string()),
            -20..=0 => write!(self.out, "{}.0", value.to_plain_string()),
            1..=40 => self.out.write_str(&value.to_plain_string()),
            _ => self.out.write_str(&value.to_scientific_notation()),
        }
    }

    fn constructor_name(&mut self, id: ConstructorId) -> fmt::Result {
        let constructor = self.types.constructor(id);
        if self.style == Style::Compact {
            return self.out.write_str(&constructor.name);
        }
        let overloaded = self.types.constructors.iter().any(|other| {
            other.data != constructor.data
                && other.fields.len() == constructor.fields.len()
                && other.name == constructor.name
        });
        if overloaded {
            write!(self.out, "{}::", escape(&self.types.data(constructor.data).name))?;
        }
        self.out.write_str(&escape(&constructor.name))
    }

    fn fields(&mut self, fields: &Fields) -> fmt::Result {
        let positional = fields.iter().map(|value| (None, value));
        let keywords = fields.keywords().iter().map(|(name, value)| (Some(name), value));
        self.enclosed("(", positional.chain(keywords), ")", |printer, (name, value)| match name {
            Some(name) => printer.named(name, value),
            None => printer.value(value),
        })?;
        fields.annotations().iter().try_for_each(|(name, value)| {
            self.out.write_str("[@")?;
            self.named(name, value)?;
            self.out.write_str("]")
        })
    }

    fn named(&mut self, name: &Name, value: &Value) -> fmt::Result {
        match self.style {
            Style::Source => write!(self.out, "{} = ", escape(name))?,
            Style::Compact => write!(self.out, "{name}=")?,
        }
        self.value(value)
    }

    fn separator(&mut self, mark: char) -> fmt::Result {
        self.out.write_char(mark)?;
        if self.style == Style::Source { self.out.write_char(' ') } else { Ok(()) }
    }

    fn enclosed<T>(
        &mut self,
        open: &str,
        items: impl Iterator<Item = T>,
        close: &str,
        print: impl Fn(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        self.out.write_str(open)?;
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.separator(',')?;
            }
            print(self, item)?;
        }
        self.out.write_str(close)
    }
}
