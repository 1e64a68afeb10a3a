//! Values as text.

use std::fmt::{self, Write};

use rascal_light_model::trees::escape_fragment;
use rascal_light_model::{ConstructorId, Name, Types, escape, quote};

use super::{Fields, Real, Table, Value, deeper};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Style {
    /// An expression for people to read and paste.
    Source,
    /// What Rascal's interpolation and `toString` give.
    Compact,
    /// What `iprintln` gives: the same, with a line for each part of a value that has compound parts.
    Indented,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Breaks {
    None,
    BeforeParts,
    AroundParts,
}

/// Keeps the text of a deep value in proportion to the value.
const DEEPEST_INDENT: usize = 64;

struct Printed<'a> {
    value: &'a Value,
    types: &'a Types,
    style: Style,
}

impl Value {
    /// A Rascal expression whose value this is. A function that is no table shows as `function`.
    pub fn display<'a>(&'a self, types: &'a Types) -> impl fmt::Display + 'a {
        Printed { value: self, types, style: Style::Source }
    }

    pub(crate) fn to_text(&self, types: &Types, style: Style) -> String {
        Printed { value: self, types, style }.to_string()
    }
}

impl fmt::Display for Printed<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Printer { out: f, types: self.types, style: self.style, depth: 0 }.value(self.value)
    }
}

struct Printer<'a> {
    out: &'a mut dyn Write,
    types: &'a Types,
    style: Style,
    depth: usize,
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
            Value::Tuple(parts) => self.enclosed("<", parts.iter(), ">", Breaks::None, Self::value),
            Value::List(list) => self.enclosed("[", list.iter(), "]", self.breaks(value), Self::value),
            Value::Set(set) => self.enclosed("{", set.iter(), "}", self.breaks(value), Self::value),
            Value::Map(map) => self.enclosed("(", map.iter(), ")", self.breaks(value), |printer, (key, value)| {
                printer.value(key)?;
                printer.separator(':')?;
                printer.value(value)
            }),
            Value::Constructor(id, fields) => {
                if let Some(tree) = value.as_tree(self.types) {
                    let text = tree.text(self.types);
                    return match text.contains(char::is_control) {
                        true => write!(self.out, "([{}] {})", tree.symbol, quote(&text)),
                        false => write!(self.out, "({}) `{}`", tree.symbol, escape_fragment(&text)),
                    };
                }
                self.constructor_name(*id)?;
                self.fields(fields, self.breaks(value))
            }
            Value::Node(name, fields) => {
                self.out.write_str(&quote(name))?;
                self.fields(fields, self.breaks(value))
            }
            Value::Function(function) => match function.table().filter(|_| self.style == Style::Source) {
                Some(table) => self.table(table),
                None => self.out.write_str("function"),
            },
            Value::Type(reified) if self.style != Style::Source => self.out.write_str(reified.text()),
            Value::Type(reified) => write!(self.out, "#{}", reified.text()),
        })
    }

    fn table(&mut self, table: &Table) -> fmt::Result {
        let name = |at| if at == 0 && table.exception.is_some() { "x" } else { "_" };
        let parameters =
            table.parameters.iter().enumerate().map(|(at, ty)| format!("{} {}", self.types.text(ty), name(at)));
        write!(
            self.out,
            "{}({}) {{ return",
            self.types.text(&table.result),
            parameters.collect::<Vec<_>>().join(", ")
        )?;
        if let Some((key, result)) = &table.exception {
            write!(self.out, " x == {} ? {} :", key.display(self.types), result.display(self.types))?;
        }
        if let Some(result) = &table.otherwise {
            write!(self.out, " {}", result.display(self.types))?;
        }
        self.out.write_str("; }")
    }

    fn breaks(&self, value: &Value) -> Breaks {
        let is_compound = |part: &Value| {
            matches!(part, Value::Loc(_) | Value::Tuple(_) | Value::Map(_))
                || part.elements().is_some()
                || part.fields().is_some()
        };
        let spreads = || {
            let count = if let Value::Map(map) = value { map.len() } else { value.children().count() };
            count > 1 && value.children().any(is_compound)
        };
        match value.fields() {
            _ if self.style != Style::Indented || !spreads() => Breaks::None,
            Some(_) => Breaks::BeforeParts,
            None => Breaks::AroundParts,
        }
    }

    fn real(&mut self, value: &Real) -> fmt::Result {
        match value.scale() {
            _ if self.style != Style::Source => write!(self.out, "{value}"),
            -20..=0 => write!(self.out, "{}.0", value.to_plain_string()),
            1..=40 => self.out.write_str(&value.to_plain_string()),
            _ => self.out.write_str(&value.to_scientific_notation()),
        }
    }

    fn constructor_name(&mut self, id: ConstructorId) -> fmt::Result {
        let constructor = self.types.constructor(id);
        if self.style != Style::Source {
            let mark = if constructor.name == "loc" || constructor.name.contains('-') { "\\" } else { "" };
            return write!(self.out, "{mark}{}", constructor.name);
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

    fn fields(&mut self, fields: &Fields, breaks: Breaks) -> fmt::Result {
        let positional = fields.iter().map(|value| (None, value));
        let keywords = fields.keywords().iter().map(|(name, value)| (Some(name), value));
        self.enclosed("(", positional.chain(keywords), ")", breaks, |printer, (name, value)| match name {
            Some(name) => printer.named(name, value),
            None => printer.value(value),
        })
    }

    fn named(&mut self, name: &Name, value: &Value) -> fmt::Result {
        match self.style {
            Style::Source => write!(self.out, "{} = ", escape(name))?,
            Style::Compact | Style::Indented => write!(self.out, "{name}=")?,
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
        breaks: Breaks,
        print: impl Fn(&mut Self, T) -> fmt::Result,
    ) -> fmt::Result {
        self.out.write_str(open)?;
        let levels = usize::from(open != "<");
        self.depth += levels;
        for (index, item) in items.enumerate() {
            if index > 0 {
                self.separator(',')?;
            }
            self.line_break(breaks != Breaks::None)?;
            print(self, item)?;
        }
        self.depth -= levels;
        self.line_break(breaks == Breaks::AroundParts)?;
        self.out.write_str(close)
    }

    fn line_break(&mut self, wanted: bool) -> fmt::Result {
        if wanted { write!(self.out, "\n{}", "  ".repeat(self.depth.min(DEEPEST_INDENT))) } else { Ok(()) }
    }
}
