//! Whether a concrete value lies in a shape.

use rascal_light_runtime::Value;
use rascal_light_shapes::{Alt, Head, Kinds, Shape, Shapes, with_stack};

pub fn admits(shapes: &Shapes, shape: Shape, value: &Value) -> bool {
    if shape == Shape::VALUE {
        return true;
    }
    let node = shapes.get(shape);
    let head = match value {
        Value::Bool(truth) => return node.has(if *truth { Kinds::TRUE } else { Kinds::FALSE }),
        Value::Int(number) => return node.scalars.ints.contains(number.saturated()),
        Value::Str(text) => return node.scalars.strings.contains(text),
        Value::Rat(_) => return node.has(Kinds::RAT),
        Value::Real(_) => return node.has(Kinds::REAL),
        Value::Loc(_) => return node.has(Kinds::LOC),
        Value::DateTime(_) => return node.has(Kinds::DATETIME),
        Value::Type(_) => return node.has(Kinds::REIFIED),
        Value::Node(..) => return node.has(Kinds::NODE),
        // Which function it is cannot be seen from outside.
        Value::Function(_) => {
            return node.has(Kinds::FUNCTION) || node.alts.iter().any(|alt| matches!(alt.head, Head::Closure(_)));
        }
        Value::Constructor(id, _) => Head::Constructor(*id),
        Value::Tuple(parts) => Head::Tuple(parts.len() as u32),
        Value::List(_) => Head::List,
        Value::Set(_) => Head::Set,
        Value::Map(_) => Head::Map,
    };
    if head.is_collection() && value.children().next().is_none() {
        return node.has(head.empty());
    }
    node.has(head.family()) || with_stack(|| node.with_head(head).iter().any(|alt| builds(shapes, alt, value)))
}

fn builds(shapes: &Shapes, alt: &Alt, value: &Value) -> bool {
    let all = |shape: Shape, values: &[Value]| values.iter().all(|value| admits(shapes, shape, value));
    let each = |values: &[Value]| values.iter().zip(&alt.kids).all(|(value, &kid)| admits(shapes, kid, value));
    let sized = |size: usize| shapes.ints(alt.kids[0]).contains(size as i64);
    match value {
        Value::Constructor(id, fields) => {
            let mut keywords = shapes.types().constructor(*id).keywords.iter().zip(&alt.kids[fields.len()..]);
            each(fields)
                && keywords.all(|((field, _), &kid)| match field.name.as_ref().and_then(|name| fields.keyword(name)) {
                    Some(value) => admits(shapes, kid, value),
                    None => shapes.get(kid).has(Kinds::NOTHING),
                })
        }
        Value::Tuple(parts) => each(parts),
        Value::List(list) => {
            sized(list.len()) && all(alt.kids[1], list) && (alt.kids[2] == alt.kids[1] || all(alt.kids[2], &list[..1]))
        }
        Value::Set(set) => sized(set.len()) && all(alt.kids[1], set),
        Value::Map(map) => sized(map.len()) && all(alt.kids[1], map.keys()) && all(alt.kids[2], map.values()),
        _ => false,
    }
}
