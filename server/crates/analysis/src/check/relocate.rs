//! Carrying reports over to text that has moved.

use rascal_light_model::Span;

use crate::FunctionReport;

/// The reports, for clauses that stood at `old` and now stand at `new`.
pub fn moved(reports: &[FunctionReport], old: &[Span], new: &[Span]) -> Vec<FunctionReport> {
    let mut reports = reports.to_vec();
    if old == new {
        return reports;
    }
    let mut moves: Vec<(Span, Span)> = old.iter().copied().zip(new.iter().copied()).collect();
    moves.sort_unstable();
    let shift = |span: &mut Span| {
        let clause = moves.partition_point(|(old, _)| old.start <= span.start).checked_sub(1);
        if let Some((old, new)) = clause.map(|at| moves[at]) {
            *span = Span::new(span.start - old.start + new.start, span.end - old.start + new.start);
        }
    };
    for report in &mut reports {
        shift(&mut report.name_span);
        report.unknown_operations.iter_mut().for_each(shift);
        report.properties.iter_mut().for_each(|property| shift(&mut property.span));
        report.witnesses.iter_mut().for_each(|(span, _)| shift(span));
        report.uncovered.iter_mut().filter_map(|uncovered| uncovered.switch.as_mut()).for_each(shift);
        report.points.iter_mut().for_each(|point| shift(&mut point.span));
        for diagnostic in &mut report.diagnostics {
            shift(&mut diagnostic.span);
            diagnostic.related.iter_mut().for_each(|(_, span, _)| shift(span));
        }
    }
    reports
}
