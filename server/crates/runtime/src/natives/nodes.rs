//! `Node`

use rascal_light_model::Name;
use rascal_light_model::natives::NodeNative;
use rascal_light_model::trees::Symbol;

use super::{Arguments, Natives};
use crate::operators::{Computed, Fault, without_keywords};
use crate::{Fields, Map, Value};

fn keywords_in(map: &Map) -> Vec<(Name, Value)> {
    map.iter().filter_map(|(name, value)| Some((name.as_str()?.into(), value.clone()))).collect()
}

impl Natives<'_, '_> {
    pub(super) fn node(&mut self, native: NodeNative, arguments: Arguments, keywords: &[(Name, Value)]) -> Computed {
        use NodeNative::{Arity, Children, Keywords, Make, SetKeywords, Unset, UnsetEverywhere};
        let breadth = |argument: &Value| argument.children().size_hint().0;
        self.operators.meter.charge_each(arguments.0.iter().map(breadth).sum())?;
        let (subject, fields) = (arguments.value(0)?, || arguments.read(0, Value::fields));
        Ok(match native {
            NodeNative::Name | Arity if subject.as_tree(self.operators.types).is_some() => {
                let is_character =
                    subject.as_tree(self.operators.types).is_some_and(|it| matches!(it.symbol, Symbol::Class(_)));
                let (name, arity) = if is_character { ("char", 1) } else { ("appl", 2) };
                if native == Arity { Value::int(arity) } else { Value::string(name) }
            }
            Children | Keywords if subject.as_tree(self.operators.types).is_some() => {
                return Err(Fault::Unsupported("a parse tree as a node".into()));
            }
            Make => {
                let keywords = if let [(_, Value::Map(map))] = keywords { keywords_in(map) } else { Vec::new() };
                let fields = Fields::new(arguments.list(1)?.to_vec(), keywords);
                Value::node(arguments.str(0)?, Vec::new()).with_fields(fields)
            }
            NodeNative::Name => Value::string(subject.name(self.operators.types).unwrap_or_default()),
            Arity => Value::int(fields()?.len()),
            Children => Value::list(fields()?.iter().cloned()),
            Keywords => Value::map(
                fields()?.keywords().iter().map(|(name, value)| (Value::string(name.as_str()), value.clone())),
            ),
            SetKeywords => {
                let wanted = keywords_in(arguments.map(1)?);
                if let Value::Constructor(id, _) = subject
                    && !self.operators.declared_keywords(*id, &wanted).is_ok_and(|kept| kept.len() == wanted.len())
                {
                    return Err(Fault::Unsupported("a keyword field that its constructor does not declare so".into()));
                }
                subject.with_fields(fields()?.with_keywords(wanted))
            }
            Unset => {
                let is_named = |name: &str| match arguments.0.get(1) {
                    Some(Value::Set(names)) => names.contains(&Value::string(name)),
                    Some(only) => only.as_str() == Some(name),
                    None => true,
                };
                let kept = fields()?.keywords().iter().filter(|(name, _)| !is_named(name));
                subject.with_fields(fields()?.with_keywords(kept.cloned().collect()))
            }
            UnsetEverywhere => {
                self.operators.meter.charge(subject.weight())?;
                without_keywords(subject)
            }
        })
    }
}
