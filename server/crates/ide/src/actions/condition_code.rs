//! Writes a contract's condition as code that means the same in both dialects.
//!
//! In Rascal's code, unlike in a contract, `all` over nothing is false, `a ==> b` passes no bindings, and `!p` does
//! not match what another constructor built. `any` and `!:=` have no such quirks, so all three are put in their terms.

use std::cmp::Reverse;

use rascal_light_model::walk::Node;
use rascal_light_model::{Span, is_generator};
use rascal_light_syntax::ast::{BinaryOperator, Expr, ExprKind, Literal, Operand, Pattern, PatternKind};

use crate::words::{fresh_name, words};

/// Each level of these constructs is a level of recursion here.
const MAX_REWRITTEN: usize = 100;

/// `None` if a `!p` stands where it cannot be taken out of its pattern.
pub(super) fn condition_code(condition: &Expr, text: &str) -> Option<String> {
    let is_small = Node::Expr(condition).descendants().filter_map(rewritten_span).count() <= MAX_REWRITTEN;
    is_small.then(|| Writer { text, variables: Vec::new() }.expression(condition))?
}

struct Writer<'a> {
    text: &'a str,
    /// The names that were made up so far.
    variables: Vec<String>,
}

/// The span of a node that cannot be copied like the text around it.
fn rewritten_span(node: Node) -> Option<Span> {
    match node {
        Node::Expr(Expr { kind, span }) => match kind {
            ExprKind::All(_) => true,
            ExprKind::Binary { first, rest } => {
                rest.iter().any(|link| link.operator == BinaryOperator::Implies) && (rest.len() > 1 || matches(first))
            }
            ExprKind::Match { pattern, .. }
            | ExprKind::NoMatch { pattern, .. }
            | ExprKind::Enumerate { pattern, .. } => Node::Pattern(pattern).descendants().any(is_negation),
            _ => false,
        }
        .then_some(*span),
        Node::Pattern(Pattern { kind: PatternKind::Not(_) | PatternKind::Literal(Literal::Regex(_)), span }) => {
            Some(*span)
        }
        _ => None,
    }
}

fn is_negation(node: Node) -> bool {
    matches!(node, Node::Pattern(Pattern { kind: PatternKind::Not(_), .. }))
}

/// Whether a condition holds a match that may bind variables.
fn matches(condition: &Expr) -> bool {
    let is_match =
        |node| matches!(node, Node::Expr(Expr { kind: ExprKind::Match { .. } | ExprKind::Enumerate { .. }, .. }));
    Node::Expr(condition).descendants().any(is_match)
}

fn conjuncts(condition: &Expr) -> Vec<&Expr> {
    match &condition.kind {
        ExprKind::Binary { first, rest } if rest.iter().all(|link| link.operator == BinaryOperator::And) => {
            [&**first].into_iter().chain(rest.iter().map(|link| &link.value)).collect()
        }
        _ => vec![condition],
    }
}

/// That the consequence holds for each solution of the premise.
fn for_each(premise: &str, consequence: &str) -> String {
    format!("!any({premise}, !({consequence}))")
}

impl Writer<'_> {
    fn expression(&mut self, expression: &Expr) -> Option<String> {
        self.copy(Node::Expr(expression), expression.span, &mut |_, _| None)
    }

    /// The text of a node, in which `negation` writes each outermost `!p`.
    fn copy<'n>(
        &mut self,
        node: Node<'n>,
        span: Span,
        negation: &mut dyn FnMut(&mut Self, &'n Pattern) -> Option<String>,
    ) -> Option<String> {
        let mut parts: Vec<_> = node.descendants().filter_map(|part| Some((rewritten_span(part)?, part))).collect();
        parts.sort_by_key(|(span, _)| (span.start, Reverse(span.end)));
        let (mut code, mut copied) = (String::new(), span.start);
        for (span, part) in parts {
            if span.start < copied {
                continue;
            }
            code += &without_escaped_braces(Span::new(copied, span.start).of(self.text));
            code += &match part {
                Node::Expr(expression) => self.rewritten(expression)?,
                Node::Pattern(Pattern { kind: PatternKind::Not(negated), .. }) => negation(self, negated)?,
                // In a regular expression, `\{` matches a brace in code too.
                _ => span.of(self.text).to_owned(),
            };
            copied = span.end;
        }
        Some(code + &without_escaped_braces(Span::new(copied, span.end).of(self.text)))
    }

    fn rewritten(&mut self, expression: &Expr) -> Option<String> {
        match &expression.kind {
            ExprKind::All(conditions) => self.universal(conditions),
            ExprKind::Binary { first, rest } => self.implications(first, rest),
            ExprKind::Match { pattern, subject } => {
                let subject = self.operand(subject)?;
                Some(format!("({})", self.matching(pattern, ":=", &subject)?.join(" && ")))
            }
            ExprKind::Enumerate { pattern, subject } => {
                let subject = self.operand(subject)?;
                Some(format!("({})", self.matching(pattern, "<-", &subject)?.join(" && ")))
            }
            ExprKind::NoMatch { pattern, subject } => {
                let subject = self.operand(subject)?;
                self.no_match(pattern, &subject)
            }
            _ => None,
        }
    }

    /// The tree does not keep the parentheses that the text had.
    fn operand(&mut self, expression: &Expr) -> Option<String> {
        let code = self.expression(expression)?;
        let is_whole = matches!(expression.kind, ExprKind::Name(_) | ExprKind::Call { .. } | ExprKind::Field { .. });
        Some(if is_whole { code } else { format!("({code})") })
    }

    fn universal(&mut self, conditions: &[Expr]) -> Option<String> {
        let conjunction = |rest: &[String]| match rest {
            [] => "true".to_owned(),
            [only] => only.clone(),
            _ => format!("any({})", rest.join(", ")),
        };
        let mut rest = Vec::new();
        for condition in conditions.iter().flat_map(conjuncts).rev() {
            let code = self.expression(condition)?;
            if is_generator(condition) {
                rest = vec![for_each(&code, &conjunction(&rest))];
            } else {
                rest.insert(0, code);
            }
        }
        let is_whole = rest.len() > 1 || conditions.iter().flat_map(conjuncts).next().is_some_and(is_generator);
        Some(if is_whole { conjunction(&rest) } else { format!("any({})", conjunction(&rest)) })
    }

    fn implications(&mut self, first: &Expr, rest: &[Operand]) -> Option<String> {
        rest.iter().try_fold(self.expression(first)?, |left, link| {
            let right = self.expression(&link.value)?;
            Some(match link.operator {
                BinaryOperator::Implies => for_each(&left, &right),
                _ => format!("(any({left}) <==> any({right}))"),
            })
        })
    }

    fn no_match(&mut self, pattern: &Pattern, subject: &str) -> Option<String> {
        if !Node::Pattern(pattern).descendants().any(is_negation) {
            return Some(format!(
                "{} !:= {subject}",
                self.copy(Node::Pattern(pattern), pattern.span, &mut |_, _| None)?
            ));
        }
        Some(format!("!any({})", self.matching(pattern, ":=", subject)?.join(", ")))
    }

    /// A match with a variable for each `!p`, and then that `p` does not match that variable.
    fn matching(&mut self, pattern: &Pattern, operator: &str, subject: &str) -> Option<Vec<String>> {
        let mut conditions = Vec::new();
        let positive = self.copy(Node::Pattern(pattern), pattern.span, &mut |this, negated| {
            can_be_taken_out(negated, pattern).then_some(())?;
            let is_taken =
                |name: &str| words(this.text).chain(this.variables.iter().map(String::as_str)).any(|word| word == name);
            let variable = fresh_name("part", is_taken);
            this.variables.push(variable.clone());
            conditions.push(this.no_match(negated, &variable)?);
            Some(format!("value {variable}"))
        })?;
        conditions.insert(0, format!("{positive} {operator} {subject}"));
        Some(conditions)
    }
}

/// Not if it stands for several elements, nor if it has a variable that the pattern binds after it.
fn can_be_taken_out(negated: &Pattern, whole: &Pattern) -> bool {
    let is_callee = |name: Span| {
        Node::Pattern(whole).descendants().any(|node| {
            matches!(node, Node::Pattern(Pattern { kind: PatternKind::Call { callee, .. }, .. }) if callee.span.end == name.end)
        })
    };
    let variables = |pattern| {
        let names = Node::Pattern(pattern).descendants().filter_map(Node::name);
        names.filter(|name| name.name != "_" && !is_callee(name.span)).collect::<Vec<_>>()
    };
    let (inside, all) = (variables(negated), variables(whole));
    let is_bound_later = all
        .iter()
        .any(|later| later.span.start >= negated.span.end && inside.iter().any(|name| name.name == later.name));
    let is_spliced = Node::Pattern(whole).descendants().any(|node| {
        matches!(node, Node::Pattern(Pattern { kind: PatternKind::Splice(_) | PatternKind::SplicePlus(_), span }) if span.covers(negated.span))
    });
    !is_bound_later && !is_spliced
}

fn without_escaped_braces(text: &str) -> String {
    let parts = text.split(r"\\").map(|part| part.replace(r"\{", "{").replace(r"\}", "}"));
    parts.collect::<Vec<_>>().join(r"\\")
}
