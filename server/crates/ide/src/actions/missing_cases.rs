//! Adds the cases that a `switch` lacks, or the clauses that a function does.

use rascal_light_analysis::Uncovered;
use rascal_light_model::{Code, Span, escape};

use super::action::{Action, ActionKind, Effect};
use super::lines::{indentation, indentation_step};
use super::target::{Target, signature};
use crate::words::abridged;

const PLACEHOLDER: &str = r#"throw "not handled yet";"#;

pub(super) fn offer(target: &Target) -> Vec<Action> {
    let mut reports = target.function.diagnostics.iter().filter(|diagnostic| diagnostic.code == Code::MissingCase);
    let is_at_a_report = reports.any(|diagnostic| target.is_near(diagnostic.span));
    let action = |uncovered: &Uncovered| {
        let (noun, effect) = match uncovered.switch {
            Some(switch) if is_at_a_report || target.is_near(switch) => ("case", cases(target, switch, uncovered)?),
            None if is_at_a_report || target.is_near_a_header() => ("clause", clauses(target, uncovered)?),
            _ => return None,
        };
        let rows: Vec<_> = uncovered.patterns.iter().map(|row| row.join(", ")).collect();
        let plural = if rows.len() == 1 { "" } else { "s" };
        let title = format!("Add the missing {noun}{plural}: {}", abridged(&rows.join("; "), 50));
        Some(Action { title, kind: ActionKind::QuickFix, effect })
    };
    target.function.uncovered.iter().filter(|uncovered| !uncovered.patterns.is_empty()).filter_map(action).collect()
}

fn cases(target: &Target, switch: Span, uncovered: &Uncovered) -> Option<Effect> {
    let text = target.checked.text();
    let inside = switch.of(text).strip_suffix('}')?;
    let offset = switch.start + inside.trim_end().len() as u32;
    let outer = indentation(text, switch.start);
    let first_case = inside.lines().skip(1).find(|line| line.trim_start().starts_with("case"));
    let indent =
        first_case.map_or_else(|| format!("{outer}{}", indentation_step(text)), |line| indentation(line, 0).to_owned());
    let case = |row: &Vec<String>| format!("\n{indent}case {}: {PLACEHOLDER}", row.join(", "));
    let mut text: String = uncovered.patterns.iter().map(case).collect();
    if !inside[inside.trim_end().len()..].contains('\n') {
        text += &format!("\n{outer}");
    }
    Some(Effect::insert(offset, text))
}

fn clauses(target: &Target, uncovered: &Uncovered) -> Option<Effect> {
    let (function, text) = (target.checked.function(target.function), target.checked.text());
    let last = signature(target.clauses().last()?)?;
    // The order of overlapping clauses is open, so one that may overlap a guarded clause has to yield to it.
    let may_overlap = function.clauses.iter().any(|clause| clause.guard.is_some() || clause.retry.is_some());
    let header = format!(
        "{}{}{}{} {}",
        indentation(text, last.span.start),
        if function.private { "private " } else { "" },
        if may_overlap { "default " } else { "" },
        last.return_type.span.of(text),
        escape(&function.name),
    );
    // Without its `...`, the clause would belong to another function.
    let variadic = last.parameters.positional.last().filter(|_| last.parameters.variadic);
    let clause = |row: &Vec<String>| {
        let mut row = row.clone();
        if let Some((pattern, parameter)) = row.last_mut().zip(variadic) {
            *pattern = format!("{}...", parameter.span.of(text));
        }
        format!("\n{header}({}) {{ {PLACEHOLDER} }}", row.join(", "))
    };
    Some(Effect::insert(target.end()?, uncovered.patterns.iter().map(clause).collect()))
}
