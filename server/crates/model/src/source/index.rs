//! What a module declares, worked out once for each version of its text.

use std::hash::{Hash, Hasher};

use rascal_light_syntax::Parsed;
use rascal_light_syntax::ast::{
    self, AssignableKind, DeclarationKind, ExprKind, PatternKind, StmtKind, TagBody, Visibility,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::unparsed::{self, Role};
use crate::ids::GlobalId;
use crate::walk::Node;
use crate::{Digest, Name, Span, digest};

/// Declarations are given by their positions in the module.
#[derive(Default)]
pub struct Index {
    pub imports: Vec<Name>,
    pub functions: Vec<FunctionGroup>,
    pub globals: Vec<GlobalDeclaration>,
    /// The `data`, `alias`, `anno` and syntax declarations.
    pub types: Vec<usize>,
    pub shapes: Vec<ShapeDeclaration>,
    /// The names that it assigns where no local variable is sure to be meant. Sorted.
    pub assigned: Vec<Name>,
    /// Those of `assigned` that may be globals of other modules.
    pub assigned_abroad: Vec<Name>,
    /// The names in its expressions.
    pub mentioned: FxHashSet<Name>,
    /// Those of them that are called, or are not variables of their declaration.
    pub called: FxHashSet<Name>,
    /// The declarations that hold nested functions or closures.
    pub nesting: FxHashSet<usize>,
    /// The words in the text that does not parse: it may hide their declarations.
    pub doubtful: FxHashSet<Name>,
    /// The words after `data` in that text.
    pub doubtful_data: Vec<Name>,
    /// The words in that text that stand as a function's or constructor's name, but for the clause that was read.
    pub doubtful_clauses: FxHashSet<Name>,
    /// Changes with anything but functions, comments between declarations, and positions.
    pub declarations_digest: u64,
}

/// The clauses of one name and arity.
pub struct FunctionGroup {
    pub key: u64,
    pub name: Name,
    pub arity: usize,
    pub variadic: bool,
    pub private: bool,
    pub broken: bool,
    pub clauses: Vec<usize>,
}

pub struct GlobalDeclaration {
    pub id: GlobalId,
    pub name: Name,
    pub public: bool,
    pub declaration: usize,
    /// Its position in the declaration.
    pub variable: usize,
}

pub struct ShapeDeclaration {
    pub definition: ast::ShapeDefinition,
    pub broken: bool,
}

impl ShapeDeclaration {
    /// It is a `+` in a contract, and has no name.
    pub fn is_inline(&self) -> bool {
        self.definition.name.span == self.definition.span
    }
}

impl Index {
    /// `identity` tells the module from all others in a program.
    pub fn new(parsed: &Parsed, identity: u64) -> Self {
        let mut builder = Builder {
            parsed,
            identity,
            index: Index::default(),
            groups: FxHashMap::default(),
            hasher: Digest::default(),
        };
        for import in &parsed.module.imports {
            builder.index.imports.push(import.module.joined().into());
            import.span.of(&parsed.text).hash(&mut builder.hasher);
        }
        builder.shapes(&parsed.module.tags);
        for (position, declaration) in parsed.module.declarations.iter().enumerate() {
            builder.declare(position, declaration);
            builder.scan(position, declaration);
            if declaration.broken {
                let read = match &declaration.kind {
                    DeclarationKind::Function(function) => Some(function.signature.name.span.end),
                    _ => None,
                };
                builder.doubt(declaration.span, read);
            }
        }
        builder.finish()
    }
}

struct Builder<'a> {
    parsed: &'a Parsed,
    identity: u64,
    index: Index,
    groups: FxHashMap<(&'a str, usize, bool), usize>,
    hasher: Digest,
}

impl<'a> Builder<'a> {
    fn declare(&mut self, position: usize, declaration: &'a ast::Declaration) {
        match &declaration.kind {
            DeclarationKind::Function(function) => return self.clause(position, declaration, &function.signature),
            DeclarationKind::Variables(variables) => {
                for (variable, ast::Variable { name, .. }) in variables.variables.iter().enumerate() {
                    self.index.globals.push(GlobalDeclaration {
                        id: GlobalId(digest((self.identity, "global", &name.name))),
                        name: name.name.clone(),
                        public: declaration.visibility == Visibility::Public,
                        declaration: position,
                        variable,
                    });
                }
            }
            DeclarationKind::Tag(_) | DeclarationKind::Error => {}
            _ => self.index.types.push(position),
        }
        (declaration.span.of(&self.parsed.text), declaration.broken).hash(&mut self.hasher);
    }

    fn clause(&mut self, position: usize, declaration: &ast::Declaration, signature: &'a ast::Signature) {
        let name = &signature.name.name;
        let (arity, variadic) = (signature.parameters.positional.len(), signature.parameters.variadic);
        let functions = &mut self.index.functions;
        let group = *self.groups.entry((name, arity, variadic)).or_insert_with(|| {
            let key = digest((self.identity, name, arity, variadic));
            let name = name.clone();
            functions.push(FunctionGroup {
                key,
                name,
                arity,
                variadic,
                private: true,
                broken: false,
                clauses: Vec::new(),
            });
            functions.len() - 1
        });
        let group = &mut functions[group];
        group.private &= declaration.visibility == Visibility::Private;
        group.broken |= declaration.broken;
        group.clauses.push(position);
    }

    /// `read` is the end of the name of a clause that was read in spite of the error.
    fn doubt(&mut self, span: Span, read: Option<u32>) {
        for word in unparsed::words(span.of(&self.parsed.text)) {
            self.index.doubtful.insert(word.text.into());
            match word.role {
                Role::DataType => {
                    self.index.doubtful_data.push(word.text.into());
                    word.text.hash(&mut self.hasher);
                }
                Role::Callable if read != Some(span.start + word.end as u32) => {
                    self.index.doubtful_clauses.insert(word.text.into());
                }
                Role::Callable | Role::Other => {}
            }
        }
    }

    fn shapes(&mut self, tags: &[ast::Tag]) {
        for tag in tags {
            let (body, broken) = tag.body.salvaged();
            if let TagBody::Shapes(definitions) = body {
                let shapes = definitions.iter().map(|it| ShapeDeclaration { definition: it.clone(), broken });
                self.index.shapes.extend(shapes);
            }
            if tag.name.name == "shape" {
                if broken {
                    self.doubt(tag.span, None);
                }
                tag.span.of(&self.parsed.text).hash(&mut self.hasher);
            }
        }
    }

    fn inline_shapes(&mut self, pattern: &ast::Pattern) {
        let (PatternKind::Typed { ty, .. } | PatternKind::Labelled { ty: Some(ty), .. }) = &pattern.kind else {
            return;
        };
        let ast::TypeKind::Shape(shape) = &ty.kind else { return };
        let mut pending = vec![&**shape];
        while let Some(shape @ &ast::Shape { span, .. }) = pending.pop() {
            if !matches!(shape.kind, ast::ShapeKind::Extended { .. }) {
                pending.extend(shape.parts());
                continue;
            }
            let name = ast::Ident { name: span.of(&self.parsed.text).into(), span };
            name.name.hash(&mut self.hasher);
            let definition = ast::ShapeDefinition { name, shape: shape.clone(), span };
            self.index.shapes.push(ShapeDeclaration { definition, broken: false });
        }
    }

    /// Finds the shapes, the names and the assignments anywhere in a declaration.
    fn scan(&mut self, position: usize, declaration: &'a ast::Declaration) {
        let mut locals = SureLocals::default();
        let (mut assigned, mut mentioned, mut bound) = (Vec::new(), FxHashSet::default(), FxHashSet::default());
        for node in Node::Declaration(declaration).descendants() {
            if node.is_nested_function() {
                self.index.nesting.insert(position);
            }
            match node {
                Node::Declaration(declaration) => {
                    self.shapes(&declaration.tags);
                    if let DeclarationKind::Function(function) = &declaration.kind {
                        locals.parameters(&function.signature.parameters, declaration.span);
                        if let ast::FunctionBody::Block { statements, span } = &function.body {
                            locals.block(statements, *span);
                        }
                    }
                }
                Node::Stmt(ast::Stmt { kind: StmtKind::Block { statements, .. }, span })
                | Node::Expr(ast::Expr { kind: ExprKind::Block(statements), span }) => locals.block(statements, *span),
                Node::Expr(ast::Expr { kind: ExprKind::Closure(closure), span }) => {
                    locals.parameters(&closure.parameters, *span);
                    locals.block(&closure.body, *span);
                }
                Node::Expr(ast::Expr { kind: ExprKind::Name(name), .. }) => _ = mentioned.insert(&name.last.name),
                Node::Expr(ast::Expr { kind: ExprKind::Call { callee, .. }, .. }) => {
                    self.index.called.extend(Node::Expr(callee).name().map(|name| name.name.clone()));
                }
                Node::Pattern(pattern) => {
                    bound.extend(node.name().map(|name| &name.name));
                    self.inline_shapes(pattern);
                }
                Node::Assignable(ast::Assignable { kind: AssignableKind::Variable(name), .. }) => assigned.push(name),
                _ => {}
            }
        }
        bound.extend(assigned.iter().map(|name| &name.last.name));
        let unbound = mentioned.iter().filter(|&name| !bound.contains(name) && !locals.0.contains_key(name.as_str()));
        self.index.called.extend(unbound.map(|&name| name.clone()));
        self.index.mentioned.extend(mentioned.into_iter().cloned());
        let globals = assigned.into_iter().filter(|name| !name.simple().is_some_and(|name| locals.hold(name)));
        for name in globals {
            self.index.assigned.push(name.last.name.clone());
            if name.simple().is_none() {
                self.index.assigned_abroad.push(name.last.name.clone());
            }
        }
    }

    fn finish(self) -> Index {
        let mut index = self.index;
        index.declarations_digest = self.hasher.finish();
        index.shapes.sort_by_key(|shape| shape.definition.span);
        if !index.imports.is_empty() {
            let own: FxHashSet<_> = index.globals.iter().map(|global| &global.name).collect();
            index.assigned_abroad.extend(index.assigned.iter().filter(|name| !own.contains(name)).cloned());
        }
        for names in [&mut index.assigned, &mut index.assigned_abroad] {
            names.sort_unstable();
            names.dedup();
        }
        index
    }
}

/// Where each name surely means a parameter or a declared local variable.
#[derive(Default)]
struct SureLocals<'a>(FxHashMap<&'a str, Vec<Span>>);

impl<'a> SureLocals<'a> {
    fn declare(&mut self, name: &'a ast::Ident, scope: Span) {
        self.0.entry(&name.name).or_default().push(scope);
    }

    fn parameters(&mut self, parameters: &'a ast::Parameters, function: Span) {
        let body = Span::new(parameters.span.end, function.end);
        let positional = parameters.positional.iter().filter_map(|pattern| match &pattern.kind {
            // A qualified name is compared with a global.
            PatternKind::Name(name) => name.simple(),
            _ => Node::Pattern(pattern).name(),
        });
        for name in positional.chain(parameters.keywords.iter().map(|keyword| &keyword.name)) {
            self.declare(name, body);
        }
    }

    fn block(&mut self, statements: &'a [ast::Stmt], block: Span) {
        for statement in statements {
            if let StmtKind::Variables(variables) = &statement.kind {
                for variable in &variables.variables {
                    self.declare(&variable.name, Span::new(variable.span.end, block.end));
                }
            }
        }
    }

    fn hold(&self, name: &ast::Ident) -> bool {
        self.0.get(name.name.as_str()).is_some_and(|scopes| scopes.iter().any(|scope| scope.covers(name.span)))
    }
}
