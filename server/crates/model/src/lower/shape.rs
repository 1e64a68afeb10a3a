//! `@shape` definitions, and the types in contracts that mention them.

use std::mem::replace;

use num_bigint::BigInt;
use rascal_light_syntax::ast::{self, BasicType, PatternKind as PatternSyntax, QualifiedName, ShapeKind, TypeKind};

use super::expression::constant;
use super::extension::{self, Extension};
use super::{Lowerer, Purpose, SYNTAX_ERROR, build};
use crate::core::{Bounds, Collection, ContractKind, Pattern, PatternKind, ShapeDefinition, ShapeExpr, ShapeId};
use crate::resolve::Locals;
use crate::source::{Role, ShapeDeclaration};
use crate::walk::{Node, names_in};
use crate::{Code, Name, ResolvedProgram, Span, Type};

const ANY: ShapeExpr = ShapeExpr::Type(Type::Value);

/// All the shapes of a program.
pub struct LoweredShapes {
    pub definitions: Vec<ShapeDefinition>,
    /// It has an error or a part that is not modelled, or refers to a shape that does.
    faulty: Vec<bool>,
    /// It excludes values by a pattern that depends on the shape itself, and so has no least solution.
    paradoxical: Vec<bool>,
    /// It extends a shape that depends on the outcome.
    circular: Vec<bool>,
}

impl LoweredShapes {
    pub fn new(program: &ResolvedProgram) -> Self {
        let count = program.shape_origins.len();
        let unmarked = || vec![false; count];
        let mut shapes =
            Self { definitions: Vec::new(), faulty: Vec::new(), paradoxical: unmarked(), circular: unmarked() };
        let (mut extensions, mut owners) = (Vec::new(), Vec::new());
        let (mut users, mut excluded) = (vec![Vec::new(); count], Vec::new());
        for (id, &(module, position)) in program.shape_origins.iter().enumerate() {
            let declaration = &program.source(module).index().shapes[position];
            let mut lowerer = Lowerer::new(program, None, module, 0, Name::default(), Purpose::Code);
            lowerer.shape_uses = Some(Vec::new());
            lowerer.extensions = Some(((count + extensions.len()) as u32, Vec::new()));
            let body = lowerer.shape_definition(ShapeId(id as u32), declaration);
            extensions.extend(lowerer.extensions.take().into_iter().flat_map(|(_, found)| found));
            owners.resize(extensions.len(), id);
            let has_fault = lowerer.draft().uses.unmodelled.is_some() || lowerer.too_deep.is_some();
            shapes.faulty.push(declaration.broken || has_fault || lowerer.faults.count() > 0);
            shapes.definitions.push(ShapeDefinition { name: declaration.definition.name.name.clone(), body });
            for (used, is_excluded) in lowerer.shape_uses.unwrap_or_default() {
                users[used.0 as usize].push(id);
                excluded.extend(is_excluded.then_some((id, used.0 as usize)));
            }
        }
        for &owner in &owners {
            let name = shapes.definitions[owner].name.clone();
            shapes.definitions.push(ShapeDefinition { name, body: ANY });
        }
        for id in extension::define(&mut shapes.definitions, extensions) {
            let owner = owners[id.0 as usize - count];
            (shapes.circular[owner], shapes.faulty[owner]) = (true, true);
        }
        for (id, used) in excluded {
            shapes.paradoxical[id] |= with_users(&users, [id])[used];
        }
        shapes.faulty = with_users(&users, (0..count).filter(|&id| shapes.faulty[id] || shapes.paradoxical[id]));
        let faulty = shapes.definitions.iter_mut().zip(&shapes.faulty).filter(|(_, faulty)| **faulty);
        faulty.for_each(|(definition, _)| definition.body = ANY);
        shapes
    }

    pub fn is_faulty(&self, id: ShapeId) -> bool {
        self.faulty[id.0 as usize]
    }
}

/// Marks these shapes and all that depend on them.
fn with_users(users: &[Vec<usize>], shapes: impl IntoIterator<Item = usize>) -> Vec<bool> {
    let mut marked = vec![false; users.len()];
    let mut pending: Vec<_> = shapes.into_iter().collect();
    while let Some(shape) = pending.pop() {
        if !replace(&mut marked[shape], true) {
            pending.extend(&users[shape]);
        }
    }
    marked
}

impl<'p> Lowerer<'p> {
    /// Reports what is wrong with a shape of this module.
    pub fn check_shape(&mut self, id: ShapeId) {
        let (module, position) = self.program.shape_origins[id.0 as usize];
        let declaration = &self.program.source(module).index().shapes[position];
        let (name, reported) = (&declaration.definition.name, self.faults.count());
        if !declaration.is_inline() {
            self.recorder.shape(name, id, Role::Definition);
        }
        self.extensions = Some((0, Vec::new()));
        self.shape_definition(id, declaration);
        self.report_too_deep();
        if self.shapes.is_some_and(|shapes| shapes.paradoxical[id.0 as usize]) {
            self.faults.report(
                Code::TypeMismatch,
                name.span,
                format!("shape `{}` excludes values by a pattern that depends on it", name.name),
            );
        }
        if self.shapes.is_some_and(|shapes| shapes.circular[id.0 as usize]) {
            let message = "this shape extends one that depends on the outcome\nUse `|` for an alternative that is added in one place only.";
            self.faults.report(Code::TypeMismatch, name.span, message);
        }
        self.extensions = None;
        if declaration.broken {
            self.faults.withdraw_since(reported);
        }
    }

    fn shape_definition(&mut self, id: ShapeId, declaration: &'p ShapeDeclaration) -> ShapeExpr {
        let ast::ShapeDefinition { name, shape, .. } = &declaration.definition;
        let program = self.program;
        let namesakes = program.shapes_named.get(&name.name).into_iter().flatten().filter(|&&other| other != id);
        let mut namesakes =
            namesakes.map(|other| program.shape_origins[other.0 as usize]).filter(|&(module, _)| module == self.module);
        let shapes = &program.source(self.module).index().shapes;
        let words = |shape: &ast::Shape| shape.span.of(program.text(self.module)).split_whitespace();
        if namesakes.any(|(_, position)| !words(&shapes[position].definition.shape).eq(words(shape))) {
            self.faults.report(
                Code::SyntaxError,
                name.span,
                format!("shape `{}` has more than one definition in this module", name.name),
            );
        } else if program.type_named(self.module, &name.name).is_some() {
            self.faults.report(
                Code::SyntaxError,
                name.span,
                format!("expected a new name for this shape, but `{}` is a type", name.name),
            );
        }
        self.shape(shape)
    }

    fn shape(&mut self, shape: &'p ast::Shape) -> ShapeExpr {
        self.deeper(shape.span, 1, |this| this.shape_kind(shape)).unwrap_or(ANY)
    }

    fn shapes(&mut self, shapes: &'p [ast::Shape]) -> Vec<ShapeExpr> {
        shapes.iter().map(|shape| self.shape(shape)).collect()
    }

    fn unmodelled_shape(&mut self, span: Span, reason: &str) -> ShapeExpr {
        self.unmodelled(span, reason);
        ANY
    }

    fn shape_kind(&mut self, shape: &'p ast::Shape) -> ShapeExpr {
        let span = shape.span;
        match &shape.kind {
            ShapeKind::Any => ANY,
            ShapeKind::Type(ty) => self.type_as_shape(ty),
            ShapeKind::Literal(literal) => {
                constant(literal).map_or_else(|| self.unmodelled_shape(span, SYNTAX_ERROR), ShapeExpr::Literal)
            }
            ShapeKind::Constructor { name, arguments, keywords } => {
                let fields = self.shapes(arguments);
                self.constructor_shape(span, name, fields, keywords)
            }
            ShapeKind::Int(bounds) => ShapeExpr::Int(self.bounds(span, bounds)),
            ShapeKind::List(element, bounds) => {
                ShapeExpr::Collection(Collection::List, Box::new(self.shape(element)), self.bounds(span, bounds))
            }
            ShapeKind::Set(element, bounds) => {
                ShapeExpr::Collection(Collection::Set, Box::new(self.shape(element)), self.bounds(span, bounds))
            }
            ShapeKind::Map(key, value, bounds) => {
                ShapeExpr::Map(Box::new((self.shape(key), self.shape(value))), self.bounds(span, bounds))
            }
            ShapeKind::Tuple(parts) => ShapeExpr::Tuple(self.shapes(parts)),
            ShapeKind::Union(alternatives) => ShapeExpr::Union(self.shapes(alternatives)),
            ShapeKind::Sequence(items) => {
                ShapeExpr::Sequence(items.iter().map(|(item, repetition)| (self.shape(item), *repetition)).collect())
            }
            ShapeKind::Extended { shape, added } => self.extension(span, shape, added),
            ShapeKind::Without { shape, excluded } => {
                let base = Box::new(self.shape(shape));
                let (patterns, slots) = self.subterm_patterns(excluded);
                ShapeExpr::Without(base, patterns, slots)
            }
            ShapeKind::With { shape, required } => {
                let base = self.shape(shape);
                let nested = self.deeper(span, required.len(), |this| {
                    required.chunks(1).fold(base, |base, pattern| {
                        let (patterns, slots) = this.subterm_patterns(pattern);
                        ShapeExpr::With(Box::new(base), patterns, slots)
                    })
                });
                nested.unwrap_or(ANY)
            }
            ShapeKind::Error => self.unmodelled_shape(span, SYNTAX_ERROR),
        }
    }

    fn constructor_shape(
        &mut self,
        span: Span,
        name: &QualifiedName,
        fields: Vec<ShapeExpr>,
        keywords: &'p [ast::KeywordArgument<ast::Shape>],
    ) -> ShapeExpr {
        let mut ids = self.program.pattern_constructors(self.module, name, fields.len());
        ids.extend(self.program.pattern_productions(self.module, name, fields.len()));
        let owner = self.program.common_constructed_type(&ids);
        keywords.iter().for_each(|keyword| self.recorder.field(&keyword.name, &owner, Role::Read));
        let keywords = keywords.iter().map(|keyword| (keyword.name.name.clone(), self.shape(&keyword.value))).collect();
        if ids.is_empty() {
            let reason = self.no_constructor(span, name, fields.len());
            return self.unmodelled_shape(span, &reason);
        }
        self.recorder.constructors(name, &ids, Some(fields.len()));
        ShapeExpr::Constructor(ids, fields, keywords)
    }

    /// A `+` in a contract is a definition of its own, without a name.
    fn extension(&mut self, span: Span, base: &'p ast::Shape, added: &'p [ast::Shape]) -> ShapeExpr {
        let program = self.program;
        if self.extensions.is_none() || self.locals.contract.is_some() {
            let is_here = |&(module, position): &(_, usize)| {
                module == self.module && program.source(module).index().shapes[position].definition.span == span
            };
            let Some(id) = program.shape_origins.iter().position(is_here) else {
                self.faults.report(
                    Code::TypeMismatch,
                    span,
                    "a `+` cannot stand here\nName this shape in a `@shape` tag.",
                );
                return ANY;
            };
            return self.refer_to(ShapeId(id as u32), self.text(span).into());
        }
        let (base, added) = (self.shape(base), ShapeExpr::Union(self.shapes(added)));
        let Some((first, extensions)) = &mut self.extensions else { return ANY };
        let id = ShapeId(*first + extensions.len() as u32);
        extensions.push(Extension { id, base, added });
        ShapeExpr::Named(id)
    }

    /// The patterns after `with` or `without`, and the number of their slots.
    fn subterm_patterns(&mut self, patterns: &'p [ast::Pattern]) -> (Vec<Pattern>, u32) {
        let mut frame = Locals::default();
        (frame.contract, frame.parameters_from) = (Some(ContractKind::Requires), Some(0));
        let (patterns, locals) = self.in_frame(frame, |this| {
            this.as_contract(|this| patterns.iter().flat_map(|it| this.exclusion(it)).collect())
        });
        (patterns, locals.len() as u32)
    }

    /// A shape is one set of values for all calls, so its patterns would take a contract's variable for a new one.
    fn reject_variables(&mut self, shape: &'p ast::Shape) {
        let mut pending = vec![shape];
        while let Some(shape) = pending.pop() {
            pending.extend(shape.parts());
            let (ShapeKind::With { required: patterns, .. } | ShapeKind::Without { excluded: patterns, .. }) =
                &shape.kind
            else {
                continue;
            };
            for node in patterns.iter().flat_map(|pattern| Node::Pattern(pattern).descendants()) {
                if let Node::Pattern(ast::Pattern { kind: PatternSyntax::Name(name), span }) = node
                    && self.locals.value_binding(&name.last.name).is_some()
                    && self.resolver().constructors_called(name).is_empty()
                {
                    let message = format!(
                        "a shape cannot depend on the variable `{}`\nState this with a deep match instead: `/pattern := value`.",
                        name.last.name
                    );
                    self.faults.report(Code::TypeMismatch, *span, message);
                }
            }
        }
    }

    fn bounds(&mut self, span: Span, bounds: &ast::Bounds) -> Bounds {
        let mut bound = |bound: &Option<BigInt>| {
            let fitted = i64::try_from(bound.as_ref()?).ok();
            if fitted.is_none() {
                self.faults.report(Code::InputTooLarge, span, "the bounds of a shape must fit in 64 bits");
            }
            fitted
        };
        Bounds { low: bound(&bounds.min), high: bound(&bounds.max) }
    }

    /// A bare name stands for the constructors of that name, of any arity.
    fn exclusion(&mut self, excluded: &'p ast::Pattern) -> Vec<Pattern> {
        let span = excluded.span;
        let name = match &excluded.kind {
            PatternSyntax::Name(name) if name.last.name != "_" => name,
            _ => return vec![self.in_scope(span, |this| this.pattern(excluded, &Type::Value))],
        };
        let mut ids = self.resolver().constructors_called(name);
        ids.extend(self.program.productions_labelled(&name.last.name));
        if ids.is_empty() {
            let reason = self.unresolved(name, "constructor");
            return vec![self.unknown_pattern(span, &reason, Vec::new())];
        }
        self.recorder.constructors(name, &ids, None);
        ids.into_iter().map(|id| build::any_built_by(span, id, &self.program.types)).collect()
    }

    fn shape_called(&self, name: &QualifiedName) -> Option<ShapeId> {
        let Some(qualifier) = name.qualifier() else { return self.program.shape_named(self.module, &name.last.name) };
        let modules = self.program.modules_called(self.module, &qualifier);
        let mut shapes = self.program.shapes_named.get(&name.last.name)?.iter().copied();
        shapes.find(|id| modules.contains(&self.program.shape_origins[id.0 as usize].0))
    }

    fn mentions_shape(&self, ty: &ast::Type) -> bool {
        let is_shape = |name: &QualifiedName| name.last.name == "_" || self.shape_called(name).is_some();
        let has_constructor = self.text(ty.span).contains('(') && names_in(ty).any(|name| self.is_constructor(name));
        matches!(ty.kind, TypeKind::Shape(_)) || has_constructor || names_in(ty).any(is_shape)
    }

    /// `Add(Exp, Exp)` is parsed as the type of a function.
    fn is_constructor(&self, name: &QualifiedName) -> bool {
        self.program.resolve_type_name(self.module, name).is_none()
            && !self.resolver().constructors_called(name).is_empty()
    }

    fn type_as_shape(&mut self, ty: &'p ast::Type) -> ShapeExpr {
        if !self.mentions_shape(ty) {
            return ShapeExpr::Type(self.declared_type(ty));
        }
        self.deeper(ty.span, 1, |this| this.shaped_type(ty)).unwrap_or(ANY)
    }

    fn shaped_type(&mut self, ty: &'p ast::Type) -> ShapeExpr {
        let of = |collection, element| ShapeExpr::Collection(collection, Box::new(element), Bounds::default());
        match &ty.kind {
            TypeKind::Named(name, arguments) if arguments.is_empty() => match self.shape_called(name) {
                Some(id) => self.use_shape(name, id),
                None if name.last.name == "_" => ANY,
                None => ShapeExpr::Type(self.declared_type(ty)),
            },
            TypeKind::Shape(shape) => {
                self.reject_variables(shape);
                self.shape(shape)
            }
            TypeKind::Function { result, parameters } => match &result.kind {
                TypeKind::Named(name, _) if self.is_constructor(name) => {
                    let fields = parameters.iter().map(|parameter| self.type_as_shape(&parameter.ty)).collect();
                    self.constructor_shape(ty.span, name, fields, &[])
                }
                _ => self.misplaced_shape(ty.span),
            },
            TypeKind::Basic(basic, arguments) => {
                let mut parts: Vec<_> = arguments.iter().map(|argument| self.type_as_shape(&argument.ty)).collect();
                match (basic, parts.len()) {
                    (BasicType::List, 1) => of(Collection::List, parts.remove(0)),
                    (BasicType::Set, 1) => of(Collection::Set, parts.remove(0)),
                    (BasicType::Map, 2) => {
                        ShapeExpr::Map(Box::new((parts.remove(0), parts.remove(0))), Bounds::default())
                    }
                    (BasicType::Tuple, _) => ShapeExpr::Tuple(parts),
                    (BasicType::Relation, _) => of(Collection::Set, ShapeExpr::Tuple(parts)),
                    (BasicType::ListRelation, _) => of(Collection::List, ShapeExpr::Tuple(parts)),
                    _ => self.misplaced_shape(ty.span),
                }
            }
            _ => self.misplaced_shape(ty.span),
        }
    }

    fn misplaced_shape(&mut self, span: Span) -> ShapeExpr {
        let message = "a shape cannot be an argument of this type\nName the constructors instead, as in `just(Shape) | nothing()`.";
        self.faults.report(Code::TypeMismatch, span, message);
        ANY
    }

    fn use_shape(&mut self, name: &QualifiedName, id: ShapeId) -> ShapeExpr {
        self.recorder.shape(&name.last, id, Role::Read);
        self.refer_to(id, name.last.name.clone())
    }

    fn refer_to(&mut self, id: ShapeId, name: Name) -> ShapeExpr {
        let in_pattern = self.locals.contract.is_some();
        match &mut self.shape_uses {
            Some(uses) => uses.push((id, in_pattern)),
            None if self.shapes.is_some_and(|shapes| shapes.is_faulty(id)) => self.faulty_shape = Some(name),
            None => {}
        }
        ShapeExpr::Named(id)
    }

    /// In a contract, the test against a type that mentions a shape, or against a collection of that.
    pub fn shape_pattern(&mut self, ty: &'p ast::Type, collection: Option<Collection>) -> Option<(Pattern, Type)> {
        if self.locals.contract.is_none() || !self.mentions_shape(ty) {
            return None;
        }
        let outer = self.faulty_shape.take();
        let mut shape = self.type_as_shape(ty);
        if let Some(collection) = collection {
            shape = ShapeExpr::Collection(collection, Box::new(shape), Bounds::default());
        }
        let pattern = match replace(&mut self.faulty_shape, outer) {
            Some(name) => self.unknown_pattern(ty.span, &format!("shape `{name}` has a fault"), Vec::new()),
            None => Pattern { span: ty.span, kind: PatternKind::Shape(Box::new(shape)) },
        };
        Some((pattern, Type::Value))
    }
}
