//! Reading off a contract which constructors its proof should look for.

use rascal_light_model::core::{
    BinaryOp, Contract, ContractKind, Expr, ExprKind, Function, FunctionId, Goal, Local, Pattern, PatternKind,
    Primitive,
};
use rascal_light_model::{ConstructorId, Type, Types};
use rascal_light_shapes::{Filter, FilterKind, Head, Shape, Shapes, with_stack};

use crate::domain::Sought;
use crate::engine::Engine;
use crate::walk::{Part, Walker, destructuring, whole_variable};

/// The patterns at any depth in the goal, each with whether the goal is helped by its matching.
pub(super) fn deep_matches<'p>(goal: &'p Goal, is_positive: bool, found: &mut Vec<(&'p Pattern, bool)>) {
    match goal {
        Goal::Match(pattern, _) if matches!(pattern.kind, PatternKind::Deep(_)) => found.push((pattern, is_positive)),
        Goal::And(goals) | Goal::Or(goals) => {
            goals.iter().for_each(|goal| with_stack(|| deep_matches(goal, is_positive, found)))
        }
        Goal::Not(goal) => with_stack(|| deep_matches(goal, !is_positive, found)),
        Goal::Test(Expr { kind: ExprKind::Test(goal), .. }) => with_stack(|| deep_matches(goal, is_positive, found)),
        _ => {}
    }
}

/// The constructors that the filter looks for at any depth.
fn deep_constructors(shapes: &Shapes, filter: Filter) -> Vec<ConstructorId> {
    let kind = shapes.filter_kind(filter);
    let FilterKind::Deep { inner, .. } = *kind else {
        return kind.parts().into_iter().flat_map(|part| with_stack(|| deep_constructors(shapes, part))).collect();
    };
    let heads = shapes.filter_heads(inner).into_iter().flat_map(|heads| heads.iter());
    heads.filter_map(|head| if let Head::Constructor(id) = head { Some(*id) } else { None }).collect()
}

/// The constructor, if the contract says that the result has one where something else does. For a translation from one
/// type into another, they are those of both sides.
pub(super) fn kept<'p>(engine: &mut Engine<'p>, contract: &'p Contract) -> Option<Sought> {
    let mut matches = Vec::new();
    deep_matches(&contract.condition, true, &mut matches);
    let [given, wanted] = [false, true].map(|side| {
        let filters: Vec<Filter> =
            matches.iter().filter(|it| it.1 == side).map(|it| engine.static_filter(it.0)).collect();
        Vec::from_iter(filters.into_iter().flat_map(|filter| deep_constructors(&engine.caches.shapes, filter)))
    });
    let ids = match wanted.iter().find(|id| given.contains(id)) {
        Some(&common) => vec![common],
        None if given.is_empty() || wanted.is_empty() => return None,
        None => [given, wanted].concat(),
    };
    Sought::new(&mut engine.caches.shapes, ids, None)
}

/// The constructors that the contract rules out, if the result has a `value` or `node` in which shapes cannot do so.
pub(super) fn excluded<'p>(engine: &mut Engine<'p>, function: &'p Function, contract: &'p Contract) -> Option<Sought> {
    let results: Vec<Shape> =
        function.clauses.iter().map(|clause| engine.caches.shapes.of_type(&clause.result)).collect();
    engine.caches.shapes.subterms(&results).contains(&Shape::VALUE).then_some(())?;
    let mut filters = Vec::new();
    Walker(&mut |part| {
        if let Part::Pattern(pattern, true) = part {
            filters.push(engine.static_filter(pattern))
        }
    })
    .goal(&contract.condition);
    let ids: Vec<_> = filters.into_iter().flat_map(|filter| deep_constructors(&engine.caches.shapes, filter)).collect();
    Sought::new(&mut engine.caches.shapes, ids, None)
}

/// The first field whose values are collected or looked up: in the contract and the functions that it calls, or else
/// in the function or the contracts of its callees.
pub(super) fn collected<'p>(engine: &mut Engine<'p>, function: &'p Function, contract: &'p Contract) -> Option<Sought> {
    let program = engine.program;
    let mut found = None;
    let mut look_through = |locals: &'p [Local], walk: &dyn Fn(&mut Walker<'_, 'p>)| {
        walk(&mut Walker(&mut |part| found = found.take().or_else(|| field_in(part, locals, program.types()))));
    };
    look_through(&contract.locals, &|walker| walker.contract(contract));
    for clause in helpers(contract).into_iter().flat_map(|id| &program.function(id).clauses) {
        look_through(&clause.locals, &|walker| walker.clause(clause));
    }
    if contract.kind == ContractKind::Safe {
        function.clauses.iter().for_each(|clause| look_through(&clause.locals, &|walker| walker.clause(clause)));
        let requires = function.contracts.iter().filter(|other| other.kind == ContractKind::Requires);
        let contracts = function.callees.iter().flat_map(|&id| &program.function(id).contracts).chain(requires);
        contracts.for_each(|other| look_through(&other.locals, &|walker| walker.contract(other)));
    }
    let (ids, at) = found.or_else(|| drawn_field(&contract.condition))?;
    Sought::new(&mut engine.caches.shapes, ids, Some(at))
}

/// The functions that the contract calls.
fn helpers(contract: &Contract) -> Vec<FunctionId> {
    let mut helpers = Vec::new();
    Walker(&mut |part| {
        if let Part::Expr(Expr { kind: ExprKind::Call(overloads, _), .. }) = part {
            helpers.extend(&overloads.functions);
        }
    })
    .contract(contract);
    helpers
}

/// Constructors, and the position of a field that they all have.
type Field = (Vec<ConstructorId>, usize);

/// As in `/var(x)`, `d.name in names` and `table[d.name]`.
fn field_in(part: Part, locals: &[Local], types: &Types) -> Option<Field> {
    let key = match part {
        Part::Pattern(Pattern { kind: PatternKind::Deep(inner), .. }, true) => return bound_field(inner),
        Part::Expr(Expr { kind: ExprKind::Primitive(Primitive::Subscript, operands), .. }) => operands.get(1)?,
        Part::Expr(Expr { kind: ExprKind::Binary(first, steps), .. })
            if matches!(steps[..], [(BinaryOp::In | BinaryOp::NotIn, ..)]) =>
        {
            first
        }
        _ => return None,
    };
    let ExprKind::Primitive(Primitive::Field(name), operands) = &key.kind else { return None };
    let ExprKind::Local(slot) = operands.first()?.kind else { return None };
    let declared = &locals.get(slot.0 as usize)?.ty;
    let may_be = |id: &ConstructorId| !matches!(declared, Type::Data(data, _) if *data != types.constructor(*id).data);
    let position =
        |id: ConstructorId| types.constructor(id).fields.iter().position(|field| field.name.as_ref() == Some(name));
    let all = || (0..types.constructors.len() as u32).map(ConstructorId).filter(may_be);
    let at = all().find_map(position)?;
    Some((all().filter(|&id| position(id) == Some(at)).collect(), at))
}

/// As in `all(def(name, _) <- defs, name in names)`.
fn drawn_field(goal: &Goal) -> Option<Field> {
    match goal {
        Goal::Each(pattern, _) => bound_field(pattern),
        Goal::And(goals) => goals.iter().find_map(|goal| with_stack(|| drawn_field(goal))),
        Goal::Not(goal) | Goal::Test(Expr { kind: ExprKind::Test(goal), .. }) => with_stack(|| drawn_field(goal)),
        _ => None,
    }
}

fn bound_field(pattern: &Pattern) -> Option<Field> {
    let PatternKind::Constructor(ids, fields, ..) = &destructuring(pattern)?.kind else { return None };
    let names_it = |field: &Pattern| whole_variable(field).is_some() || matches!(field.kind, PatternKind::Same(_));
    Some((ids.clone(), fields.iter().position(names_it)?))
}
