//! The declarations of one module, as an editor lists and shows them.

use rascal_light_syntax::ast::{self, DeclarationKind, ExprKind, Ident, Literal, TagBody, Visibility};

use super::{Symbol, SymbolKind};
use crate::source::ClauseSyntax;
use crate::walk::Node;
use crate::{Name, Source, Span};

/// One declaration of a name: a clause, a constructor, a field, and so on.
#[derive(Clone, Debug)]
pub struct Declared {
    pub kind: SymbolKind,
    pub name: Name,
    /// As in [`Symbol::owner`].
    pub owner: Name,
    pub name_span: Span,
    /// All of it, with its tags.
    pub span: Span,
    /// The part that stands for it: without tags, body or initial value.
    pub header: Span,
    /// The positional parameters or fields.
    pub parameters: Vec<Span>,
    pub variadic: bool,
    pub keywords: Vec<(Name, Span)>,
    pub private: bool,
    /// The texts of its `@synopsis`, `@description` and `@doc` tags.
    pub documentation: Vec<String>,
}

impl Declared {
    fn new(kind: SymbolKind, name: &Ident, span: Span) -> Self {
        Self {
            kind,
            name: name.name.clone(),
            owner: Name::default(),
            name_span: name.span,
            span: cover(span, name.span),
            header: span,
            parameters: Vec::new(),
            variadic: false,
            keywords: Vec::new(),
            private: false,
            documentation: Vec::new(),
        }
    }

    /// Whether it declares this symbol, given that it is in the symbol's module.
    pub fn declares(&self, symbol: &Symbol) -> bool {
        self.kind == symbol.kind && self.name == symbol.name && self.owner == symbol.owner
    }
}

fn cover(first: Span, second: Span) -> Span {
    Span::new(first.start.min(second.start), first.end.max(second.end))
}

/// In source order, but each after the one that holds it.
pub(crate) fn outline(source: &Source) -> Vec<Declared> {
    let module = &source.parsed.module;
    let mut outline = Outline { text: &source.parsed.text, all: Vec::new() };
    if let Some(name) = &module.name {
        let header =
            Declared::new(SymbolKind::Module, &Ident { name: source.name.clone(), span: name.span() }, name.span());
        outline.all.push(Declared { documentation: outline.documentation(&module.tags), ..header });
    }
    for declaration in &module.declarations {
        outline.declaration(declaration);
    }
    let shapes = source.index().shapes.iter().filter(|shape| !shape.is_inline()).map(|shape| &shape.definition);
    outline.all.extend(shapes.map(|shape| Declared::new(SymbolKind::Shape, &shape.name, shape.span)));
    outline.all.retain(|declared| !declared.name.is_empty());
    outline.all.sort_by_key(|declared| (declared.span.start, u32::MAX - declared.span.end));
    outline.all
}

struct Outline<'a> {
    text: &'a str,
    all: Vec<Declared>,
}

impl Outline<'_> {
    fn documentation(&self, tags: &[ast::Tag]) -> Vec<String> {
        let tags = ["synopsis", "description", "doc"].map(|name| tags.iter().filter(move |tag| tag.name.name == name));
        let texts = tags.into_iter().flatten().filter_map(|tag| match &tag.body {
            TagBody::Text(text) => Some(text.of(self.text).replace("\\{", "{").replace("\\}", "}")),
            TagBody::Value(ast::Expr { kind: ExprKind::Literal(Literal::Str(text)), .. }) => Some(text.clone()),
            _ => None,
        });
        texts.map(|text| text.trim().to_owned()).filter(|text| !text.is_empty()).collect()
    }

    fn whole(&self, kind: SymbolKind, name: &Ident, declaration: &ast::Declaration) -> Declared {
        let after_tags = declaration.tags.last().map_or(declaration.span.start, |tag| tag.span.end);
        Declared {
            header: Span::new(after_tags.min(declaration.span.end), declaration.span.end),
            private: declaration.visibility == Visibility::Private,
            documentation: self.documentation(&declaration.tags),
            ..Declared::new(kind, name, declaration.span)
        }
    }

    fn declaration(&mut self, declaration: &ast::Declaration) {
        match &declaration.kind {
            DeclarationKind::Function(_) => {
                for node in Node::Declaration(declaration).descendants() {
                    let Node::Declaration(function) = node else { continue };
                    let is_nested = function.span != declaration.span;
                    self.function(if is_nested { SymbolKind::NestedFunction } else { SymbolKind::Function }, function);
                }
            }
            DeclarationKind::Variables(ast::Variables { ty, variables }) => {
                for variable in variables {
                    let whole = self.whole(SymbolKind::Global, &variable.name, declaration);
                    let span = if variables.len() == 1 { whole.span } else { variable.span };
                    let private = declaration.visibility != Visibility::Public;
                    self.all.push(Declared { span, header: cover(ty.span, variable.name.span), private, ..whole });
                }
            }
            DeclarationKind::Data(data) => self.data(declaration, data),
            DeclarationKind::Alias(alias) => {
                self.all.push(self.whole(SymbolKind::Alias, &alias.name.last, declaration))
            }
            DeclarationKind::Syntax(syntax) => self.syntax(declaration, syntax),
            DeclarationKind::Annotation(_) | DeclarationKind::Tag(_) | DeclarationKind::Error => {}
        }
    }

    fn function(&mut self, kind: SymbolKind, declaration: &ast::Declaration) {
        let Some(clause) = ClauseSyntax::of_declaration(declaration) else { return };
        let Some(name) = clause.name() else { return };
        let ast::Parameters { positional, variadic, keywords, .. } = clause.parameters;
        self.all.push(Declared {
            header: clause.header,
            parameters: positional.iter().map(|parameter| parameter.span).collect(),
            variadic: *variadic,
            keywords: keywords.iter().map(|keyword| (keyword.name.name.clone(), keyword.span)).collect(),
            ..self.whole(kind, name, declaration)
        });
        if kind == SymbolKind::Function {
            self.keywords(SymbolKind::KeywordParameter, &name.name, keywords);
        }
    }

    fn keywords(&mut self, kind: SymbolKind, owner: &Name, keywords: &[ast::KeywordParameter]) {
        let declared = keywords.iter().map(|keyword| Declared::new(kind, &keyword.name, keyword.span));
        self.all.extend(declared.map(|declared| Declared { owner: owner.clone(), ..declared }));
    }

    fn syntax(&mut self, declaration: &ast::Declaration, syntax: &ast::SyntaxDefinition) {
        let owned = |kind, name, span| Declared { owner: syntax.name.name.clone(), ..Declared::new(kind, name, span) };
        for production in &syntax.productions {
            self.all.extend(production.label.iter().map(|it| owned(SymbolKind::Constructor, it, production.span)));
            self.all.extend(
                production.fields.iter().map(|(it, symbol)| owned(SymbolKind::Field, it, cover(*symbol, it.span))),
            );
        }
        self.all.push(self.whole(SymbolKind::Nonterminal, &syntax.name, declaration));
    }

    fn data(&mut self, declaration: &ast::Declaration, data: &ast::Data) {
        let whole = self.whole(SymbolKind::Data, &data.name.last, declaration);
        let owner = &whole.name;
        self.keywords(SymbolKind::Field, owner, &data.common_keywords);
        for variant in &data.variants {
            let span_of = |field: &ast::TypeArgument| {
                field.name.as_ref().map_or(field.ty.span, |it| cover(field.ty.span, it.span))
            };
            self.all.push(Declared {
                owner: owner.clone(),
                parameters: variant.fields.iter().map(span_of).collect(),
                keywords: variant.keywords.iter().map(|keyword| (keyword.name.name.clone(), keyword.span)).collect(),
                // What is said of a type with one constructor is said of that constructor.
                documentation: if data.variants.len() == 1 { whole.documentation.clone() } else { Vec::new() },
                ..Declared::new(SymbolKind::Constructor, &variant.name, variant.span)
            });
            for field in &variant.fields {
                let declared = field.name.as_ref().map(|name| Declared::new(SymbolKind::Field, name, span_of(field)));
                self.all.extend(declared.map(|declared| Declared { owner: owner.clone(), ..declared }));
            }
            self.keywords(SymbolKind::Field, owner, &variant.keywords);
        }
        self.all.push(whole);
    }
}
