//! Imports and private declarations that can be removed. They go by names, and not by what overloading makes of
//! those, so that a guess cannot make them wrong.

use rascal_light_syntax::ast::{self, AssignableKind, DeclarationKind, ExprKind, ImportKind};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::core::ModuleId;
use crate::source::{Occurrence, Role, SymbolKind};
use crate::walk::Node;
use crate::{Code, Diagnostic, Dialect, ResolvedProgram, Severity, Span};

/// What the root mentions outside its imports, but for its variables.
struct Uses<'p> {
    program: &'p ResolvedProgram,
    places: FxHashMap<&'p str, Vec<Span>>,
    /// What a field means rests on the type of its owner, which may be a guess.
    fields: FxHashSet<&'p str>,
    /// The modules whose constructors or fields it uses without an import of its own.
    unseen: FxHashSet<ModuleId>,
    /// Some name resolves to nothing, and may be one that our library lacks.
    has_unknown_names: bool,
}

/// The root must not be extended, since that hands on its imports and its private declarations.
pub fn unused_in_module<'p>(program: &'p ResolvedProgram, occurrences: Vec<&'p Occurrence>) -> Vec<Diagnostic> {
    let source = program.source(program.root());
    let module = &source.parsed.module;
    // A module without declarations is there to load others.
    if source.dialect == Dialect::Light || !source.parsed.errors.is_empty() || module.declarations.is_empty() {
        return Vec::new();
    }
    let uses = Uses::of(program, occurrences);
    let unused = |span, message| Diagnostic::new(Code::Unused, Severity::Warning, span, message);
    let imports = module.imports.iter().zip(&program.module(program.root()).edges);
    let imports = imports
        .filter(|(import, edge)| import.kind == ImportKind::Import && edge.target.is_some_and(|it| !uses.needs(it)))
        .map(|(import, _)| unused(import.span, format!("nothing of `{}` is used here", import.module.joined())));
    let private = uses.idle_functions().chain(uses.idle_globals()).filter(|name| !name.name.starts_with('_'));
    imports
        .chain(private.map(|name| unused(name.span, format!("`{}` is private, and never used", name.name))))
        .collect()
}

fn field_in(node: Node<'_>) -> Option<&str> {
    match node {
        Node::Expr(ast::Expr { kind: ExprKind::Field { field, .. } | ExprKind::FieldUpdate { field, .. }, .. })
        | Node::Assignable(ast::Assignable { kind: AssignableKind::Field { field, .. }, .. }) => Some(&field.name),
        _ => None,
    }
}

impl<'p> Uses<'p> {
    fn of(program: &'p ResolvedProgram, occurrences: Vec<&'p Occurrence>) -> Self {
        use SymbolKind::{Local, NestedFunction, Parameter, Result};
        let (source, scope) = (program.source(program.root()), program.scope(program.root()));
        let is_header = |span: Span| source.parsed.module.imports.iter().any(|import| import.span.covers(span));
        let (mut places, mut unseen, mut resolved) =
            (FxHashMap::<_, Vec<_>>::default(), FxHashSet::default(), FxHashSet::default());
        for occurrence in occurrences {
            for symbol in &occurrence.symbols {
                resolved.insert(&symbol.name);
                let is_local = matches!(symbol.kind, Local | Parameter | Result | NestedFunction);
                let is_header = symbol.kind == SymbolKind::Module && is_header(occurrence.span);
                // A data type adds to its namesakes.
                let is_own = occurrence.role == Role::Definition && symbol.kind != SymbolKind::Data;
                if !is_local && !is_header && !is_own {
                    places.entry(symbol.name.as_str()).or_default().push(occurrence.span);
                    unseen.extend(Some(symbol.module).filter(|&module| scope.distance(module).is_none()));
                }
            }
        }
        let unknown: Vec<_> =
            source.index().called.iter().filter(|name| !resolved.contains(name) && *name != "_").collect();
        unknown.iter().for_each(|name| _ = places.entry(name).or_default());
        let nodes = source.parsed.module.declarations.iter().flat_map(|it| Node::Declaration(it).descendants());
        let fields = nodes.filter_map(field_in).collect();
        Self { program, places, fields, unseen, has_unknown_names: !unknown.is_empty() }
    }

    /// Whether anything may change without the import of this module.
    fn needs(&self, imported: ModuleId) -> bool {
        let program = self.program;
        let reached = if self.unseen.is_empty() { FxHashSet::default() } else { program.with_imported(imported) };
        let is_only_way = |module: &ModuleId| !program.is_library(*module) && reached.contains(module);
        self.unseen.iter().any(is_only_way) || program.with_extended([imported]).into_iter().any(|it| self.draws_on(it))
    }

    fn draws_on(&self, module: ModuleId) -> bool {
        let (program, source) = (self.program, self.program.source(module));
        let extends_unknown = program.module(module).edges.iter().any(|edge| edge.extends && edge.target.is_none());
        let is_doubtful =
            extends_unknown || !source.parsed.errors.is_empty() || (source.library && self.has_unknown_names);
        // The code that Rascal generates for a grammar uses it.
        let serves_grammar = source.name == "ParseTree" && program.sees_grammar(program.root());
        let is_named = source.outline().iter().any(|declared| {
            let name = declared.name.as_str();
            self.places.contains_key(name) || (declared.kind == SymbolKind::Field && self.fields.contains(name))
        });
        is_doubtful
            || serves_grammar
            || is_named
            || module == program.root()
            || source.parsed.module.declarations.iter().any(|declaration| self.acts_unnamed(module, declaration))
    }

    /// Whether a declaration has an effect on code that does not mention it.
    fn acts_unnamed(&self, module: ModuleId, declaration: &ast::Declaration) -> bool {
        let program = self.program;
        match &declaration.kind {
            DeclarationKind::Syntax(_) | DeclarationKind::Tag(_) => true,
            DeclarationKind::Annotation(annotation) => {
                program.text(program.root()).contains(annotation.name.name.as_str())
            }
            _ if program.is_library(module) => false,
            DeclarationKind::Data(data) => program.type_names.declarations(&data.name.last.name).len() > 1,
            DeclarationKind::Function(function) => {
                function.signature.is_test || self.rewrites(&function.signature.name.name)
            }
            _ => false,
        }
    }

    /// A function with the name of a constructor is called wherever that is built.
    fn rewrites(&self, name: &str) -> bool {
        self.program.constructors_with_name(name).next().is_some() || self.program.opaque_constructors.contains(name)
    }

    fn idle_functions(&self) -> impl Iterator<Item = &'p ast::Ident> {
        let (program, root) = (self.program, self.program.root());
        // A module that this one extends calls the clauses that are added to its functions.
        let may_be_inherited = program.missing_part().is_some_and(|missing| missing.is_extended);
        program.root_entries().filter_map(move |entry| {
            let (group, clauses) = (program.group(entry)?, program.clauses(entry));
            let is_called = |&extended: &ModuleId| {
                extended != root && program.source(extended).index().mentioned.contains(&group.name)
            };
            let is_entry = clauses.iter().any(|clause| {
                clause.signature.is_some_and(|it| it.is_test)
                    || ["requires", "ensures", "safe"].iter().any(|tag| clause.has_tag(tag))
            });
            if !group.private || is_entry || may_be_inherited || group.name == "main" || self.rewrites(&group.name) {
                return None;
            }
            let mut places = self.places.get(group.name.as_str()).into_iter().flatten();
            let is_used = places.any(|&place| clauses.iter().all(|clause| !clause.span.covers(place)));
            clauses.first()?.name().filter(|_| !is_used && !program.with_extended([root]).iter().any(is_called))
        })
    }

    fn idle_globals(&self) -> impl Iterator<Item = &'p ast::Ident> {
        let source = self.program.source(self.program.root());
        let globals = source.index().globals.iter().enumerate();
        // Without `private` it is hidden from other modules too, but authors leave such values for the console.
        let idle = globals.filter(|(_, global)| !self.places.contains_key(global.name.as_str()));
        idle.filter_map(|(position, _)| source.global(position))
            .filter(|(declaration, ..)| declaration.visibility == ast::Visibility::Private)
            .map(|(.., variable)| &variable.name)
    }
}
