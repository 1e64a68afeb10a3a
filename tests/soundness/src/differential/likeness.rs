//! Ways in which two answers can be nearly the same.

use rascal_light_model::Types;
use rascal_light_runtime::Value;

use super::answers::{Answer, exception_name};

/// Whether the answers are equal but for parts that are `alike`.
pub fn equal_but_for(ours: &Answer, theirs: &Answer, alike: &dyn Fn(&Value, &Value) -> bool) -> bool {
    match (ours, theirs) {
        (Answer::Value(ours), Answer::Value(theirs)) | (Answer::Thrown(ours), Answer::Thrown(theirs)) => {
            parts_equal_but_for(ours, theirs, alike)
        }
        _ => false,
    }
}

fn parts_equal_but_for(ours: &Value, theirs: &Value, alike: &dyn Fn(&Value, &Value) -> bool) -> bool {
    let has_same_head = match (ours, theirs) {
        (Value::Constructor(ours, _), Value::Constructor(theirs, _)) => ours == theirs,
        (Value::Node(ours, _), Value::Node(theirs, _)) => ours == theirs,
        _ => std::mem::discriminant(ours) == std::mem::discriminant(theirs),
    };
    let parts = ours.children().count();
    let has_like_parts = || ours.children().zip(theirs.children()).all(|(a, b)| parts_equal_but_for(a, b, alike));
    ours == theirs
        || alike(ours, theirs)
        || has_same_head && parts > 0 && parts == theirs.children().count() && has_like_parts()
}

/// One exception, with the same fields but for its message.
pub fn are_reworded(ours: &Value, theirs: &Value, types: &Types) -> bool {
    let message = match exception_name(ours, types).filter(|&name| Some(name) == theirs.name(types)) {
        Some("ArithmeticException" | "IO" | "RegExpSyntaxError" | "ParseError" | "InvalidUseOfLocation") => 0,
        Some("IllegalArgument" | "Java") => 1,
        _ => return false,
    };
    let is_alike = |(at, (ours, theirs))| at == message || ours == theirs;
    ours.children().count() == theirs.children().count()
        && ours.children().zip(theirs.children()).enumerate().all(is_alike)
}

/// Texts of a value with several parts, which have the same characters in another order or layout.
pub fn are_reordered(ours: &Value, theirs: &Value) -> bool {
    let sorted = |value: &Value| {
        let mut characters: Vec<_> = value.as_str().filter(|text| text.contains([',', '(']))?.chars().collect();
        characters.retain(|character| !character.is_whitespace());
        characters.sort_unstable();
        Some(characters)
    };
    sorted(ours).is_some() && sorted(ours) == sorted(theirs)
}

/// A number of any kind, roughly.
pub fn magnitude(value: &Value) -> Option<f64> {
    match value {
        Value::Int(number) => Some(number.saturated() as f64),
        Value::Real(real) => real.to_string().parse().ok(),
        Value::Rat(ratio) => {
            Some(ratio.numer().to_string().parse::<f64>().ok()? / ratio.denom().to_string().parse::<f64>().ok()?)
        }
        _ => None,
    }
}

pub fn are_reals(ours: &Value, theirs: &Value) -> bool {
    matches!((ours, theirs), (Value::Real(_), Value::Real(_)))
}

/// Reals that agree in their first eight digits or so.
pub fn are_close(ours: &Value, theirs: &Value) -> bool {
    let is_close = |(ours, theirs): (f64, f64)| (ours - theirs).abs() <= 1e-8 * ours.abs().max(1.0);
    are_reals(ours, theirs) && magnitude(ours).zip(magnitude(theirs)).is_some_and(is_close)
}
