//! Analysing one call again, to see all that its expressions come to.

use rascal_light_model::Span;
use rascal_light_model::core::{Contract, ContractKind, Function, Goal};
use rascal_light_shapes::Shape;

use super::demands::conjuncts;
use crate::check::Checker;
use crate::domain::Var;
use crate::engine::Context;
use crate::interpret::{Cut, Exit, Frame, Recorder, Trail, Trouble};
use crate::verify::Strategy;
use crate::verify::assumption;

/// The property that is being explained.
#[derive(Clone, Copy)]
pub struct Subject<'p> {
    pub function: &'p Function,
    /// `None` for an assertion.
    pub contract: Option<&'p Contract>,
    pub is_refuted: bool,
}

pub struct Replay<'p> {
    pub function: &'p Function,
    /// As narrowed by what is assumed of them.
    pub arguments: Vec<Shape>,
    /// The globals and captured variables on entry.
    pub environment: Vec<Shape>,
    pub trail: Trail<'p>,
    pub returns: Vec<(Span, Shape)>,
    /// What it leaves in the globals that it changes.
    pub assigned: Vec<Shape>,
    pub troubles: Vec<Trouble>,
    pub outgrown: Option<Span>,
    pub breach: Option<Breach<'p>>,
}

/// The first part of an `@ensures` that may be false.
pub struct Breach<'p> {
    pub goal: &'p Goal,
    /// The first place that returns a result for which it may be.
    pub place: Span,
    /// All such results.
    pub results: Shape,
}

impl<'p> Checker<'p> {
    /// `None` if it takes too many steps. With a contract, it is on just the inputs that this speaks of.
    pub(super) fn replay(
        &mut self,
        subject: Subject<'p>,
        context: &Context,
        cut: Option<Cut>,
        contract: Option<&'p Contract>,
    ) -> Option<Replay<'p>> {
        // The most careful of the attempts that follow the code, and take all inputs at once.
        let strategies =
            subject.contract.map(|contract| Strategy::all_for(&mut self.engine, subject.function, contract));
        let strategy =
            strategies.unwrap_or_default().into_iter().rfind(|it| !it.by_contracts && !it.by_cases).unwrap_or_default();
        let precision = strategy.focus(&mut self.engine, subject.function);
        let function = self.engine.program.function(context.function);
        let replay = self.engine.attempt(function.id, precision, |engine| {
            let recorder = Recorder { trail: Some(Trail { cut, ..Trail::default() }), ..Recorder::new(false) };
            let mut frame = Frame::new(engine, context, Some(recorder));
            let mut store = Some(frame.enter(context));
            if context.meets_requires {
                store = store.and_then(|store| frame.assume_requires(store));
            }
            if let Some((contract, assumption)) = contract.and_then(|it| Some((it, assumption(it)?))) {
                let holds = store.map(|store| frame.judge(contract, assumption, None, &store).holds);
                store = frame.domain().join_stores(holds.unwrap_or_default());
            }
            let arguments = store.iter().flat_map(|store| frame.argument_shapes(store)).collect();
            let returns = store.map(|store| frame.run(store)).unwrap_or_default();
            let recorder = frame.recorder.take().unwrap_or_default();
            let globals = context.environment.iter().filter(|(var, _)| matches!(var, Var::Global(_)));
            let assigned = globals.flat_map(|&(var, before)| {
                returns.iter().filter_map(move |exit| Some(exit.store.get(var)?.shape).filter(|&after| after != before))
            });
            let ensures = contract.filter(|contract| contract.kind == ContractKind::Ensures && cut.is_none());
            Replay {
                function,
                arguments,
                environment: context.environment.iter().map(|(_, shape)| *shape).collect(),
                trail: recorder.trail.unwrap_or_default(),
                returns: returns.iter().map(|exit| (exit.span, exit.val.shape)).collect(),
                assigned: assigned.collect(),
                troubles: frame.effects.troubles.values().cloned().collect(),
                outgrown: recorder.outgrown,
                breach: ensures.and_then(|contract| breach(&mut frame, contract, &returns)),
            }
        });
        self.engine.focus = Default::default();
        replay
    }
}

fn breach<'p>(frame: &mut Frame<'_, 'p>, contract: &'p Contract, returns: &[Exit]) -> Option<Breach<'p>> {
    conjuncts(contract).iter().find_map(|goal| {
        let failing = returns.iter().filter_map(|exit| {
            let judgement = frame.judge(contract, goal, Some(&exit.val), &exit.store);
            (!judgement.is_proved()).then_some((exit.span, exit.val.shape))
        });
        let failing: Vec<(Span, Shape)> = failing.collect();
        let place = failing.first()?.0;
        Some(Breach { goal, place, results: frame.shapes().join_all(failing.iter().map(|(_, shape)| *shape)) })
    })
}
