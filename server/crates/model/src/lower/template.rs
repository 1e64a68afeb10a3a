//! String templates and locations.

use rascal_light_syntax::ast::{LocationPart, StringPart, TemplateBody};

use super::statement::repeat;
use super::{Lowerer, build};
use crate::core::{Arguments, BinaryOp, Expr, ExprKind, Primitive, Slot};
use crate::{Span, Type, is_uri};

fn text(span: Span, parts: Vec<Expr>) -> Expr {
    build::node(span, ExprKind::Text(parts))
}

impl<'p> Lowerer<'p> {
    pub fn location(&mut self, span: Span, parts: &'p [LocationPart]) -> Expr {
        let uri = match parts {
            [LocationPart::Text(uri)] => match self.program.types.exception("MalFormedURI", 1) {
                Some(malformed) if !is_uri(uri) => {
                    let arguments = Arguments { positional: vec![build::string(span, uri)], keywords: Vec::new() };
                    let thrown = build::node(span, ExprKind::Construct(malformed, arguments));
                    return build::node(span, ExprKind::Throw(Box::new(thrown)));
                }
                _ => build::string(span, uri),
            },
            _ => {
                let parts = parts.iter().map(|part| match part {
                    LocationPart::Text(piece) => build::string(span, piece),
                    LocationPart::Hole(value) => self.expression(value).0,
                });
                text(span, parts.collect())
            }
        };
        build::primitive(span, Primitive::Location, [uri])
    }

    pub fn template(&mut self, span: Span, parts: &'p [StringPart]) -> Expr {
        let parts = self.deeper(span, 1, |this| parts.iter().map(|part| this.template_part(span, part)).collect());
        text(span, parts.unwrap_or_default())
    }

    fn template_part(&mut self, whole: Span, part: &'p StringPart) -> Expr {
        match part {
            StringPart::Text(piece) => build::string(whole, piece),
            StringPart::Hole { value, indent } => {
                let (value, _) = self.expression(value);
                if indent.is_empty() {
                    return value;
                }
                let span = value.span;
                build::primitive(span, Primitive::Indent, [text(span, vec![value]), build::string(span, indent)])
            }
            StringPart::If { conditions, then, otherwise, span } => self.gathering(*span, |this, output| {
                let (goal, then) =
                    this.in_scope(*span, |this| (this.conjunction(conditions), this.emit(*span, then, output)));
                let otherwise =
                    otherwise.as_ref().map_or_else(|| build::void(*span), |body| this.emit(*span, body, output));
                build::conditional(*span, goal, then, otherwise)
            }),
            StringPart::For { generators, body, span } => self.gathering(*span, |this, output| {
                let branch = build::branch(this.conjunction(generators), this.emit(*span, body, output));
                build::node(*span, ExprKind::For(this.locals.label(), Box::new(branch)))
            }),
            StringPart::While { condition, body, span } => self.gathering(*span, |this, output| {
                let branch = build::branch(this.goal(condition), this.emit(*span, body, output));
                build::node(*span, ExprKind::While(this.locals.label(), Box::new(branch)))
            }),
            StringPart::DoWhile { body, condition, span } => self.gathering(*span, |this, output| {
                let (label, body) = (this.locals.label(), this.emit(*span, body, output));
                let goal = this.goal(condition);
                repeat(*span, label, body, goal)
            }),
        }
    }

    /// The text that a statement adds to a variable.
    fn gathering(&mut self, span: Span, statement: impl FnOnce(&mut Self, Slot) -> Expr) -> Expr {
        let output = self.temporary(Type::Str);
        let statement = self.in_scope(span, |this| statement(this, output));
        let steps = vec![build::set(span, output, build::string(span, "")), statement, build::local(span, output)];
        build::block(span, vec![output], steps)
    }

    fn emit(&mut self, span: Span, body: &'p TemplateBody, output: Slot) -> Expr {
        let lower = |this: &mut Self| {
            let (mut steps, _) = this.steps(&body.before);
            let piece = this.template(span, &body.parts);
            steps.push(build::set(span, output, build::binary(span, build::local(span, output), BinaryOp::Add, piece)));
            steps.extend(this.steps(&body.after).0);
            (steps, Type::Void)
        };
        self.in_block(span, lower).0
    }
}
