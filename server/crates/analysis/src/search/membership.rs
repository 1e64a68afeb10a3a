//! Whether a concrete value lies in a shape.

use rascal_light_runtime::Value;
use rascal_light_shapes::{Alt, Contents, Head, Ints, Kinds, Shape, Shapes, with_stack};
use rustc_hash::FxHashMap;

pub fn admits(shapes: &Shapes, shape: Shape, value: &Value) -> bool {
    Membership { shapes, known: FxHashMap::default() }.admits(shape, value)
}

/// A narrow shape that admits the value.
pub fn shape_of(shapes: &mut Shapes, value: &Value) -> Shape {
    let mut each =
        |values: &[Value]| -> Vec<Shape> { values.iter().map(|it| with_stack(|| shape_of(shapes, it))).collect() };
    let (head, elements, values) = match value {
        Value::Bool(truth) => return Shape::of_bool(*truth),
        Value::Int(number) => return shapes.of_ints(Ints::one(number.saturated())),
        Value::Str(text) => return shapes.of_string(text.as_str().into()),
        Value::Rat(_) => return shapes.of_kinds(Kinds::RAT),
        Value::Real(_) => return shapes.of_kinds(Kinds::REAL),
        Value::Loc(_) => return shapes.of_kinds(Kinds::LOC),
        Value::DateTime(_) => return shapes.of_kinds(Kinds::DATETIME),
        Value::Type(_) => return shapes.of_kinds(Kinds::REIFIED),
        Value::Node(..) => return shapes.of_kinds(Kinds::NODE),
        Value::Function(_) => return shapes.of_kinds(Kinds::FUNCTION),
        Value::Tuple(parts) => {
            let parts = each(parts);
            return shapes.of_tuple(&parts);
        }
        Value::Constructor(id, fields) => {
            let (mut kids, types) = (each(fields), shapes.types().clone());
            let keywords =
                types.constructor(*id).keywords.iter().map(|(field, _)| fields.keyword(field.name.as_ref()?));
            kids.extend(keywords.map(|value| value.map_or(Shape::NOTHING, |value| shape_of(shapes, value))));
            return shapes.of_alt(Alt::new(Head::Constructor(*id), kids));
        }
        Value::List(list) => {
            let parts: Vec<_> = each(list).into_iter().map(|element| (element, false)).collect();
            return shapes.concatenation(&parts, &Ints::one(parts.len() as i64));
        }
        Value::Set(set) => (Head::Set, each(set), Vec::new()),
        Value::Map(map) => (Head::Map, each(map.keys()), each(map.values())),
    };
    let sizes = Ints::one(elements.len() as i64);
    let contents = Contents { values: shapes.join_all(values), ..Contents::new(sizes, shapes.join_all(elements)) };
    shapes.of_contents(head, &contents)
}

struct Membership<'s> {
    shapes: &'s Shapes,
    /// By the address of the subterm. Rival alternatives ask again, which would double the time at each level.
    known: FxHashMap<(Shape, usize), bool>,
}

impl Membership<'_> {
    fn admits(&mut self, shape: Shape, value: &Value) -> bool {
        if shape == Shape::VALUE {
            return true;
        }
        let node = self.shapes.get(shape);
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
        if node.has(head.family()) {
            return true;
        }
        let key = (shape, std::ptr::from_ref(value).addr());
        if let Some(&known) = self.known.get(&key) {
            return known;
        }
        let is_built = with_stack(|| node.with_head(head).iter().any(|alt| self.builds(alt, value)));
        *self.known.entry(key).or_insert(is_built)
    }

    fn builds(&mut self, alt: &Alt, value: &Value) -> bool {
        let (shapes, kids) = (self.shapes, &alt.kids);
        let sized = |size: usize| shapes.ints(kids[0]).contains(size as i64);
        match value {
            Value::Constructor(id, fields) => {
                let mut keywords = shapes.types().constructor(*id).keywords.iter().zip(&kids[fields.len()..]);
                self.admits_each(kids, fields)
                    && keywords.all(|((field, _), &kid)| {
                        match field.name.as_ref().and_then(|name| fields.keyword(name)) {
                            Some(value) => self.admits(kid, value),
                            None => shapes.get(kid).has(Kinds::NOTHING),
                        }
                    })
            }
            Value::Tuple(parts) => self.admits_each(kids, parts),
            Value::List(list) => sized(list.len()) && self.admits_all(kids[1], list) && self.is_in_order(kids[2], list),
            Value::Set(set) => sized(set.len()) && self.admits_all(kids[1], set),
            Value::Map(map) => {
                sized(map.len()) && self.admits_all(kids[1], map.keys()) && self.admits_all(kids[2], map.values())
            }
            _ => false,
        }
    }

    fn is_in_order(&mut self, sequence: Shape, values: &[Value]) -> bool {
        let (shapes, mut states) = (self.shapes, vec![sequence]);
        for value in values {
            if states.iter().any(|&state| shapes.get(state).has(Kinds::CELL)) {
                return true;
            }
            let mut next = Vec::new();
            for cell in states.iter().flat_map(|&state| &shapes.get(state).alts) {
                next.extend(
                    (!next.contains(&cell.kids[1]) && self.admits(cell.kids[0], value)).then_some(cell.kids[1]),
                );
            }
            states = next;
        }
        states.iter().any(|&state| shapes.get(state).has(Kinds::END))
    }

    fn admits_all(&mut self, shape: Shape, values: &[Value]) -> bool {
        values.iter().all(|value| self.admits(shape, value))
    }

    fn admits_each(&mut self, shapes: &[Shape], values: &[Value]) -> bool {
        shapes.iter().zip(values).all(|(&shape, value)| self.admits(shape, value))
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use rascal_light_shapes::{Draft, Ref, Scalars};

    use super::*;

    #[test]
    fn rival_alternatives_do_not_multiply_with_depth() {
        let mut shapes = Shapes::new(Arc::default());
        let mut nested = Draft::of(Scalars::of(Kinds::TRUE));
        for last in [Shape::TRUE, Shape::FALSE] {
            nested.push(Head::Tuple(2), [Ref::Unknown(0), Ref::Known(last)]);
        }
        let nested = shapes.solve(vec![nested])[0];
        for innermost in [true, false] {
            let wrap = |inner, level: u32| Value::tuple([inner, Value::Bool(level.is_multiple_of(2))]);
            assert_eq!(admits(&shapes, nested, &(0..200).fold(Value::Bool(innermost), wrap)), innermost);
        }
    }
}
