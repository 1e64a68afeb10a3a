//! Whether a value is of a type, and types as values.

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rascal_light_model::{Field, Name, Type, Types};

use super::{Value, deeper};

impl Value {
    /// Whether a variable of this type can hold it. An opaque type lets any value through.
    pub fn fits(&self, ty: &Type, types: &Types) -> bool {
        match (ty, self) {
            (Type::Value | Type::Opaque(_), _)
            | (Type::Bool, Self::Bool(_))
            | (Type::Int | Type::Num, Self::Int(_))
            | (Type::Real | Type::Num, Self::Real(_))
            | (Type::Rat | Type::Num, Self::Rat(_))
            | (Type::Str, Self::Str(_))
            | (Type::Loc, Self::Loc(_))
            | (Type::DateTime, Self::DateTime(_))
            | (Type::Node, Self::Constructor(..) | Self::Node(..))
            | (Type::Function(..), Self::Function(_))
            | (Type::Reified(_), Self::Type(_)) => true,
            (Type::Parameter(_, bound), _) => self.fits(bound, types),
            (Type::List(element), Self::List(list)) => list.all_fit(element, types),
            (Type::Set(element), Self::Set(set)) => set.as_list().all_fit(element, types),
            (Type::Map(entry), Self::Map(map)) => {
                map.keys().as_list().all_fit(&entry[0].ty, types) && map.values().all_fit(&entry[1].ty, types)
            }
            (Type::Tuple(fields), Self::Tuple(parts)) => {
                fields.len() == parts.len()
                    && deeper(|| fields.iter().zip(parts.iter()).all(|(field, part)| part.fits(&field.ty, types)))
            }
            (Type::Data(data, arguments), Self::Constructor(id, values)) => {
                let constructor = types.constructor(*id);
                let names = &types.data(*data).parameters;
                let fits = |field: &Field, value: &Value| {
                    deeper(|| value.fits(&field_type(&field.ty, names, arguments), types))
                };
                let keyword_fits = |field: &Field| {
                    let value = field.name.as_ref().and_then(|name| values.keyword(name));
                    value.is_none_or(|value| fits(field, value))
                };
                if types.is_nonempty_list(ty) {
                    return constructor.data == *data && values.iter().all(|list| list.children().next().is_some());
                }
                constructor.data == *data
                    && (arguments.iter().all(Type::is_vague)
                        || constructor.fields.iter().zip(values.iter()).all(|(field, value)| fits(field, value))
                            && constructor.keywords.iter().all(|(field, _)| keyword_fits(field)))
            }
            _ => false,
        }
    }
}

/// The declared type of a field, with the data type's arguments in place of its parameters.
fn field_type(ty: &Type, names: &[Name], arguments: &[Type]) -> Type {
    let inner = |ty: &Type| field_type(ty, names, arguments);
    let field = |field: &Field| Field { name: None, ty: inner(&field.ty) };
    deeper(|| match ty {
        Type::Parameter(name, _) => {
            let argument = names.iter().position(|known| known == name).and_then(|index| arguments.get(index));
            argument.unwrap_or(ty).clone()
        }
        Type::List(element) => Type::List(Arc::new(inner(element))),
        Type::Set(element) => Type::Set(Arc::new(inner(element))),
        Type::Map(entry) => Type::Map(Arc::new([field(&entry[0]), field(&entry[1])])),
        Type::Tuple(fields) => Type::Tuple(fields.iter().map(field).collect()),
        Type::Data(data, nested) => Type::Data(*data, nested.iter().map(inner).collect()),
        _ => ty.clone(),
    })
}

/// `#type`. It is compared by its text.
#[derive(Clone, Debug)]
pub struct Reified(Arc<(String, Type)>);

impl PartialEq for Reified {
    fn eq(&self, other: &Self) -> bool {
        self.text() == other.text()
    }
}

impl Eq for Reified {}

impl Ord for Reified {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text().cmp(other.text())
    }
}

impl PartialOrd for Reified {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Reified {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text().hash(state);
    }
}

impl Reified {
    pub(crate) fn new(text: String, ty: Type) -> Self {
        Self(Arc::new((text, ty)))
    }

    pub(crate) fn ty(&self) -> &Type {
        &self.0.1
    }

    pub(crate) fn text(&self) -> &str {
        &self.0.0
    }
}
