//! The static type of what stands before the cursor.

use rascal_light_model::Type;

use super::navigator::Navigator;
use super::surroundings::Surroundings;

/// How many fields and subscripts before the cursor are followed.
const MAX_PATH: usize = 32;

impl Navigator {
    /// The static type of the path `a.b[k].c` that ends before the word at this position.
    pub(super) fn type_of_path(&self, around: &Surroundings, mut end: usize, offset: u32) -> Type {
        let program = &self.linked.program;
        let mut steps = Vec::new();
        while steps.len() < MAX_PATH {
            let (step, start) = match (around.before(end, 2), around.before(end, 1)) {
                (_, "]") => (None, around.opening_of(end - 1).unwrap_or(0)),
                (".", field) => (Some(field.trim_start_matches('\\')), end - 2),
                _ => break,
            };
            steps.push(step);
            end = start;
        }
        let name = around.before(end, 1).trim_start_matches('\\');
        let local = self.locals_at(offset).filter(|local| local.symbol.name == name).last().map(|local| &local.ty);
        let global =
            || program.globals().iter().rev().map(|&id| program.global(id)).find(|it| it.name == name).map(|it| &it.ty);
        steps.into_iter().rev().fold(local.or_else(global).cloned().unwrap_or(Type::Value), |ty, step| {
            match (step, &ty) {
                (Some(field), _) => program.field_type(&ty, field),
                (None, Type::List(element)) => Type::clone(element),
                (None, Type::Map(fields)) => fields[1].ty.clone(),
                (None, _) => Type::Value,
            }
        })
    }
}
