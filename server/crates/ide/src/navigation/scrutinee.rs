//! Which constructors the pattern of a new `case` can still match.

use rascal_light_analysis::PointFact;
use rascal_light_model::{ConstructorId, Name, Program, Span, Type};
use rascal_light_syntax::ast::DeclarationKind;
use rustc_hash::FxHashSet;

use super::navigator::Navigator;
use super::surroundings::Surroundings;
use crate::Checked;
use crate::words::is_name_character;

/// A constructor by its type's name and its own, which hold across versions of a program.
pub(super) type ConstructorName = (Name, Name);

impl Navigator {
    /// Right after `case`: the constructors of the subject's inferred shape, or else of its declared type, without
    /// those that an earlier case of a `switch` takes in full.
    pub(super) fn open_constructors(
        &self,
        around: &Surroundings,
        checked: Option<&Checked>,
        offset: u32,
    ) -> FxHashSet<ConstructorName> {
        let head = around.open.last().filter(|_| around.back(1) == "case").and_then(|brace| {
            let opening = around.opening_of(brace.word.checked_sub(1)?)?;
            Some((opening.checked_sub(1)?, brace.word))
        });
        let Some((keyword, brace)) = head else { return FxHashSet::default() };
        let mut open = checked.and_then(|it| self.inferred(it, around, keyword..brace, offset)).unwrap_or_else(|| {
            let program = &self.linked.program;
            match self.type_of_path(around, brace - 1, offset) {
                Type::Data(data, _) => names(program, &program.types().data(data).constructors),
                _ => FxHashSet::default(),
            }
        });
        if around.word(keyword) == "switch" {
            let taken = taken_in_full(around, brace);
            open.retain(|(_, name)| !taken.contains(name.as_str()));
        }
        open
    }

    /// The function has been edited since it was checked, so its `switch` or `visit` is found again by its head.
    fn inferred(
        &self,
        checked: &Checked,
        around: &Surroundings,
        head: std::ops::Range<usize>,
        offset: u32,
    ) -> Option<FxHashSet<ConstructorName>> {
        let DeclarationKind::Function(function) = &self.declaration_before(offset)?.kind else { return None };
        let words = |range: std::ops::Range<usize>| range.map(|position| around.word(position));
        let earlier = (0..head.start).filter(|&start| words(start..start + head.len()).eq(words(head.clone()))).count();
        let wanted: String = words(head).collect();
        let has_head = |span: Span| {
            let text = span.of(checked.text());
            let first_line = text.get(..text.floor_char_boundary(2 * wanted.len() + 100)).unwrap_or_default();
            let head: String = first_line.split_whitespace().collect();
            head.find("switch(")
                .into_iter()
                .chain(head.find("visit("))
                .min()
                .is_some_and(|at| head[at..].starts_with(&wanted))
        };
        let reports = checked.report.functions.iter().filter(|report| report.name == function.signature.name.name);
        let points = reports.flat_map(|report| &report.points).filter(|it| it.is_scrutinee() && has_head(it.span));
        let program = &checked.linked.program;
        let PointFact::Scrutinee(shape) = points.take(earlier + 1).last()?.fact(program) else { return None };
        Some(names(program, &shape.constructors))
    }
}

fn names(program: &Program, constructors: &[ConstructorId]) -> FxHashSet<ConstructorName> {
    let types = program.types();
    let constructors = constructors.iter().map(|&id| types.constructor(id));
    constructors.map(|constructor| (types.data(constructor.data).name.clone(), constructor.name.clone())).collect()
}

/// The constructors that the cases after the brace at this position match with nothing but variables inside.
fn taken_in_full<'a>(around: &Surroundings<'a>, brace: usize) -> FxHashSet<&'a str> {
    let starts_name = |first: char| first == '\\' || (is_name_character(first) && !first.is_ascii_digit());
    let is_plain = |word: &str| word == "," || (word.starts_with(starts_name) && !matches!(word, "true" | "false"));
    let (mut taken, mut depth) = (FxHashSet::default(), 0);
    for position in brace + 1..around.words.len() {
        depth += i32::from(around.word(position) == "{") - i32::from(around.word(position) == "}");
        if depth == 0 && around.word(position) == "case" && around.word(position + 2) == "(" {
            let end = (position + 3..around.words.len()).find(|&inside| !is_plain(around.word(inside)));
            if end.is_some_and(|end| around.word(end) == ")") {
                taken.insert(around.word(position + 1).trim_start_matches('\\'));
            }
        }
    }
    taken
}
