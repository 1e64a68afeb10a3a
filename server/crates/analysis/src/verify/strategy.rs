//! The ways in which a proof is attempted, and what each attends to.

use super::sought::{self, deep_matches};
use crate::domain::Tracked;
use rascal_light_model::core::Pattern;
use rascal_light_model::core::{
    BinaryOp, Collection, Contract, ContractKind, Expr, ExprKind, Function, Goal, Literal, PatternKind, Primitive,
};
use rascal_light_model::{Program, Type};
use rascal_light_shapes::{Digest, Filter, Shape};
use rustc_hash::FxHashSet;

use crate::engine::{Engine, Focus, Precision};
use crate::walk::{Part, Walker, neighbours_in};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Strategy {
    /// Widening heads for the shapes that the contracts name.
    is_aimed: bool,
    pub by_contracts: bool,
    pub by_cases: bool,
    tracked: Tracked,
}

/// What the text of a contract suggests that its proof needs.
#[derive(Default)]
struct Needs {
    surely: Tracked,
    /// It asks whether something is there, and to say where in a list may help.
    perhaps_order: bool,
    /// It compares values or calls a function, which shapes alone may decide.
    perhaps_relations: bool,
    /// It says that an integer is new to a collection, as one above all elements is.
    perhaps_bounds: bool,
}

fn is_literal(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Literal(_) | ExprKind::Collection(..) | ExprKind::Construct(..) | ExprKind::Map(..))
}

fn is_numeric(expr: &Expr, program: &Program) -> bool {
    match &expr.kind {
        ExprKind::Literal(literal) => matches!(literal, Literal::Int(_)),
        ExprKind::Primitive(primitive, _) => matches!(primitive, Primitive::Negate),
        ExprKind::Binary(first, steps) => {
            is_numeric(first, program) || steps.iter().any(|step| is_numeric(&step.1, program))
        }
        ExprKind::Call(overloads, _) => overloads
            .functions
            .iter()
            .flat_map(|&id| &program.function(id).clauses)
            .any(|clause| clause.result == Type::Int),
        _ => false,
    }
}

/// Whether it compares something that it draws from a collection with an integer that is no constant.
fn bounds_elements(contract: &Contract) -> bool {
    let (mut binds_number, mut compares) = (false, false);
    let mut note = |part| match part {
        Part::Pattern(Pattern { kind: PatternKind::Bind(slot), .. }, _) => {
            binds_number |= Type::Int.is_subtype_of(&contract.locals[slot.0 as usize].ty)
        }
        Part::Expr(Expr { kind: ExprKind::Binary(first, steps), .. }) => {
            let is_order = |op| {
                matches!(op, BinaryOp::Less | BinaryOp::LessOrEqual | BinaryOp::Greater | BinaryOp::GreaterOrEqual)
            };
            compares |= steps.last().is_some_and(|(op, last, _)| {
                is_order(*op) && !is_literal(last) && (steps.len() > 1 || !is_literal(first))
            });
        }
        _ => {}
    };
    Walker(&mut note).contract(contract);
    binds_number && compares
}

fn compares_neighbours(contract: &Contract) -> bool {
    let mut found = false;
    Walker(&mut |part| found |= matches!(part, Part::Pattern(pattern, _) if neighbours_in(pattern).is_some()))
        .contract(contract);
    found && bounds_elements(contract)
}

impl Needs {
    fn of(contract: &Contract, program: &Program) -> Self {
        let (mut needs, mut matches) = (Self::default(), Vec::new());
        deep_matches(&contract.condition, true, &mut matches);
        // That something occurs in a list is a matter of its order.
        needs.surely.order = matches.iter().any(|it| it.1) && matches.iter().all(|it| it.1);
        needs.perhaps_order = contract.kind == ContractKind::Safe || matches.iter().any(|it| it.1);
        let mut note = |part| match part {
            Part::Expr(expr) => match &expr.kind {
                ExprKind::Binary(_, steps) => {
                    let is_membership = steps.iter().any(|step| matches!(step.0, BinaryOp::In | BinaryOp::NotIn));
                    let is_equality = steps.iter().any(|step| matches!(step.0, BinaryOp::Equal | BinaryOp::NotEqual));
                    needs.perhaps_bounds |= steps.iter().any(|step| step.0 == BinaryOp::NotIn);
                    needs.perhaps_relations |= !is_numeric(expr, program);
                    if !is_equality || is_numeric(expr, program) || !steps.iter().any(|step| is_literal(&step.1)) {
                        needs.surely.numbers = true;
                        needs.surely.inclusions |= is_membership || !is_numeric(expr, program);
                    }
                    needs.perhaps_order |= is_membership || (is_equality && !is_numeric(expr, program));
                }
                ExprKind::Call(overloads, _) => {
                    needs.perhaps_relations |= !is_numeric(expr, program);
                    needs.perhaps_order |=
                        overloads.functions.iter().any(|&id| ["head", "tail"].contains(&&*program.function(id).name));
                    needs.surely.order |= overloads.functions.iter().any(|&id| program.function(id).name == "last");
                }
                ExprKind::Global(_) | ExprKind::Old(_) => needs.surely.globals = true,
                ExprKind::Primitive(Primitive::Subscript, _) => needs.perhaps_order = true,
                _ => {}
            },
            Part::Pattern(pattern, _) => {
                needs.surely.order |=
                    matches!(&pattern.kind, PatternKind::Collection(Collection::List, items) if items.len() > 1);
                needs.perhaps_relations |= matches!(pattern.kind, PatternKind::Same(_));
                needs.perhaps_order |= matches!(pattern.kind, PatternKind::Shape(_) | PatternKind::Collection(..));
            }
        };
        Walker(&mut note).contract(contract);
        needs.perhaps_order |= matches.is_empty() && !needs.surely.numbers;
        needs
    }
}

fn count_shapes(goal: &Goal) -> usize {
    let mut count = 0;
    Walker(&mut |part| {
        count += usize::from(matches!(part, Part::Pattern(it, _) if matches!(it.kind, PatternKind::Shape(_))))
    })
    .goal(goal);
    count
}

impl Strategy {
    /// The cheapest first.
    pub fn all_for<'p>(engine: &mut Engine<'p>, function: &'p Function, contract: &'p Contract) -> Vec<Self> {
        let is_aimed = match contract.kind {
            // What a callee requires is mostly a shape.
            ContractKind::Safe => !engine.program.shapes().is_empty(),
            _ => count_shapes(&contract.condition) > contract.premise.as_ref().map_or(0, count_shapes),
        };
        let needs = Needs::of(contract, engine.program);
        let plain = Self { is_aimed, tracked: needs.surely, ..Self::default() };
        let has_lemmas = function.callees.iter().any(|&callee| !engine.program.function(callee).contracts.is_empty());
        let program = engine.program;
        let nearby = || {
            function.callees.iter().flat_map(|&callee| &program.function(callee).contracts).chain(&function.contracts)
        };
        let ascent =
            compares_neighbours(contract) || (contract.kind == ContractKind::Safe && nearby().any(compares_neighbours));
        let sought = sought::kept(engine, contract).or_else(|| sought::excluded(engine, function, contract));
        let tracked = Tracked { sought, ..plain.tracked };
        let first =
            Self { tracked: if bounds_elements(contract) { tracked.with_bounds(ascent) } else { tracked }, ..plain };
        let mut all = Vec::from_iter(has_lemmas.then_some(Self { by_contracts: true, ..first }));
        all.push(first);
        all.push(plain);
        if needs.perhaps_order {
            all.push(Self { tracked: Tracked { order: true, ..plain.tracked }, ..plain });
        }
        let is_safe = contract.kind == ContractKind::Safe;
        let related = is_safe || needs.perhaps_relations;
        let tracked = Tracked {
            numbers: plain.tracked.numbers || is_aimed || related,
            inclusions: plain.tracked.inclusions || related,
            ..plain.tracked
        };
        let sought = sought::collected(engine, function, contract).filter(|_| tracked.inclusions);
        all.splice(1..1, sought.map(|_| Self { tracked: Tracked { sought, ..tracked }, ..plain }));
        all.extend([Self { by_cases: true, ..plain }, Self { tracked, ..plain }]);

        let gives_number = function.clauses.iter().any(|clause| clause.result == Type::Int);
        if (needs.perhaps_bounds && gives_number) || (is_safe && nearby().any(bounds_elements)) {
            all.push(Self { tracked: tracked.with_bounds(ascent), ..plain });
        }
        all.push(Self { by_cases: true, tracked: Tracked { order: needs.perhaps_order, ..plain.tracked }, ..plain });
        all.extend(is_aimed.then_some(Self { is_aimed: false, by_cases: true, ..plain }));
        Self::usable(all, program)
    }

    pub fn for_assertions(program: &Program) -> Vec<Self> {
        let numbers = Tracked { numbers: true, ..Tracked::default() };
        let all = [numbers, Tracked { inclusions: true, order: true, ..numbers }, numbers.with_bounds(false)];
        Self::usable(all.map(|tracked| Self { tracked, ..Self::default() }).into(), program)
    }

    /// Each once, and without what is unsound for the program.
    fn usable(mut all: Vec<Self>, program: &Program) -> Vec<Self> {
        // Trees that differ in their layout are equal, yet are different elements of a set, and hide subterms from shapes.
        for strategy in all.iter_mut().filter(|_| program.types().has_trees()) {
            strategy.tracked =
                Tracked { inclusions: false, bounds: false, ascent: false, sought: None, ..strategy.tracked };
        }
        let mut seen = FxHashSet::default();
        all.retain(|&strategy| seen.insert(strategy));
        all
    }

    /// Cases multiply the work on relations, which is worth it only where that was little.
    pub fn is_dearest(self) -> bool {
        self.by_cases && self.tracked.relates()
    }

    /// Whether it does all the work of the other, and so runs out of steps where that does.
    pub fn covers(self, other: Self) -> bool {
        let [own, others] = [self, other].map(|it| Self { by_contracts: !it.by_contracts, ..it }.switches());
        self.is_aimed == other.is_aimed && own.into_iter().zip(others).all(|(own, others)| own >= others)
    }

    /// Each switch, with its name for the log.
    fn switches(self) -> [(&'static str, bool); 10] {
        let Tracked { numbers, inclusions, bounds, ascent, globals, order, sought } = self.tracked;
        [
            ("aimed", self.is_aimed),
            ("by-contracts", self.by_contracts),
            ("by-cases", self.by_cases),
            ("numbers", numbers),
            ("inclusions", inclusions),
            ("bounds", bounds),
            ("ascent", ascent),
            ("globals", globals),
            ("order", order),
            ("containment", sought.is_some()),
        ]
    }

    pub fn words(self) -> String {
        Vec::from_iter(self.switches().into_iter().filter_map(|(word, is_on)| is_on.then_some(word))).join(" ")
    }

    /// Sets the engine's focus for the function's contracts.
    pub fn focus<'p>(self, engine: &mut Engine<'p>, function: &'p Function) -> Precision {
        let mut focus = Focus {
            by_contracts: self.by_contracts,
            by_cases: self.by_cases,
            tracked: self.tracked,
            ..Focus::default()
        };
        engine.focus.tracked = self.tracked;
        let mut filters: Vec<Filter> = Vec::new();
        let mut note = |part| match part {
            Part::Pattern(pattern, true) => filters.push(engine.static_filter(pattern)),
            Part::Expr(expr) => {
                if let ExprKind::Literal(Literal::Int(number)) = &expr.kind {
                    let number = i32::try_from(number).ok().map(i64::from);
                    focus
                        .thresholds
                        .extend(number.into_iter().flat_map(|number| [number - 1, number, number + 1, -number]));
                }
            }
            Part::Pattern(..) => {}
        };
        function.contracts.iter().for_each(|contract| Walker(&mut note).contract(contract));
        focus.distinctions = filters.iter().flat_map(|&filter| engine.distinctions_for(filter)).collect();
        if self.is_aimed {
            focus.targets = targets(engine, &filters);
        }
        let Focus { distinctions, thresholds, targets, by_contracts, by_cases, .. } = &focus;
        let digest = Digest::of(&(distinctions, thresholds, targets, by_contracts, by_cases));
        engine.focus = focus;
        Precision::Focused(digest as u64)
    }
}

/// The nodes of the shapes in these filters and of those that the program names.
fn targets(engine: &mut Engine, filters: &[Filter]) -> Vec<Shape> {
    let mut roots: Vec<Shape> = engine.all_exact_shapes();
    roots.extend(filters.iter().flat_map(|&filter| engine.shapes_in(filter)));
    engine.refinements_in(&roots)
}
