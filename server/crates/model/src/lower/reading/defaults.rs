//! The interpreter computes an absent keyword field only after all the absent ones before it.

use rascal_light_syntax::ast::{self, DeclarationKind, ExprKind as Syntax};

use crate::Name;
use crate::core::{Body, FunctionId, Goal, Primitive, Slot};
use crate::lower::{Lowerer, build};
use crate::resolve::{DefaultOrigin, Origin};
use crate::walk::Node;

impl<'p> Lowerer<'p> {
    /// Makes the default that has just been lowered read the nearest such field first, which does the same in turn.
    pub fn run_earlier_defaults(&mut self, origin: DefaultOrigin, keyword: &'p ast::KeywordParameter, subject: Slot) {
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
        if let Some((reads, clause)) = reads.zip(self.draft().clauses.last_mut())
            && let Body::Expr(body) = &mut clause.body
        {
            let own = std::mem::replace(body, build::void(span));
            *body = build::block(span, Vec::new(), vec![build::readings(span, reads, build::void(span)), own]);
        }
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
            Some((origin.variant.is_some(), default, &keywords[origin.keyword]))
        });
        let mut declared: Vec<_> = declared.collect();
        declared.sort_by_key(|(is_own, ..)| *is_own);
        let earlier = declared.iter().position(|(_, default, _)| default.key == self.key).unwrap_or(0);
        let acting = declared[..earlier].iter().filter(|(.., keyword)| !is_inert(&keyword.default));
        acting.map(|(_, default, keyword)| (keyword.name.name.clone(), *default)).collect()
    }
}

fn is_inert(value: &ast::Expr) -> bool {
    Node::Expr(value).descendants().all(|node| match node {
        Node::Expr(part) => {
            matches!(
                part.kind,
                Syntax::Literal(_) | Syntax::Name(_) | Syntax::List(_) | Syntax::Set(_) | Syntax::Tuple(_)
            ) || matches!(&part.kind, Syntax::Map(entries) if entries.is_empty())
        }
        _ => true,
    })
}
