//! What a function's text says it is about.

use std::sync::Arc;

use rascal_light_model::Type;
use rascal_light_model::core::{
    BinaryOp, Body, Clause, Effect, Expr, ExprKind, Function, FunctionId, Literal, PatternKind, Primitive, Strategy,
};
use rascal_light_shapes::{Landmarks, Shape};

use super::Engine;
use crate::walk::{Part, Walker};

#[derive(Default)]
pub struct Profile {
    pub landmarks: Arc<Landmarks>,
    /// It may repeat something until the value stays the same.
    pub settles: bool,
    pub depends_on_dialect: bool,
    /// It takes, passes on or states something of an index, so that sizes are worth relating to integers.
    pub needs_indices: bool,
    /// Its own text may give another result on the same values.
    is_erratic: bool,
    /// The shapes of the parameters, for each signature.
    pub signatures: Vec<Vec<Shape>>,
}

impl<'p> Engine<'p> {
    /// Whether calls of the function with equal arguments surely give equal results.
    pub fn is_repeatable(&mut self, id: FunctionId) -> bool {
        const MOST_FUNCTIONS: usize = 32;
        let program = self.program;
        let (mut reached, mut next) = (vec![id], 0);
        while let Some(function) = reached.get(next).map(|&id| program.function(id)) {
            let is_distant = self.graph.is_distant(program, function.id);
            if next == MOST_FUNCTIONS || is_distant || self.profile(function.id).is_erratic {
                return false;
            }
            for callee in &function.callees {
                reached.extend((!reached.contains(callee)).then_some(callee));
            }
            next += 1;
        }
        self.graph.group(program, id).globals.is_empty()
    }

    pub fn profile(&mut self, id: FunctionId) -> Arc<Profile> {
        let function = self.program.function(id);
        // Whether a callee has contracts is part of it.
        let key = (id, self.graph.group(self.program, id).digest);
        if let Some(profile) = self.caches.profiles.get(&key) {
            return Arc::clone(profile);
        }
        let profile = Arc::new(if self.graph.is_distant(self.program, id) {
            self.declared_profile(function)
        } else {
            self.read_profile(function)
        });
        Arc::clone(self.caches.profiles.entry(key).or_insert(profile))
    }

    /// For a function whose text is not analysed.
    fn declared_profile(&mut self, function: &Function) -> Profile {
        let shapes = &mut self.caches.shapes;
        let signatures =
            function.signatures.iter().map(|types| types.iter().map(|ty| shapes.of_type(ty)).collect()).collect();
        Profile { signatures, is_erratic: true, ..Profile::default() }
    }

    fn read_profile(&mut self, function: &'p Function) -> Profile {
        let mut landmarks = self.declared_landmarks();
        landmarks.add_threshold(0);
        let (mut settles, mut depends_on_dialect, mut repeats) =
            (false, false, function.callees.contains(&function.id));
        let mut compares_variables = false;
        let takes_index = |clause: &Clause| matches!(&clause.body, Body::Native(native) if !native.throws.is_empty() && native.parameters.contains(&Type::Int));
        let mut callees = function.callees.iter().map(|&callee| self.program.function(callee));
        let mut needs_indices = !function.contracts.is_empty()
            || function.clauses.iter().any(|clause| clause.result == Type::Int)
            || callees.any(|callee| !callee.contracts.is_empty() || callee.clauses.iter().any(takes_index));
        let is_worldly =
            |clause: &Clause| matches!(&clause.body, Body::Native(native) if native.effect == Effect::World);
        let mut is_erratic = function.unmodelled.is_some()
            || function.clauses.iter().any(|clause| is_worldly(clause) || matches!(clause.body, Body::Foreign));
        let mut note = |part| match part {
            Part::Pattern(pattern, whole) => {
                if whole {
                    let filter = self.keeping_order(false, |engine| engine.static_filter(pattern));
                    landmarks.add_filter(&self.caches.shapes, filter);
                }
                if let PatternKind::Literal(literal) = &pattern.kind {
                    small_int(literal).into_iter().for_each(|number| landmarks.add_threshold(number));
                }
            }
            Part::Expr(expr) => match &expr.kind {
                ExprKind::Binary(first, steps) => {
                    let Some((op, operand, _)) = steps.last().filter(|(op, ..)| is_comparison(*op)) else { return };
                    for number in [&**first, operand].into_iter().filter_map(int_literal) {
                        [number - 1, number, number + 1].into_iter().for_each(|near| landmarks.add_threshold(near));
                    }
                    let is_variable = |expr: &Expr| {
                        matches!(expr.kind, ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Call(..))
                    };
                    compares_variables |= matches!(op, BinaryOp::Equal | BinaryOp::NotEqual)
                        && is_variable(first)
                        && is_variable(operand);
                }
                ExprKind::Solve { .. } => settles = true,
                ExprKind::Assert(_)
                | ExprKind::Primitive(Primitive::Subscript | Primitive::SetSubscript | Primitive::SetSlice, _) => {
                    needs_indices = true
                }
                ExprKind::Apply(..) | ExprKind::Closure(_) => is_erratic = true,
                ExprKind::While(..) => repeats = true,
                ExprKind::Fail(_) => depends_on_dialect = true,
                ExprKind::Visit(visit) => {
                    depends_on_dialect |= matches!(visit.strategy, Strategy::Innermost | Strategy::Outermost)
                }
                _ => {}
            },
        };
        Walker(&mut note).function(function);
        let settles = settles || (repeats && compares_variables);
        Profile {
            landmarks: Arc::new(landmarks),
            settles,
            depends_on_dialect,
            needs_indices,
            is_erratic,
            ..self.declared_profile(function)
        }
    }
}

fn is_comparison(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual)
}

fn int_literal(expr: &Expr) -> Option<i64> {
    match &expr.kind {
        ExprKind::Literal(literal) => small_int(literal),
        ExprKind::Primitive(Primitive::Negate, operand) => Some(-int_literal(operand.first()?)?),
        _ => None,
    }
}

fn small_int(literal: &Literal) -> Option<i64> {
    let Literal::Int(number) = literal else { return None };
    i32::try_from(number).ok().map(i64::from)
}
