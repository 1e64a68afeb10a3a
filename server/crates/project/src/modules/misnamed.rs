//! Names of modules that lead nowhere: a header that does not fit its path, and an import that is not found.

use std::path::PathBuf;

use rascal_light_model::{Code, Diagnostic, Severity, escape, is_library_module, library_module_names};
use rascal_light_syntax::ast::{ImportKind, TagBody};

use super::Modules;
use super::resolve::name_under;
use crate::File;

/// How many missing or damaged dependencies an import's message names.
const MAX_PROBLEMS_SHOWN: usize = 3;

/// Rascal has these whether we find them or not, and projects often have modules of similar names.
const OF_RASCAL: [&str; 7] = ["Ambiguity", "Content", "DateTime", "Grammar", "ParseTree", "Traversal", "Type"];

/// What the files say about an import that was not found.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct Unresolved {
    pub(super) name: String,
    /// The module that it is a slip for.
    meant: Option<String>,
    /// Sentences.
    causes: Vec<String>,
}

impl Unresolved {
    pub(super) fn explain(&self, diagnostic: &mut Diagnostic) {
        if let Some(meant) = &self.meant {
            let (title, rest) = diagnostic.message.split_once('\n').unwrap_or((&diagnostic.message, ""));
            diagnostic.message = format!("{title}; did you mean `{}`?\n{rest}", written(meant));
            diagnostic.severity = Severity::Warning;
        }
        self.causes.iter().for_each(|cause| diagnostic.message += &format!("\n{cause}"));
    }
}

impl Modules {
    /// Only in a project does the path say what the name must be.
    pub(super) fn misfit_header(&self, file: &File) -> Option<Diagnostic> {
        let (module, path, surroundings) = (&file.parsed().module, file.id.path()?, self.surroundings(&file.id));
        let (header, _) = module.name.as_ref().zip(surroundings.project.as_ref().filter(|it| it.is_rascal()))?;
        let name = header.joined();
        let spelled: Vec<_> =
            surroundings.search_path.source_roots.iter().filter_map(|it| name_under(it, path)).collect();
        let ends_well = path.with_extension("").ends_with(PathBuf::from_iter(name.split("::")));
        let is_allowed = module.tags.iter().any(|tag| {
            matches!(&tag.body, TagBody::Allow(codes) if codes.iter().any(|code| code.name == Code::ModuleName.as_str()))
        });
        if spelled.contains(&name) || (spelled.is_empty() && ends_well) || is_allowed {
            return None;
        }
        let advice = match spelled.iter().min_by_key(|name| name.len()) {
            Some(expected) => format!("Name it `{}`, or move it to", written(expected)),
            None => "Its path must end in".to_owned(),
        };
        let message = format!(
            "the name `{}` does not fit the path of this file\n\
             Rascal cannot import such a module. {advice} `{}.rsc`.",
            written(&name),
            name.replace("::", "/"),
        );
        Some(Diagnostic::new(Code::ModuleName, Severity::Warning, header.span(), message))
    }

    pub(super) fn unresolved_imports(&self, root: &File) -> Vec<Unresolved> {
        let found = self.imports(root, root);
        let imports = root.parsed().module.imports.iter().filter(|import| import.kind != ImportKind::External);
        let mut names: Vec<_> = imports.map(|import| import.module.joined()).collect();
        let imported = names.clone();
        names.retain(|name| !is_library_module(name) && found.iter().all(|(known, _)| known != name));
        if names.is_empty() {
            return Vec::new();
        }
        let mut present = self.module_names_under(&self.project_folders(root));
        present.extend(library_module_names().map(str::to_owned).chain(self.dependency_modules(root)));
        present.retain(|module| *module != root.module_name() && !imported.contains(module));
        names.into_iter().map(|name| self.unresolved(root, name, &present)).collect()
    }

    fn unresolved(&self, root: &File, name: String, present: &[String]) -> Unresolved {
        if let Some((id, unreadable)) = self.unreadable_import(root, &name) {
            let place = id.path().filter(|_| id.is_in_jar()).map_or("there".into(), |it| it.display().to_string());
            return Unresolved {
                name,
                meant: None,
                causes: vec![format!("Its file is {place}, but {}.", unreadable.cause)],
            };
        }
        let problems = &self.dependencies(&root.id).problems;
        let mut causes: Vec<_> =
            problems.iter().take(MAX_PROBLEMS_SHOWN).map(|it| format!("A possible cause: {it}.")).collect();
        if problems.len() > MAX_PROBLEMS_SHOWN {
            causes.push(format!("{} more such problems are not shown.", problems.len() - MAX_PROBLEMS_SHOWN));
        }
        // A dependency that is missing may well have a module whose name ends like one that is there.
        let lacks_qualifier = |module: &&String| problems.is_empty() && module.ends_with(&format!("::{name}"));
        let misspelled = present.iter().filter_map(|module| Some((slips(&name, module)?, module))).min();
        let meant = misspelled.map(|(_, module)| module).or_else(|| present.iter().find(lacks_qualifier));
        Unresolved { meant: meant.filter(|_| !OF_RASCAL.contains(&&*name)).cloned(), name, causes }
    }
}

fn written(module: &str) -> String {
    module.split("::").map(escape).collect::<Vec<_>>().join("::")
}

/// How many slips of the finger turn `meant` into `typed`, if they are few and all in one part of the name.
fn slips(typed: &str, meant: &str) -> Option<usize> {
    let (typed, meant): (Vec<_>, Vec<_>) = (typed.split("::").collect(), meant.split("::").collect());
    let different: Vec<_> = typed.iter().zip(&meant).filter(|(typed, meant)| typed != meant).collect();
    let ([(part, other)], true) = (&different[..], typed.len() == meant.len()) else { return None };
    rascal_light_model::slips(part, other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_slip_is_a_letter_or_two_in_one_part() {
        for (typed, meant) in [("Lsit", "List"), ("iLst", "List"), ("Io", "IO"), ("utils::Math", "util::Math")] {
            assert!(slips(typed, meant).is_some(), "{typed}");
        }
        for (typed, meant) in [("AST", "CST"), ("ID", "IO"), ("Lib", "List"), ("a::Lsit", "b::List"), ("a::Set", "Set")]
        {
            assert_eq!(slips(typed, meant), None, "{typed}");
        }
    }
}
