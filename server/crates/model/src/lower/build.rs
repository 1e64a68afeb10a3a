//! Short ways to build core nodes.

use crate::core::{
    BinaryOp, Branch, Collection, Element, Expr, ExprKind, Goal, Literal, Pattern, PatternKind, Pitfall, Primitive,
    Slot, Variable,
};
use crate::{ConstructorId, Span, Types};

pub fn node(span: Span, kind: ExprKind) -> Expr {
    Expr { span, kind }
}

pub fn void(span: Span) -> Expr {
    node(span, ExprKind::Void)
}

pub fn boolean(span: Span, value: bool) -> Expr {
    node(span, ExprKind::Literal(Literal::Bool(value)))
}

pub fn integer(span: Span, value: usize) -> Expr {
    node(span, ExprKind::Literal(Literal::Int(value.into())))
}

pub fn string(span: Span, text: &str) -> Expr {
    node(span, ExprKind::Literal(Literal::Str(text.into())))
}

pub fn list(span: Span, elements: impl IntoIterator<Item = Expr>) -> Expr {
    let elements = elements.into_iter().map(|value| Element { value, splice: false });
    node(span, ExprKind::Collection(Collection::List, elements.collect()))
}

pub fn local(span: Span, slot: Slot) -> Expr {
    node(span, ExprKind::Local(slot))
}

pub fn read(span: Span, variable: Variable) -> Expr {
    match variable {
        Variable::Local(slot) => local(span, slot),
        Variable::Global(id) => node(span, ExprKind::Global(id)),
    }
}

pub fn set(span: Span, slot: Slot, value: Expr) -> Expr {
    node(span, ExprKind::Assign(Variable::Local(slot), Box::new(value)))
}

pub fn primitive(span: Span, primitive: Primitive, operands: impl Into<Vec<Expr>>) -> Expr {
    node(span, ExprKind::Primitive(primitive, operands.into()))
}

pub fn binary(span: Span, left: Expr, operator: BinaryOp, right: Expr) -> Expr {
    node(span, ExprKind::Binary(Box::new(left), vec![(operator, right, span)]))
}

/// A single step without slots stands for itself.
pub fn block(span: Span, slots: Vec<Slot>, steps: Vec<Expr>) -> Expr {
    match <[Expr; 1]>::try_from(steps) {
        Ok([step]) if slots.is_empty() => step,
        Ok(step) => node(span, ExprKind::Block(slots, step.into())),
        Err(steps) => node(span, ExprKind::Block(slots, steps)),
    }
}

pub fn branch(goal: Goal, body: Expr) -> Branch {
    Branch { goal, body, retry: None }
}

pub fn conditional(span: Span, goal: Goal, then: Expr, otherwise: Expr) -> Expr {
    node(span, ExprKind::If(vec![branch(goal, then)], Box::new(otherwise)))
}

/// The first in the interpreter's reading, and the second in the manual's.
pub fn readings(span: Span, interpreted: Expr, documented: Expr) -> Expr {
    conditional(span, is_interpreted(span), interpreted, documented)
}

pub fn is_interpreted(span: Span) -> Goal {
    Goal::Test(node(span, ExprKind::IsInterpreted))
}

pub fn test(span: Span, goal: Goal) -> Expr {
    node(span, ExprKind::Test(Box::new(goal)))
}

pub fn not(goal: Goal) -> Goal {
    Goal::Not(Box::new(goal))
}

/// At most one solution, without bindings.
pub fn once(goal: Goal) -> Goal {
    if matches!(goal, Goal::Test(_) | Goal::Not(_)) { goal } else { not(not(goal)) }
}

pub fn and(goals: impl IntoIterator<Item = Goal>) -> Goal {
    let mut flat = Vec::new();
    for goal in goals {
        match goal {
            Goal::And(inner) => flat.extend(inner),
            goal => flat.push(goal),
        }
    }
    <[Goal; 1]>::try_from(flat).map_or_else(Goal::And, |[goal]| goal)
}

/// The conclusion holds for each solution of the premise.
pub fn implies(premise: Goal, conclusion: Goal) -> Goal {
    match premise {
        Goal::And(goals) if goals.is_empty() => conclusion,
        premise => not(and([premise, not(conclusion)])),
    }
}

pub fn any(span: Span) -> Pattern {
    Pattern { span, kind: PatternKind::Any }
}

/// The constructor, with any fields.
pub fn any_built_by(span: Span, id: ConstructorId, types: &Types) -> Pattern {
    let fields = types.constructor(id).fields.iter().map(|_| any(span));
    Pattern { span, kind: PatternKind::Constructor(vec![id], fields.collect(), Vec::new(), None) }
}

pub fn interpreted(test: Pattern, pitfall: Option<Pitfall>) -> Pattern {
    Pattern { span: test.span, kind: PatternKind::Interpreted(Box::new(test), pitfall) }
}

/// Leaves out the patterns that say nothing.
pub fn all(span: Span, patterns: impl IntoIterator<Item = Pattern>) -> Pattern {
    let mut patterns: Vec<_> =
        patterns.into_iter().filter(|pattern| !matches!(pattern.kind, PatternKind::Any)).collect();
    if patterns.len() > 1 {
        return Pattern { span, kind: PatternKind::All(patterns) };
    }
    patterns.pop().unwrap_or_else(|| any(span))
}

/// Whether reading it again costs nothing and can have no effect.
pub fn is_atom(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Void | ExprKind::Literal(_) | ExprKind::Local(_) | ExprKind::Global(_) | ExprKind::Old(_) => true,
        ExprKind::Construct(_, arguments) => arguments.positional.is_empty() && arguments.keywords.is_empty(),
        _ => false,
    }
}
