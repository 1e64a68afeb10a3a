//! The run of a counterexample, in the form that the analysis gives its own replays. One tracer then serves both.

use rascal_light_model::core::{Expr, ExprKind, FunctionId, GlobalId, Site, Variable};
use rascal_light_model::{Program, Span};
use rascal_light_runtime::{Entry, Stop, Value};
use rascal_light_shapes::Shape;
use rustc_hash::FxHashMap;

use super::replay::Replay;
use crate::engine::Engine;
use crate::interpret::{Invocation, Trail};
use crate::search::{Input, Trial, shape_of};
use crate::walk::{Part, Walker};

/// A run whose values have more subterms than this, all together, is not gone through.
const MOST_WEIGHT: u64 = 400_000;

/// One clause, run for one call.
struct Activation<'p> {
    function: FunctionId,
    arguments: Vec<Value>,
    span: Span,
    values: Vec<(&'p Expr, Value)>,
    /// Each with the number of values before it.
    callees: Vec<(usize, usize)>,
    /// The last value that it or a callee has assigned to each global.
    assigned: Vec<(GlobalId, Value)>,
}

impl Activation<'_> {
    fn assign(&mut self, id: GlobalId, value: Value) {
        self.assigned.retain(|(other, _)| *other != id);
        self.assigned.push((id, value));
    }
}

pub struct Recording<'p> {
    pub outcome: Result<Option<Value>, Stop>,
    pub broken_calls: Vec<Site>,
    /// Each after those that it calls.
    activations: Vec<Activation<'p>>,
}

impl<'p> Recording<'p> {
    pub fn new(program: &'p Program, input: &Input) -> Option<Self> {
        let (mut trial, overloads) = (Trial::new(program), program.overloads_of(input.function));
        trial.start(input)?;
        let (outcome, journal) =
            trial.interpreter.with_journal(|it| it.call(&overloads, &input.arguments, &input.keywords));
        let weight = |entry: &Entry| if let Entry::Value(_, value) = entry { value.weight() } else { 0 };
        let is_light = journal.iter().map(weight).fold(0, u64::saturating_add) <= MOST_WEIGHT;
        let activations = if is_light { activations(program, journal) } else { Vec::new() };
        Some(Self { outcome, broken_calls: trial.interpreter.trace().broken_preconditions.clone(), activations })
    }

    pub fn outermost(&self) -> Option<usize> {
        self.activations.len().checked_sub(1)
    }

    pub fn replay(&self, engine: &mut Engine<'p>, number: usize) -> Replay<'p> {
        let Activation { function, arguments, values, callees, assigned, .. } = &self.activations[number];
        let call = |&(position, number): &(usize, usize)| {
            let callee = &self.activations[number];
            let declared = engine.declared_contexts(callee.function).into_iter().next()?;
            let shapes = &mut engine.caches.shapes;
            let mut context = declared.with_shapes(callee.arguments.iter().map(|value| shape_of(shapes, value)));
            context.meets_requires = !self.broken_calls.contains(&Site { function: *function, span: callee.span });
            let assigned = callee.assigned.iter().map(|(_, value)| [Shape::EMPTY, shape_of(shapes, value)]).collect();
            let (is_assumed, is_recursive) = (false, false);
            Some(Invocation {
                span: callee.span,
                position,
                context,
                is_assumed,
                is_recursive,
                assigned,
                recorded: Some(number),
            })
        };
        let calls = callees.iter().filter_map(call).collect();
        let mut shape = |value| shape_of(&mut engine.caches.shapes, value);
        let values: Vec<_> = values.iter().map(|(expr, value)| (*expr, shape(value))).collect();
        let globals = values.iter().filter(|(expr, _)| matches!(expr.kind, ExprKind::Global(_)));
        Replay {
            function: engine.program.function(*function),
            arguments: arguments.iter().map(&mut shape).collect(),
            environment: globals.map(|(_, shape)| *shape).collect(),
            returns: Vec::from_iter(values.last().map(|(expr, shape)| (expr.span, *shape))),
            assigned: assigned.iter().map(|(_, value)| shape(value)).collect(),
            trail: Trail { values, calls, cut: None },
            troubles: Vec::new(),
            outgrown: None,
            breach: None,
        }
    }
}

fn activations(program: &Program, journal: Vec<Entry>) -> Vec<Activation<'_>> {
    let mut exprs: FxHashMap<FunctionId, FxHashMap<usize, &Expr>> = FxHashMap::default();
    let (mut open, mut done) = (Vec::<Activation>::new(), Vec::new());
    for entry in journal {
        match entry {
            Entry::Enter(function, arguments, span) => {
                exprs.entry(function).or_insert_with(|| expressions_of(program, function));
                open.push(Activation {
                    function,
                    arguments,
                    span,
                    values: Vec::new(),
                    callees: Vec::new(),
                    assigned: Vec::new(),
                });
            }
            Entry::Value(address, value) => {
                let Some(current) = open.last_mut() else { continue };
                let Some(&expr) = exprs[&current.function].get(&address) else { continue };
                if let ExprKind::Assign(Variable::Global(id), _) = expr.kind {
                    current.assign(id, value.clone());
                }
                current.values.push((expr, value));
            }
            Entry::Leave(has_applied) => {
                let Some(left) = open.pop().filter(|_| has_applied) else { continue };
                if let Some(caller) = open.last_mut() {
                    caller.callees.push((caller.values.len(), done.len()));
                    left.assigned.iter().for_each(|(id, value)| caller.assign(*id, value.clone()));
                }
                done.push(left);
            }
        }
    }
    done
}

fn expressions_of(program: &Program, function: FunctionId) -> FxHashMap<usize, &Expr> {
    let mut all = FxHashMap::default();
    let mut note = |part| {
        if let Part::Expr(expr) = part {
            all.insert(Entry::address_of(expr), expr);
        }
    };
    Walker(&mut note).function(program.function(function));
    all
}
