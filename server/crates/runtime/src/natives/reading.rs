//! Reading numbers from strings.

use bigdecimal::BigDecimal;
use num_bigint::BigInt;

use crate::operators::{Computed, Fault};
use crate::{Int, Value};

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

/// Java reads the digits of every script.
fn require_latin_digits(text: &str) -> Computed<()> {
    if text.chars().any(|character| !character.is_ascii() && character.is_numeric()) {
        return Err(Fault::Unsupported("reading digits other than 0 to 9".into()));
    }
    Ok(())
}

fn in_base(text: &str, radix: u32) -> Option<Value> {
    let is_number = (2..=36).contains(&radix) && unsigned(text).chars().all(|digit| digit.is_digit(radix));
    is_number.then(|| BigInt::parse_bytes(text.as_bytes(), radix)).flatten().map(Value::int)
}

/// After a minus sign, `0x` starts a hexadecimal number and `0` an octal one.
pub fn int(text: &str) -> Computed {
    require_latin_digits(text)?;
    let (sign, rest) = text.split_at(usize::from(text.starts_with('-')));
    let (digits, radix) = match rest.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&rest[2..], 16),
        [b'0', ..] if text != "0" => (&rest[1..], 8),
        _ => (rest, 10),
    };
    in_base(&format!("{sign}{digits}"), radix).ok_or_else(|| {
        Fault::Throw(
            "IllegalArgument",
            vec![Value::string(text), Value::string(format!("For input string: \"{text}\""))],
        )
    })
}

pub fn int_in_base(text: &str, radix: &Int) -> Computed {
    require_latin_digits(text)?;
    let radix = if text == "0" { 10 } else { u32::try_from(radix.saturated()).unwrap_or(0) };
    in_base(text, radix).ok_or(Fault::Throw("IllegalArgument", Vec::new()))
}

pub fn real(text: &str) -> Computed {
    require_latin_digits(text)?;
    let is_digits = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let is_number = is_digits(&format!("{}{fraction}", unsigned(whole))) && is_digits(unsigned(exponent));
    let number = || {
        let scale = fraction.len() as i64 - i64::from(exponent.parse::<i32>().ok()?);
        Some(Value::real(BigDecimal::new(format!("{whole}{fraction}").parse().ok()?, scale)))
    };
    is_number.then(number).flatten().ok_or(Fault::Throw("IllegalArgument", Vec::new()))
}
