//! Where parse trees are not like other constructors.
//!
//! Rascal holds a tree as `appl(production, children)`, with all its layout and characters. Whatever may see that
//! is given a node of which nothing is known.

use rascal_light_model::core::{ModuleId, Pattern, Primitive};
use rascal_light_model::trees::{ELEMENTS, Form, Input, Numeral, Sight, Symbol, TREE_FORMS};
use rascal_light_model::{ConstructorId, Span, Type};
use rascal_light_shapes::{Alt, Draft, Equations, Head, Kinds, Lattice, Ref, Shape};

use crate::domain::{Def, Step, Store, Val};
use crate::engine::Cause;
use crate::interpret::sorts::Sorts;
use crate::interpret::{Frame, Trouble};

/// The steps for seeing that a string which is known parses.
const PARSER_STEPS: u64 = 50_000;

impl<'p> Frame<'_, 'p> {
    /// The productions at the root of the shape.
    pub(crate) fn productions_in(&self, shape: Shape) -> Vec<ConstructorId> {
        let types = self.engine.program.types();
        if !types.has_trees() {
            return Vec::new();
        }
        self.engine.caches.shapes.get(shape).constructors().filter(|&id| types.is_tree(id)).collect()
    }

    /// Whether every value is a tree, of a production that passes the test.
    fn is_built_by(&mut self, shape: Shape, test: impl Fn(ConstructorId) -> bool) -> bool {
        let (types, node) = (self.engine.program.types(), self.shapes().get(shape));
        node.scalars.is_empty()
            && node.alts.iter().all(|alt| matches!(alt.head, Head::Constructor(id) if types.is_tree(id) && test(id)))
    }

    /// The outer `None` is for what is done to a tree as to any constructor.
    pub(crate) fn tree_primitive(
        &mut self,
        primitive: &Primitive,
        subject: &Val,
        rest: &[Option<Val>],
        span: Span,
        store: &mut Store,
    ) -> Option<Option<Val>> {
        let (program, productions) = (self.engine.program, self.productions_in(subject.shape));
        let lacks = |id: ConstructorId, name: &str| {
            program.types().constructor(id).fields.iter().all(|field| field.name.as_deref() != Some(name))
        };
        let is_unlisted =
            |name: &str| productions.iter().any(|&id| lacks(id, name) && program.is_unlisted_field(id, name));
        Some(Some(match primitive {
            Primitive::Quote(_) => subject.clone(),
            Primitive::Parse(ty, module) => return Some(self.parse(ty, *module, subject, rest, span, store)),
            Primitive::Implode(ty) => return Some(self.implode(subject.shape, ty, span, store)),
            _ if productions.is_empty() => return None,
            Primitive::Field(name) if name == "src" && self.is_built_by(subject.shape, |id| lacks(id, name)) => {
                let shape = self.shapes().of_kinds(Kinds::LOC);
                self.fresh(shape)
            }
            // The default of a keyword field of `Tree` may run.
            Primitive::Field(name) if is_unlisted(name) => self.unknown_code(&Type::Opaque(name.clone()), span, store),
            Primitive::SetField(name) if is_unlisted(name) => {
                self.unknown_operation(span, store);
                let shape = self.shapes().declared_around(subject.shape);
                self.fresh(shape)
            }
            Primitive::Has(name) | Primitive::FieldIsSet(name) if is_unlisted(name) => self.fresh(Shape::BOOL),
            Primitive::Is(name) if TREE_FORMS.contains(&name.as_str()) => self.fresh(Shape::BOOL),
            Primitive::Subscript | Primitive::SetSubscript | Primitive::Slice | Primitive::SetSlice => {
                self.unknown_operation(span, store)
            }
            _ => return None,
        }))
    }

    fn parse(
        &mut self,
        ty: &Type,
        module: ModuleId,
        text: &Val,
        rest: &[Option<Val>],
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let program = self.engine.program;
        let has_origins = rest.iter().flatten().all(|origin| self.sorts(origin.shape) == Sorts::LOC);
        if self.sorts(text.shape) != Sorts::STR || !has_origins {
            self.unknown_operation(span, store);
        }
        let parses = |text: &str| {
            let parse =
                |it: Symbol| program.parser(module).parse(&it, &Input::from(text), &mut { PARSER_STEPS }).is_ok();
            program.types().symbol(ty).is_some_and(parse)
        };
        let texts = self.shapes().get(text.shape).scalars.strings.finite();
        if !texts.is_some_and(|texts| matches!(texts, [only] if parses(only))) {
            for exception in ["ParseError", "Ambiguity"] {
                self.raise_named(exception, Trouble::new(Cause::Thrown, span), store);
            }
        }
        let shape = self.shapes().of_type(ty);
        self.inhabited(shape)
    }

    /// What `<-` draws from, in place of a value that may be a tree.
    pub(crate) fn enumerable(&mut self, val: &Val, span: Span) -> Val {
        let (types, productions) = (self.engine.program.types(), self.productions_in(val.shape));
        let is_optional = |&id: &ConstructorId| matches!(types.built_symbol(id), Some(Symbol::Optional(_)));
        if productions.iter().all(is_optional) {
            return val.clone();
        }
        if self.is_built_by(val.shape, |id| types.has_form(id, Form::List)) {
            let step = Step::Field(ELEMENTS.into());
            let elements = self.domain().project(val.shape, &step);
            return self.domain().part_within(val, &step, elements);
        }
        self.unknown_error(span);
        let shape = self.shapes().with_kinds(val.shape, Kinds::NODE);
        self.fresh(shape)
    }

    /// The sublist as a tree.
    pub(crate) fn sublist(&mut self, list: ConstructorId, elements: &Val) -> Val {
        let shape = self.shapes().of_alt(Alt::new(Head::Constructor(list), [elements.shape]));
        let parts = [(elements.clone(), false)].into();
        Val::new(shape, self.symbols.define(Def::Built(Head::Constructor(list), parts)))
    }

    /// The right side of a `+` whose left side may be a string, which takes the text of a tree.
    pub(crate) fn appended(&mut self, left: &Val, right: &Val) -> Val {
        let lefts = self.sorts(left.shape);
        match self.productions_in(right.shape).is_empty() || !lefts.contains(Sorts::STR) {
            true => right.clone(),
            false if lefts == Sorts::STR && self.is_built_by(right.shape, |_| true) => self.fresh(Shape::STR),
            false => {
                let shape = self.shapes().join(right.shape, Shape::STR);
                self.fresh(shape)
            }
        }
    }

    /// Whether every value is a tree whose text is such a number.
    pub(crate) fn spells(&mut self, shape: Shape, numeral: Numeral) -> bool {
        let types = self.engine.program.types();
        let spells = |id| types.production_id(id).is_some_and(|it| types.grammar().always_spells(it, numeral));
        types.has_trees() && self.is_built_by(shape, spells)
    }

    /// The shape as a traversal for these patterns has to take it. Where one of them may match what the fields of a tree
    /// do not show, each tree is any node.
    pub(crate) fn as_traversed<'a>(&mut self, shape: Shape, patterns: impl IntoIterator<Item = &'a Pattern>) -> Shape {
        let types = self.engine.program.types();
        if !types.has_trees() || patterns.into_iter().all(|pattern| pattern.sight(types) == Sight::Fields) {
            return shape;
        }
        let any_tree = self.engine.any_tree();
        let shapes = self.shapes();
        let holders = shapes.holders(any_tree, shape);
        if !holders.contains(&shape) {
            return shape;
        }
        let mut equations = Equations::starting_at(shape);
        while let Some(part) = equations.pending() {
            let node = shapes.node(part);
            let mut draft = Draft::of(node.scalars.clone());
            if node.constructors().any(|id| types.is_tree(id)) {
                draft.scalars.kinds |= Kinds::NODE;
            }
            for alt in node.alts.iter().filter(|alt| !matches!(alt.head, Head::Constructor(id) if types.is_tree(id))) {
                draft.push_mapped(
                    alt,
                    |_, kid| if holders.contains(&kid) { equations.unknown(kid) } else { Ref::Known(kid) },
                );
            }
            equations.define(draft);
        }
        equations.solve_first(shapes)
    }
}
