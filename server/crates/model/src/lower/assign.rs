//! Assignments. `a.b[k] = e` becomes `a = a[b = a.b[k = e]]`, with temporaries only where they keep the order of
//! effects (the right side first, then each index, once), since the analysis tracks plain variables best.
//!
//! Rascal's interpreter goes about it a step at a time, and so evaluates an index again for each step after it.

use std::mem::replace;

use rascal_light_syntax::ast::{self, AssignOperator, Assignable, AssignableKind, QualifiedName};

use super::{Counts, Lowerer, SYNTAX_ERROR, Typed, build};
use crate::core::{BinaryOp, Expr, ExprKind, Goal, Primitive, Slot, Variable};
use crate::infer::constant_index;
use crate::source::Role;
use crate::walk::Node;
use crate::{Code, Name, Span, Type};

/// Each step of a path repeats those before it. After this many, what they give is kept in a temporary.
const MAX_REPEATED: usize = 6;

/// One step from a value to a part of it.
struct Step {
    span: Span,
    /// The static type of the value.
    owner: Type,
    /// None for `? default`, which is then the one operand.
    getter: Option<Primitive>,
    operands: Vec<Expr>,
}

/// What an assignment does to the part at the end of its path.
struct Change {
    span: Span,
    operator: AssignOperator,
    value: Typed,
    part_type: Type,
}

/// What has to run before the assignment itself.
#[derive(Default)]
struct Prelude {
    slots: Vec<Slot>,
    steps: Vec<Expr>,
}

impl Prelude {
    fn then(mut self, span: Span, last: Expr) -> Expr {
        self.steps.push(last);
        build::block(span, self.slots, self.steps)
    }
}

impl<'p> Lowerer<'p> {
    pub fn assignment(&mut self, target: &'p Assignable, operator: AssignOperator, value: &'p ast::Stmt) -> Typed {
        let before = self.counts;
        let value = self.value_of(value);
        let span = Span::new(target.span.start, value.0.span.end.max(target.span.end));
        self.assign(span, target, operator, value, before)
    }

    fn assign(
        &mut self,
        span: Span,
        target: &'p Assignable,
        operator: AssignOperator,
        value: Typed,
        before: Counts,
    ) -> Typed {
        let assigned = match &target.kind {
            AssignableKind::Tuple(parts) => {
                let ty = Type::tuple(parts.iter().map(|_| Type::Value));
                if self.interpreted && operator != AssignOperator::Assign {
                    // Rascal's interpreter ignores the operator, which its author can hardly mean.
                    let value = self.unknown(span, "an operator in an assignment to a tuple", value.1, vec![value.0]);
                    return self.assign(span, target, AssignOperator::Assign, value, before);
                }
                self.destructure(span, parts, ty, operator, value)
            }
            AssignableKind::Constructor { name, arguments } => {
                let reason = format!("an assignment to the fields of `{}`", name.name);
                let value = self.unknown(span, &reason, Type::Node, vec![value.0]);
                self.destructure(span, arguments, Type::Node, operator, value)
            }
            AssignableKind::Variable(name) if name.last.name == "_" => value,
            AssignableKind::Variable(name) if operator == AssignOperator::Assign || self.declares(name, operator) => {
                self.assign_variable(span, name, value)
            }
            _ => self.update(span, target, operator, value, before),
        };
        self.counts.assignments += 1;
        assigned
    }

    /// `x ?= e` declares `x` if it is new.
    fn declares(&mut self, name: &QualifiedName, operator: AssignOperator) -> bool {
        operator == AssignOperator::IfUndefined && self.variable_named(name, Role::Write).is_none()
    }

    fn assign_variable(&mut self, span: Span, name: &QualifiedName, (mut value, ty): Typed) -> Typed {
        match (self.variable_named(name, Role::Write), name.simple()) {
            (Some((variable, known)), _) => {
                if let Some(declared) = self.declared_type_of(variable) {
                    self.checks.stored(span, value.span, &declared, format_args!("the type of `{}`", name.last.name));
                }
                self.prefer(&mut value, &known);
                (self.store(span, variable, value, &ty), known.updated(&ty))
            }
            (None, Some(name)) => {
                let slot = self.declare(name, None, ty.clone());
                self.locals.variable_mut(slot).written = self.typer().written_type(&value);
                self.locals.variable_mut(slot).trust = self.checks.introduced(name, value.span);
                (build::set(span, slot, value), ty)
            }
            (None, None) => {
                let reason = self.unresolved(name, "variable");
                self.unknown(span, &reason, Type::Value, vec![value])
            }
        }
    }

    fn declared_type_of(&self, variable: Variable) -> Option<Type> {
        match variable {
            Variable::Global(id) => Some(self.program.global(id).ty.clone()),
            Variable::Local(slot) => {
                Some(self.locals.variable(slot)).filter(|it| it.typed).map(|it| it.local.ty.clone())
            }
        }
    }

    fn store(&mut self, span: Span, variable: Variable, value: Expr, ty: &Type) -> Expr {
        if let Variable::Local(slot) = variable {
            if self.locals.variable(slot).hides_namesake {
                return self
                    .unknown(
                        span,
                        "an assignment to a parameter that has the name of an outer variable",
                        Type::Value,
                        vec![value],
                    )
                    .0;
            }
            let written = self.typer().written_type(&value).filter(|_| self.interpreted);
            let local = self.locals.variable_mut(slot);
            (local.reassigned, local.has_type_of_value) = (true, false);
            if !local.typed {
                local.known =
                    if written == Some(Type::Value) { Type::Value } else { local.known.updated(ty).limited() };
                local.written.take_if(|known| *known != Type::Value && written.as_ref() != Some(known));
            }
        }
        build::node(span, ExprKind::Assign(variable, Box::new(value)))
    }

    /// A value that is not of the given form is a type mismatch.
    fn destructure(
        &mut self,
        span: Span,
        parts: &'p [Assignable],
        form: Type,
        operator: AssignOperator,
        (value, ty): Typed,
    ) -> Typed {
        let whole = self.new_slot(Name::default(), Some(form), Type::Value);
        let mut steps = vec![build::set(span, whole, value)];
        for (position, part) in parts.iter().enumerate() {
            let operands = [build::local(part.span, whole), build::integer(part.span, position)];
            let known = if matches!(ty.bound(), Type::Tuple(_)) { ty.project([position]) } else { Type::Value };
            let value = (build::primitive(part.span, Primitive::Subscript, operands), known);
            steps
                .extend(self.deeper(part.span, 1, |this| this.assign(part.span, part, operator, value, this.counts).0));
        }
        steps.push(build::local(span, whole));
        (build::block(span, vec![whole], steps), ty)
    }

    /// An assignment that reads the variable too.
    fn update(
        &mut self,
        span: Span,
        target: &'p Assignable,
        operator: AssignOperator,
        value: Typed,
        before: Counts,
    ) -> Typed {
        let (root, path) = split(target);
        let found = match &root.kind {
            AssignableKind::Variable(name) => {
                self.variable_named(name, Role::Write).ok_or_else(|| self.unresolved(name, "variable"))
            }
            _ => Err(SYNTAX_ERROR.to_owned()),
        };
        let root_type = found.as_ref().map_or(Type::Value, |(_, ty)| ty.clone());
        let Some((mut steps, part_type)) = self.deeper(span, path.len(), |this| this.path(&path, root_type.clone()))
        else {
            return value;
        };
        let (mut value, value_type) = value;
        let variable = match found {
            Ok((variable, _)) => variable,
            Err(reason) => {
                let parts = [value].into_iter().chain(steps.into_iter().flat_map(|step| step.operands));
                return self.unknown(span, &reason, Type::Value, parts.collect());
            }
        };
        if let Some(declared) = self.declared_type_of(variable) {
            self.checks.update(span, declared, &path, operator, value.span);
        }
        self.prefer(&mut value, &part_type);
        self.note_uncatchable(&steps, operator);

        let (mut prelude, whole) = (Prelude::default(), build::read(root.span, variable));
        let is_entry = matches!(steps[..], [Step { getter: Some(Primitive::Subscript), .. }]);
        let is_whole = steps.is_empty();
        let (new, new_type) = if self.shows_each_step(variable, &path, &steps) {
            let change = Change { span, operator, value: (value, value_type), part_type };
            self.changed_by_steps(&mut prelude, (variable, whole), steps, change)
        } else {
            self.keep_order(&mut prelude, variable, &mut steps, &mut value, operator, before);
            self.changed(&mut prelude, whole, steps, Change { span, operator, value: (value, value_type), part_type })
        };
        let ty = match root_type {
            _ if is_whole => new_type,
            Type::Map(_) if is_entry => Type::map(Type::Value, new_type),
            _ => root_type,
        };
        (prelude.then(span, self.store(span, variable, new, &ty)), ty)
    }

    /// Whether a program can tell when the interpreter reads the variable, or how often it evaluates an index.
    fn shows_each_step(&self, variable: Variable, path: &[&'p Assignable], steps: &[Step]) -> bool {
        let is_call = |node| matches!(node, Node::Expr(ast::Expr { kind: ast::ExprKind::Call { .. }, .. }));
        let calls = |target: &&'p Assignable| Node::Assignable(target).descendants().any(is_call);
        let ([inner @ .., _], true) = (steps, self.interpreted && steps.len() <= MAX_REPEATED) else { return false };
        let is_global = |index: &Expr| matches!(index.kind, ExprKind::Global(id) if self.program.global(id).assigned);
        // A copy of an index would hold a copy of each assignment in it.
        let is_statement = |node| matches!(node, Node::Stmt(_));
        !path.last().is_some_and(|target| Node::Assignable(target).descendants().any(is_statement))
            && (path[..inner.len()].last().is_some_and(calls)
                || inner.iter().flat_map(|step| &step.operands).any(is_global)
                || (self.is_exposed(variable) && path.last().is_some_and(calls)))
    }

    /// Whether a call can assign it.
    fn is_exposed(&self, variable: Variable) -> bool {
        matches!(variable, Variable::Global(_)) || self.locals.has_functions
    }

    /// As `changed`. From the last step back, each reads the whole anew and follows the steps before it.
    fn changed_by_steps(
        &mut self,
        prelude: &mut Prelude,
        (variable, whole): (Variable, Expr),
        mut steps: Vec<Step>,
        mut change: Change,
    ) -> Typed {
        let (span, mut first_type) = (change.span, None);
        while let Some(mut last) = steps.pop() {
            self.save(prelude, &mut change.value.0);
            let mut owner = steps.iter().fold(whole.clone(), |owner, step| self.follow(step, owner));
            match (&steps[..], last.owner.bound()) {
                // What stands before a `?` may be undefined.
                _ if last.getter.is_none() => {}
                // A copy of the variable would keep a run from changing it in place.
                ([], _) if !self.is_exposed(variable) => self.save_indices(prelude, &mut last),
                ([], Type::Map(_)) => self.save_indices_undoing(prelude, variable, &mut last),
                _ => {
                    let slot = self.save(prelude, &mut owner);
                    self.locals.variable_mut(slot).known = last.owner.clone();
                    self.save_indices(prelude, &mut last);
                }
            }
            // Only reading a step on the way is an error that cannot be caught.
            last.span = if first_type.is_some() { span } else { last.span };
            let part_type = last.owner.clone();
            let (new, ty) = self.changed(prelude, owner, vec![last], change);
            first_type.get_or_insert(ty);
            change = Change { span, operator: AssignOperator::Assign, value: (new, part_type.clone()), part_type };
        }
        (change.value.0, first_type.unwrap_or(change.value.1))
    }

    fn save_indices(&mut self, prelude: &mut Prelude, step: &mut Step) {
        for index in step.operands.iter_mut().filter(|it| !matches!(it.kind, ExprKind::Void | ExprKind::Literal(_))) {
            self.save(prelude, index);
        }
    }

    /// Takes back what they assign to the variable. That is as if it had been read first, where nothing can throw later.
    fn save_indices_undoing(&mut self, prelude: &mut Prelude, variable: Variable, step: &mut Step) {
        let (span, mut inner, mut before) = (step.span, Prelude::default(), build::read(step.span, variable));
        let slot = self.save(&mut inner, &mut before);
        self.save_indices(&mut inner, step);
        prelude.slots.extend(inner.slots.extract_if(.., |other| *other != slot));
        inner.steps.push(build::node(span, ExprKind::Assign(variable, Box::new(before))));
        // The temporary lets go of the map.
        prelude.steps.push(inner.then(span, build::set(span, slot, build::boolean(span, false))));
    }

    /// The whole with the change made at the end of the steps, and the type of the new part.
    fn changed(&mut self, prelude: &mut Prelude, whole: Expr, steps: Vec<Step>, change: Change) -> Typed {
        let Change { span, operator, value: (value, value_type), part_type } = change;
        let mut current = whole;
        let mut owners = Vec::new();
        for (position, step) in steps.iter().enumerate() {
            let follows_default = position > 0 && steps[position - 1].getter.is_none();
            if follows_default || (position > 0 && position % MAX_REPEATED == 0) {
                self.save(prelude, &mut current);
            }
            owners.push(current.clone());
            current = self.follow(step, current);
        }
        if let Some((step, owner)) = steps.last().zip(owners.last())
            && self.interpreted
            && !matches!(operator, AssignOperator::Assign | AssignOperator::IfUndefined)
            && matches!((&step.getter, step.owner.bound()), (Some(Primitive::Subscript), Type::List(_)))
        {
            // Reading from an empty list throws another exception than assigning to it.
            let is_empty = Goal::Test(build::binary(span, owner.clone(), BinaryOp::Equal, build::list(span, [])));
            let operands = [std::slice::from_ref(owner), &step.operands, std::slice::from_ref(&value)].concat();
            let failure = build::primitive(step.span, Primitive::SetSubscript, operands);
            prelude.steps.push(build::conditional(span, is_empty, failure, build::void(span)));
        }
        let ends_in_slice = matches!(steps.last(), Some(Step { getter: Some(Primitive::Slice), .. }));
        // Rascal's interpreter ignores the operator, and its compiler applies it to each element.
        let (mut new, new_type) = if self.interpreted && ends_in_slice && operator != AssignOperator::Assign {
            self.unknown(span, "an operator in an assignment to a slice", part_type, vec![value])
        } else {
            self.combine(span, operator, (current, part_type), (value, value_type))
        };
        for (step, owner) in steps.into_iter().zip(owners).rev() {
            new = self.put(step, owner, new);
        }
        (new, new_type)
    }

    fn path(&mut self, path: &[&'p Assignable], mut ty: Type) -> (Vec<Step>, Type) {
        let steps = path.iter().map(|step| {
            let (getter, operands, part) = match &step.kind {
                AssignableKind::Subscript { index, .. } => {
                    let (index, _) = self.expression(index);
                    let part = ty.subscripted(1, constant_index(&index), &Type::Int);
                    (Some(Primitive::Subscript), vec![index], part)
                }
                AssignableKind::Slice { bounds, .. } => {
                    (Some(Primitive::Slice), self.slice_bounds(step.span, bounds).into(), ty.clone())
                }
                AssignableKind::Field { field, .. } => {
                    let (getter, part) = self.getter(&ty, field, Role::Write);
                    (Some(getter), Vec::new(), part)
                }
                AssignableKind::Annotation { name, .. } => {
                    let (getter, part) = self.annotation(name);
                    (Some(getter), Vec::new(), part)
                }
                AssignableKind::IfDefinedOtherwise { default, .. } => {
                    let (default, default_type) = self.expression(default);
                    (None, vec![default], ty.updated(&default_type))
                }
                _ => (None, Vec::new(), Type::Value),
            };
            Step { span: step.span, owner: replace(&mut ty, part), getter, operands }
        });
        (steps.collect(), ty)
    }

    /// The interpreter throws only for an index at the end of a path, and for a key on the way.
    fn note_uncatchable(&mut self, steps: &[Step], operator: AssignOperator) {
        if !self.interpreted {
            return;
        }
        for (position, step) in steps.iter().enumerate() {
            let code = match step.getter {
                Some(Primitive::Field(_)) => Code::MissingField,
                Some(Primitive::Subscript) if position + 1 < steps.len() => Code::IndexOutOfBounds,
                Some(Primitive::Subscript) if operator != AssignOperator::IfUndefined => Code::MissingKey,
                _ => continue,
            };
            self.draft().uncatchable.push((step.span, code));
        }
    }

    /// Moves into temporaries the indices that are used twice, and whatever must run before the variable is read.
    fn keep_order(
        &mut self,
        prelude: &mut Prelude,
        variable: Variable,
        steps: &mut [Step],
        value: &mut Expr,
        operator: AssignOperator,
        before: Counts,
    ) {
        let (compound, is_conditional) = (operator != AssignOperator::Assign, operator == AssignOperator::IfUndefined);
        let reads_parts = steps.len() > usize::from(!compound);
        let may_be_unset = match variable {
            Variable::Global(id) => self.program.global(id).may_start_unassigned,
            Variable::Local(slot) => self.locals.variable(slot).maybe_unassigned,
        };
        let has_indices = steps.iter().flat_map(|step| &step.operands).any(|index| !build::is_atom(index));
        let order_matters = self.counts.assignments > before.assignments
            || (self.interpreted
                && (reads_parts || is_conditional || has_indices || may_be_unset)
                && !build::is_atom(value))
            || (self.counts.calls > before.calls && (self.is_exposed(variable) || reads_parts || has_indices));
        if order_matters && !matches!(value.kind, ExprKind::Literal(_)) {
            self.save(prelude, value);
        }
        let used_twice = if compound || order_matters { steps.len() } else { steps.len().saturating_sub(1) };
        let indexed = steps.iter_mut().take(used_twice).filter(|step| step.getter.is_some());
        for index in indexed.flat_map(|step| &mut step.operands).filter(|index| !build::is_atom(index)) {
            self.save(prelude, index);
        }
    }

    fn save(&mut self, prelude: &mut Prelude, value: &mut Expr) -> Slot {
        let (span, slot) = (value.span, self.temporary(Type::Value));
        self.locals.variable_mut(slot).written = self.typer().written_type(value);
        prelude.slots.push(slot);
        prelude.steps.push(build::set(span, slot, replace(value, build::local(span, slot))));
        slot
    }

    fn follow(&mut self, step: &Step, owner: Expr) -> Expr {
        match (&step.getter, step.operands.first()) {
            (Some(getter), _) => build::primitive(step.span, getter.clone(), [&[owner][..], &step.operands].concat()),
            (None, Some(default)) => self.or_else(step.span, owner, default.clone()),
            (None, None) => owner,
        }
    }

    /// The owner with a new value for the part that the step leads to.
    fn put(&mut self, step: Step, owner: Expr, new: Expr) -> Expr {
        let setter = match &step.getter {
            None => return new,
            Some(Primitive::Subscript) => Primitive::SetSubscript,
            Some(Primitive::Slice) => Primitive::SetSlice,
            Some(Primitive::Annotation(name, _)) => Primitive::SetAnnotation(name.clone()),
            Some(getter) => return self.setter(step.span, getter, (owner, step.owner), new),
        };
        build::primitive(step.span, setter, [owner].into_iter().chain(step.operands).chain([new]).collect::<Vec<_>>())
    }

    fn combine(&mut self, span: Span, operator: AssignOperator, (old, old_type): Typed, (value, ty): Typed) -> Typed {
        let operator = match operator {
            AssignOperator::Assign => return (value, ty),
            AssignOperator::IfUndefined => return (self.or_else(span, old, value), old_type.updated(&ty)),
            AssignOperator::Append => {
                return (build::binary(span, old, BinaryOp::Add, build::list(value.span, [value])), old_type);
            }
            AssignOperator::Add => BinaryOp::Add,
            AssignOperator::Subtract => BinaryOp::Subtract,
            AssignOperator::Multiply => BinaryOp::Multiply,
            AssignOperator::Divide => BinaryOp::Divide,
            AssignOperator::Intersect => BinaryOp::Intersect,
        };
        let (old, value) = (
            self.left_operand(operator, (old, old_type.clone()), &ty),
            self.right_operand(operator, &old_type, (value, ty.clone())),
        );
        let old = match self.division_factor(span, operator, &old_type, &ty) {
            Some(factor) => build::binary(span, old, BinaryOp::Multiply, factor),
            None => old,
        };
        (build::binary(span, old, operator, value), old_type.operated(operator, &ty))
    }
}

/// The start of a path, and its steps in order.
fn split(target: &Assignable) -> (&Assignable, Vec<&Assignable>) {
    let (mut root, mut path) = (target, Vec::new());
    while let AssignableKind::Subscript { receiver, .. }
    | AssignableKind::Slice { receiver, .. }
    | AssignableKind::Field { receiver, .. }
    | AssignableKind::Annotation { receiver, .. }
    | AssignableKind::IfDefinedOtherwise { receiver, .. } = &root.kind
    {
        path.push(replace(&mut root, receiver));
    }
    path.reverse();
    (root, path)
}
