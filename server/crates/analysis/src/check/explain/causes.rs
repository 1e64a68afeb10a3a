//! Why the analysis, and not the code, may be at fault, and what the user can do about it.

use rascal_light_model::core::{
    BinaryOp, Body, Contract, Expr, ExprKind, Function, FunctionId, Goal, Literal, Pattern, PatternKind, Site,
};
use rascal_light_model::{Span, Type, escape};
use rascal_light_runtime::Order;
use rascal_light_shapes::{Alt, FilterKind, Head, Kinds, Shape, Shapes};
use rustc_hash::FxHashSet;

use super::chain::Loss;
use super::defect::Defect;
use super::demands::callees;
use super::replay::Replay;
use crate::check::Checker;
use crate::check::messages::call_text;
use crate::engine::Context;
use crate::search::{self, Effort};
use crate::walk::{Part, Walker};

/// How many functions are looked through for a cause, the nearest first.
const MOST_FUNCTIONS: usize = 24;

pub struct Cause {
    pub reason: String,
    /// `None` for a guess, which leaves the advice as it would be without it.
    pub advice: Option<String>,
    /// With a note on each.
    pub places: Vec<(Site, String)>,
}

impl Cause {
    pub fn new(reason: impl Into<String>, advice: impl Into<String>) -> Self {
        Self { reason: reason.into(), advice: Some(advice.into()), places: Vec::new() }
    }

    fn at(mut self, function: &Function, span: Span) -> Self {
        self.places.push((Site { function: function.id, span }, "precision is lost here".to_owned()));
        self
    }

    pub fn over_budget() -> Self {
        let advice = "Split the function, or give its callees contracts: a verified one is relied on at each call.";
        Self::new("its proof takes more steps than the analysis allows", advice)
    }
}

/// What keeps the contract itself from being analysed.
pub fn in_contract(contract: &Contract) -> Option<Cause> {
    let mut found = None;
    Walker(&mut |part| match part {
        Part::Expr(Expr { kind: ExprKind::Unknown { reason, .. }, .. })
        | Part::Pattern(Pattern { kind: PatternKind::Unknown { reason, .. }, .. }, _) => found = Some(reason),
        _ => {}
    })
    .contract(contract);
    let advice = "Mend the errors in this contract, its shapes and its function, or state it in other terms.";
    Some(Cause::new(format!("the condition cannot be analysed: {}", found?), advice))
}

pub fn shared_variable(function: &Function) -> Option<Cause> {
    let local = function.clauses.iter().flat_map(|clause| clause.locals.iter()).find(|local| local.shared)?;
    let reason =
        format!("a closure captures `{}`, which is assigned later, so it may hold any value of its type", local.name);
    Some(Cause::new(reason, "Pass the value as an argument, or return it, instead of sharing the variable."))
}

fn is_nonlinear(part: Part) -> bool {
    let is_constant = |kind: &ExprKind| matches!(kind, ExprKind::Literal(_));
    let Part::Expr(expr) = part else { return false };
    let ExprKind::Binary(first, steps) = &expr.kind else { return false };
    steps.iter().enumerate().any(|(at, (operator, operand, _))| match operator {
        BinaryOp::Multiply => !is_constant(&operand.kind) && (at > 0 || !is_constant(&first.kind)),
        BinaryOp::Divide | BinaryOp::Remainder | BinaryOp::Modulo => !is_constant(&operand.kind),
        _ => false,
    })
}

/// A construct of which the analysis knows only the type.
fn coarse_construct(part: Part) -> Option<(Span, &'static str)> {
    match part {
        Part::Pattern(pattern, _) => {
            matches!(pattern.kind, PatternKind::Regex(_)).then_some((pattern.span, "what a regular expression matches"))
        }
        Part::Expr(expr) if is_nonlinear(part) => Some((expr.span, "a product or quotient of two variables")),
        Part::Expr(expr) => match expr.kind {
            ExprKind::Literal(Literal::Real(_) | Literal::Rat(..)) => {
                Some((expr.span, "the value of a `real` or `rat`"))
            }
            ExprKind::Literal(Literal::DateTime(_)) => Some((expr.span, "the value of a `datetime`")),
            _ => None,
        },
    }
}

impl<'p> Checker<'p> {
    /// The function and the user's functions that it reaches.
    fn reached(&self, function: &'p Function) -> Vec<&'p Function> {
        let program = self.engine.program;
        let (mut all, mut seen, mut next) = (vec![function], FxHashSet::from_iter([function.id]), 0);
        while let Some(function) = all.get(next).copied().filter(|_| all.len() < MOST_FUNCTIONS) {
            let callees = function.callees.iter().filter(|&&id| seen.insert(id)).map(|&id| program.function(id));
            all.extend(callees.filter(|callee| !callee.library));
            next += 1;
        }
        all
    }

    pub(super) fn missing_module(&self) -> Option<Cause> {
        let reason = format!("{}, so what it declares is not known", self.engine.program.missing_part()?.reason);
        Some(Cause::new(reason, MEND_MISSING_PART))
    }

    /// An input breaks the contract, but only in an order that `run` does not take.
    pub(super) fn open_order(
        &mut self,
        function: &'p Function,
        contract: &'p Contract,
        contexts: &[Context],
        suspects: &[Vec<Shape>],
    ) -> Option<Cause> {
        let found = search::refute_in(Order::Reversed, &mut self.engine, contract, contexts, suspects, Effort::Quick)?;
        let mut overlaps: Vec<_> =
            self.reached(function).into_iter().filter_map(|it| Some((it, self.overlapping_clauses(it)?))).collect();
        overlaps.sort_by_key(|(function, pair)| pair.iter().any(|&at| function.clauses[at].guard.is_some()));
        let Some(&(owner, pair)) = overlaps.first() else {
            let reason = format!("the order of a set's elements is open, and in another order {}", call_text(&found));
            return Some(Cause::new(reason, "Sort the elements first, or state what holds in every order."));
        };
        let reason = format!(
            "the order of two clauses of `{}` is open, and in the other order {}",
            owner.name,
            call_text(&found)
        );
        let mut cause =
            Cause::new(reason, "Mark the more general clause `default`, or keep the two apart with `when`.");
        let notes = ["this clause takes some arguments", "that this one takes too"];
        cause.places.extend(
            pair.iter()
                .zip(notes)
                .map(|(&at, note)| (Site { function: owner.id, span: owner.clauses[at].header }, note.to_owned())),
        );
        Some(cause)
    }

    fn overlapping_clauses(&mut self, function: &'p Function) -> Option<[usize; 2]> {
        let taken: Vec<Shape> = (function.clauses.iter())
            .map(|clause| {
                let parts = clause.parameters.iter().map(|parameter| self.engine.static_filter(parameter)).collect();
                let shapes = &mut self.engine.caches.shapes;
                let row = shapes.filter(FilterKind::Product(Head::Tuple(clause.parameters.len() as u32), parts));
                shapes.matching(row, Shape::VALUE)
            })
            .collect();
        let pairs = (0..taken.len()).flat_map(|later| (0..later).map(move |earlier| [earlier, later]));
        let mut pairs: Vec<_> = pairs
            .filter(|&[a, b]| function.clauses[a].default == function.clauses[b].default)
            .filter(|&[a, b]| self.engine.caches.shapes.overlaps(taken[a], taken[b]))
            .collect();
        pairs.sort_by_key(|pair| pair.iter().filter(|&&at| function.clauses[at].guard.is_some()).count());
        pairs.first().copied()
    }

    /// A field that may hold anything, if the result can have the defect nowhere else.
    pub(super) fn open_field(&mut self, result: Shape, defect: Option<&Defect>) -> Option<Cause> {
        let (types, shapes) = (self.engine.program.types(), &mut self.engine.caches.shapes);
        let parts = shapes.subterms(&[result]);
        let is_open = |shapes: &Shapes, part: Shape| shapes.get(part).has(Kinds::NODE);
        let is_plain =
            |defect: &Defect| parts.iter().any(|&part| !is_open(shapes, part) && shapes.may_match(defect.term, part));
        if defect.is_some_and(is_plain) || !parts.iter().any(|&part| is_open(shapes, part)) {
            return None;
        }
        fn is_vague(ty: &Type) -> bool {
            matches!(ty.bound(), Type::Value | Type::Node)
                || (!matches!(ty, Type::Function(..)) && ty.parts().any(is_vague))
        }
        let field_of = |alt: &Alt| {
            let Head::Constructor(id) = alt.head else { return None };
            let holds_open = |kid: Shape| shapes.subterms(&[kid]).into_iter().any(|part| is_open(shapes, part));
            let mut fields = types.constructor(id).all_fields().zip(&alt.kids);
            fields.find(|&(field, &kid)| is_vague(&field.ty) && holds_open(kid)).map(|(field, _)| (id, field))
        };
        let Some((id, field)) = parts.iter().flat_map(|&part| &shapes.get(part).alts).find_map(field_of) else {
            let reason = "the result holds a `value` or `node` of which nothing is known";
            return Some(Cause::new(reason, "Give that value a data type, or match it against one."));
        };
        let name = field.name.as_ref().map_or("a field".to_owned(), |name| format!("the field `{}`", escape(name)));
        let (constructor, ty) = (escape(&types.constructor(id).name), types.text(&field.ty));
        Some(Cause::new(
            format!("{name} of `{constructor}` has the type `{ty}`, so any term may hide in it"),
            format!("Give that field a narrower type, or say with a `@requires` what `{constructor}` holds."),
        ))
    }

    pub(super) fn cause_of(&self, loss: &Loss) -> Cause {
        match loss {
            Loss::Callee(id) => self.known_by_type(*id),
            Loss::FunctionValue => Cause::new(
                "the function that is called there is not known, so it may give any value of its type, or throw",
                "State the contract on a caller that passes a particular function.",
            ),
            Loss::Unmodelled(reason) => Cause::new(
                format!("a part of the code is not analysed: {reason}"),
                "Test its value with an `assert` or a pattern before it is used.",
            ),
            Loss::Outgrown => Cause::new(
                "a value grows past the limit of the analysis, and is known by its type from there on",
                "Build it in a function of its own, and state its shape in an `@ensures`.",
            ),
            Loss::Widening => Cause::new(
                "no expression builds it: it comes in where the analysis merges the rounds of a loop or recursion",
                "Move the loop or recursion into a function of its own, with a `@shape` for what it builds in an `@ensures`.",
            ),
        }
    }

    fn known_by_type(&self, id: FunctionId) -> Cause {
        let callee = self.engine.program.function(id);
        let name = &callee.name;
        let by_test = "Test its result with an `assert` or a pattern before it is used.";
        if callee.library {
            let advice = format!(
                "Call `{name}` before the step that gives the value its shape, or test its result with an `assert`."
            );
            Cause::new(format!("of the library's `{name}`, little more than the type of the result is known"), advice)
        } else if callee.clauses.iter().any(|clause| matches!(clause.body, Body::Foreign)) {
            Cause::new(
                format!("`{name}` is known by its type only, since it has no body that can be analysed"),
                by_test,
            )
        } else {
            let reason =
                format!("`{name}` is known by its type only, since it takes more steps than the analysis allows");
            Cause::new(reason, format!("Give `{name}` an `@ensures`: once that is verified, it is relied on here."))
        }
    }

    /// A recursive function of the user's that the goal calls.
    pub(super) fn recursive_helper(&mut self, goal: &Goal) -> Option<&'p Function> {
        let (program, graph) = (self.engine.program, &mut self.engine.graph);
        callees(goal)
            .into_iter()
            .map(|id| program.function(id))
            .find(|it| !it.library && graph.group(program, it.id).is_recursive)
    }

    /// The likeliest cause, where no defect leads to one.
    pub(super) fn likely_cause(&mut self, replay: &Replay<'p>, goal: Option<&'p Goal>) -> Option<Cause> {
        let function = replay.function;
        if let Some(call) = replay.trail.calls.iter().find(|call| call.is_assumed) {
            return Some(self.known_by_type(call.context.function).at(function, call.span));
        }
        if let Some(span) = replay.outgrown {
            return Some(self.cause_of(&Loss::Outgrown).at(function, span));
        }
        let reached = self.reached(function);
        for &owner in &reached {
            match &owner.unmodelled {
                Some((span, _)) if owner.clauses.iter().any(|clause| matches!(clause.body, Body::Foreign)) => {
                    return Some(self.known_by_type(owner.id).at(owner, *span));
                }
                Some((span, reason)) => return Some(self.cause_of(&Loss::Unmodelled(reason.clone())).at(owner, *span)),
                None => {}
            }
        }
        if let Some(helper) = goal.and_then(|goal| self.recursive_helper(goal)) {
            let reason = format!(
                "the condition calls the recursive `{}`, which the analysis follows only where it knows the constructor",
                helper.name
            );
            return Some(Cause::new(
                reason,
                "State the property as a `@shape` if it can be, or check it with a `test`.",
            ));
        }

        if let Some(cause) = shared_variable(function) {
            return Some(cause);
        }
        let mut found = None;
        let mut note = |part| found = found.or(coarse_construct(part));
        goal.into_iter().for_each(|goal| Walker(&mut note).goal(goal));
        Walker(&mut note).function(function);
        let (span, what) = found?;
        let place = (Site { function: function.id, span }, "the analysis does not follow this".to_owned());
        Some(Cause {
            reason: format!("the analysis does not follow {what}, which may be why"),
            advice: None,
            places: vec![place],
        })
    }
}

pub const MEND_MISSING_PART: &str = "Put the module on the search path, or mend the syntax error.";
