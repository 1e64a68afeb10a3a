//! Proving one contract, by analysing the function again on just the inputs that it speaks of.

use rascal_light_model::Span;
use rascal_light_model::core::{Contract, ContractKind, ExprKind, Goal, PatternKind, Variable};
use rascal_light_shapes::{Ints, Kinds, Lattice, Scalars, Shape};

use crate::domain::{Store, Val, Var};
use crate::engine::{Context, Engine};
use crate::interpret::{Exit, Frame, Recorder, Trouble};
use crate::walk::{Part, Walker};

/// Into how many cases the inputs may be split.
const MOST_CASES: usize = 400;

#[derive(Clone)]
pub enum Proof {
    Proved,
    /// It holds for want of an input, or of a return.
    Vacuous {
        has_inputs: bool,
    },
    Failed(Box<Failure>),
}

/// Where a proof breaks down.
#[derive(Clone, Default)]
pub struct Failure {
    /// There is a result that may break the `@ensures`.
    pub has_result: bool,
    pub condition_may_raise: bool,
    pub trouble: Option<Trouble>,
    /// Arguments to start the search from, the most promising first.
    pub suspects: Vec<Vec<Shape>>,
}

impl Failure {
    pub(super) fn shapes(&mut self) -> impl Iterator<Item = &mut Shape> {
        let in_trouble = self.trouble.iter_mut().flat_map(|trouble| [&mut trouble.offending, &mut trouble.thrown]);
        self.suspects.iter_mut().flatten().chain(in_trouble)
    }
}

pub fn is_unconditional(contract: &Contract) -> bool {
    matches!(&contract.condition, Goal::And(goals) if goals.is_empty())
}

/// How the `@ensures` may fail on one of these returns, if it may.
pub fn breach<'p>(frame: &mut Frame<'_, 'p>, contract: &'p Contract, returns: &[Exit]) -> Option<Failure> {
    let judge = |frame: &mut Frame<'_, 'p>, result: &Val, store: &Store| {
        frame.judge(contract, &contract.condition, Some(result), store)
    };
    if returns.len() > 2 {
        let result = frame.domain().join_vals(&returns.iter().map(|exit| &exit.val).collect::<Vec<_>>());
        let store = frame.domain().join_stores(returns.iter().map(|exit| exit.store.clone()))?;
        if judge(frame, &result, &store).is_proved() {
            return None;
        }
    }
    const MOST_SUSPECTS: usize = 12;
    let mut failure: Option<Failure> = None;
    for exit in returns {
        let judgement = judge(frame, &exit.val, &exit.store);
        if judgement.is_proved() {
            continue;
        }
        let store = judgement.fails.as_ref().unwrap_or(&exit.store);

        let failure = failure.get_or_insert_with(|| Failure {
            has_result: true,
            condition_may_raise: judgement.fails.is_none(),
            ..Failure::default()
        });
        failure.suspects.push(frame.argument_shapes(store));
        if failure.suspects.len() == MOST_SUSPECTS {
            break;
        }
    }
    failure
}

/// What the contract takes for granted of the inputs, beyond the `@requires`.
pub fn assumption(contract: &Contract) -> Option<&Goal> {
    match contract.kind {
        ContractKind::Safe => Some(&contract.condition).filter(|_| !is_unconditional(contract)),
        _ => contract.premise.as_ref(),
    }
}

/// A proof or a failure for each of the contracts, which have the same assumption.
pub fn prove<'p>(engine: &mut Engine<'p>, contracts: &[&'p Contract], contexts: &[Context]) -> Vec<Proof> {
    let (first, by_cases) = (contracts[0], engine.focus.by_cases);
    let (mut has_inputs, mut has_returns) = (false, false);
    let mut failures: Vec<Option<Failure>> = contracts.iter().map(|_| None).collect();
    'contexts: for context in contexts {
        let mut frame = Frame::new(engine, context, Some(Recorder::new(false)));
        let store = frame.enter(context);
        let Some(store) = frame.assume_requires(store) else { continue };
        let mut inputs = vec![store];
        if let Some(assumption) = assumption(first) {
            let judgement = frame.judge(first, assumption, None, &inputs[0]);
            if judgement.may_raise && (first.kind == ContractKind::Ensures || is_faulty(first)) {
                failures.fill_with(|| Some(Failure { condition_may_raise: true, ..Failure::default() }));
                break;
            }
            inputs = if by_cases {
                judgement.holds
            } else {
                frame.domain().join_stores(judgement.holds).into_iter().collect()
            };
        }
        if by_cases {
            inputs = split(&mut frame, first, context, inputs);
        }
        for store in inputs {
            let assumed = frame.argument_shapes(&store);
            let returns = frame.run(store);
            (has_inputs, has_returns) = (true, has_returns || !returns.is_empty());
            for (contract, failure) in contracts.iter().zip(&mut failures).filter(|(_, failure)| failure.is_none()) {
                *failure = match contract.kind {
                    ContractKind::Safe => unsafety(&mut frame),
                    _ => breach(&mut frame, contract, &returns),
                };
                if let Some(failure) = failure {
                    failure.suspects.push(assumed.clone());
                }
            }
            if failures.iter().all(Option::is_some) {
                break 'contexts;
            }
        }
    }
    let conclude = |failure: Option<Failure>| match failure {
        Some(failure) => Proof::Failed(Box::new(failure)),
        None if has_returns => Proof::Proved,
        None => Proof::Vacuous { has_inputs },
    };
    failures.into_iter().map(conclude).collect()
}

/// The assertions in the function's own text that may fail in one of these calls.
pub fn failing_assertions(engine: &mut Engine, contexts: &[Context]) -> Vec<Span> {
    let in_call = |context: &Context| {
        let mut frame = Frame::new(engine, context, Some(Recorder::new(false)));
        let store = frame.enter(context);
        if let Some(store) = frame.assume_requires(store) {
            frame.run(store);
        }
        frame.recorder.unwrap_or_default().failing_assertions.into_keys()
    };
    contexts.iter().flat_map(in_call).collect()
}

/// Whether the condition could not be read, or holds what is not modelled.
fn is_faulty(contract: &Contract) -> bool {
    let mut faulty = false;
    let mut note = |part| faulty |= matches!(part, Part::Expr(expr) if matches!(expr.kind, ExprKind::Unknown { .. }));
    Walker(&mut note).contract(contract);
    faulty
}

fn unsafety(frame: &mut Frame) -> Option<Failure> {
    let troubles = &frame.effects.troubles;
    let trouble =
        troubles.values().min_by_key(|trouble| (!trouble.own, !trouble.cause.is_exception(), trouble.span))?.clone();
    let suspects = frame
        .recorder
        .iter()
        .flat_map(|recorder| troubles.values().filter_map(|trouble| recorder.suspects.get(&trouble.span)));
    Some(Failure { suspects: suspects.cloned().collect(), trouble: Some(trouble), ..Failure::default() })
}

/// Splits the inputs that the condition mentions, and then the other arguments that are flags or have a base case.
fn split(frame: &mut Frame, contract: &Contract, context: &Context, mut stores: Vec<Store>) -> Vec<Store> {
    let mut mentioned = Vec::new();
    let mut note = |part| {
        let slot = match part {
            Part::Expr(expr) => match expr.kind {
                ExprKind::Local(slot) => slot,
                ExprKind::Old(id) => return mentioned.push(Var::Old(id)),
                _ => return,
            },
            Part::Pattern(pattern, _) => match pattern.kind {
                PatternKind::Same(Variable::Local(slot)) => slot,
                _ => return,
            },
        };
        mentioned.extend(
            contract.parameters.iter().position(|&parameter| parameter == slot).map(|at| Var::Input(at as u32)),
        );
    };
    Walker(&mut note).contract(contract);
    let arguments = context.arguments.iter().zip((0..).map(Var::Input));
    mentioned.extend(
        arguments.filter(|(argument, _)| frame.shapes().get(argument.shape).least_size == 1).map(|(_, var)| var),
    );
    let mut done = Vec::new();
    for var in mentioned {
        if done.contains(&var) {
            continue;
        }
        done.push(var);
        let mut finer = Vec::new();
        for store in &stores {
            let Some(val) = store.get(var) else {
                finer.push(store.clone());
                continue;
            };
            for case in cases_by_targets(frame, val.shape).unwrap_or_else(|| cases_of(frame, val.shape)) {
                let mut store = store.clone();
                finer.extend(frame.domain().assume_narrowed(&mut store, val, case).map(|_| store));
            }
        }
        if finer.len() <= MOST_CASES {
            stores = finer;
        }
    }
    stores
}

/// By constructor, by sign, by truth, and by whether a collection is empty.
fn cases_of(frame: &mut Frame, shape: Shape) -> Vec<Shape> {
    if shape == Shape::VALUE {
        return vec![shape];
    }
    let shapes = frame.shapes();
    let node = shapes.node(shape);
    let Scalars { kinds, ints, strings } = &node.scalars;
    let mut cases: Vec<Shape> = node.by_head().map(|alts| shapes.make(Scalars::default(), alts.to_vec())).collect();
    cases.extend((*kinds & Kinds::SINGLE).iter().map(|kind| shapes.of_kinds(kind)));
    cases.push(shapes.of_kinds(*kinds - Kinds::SINGLE));
    cases.extend([Ints::at_most(-1), Ints::one(0), Ints::at_least(1)].map(|sign| shapes.of_ints(ints.meet(&sign))));
    cases.push(shapes.of_strings(strings.clone()));
    cases
}

/// The parts of the shape in each of the targets, if those cover it and none does so alone.
fn cases_by_targets(frame: &mut Frame, shape: Shape) -> Option<Vec<Shape>> {
    const MOST_TARGETS: usize = 4;
    let (targets, shapes) = (&frame.engine.focus.targets, &mut frame.engine.caches.shapes);
    let mut cases: Vec<Shape> = targets.iter().map(|&target| shapes.meet(shape, target)).collect();
    cases.retain(|&case| !case.is_empty() && !shapes.within(shape, case));
    let union = shapes.union(&cases);
    (cases.len() <= MOST_TARGETS && shapes.within(shape, union)).then_some(cases)
}
