//! The declarations of a file, and those of the workspace that match a query.

use rascal_light_model::names::{Declared, SymbolKind};
use rascal_light_model::{Name, Span};
use rascal_light_project::FileId;
use rustc_hash::FxHashSet;

use super::navigator::{Place, matches_query};
use crate::Workspace;
use crate::words::abridged;

/// Clients read the reply recursively, so functions nested deeper than this are left out.
const MAX_DEPTH: usize = 16;

const MAX_MATCHES: usize = 256;

pub struct DocumentSymbol {
    pub name: Name,
    pub kind: SymbolKind,
    /// The parameters or fields, which tell clauses apart.
    pub detail: Option<String>,
    pub span: Span,
    pub name_span: Span,
    pub children: Vec<DocumentSymbol>,
}

pub struct WorkspaceSymbol {
    pub name: Name,
    pub kind: SymbolKind,
    pub module: Name,
    pub place: Place,
}

fn is_listed(declared: &&Declared) -> bool {
    !matches!(declared.kind, SymbolKind::Field | SymbolKind::KeywordParameter)
}

impl Workspace {
    pub fn document_symbols(&self, id: &FileId) -> Vec<DocumentSymbol> {
        let Some(file) = self.open_file(id) else { return Vec::new() };
        let source = file.source(&file.module_name(), self.live().dialect(id));
        let mut symbols = Vec::new();
        for declared in source.outline().iter().filter(is_listed) {
            let after_name = Span::new(declared.name_span.end, declared.header.end).of(file.text());
            let has_parameters =
                matches!(declared.kind, SymbolKind::Function | SymbolKind::NestedFunction | SymbolKind::Constructor);
            let symbol = DocumentSymbol {
                name: declared.name.clone(),
                kind: declared.kind,
                detail: has_parameters.then(|| abridged(after_name, 80)),
                span: declared.span,
                name_span: declared.name_span,
                children: Vec::new(),
            };
            nest(&mut symbols, symbol, MAX_DEPTH);
        }
        symbols
    }

    /// The best matches first. A function counts once in each module.
    pub fn workspace_symbols(&self, query: &str) -> Vec<WorkspaceSymbol> {
        let (modules, query) = (self.live(), query.trim());
        let mut found = Vec::new();
        for file in modules.files_under(self.folders()).iter() {
            let source = file.source(&file.module_name(), modules.dialect(&file.id));
            let mut seen = FxHashSet::default();
            let matching = source.outline().iter().filter(is_listed).filter(|it| matches_query(&it.name, query));
            found.extend(matching.filter(|it| seen.insert((it.kind, &it.name, &it.owner))).map(|it| WorkspaceSymbol {
                name: it.name.clone(),
                kind: it.kind,
                module: source.name.clone(),
                place: Place { file: file.clone(), span: it.name_span },
            }));
        }
        let query = query.to_ascii_lowercase();
        found.sort_by_cached_key(|it| (it.name.to_ascii_lowercase().find(&query).unwrap_or(usize::MAX), it.name.len()));
        found.truncate(MAX_MATCHES);
        found
    }
}

fn nest(siblings: &mut Vec<DocumentSymbol>, symbol: DocumentSymbol, depth: usize) {
    match (siblings.last_mut().filter(|last| last.span.covers(symbol.span)), depth.checked_sub(1)) {
        (Some(parent), Some(depth)) => nest(&mut parent.children, symbol, depth),
        (Some(_), None) => {}
        (None, _) => siblings.push(symbol),
    }
}
