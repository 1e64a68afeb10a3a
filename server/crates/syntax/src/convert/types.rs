//! Types.

use super::Converter;
use crate::ast::{BasicType, Type, TypeArgument, TypeKind};
use crate::cst::Node;

impl Converter<'_> {
    pub(super) fn ty(&mut self, node: Node) -> Type {
        Type { kind: self.nested(node, |this| this.type_kind(node)).unwrap_or(TypeKind::Error), span: node.span() }
    }

    pub(super) fn boxed_type(&mut self, node: Node) -> Box<Type> {
        Box::new(self.ty(node))
    }

    fn type_kind(&mut self, node: Node) -> TypeKind {
        match node.kind() {
            "basic_type" => match BasicType::named(node.field("name").kind()) {
                Some(basic) => TypeKind::Basic(basic, self.type_arguments(node)),
                None => TypeKind::Error,
            },
            "named_type" => TypeKind::Named(self.qualified_name(node.field("name")), self.type_parameters(node)),
            "function_type" => TypeKind::Function {
                result: self.boxed_type(node.field("result")),
                parameters: self.type_arguments(node),
            },
            "type_variable" => TypeKind::Variable {
                name: self.name(node),
                bound: node.optional("bound").map(|bound| self.boxed_type(bound)),
            },
            "selector_type" => TypeKind::Selector {
                sort: self.qualified_name(node.field("sort")),
                constructor: self.ident(node.field("constructor")),
            },
            "shape_type" => TypeKind::Shape(Box::new(self.shape(node.first_item()))),
            "parenthesized_type" => self.ty(node.first_item()).kind,
            "symbol_type" => TypeKind::Symbol(Box::new(self.written_symbol(node))),
            _ => TypeKind::Error,
        }
    }

    pub(super) fn type_parameters(&mut self, parent: Node) -> Vec<Type> {
        parent.child("type_parameters").items().map(|item| self.ty(item)).collect()
    }

    pub(super) fn type_arguments(&mut self, parent: Node) -> Vec<TypeArgument> {
        let convert = |node: Node| TypeArgument {
            ty: self.ty(node.field("type")),
            name: node.optional("name").map(|name| self.ident(name)),
        };
        parent.children_of_kind("type_argument").map(convert).collect()
    }
}
