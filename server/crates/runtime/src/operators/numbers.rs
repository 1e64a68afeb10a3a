//! Arithmetic. An `int` widens to a `rat`, and either to a `real`.

use std::cmp::Ordering;
use std::num::NonZero;
use std::sync::Arc;

use bigdecimal::{BigDecimal, RoundingMode};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Pow, Signed, Zero};
use rascal_light_model::Dialect;
use rascal_light_model::core::BinaryOp;

use super::{Computed, Fault, Operators};
use crate::{Int, Value};

/// The significant digits of a real that cannot be exact.
pub const PRECISION: u64 = 10;

/// To at most this many significant digits, where 0 is no limit. A half goes away from 0.
pub fn rounded(value: BigDecimal, digits: u64) -> BigDecimal {
    match NonZero::new(digits).filter(|_| value.digits() > digits) {
        // Rounding up may give a digit more.
        Some(most) => rounded(value.with_precision_round(most, RoundingMode::HalfUp), digits),
        None => value,
    }
}

/// With at least this many significant digits, unless the quotient is exact with fewer. `b` is not zero.
pub fn divide(a: &BigDecimal, b: &BigDecimal, digits: u64) -> BigDecimal {
    let digits = digits.max(a.digits()).max(b.digits());
    let ((dividend, above), (divisor, below)) = (a.as_bigint_and_scale(), b.as_bigint_and_scale());
    let (natural_scale, shift) = (above - below, digits + 1 + b.digits() - a.digits());
    let (quotient, remainder) = (&*dividend * Pow::pow(BigInt::from(10), shift)).div_rem(&divisor);
    let unrounded = BigDecimal::new(quotient, natural_scale + shift as i64);
    let result = rounded(unrounded.clone(), digits);
    if !remainder.is_zero() || result != unrounded {
        return result;
    }
    let least_scale = if result.is_zero() { natural_scale } else { result.normalized().fractional_digit_count() };
    result.with_scale(least_scale.max(natural_scale))
}

pub fn to_real(value: &Value) -> Option<BigDecimal> {
    to_real_with(value, PRECISION)
}

fn to_real_with(value: &Value, digits: u64) -> Option<BigDecimal> {
    match value {
        Value::Int(value) => Some(value.to_big().into_owned().into()),
        Value::Rat(value) => Some(divide(&value.numer().clone().into(), &value.denom().clone().into(), digits)),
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
        (Value::Real(a), Value::Real(b)) => Some(BigDecimal::cmp(a, b)),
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
            Value::Real(number) => {
                self.meter.charge(value.weight())?;
                Ok(Value::real(-&**number))
            }
            Value::Int(_) | Value::Rat(_) => self.arithmetic(BinaryOp::Subtract, &Value::int(0), value),
            _ => Err(self.undefined("`-`", [value])),
        }
    }

    pub fn arithmetic(&mut self, op: BinaryOp, left: &Value, right: &Value) -> Computed {
        let is_number = |value: &Value| matches!(value, Value::Int(_) | Value::Rat(_) | Value::Real(_));
        let result = match (left, right) {
            (Value::Int(a), Value::Int(b)) => return self.integer(op, a, b).map(Value::Int),
            _ if !is_number(left) || !is_number(right) => None,
            (Value::Real(number), _) | (_, Value::Real(number)) => {
                self.charge_digits(left, right)?;
                // In Rascal a fraction gets no more digits than the real that it is added to or multiplied with.
                let is_coarse = self.dialect == Dialect::Rascal && matches!(op, BinaryOp::Add | BinaryOp::Multiply);
                let digits = if is_coarse { number.digits() } else { PRECISION };
                to_real_with(left, digits).zip(to_real_with(right, digits)).and_then(|(a, b)| real(op, &a, &b))
            }
            (_, Value::Rat(divisor))
                if op == BinaryOp::Divide && divisor.is_zero() && self.dialect == Dialect::Rascal =>
            {
                Some(Err(Fault::Unsupported("a fraction with 0 below the bar".into())))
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
            _ if b.saturated() > 0 => a.combine(b, i64::checked_rem_euclid, BigInt::mod_floor),
            _ if self.dialect == Dialect::Light => return Err(Fault::arithmetic("modulus not positive")),
            // Rascal adds the modulus to a negative remainder, whatever its sign.
            _ => {
                let remainder = &*a.to_big() % &*b.to_big();
                Int::from(if remainder.is_negative() { remainder + &*b.to_big() } else { remainder })
            }
        })
    }

    /// `[first, second .. end]`: reals if the end is one. In Rascal a range includes an end that is a fraction.
    pub fn range(&mut self, first: &Value, second: Option<&Value>, end: &Value) -> Computed {
        let Some(direction) = compare_numbers(first, end) else { return Err(self.undefined("a range", [first, end])) };
        let sign = if direction.is_lt() { 1 } else { -1 };
        let step = match second {
            Some(second) => self.arithmetic(BinaryOp::Subtract, second, first)?,
            None if matches!(end, Value::Real(_)) => Value::real(BigDecimal::new((10 * sign).into(), 1)),
            None => Value::int(sign),
        };
        let in_rascal = self.dialect == Dialect::Rascal;
        let heading = compare_numbers(&Value::int(0), &step).filter(|heading| heading.is_ne());
        let includes_end = in_rascal && matches!(end, Value::Rat(_)) && heading.is_some();
        let is_before_end = |next: &Value| match compare_numbers(next, end) {
            Some(Ordering::Equal) => includes_end,
            side => side == heading,
        };
        let reals = matches!(end, Value::Real(_)) || (!in_rascal && matches!(step, Value::Real(_)));
        let mut next = to_real(first).filter(|_| reals).map_or_else(|| first.clone(), Value::real);
        let mut elements = Vec::new();
        while is_before_end(&next) {
            self.meter.charge(end.weight())?;
            self.meter.check_weight(elements.len() as u64)?;
            let following = self.arithmetic(BinaryOp::Add, &next, &step)?;
            elements.push(std::mem::replace(&mut next, following));
        }
        Ok(Value::list(elements))
    }
}

fn real(op: BinaryOp, a: &BigDecimal, b: &BigDecimal) -> Option<Computed> {
    let (above, below) = (a.fractional_digit_count(), b.fractional_digit_count());
    Some(Ok(Value::real(match op {
        BinaryOp::Add => (a + b).with_scale(above.max(below)),
        BinaryOp::Subtract => (a - b).with_scale(above.max(below)),
        BinaryOp::Multiply => (a * b).with_scale(above + below),
        BinaryOp::Divide if b.is_zero() => {
            return Some(Err(Fault::arithmetic(if a.is_zero() { "Division undefined" } else { "Division by zero" })));
        }
        BinaryOp::Divide => divide(a, b, PRECISION),
        _ => return None,
    })))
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
