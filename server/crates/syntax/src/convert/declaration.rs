//! Modules and declarations.

use super::Converter;
use crate::ast::*;
use crate::cst::Node;
use crate::recovery::{Placed, skip_layout};
use crate::words::{is_space, leading_word};
use crate::{Parsed, Span, SyntaxError};

pub(crate) fn module(text: &str, pieces: &[Placed]) -> Parsed {
    let mut builder = ModuleBuilder { converter: Converter::new(text), module: Module::default(), tags: Vec::new() };
    for placed in pieces {
        match placed.error() {
            None => placed.root().parts().for_each(|node| builder.add(node)),
            Some(error) => builder.add_broken(placed, error),
        }
    }
    let ModuleBuilder { converter: Converter { mut errors, lone_braces, .. }, mut module, tags } = builder;
    if let (Some(first), Some(last)) = (tags.first(), tags.last()) {
        if !matches!(last.body, TagBody::Broken(_)) {
            errors.push(SyntaxError::new("expected a declaration after this tag", last.name.span));
        }
        module.declarations.push(unreadable(Span::new(first.span.start, last.span.end), tags));
    }
    errors.sort_by_key(|error| error.span.start);
    Parsed { text: text.to_owned(), module, errors, lone_braces }
}

fn unreadable(span: Span, tags: Vec<Tag>) -> Declaration {
    let span = Span::new(tags.first().map_or(span.start, |tag| tag.span.start), span.end);
    Declaration { tags, visibility: Visibility::Unstated, kind: DeclarationKind::Error, broken: true, span }
}

struct ModuleBuilder<'a> {
    converter: Converter<'a>,
    module: Module,
    /// Tags that wait for their declaration.
    tags: Vec<Tag>,
}

impl ModuleBuilder<'_> {
    fn add(&mut self, node: Node) {
        let converter = &mut self.converter;
        converter.reject_escaped_braces(node);
        match node.kind() {
            _ if is_tag(node) => self.tags.push(converter.tag(node)),
            "module_header" if self.module.name.is_some() => {
                let message = "expected a declaration, found a second `module` header";
                converter.errors.push(SyntaxError::new(message, node.child("module").span()));
            }
            "module_header" => {
                self.module.name = Some(converter.qualified_name(node.field("name")));
                self.module.tags = std::mem::take(&mut self.tags);
            }
            "import" => {
                if let Some(tag) = self.tags.last() {
                    converter.errors.push(SyntaxError::new(
                        "expected a declaration after this tag, found an import",
                        tag.name.span,
                    ));
                }
                self.tags.clear();
                self.module.imports.push(converter.import(node));
            }
            _ => self.module.declarations.push(converter.declaration(node, std::mem::take(&mut self.tags))),
        }
    }

    fn add_broken(&mut self, placed: &Placed, error: SyntaxError) {
        let code = skip_layout(placed.span.of(self.converter.text));
        let start = placed.span.end - code.len() as u32;
        let span = Span::new(start, start + code.trim_end_matches(is_space).len() as u32);
        let node =
            placed.root().parts().next().filter(|node| node.span().start == start && placed.root().kind() != "ERROR");
        let (reported, declared) = (self.converter.errors.len(), self.module.declarations.len());
        let lone_braces = self.converter.lone_braces.len();
        if let Some(tag) = code.strip_prefix('@') {
            let name = self.converter.ident_at(Span::new(start + 1, start + 1 + leading_word(tag).len() as u32));
            let body = match node.filter(|&node| is_tag(node)).map(|node| self.converter.tag(node).body) {
                Some(TagBody::Broken(body)) => body,
                body => Box::new(body.unwrap_or(TagBody::None)),
            };
            self.tags.push(Tag { name, body: TagBody::Broken(body), span });
        } else if let Some(node) = node {
            self.add(node);
        } else {
            self.module.declarations.push(unreadable(span, std::mem::take(&mut self.tags)));
        }
        if let Some(declaration) = self.module.declarations.get_mut(declared) {
            declaration.broken = true;
            declaration.span.end = declaration.span.end.max(span.end);
        }
        // Whatever else the conversion found may follow from this error.
        self.converter.errors.truncate(reported);
        self.converter.lone_braces.truncate(lone_braces);
        self.converter.errors.push(error);
    }
}

fn is_tag(node: Node) -> bool {
    matches!(node.kind(), "tag" | "contract" | "shape_tag" | "allow_tag")
}

impl Converter<'_> {
    fn import(&self, node: Node) -> Import {
        let kind = match node.field("kind").kind() {
            "extend" => ImportKind::Extend,
            _ if node.optional("resource").is_some() => ImportKind::External,
            _ => ImportKind::Import,
        };
        Import { kind, module: self.qualified_name(node.field("module")), span: node.span() }
    }

    pub(super) fn local_function(&mut self, node: Node) -> Declaration {
        let tags = node.parts().filter(|&part| is_tag(part)).map(|tag| self.tag(tag)).collect();
        self.declaration(node, tags)
    }

    fn declaration(&mut self, node: Node, tags: Vec<Tag>) -> Declaration {
        let (kind, broken) = self.checked(|this| this.declaration_kind(node));
        let visibility = match self.text(node.child("visibility")) {
            "public" => Visibility::Public,
            "private" => Visibility::Private,
            _ => Visibility::Unstated,
        };
        let span = Span::new(tags.first().map_or(node.span().start, |tag| tag.span.start), node.span().end);
        Declaration { tags, visibility, kind, broken, span }
    }

    fn declaration_kind(&mut self, node: Node) -> DeclarationKind {
        match node.kind() {
            "function_declaration" => {
                DeclarationKind::Function(Box::new(Function { signature: self.signature(node), body: self.body(node) }))
            }
            "variable_declaration" => DeclarationKind::Variables(self.variables(node)),
            "data_declaration" => DeclarationKind::Data(Data {
                name: self.qualified_name(node.field("name")),
                parameters: self.type_parameters(node),
                common_keywords: self.keyword_parameters(node),
                variants: node.children_of_kind("variant").map(|variant| self.variant(variant)).collect(),
            }),
            "alias_declaration" => DeclarationKind::Alias(Alias {
                name: self.qualified_name(node.field("name")),
                parameters: self.type_parameters(node),
                base: self.ty(node.field("type")),
            }),
            "annotation_declaration" => DeclarationKind::Annotation(Annotation {
                ty: self.ty(node.field("type")),
                on: self.ty(node.field("on")),
                name: self.name(node),
            }),
            "syntax_definition" => DeclarationKind::Syntax(self.syntax_definition(node)),
            "tag_declaration" => DeclarationKind::Tag(self.name(node)),
            _ => DeclarationKind::Error,
        }
    }

    fn signature(&mut self, node: Node) -> Signature {
        let has = |word| node.children_of_kind("modifier").any(|modifier| self.text(modifier) == word);
        let (is_java, is_test, is_default) = (has("java"), has("test"), has("default"));
        let first = node.children_of_kind("modifier").next().unwrap_or_else(|| node.field("type"));
        let last = node.fields("throws").last().unwrap_or_else(|| node.field("parameters"));
        Signature {
            is_java,
            is_test,
            is_default,
            return_type: self.ty(node.field("type")),
            name: self.name(node),
            parameters: self.parameters(node.field("parameters")),
            throws: node.fields("throws").map(|thrown| self.ty(thrown)).collect(),
            span: Span::new(first.span().start, last.span().end),
        }
    }

    fn body(&mut self, node: Node) -> FunctionBody {
        if let Some(body) = node.optional("body") {
            FunctionBody::Block { statements: self.statements(body), span: body.span() }
        } else if node.has_child("=") {
            let value = self.expression(node.field("value"));
            FunctionBody::Expression { value, conditions: self.expressions(node.child("when_clause")) }
        } else {
            FunctionBody::Abstract
        }
    }

    pub(super) fn parameters(&mut self, node: Node) -> Parameters {
        Parameters {
            positional: node
                .items()
                .filter(|item| item.kind() != "keyword_parameter")
                .map(|item| self.pattern(item))
                .collect(),
            variadic: node.has_child("..."),
            keywords: self.keyword_parameters(node),
            span: node.span(),
        }
    }

    fn keyword_parameters(&mut self, parent: Node) -> Vec<KeywordParameter> {
        let convert = |node: Node| KeywordParameter {
            ty: self.ty(node.field("type")),
            name: self.name(node),
            default: self.expression(node.field("value")),
            span: node.span(),
        };
        parent.children_of_kind("keyword_parameter").map(convert).collect()
    }

    pub(super) fn variables(&mut self, node: Node) -> Variables {
        let ty = self.ty(node.field("type"));
        let convert = |variable: Node| Variable {
            name: self.name(variable),
            initial: variable.optional("value").map(|value| self.expression(value)),
            span: variable.span(),
        };
        Variables { ty, variables: node.children_of_kind("variable").map(convert).collect() }
    }

    fn variant(&mut self, node: Node) -> Variant {
        let mut after_keyword = node.items().skip_while(|item| item.kind() != "keyword_parameter");
        if let Some(field) = after_keyword.find(|item| item.kind() == "type_argument") {
            let message = "expected a keyword field with a default value: the positional fields come first";
            self.errors.push(SyntaxError::new(message, field.span()));
        }
        Variant {
            name: self.name(node),
            fields: self.type_arguments(node),
            keywords: self.keyword_parameters(node),
            span: node.span(),
        }
    }
}
