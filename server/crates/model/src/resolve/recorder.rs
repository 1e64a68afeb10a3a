//! Records what each name means, if that was asked for.

use rascal_light_syntax::ast::{self, DeclarationKind, Ident, KeywordArgument, QualifiedName};

use super::{Binding, Candidates, Home, Locals, ResolvedProgram, Resolver, TypeMeaning};
use crate::core::{GlobalId, ModuleId, ShapeId, Slot};
use crate::source::{ClauseSyntax, LocalName, Occurrence, Occurrences, Role, Symbol, SymbolKind};
use crate::{ConstructorId, DataId, Name, Span, Type};

pub struct Recorder<'p> {
    pub(super) program: &'p ResolvedProgram,
    pub(super) module: ModuleId,
    /// None if it is off.
    pub occurrences: Option<Occurrences>,
}

impl<'p> Recorder<'p> {
    pub fn new(program: &'p ResolvedProgram, module: ModuleId, is_on: bool) -> Self {
        Self { program, module, occurrences: is_on.then(Occurrences::default) }
    }

    pub(super) fn record(
        &mut self,
        span: Span,
        role: Role,
        arity: Option<usize>,
        symbols: impl FnOnce(&Self) -> Vec<Symbol>,
    ) {
        if self.occurrences.is_none() {
            return;
        }
        let mut symbols = symbols(self);
        symbols.dedup();
        if let (Some(occurrences), false) = (&mut self.occurrences, symbols.is_empty()) {
            occurrences.names.push(Occurrence { span, role, arity, argument_types: None, symbols });
        }
    }

    /// Adds to the name that has just been recorded.
    fn argument_types(&mut self, name: Span, types: &[Type]) {
        if let Some(last) = self.occurrences.as_mut().and_then(|it| it.names.last_mut()).filter(|it| it.span == name) {
            last.argument_types = Some(types.to_vec());
        }
    }

    /// The qualifier of a name means a module, or the type of a constructor.
    fn qualifier(&mut self, name: &QualifiedName) {
        let (Some(first), Some(last), Some(_)) = (name.qualifiers.first(), name.qualifiers.last(), &self.occurrences)
        else {
            return;
        };
        let modules = self.program.modules_with_name(self.module, &name.qualifier().unwrap_or_default());
        match self.program.type_named(self.module, &last.name) {
            Some(TypeMeaning::Data(data))
                if self
                    .program
                    .constructors_with_name(&name.last.name)
                    .any(|(_, id)| self.program.types.constructor(id).data == data) =>
            {
                self.record(last.span, Role::Read, None, |this| this.data_symbols(SymbolKind::Data, data, &last.name));
            }
            _ => self.modules(Span::new(first.span.start, last.span.end), Role::Read, modules),
        }
    }

    fn modules(&mut self, span: Span, role: Role, modules: impl IntoIterator<Item = ModuleId>) {
        let program = self.program;
        let symbols =
            modules.into_iter().map(|module| Symbol::new(SymbolKind::Module, module, program.module_name(module)));
        self.record(span, role, None, |_| symbols.collect());
    }

    pub fn header(&mut self, module: &ast::Module) {
        if let Some(name) = &module.name {
            self.modules(name.span(), Role::Definition, [self.module]);
        }
        for (import, edge) in module.imports.iter().zip(&self.program.module(self.module).edges) {
            self.modules(import.module.span(), Role::Read, edge.target);
        }
    }

    fn binding_symbols(&self, locals: &Locals, name: &Name, binding: Binding) -> Vec<Symbol> {
        let local = |kind, place| Symbol { place, ..Symbol::new(kind, self.module, name) };
        match binding {
            Binding::Variable { slot, kind, definition } => match locals.variable(slot).keyword_of.clone() {
                Some((owner, place)) => vec![Symbol { owner, ..local(kind, place) }],
                None => vec![local(kind, definition)],
            },
            Binding::Function(draft) => vec![local(SymbolKind::NestedFunction, locals.function(draft).definition)],
            Binding::Field(_, data) => self.data_symbols(SymbolKind::Field, data, name),
            Binding::Outside => Vec::new(),
        }
    }

    pub fn binding(&mut self, locals: &Locals, name: &Ident, binding: Binding, role: Role) {
        self.record(name.span, role, None, |this| this.binding_symbols(locals, &name.name, binding));
    }

    /// Records a definition, and that its name is visible from this offset to the end of the scope.
    pub fn local(&mut self, locals: &Locals, name: &Ident, binding: Binding, visible_from: u32) {
        self.binding(locals, name, binding, Role::Definition);
        self.visible(locals, &name.name, binding, visible_from);
    }

    pub fn result(&mut self, locals: &Locals, slot: Slot) {
        let binding = Binding::Variable { slot, kind: SymbolKind::Result, definition: Span::default() };
        self.visible(locals, &"result".into(), binding, locals.scope.start);
    }

    fn visible(&mut self, locals: &Locals, name: &Name, binding: Binding, from: u32) {
        if self.occurrences.is_none() {
            return;
        }
        let ty = match binding {
            Binding::Variable { slot, .. } => locals.variable(slot).known.clone(),
            _ => Type::Value,
        };
        let scope = Span::new(from, locals.scope.end.max(from));
        let symbol = self.binding_symbols(locals, name, binding).pop();
        if let (Some(occurrences), Some(symbol)) = (&mut self.occurrences, symbol) {
            occurrences.locals.push(LocalName { symbol, scope, ty });
        }
    }

    pub fn global(&mut self, name: &QualifiedName, id: GlobalId, role: Role) {
        self.qualifier(name);
        let global = self.program.global(id);
        self.record(name.last.span, role, None, |_| vec![Symbol::new(SymbolKind::Global, global.module, &global.name)]);
    }

    pub fn shape(&mut self, name: &Ident, id: ShapeId, role: Role) {
        let (module, _) = self.program.shape_origins[id.0 as usize];
        self.record(name.span, role, None, |_| vec![Symbol::new(SymbolKind::Shape, module, &name.name)]);
    }

    /// One symbol for each module that declares the data type.
    fn data_symbols(&self, kind: SymbolKind, data: DataId, name: &Name) -> Vec<Symbol> {
        if let Some(sort) = self.program.types.sort(data) {
            return self.production_symbols(kind, &self.program.types.grammar().sort(sort).symbol, name);
        }
        let type_name = &self.program.types.data(data).name;
        let owner = if kind == SymbolKind::Data { Name::default() } else { type_name.clone() };
        let declarations = self.program.type_names.declarations(type_name).iter();
        let modules = declarations.filter(|(_, meaning)| *meaning == TypeMeaning::Data(data));
        modules.map(|&(module, _)| Symbol { owner: owner.clone(), ..Symbol::new(kind, module, name) }).collect()
    }

    pub fn type_name(&mut self, name: &QualifiedName, meaning: TypeMeaning, role: Role) {
        self.qualifier(name);
        let name = &name.last;
        self.record(name.span, role, None, |this| match meaning {
            TypeMeaning::Data(data) => this.data_symbols(SymbolKind::Data, data, &name.name),
            TypeMeaning::Alias(module, _) => vec![Symbol::new(SymbolKind::Alias, module, &name.name)],
            TypeMeaning::Nonterminal => {
                let declarations = this.program.type_names.declarations(&name.name).iter();
                let kind = |meaning| {
                    if meaning == TypeMeaning::Nonterminal { SymbolKind::Nonterminal } else { SymbolKind::Data }
                };
                declarations.map(|&(module, meaning)| Symbol::new(kind(meaning), module, &name.name)).collect()
            }
        });
    }

    /// On a value of unknown type, a field may be that of any data type.
    pub fn field(&mut self, name: &Ident, owner: &Type, role: Role) {
        self.record(name.span, role, None, |this| {
            let owners = this.program.owners_of_field(&name.name).iter().map(|&(data, _)| data);
            let owners = owners.filter(|&data| this.program.data_type(data, []).overlaps(owner));
            owners.flat_map(|data| this.data_symbols(SymbolKind::Field, data, &name.name)).collect()
        });
    }

    fn constructor_symbols(&self, name: &Name, ids: &[ConstructorId]) -> Vec<Symbol> {
        let declared = self.program.constructors_with_name(name).filter(|(_, id)| ids.contains(id));
        let owner = |id| self.program.types.data(self.program.types.constructor(id).data).name.clone();
        let sorts = ids.iter().filter_map(|&id| self.program.types.built_symbol(id));
        declared
            .map(|(module, id)| Symbol { owner: owner(id), ..Symbol::new(SymbolKind::Constructor, module, name) })
            .chain(sorts.flat_map(|sort| self.production_symbols(SymbolKind::Constructor, sort, name)))
            .collect()
    }

    pub fn constructors(&mut self, name: &QualifiedName, ids: &[ConstructorId], arity: Option<usize>) {
        self.qualifier(name);
        self.record(name.last.span, Role::Read, arity, |this| this.constructor_symbols(&name.last.name, ids));
    }

    pub fn constructor_test(&mut self, name: &Ident, subject: &Type) {
        self.record(name.span, Role::Read, None, |this| {
            let ids = this.program.constructors_with_name(&name.name).map(|(_, id)| id);
            let ids = ids.chain(this.program.productions_labelled(&name.name).iter().copied());
            let likely: Vec<_> = ids.filter(|&id| this.program.constructed_type(id).overlaps(subject)).collect();
            this.constructor_symbols(&name.name, &likely)
        });
    }

    fn function_symbol(&self, locals: &Locals, name: &Name, home: Home) -> Symbol {
        match home {
            Home::Nested(draft) => Symbol {
                place: locals.function(draft).definition,
                ..Symbol::new(SymbolKind::NestedFunction, self.module, name)
            },
            Home::User(entry) | Home::Library(entry) => {
                Symbol::new(SymbolKind::Function, self.program.entries[entry].module, name)
            }
        }
    }

    pub fn candidates(&mut self, locals: &Locals, name: &QualifiedName, candidates: &Candidates, arity: Option<usize>) {
        self.qualifier(name);
        let name = &name.last;
        self.record(name.span, Role::Read, arity, |this| {
            let functions =
                candidates.functions.iter().map(|function| this.function_symbol(locals, &name.name, function.home));
            functions.chain(this.constructor_symbols(&name.name, &candidates.constructors)).collect()
        });
    }

    /// A function, constructor or type that is named without being used, as after `throws`.
    pub fn mention(&mut self, locals: &Locals, name: &QualifiedName) {
        if self.occurrences.is_none() {
            return;
        }
        let candidates = Resolver { program: self.program, module: self.module, locals }.namesakes(name);
        match self.program.resolve_type_name(self.module, name) {
            Some(meaning) if candidates.is_empty() => self.type_name(name, meaning, Role::Read),
            _ => self.candidates(locals, name, &candidates, None),
        }
    }

    pub fn call(
        &mut self,
        locals: &Locals,
        name: &QualifiedName,
        mut candidates: Candidates,
        arguments: &[Type],
        keywords: &[KeywordArgument<ast::Expr>],
    ) {
        if self.occurrences.is_none() {
            return;
        }
        candidates.narrow(self.program, arguments, Type::overlaps);
        self.candidates(locals, name, &candidates, Some(arguments.len()));
        self.argument_types(name.last.span, arguments);
        for KeywordArgument { name: keyword, .. } in keywords {
            self.record(keyword.span, Role::Write, None, |this| {
                let parameters = candidates.functions.iter().map(|function| {
                    let function = this.function_symbol(locals, &name.last.name, function.home);
                    Symbol {
                        kind: SymbolKind::KeywordParameter,
                        owner: function.name.clone(),
                        name: keyword.name.clone(),
                        ..function
                    }
                });
                let owners = candidates.constructors.iter().map(|&id| this.program.types.constructor(id).data);
                parameters
                    .chain(owners.flat_map(|data| this.data_symbols(SymbolKind::Field, data, &keyword.name)))
                    .collect()
            });
        }
    }

    /// A clause belongs with those of the modules that this one extends.
    pub fn function(&mut self, clause: &ClauseSyntax, types: &[Type]) {
        let Some(name) = clause.name() else { return };
        self.record(name.span, Role::Definition, Some(clause.parameters.positional.len()), |this| {
            let modules = this.program.entries_with_name(&name.name).map(|entry| this.program.entries[entry].module);
            let extended = modules
                .filter(|&module| this.program.scope(this.module).extends(module) && !this.program.is_library(module));
            extended.map(|module| Symbol::new(SymbolKind::Function, module, &name.name)).collect()
        });
        self.argument_types(name.span, types);
    }

    pub fn declaration(&mut self, declaration: &ast::Declaration) {
        let mut define = |kind, name: &Ident| {
            self.record(name.span, Role::Definition, None, |this| vec![Symbol::new(kind, this.module, &name.name)]);
        };
        match &declaration.kind {
            DeclarationKind::Variables(variables) => {
                variables.variables.iter().for_each(|it| define(SymbolKind::Global, &it.name))
            }
            DeclarationKind::Alias(alias) => define(SymbolKind::Alias, &alias.name.last),
            DeclarationKind::Syntax(syntax) if self.occurrences.is_some() => self.syntax(syntax),
            DeclarationKind::Data(data) if self.occurrences.is_some() => self.data(data),
            _ => {}
        }
    }

    fn data(&mut self, data: &ast::Data) {
        let type_name = &data.name.last;
        let id =
            self.program.type_names.declarations(&type_name.name).iter().find_map(|&(module, meaning)| match meaning {
                TypeMeaning::Data(id) if module == self.module => Some(id),
                _ => None,
            });
        let Some(id) = id else { return };
        let keywords = data.variants.iter().flat_map(|variant| &variant.keywords).chain(&data.common_keywords);
        let fields = data.variants.iter().flat_map(|variant| &variant.fields).filter_map(|field| field.name.as_ref());
        self.record(type_name.span, Role::Definition, None, |this| {
            this.data_symbols(SymbolKind::Data, id, &type_name.name)
        });
        for field in fields.chain(keywords.map(|keyword| &keyword.name)) {
            self.record(field.span, Role::Definition, None, |this| {
                this.data_symbols(SymbolKind::Field, id, &field.name)
            });
        }
        for ast::Variant { name, fields, .. } in &data.variants {
            let symbol = Symbol {
                owner: type_name.name.clone(),
                ..Symbol::new(SymbolKind::Constructor, self.module, &name.name)
            };
            self.record(name.span, Role::Definition, Some(fields.len()), |_| vec![symbol]);
        }
    }
}
