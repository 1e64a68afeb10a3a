//! Building constructors, and the named parts of constructors, nodes, locations and dates.

use std::sync::Arc;

use rascal_light_model::core::FunctionId;
use rascal_light_model::{Constructor, ConstructorId, Field, Name, Types};

use super::{Computed, Fault, Operators};
use crate::{Date, DateTime, Fields, Location, Position, Region, Time, Value};

pub enum FieldValue {
    Present(Value),
    /// An absent keyword field, whose value this function computes from the whole.
    Default(FunctionId),
}

fn is_named(field: &Field, name: &str) -> bool {
    field.name.as_deref() == Some(name)
}

fn keyword<'c>(constructor: &'c Constructor, name: &str) -> Option<&'c (Field, FunctionId)> {
    constructor.keywords.iter().find(|(field, _)| is_named(field, name))
}

fn no_such_field(name: &str) -> Fault {
    Fault::Throw("NoSuchField", vec![Value::string(name)])
}

fn unavailable() -> Fault {
    Fault::Throw("UnavailableInformation", Vec::new())
}

fn unlabelled() -> Fault {
    Fault::Unsupported("a field of a tuple, relation or map whose labels are not known".into())
}

fn field_of(value: &Value, name: &str, types: &Types) -> Option<Computed<FieldValue>> {
    let present = match value {
        Value::Constructor(id, fields) => {
            let constructor = types.constructor(*id);
            let position = constructor.fields.iter().position(|field| is_named(field, name));
            match (position.and_then(|at| fields.get(at)).or_else(|| fields.keyword(name)), keyword(constructor, name))
            {
                (Some(value), _) => Ok(value.clone()),
                (None, Some((_, default))) => return Some(Ok(FieldValue::Default(*default))),
                (None, None) => Err(no_such_field(name)),
            }
        }
        Value::Node(_, fields) => fields.keyword(name).cloned().ok_or_else(|| no_such_field(name)),
        Value::Loc(location) => location_field(location, name),
        Value::DateTime(moment) => date_field(**moment, name),
        Value::Tuple(_) | Value::List(_) | Value::Set(_) | Value::Map(_) => Err(unlabelled()),
        Value::Type(_) => Err(Fault::Unsupported("a field of a reified type".into())),
        _ => return None,
    };
    Some(present.map(FieldValue::Present))
}

/// `has`; or with `present`, `?` on a field.
pub fn has_field(value: &Value, name: &str, present: bool, types: &Types) -> Computed<bool> {
    match field_of(value, name, types) {
        Some(Ok(FieldValue::Present(_))) => Ok(true),
        Some(Ok(FieldValue::Default(_))) => Ok(!present),
        Some(Err(fault @ Fault::Unsupported(_))) => Err(fault),
        Some(Err(_)) | None => Ok(false),
    }
}

impl Operators<'_> {
    /// Whether the constructor takes these positional fields.
    pub fn accepts(&self, id: ConstructorId, values: &[Value]) -> bool {
        let fields = &self.types.constructor(id).fields;
        fields.len() == values.len()
            && fields.iter().zip(values).all(|(field, value)| value.fits(&field.ty, self.types))
    }

    fn check_fields(&self, id: ConstructorId, values: &[Value]) -> Computed<()> {
        if self.accepts(id, values) {
            return Ok(());
        }
        let values: Vec<_> = values.iter().map(|value| self.mention(value)).collect();
        Err(Fault::Mismatch(format!("`{}` does not take ({})", self.types.constructor(id).name, values.join(", "))))
    }

    /// Those of the keyword arguments that the constructor declares.
    pub fn declared_keywords(&self, id: ConstructorId, given: &[(Name, Value)]) -> Computed<Vec<(Name, Value)>> {
        let mut declared = Vec::new();
        for (name, value) in given {
            let Some((field, _)) = keyword(self.types.constructor(id), name) else { continue };
            if !value.fits(&field.ty, self.types) {
                return Err(Fault::Mismatch(format!("the field `{name}` cannot hold {}", self.mention(value))));
            }
            declared.push((name.clone(), value.clone()));
        }
        Ok(declared)
    }

    pub fn construct(&self, id: ConstructorId, values: Vec<Value>, keywords: &[(Name, Value)]) -> Computed {
        self.check_fields(id, &values)?;
        Ok(Value::Constructor(id, Fields::new(values, self.declared_keywords(id, keywords)?)))
    }

    /// The constructor or node with other positional fields.
    pub(super) fn with_children(&self, value: &Value, children: Vec<Value>) -> Computed {
        if let Value::Constructor(id, _) = value {
            self.check_fields(*id, &children)?;
        }
        let fields = value.fields().ok_or_else(|| self.undefined("a field", [value]))?;
        Ok(value.with_fields(fields.with_positional(children)))
    }

    pub fn field(&mut self, value: &Value, name: &str) -> Computed<FieldValue> {
        if let Value::Loc(_) = value {
            self.meter.charge(value.weight())?;
        }
        field_of(value, name, self.types).unwrap_or_else(|| Err(self.undefined(&format!("`.{name}`"), [value])))
    }

    pub fn set_field(&mut self, value: &Value, name: &Name, new: &Value) -> Computed {
        let entry = [(name.clone(), new.clone())];
        let with_keyword =
            |fields: &Fields| value.with_fields(fields.with_keywords([fields.keywords(), &entry].concat()));
        match value {
            Value::Constructor(id, fields) => {
                let declared = &self.types.constructor(*id).fields;
                if let Some(position) = declared.iter().take(fields.len()).position(|field| is_named(field, name)) {
                    let mut children = fields.to_vec();
                    children[position] = new.clone();
                    self.with_children(value, children)
                } else if self.declared_keywords(*id, &entry)?.is_empty() {
                    Err(no_such_field(name))
                } else {
                    Ok(with_keyword(fields))
                }
            }
            Value::Node(_, fields) => Ok(with_keyword(fields)),
            Value::Loc(location) => {
                self.meter.charge(value.weight() + new.weight())?;
                Ok(Value::Loc(Arc::new(set_location_field(location, name, new)?)))
            }
            Value::DateTime(_) | Value::Type(_) => Err(Fault::Unsupported("changing a field of a date or type".into())),
            Value::Tuple(_) | Value::List(_) | Value::Set(_) | Value::Map(_) => Err(unlabelled()),
            _ => Err(self.undefined(&format!("`.{name}`"), [value])),
        }
    }

    pub fn annotation(&self, value: &Value, name: &str) -> Computed {
        let fields = value.fields().ok_or_else(|| self.undefined("an annotation", [value]))?;
        fields.annotation(name).cloned().ok_or_else(|| Fault::Throw("NoSuchAnnotation", vec![Value::string(name)]))
    }

    pub fn set_annotation(&self, value: &Value, name: &Name, new: &Value) -> Computed {
        let fields = value.fields().ok_or_else(|| self.undefined("an annotation", [value]))?;
        Ok(value.with_fields(fields.with_annotations([fields.annotations(), &[(name.clone(), new.clone())]].concat())))
    }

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
    let (line, column) = super::pair(value).map_err(|_| Fault::Mismatch("expected <line, column>".to_owned()))?;
    Ok(Position { line: count(line)?, column: count(column)? })
}

fn location_field(location: &Location, name: &str) -> Computed {
    let (folder, file) = location.folder_and_file();
    let region = || location.region.ok_or_else(unavailable);
    let lines = || region()?.lines.ok_or_else(unavailable);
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
        _ => return Err(no_such_field(name)),
    })
}

fn unsupported_field(name: &str) -> Fault {
    Fault::Unsupported(format!("the field `{name}` of a location or date").into())
}

fn set_location_field(location: &Location, name: &str, new: &Value) -> Computed<Location> {
    let text = || new.as_str().map(str::to_owned).ok_or_else(|| Fault::Mismatch(format!("`{name}` must be a str")));
    let (folder, file) = location.folder_and_file();
    let region = location.region.unwrap_or(Region { offset: 0, length: 0, lines: None });
    let lines = || region.lines.ok_or_else(unavailable);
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
        _ => return Err(no_such_field(name)),
    }
    Ok(changed)
}

fn date_field(moment: DateTime, name: &str) -> Computed {
    let DateTime { date, time } = moment;
    let of_date = |part: fn(Date) -> i64| date.map(|date| Value::int(part(date)));
    let of_time = |part: fn(Time) -> i64| time.map(|time| Value::int(part(time)));
    let value = match name {
        "year" => of_date(|date| date.year),
        "month" => of_date(|date| date.month),
        "day" => of_date(|date| date.day),
        "century" => of_date(|date| date.year / 100),
        "hour" => of_time(|time| time.hour),
        "minute" => of_time(|time| time.minute),
        "second" => of_time(|time| time.second),
        "millisecond" => of_time(|time| time.millisecond),
        "timezoneOffsetHours" => of_time(|time| time.zone / 60),
        "timezoneOffsetMinutes" => of_time(|time| time.zone % 60),
        "isDate" => Some(time.is_none().into()),
        "isTime" => Some(date.is_none().into()),
        "isDateTime" => Some((date.is_some() && time.is_some()).into()),
        "justDate" => date.map(|_| Value::DateTime(DateTime { date, time: None }.into())),
        "justTime" => time.map(|_| Value::DateTime(DateTime { date: None, time }.into())),
        _ => return Err(no_such_field(name)),
    };
    value.ok_or_else(unavailable)
}
