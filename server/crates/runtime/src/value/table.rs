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
    pub fn ty(&self) -> Type {
        Type::Function(self.result.clone().into(), self.parameters[..].into())
    }
}
