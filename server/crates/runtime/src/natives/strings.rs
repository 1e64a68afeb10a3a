//! `String`. Positions count characters.

use std::sync::Arc;

use num_bigint::BigInt;

use super::lists::up_to;
use super::{Answer, Natives};
use crate::operators::{Computed, Fault};
use crate::{Int, Limit, Map, Value};

fn character(code: &Value) -> Computed<char> {
    let code_point = code.as_int().and_then(|code| u32::try_from(code.saturated()).ok());
    code_point.and_then(char::from_u32).ok_or_else(|| Fault::illegal(code))
}

fn code(character: char) -> Value {
    Value::int(i64::from(u32::from(character)))
}

fn with_first(text: &str, change: fn(&str) -> String) -> Value {
    let (first, rest) = text.split_at(text.chars().next().map_or(0, char::len_utf8));
    Value::string(change(first) + rest)
}

impl Natives<'_, '_> {
    /// The functions whose first argument is a string.
    pub(super) fn string(&mut self, function: &str, text: &str, rest: &[Value]) -> Answer {
        self.operators.meter.charge_each(text.len() / if matches!(function, "size" | "isEmpty") { 64 } else { 8 })?;
        let length = || text.chars().count();
        let position =
            |offset: Option<usize>| offset.map_or(Value::int(-1), |at| Value::int(text[..at].chars().count()));
        let illegal = || Fault::illegal(&Value::string(text));
        Ok(Some(match (function, rest) {
            ("size", []) => Value::int(length()),
            ("isEmpty", []) => text.is_empty().into(),
            ("reverse", []) => Value::string(text.chars().rev().collect::<String>()),
            ("toLowerCase", []) => Value::string(text.to_lowercase()),
            ("toUpperCase", []) => Value::string(text.to_uppercase()),
            ("capitalize", []) => with_first(text, str::to_uppercase),
            ("uncapitalize", []) => with_first(text, str::to_lowercase),
            ("trim", []) => Value::string(text.trim_matches(|character| character <= ' ')),
            ("chars", []) => {
                self.operators.meter.reserve(text.len() as u64)?;
                Value::list(text.chars().map(code))
            }
            ("charAt", [Value::Int(index)]) => {
                code(text.chars().nth(up_to(index, text.len())?).ok_or_else(|| Fault::out_of_bounds(index.clone()))?)
            }
            ("substring", [Value::Int(begin), end @ ..]) => {
                let end = end.first().and_then(Value::as_int).map_or(Ok(length()), |end| up_to(end, length()))?;
                Value::string(text.chars().take(end).skip(up_to(begin, end)?).collect::<String>())
            }
            ("contains", [Value::Str(part)]) => text.contains(part.as_str()).into(),
            ("startsWith", [Value::Str(part)]) => text.starts_with(part.as_str()).into(),
            ("endsWith", [Value::Str(part)]) => text.ends_with(part.as_str()).into(),
            ("findFirst", [Value::Str(part)]) => position(text.find(part.as_str())),
            ("findLast", [Value::Str(part)]) => position(text.rfind(part.as_str())),
            ("findAll", [Value::Str(part)]) => {
                self.operators.meter.reserve(text.len() as u64 * (1 + part.len() as u64 / 64))?;
                let starts = text.char_indices().enumerate().filter(|(_, (at, _))| text[*at..].starts_with(&**part));
                Value::list(starts.map(|(position, _)| Value::int(position)))
            }
            ("replaceAll" | "replaceFirst" | "replaceLast", [Value::Str(old), Value::Str(new)]) => {
                self.replace(function, text, old, new)?
            }
            ("escape", [Value::Map(replacements)]) => self.escape(text, replacements)?,
            ("split", [Value::Str(subject)]) => self.split(text, subject)?,
            ("left" | "right" | "center", [Value::Int(width), fill @ ..]) => {
                self.pad(function, text, width, fill.first().and_then(Value::as_str).unwrap_or(" "))?
            }
            ("toInt", [] | [Value::Int(_)]) => {
                self.operators.meter.charge((text.len() as u64 / 32).pow(2))?;
                Value::int(parse_int(text, rest.first().and_then(Value::as_int)).ok_or_else(illegal)?)
            }
            ("toReal", []) => {
                self.operators.meter.charge((text.len() as u64 / 32).pow(2))?;
                Value::Real(Arc::new(text.parse().map_err(|_| illegal())?))
            }
            ("toLocation", []) => {
                let uri = if text.contains("://") { text.to_owned() } else { format!("cwd:///{text}") };
                Value::location(&uri).ok_or_else(|| Fault::Throw("MalFormedURI", vec![Value::string(text)]))?
            }
            ("rexpMatch", [Value::Str(source)]) => {
                let regex = self.regexes.compile(&format!("^(?:{source})$"), &mut self.operators.meter)?;
                regex.is_match(text).map_err(|_| Limit::Steps)?.into()
            }
            _ => return Ok(None),
        }))
    }

    /// The functions whose argument is no string.
    pub(super) fn string_from(&mut self, function: &str, argument: &Value) -> Answer {
        self.operators.meter.charge(argument.weight())?;
        Ok(Some(match function {
            "isValidCharacter" => character(argument).is_ok().into(),
            "stringChar" => Value::string(character(argument)?),
            "stringChars" => Value::string(argument.children().map(character).collect::<Computed<String>>()?),
            _ => return Ok(None),
        }))
    }

    /// Nothing is replaced where the old text is empty.
    fn replace(&mut self, function: &str, text: &str, old: &str, new: &str) -> Computed {
        let count = if function == "replaceAll" { text.matches(old).count() } else { 1 };
        self.operators.meter.reserve((count as u64).saturating_mul(new.len() as u64) / 8)?;
        Ok(Value::string(match text.rsplit_once(old).filter(|_| !old.is_empty()) {
            None => text.to_owned(),
            Some((before, after)) if function == "replaceLast" => [before, new, after].concat(),
            Some(_) => text.replacen(old, new, count),
        }))
    }

    fn escape(&mut self, text: &str, replacements: &Map) -> Computed {
        let mut escaped = String::new();
        for character in text.chars().map(Value::string) {
            self.operators.write(&mut escaped, replacements.get(&character).unwrap_or(&character))?;
        }
        Ok(Value::string(escaped))
    }

    /// As in Java, empty parts at the end are dropped, unless the whole text is empty.
    fn split(&mut self, separator: &str, text: &str) -> Computed {
        self.operators.meter.reserve((text.len() / 8 + text.matches(separator).count()) as u64)?;
        let mut parts: Vec<_> = text.split(separator).skip(usize::from(separator.is_empty())).collect();
        while !text.is_empty() && parts.last() == Some(&"") {
            parts.pop();
        }
        Ok(Value::list(parts.into_iter().map(Value::string)))
    }

    fn pad(&mut self, alignment: &str, text: &str, width: &Int, fill: &str) -> Computed {
        let missing = usize::try_from(width.saturated()).unwrap_or(0).saturating_sub(text.chars().count());
        self.operators.meter.reserve(missing as u64 / 8)?;
        let before = match alignment {
            "left" => 0,
            "right" => missing,
            _ => missing / 2,
        };
        let padding = |count: usize| fill.chars().cycle().take(count);
        Ok(Value::string(padding(before).chain(text.chars()).chain(padding(missing - before)).collect::<String>()))
    }
}

/// Without a radix, it is read as a literal is: `0x` starts a hexadecimal number and `0` an octal one.
fn parse_int(text: &str, radix: Option<&Int>) -> Option<BigInt> {
    let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
    let (digits, radix) = match (radix, unsigned.as_bytes()) {
        (Some(radix), _) => (unsigned, u32::try_from(radix.saturated()).ok().filter(|radix| (2..=36).contains(radix))?),
        (None, [b'0', b'x' | b'X', ..]) => (&unsigned[2..], 16),
        (None, [b'0', _, ..]) => (unsigned, 8),
        (None, _) => (unsigned, 10),
    };
    let magnitude =
        BigInt::parse_bytes(digits.as_bytes(), radix).filter(|_| digits.chars().all(char::is_alphanumeric))?;
    Some(if text.starts_with('-') { -magnitude } else { magnitude })
}
