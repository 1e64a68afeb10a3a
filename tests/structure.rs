//! Holds each crate to the rule that no two modules import each other, directly or through others.
//!
//! A module counts together with all that is inside it, and is compared with its siblings. It may use what its parent
//! declares, and a name that the parent only hands on counts for the module that it comes from.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use syn::visit::{self, Visit};
use syn::{Item, UseTree};

/// Each of these declares one language, whose expressions, patterns and statements hold one another.
const LANGUAGES: &[&str] = &["syntax: ast::", "model: core::"];

type Names = Vec<String>;

#[derive(Default)]
struct Module {
    declared: BTreeSet<String>,
    /// Each path that it imports, with the name that this gets. That of a glob is `*`.
    imports: Vec<(String, Names)>,
    /// The paths in its code that start at `crate` or `super`.
    mentions: Vec<Names>,
}

impl Module {
    fn add_imports(&mut self, front: &[String], tree: &UseTree) {
        let longer = |name: &syn::Ident| [front, &[name.to_string()]].concat();
        match tree {
            UseTree::Path(it) => self.add_imports(&longer(&it.ident), &it.tree),
            UseTree::Name(it) => self.imports.push((it.ident.to_string(), longer(&it.ident))),
            UseTree::Rename(it) => self.imports.push((it.rename.to_string(), longer(&it.ident))),
            UseTree::Glob(_) => self.imports.push(("*".to_owned(), front.to_vec())),
            UseTree::Group(it) => it.items.iter().for_each(|tree| self.add_imports(front, tree)),
        }
    }
}

impl Visit<'_> for Module {
    fn visit_item(&mut self, item: &Item) {
        match item {
            Item::Mod(it) if it.ident == "tests" => return,
            Item::Use(it) => return self.add_imports(&[], &it.tree),
            Item::Const(syn::ItemConst { ident, .. })
            | Item::Enum(syn::ItemEnum { ident, .. })
            | Item::Fn(syn::ItemFn { sig: syn::Signature { ident, .. }, .. })
            | Item::Static(syn::ItemStatic { ident, .. })
            | Item::Struct(syn::ItemStruct { ident, .. })
            | Item::Trait(syn::ItemTrait { ident, .. })
            | Item::Type(syn::ItemType { ident, .. }) => _ = self.declared.insert(ident.to_string()),
            _ => {}
        }
        visit::visit_item(self, item);
    }

    fn visit_path(&mut self, path: &syn::Path) {
        let names: Names = path.segments.iter().map(|segment| segment.ident.to_string()).collect();
        if names.len() > 1 && matches!(names[0].as_str(), "crate" | "super") {
            self.mentions.push(names);
        }
        visit::visit_path(self, path);
    }
}

/// Its modules, by their paths.
#[derive(Default)]
struct Crate(BTreeMap<Names, Module>);

impl Crate {
    fn add(&mut self, path: Names, text: &str) {
        self.0.entry(path).or_default().visit_file(&syn::parse_file(text).unwrap());
    }

    fn add_folder(&mut self, front: &[String], folder: &Path) {
        for file in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
            let path = match file.file_stem().unwrap().to_str().unwrap() {
                "tests" => continue,
                "lib" | "main" | "mod" => front.to_vec(),
                name => [front, &[name.to_owned()]].concat(),
            };
            if file.is_dir() {
                self.add_folder(&path, &file);
            } else if file.extension().is_some_and(|extension| extension == "rs") {
                self.add(path, &fs::read_to_string(&file).unwrap());
            }
        }
    }

    /// The module that a path leads into. `None` if that is in another crate.
    fn home(&self, from: &[String], path: &[String]) -> Option<Names> {
        let Some((first, rest)) = path.split_first() else { return Some(from.to_vec()) };
        let (module, child) = (self.0.get(from)?, [from, std::slice::from_ref(first)].concat());
        match first.as_str() {
            "crate" => self.home(&[], rest),
            "super" => self.home(from.split_last()?.1, rest),
            "self" => self.home(from, rest),
            _ if self.0.contains_key(&child) => self.home(&child, rest),
            _ if module.declared.contains(first) => Some(from.to_vec()),
            _ => {
                module.imports.iter().filter(|(_, source)| source.first() != Some(first)).find_map(|(name, source)| {
                    match name.as_str() {
                        "*" => Some([from, source].concat())
                            .filter(|it| self.0.get(it).is_some_and(|it| it.declared.contains(first))),
                        _ if name == first => self.home(from, source),
                        _ => None,
                    }
                })
            }
        }
    }

    /// Each import that is part of a cycle, as `a -> b`.
    fn cycles(&self) -> Vec<String> {
        let mut edges = BTreeSet::new();
        for (from, module) in &self.0 {
            let paths = module.imports.iter().map(|(_, path)| path).chain(&module.mentions);
            for to in paths.filter_map(|path| self.home(from, path)) {
                let fork = from.iter().zip(&to).position(|(one, other)| one != other);
                edges.extend(fork.map(|at| (from[..=at].join("::"), to[..=at].join("::"))));
            }
        }
        let leads = |from: &String, to: &String| {
            let (mut pending, mut reached) = (vec![from], BTreeSet::new());
            while let Some(next) = pending.pop() {
                pending.extend(edges.iter().filter(|it| it.0 == *next && reached.insert(&it.1)).map(|it| &it.1));
            }
            reached.contains(to)
        };
        edges.iter().filter(|(from, to)| leads(to, from)).map(|(from, to)| format!("{from} -> {to}")).collect()
    }
}

#[test]
fn no_two_modules_import_each_other() {
    let server = Path::new(env!("CARGO_MANIFEST_DIR"));
    let inner =
        fs::read_dir(server.join("crates")).unwrap().map(|entry| entry.unwrap().path()).filter(|it| it.is_dir());
    let mut cycles = Vec::new();
    for folder in inner.chain([server.to_owned()]) {
        let mut modules = Crate::default();
        modules.add_folder(&[], &folder.join("src"));
        let name = folder.file_name().unwrap().display();
        cycles.extend(modules.cycles().into_iter().map(|edge| format!("{name}: {edge}")));
    }
    cycles.retain(|edge| !LANGUAGES.iter().any(|language| edge.starts_with(language)));
    assert!(cycles.is_empty(), "these imports are in cycles:\n{}", cycles.join("\n"));
}

#[test]
fn a_cycle_is_found_through_inner_modules_and_names_that_are_handed_on() {
    let mut modules = Crate::default();
    for (path, text) in [
        ("", "pub use a::A; pub use b::*; struct Common;"),
        ("a", "pub struct A;"),
        ("a inner", "use crate::{B, Common};"),
        ("b", "pub struct B(super::c::C);"),
        ("c", "use std::fmt; use crate::A; pub struct C;"),
        ("d", "use crate::{A, Common};"),
    ] {
        modules.add(path.split_whitespace().map(str::to_owned).collect(), text);
    }
    assert_eq!(modules.cycles(), ["a -> b", "b -> c", "c -> a"]);
}
