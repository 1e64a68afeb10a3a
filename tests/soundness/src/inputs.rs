//! Random values of declared types. They owe nothing to the analysis's own search for counterexamples.

use fastrand::Rng;
use rascal_light_model::core::{Function, Literal};
use rascal_light_model::trees::Form;
use rascal_light_model::{ConstructorId, DataId, Field, Name, Program, Type};
use rascal_light_runtime::{Fields, Order, Sentences, Value};

use crate::modules::own_sources;
use crate::trials::Input;

pub struct Inputs<'a> {
    pub rng: Rng,
    pub program: &'a Program,
}

impl Inputs<'_> {
    fn pick<'c, T>(&mut self, choices: &'c [T]) -> Option<&'c T> {
        choices.get(self.rng.u32(..choices.len().max(1) as u32) as usize)
    }

    /// It need not meet the function's `@requires`.
    pub fn input(&mut self, function: &Function) -> Option<Input> {
        let (program, depth) = (self.program, self.rng.u32(1..=4));
        let signature = self.pick(&function.signatures)?;
        let arguments = signature
            .iter()
            .map(|ty| Sentences::new(program).parsed(&self.value(ty, depth)?))
            .collect::<Option<_>>()?;
        let clause = self.pick(&function.clauses)?;
        let keywords = clause.keywords.iter().filter_map(|parameter| {
            let value = self.value(&clause.locals.get(parameter.slot.0 as usize)?.ty, depth)?;
            self.rng.bool().then(|| (parameter.name.clone(), value))
        });
        let keywords = keywords.collect();
        let globals = program.assigned_globals().iter().filter_map(|&id| {
            let value = self.value(&program.global(id).ty, depth)?;
            (self.rng.u32(..4) > 0).then_some((id, value))
        });
        let globals = globals.collect();
        let orders = [Order::Forward, Order::Reversed, Order::Shuffled(self.rng.u64(..))];
        Some(Input { arguments, keywords, globals, order: *self.pick(&orders)? })
    }

    /// `None` where it finds none: for a function type, say. Few scalars are used, so that values coincide.
    fn value(&mut self, ty: &Type, depth: u32) -> Option<Value> {
        let (types, inner) = (self.program.types(), depth.saturating_sub(1));
        let size = self.rng.u32(..=depth.min(3));
        match ty {
            Type::Bool => Some(self.rng.bool().into()),
            Type::Int => Some(Value::int(*self.pick(&[0, 0, 1, 1, 2, 3, -1, -2, 10, 11])?)),
            Type::Str => Some(Value::string(*self.pick(&["", "a", "a", "b", "ab", "c", "bab", "1", "a b", "A\n"])?)),
            Type::Real => Value::literal(&Literal::Real((*self.pick(&["0.0", "1.0", "0.5", "-2.5"])?).into())),
            Type::Rat => {
                let &(numerator, denominator) = self.pick(&[(0, 1), (1, 1), (1, 2), (-3, 2)])?;
                Value::literal(&Literal::Rat(numerator.into(), denominator.into()))
            }
            Type::Loc => Value::location(self.pick(&["a:///", "a:///b", "a:///b/c.d", "b://c/a?q=1#f"])?),
            Type::DateTime => {
                let text = self.pick(&["2000-01-01", "2001-02-03", "2000-01-01T10:00:00.000+00:00"])?;
                Value::literal(&Literal::DateTime((*text).into()))
            }
            Type::Num => {
                let ty = self.pick(&[Type::Int, Type::Int, Type::Real, Type::Rat])?;
                self.value(ty, depth)
            }
            Type::Value if depth == 0 => self.value(&Type::Int, 0),
            Type::Value => {
                let (any, pair) = (Type::Value, [Type::Value, Type::Value].map(|ty| Field { name: None, ty }));
                let scalars = [Type::Int, Type::Num, Type::Str, Type::Bool, Type::Loc, Type::Node, Type::Node];
                let compounds = [Type::List(any.clone().into()), Type::Set(any.into()), Type::Map(pair.clone().into())];
                let ty = self.pick(&[&scalars[..], &compounds, &[Type::Tuple(pair.into())]].concat())?.clone();
                self.value(&ty, inner)
            }
            Type::Node => self.node(depth),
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
                    types.constructor(*id).fields.iter().all(|field| is_scalar(&field.ty))
                };
                let mut candidates = types.data(*data).constructors.clone();
                if types.sort(*data).is_some() {
                    // The first production of a sort needs no other of that sort. A list takes a level of its own.
                    let id = *self.pick(&candidates[..if depth > 0 { candidates.len() } else { 1 }])?;
                    let depth = if types.has_form(id, Form::List) { depth + 1 } else { inner };
                    return (0..8).find_map(|_| self.constructor(id, &[], depth).filter(|value| value.fits(ty, types)));
                }
                candidates.retain(|id| depth > 0 || is_flat(id));
                let id = *self.pick(&candidates)?;
                self.constructor(id, arguments, inner).filter(|value| value.fits(ty, types))
            }
            _ => Value::plainest(ty),
        }
    }

    /// A value of one of the program's own data types, or an untyped node that may have the name of a constructor.
    fn node(&mut self, depth: u32) -> Option<Value> {
        let types = self.program.types();
        let is_own =
            |name| own_sources(self.program).any(|source| source.parsed.text.contains(&format!("data {name}")));
        let own = (0..)
            .map(DataId)
            .zip(&types.data)
            .filter(|(_, data)| data.name != "RuntimeException" && is_own(&data.name));
        let own: Vec<_> = own.collect();
        let data = self.pick(&own).copied();
        if let Some((id, _)) = data.filter(|_| self.rng.bool()) {
            return self.value(&Type::Data(id, [].into()), depth);
        }
        let constructor = data.and_then(|(_, data)| self.pick(&data.constructors)).filter(|_| self.rng.u32(..4) == 0);
        let name = constructor.map_or("n", |&id| &types.constructor(id).name);
        let children =
            (0..self.rng.u32(..3)).filter_map(|_| self.value(&Type::Value, depth.saturating_sub(1))).collect();
        let keyword = self.value(&Type::Int, 0).filter(|_| self.rng.u32(..4) == 0);
        let keywords = keyword.map(|value| (Name::from("int_k"), value)).into_iter().collect();
        Some(Value::node(name, Vec::new()).with_fields(Fields::new(children, keywords)))
    }

    fn constructor(&mut self, id: ConstructorId, arguments: &[Type], depth: u32) -> Option<Value> {
        let constructor = self.program.types().constructor(id);
        let (mut positional, mut keywords) = (Vec::new(), Vec::new());
        for field in &constructor.fields {
            positional.push(self.value(&instance(&field.ty, arguments), depth)?);
        }
        for (field, _) in &constructor.keywords {
            if self.rng.u32(..3) == 0 {
                keywords.extend(field.name.clone().zip(self.value(&instance(&field.ty, arguments), depth)));
            }
        }
        Some(Value::Constructor(id, Fields::new(positional, keywords)))
    }
}

/// The type of a field, in a data type that has one parameter at most.
fn instance(ty: &Type, arguments: &[Type]) -> Type {
    match (ty, arguments.first()) {
        (Type::Parameter(..), Some(argument)) => argument.clone(),
        (Type::List(element), _) => Type::List(instance(element, arguments).into()),
        (Type::Data(data, inner), _) => Type::Data(*data, inner.iter().map(|ty| instance(ty, arguments)).collect()),
        _ => ty.clone(),
    }
}
