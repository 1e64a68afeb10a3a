//! Calls: choosing among overloads.

mod clauses;
mod closures;
mod contracts;
mod invocation;
mod lemmas;
mod natives;
mod summaries;
mod unfolding;

use rascal_light_model::core::{Body, Clause, Function, Overloads, Pattern, PatternKind, Slot};
use rascal_light_model::{Code, ConstructorId, Dialect, Span, Type, Types};
use rascal_light_shapes::{Alt, Contents, Head, Ints, Shape};

use crate::domain::{Invariant, Step, Store, Val};
use crate::engine::Phase;
use crate::interpret::expressions::Passed;
use crate::interpret::patterns::cases::is_unchanged;
use crate::interpret::{About, Exit, Frame, Jump, Trouble};
use crate::walk::destructuring;

pub(crate) struct Call<'c> {
    pub overloads: &'c Overloads,
    pub passed: &'c Passed,
    /// What a function value has captured. A call by name reaches the variables themselves.
    pub captured: Option<&'c [(Slot, Val)]>,
    pub span: Span,
    /// The frame's own function is analysed in place.
    pub in_place: bool,
}

/// Whether a head takes more than the signatures say, since its type was guessed from the other clauses.
fn has_guessed_signature(function: &Function, count: usize, types: &Types) -> bool {
    let has_one = |clause: &Clause| {
        let is_wider = |(at, parameter): (usize, &Pattern)| {
            let is_left_out = |ty: Type| function.signatures.iter().all(|declared| !ty.is_subtype_of(&declared[at]));
            let is_foreign = |&id: &ConstructorId| {
                let data = types.constructor(id).data;
                let parameters = types.data(data).parameters.iter();
                is_left_out(Type::Data(data, parameters.map(|_| Type::Void).collect()))
            };
            match &destructuring(parameter).unwrap_or(parameter).kind {
                PatternKind::Any => is_left_out(Type::Value),
                PatternKind::Bind(slot) => clause.locals[slot.0 as usize].ty == Type::Value && is_left_out(Type::Value),
                PatternKind::Constructor(ids, ..) => ids.len() > 1 && ids.iter().any(is_foreign),
                _ => false,
            }
        };
        clause.parameters.len() == count && clause.parameters.iter().enumerate().any(is_wider)
    };
    !function.variadic && !function.library && function.clauses.iter().any(has_one)
}

impl<'p> Frame<'_, 'p> {
    pub(crate) fn call(
        &mut self,
        overloads: &Overloads,
        passed: &Passed,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let (mut returns, mark) = (Vec::new(), self.symbols.mark());
        self.call_or_fail(
            &Call { overloads, passed, captured: None, span, in_place: false },
            std::mem::take(store),
            &mut returns,
        );
        let val = self.gather(returns.into_iter().map(|exit| (exit.val, exit.store)).collect(), store)?;
        if let ([id], [], true) = (&overloads.functions[..], &overloads.constructors[..], self.tracked().numbers) {
            let function = self.engine.program.function(*id);
            let is_own = !function.library && id.nested == 0 && passed.keywords.is_empty();
            if is_own && self.symbols.birth(val.sym) >= mark && self.engine.is_repeatable(*id) {
                self.define_call(&val, function, &passed.positional);
            }
        }
        Some(val)
    }

    pub(crate) fn call_or_fail(&mut self, call: &Call, store: Store, returns: &mut Vec<Exit>) {
        if let Some(unfolded) = self.unfoldable(call).and_then(|function| self.unfold(function, call, &store)) {
            return returns.extend(unfolded);
        }
        match self.lemmas_for(call, &store) {
            Some(lemmas) => self.call_with_lemmas(&lemmas, call, store, returns),
            None => self.dispatch_or_fail(call, store, returns),
        }
    }

    pub(crate) fn dispatch_or_fail(&mut self, call: &Call, store: Store, returns: &mut Vec<Exit>) {
        let Some((unmatched, store)) = self.dispatch(call, store, returns) else { return };
        let program = self.engine.program;
        let functions = || call.overloads.functions.iter().map(|&id| program.function(id));
        let accepted: Vec<Shape> =
            functions().map(|function| self.accepted_by(function, call.passed.positional.len())).collect();
        let shapes = self.shapes();
        let accepted = shapes.union(&accepted);
        let constructor = call.overloads.constructors.first().map(|&id| &program.types().constructor(id).name);
        let about =
            About::Name(functions().next().map(|function| &function.name).or(constructor).cloned().unwrap_or_default());
        let (fits, may_fit) = (shapes.within(unmatched, accepted), shapes.overlaps(unmatched, accepted));
        let certain = returns.is_empty() && unmatched == self.tuple_shape(&call.passed.positional);
        if !fits {
            self.mismatch(call.span, unmatched, about.clone(), certain && !may_fit);
        }
        if may_fit {
            // A function of this module is told so itself; elsewhere, only a call that cannot succeed is to blame.
            let own = certain && fits && functions().all(|function| function.module != self.function.module);
            self.raise_named(
                "CallFailed",
                Trouble { own, ..Trouble::fault(Code::MissingCase, call.span, unmatched, own).about(about) },
                &store,
            );
        }
    }

    /// The tuples of so many arguments that fit some signature.
    fn accepted_by(&mut self, function: &Function, count: usize) -> Shape {
        let (profile, shapes) = (self.engine.profile(function.id), self.shapes());
        let mut tuples = Vec::new();
        for mut parts in profile.signatures.iter().cloned() {
            tuples.extend((parts.len() == count).then(|| shapes.of_tuple(&parts)));
            if let Some(list) = parts.pop().filter(|_| function.variadic && count >= parts.len()) {
                parts.resize(count, shapes.contents(list, Head::List).elements);
                tuples.push(shapes.of_tuple(&parts));
            }
        }
        shapes.union(&tuples)
    }

    /// Gives the arguments that nothing may take, and the store then.
    pub(crate) fn dispatch(
        &mut self,
        call: &Call,
        mut store: Store,
        returns: &mut Vec<Exit>,
    ) -> Option<(Shape, Store)> {
        let program = self.engine.program;
        let mut rest = self.tuple_shape(&call.passed.positional);
        let functions = &call.overloads.functions;
        // Rascal's interpreter counts a constructor among the `default` clauses.
        let is_rival =
            |function: &Function| function.dialect == Dialect::Rascal && function.clauses.iter().any(|it| it.default);
        let has_rivals =
            !call.overloads.constructors.is_empty() && functions.iter().any(|&id| is_rival(program.function(id)));
        if let ([only], false) = (&functions[..], has_rivals) {
            rest = self.try_function(program.function(*only), Phase::Both, call, rest, &mut store, returns);
        } else if !functions.is_empty() {
            // The `default` of a native only settles what a run does. Rascal's own function has none.
            let mut clauses = functions.iter().flat_map(|&id| &program.function(id).clauses);
            let is_open = self.function.dialect == Dialect::Rascal
                && clauses.any(|clause| clause.default && matches!(clause.body, Body::Native(_)));
            let all = rest;
            self.check_requires_of_defaults(call, all, &store);
            if !all.is_empty() {
                rest = self.try_functions(Phase::Ordinary, call, rest, &mut store, returns);
            }
            if has_rivals {
                self.try_constructors(call, rest, &store, returns);
            }
            let candidates = if is_open { all } else { rest };
            if !candidates.is_empty() {
                let missed = self.try_functions(Phase::Default, call, candidates, &mut store, returns);
                rest = self.shapes().meet(rest, missed);
            }
        }
        if !rest.is_empty() {
            rest = self.try_constructors(call, rest, &store, returns);
        }
        (!rest.is_empty()).then_some((rest, store))
    }

    /// A `@requires` holds for a call even if the clause of another module takes it first.
    fn check_requires_of_defaults(&mut self, call: &Call, candidates: Shape, store: &Store) {
        let program = self.engine.program;
        let may_be_passed_over = |function: &&Function| {
            !call.in_place && !function.contracts.is_empty() && function.clauses.iter().all(|clause| clause.default)
        };
        for function in call.overloads.functions.iter().map(|&id| program.function(id)).filter(may_be_passed_over) {
            let accepted = self.accepted_by(function, call.passed.positional.len());
            let fitting = self.shapes().meet(candidates, accepted);
            for passed in self.passed_to(function, call, fitting) {
                self.check_requires(function, &Call { passed: &passed, ..*call }, store);
            }
        }
    }

    /// Gives the candidates that none of them takes.
    fn try_constructors(&mut self, call: &Call, mut rest: Shape, store: &Store, returns: &mut Vec<Exit>) -> Shape {
        let program = self.engine.program;
        for &id in &call.overloads.constructors {
            let count = program.types().constructor(id).fields.len();
            let fields = self.shapes().any_built_by(id).kids.clone();
            let accepted = self.shapes().of_tuple(&fields[..count]);
            let fitting = self.shapes().meet(rest, accepted);
            rest = self.shapes().minus(rest, accepted);
            for alt in &self.shapes().node(fitting).alts {
                let positional = call
                    .passed
                    .positional
                    .iter()
                    .zip(&alt.kids)
                    .map(|(val, &shape)| val.clone().with_shape(shape))
                    .collect();
                let built =
                    self.construct(id, &Passed { positional, keywords: call.passed.keywords.clone() }, call.span);
                returns.extend(built.map(|val| Exit {
                    jump: Jump::Return,
                    span: call.span,
                    val,
                    store: store.clone(),
                }));
            }
        }
        rest
    }

    /// The order is open, so each function may come first, or after any that has failed.
    fn try_functions(
        &mut self,
        phase: Phase,
        call: &Call,
        candidates: Shape,
        store: &mut Store,
        returns: &mut Vec<Exit>,
    ) -> Shape {
        let program = self.engine.program;
        let takes_part =
            |function: &&Function| function.clauses.iter().any(|clause| clause.default == (phase == Phase::Default));
        let mut invariant = Invariant::new(std::mem::take(store), self.symbols.mark());
        loop {
            let (known, mut grew, mut rest) = (returns.len(), false, candidates);
            for function in call.overloads.functions.iter().map(|&id| program.function(id)).filter(takes_part) {
                let mut after = invariant.store.clone();
                let unmatched = self.try_function(function, phase, call, candidates, &mut after, returns);
                rest = self.shapes().meet(rest, unmatched);
                grew |= !unmatched.is_empty()
                    && !is_unchanged(&invariant.store, &after)
                    && self.absorb(&mut invariant, &after);
            }
            if !grew {
                *store = invariant.store;
                return rest;
            }
            returns.truncate(known);
        }
    }

    /// Gives the candidates that it may not take, and leaves the store as it is then.
    fn try_function(
        &mut self,
        function: &'p Function,
        phase: Phase,
        call: &Call,
        candidates: Shape,
        store: &mut Store,
        returns: &mut Vec<Exit>,
    ) -> Shape {
        if call.in_place && function.id == self.function.id {
            return self.try_clauses(phase, candidates, store, returns);
        }
        if self.is_plain_call(function, call, candidates) {
            let missed = self.invoke(function, phase, call, store, returns);
            return self.shapes().meet(candidates, missed);
        }
        let count = call.passed.positional.len();
        let accepted = if has_guessed_signature(function, count, self.engine.program.types()) {
            candidates
        } else {
            self.accepted_by(function, count)
        };
        let fitting = self.shapes().meet(candidates, accepted);
        if fitting.is_empty() {
            return candidates;
        }

        let before = std::mem::take(store);
        let (mut unmatched, mut stores) = (Shape::EMPTY, Vec::new());
        for passed in self.passed_to(function, call, fitting) {
            let mut store = before.clone();
            let missed = self.invoke(function, phase, &Call { passed: &passed, ..*call }, &mut store, returns);
            stores.push(store);
            let missed =
                if function.variadic && !missed.is_empty() { fitting } else { self.shapes().meet(fitting, missed) };
            unmatched = self.shapes().join_exactly(unmatched, missed);
        }
        *store = self.domain().join_stores(stores).unwrap_or(before);
        let unfit = self.shapes().minus(candidates, accepted);
        self.shapes().join_exactly(unfit, unmatched)
    }

    /// Whether the candidates are just the arguments, and those fit a signature as they are.
    pub(crate) fn is_plain_call(&mut self, function: &Function, call: &Call, candidates: Shape) -> bool {
        let (profile, shapes) = (self.engine.profile(function.id), self.shapes());
        let node = shapes.node(candidates);
        let [Alt { kids, .. }] = &node.alts[..] else { return false };
        !function.variadic
            && call.passed.positional.iter().map(|argument| argument.shape).eq(kids.iter().copied())
            && profile
                .signatures
                .iter()
                .any(|parameters| parameters.len() == kids.len() && shapes.kids_within(kids, parameters))
    }

    /// What a call passes to a function, of whose arguments these tuples fit it.
    fn passed_to(&mut self, function: &Function, call: &Call, fitting: Shape) -> Vec<Passed> {
        if fitting.is_empty() {
            return Vec::new();
        }
        let narrowed =
            |(at, val): (usize, &Val)| val.clone().with_shape(self.domain().project(fitting, &Step::Index(at as u32)));
        let arguments = call.passed.positional.iter().enumerate().map(narrowed).collect();
        let ways = self.packed(function, arguments).into_iter();
        ways.map(|positional| Passed { positional, keywords: call.passed.keywords.clone() }).collect()
    }

    /// The ways in which the arguments can become one value for each parameter.
    fn packed(&mut self, function: &Function, mut arguments: Vec<Val>) -> Vec<Vec<Val>> {
        let Some(fixed) =
            function.signatures.first().and_then(|types| types.len().checked_sub(1)).filter(|_| function.variadic)
        else {
            return vec![arguments];
        };
        let rest = arguments.split_off(fixed.min(arguments.len()));
        let shapes = self.shapes();
        let lists: Vec<Shape> = function.signatures.iter().map(|types| shapes.of_type(&types[fixed])).collect();
        let lists = shapes.union(&lists);
        let (whole, elements) = match &rest[..] {
            [only] => (
                shapes.meet(only.shape, lists),
                if function.signatures.len() == 1 { shapes.minus(only.shape, lists) } else { only.shape },
            ),
            _ => (Shape::EMPTY, shapes.join_all(rest.iter().map(|val| val.shape))),
        };
        let packed = shapes.of_contents(Head::List, &Contents::new(Ints::one(rest.len() as i64), elements));
        [whole, packed]
            .into_iter()
            .filter_map(|last| Some([&arguments[..], &[self.inhabited(last)?]].concat()))
            .collect()
    }
}
