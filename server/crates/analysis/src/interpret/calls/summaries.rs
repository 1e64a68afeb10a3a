//! Turning the analysis of one call into a summary, and widening it where the call is recursive.

use std::collections::BTreeMap;

use rascal_light_model::Type;
use rascal_light_shapes::{Kinds, Shape, with_stack};

use crate::domain::linear::{System, Wanted};
use crate::domain::{Interface, Invariant, Store, Sym, Val, Var};
use crate::engine::{Cause, Context, Engine, Summary, SummaryWidening};
use crate::interpret::{Exit, Frame};

impl<'p> Frame<'_, 'p> {
    /// A summary that covers both the previous one and what the call comes to, given that one.
    pub fn summarise(
        engine: &mut Engine<'p>,
        context: &Context,
        previous: &Summary,
        widening: &mut SummaryWidening,
    ) -> Summary {
        let mut frame = Frame::new(engine, context, None);
        let store = frame.enter(context);
        for input in frame.inputs.clone() {
            frame.domain().size(&input);
        }
        let mark = frame.symbols.mark();
        let (mut returns, mut unmatched) = (Vec::new(), Shape::EMPTY);
        if let Some(mut store) = if context.meets_requires { frame.assume_requires(store) } else { Some(store) } {
            let arguments = frame.passed(&store).positional;
            let candidates = frame.tuple_shape(&arguments);
            unmatched = with_stack(|| frame.try_clauses(context.phase, candidates, &mut store, &mut returns));
        }
        let mut summary = previous.clone();
        let (relations, wanted) = frame.relations_at(&returns, context);
        frame.widen_conditions(&mut summary, &returns, widening);
        let exits: Vec<_> = returns.into_iter().map(|exit| frame.exit_store(exit, context)).collect();
        let exit = frame.domain().join_stores(exits);

        if let Some(exit) = exit {
            let known = previous.exit.as_ref().map(|_| previous.relations.clone());
            summary.relations =
                widening.relations.step(&mut frame.domain(), known, relations, &wanted).unwrap_or_default();
            frame.widen_exit(&mut summary, &exit, mark, widening);
        }
        let (landmarks, shapes) = (&frame.landmarks, &mut frame.engine.caches.shapes);
        summary.unmatched = widening.unmatched.step(shapes, summary.unmatched, unmatched, landmarks);
        let mut thrown = BTreeMap::<Cause, Vec<Shape>>::new();
        for trouble in frame.effects.troubles.values() {
            let cause = match trouble.cause {
                Cause::Fault(code) if frame.function.library && trouble.own => Cause::LibraryFault(code),
                cause => cause,
            };
            thrown.entry(cause).or_default().push(trouble.thrown);
        }
        for (cause, each) in thrown {
            let (known, all) = (summary.troubles.entry(cause).or_default(), shapes.join_all(each));
            *known = widening.thrown.entry(cause).or_default().step(shapes, *known, all, landmarks);
        }
        summary.assigned.extend(&frame.effects.assigned);
        summary.assigns_any_global |= frame.effects.assigns_any_global;
        summary
    }

    /// What the caller gets to see of one return.
    fn exit_store(&mut self, Exit { val, mut store, .. }: Exit, context: &Context) -> Store {
        let arguments = self.passed(&store).positional;
        let is_recursive = self.engine.graph.group(self.engine.program, context.function).is_recursive;

        store.retain(|var| context.environment.iter().any(|(other, _)| *other == var));
        let all_give = |ty: Type| self.function.clauses.iter().all(|clause| clause.result == ty);
        if all_give(Type::Bool) || (all_give(Type::Void) && !is_recursive) {
            let tuple = self.tuple_shape(&arguments);
            let may_be_true = self.shapes().get(val.shape).has(Kinds::TRUE);
            for (truth, possible) in [(true, may_be_true), (false, val.shape != Shape::TRUE)] {
                store
                    .set(Var::Arguments(truth), Val::default().with_shape(if possible { tuple } else { Shape::EMPTY }));
            }
        }
        store.set(Var::Result, val);
        store
    }

    /// What relates the outputs to the inputs on every return, and the differences between them. `None` if no return is
    /// feasible.
    fn relations_at(&mut self, returns: &[Exit], context: &Context) -> (Option<System>, Wanted) {
        if self.symbols.related.is_empty() && !self.tracked().relates() {
            return (Some(System::TRUE), Wanted::default());
        }
        let (mut systems, mut wanted) = (Vec::new(), Wanted::default());
        for Exit { val, store, .. } in returns {
            let mut outputs = Interface::default();
            self.domain().expose(&mut outputs, Var::Result, val);
            for (var, val) in store.iter().filter(|(var, _)| context.environment.iter().any(|(other, _)| other == var))
            {
                self.domain().expose(&mut outputs, var, val);
            }
            if !self.domain().is_worth_exporting(&outputs) {
                return (Some(System::TRUE), Wanted::default());
            }
            let inputs = self.inputs_at(store);
            wanted = Wanted::between(outputs.names(), inputs.names());
            let system = self.domain().export_relations(store, &[&outputs, &inputs]);
            systems.extend((!systems.contains(&system)).then_some(system));
        }
        (self.domain().join_systems(systems, &wanted), wanted)
    }

    fn widen_conditions(&mut self, summary: &mut Summary, returns: &[Exit], widening: &mut SummaryWidening) {
        if !self.tracked().relates() || self.function.clauses.iter().any(|clause| clause.result != Type::Bool) {
            return;
        }
        for (at, truth) in [Kinds::FALSE, Kinds::TRUE].into_iter().enumerate() {
            let (mut systems, mut wanted) = (Vec::new(), Wanted::default());
            for Exit { val, store, .. } in returns {
                if self.shapes().get(val.shape).has(truth) {
                    let inputs = self.inputs_at(store);
                    wanted = Wanted::between(inputs.names(), Vec::new());
                    let system = self.domain().export_relations(store, &[&inputs]);
                    systems.extend((!systems.contains(&system)).then_some(system));
                }
            }
            let (domain, known) = (&mut self.domain(), summary.conditions[at].take());
            let joined = domain.join_systems(systems, &wanted);
            summary.conditions[at] = widening.conditions[at].step(domain, known, joined, &wanted);
        }
    }

    /// The measures of the inputs, as narrow as the store knows them.
    fn inputs_at(&mut self, store: &Store) -> Interface {
        let inputs = [&self.passed(store).positional, &self.inputs[self.arity..]].concat();
        self.interface_of(&inputs)
    }

    fn widen_exit(&mut self, summary: &mut Summary, exit: &Store, mark: Sym, widening: &mut SummaryWidening) {
        let inputs = self.inputs.clone();
        let Some(previous) = &summary.exit else {
            summary.exit = Some(exit.map(|val| self.domain().export(val, &inputs)));
            return;
        };
        let previous = previous.map(|val| self.domain().import(val, &inputs));
        let mut invariant = Invariant::resuming(previous, mark, std::mem::take(&mut widening.exit));
        let grew = self.absorb(&mut invariant, exit);
        let widened;
        (widened, widening.exit) = invariant.into_parts();
        if grew {
            summary.exit = Some(widened.map(|val| self.domain().export(val, &inputs)));
        }
    }
}
