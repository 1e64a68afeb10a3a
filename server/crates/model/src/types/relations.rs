//! How types are built, compared and joined.

use std::mem::discriminant;
use std::sync::Arc;

use crate::{Field, Name, Type};

/// A larger or deeper type is not followed, so that neither aliases nor inference can blow up.
pub const MAX_TYPE_SIZE: usize = 4000;
pub const MAX_TYPE_DEPTH: usize = 100;

pub type Bindings = Vec<(Name, Type)>;

fn unlabelled(ty: Type) -> Field {
    Field { name: None, ty }
}

impl Type {
    pub fn list(element: Type) -> Type {
        Type::List(Arc::new(element))
    }

    pub fn set(element: Type) -> Type {
        Type::Set(Arc::new(element))
    }

    pub fn map(key: Type, value: Type) -> Type {
        Type::Map(Arc::new([unlabelled(key), unlabelled(value)]))
    }

    pub fn tuple(parts: impl IntoIterator<Item = Type>) -> Type {
        Type::Tuple(parts.into_iter().map(unlabelled).collect())
    }

    /// The type itself, or what a type parameter stands for.
    pub fn bound(&self) -> &Type {
        let mut ty = self;
        while let Type::Parameter(_, bound) = ty {
            ty = bound;
        }
        ty
    }

    /// Whether it says nothing of its values.
    pub fn is_vague(&self) -> bool {
        matches!(self.bound(), Type::Value | Type::Opaque(_))
    }

    /// The types directly inside it, bounds aside.
    pub fn parts(&self) -> impl Iterator<Item = &Type> {
        let (single, fields, list): (_, &[Field], &[Type]) = match self {
            Type::List(inner) | Type::Set(inner) | Type::Reified(inner) => (Some(&**inner), &[], &[]),
            Type::Map(fields) => (None, &fields[..], &[]),
            Type::Tuple(fields) => (None, fields, &[]),
            Type::Data(_, arguments) => (None, &[], arguments),
            Type::Function(result, parameters) => (Some(&**result), &[], parameters),
            _ => (None, &[], &[]),
        };
        single.into_iter().chain(fields.iter().map(|field| &field.ty)).chain(list)
    }

    /// The same form with each of its [`parts`](Self::parts) replaced, in their order.
    pub(crate) fn with_parts(&self, mut replace: impl FnMut(&Type) -> Type) -> Type {
        let mut field = |field: &Field| Field { name: field.name.clone(), ty: replace(&field.ty) };
        match self {
            Type::Map(fields) => Type::Map(Arc::new([field(&fields[0]), field(&fields[1])])),
            Type::Tuple(fields) => Type::Tuple(fields.iter().map(field).collect()),
            Type::List(inner) => Type::list(replace(inner)),
            Type::Set(inner) => Type::set(replace(inner)),
            Type::Reified(inner) => Type::Reified(Arc::new(replace(inner))),
            Type::Data(id, arguments) if !arguments.is_empty() => {
                Type::Data(*id, arguments.iter().map(replace).collect())
            }
            Type::Function(result, parameters) => {
                Type::Function(Arc::new(replace(result)), parameters.iter().map(replace).collect())
            }
            _ => self.clone(),
        }
    }

    /// Whether the two differ in their parts at most.
    pub(crate) fn has_form_of(&self, other: &Type) -> bool {
        match (self, other) {
            (Type::Data(this, _), Type::Data(that, _)) => this == that,
            (Type::Tuple(this), Type::Tuple(that)) => this.len() == that.len(),
            (Type::Function(_, this), Type::Function(_, that)) => this.len() == that.len(),
            (Type::Opaque(this), Type::Opaque(that)) | (Type::Parameter(this, _), Type::Parameter(that, _)) => {
                this == that
            }
            _ => discriminant(self) == discriminant(other),
        }
    }

    /// Combines the parts of two types of one form.
    pub(crate) fn zip_parts(&self, other: &Type, combine: impl Fn(&Type, &Type) -> Type) -> Type {
        let mut others = other.parts();
        self.with_parts(|part| combine(part, others.next().unwrap_or(&Type::Value)))
    }

    pub(crate) fn contains(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().any(|part| part.contains(test))
    }

    /// The type, or `value` if it has outgrown the limits.
    pub(crate) fn limited(self) -> Type {
        fn fits(ty: &Type, depth: usize, budget: &mut usize) -> bool {
            *budget = budget.saturating_sub(1);
            *budget > 0 && depth <= MAX_TYPE_DEPTH && ty.parts().all(|part| fits(part, depth + 1, budget))
        }
        let mut budget = MAX_TYPE_SIZE;
        if fits(&self, 0, &mut budget) { self } else { Type::Value }
    }

    /// The fields of a tuple or map, or of the tuples in a collection.
    pub fn columns(&self) -> Option<&[Field]> {
        match self.bound() {
            Type::Map(fields) => Some(&fields[..]),
            Type::Tuple(fields) => Some(fields),
            Type::List(element) | Type::Set(element) => match element.bound() {
                Type::Tuple(fields) => Some(fields),
                _ => None,
            },
            _ => None,
        }
    }

    pub(crate) fn column_named(&self, label: &str) -> Option<usize> {
        self.columns()?.iter().position(|field| field.name.as_deref() == Some(label))
    }

    /// What `<-` takes from it.
    pub(crate) fn element(&self) -> Type {
        match self.bound() {
            Type::List(element) | Type::Set(element) => (**element).clone(),
            Type::Map(fields) => fields[0].ty.clone(),
            _ => Type::Value,
        }
    }

    /// The type of these columns.
    pub(crate) fn project(&self, positions: impl IntoIterator<Item = usize>) -> Type {
        let Some(columns) = self.columns() else { return Type::Value };
        let fields: Option<Vec<_>> = positions.into_iter().map(|position| columns.get(position).cloned()).collect();
        let row = match fields.as_deref() {
            None => return Type::Value,
            Some([field]) => field.ty.clone(),
            Some(fields) => Type::Tuple(fields.into()),
        };
        match self.bound() {
            Type::Tuple(_) => row,
            Type::List(_) => Type::list(row),
            _ => Type::set(row),
        }
    }

    pub fn substitute(&self, bindings: &[(Name, Type)]) -> Type {
        match self {
            _ if bindings.is_empty() => self.clone(),
            Type::Parameter(name, _) => {
                bindings.iter().find(|(bound, _)| bound == name).map_or(self, |(_, ty)| ty).clone()
            }
            _ => self.with_parts(|part| part.substitute(bindings)),
        }
    }

    /// Binds the type parameters in this declared type to the parts of an argument's type.
    pub fn infer(&self, actual: &Type, bindings: &mut Bindings) {
        if let Type::Parameter(name, _) = self {
            match bindings.iter_mut().find(|(bound, _)| bound == name) {
                Some((_, known)) => *known = known.updated(actual),
                None if !actual.is_vague() => bindings.push((name.clone(), actual.clone())),
                None => {}
            }
        } else if self.has_form_of(actual.bound()) {
            self.parts().zip(actual.bound().parts()).for_each(|(part, actual)| part.infer(actual, bindings));
        }
    }

    /// The least type above both. It keeps the labels on which they do not disagree.
    pub fn lub(&self, other: &Type) -> Type {
        self.merge(other, Type::lub)
    }

    /// What to expect of a variable without a declared type once it is given a value of another type.
    pub(crate) fn updated(&self, new: &Type) -> Type {
        match (self, new) {
            (known, Type::Value) | (Type::Value, known) => known.clone(),
            _ => self.merge(new, Type::updated),
        }
    }

    fn merge(&self, other: &Type, parts: impl Fn(&Type, &Type) -> Type) -> Type {
        let is_number = |ty: &Type| matches!(ty, Type::Int | Type::Real | Type::Rat | Type::Num);
        let is_node = |ty: &Type| matches!(ty, Type::Data(..) | Type::Node);
        match (self, other) {
            (Type::Void, ty) | (ty, Type::Void) => ty.clone(),
            _ if self == other => self.clone(),
            _ if self.has_form_of(other) => {
                let labelled =
                    |ty: &Type| matches!(ty, Type::Tuple(_) | Type::Map(_)) && ty.labels().any(|label| label.is_some());
                match (labelled(self), labelled(other)) {
                    (true, true) if !self.labels().eq(other.labels()) => self.zip_parts(other, parts).without_labels(),
                    (false, true) => other.zip_parts(self, parts),
                    _ => self.zip_parts(other, parts),
                }
            }
            _ if is_number(self) && is_number(other) => Type::Num,
            _ if is_node(self) && is_node(other) => Type::Node,
            _ => Type::Value,
        }
    }

    fn labels(&self) -> impl Iterator<Item = &Option<Name>> {
        self.columns().unwrap_or_default().iter().map(|field| &field.name)
    }

    pub(crate) fn without_labels(&self) -> Type {
        match self {
            Type::Tuple(fields) => Type::tuple(fields.iter().map(|field| field.ty.without_labels())),
            Type::Map(fields) => Type::map(fields[0].ty.without_labels(), fields[1].ty.without_labels()),
            _ => self.with_parts(Type::without_labels),
        }
    }

    /// Whether each of its values is sure to pass a test against the other type.
    pub(crate) fn is_within(&self, other: &Type) -> bool {
        match (self.bound(), other.bound()) {
            (Type::Void, _) | (_, Type::Value) => true,
            (Type::Opaque(_), _) | (_, Type::Opaque(_)) => false,
            (Type::Int | Type::Real | Type::Rat, Type::Num) | (Type::Data(..), Type::Node) => true,
            (Type::Function(..), Type::Function(..)) | (Type::Reified(_), Type::Reified(_)) => true,
            (this, that) => this.has_form_of(that) && this.parts().zip(that.parts()).all(|(a, b)| a.is_within(b)),
        }
    }

    /// As [`is_within`](Self::is_within), and the types of functions and of reified types count too. A type
    /// parameter in a function's type fits whatever its bound does.
    pub fn is_subtype_of(&self, other: &Type) -> bool {
        match (self.bound(), other.bound()) {
            _ if matches!(self, Type::Parameter(..)) => self.overlaps(other),
            (Type::Function(result, parameters), Type::Function(wanted, given)) => {
                result.is_subtype_of(wanted)
                    && parameters.len() == given.len()
                    && given.iter().zip(&parameters[..]).all(|(given, taken)| given.is_subtype_of(taken))
            }
            (this, that) if this.has_form_of(that) => this.parts().zip(that.parts()).all(|(a, b)| a.is_subtype_of(b)),
            (this, that) => this.is_within(that),
        }
    }

    /// Whether some value has both types. The empty collections see to it that only the outer form counts.
    pub(crate) fn overlaps(&self, other: &Type) -> bool {
        let includes = |outer: &Type, inner: &Type| {
            matches!(
                (outer, inner),
                (Type::Value | Type::Opaque(_) | Type::Void, _)
                    | (Type::Num, Type::Int | Type::Real | Type::Rat)
                    | (Type::Node, Type::Data(..) | Type::Reified(_))
                    | (Type::Function(..), Type::Function(..))
            )
        };
        let (this, that) = (self.bound(), other.bound());
        this.has_form_of(that) || includes(this, that) || includes(that, this)
    }

    /// As [`overlaps`](Self::overlaps), leaving the empty collections aside.
    pub(crate) fn resembles(&self, other: &Type) -> bool {
        let (this, that) = (self.bound(), other.bound());
        this.overlaps(that) && (!this.has_form_of(that) || this.parts().zip(that.parts()).all(|(a, b)| a.resembles(b)))
    }
}

/// The type of a field of a location or a date.
pub fn built_in_field(owner: &Type, name: &str) -> Type {
    let position = |label: &str| Field { name: Some(label.into()), ty: Type::Int };
    match (owner.bound(), name) {
        (Type::Loc, "begin" | "end") => Type::Tuple([position("line"), position("column")].into()),
        (Type::Loc, "offset" | "length" | "port") => Type::Int,
        (Type::Loc, "parent" | "top") | (Type::Opaque(_), "src") => Type::Loc,
        (Type::Loc, "ls") => Type::list(Type::Loc),
        (Type::Loc, "params") => Type::map(Type::Str, Type::Str),
        (Type::Loc, _) => Type::Str,
        _ => Type::Value,
    }
}
