//! What is known of the thing under the cursor.

use rascal_light_analysis::{FunctionReport, OverloadReport, Point, PointFact, Property, ShapeText};
use rascal_light_model::Span;
use rascal_light_project::FileId;

use crate::markdown::{Markdown, code, plain};
use crate::summary::{counterexample_text, labelled_shape, possible_errors, verdict_mark};
use crate::words::{abridged, is_name_character};
use crate::{Checked, Current, Workspace, dialect_name, verdict_name};

/// The most lines of one shape that a hover shows.
const MAX_LINES: usize = 12;

pub struct Hover {
    pub span: Span,
    pub markdown: String,
    /// Part of a shape was left out; [`Workspace::shape_document`] has all of it.
    pub(crate) is_abridged: bool,
}

/// A hover in full, as plain text.
pub struct ShapeDocument {
    /// Fit for a file name.
    pub title: String,
    pub text: String,
}

enum Subject<'a> {
    /// With the position of the clause.
    Function(&'a FunctionReport, usize),
    Property(&'a Property),
    Point(&'a Point),
}

impl Workspace {
    pub fn hover(&self, id: &FileId, offset: u32) -> Option<Hover> {
        let analysed = self.current(id).iter().find_map(|current| current.hover(offset));
        match (self.description(id, offset, analysed.is_some()), analysed) {
            (Some((_, more)), Some(hover)) => {
                Some(Hover { markdown: format!("{}\n\n---\n\n{more}", hover.markdown), ..hover })
            }
            (Some((span, markdown)), None) => Some(Hover { span, markdown, is_abridged: false }),
            (None, hover) => hover,
        }
    }

    /// The same, with a word that newer results are on their way.
    pub fn hover_during_check(&self, id: &FileId, offset: u32) -> Option<Hover> {
        const NOTE: &str = "*A check is running.*";
        let Some(hover) = self.hover(id, offset) else {
            let text = self.open_file(id)?.text();
            let span = word_at(text, offset).filter(|word| word.of(text).starts_with(is_name_character))?;
            return Some(Hover { span, markdown: NOTE.into(), is_abridged: false });
        };
        Some(Hover { markdown: format!("{NOTE}\n\n{}", hover.markdown), ..hover })
    }

    pub fn shape_document(&self, id: &FileId, offset: u32) -> Option<ShapeDocument> {
        let current = self.current(id);
        let (current, (span, function, subject)) = current.iter().find_map(|it| Some((it, it.subject(offset)?)))?;
        let text = match subject {
            Subject::Function(..) | Subject::Property(_) => current.checked.summary(function),
            Subject::Point(point) => {
                let shapes = labelled_shapes(point.fact(&current.checked.linked.program))
                    .into_iter()
                    .flat_map(|(label, shape)| Some((label, shape?)));
                let shapes: String = shapes.map(|(label, shape)| labelled_shape(label, shape)).collect();
                format!("{}\n{shapes}", abridged(span.of(current.checked.text()), 100))
            }
        };
        let name: String = function.name.chars().filter(|&c| is_name_character(c)).collect();
        Some(ShapeDocument { title: format!("Shapes in {name}"), text })
    }
}

impl Current {
    pub(crate) fn hover(&self, offset: u32) -> Option<Hover> {
        let (span, function, subject) = self.subject(offset)?;
        let mut markdown = Markdown::default();
        match subject {
            Subject::Function(function, clause) => describe_function(&self.checked, function, clause, &mut markdown),
            Subject::Property(property) => markdown.paragraph(describe_property(&self.checked, property)),
            Subject::Point(point) => describe_point(&self.checked, function, point, &mut markdown),
        }
        Some(Hover { span: self.to_live(span)?, is_abridged: markdown.is_abridged, markdown: markdown.finish() })
    }

    fn subject(&self, offset: u32) -> Option<(Span, &FunctionReport, Subject<'_>)> {
        let word = self.to_checked(word_at(self.file.text(), offset)?)?;
        let function = self.function_around(word)?;
        let clauses = &self.checked.function(function).clauses;
        if let Some(at) = clauses.iter().position(|clause| clause.name_span.covers(word)) {
            return Some((clauses[at].name_span, function, Subject::Function(function, at)));
        }
        let is_its_keyword = |property: &&Property| matches!(word.start.checked_sub(property.span.start), Some(0 | 1));
        if let Some(property) = function.properties.iter().find(is_its_keyword) {
            return Some((property.span, function, Subject::Property(property)));
        }
        let points = function.points.iter().filter(|point| stands_for(word, point, self.checked.text()));
        let point = points.min_by_key(|point| point.span.end - point.span.start)?;
        // The shape of a function value says less than its declared type does.
        let is_function =
            matches!(point.fact(&self.checked.linked.program), PointFact::Value(shape) if shape.text == "value()");
        (!is_function).then_some((point.span, function, Subject::Point(point)))
    }
}

/// Whether a word names the expression: it opens it, as a callee does, or closes it, as a field does.
fn stands_for(word: Span, point: &Point, text: &str) -> bool {
    let opens = || !Span::new(point.span.start, word.start).of(text).contains(['(', '[', '{']);
    point.span.covers(word) && !point.is_scrutinee() && (word.end == point.span.end || opens())
}

/// The name at an offset or just before it; else the character there, unless that is a space.
fn word_at(text: &str, offset: u32) -> Option<Span> {
    let (before, after) = text.split_at_checked(offset as usize)?;
    let start = before.trim_end_matches(is_name_character).len();
    let end = text.len() - after.trim_start_matches(is_name_character).len();
    let other = after.chars().next().filter(|c| !c.is_whitespace()).map(|c| end + c.len_utf8());
    let end = if start < end { end } else { other? };
    Some(Span::new(start as u32, end as u32))
}

fn describe_function(checked: &Checked, whole: &FunctionReport, clause: usize, markdown: &mut Markdown) {
    let function = &match whole.overloads.iter().find(|overload| overload.clauses.contains(&clause)).cloned() {
        Some(OverloadReport { returns, throws, needs, errors, .. }) => {
            FunctionReport { returns, throws, needs, errors, ..whole.clone() }
        }
        None => whole.clone(),
    };
    markdown.rascal(&checked.signature_at(function, clause));
    markdown.shape("**Returns**", &function.returns, MAX_LINES);
    match &function.throws {
        Some(thrown) if thrown.text == "value" => markdown.paragraph("**May throw** a value of which nothing is known"),
        Some(thrown) => markdown.shape("**Throws**", thrown, MAX_LINES),
        None => {}
    }
    for (parameter, shape) in &function.needs {
        markdown.shape(&format!("**Needs** {} to be", code(parameter)), shape, MAX_LINES);
    }
    if let Some(errors) = possible_errors(function, code) {
        markdown.paragraph(format!("**May fail with** {errors}"));
    }
    let verdicts: Vec<_> = function.properties.iter().map(|property| describe_property(checked, property)).collect();
    if !verdicts.is_empty() {
        markdown.paragraph(verdicts.join("  \n"));
    }
    if let Some(reason) = checked.approximation(function) {
        markdown.paragraph(format!("**Approximated:** {}", plain(reason)));
    }
    if !function.assumed.is_empty() {
        let callees = function.assumed.iter().map(|name| code(name)).collect::<Vec<_>>().join(", ");
        markdown.paragraph(format!("**Knows by type only** {callees}. With a contract, the analysis goes further."));
    }
    name_dialect(checked, function, markdown);
}

fn describe_property(checked: &Checked, property: &Property) -> String {
    let (mark, verdict) = (verdict_mark(property.verdict), verdict_name(property.verdict));
    let by =
        property.counterexample.iter().map(|found| format!(": {}", code(&abridged(&counterexample_text(found), 200))));
    format!("{mark} **{verdict}** {}{}", code(&checked.property_text(property)), by.collect::<String>())
}

fn describe_point(checked: &Checked, function: &FunctionReport, point: &Point, markdown: &mut Markdown) {
    let fact = point.fact(&checked.linked.program);
    match fact {
        PointFact::Value(shape) | PointFact::Scrutinee(shape) => {
            markdown.shape(&format!("{} is", code(&heading(point.span.of(checked.text())))), shape, MAX_LINES);
        }
        PointFact::Visit { rewritten: Some(rewritten), unchanged: Some(unchanged) } if rewritten == unchanged => {
            markdown.shape("**Rewritten** or **unchanged**, the result is", rewritten, MAX_LINES);
        }
        PointFact::Visit { rewritten, unchanged } => {
            match rewritten {
                Some(shape) => markdown.shape("**Rewritten**, the result is", shape, MAX_LINES),
                None => markdown.paragraph("**Never rewritten:** no case replaces anything."),
            }
            match unchanged {
                Some(shape) => markdown.shape("**Unchanged**, the result is", shape, MAX_LINES),
                None => markdown.paragraph("**Never unchanged:** some case always replaces something."),
            }
        }
    }
    if matches!(fact, PointFact::Visit { .. }) {
        name_dialect(checked, function, markdown);
    }
}

/// An expression in short: a long call loses its arguments.
fn heading(expression: &str) -> String {
    let short = abridged(expression, 40);
    match expression.split_once('(') {
        Some((callee, _)) if short.ends_with('…') && expression.ends_with(')') => abridged(callee, 40) + "(…)",
        _ => short,
    }
}

fn labelled_shapes(fact: &PointFact) -> Vec<(&'static str, Option<&ShapeText>)> {
    match fact {
        PointFact::Value(shape) | PointFact::Scrutinee(shape) => vec![("is", Some(shape))],
        PointFact::Visit { rewritten, unchanged } => {
            vec![("rewritten", rewritten.as_deref()), ("unchanged", unchanged.as_deref())]
        }
    }
}

fn name_dialect(checked: &Checked, function: &FunctionReport, markdown: &mut Markdown) {
    if function.depends_on_dialect {
        let dialect = dialect_name(checked.function(function).dialect);
        markdown
            .paragraph(format!("*Analysed in the `{dialect}` dialect. The dialects differ on a construct used here.*"));
    }
}
