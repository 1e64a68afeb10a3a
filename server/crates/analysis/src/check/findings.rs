//! Running the analysis on the functions of a unit, for every way in which they can be called.

use std::collections::{BTreeMap, BTreeSet, VecDeque};

use rascal_light_model::core::{ContractKind, FunctionId};
use rascal_light_model::{Code, Name, Span};
use rascal_light_shapes::{Shape, Widening};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, Unit};
use crate::domain::{Sym, Var};
use crate::engine::{Cause, Context, Engine, Precision};
use crate::interpret::{About, Frame, Recorder, Trouble};
use crate::verify::{breach, is_unconditional};

/// A private or nested function is analysed apart for this many calls, and then on their widening.
const MOST_CONTEXTS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GivenUp {
    OverBudget,
    Crashed,
}

impl GivenUp {
    pub fn reason(self) -> &'static str {
        match self {
            Self::OverBudget => "it takes more steps than the analysis allows",
            Self::Crashed => "the analysis failed on it, which is a fault of rascal-light",
        }
    }
}

/// What the analysis found in a top-level function and those nested in it.
pub struct Findings<'p> {
    pub id: FunctionId,
    /// The calls that it was analysed for.
    pub contexts: Vec<Context>,
    /// Those are just the calls that the module makes.
    pub is_for_callers: bool,
    pub returns: Shape,
    /// What can come out of it, with what is thrown.
    pub escaping: BTreeMap<Cause, Shape>,
    /// What arises in its text.
    pub troubles: Vec<Trouble>,
    /// The calls in its text from which a run-time error may come, with the name of the callee.
    pub in_callees: BTreeMap<(Span, Code), Name>,
    /// The arguments of all calls, and of those that can return.
    pub arguments: Vec<[Shape; 2]>,
    /// One for each call that it was analysed for.
    pub outcomes: Vec<Outcome>,
    pub recorder: Recorder<'p>,
    /// Whether any input meets its `@requires`.
    pub is_callable: bool,
    /// The contracts, by their span, that the plain analysis has left unproved.
    pub doubtful: FxHashSet<Span>,
    pub unknown_operations: BTreeSet<Span>,
    /// Its callees are known by their declarations alone.
    pub is_shallow: bool,
    /// Why nothing but the declared types is known, if so.
    pub given_up: Option<GivenUp>,
}

/// What one call comes to.
pub struct Outcome {
    pub arguments: Vec<Shape>,
    /// The arguments and the result of each way in which it returns.
    pub returns: Vec<(Vec<Shape>, Shape)>,
    pub escaping: Vec<(Cause, Shape)>,
}

impl Findings<'_> {
    fn new(id: FunctionId, points: bool) -> Self {
        Self {
            id,
            contexts: Vec::new(),
            is_for_callers: false,
            returns: Shape::EMPTY,
            escaping: BTreeMap::new(),
            troubles: Vec::new(),
            in_callees: BTreeMap::new(),
            arguments: Vec::new(),
            outcomes: Vec::new(),
            recorder: Recorder::new(points),
            is_callable: false,
            doubtful: FxHashSet::default(),
            unknown_operations: BTreeSet::new(),
            is_shallow: false,
            given_up: None,
        }
    }
}

/// The calls that are yet to be analysed, and those that have been.
#[derive(Default)]
struct Agenda {
    pending: VecDeque<Context>,
    known: FxHashMap<FunctionId, Vec<(Context, Vec<Widening>)>>,
}

impl Agenda {
    fn add(&mut self, engine: &mut Engine, context: Context, exact: bool) {
        let profile = engine.profile(context.function);
        let (known, shapes) = (self.known.entry(context.function).or_default(), &mut engine.caches.shapes);
        let form = |context: &Context| context.with_shapes(context.shapes().map(|_| Shape::EMPTY));
        let mut covers = |other: &Context| {
            let is_plain = other.arguments.iter().all(|argument| !argument.has_facts() && argument.sym == Sym::NONE);
            *other == context
                || (is_plain
                    && form(other) == form(&context)
                    && context.shapes().zip(other.shapes()).all(|(a, b)| shapes.within(a, b)))
        };
        if known.iter().any(|(other, _)| covers(other)) {
            return;
        }
        let crowded = !exact && known.len() >= MOST_CONTEXTS;
        match known.iter_mut().rfind(|(other, _)| crowded && form(other) == form(&context)) {
            Some((wide, widenings)) => {
                self.pending.retain(|pending| pending != wide);
                let inputs = wide.shapes().zip(context.shapes()).zip(widenings);
                *wide = context.with_shapes(
                    inputs.map(|((old, new), widening)| widening.step(shapes, old, new, &profile.landmarks)),
                );
                self.pending.push_back(wide.clone());
            }
            None => {
                known.push((context.clone(), context.shapes().map(|_| Widening::default()).collect()));
                self.pending.push_back(context);
            }
        }
    }

    fn add_declared(&mut self, engine: &mut Engine, id: FunctionId) {
        engine.declared_contexts(id).into_iter().for_each(|context| self.add(engine, context, true));
    }
}

impl<'p> Checker<'p> {
    /// The findings for each member, and the unit's calls of other private functions.
    pub(super) fn analyse(&mut self, unit: &Unit, crashed: bool) -> (Vec<Findings<'p>>, Vec<Context>) {
        let points = self.options.points;
        for precision in [Precision::Normal, Precision::Shallow].into_iter().filter(|_| !crashed) {
            if let Some(mut found) =
                self.engine.attempt(unit.members[0], precision, |engine| run_unit(engine, unit, points))
            {
                found.0.iter_mut().for_each(|findings| self.reconsider_cases(findings, precision));
                return found;
            }
        }
        let reason = if crashed { GivenUp::Crashed } else { GivenUp::OverBudget };
        let callees: Vec<FunctionId> = unit.members.iter().flat_map(|&id| self.private_callees(id)).collect();
        let outgoing = callees.into_iter().flat_map(|callee| self.engine.declared_contexts(callee)).collect();
        (unit.members.iter().map(|&id| self.fall_back(id, reason)).collect(), outgoing)
    }

    fn fall_back(&mut self, id: FunctionId, reason: GivenUp) -> Findings<'p> {
        let contexts = self.engine.declared_contexts(id);
        let mut findings = Findings { is_callable: true, given_up: Some(reason), ..Findings::new(id, false) };
        if let Some(context) = contexts.first() {
            let summary = self.engine.unknown_summary(context);
            findings.returns = summary.exit.and_then(|exit| Some(exit.get(Var::Result)?.shape)).unwrap_or_default();
            findings.escaping = summary.troubles;
        }
        findings.doubtful = self.engine.program.function(id).contracts.iter().map(|contract| contract.span).collect();
        Findings { contexts, ..findings }
    }

    /// A case that only today's callers leave unused is not called unreachable.
    fn reconsider_cases(&mut self, findings: &mut Findings, precision: Precision) {
        if !findings.is_for_callers || findings.recorder.cases.values().all(|matched| *matched) {
            return;
        }
        let escaping = FxHashSet::from_iter([findings.id]);
        let alone = Unit { members: vec![findings.id], incoming: Vec::new(), entries: Vec::new(), escaping };
        let declared = self.engine.attempt(findings.id, precision, |engine| run_unit(engine, &alone, false));
        findings.recorder.cases = declared
            .and_then(|(mut declared, _)| declared.pop())
            .map(|declared| declared.recorder.cases)
            .unwrap_or_default();
    }
}

fn run_unit<'p>(engine: &mut Engine<'p>, unit: &Unit, points: bool) -> (Vec<Findings<'p>>, Vec<Context>) {
    let places: FxHashMap<u64, usize> = unit.members.iter().enumerate().map(|(at, id)| (id.key, at)).collect();
    let mut all: Vec<Findings> = unit.members.iter().map(|&id| Findings::new(id, points)).collect();
    let (mut agenda, mut outgoing) = (Agenda::default(), Vec::<Context>::new());
    for findings in &mut all {
        findings.is_for_callers = engine.program.function(findings.id).private && !unit.escaping.contains(&findings.id);
        if !findings.is_for_callers {
            agenda.add_declared(engine, findings.id);
        }
    }
    unit.incoming.iter().for_each(|context| agenda.add(engine, context.clone(), false));
    let mut unasked = 0;
    while !engine.budget.is_exhausted() {
        let Some(context) = agenda.pending.pop_front() else {
            // A private function that nothing calls is analysed as a public one.
            while all.get(unasked).is_some_and(|findings| agenda.known.contains_key(&findings.id)) {
                unasked += 1;
            }
            let Some(findings) = all.get_mut(unasked) else { break };
            findings.is_for_callers = false;
            agenda.add_declared(engine, findings.id);
            unasked += 1;
            continue;
        };
        let findings = &mut all[places[&context.function.key]];
        run_context(engine, &context, findings);
        for call in std::mem::take(&mut findings.recorder.calls) {
            if places.contains_key(&call.function.key) {
                agenda.add(engine, call, false);
            } else if call.function.nested == 0 && !outgoing.contains(&call) {
                outgoing.push(call);
            }
        }
    }
    for findings in &mut all {
        findings.is_shallow = engine.precision == Precision::Shallow;
        findings.contexts =
            agenda.known.remove(&findings.id).into_iter().flatten().map(|(context, _)| context).collect();
    }
    (all, outgoing)
}

fn run_context<'p>(engine: &mut Engine<'p>, context: &Context, findings: &mut Findings<'p>) {
    let function = engine.program.function(context.function);
    let mut frame = Frame::new(engine, context, Some(std::mem::take(&mut findings.recorder)));
    let store = frame.enter(context);
    let store = frame.assume_requires(store);
    findings.is_callable |= store.is_some();
    let returns = store.map(|store| frame.run(store)).unwrap_or_default();
    let troubles = std::mem::take(&mut frame.effects.troubles);
    if context.function == findings.id {
        for contract in &function.contracts {
            let is_plain = contract.premise.is_none() && !returns.is_empty() && !findings.is_for_callers;
            let proved = match contract.kind {
                ContractKind::Ensures => is_plain && breach(&mut frame, contract, &returns).is_none(),
                ContractKind::Safe => is_plain && troubles.is_empty() && is_unconditional(contract),
                ContractKind::Requires => true,
            };
            findings.doubtful.extend((!proved).then_some(contract.span));
        }
        let returning: Vec<_> = returns.iter().map(|exit| frame.argument_shapes(&exit.store)).collect();
        let shapes = frame.shapes();
        findings.arguments.resize(context.arguments.len(), [Shape::EMPTY; 2]);
        for (at, (known, argument)) in findings.arguments.iter_mut().zip(&context.arguments).enumerate() {
            let needed = shapes.join_all(returning.iter().map(|arguments| arguments[at]).chain([known[1]]));
            *known = [shapes.join(known[0], argument.shape), needed];
        }
        findings.returns = shapes.join_all(returns.iter().map(|exit| exit.val.shape).chain([findings.returns]));
        for trouble in troubles.values() {
            let known = findings.escaping.entry(trouble.cause).or_default();
            *known = shapes.join(*known, trouble.thrown);
        }
        findings.outcomes.push(Outcome {
            arguments: context.arguments.iter().map(|argument| argument.shape).collect(),
            returns: returning.into_iter().zip(returns.iter().map(|exit| exit.val.shape)).collect(),
            escaping: troubles.values().map(|trouble| (trouble.cause, trouble.thrown)).collect(),
        });
    }
    let unknown = troubles.values().filter(|trouble| trouble.cause.code() == Some(Code::NotAnalysed));
    findings.unknown_operations.extend(unknown.map(|trouble| trouble.span));
    for trouble in troubles.values().filter(|trouble| !trouble.own) {
        if let (Cause::Fault(code), About::Name(callee)) = (trouble.cause, &trouble.about) {
            findings.in_callees.insert((trouble.span, code), callee.clone());
        }
    }
    let has_code =
        |trouble: &Trouble| trouble.own && trouble.cause.code().is_some_and(|code| code != Code::NotAnalysed);
    findings.troubles.extend(troubles.into_values().filter(has_code));
    findings.recorder = frame.recorder.take().unwrap_or_default();
}
