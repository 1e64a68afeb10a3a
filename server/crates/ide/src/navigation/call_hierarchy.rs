//! Who calls a function, and whom it calls. To pass a function on as a value counts as a call.

use std::collections::BTreeMap;

use rascal_light_model::core::ModuleId;
use rascal_light_model::names::{Declared, Occurrence, Role, SymbolKind};
use rascal_light_model::{Name, Span};
use rascal_light_project::{FileId, Linked};

use super::navigator::{Navigator, Place};
use crate::Workspace;
use crate::read_only::file_of;

/// A top-level function with all its clauses, or a declaration that holds code, such as a global's.
pub struct Callable {
    pub name: Name,
    pub kind: SymbolKind,
    pub module: Name,
    /// Its name in its first clause.
    pub place: Place,
    /// All of that clause.
    pub span: Span,
}

pub struct Calls {
    /// The caller or the callee, whichever was asked for.
    pub other: Callable,
    /// In the caller's file.
    pub spans: Vec<Span>,
}

impl Workspace {
    /// The functions that the name at an offset may mean.
    pub fn callables(&self, id: &FileId, offset: u32) -> Vec<Callable> {
        let Some(navigator) = self.navigator(id, offset) else { return Vec::new() };
        let callees = navigator.name_at(offset).map(|name| navigator.functions_called_by(&name)).unwrap_or_default();
        grouped(callees.into_iter().map(|callee| (callee, Span::default()))).into_iter().map(|it| it.other).collect()
    }

    /// For the [`Callable`] whose place starts at this offset.
    pub fn incoming_calls(&self, id: &FileId, offset: u32) -> Vec<Calls> {
        let Some(navigator) = self.navigator(id, offset) else { return Vec::new() };
        let (Some(name), Some(callee)) = (navigator.name_at(offset), holder(&navigator.linked, offset)) else {
            return Vec::new();
        };
        let fits = |arity| callee.variadic || callee.parameters.len() == arity;
        let uses = navigator.uses(&name, |occurrence| occurrence.role == Role::Definition);
        let calls = uses.iter().filter(|it| it.occurrence.role == Role::Read && it.occurrence.arity.is_none_or(fits));
        grouped(calls.filter_map(|call| {
            let (linked, span) = (&call.linked, call.occurrence.span);
            Some((callable(linked, linked.program.root(), holder(linked, span.start)?)?, span))
        }))
    }

    /// Likewise.
    pub fn outgoing_calls(&self, id: &FileId, offset: u32) -> Vec<Calls> {
        let Some(navigator) = self.navigator(id, offset) else { return Vec::new() };
        let program = &navigator.linked.program;
        let Some(caller) = holder(&navigator.linked, offset) else { return Vec::new() };
        let clauses: Vec<_> = clauses(&navigator.linked, program.root(), caller).collect();
        let is_inside =
            |name: &&Occurrence| name.role == Role::Read && clauses.iter().any(|it| it.span.covers(name.span));
        let names = program.occurrences().names.iter().filter(is_inside);
        grouped(names.flat_map(|name| navigator.functions_called_by(name).into_iter().map(|it| (it, name.span))))
    }
}

impl Navigator {
    /// One for each clause.
    fn functions_called_by(&self, name: &Occurrence) -> Vec<Callable> {
        let functions = self.declarations_of(name).into_iter().filter(|(_, it)| it.kind == SymbolKind::Function);
        functions.filter_map(|(module, declared)| callable(&self.linked, module, declared)).collect()
    }
}

/// The top-level declaration of the root that holds an offset.
fn holder(linked: &Linked, offset: u32) -> Option<&Declared> {
    let mut outline = linked.program.source(linked.program.root()).outline().iter();
    outline.find(|it| it.kind != SymbolKind::Module && it.span.covers(Span::new(offset, offset + 1)))
}

fn clauses<'a>(linked: &'a Linked, module: ModuleId, one: &'a Declared) -> impl Iterator<Item = &'a Declared> {
    let key = |it: &'a Declared| (it.kind, &it.name, it.parameters.len());
    linked.program.source(module).outline().iter().filter(move |it| key(it) == key(one))
}

fn callable(linked: &Linked, module: ModuleId, declared: &Declared) -> Option<Callable> {
    let first = clauses(linked, module, declared).next()?;
    Some(Callable {
        name: first.name.clone(),
        kind: first.kind,
        module: linked.program.module_name(module).clone(),
        place: Place { file: file_of(linked, module)?, span: first.name_span },
        span: first.span,
    })
}

/// In the order of their first calls.
fn grouped(calls: impl Iterator<Item = (Callable, Span)>) -> Vec<Calls> {
    let (mut groups, mut positions) = (Vec::<Calls>::new(), BTreeMap::new());
    for (other, span) in calls {
        let position = *positions.entry((other.place.file.id.clone(), other.place.span)).or_insert_with(|| {
            groups.push(Calls { other, spans: Vec::new() });
            groups.len() - 1
        });
        let spans = &mut groups[position].spans;
        spans.extend((spans.last() != Some(&span)).then_some(span));
    }
    groups
}
