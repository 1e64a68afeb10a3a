//! Imports a module that declares an unknown name.

use std::sync::Arc;

use rascal_light_model::names::{Declared, SymbolKind};
use rascal_light_model::{Code, Name, Source, library_module_names, library_source};
use rascal_light_project::{File, Modules};

use super::action::{Action, Effect};
use super::lines::{indentation, past_comment};
use crate::Problem;
use crate::module_paths::written;

const MAX_OFFERS: usize = 8;

/// The project's own modules come first, then the built-in ones, and then those of dependencies.
pub(super) fn offer(modules: &Modules, file: &File, problem: &Problem) -> Vec<Action> {
    let what = problem.message.strip_prefix("unknown ").and_then(|rest| rest.split(' ').next());
    let Some(what) = what.filter(|_| problem.code == Code::UnknownName) else { return Vec::new() };
    let typed = problem.span.of(file.text()).replace('\\', "");
    let (qualifier, name) = typed.rsplit_once("::").unwrap_or(("", &typed));
    let is_wanted = |declared: &Declared| {
        let fits = match declared.kind {
            SymbolKind::Data | SymbolKind::Alias | SymbolKind::Nonterminal | SymbolKind::Shape => {
                matches!(what, "type" | "shape" | "nonterminal")
            }
            SymbolKind::Constructor => what != "type",
            SymbolKind::Function | SymbolKind::Global => !declared.private && !matches!(what, "type" | "constructor"),
            _ => false,
        };
        fits && declared.name == name
    };
    let declares = |source: &Source| {
        let is_meant =
            |it: &Declared| qualifier.is_empty() || source.name.ends_with(qualifier) || it.owner == qualifier;
        source.outline().iter().any(|declared| is_wanted(declared) && is_meant(declared))
    };
    let among = |files: Arc<[Arc<File>]>| -> Vec<Name> {
        let files = files.iter().filter(|it| it.id.path().is_some() && it.text().contains(name));
        let sources = files.map(|it| it.source(&it.module_name(), modules.dialect(&it.id)));
        sources.filter(declares).map(|source| source.name).collect()
    };
    let mut found = among(modules.project_files(file));
    found.extend(library_module_names().filter(|it| library_source(it).is_some_and(declares)).map(Name::from));
    found.extend(among(modules.dependency_files(file)));
    let imports = &file.parsed().module.imports;
    found.retain(|module| *module != file.module_name() && imports.iter().all(|it| *module != it.module.joined()));
    let action = |module: &Name| Action::quick_fix(format!("Import {}", written(module)), import(file, module));
    found.iter().take(MAX_OFFERS).map(action).collect()
}

fn import(file: &File, module: &str) -> Effect {
    let (text, header, line) = (file.text(), &file.parsed().module, format!("import {};", written(module)));
    match (header.imports.last(), &header.name) {
        (Some(last), _) => {
            Effect::insert(past_comment(text, last.span.end), format!("\n{}{line}", indentation(text, last.span.start)))
        }
        (None, Some(name)) => Effect::insert(past_comment(text, name.span().end), format!("\n\n{line}")),
        (None, None) => Effect::insert(0, format!("{line}\n")),
    }
}
