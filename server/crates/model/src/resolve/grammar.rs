//! The grammar of a program, its types, and the parser of each module.

use std::sync::{Arc, OnceLock};

use rascal_light_grammar::{Definition, Form, Grammar, Kind, Parser, Production, SortId, Symbol};
use rascal_light_syntax::ast::{self, DeclarationKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::recent::Recent;
use super::{ResolvedProgram, TypeMeaning};
use crate::core::ModuleId;
use crate::types::{ELEMENTS, Sight, TREE, TREE_FIELDS};
use crate::{Constructor, ConstructorId, DataId, DataType, Field, Name, Source, Type, digest};

const DEFINING_WORDS: [&str; 4] = ["syntax", "lexical", "layout", "keyword"];

/// The library's types that Rascal builds parse trees from.
const INSIDES: [&str; 6] = ["Production", "Symbol", "Attr", "Associativity", "Condition", "CharRange"];

/// The modules of a project mostly import the same grammar, and an edit seldom changes it.
static GRAMMARS: Recent<Vec<Arc<Definition>>, Grammar, 8> = Recent::new();
static PARSERS: Recent<View, Parser, 12> = Recent::new();

/// All that a parser follows from.
#[derive(Clone, PartialEq)]
struct View {
    layout: Option<SortId>,
    visible: Vec<(usize, Option<SortId>)>,
    definitions: Vec<Arc<Definition>>,
}

#[derive(Default)]
pub struct Grammars {
    /// The module of each definition but the last, which is the default layout.
    owners: Vec<ModuleId>,
    /// By module.
    parsers: Vec<OnceLock<Arc<Parser>>>,
    digests: Vec<OnceLock<u64>>,
    labelled: FxHashMap<Name, Vec<ConstructorId>>,
}

impl Source {
    pub fn syntax_definitions(&self) -> impl Iterator<Item = (&ast::Declaration, &ast::SyntaxDefinition)> {
        self.index().types.iter().map(|&position| self.declaration(position)).filter_map(|declaration| {
            if let DeclarationKind::Syntax(syntax) = &declaration.kind { Some((declaration, syntax)) } else { None }
        })
    }
}

impl ResolvedProgram {
    /// Gives each sort a data type, after all others. If a syntax error may hide a production, there is no grammar, and
    /// every nonterminal is opaque.
    pub(super) fn declare_sorts(&mut self, sources: &[Source]) {
        let is_damaged = |source: &Source| DEFINING_WORDS.iter().any(|&word| source.index().doubtful.contains(word));
        let of_module = |&module: &ModuleId| {
            sources[module.0 as usize].syntax_definitions().map(move |(_, it)| (module, Arc::clone(&it.definition)))
        };
        let (owners, mut definitions): (Vec<_>, Vec<_>) = self.declaring.iter().flat_map(of_module).unzip();
        self.grammars.parsers.resize_with(sources.len(), OnceLock::new);
        self.grammars.digests.resize_with(sources.len(), OnceLock::new);
        if definitions.is_empty() || sources.iter().any(is_damaged) {
            return;
        }
        definitions.push(Arc::new(Definition::default_layout()));
        let grammar = GRAMMARS.get(&definitions, || Grammar::new(definitions.clone()));
        self.types.syntax.first_data = self.types.data.len() as u32;
        for (_, sort) in grammar.sorts() {
            let parameters = matches!(sort.symbol, Symbol::List { .. }).then(Name::default).into_iter().collect();
            self.types.data.push(DataType {
                name: sort.symbol.to_string().into(),
                parameters,
                constructors: Vec::new(),
            });
            self.opaque.push(sort.productions.is_empty());
        }
        self.types.syntax.sights = vec![Sight::Fields; self.types.data.len()];
        (self.types.syntax.grammar, self.grammars.owners) = (grammar, owners);
        // No constructor is a production yet.
        self.types.syntax.first_constructor = u32::MAX;
    }

    /// Gives each production a constructor, after all others.
    pub(super) fn add_productions(&mut self) {
        if !self.types.has_trees() {
            return;
        }
        let grammar = Arc::clone(&self.types.syntax.grammar);
        self.types.syntax.first_constructor = self.types.constructors.len() as u32;
        for (id, production) in grammar.productions() {
            let (id, data) =
                (self.types.tree_constructor(id), DataId(self.types.syntax.first_data + production.sort.0));
            let (name, fields) = (production.label.clone().unwrap_or_default(), self.fields_of(production));
            self.types.constructors.push(Constructor { name, data, fields, keywords: Vec::new() });
            self.types.data[data.0 as usize].constructors.push(id);
            if let Some(label) = &production.label {
                self.grammars.labelled.entry(label.clone()).or_default().push(id);
            }
        }
        let first_data = self.types.syntax.first_data;
        let hidden = hidden_sorts(&grammar).into_iter().map(|sort| (DataId(first_data + sort.0), Sight::Trees));
        let insides = self.inside_types().into_iter().map(|data| (data, Sight::Insides));
        for (data, sight) in hidden.chain(insides) {
            self.types.syntax.sights[data.0 as usize] = sight;
        }
    }

    fn fields_of(&self, production: &Production) -> Vec<Field> {
        let field = |name: Option<&Name>, ty| Field { name: name.cloned(), ty };
        let mut parts = production.fields().map(|it| field(it.symbol.label(), self.types.tree_type(&it.symbol)));
        match production.form {
            Form::Token => vec![field(None, Type::Str)],
            Form::List => parts.next().map(|it| field(Some(&ELEMENTS.into()), Type::list(it.ty))).into_iter().collect(),
            Form::Parts | Form::Literal => parts.collect(),
        }
    }

    /// The data types of what trees are built from, and of what the program's annotations may hang on them.
    fn inside_types(&self) -> FxHashSet<DataId> {
        let named = |name: &&str| self.type_names.declarations(name).iter();
        let mut pending: Vec<Type> = (INSIDES.iter().flat_map(named))
            .filter(|(module, _)| self.is_library(*module))
            .filter_map(|(_, it)| if let TypeMeaning::Data(id) = it { Some(Type::Data(*id, [].into())) } else { None })
            .collect();
        let is_tree = |ty: &Type| ty.is_any_tree() || self.types.symbol(ty).is_some();
        let mut attached = Vec::new();
        for module in self.modules().filter(|&module| !self.is_library(module)) {
            let source = self.source(module);
            for declaration in source.index().types.iter().map(|&position| source.declaration(position)) {
                match &declaration.kind {
                    DeclarationKind::Annotation(it) if is_tree(&self.resolve_type(module, &it.on)) => {
                        attached.push(self.resolve_type(module, &it.ty));
                    }
                    DeclarationKind::Data(data) if data.name.last.name == TREE => {
                        attached.extend(data.common_keywords.iter().map(|it| self.resolve_type(module, &it.ty)));
                    }
                    _ => {}
                }
            }
        }
        let mut found: FxHashSet<DataId> =
            pending.drain(..).filter_map(|ty| if let Type::Data(id, _) = ty { Some(id) } else { None }).collect();
        while let Some(ty) = attached.pop() {
            attached.extend(ty.parts().cloned());
            match ty.bound() {
                Type::Data(id, _) if found.insert(*id) => {
                    let constructors = self.types.data(*id).constructors.iter().map(|&id| self.types.constructor(id));
                    attached.extend(constructors.flat_map(|it| it.all_fields()).map(|field| field.ty.clone()));
                }
                Type::Value | Type::Node | Type::Opaque(_) => {
                    return (0..self.types.data.len() as u32).map(DataId).collect();
                }
                _ => {}
            }
        }
        found
    }

    /// The productions with this label, anywhere in the program.
    pub(crate) fn productions_labelled(&self, label: &str) -> &[ConstructorId] {
        self.grammars.labelled.get(label).map_or(&[], Vec::as_slice)
    }

    /// The modules that define a nonterminal, each with those of its definitions.
    pub(crate) fn definitions_of(&self, name: &Name) -> impl Iterator<Item = (ModuleId, &ast::SyntaxDefinition)> {
        let modules = self.type_names.declarations(name).iter().filter(|(_, it)| *it == TypeMeaning::Nonterminal);
        let all =
            modules.flat_map(|&(module, _)| self.source(module).syntax_definitions().map(move |(_, it)| (module, it)));
        all.filter(move |(_, syntax)| syntax.name.name == *name)
    }

    /// Whether a tree may have a field of this name that its production's constructor lacks: one that all trees have,
    /// or the label of a literal, of layout, or of a symbol in a group.
    pub fn is_unlisted_field(&self, id: ConstructorId, name: &str) -> bool {
        let Some(production) = self.types.production(id) else { return false };
        let is_regular = !matches!(self.types.built_symbol(id), Some(Symbol::Nonterminal(..) | Symbol::Start(_)));
        let has_label = |part: &rascal_light_grammar::Part| {
            part.symbol.contains(&|it| it.label().is_some_and(|label| label == name))
                && !(part.is_field && part.symbol.label().is_some_and(|label| label == name))
        };
        is_regular
            || TREE_FIELDS.contains(&name)
            || self.defaults_named.contains_key(name) && self.is_keyword_of_trees(name)
            || production.parts.iter().any(has_label)
    }

    fn is_keyword_of_trees(&self, name: &str) -> bool {
        let declares = |&(module, _): &(ModuleId, TypeMeaning)| {
            let mut trees = self.source(module).data().filter(|(_, data)| data.name.last.name == TREE);
            trees.any(|(_, data)| data.common_keywords.iter().any(|keyword| keyword.name.name == name))
        };
        self.annotations.contains_key(name) || self.type_names.declarations(TREE).iter().any(declares)
    }

    /// Whether Rascal may call a function of the program while it parses: one named as a production, or `amb`.
    pub(crate) fn has_parse_actions(&self) -> bool {
        let gives_tree = |entry: usize| {
            let module = self.entries[entry].module;
            let results = self.clauses(entry).into_iter().filter_map(|clause| clause.result);
            let mut types = results.map(|result| self.resolve_type(module, result));
            !self.is_library(module) && types.any(|ty| ty.is_any_tree() || self.types.symbol(&ty).is_some())
        };
        let mut names = self.grammars.labelled.keys().map(Name::as_str).chain(["amb", "appl"]);
        names.any(|name| self.entries_with_name(name).any(gives_tree))
    }

    /// Whether every nonterminal that the trees of this symbol may hold is known in full.
    pub(crate) fn knows_grammar_of(&self, module: ModuleId, symbol: &Symbol) -> bool {
        let grammar = self.types.grammar();
        let is_defined = |sort| !grammar.sort(sort).productions.is_empty();
        let has_all_modules = |module| !self.scope(module).unresolved;
        self.types.has_trees()
            && has_all_modules(module)
            && self.grammars.owners.iter().copied().all(has_all_modules)
            && grammar.reach(grammar.sort_of(symbol)).into_iter().all(is_defined)
    }

    /// The grammar as a module sees it.
    pub fn parser(&self, module: ModuleId) -> &Parser {
        self.grammars.parsers[module.0 as usize].get_or_init(|| {
            let grammar = &self.types.syntax.grammar;
            let (layout, visible) = (self.layout_in(module), self.visible_definitions(module));
            let view = View { layout, visible, definitions: grammar.definitions().to_vec() };
            PARSERS.get(&view, || Parser::new(Arc::clone(grammar), &view.visible, layout))
        })
    }

    /// A digest of all that [`parser`](Self::parser) rests on: the declarations of what the module loads.
    pub(crate) fn parser_digest(&self, module: ModuleId) -> u64 {
        *self.grammars.digests[module.0 as usize].get_or_init(|| {
            let loaded = self.with_imported(module).into_iter().map(|it| self.source(it));
            let mut loaded: Vec<_> = loaded.map(|it| (it.identity(), it.index().declarations_digest)).collect();
            loaded.sort_unstable();
            digest(loaded)
        })
    }

    /// The parser of the root if it has the sort, or else that of a module which defines it.
    pub fn parser_for(&self, sort: SortId) -> &Parser {
        let mut parsers =
            [self.root()].into_iter().chain(self.grammars.owners.iter().copied()).map(|it| self.parser(it));
        parsers.find(|parser| parser.has(sort)).unwrap_or_else(|| self.parser(self.root()))
    }

    fn imports_of(&self, module: ModuleId) -> Vec<ModuleId> {
        let mut extended = Vec::from_iter(self.with_extended([module]));
        extended.sort_unstable();
        let edges = extended.into_iter().flat_map(|it| &self.module(it).edges);
        edges.filter(|edge| !edge.extends).filter_map(|edge| edge.target).collect()
    }

    /// What a module extends takes that module's layout, and what it imports keeps its own.
    fn visible_definitions(&self, module: ModuleId) -> Vec<(usize, Option<SortId>)> {
        let mut layouts: FxHashMap<ModuleId, Option<SortId>> = FxHashMap::default();
        let none = self.types.grammar().sort_of(&Symbol::named(Definition::DEFAULT_LAYOUT));
        for host in [module].into_iter().chain(self.imports_of(module)) {
            let layout = self.layout_in(host);
            for part in self.with_extended([host]) {
                let known = layouts.entry(part).or_default();
                *known = known.filter(|&it| Some(it) != none).or(layout);
            }
        }
        let (grammar, owners) = (self.types.grammar(), &self.grammars.owners);
        let loaded = self.with_imported(module);
        let layout_of = |(position, owner): (usize, &ModuleId)| {
            // A nonterminal that only an import of an import defines is taken from there.
            let namesakes = grammar.definitions_of(&grammar.definitions()[position].name);
            let is_needed = || loaded.contains(owner) && namesakes.iter().all(|&it| !layouts.contains_key(&owners[it]));
            Some((position, layouts.get(owner).copied().or_else(|| is_needed().then(|| self.layout_in(*owner)))?))
        };
        owners.iter().enumerate().filter_map(layout_of).chain([(owners.len(), None)]).collect()
    }

    /// The nearest layout that a module sees.
    fn layout_in(&self, module: ModuleId) -> Option<SortId> {
        let grammar = self.types.grammar();
        let layouts = grammar.definitions().iter().zip(&self.grammars.owners).filter(|(it, _)| it.is_implicit_layout());
        let visible = layouts.filter_map(|(it, &owner)| Some((self.scope(module).distance(owner)?, &it.name)));
        let nearest = visible.min_by_key(|&(distance, _)| distance).map(|(_, name)| name.as_str());
        grammar.sort_of(&Symbol::named(nearest.unwrap_or(Definition::DEFAULT_LAYOUT)))
    }
}

/// The sorts whose trees a traversal may or may not come by.
fn hidden_sorts(grammar: &Grammar) -> FxHashSet<SortId> {
    let kind = |sort| grammar.sort(sort).kind;
    let inner = grammar.productions().flat_map(|(_, production)| {
        // Rascal takes every second child for layout.
        let is_out_of_step = production.parts.first().is_some_and(|part| kind(part.sort) == Some(Kind::Layout));
        let is_closed = is_out_of_step || kind(production.sort).is_some_and(|kind| kind != Kind::Syntax);
        production.parts.iter().filter(move |part| is_closed || !part.is_field).map(|part| part.sort)
    });
    let outer = grammar.sorts().filter(|(_, sort)| {
        sort.kind == Some(Kind::Layout) || matches!(sort.symbol, Symbol::Start(_) | Symbol::Class(_))
    });
    grammar.reach(inner).into_iter().chain(outer.map(|(id, _)| id)).collect()
}
