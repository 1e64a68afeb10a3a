//! The library functions that are declared `java`. Their arguments already fit their signatures.

mod calendar;
mod collections;
mod lists;
mod math;
mod nodes;
pub(crate) mod reading;
mod strings;

use bigdecimal::BigDecimal;
use rascal_light_model::Name;
use rascal_light_model::natives::{ChanceNative, NativeId, ProgressNative, TextNative};

use crate::chance::Chance;
use crate::operators::{Computed, Fault, Operators};
use crate::regex::RegexCache;
use crate::{Int, List, Map, Set, Value};

pub(crate) struct Natives<'n, 'a> {
    pub operators: &'n mut Operators<'a>,
    pub chance: &'n mut Chance,
    pub regexes: &'n mut RegexCache,
}

/// The arguments of a call, each read as the type that the declaration gives it.
#[derive(Clone, Copy)]
struct Arguments<'v>(&'v [Value]);

impl<'v> Arguments<'v> {
    fn read<T>(self, at: usize, part: impl FnOnce(&'v Value) -> Option<T>) -> Computed<T> {
        self.0.get(at).and_then(part).ok_or_else(|| Fault::Mismatch("an argument does not fit its type".to_owned()))
    }

    fn value(self, at: usize) -> Computed<&'v Value> {
        self.read(at, Some)
    }

    fn int(self, at: usize) -> Computed<&'v Int> {
        self.read(at, Value::as_int)
    }

    fn str(self, at: usize) -> Computed<&'v str> {
        self.read(at, Value::as_str)
    }

    fn list(self, at: usize) -> Computed<&'v List> {
        self.read(at, |value| if let Value::List(list) = value { Some(list) } else { None })
    }

    fn set(self, at: usize) -> Computed<&'v Set> {
        self.read(at, |value| if let Value::Set(set) = value { Some(set) } else { None })
    }

    fn map(self, at: usize) -> Computed<&'v Map> {
        self.read(at, |value| if let Value::Map(map) = value { Some(map) } else { None })
    }
}

impl Natives<'_, '_> {
    /// A function that prints gives the text to print.
    pub fn call(&mut self, id: NativeId, arguments: &[Value], keywords: &[(Name, Value)]) -> Computed {
        let arguments = Arguments(arguments);
        match id {
            NativeId::Text(native) => self.text(native, arguments).map(Value::string),
            NativeId::List(native) => self.list(native, arguments),
            NativeId::Set(native) => self.set(native, arguments.set(0)?),
            NativeId::Map(native) => self.map(native, arguments),
            NativeId::Relation(native) => self.relation(native, arguments.value(0)?),
            NativeId::Str(native) => self.string(native, arguments),
            NativeId::Node(native) => self.node(native, arguments, keywords),
            NativeId::Math(native) => self.math(native, arguments),
            NativeId::Calendar(native) => calendar::call(native, arguments),
            // No progress is shown, and no steps are counted.
            NativeId::Progress(ProgressNative::Report) => Ok(Value::string("")),
            NativeId::Progress(ProgressNative::End) => Ok(Value::int(0)),
            NativeId::Chance(native) => self.draw(native, arguments),
        }
    }

    fn text(&mut self, native: TextNative, arguments: Arguments) -> Computed<String> {
        use TextNative::*;
        let nothing = Value::string("");
        let value = arguments.0.first().unwrap_or(&nothing);
        Ok(match native {
            ToString | Print => self.operators.text(value)?,
            PrintLine => self.operators.text(value)? + "\n",
            ToIndentedString | PrintIndented => self.operators.indented_text(value)?,
            PrintIndentedLine => self.operators.indented_text(value)? + "\n",
            Intercalate => {
                let mut text = String::new();
                for part in arguments.list(1)?.iter().flat_map(|element| [value, element]).skip(1) {
                    self.operators.write(&mut text, part)?;
                }
                text
            }
        })
    }

    fn draw(&mut self, native: ChanceNative, arguments: Arguments) -> Computed {
        let random = &mut self.chance.0;
        Ok(match native {
            ChanceNative::Bool => random.bool().into(),
            ChanceNative::Int => Value::int(random.i32(..)),
            ChanceNative::IntBelow => match arguments.int(0)?.saturated() {
                ..=0 => return Err(Fault::java("IllegalArgumentException", "bound must be positive")),
                bound => Value::int(random.i64(0..bound)),
            },
            ChanceNative::Real => Value::real(BigDecimal::new(random.u32(..1_000_000_000).into(), 9)),
            ChanceNative::Seed => {
                random.seed(arguments.int(0)?.saturated().cast_unsigned());
                arguments.value(0)?.clone()
            }
        })
    }
}
