//! Types, and the random data declarations of a module.

use std::fmt;

use super::Generator;

#[derive(Clone, PartialEq, Eq)]
pub enum Ty {
    Int,
    Str,
    Bool,
    Num,
    Value,
    Data(u32),
    List(Box<Ty>),
    Set(Box<Ty>),
    Maybe(Box<Ty>),
    Map(Box<Ty>, Box<Ty>),
    Pair(Box<Ty>, Box<Ty>),
    Function(Box<Ty>, Box<Ty>),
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
        Self::Pair(self.clone().into(), second.clone().into())
    }

    pub fn function_to(&self, result: &Self) -> Self {
        Self::Function(self.clone().into(), result.clone().into())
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
            Self::Map(first, second) | Self::Pair(first, second) => vec![first, second],
            _ => Vec::new(),
        }
    }

    /// A field is named after its type, so that constructors share some fields and lack others.
    fn field_name(&self) -> String {
        self.to_string().to_lowercase().chars().filter(char::is_ascii_alphanumeric).collect()
    }
}

impl fmt::Display for Ty {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int => f.write_str("int"),
            Self::Str => f.write_str("str"),
            Self::Bool => f.write_str("bool"),
            Self::Num => f.write_str("num"),
            Self::Value => f.write_str("value"),
            Self::Data(index) => write!(f, "D{index}"),
            Self::List(element) => write!(f, "list[{element}]"),
            Self::Set(element) => match &**element {
                Self::Pair(first, second) => write!(f, "rel[{first}, {second}]"),
                _ => write!(f, "set[{element}]"),
            },
            Self::Maybe(content) => write!(f, "Maybe[{content}]"),
            Self::Map(key, value) => write!(f, "map[{key}, {value}]"),
            Self::Pair(first, second) => write!(f, "tuple[{first}, {second}]"),
            Self::Function(parameter, result) => write!(f, "{result}({parameter})"),
        }
    }
}

#[derive(Clone)]
pub struct Constructor {
    pub name: String,
    pub ty: Ty,
    pub fields: Vec<(String, Ty)>,
    pub keyword: Option<(String, Ty)>,
}

impl Constructor {
    pub fn named_fields(&self) -> impl Iterator<Item = &(String, Ty)> {
        self.fields.iter().chain(&self.keyword)
    }

    /// The pattern that matches it whatever its fields are.
    pub fn wildcard(&self) -> String {
        format!("{}({})", self.name, vec!["_"; self.fields.len()].join(", "))
    }
}

impl Generator {
    pub(super) fn data_declarations(&mut self) -> String {
        let data: Vec<_> = (0..self.one_of(&[1, 1, 2, 2, 3])).map(Ty::Data).collect();
        self.pool = [&data[..], &data, &data[..1], &[Ty::Int, Ty::Int, Ty::Str, data[0].list()]].concat();
        let basic = self.pool.clone();
        for _ in 0..4 {
            let (key, part, any) = (self.one_of(&[Ty::Int, Ty::Str, Ty::Data(0)]), self.one_of(&basic), self.ty());
            let choices = [
                part.list(),
                any.list(),
                part.set(),
                key.set(),
                key.map_to(&part),
                key.map_to(&any),
                key.pair_with(&part),
                key.pair_with(&key).set(),
                Ty::Maybe(part.into()),
                Ty::Bool,
                Ty::Value,
                Ty::Num,
            ];
            let ty = self.one_of(&choices);
            self.pool.push(ty);
        }
        let declarations: Vec<_> = data.iter().map(|ty| self.data_declaration(ty)).collect();
        declarations.join("\n")
    }

    /// The first constructor has no field that could recurse.
    fn data_declaration(&mut self, ty: &Ty) -> String {
        let mut alternatives = Vec::new();
        for index in 0..self.rng.u32(2..=6) {
            let types = match index {
                0 => self.several(0, 1, |g| g.one_of(&[Ty::Int, Ty::Str])),
                _ => {
                    self.several(index.min(2) - 1, 3.min(index + 1), |g| if g.chance(40) { ty.clone() } else { g.ty() })
                }
            };
            let types = if self.chance(12) { Vec::new() } else { types };
            let fields = types.iter().enumerate().map(|(position, ty)| {
                let earlier = types[..position].iter().filter(|other| *other == ty).count();
                (format!("{}_{earlier}", ty.field_name()), ty.clone())
            });
            let keyword = self.chance(12).then(|| self.one_of(&[Ty::Int, Ty::Str, ty.list()]));
            let keyword = keyword.map(|ty| (format!("{}_k", ty.field_name()), ty));
            let constructor = Constructor {
                name: self.constructor_name(types.len()),
                ty: ty.clone(),
                fields: fields.collect(),
                keyword,
            };
            let mut declared: Vec<_> = constructor.fields.iter().map(|(name, ty)| format!("{ty} {name}")).collect();
            declared
                .extend(constructor.keyword.iter().map(|(name, ty)| format!("{ty} {name} = {}", self.constant(ty))));
            alternatives.push(format!("{}({})", constructor.name, declared.join(", ")));
            self.constructors.push(constructor);
        }
        format!("data {ty}\n  = {}\n  ;", alternatives.join("\n  | "))
    }

    /// Now and then the name of a constructor with another number of fields.
    fn constructor_name(&mut self, arity: usize) -> String {
        let known = self.constructors.clone();
        let is_free = |name: &String| !known.iter().any(|other| other.name == *name && other.fields.len() == arity);
        let reused = self.pick(&known).map(|constructor| constructor.name).filter(is_free);
        reused.filter(|_| self.chance(8)).unwrap_or_else(|| self.fresh("c"))
    }

    pub(super) fn ty(&mut self) -> Ty {
        self.one_of(&self.pool.clone())
    }

    pub(super) fn ty_where(&mut self, wanted: impl Fn(&Ty) -> bool) -> Option<Ty> {
        let in_scope = self.variable_where(|variable| wanted(&variable.ty)).filter(|_| self.chance(75));
        let fitting: Vec<_> = self.pool.iter().filter(|ty| wanted(ty)).cloned().collect();
        in_scope.map(|variable| variable.ty).or_else(|| self.pick(&fitting))
    }

    /// Most often the type of a variable in scope.
    pub(super) fn subject_ty(&mut self) -> Ty {
        self.ty_where(|ty| !matches!(ty, Ty::Function(..))).unwrap_or(Ty::Int)
    }

    pub(super) fn constructor_where(&mut self, wanted: impl Fn(&Constructor) -> bool) -> Option<Constructor> {
        let fitting: Vec<_> = self.constructors.iter().filter(|constructor| wanted(constructor)).cloned().collect();
        self.pick(&fitting)
    }

    /// Most often one that can occur within a value of this type.
    pub(super) fn constructor_within(&mut self, ty: &Ty) -> Constructor {
        let inner = (0..4).map(|_| self.inner_ty(ty)).find(|inner| matches!(inner, Ty::Data(_)));
        let within = self.constructor_where(|constructor| Some(&constructor.ty) == inner.as_ref());
        within.unwrap_or_else(|| self.one_of(&self.constructors.clone()))
    }

    /// The type of something that can occur within a value of this type, or the type itself.
    pub(super) fn inner_ty(&mut self, ty: &Ty) -> Ty {
        let mut reached = ty.clone();
        for _ in 0..self.rng.u32(..4) {
            let parts: Vec<_> = match self.constructor_where(|constructor| constructor.ty == reached) {
                Some(constructor) => constructor.named_fields().map(|(_, ty)| ty.clone()).collect(),
                None if reached == Ty::Value => self.pool.clone(),
                None => reached.parts().into_iter().cloned().collect(),
            };
            reached = self.pick(&parts).unwrap_or(reached);
        }
        reached
    }
}
