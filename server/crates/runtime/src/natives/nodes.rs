//! `Node`

use rascal_light_model::Name;

use super::{Answer, Natives};
use crate::operators::{Fault, without_keywords};
use crate::{Fields, Value};

fn to_map(entries: &[(Name, Value)]) -> Value {
    Value::map(entries.iter().map(|(name, value)| (Value::string(name.as_str()), value.clone())))
}

fn from_map(map: &Value) -> Vec<(Name, Value)> {
    let Value::Map(map) = map else { return Vec::new() };
    map.iter().filter_map(|(name, value)| Some((name.as_str()?.into(), value.clone()))).collect()
}

impl Natives<'_, '_> {
    pub(super) fn node(&mut self, function: &str, arguments: &[Value], keywords: &[(Name, Value)]) -> Answer {
        let breadth = |argument: &Value| argument.children().size_hint().0;
        self.operators.meter.charge_each(arguments.iter().map(breadth).sum())?;
        let Some((subject, rest)) = arguments.split_first() else { return Ok(None) };
        Ok(Some(match (function, subject.fields(), rest) {
            ("makeNode", _, [Value::List(children)]) => {
                let keywords = keywords.first().map(|(_, map)| from_map(map)).unwrap_or_default();
                Value::node(subject.as_str().unwrap_or_default(), Vec::new())
                    .with_fields(Fields::new(children.to_vec(), keywords))
            }
            ("unsetRec", _, []) => {
                self.operators.meter.charge(subject.weight())?;
                without_keywords(subject)
            }
            ("getName", _, []) => Value::string(subject.name(self.operators.types).unwrap_or_default()),
            ("arity", Some(fields), []) => Value::int(fields.len()),
            ("getChildren", Some(fields), []) => Value::list(fields.iter().cloned()),
            ("getKeywordParameters", Some(fields), []) => to_map(fields.keywords()),
            ("getAnnotations", Some(fields), []) => to_map(fields.annotations()),
            ("withAnnotations", Some(fields), [map]) => subject.with_fields(fields.with_annotations(from_map(map))),
            ("setKeywordParameters", Some(fields), [map]) => {
                let mut keywords = from_map(map);
                if let Value::Constructor(id, _) = subject {
                    keywords = self.operators.declared_keywords(*id, &keywords).map_err(|_| Fault::illegal(map))?;
                }
                subject.with_fields(fields.with_keywords(keywords))
            }
            ("unset", Some(fields), names) => {
                let is_named = |name: &Name| match names {
                    [Value::Set(names)] => names.contains(&Value::string(name.as_str())),
                    [only] => only.as_str() == Some(name),
                    _ => true,
                };
                let kept = fields.keywords().iter().filter(|(name, _)| !is_named(name));
                subject.with_fields(fields.with_keywords(kept.cloned().collect()))
            }
            _ => return Ok(None),
        }))
    }
}
