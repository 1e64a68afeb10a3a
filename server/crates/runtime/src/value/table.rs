//! Functions that are given by their results, as inputs for code that takes a function.

use rascal_light_model::Type;

use super::Value;

/// A function with one result, but for one value of its first parameter.
#[derive(Clone, Debug)]
pub struct Table {
    pub parameters: Vec<Type>,
    pub result: Type,
    /// A value of the first parameter, and the result for it.
    pub exception: Option<(Value, Value)>,
    /// `None` if the result is `void`.
    pub otherwise: Option<Value>,
}

impl Table {
    /// The values that its text spells out.
    pub fn values(&self) -> impl Iterator<Item = &Value> {
        self.exception.iter().flat_map(|(key, result)| [key, result]).chain(&self.otherwise)
    }

    /// With each of those values replaced.
    pub(crate) fn try_map(&self, mut replace: impl FnMut(&Value) -> Option<Value>) -> Option<Self> {
        let mut table = self.clone();
        for value in table.exception.iter_mut().flat_map(|(key, result)| [key, result]).chain(&mut table.otherwise) {
            *value = replace(value)?;
        }
        Some(table)
    }

    pub fn ty(&self) -> Type {
        Type::Function(self.result.clone().into(), self.parameters[..].into())
    }
}
