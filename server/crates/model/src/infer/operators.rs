//! The types of literals, and of what operators give.

use std::sync::Arc;

use crate::core::{BinaryOp, Collection, Expr, ExprKind, Literal};
use crate::{Field, Type};

/// The position that an index names, if it is a literal.
pub fn constant_index(index: &Expr) -> Option<usize> {
    let ExprKind::Literal(Literal::Int(value)) = &index.kind else { return None };
    value.try_into().ok()
}

impl Type {
    pub(crate) fn collection(collection: Collection, element: Type) -> Type {
        match collection {
            Collection::List => Type::list(element),
            Collection::Set => Type::set(element),
        }
    }

    pub(crate) fn of_literal(literal: &Literal) -> Type {
        match literal {
            Literal::Bool(_) => Type::Bool,
            Literal::Int(_) => Type::Int,
            Literal::Str(_) => Type::Str,
            Literal::Real(_) => Type::Real,
            Literal::Rat(..) => Type::Rat,
            Literal::DateTime(_) => Type::DateTime,
        }
    }

    /// The result of an operator with this type on its left.
    pub(crate) fn operated(&self, operator: BinaryOp, right: &Type) -> Type {
        use BinaryOp::*;
        let (left, right) = (self.bound(), right.bound());
        let is_collection = |ty: &Type| matches!(ty, Type::List(_) | Type::Set(_));
        let holding = |collection: &Type, element: Type| collection.with_parts(|_| element.clone());
        match (operator, left, right) {
            _ if operator.compares() => Type::Bool,
            (_, Type::Real, Type::Int | Type::Rat) | (_, Type::Rat, Type::Int) => left.clone(),
            (_, Type::Int | Type::Rat, Type::Real) | (_, Type::Int, Type::Rat) => right.clone(),
            (Add, Type::Tuple(left), Type::Tuple(right)) => Type::Tuple([&left[..], right].concat().into()).limited(),
            (Add, _, _) if left.has_form_of(right) || *right == Type::Value || *left == Type::Value => {
                left.updated(right)
            }
            (Add, _, _) if is_collection(left) => holding(left, left.element().updated(right)),
            (Add, _, _) if is_collection(right) => holding(right, right.element().updated(left)),
            (Add, Type::Loc, _) => Type::Loc,
            (Subtract | Intersect, Type::List(_) | Type::Set(_) | Type::Map(_), _) => left.clone(),
            (Multiply, _, _) if is_collection(left) => {
                holding(left, Type::tuple([left.element(), right.element()])).limited()
            }
            (Join | Compose, _, _) => match (operator, left.columns(), right.columns()) {
                (Join, Some(first), Some(second)) => {
                    holding(left, Type::Tuple([first, second].concat().into())).limited()
                }
                (Compose, Some([from, _]), Some([_, to])) => match left {
                    Type::Map(_) => Type::Map(Arc::new([from.clone(), to.clone()])),
                    _ => holding(left, Type::Tuple([from.clone(), to.clone()].into())),
                },
                _ => Type::Value,
            },
            _ => left.lub(right),
        }
    }

    /// The result of a subscript with this many indices, the first of which may be a known number.
    pub(crate) fn subscripted(&self, indices: usize, constant: Option<usize>, index: &Type) -> Type {
        let selection = || self.project(indices..self.columns().map_or(0, <[Field]>::len));
        match self.bound() {
            Type::Map(fields) => fields[1].ty.clone(),
            Type::Tuple(_) => constant.map_or(Type::Value, |position| self.project([position])),
            Type::Str => Type::Str,
            Type::List(element) if indices == 1 && index.overlaps(&Type::Int) => (**element).clone(),
            Type::List(_) | Type::Set(_) => selection(),
            _ => Type::Value,
        }
    }
}

/// Whether the type is known, and has no transitive closure.
pub fn is_no_relation(ty: &Type) -> bool {
    let is_known = |ty: &Type| !ty.is_vague() && *ty.bound() != Type::Void;
    match ty.bound() {
        Type::List(element) | Type::Set(element) => is_known(element) && !matches!(element.bound(), Type::Tuple(_)),
        _ => !ty.is_vague(),
    }
}
