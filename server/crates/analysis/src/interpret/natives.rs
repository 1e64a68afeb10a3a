//! Models of the library functions that are built in.
//!
//! Most need none of their own: a generic function can only hand back parts of its arguments, so its type
//! already gives the shape. The others add sizes, and what is known of single elements.

use rascal_light_model::core::{Body, Clause, Function, Native, Pattern, PatternKind};
use rascal_light_model::{Code, Name, Span, Type};
use rascal_light_shapes::{Contents, Head, Ints, Shape};

use super::calls::Call;
use super::collections::{at_most, collapsed};
use super::matching::Subject;
use super::sorts::Sorts;
use super::{About, Exit, Frame, Jump, Trouble, void};
use crate::engine::{Cause, Phase};
use crate::state::{Def, Key, Step, Store, Val};

/// The run-time error that this exception of the library stands for.
pub(super) fn code_of(exception: &str) -> Option<Code> {
    match exception {
        "EmptyList" | "EmptySet" | "EmptyMap" | "IndexOutOfBounds" => Some(Code::IndexOutOfBounds),
        "NoSuchKey" => Some(Code::MissingKey),
        "NoSuchField" => Some(Code::MissingField),
        "ArithmeticException" => Some(Code::DivisionByZero),
        _ => None,
    }
}

fn declared_type(parameter: &Pattern) -> Option<&Type> {
    match &parameter.kind {
        PatternKind::Type(ty) => Some(ty),
        PatternKind::All(parts) => parts.iter().find_map(declared_type),
        _ => None,
    }
}

impl<'p> Frame<'_, 'p> {
    /// Applies the models in the caller's frame, where they can narrow its variables.
    pub(super) fn call_native(
        &mut self,
        function: &'p Function,
        phase: Phase,
        call: &Call,
        store: &Store,
        returns: &mut Vec<Exit>,
    ) -> Shape {
        let all = self.tuple_shape(&call.passed.positional);
        let mut rest = all;
        for default in
            [false, true].into_iter().filter(|&default| phase != if default { Phase::Ordinary } else { Phase::Default })
        {
            let candidates = rest;
            for clause in function.clauses.iter().filter(|clause| clause.default == default) {
                let (Body::Native(native), filter) =
                    (&clause.body, self.filter(Subject::Row(&clause.parameters), store, None))
                else {
                    continue;
                };
                let matched = self.shapes().matching(filter, candidates);
                if matched.is_empty() {
                    continue;
                }
                rest = self.shapes().rejected(filter, rest);
                let narrowed = |(at, val): (usize, &Val)| {
                    val.clone().with_shape(self.domain().project(matched, &Step::Index(at as u32)))
                };
                let arguments: Vec<Val> = call.passed.positional.iter().enumerate().map(narrowed).collect();
                let mut store = store.clone();
                let val = self.native(native, clause, &arguments, call.span, &mut store);
                returns.extend(val.map(|val| Exit { jump: Jump::Return, span: call.span, val, store }));
            }
        }
        rest
    }

    pub(super) fn native(
        &mut self,
        native: &Native,
        clause: &Clause,
        arguments: &[Val],
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let name = native.name.rsplit("::").next().unwrap_or_default();
        let arguments = self.native_exceptions(native, name, arguments, span, store)?;
        if clause.result == Type::Void {
            return Some(void());
        }
        let mut bindings = Vec::new();
        for (parameter, argument) in clause.parameters.iter().zip(&arguments).filter(|_| native.parametric) {
            declared_type(parameter)
                .into_iter()
                .for_each(|ty| self.bind_type_parameters(ty, argument.shape, &mut bindings));
        }
        let typed = self.instance(&clause.result, &bindings);
        let head = arguments.first().and_then(|first| self.sorts(first.shape).only_collection());
        match (name, &arguments[..], head) {
            ("size", [whole], _) if head.is_some() || self.sorts(whole.shape) == Sorts::STR => {
                Some(self.domain().size(whole))
            }
            ("isEmpty", [whole], Some(_)) => {
                let sides =
                    [Ints::one(0), Ints::at_least(1)].map(|sizes| self.shapes().with_sizes(whole.shape, &sizes));
                Some(self.test_result(vec![(whole.clone(), sides)]))
            }
            ("head" | "top" | "getFirstFrom", [list], Some(Head::List)) => {
                let first = self.shapes().first_element(list.shape);
                Some(self.domain().part_within(list, &Step::First, first)).filter(|first| !first.shape.is_empty())
            }
            ("tail" | "prefix", [list], Some(Head::List)) => self.shortened(list, Some(1)),
            ("getOneFrom" | "getFirstFrom" | "max" | "min", [whole], Some(Head::Set | Head::Map)) => {
                Some(Val::new(typed, self.symbols.define(Def::KeyOf(whole.sym))))
            }
            ("delete", [map, key], Some(Head::Map)) => {
                Some(self.without_keys(map, Head::Map, &[Key::of(key)], &Ints::range(0, 1), store))
            }
            ("index", [list], Some(Head::List)) => {
                let (zero, size) = (self.shapes().of_ints(Ints::one(0)), self.domain().size(list));
                let zero = self.fresh(zero);
                self.range(&zero, None, &size, span)
            }
            ("indexOf" | "lastIndexOf" | "findFirst" | "findLast", ..) if typed == Shape::INT => {
                let shape = self.shapes().of_ints(Ints::at_least(-1));
                Some(self.fresh(shape))
            }
            (_, [whole, ..], Some(head)) => self.resized(name, whole, head, arguments.len(), typed),
            _ => self.inhabited(typed),
        }
    }

    /// Raises what the function may, and gives the arguments on which it can return.
    fn native_exceptions(
        &mut self,
        native: &Native,
        name: &str,
        arguments: &[Val],
        span: Span,
        store: &mut Store,
    ) -> Option<Vec<Val>> {
        let mut arguments = arguments.to_vec();
        let types = self.engine.program.types();
        for &id in &native.throws {
            let exception = types.constructor(id).name.as_str();
            let mut trouble = Trouble::new(code_of(exception).map_or(Cause::Thrown, Cause::Fault), span)
                .about(About::Name(Name::from(name)));
            let thrown = self.shapes().any_built_by(id).clone();
            trouble.thrown = self.shapes().of_alt(thrown);
            match arguments.first_mut().filter(|_| matches!(exception, "EmptyList" | "EmptySet" | "EmptyMap")) {
                Some(whole) => {
                    let inhabited = self.shapes().with_sizes(whole.shape, &Ints::at_least(1));
                    if inhabited != whole.shape {
                        self.raise(Trouble { certain: inhabited.is_empty(), ..trouble }, store);
                        *whole = self.domain().assume_narrowed(store, whole, inhabited)?;
                    }
                }
                None => self.raise(trouble, store),
            }
        }
        Some(arguments)
    }

    /// A collection made of the first argument, with the size that follows from that one's.
    fn resized(&mut self, name: &str, whole: &Val, head: Head, arity: usize, typed: Shape) -> Option<Val> {
        let own = self.shapes().contents(whole.shape, head).sizes;
        let keeps_size = matches!((name, arity), ("reverse" | "sort" | "shuffle" | "toList" | "domain", 1));
        let sizes = match (name, arity) {
            ("domain", _) if head != Head::Map => collapsed(&own),
            _ if keeps_size => own,
            ("toSet" | "dup" | "range", 1) => collapsed(&own),
            ("remove" | "domainR" | "domainX" | "rangeR" | "rangeX", 2) => at_most(&own),
            ("insertAt", 3) => own.add(&Ints::one(1)),
            _ => return self.inhabited(typed),
        };
        let shape = self.shapes().with_sizes(typed, &sizes);
        let mut val = self.inhabited(shape)?;
        let lists_keys = if head == Head::Map {
            name == "domain"
        } else {
            matches!((name, arity), ("reverse" | "sort" | "toList" | "toSet", 1))
        };
        match self.symbols.def(whole.sym).clone() {
            keys @ Def::KeysIn(_) if lists_keys => val.sym = self.symbols.define(keys),
            _ if lists_keys && head != Head::List => val.sym = self.symbols.define(Def::KeysIn(whole.clone())),
            _ => {}
        }
        if keeps_size && self.sorts(shape) == Sorts::LIST {
            self.size_from(&mut val, whole, &Ints::one(0));
        }
        Some(val)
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
