//! Decimal numbers that remember how many digits they have.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::sync::Arc;

use bigdecimal::BigDecimal;
use num_traits::Signed;

/// As values, `1.0` and `1.00` differ. Only `==` on two numbers goes by their worth.
#[derive(Clone, Debug)]
pub struct Real(Arc<BigDecimal>);

impl Real {
    /// The number of digits after the point, which is negative for `1e3`.
    pub(crate) fn scale(&self) -> i64 {
        self.0.fractional_digit_count()
    }
}

impl From<BigDecimal> for Real {
    fn from(number: BigDecimal) -> Self {
        Self(Arc::new(number))
    }
}

impl Deref for Real {
    type Target = BigDecimal;

    fn deref(&self) -> &BigDecimal {
        &self.0
    }
}

impl PartialEq for Real {
    fn eq(&self, other: &Self) -> bool {
        self.0.as_bigint_and_scale() == other.0.as_bigint_and_scale()
    }
}

impl Eq for Real {}

impl Ord for Real {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0).then(self.scale().cmp(&other.scale()))
    }
}

impl PartialOrd for Real {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Real {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.as_bigint_and_scale().hash(state);
    }
}

/// As Rascal prints it: with an exponent if it is tiny, or if its last digit stands for more than 1.
impl fmt::Display for Real {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (unscaled, scale) = self.0.as_bigint_and_scale();
        let (sign, digits) = (if unscaled.is_negative() { "-" } else { "" }, unscaled.magnitude().to_string());
        let exponent = digits.len() as i64 - 1 - scale;
        if scale < 0 || exponent < -6 {
            let (first, rest) = digits.split_at(1);
            return write!(f, "{sign}{first}{}{rest}E{exponent:+}", if rest.is_empty() { "" } else { "." });
        }
        let padded = "0".repeat(exponent.min(0).unsigned_abs() as usize) + &digits;
        let (whole, fraction) = padded.split_at(padded.len() - scale as usize);
        write!(f, "{sign}{whole}.{fraction}")
    }
}
