//! From declared types to shapes, and back.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use rascal_light_model::{ConstructorId, DataId, Field, Name, Type};

use crate::{Alt, Draft, Equations, Head, Ints, Kinds, Lattice, Ref, Scalars, Shape, Shapes, Strings};

/// An argument that a field passes on inside a larger one becomes `value` past this depth, which ends polymorphic
/// recursion.
const DEEPEST_TYPE: usize = 6;

/// The most leaves of a type that is read off a shape.
const WIDEST_TYPE: usize = 256;

#[derive(Clone, Copy)]
struct Room {
    depth: usize,
    width: usize,
}

impl Room {
    fn shared_by(self, parts: usize) -> Self {
        Self { depth: self.depth - 1, width: self.width / parts.max(1) }
    }
}

/// A type, and whether its value may be absent.
type Key = (Type, bool);

impl Shapes {
    /// All values of the type. For `void` there are none.
    pub fn of_type(&mut self, ty: &Type) -> Shape {
        match ty {
            Type::Int => return Shape::INT,
            Type::Str => return Shape::STR,
            Type::Bool => return Shape::BOOL,
            _ => {}
        }
        if let Some(&shape) = self.memo.declared.get(ty) {
            return shape;
        }
        let mut equations = Equations::starting_at((instantiate(ty, &[], &[], usize::MAX, usize::MAX), false));
        let mut drafts = Vec::new();
        while let Some((ty, optional)) = equations.pending() {
            let mut draft = self.unfold(&ty, &mut equations);
            draft.scalars.kinds.set(Kinds::NOTHING, optional);
            drafts.push(draft);
            equations.define(Draft::default());
        }
        let shapes = self.solve(drafts);
        let required = equations.keys().iter().zip(&shapes).filter(|((_, optional), _)| !optional);
        self.memo.declared.extend(required.map(|((ty, _), &shape)| (ty.clone(), shape)));
        self.memo.declared.insert(ty.clone(), shapes[0]);
        shapes[0]
    }

    fn unfold(&self, ty: &Type, equations: &mut Equations<Key>) -> Draft {
        if let Type::Parameter(_, list) = ty {
            let mut draft = self.unfold(list, equations);
            draft.scalars = Scalars::default();
            return draft;
        }
        let mut child = |ty: &Type, optional: bool| match self.memo.declared.get(ty) {
            Some(&shape) if !optional => Ref::Known(shape),
            _ => equations.unknown((ty.clone(), optional)),
        };
        let (size, order) = (Ref::Known(Shape::POSITIVE), Ref::Known(Shape::ANY_ORDER));
        let mut draft = Draft::of(scalars_of(ty));
        match ty {
            Type::Value => {
                let value = child(ty, false);
                draft.push(Head::List, [size, value, order]);
                draft.push(Head::Set, [size, value]);
                draft.push(Head::Map, [size, value, value]);
            }
            Type::List(element) => draft.push(Head::List, [size, child(element, false), order]),
            Type::Set(element) => draft.push(Head::Set, [size, child(element, false)]),
            Type::Map(entry) => draft.push(Head::Map, [size, child(&entry[0].ty, false), child(&entry[1].ty, false)]),
            Type::Tuple(parts) => {
                draft.push(Head::Tuple(parts.len() as u32), parts.iter().map(|part| child(&part.ty, false)));
            }
            Type::Data(id, arguments) => {
                for &constructor in &self.types.data(*id).constructors {
                    let required = self.types.constructor(constructor).fields.len();
                    let mut fields = self.field_types(constructor, arguments);
                    if self.types.is_nonempty_list(ty) {
                        fields[0] = not_empty(&fields[0]);
                    }
                    let kids = fields.iter().enumerate().map(|(at, ty)| child(ty, at >= required));
                    draft.push(Head::Constructor(constructor), kids);
                }
            }
            _ => {}
        }
        draft
    }

    /// The types of the fields and then the keyword fields, under these type arguments.
    pub(crate) fn field_types(&self, id: ConstructorId, arguments: &[Type]) -> Vec<Type> {
        let constructor = self.types.constructor(id);
        let parameters = &self.types.data(constructor.data).parameters;
        constructor
            .all_fields()
            .map(|field| instantiate(&field.ty, parameters, arguments, usize::MAX, DEEPEST_TYPE))
            .collect()
    }

    /// Whether [`of_type`](Self::of_type) has no other values than the data type with these arguments.
    pub fn is_exact_instance(&self, id: DataId, arguments: &[Type]) -> bool {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![Type::Data(id, arguments.into())]);
        while let Some(ty) = pending.pop() {
            pending.extend(ty.parts().cloned());
            let Type::Data(id, arguments) = &ty else { continue };
            if arguments.is_empty() || !seen.insert(ty.clone()) {
                continue;
            }
            let data = self.types.data(*id);
            for field in data.constructors.iter().flat_map(|&id| self.types.constructor(id).all_fields()) {
                let [whole, cut] = [usize::MAX, DEEPEST_TYPE]
                    .map(|depth| instantiate(&field.ty, &data.parameters, arguments, usize::MAX, depth));
                if whole != cut {
                    return false;
                }
                pending.push(cut);
            }
        }
        true
    }

    /// All that the constructor can build.
    pub fn any_built_by(&mut self, id: ConstructorId) -> &Alt {
        if !self.memo.fields.contains_key(&id) {
            let alt = self.declared_alternative(id);
            self.memo.fields.insert(id, alt);
        }
        &self.memo.fields[&id]
    }

    fn declared_alternative(&mut self, id: ConstructorId) -> Alt {
        let required = self.types.constructor(id).fields.len();
        let mut alt = Alt::new(Head::Constructor(id), []);
        for (at, ty) in self.field_types(id, &[]).iter().enumerate() {
            let kid = self.of_type(ty);
            alt.kids.push(if at < required { kid } else { self.with_kinds(kid, Kinds::NOTHING) });
        }
        alt
    }

    /// The alternatives with this head, also where a family stands for them.
    pub fn alts_with(&mut self, shape: Shape, head: Head) -> Vec<Alt> {
        match head {
            Head::Constructor(id) if self.get(shape).has(Kinds::NODE) => vec![self.any_built_by(id).clone()],
            Head::Tuple(arity) if self.get(shape).has(Kinds::TUPLE) => {
                vec![Alt::new(head, (0..arity).map(|_| Shape::VALUE))]
            }
            _ => self.get(shape).with_head(head).to_vec(),
        }
    }

    fn data_of(&self, shape: Shape) -> Option<DataId> {
        let node = self.get(shape);
        let data = self.types.constructor(node.constructors().next()?).data;
        let belongs = |alt: &Alt| matches!(alt.head, Head::Constructor(id) if self.types.constructor(id).data == data);
        (node.scalars.is_empty() && node.alts.iter().all(belongs)).then_some(data)
    }

    /// The data type of which the shape has every constructor, as a shape.
    fn complete_type(&mut self, shape: Shape) -> Option<Shape> {
        let Head::Constructor(first) = self.get(shape).alts.first()?.head else { return None };
        let id = self.types.constructor(first).data;
        let data = self.types.data(id);
        let complete = data.parameters.is_empty() && data.constructors.len() <= self.get(shape).alts.len();
        (complete && self.data_of(shape).is_some()).then(|| self.of_type(&Type::Data(id, Arc::new([]))))
    }

    pub(crate) fn is_declared(&mut self, shape: Shape) -> bool {
        shape == Shape::VALUE || self.complete_type(shape) == Some(shape)
    }

    /// The declared type itself where the shape is another way to write it.
    pub(crate) fn declared_equivalent(&mut self, shape: Shape) -> Shape {
        self.complete_type(shape).filter(|&declared| self.within(declared, shape)).unwrap_or(shape)
    }

    /// A narrow type that every value in the shape has.
    pub fn type_of(&mut self, shape: Shape) -> Type {
        self.type_within(shape, Room { depth: DEEPEST_TYPE, width: WIDEST_TYPE })
    }

    fn type_within(&mut self, shape: Shape, room: Room) -> Type {
        let shape = self.present(shape);
        let node = self.node(shape);
        if shape.is_empty() {
            return Type::Void;
        }
        if room.depth == 0 || room.width == 0 || shape == Shape::VALUE {
            return Type::Value;
        }
        if let Some(data) = self.data_of(shape) {
            return self.data_type_of(shape, data, room);
        }
        let mut part = |at: usize| {
            let column = self.join_all(node.alts.iter().filter_map(|alt| alt.kids.get(at).copied()));
            self.type_within(
                column,
                room.shared_by(if let Some(Alt { head: Head::Tuple(arity), .. }) = node.alts.first() {
                    *arity as usize
                } else {
                    1
                }),
            )
        };
        let unnamed = |ty| Field { name: None, ty };
        let head = node.alts.first().map(|alt| alt.head);
        let is = |wanted: Head| head == Some(wanted) || node.has(wanted.empty());
        let candidates = match head {
            _ if is(Head::List) => vec![Type::List(part(1).into())],
            _ if is(Head::Set) => vec![Type::Set(part(1).into())],
            _ if is(Head::Map) => vec![Type::Map(Arc::new([unnamed(part(1)), unnamed(part(2))]))],
            Some(Head::Tuple(arity)) => vec![Type::Tuple((0..arity as usize).map(|at| unnamed(part(at))).collect())],
            _ => simple_types().to_vec(),
        };
        candidates.into_iter().find(|ty| self.has_type(shape, ty)).unwrap_or(Type::Value)
    }

    /// Reads each type argument off the fields that have just that parameter as their type.
    fn data_type_of(&mut self, shape: Shape, id: DataId, room: Room) -> Type {
        let (types, node) = (Arc::clone(&self.types), self.node(shape));
        let parameters = &types.data(id).parameters;
        let mut argument = |parameter: &Name| {
            let mut uses = Vec::new();
            for alt in &node.alts {
                let Head::Constructor(constructor) = alt.head else { continue };
                let fields = types.constructor(constructor).fields.iter().zip(&alt.kids);
                let direct =
                    fields.filter(|(field, _)| matches!(&field.ty, Type::Parameter(name, _) if name == parameter));
                uses.extend(direct.map(|(_, &kid)| kid));
            }
            let used = self.join_all(uses);
            self.type_within(used, room.shared_by(parameters.len()))
        };
        let guess = Type::Data(id, parameters.iter().map(&mut argument).collect());
        if parameters.is_empty() || self.has_type(shape, &guess) {
            return guess;
        }
        Type::Data(id, parameters.iter().map(|_| Type::Value).collect())
    }

    pub fn has_type(&mut self, shape: Shape, ty: &Type) -> bool {
        let declared = self.of_type(ty);
        self.within(shape, declared)
    }
}

/// The key of the lists of a type but the empty one, which `A+` holds. No other key has a parameter in it.
fn not_empty(list: &Type) -> Type {
    Type::Parameter("+".into(), Arc::new(list.clone()))
}

/// The types without parts, each before those that include it.
pub(crate) fn simple_types() -> [Type; 11] {
    use Type::*;
    let (function, reified) = (Function(Arc::new(Value), Arc::new([])), Reified(Arc::new(Value)));
    [Bool, Int, Real, Rat, Num, Str, Loc, DateTime, function, reified, Node]
}

fn scalars_of(ty: &Type) -> Scalars {
    Scalars::of(match ty {
        Type::Value => return Scalars::all(),
        Type::Int => return Scalars { ints: Ints::all(), ..Scalars::default() },
        Type::Num => return Scalars { ints: Ints::all(), ..Scalars::of(Kinds::FRACTIONAL) },
        Type::Str => return Scalars { strings: Strings::all(), ..Scalars::default() },
        Type::Bool => Kinds::BOOL,
        Type::Real => Kinds::REAL,
        Type::Rat => Kinds::RAT,
        Type::Loc => Kinds::LOC,
        Type::DateTime => Kinds::DATETIME,
        Type::Node => Kinds::NODE | Kinds::REIFIED,
        Type::List(_) => Kinds::EMPTY_LIST,
        Type::Set(_) => Kinds::EMPTY_SET,
        Type::Map(_) => Kinds::EMPTY_MAP,
        Type::Function(..) => Kinds::FUNCTION,
        Type::Reified(_) => Kinds::REIFIED,
        Type::Void | Type::Tuple(_) | Type::Data(..) | Type::Parameter(..) | Type::Opaque(_) => Kinds::empty(),
    })
}

/// The type with parameters replaced, and with labels and all else that shapes ignore left out.
/// An argument may be nested `depth` deep, and `growing` deep where it becomes a part of another.
fn instantiate(ty: &Type, parameters: &[Name], arguments: &[Type], depth: usize, growing: usize) -> Type {
    let part = |ty: &Type| instantiate(ty, parameters, arguments, depth, growing);
    let argument = |ty: &Type| {
        if matches!(ty, Type::Parameter(..)) {
            part(ty)
        } else {
            instantiate(ty, parameters, arguments, growing, growing)
        }
    };
    let field = |field: &Field| Field { name: None, ty: part(&field.ty) };
    match ty {
        Type::Parameter(name, bound) => {
            match parameters.iter().position(|parameter| parameter == name).and_then(|at| arguments.get(at)) {
                Some(argument) if nesting(argument) > depth => Type::Value,
                Some(argument) => argument.clone(),
                None => part(bound),
            }
        }
        Type::Opaque(_) => Type::Value,
        Type::List(element) => Type::List(part(element).into()),
        Type::Set(element) => Type::Set(part(element).into()),
        Type::Map(entry) => Type::Map(Arc::new([field(&entry[0]), field(&entry[1])])),
        Type::Tuple(parts) => Type::Tuple(parts.iter().map(field).collect()),
        Type::Data(id, given) => Type::Data(*id, given.iter().map(argument).collect()),
        _ => ty.clone(),
    }
}

fn nesting(ty: &Type) -> usize {
    1 + match ty {
        Type::List(element) | Type::Set(element) => nesting(element),
        Type::Map(entry) => entry.iter().map(|field| nesting(&field.ty)).max().unwrap_or(0),
        Type::Tuple(parts) => parts.iter().map(|field| nesting(&field.ty)).max().unwrap_or(0),
        Type::Data(_, arguments) => arguments.iter().map(nesting).max().unwrap_or(0),
        _ => 0,
    }
}
