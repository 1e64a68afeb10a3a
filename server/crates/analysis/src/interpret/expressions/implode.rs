//! `implode`: which data the trees of a shape become, and which productions have no constructor.
//!
//! There is an unknown for each node of the shape and type that it is wanted as.

use rascal_light_model::trees::{Form, Kind, Numeral, Symbol};
use rascal_light_model::{Code, ConstructorId, Span, Type, Types};
use rascal_light_shapes::{Alt, Draft, Equations, Head, Ints, Kinds, Lattice, Ref, Shape, Shapes};
use rustc_hash::FxHashSet;

use crate::domain::{Store, Val};
use crate::engine::Cause;
use crate::interpret::{About, Frame, Trouble};

/// A message names no more productions than this.
const MOST_MISFITS: usize = 5;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Wanted {
    trees: Shape,
    ty: Type,
    /// The trees are what an optional holds. A list among them stands for its elements.
    is_optional: bool,
}

struct Implosion<'a> {
    shapes: &'a mut Shapes,
    types: &'a Types,
    equations: Equations<Wanted>,
    /// Why a production may not fit, for each.
    misfits: Vec<String>,
    may_be_no_number: bool,
    /// Something is not followed, so any value of the type may come out, or any exception.
    is_unknown: bool,
}

impl Frame<'_, '_> {
    pub(crate) fn implode(&mut self, trees: Shape, ty: &Type, span: Span, store: &mut Store) -> Option<Val> {
        let types = self.engine.program.types();
        let equations = Equations::starting_at(Wanted { trees, ty: ty.clone(), is_optional: false });
        let mut implosion = Implosion {
            shapes: self.shapes(),
            types,
            equations,
            misfits: Vec::new(),
            may_be_no_number: false,
            is_unknown: false,
        };
        while let Some(wanted) = implosion.equations.pending() {
            let mut draft = Draft::default();
            implosion.include(wanted, &mut draft, &mut FxHashSet::default());
            implosion.equations.define(draft);
        }
        let Implosion { shapes, equations, misfits, may_be_no_number, is_unknown, .. } = implosion;
        let count = equations.keys().len();
        let shape = if is_unknown { shapes.of_type(ty) } else { equations.solve_first(shapes) };
        self.charge(count)?;
        if !misfits.is_empty() {
            let reason = misfits[..misfits.len().min(MOST_MISFITS)].join("\n");
            let trouble = Trouble::fault(Code::ImplodeMismatch, span, trees, shape.is_empty());
            self.raise_named("IllegalArgument", trouble.about(About::Name(reason.into())), store);
        }
        if may_be_no_number {
            self.raise_named("Java", Trouble::new(Cause::Thrown, span), store);
        }
        if is_unknown {
            self.unknown_operation(span, store);
        }
        self.inhabited(shape)
    }
}

impl Implosion<'_> {
    /// Adds what the trees become. `seen` has what the draft already holds.
    fn include(&mut self, wanted: Wanted, draft: &mut Draft, seen: &mut FxHashSet<Wanted>) {
        if !seen.insert(wanted.clone()) {
            return;
        }
        let node = self.shapes.node(wanted.trees);
        self.is_unknown |= !node.scalars.is_empty() || matches!(wanted.ty, Type::Node | Type::Value | Type::Opaque(_));
        for alt in &node.alts {
            match alt.head {
                _ if self.is_unknown => {}
                Head::Constructor(id) if self.types.is_tree(id) => self.production(id, alt, &wanted, draft, seen),
                _ => self.is_unknown = true,
            }
        }
    }

    fn any(&mut self, ty: &Type, draft: &mut Draft) {
        let shape = self.shapes.of_type(ty);
        draft.include(self.shapes.get(shape));
    }

    fn unknown(&mut self, trees: Shape, ty: &Type, is_optional: bool) -> Ref {
        self.equations.unknown(Wanted { trees, ty: ty.clone(), is_optional })
    }

    fn collection(&mut self, head: Head, sizes: &Ints, elements: Ref, draft: &mut Draft) {
        if sizes.contains(0) {
            draft.scalars.kinds |= head.empty();
        }
        if !sizes.meet(&Ints::at_least(1)).is_empty() {
            draft.push_collection(head, elements);
        }
    }

    fn production(
        &mut self,
        id: ConstructorId,
        alt: &Alt,
        wanted: &Wanted,
        draft: &mut Draft,
        seen: &mut FxHashSet<Wanted>,
    ) {
        let (types, Wanted { ty, is_optional, .. }) = (self.types, wanted);
        let (Some(production), Some(symbol)) = (types.production(id), types.built_symbol(id)) else { return };
        let inner = |trees, is_optional| Wanted { trees, ty: ty.clone(), is_optional };
        match (symbol, ty) {
            (_, Type::Str) if !is_optional => self.any(ty, draft),
            // The list that it may give would be spliced in as well.
            (_, Type::List(_)) if *is_optional && !matches!(symbol, Symbol::List { .. }) => self.is_unknown = true,
            (Symbol::Start(_), _) => self.include(inner(alt.kids[0], *is_optional), draft, seen),
            _ if types.grammar().sort(production.sort).kind == Some(Kind::Lexical) => self.lexical(id, ty, draft),
            (Symbol::List { .. }, _) => {
                let contents = self.shapes.contents(alt.kids[0], Head::List);
                let (head, element) = match ty {
                    _ if *is_optional => return self.include(inner(contents.elements, false), draft, seen),
                    Type::List(element) => (Head::List, element),
                    Type::Set(element) => (Head::Set, element),
                    _ => return self.misfit(id, ty, "a list or a set"),
                };
                let elements = self.unknown(contents.elements, element, false);
                self.collection(head, &contents.sizes, elements, draft);
            }
            (Symbol::Optional(_), Type::Bool) => {
                draft.scalars.kinds |= if alt.kids.is_empty() { Kinds::FALSE } else { Kinds::TRUE };
            }
            (Symbol::Optional(held), Type::List(element)) => match alt.kids.first().filter(|_| !held.is_literal()) {
                Some(&member) => {
                    let elements = self.unknown(member, element, true);
                    self.collection(Head::List, &Ints::at_least(0), elements, draft);
                }
                None => draft.scalars.kinds |= Kinds::EMPTY_LIST,
            },
            (Symbol::Optional(_), _) => self.misfit(id, ty, "a list or a `bool`"),
            _ if production.form != Form::Parts || (production.is_bracket && alt.kids.is_empty()) => {
                self.is_unknown = true
            }
            _ if production.is_bracket => self.include(inner(alt.kids[0], false), draft, seen),
            _ => match (&production.label, ty) {
                (None, _) if alt.kids.len() == 1 => self.include(inner(alt.kids[0], *is_optional), draft, seen),
                (None, Type::Tuple(parts)) if parts.len() == alt.kids.len() => {
                    let kids: Vec<_> =
                        alt.kids.iter().zip(&parts[..]).map(|(&it, part)| self.unknown(it, &part.ty, false)).collect();
                    draft.push(Head::Tuple(parts.len() as u32), kids);
                }
                (None, Type::Tuple(_)) => self.is_unknown = true,
                (None, _) => self.misfit(id, ty, "a tuple, since it has no label"),
                (Some(_), _) => {
                    for constructor in self.constructors(id, ty, alt.kids.len()) {
                        let fields = alt.kids.iter().zip(&types.constructor(constructor).fields);
                        let kids = fields.map(|(&kid, field)| self.unknown(kid, &field.ty, false)).collect();
                        self.construct(constructor, kids, draft);
                    }
                }
            },
        }
    }

    fn lexical(&mut self, id: ConstructorId, ty: &Type, draft: &mut Draft) {
        let types = self.types;
        let (Some(own), Some(production)) = (types.production_id(id), types.production(id)) else { return };
        match (&production.label, ty) {
            (Some(_), _) => {
                for constructor in self.constructors(id, ty, 1) {
                    match types.constructor(constructor).fields[0].ty {
                        Type::Str | Type::Value => self.construct(constructor, vec![Ref::Known(Shape::STR)], draft),
                        _ => {
                            self.misfit(id, ty, "a constructor whose field is a `str`");
                            self.is_unknown = true;
                        }
                    }
                }
            }
            (None, Type::Int | Type::Real) => {
                let numeral = if *ty == Type::Int { Numeral::Decimal } else { Numeral::Real };
                self.may_be_no_number |= !types.grammar().always_spells(own, numeral);
                self.any(ty, draft);
            }
            (None, Type::Bool) => {
                let is_truth =
                    |it: &Symbol| matches!(it.core(), Symbol::Literal(text) if text == "true" || text == "false");
                if !matches!(&production.parts[..], [only] if is_truth(&only.symbol)) {
                    self.misfit(id, ty, "a `str`, unless it spells `true` or `false`");
                }
                self.any(ty, draft);
            }
            (None, Type::Str) => self.any(ty, draft),
            (None, _) => self.misfit(id, ty, "a `str`, a number or a `bool`, since it is a lexical without a label"),
        }
    }

    /// Those of the type that have the production's label.
    fn constructors(&mut self, id: ConstructorId, ty: &Type, arity: usize) -> Vec<ConstructorId> {
        let (types, label) = (self.types, &self.types.constructor(id).name);
        let all = match ty {
            Type::Data(data, arguments) => {
                self.is_unknown |= !arguments.is_empty() || types.sort(*data).is_some();
                &types.data(*data).constructors[..]
            }
            _ => &[],
        };
        let fits =
            |&it: &ConstructorId| types.constructor(it).name == *label && types.constructor(it).fields.len() == arity;
        let fitting: Vec<_> = all.iter().copied().filter(fits).collect();
        if fitting.is_empty() {
            self.misfit(
                id,
                ty,
                &format!("a constructor `{label}` with {arity} field{}", if arity == 1 { "" } else { "s" }),
            );
        }
        fitting
    }

    /// Rascal sets keyword fields for the place and the comments.
    fn construct(&mut self, id: ConstructorId, mut kids: Vec<Ref>, draft: &mut Draft) {
        let declared = self.shapes.any_built_by(id).kids.clone();
        for ((field, _), &kid) in self.types.constructor(id).keywords.iter().zip(&declared[kids.len()..]) {
            let is_set = matches!(field.name.as_deref(), Some("src" | "location" | "comments"));
            kids.push(Ref::Known(if is_set { kid } else { Shape::NOTHING }));
        }
        draft.push(Head::Constructor(id), kids);
    }

    fn misfit(&mut self, id: ConstructorId, ty: &Type, needed: &str) {
        let types = self.types;
        let (Some(own), Some(production)) = (types.production_id(id), types.production(id)) else { return };
        let label = production.label.as_ref().map(|label| format!("{label}: ")).unwrap_or_default();
        let written = types.grammar().display(own);
        let reason = format!("`{label}{written}` does not fit `{}`: it needs {needed}", types.text(ty));
        if !self.misfits.contains(&reason) {
            self.misfits.push(reason);
        }
    }
}
