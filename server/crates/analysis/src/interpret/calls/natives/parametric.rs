//! The result of a generic function that can only hand back parts of its arguments.

use rascal_light_model::core::Native;
use rascal_light_model::{Name, Type};
use rascal_light_shapes::{Contents, Head, Shape};

use crate::domain::{Step, Val};
use crate::interpret::Frame;

impl Frame<'_, '_> {
    /// The result type, with each type parameter standing for the parts of the arguments that have it.
    pub(super) fn of_parts(&mut self, native: &Native, result: &Type, arguments: &[Val]) -> Shape {
        let mut bindings = Vec::new();
        for (ty, argument) in native.parameters.iter().zip(arguments) {
            self.bind_type_parameters(ty, argument.shape, &mut bindings);
        }
        self.instance(result, &bindings)
    }

    /// Notes, for each type parameter in `ty`, the parts of the shape that it stands for.
    fn bind_type_parameters(&mut self, ty: &Type, shape: Shape, bindings: &mut Vec<(Name, Shape)>) {
        let mut contents = |head| self.shapes().contents(shape, head);
        let parts: Vec<(&Type, Shape)> = match ty {
            Type::Parameter(name, _) => return bindings.push((name.clone(), shape)),
            Type::List(element) => vec![(element, contents(Head::List).elements)],
            Type::Set(element) => vec![(element, contents(Head::Set).elements)],
            Type::Map(entry) => {
                vec![(&entry[0].ty, contents(Head::Map).elements), (&entry[1].ty, contents(Head::Map).values)]
            }
            Type::Tuple(parts) => parts
                .iter()
                .zip(0..)
                .map(|(part, at)| (&part.ty, self.domain().project(shape, &Step::Index(at))))
                .collect(),
            Type::Data(_, arguments) => arguments.iter().map(|argument| (argument, Shape::VALUE)).collect(),
            Type::Function(inner, _) | Type::Reified(inner) => vec![(inner, Shape::VALUE)],
            _ => Vec::new(),
        };
        parts.into_iter().for_each(|(ty, shape)| self.bind_type_parameters(ty, shape, bindings));
    }

    fn instance(&mut self, ty: &Type, bindings: &[(Name, Shape)]) -> Shape {
        let (head, contents) = match ty {
            Type::Parameter(name, _) if bindings.iter().any(|(bound, _)| bound == name) => {
                return self
                    .shapes()
                    .join_all(bindings.iter().filter(|(bound, _)| bound == name).map(|(_, shape)| *shape));
            }
            Type::Tuple(parts) => {
                let parts: Vec<Shape> = parts.iter().map(|part| self.instance(&part.ty, bindings)).collect();
                return self.shapes().of_tuple(&parts);
            }
            Type::List(element) => (Head::List, Contents::any_size(self.instance(element, bindings))),
            Type::Set(element) => (Head::Set, Contents::any_size(self.instance(element, bindings))),
            Type::Map(entry) => (
                Head::Map,
                Contents {
                    values: self.instance(&entry[1].ty, bindings),
                    ..Contents::any_size(self.instance(&entry[0].ty, bindings))
                },
            ),
            _ => return self.shapes().of_type(ty),
        };
        self.shapes().of_contents(head, &contents)
    }
}
