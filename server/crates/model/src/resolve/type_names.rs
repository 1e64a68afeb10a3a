//! Types as they are written, to types with their names resolved and their aliases expanded.

use std::sync::Arc;

use rascal_light_syntax::ast::{self, BasicType, DeclarationKind, TypeKind};
use rustc_hash::FxHashMap;

use crate::core::ModuleId;
use crate::types::{MAX_TYPE_DEPTH, MAX_TYPE_SIZE, RUNTIME_EXCEPTION};
use crate::{ConstructorId, DataId, Field, Name, ResolvedProgram, Type, with_stack};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum TypeMeaning {
    Data(DataId),
    /// By the position of its declaration.
    Alias(ModuleId, usize),
    Nonterminal,
}

#[derive(Default)]
pub struct TypeNames(FxHashMap<Name, Declarations>);

#[derive(Default)]
struct Declarations {
    all: Vec<(ModuleId, TypeMeaning)>,
    /// Not all of them mean the same.
    mixed: bool,
}

impl TypeNames {
    pub fn declare(&mut self, name: &Name, module: ModuleId, meaning: TypeMeaning) {
        let declarations = self.0.entry(name.clone()).or_default();
        declarations.mixed |= declarations.all.first().is_some_and(|&(_, first)| first != meaning);
        if declarations.all.last() != Some(&(module, meaning)) {
            declarations.all.push((module, meaning));
        }
    }

    pub fn declarations(&self, name: &str) -> &[(ModuleId, TypeMeaning)] {
        self.0.get(name).map_or(&[], |declarations| &declarations.all)
    }
}

impl ResolvedProgram {
    pub(crate) fn type_named(&self, from: ModuleId, name: &str) -> Option<TypeMeaning> {
        let declarations = self.type_names.0.get(name)?;
        let &(_, first) = declarations.all.first()?;
        // Only the root's faults are reported, so elsewhere a name with one meaning needs no look at the imports.
        if !declarations.mixed && (from != self.root() || name == RUNTIME_EXCEPTION) {
            return Some(first);
        }
        let scope = self.scope(from);
        let visible =
            || declarations.all.iter().filter_map(|&(module, meaning)| Some((scope.distance(module)?, meaning)));
        if !declarations.mixed {
            return visible().next().map(|(_, meaning)| meaning);
        }
        let (_, nearest) =
            visible().min_by_key(|&(distance, meaning)| (distance, meaning == TypeMeaning::Nonterminal))?;
        // To Rascal a nonterminal is a data type too, so the name then stands for parse trees as well.
        let has_trees = visible().any(|(_, meaning)| meaning == TypeMeaning::Nonterminal);
        Some(if has_trees && matches!(nearest, TypeMeaning::Data(_)) { TypeMeaning::Nonterminal } else { nearest })
    }

    pub(crate) fn sees_grammar(&self, from: ModuleId) -> bool {
        let mut declarations = self.type_names.0.values().flat_map(|declarations| &declarations.all);
        declarations.any(|&(module, meaning)| {
            meaning == TypeMeaning::Nonterminal && self.scope(from).distance(module).is_some()
        })
    }

    pub(crate) fn resolve_type_name(&self, from: ModuleId, name: &ast::QualifiedName) -> Option<TypeMeaning> {
        let Some(qualifier) = name.qualifier() else { return self.type_named(from, &name.last.name) };
        let modules = self.modules_called(from, &qualifier);
        let mut declarations = self.type_names.declarations(&name.last.name).iter();
        declarations.find(|(module, _)| modules.contains(module)).map(|&(_, meaning)| meaning)
    }

    pub(crate) fn resolve_type(&self, from: ModuleId, ty: &ast::Type) -> Type {
        Expander { program: self, expanding: Vec::new(), budget: MAX_TYPE_SIZE, depth: 0 }.resolve(from, ty)
    }

    fn means_only_trees(&self, from: ModuleId, name: &ast::QualifiedName) -> bool {
        let is_rival = |&(module, meaning): &(ModuleId, TypeMeaning)| {
            let is_meant = |qualifier: String| self.modules_called(from, &qualifier).contains(&module);
            meaning != TypeMeaning::Nonterminal
                && name.qualifier().map_or_else(|| self.scope(from).distance(module).is_some(), is_meant)
        };
        self.types.has_trees()
            && self.resolve_type_name(from, name) == Some(TypeMeaning::Nonterminal)
            && !self.type_names.declarations(&name.last.name).iter().any(is_rival)
    }

    /// A type where only a symbol of a grammar can stand.
    pub(crate) fn concrete_type(&self, from: ModuleId, ty: &ast::Type) -> Type {
        ty.as_symbol().map_or_else(|| Type::Opaque(ty.span.of(self.text(from)).into()), |it| self.types.tree_type(&it))
    }

    /// The type of what a constructor builds, with `value` for its arguments.
    pub fn constructed_type(&self, id: ConstructorId) -> Type {
        self.data_type(self.types.constructor(id).data, [])
    }

    /// The least type above what these constructors build.
    pub(crate) fn common_constructed_type(&self, ids: &[ConstructorId]) -> Type {
        ids.iter().fold(Type::Void, |all, &id| all.lub(&self.constructed_type(id)))
    }

    /// The type of a data type's values; missing arguments are `value`.
    pub(crate) fn data_type(&self, id: DataId, arguments: impl IntoIterator<Item = Type>) -> Type {
        let data = self.types.data(id);
        if self.opaque[id.0 as usize] {
            return Type::Opaque(data.name.clone());
        }
        Type::Data(
            id,
            arguments.into_iter().chain(std::iter::repeat(Type::Value)).take(data.parameters.len()).collect(),
        )
    }
}

/// The names of the type parameters in `Name[&A, &B]`.
pub fn parameter_names(parameters: &[ast::Type]) -> impl Iterator<Item = Name> {
    parameters.iter().map(|parameter| match &parameter.kind {
        TypeKind::Variable { name, .. } => name.name.clone(),
        _ => Name::default(),
    })
}

struct Expander<'a> {
    program: &'a ResolvedProgram,
    /// The aliases whose definitions are being read.
    expanding: Vec<TypeMeaning>,
    budget: usize,
    depth: usize,
}

impl Expander<'_> {
    fn resolve(&mut self, from: ModuleId, ty: &ast::Type) -> Type {
        if self.budget == 0 || self.depth >= MAX_TYPE_DEPTH {
            return Type::Opaque("value".into());
        }
        self.budget -= 1;
        self.depth += 1;
        let resolved = with_stack(|| self.resolve_kind(from, ty));
        self.depth -= 1;
        resolved
    }

    fn resolve_kind(&mut self, from: ModuleId, ty: &ast::Type) -> Type {
        let opaque = || Type::Opaque(ty.span.of(self.program.text(from)).into());
        match &ty.kind {
            TypeKind::Basic(basic, arguments) => self.basic(from, *basic, arguments).unwrap_or_else(opaque),
            TypeKind::Named(name, _) if self.program.means_only_trees(from, name) => {
                self.program.concrete_type(from, ty)
            }
            TypeKind::Named(name, arguments) => self.named(from, name, arguments),
            TypeKind::Function { result, parameters } => Type::Function(
                Arc::new(self.resolve(from, result)),
                parameters.iter().map(|parameter| self.resolve(from, &parameter.ty)).collect(),
            ),
            TypeKind::Variable { name, bound } => {
                let bound = bound.as_ref().map_or(Type::Value, |bound| self.resolve(from, bound));
                Type::Parameter(name.name.clone(), Arc::new(bound))
            }
            TypeKind::Shape(_) => Type::Value,
            TypeKind::Symbol(written) => {
                written.symbol.as_ref().map_or_else(opaque, |it| self.program.types.tree_type(it))
            }
            TypeKind::Selector { .. } | TypeKind::Error => opaque(),
        }
    }

    fn basic(&mut self, from: ModuleId, basic: BasicType, arguments: &[ast::TypeArgument]) -> Option<Type> {
        let field = |argument: &ast::TypeArgument| Field {
            name: argument.name.as_ref().map(|name| name.name.clone()),
            ty: self.resolve(from, &argument.ty),
        };
        let fields: Vec<_> = arguments.iter().map(field).collect();
        Some(match (basic, &fields[..]) {
            (BasicType::Bool, []) => Type::Bool,
            (BasicType::DateTime, []) => Type::DateTime,
            (BasicType::Int, []) => Type::Int,
            (BasicType::Loc, []) => Type::Loc,
            (BasicType::Node, []) => Type::Node,
            (BasicType::Num, []) => Type::Num,
            (BasicType::Rat, []) => Type::Rat,
            (BasicType::Real, []) => Type::Real,
            (BasicType::Str, []) => Type::Str,
            (BasicType::Value, []) => Type::Value,
            (BasicType::Void, []) => Type::Void,
            (BasicType::List, [element]) => Type::list(element.ty.clone()),
            (BasicType::Set, [element]) => Type::set(element.ty.clone()),
            (BasicType::Type, [inner]) => Type::Reified(Arc::new(inner.ty.clone())),
            (BasicType::Map, [key, value]) => Type::Map(Arc::new([key.clone(), value.clone()])),
            (BasicType::Tuple, [_, ..]) => Type::Tuple(fields.into()),
            (BasicType::Relation, [_, ..]) => Type::set(Type::Tuple(fields.into())),
            (BasicType::ListRelation, [_, ..]) => Type::list(Type::Tuple(fields.into())),
            _ => return None,
        })
    }

    fn named(&mut self, from: ModuleId, name: &ast::QualifiedName, arguments: &[ast::Type]) -> Type {
        let opaque = || Type::Opaque(name.last.name.clone());
        let arguments: Vec<_> = arguments.iter().map(|argument| self.resolve(from, argument)).collect();
        match self.program.resolve_type_name(from, name) {
            Some(TypeMeaning::Data(id)) => self.program.data_type(id, arguments),
            Some(meaning @ TypeMeaning::Alias(module, position)) if !self.expanding.contains(&meaning) => {
                let declaration = self.program.source(module).declaration(position);
                let (DeclarationKind::Alias(alias), false) = (&declaration.kind, declaration.broken) else {
                    return opaque();
                };
                self.expanding.push(meaning);
                let base = self.resolve(module, &alias.base);
                self.expanding.pop();
                if alias.parameters.is_empty() {
                    return base;
                }
                let bindings: Vec<_> = parameter_names(&alias.parameters).zip(arguments).collect();
                match base.substitute(&bindings).limited() {
                    Type::Value if !matches!(base.bound(), Type::Value) => opaque(),
                    expanded => expanded,
                }
            }
            _ => opaque(),
        }
    }
}
