//! `String`. Positions count characters.

use rascal_light_model::natives::StringNative;

use super::lists::{found, up_to};
use super::{Arguments, Natives, reading};
use crate::operators::{Computed, Fault};
use crate::regex::Classes;
use crate::{Int, Limit, Map, Value};

fn code_point(code: &Value) -> Option<u32> {
    code.as_int().and_then(|code| up_to(code, char::MAX as usize)).map(|code| code as u32)
}

fn character(code: &Value) -> Computed<char> {
    let code_point = code_point(code).ok_or_else(|| Fault::illegal(code))?;
    char::from_u32(code_point).ok_or_else(|| Fault::Unsupported("half of a surrogate pair in a string".into()))
}

fn code(character: char) -> Value {
    Value::int(i64::from(u32::from(character)))
}

/// A letter that would become several stays as it is.
fn with_initials<I: ExactSizeIterator<Item = char>>(text: &str, change: fn(char) -> I) -> String {
    let parts_words = |character: char| {
        ('\u{1c}'..='\u{1f}').contains(&character)
            || character.is_whitespace() && !"\u{85}\u{a0}\u{2007}\u{202f}".contains(character)
    };
    let changed = |initial| Some(change(initial)).filter(|all| all.len() == 1).and_then(|mut all| all.next());
    let before = std::iter::once(' ').chain(text.chars());
    before.zip(text.chars()).map(|(before, own)| changed(own).filter(|_| parts_words(before)).unwrap_or(own)).collect()
}

fn substring(text: &str, begin: &Int, end: Option<&Int>) -> Computed<String> {
    let length = text.chars().count();
    let range = end.map_or(Some(length), |end| up_to(end, length)).and_then(|end| Some(up_to(begin, end)?..end));
    let culprit = || end.filter(|_| up_to(begin, length).is_some_and(|begin| begin < length)).unwrap_or(begin);
    let range = range.ok_or_else(|| Fault::out_of_bounds(culprit().clone()))?;
    Ok(text.chars().take(range.end).skip(range.start).collect())
}

/// Breaks at the last space within the width, or else at the first one after it.
fn wrap(text: &str, width: usize) -> Computed<String> {
    let characters: Vec<char> = text.chars().collect();
    let (mut rest, mut wrapped) = (&characters[..], String::new());
    while rest.len() > width {
        rest = &rest[rest.iter().take_while(|&&character| character == ' ').count()..];
        if rest.len() < width {
            return Err(Fault::java("IndexOutOfBoundsException", ""));
        }
        let is_break = |&at: &usize| rest.get(at).is_none_or(|&character| character == ' ');
        let within = (1..=width).rfind(is_break);
        let end = within.or_else(|| (width..=rest.len()).find(is_break)).unwrap_or(rest.len());
        wrapped.extend(&rest[..end]);
        wrapped.extend((within.is_some() || end < rest.len()).then_some('\n'));
        rest = rest.get(end + 1..).unwrap_or_default();
    }
    wrapped.extend(rest);
    Ok(wrapped)
}

impl Natives<'_, '_> {
    pub(super) fn string(&mut self, native: StringNative, arguments: Arguments) -> Computed {
        use StringNative::*;
        let first = arguments.value(0)?;
        self.operators.meter.charge(first.weight() / if matches!(native, Size | IsEmpty) { 8 } else { 1 })?;
        if matches!(native, ToInt | ToIntInBase | ToReal) {
            self.operators.meter.charge((first.weight() / 4).pow(2))?;
        }
        let (text, part) = (first.as_str().unwrap_or_default(), || arguments.str(1));
        let position = |offset: Option<usize>| found(offset.map(|at| text[..at].chars().count()));
        Ok(match native {
            IsValidCode => code_point(first).is_some().into(),
            FromCode => Value::string(character(first)?),
            FromCodes => Value::string(first.children().map(character).collect::<Computed<String>>()?),
            Size => Value::int(text.chars().count()),
            IsEmpty => text.is_empty().into(),
            Reverse => Value::string(text.chars().rev().collect::<String>()),
            ToLowerCase => Value::string(text.to_lowercase()),
            ToUpperCase => Value::string(text.to_uppercase()),
            Capitalize => Value::string(with_initials(text, char::to_uppercase)),
            Uncapitalize => Value::string(with_initials(text, char::to_lowercase)),
            Trim => Value::string(text.trim_matches(|character| character <= ' ')),
            Chars => {
                self.operators.meter.reserve(text.len() as u64)?;
                Value::list(text.chars().map(code))
            }
            CharAt => {
                let index = arguments.int(1)?;
                let character = up_to(index, text.len()).and_then(|at| text.chars().nth(at));
                code(character.ok_or_else(|| Fault::out_of_bounds(index.clone()))?)
            }
            Suffix | Substring => Value::string(substring(text, arguments.int(1)?, arguments.int(2).ok())?),
            Contains => text.contains(part()?).into(),
            StartsWith => text.starts_with(part()?).into(),
            EndsWith => text.ends_with(part()?).into(),
            FindFirst => position(text.find(part()?)),
            FindLast => position(text.rfind(part()?)),
            FindAll => {
                let part = part()?;
                self.operators.meter.reserve(text.len() as u64 * (1 + part.len() as u64 / 64))?;
                let starts = text.char_indices().map(|(at, _)| at).chain([text.len()]).enumerate();
                Value::list(starts.filter(|(_, at)| text[*at..].starts_with(part)).map(|(found, _)| Value::int(found)))
            }
            ReplaceAll | ReplaceFirst | ReplaceLast => self.replace(native, text, part()?, arguments.str(2)?)?,
            Escape => self.escape(text, arguments.map(1)?)?,
            Split => self.split(text, part()?)?,
            Left | Right | Center => self.pad(native, text, arguments.int(1)?, arguments.str(2).unwrap_or(" "))?,
            Wrap => Value::string(wrap(text, up_to(arguments.int(1)?, usize::MAX).unwrap_or(0).max(1))?),
            Squeeze => self.squeeze(text, part()?)?,
            Matches => self.matches_whole(part()?, text, Classes::Ascii)?.into(),
            ToInt => reading::int(text)?,
            ToIntInBase => reading::int_in_base(text, arguments.int(1)?)?,
            ToReal => reading::real(text)?,
            ToLocation => {
                let uri = if text.contains("://") { text.to_owned() } else { format!("cwd:///{text}") };
                Value::location(&uri).ok_or_else(|| Fault::Throw("MalFormedURI", vec![Value::string(text)]))?
            }
        })
    }

    fn matches_whole(&mut self, source: &str, text: &str, classes: Classes) -> Computed<bool> {
        // Only an expression that compiles alone stays within the brackets.
        self.regexes.compile(source, text, classes, &mut self.operators.meter)?;
        let regex = self.regexes.compile(&format!(r"\A(?:{source})\z"), text, classes, &mut self.operators.meter)?;
        Ok(regex.is_match(text).map_err(|_| Limit::Steps)?)
    }

    fn squeeze(&mut self, text: &str, class: &str) -> Computed {
        let mut squeezed = String::new();
        for character in text.chars() {
            let is_repeated = !class.is_empty() && squeezed.ends_with(character);
            if !is_repeated || !self.matches_whole(&format!("[{class}]"), &character.to_string(), Classes::Unicode)? {
                squeezed.push(character);
            }
        }
        Ok(Value::string(squeezed))
    }

    /// Nothing is replaced where the old text is empty.
    fn replace(&mut self, which: StringNative, text: &str, old: &str, new: &str) -> Computed {
        let count = if which == StringNative::ReplaceAll { text.matches(old).count() } else { 1 };
        self.operators.meter.reserve((count as u64).saturating_mul(new.len() as u64) / 8)?;
        Ok(Value::string(match text.rsplit_once(old).filter(|_| !old.is_empty()) {
            None => text.to_owned(),
            Some((before, after)) if which == StringNative::ReplaceLast => [before, new, after].concat(),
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

    fn pad(&mut self, alignment: StringNative, text: &str, width: &Int, fill: &str) -> Computed {
        let missing = up_to(width, usize::MAX).unwrap_or(0).saturating_sub(text.chars().count());
        if missing > 0 && fill.is_empty() {
            // Rascal never finishes filling.
            return Err(Limit::Steps.into());
        }
        self.operators.meter.reserve(missing as u64 / 8)?;
        let before = match alignment {
            StringNative::Left => 0,
            StringNative::Right => missing,
            _ => missing / 2,
        };
        let padding = |count: usize| fill.chars().cycle().take(count);
        Ok(Value::string(padding(before).chain(text.chars()).chain(padding(missing - before)).collect::<String>()))
    }
}
