//! The standard library, which is built in. Each module is parsed once, when it is first needed.
//!
//! A `java` declaration there is a native, and the analysis trusts what it says. Its `throws` clause lists all
//! that it can throw, and `@thrownFields{2}` leaves only the constructors with that many fields. `@effect{output}`
//! and `@effect{world}` give its effect. One tagged `@foreign` promises nothing.

pub mod natives;

use std::sync::{Arc, OnceLock};

use rascal_light_syntax::parse;
use rustc_hash::FxHashSet;

use crate::{Dialect, Name, Source};

/// The name and the text of each module, from the parts of its name.
macro_rules! modules {
    ($($first:ident $(:: $part:ident)*),+ $(,)?) => {
        &[$((
            concat!(stringify!($first) $(, "::", stringify!($part))*),
            include_str!(concat!("../library/", stringify!($first) $(, "/", stringify!($part))*, ".rsc")),
        )),+]
    };
}

const MODULES: &[(&str, &str)] = modules![
    Boolean,
    DateTime,
    Exception,
    Grammar,
    IO,
    List,
    ListRelation,
    Location,
    Map,
    Message,
    Node,
    ParseTree,
    Prelude,
    Relation,
    Set,
    String,
    Type,
    ValueIO,
    analysis::diff::edits::FileSystemChanges,
    analysis::diff::edits::TextEdits,
    analysis::graphs::Graph,
    lang::csv::IO,
    lang::json::IO,
    lang::std::ASCII,
    lang::std::Comment,
    lang::std::Id,
    lang::std::Layout,
    lang::std::Whitespace,
    lang::xml::DOM,
    util::Benchmark,
    util::FileSystem,
    util::IDEServices,
    util::Math,
    util::Maybe,
    util::Monitor,
    util::PathConfig,
    util::Reflective,
    util::ShellExec,
    util::SystemAPI,
    util::UUID,
    vis::Text,
];

/// A module that declares syntax imports it without saying so.
pub const PARSE_TREE: &str = "ParseTree";

/// It declares `RuntimeException`, and is a part of every program.
pub const EXCEPTION: &str = "Exception";

/// The modules whose functions the light dialect needs no import for.
pub const PRELUDE: &[&str] = &["List", "Set", "Map", "String", "Relation", "ListRelation", "Node", "IO", "util::Math"];

/// Public names that some versions of Rascal's modules have and ours lack, or have with other parameters.
const LEFT_OUT: &[(&str, &str)] = &[
    ("IO", "FileAttributes IOCapability capabilities stat"),
    ("List", "removeFromBag"),
    ("ParseTree", "others saveParser"),
    ("String", "format"),
    ("Type", "addLabels addParamLabels allLabeled func getLabels getParamLabels keepParams noneLabeled stripLabels"),
    ("lang::csv::IO", "generate loadCSV loadNormalizedCSV"),
    (
        "util::IDEServices",
        "Body BodyKind Request Response Status accepted badRequest content delete file fileResponse forbidden get \
         head html internalError jsonResponse mimeTypes noContent notFound notModified ok partialContent plain \
         plainText post put rangeNotSatisfiable redirect response unauthorized",
    ),
    ("util::Monitor", "endJob event startJob todo"),
    (
        "util::PathConfig",
        "generatedFile generatedModule libraryFile libraryModule parsePathConfig sourceFile sourceModule targetFile \
         targetModule",
    ),
    (
        "util::Reflective",
        "commonPrefix commonSuffix getDerivedLocation getModuleLocation getModuleParseTree getSearchPathLocation \
         parseCommand parseCommands parseModule",
    ),
];

/// Whether the built-in library has a module of this name.
pub fn is_library_module(name: &str) -> bool {
    library_module_names().any(|module| module == name)
}

pub fn library_module_names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().map(|(name, _)| *name)
}

pub fn source(name: &str) -> Option<&'static Source> {
    static SOURCES: [OnceLock<Source>; MODULES.len()] = [const { OnceLock::new() }; MODULES.len()];
    let ((name, text), source) = MODULES.iter().zip(&SOURCES).find(|((module, _), _)| *module == name)?;
    Some(source.get_or_init(|| {
        let mut source = Source::new((*name).into(), Arc::new(parse(text)), Dialect::Rascal);
        source.library = true;
        source
    }))
}

/// Whether Rascal's own module has this name, and ours does not.
pub fn leaves_out(module: &str, name: &str) -> bool {
    LEFT_OUT.iter().any(|(owner, names)| *owner == module && names.split(' ').any(|it| it == name))
}

/// The names of the functions of a module, and perhaps a few more, found without parsing: each declaration
/// starts a line, and its name is the first word there that touches a parenthesis and is not the result type.
fn function_names(module: &str) -> Option<&'static FxHashSet<&'static str>> {
    static NAMES: [OnceLock<FxHashSet<&str>>; MODULES.len()] = [const { OnceLock::new() }; MODULES.len()];
    let ((_, text), names) = MODULES.iter().zip(&NAMES).find(|((name, _), _)| *name == module)?;
    let name = |line: &'static str| {
        let fronts = line.split_inclusive('(').filter_map(|part| part.strip_suffix('('));
        let fronts = fronts.skip_while(|front| !front.trim_start_matches("java ").contains(' '));
        fronts.filter_map(|front| front.rsplit([' ', '\\']).next()).find(|name| !name.is_empty())
    };
    Some(names.get_or_init(|| text.lines().filter(|line| !line.starts_with([' ', '@'])).filter_map(name).collect()))
}

/// Whether a module may declare a function with one of these names.
pub fn may_declare_any(module: &str, names: &FxHashSet<Name>) -> bool {
    function_names(module).is_some_and(|declared| declared.iter().any(|&name| names.contains(name)))
}

/// The library modules that declare a public function of this name.
pub fn modules_declaring(name: &str) -> Vec<&'static str> {
    let mentions = |module: &&str| function_names(module).is_some_and(|names| names.contains(name));
    let declares = |source: &Source| source.index().functions.iter().any(|group| group.name == name && !group.private);
    library_module_names().filter(mentions).filter(|module| source(module).is_some_and(declares)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_is_found_without_parsing() {
        for module in library_module_names() {
            let names = function_names(module).unwrap();
            for function in &source(module).unwrap().index().functions {
                assert!(names.contains(function.name.as_str()), "{module}::{}", function.name);
            }
        }
    }
}
