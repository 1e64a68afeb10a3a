//! The value of each expression and the context of each call, kept while a failed proof is explained.

use rascal_light_model::Span;
use rascal_light_model::core::Expr;
use rascal_light_shapes::{Filter, Shape};

use super::Frame;
use crate::domain::{Val, Var};
use crate::engine::{Context, Summary};

#[derive(Default)]
pub struct Trail<'p> {
    /// In the order in which their evaluation ended.
    pub values: Vec<(&'p Expr, Shape)>,
    pub calls: Vec<Invocation>,
    pub cut: Option<Cut>,
}

/// What is taken for granted of recursive calls. A defect that is left then starts in the call at hand.
#[derive(Clone, Copy)]
pub enum Cut {
    /// They give nothing that this matches.
    Without(Filter),
    /// Those that can give a value of this shape do.
    Within(Shape),
}

pub struct Invocation {
    pub span: Span,
    /// How many values came before it, and so where its own stands if it returns.
    pub position: usize,
    pub context: Context,
    pub is_assumed: bool,
    pub is_recursive: bool,
    /// The globals that it assigns: what each held before, and after.
    pub assigned: Vec<[Shape; 2]>,
    /// If the trail is that of a run, the number of this call in it.
    pub recorded: Option<usize>,
}

impl Trail<'_> {
    /// The calls that give the value at this position.
    pub fn calls_at(&self, position: usize) -> impl Iterator<Item = &Invocation> {
        let first = self.calls.partition_point(|call| call.position < position);
        let span = self.values[position].0.span;
        self.calls[first..]
            .iter()
            .take_while(move |call| call.position == position)
            .filter(move |call| call.span == span)
    }
}

impl<'p> Frame<'_, 'p> {
    /// Gives the value to go on with.
    pub(super) fn trail_value(&mut self, expr: &'p Expr, val: Val) -> Option<Val> {
        let Some(trail) = self.recorder.as_mut().and_then(|recorder| recorder.trail.as_mut()) else { return Some(val) };
        trail.values.push((expr, val.shape));
        let is_recursive = trail.calls_at(trail.values.len() - 1).any(|call| call.is_recursive);
        let Some(cut) = trail.cut.filter(|_| is_recursive) else { return Some(val) };
        let rest = match cut {
            Cut::Without(filter) => self.shapes().rejected(filter, val.shape),
            Cut::Within(shape) if self.shapes().overlaps(val.shape, shape) => self.shapes().meet(val.shape, shape),
            Cut::Within(_) => return Some(val),
        };
        self.inhabited(rest)
    }

    pub(super) fn trail_call(&mut self, span: Span, context: &Context, summary: &Summary) {
        let Some(trail) = self.recorder.as_mut().and_then(|recorder| recorder.trail.as_mut()) else { return };
        let (program, graph) = (self.engine.program, &mut self.engine.graph);
        let is_recursive =
            graph.group(program, context.function).digest == graph.group(program, self.function.id).digest;
        let assigned = context
            .environment
            .iter()
            .filter(|(var, _)| matches!(var, Var::Global(_)) && summary.assigned.contains(var));
        trail.calls.push(Invocation {
            span,
            position: trail.values.len(),
            context: context.clone(),
            is_assumed: summary.is_assumed,
            is_recursive,
            recorded: None,
            assigned: assigned
                .filter_map(|&(var, before)| Some([before, summary.exit.as_ref()?.get(var)?.shape]))
                .collect(),
        });
    }
}
