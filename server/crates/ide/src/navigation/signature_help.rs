//! The parameters of the call or constructor pattern around the cursor.

use rascal_light_model::Span;
use rascal_light_model::core::ModuleId;
use rascal_light_model::names::{Declared, SymbolKind};
use rascal_light_project::FileId;

use super::description::documentation;
use super::function_values::FunctionType;
use super::navigator::Navigator;
use super::surroundings::Surroundings;
use crate::Workspace;
use crate::words::abridged;

const MAX_SIGNATURES: usize = 32;

/// How many parentheses around the cursor are tried as a call. Each try reads all the text inside it.
const MAX_PARENTHESES: usize = 32;

pub struct SignatureHelp {
    pub signatures: Vec<Signature>,
    /// The first that has a parameter for the argument at the cursor.
    pub active: usize,
}

pub struct Signature {
    pub label: String,
    /// Their places in the label: the positional ones, then the keyword ones.
    pub parameters: Vec<Span>,
    pub active_parameter: Option<usize>,
    /// Markdown.
    pub documentation: Option<String>,
}

/// The argument that is being typed.
struct Argument<'a> {
    position: usize,
    keyword: Option<&'a str>,
}

impl Workspace {
    pub fn signature_help(&self, id: &FileId, offset: u32) -> Option<SignatureHelp> {
        let navigator = self.navigator(id, offset)?;
        let around = navigator.surroundings(offset);
        let calls = around.open.iter().rev().take_while(|it| it.character != '{' || !starts_block(&around, it.word));
        calls.filter(|bracket| bracket.character == '(').take(MAX_PARENTHESES).find_map(|bracket| {
            let argument = Argument { position: bracket.commas, keyword: keyword_before(&around, bracket.word) };
            let name = around.before(bracket.word, 1);
            let values = navigator.function_values(&around, bracket.word, offset);
            let mut signatures: Vec<_> = values.iter().map(|ty| signature_of_value(name, ty, &argument)).collect();
            if around.before(bracket.word, 2) != "." || around.before(bracket.word, 3) == "." {
                let callees = navigator.callees(&around, bracket.word, offset);
                signatures.extend(callees.into_iter().map(|(module, it)| navigator.signature(module, it, &argument)));
            }
            signatures.dedup_by(|one, other| one.label == other.label);
            signatures.truncate(MAX_SIGNATURES);
            let active = signatures.iter().position(|signature| signature.active_parameter.is_some()).unwrap_or(0);
            (!signatures.is_empty()).then_some(SignatureHelp { signatures, active })
        })
    }
}

fn signature_of_value(name: &str, ty: &FunctionType, argument: &Argument) -> Signature {
    let parameters = ty.parameters.iter().map(|parameter| abridged(parameter, 60));
    let (label, parameters) = with_parameters(format!("{} {name}", abridged(&ty.result, 100)), parameters);
    let active_parameter = Some(argument.position).filter(|&at| argument.keyword.is_none() && at < parameters.len());
    Signature { label, parameters, active_parameter, documentation: None }
}

/// A label, and the place of each parameter in it.
fn with_parameters(head: String, parameters: impl Iterator<Item = String>) -> (String, Vec<Span>) {
    let (mut label, mut spans) = (head + "(", Vec::new());
    for parameter in parameters {
        label += if spans.is_empty() { "" } else { ", " };
        spans.push(Span::new(label.len() as u32, (label.len() + parameter.len()) as u32));
        label += &parameter;
    }
    (label + ")", spans)
}

/// Whether the brace at this position opens statements, in which a call further out is of no interest.
fn starts_block(around: &Surroundings, brace: usize) -> bool {
    around.before(brace, 1) == ")"
}

/// The name in `name = ..`, if the last argument after the bracket at this position has that form.
fn keyword_before<'a>(around: &Surroundings<'a>, bracket: usize) -> Option<&'a str> {
    let (mut start, mut depth) = (bracket + 1, 0);
    for position in bracket + 1..around.words.len() {
        match around.word(position) {
            "(" | "[" | "{" => depth += 1,
            ")" | "]" | "}" => depth -= 1,
            "," if depth == 0 => start = position + 1,
            _ => {}
        }
    }
    (around.word(start + 1) == "=" && around.word(start + 2) != "=")
        .then(|| around.word(start).trim_start_matches('\\'))
}

impl Navigator {
    /// What the name before the bracket at this position may mean.
    pub(super) fn callees(&self, around: &Surroundings, bracket: usize, offset: u32) -> Vec<(ModuleId, &Declared)> {
        let program = &self.linked.program;
        let name = around.before(bracket, 1).trim_start_matches('\\');
        let is_qualified = around.before(bracket, 2) == ":" && around.before(bracket, 3) == ":";
        let qualifier = is_qualified.then(|| around.before(bracket, 4));
        let is_meant = |&(module, declared): &(ModuleId, &Declared)| {
            let is_owner = |it| declared.owner == it || program.module_name(module).rsplit("::").next() == Some(it);
            declared.name == name && qualifier.is_none_or(is_owner)
        };
        let around_cursor = self.declaration_before(offset).map(|declaration| declaration.span);
        let nested = program.source(program.root()).outline().iter().filter(|declared| {
            declared.kind == SymbolKind::NestedFunction && around_cursor.is_some_and(|span| span.covers(declared.span))
        });
        let visible = program
            .visible_declarations()
            .filter(|(_, it)| matches!(it.kind, SymbolKind::Function | SymbolKind::Constructor));
        let mut callees: Vec<_> =
            nested.map(|declared| (program.root(), declared)).chain(visible).filter(is_meant).collect();
        let name_span = bracket.checked_sub(1).and_then(|position| around.words.get(position));
        if callees.iter().any(|&(module, declared)| module == program.root() && Some(&declared.name_span) == name_span)
        {
            // This is a declaration, not a use.
            callees.clear();
        }
        callees
    }

    fn signature(&self, module: ModuleId, declared: &Declared, argument: &Argument) -> Signature {
        let text = self.linked.program.text(module);
        let mut label = abridged(Span::new(declared.header.start, declared.name_span.end).of(text), 100);
        if declared.kind == SymbolKind::Constructor {
            label = format!("{} {label}", declared.owner);
        }
        let count = declared.parameters.len();
        let spans = declared.parameters.iter().chain(declared.keywords.iter().map(|(_, span)| span));
        let parameters = spans.enumerate().map(|(position, span)| {
            abridged(span.of(text), 60) + if declared.variadic && position + 1 == count { "..." } else { "" }
        });
        let (label, parameters) = with_parameters(label, parameters);
        let active_parameter = match argument.keyword {
            Some(keyword) => {
                declared.keywords.iter().position(|(name, _)| name == keyword).map(|position| count + position)
            }
            None if declared.variadic => Some(argument.position.min(count.saturating_sub(1))),
            None => Some(argument.position).filter(|&position| position < count),
        };
        Signature { label, parameters, active_parameter, documentation: documentation(declared) }
    }
}
