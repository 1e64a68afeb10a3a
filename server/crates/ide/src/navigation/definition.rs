//! Where a name is declared.

use rascal_light_model::Span;
use rascal_light_model::names::{Role, SymbolKind};
use rascal_light_project::FileId;

use super::navigator::{Place, is_local};
use crate::Workspace;
use crate::read_only::file_of;

impl Workspace {
    /// Each clause or declaration of the name at an offset.
    pub fn definitions(&self, id: &FileId, offset: u32) -> Vec<Place> {
        let Some(navigator) = self.navigator(id, offset) else { return Vec::new() };
        let Some(name) = navigator.name_at(offset) else { return Vec::new() };
        let linked = &navigator.linked;
        let (locals, others): (Vec<_>, Vec<_>) = name.symbols.iter().partition(|symbol| is_local(symbol));

        let definitions = navigator.nearby.names.iter().filter(|it| it.role == Role::Definition);
        let in_function = definitions.filter(|it| it.symbols.iter().any(|symbol| locals.contains(&symbol)));
        let mut places: Vec<_> =
            in_function.map(|it| Place { file: navigator.file().clone(), span: it.span }).collect();

        let declarations =
            navigator.declarations_of(&name).into_iter().filter(|(_, it)| it.kind != SymbolKind::NestedFunction);
        let declared = declarations.map(|(module, declared)| (module, declared.name_span));
        let is_nameless = |module| linked.program.source(module).parsed.module.name.is_none();
        let modules = others.iter().filter(|symbol| symbol.kind == SymbolKind::Module && is_nameless(symbol.module));
        for (module, span) in declared.chain(modules.map(|symbol| (symbol.module, Span::default()))) {
            places.extend(file_of(linked, module).map(|file| Place { file, span }));
        }
        places
    }
}
