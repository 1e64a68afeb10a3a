//! What the names of functions, constructors, globals and shapes mean in a module.

use rascal_light_syntax::ast::QualifiedName;
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Distance, TypeMeaning};
use crate::core::{Function, GlobalId, ModuleId, ShapeId};
use crate::source::{Declared, SymbolKind};
use crate::types::RUNTIME_EXCEPTION;
use crate::{ConstructorId, DataId, Dialect, Name, ResolvedProgram, Type, library};

/// The functions and constructors of one name, the nearest first.
#[derive(Default)]
pub struct Callables {
    /// Positions among the program's entries.
    pub functions: Vec<usize>,
    pub constructors: Vec<ConstructorId>,
}

/// The things, the nearest first, and each once.
fn nearest_first<T: Copy + Ord>(things: impl Iterator<Item = (Distance, T)>) -> Vec<T> {
    let mut things: Vec<_> = things.collect();
    things.sort_unstable_by_key(|&(distance, thing)| (thing, distance));
    things.dedup_by_key(|&mut (_, thing)| thing);
    things.sort_unstable();
    things.into_iter().map(|(_, thing)| thing).collect()
}

fn last_word(module: &str) -> &str {
    module.rsplit(':').next().unwrap_or(module)
}

impl ResolvedProgram {
    /// The modules that a qualifier can mean, with those that they extend. It may be the end of a module's name.
    pub(crate) fn modules_called(&self, from: ModuleId, qualifier: &str) -> FxHashSet<ModuleId> {
        self.with_extended(self.modules_with_name(from, qualifier))
    }

    pub(crate) fn modules_with_name(&self, from: ModuleId, qualifier: &str) -> Vec<ModuleId> {
        let scope = self.scope(from);
        let is_called = |&module: &ModuleId| {
            let front = self.module_name(module).strip_suffix(qualifier);
            let declared = self.source(module).parsed.module.name.as_ref().filter(|_| module == from);
            front.is_some_and(|front| front.is_empty() || front.ends_with("::"))
                || declared.is_some_and(|name| name.joined() == qualifier)
        };
        let is_visible = |&module: &ModuleId| scope.distance(module).is_some() || self.in_prelude(from, module);
        let by_last_word = self.modules_by_last_word.get_or_init(|| {
            let mut table = FxHashMap::<Name, Vec<_>>::default();
            self.modules().for_each(|it| table.entry(last_word(self.module_name(it)).into()).or_default().push(it));
            table
        });
        let others = by_last_word.get(last_word(qualifier)).into_iter().flatten().copied().filter(|&it| it != from);
        [from].into_iter().chain(others).filter(is_called).filter(is_visible).collect()
    }

    pub(crate) fn in_prelude(&self, from: ModuleId, module: ModuleId) -> bool {
        self.dialect(from) == Dialect::Light && self.prelude.contains(&module)
    }

    /// None if the function is not visible.
    pub(crate) fn function_distance(&self, from: ModuleId, entry: usize) -> Option<Distance> {
        let (scope, module) = (self.scope(from), self.entries[entry].module);
        let private = self.group(entry)?.private;
        match scope.distance(module) {
            Some(Distance::Own) => Some(Distance::Own),
            _ if scope.is_extended_by(module) => Some(Distance::Extended),
            distance => {
                distance.filter(|&distance| !private || (distance == Distance::Extended && !self.is_library(module)))
            }
        }
    }

    pub(crate) fn entries_with_name(&self, name: &str) -> impl Iterator<Item = usize> {
        self.entries_named.get(name).into_iter().flatten().copied()
    }

    pub(crate) fn constructors_with_name(&self, name: &str) -> impl Iterator<Item = (ModuleId, ConstructorId)> {
        self.constructors_named.get(name).into_iter().flatten().copied()
    }

    /// Rascal's interpreter tries a constructor before the `default` clauses of its own module and of those that extend it.
    pub fn precedes_defaults(&self, id: ConstructorId, function: &Function) -> bool {
        let mut declarations = self.constructors_with_name(&self.types.constructor(id).name);
        function.dialect == Dialect::Rascal
            && function.id.nested == 0
            && declarations.any(|(module, declared)| declared == id && self.scope(function.module).extends(module))
    }

    /// Whether our library declares the constructor.
    pub(crate) fn is_built_in(&self, id: ConstructorId) -> bool {
        let mut declarations = self.constructors_with_name(&self.types.constructor(id).name);
        declarations.any(|(module, declared)| declared == id && self.is_library(module))
    }

    pub(crate) fn constructors_in(&self, from: ModuleId, name: &str) -> Vec<ConstructorId> {
        let scope = self.scope(from);
        nearest_first(self.constructors_with_name(name).filter_map(|(module, id)| Some((scope.distance(module)?, id))))
    }

    pub(crate) fn callables_in(&self, from: ModuleId, name: &str) -> Callables {
        let functions = self.entries_with_name(name).filter_map(|it| Some((self.function_distance(from, it)?, it)));
        Callables { functions: nearest_first(functions), constructors: self.constructors_in(from, name) }
    }

    /// The visible functions of this name whose result has this data type.
    fn functions_giving(&self, from: ModuleId, name: &str, data: DataId) -> Vec<usize> {
        // Signatures cannot be asked, since the patterns in them are resolved by this.
        let gives = |&entry: &usize| {
            let mut results = self.clauses(entry).into_iter().filter_map(|clause| clause.result);
            results.any(|result| matches!(self.resolve_type(self.entries[entry].module, result), Type::Data(id, _) if id == data))
        };
        let mut functions = self.callables_in(from, name).functions;
        functions.retain(gives);
        functions
    }

    /// Each constructor that has the name of visible functions of its type, with those functions.
    pub(crate) fn rewrite_functions(&self, from: ModuleId) -> impl Iterator<Item = Callables> {
        let names = self.scope(from).rewritten.get_or_init(|| {
            let mut names: Vec<_> =
                self.constructors_named.keys().filter(|name| self.entries_named.contains_key(*name)).cloned().collect();
            names.sort_unstable();
            names
        });
        names.iter().flat_map(move |name| {
            self.constructors_in(from, name).into_iter().map(move |id| Callables {
                functions: self.functions_giving(from, name, self.types.constructor(id).data),
                constructors: vec![id],
            })
        })
    }

    /// Whether text that does not parse may hold a clause of this name, beside those that were read.
    pub(crate) fn may_hide_clause(&self, from: ModuleId, name: &str) -> bool {
        self.scope(from).broken.iter().any(|&module| self.source(module).index().doubtful_clauses.contains(name))
    }

    /// A qualifier names a module, or the type of a constructor and of its rewrite functions.
    pub(crate) fn callables(&self, from: ModuleId, name: &QualifiedName) -> Callables {
        let (Some(qualifier), Some(owner)) = (name.qualifier(), name.qualifiers.last()) else {
            return self.callables_in(from, &name.last.name);
        };
        let (name, modules) = (&name.last.name, self.modules_called(from, &qualifier));
        let of_type = match self.type_named(from, &owner.name) {
            Some(TypeMeaning::Data(data)) if self.dialect(from) == Dialect::Rascal => {
                self.functions_giving(from, name, data)
            }
            _ => Vec::new(),
        };
        let functions = self.entries_with_name(name).filter(|&entry| {
            let module = self.entries[entry].module;
            let public = self.group(entry).is_some_and(|group| !group.private);
            (modules.contains(&module) && (public || self.scope(from).extends(module))) || of_type.contains(&entry)
        });
        let constructors = self.constructors_with_name(name).filter(|&(module, id)| {
            let data = self.types.constructor(id).data;
            let mut declarations = self.type_names.declarations(&owner.name).iter();
            modules.contains(&module) || declarations.any(|&(_, meaning)| meaning == TypeMeaning::Data(data))
        });
        Callables {
            functions: functions.collect(),
            constructors: nearest_first(constructors.map(|(_, id)| (Distance::Imported, id))),
        }
    }

    /// What a name means where nothing that is declared or imported fits: a constructor of `RuntimeException`
    /// or, in the light dialect, a function of the prelude.
    pub(crate) fn fallback(&self, from: ModuleId, name: &str) -> Callables {
        let functions = self.entries_with_name(name).filter(|&entry| {
            self.in_prelude(from, self.entries[entry].module) && self.group(entry).is_some_and(|group| !group.private)
        });
        let exceptions = self.constructors_with_name(name).filter(|&(module, id)| {
            self.is_library(module) && self.types.data(self.types.constructor(id).data).name == RUNTIME_EXCEPTION
        });
        Callables { functions: functions.collect(), constructors: exceptions.map(|(_, id)| id).collect() }
    }

    /// The nearest visible global of that name, among these modules if any are given.
    pub(crate) fn global_named(
        &self,
        from: ModuleId,
        name: &str,
        among: Option<&FxHashSet<ModuleId>>,
    ) -> Option<GlobalId> {
        let candidates = self.globals_named.get(name)?.iter().filter_map(|id| {
            let entry = &self.globals[id];
            let module = entry.global.module;
            let distance = self.scope(from).distance(module).filter(|&it| entry.public || it != Distance::Imported)?;
            among.is_none_or(|modules| modules.contains(&module)).then_some((distance, module, *id))
        });
        candidates.min().map(|(.., id)| id)
    }

    pub(crate) fn resolve_global(&self, from: ModuleId, name: &QualifiedName) -> Option<GlobalId> {
        self.globals_named.get(&name.last.name)?;
        let modules = name.qualifier().map(|qualifier| self.modules_called(from, &qualifier));
        self.global_named(from, &name.last.name, modules.as_ref())
    }

    /// A visible type of the same name hides a shape.
    pub(crate) fn shape_named(&self, from: ModuleId, name: &str) -> Option<ShapeId> {
        let visible = self.shapes_named.get(name)?.iter().filter_map(|&id| {
            let (module, _) = self.shape_origins[id.0 as usize];
            Some((self.scope(from).distance(module)?, id))
        });
        let (distance, id) = visible.min()?;
        let is_hidden =
            |&(module, _): &(ModuleId, TypeMeaning)| self.scope(from).distance(module).is_some_and(|it| it < distance);
        (!self.type_names.declarations(name).iter().any(is_hidden)).then_some(id)
    }

    /// Why a name that resolves to nothing, or to nothing that takes the arguments, need not be a fault.
    /// The reason reads well after "not analysed: ".
    pub(crate) fn excuse(&self, from: ModuleId, name: &str) -> Option<String> {
        let scope = self.scope(from);
        let prelude = library::PRELUDE.iter().copied().filter(|_| self.dialect(from) == Dialect::Light);
        let may_hide = |&module: &ModuleId| {
            [name, "import", "extend"].iter().any(|&word| self.source(module).index().doubtful.contains(word))
        };
        let mut libraries = scope.libraries.iter().map(|&module| self.module_name(module).as_str()).chain(prelude);
        if let Some(module) = libraries.find(|module| library::leaves_out(module, name)) {
            Some(format!("`{name}` is a part of `{module}` that is not modelled"))
        } else if scope.unresolved {
            Some(format!("`{name}` may come from a module that was not found"))
        } else if scope.broken.iter().any(may_hide) {
            Some(format!("`{name}` may be declared where there is a syntax error"))
        } else if self.opaque_constructors.contains(name) {
            Some(format!("`{name}` stands for a parse tree"))
        } else {
            None
        }
    }

    /// A hint at where a type or constructor that is not visible is declared.
    pub(crate) fn whereabouts_of_type(&self, from: ModuleId, name: &str) -> Option<String> {
        let constructors = self.constructors_with_name(name).map(|(module, _)| module);
        let types = self.type_names.declarations(name).iter().map(|&(module, _)| module);
        let module = constructors.chain(types).find(|&module| self.scope(from).distance(module).is_none())?;
        Some(self.not_imported(module))
    }

    /// A hint at where a function, global or constructor that is not visible is declared.
    pub(crate) fn whereabouts_of_value(&self, from: ModuleId, name: &str) -> Option<String> {
        let functions = self.entries_with_name(name).map(|entry| self.entries[entry].module);
        let globals = self.globals_named.get(name).into_iter().flatten().map(|&id| self.global(id).module);
        match functions.chain(globals).find(|&module| module != from && !self.is_library(module)) {
            Some(module) if self.scope(from).distance(module).is_some() => {
                Some(format!("It is private to `{}`.", self.module_name(module)))
            }
            Some(module) => Some(self.not_imported(module)),
            None => self.whereabouts_of_type(from, name).or_else(|| {
                let libraries = library::modules_declaring(name);
                (!libraries.is_empty()).then(|| format!("Import `{}` to use it.", libraries.join("` or `")))
            }),
        }
    }

    fn not_imported(&self, module: ModuleId) -> String {
        format!("`{}` declares it, but is not imported here.", self.module_name(module))
    }

    /// The declarations that the root can name without a qualifier, its own first. Fields are among them.
    pub fn visible_declarations(&self) -> impl Iterator<Item = (ModuleId, &Declared)> {
        let (root, scope) = (self.root(), self.scope(self.root()));
        self.modules().flat_map(move |module| {
            let distance = scope.distance(module);
            let is_implicit = self.in_prelude(root, module);
            let is_exception = self.is_library(module) && self.module_name(module) == library::EXCEPTION;
            let is_visible = move |declared: &&Declared| match (declared.kind, distance) {
                (SymbolKind::Module | SymbolKind::KeywordParameter | SymbolKind::NestedFunction, _) => false,
                (SymbolKind::Function | SymbolKind::Global, Some(Distance::Imported)) => !declared.private,
                (_, Some(_)) => true,
                (SymbolKind::Function, None) => is_implicit && !declared.private,
                (_, None) => is_exception,
            };
            let is_near = distance.is_some() || is_implicit || is_exception;
            let outline = if is_near { self.source(module).outline() } else { &[] };
            outline.iter().filter(is_visible).map(move |declared| (module, declared))
        })
    }
}
