//! Turning the analysis of one call into a summary, and widening it where the call is recursive.

use std::collections::BTreeMap;

use rascal_light_model::{Code, Type};
use rascal_light_shapes::{Kinds, Shape, Widening, with_stack};
use rustc_hash::FxHashMap;

use super::sorts::Sorts;
use super::{Exit, Frame};
use crate::engine::{Cause, Context, Engine, Summary};
use crate::state::{Invariant, Store, Sym, Val, Var};

/// The chains of widenings of one summary.
#[derive(Default)]
pub struct SummaryWidening {
    exit: FxHashMap<Var, Widening>,
    unmatched: Widening,
    thrown: BTreeMap<Cause, Widening>,
}

impl<'e, 'p> Frame<'e, 'p> {
    /// A summary that covers both the previous one and what the call comes to, given that one.
    pub fn summarise(
        engine: &'e mut Engine<'p>,
        context: &Context,
        previous: &Summary,
        widening: &mut SummaryWidening,
    ) -> Summary {
        let mut frame = Self::new(engine, context, None);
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
        let exits: Vec<_> = returns.into_iter().map(|exit| frame.exit_store(exit, context)).collect();
        let exit = frame.domain().join_stores(exits);

        let mut summary = previous.clone();
        if let Some(exit) = exit {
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
    fn exit_store(&mut self, Exit { mut val, mut store, .. }: Exit, context: &Context) -> Store {
        let arguments = self.passed(&store).positional;
        let is_recursive = self.engine.graph.group(self.engine.program, context.function).is_recursive;
        if is_recursive && self.engine.is_focused() {
            self.relate_constants(&mut val, &arguments);
        }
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

    /// In a base case sizes are constants, and their relation has to be spelled out for the induction.
    fn relate_constants(&mut self, result: &mut Val, arguments: &[Val]) {
        let mut measure = |val: &Val| match self.sorts(val.shape) {
            Sorts::LIST => Some(self.domain().size(val)),
            Sorts::INT => Some(val.clone()),
            _ => None,
        };
        let Some(own) = measure(result) else { return };
        for other in arguments.iter().filter_map(measure).collect::<Vec<_>>() {
            let offset =
                self.engine.caches.shapes.ints(own.shape).subtract(self.engine.caches.shapes.ints(other.shape));
            if self.domain().offset(result, other.sym).is_none() && !offset.is_all() {
                result.facts_mut().add_offset(other.sym, offset);
            }
        }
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

    /// Any result of its declared type, any exception, and any assignment.
    pub fn unknown_summary(engine: &mut Engine, context: &Context) -> Summary {
        let function = engine.program.function(context.function);
        let shapes = &mut engine.caches.shapes;
        let results: Vec<Shape> = function
            .clauses
            .iter()
            .map(|clause| if clause.result == Type::Void { Shape::NOTHING } else { shapes.of_type(&clause.result) })
            .collect();
        let mut exit = Store::default();
        exit.set(Var::Result, Val::default().with_shape(shapes.join_all(results)));
        Summary {
            exit: Some(exit),
            unmatched: shapes.of_tuple(&context.arguments.iter().map(|argument| argument.shape).collect::<Vec<_>>()),
            troubles: BTreeMap::from([(Cause::Unknown, Shape::VALUE), (Cause::Error(Code::NotAnalysed), Shape::EMPTY)]),
            assigned: context
                .environment
                .iter()
                .map(|(var, _)| *var)
                .filter(|var| matches!(var, Var::Local(_)))
                .collect(),
            assigns_any_global: true,
            is_assumed: true,
        }
    }
}
