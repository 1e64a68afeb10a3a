//! Rascal's `+`, `-` and `*` take an operand whose static type is `value` for an element, whatever it holds.

use super::{Lowerer, Typed, build};
use crate::Span;
use crate::core::{BinaryOp, Collection, Expr, ExprKind, FunctionId, Literal, Primitive};
use crate::link::Signatures;
use crate::{Type, with_stack};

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
        self.decide(is_real);
        let one = || build::node(span, ExprKind::Literal(Literal::Real("1.".into())));
        is_real.then(|| build::readings(span, one(), build::integer(span, 1)))
    }

    /// Keeps the operand from being taken apart, if its static type may be `value`.
    pub fn as_element(&mut self, collection: Collection, (operand, ty): Typed) -> Expr {
        if !self.interpreted || *ty.bound() != Type::Value {
            return operand;
        }
        if matches!(operand.kind, ExprKind::Local(slot) if self.frame.variable(slot).has_type_of_value) {
            return operand;
        }
        let certain = self.written_type(&operand) == Some(Type::Value);
        self.decide(certain);
        build::primitive(operand.span, Primitive::Enclose { collection, certain }, [operand])
    }

    /// The static type, where it follows from written types alone. So `value` here never stands for the unknown.
    pub fn written_type(&self, value: &Expr) -> Option<Type> {
        let lub = |all: Type, ty: Type| all.lub(&ty);
        let ty = with_stack(|| match &value.kind {
            ExprKind::Literal(literal) => Some(Type::of_literal(literal)),
            ExprKind::Construct(id, _) => {
                Some(self.program.constructed_type(*id)).filter(|ty| ty.parts().next().is_none())
            }
            ExprKind::Local(slot) => self.frame.variable(*slot).written.clone(),
            ExprKind::Global(id) => Some(self.program.global(*id).ty.clone()),
            ExprKind::Tuple(parts) => {
                Some(Type::tuple(parts.iter().map(|part| self.written_type(part)).collect::<Option<Vec<_>>>()?))
            }
            ExprKind::Collection(collection, elements) => {
                let mut types = elements.iter().map(|it| self.written_type(&it.value).filter(|_| !it.splice));
                Some(Type::collection(*collection, types.try_fold(Type::Void, |all, ty| Some(lub(all, ty?)))?))
            }
            ExprKind::Call(overloads, _) if overloads.constructors.is_empty() => {
                let signatures = overloads.functions.iter().flat_map(|&id| &self.signatures_of(id).distinct);
                let mut results = signatures.map(|signature| &signature.result);
                results.next().filter(|first| results.all(|other| other == *first)).cloned()
            }
            ExprKind::Primitive(primitive, operands) => {
                let owner = self.written_type(operands.first()?)?;
                match (primitive, &owner, &operands[1..]) {
                    (Primitive::Field(name), Type::Data(..), _) => Some(self.program.field_type(&owner, name)),
                    (Primitive::Project(columns), ..) => Some(owner.project(columns.iter().map(|&at| at as usize))),
                    (Primitive::Subscript, _, [index]) => {
                        Some(owner.subscripted(1, super::access::constant_index(index), &Type::Int))
                    }
                    _ => None,
                }
            }
            _ => None,
        });
        ty.filter(|ty| !ty.contains(&|part| matches!(part, Type::Parameter(..))) && ty.clone().limited() == *ty)
    }

    fn signatures_of(&self, id: FunctionId) -> &Signatures {
        if id.key == self.key {
            &self.drafts[id.nested as usize].signatures
        } else {
            self.program.signatures(self.program.entry_of_key[&id.key])
        }
    }
}
