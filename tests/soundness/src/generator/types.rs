//! Types, and the choice of one.

use std::fmt;

use super::Generator;

#[derive(Clone, PartialEq, Eq)]
pub enum Ty {
    Int,
    Str,
    Bool,
    Num,
    Real,
    Rat,
    Loc,
    DateTime,
    Node,
    Value,
    /// `&T`, within a function whose first parameter has that type.
    Parameter,
    Data(u32),
    /// The program's own data type that has a parameter.
    Boxed(Box<Ty>),
    List(Box<Ty>),
    Set(Box<Ty>),
    Maybe(Box<Ty>),
    Map(Box<Ty>, Box<Ty>),
    Tuple(Vec<Ty>),
    Function(Vec<Ty>, Box<Ty>),
    Reified(Box<Ty>),
    /// A data type of the standard library. Its values come from inputs.
    Library(String),
}

impl Ty {
    pub fn list(&self) -> Self {
        Self::List(self.clone().into())
    }

    pub fn set(&self) -> Self {
        Self::Set(self.clone().into())
    }

    pub fn map_to(&self, value: &Self) -> Self {
        Self::Map(self.clone().into(), value.clone().into())
    }

    pub fn pair_with(&self, second: &Self) -> Self {
        Self::Tuple(vec![self.clone(), second.clone()])
    }

    pub fn function_to(&self, result: &Self) -> Self {
        Self::Function(vec![self.clone()], result.clone().into())
    }

    pub fn is_data(&self) -> bool {
        matches!(self, Self::Data(_) | Self::Boxed(_))
    }

    /// Whether its values have narrower types of their own.
    pub fn is_wide(&self) -> bool {
        matches!(self, Self::Value | Self::Num | Self::Node)
    }

    /// Whether all its values have this very type.
    pub fn is_plain(&self) -> bool {
        !self.has(&|ty| {
            ty.is_wide() || ty.element().is_some() || matches!(ty, Self::Maybe(_) | Self::Boxed(_) | Self::Parameter)
        })
    }

    /// Whether it or a part of it, a data type's aside, is wanted.
    pub fn has(&self, wanted: &impl Fn(&Self) -> bool) -> bool {
        wanted(self) || self.parts().iter().any(|part| part.has(wanted))
    }

    pub fn is_function(&self) -> bool {
        matches!(self, Self::Function(..))
    }

    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int | Self::Real | Self::Rat | Self::Num)
    }

    pub fn pair(&self) -> Option<(&Self, &Self)> {
        match self {
            Self::Tuple(parts) if parts.len() == 2 => Some((&parts[0], &parts[1])),
            _ => None,
        }
    }

    /// What `<-` gives.
    pub fn element(&self) -> Option<&Self> {
        match self {
            Self::List(element) | Self::Set(element) | Self::Map(element, _) => Some(element),
            _ => None,
        }
    }

    /// The types of its direct parts, a data type's aside.
    pub fn parts(&self) -> Vec<&Self> {
        match self {
            Self::List(part) | Self::Set(part) | Self::Maybe(part) => vec![part],
            Self::Map(key, value) => vec![key, value],
            Self::Tuple(parts) => parts.iter().collect(),
            _ => Vec::new(),
        }
    }

    /// With the argument in place of `&T`.
    pub fn applied_to(&self, argument: &Self) -> Self {
        let inner = |ty: &Self| ty.applied_to(argument);
        match self {
            Self::Parameter => argument.clone(),
            Self::List(element) => inner(element).list(),
            Self::Set(element) => inner(element).set(),
            Self::Map(key, value) => inner(key).map_to(&inner(value)),
            Self::Function(parameters, result) => {
                Self::Function(parameters.iter().map(inner).collect(), inner(result).into())
            }
            Self::Reified(ty) => Self::Reified(inner(ty).into()),
            _ => self.clone(),
        }
    }

    /// A field is named after its type, so that constructors share some fields and lack others.
    pub fn field_name(&self) -> String {
        self.to_string().to_lowercase().replace("],", "_").replace(|it: char| !it.is_alphanumeric() && it != '_', "")
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed = |types: &[Self]| types.iter().map(Self::to_string).collect::<Vec<_>>().join(", ");
        match self {
            Self::Int => f.write_str("int"),
            Self::Str => f.write_str("str"),
            Self::Bool => f.write_str("bool"),
            Self::Num => f.write_str("num"),
            Self::Real => f.write_str("real"),
            Self::Rat => f.write_str("rat"),
            Self::Loc => f.write_str("loc"),
            Self::DateTime => f.write_str("datetime"),
            Self::Node => f.write_str("node"),
            Self::Value => f.write_str("value"),
            Self::Parameter => f.write_str("&T"),
            Self::Data(index) => write!(f, "D{index}"),
            Self::Boxed(content) => write!(f, "Box[{content}]"),
            Self::List(element) => write!(f, "list[{element}]"),
            Self::Set(element) => match &**element {
                Self::Tuple(columns) => write!(f, "rel[{}]", listed(columns)),
                _ => write!(f, "set[{element}]"),
            },
            Self::Maybe(content) => write!(f, "Maybe[{content}]"),
            Self::Map(key, value) => write!(f, "map[{key}, {value}]"),
            Self::Tuple(parts) => write!(f, "tuple[{}]", listed(parts)),
            Self::Function(parameters, result) => write!(f, "{result}({})", listed(parameters)),
            Self::Library(name) => f.write_str(name),
            Self::Reified(ty) => write!(f, "type[{ty}]"),
        }
    }
}

pub const RARE_SCALARS: &[Ty] = &[Ty::Bool, Ty::Num, Ty::Real, Ty::Rat, Ty::Loc, Ty::Loc, Ty::DateTime];

impl Generator {
    pub(super) fn fill_pool(&mut self, data: &[Ty]) {
        self.pool = [data, data, &data[..1], &[Ty::Int, Ty::Int, Ty::Str, data[0].list()]].concat();
        let basic = self.pool.clone();
        for _ in 0..5 {
            let (key, part, any) = (self.one_of(&[Ty::Int, Ty::Str, Ty::Data(0)]), self.one_of(&basic), self.ty());
            let choices = [
                part.list(),
                any.list(),
                part.set(),
                key.set(),
                key.map_to(&part),
                key.map_to(&any),
                key.pair_with(&any),
                key.pair_with(&key).set(),
                key.pair_with(&part).list(),
                Ty::Maybe(part.into()),
                Ty::Boxed(key.into()),
                Ty::Value,
                Ty::Value,
                Ty::Node,
                Ty::Num,
                self.one_of(RARE_SCALARS),
                self.one_of(RARE_SCALARS),
            ];
            let ty = self.one_of(&choices);
            self.pool.push(ty);
        }
    }

    pub(super) fn ty(&mut self) -> Ty {
        self.pool[self.rng.u32(..self.pool.len() as u32) as usize].clone()
    }

    pub(super) fn ty_where(&mut self, wanted: impl Fn(&Ty) -> bool) -> Option<Ty> {
        let in_scope = self.variable_where(|variable| wanted(&variable.ty)).filter(|_| self.chance(75));
        let fitting: Vec<_> = self.pool.iter().filter(|ty| wanted(ty)).cloned().collect();
        in_scope.map(|variable| variable.ty).or_else(|| self.pick(&fitting))
    }

    /// Most often the type of a variable in scope.
    pub(super) fn subject_ty(&mut self) -> Ty {
        self.ty_where(|ty| !ty.is_function()).unwrap_or(Ty::Int)
    }

    /// The type of something that can occur within a value of this type, or the type itself.
    pub(super) fn inner_ty(&mut self, ty: &Ty) -> Ty {
        let mut reached = ty.clone();
        for _ in 0..self.rng.u32(..4) {
            let parts: Vec<_> = match self.constructor_where(|constructor| constructor.ty == reached) {
                Some(constructor) => constructor.named_fields().map(|(_, ty)| ty.clone()).collect(),
                None if matches!(reached, Ty::Value | Ty::Node | Ty::Parameter) => self.pool.clone(),
                None => reached.parts().into_iter().cloned().collect(),
            };
            reached = self.pick(&parts).unwrap_or(reached);
        }
        reached
    }
}
