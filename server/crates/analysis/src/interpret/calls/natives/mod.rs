//! Calls of the library functions that are built in. `models` says what is known of each.

mod models;
mod parametric;

use rascal_light_model::core::{Body, Clause, Function, Native};
use rascal_light_model::{Name, Span, Type};
use rascal_light_shapes::{Alt, Head, Ints, Kinds, Lattice, Scalars, Shape, Strings};

use crate::domain::{Def, Key, Step, Store, Val};
use crate::engine::{Cause, Phase};
use crate::interpret::calls::Call;
use crate::interpret::expressions::collections::{at_most, collapsed};
use crate::interpret::patterns::Subject;
use crate::interpret::sorts::Sorts;
use crate::interpret::troubles::code_of;
use crate::interpret::{About, Exit, Frame, Jump, Trouble, void};
use models::{Gives, Needs, Sizes};
use rascal_light_model::natives::{ListNative, NativeId, SetNative};

impl<'p> Frame<'_, 'p> {
    /// Applies the models in the caller's frame, where they can narrow its variables.
    pub(crate) fn call_native(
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
                self.check_keywords(clause, call);
                let mut store = store.clone();
                let val = self.native(native, clause, &arguments, call.span, &mut store);
                returns.extend(val.map(|val| Exit { jump: Jump::Return, span: call.span, val, store }));
            }
        }
        rest
    }

    fn check_keywords(&mut self, clause: &Clause, call: &Call) {
        for (name, val) in &call.passed.keywords {
            if let Some(parameter) = clause.keywords.iter().find(|parameter| parameter.name == *name) {
                let present = self.shapes().present(val.shape);
                self.fit(val.clone().with_shape(present), &clause.locals[parameter.slot.0 as usize].ty, call.span);
            }
        }
    }

    pub(crate) fn native(
        &mut self,
        native: &Native,
        clause: &Clause,
        arguments: &[Val],
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let arguments = self.native_exceptions(native, arguments, span, store)?;
        if clause.result == Type::Void {
            return Some(void());
        }
        let shape = match (native.id.map_or(Gives::Declared, models::gives), &arguments[..]) {
            (Gives::Declared, _) | (_, []) => self.shapes().of_type(&clause.result),
            (Gives::AtLeast(least), _) => self.shapes().of_ints(Ints::at_least(least)),
            (Gives::Below, [limit, ..]) => {
                let below = self.shapes().ints(limit.shape).below(false).meet(&Ints::at_least(0));
                let shape = self.shapes().of_ints(below);
                let drawn = self.inhabited(shape)?;
                self.define_from(&drawn, limit, &Ints::at_most(-1));
                return Some(drawn);
            }
            (Gives::Position, [list, rest @ ..]) => {
                let is_there = rest.first().is_some_and(|element| self.surely_holds(list, element, store));
                let shape = self.shapes().of_ints(Ints::at_least(if is_there { 0 } else { -1 }));
                let (position, size) = (self.fresh(shape), self.domain().size(list));
                self.define_from(&position, &size, &Ints::at_most(-1));
                return Some(position);
            }
            (Gives::Size, [whole, ..]) => return Some(self.domain().size(whole)),
            (Gives::IsEmpty, [whole, ..]) => {
                let sides =
                    [Ints::one(0), Ints::at_least(1)].map(|sizes| self.shapes().with_sizes(whole.shape, &sizes));
                return Some(self.test_result(vec![(whole.clone(), sides)]));
            }
            (gives @ (Gives::First | Gives::Last), [list, ..]) => {
                let step = if matches!(gives, Gives::First) { Step::First } else { Step::Last };
                let element = self.element_at(list, &step)?;
                return self.assume_element(&element, list, &step, store).map(|()| element);
            }
            (gives @ (Gives::Key | Gives::Extreme { .. }), [whole, ..]) => {
                let keys = self.of_parts(native, &clause.result, &arguments);
                let def =
                    if self.sorts(whole.shape).contains(Sorts::LIST) { Def::Fresh } else { Def::KeyOf(whole.sym) };
                let key = (!keys.is_empty()).then(|| Val::new(keys, self.symbols.define(def)))?;
                self.define_within(&key, false, whole);
                if let Gives::Extreme { is_least } = gives {
                    self.assume_extreme(&key, whole, is_least, store)?;
                }
                return Some(key);
            }
            (Gives::Stretch { is_start }, [count, list]) => {
                let part = self.resized(native, &clause.result, &arguments, Sizes::AtMost, Def::Fresh)?;
                self.define_within(&part, true, list);
                self.define_stretch(
                    &part,
                    list,
                    Some(count).filter(|_| !is_start),
                    Some(count).filter(|_| is_start),
                    store,
                );
                return Some(part);
            }
            (Gives::Stretch { .. }, _) => self.shapes().of_type(&clause.result),
            (Gives::Shortened { at_start }, [list, ..]) => return self.shortened(list, Some(1), at_start, store),
            (Gives::WithoutKey, [map, keys @ ..]) => {
                let rest = self.without_keys(
                    map,
                    Head::Map,
                    &keys.iter().map(Key::of).collect::<Vec<_>>(),
                    &Ints::range(0, 1),
                    store,
                );
                if let [key] = keys {
                    self.define_without(&rest, map, &(key.clone(), false));
                }
                return Some(rest);
            }
            (Gives::Indices, [list, ..]) => {
                let (zero, size) = (self.shapes().of_ints(Ints::one(0)), self.domain().size(list));
                let zero = self.fresh(zero);
                return self.range(&zero, None, &size, span, store);
            }
            (Gives::Parts, _) => self.of_parts(native, &clause.result, &arguments),
            (Gives::Collection(sizes), _) => {
                return self.resized(native, &clause.result, &arguments, sizes, Def::Fresh);
            }
            (Gives::Rearranged(sizes), [whole, ..]) => {
                let val = self.resized(native, &clause.result, &arguments, sizes, self.listing_of(whole))?;
                self.define_alike(&val, whole);
                if matches!(native.id, Some(NativeId::List(ListNative::Sort) | NativeId::Set(SetNative::Sort))) {
                    self.assume_ascending(&val, store)?;
                }
                return Some(val);
            }
            (Gives::Name, [node, ..]) => self.names(node.shape),
            (Gives::WithKeywords, [node, ..]) => self.with_other_keywords(node.shape, true),
            (Gives::WithFewerKeywords { at_any_depth }, [whole, ..]) => {
                let shape = if at_any_depth {
                    self.shapes().with_fewer_keywords(whole.shape)
                } else {
                    self.with_other_keywords(whole.shape, false)
                };
                let rest = self.inhabited(shape)?;
                // A field that is sought may lose its own keyword fields, and so become another value.
                if self.tracked().sought.is_some_and(|sought| sought.field.is_none()) {
                    self.define_subterm(&rest, whole);
                }
                return Some(rest);
            }
        };
        self.inhabited(shape)
    }

    /// Raises what the function may, and gives the arguments on which it can return.
    fn native_exceptions(
        &mut self,
        native: &Native,
        arguments: &[Val],
        span: Span,
        store: &mut Store,
    ) -> Option<Vec<Val>> {
        let is_safe = native.id.is_some_and(|id| self.meets(models::needs(id), arguments, store));
        let mut arguments = arguments.to_vec();
        let (types, name) = (self.engine.program.types(), native.name.rsplit("::").next().unwrap_or_default());
        for &id in native.throws.iter().filter(|_| !is_safe) {
            let exception = types.constructor(id).name.as_str();
            let mut trouble = Trouble::new(code_of(exception).map_or(Cause::Thrown, Cause::Fault), span)
                .about(About::Name(Name::from(name)));
            let thrown = self.shapes().any_built_by(id).clone();
            trouble.thrown = self.shapes().of_alt(thrown);
            let is_for_empty = native.id.is_some() && matches!(exception, "EmptyList" | "EmptySet" | "EmptyMap");
            match arguments.first_mut().filter(|_| is_for_empty) {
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

    fn meets(&mut self, needs: Needs, arguments: &[Val], store: &Store) -> bool {
        let lies_in = |this: &mut Self, at: usize, allowed: Ints| {
            let allowed = this.shapes().of_ints(allowed);
            arguments.get(at).is_some_and(|argument| this.shapes().within(argument.shape, allowed))
        };
        match (needs, arguments) {
            (Needs::AtLeast(at, least), _) => lies_in(self, at, Ints::at_least(least)),
            (Needs::Numeral, [text]) => matches!(self.symbols.def(text.sym), Def::Numeral),
            (Needs::NotZero(at), _) => lies_in(self, at, Ints::one(0).complement()),
            (Needs::Index | Needs::IndexOrSize, [whole, index, ..]) => {
                lies_in(self, 1, Ints::at_least(0))
                    && self.excess(index, whole, store).within(&Ints::one(0).below(matches!(needs, Needs::IndexOrSize)))
            }
            _ => false,
        }
    }

    /// A collection with the size that follows from that of the first collection among the arguments.
    fn resized(&mut self, native: &Native, result: &Type, arguments: &[Val], sizes: Sizes, def: Def) -> Option<Val> {
        let is_collection = |ty: &Type| matches!(ty, Type::List(_) | Type::Set(_) | Type::Map(_));
        let parts = self.of_parts(native, result, arguments);
        let Some((_, whole)) = native.parameters.iter().zip(arguments).find(|(ty, _)| is_collection(ty)) else {
            return self.inhabited(parts);
        };
        let own = self.domain().project(whole.shape, &Step::Size);
        let own = self.shapes().ints(own).clone();
        let (sizes, offset) = match sizes {
            Sizes::Same => (own, Ints::one(0)),
            Sizes::Plus(more) => (own.add(&Ints::one(more)), Ints::one(more)),
            Sizes::AtMost => (at_most(&own), Ints::at_most(0)),
            Sizes::Collapsed => (collapsed(&own), Ints::at_most(0)),
        };
        let shape = self.shapes().with_sizes(parts, &sizes);
        let val = (!shape.is_empty()).then(|| Val::new(shape, self.symbols.define(def)))?;
        self.size_from(&val, whole, &offset);
        Some(val)
    }

    /// For a collection with just the keys or elements of `whole`: the map or set that has those, if there is one.
    fn listing_of(&self, whole: &Val) -> Def {
        match self.symbols.def(whole.sym) {
            keys @ Def::KeysIn(_) => keys.clone(),
            _ if matches!(self.sorts(whole.shape), Sorts::SET | Sorts::MAP) => Def::KeysIn(whole.clone()),
            _ => Def::Fresh,
        }
    }

    fn names(&mut self, nodes: Shape) -> Shape {
        let (types, node) = (self.engine.program.types(), self.shapes().node(nodes));
        if node.has(Kinds::NODE | Kinds::REIFIED) || !self.productions_in(nodes).is_empty() {
            return Shape::STR;
        }
        self.shapes().of_strings(Strings::of(node.constructors().map(|id| types.constructor(id).name.clone())))
    }

    /// Each keyword field may be absent, and otherwise is as it was or, if it `may_change`, anything.
    fn with_other_keywords(&mut self, nodes: Shape, may_change: bool) -> Shape {
        let (types, node) = (self.engine.program.types(), self.shapes().node(nodes));
        let shapes = self.shapes();
        let mut changed = |alt: &Alt| {
            let mut alt = alt.clone();
            let Head::Constructor(id) = alt.head else { return alt };
            for at in types.constructor(id).fields.len()..alt.kids.len() {
                let values = if may_change { shapes.any_built_by(id).kids[at] } else { alt.kids[at] };
                alt.kids[at] = shapes.with_kinds(values, Kinds::NOTHING);
            }
            alt
        };
        let alts = node.alts.iter().map(&mut changed).collect();
        shapes.make_pruned(Scalars::clone(&node.scalars), alts)
    }
}
