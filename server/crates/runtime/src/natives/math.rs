//! `util::Math`

use std::f64::consts;
use std::sync::Arc;

use bigdecimal::{BigDecimal, RoundingMode};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{FromPrimitive, Pow, Signed, ToPrimitive, Zero};
use rascal_light_model::core::BinaryOp;
use rascal_light_model::natives::MathNative;

use super::{Arguments, Natives};
use crate::operators::{Computed, Fault, PRECISION, divide, rounded, to_rat, to_real};
use crate::{Int, Value};

/// The digits after the point of a root, a logarithm and the like.
const DECIMALS: i64 = PRECISION as i64;

fn out_of_range() -> Fault {
    Fault::Unsupported("a real function beyond the range of a machine float".into())
}

fn float(number: &BigDecimal) -> Computed<f64> {
    number.to_f64().filter(|float| float.is_normal() || number.is_zero()).ok_or_else(out_of_range)
}

fn decimal(result: f64) -> Computed<BigDecimal> {
    Ok(BigDecimal::from_f64(result).ok_or_else(out_of_range)?.with_scale_round(DECIMALS, RoundingMode::HalfUp))
}

fn not_negative(number: BigDecimal) -> Computed<BigDecimal> {
    if number.is_negative() { Err(Fault::arithmetic("x < 0")) } else { Ok(number) }
}

fn ln(number: &BigDecimal) -> Computed<f64> {
    if number.is_positive() { Ok(float(number)?.ln()) } else { Err(Fault::arithmetic("x <= 0")) }
}

fn with_precision(number: &Value, digits: &Int) -> Computed {
    let digits =
        u64::try_from(digits.saturated()).map_err(|_| Fault::java("IllegalArgumentException", "Digits < 0"))?;
    let number = to_real(number).filter(|_| !matches!(number, Value::Rat(_)));
    Ok(Value::real(rounded(number.ok_or_else(|| Fault::java("NumberFormatException", ""))?, digits)))
}

impl Natives<'_, '_> {
    pub(super) fn math(&mut self, native: MathNative, arguments: Arguments) -> Computed {
        use MathNative::*;
        self.operators.meter.charge(arguments.0.iter().map(Value::weight).sum::<u64>().saturating_pow(2))?;
        let (exact, real) = (|| arguments.read(0, to_rat), |at| arguments.read(at, to_real));
        let approximate = |result: f64| decimal(result).map(Value::real);
        let whole_or_approximate = |result: f64| {
            decimal(result).map(|result| Value::real(if result.is_integer() { result.with_scale(0) } else { result }))
        };
        Ok(match native {
            Floor => Value::int(exact()?.floor().to_integer()),
            Ceiling => Value::int(exact()?.ceil().to_integer()),
            Round => Value::int(exact()?.round().to_integer()),
            Truncate => Value::int(exact()?.to_integer()),
            ToReal => Value::real(real(0)?),
            ToRat => match (arguments.int(0)?.to_big().into_owned(), arguments.int(1)?.to_big().into_owned()) {
                (above, below) if !below.is_zero() => Value::Rat(Arc::new(BigRational::new(above, below))),
                (above, _) if above.is_zero() => {
                    return Err(Fault::java("ArithmeticException", "Illegal fraction 0/0"));
                }
                _ => return Err(Fault::Unsupported("a fraction with 0 below the bar".into())),
            },
            Numerator => Value::int(exact()?.numer()),
            Denominator => Value::int(exact()?.denom()),
            Remainder => Value::int(exact()?.numer() % exact()?.denom()),
            Precision => Value::int(real(0)?.digits() as usize),
            WithPrecision => with_precision(arguments.value(0)?, arguments.int(1)?)?,
            Scale => Value::int(real(0)?.fractional_digit_count()),
            Unscaled => Value::int(real(0)?.into_bigint_and_scale().0),
            WholePower => self.power(real(0)?, arguments.int(1)?)?,
            Power if real(0)?.is_zero() => Value::real(BigDecimal::zero()),
            Power => approximate(float(&not_negative(real(0)?)?)?.powf(float(&real(1)?)?))?,
            Pi => approximate(consts::PI)?,
            E => approximate(consts::E)?,
            SquareRoot => {
                let squared = not_negative(real(0)?)?.with_scale(2 * DECIMALS).into_bigint_and_scale().0;
                Value::real(BigDecimal::new(squared.sqrt(), DECIMALS))
            }
            Root => match (not_negative(real(0)?)?, float(&real(1)?)?) {
                (_, 0.0) => return Err(Fault::arithmetic("/ by zero")),
                (_, ..0.0) => return Err(Fault::Unsupported("a root of a negative degree".into())),
                (number, degree) => approximate(float(&number)?.powf(degree.recip()))?,
            },
            Exp => whole_or_approximate(float(&real(0)?)?.exp())?,
            Ln => approximate(ln(&real(0)?)?)?,
            Log => match (ln(&real(1)?)?, ln(&real(0)?)?) {
                (0.0, _) => return Err(Fault::arithmetic("Division by zero")),
                (base, number) => whole_or_approximate(number / base)?,
            },
            Sin => whole_or_approximate(float(&real(0)?)?.sin())?,
            Cos => whole_or_approximate(float(&real(0)?)?.cos())?,
            Tan => match float(&real(0)?)? {
                angle if angle.abs() <= consts::FRAC_PI_2 => whole_or_approximate(angle.tan())?,
                _ => return Err(Fault::arithmetic("x should be between -(pi/2) and (pi/2)")),
            },
        })
    }

    /// By repeated squaring, so that each product is paid for before it is made. A negative power has as many
    /// decimals as the base has digits.
    fn power(&mut self, base: BigDecimal, exponent: &Int) -> Computed {
        let (decimals, exponent) = (base.digits(), exponent.to_big());
        let (base, mut result) = (Value::real(base), Value::real(1.into()));
        for bit in (0..exponent.bits()).rev() {
            result = self.operators.arithmetic(BinaryOp::Multiply, &result, &result)?;
            if exponent.magnitude().bit(bit) {
                result = self.operators.arithmetic(BinaryOp::Multiply, &result, &base)?;
            }
        }
        match to_rat(&result).filter(|_| exponent.is_negative()) {
            None => Ok(result),
            Some(power) if power.is_zero() => Err(Fault::arithmetic("/ by zero")),
            Some(power) => {
                let shifted = power.recip() * Pow::pow(BigInt::from(10), decimals);
                let (above, below) = (BigDecimal::from(shifted.numer().clone()), shifted.denom().clone().into());
                let nearest = divide(&above, &below, above.digits() + 2).with_scale_round(0, RoundingMode::HalfEven);
                Ok(Value::real(BigDecimal::new(nearest.into_bigint_and_scale().0, decimals as i64)))
            }
        }
    }
}
