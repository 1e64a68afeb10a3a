//! Which operands the binary operators take.

use rascal_light_syntax::ast::{AssignOperator, Assignable, AssignableKind, BinaryOperator, Expr, Operand};

use super::{Checks, Trust, is_number, is_unknown};
use crate::core::BinaryOp;
use crate::{Code, Severity, Span, Type};

fn is_collection(ty: &Type) -> bool {
    matches!(ty, Type::List(_) | Type::Set(_))
}

fn has_elements(ty: &Type) -> bool {
    is_collection(ty) || matches!(ty, Type::Map(_))
}

/// Whether the operator takes operands of these forms.
fn takes(operator: BinaryOp, left: &Type, right: &Type) -> bool {
    let both = |test: fn(&Type) -> bool| test(left) && test(right);
    let are_alike = std::mem::discriminant(left) == std::mem::discriminant(right);
    match operator {
        BinaryOp::Add => match left {
            _ if is_collection(left) || is_collection(right) || both(is_number) => true,
            Type::Str | Type::Loc => *right == Type::Str,
            _ => are_alike && matches!(left, Type::Map(_) | Type::Tuple(_) | Type::Function(..)),
        },
        BinaryOp::Subtract => {
            is_collection(left) || both(is_number) || (are_alike && matches!(left, Type::Map(_) | Type::DateTime))
        }
        BinaryOp::Multiply => both(is_number) || both(is_collection),
        BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Modulo => both(is_number),
        BinaryOp::Intersect | BinaryOp::Join => both(has_elements),
        BinaryOp::Compose => both(has_elements) || (are_alike && matches!(left, Type::Function(..))),
        BinaryOp::In | BinaryOp::NotIn => has_elements(right),
        _ => true,
    }
}

impl Checks<'_> {
    pub(super) fn chain(&mut self, first: &Expr, rest: &[Operand]) -> Trust {
        use BinaryOperator::{And, AppendAfter, Equivalent, Implies, Or};
        let (mut left, mut is_known, mut trust) = (self.type_of(first.span), self.is_known(first.span), Trust::Guess);
        for link in rest {
            let (operator, right) = match BinaryOp::of(link.operator) {
                _ if matches!(link.operator, And | Or | Implies | Equivalent) => return Trust::Written,
                Some(operator) if link.operator != AppendAfter => (operator, self.type_of(link.value.span)),
                _ => return Trust::Guess,
            };
            let symbol = link.operator_span.of(self.program.text(self.program.root()));
            let is_taken = self.operation(link.span, symbol, operator, &left, link.value.span);
            // The difference of two dates is a `Duration`.
            is_known &= is_taken && self.is_known(link.value.span) && left != Type::DateTime;
            (left, trust) = match left.operated(operator, &right) {
                Type::Bool if operator.compares() => (Type::Bool, Trust::Written),
                result if is_known && !result.contains(&Type::is_vague) => (result, Trust::Bound),
                _ => (Type::Value, Trust::Guess),
            };
            is_known = trust > Trust::Guess;
        }
        trust
    }

    /// Whether the operator may take a value of the left type and the expression on its right.
    fn operation(&mut self, span: Span, symbol: &str, operator: BinaryOp, left: &Type, right: Span) -> bool {
        let right = self.type_of(right);
        if is_unknown(left) || is_unknown(&right) {
            return true;
        }
        if !takes(operator, left.bound(), right.bound()) {
            // An interpreter that is lenient here joins the operand's text.
            let is_lenient = operator == BinaryOp::Add && matches!(left.bound(), Type::Str | Type::Loc);
            let message = format!("`{symbol}` does not take {} and {}", self.quoted(left), self.quoted(&right));
            self.report(
                Code::TypeMismatch,
                if is_lenient { Severity::Warning } else { Severity::Error },
                span,
                message,
            );
            return false;
        }
        let is_member = matches!(operator, BinaryOp::In | BinaryOp::NotIn);
        let other = if is_member { right.element() } else { right.clone() };
        let are_numbers = !is_member && is_number(left) && is_number(&other);
        let orders_tuples = !is_member
            && !matches!(operator, BinaryOp::Equal | BinaryOp::NotEqual)
            && [left, &right].iter().all(|ty| matches!(ty, Type::Tuple(_)));
        if operator.compares() && !are_numbers && !orders_tuples && self.clash(left, &other).is_some() {
            let (left, right) = (self.quoted(left), self.quoted(&right));
            let message = match operator {
                _ if is_member => format!("{right} holds no {left}"),
                _ => format!("`{symbol}` compares {left} with {right}, which are different types"),
            };
            self.report(Code::TypeMismatch, Severity::Warning, span, message);
        }
        true
    }

    /// An assignment that reads a variable of this declared type too, or assigns the part at the end of a path.
    pub fn update(
        &mut self,
        span: Span,
        mut target: Type,
        path: &[&Assignable],
        operator: AssignOperator,
        value: Span,
    ) {
        for step in path {
            target = match (&step.kind, target.bound()) {
                (AssignableKind::Field { field, .. }, _) if self.field(step.span, &target, field) => {
                    self.program.field_type(&target, &field.name)
                }
                (AssignableKind::Subscript { index, .. }, Type::Map(_) | Type::List(_))
                    if self.index(step.span, &target, index.span) =>
                {
                    target.subscripted(1, None, &Type::Int)
                }
                (AssignableKind::IfDefinedOtherwise { .. }, _) => continue,
                _ => return,
            };
        }
        let (symbol, operator) = match operator {
            AssignOperator::Assign | AssignOperator::IfUndefined => {
                self.passed(span, value, &target, "the type of what is assigned");
                return;
            }
            AssignOperator::Append => return,
            AssignOperator::Add => ("+=", BinaryOp::Add),
            AssignOperator::Subtract => ("-=", BinaryOp::Subtract),
            AssignOperator::Multiply => ("*=", BinaryOp::Multiply),
            AssignOperator::Divide => ("/=", BinaryOp::Divide),
            AssignOperator::Intersect => ("&=", BinaryOp::Intersect),
        };
        let added = self.type_of(value);
        let fits = |expected: &Type| self.clash(&added, expected).is_none();
        let is_stray =
            operator == BinaryOp::Add && is_collection(target.bound()) && !fits(&target) && !fits(&target.element());
        if self.operation(span, symbol, operator, &target, value) && is_stray {
            let message = format!("{} cannot be added to {}", self.quoted(&added), self.quoted(&target));
            self.report(Code::TypeMismatch, Severity::Warning, span, message);
        }
    }
}
