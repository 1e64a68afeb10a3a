//! The named parts of locations, and their regions.

use std::sync::Arc;

use rascal_light_model::{Code, is_scheme, is_uri};

use super::{Computed, Fault, Operators, pair};
use crate::{Location, Position, Region, Value};

impl Operators<'_> {
    /// `location(offset, length)` or `location(offset, length, <line, column>, <line, column>)`
    pub fn locate(&self, location: &Location, arguments: &[Value]) -> Computed {
        let (offset, length, lines) = match arguments {
            [offset, length] => (offset, length, None),
            [offset, length, begin, end] => (offset, length, Some((line_and_column(begin)?, line_and_column(end)?))),
            _ => return Err(Fault::Mismatch("a location takes two or four arguments".to_owned())),
        };
        let region = Region { length: count(length)?, offset: count(offset)?, lines };
        if ends_first(region) {
            return Err(Fault::Error(Code::IndexOutOfBounds, "the region ends before it begins".to_owned()));
        }
        Ok(Value::Loc(Arc::new(Location { region: Some(region), ..location.clone() })))
    }
}

fn ends_first(region: Region) -> bool {
    region.lines.is_some_and(|(begin, end)| end < begin)
}

fn count(value: &Value) -> Computed<i64> {
    let number = value.as_int().ok_or_else(|| Fault::Mismatch("a place in a file is counted in ints".to_owned()))?;
    number.to_i64().filter(|&count| count >= 0).ok_or_else(|| Fault::illegal(value))
}

fn line_and_column(value: &Value) -> Computed<Position> {
    let (line, column) = pair(value).map_err(|_| Fault::Mismatch("expected <line, column>".to_owned()))?;
    Ok(Position { line: count(line)?, column: count(column)? })
}

pub(super) fn location_field(location: &Location, name: &str) -> Computed {
    let (folder, file) = location.folder_and_file();
    let region = || location.region.ok_or_else(Fault::unavailable);
    let lines = || region()?.lines.ok_or_else(Fault::unavailable);
    let position = |at: Position| Value::tuple([Value::int(at.line), Value::int(at.column)]);
    Ok(match name {
        "scheme" => Value::string(&location.scheme),
        "authority" => Value::string(&location.authority),
        "path" => Value::string(&location.path),
        "query" => Value::string(&location.query),
        "fragment" => Value::string(&location.fragment),
        "uri" => Value::string(location.uri()),
        "file" => Value::string(file),
        "extension" => Value::string(file.rsplit_once('.').map_or("", |(_, extension)| extension)),
        "parent" if file.is_empty() => return Err(Fault::Throw("NoParent", vec![Value::Loc(location.clone().into())])),
        // The root of a drive keeps its slash.
        "parent" if location.scheme == "file" && folder.ends_with(':') && folder.rfind('/') == Some(0) => {
            Value::Loc(location.at_path(format!("{folder}/")).into())
        }
        "parent" => Value::Loc(location.at_path(folder.to_owned()).into()),
        "top" => Value::Loc(Location { region: None, ..location.clone() }.into()),
        "offset" => Value::int(region()?.offset),
        "length" => Value::int(region()?.length),
        "begin" => position(lines()?.0),
        "end" => position(lines()?.1),
        "params" => parameters(&location.query).ok_or_else(|| unsupported_field(name))?,
        "ls" | "host" | "port" | "user" => return Err(unsupported_field(name)),
        _ => return Err(undeclared_field(name)),
    })
}

fn parameters(query: &str) -> Option<Value> {
    let entry = |text: &str| {
        let (key, value) = text.split_once('=').filter(|(_, value)| !value.is_empty() && !value.contains('='))?;
        Some((Value::string(key), Value::string(value)))
    };
    Some(Value::map(query.split_terminator('&').map(entry).collect::<Option<Vec<_>>>()?))
}

fn undeclared_field(name: &str) -> Fault {
    Fault::Error(Code::MissingField, format!("a location has no field `{name}`"))
}

fn unsupported_field(name: &str) -> Fault {
    Fault::Unsupported(format!("the field `{name}` of a location").into())
}

pub(super) fn set_location_field(location: &Location, name: &str, new: &Value) -> Computed<Location> {
    let text = || new.as_str().map(str::to_owned).ok_or_else(|| Fault::Mismatch(format!("`{name}` must be a str")));
    let (folder, file) = location.folder_and_file();
    let slash = if location.path.len() > 1 && location.path.ends_with('/') { "/" } else { "" };
    let region = location.region.unwrap_or(Region { offset: 0, length: 0, lines: None });
    let malformed = || Fault::Throw("ParseError", vec![Value::Loc(location.clone().into())]);
    let mut changed = location.clone();
    match (name, new) {
        ("scheme", _) => changed.scheme = Some(text()?).filter(|scheme| is_scheme(scheme)).ok_or_else(malformed)?,
        ("authority", _) => changed.authority = text()?,
        ("query", _) => changed.query = text()?,
        ("fragment", _) => changed.fragment = text()?,
        ("path", _) => changed.path = text()?,
        ("file", _) => changed.path = format!("{folder}/{}{}", text()?, if file.is_empty() { "/" } else { slash }),
        ("parent", _) => changed.path = format!("{}/{}", text()?, if slash.is_empty() { file } else { "" }),
        ("extension", _) => {
            let (stem, extension) = (file.rsplit_once('.').map_or(file, |(stem, _)| stem), text()?);
            let dot = if extension.is_empty() || extension.starts_with('.') { "" } else { "." };
            if !file.is_empty() {
                changed.path = format!("{folder}/{stem}{dot}{extension}{slash}");
            }
        }
        ("top", Value::Loc(other)) => changed = Location { region: location.region, ..Location::clone(other) },
        ("uri" | "top", _) => {
            let parsed = Some(text()?).filter(|uri| is_uri(uri)).and_then(|uri| Location::parse(&uri));
            changed = Location { region: location.region, ..parsed.ok_or_else(malformed)? };
        }
        ("offset", _) => changed.region = Some(Region { offset: count(new)?, ..region }),
        ("length", _) => changed.region = Some(Region { length: count(new)?, ..region }),
        ("begin" | "end", _) if location.region.is_none() => {
            let message = Value::string("a location without an offset cannot have lines");
            return Err(Fault::Throw("InvalidUseOfLocation", vec![message]));
        }
        ("begin" | "end", _) => {
            let at = line_and_column(new)?;
            let (begin, end) = region.lines.unwrap_or((at, at));
            changed.region =
                Some(Region { lines: Some(if name == "end" { (begin, at) } else { (at, end) }), ..region });
        }
        ("ls" | "host" | "port" | "user", _) => return Err(unsupported_field(name)),
        _ => return Err(undeclared_field(name)),
    }
    if changed.region.is_some_and(ends_first) {
        let message = Value::string("the region would end before it begins");
        return Err(Fault::Throw("IllegalArgument", vec![Value::Loc(location.clone().into()), message]));
    }
    Ok(changed.normalised())
}
