//! The static types of the variables that are declared without one.

use rascal_light_model::walk::Node;
use rascal_light_model::{Span, Type};
use rascal_light_project::FileId;
use rascal_light_syntax::ast::{Pattern, PatternKind};
use rustc_hash::FxHashSet;

use crate::Workspace;

impl Workspace {
    /// Those within a range, each by the name that brings it in.
    pub(crate) fn untyped_variables(&self, id: &FileId, range: Span) -> Vec<(Span, String)> {
        let Some((_, linked)) = self.link_live(id) else { return Vec::new() };
        let declarations = linked.root().parsed().module.declarations.iter();
        let shown = declarations.filter(|it| it.span.start <= range.end && range.start <= it.span.end);
        let nodes = shown.flat_map(|declaration| Node::Declaration(declaration).descendants());
        let mut untyped: FxHashSet<_> =
            nodes.filter(|&node| !has_type(node)).filter_map(Node::name).map(|name| name.span).collect();
        let locals = linked.program.occurrences().locals.iter();
        locals
            .filter(|local| (range.start..=range.end).contains(&local.symbol.place.end) && is_telling(&local.ty))
            .filter(|local| untyped.remove(&local.symbol.place))
            .map(|local| (local.symbol.place, linked.program.type_text(&local.ty)))
            .collect()
    }
}

fn has_type(node: Node) -> bool {
    matches!(
        node,
        Node::Pattern(Pattern { kind: PatternKind::Typed { .. } | PatternKind::Labelled { ty: Some(_), .. }, .. })
    )
}

/// `value` stands for what is not known, and `list[void]` for an empty list that is yet to be filled.
fn is_telling(ty: &Type) -> bool {
    let mut pending = vec![ty];
    while let Some(part) = pending.pop() {
        match part {
            Type::Value | Type::Void => return false,
            Type::Function(..) => {}
            _ => pending.extend(part.parts()),
        }
    }
    true
}
