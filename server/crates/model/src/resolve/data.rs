//! The table of data types. All declarations of one name add to one type.

use std::sync::Arc;

use rascal_light_syntax::ast::{self, DeclarationKind};
use rustc_hash::FxHashMap;

use super::type_names::parameter_names;
use super::{DefaultOrigin, Origin, TypeMeaning};
use crate::core::{FunctionId, ModuleId};
use crate::types::{Bindings, RUNTIME_EXCEPTION, TREE, built_in_field};
use crate::{Constructor, ConstructorId, DataId, DataType, Field, Name, ResolvedProgram, Source, Type, digest};

/// The declared type of the annotations of each name, or `value` where declarations disagree.
pub type Annotations = FxHashMap<Name, Type>;

#[derive(Clone, Copy)]
struct DataDeclaration<'a> {
    module: ModuleId,
    position: usize,
    id: DataId,
    data: &'a ast::Data,
}

impl ResolvedProgram {
    pub(crate) fn link_types(&mut self) {
        let sources: Vec<_> = self.modules.iter().map(|module| module.source.clone()).collect();
        self.declare_aliases_and_nonterminals(&sources);
        let declared = self.declare_data(&sources);
        self.declare_sorts(&sources);
        let mut known = FxHashMap::default();
        for declaration in &declared {
            self.add_constructors(*declaration, &mut known);
        }
        for declaration in declared {
            self.add_common_keywords(declaration);
        }
        for module in self.declaring.clone() {
            let source = &sources[module.0 as usize];
            for &position in &source.index().types {
                if let DeclarationKind::Annotation(annotation) = &source.declaration(position).kind {
                    self.add_annotation(module, position, annotation);
                }
            }
        }
        self.add_productions();
    }

    /// An annotation is a keyword field whose default throws.
    fn add_annotation(&mut self, module: ModuleId, position: usize, annotation: &ast::Annotation) {
        let (name, ty) = (&annotation.name.name, self.resolve_type(module, &annotation.ty));
        let known = self.annotations.entry(name.clone()).or_insert_with(|| ty.clone());
        if *known != ty {
            *known = Type::Value;
        }
        let owners: Vec<_> = match self.resolve_type(module, &annotation.on).bound() {
            Type::Data(data, _) => self.types.data(*data).constructors.clone(),
            Type::Node | Type::Value => (0..self.types.constructors.len() as u32).map(ConstructorId).collect(),
            _ => return,
        };
        let default = self.add_default(
            digest((self.source(module).identity(), "anno", name)),
            name,
            module,
            Origin::Annotation(position),
        );
        let keyword = (Field { name: Some(name.clone()), ty }, default);
        owners.into_iter().for_each(|id| self.add_keyword(id, &keyword));
    }

    fn add_default(&mut self, mut key: u64, field: &Name, module: ModuleId, origin: Origin) -> FunctionId {
        while self.entry_of_key.contains_key(&key) {
            key = digest(key);
        }
        let default = self.add_entry(key, module, origin);
        self.defaults_named.entry(field.clone()).or_default().push(default);
        default
    }

    fn declare_aliases_and_nonterminals(&mut self, sources: &[Source]) {
        for (module, source) in self.modules().zip(sources) {
            for &position in &source.index().types {
                match &source.declaration(position).kind {
                    DeclarationKind::Alias(alias) => {
                        self.type_names.declare(&alias.name.last.name, module, TypeMeaning::Alias(module, position));
                    }
                    DeclarationKind::Syntax(syntax) => {
                        self.type_names.declare(&syntax.name.name, module, TypeMeaning::Nonterminal);
                        self.opaque_constructors.extend(syntax.labels().map(|label| label.name.clone()));
                    }
                    _ => {}
                }
            }
        }
    }

    /// Numbers the data types, and tells which are opaque.
    fn declare_data<'a>(&mut self, sources: &'a [Source]) -> Vec<DataDeclaration<'a>> {
        let mut ids: FxHashMap<(&Name, bool), DataId> = FxHashMap::default();
        let (mut declared, mut inhabited) = (Vec::new(), Vec::new());
        for module in self.declaring.clone() {
            let source = &sources[module.0 as usize];
            for (position, data) in source.data() {
                let name = &data.name.last.name;
                let is_tree = source.library && name == TREE;
                let apart = is_tree || (source.library && !self.user_adds_to(module, name));
                let id = *ids.entry((name, apart)).or_insert_with(|| {
                    self.types.data.push(DataType {
                        name: name.clone(),
                        parameters: Vec::new(),
                        constructors: Vec::new(),
                    });
                    self.opaque.push(false);
                    inhabited.push(false);
                    DataId(self.opaque.len() as u32 - 1)
                });
                let index = id.0 as usize;
                let parameters = &mut self.types.data[index].parameters;
                parameters.extend(parameter_names(&data.parameters).skip(parameters.len()));
                self.opaque[index] |= is_tree || source.declaration(position).broken;
                inhabited[index] |= !data.variants.is_empty();
                self.type_names.declare(name, module, TypeMeaning::Data(id));
                declared.push(DataDeclaration { module, position, id, data });
            }
        }
        for name in sources.iter().flat_map(|source| &source.index().doubtful_data) {
            if let Some(id) = ids.get(&(name, false)) {
                self.opaque[id.0 as usize] = true;
            }
        }
        for ((opaque, inhabited), data) in self.opaque.iter_mut().zip(inhabited).zip(&self.types.data) {
            *opaque = (*opaque || !inhabited) && data.name != RUNTIME_EXCEPTION;
        }
        declared
    }

    /// A user's type that only shares its name with one in a library module that it does not see stays apart.
    fn user_adds_to(&self, library: ModuleId, name: &str) -> bool {
        let adds = |&(module, meaning): &(ModuleId, TypeMeaning)| {
            matches!(meaning, TypeMeaning::Data(_))
                && !self.is_library(module)
                && self.scope(module).distance(library).is_some()
        };
        name == RUNTIME_EXCEPTION || self.type_names.declarations(name).iter().any(adds)
    }

    /// A field, with the type parameters of its declaration renamed to those of the data type.
    fn declared_field(&self, declared: DataDeclaration, ty: &ast::Type, name: Option<&ast::Ident>) -> Field {
        let names = parameter_names(&declared.data.parameters).zip(&self.types.data(declared.id).parameters);
        let renaming: Bindings = (names.filter(|(own, common)| own != *common))
            .map(|(own, common)| (own, Type::Parameter(common.clone(), Arc::new(Type::Value))))
            .collect();
        Field {
            name: name.map(|name| name.name.clone()),
            ty: self.resolve_type(declared.module, ty).substitute(&renaming),
        }
    }

    /// A constructor that is declared twice with the same field types is one constructor.
    fn add_constructors(
        &mut self,
        declared: DataDeclaration,
        known: &mut FxHashMap<(DataId, Name, Vec<Type>), ConstructorId>,
    ) {
        let DataDeclaration { module, id: data, .. } = declared;
        for (position, variant) in declared.data.variants.iter().enumerate() {
            let name = &variant.name.name;
            if self.opaque[data.0 as usize] {
                self.opaque_constructors.insert(name.clone());
                continue;
            }
            let fields: Vec<_> =
                variant.fields.iter().map(|it| self.declared_field(declared, &it.ty, it.name.as_ref())).collect();
            let types = fields.iter().map(|field| field.ty.without_labels()).collect();
            let id = *known.entry((data, name.clone(), types)).or_insert_with(|| {
                let id = ConstructorId(self.types.constructors.len() as u32);
                self.types.constructors.push(Constructor { name: name.clone(), data, fields, keywords: Vec::new() });
                self.types.data[data.0 as usize].constructors.push(id);
                id
            });
            self.constructors_named.entry(name.clone()).or_default().push((module, id));
            if self.is_library(module) && self.types.data(data).name == RUNTIME_EXCEPTION {
                self.types.exceptions.push(id);
            }
            for (keyword, parameter) in variant.keywords.iter().enumerate() {
                let origin =
                    DefaultOrigin { data, declaration: declared.position, variant: Some((position, id)), keyword };
                let field = self.keyword_field(declared, parameter, origin);
                self.add_keyword(id, &field);
            }
        }
    }

    fn add_common_keywords(&mut self, declared: DataDeclaration) {
        for (keyword, parameter) in declared.data.common_keywords.iter().enumerate() {
            let origin = DefaultOrigin { data: declared.id, declaration: declared.position, variant: None, keyword };
            let field = self.keyword_field(declared, parameter, origin);
            for id in self.types.data(declared.id).constructors.clone() {
                self.add_keyword(id, &field);
            }
        }
    }

    fn keyword_field(
        &mut self,
        declared: DataDeclaration,
        parameter: &ast::KeywordParameter,
        origin: DefaultOrigin,
    ) -> (Field, FunctionId) {
        let name = &parameter.name.name;
        let constructor = origin.variant.map(|(_, id)| &self.types.constructor(id).name);
        let key = digest((self.source(declared.module).identity(), &declared.data.name.last.name, constructor, name));
        let default = self.add_default(key, name, declared.module, Origin::Default(origin));
        (self.declared_field(declared, &parameter.ty, Some(&parameter.name)), default)
    }

    /// The first declaration of a field's name wins.
    fn add_keyword(&mut self, id: ConstructorId, keyword: &(Field, FunctionId)) {
        let constructor = &mut self.types.constructors[id.0 as usize];
        if !constructor.all_fields().any(|field| field.name == keyword.0.name) {
            constructor.keywords.push(keyword.clone());
        }
    }

    /// The data types that have a field of this name, each with the type of that field.
    pub(crate) fn owners_of_field(&self, name: &str) -> &[(DataId, Type)] {
        let table = self.field_types.get_or_init(|| {
            let mut table: FxHashMap<Name, Vec<(DataId, Type)>> = FxHashMap::default();
            let constructors = self.types.data.iter().flat_map(|data| &data.constructors);
            for constructor in constructors.map(|&id| self.types.constructor(id)) {
                for Field { name, ty } in constructor.all_fields() {
                    let Some(name) = name else { continue };
                    let owners = table.entry(name.clone()).or_default();
                    match owners.last_mut() {
                        Some((data, known)) if *data == constructor.data => *known = known.lub(ty),
                        _ => owners.push((constructor.data, ty.clone())),
                    }
                }
            }
            table
        });
        table.get(name).map_or(&[], Vec::as_slice)
    }

    /// The static type of `owner.name`.
    pub fn field_type(&self, owner: &Type, name: &str) -> Type {
        if let Some(position) = owner.column_named(name) {
            return owner.project([position]);
        }
        let Type::Data(id, _) = owner.bound() else { return built_in_field(owner, name) };
        let owners = self.owners_of_field(name);
        let found = owners.binary_search_by_key(id, |&(data, _)| data).ok();
        if found.is_none() && self.types.sort(*id).is_some() {
            return built_in_field(&Type::any_tree(), name);
        }
        found.map_or(Type::Value, |position| owners[position].1.substitute(&self.type_arguments(owner)).limited())
    }

    /// What the parameters of a data type stand for in this type.
    pub(crate) fn type_arguments(&self, ty: &Type) -> Bindings {
        let Type::Data(id, arguments) = ty.bound() else { return Vec::new() };
        self.types.data(*id).parameters.iter().cloned().zip(arguments.iter().cloned()).collect()
    }
}
