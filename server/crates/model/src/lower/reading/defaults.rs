//! The interpreter computes an absent keyword field only after all the absent ones before it.

use rascal_light_syntax::ast::{self, DeclarationKind, ExprKind as Syntax, Literal, UnaryOperator};

use crate::core::{Body, FunctionId, Goal, ModuleId, Primitive, Slot};
use crate::lower::{Lowerer, build};
use crate::resolve::{Callables, DefaultOrigin, Origin};
use crate::walk::Node;
use crate::{Name, ResolvedProgram};

impl<'p> Lowerer<'p> {
    /// Makes the default that has just been lowered read the nearest such field first, which does the same in turn.
    /// Gives whether there is one.
    pub fn run_earlier_defaults(
        &mut self,
        origin: DefaultOrigin,
        keyword: &'p ast::KeywordParameter,
        subject: Slot,
    ) -> bool {
        let span = keyword.name.span;
        let is_mentioned =
            |name: &Name| Node::Expr(&keyword.default).descendants().filter_map(Node::name).any(|it| it.name == *name);
        let mut reads = None;
        for (name, default) in self.acting_before(origin) {
            self.draft().uses.callees.push(default);
            let on_subject = |primitive| build::primitive(span, primitive, [build::local(span, subject)]);
            let read = if is_mentioned(&name) { build::void(span) } else { on_subject(Primitive::Field(name.clone())) };
            let is_set = Goal::Test(on_subject(Primitive::FieldIsSet(name)));
            reads = Some(build::conditional(span, is_set, reads.unwrap_or_else(|| build::void(span)), read));
        }
        let has_earlier = reads.is_some();
        if let Some((reads, clause)) = reads.zip(self.draft().clauses.last_mut())
            && let Body::Expr(body) = &mut clause.body
        {
            let own = std::mem::replace(body, build::void(span));
            *body = build::block(span, Vec::new(), vec![build::readings(span, reads, build::void(span)), own]);
        }
        has_earlier
    }

    /// The keyword fields before this one whose defaults may throw or assign. Those of the type come first.
    fn acting_before(&self, origin: DefaultOrigin) -> Vec<(Name, FunctionId)> {
        let program = self.program;
        let any_constructor = program.types.data(origin.data).constructors.first().copied();
        let Some(constructor) = origin.variant.map(|(_, id)| id).or(any_constructor) else { return Vec::new() };
        let declared = program.types.constructor(constructor).keywords.iter().filter_map(|&(_, default)| {
            let entry = &program.entries[program.entry_of_key[&default.key]];
            let Origin::Default(origin) = entry.origin else { return None };
            let DeclarationKind::Data(data) = &program.source(entry.module).declaration(origin.declaration).kind else {
                return None;
            };
            let keywords = origin.variant.map_or(&data.common_keywords, |(at, _)| &data.variants[at].keywords);
            Some((origin.variant.is_some(), default, entry.module, &keywords[origin.keyword]))
        });
        let mut declared: Vec<_> = declared.collect();
        declared.sort_by_key(|(is_own, ..)| *is_own);
        let earlier = declared.iter().position(|(_, default, ..)| default.key == self.key).unwrap_or(0);
        let acting =
            declared[..earlier].iter().filter(|(.., module, keyword)| !is_inert(program, *module, &keyword.default));
        acting.map(|(_, default, _, keyword)| (keyword.name.name.clone(), *default)).collect()
    }
}

/// Whether it only puts a value together.
fn is_inert(program: &ResolvedProgram, module: ModuleId, value: &ast::Expr) -> bool {
    let is_inert = |part: &ast::Expr| match &part.kind {
        Syntax::Literal(_) | Syntax::Name(_) | Syntax::List(_) | Syntax::Set(_) | Syntax::Tuple(_) => true,
        Syntax::Map(entries) => entries.len() < 2,
        Syntax::Unary { operator: UnaryOperator::Negate, operand } => {
            matches!(operand.kind, Syntax::Literal(Literal::Int(_) | Literal::Real(_)))
        }
        Syntax::Call { callee, arguments, keywords } if arguments.is_empty() && keywords.is_empty() => {
            let Syntax::Name(name) = &callee.kind else { return false };
            let Callables { functions, constructors } = program.callables(module, name);
            functions.is_empty()
                && constructors.iter().any(|&id| program.types.constructor(id).fields.is_empty())
                && program.resolve_global(module, name).is_none()
                && program.owners_of_field(&name.last.name).is_empty()
        }
        _ => false,
    };
    Node::Expr(value).descendants().all(|node| !matches!(node, Node::Expr(part) if !is_inert(part)))
}
