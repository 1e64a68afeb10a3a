//! A program as one text, in which each line that starts with `module` begins a module. The last one is checked.

use std::sync::Arc;

use rascal_light_model::core::Function;
use rascal_light_model::{Code, Dialect, Program, Source};
use rascal_light_syntax::parse;

/// On a `module` line. A module without it is in the `light` dialect.
pub const RASCAL_MARK: &str = "// dialect: rascal";

pub struct Module<'t> {
    pub name: &'t str,
    pub text: &'t str,
}

impl Module<'_> {
    pub fn dialect(&self) -> Dialect {
        if self.text.contains(RASCAL_MARK) { Dialect::Rascal } else { Dialect::Light }
    }

    fn source(&self) -> Source {
        Source::new(self.name.into(), Arc::new(parse(self.text)), self.dialect())
    }
}

/// There is always one at least. What stands before the first `module` line belongs to that module.
pub fn split(text: &str) -> Vec<Module<'_>> {
    let is_line_start = |at: &usize| *at == 0 || text[..*at].ends_with('\n');
    let headers = text.match_indices("module ").map(|(at, _)| at).filter(is_line_start);
    let starts: Vec<_> = [0].into_iter().chain(headers.skip(1)).chain([text.len()]).collect();
    let module = |bounds: &[usize]| {
        let text = &text[bounds[0]..bounds[1]];
        let header = text.lines().find_map(|line| line.strip_prefix("module "));
        Module { name: header.and_then(|header| header.split_whitespace().next()).unwrap_or("Main"), text }
    };
    starts.windows(2).map(module).collect()
}

pub fn link(text: &str) -> Program {
    let mut sources: Vec<_> = split(text).iter().map(Module::source).collect();
    let root = sources.pop().expect("a text has a module");
    linked(root, sources)
}

pub fn linked(root: Source, others: Vec<Source>) -> Program {
    let assigned: Vec<_> = others.iter().chain([&root]).flat_map(Source::assigned_names).cloned().collect();
    Program::new(root, others, &|name| assigned.iter().any(|other| other == name))
}

/// The modules that are no part of the library, the root first.
pub fn own_sources(program: &Program) -> impl Iterator<Item = &Source> {
    program.modules().filter(|&module| !program.is_library(module)).map(|module| program.source(module))
}

/// The root's function that a call with this text and so many positional arguments means.
pub fn callee<'p>(program: &'p Program, call: &str, arity: usize) -> Option<&'p Function> {
    let name = call.split('(').next()?;
    program.root_functions().iter().map(|&id| program.function(id)).find(|function| {
        function.name == name && function.clauses.iter().any(|clause| clause.parameters.len() == arity)
    })
}

/// A module of these declarations that extends the root. Constructors keep their ids, so values carry over.
pub fn extended(program: &Program, declarations: &str) -> Result<Program, String> {
    let base = program.source(program.root());
    let parsed = Arc::new(parse(&format!("extend {};\n{declarations}\n", base.name)));
    let extension =
        linked(Source::new("Extension".into(), parsed, base.dialect), own_sources(program).cloned().collect());
    match invalidity(&extension) {
        Some(problem) => Err(problem),
        None if extension.types() != program.types() => Err("an extension numbers the constructors anew".to_owned()),
        None => Ok(extension),
    }
}

/// A syntax error in any module; or an unknown name, a stray jump or a missing import in the root.
pub fn invalidity(program: &Program) -> Option<String> {
    let fatal = [Code::UnknownName, Code::StrayControl, Code::UnresolvedImport, Code::SyntaxError];
    let in_text = own_sources(program).find_map(|source| {
        let error = source.parsed.errors.first()?;
        Some(format!("{} at `{}`", error.message, error.span.of(&source.parsed.text)))
    });
    in_text.or_else(|| {
        let diagnostic = program.diagnostics().into_iter().find(|diagnostic| fatal.contains(&diagnostic.code))?;
        Some(format!("{} at `{}`", diagnostic.message, diagnostic.span.of(program.text(program.root()))))
    })
}
