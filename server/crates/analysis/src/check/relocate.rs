//! Carrying reports over to text that has moved.

use rascal_light_model::core::{FunctionId, ModuleId};
use rascal_light_model::{Program, Span};

use crate::FunctionReport;

/// Where the clauses of some top-level functions stand.
pub struct Anchors {
    functions: Vec<FunctionId>,
    clauses: Vec<(ModuleId, Span)>,
}

impl Anchors {
    pub fn new(program: &Program, functions: impl IntoIterator<Item = FunctionId>) -> Self {
        let functions: Vec<_> = functions.into_iter().map(|id| FunctionId { nested: 0, ..id }).collect();
        let each = functions.iter().map(|&id| program.function(id));
        Self {
            clauses: each.flat_map(|it| it.clauses.iter().map(|clause| (it.module, clause.span))).collect(),
            functions,
        }
    }
}

/// The reports, at the places where those clauses now stand.
pub fn moved(reports: &[FunctionReport], old: &Anchors, program: &Program) -> Vec<FunctionReport> {
    let (mut reports, new) = (reports.to_vec(), Anchors::new(program, old.functions.iter().copied()));
    if old.clauses == new.clauses {
        return reports;
    }
    let mut moves: Vec<_> =
        old.clauses.iter().zip(&new.clauses).map(|(old, new)| ((old.0.0, old.1.start), new.1.start)).collect();
    moves.sort_unstable();
    let shift_in = |module: ModuleId, span: &mut Span| {
        let clause = moves.partition_point(|(old, _)| *old <= (module.0, span.start)).checked_sub(1);
        if let Some(((_, old), new)) = clause.map(|at| moves[at]).filter(|((own, _), _)| *own == module.0) {
            *span = Span::new(span.start - old + new, span.end - old + new);
        }
    };
    for report in &mut reports {
        let module = program.function(report.id).module;
        let shift = |span: &mut Span| shift_in(module, span);
        shift(&mut report.name_span);
        report.unknown_operations.iter_mut().for_each(shift);
        report.properties.iter_mut().for_each(|property| shift(&mut property.span));
        report.witnesses.iter_mut().for_each(|(span, _)| shift(span));
        report.uncovered.iter_mut().filter_map(|uncovered| uncovered.switch.as_mut()).for_each(shift);
        report.points.iter_mut().for_each(|point| shift(&mut point.span));
        for diagnostic in &mut report.diagnostics {
            shift(&mut diagnostic.span);
            let places = diagnostic.related.iter_mut().chain(&mut diagnostic.chain);
            places.for_each(|(module, span, _)| shift_in(*module, span));
        }
    }
    reports
}
