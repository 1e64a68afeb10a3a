//! Expressions, but for calls, conditions and the ways into a value.

use rascal_light_syntax::ast::{self, BinaryOperator, ExprKind as Syntax, Ident, QualifiedName, UnaryOperator};

use super::goal::is_condition;
use super::{Lowerer, SYNTAX_ERROR, Typed, build};
use crate::core::{BinaryOp, Collection, Element, Expr, ExprKind, GlobalId, Literal, Primitive, RepeatedKey};
use crate::infer::is_no_relation;
use crate::resolve::Binding;
use crate::source::{Role, SymbolKind};
use crate::types::Trust;
use crate::{Dialect, Name, Span, Type};

/// A reserved word cannot clash with a user's name, but its escaped form could.
const IT: Name = Name::new_static("<it>");

/// None for a literal with holes, a location and a regular expression.
pub fn constant(literal: &ast::Literal) -> Option<Literal> {
    Some(match literal {
        ast::Literal::Bool(value) => Literal::Bool(*value),
        ast::Literal::Int(value) => Literal::Int(value.clone()),
        ast::Literal::Real(digits) => Literal::Real(digits.into()),
        ast::Literal::Rational(parts) => Literal::Rat(parts.0.clone(), parts.1.clone()),
        ast::Literal::Str(text) => Literal::Str(text.into()),
        ast::Literal::DateTime(text) => Literal::DateTime(text.into()),
        ast::Literal::Template(_) | ast::Literal::Location(_) | ast::Literal::Regex(_) => return None,
    })
}

pub fn unqualified(name: &Ident) -> QualifiedName {
    QualifiedName { qualifiers: Vec::new(), last: name.clone() }
}

impl<'p> Lowerer<'p> {
    pub fn expression(&mut self, expression: &'p ast::Expr) -> Typed {
        let span = expression.span;
        let Some((value, ty)) = self.deeper(span, 1, |this| this.expression_kind(expression)) else {
            return (build::void(span), Type::Value);
        };
        let named = match value.kind {
            ExprKind::Local(slot) => self.locals.variable(slot).trust,
            ExprKind::Global(_) => Trust::Written,
            _ => Trust::Guess,
        };
        self.checks.expression(expression, value.span, &ty, named);
        (value, ty)
    }

    /// `Void` stands for one that is left out.
    pub fn optional(&mut self, expression: Option<&'p ast::Expr>, span: Span) -> Expr {
        expression.map_or_else(|| build::void(span), |expression| self.expression(expression).0)
    }

    fn expression_kind(&mut self, expression: &'p ast::Expr) -> Typed {
        let span = expression.span;
        match &expression.kind {
            _ if is_condition(expression) => {
                (build::test(span, self.in_scope(span, |this| this.goal(expression))), Type::Bool)
            }
            Syntax::Literal(literal) => self.literal(span, literal),
            Syntax::Concrete(concrete) => self.concrete_expression(span, concrete),
            Syntax::Name(name) => self.name(span, name),
            Syntax::It => self.it(span),
            Syntax::List(elements) => self.collection(span, Collection::List, elements),
            Syntax::Set(elements) => self.collection(span, Collection::Set, elements),
            Syntax::Tuple(parts) => {
                let (parts, types): (_, Vec<_>) = parts.iter().map(|part| self.expression(part)).unzip();
                (build::node(span, ExprKind::Tuple(parts)), Type::tuple(types).limited())
            }
            Syntax::Map(entries) => self.map(span, entries),
            Syntax::Range { first, second, last } => self.range(span, first, second.as_deref(), last),
            Syntax::ListComprehension { results, generators } => {
                self.comprehension(span, Collection::List, results, generators)
            }
            Syntax::SetComprehension { results, generators } => {
                self.comprehension(span, Collection::Set, results, generators)
            }
            Syntax::MapComprehension { key, value, generators } => self.in_scope(span, |this| {
                let goal = Box::new(this.conjunction(generators));
                let ((key, key_type), (value, value_type)) = (this.expression(key), this.expression(value));
                let repeated = if this.interpreted { RepeatedKey::Overwrites } else { RepeatedKey::MustAgree };
                let kind = ExprKind::MapComprehension(goal, Box::new((key, value)), repeated);
                (build::node(span, kind), Type::map(key_type, value_type).limited())
            }),
            Syntax::Reducer { initial, step, generators } => self.reducer(span, initial, step, generators),
            Syntax::Block(statements) => self.block_expression(span, statements),
            Syntax::Visit(visit) => self.visit(span, visit),
            Syntax::Closure(closure) => self.closure(closure, span),
            Syntax::Reify(ty) => {
                let ty = self.declared_type(ty);
                (build::primitive(span, Primitive::Reify(ty.clone()), []), Type::Reified(ty.into()))
            }
            Syntax::ReifiedType { symbol, definitions } => {
                let parts = vec![self.expression(symbol).0, self.expression(definitions).0];
                self.unknown(
                    span,
                    "a reified type that is built from a symbol",
                    Type::Reified(Type::Value.into()),
                    parts,
                )
            }
            Syntax::Call { callee, arguments, keywords } => self.call(span, callee, arguments, keywords),
            Syntax::Subscript { subject, indices } => self.subscript(span, subject, indices),
            Syntax::Slice { subject, bounds } => {
                let (subject, ty) = self.expression(subject);
                let [first, second, last] = self.slice_bounds(span, bounds);
                let ty = if matches!(ty.bound(), Type::List(_) | Type::Str) { ty } else { Type::Value };
                (build::primitive(span, Primitive::Slice, [subject, first, second, last]), ty)
            }
            Syntax::Field { subject, field } => self.field(span, subject, field),
            Syntax::FieldUpdate { subject, field, value } => self.field_update(span, subject, field, value),
            Syntax::Project { subject, fields } => self.projection(span, subject, fields),
            Syntax::Annotation { subject, name } => {
                let (subject, _) = self.expression(subject);
                let (primitive, ty) = self.annotation(name);
                (build::primitive(span, primitive, [subject]), ty)
            }
            Syntax::AnnotationUpdate { subject, name, value } => {
                let ((subject, ty), (value, _)) = (self.expression(subject), self.expression(value));
                (build::primitive(span, Primitive::SetAnnotation(name.name.clone()), [subject, value]), ty)
            }
            Syntax::Is { subject, name } => {
                let (subject, ty) = self.expression(subject);
                self.recorder.constructor_test(name, &ty);
                (build::primitive(span, Primitive::Is(name.name.clone()), [subject]), Type::Bool)
            }
            Syntax::Has { subject, name } => self.has(span, subject, name),
            Syntax::Unary { operator, operand } => self.unary(span, *operator, operand),
            Syntax::AsType { ty, operand } => self.parsed(span, ty, operand),
            Syntax::Binary { first, rest } => self.chain(span, first, rest),
            Syntax::Conditional { condition, then, otherwise } => {
                let (goal, (then, then_type)) =
                    self.in_scope(span, |this| (this.goal(condition), this.expression(then)));
                let (otherwise, otherwise_type) = self.expression(otherwise);
                (build::conditional(span, goal, then, otherwise), then_type.updated(&otherwise_type))
            }
            _ => self.unknown(span, SYNTAX_ERROR, Type::Value, Vec::new()),
        }
    }

    pub fn literal(&mut self, span: Span, literal: &'p ast::Literal) -> Typed {
        match (literal, constant(literal)) {
            (_, Some(constant)) => {
                let ty = Type::of_literal(&constant);
                (build::node(span, ExprKind::Literal(constant)), ty)
            }
            (ast::Literal::Template(parts), _) => (self.template(span, parts), Type::Str),
            (ast::Literal::Location(parts), _) => (self.location(span, parts), Type::Loc),
            _ => self.unknown(span, "a regular expression outside a pattern", Type::Value, Vec::new()),
        }
    }

    /// A variable or a function, as a value.
    pub fn name(&mut self, span: Span, name: &QualifiedName) -> Typed {
        let innermost = name.simple().and_then(|name| self.locals.bindings(&name.name).next());
        if let Some(binding) = innermost.filter(|binding| !matches!(binding, Binding::Function(_))) {
            return self.read_binding(span, &name.last, binding);
        }
        if let (None, Some(id)) = (innermost, self.program.resolve_global(self.module, name)) {
            return self.read_global(span, name, id);
        }
        if let Some(value) = self.function_value(span, name, false) {
            return value;
        }
        if let Some(binding) = name.simple().and_then(|name| self.declared_later(name)) {
            return self.read_binding(span, &name.last, binding);
        }
        self.function_value(span, name, true).unwrap_or_else(|| {
            let reason = self.unresolved(name, "name");
            self.unknown(span, &reason, Type::Value, Vec::new())
        })
    }

    pub fn read_global(&mut self, span: Span, name: &QualifiedName, id: GlobalId) -> Typed {
        let old = self.locals.on_entry && self.program.global(id).assigned;
        (
            build::node(span, if old { ExprKind::Old(id) } else { ExprKind::Global(id) }),
            self.use_global(name, id, Role::Read),
        )
    }

    pub fn read_binding(&mut self, span: Span, name: &Ident, binding: Binding) -> Typed {
        self.recorder.binding(&self.locals, name, binding, Role::Read);
        match binding {
            Binding::Variable { slot, .. } => (build::local(span, slot), self.use_slot(slot)),
            Binding::Field(slot, _) => {
                let owner = self.use_slot(slot);
                self.use_defaults(&name.name);
                let field = build::primitive(span, Primitive::Field(name.name.clone()), [build::local(span, slot)]);
                (field, self.program.field_type(&owner, &name.name))
            }
            Binding::Function(_) | Binding::Outside => self.outside(span, name),
        }
    }

    pub fn outside(&mut self, span: Span, name: &Ident) -> Typed {
        let reason = format!("a contract that uses `{}` from around its function", name.name);
        self.unknown(span, &reason, Type::Value, Vec::new())
    }

    fn it(&mut self, span: Span) -> Typed {
        if let Some(Binding::Variable { slot, .. }) = self.locals.value_binding(&IT) {
            return (build::local(span, slot), self.use_slot(slot));
        }
        self.faults.stray_it(span);
        self.unknown(span, "`it` is outside a reducer", Type::Value, Vec::new())
    }

    fn elements(&mut self, elements: &'p [ast::Expr]) -> (Vec<Element>, Type) {
        let mut all = Type::Void;
        let elements = elements.iter().map(|element| {
            let (splice, (value, ty)) = match &element.kind {
                Syntax::Unary { operator: UnaryOperator::Splice, operand } => (true, self.expression(operand)),
                _ => (false, self.expression(element)),
            };
            let value = if splice { self.as_element(Collection::List, (value, ty.clone())) } else { value };
            let spliced = splice && matches!(ty.bound(), Type::List(_) | Type::Set(_));
            all = all.lub(&if spliced { ty.element() } else { ty });
            Element { value, splice }
        });
        (elements.collect(), all.limited())
    }

    fn collection(&mut self, span: Span, collection: Collection, elements: &'p [ast::Expr]) -> Typed {
        let (elements, ty) = self.elements(elements);
        (build::node(span, ExprKind::Collection(collection, elements)), Type::collection(collection, ty))
    }

    fn map(&mut self, span: Span, entries: &'p [(ast::Expr, ast::Expr)]) -> Typed {
        let (mut keys, mut values) = (Type::Void, Type::Void);
        let entries = entries.iter().map(|(key, value)| {
            let ((key, key_type), (value, value_type)) = (self.expression(key), self.expression(value));
            (keys, values) = (keys.lub(&key_type), values.lub(&value_type));
            (key, value)
        });
        let entries = entries.collect();
        let repeated = if self.interpreted { RepeatedKey::Throws } else { RepeatedKey::Overwrites };
        (build::node(span, ExprKind::Map(entries, repeated)), Type::map(keys, values).limited())
    }

    fn range(&mut self, span: Span, first: &'p ast::Expr, second: Option<&'p ast::Expr>, last: &'p ast::Expr) -> Typed {
        let ((first, first_type), before) = (self.expression(first), self.counts);
        let (second_value, (last, last_type)) = (self.optional(second, span), self.expression(last));
        let ty = Type::list(first_type.updated(&last_type));
        let has_effects = self.counts.calls > before.calls || self.counts.assignments > before.assignments;
        if !self.interpreted || second.is_none() || !has_effects {
            return (build::primitive(span, Primitive::Range, [first, second_value, last]), ty);
        }
        // The interpreter evaluates the end before the second element.
        let slots = [(); 2].map(|()| self.temporary(Type::Value));
        let [start, end] = slots.map(|slot| build::local(span, slot));
        let range = build::primitive(span, Primitive::Range, [start, second_value, end]);
        let steps = vec![build::set(span, slots[0], first), build::set(span, slots[1], last), range];
        (build::block(span, slots.into(), steps), ty)
    }

    fn comprehension(
        &mut self,
        span: Span,
        collection: Collection,
        results: &'p [ast::Expr],
        generators: &'p [ast::Expr],
    ) -> Typed {
        self.in_scope(span, |this| {
            let goal = Box::new(this.conjunction(generators));
            let (elements, ty) = this.elements(results);
            (build::node(span, ExprKind::Comprehension(collection, goal, elements)), Type::collection(collection, ty))
        })
    }

    fn reducer(
        &mut self,
        span: Span,
        initial: &'p ast::Expr,
        step: &'p ast::Expr,
        generators: &'p [ast::Expr],
    ) -> Typed {
        let (initial, initial_type) = self.expression(initial);
        let it = self.new_slot("it".into(), None, initial_type.clone());
        self.locals.variable_mut(it).reassigned = true;
        let (goal, (step, step_type)) = self.in_scope(span, |this| {
            this.locals.bind(&IT, Binding::Variable { slot: it, kind: SymbolKind::Local, definition: span });
            (this.conjunction(generators), this.expression(step))
        });
        let each = ExprKind::For(self.locals.label(), Box::new(build::branch(goal, build::set(step.span, it, step))));
        let steps = vec![build::set(initial.span, it, initial), build::node(span, each), build::local(span, it)];
        (build::block(span, vec![it], steps), initial_type.updated(&step_type))
    }

    fn unary(&mut self, span: Span, operator: UnaryOperator, operand: &'p ast::Expr) -> Typed {
        let (operand, ty) = self.expression(operand);
        let closure =
            |reflexive, operand| build::primitive(span, Primitive::TransitiveClosure { reflexive }, [operand]);
        match (operator, &operand.kind) {
            (UnaryOperator::Negate, ExprKind::Literal(Literal::Int(value))) => {
                (build::node(span, ExprKind::Literal(Literal::Int(-value))), ty)
            }
            (UnaryOperator::Negate, _) => (build::primitive(span, Primitive::Negate, [operand]), ty),
            (UnaryOperator::IsDefined, _) => (self.is_defined(span, operand), Type::Bool),
            // Most often the right operand of `+` or `*` is yet to be written.
            (UnaryOperator::TransitiveClosure | UnaryOperator::ReflexiveTransitiveClosure, _)
                if is_no_relation(&ty) =>
            {
                let symbol = if operator == UnaryOperator::TransitiveClosure { '+' } else { '*' };
                self.faults.lone_operator(span, symbol, &ty);
                self.unknown(span, "an operand is missing", Type::Value, vec![operand])
            }
            (UnaryOperator::TransitiveClosure, _) => (closure(false, operand), ty),
            (UnaryOperator::ReflexiveTransitiveClosure, _) => (closure(true, operand), ty),
            (UnaryOperator::Splice | UnaryOperator::Not, _) => {
                self.unknown(span, "a splice outside a list or set", Type::Value, vec![operand])
            }
        }
    }

    /// In Rascal, an operand of type `value` on the lesser side is ordered as the parts of tuples are: against a
    /// value of another kind the comparison is false, and no error.
    fn orders_any_values(&self, operator: BinaryOp, left: &Type, right: &Type) -> bool {
        let lesser = match operator {
            BinaryOp::Less | BinaryOp::LessOrEqual => left,
            BinaryOp::Greater | BinaryOp::GreaterOrEqual => right,
            _ => return false,
        };
        self.dialect == Dialect::Rascal && lesser.is_vague()
    }

    fn chain(&mut self, span: Span, first: &'p ast::Expr, rest: &'p [ast::Operand]) -> Typed {
        let nesting = rest.iter().filter(|link| BinaryOp::of(link.operator).is_none()).count();
        let lowered = self.deeper(span, nesting, |this| {
            let (mut left, mut ty) = this.expression(first);
            let mut steps = Vec::new();
            for link in rest {
                let (mut right, right_type) = this.expression(&link.value);
                if let Some(operator) = BinaryOp::of(link.operator) {
                    let appends = link.operator == BinaryOperator::AppendAfter;
                    this.prefer(&mut right, &ty);
                    if this.orders_any_values(operator, &ty, &right_type) {
                        let boxed = |part: Expr| build::node(part.span, ExprKind::Tuple(vec![part]));
                        (left, right) = (boxed(close_chain(left, std::mem::take(&mut steps))), boxed(right));
                    }
                    if steps.is_empty() && !appends {
                        left = this.left_operand(operator, (left, ty.clone()), &right_type);
                    }
                    let right = if appends {
                        build::list(right.span, [right])
                    } else {
                        this.right_operand(operator, &ty, (right, right_type.clone()))
                    };
                    steps.extend(
                        this.division_factor(link.span, operator, &ty, &right_type)
                            .map(|it| (BinaryOp::Multiply, it, link.span)),
                    );
                    ty = ty.operated(operator, &right_type);
                    steps.push((operator, right, link.span));
                    continue;
                }
                left = close_chain(left, std::mem::take(&mut steps));
                (left, ty) = if link.operator == BinaryOperator::InsertBefore {
                    (build::binary(link.span, build::list(left.span, [left]), BinaryOp::Add, right), right_type)
                } else {
                    (this.or_else(link.span, left, right), ty.updated(&right_type))
                };
            }
            (close_chain(left, steps), ty)
        });
        lowered.unwrap_or_else(|| (build::void(span), Type::Value))
    }
}

fn close_chain(first: Expr, steps: Vec<(BinaryOp, Expr, Span)>) -> Expr {
    match steps.last() {
        Some(&(.., span)) => build::node(span, ExprKind::Binary(Box::new(first), steps)),
        None => first,
    }
}
