//! The named parts of locations, and their regions.

use std::sync::Arc;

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
        let region = Some(Region { offset: count(offset)?, length: count(length)?, lines });
        Ok(Value::Loc(Arc::new(Location { region, ..location.clone() })))
    }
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
        "path" if location.path.is_empty() => Value::string("/"),
        "path" => Value::string(&location.path),
        "query" => Value::string(&location.query),
        "fragment" => Value::string(&location.fragment),
        "uri" => Value::string(location.uri()),
        "file" => Value::string(file),
        "extension" => Value::string(file.rsplit_once('.').map_or("", |(_, extension)| extension)),
        "parent" if file.is_empty() => return Err(Fault::Throw("NoParent", vec![Value::Loc(location.clone().into())])),
        "parent" => Value::Loc(location.at_path(folder).into()),
        "top" => Value::Loc(Location { region: None, ..location.clone() }.into()),
        "offset" => Value::int(region()?.offset),
        "length" => Value::int(region()?.length),
        "begin" => position(lines()?.0),
        "end" => position(lines()?.1),
        "ls" | "host" | "port" | "user" | "params" => return Err(unsupported_field(name)),
        _ => return Err(Fault::no_such_field(name)),
    })
}

fn unsupported_field(name: &str) -> Fault {
    Fault::Unsupported(format!("the field `{name}` of a location").into())
}

pub(super) fn set_location_field(location: &Location, name: &str, new: &Value) -> Computed<Location> {
    let text = || new.as_str().map(str::to_owned).ok_or_else(|| Fault::Mismatch(format!("`{name}` must be a str")));
    let (folder, file) = location.folder_and_file();
    let region = location.region.unwrap_or(Region { offset: 0, length: 0, lines: None });
    let lines = || region.lines.ok_or_else(Fault::unavailable);
    let mut changed = location.clone();
    match name {
        "scheme" if !Location::is_scheme(&text()?) => return Err(Fault::illegal(new)),
        "scheme" => changed.scheme = text()?,
        "authority" => changed.authority = text()?,
        "query" => changed.query = text()?,
        "fragment" => changed.fragment = text()?,
        "path" => changed.path = location.at_path(&text()?).path,
        "file" => changed.path = format!("{folder}/{}", text()?),
        "extension" => {
            let (stem, extension) = (file.rsplit_once('.').map_or(file, |(stem, _)| stem), text()?);
            let dot = if extension.is_empty() || extension.starts_with('.') { "" } else { "." };
            changed.path = format!("{folder}/{stem}{dot}{extension}");
        }
        "uri" => {
            let parsed = Location::parse(&text()?).ok_or_else(|| Fault::illegal(new))?;
            changed = Location { region: location.region, ..parsed };
        }
        "offset" => changed.region = Some(Region { offset: count(new)?, ..region }),
        "length" => changed.region = Some(Region { length: count(new)?, ..region }),
        "begin" => changed.region = Some(Region { lines: Some((line_and_column(new)?, lines()?.1)), ..region }),
        "end" => changed.region = Some(Region { lines: Some((lines()?.0, line_and_column(new)?)), ..region }),
        "top" | "parent" | "ls" | "host" | "port" | "user" | "params" => return Err(unsupported_field(name)),
        _ => return Err(Fault::no_such_field(name)),
    }
    Ok(changed)
}
