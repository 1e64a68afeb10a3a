//! One call of one function: what goes in, and what the callee's summary makes of it.

use rascal_light_model::Type;
use rascal_light_model::core::{Body, Function};
use rascal_light_shapes::Shape;

use super::Call;
use crate::domain::linear::System;
use crate::domain::{Interface, Step, Store, Val, Var};
use crate::engine::{Cause, Context, Phase, Summary};
use crate::interpret::{About, Exit, Frame, Jump, Trouble};

impl<'p> Frame<'_, 'p> {
    /// Gives the tuples of arguments that no clause may take.
    pub(crate) fn invoke(
        &mut self,
        function: &'p Function,
        phase: Phase,
        call: &Call,
        store: &mut Store,
        returns: &mut Vec<Exit>,
    ) -> Shape {
        if function.clauses.iter().all(|clause| matches!(clause.body, Body::Native(_))) {
            return self.call_native(function, phase, call, store, returns);
        }
        let meets_requires = self.check_requires(function, call, store);
        let (inputs, environment) = self.inputs_for(function, call, store);
        let mut keywords: Vec<_> = call.passed.keywords.iter().map(|(name, val)| (name.clone(), val.shape)).collect();
        keywords.sort_by(|a, b| a.0.cmp(&b.0));
        let arguments = (0..call.passed.positional.len())
            .map(|position| self.domain().export_argument(position, &inputs))
            .collect();
        let settling = self.mode.settling && function.clauses.iter().all(|clause| may_hold_subterms(&clause.result));
        let relations = self.relations_between(&inputs, store);
        let context = Context {
            function: function.id,
            phase,
            arguments,
            keywords,
            environment,
            relations,
            meets_requires,
            settling,
        };
        self.record_call(function, &context);
        let summary = self.engine.summary(&context, Frame::summarise);
        self.trail_call(call.span, &context, &summary);
        if let Some(recorder) = self.recorder.as_mut().filter(|_| summary.is_assumed) {
            recorder.assumed.insert(function.name.clone());
        }
        self.apply_summary(&summary, function, call, &inputs, &context.environment, store, returns);
        summary.unmatched
    }

    pub(crate) fn interface_of(&mut self, inputs: &[Val]) -> Interface {
        let mut interface = Interface::default();
        inputs
            .iter()
            .zip((0..).map(Var::Input))
            .for_each(|(input, var)| self.domain().expose(&mut interface, var, input));
        interface
    }

    /// For a contract, what the callee is told of how its inputs are related.
    fn relations_between(&mut self, inputs: &[Val], store: &Store) -> System {
        if !self.tracked().numbers || (inputs.len() < 2 && !self.tracked().ascent) || self.symbols.related.is_empty() {
            return System::TRUE;
        }
        let interface = self.interface_of(inputs);
        let interface = self.domain().related_part(interface);
        let mut relations = self.domain().export_relations(store, &[&interface]).unwrap_or_default();
        relations.retain(|constraint| self.domain().is_beyond_shapes(constraint));
        relations
    }

    /// The arguments and then the variables that the callee can reach; and those variables with their shapes.
    fn inputs_for(&mut self, callee: &Function, call: &Call, store: &mut Store) -> (Vec<Val>, Vec<(Var, Shape)>) {
        let group = self.engine.graph.group(self.engine.program, callee.id);
        let mut environment = Vec::with_capacity(group.globals.len() + callee.captures.len());
        let mut inputs = Vec::with_capacity(call.passed.positional.len() + environment.capacity());
        inputs.extend_from_slice(&call.passed.positional);
        let mut known = store.cursor();
        for var in group.globals.iter().copied().map(Var::Global) {
            let val = known.advance_to(var).cloned().unwrap_or_else(|| self.any_value_of(var, false));
            environment.push((var, val.shape));
            inputs.push(val);
        }
        for &slot in &callee.captures {
            let val = match call.captured {
                Some(captured) => captured
                    .iter()
                    .find(|(other, _)| *other == slot)
                    .map(|(_, val)| val.clone())
                    .unwrap_or_else(|| self.fresh(Shape::VALUE)),
                None => self.held(Var::Local(slot), store),
            };
            if !self.is_assigned_shared(callee, Var::Local(slot), val.shape) {
                environment.push((Var::Local(slot), val.shape));
                inputs.push(val);
            }
        }
        (inputs, environment)
    }

    pub(crate) fn record_call(&mut self, function: &Function, context: &Context) {
        let is_local = function.module == self.engine.program.root() && (function.private || function.id.nested > 0);
        if let Some(recorder) = self.recorder.as_mut().filter(|_| is_local) {
            recorder.calls.push(Context {
                phase: Phase::Both,
                settling: false,
                meets_requires: true,
                ..context.clone()
            });
        }
    }

    /// Adds the return, raises the troubles, and leaves the store as it is if the call does not return.
    #[expect(clippy::too_many_arguments)]
    fn apply_summary(
        &mut self,
        summary: &Summary,
        callee: &Function,
        call: &Call,
        inputs: &[Val],
        environment: &[(Var, Shape)],
        store: &mut Store,
        returns: &mut Vec<Exit>,
    ) {
        if summary.assigns_any_global {
            self.forget_globals(store);
        }
        let is_assigned = |var: &Var| match var {
            // They have just been forgotten, and there is no more to know.
            Var::Global(_) if summary.is_assumed => false,
            Var::Global(_) => summary.assigns_any_global || summary.assigned.contains(var),
            _ => call.captured.is_none() && summary.assigned.contains(var),
        };
        let assigned: Vec<Var> = environment.iter().map(|(var, _)| *var).filter(is_assigned).collect();
        if let Some(exit) = &summary.exit {
            let (mut after, mark) = (store.clone(), self.symbols.mark());
            for &var in &assigned {
                let val = exit
                    .get(var)
                    .map(|val| self.domain().import(val, inputs))
                    .unwrap_or_else(|| self.any_value_of(var, matches!(var, Var::Local(_))));
                self.write(var, val, &mut after);
            }
            let mut val = self.result_of(exit, call, inputs, &mut after);
            if let Some(result) = val.as_ref().filter(|_| !summary.relations.constraints().is_empty()) {
                let mut interface = self.interface_of(inputs);
                self.domain().expose(&mut interface, Var::Result, result);
                for (var, val) in after.iter().filter(|(var, _)| assigned.contains(var)) {
                    self.domain().expose(&mut interface, var, val);
                }
                val = self.domain().import_relations(&mut after, &summary.relations, &interface, mark).and(val);
            }
            if let Some(boolean) = val.as_ref().filter(|val| val.sym >= mark && self.symbols.birth(val.sym) >= mark) {
                self.define_conditions(boolean, &summary.conditions, inputs);
            }
            returns.extend(val.map(|val| Exit { jump: Jump::Return, span: call.span, val, store: after }));
        }
        for var in assigned {
            let may_be_unassigned = store.get(var).is_some_and(|val| self.may_be_nothing(val.shape));
            let val = self.any_value_of(var, may_be_unassigned);
            self.write(var, val, store);
        }
        let never_returns = summary.exit.is_none() && summary.troubles.len() == 1 && summary.unmatched.is_empty();
        for (&cause, &thrown) in &summary.troubles {
            let trouble = match cause {
                Cause::LibraryFault(code) if !self.function.library => Trouble {
                    certain: never_returns,
                    ..Trouble::new(Cause::Fault(code), call.span).about(About::Name(callee.name.clone()))
                },
                // The callee cannot know which function it is passed.
                Cause::Precondition
                    if inputs.iter().any(|input| self.engine.caches.shapes.holds_closure(input.shape)) =>
                {
                    Trouble::new(cause, call.span)
                }
                _ => Trouble { own: false, ..Trouble::new(cause, call.span).about(About::Name(callee.name.clone())) },
            };
            self.raise(Trouble { thrown, ..trouble }, store);
        }
    }

    fn define_conditions(&mut self, boolean: &Val, conditions: &[Option<System>; 2], inputs: &[Val]) {
        for (truth, condition) in [false, true].into_iter().zip(conditions) {
            if let Some((system, _)) =
                condition.as_ref().and_then(|condition| self.interface_of(inputs).translate(condition))
            {
                self.symbols.related.define_condition(boolean.sym, truth, system.constraints().to_vec());
            }
        }
    }

    /// The result, with what it says of the arguments.
    fn result_of(&mut self, exit: &Store, call: &Call, inputs: &[Val], store: &mut Store) -> Option<Val> {
        let result = self.domain().import(exit.get(Var::Result)?, inputs);
        let [Some(on_true), Some(otherwise)] = [true, false].map(|truth| exit.get(Var::Arguments(truth))) else {
            return Some(result).filter(|result| !result.shape.is_empty());
        };
        let mut tested = Vec::new();
        for (at, argument) in call.passed.positional.iter().enumerate() {
            let sides = [on_true, otherwise].map(|side| {
                let column = self.domain().project(side.shape, &Step::Index(at as u32));
                self.shapes().meet(argument.shape, column)
            });
            if result.shape == Shape::NOTHING {
                self.domain().assume_narrowed(store, argument, sides[1])?;
            }
            tested.push((argument.clone(), sides));
        }
        if result.shape == Shape::BOOL && !tested.is_empty() { Some(self.test_result(tested)) } else { Some(result) }
            .filter(|result| !result.shape.is_empty())
    }
}

fn may_hold_subterms(ty: &Type) -> bool {
    !matches!(ty, Type::Void | Type::Bool | Type::Int | Type::Real | Type::Str | Type::Loc)
}
