//! What the core language needs for parse trees, beyond constructors.

use super::{Literal, Pattern, PatternKind};
use crate::types::{Sight, TREE_FORMS};
use crate::{Type, Types, with_stack};

impl Pattern {
    /// How far into a parse tree a traversal has to look for this pattern.
    pub fn sight(&self, types: &Types) -> Sight {
        match &self.kind {
            PatternKind::Type(ty) => types.sight(ty),
            PatternKind::Tuple(_) | PatternKind::Literal(Literal::Bool(_)) => Sight::Fields,
            PatternKind::All(parts) => {
                with_stack(|| parts.iter().map(|part| part.sight(types)).min().unwrap_or(Sight::Insides))
            }
            PatternKind::Constructor(ids, _, _, namesakes) => {
                let owners = ids.iter().chain(namesakes.iter().flatten()).map(|&id| types.constructor(id).data);
                owners.map(|data| types.sight(&Type::Data(data, [].into()))).max().unwrap_or(Sight::Fields)
            }
            _ if self.tree_form().is_some() => Sight::Trees,
            _ => Sight::Insides,
        }
    }

    /// The constructor of `Tree` that it is written with, as in `appl(_, _)`.
    pub fn tree_form(&self) -> Option<&str> {
        let PatternKind::Node(name, ..) = &self.kind else { return None };
        let PatternKind::Literal(Literal::Str(name)) = &name.kind else { return None };
        TREE_FORMS.contains(&name.as_str()).then_some(name)
    }
}
