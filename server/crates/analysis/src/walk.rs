//! Visits every expression and pattern of a function, for questions that need no evaluation.

use rascal_light_model::core::{
    Arguments, Body, Case, Clause, Collection, Contract, Expr, ExprKind, Function, Goal, Pattern, PatternKind,
    RegexPart, Slot,
};
use rascal_light_shapes::with_stack;

#[derive(Clone, Copy)]
pub enum Part<'p> {
    Expr(&'p Expr),
    /// A whole pattern, or one inside another.
    Pattern(&'p Pattern, bool),
}

/// The part of a pattern that takes its subject apart, if there is one.
pub fn destructuring(pattern: &Pattern) -> Option<&Pattern> {
    match &pattern.kind {
        PatternKind::Constructor(..) | PatternKind::Tuple(_) | PatternKind::Collection(..) => Some(pattern),
        PatternKind::All(parts) => with_stack(|| parts.iter().find_map(destructuring)),
        _ => None,
    }
}

/// The variable that the pattern binds to its whole subject.
pub fn whole_variable(pattern: &Pattern) -> Option<Slot> {
    match &pattern.kind {
        PatternKind::Bind(slot) => Some(*slot),
        PatternKind::All(parts) => with_stack(|| parts.iter().find_map(whole_variable)),
        _ => None,
    }
}

/// The variables of a pattern such as `[*_, p, q, *_]`.
pub fn neighbours_in(pattern: &Pattern) -> Option<[Slot; 2]> {
    match &destructuring(pattern)?.kind {
        PatternKind::Collection(Collection::List, items)
            if items.iter().map(|item| item.star).eq([true, false, false, true]) =>
        {
            Some([whole_variable(&items[1].pattern)?, whole_variable(&items[2].pattern)?])
        }
        _ => None,
    }
}

pub struct Walker<'w, 'p>(pub &'w mut dyn FnMut(Part<'p>));

impl<'p> Walker<'_, 'p> {
    /// The clauses, without the contracts or the nested functions.
    pub fn function(&mut self, function: &'p Function) {
        function.clauses.iter().for_each(|clause| self.clause(clause));
    }

    pub fn clause(&mut self, clause: &'p Clause) {
        clause.parameters.iter().for_each(|parameter| self.pattern(parameter, true));
        self.all(clause.keywords.iter().map(|keyword| &keyword.default));
        clause.guard.iter().for_each(|guard| self.goal(guard));
        if let Body::Expr(body) = &clause.body {
            self.expr(body);
        }
    }

    pub fn contract(&mut self, contract: &'p Contract) {
        self.goal(&contract.condition);
    }

    fn all(&mut self, exprs: impl IntoIterator<Item = &'p Expr>) {
        exprs.into_iter().for_each(|expr| self.expr(expr));
    }

    fn arguments(&mut self, arguments: &'p Arguments) {
        self.all(arguments.positional.iter().chain(arguments.keywords.iter().map(|(_, value)| value)));
    }

    pub fn cases(&mut self, cases: &'p [Case]) {
        for case in cases {
            self.pattern(&case.pattern, true);
            case.guard.iter().for_each(|guard| self.goal(guard));
            self.expr(&case.body);
        }
    }

    pub fn expr(&mut self, expr: &'p Expr) {
        (self.0)(Part::Expr(expr));
        with_stack(|| self.children(expr));
    }

    fn children(&mut self, expr: &'p Expr) {
        use ExprKind::*;
        match &expr.kind {
            Void | IsInterpreted | Literal(_) | Local(_) | Global(_) | Old(_) | Closure(_) | Break(_) | Continue(_)
            | Fail(_) => {}
            Construct(_, arguments) | Call(_, arguments) => self.arguments(arguments),
            Node(callee, arguments) | Apply(callee, arguments) => {
                self.expr(callee);
                self.arguments(arguments);
            }
            Tuple(parts) | Text(parts) | Primitive(_, parts) | Block(_, parts) | Unknown { parts, .. } => {
                self.all(parts)
            }
            Collection(_, elements) => self.all(elements.iter().map(|element| &element.value)),
            Map(entries, _) => self.all(entries.iter().flat_map(|(key, value)| [key, value])),
            Comprehension(_, goal, elements) => {
                self.goal(goal);
                self.all(elements.iter().map(|element| &element.value));
            }
            MapComprehension(goal, entry, _) => {
                self.goal(goal);
                self.all([&entry.0, &entry.1]);
            }
            Binary(first, steps) => self.all([&**first].into_iter().chain(steps.iter().map(|(_, operand, _)| operand))),
            Test(goal) => self.goal(goal),
            Assign(_, value) | Return(value) | Throw(value) | Insert(value, _) => self.expr(value),
            If(branches, otherwise) => {
                for branch in branches {
                    self.goal(&branch.goal);
                    self.expr(&branch.body);
                }
                self.expr(otherwise);
            }
            For(_, branch) | While(_, branch) => {
                self.goal(&branch.goal);
                self.expr(&branch.body);
            }
            Solve { bound, body, .. } => self.all(bound.as_deref().into_iter().chain([&**body])),
            Switch(subject, cases) => {
                self.expr(subject);
                self.cases(cases);
            }
            Visit(visit) => {
                self.expr(&visit.subject);
                self.cases(&visit.cases);
            }
            Try { body, handlers, finally } => {
                self.expr(body);
                self.cases(handlers);
                self.all(finally.as_deref());
            }
            Assert(assert) => {
                self.goal(&assert.goal);
                self.all(&assert.message);
            }
        }
    }

    pub fn goal(&mut self, goal: &'p Goal) {
        with_stack(|| match goal {
            Goal::Test(test) => self.expr(test),
            Goal::Match(pattern, subject) | Goal::Each(pattern, subject) => {
                self.pattern(pattern, true);
                self.expr(subject);
            }
            Goal::Every(every) => [&every.goal, &every.then].into_iter().for_each(|goal| self.goal(goal)),
            Goal::And(goals) | Goal::Or(goals) | Goal::Union(goals, _) => goals.iter().for_each(|goal| self.goal(goal)),
            Goal::Not(goal) => self.goal(goal),
        });
    }

    pub fn pattern(&mut self, pattern: &'p Pattern, whole: bool) {
        (self.0)(Part::Pattern(pattern, whole));
        match &pattern.kind {
            PatternKind::Computed(value) => self.expr(value),
            PatternKind::Regex(regex) => self.regex(&regex.parts),
            _ => with_stack(|| pattern.parts().for_each(|part| self.pattern(part, false))),
        }
    }

    fn regex(&mut self, parts: &'p [RegexPart]) {
        for part in parts {
            match part {
                RegexPart::Value(value) => self.expr(value),
                RegexPart::Group(_, _, inner) => self.regex(inner),
                RegexPart::Source(_) | RegexPart::BackReference(_) => {}
            }
        }
    }
}
