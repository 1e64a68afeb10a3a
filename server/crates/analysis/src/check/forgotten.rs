//! Telling a dispatch that has forgotten a case from one that leaves it out on purpose.

use rascal_light_model::core::{Body, Clause, ExprKind, Literal, Pattern, PatternKind};
use rascal_light_model::{ConstructorId, Span, Types};
use rascal_light_shapes::{Head, Shape};

use super::{Checker, Findings};
use crate::interpret::Trouble;
use crate::walk::{Part, Walker, destructuring};

/// How far into its patterns a dispatch is searched for a forgotten constructor.
const DEEPEST: usize = 3;

/// A dispatch that leaves out more constructors than these, and more than one in so many, does that on purpose.
const FEW: usize = 2;
const SMALL_SHARE: usize = 5;

/// How a dispatch is searched.
#[derive(Clone, Copy)]
struct Descent {
    levels: usize,
    /// It is private, and its callers pass what it leaves out. Handling half of a type is then enough.
    is_for_callers: bool,
}

impl Checker<'_> {
    /// Whether the clauses that there are make no sense by themselves: they all give one Boolean, or an argument back.
    pub(super) fn has_only_trivial_cases(&self, findings: &Findings, trouble: &Trouble) -> bool {
        let program = self.engine.program;
        let (function, overloads) = (program.function(findings.id), program.overloads_of(findings.id));
        let clauses = || overloads.functions.iter().flat_map(|&id| &program.function(id).clauses);
        let gives = |clause: &Clause, test: &dyn Fn(&ExprKind) -> bool| matches!(&clause.body, Body::Expr(body) if test(&body.kind));
        let is_constant = |truth| {
            clauses()
                .all(|it| gives(it, &|body| matches!(body, ExprKind::Literal(Literal::Bool(given)) if *given == truth)))
        };
        let gives_argument = |clause: &Clause| {
            let mut wholes = Vec::new();
            let plain = clause.parameters.iter().filter(|it| !it.searches_on() && destructuring(it).is_none());
            plain.for_each(|parameter| parameter.note_bindings(&mut wholes));
            clause.guard.is_none()
                && gives(clause, &|body| matches!(body, ExprKind::Local(slot) if wholes.contains(slot)))
        };
        function.clauses.first().is_some_and(|first| first.name_span == trouble.span)
            && overloads.constructors.is_empty()
            && (is_constant(true) || is_constant(false) || clauses().all(gives_argument))
    }

    /// Whether the clauses of the function, or a `switch` in the clause that is named there, leave out few constructors.
    pub(super) fn forgets_a_case(&mut self, findings: &Findings, name: Span) -> bool {
        let program = self.engine.program;
        let function = program.function(findings.id);
        let Some(clause) = function.clauses.iter().find(|clause| clause.name_span == name) else { return false };
        let overloads = program.overloads_of(findings.id);
        let mut dispatches: Vec<(Shape, Vec<Vec<&Pattern>>)> = Vec::new();
        // Clauses that have the name of a constructor only add shortcuts to it.
        if let Some(&(rest, _)) = findings.recorder.uncovered.get(&None).filter(|_| overloads.constructors.is_empty()) {
            let clauses = overloads.functions.iter().flat_map(|&id| &program.function(id).clauses);
            dispatches.push((rest, clauses.map(|clause| clause.parameters.iter().collect()).collect()));
        }
        let mut switches = Vec::new();
        let mut note = |part| {
            if let Part::Expr(expr) = part
                && let ExprKind::Switch(_, cases) = &expr.kind
                && let Some(&(rest, _)) = findings.recorder.uncovered.get(&Some(expr.span))
            {
                switches.extend(clause.span.covers(expr.span).then_some((rest, cases)));
            }
        };
        Walker(&mut note).function(function);
        for (rest, cases) in switches {
            let rest = self.engine.caches.shapes.of_tuple(&[rest]);
            dispatches.push((rest, cases.iter().map(|case| vec![&case.pattern]).collect()));
        }
        dispatches.into_iter().any(|(rest, rows)| {
            self.forgets_in_rows(
                rest,
                None,
                &rows,
                Descent { levels: DEEPEST, is_for_callers: findings.is_for_callers },
            )
        })
    }

    /// The rows are the parts of patterns with this constructor, or else of tuples.
    fn forgets_in_rows(
        &mut self,
        rest: Shape,
        id: Option<ConstructorId>,
        rows: &[Vec<&Pattern>],
        descent: Descent,
    ) -> bool {
        let Some(first) = rows.first() else { return false };
        let node = self.engine.caches.shapes.node(rest);
        let alts = node.with_head(id.map_or(Head::Tuple(first.len() as u32), Head::Constructor));
        (0..alts.iter().map(|alt| alt.kids.len()).min().unwrap_or(0)).any(|at| {
            let column: Vec<_> = rows.iter().filter_map(|row| destructuring(row.get(at)?)).collect();
            !column.is_empty() && {
                let rest = self.engine.caches.shapes.column(alts, at);
                self.forgets_in_column(rest, &column, descent)
            }
        })
    }

    fn forgets_in_column(&mut self, rest: Shape, column: &[&Pattern], descent: Descent) -> bool {
        let types = self.engine.program.types();
        let rows_of = |id: Option<ConstructorId>| -> Vec<Vec<&Pattern>> {
            let parts = column.iter().filter_map(|pattern| match (&pattern.kind, id) {
                (PatternKind::Constructor(ids, parts, ..), Some(id)) if ids.contains(&id) => Some(parts),
                (PatternKind::Tuple(parts), None) => Some(parts),
                _ => None,
            });
            parts.map(|parts| parts.iter().collect()).collect()
        };
        let left: Vec<_> = self.engine.caches.shapes.get(rest).constructors().collect();
        let shapes = &mut self.engine.caches.shapes;
        // A pattern names all constructors of its name and arity, also those that the types of its parts rule out.
        let mut is_unnamed = |id: ConstructorId| {
            let is_its_own =
                |pattern: &&Pattern| matches!(&pattern.kind, PatternKind::Constructor(ids, ..) if ids[..] == [id]);
            rows_of(Some(id)).is_empty()
                || (!column.iter().any(is_its_own) && has_namesake(types, id) && {
                    let whole = shapes.any_built_by(id).clone();
                    let whole = shapes.of_alt(whole);
                    shapes.within(whole, rest)
                })
        };
        let mut data: Vec<_> = left.iter().map(|&id| types.constructor(id).data).collect();
        data.sort_unstable();
        data.dedup();
        let mut inner = vec![None];
        for all in data.into_iter().map(|id| &types.data(id).constructors) {
            let unnamed: Vec<_> = all.iter().copied().filter(|&id| is_unnamed(id)).collect();
            let is_most = 2 * unnamed.len() < all.len() + usize::from(descent.is_for_callers);
            if is_most
                && unnamed.len() <= FEW.max(all.len() / SMALL_SHARE)
                && unnamed.iter().any(|id| left.contains(id))
            {
                return true;
            }
            // What picks out a few constructors is partial on purpose in their parts too.
            inner.extend(all.iter().filter(|id| is_most && left.contains(id)).map(|&id| Some(id)));
        }
        let Some(deeper) = descent.levels.checked_sub(1) else { return false };
        inner.into_iter().any(|id| self.forgets_in_rows(rest, id, &rows_of(id), Descent { levels: deeper, ..descent }))
    }
}

fn has_namesake(types: &Types, id: ConstructorId) -> bool {
    let this = types.constructor(id);
    let others = types.data(this.data).constructors.iter().filter(|&&other| other != id);
    others.map(|&other| types.constructor(other)).any(|it| it.name == this.name && it.fields.len() == this.fields.len())
}
