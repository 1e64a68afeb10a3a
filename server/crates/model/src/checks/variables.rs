//! What a function does with the names of its variables. Names are counted whatever their scope, which errs on the
//! side of saying nothing.

use rascal_light_syntax::ast::{AssignOperator, AssignableKind, Ident, Pattern, PatternKind, Stmt, StmtKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checks, Trust};
use crate::walk::Node;
use crate::{Code, Severity, Span};

#[derive(Default)]
pub struct Mentions<'p> {
    /// How often each name, or a part of its value, is assigned.
    assignments: FxHashMap<&'p str, usize>,
    /// The names that stand anywhere but alone in front of `=`.
    used: FxHashSet<&'p str>,
}

impl<'p> Mentions<'p> {
    pub fn of(code: Node<'p>) -> Self {
        let mut mentions = Self::default();
        let mut overwritten = FxHashSet::default();
        // A statement comes before its parts.
        for node in code.descendants() {
            let name = match node {
                Node::Stmt(Stmt {
                    kind: StmtKind::Assign { target, operator: AssignOperator::Assign, .. }, ..
                }) => {
                    overwritten.extend(matches!(target.kind, AssignableKind::Variable(_)).then_some(target.span));
                    None
                }
                Node::Assignable(target) => node
                    .name()
                    .inspect(|name| *mentions.assignments.entry(&name.name).or_default() += 1)
                    .filter(|_| !overwritten.contains(&target.span)),
                Node::Pattern(Pattern { kind: PatternKind::Call { callee, .. }, .. }) => Node::Pattern(callee).name(),
                _ => node.name(),
            };
            mentions.used.extend(name.map(|name| name.name.as_str()));
        }
        mentions
    }
}

impl Checks<'_> {
    /// The trust in the type of a variable without a declared one, which a pattern binds to a value of a sure type.
    pub fn bound(&self, name: &str) -> Trust {
        if self.is_on && !self.mentions.assignments.contains_key(name) { Trust::Bound } else { Trust::Guess }
    }

    /// A variable that an assignment of this expression brings in. Gives the trust in its type.
    pub fn introduced(&mut self, name: &Ident, value: Span) -> Trust {
        if !self.is_on {
            return Trust::Guess;
        }
        // It may be a global of a module that is not known.
        if self.program.excuse(self.program.root(), &name.name).is_some() {
            return Trust::Guess;
        }
        self.local(name);
        let is_constant = self.mentions.assignments.get(name.name.as_str()) == Some(&1);
        if is_constant { self.trust(value).min(Trust::Bound) } else { Trust::Guess }
    }

    /// A new local variable.
    pub fn local(&mut self, name: &Ident) {
        if self.is_on && self.is_rascal() && !name.name.starts_with('_') && !self.mentions.used.contains(&*name.name) {
            let message = format!("the variable `{}` is never read", name.name);
            self.report(Code::Unused, Severity::Warning, name.span, message);
        }
    }
}
