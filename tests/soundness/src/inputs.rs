//! Random values of declared types. They owe nothing to the analysis's own search for counterexamples.

use fastrand::Rng;
use rascal_light_model::core::Literal;
use rascal_light_model::{ConstructorId, DataId, Type, Types};
use rascal_light_runtime::{Fields, Value};

pub struct Inputs<'a> {
    pub rng: Rng,
    pub types: &'a Types,
}

impl Inputs<'_> {
    fn pick<'c, T>(&mut self, choices: &'c [T]) -> Option<&'c T> {
        choices.get(self.rng.u32(..choices.len().max(1) as u32) as usize)
    }

    /// `None` where it finds none: for a function type, say. Few scalars are used, so that values coincide.
    pub fn value(&mut self, ty: &Type, depth: u32) -> Option<Value> {
        let inner = depth.saturating_sub(1);
        let size = self.rng.u32(..=depth.min(3));
        match ty {
            Type::Bool => Some(self.rng.bool().into()),
            Type::Int => Some(Value::int(*self.pick(&[0, 0, 1, 1, 2, 3, -1, -2, 10, 11])?)),
            Type::Str => Some(Value::string(*self.pick(&["", "a", "a", "b", "ab", "c"])?)),
            Type::Real => Value::literal(&Literal::Real((*self.pick(&["0.0", "1.0", "0.5", "-2.5"])?).into())),
            Type::Num => {
                let ty = self.pick(&[Type::Int, Type::Real, Type::Rat])?;
                self.value(ty, depth)
            }
            Type::Value => {
                let data = Type::Data(DataId(self.rng.u32(..self.types.data.len() as u32)), [].into());
                let choices = [Type::Int, Type::Str, Type::Bool, Type::List(Type::Value.into()), Type::Node, data];
                let ty = self.pick(&choices)?;
                if depth == 0 { Some(Value::int(0)) } else { self.value(ty, inner) }
            }
            Type::Node => Some(Value::node("n", vec![self.value(&Type::Value, inner)?])),
            Type::Parameter(_, bound) => self.value(bound, depth),
            Type::List(element) => Some(Value::list((0..size).filter_map(|_| self.value(element, inner)))),
            Type::Set(element) => Some(Value::set((0..size).filter_map(|_| self.value(element, inner)))),
            Type::Map(entry) => Some(Value::map(
                (0..size).filter_map(|_| self.value(&entry[0].ty, 0).zip(self.value(&entry[1].ty, inner))),
            )),
            Type::Tuple(fields) => {
                fields.iter().map(|field| self.value(&field.ty, depth)).collect::<Option<Vec<_>>>().map(Value::tuple)
            }
            Type::Data(data, arguments) => {
                let is_flat = |id: &ConstructorId| {
                    let is_scalar = |ty: &Type| matches!(ty, Type::Int | Type::Str | Type::Bool);
                    self.types.constructor(*id).fields.iter().all(|field| is_scalar(&field.ty))
                };
                let mut candidates = self.types.data(*data).constructors.clone();
                candidates.retain(|id| depth > 0 || is_flat(id));
                let id = *self.pick(&candidates)?;
                self.constructor(id, arguments, inner).filter(|value| value.fits(ty, self.types))
            }
            _ => Value::plainest(ty),
        }
    }

    fn constructor(&mut self, id: ConstructorId, arguments: &[Type], depth: u32) -> Option<Value> {
        let constructor = self.types.constructor(id);
        let (mut positional, mut keywords) = (Vec::new(), Vec::new());
        for field in &constructor.fields {
            let argument = arguments.first().filter(|_| matches!(field.ty, Type::Parameter(..)));
            positional.push(self.value(argument.unwrap_or(&field.ty), depth)?);
        }
        for (field, _) in &constructor.keywords {
            if self.rng.bool() {
                keywords.extend(field.name.clone().zip(self.value(&field.ty, depth)));
            }
        }
        Some(Value::Constructor(id, Fields::new(positional, keywords)))
    }
}
