//! `e?` and `e ? d`. Where a test can tell whether `e` has a value, that is used, since the analysis learns from
//! tests. Otherwise the exceptions that mean "undefined" are caught, which in Rascal are all.

use super::{Lowerer, build};
use crate::core::{Arguments, BinaryOp, Case, Expr, ExprKind, Goal, Pattern, PatternKind, Primitive, Slot, Variable};
use crate::infer::constant_index;
use crate::{Span, Type};

/// By their number of fields.
const UNDEFINED: [&[&str]; 2] = [&["EmptyList"], &["NoSuchKey", "IndexOutOfBounds", "NoSuchField", "NoSuchAnnotation"]];

/// Tests repeat the steps of a path, so only short ones get them.
const MAX_PATH: usize = 6;

/// Whether evaluating it has no effect and throws nothing.
fn is_inert(expression: &Expr) -> bool {
    match &expression.kind {
        ExprKind::Tuple(parts) => parts.iter().all(build::is_atom),
        ExprKind::Construct(_, arguments) => {
            arguments.keywords.is_empty() && arguments.positional.iter().all(build::is_atom)
        }
        _ => build::is_atom(expression),
    }
}

impl Lowerer<'_> {
    pub fn is_defined(&mut self, span: Span, value: Expr) -> Expr {
        if let Some(goal) = self.presence(&value) {
            return build::test(span, goal);
        }
        let attempt = match value.kind {
            ExprKind::Primitive(Primitive::Field(name), owner) => {
                build::primitive(span, Primitive::FieldIsSet(name), owner)
            }
            _ => build::block(span, Vec::new(), vec![value, build::boolean(span, true)]),
        };
        self.attempt(span, attempt, build::boolean(span, false))
    }

    pub fn or_else(&mut self, span: Span, value: Expr, default: Expr) -> Expr {
        match self.presence(&value) {
            Some(goal) => build::conditional(span, goal, value, default),
            None => {
                let value = self.without_default(value);
                self.attempt(span, value, default)
            }
        }
    }

    /// Throws the exception that tells of a missing part of this name.
    pub fn absence(&self, span: Span, exception: &str, name: &str) -> Option<Expr> {
        let arguments = Arguments { positional: vec![build::string(span, name)], keywords: Vec::new() };
        let thrown = build::node(span, ExprKind::Construct(self.program.types.exception(exception, 1)?, arguments));
        Some(build::node(span, ExprKind::Throw(Box::new(thrown))))
    }

    /// Makes an absent keyword field throw instead of giving its default.
    fn without_default(&mut self, value: Expr) -> Expr {
        let span = value.span;
        let absent = match &value.kind {
            ExprKind::Primitive(Primitive::Field(name), _) => self.absence(span, "NoSuchField", name),
            _ => None,
        };
        match (value.kind, absent) {
            (ExprKind::Primitive(Primitive::Field(name), owner), Some(absent)) => {
                let slot = self.temporary(Type::Value);
                let on_owner = |primitive| build::primitive(span, primitive, [build::local(span, slot)]);
                let is_set = Goal::Test(on_owner(Primitive::FieldIsSet(name.clone())));
                let read = build::conditional(span, is_set, on_owner(Primitive::Field(name)), absent);
                build::block(
                    span,
                    vec![slot],
                    owner.into_iter().map(|it| build::set(span, slot, it)).chain([read]).collect(),
                )
            }
            (kind, _) => Expr { span, kind },
        }
    }

    fn attempt(&mut self, span: Span, body: Expr, default: Expr) -> Expr {
        let thrown = self.temporary(Type::Value);
        let is_among = |(arity, names): (usize, &[&str])| {
            let ids = names.iter().filter_map(|name| self.program.types.exception(name, arity)).collect();
            let kind = PatternKind::Constructor(ids, vec![build::any(span); arity], Vec::new(), None);
            build::once(Goal::Match(Pattern { span, kind }, build::local(span, thrown)))
        };
        // The interpreter takes any exception to mean "undefined".
        let reasons = UNDEFINED
            .into_iter()
            .enumerate()
            .map(is_among)
            .chain(self.interpreted.then(|| build::is_interpreted(span)));
        let (pattern, guard) = (Pattern { span, kind: PatternKind::Bind(thrown) }, Some(Goal::Or(reasons.collect())));
        let handler = Case { span, pattern, guard, body: default, retry: None };
        build::node(span, ExprKind::Try { body: Box::new(body), handlers: vec![handler], finally: None })
    }

    /// A goal that has its one solution exactly if the expression has a value.
    fn presence(&mut self, value: &Expr) -> Option<Goal> {
        let span = value.span;
        let mut tests = Vec::new();
        match &value.kind {
            ExprKind::Local(slot) if self.locals.variable(*slot).keyword_of.is_some() => {
                tests.push(self.was_passed(span, *slot))
            }
            ExprKind::Local(slot) if self.locals.variable(*slot).maybe_unassigned => tests.push(self.is_assigned(span)),
            ExprKind::Global(id) if self.program.global(*id).initialiser.is_none() => {
                tests.push(self.is_assigned(span))
            }
            ExprKind::Primitive(Primitive::Field(name), owner) => {
                self.path_tests(owner.first()?, MAX_PATH, &mut tests)?;
                tests.push(Goal::Test(build::primitive(span, Primitive::FieldIsSet(name.clone()), owner.clone())));
            }
            _ => drop(self.path_tests(value, MAX_PATH, &mut tests)?),
        }
        Some(build::and(tests))
    }

    /// Adds the tests under which a path from a variable can be followed, and gives its static type.
    fn path_tests(&self, path: &Expr, steps: usize, tests: &mut Vec<Goal>) -> Option<Type> {
        let (primitive, operands) = match &path.kind {
            ExprKind::Local(slot) => return Some(self.locals.variable(*slot).known.clone()),
            ExprKind::Global(id) | ExprKind::Old(id) => return Some(self.program.global(*id).ty.clone()),
            ExprKind::Primitive(primitive, operands) => (primitive, &operands[..]),
            _ => return None,
        };
        let owner = operands.first()?;
        let ty = self.path_tests(owner, steps.checked_sub(1)?, tests)?;
        match (primitive, operands, ty.bound()) {
            (Primitive::Project(positions), ..) => {
                Some(ty.project(positions.iter().map(|&position| position as usize)))
            }
            (Primitive::Field(name), _, Type::Data(..)) => {
                tests.push(Goal::Test(build::primitive(path.span, Primitive::Has(name.clone()), [owner.clone()])));
                Some(self.program.field_type(&ty, name))
            }
            (Primitive::Subscript, [_, key], Type::Map(fields)) if is_inert(key) => {
                tests.push(Goal::Test(build::binary(path.span, key.clone(), BinaryOp::In, owner.clone())));
                Some(fields[1].ty.clone())
            }
            (Primitive::Subscript, [_, index], Type::Tuple(fields)) => {
                Some(fields.get(constant_index(index)?)?.ty.clone())
            }
            _ => None,
        }
    }

    /// The default of the parameter sets a flag to `false`. Otherwise the flag is unassigned, and matches anything.
    fn was_passed(&mut self, span: Span, parameter: Slot) -> Goal {
        let flag = self.locals.variable(parameter).passed.unwrap_or_else(|| {
            let flag = self.temporary(Type::Bool);
            let owner = self.locals.variable(parameter).owner;
            self.locals.variable_mut(flag).owner = owner;
            self.locals.variable_mut(parameter).passed = Some(flag);
            flag
        });
        self.use_slot(flag);
        build::once(Goal::Match(
            Pattern { span, kind: PatternKind::Same(Variable::Local(flag)) },
            build::boolean(span, true),
        ))
    }

    fn is_assigned(&mut self, span: Span) -> Goal {
        Goal::Test(self.unknown(span, "a test of whether a variable has a value", Type::Bool, Vec::new()).0)
    }
}
