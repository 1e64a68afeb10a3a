//! Entering a function, and trying its clauses.

use rascal_light_model::core::{Body, Clause, KeywordParameter, Overloads};
use rascal_light_model::{Code, Name, Type};
use rascal_light_shapes::{Filter, Shape};

use super::Call;
use crate::domain::{Invariant, Step, Store, Val, Var};
use crate::engine::{Cause, Context, Phase};
use crate::interpret::expressions::Passed;
use crate::interpret::patterns::Subject;
use crate::interpret::patterns::cases::{Remainder, is_unchanged};
use crate::interpret::{About, Exit, Frame, Jump, Trouble};

impl<'p> Frame<'_, 'p> {
    /// The store on entry.
    pub fn enter(&mut self, context: &Context) -> Store {
        let shapes = context
            .arguments
            .iter()
            .map(|argument| argument.shape)
            .chain(context.environment.iter().map(|(_, shape)| *shape));
        let mut inputs: Vec<Val> = shapes.map(|shape| self.fresh(shape)).collect();
        for (at, argument) in context.arguments.iter().enumerate() {
            if let Some(same) = self.domain().import_symbol(argument.sym, &inputs) {
                inputs[at].sym = same.sym;
            }
        }
        for (at, argument) in context.arguments.iter().enumerate().filter(|(_, argument)| argument.has_facts()) {
            let facts = self.domain().import_facts(argument, &inputs);
            inputs[at] = inputs[at].clone().with_facts(facts);
        }
        let mut store = Store::default();
        let keywords: Vec<Val> = context.keywords.iter().map(|(_, shape)| self.fresh(*shape)).collect();
        for (at, val) in inputs[..self.arity].iter().chain(&keywords).enumerate() {
            store.set(Var::Input(at as u32), val.clone());
        }
        for ((var, _), val) in context.environment.iter().zip(&inputs[self.arity..]) {
            store.set(*var, val.clone());
            if let (Var::Global(id), false) = (var, self.function.contracts.is_empty()) {
                store.set(Var::Old(*id), val.clone());
            }
        }
        if !context.relations.constraints().is_empty() {
            let (interface, mark) = (self.interface_of(&inputs), self.symbols.mark());
            self.domain().import_relations(&mut store, &context.relations, &interface, mark);
        }
        self.inputs = inputs;
        store
    }

    /// The arguments, as narrow as the store knows them.
    pub(crate) fn passed(&self, store: &Store) -> Passed {
        let input = |at: usize| store.get(Var::Input(at as u32)).cloned().unwrap_or_default();
        let keywords = self.keywords.iter().enumerate().map(|(at, name)| (name.clone(), input(self.arity + at)));
        Passed { positional: (0..self.arity).map(input).collect(), keywords: keywords.collect() }
    }

    pub fn argument_shapes(&self, store: &Store) -> Vec<Shape> {
        self.passed(store).positional.iter().map(|argument| argument.shape).collect()
    }

    /// All ways in which a call of the function's name returns, with its own clauses analysed in place.
    pub fn run(&mut self, store: Store) -> Vec<Exit> {
        let function = self.function;
        let overloads = match function.id.nested {
            0 => self.engine.program.overloads_of(function.id),
            _ => Overloads { functions: vec![function.id], constructors: Vec::new() },
        };
        let (passed, span) =
            (self.passed(&store), function.clauses.first().map(|clause| clause.name_span).unwrap_or_default());
        let whole = self.tuple_shape(&passed.positional);
        let mut returns = Vec::new();
        let call = Call { overloads: &overloads, passed: &passed, captured: None, span, in_place: true };
        if let Some((unmatched, store)) = self.dispatch(&call, store, &mut returns) {
            self.record_uncovered(None, unmatched, whole);
            let (arguments, first) =
                (self.tuple(passed.positional), self.shapes().node(unmatched).alts.first().cloned());
            let example = first.map_or(unmatched, |alt| self.shapes().of_alt(alt));
            self.suspect_narrowed(span, &arguments, example, store.clone());
            let trouble =
                Trouble::fault(Code::MissingCase, span, unmatched, false).about(About::Name(function.name.clone()));
            self.raise_named("CallFailed", trouble, &store);
        }
        returns
    }

    /// Tries the clauses on those arguments that lie in `candidates`, and gives those that none may take.
    pub(crate) fn try_clauses(
        &mut self,
        phase: Phase,
        candidates: Shape,
        store: &mut Store,
        returns: &mut Vec<Exit>,
    ) -> Shape {
        let mut rest = candidates;
        for default in [false, true] {
            if !rest.is_empty() && phase != if default { Phase::Ordinary } else { Phase::Default } {
                rest = self.try_in_any_order(default, rest, store, returns);
            }
        }
        rest
    }

    /// Each clause may be the first to be tried, or come after any that have failed.
    fn try_in_any_order(
        &mut self,
        default: bool,
        candidates: Shape,
        store: &mut Store,
        returns: &mut Vec<Exit>,
    ) -> Shape {
        let mut invariant = Invariant::new(std::mem::take(store), self.symbols.mark());
        loop {
            let (known, mut failures, mut sure) = (returns.len(), Vec::new(), Vec::new());
            let (all, mut remainder) =
                (Remainder::new(self.shapes(), candidates), Remainder::new(self.shapes(), candidates));
            let passed = self.passed(&invariant.store);
            let arguments = self.tuple(passed.positional);
            for clause in self.function.clauses.iter().filter(|clause| clause.default == default) {
                (self.locals, self.result_type) = (&clause.locals, &clause.result);
                let parameters = Subject::Row(&clause.parameters);
                let mut entry = invariant.store.clone();
                self.allow_partial_matches(parameters, candidates, &mut entry);
                if clause.memo {
                    self.recall(clause, &entry, returns);
                }
                let filter = self.filter(parameters, &entry, None);
                let own = all.key(self.shapes(), filter).map_or(candidates, |head| all.original(self.shapes(), head));
                let (passed, back) = self.try_clause(clause, filter, &arguments, own, &entry, returns);
                sure.extend(clause.parameters.first().filter(|_| back.is_none()));
                failures.extend(back.into_iter().chain([entry]).filter(|back| !is_unchanged(&invariant.store, back)));

                let shapes = self.shapes();
                let key = remainder.key(shapes, filter);
                let before = remainder.get(shapes, key);
                let (missed, failed) = (shapes.rejected(filter, before), shapes.meet(before, passed));
                let rest = if failed == before { before } else { shapes.join_exactly(missed, failed) };
                remainder.set(shapes, key, rest);
            }
            let failed = self.domain().join_stores(failures);
            if !failed.is_some_and(|failed| self.absorb(&mut invariant, &failed)) {
                *store = invariant.store;
                let rest = remainder.get(self.shapes(), None);
                if let [(_, only)] = &arguments.facts().parts[..] {
                    let missed = self.domain().project(rest, &Step::Index(0));
                    let failures: Vec<_> =
                        sure.into_iter().filter_map(|pattern| self.failure_of(pattern, missed)).collect();
                    self.domain().assume_unmatched(store, only, &failures);
                }
                return rest;
            }
            returns.truncate(known);
        }
    }

    /// A `@memo` clause may give what it gave when the variables around it held other values, and assign nothing.
    fn recall(&mut self, clause: &'p Clause, store: &Store, returns: &mut Vec<Exit>) {
        if self.inputs.len() > self.arity {
            let shape =
                if clause.result == Type::Void { Shape::NOTHING } else { self.shapes().of_type(&clause.result) };
            returns.push(Exit {
                jump: Jump::Return,
                span: clause.name_span,
                val: self.fresh(shape),
                store: store.clone(),
            });
        }
    }

    fn try_clause(
        &mut self,
        clause: &'p Clause,
        filter: Filter,
        arguments: &Val,
        candidates: Shape,
        store: &Store,
        returns: &mut Vec<Exit>,
    ) -> (Shape, Option<Store>) {
        let mark = self.exits.len();
        let matched = self.shapes().matching(filter, candidates);
        let mut store = store.clone();
        let Some(arguments) =
            self.charge(1).and_then(|()| self.domain().assume_narrowed(&mut store, arguments, matched))
        else {
            return (Shape::EMPTY, None);
        };
        let tried =
            self.run_match(Subject::Row(&clause.parameters), filter, &arguments, &store, &mut |this, mut store, _| {
                let given = this.passed(&store).keywords;
                this.bind_keywords(&clause.keywords, &given, &mut store)?;
                this.solve_guard(clause.guard.as_ref(), store, &mut |this, store| {
                    this.retrying(clause.retry, store, |this, store| this.run_body(clause, store))
                })
            });
        for exit in self.take_exits(mark, |jump| *jump == Jump::Return) {
            returns.extend(self.check_result(exit, clause.name_span));
        }
        self.exits.truncate(mark);
        tried
    }

    fn run_body(&mut self, clause: &'p Clause, mut store: Store) {
        let span = clause.name_span;
        let val = match &clause.body {
            Body::Expr(body) => return self.return_tails(body, None, span, store),
            Body::Native(native) => {
                let arguments = self.passed(&store).positional;
                self.native(native, clause, &arguments, span, &mut store)
            }
            Body::Foreign => {
                let val = self.unknown_code(&clause.result, span, &mut store);
                let shape = if clause.result == Type::Void { val.shape } else { self.shapes().present(val.shape) };
                Some(val.with_shape(shape))
            }
        };
        val.into_iter().for_each(|val| self.jump(Jump::Return, span, val, store.clone()));
    }

    pub(crate) fn bind_keywords(
        &mut self,
        parameters: &'p [KeywordParameter],
        given: &[(Name, Val)],
        store: &mut Store,
    ) -> Option<()> {
        for parameter in parameters {
            let var = Var::Local(parameter.slot);
            let given = given.iter().find(|(name, _)| *name == parameter.name).map(|(_, val)| val);
            let mut outcomes = Vec::new();
            // Whether the argument's symbol can stand for the parameter, be it passed or not.
            let mut is_steady = true;
            if given.is_none_or(|val| self.may_be_nothing(val.shape)) {
                let mut store = store.clone();
                let default = self
                    .value(&parameter.default, &mut store)
                    .and_then(|val| self.fit(val, self.declaration(var).1, parameter.default.span));
                is_steady = self.function.clauses.len() == 1
                    && default.as_ref().is_some_and(|val| self.shapes().is_single(val.shape));
                outcomes.extend(default.map(|val| (val, store)));
            }
            if let Some(given) = given {
                let declared = self.any_value_of(var, true).shape;
                if !self.shapes().within(given.shape, declared) {
                    self.note(Trouble {
                        own: false,
                        ..Trouble::new(Cause::Error(Code::TypeMismatch), parameter.default.span)
                    });
                }
                let fitting = self.shapes().meet(given.shape, declared);
                let shape = self.shapes().present(fitting);
                outcomes.extend((!shape.is_empty()).then(|| (given.clone().with_shape(shape), store.clone())));
            }
            let val = self.gather(outcomes, store)?;
            store.set(var, given.filter(|_| is_steady).map_or(val.clone(), |given| Val::new(val.shape, given.sym)));
        }
        Some(())
    }
}
