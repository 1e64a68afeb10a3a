//! Rascal's `+`, `-` and `*` take an operand whose static type is `value` for an element, whatever it holds.

use super::{Lowerer, Typed, build};
use crate::core::{BinaryOp, Collection, Expr, ExprKind, Literal, Primitive};
use crate::{Span, Type};

fn collection_of(ty: &Type) -> Option<Collection> {
    match ty.bound() {
        Type::List(_) => Some(Collection::List),
        Type::Set(_) => Some(Collection::Set),
        _ => None,
    }
}

impl Lowerer<'_> {
    /// The right operand of an operator whose left one has this type.
    pub fn right_operand(&mut self, operator: BinaryOp, left: &Type, right: Typed) -> Expr {
        match collection_of(left).filter(|_| matches!(operator, BinaryOp::Add | BinaryOp::Subtract)) {
            Some(collection) => self.as_element(collection, right),
            None => right.0,
        }
    }

    /// The left operand of an operator whose right one has this type.
    pub fn left_operand(&mut self, operator: BinaryOp, left: Typed, right: &Type) -> Expr {
        match collection_of(right).filter(|_| operator == BinaryOp::Add) {
            Some(collection) => self.as_element(collection, left),
            None => left.0,
        }
    }

    /// What the dividend is multiplied by first: the interpreter divides as reals if a static type is `num`.
    pub fn division_factor(&mut self, span: Span, operator: BinaryOp, left: &Type, right: &Type) -> Option<Expr> {
        let is_real = self.interpreted && operator == BinaryOp::Divide && [left, right].contains(&&Type::Num);
        let one = || build::node(span, ExprKind::Literal(Literal::Real("1.".into())));
        is_real.then(|| build::readings(span, one(), build::integer(span, 1)))
    }

    /// Keeps the operand from being taken apart, if its static type may be `value`.
    pub fn as_element(&mut self, collection: Collection, (operand, ty): Typed) -> Expr {
        if !self.interpreted || *ty.bound() != Type::Value {
            return operand;
        }
        if matches!(operand.kind, ExprKind::Local(slot) if self.locals.variable(slot).has_type_of_value) {
            return operand;
        }
        let certain = self.typer().written_type(&operand) == Some(Type::Value);
        build::primitive(operand.span, Primitive::Enclose { collection, certain }, [operand])
    }
}
