//! Expressions that compute values.

use std::collections::BTreeMap;

use rascal_light_model::Type;
use rascal_light_model::core::{
    Arguments, BinaryOp, Collection, Element, Expr, ExprKind, GlobalId, Goal, Literal, Overloads, Primitive,
    RepeatedKey, Variable,
};
use rascal_light_model::{Code, ConstructorId, Name, Span};

use super::goals::Search;
use super::{Call, Interpreter, Run, Unwind};
use crate::operators::{Fault, FieldValue, has_field, position};
use crate::value::Callable;
use crate::{Reified, Value};

/// Positional and keyword values.
pub(super) type Evaluated = (Vec<Value>, Vec<(Name, Value)>);

impl Interpreter<'_> {
    /// `None` is void.
    pub(super) fn eval(&mut self, expr: &Expr) -> Run<Option<Value>> {
        let value = self.step(|this| this.eval_kind(expr));
        self.log(|| Some(super::Entry::Value(super::Entry::address_of(expr), value.as_ref().ok()?.clone()?)));
        value
    }

    /// Evaluates an operand, which may not be void.
    pub(super) fn value(&mut self, expr: &Expr) -> Run<Value> {
        self.eval(expr)?.ok_or_else(|| self.void_operand(expr.span))
    }

    fn void_operand(&self, span: Span) -> Unwind {
        self.error(Code::TypeMismatch, span, "a value is needed here, but there is none".to_owned())
    }

    // Each arm is one call, which keeps this frame small: every level of a recursion has one.
    fn eval_kind(&mut self, expr: &Expr) -> Run<Option<Value>> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Void => Ok(None),
            ExprKind::Literal(literal) => self.literal(literal, span).map(Some),
            ExprKind::Local(slot) => self.read(Variable::Local(*slot), span),
            ExprKind::Global(id) => self.read(Variable::Global(*id), span),
            ExprKind::Old(id) => self.old(*id, span),
            ExprKind::IsInterpreted => Ok(Some(true.into())),
            ExprKind::Construct(id, arguments) => self.construct(*id, arguments, span),
            ExprKind::Node(callee, arguments) | ExprKind::Apply(callee, arguments) => {
                self.apply_expression(callee, arguments, span)
            }
            ExprKind::Tuple(parts) => self.tuple(parts, span),
            ExprKind::Collection(kind, elements) => self.collection(*kind, &Goal::And(Vec::new()), elements, span),
            ExprKind::Comprehension(kind, goal, elements) => self.collection(*kind, goal, elements, span),
            ExprKind::Map(entries, repeated) => self.map(&Goal::And(Vec::new()), entries, *repeated, span),
            ExprKind::MapComprehension(goal, entry, repeated) => {
                self.map(goal, std::slice::from_ref(entry), *repeated, span)
            }
            ExprKind::Text(parts) => self.text(parts, span),
            ExprKind::Binary(first, steps) => self.binary(first, steps, None).map(Some),
            ExprKind::Primitive(primitive, operands) => self.primitive(primitive, operands, span, None).map(Some),
            ExprKind::Call(overloads, arguments) => self.call_expression(overloads, arguments, span),
            ExprKind::Closure(overloads) => self.closure(overloads).map(Some),
            ExprKind::Test(goal) => self.holds(goal).map(|holds| Some(holds.into())),
            ExprKind::Block(slots, steps) => self.block(slots, steps),
            ExprKind::Assign(variable, value) => self.assignment(*variable, value, span),
            ExprKind::If(branches, otherwise) => self.conditional(branches, otherwise),
            ExprKind::For(label, branch) => self.for_loop(*label, branch),
            ExprKind::While(label, branch) => self.while_loop(*label, branch),
            ExprKind::Solve { variables, bound, body } => self.fixed_point(variables, bound.as_deref(), body, span),
            ExprKind::Switch(subject, cases) => self.switch(subject, cases),
            ExprKind::Visit(visit) => self.visit(visit, span),
            ExprKind::Try { body, handlers, finally } => self.attempt(body, handlers, finally.as_deref()),
            ExprKind::Return(value) => self.return_statement(value, span),
            ExprKind::Throw(value) => self.throw_statement(value, span),
            ExprKind::Insert(value, ty) => self.insert_statement(value, ty, span),
            ExprKind::Break(label) => Err(Unwind::Break(*label)),
            ExprKind::Continue(label) => Err(Unwind::Continue(*label)),
            ExprKind::Fail(label) => Err(Unwind::Fail(*label)),
            ExprKind::Assert(assert) => self.assertion(assert, span),
            ExprKind::Unknown { reason, .. } => Err(self.unsupported(reason.clone(), span)),
        }
    }

    pub(super) fn literal(&mut self, literal: &Literal, span: Span) -> Run<Value> {
        let value = Value::literal(literal).ok_or_else(|| self.unsupported("a literal that denotes nothing", span))?;
        self.operators.meter.reserve(value.weight() - 1)?;
        Ok(value)
    }

    pub(super) fn observed(&mut self, span: Span, value: Value) -> Run<Option<Value>> {
        self.observe(span, &value);
        Ok(Some(value))
    }

    fn read(&mut self, variable: Variable, span: Span) -> Run<Option<Value>> {
        let value = self.variable(variable)?;
        let value = self.assigned(variable, value, span)?;
        if self.is_observed() && self.is_written(variable) {
            self.observe(span, &value);
        }
        Ok(Some(value))
    }

    fn old(&mut self, id: GlobalId, span: Span) -> Run<Option<Value>> {
        let value = self.read_old(id)?;
        self.assigned(Variable::Global(id), value, span).map(Some)
    }

    fn values(&mut self, exprs: &[Expr]) -> Run<Vec<Value>> {
        let mut values = Vec::with_capacity(exprs.len());
        for expr in exprs {
            values.push(self.value(expr)?);
        }
        Ok(values)
    }

    fn arguments(&mut self, arguments: &Arguments) -> Run<Evaluated> {
        let positional = self.values(&arguments.positional)?;
        let keywords = arguments.keywords.iter().map(|(name, value)| Ok((name.clone(), self.value(value)?)));
        Ok((positional, keywords.collect::<Run<_>>()?))
    }

    fn construct(&mut self, id: ConstructorId, arguments: &Arguments, span: Span) -> Run<Option<Value>> {
        let (fields, keywords) = self.arguments(arguments)?;
        let value = self.placed(self.operators.construct(id, fields, &keywords), span)?;
        self.observed(span, value)
    }

    fn call_expression(&mut self, overloads: &Overloads, arguments: &Arguments, span: Span) -> Run<Option<Value>> {
        let (arguments, keywords) = self.arguments(arguments)?;
        let result = self.call_by_name(overloads, Call { arguments: &arguments, keywords: &keywords, span });
        let result = result.inspect_err(|unwind| self.note_unwound(unwind, span, &arguments))?;
        result.map_or(Ok(None), |value| self.observed(span, value))
    }

    fn apply_expression(&mut self, callee: &Expr, arguments: &Arguments, span: Span) -> Run<Option<Value>> {
        let callee = self.value(callee)?;
        let (arguments, keywords) = self.arguments(arguments)?;
        self.apply(&callee, Call { arguments: &arguments, keywords: &keywords, span })
    }

    fn tuple(&mut self, parts: &[Expr], span: Span) -> Run<Option<Value>> {
        let parts = self.values(parts)?;
        self.placed(Ok(Value::Tuple(parts.into())), span).map(Some)
    }

    fn collection(&mut self, kind: Collection, goal: &Goal, elements: &[Element], span: Span) -> Run<Option<Value>> {
        let mut values = Vec::new();
        self.solve(goal, &mut |this| {
            for element in elements {
                let value = this.value(&element.value)?;
                match value.elements().filter(|_| element.splice) {
                    Some(spliced) => {
                        this.operators.meter.charge_each(spliced.len())?;
                        values.extend(this.options.order.within(&value).arrange(spliced.iter().cloned()));
                    }
                    None => values.push(value),
                }
                this.operators.meter.check_weight(values.len() as u64)?;
            }
            Ok(Search::More)
        })?;
        let collection = match kind {
            Collection::List => Ok(Value::List(values.into())),
            Collection::Set => self.operators.set(values),
        };
        self.placed(collection, span).map(Some)
    }

    fn map(&mut self, goal: &Goal, entries: &[(Expr, Expr)], repeated: RepeatedKey, span: Span) -> Run<Option<Value>> {
        let (mut made, mut seen) = (Vec::new(), BTreeMap::new());
        self.solve(goal, &mut |this| {
            for (key, value) in entries {
                let (key, value) = (this.value(key)?, this.value(value)?);
                if repeated == RepeatedKey::Throws
                    && let Some(earlier) = seen.insert(key.clone(), value.clone())
                {
                    return Err(this.fault(Fault::Throw("MultipleKey", vec![key, earlier, value]), span));
                }
                made.push((key, value));
                this.operators.meter.check_weight(made.len() as u64)?;
            }
            Ok(Search::More)
        })?;
        let map =
            if repeated == RepeatedKey::MustAgree { self.operators.unique_map(made) } else { self.operators.map(made) };
        self.placed(map, span).map(Some)
    }

    fn text(&mut self, parts: &[Expr], span: Span) -> Run<Option<Value>> {
        let mut text = String::new();
        for part in parts {
            let Some(value) = self.eval(part)? else { continue };
            self.operators.write(&mut text, &value).map_err(|fault| self.fault(fault, span))?;
        }
        Ok(Some(Value::string(text)))
    }

    fn assignment(&mut self, variable: Variable, expr: &Expr, span: Span) -> Run<Option<Value>> {
        let value = match &expr.kind {
            ExprKind::Binary(first, steps) => self.step(|this| this.binary(first, steps, Some(variable)))?,
            ExprKind::Primitive(primitive, operands) => {
                self.step(|this| this.primitive(primitive, operands, expr.span, Some(variable)))?
            }
            _ => self.value(expr)?,
        };
        self.assign(variable, value.clone(), span)?;
        Ok(Some(value))
    }

    /// If the variable that is about to be overwritten holds the operand, lets go of it, so that the operand
    /// can change in place. What follows must not throw, or a handler would find the variable unassigned.
    fn release(&mut self, target: Option<Variable>, operand: &Value) {
        if let Some(variable) = target
            && self.variable(variable).is_ok_and(|held| held.is_some_and(|held| held.is_shared_with(operand)))
        {
            self.store(variable, None);
        }
    }

    /// `target` is the variable that will get the result.
    fn binary(&mut self, first: &Expr, steps: &[(BinaryOp, Expr, Span)], target: Option<Variable>) -> Run<Value> {
        let mut left = self.value(first)?;
        for (index, (op, operand, span)) in steps.iter().enumerate() {
            let right = self.value(operand)?;
            if index + 1 == steps.len() && matches!(op, BinaryOp::Add | BinaryOp::Subtract) {
                self.release(target, &left);
            }
            left = match (op, left, right) {
                (BinaryOp::Compose, Value::Function(outer), Value::Function(inner)) => {
                    self.new_function(Callable::Composition(outer, inner))?
                }
                (BinaryOp::Add, Value::Function(first), Value::Function(second)) => {
                    self.new_function(Callable::Alternatives(first, second))?
                }
                (_, left, right) => {
                    let result = self.operators.binary(*op, left, &right);
                    self.placed(result, *span).inspect_err(|unwind| self.note_unwound(unwind, *span, &[right]))?
                }
            };
        }
        Ok(left)
    }

    fn primitive(&mut self, primitive: &Primitive, exprs: &[Expr], span: Span, target: Option<Variable>) -> Run<Value> {
        if let Primitive::Quote(fragment) = primitive {
            return self.quote(fragment, exprs);
        }
        let Some((first, rest)) = exprs.split_first() else {
            let Primitive::Reify(ty) = primitive else { return Err(self.void_operand(span)) };
            return Ok(Value::Type(Reified::new(self.program.type_text(ty), ty.clone())));
        };
        let subject = self.value(first)?;
        let operand =
            |expr: &Expr| if matches!(expr.kind, ExprKind::Void) { Ok(None) } else { self.value(expr).map(Some) };
        let rest = rest.iter().map(operand).collect::<Run<Vec<_>>>()?;
        if !matches!(primitive, Primitive::Field(_) | Primitive::Subscript) {
            return self.operate(primitive, subject, &rest, span, target);
        }
        let value = self.operate(primitive, subject.clone(), &rest, span, target);
        let value = value.inspect_err(|unwind| self.note_unwound(unwind, span, &[subject]))?;
        self.observe(span, &value);
        Ok(value)
    }

    fn operate(
        &mut self,
        primitive: &Primitive,
        subject: Value,
        rest: &[Option<Value>],
        span: Span,
        target: Option<Variable>,
    ) -> Run<Value> {
        if let Some(result) = subject.as_tree(self.types).and_then(|tree| self.operate_on_tree(primitive, tree, rest)) {
            return self.placed(result, span);
        }
        let operators = &mut self.operators;
        let result = match (primitive, rest) {
            (Primitive::Parse(ty, module), _) => {
                self.parse(ty, *module, &subject, rest.first().and_then(Option::as_ref))
            }
            (Primitive::Implode(ty), []) => {
                operators.meter.charge(subject.weight())?;
                crate::trees::implode(&subject, ty, self.program)
            }
            (Primitive::Negate, []) => operators.negate(&subject),
            (Primitive::Field(name), []) => return self.field(&subject, name, span),
            (Primitive::SetField(name), [Some(new)]) => operators.set_field(&subject, name, new),
            (Primitive::Has(name), []) => has_field(&subject, name, false, self.types).map(Value::Bool),
            (Primitive::FieldIsSet(name), []) => has_field(&subject, name, true, self.types).map(Value::Bool),
            (Primitive::Is(name), []) => Ok((subject.name(self.types) == Some(name)).into()),
            (Primitive::Subscript, indices) => operators.subscript(&subject, indices),
            (Primitive::SetSubscript, [Some(index), Some(new)]) => {
                let cannot_throw = match (&subject, index) {
                    (Value::List(list), Value::Int(index)) => position(index, list.len()).is_ok(),
                    _ => matches!(subject, Value::Map(_) | Value::Set(_)),
                };
                self.release(target.filter(|_| cannot_throw), &subject);
                self.operators.set_subscript(subject, index, new)
            }
            (Primitive::Slice, [first, second, end]) => {
                operators.slice(&subject, [first, second, end].map(Option::as_ref))
            }
            (Primitive::SetSlice, [first, second, end, Some(new)]) => {
                operators.set_slice(&subject, [first, second, end].map(Option::as_ref), new)
            }
            (Primitive::Range, [second, Some(end)]) => operators.range(&subject, second.as_ref(), end),
            (Primitive::Project(columns), []) => operators.project(&subject, columns),
            (Primitive::TransitiveClosure { reflexive }, []) => operators.closure(&subject, *reflexive),
            (Primitive::Annotation(name, ty), []) => return self.annotation(&subject, name, ty, span),
            (Primitive::SetAnnotation(name), [Some(new)]) => match has_field(&subject, name, false, self.types) {
                _ if subject.fields().is_none() => Err(operators.undefined("an annotation", [&subject])),
                Ok(false) if matches!(subject, Value::Constructor(..)) => {
                    Err(Fault::Unsupported("an annotation that is not declared".into()))
                }
                _ => operators.set_field(&subject, name, new),
            },
            (Primitive::Enclose { collection, certain }, []) => match collection {
                _ if !certain || subject.elements().is_none() => Ok(subject),
                Collection::List => Ok(Value::list([subject])),
                Collection::Set => Ok(Value::set([subject])),
            },
            (Primitive::Location, []) => operators.text(&subject).and_then(|uri| {
                Value::location(&uri).ok_or_else(|| Fault::Throw("MalFormedURI", vec![Value::string(uri)]))
            }),
            (Primitive::Indent, [Some(margin)]) => operators.indent(&subject, margin),
            _ => return Err(self.void_operand(span)),
        };
        self.placed(result, span)
    }

    fn annotation(&mut self, subject: &Value, name: &str, ty: &Type, span: Span) -> Run<Value> {
        let fault = match has_field(subject, name, false, self.types) {
            _ if subject.fields().is_none() => self.operators.undefined("an annotation", [subject]),
            Ok(true) => match self.field(subject, name, span)? {
                value if value.fits(ty, self.types) => return Ok(value),
                _ => Fault::Unsupported("an annotation that does not have its declared type".into()),
            },
            _ => Fault::Throw("NoSuchAnnotation", vec![Value::string(name)]),
        };
        Err(self.fault(fault, span))
    }

    pub(super) fn field(&mut self, subject: &Value, name: &str, span: Span) -> Run<Value> {
        match self.operators.field(subject, name).map_err(|fault| self.fault(fault, span))? {
            FieldValue::Present(value) => Ok(value),
            FieldValue::Default(function) => {
                let overloads = Overloads { functions: vec![function], constructors: Vec::new() };
                let call = Call { arguments: std::slice::from_ref(subject), keywords: &[], span };
                self.call_by_name(&overloads, call)?.ok_or_else(|| self.void_operand(span))
            }
        }
    }
}
