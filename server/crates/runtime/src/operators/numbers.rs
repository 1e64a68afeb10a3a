//! Arithmetic. An `int` widens to a `rat`, and either to a `real`.

use std::cmp::Ordering;
use std::sync::Arc;

use bigdecimal::BigDecimal;
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Zero};
use rascal_light_model::core::BinaryOp;

use super::{Computed, Fault, Operators};
use crate::{Int, Value};

/// The significant digits of a real that cannot be exact.
pub const PRECISION: u64 = 10;

pub fn rounded(value: BigDecimal, digits: u64) -> BigDecimal {
    if value.digits() > digits { value.with_prec(digits) } else { value }
}

fn divide(a: &BigDecimal, b: &BigDecimal) -> BigDecimal {
    rounded(a / b, PRECISION.max(a.digits()).max(b.digits()))
}

pub fn to_real(value: &Value) -> Option<BigDecimal> {
    match value {
        Value::Int(value) => Some(value.to_big().into_owned().into()),
        Value::Rat(value) => Some(divide(&value.numer().clone().into(), &value.denom().clone().into())),
        Value::Real(value) => Some(BigDecimal::clone(value)),
        _ => None,
    }
}

/// Any number, exactly.
pub fn to_rat(value: &Value) -> Option<BigRational> {
    match value {
        Value::Int(value) => Some(value.to_big().into_owned().into()),
        Value::Rat(value) => Some(BigRational::clone(value)),
        Value::Real(value) => {
            let (digits, scale) = value.as_bigint_and_exponent();
            let power = Pow::pow(BigInt::from(10), scale.unsigned_abs());
            Some(if scale < 0 { (digits * power).into() } else { BigRational::new(digits, power) })
        }
        _ => None,
    }
}

/// `None` unless both are numbers.
pub fn compare_numbers(a: &Value, b: &Value) -> Option<Ordering> {
    match (a, b) {
        (Value::Int(a), Value::Int(b)) => Some(a.cmp(b)),
        (Value::Real(a), Value::Real(b)) => Some(a.cmp(b)),
        _ => Some(to_rat(a)?.cmp(&to_rat(b)?)),
    }
}

fn symbol(op: BinaryOp) -> &'static str {
    match op {
        BinaryOp::Add => "`+`",
        BinaryOp::Subtract => "`-`",
        BinaryOp::Multiply => "`*`",
        BinaryOp::Divide => "`/`",
        BinaryOp::Remainder => "`%`",
        _ => "`mod`",
    }
}

fn by_zero() -> Fault {
    Fault::arithmetic("/ by zero")
}

impl Operators<'_> {
    pub fn negate(&mut self, value: &Value) -> Computed {
        match value {
            Value::Int(_) | Value::Rat(_) | Value::Real(_) => {
                self.arithmetic(BinaryOp::Subtract, &Value::int(0), value)
            }
            _ => Err(self.undefined("`-`", [value])),
        }
    }

    pub fn arithmetic(&mut self, op: BinaryOp, left: &Value, right: &Value) -> Computed {
        let is_number = |value: &Value| matches!(value, Value::Int(_) | Value::Rat(_) | Value::Real(_));
        let result = match (left, right) {
            (Value::Int(a), Value::Int(b)) => return self.integer(op, a, b).map(Value::Int),
            _ if !is_number(left) || !is_number(right) => None,
            (Value::Real(_), _) | (_, Value::Real(_)) => {
                self.charge_digits(left, right)?;
                to_real(left).zip(to_real(right)).and_then(|(a, b)| real(op, &a, &b))
            }
            _ => {
                self.charge_digits(left, right)?;
                to_rat(left).zip(to_rat(right)).and_then(|(a, b)| rational(op, a, b))
            }
        };
        result.unwrap_or_else(|| Err(self.undefined(symbol(op), [left, right])))
    }

    /// Aligning decimals and reducing fractions take quadratic time.
    pub(super) fn charge_digits(&mut self, left: &Value, right: &Value) -> Computed<()> {
        Ok(self.meter.charge(left.weight().saturating_add(right.weight()).saturating_pow(2))?)
    }

    fn integer(&mut self, op: BinaryOp, a: &Int, b: &Int) -> Computed<Int> {
        let linear = matches!(op, BinaryOp::Add | BinaryOp::Subtract);
        self.meter.charge(a.weight().max(b.weight()) - 1 + if linear { 0 } else { a.weight() * b.weight() / 8 })?;
        Ok(match op {
            BinaryOp::Add => a.combine(b, i64::checked_add, |a, b| a + b),
            BinaryOp::Subtract => a.combine(b, i64::checked_sub, |a, b| a - b),
            BinaryOp::Multiply => a.combine(b, i64::checked_mul, |a, b| a * b),
            _ if b.saturated() == 0 => return Err(by_zero()),
            BinaryOp::Divide => a.combine(b, i64::checked_div, |a, b| a / b),
            BinaryOp::Remainder => a.combine(b, i64::checked_rem, |a, b| a % b),
            _ if b.saturated() < 0 => return Err(Fault::arithmetic("modulus not positive")),
            _ => a.combine(b, i64::checked_rem_euclid, BigInt::mod_floor),
        })
    }

    /// `[first, second .. end]`: reals if any of them is one.
    pub fn range(&mut self, first: &Value, second: Option<&Value>, end: &Value) -> Computed {
        let Some(direction) = compare_numbers(first, end) else { return Err(self.undefined("a range", [first, end])) };
        let step = match second {
            Some(second) => self.arithmetic(BinaryOp::Subtract, second, first)?,
            None => Value::int(if direction.is_le() { 1 } else { -1 }),
        };
        if compare_numbers(&Value::int(0), &step) != Some(direction) || direction.is_eq() {
            return Ok(Value::list([]));
        }
        let reals = [end, &step].iter().any(|value| matches!(value, Value::Real(_)));
        let mut next = to_real(first).filter(|_| reals).map_or_else(|| first.clone(), |real| Value::Real(real.into()));
        let mut elements = Vec::new();
        while compare_numbers(&next, end) == Some(direction) {
            self.meter.charge(end.weight())?;
            self.meter.check_weight(elements.len() as u64)?;
            let following = self.arithmetic(BinaryOp::Add, &next, &step)?;
            elements.push(std::mem::replace(&mut next, following));
        }
        Ok(Value::list(elements))
    }
}

fn real(op: BinaryOp, a: &BigDecimal, b: &BigDecimal) -> Option<Computed> {
    Some(Ok(Value::Real(Arc::new(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide if b.is_zero() => return Some(Err(by_zero())),
        BinaryOp::Divide => divide(a, b),
        _ => return None,
    }))))
}

fn rational(op: BinaryOp, a: BigRational, b: BigRational) -> Option<Computed> {
    Some(Ok(Value::Rat(Arc::new(match op {
        BinaryOp::Add => a + b,
        BinaryOp::Subtract => a - b,
        BinaryOp::Multiply => a * b,
        BinaryOp::Divide if b.is_zero() => return Some(Err(by_zero())),
        BinaryOp::Divide => a / b,
        _ => return None,
    }))))
}
