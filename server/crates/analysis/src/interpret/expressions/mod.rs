//! Evaluating an expression: the dispatch on its kind, and the kinds that need no file of their own.

mod arithmetic;
pub(super) mod collections;
pub(super) mod comparisons;
mod fields;
mod implode;
mod maps;
mod rows;
mod sequences;
mod trees;

use rascal_light_model::core::{Arguments, BinaryOp, Expr, ExprKind, Literal, Primitive};
use rascal_light_model::trees::Numeral;
use rascal_light_model::{Code, Name, Span, Type};
use rascal_light_runtime::Value;
use rascal_light_shapes::{Ints, Kinds, Shape, Strings, with_stack};

use self::comparisons::is_test;
use crate::domain::{Def, Store, Val, Var};
use crate::engine::Cause;
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Frame, Jump, Seen, Trouble, void};

/// Positional and keyword arguments.
pub(crate) struct Passed {
    pub positional: Vec<Val>,
    pub keywords: Vec<(Name, Val)>,
}

impl<'p> Frame<'_, 'p> {
    /// The value may be void.
    pub(crate) fn eval(&mut self, expr: &'p Expr, store: &mut Store) -> Option<Val> {
        self.charge(1)?;
        let val = with_stack(|| self.eval_kind(expr, store))?;
        let mut val = self.bounded(val, expr.span);
        let is_read = matches!(
            expr.kind,
            ExprKind::Local(_)
                | ExprKind::Call(..)
                | ExprKind::Comprehension(..)
                | ExprKind::Primitive(Primitive::Field(_) | Primitive::Subscript, _)
        );
        if is_read && self.tracked().numbers {
            val = self.domain().reduced(store, val)?;
        }
        if is_read || matches!(expr.kind, ExprKind::Binary(..) | ExprKind::Literal(_)) {
            self.place(&val, store)?;
        }
        if self.recorder.is_some() {
            self.record(expr, &val);
            return self.trail_value(expr, val);
        }
        Some(val)
    }

    fn record(&mut self, expr: &Expr, val: &Val) {
        use ExprKind::*;
        if !matches!(expr.kind, Literal(_) | Block(..) | If(..) | Switch(..) | Test(_)) {
            self.complete(expr.span);
        }
        let builds = matches!(expr.kind, Construct(..) | Call(..) | Apply(..) | Visit(_));
        if builds || matches!(expr.kind, Primitive(self::Primitive::Field(_) | self::Primitive::Subscript, _)) {
            self.see(expr.span, Seen::Value, val.shape, &Type::Value);
        }
    }

    /// Evaluates an operand, which may not be void.
    pub(crate) fn value(&mut self, expr: &'p Expr, store: &mut Store) -> Option<Val> {
        let val = self.eval(expr, store)?;
        self.not_void(val, expr.span)
    }

    pub(crate) fn not_void(&mut self, val: Val, span: Span) -> Option<Val> {
        if !self.may_be_nothing(val.shape) {
            return Some(val);
        }
        let shape = self.shapes().present(val.shape);
        if shape != Shape::VALUE {
            self.mismatch(span, Shape::NOTHING, About::Nothing, shape.is_empty());
        } else {
            self.note(Trouble::new(Cause::Error(Code::NotAnalysed), span));
        }
        (!shape.is_empty()).then(|| val.with_shape(shape))
    }

    pub(crate) fn values(&mut self, exprs: &'p [Expr], store: &mut Store) -> Option<Vec<Val>> {
        exprs.iter().map(|expr| self.value(expr, store)).collect()
    }

    pub(crate) fn arguments(&mut self, arguments: &'p Arguments, store: &mut Store) -> Option<Passed> {
        let positional = self.values(&arguments.positional, store)?;
        let mut keywords: Vec<(Name, Val)> = Vec::new();
        for (name, value) in &arguments.keywords {
            let val = self.value(value, store)?;
            if let Some(earlier) = keywords.iter().position(|(earlier, _)| earlier == name) {
                // The later one counts, but this one has to fit too.
                self.mismatch(value.span, keywords.remove(earlier).1.shape, About::Nothing, false);
            }
            keywords.push((name.clone(), val));
        }
        Some(Passed { positional, keywords })
    }

    fn eval_kind(&mut self, expr: &'p Expr, store: &mut Store) -> Option<Val> {
        let span = expr.span;
        match &expr.kind {
            ExprKind::Void => Some(void()),
            ExprKind::Literal(literal) => {
                if matches!(literal, Literal::Rat(..) | Literal::DateTime(_)) && Value::literal(literal).is_none() {
                    return Some(self.unknown_operation(span, store));
                }
                let shape = self.engine.literal_shape(literal);
                Some(self.fresh(shape))
            }
            ExprKind::Local(slot) => self.read(Var::Local(*slot), span, store),
            ExprKind::Global(id) => self.read(Var::Global(*id), span, store),
            ExprKind::Old(id) => self.read(Var::Old(*id), span, store),
            ExprKind::IsInterpreted => Some(self.fresh(Shape::BOOL)),
            ExprKind::Construct(id, arguments) => {
                let passed = self.arguments(arguments, store)?;
                self.construct(*id, &passed, span)
            }
            ExprKind::Node(callee, arguments) | ExprKind::Apply(callee, arguments) => {
                let callee = self.value(callee, store)?;
                let passed = self.arguments(arguments, store)?;
                self.apply(&callee, &passed, span, store)
            }
            ExprKind::Tuple(parts) => {
                let parts = self.values(parts, store)?;
                Some(self.tuple(parts))
            }
            ExprKind::Collection(kind, elements) => self.collection(*kind, elements, store),
            ExprKind::Map(entries, repeated) => self.map_literal(entries, *repeated, span, store),
            ExprKind::Comprehension(kind, goal, elements) => self.comprehension(*kind, goal, elements, store),
            ExprKind::MapComprehension(goal, entry, repeated) => {
                self.map_comprehension(goal, entry, *repeated, span, store)
            }
            ExprKind::Text(parts) => self.text(parts, store),
            ExprKind::Binary(first, steps) => self.chain(first, steps, store),
            ExprKind::Primitive(primitive, operands) => self.primitive(primitive, operands, span, store),
            ExprKind::Call(overloads, arguments) => {
                let passed = self.arguments(arguments, store)?;
                self.call(overloads, &passed, span, store)
            }
            ExprKind::Closure(overloads) => Some(self.closure(overloads, store)),
            ExprKind::Test(goal) => {
                let (holds, fails) = self.decide(goal, store.clone());
                self.truth_of(holds, fails, store)
            }
            ExprKind::Block(slots, steps) => {
                let last = self.block_start(slots, steps, store)?;
                last.map_or(Some(void()), |last| self.eval(last, store))
            }
            ExprKind::Assign(variable, value) => {
                let val = self.value(value, store)?;
                self.assign(*variable, val, span, store)
            }
            ExprKind::If(..) | ExprKind::Switch(..) => self.join_tails(expr, store),
            ExprKind::For(label, branch) => self.for_loop(*label, branch, store),
            ExprKind::While(label, branch) => self.while_loop(*label, branch, store),
            ExprKind::Solve { variables, bound, body } => {
                self.solve_loop(variables, bound.as_deref(), body, span, store)
            }
            ExprKind::Visit(visit) => self.visit(visit, span, store),
            ExprKind::Try { body, handlers, finally } => self.try_block(body, handlers, finally.as_deref(), store),
            ExprKind::Return(value) => {
                self.return_tails(value, Some(span), span, std::mem::take(store));
                None
            }
            ExprKind::Insert(value, ty) => {
                self.insert_tails(value, ty, span, std::mem::take(store));
                None
            }
            ExprKind::Throw(value) => {
                let thrown = self.value(value, store)?.shape;
                self.throw(thrown, span, store);
                None
            }
            ExprKind::Break(label) => self.leave(Jump::Break(*label), span, store),
            ExprKind::Continue(label) => self.leave(Jump::Continue(*label), span, store),
            ExprKind::Fail(label) => self.leave(Jump::Fail(*label), span, store),
            ExprKind::Assert(assert) => self.assertion(assert, span, store),
            ExprKind::Unknown { ty, parts, .. } => {
                // A part that cannot complete may be one that the construct does not evaluate.
                for part in parts {
                    let mut after = store.clone();
                    if self.eval(part, &mut after).is_some() {
                        *store = self.domain().join_stores([std::mem::take(store), after])?;
                    }
                }
                Some(self.unknown_code(ty, span, store))
            }
        }
    }

    fn leave(&mut self, jump: Jump, span: Span, store: &mut Store) -> Option<Val> {
        self.jump(jump, span, void(), std::mem::take(store));
        None
    }

    fn text(&mut self, parts: &'p [Expr], store: &mut Store) -> Option<Val> {
        let mut text = Strings::of([Name::default()]);
        let mut vals = Vec::new();
        for part in parts {
            vals.push(self.eval(part, store)?);
            let shape = vals[vals.len() - 1].shape;
            if parts.len() == 1 && self.spells(shape, Numeral::DecimalOrOctal) {
                let shape = self.shapes().of_strings(Strings::not_empty());
                return Some(Val::new(shape, self.symbols.define(Def::Numeral)));
            }
            let may_be_tree = !self.productions_in(shape).is_empty();
            let only_strings = self.sorts(shape) == Sorts::STR && !self.may_be_nothing(shape);
            let node = self.shapes().get(shape);
            text = match node.scalars.ints.single().filter(|_| node.scalars.is_single() && node.alts.is_empty()) {
                Some(number) => text.concatenate(&Strings::of([number.to_string().into()])),
                None if only_strings => text.concatenate(&node.scalars.strings),
                None if node.scalars.strings.contains("") || node.has(Kinds::NOTHING | Kinds::NODE) || may_be_tree => {
                    text.concatenate(&Strings::all())
                }
                None => text.concatenate(&Strings::not_empty()),
            };
        }
        let shape = self.shapes().of_strings(text);
        // Equal sets and maps may print in different orders.
        let is_repeatable = self.engine.is_focused()
            && vals.iter().all(|val| {
                (Sorts::STR | Sorts::INT).contains(self.sorts(val.shape)) && !self.may_be_nothing(val.shape)
            });
        if !is_repeatable {
            return Some(self.fresh(shape));
        }
        let text = Val::new(shape, self.application("text", &vals));
        // It is longer than a part if some other part is not empty.
        let is_filled = |val: &Val| !self.engine.caches.shapes.get(val.shape).scalars.strings.contains("");
        for (at, part) in vals.iter().enumerate() {
            if vals.iter().enumerate().any(|(other, val)| other != at && is_filled(val)) {
                store.set_distinct(text.sym, part.sym);
            }
        }
        Some(text)
    }

    pub(crate) fn chain(
        &mut self,
        first: &'p Expr,
        steps: &'p [(BinaryOp, Expr, Span)],
        store: &mut Store,
    ) -> Option<Val> {
        let mut left = self.value(first, store)?;
        for (op, operand, span) in steps {
            left = if is_test(*op) {
                let (holds, fails) = self.test(*op, &left, operand, *span, store.clone());
                self.truth_of(holds, fails, store)?
            } else {
                let right = self.value(operand, store)?;
                self.operate(*op, &left, &right, *span, store)?
            };
            self.complete(*span);
        }
        Some(left)
    }

    fn primitive(
        &mut self,
        primitive: &'p Primitive,
        operands: &'p [Expr],
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let Some((first, rest)) = operands.split_first() else {
            let shape = self.shapes().of_kinds(Kinds::REIFIED);
            return Some(self.fresh(shape));
        };
        let subject = self.value(first, store)?;
        let mut operand = |expr: &'p Expr| {
            if matches!(expr.kind, ExprKind::Void) { Some(None) } else { self.value(expr, store).map(Some) }
        };
        let rest: Vec<Option<Val>> = rest.iter().map(&mut operand).collect::<Option<_>>()?;
        if let Some(outcome) = self.tree_primitive(primitive, &subject, &rest, span, store) {
            return outcome;
        }
        match (primitive, &rest[..]) {
            (Primitive::Negate, []) => {
                let zero = self.shapes().of_ints(Ints::one(0));
                let zero = self.fresh(zero);
                self.operate(BinaryOp::Subtract, &zero, &subject, span, store)
            }
            (Primitive::Field(name), []) => self.field(&subject, name, span, store),
            (Primitive::SetField(name), [Some(new)]) => self.set_field(&subject, name, new, span, store),
            (Primitive::Has(name), []) => Some(self.has_field(&subject, name, false)),
            (Primitive::FieldIsSet(name), []) => Some(self.has_field(&subject, name, true)),
            (Primitive::Is(name), []) => Some(self.is_named(&subject, name)),
            (Primitive::Subscript, indices) => self.subscript(first, &subject, indices, span, store),
            (Primitive::SetSubscript, [Some(index), Some(new)]) => {
                self.set_subscript(&subject, index, new, span, store)
            }
            (Primitive::Slice, [first, second, end]) => self.slice(&subject, [first, second, end], span, store),
            (Primitive::SetSlice, [first, second, end, Some(new)]) => {
                self.set_slice(&subject, [first, second, end], new, span, store)
            }
            (Primitive::Range, [second, Some(end)]) => self.range(&subject, second.as_ref(), end, span, store),
            (Primitive::Project(columns), []) => self.project_columns(&subject, columns, span, store),
            (Primitive::TransitiveClosure { .. }, []) => self.transitive_closure(&subject, span, store),
            (Primitive::Annotation(name, ty), []) => self.annotation(subject, name, ty, span, store),
            (Primitive::SetAnnotation(name), [Some(new)]) => self.set_annotation(subject, name, new, span, store),
            (Primitive::Enclose { collection, certain }, []) => Some(self.enclose(subject, *collection, *certain)),
            (Primitive::Location, []) => {
                if !matches!(first.kind, ExprKind::Literal(_)) {
                    self.raise_named("MalFormedURI", Trouble::new(Cause::Thrown, span), store);
                }
                let shape = self.shapes().of_kinds(Kinds::LOC);
                Some(self.fresh(shape))
            }
            (Primitive::Indent, [Some(_)]) => {
                let shapes = self.shapes();
                let may_be_empty = shapes.get(subject.shape).scalars.strings.contains("");
                let shape = if may_be_empty { Shape::STR } else { shapes.of_strings(Strings::not_empty()) };
                Some(self.fresh(shape))
            }
            _ => Some(self.unknown_operation(span, store)),
        }
    }
}
