//! Top-level declarations: what is lowered to a function, and the types in the rest.

use std::sync::Arc;

use rascal_light_syntax::ast::{self, DeclarationKind};

use super::{Lowered, LoweredShapes, Lowerer, Purpose, SYNTAX_ERROR, build};
use crate::core::{Body, Clause, Pattern, PatternKind, ShapeId};
use crate::resolve::{Binding, DefaultOrigin, Origin, Signature, Signatures};
use crate::source::allowed_codes;
use crate::walk::{Node, has_functions};
use crate::{Name, ResolvedProgram, Span, Type};

/// Lowers a top-level function, an initialiser or the default of a keyword field.
pub fn entry(program: &ResolvedProgram, shapes: &LoweredShapes, entry: usize, purpose: Purpose) -> Lowered {
    let (module, id) = (program.entries[entry].module, program.entries[entry].id);
    let name = program.group(entry).map(|group| group.name.clone()).unwrap_or_default();
    let mut lowerer = Lowerer::new(program, Some(shapes), module, id.key, name, purpose);
    match program.entries[entry].origin {
        Origin::Clauses(_) => lowerer.top_level_function(entry),
        Origin::Initialiser(position) => lowerer.initialiser(position),
        Origin::Default(origin) => lowerer.keyword_default(origin),
        Origin::Annotation(position) => lowerer.annotation_default(position),
    }
    lowerer.finish(entry)
}

/// Checks what the root declares outside its functions. The result holds no function.
pub fn declarations(program: &ResolvedProgram, shapes: &LoweredShapes, purpose: Purpose) -> Lowered {
    let root = program.root();
    let mut lowerer = Lowerer::new(program, Some(shapes), root, 0, Name::default(), purpose);
    let module = &program.source(root).parsed.module;
    lowerer.faults.misplaced_tags(&module.tags);
    lowerer.recorder.header(module);
    for declaration in &module.declarations {
        let reported = lowerer.faults.count();
        lowerer.checks.switch(purpose == Purpose::Code && !declaration.broken);
        lowerer.check_declaration(declaration);
        if declaration.broken {
            lowerer.faults.withdraw_since(reported);
        }
    }
    lowerer.checks.switch(false);
    let own_shapes = program.shape_origins.iter().take_while(|(module, _)| *module == root);
    for (id, _) in own_shapes.enumerate() {
        lowerer.check_shape(ShapeId(id as u32));
    }
    Lowered {
        functions: Vec::new(),
        diagnostics: lowerer.faults.found,
        findings: lowerer.checks.findings,
        occurrences: lowerer.recorder.occurrences,
    }
}

/// A piece of a declaration that becomes a function of one clause.
struct Computation<'p> {
    declaration: &'p ast::Declaration,
    span: Span,
    name: &'p ast::Ident,
    value: Option<&'p ast::Expr>,
    signature: Signature,
}

impl<'p> Lowerer<'p> {
    fn initialiser(&mut self, position: usize) {
        let Some((declaration, ty, variable)) = self.program.source(self.module).global(position) else { return };
        let signature = Signature { parameters: Vec::new(), result: self.program.resolve_type(self.module, ty) };
        let (name, value) = (&variable.name, variable.initial.as_ref());
        self.computation(Computation { declaration, span: declaration.span, name, value, signature }, |_| Vec::new());
    }

    fn keyword_default(&mut self, origin: DefaultOrigin) {
        let program = self.program;
        let declaration = program.source(self.module).declaration(origin.declaration);
        let DeclarationKind::Data(data) = &declaration.kind else { return };
        let keywords = origin.variant.map_or(&data.common_keywords, |(variant, _)| &data.variants[variant].keywords);
        let keyword = &keywords[origin.keyword];
        let owner = program.data_type(origin.data, []);
        let signature =
            Signature { parameters: vec![owner.clone()], result: program.resolve_type(self.module, &keyword.ty) };
        let (name, value) = (&keyword.name, Some(&keyword.default));

        let (mut subject, mut reads_subject) = (None, false);
        self.computation(Computation { declaration, span: keyword.span, name, value, signature }, |this| {
            let slot = this.temporary(owner);
            subject = Some(slot);
            let is_field = |name: &Name| match origin.variant {
                Some((_, id)) => {
                    program.types.constructor(id).all_fields().any(|field| field.name.as_ref() == Some(name))
                }
                None => program.owners_of_field(name).iter().any(|&(data, _)| data == origin.data),
            };
            let mentioned = Node::Expr(&keyword.default).descendants().filter_map(Node::name);
            for field in mentioned.filter(|field| field.name != name.name && is_field(&field.name)) {
                this.locals.bind(&field.name, Binding::Field(slot, origin.data));
                reads_subject = true;
            }
            let span = name.span;
            let form = origin.variant.map(|(_, id)| build::any_built_by(span, id, &program.types));
            vec![build::all(span, form.into_iter().chain([Pattern { span, kind: PatternKind::Bind(slot) }]))]
        });
        if let Some(subject) = subject.filter(|_| self.interpreted) {
            reads_subject |= self.run_earlier_defaults(origin, keyword, subject);
        }
        // This tells the analysis that one summary serves all subjects.
        if let Some(clause) = self.draft().clauses.last_mut().filter(|_| !reads_subject) {
            clause.parameters = vec![build::any(name.span)];
        }
    }

    fn annotation_default(&mut self, position: usize) {
        let declaration = self.program.source(self.module).declaration(position);
        let DeclarationKind::Annotation(annotation) = &declaration.kind else { return };
        let (name, span) = (&annotation.name, declaration.span);
        let signature = Signature { parameters: vec![Type::Node], result: Type::Value };
        self.computation(Computation { declaration, span, name, value: None, signature }, |_| vec![build::any(span)]);
        if let Some((absent, clause)) =
            self.absence(span, "NoSuchAnnotation", &name.name).zip(self.draft().clauses.last_mut())
        {
            clause.body = Body::Expr(absent);
        }
    }

    fn computation(&mut self, computation: Computation<'p>, parameters: impl FnOnce(&mut Self) -> Vec<Pattern>) {
        let Computation { declaration, span, name, value, signature } = computation;
        let result = signature.result.clone();
        let draft = self.draft();
        draft.name = name.name.clone();
        draft.allowed.extend(allowed_codes(&declaration.tags));
        draft.signatures = Arc::new(Signatures { distinct: vec![signature], ..Signatures::default() });
        if declaration.broken {
            self.unmodelled(span, SYNTAX_ERROR);
        }
        if let Some(value) = value {
            self.check(Node::Expr(value), declaration.broken);
        }
        self.top_level_clause(value.is_some_and(has_functions), |this| {
            this.locals.scope = span;
            let parameters = parameters(this);
            let mut body = value.map_or_else(|| build::void(span), |value| this.expression(value).0);
            this.checks.stored(name.span, body.span, &result, format_args!("the type of `{}`", name.name));
            this.prefer(&mut body, &result);
            let mut clause = Clause {
                span,
                name_span: name.span,
                header: name.span,
                default: false,
                memo: false,
                locals: Arc::default(),
                parameters,
                keywords: Vec::new(),
                guard: None,
                result,
                body: Body::Expr(body),
                retry: None,
            };
            if declaration.broken {
                clause.body = Body::Foreign;
                this.faults.withdraw_since(0);
            }
            this.draft().clauses.push(clause);
        });
    }

    fn check_declaration(&mut self, declaration: &'p ast::Declaration) {
        match &declaration.kind {
            DeclarationKind::Function(_) => return,
            DeclarationKind::Variables(variables) => self.check_type(&variables.ty),
            DeclarationKind::Data(data) => {
                let fields = data.variants.iter().flat_map(|variant| &variant.fields).map(|field| &field.ty);
                let keywords = data.variants.iter().flat_map(|variant| &variant.keywords).chain(&data.common_keywords);
                for ty in data.parameters.iter().chain(fields).chain(keywords.map(|keyword| &keyword.ty)) {
                    self.check_type(ty);
                }
            }
            DeclarationKind::Alias(alias) => {
                self.check_type(&alias.base);
                self.faults.recursive_alias(alias);
            }
            DeclarationKind::Annotation(annotation) => {
                self.check_type(&annotation.ty);
                self.check_type(&annotation.on);
            }
            DeclarationKind::Syntax(syntax) => self.faults.syntax_definition(syntax),
            DeclarationKind::Tag(_) | DeclarationKind::Error => {}
        }
        self.faults.misplaced_tags(&declaration.tags);
        self.recorder.declaration(declaration);
    }
}
