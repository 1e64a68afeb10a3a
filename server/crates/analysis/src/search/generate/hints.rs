//! What the text of a program suggests as inputs: its patterns, constructors and literals.

use rascal_light_model::core::{ExprKind, FunctionId, Literal, PatternKind, Primitive};
use rascal_light_model::{ConstructorId, Dialect, Name};
use rascal_light_runtime::Value;
use rascal_light_shapes::{Filter, FilterKind, Head};
use rustc_hash::FxHashSet;

use super::outsized::{LONGEST, USUAL};
use crate::engine::Engine;
use crate::walk::{Part, Walker};

/// How many functions are read, the nearest first.
const MOST_FUNCTIONS: usize = 24;
/// Without a contract, no further one is read after this many bytes.
const MOST_BYTES: u32 = 8_000;

#[derive(Default)]
pub struct Hints {
    pub filters: Vec<Filter>,
    pub ints: Vec<i64>,
    pub strings: Vec<Name>,
    /// The other literals.
    pub literals: Vec<Value>,
    /// The names and arities in patterns on untyped nodes.
    pub nodes: Vec<(Name, usize)>,
    /// The numbers that may be meant as sizes. Only a function with a contract is worth inputs so large.
    pub sizes: Vec<usize>,
}

impl Hints {
    pub fn gather(engine: &mut Engine, roots: impl IntoIterator<Item = FunctionId>) -> Self {
        let program = engine.program;
        let mut seen = FxHashSet::default();
        let mut functions: Vec<FunctionId> = roots.into_iter().filter(|root| seen.insert(*root)).collect();
        let (mut hints, mut filters, mut next) = (Self::default(), Vec::new(), 0);
        let has_contracts = functions.iter().any(|&id| !program.function(id).contracts.is_empty());
        let mut bytes = 0;
        while let Some(&id) =
            functions.get(next).filter(|_| next < MOST_FUNCTIONS && (has_contracts || bytes < MOST_BYTES))
        {
            let function = program.function(id);
            bytes += function.length();
            functions.extend(
                function.callees.iter().filter(|&&callee| !program.is_in_library(callee) && seen.insert(callee)),
            );
            next += 1;
            let globals = function.globals.iter().filter(|_| has_contracts);
            functions.extend(globals.filter_map(|&id| program.global(id).initialiser).filter(|&id| seen.insert(id)));
            let mut note = |part| {
                let mut constructor = |id| {
                    filters.push(engine.caches.shapes.filter(FilterKind::Product(Head::Constructor(id), Vec::new())))
                };
                match part {
                    Part::Pattern(pattern, whole) => match &pattern.kind {
                        PatternKind::Literal(literal) => hints.add(literal),
                        PatternKind::Node(name, children, _) => {
                            let name =
                                if let PatternKind::Literal(Literal::Str(name)) = &name.kind { name } else { "" };
                            hints.nodes.push((name.into(), children.len()));
                        }
                        _ if whole => filters.push(engine.static_filter(pattern)),
                        _ => {}
                    },
                    Part::Expr(expr) => match &expr.kind {
                        ExprKind::Literal(literal) => hints.add(literal),
                        ExprKind::Construct(id, _) => constructor(*id),
                        ExprKind::Collection(_, elements) => hints.sizes.push(elements.len()),
                        ExprKind::Visit(visit) if visit.dialect == Dialect::Rascal => {
                            for case in &visit.cases {
                                if let PatternKind::Literal(Literal::Str(suffix)) = &case.pattern.kind {
                                    hints.strings.push(format!("a{suffix}").into());
                                }
                            }
                        }
                        ExprKind::Primitive(Primitive::Is(name), _) => {
                            let all = program.types().constructors.iter().zip((0..).map(ConstructorId));
                            all.filter(|(known, _)| known.name == *name).for_each(|(_, id)| constructor(id));
                        }
                        _ => {}
                    },
                }
            };
            let mut walker = Walker(&mut note);
            walker.function(function);
            function.contracts.iter().for_each(|contract| walker.contract(contract));
        }
        hints.filters = structural(engine, filters);
        hints.ints.sort_unstable();
        hints.ints.dedup();
        hints.sizes.extend(hints.ints.iter().filter_map(|&number| usize::try_from(number).ok()));
        hints.sizes.retain(|size| has_contracts && (USUAL..=LONGEST).contains(size));
        hints.sizes.sort_unstable();
        hints.sizes.dedup();
        hints.strings.sort_unstable();
        hints.strings.dedup();
        hints
    }

    fn add(&mut self, literal: &Literal) {
        match literal {
            Literal::Int(number) => {
                self.ints.extend(i64::try_from(number).ok().filter(|number| number.abs() < i64::MAX / 2))
            }
            Literal::Str(text) => self.strings.push(text.clone()),
            Literal::Bool(_) => {}
            _ => self.literals.extend(Value::literal(literal)),
        }
    }
}

/// The outermost parts of the filters that ask for a constructor, tuple or collection.
fn structural(engine: &Engine, mut pending: Vec<Filter>) -> Vec<Filter> {
    let (mut seen, mut found) = (FxHashSet::default(), Vec::new());
    while let Some(filter) = pending.pop() {
        let kind = engine.caches.shapes.filter_kind(filter);
        match &*kind {
            _ if !seen.insert(filter) => {}
            FilterKind::Product(..) | FilterKind::Collection(..) => found.push(filter),
            _ => pending.extend(kind.parts()),
        }
    }
    found
}
