//! `util::Math`

use std::f64::consts;
use std::sync::Arc;

use bigdecimal::BigDecimal;
use num_rational::BigRational;
use num_traits::{FromPrimitive, ToPrimitive};
use rascal_light_model::core::BinaryOp;

use super::{Answer, Natives};
use crate::operators::{Computed, Fault, PRECISION, rounded, to_rat, to_real};
use crate::{Int, Value};

fn real(value: BigDecimal) -> Value {
    Value::Real(Arc::new(value))
}

/// A function on machine floats, rounded to the precision of reals.
fn approximate(function: &str, arguments: &[Value]) -> Answer {
    let floats: Option<Vec<_>> = arguments.iter().map(|argument| to_real(argument)?.to_f64()).collect();
    let floats = floats.filter(|floats| floats.iter().all(|float| float.is_finite()));
    let result = match (function, floats.as_deref()) {
        ("PI", _) => consts::PI,
        ("E", _) => consts::E,
        ("sqrt", Some([x])) => x.sqrt(),
        ("exp", Some([x])) => x.exp(),
        ("ln", Some([x])) => x.ln(),
        ("log2", Some([x])) => x.log2(),
        ("log10", Some([x])) => x.log10(),
        ("log", Some([x, base])) => x.log(*base),
        ("sin", Some([x])) => x.sin(),
        ("cos", Some([x])) => x.cos(),
        ("tan", Some([x])) => x.tan(),
        ("pow", Some([x, exponent])) => x.powf(*exponent),
        ("nroot", Some([x, degree])) => x.powf(degree.recip()),
        _ => return Ok(None),
    };
    // Any other infinity is a result too large for a float.
    let at_pole = result.is_infinite() && floats.iter().flatten().any(|&float| float == 0.0 || float == 1.0);
    if result.is_nan() || at_pole {
        return Err(Fault::arithmetic(&format!("{function} is not defined there")));
    }
    Ok(BigDecimal::from_f64(result).map(|exact| real(rounded(exact, PRECISION).normalized())))
}

impl Natives<'_, '_> {
    pub(super) fn math(&mut self, function: &str, arguments: &[Value]) -> Answer {
        self.operators.meter.charge(arguments.iter().map(Value::weight).sum::<u64>().saturating_pow(2))?;
        let exact = |convert: fn(&BigRational) -> BigRational| {
            Ok(arguments.first().and_then(to_rat).map(|number| Value::int(convert(&number).to_integer())))
        };
        Ok(Some(match (function, arguments) {
            ("floor", [_]) => return exact(BigRational::floor),
            ("ceil", [_]) => return exact(BigRational::ceil),
            ("round", [_]) => return exact(BigRational::round),
            ("toInt", [_]) => return exact(BigRational::trunc),
            ("toReal", [number]) => return Ok(to_real(number).map(real)),
            ("numerator", [Value::Rat(number)]) => Value::int(number.numer()),
            ("denominator", [Value::Rat(number)]) => Value::int(number.denom()),
            ("remainder", [Value::Rat(number)]) => Value::int(number.numer() % number.denom()),
            ("toRat", [Value::Int(numerator), denominator]) => {
                let numerator = Value::Rat(Arc::new(numerator.to_big().into_owned().into()));
                self.operators.arithmetic(BinaryOp::Divide, &numerator, denominator)?
            }
            ("precision", [number]) => return Ok(to_real(number).map(|real| Value::int(real.digits() as usize))),
            ("precision", [number, Value::Int(digits)]) => {
                let digits = u64::try_from(digits.saturated()).ok().filter(|&digits| digits > 0);
                return Ok(to_real(number).map(|number| real(rounded(number, digits.unwrap_or(u64::MAX)))));
            }
            ("scale", [number]) => return Ok(to_real(number).map(|real| Value::int(real.fractional_digit_count()))),
            ("unscaled", [Value::Real(number)]) => Value::int(number.as_bigint_and_exponent().0),
            ("pow", [base, Value::Int(exponent)]) if exponent.saturated() >= 0 => self.power(base, exponent)?,
            ("arbInt", []) => Value::int(self.chance.0.i32(..)),
            ("arbInt", [limit @ Value::Int(bound)]) => match bound.saturated() {
                ..=0 => return Err(Fault::illegal(limit)),
                bound => Value::int(self.chance.0.i64(0..bound)),
            },
            ("arbReal", []) => real(BigDecimal::new(self.chance.0.u32(..1_000_000_000).into(), 9)),
            ("arbSeed", [seed @ Value::Int(number)]) => {
                self.chance.0.seed(number.saturated().cast_unsigned());
                seed.clone()
            }
            _ => return approximate(function, arguments),
        }))
    }

    /// By repeated squaring, so that each product is paid for before it is made.
    fn power(&mut self, base: &Value, exponent: &Int) -> Computed {
        let mut result = real(1.into());
        let exponent = exponent.to_big();
        for bit in (0..exponent.bits()).rev() {
            result = self.operators.arithmetic(BinaryOp::Multiply, &result, &result)?;
            if exponent.bit(bit) {
                result = self.operators.arithmetic(BinaryOp::Multiply, &result, base)?;
            }
        }
        Ok(result)
    }
}
