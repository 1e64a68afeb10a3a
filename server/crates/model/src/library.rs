//! The standard library, which is built in. Each module is parsed once, when it is first needed.
//!
//! A `java` declaration there is a native, and the analysis trusts what it says. Its `throws` clause lists all
//! that it can throw, and `@thrownFields{2}` leaves only the constructors with that many fields. `@effect{output}`
//! and `@effect{world}` give its effect. One tagged `@foreign` promises nothing.

pub mod natives;

use std::sync::{Arc, LazyLock, OnceLock};

use rascal_light_syntax::parse;
use rustc_hash::FxHashSet;

use crate::{Dialect, Name, Source};

/// The name and the text of each module.
const MODULES: &[(&str, &str)] = &[
    ("Boolean", include_str!("../library/Boolean.rsc")),
    ("Exception", include_str!("../library/Exception.rsc")),
    ("IO", include_str!("../library/IO.rsc")),
    ("List", include_str!("../library/List.rsc")),
    ("ListRelation", include_str!("../library/ListRelation.rsc")),
    ("Location", include_str!("../library/Location.rsc")),
    ("Map", include_str!("../library/Map.rsc")),
    ("Message", include_str!("../library/Message.rsc")),
    ("Node", include_str!("../library/Node.rsc")),
    ("Prelude", include_str!("../library/Prelude.rsc")),
    ("Relation", include_str!("../library/Relation.rsc")),
    ("Set", include_str!("../library/Set.rsc")),
    ("String", include_str!("../library/String.rsc")),
    ("ValueIO", include_str!("../library/ValueIO.rsc")),
    ("analysis::graphs::Graph", include_str!("../library/analysis/graphs/Graph.rsc")),
    ("util::Math", include_str!("../library/util/Math.rsc")),
    ("util::Maybe", include_str!("../library/util/Maybe.rsc")),
];

/// It declares `RuntimeException`, and is a part of every program.
pub const EXCEPTION: &str = "Exception";

/// The modules whose functions the light dialect needs no import for.
pub const PRELUDE: &[&str] = &["List", "Set", "Map", "String", "Relation", "ListRelation", "Node", "IO", "util::Math"];

/// Public names that some versions of Rascal's modules have and ours lack.
const LEFT_OUT: &[(&str, &[&str])] = &[
    ("IO", &["FileAttributes", "IOCapability", "capabilities", "stat"]),
    ("List", &["removeFromBag"]),
    ("String", &["format"]),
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
    LEFT_OUT.iter().any(|(owner, names)| *owner == module && names.contains(&name))
}

/// The names of the functions of each module, and perhaps a few more, found without parsing: each declaration
/// starts a line, and has its name in front of that line's first parenthesis.
static FUNCTION_NAMES: LazyLock<Vec<FxHashSet<&str>>> = LazyLock::new(|| {
    let name = |line: &'static str| line.split_once('(')?.0.rsplit([' ', '\\']).next();
    let names =
        |text: &'static str| text.lines().filter(|line| !line.starts_with([' ', '@'])).filter_map(name).collect();
    MODULES.iter().map(|(_, text)| names(text)).collect()
});

/// Whether a module may declare a function with one of these names.
pub fn may_declare_any(module: &str, names: &FxHashSet<Name>) -> bool {
    let declared = library_module_names().zip(FUNCTION_NAMES.iter()).find(|(name, _)| *name == module);
    declared.is_some_and(|(_, declared)| declared.iter().any(|&name| names.contains(name)))
}

/// The library modules that declare a public function of this name.
pub fn modules_declaring(name: &str) -> Vec<&'static str> {
    let mentions = library_module_names()
        .zip(FUNCTION_NAMES.iter())
        .filter(|(_, names)| names.contains(name))
        .map(|(module, _)| module);
    let declares = |source: &Source| source.index().functions.iter().any(|group| group.name == name && !group.private);
    mentions.filter(|module| source(module).is_some_and(declares)).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_function_is_found_without_parsing() {
        for (module, names) in library_module_names().zip(FUNCTION_NAMES.iter()) {
            for function in &source(module).unwrap().index().functions {
                assert!(names.contains(function.name.as_str()), "{module}::{}", function.name);
            }
        }
    }
}
