//! Following a defect from a result back to where it starts.
//!
//! The values of a call are gone through from the last to the first, and a callee is entered where its result has
//! the defect. Contracts share out the blame: a callee that gets what it does not require is passed over for the
//! place that made its argument, and one that keeps what it promises to remove is where the search ends.

use rascal_light_model::Span;
use rascal_light_model::core::{Body, Expr, ExprKind, Function, FunctionId, Variable};
use rascal_light_shapes::{Kinds, Shape, with_stack};
use rustc_hash::{FxHashMap, FxHashSet};

use super::chain::{Chain, Loss, Role, Step};
use super::defect::Defect;
use super::recording::Recording;
use super::replay::{Replay, Subject};
use crate::check::Checker;
use crate::engine::Context;
use crate::interpret::{Cut, Invocation};
use crate::walk::{Part, Walker};

/// How many calls are analysed again for one contract.
const MOST_REPLAYS: usize = 32;
/// How many calls of a counterexample's run are looked into.
const MOST_RECORDED: usize = 1_000;
/// How many functions are tried on their promises.
const MOST_MEMBERS: usize = 6;

pub struct Tracer<'c, 'p> {
    pub(super) checker: &'c mut Checker<'p>,
    subject: Subject<'p>,
    /// The run of the counterexample, if there is one.
    recording: Option<&'c Recording<'p>>,
    entered: Vec<Context>,
    promises: FxHashMap<FunctionId, Vec<Shape>>,
    /// The functions that have been tried on their promises.
    inducted: FxHashSet<FunctionId>,
    /// The defect that was followed in the end, if the first turned out to be an effect of widening.
    pub underlying: Option<Defect>,
}

fn place_of(expr: &Expr) -> Span {
    if let ExprKind::Visit(visit) = &expr.kind { visit.keyword } else { expr.span }
}

fn is_builder(expr: &Expr) -> bool {
    match &expr.kind {
        ExprKind::Call(overloads, _) => overloads.functions.is_empty(),
        kind => matches!(kind, ExprKind::Construct(..) | ExprKind::Tuple(_) | ExprKind::Collection(..)),
    }
}

/// The expressions whose value may be that of one of these, by their addresses.
fn tails(mut pending: Vec<&Expr>) -> FxHashSet<*const Expr> {
    let mut tails = FxHashSet::default();
    while let Some(expr) = pending.pop() {
        match &expr.kind {
            ExprKind::If(branches, otherwise) => {
                pending.extend(branches.iter().map(|it| &it.body).chain([&**otherwise]))
            }
            ExprKind::Block(_, steps) => pending.extend(steps.last()),
            _ => _ = tails.insert(std::ptr::from_ref(expr)),
        }
    }
    tails
}

impl<'c, 'p> Tracer<'c, 'p> {
    pub fn new(checker: &'c mut Checker<'p>, subject: Subject<'p>, recording: Option<&'c Recording<'p>>) -> Self {
        Self {
            checker,
            subject,
            recording,
            entered: Vec::new(),
            promises: FxHashMap::default(),
            inducted: FxHashSet::default(),
            underlying: None,
        }
    }

    fn has(&mut self, defect: &Defect, shapes: impl IntoIterator<Item = Shape>) -> bool {
        shapes.into_iter().any(|shape| self.checker.engine.caches.shapes.may_match(defect.carrier, shape))
    }

    /// How the defect gets into what the call returns or assigns.
    pub fn in_result(&mut self, replay: &Replay<'p>, defect: &Defect) -> Option<Chain> {
        let returns: Vec<Span> =
            replay.returns.iter().filter(|(_, shape)| self.has(defect, [*shape])).map(|it| it.0).collect();
        let returned = replay.trail.values.iter().map(|(expr, _)| *expr).filter(|expr| returns.contains(&expr.span));
        let wholes = tails(returned.collect());
        let Some(&first) = returns.first() else {
            let is_stored = !defect.is_at_root() && self.has(defect, replay.assigned.iter().copied());
            let own = is_stored.then(|| self.before(replay, replay.trail.values.len(), defect, &wholes)).flatten();
            return own.filter(|chain| !chain.is_kept()).or_else(|| self.in_recursion(replay, defect));
        };
        let Some(chain) = self.before(replay, replay.trail.values.len(), defect, &wholes) else {
            return Some(Chain::at(replay, first, if defect.is_at_root() { Role::Builds } else { Role::Keeps }));
        };
        let last = chain.0.last().map_or(first, |step| step.site.span);
        Some(match returns.iter().find(|span| span.end >= last.end) {
            Some(&span) if !span.covers(last) => chain.then(replay, span, Role::Returns),
            _ => chain,
        })
    }

    /// How the defect gets into the variable that is read at this place.
    pub fn in_variable(&mut self, replay: &Replay<'p>, read: Span, defect: &Defect) -> Option<Chain> {
        let values = &replay.trail.values;
        let end = values.iter().rposition(|&(expr, shape)| expr.span == read && self.has(defect, [shape]))?;
        let ExprKind::Local(slot) = values[end].0.kind else { return None };
        let assigned = values[..end].iter().filter_map(|(expr, _)| match &expr.kind {
            ExprKind::Assign(Variable::Local(other), value) if *other == slot => Some(&**value),
            _ => None,
        });
        self.before(replay, end, defect, &tails(assigned.collect()))
    }

    /// One wrong term can make widening give up a recursion's whole shape. It shows once the recursive calls are taken
    /// to keep their promise, in this function or in another of its group.
    pub fn behind_widening(&mut self, chain: Option<Chain>, call: &Context) -> Option<Chain> {
        let is_merged = |chain: &Chain| chain.0[0].role == Role::Loses(Loss::Widening);
        if self.recording.is_some() || chain.as_ref().is_some_and(|chain| !is_merged(chain)) {
            return chain;
        }
        let (mut calls, mut next) = (vec![call.clone()], 0);
        while let Some(call) = calls.get(next).cloned() {
            next += 1;
            if self.inducted.len() == MOST_MEMBERS || !self.inducted.insert(call.function) {
                continue;
            }
            for promised in self.promised(call.function) {
                let Some(replay) = self.checker.replay(self.subject, &call, Some(Cut::Within(promised)), None) else {
                    continue;
                };
                for inner in replay.trail.calls.iter().filter(|inner| inner.is_recursive) {
                    if calls.iter().all(|known| known.function != inner.context.function) {
                        calls.push(inner.context.clone());
                    }
                }
                let results =
                    self.checker.engine.caches.shapes.join_all(replay.returns.iter().map(|(_, shape)| *shape));
                let Some(defect) = self.checker.defect(results, promised) else { continue };
                if let Some(found) = self.in_result(&replay, &defect).filter(|found| !is_merged(found)) {
                    self.underlying.get_or_insert(defect);
                    return Some(found);
                }
            }
        }
        chain
    }

    /// Where it starts deeper down. Other functions are tried before this one again.
    fn in_recursion(&mut self, replay: &Replay<'p>, defect: &Defect) -> Option<Chain> {
        let mut calls: Vec<&Invocation> = replay.trail.calls.iter().filter(|call| call.is_recursive).collect();
        calls.retain(|call| self.comes_out_of(replay, call, defect));
        calls.sort_by_key(|call| {
            self.entered.iter().any(|it| it.function == call.context.function)
                || call.context.function == replay.function.id
        });
        let mut merged = None;
        for call in calls {
            if let Some(chain) = self.enter(call, defect).filter(|chain| chain.0[0].role != Role::Loses(Loss::Widening))
            {
                return Some(chain.then(replay, call.span, self.comes_from(call)));
            }
            merged.get_or_insert_with(|| Chain::at(replay, call.span, Role::Loses(Loss::Widening)));
        }
        merged
    }

    fn comes_out_of(&mut self, replay: &Replay, call: &Invocation, defect: &Defect) -> bool {
        let result = replay.trail.values.get(call.position).filter(|(expr, _)| expr.span == call.span);
        self.has(defect, result.map(|(_, shape)| *shape))
            || (!defect.is_at_root()
                && call
                    .assigned
                    .iter()
                    .any(|&[before, after]| self.has(defect, [after]) && !self.has(defect, [before])))
    }

    pub(super) fn is_known_by_type(&self, call: &Invocation) -> bool {
        let clauses = &self.checker.engine.program.function(call.context.function).clauses;
        call.is_assumed || clauses.iter().any(|clause| matches!(clause.body, Body::Foreign))
    }

    pub(super) fn comes_from(&self, call: &Invocation) -> Role {
        Role::ComesFrom(self.checker.engine.program.function(call.context.function).name.clone())
    }

    pub(super) fn replay(&mut self, call: &Invocation, defect: Option<&Defect>) -> Option<Replay<'p>> {
        let most = if call.recorded.is_some() { MOST_RECORDED } else { MOST_REPLAYS };
        if self.entered.len() == most || (call.recorded.is_none() && self.entered.contains(&call.context)) {
            return None;
        }
        self.entered.push(call.context.clone());
        match self.recording.zip(call.recorded) {
            Some((recording, number)) => Some(recording.replay(&mut self.checker.engine, number)),
            None => self.checker.replay(
                self.subject,
                &call.context,
                defect.map(|defect| Cut::Without(defect.carrier)),
                None,
            ),
        }
    }

    fn enter(&mut self, call: &Invocation, defect: &Defect) -> Option<Chain> {
        let replay = self.replay(call, Some(defect))?;
        with_stack(|| self.in_result(&replay, defect))
    }

    /// Its source among the values before `end`. A defect of a whole value is looked for in `wholes` alone.
    /// `None` if it is in the input, and no more can be said.
    fn before(
        &mut self,
        replay: &Replay<'p>,
        end: usize,
        defect: &Defect,
        wholes: &FxHashSet<*const Expr>,
    ) -> Option<Chain> {
        let is_given = self.has(defect, replay.arguments.iter().copied());
        // The places after the one at hand, the last first; and the last of them that could have removed it.
        let (mut later, mut keeper, mut earliest) = (Vec::<Step>::new(), None, None);
        for (at, &(expr, shape)) in replay.trail.values[..end].iter().enumerate().rev() {
            let calls: Vec<&Invocation> = replay.trail.calls_at(at).collect();
            let is_here = self.has(defect, [shape]) || calls.iter().any(|call| self.comes_out_of(replay, call, defect));
            if !is_here
                || calls.iter().any(|call| call.is_recursive)
                || (defect.is_at_root() && !wholes.contains(&std::ptr::from_ref(expr)))
            {
                continue;
            }
            let found = if calls.is_empty() {
                self.in_expression(replay, at, defect, is_given)
            } else {
                self.in_call(replay, &calls, defect)
            };
            match found {
                Found::Source(mut chain) => {
                    later.retain(|step| step.role == Role::Traverses || step.site.span.end >= expr.span.end);
                    chain.0.extend(later.into_iter().rev());
                    return Some(chain);
                }
                Found::Passage(chain) => {
                    let step = chain.0.last().cloned().filter(|step| later.iter().all(|other| other.site != step.site));
                    let role = |step: Step| {
                        if matches!(expr.kind, ExprKind::Visit(_)) {
                            Step { role: Role::Traverses, ..step }
                        } else {
                            step
                        }
                    };
                    keeper.get_or_insert_with(|| {
                        Chain(chain.0.iter().cloned().chain(later.iter().rev().cloned()).collect())
                    });
                    later.extend(step.map(role).filter(|step| step.role != Role::Keeps));
                }
                Found::Nothing => {}
            }
            earliest = Some(at);
        }
        if is_given {
            return keeper;
        }
        let mut chain = self.out_of_nothing(replay, earliest?, defect);
        later.retain(|step| chain.0.iter().all(|other| other.site != step.site));
        chain.0.extend(later.into_iter().rev());
        Some(chain)
    }

    fn in_expression(&mut self, replay: &Replay<'p>, at: usize, defect: &Defect, is_given: bool) -> Found {
        let (expr, shape) = replay.trail.values[at];
        let shapes = &mut self.checker.engine.caches.shapes;
        if is_builder(expr) && shapes.may_match(defect.term, shape) {
            // What the input has too may only be put together again here.
            if is_given && !shapes.must_match(defect.term, shape) && !self.rules_out(replay.function.id, defect) {
                return Found::Passage(Chain::at(replay, expr.span, Role::Keeps));
            }
            return Found::Source(self.built(replay, at, defect));
        }
        match expr.kind {
            ExprKind::Visit(_) => Found::Passage(Chain::at(replay, place_of(expr), Role::Keeps)),
            // An operator computes its value, whatever its operands are.
            ExprKind::Binary(..) if defect.is_at_root() => Found::Source(Chain::at(replay, expr.span, Role::Builds)),
            _ if defect.is_at_root() && is_given => Found::Passage(Chain::at(replay, expr.span, Role::Keeps)),
            _ => Found::Nothing,
        }
    }

    fn in_call(&mut self, replay: &Replay<'p>, calls: &[&Invocation], defect: &Defect) -> Found {
        for &call in calls {
            if let Some(chain) = self.against_requires(replay, call) {
                return Found::Source(chain);
            }
            let (program, shapes) = (self.checker.engine.program, &self.checker.engine.caches.shapes);
            let callee = program.function(call.context.function);
            let may_call_back = |shape| shapes.holds_closure(shape) || shapes.get(shape).has(Kinds::FUNCTION);
            if self.is_known_by_type(call) || (callee.library && !call.context.shapes().any(may_call_back)) {
                continue;
            }
            let chain = self.enter(call, defect);
            let Some(chain) = self.behind_widening(chain, &call.context) else { continue };
            let is_kept = chain.is_kept() && !(call.context.meets_requires && self.rules_out(callee.id, defect));
            if is_kept && !self.traverses(callee) && self.rules_out(replay.function.id, defect) {
                return Found::Passage(Chain::at(replay, call.span, Role::Keeps));
            }
            let chain = chain.then(replay, call.span, self.comes_from(call));
            return if is_kept { Found::Passage(chain) } else { Found::Source(chain) };
        }
        Found::Nothing
    }

    /// The source of what an argument has against the callee's `@requires`.
    pub(super) fn against_requires(&mut self, replay: &Replay<'p>, call: &Invocation) -> Option<Chain> {
        if call.context.meets_requires {
            return None;
        }
        let (position, defect) = self.checker.argument_defect(&call.context)?;
        let mut called = None;
        Walker(&mut |part| match part {
            Part::Expr(Expr { span, kind: ExprKind::Call(_, arguments) | ExprKind::Apply(_, arguments) })
                if *span == call.span =>
            {
                called = arguments.positional.get(position)
            }
            _ => {}
        })
        .function(replay.function);
        let chain = self.before(replay, call.position, &defect, &tails(Vec::from_iter(called)));
        let name = self.checker.engine.program.function(call.context.function).name.clone();
        Some(chain.unwrap_or(Chain(Vec::new())).then(replay, call.span, Role::Violates(name, defect.text)))
    }

    /// A term that is wrong for what one of its parts is may owe that part to a callee that promises better.
    fn built(&mut self, replay: &Replay<'p>, at: usize, defect: &Defect) -> Chain {
        let (expr, later) = (replay.trail.values[at].0, &replay.trail.values[at + 1..]);
        // A bare `or()` says little without the term that it is made for.
        let is_bare =
            matches!(&expr.kind, ExprKind::Construct(_, it) | ExprKind::Call(_, it) if it.positional.is_empty());
        let around =
            later.iter().map(|(outer, _)| *outer).find(|outer| outer.span.covers(expr.span) && outer.span != expr.span);
        let span =
            place_of(around.filter(|outer| is_bare && matches!(outer.kind, ExprKind::Construct(..))).unwrap_or(expr));
        let earlier = replay.trail.calls.iter().rev().filter(|call| call.position < at && defect.part != defect.term);
        for call in earlier {
            let Some(&(_, result)) = replay.trail.values.get(call.position).filter(|it| it.0.span == call.span) else {
                continue;
            };
            let result = if call.is_recursive {
                self.checker.engine.caches.shapes.rejected(defect.carrier, result)
            } else {
                result
            };
            for promised in self.promised(call.context.function) {
                let Some(own) = self.checker.defect(result, promised) else { continue };
                if self.checker.engine.caches.shapes.overlaps(own.misplaced, defect.misplaced)
                    && let Some(chain) = self.enter(call, &own)
                {
                    return chain.then(replay, call.span, self.comes_from(call)).then(
                        replay,
                        span,
                        Role::Wraps(defect.text.clone()),
                    );
                }
            }
        }
        Chain::at(replay, span, Role::Builds)
    }

    /// Whether the function promises a result without the defect.
    fn rules_out(&mut self, id: FunctionId, defect: &Defect) -> bool {
        self.promised(id).into_iter().any(|shape| !self.has(defect, [shape]))
    }

    /// One that does not go through its input can hardly be meant to clean it.
    fn traverses(&mut self, function: &Function) -> bool {
        let engine = &mut self.checker.engine;
        let mut traverses = engine.graph.group(engine.program, function.id).is_recursive;
        Walker(&mut |part| traverses |= matches!(part, Part::Expr(Expr { kind: ExprKind::Visit(_), .. })))
            .function(function);
        traverses
    }

    fn promised(&mut self, id: FunctionId) -> Vec<Shape> {
        let function = self.checker.engine.program.function(id);
        self.promises.entry(id).or_insert_with(|| self.checker.promised_results(function)).clone()
    }

    /// The first value with the defect, which none of its operands has.
    fn out_of_nothing(&mut self, replay: &Replay<'p>, at: usize, defect: &Defect) -> Chain {
        let (expr, _) = replay.trail.values[at];
        let callee = replay.trail.calls_at(at).next().map(|call| call.context.function);
        let loss = match &expr.kind {
            _ if replay.outgrown == Some(expr.span) => Loss::Outgrown,
            ExprKind::Unknown { reason, .. } => Loss::Unmodelled(reason.clone()),
            ExprKind::Call(overloads, _) if !overloads.functions.is_empty() => {
                let callee = callee.unwrap_or(overloads.functions[0]);
                let is_assumed = replay.trail.calls_at(at).any(|call| self.is_known_by_type(call));
                if is_assumed || self.checker.engine.program.function(callee).library {
                    Loss::Callee(callee)
                } else {
                    Loss::Widening
                }
            }
            ExprKind::Apply(..) => callee.map_or(Loss::FunctionValue, Loss::Callee),
            ExprKind::Global(_) if self.has(defect, replay.environment.iter().copied()) => {
                return Chain::at(replay, expr.span, Role::Keeps);
            }
            ExprKind::Local(_) | ExprKind::Global(_) if !defect.is_at_root() => {
                return self
                    .in_recursion(replay, defect)
                    .unwrap_or_else(|| Chain::at(replay, expr.span, Role::Loses(Loss::Widening)));
            }
            ExprKind::Visit(_) => {
                let shapes = &mut self.checker.engine.caches.shapes;
                let inside =
                    replay.trail.values[..at].iter().rev().take_while(|(inner, _)| expr.span.covers(inner.span));
                let mut builders =
                    inside.filter(|(inner, shape)| is_builder(inner) && shapes.may_match(defect.part, *shape));
                return match builders.next().filter(|_| defect.part != defect.term) {
                    Some((inner, _)) => Chain::at(replay, inner.span, Role::Builds).then(
                        replay,
                        place_of(expr),
                        Role::Wraps(defect.text.clone()),
                    ),
                    None => self.built(replay, at, defect),
                };
            }
            _ => return self.built(replay, at, defect),
        };
        Chain::at(replay, place_of(expr), Role::Loses(loss))
    }
}

enum Found {
    Source(Chain),
    /// The defect was there before, and this chain says how it gets through.
    Passage(Chain),
    Nothing,
}
