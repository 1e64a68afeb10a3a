//! The built-in standard library, each module of which is parsed once, when it is first needed.

use std::sync::{Arc, OnceLock};

use crate::library::MODULES;
use crate::{Dialect, Source};

/// It declares `RuntimeException`, and is a part of every program.
pub const EXCEPTION: &str = "Exception";

/// The modules whose functions the light dialect needs no import for.
pub const PRELUDE: &[&str] = &["List", "Set", "Map", "String", "Relation", "ListRelation", "Node", "IO", "util::Math"];

/// Public names that some versions of Rascal's modules have and ours lack.
const LEFT_OUT: &[(&str, &[&str])] = &[
    ("IO", &["FileAttributes", "IOCapability", "capabilities", "stat"]),
    ("List", &["removeFromBag"]),
    ("String", &["format", "substitute"]),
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
        let mut source = Source::new((*name).into(), Arc::new(rascal_light_syntax::parse(text)), Dialect::Rascal);
        source.library = true;
        source
    }))
}

/// Whether Rascal's own module has this name, and ours does not.
pub fn leaves_out(module: &str, name: &str) -> bool {
    LEFT_OUT.iter().any(|(owner, names)| *owner == module && names.contains(&name))
}

/// The library modules that declare a function of this name.
pub fn modules_declaring(name: &str) -> Vec<&'static str> {
    let call = format!(" {name}(");
    let mentions = MODULES.iter().filter(|(_, text)| text.contains(&call)).map(|(module, _)| *module);
    let declares = |source: &Source| source.index().functions.iter().any(|group| group.name == name && !group.private);
    mentions.filter(|module| source(module).is_some_and(declares)).collect()
}
