//! Calls: choosing a clause, running it, and function values.

use std::borrow::Cow;
use std::sync::Arc;

use by_address::ByAddress;
use rascal_light_model::core::{
    Body, Clause, Effect, Function, KeywordParameter, Local, Native, Overloads, Site, Slot, Variable,
};
use rascal_light_model::{Code, ConstructorId, Name, Span, Type};

use super::control::Applied;
use super::goals::Next;
use super::variables::{Activation, Captured};
use super::{Call, Interpreter, Run, Unwind};
use crate::natives::Natives;
use crate::value::{Callable, Cell, Table};
use crate::{Cause, Fields, Function as FunctionValue, Order, Stop, Value};

/// The size limit does not see into a function, so it and each of its variables pay for their memory in steps.
const FUNCTION_STEPS: usize = 8;

/// A call of a `@memo` clause.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct MemoKey {
    clause: Site,
    /// A nested function is made anew, with no memory, each time that its block runs.
    instance: Option<ByAddress<Arc<Cell>>>,
    arguments: Vec<Value>,
    keywords: Vec<(Name, Value)>,
}

impl<'a> Interpreter<'a> {
    pub(super) fn call_by_name(&mut self, overloads: &Overloads, call: Call) -> Run<Option<Value>> {
        let captured = self.captures(overloads, false);
        self.check_preconditions(overloads, call)?;
        self.dispatch(overloads, &captured, call)?.ok_or_else(|| self.call_failed(overloads, call))
    }

    fn captures(&mut self, overloads: &Overloads, escape: bool) -> Vec<(Slot, Arc<Cell>)> {
        let program = self.program;
        let nested = overloads.functions.iter().filter(|id| id.nested > 0);
        let slots = nested.flat_map(|&id| &program.function(id).captures);
        slots.filter_map(|&slot| Some((slot, self.capture(slot, escape)?))).collect()
    }

    pub(super) fn closure(&mut self, overloads: &Overloads) -> Run<Value> {
        let captured = self.captures(overloads, true);
        self.operators.meter.charge_each(FUNCTION_STEPS * captured.len())?;
        if captured.is_empty() {
            return Ok(Value::Function(FunctionValue::named(overloads.clone())));
        }
        self.new_function(Callable::Closure(overloads.clone(), captured))
    }

    pub(super) fn new_function(&mut self, callable: Callable) -> Run<Value> {
        self.operators.meter.charge_each(FUNCTION_STEPS)?;
        self.functions_made += 1;
        Ok(Value::Function(FunctionValue::new(self.functions_made, callable)))
    }

    pub(super) fn apply(&mut self, callee: &Value, call: Call) -> Run<Option<Value>> {
        let built = match callee {
            Value::Function(function) => {
                let none = Overloads::default();
                let overloads = function.overloads().unwrap_or(&none);
                return self.try_function(function, call)?.ok_or_else(|| self.call_failed(overloads, call));
            }
            Value::Str(name) => Ok(Value::Node(name.clone(), Fields::new(call.arguments.into(), call.keywords.into()))),
            Value::Loc(location) => self.operators.locate(location, call.arguments),
            _ => Err(self.operators.undefined("a call", [callee])),
        };
        self.placed(built, call.span).map(Some)
    }

    fn try_function(&mut self, function: &FunctionValue, call: Call) -> Run<Applied> {
        self.step(|this| match function.callable() {
            Callable::Closure(overloads, captured) => {
                this.check_preconditions(overloads, call)?;
                this.dispatch(overloads, captured, call)
            }
            Callable::Composition(outer, inner) => match this.try_function(inner, call)?.flatten() {
                Some(value) => this.try_function(outer, Call { arguments: &[value], keywords: &[], ..call }),
                None => Ok(None),
            },
            Callable::Table(table) => this.look_up(table, call),
            Callable::Alternatives(first, second) => match this.try_function(first, call)? {
                None => this.try_function(second, call),
                applied => Ok(applied),
            },
        })
    }

    fn look_up(&mut self, table: &Table, call: Call) -> Run<Applied> {
        let mut arguments = call.arguments.iter().zip(&table.parameters);
        if call.arguments.len() != table.parameters.len() || !arguments.all(|(value, ty)| value.fits(ty, self.types)) {
            return Ok(None);
        }
        if let Some((key, result)) = &table.exception {
            let is_key = self.operators.equal(&call.arguments[0], key).map(Value::Bool);
            if self.placed(is_key, call.span)? == Value::Bool(true) {
                return Ok(Some(Some(result.clone())));
            }
        }
        Ok(Some(table.otherwise.clone()))
    }

    /// Runs the first clause or constructor that applies.
    pub(super) fn dispatch(&mut self, overloads: &Overloads, captured: &Captured, call: Call) -> Run<Applied> {
        for default in [false, true] {
            for &id in self.options.order.arrange(overloads.functions.iter()) {
                let function = self.program.function(id);
                if default
                    && self
                        .constructor_for(overloads, call)
                        .is_some_and(|id| self.program.precedes_defaults(id, function))
                {
                    continue;
                }
                let Some(arguments) = self.arguments_for(function, call.arguments) else { continue };
                let order = if default || function.library { Order::Forward } else { self.options.order };
                for clause in order.arrange(function.clauses.iter()).filter(|clause| clause.default == default) {
                    let call = Call { arguments: &arguments, ..call };
                    let attempt = if clause.memo { Self::try_memoized } else { Self::try_clause };
                    let applied = attempt(self, function, clause, captured, call)?;
                    if applied.is_some() {
                        return Ok(applied);
                    }
                }
            }
        }
        let Some(id) = self.constructor_for(overloads, call) else {
            return Ok(None);
        };
        let value = self.placed(self.operators.construct(id, call.arguments.to_vec(), call.keywords), call.span)?;
        Ok(Some(Some(value)))
    }

    fn constructor_for(&self, overloads: &Overloads, call: Call) -> Option<ConstructorId> {
        overloads.constructors.iter().copied().find(|&id| self.operators.accepts(id, call.arguments))
    }

    /// One value for each parameter, if the number of arguments allows it.
    pub(super) fn arguments_for<'v>(&self, function: &Function, arguments: &'v [Value]) -> Option<Cow<'v, [Value]>> {
        let arity = function.clauses.first()?.parameters.len();
        if !function.variadic {
            return (arguments.len() == arity).then_some(Cow::Borrowed(arguments));
        }
        let (fixed, rest) = arguments.split_at_checked(arity.checked_sub(1)?)?;
        let is_whole_list = matches!(rest, [Value::List(_)]) && self.fits_signature(function, arguments);
        Some(if is_whole_list {
            arguments.into()
        } else {
            [fixed, &[Value::list(rest.iter().cloned())]].concat().into()
        })
    }

    pub(super) fn fits_signature(&self, function: &Function, arguments: &[Value]) -> bool {
        function.signatures.iter().any(|types| {
            types.len() == arguments.len() && arguments.iter().zip(types).all(|(value, ty)| value.fits(ty, self.types))
        })
    }

    /// Why nothing applied.
    pub(super) fn call_failed(&self, overloads: &Overloads, call: Call) -> Unwind {
        let functions = || overloads.functions.iter().map(|&id| self.program.function(id));
        let takes_them = |function: &Function| {
            self.arguments_for(function, call.arguments).is_some_and(|values| self.fits_signature(function, &values))
        };
        let constructor = overloads.constructors.first().map(|&id| &self.types.constructor(id).name);
        match functions().next().map(|function| &function.name).or(constructor) {
            Some(name) if !functions().any(takes_them) => {
                let arguments: Vec<_> = call.arguments.iter().map(|value| self.operators.mention(value)).collect();
                self.error(Code::TypeMismatch, call.span, format!("`{name}` does not take ({})", arguments.join(", ")))
            }
            _ => {
                let arguments = Value::list(call.arguments.iter().cloned());
                self.raise("CallFailed", vec![arguments], Cause::CallFailed(overloads.functions.clone()), call.span)
            }
        }
    }

    pub(super) fn frame_for(
        &self,
        function: &Function,
        declared: &'a [Local],
        result: &'a Type,
        call: Span,
    ) -> Activation<'a> {
        let entry = function.library.then(|| self.site(call));
        Activation {
            function: function.id,
            dialect: function.dialect,
            entry,
            declared,
            rebinds: declared.iter().any(|local| local.rebound),
            result,
            base: 0,
        }
    }

    fn try_memoized(
        &mut self,
        function: &'a Function,
        clause: &'a Clause,
        captured: &Captured,
        call: Call,
    ) -> Run<Applied> {
        self.operators.charge_sort(call.arguments)?;
        let key = MemoKey {
            clause: Site { function: function.id, span: clause.span },
            instance: captured
                .iter()
                .find(|(slot, _)| Some(*slot) == function.memory)
                .map(|(_, it)| ByAddress(it.clone())),
            arguments: call.arguments.to_vec(),
            keywords: call.keywords.to_vec(),
        };
        if let Some(result) = self.memo.get(&key) {
            return Ok(Some(result.clone()));
        }
        let applied = self.try_clause(function, clause, captured, call)?;
        self.memo.extend(applied.clone().filter(|_| !self.quiet).map(|result| (key, result)));
        Ok(applied)
    }

    pub(super) fn try_clause(
        &mut self,
        function: &'a Function,
        clause: &'a Clause,
        captured: &Captured,
        call: Call,
    ) -> Run<Applied> {
        let site = self.site(call.span);
        let frame = self.frame_for(function, &clause.locals, &clause.result, call.span);
        self.log(|| Some(super::Entry::Enter(function.id, call.arguments.to_vec(), call.span)));
        let outcome = self.in_frame(frame, clause.locals.len(), |this| {
            this.adopt(&function.captures, captured);
            let search = |this: &mut Self, next: Next<'_, 'a>| {
                this.match_together(&clause.parameters, call.arguments, &mut |this| {
                    this.bind_keywords(&clause.keywords, call.keywords, site)?;
                    this.guard(clause.guard.as_ref(), next)
                })
            };
            let applied = this.first_success(clause.retry, search, |this| this.run_body(function, clause, call));
            applied.map_err(|unwind| match unwind {
                Unwind::Stop(_) => unwind,
                stray => this.stop_of(stray, clause.name_span).into(),
            })
        });
        self.log(|| Some(super::Entry::Leave(!matches!(outcome, Ok(None)))));
        if let Err(Unwind::Stop(stop)) = &outcome {
            self.note_escape(function, stop);
        }
        outcome
    }

    fn note_escape(&mut self, function: &Function, stop: &Stop) {
        if let Stop::Exception(exception) = stop
            && exception.site.function == function.id
            && !self.quiet
            && !self.trace.escaped.iter().any(|known| known.site == exception.site && known.cause == exception.cause)
        {
            self.trace.escaped.push(exception.clone());
        }
    }

    /// An argument that does not fit is the fault of the call.
    pub(super) fn bind_keywords(
        &mut self,
        parameters: &[KeywordParameter],
        given: &[(Name, Value)],
        call: Site,
    ) -> Run<()> {
        for parameter in parameters {
            let variable = Variable::Local(parameter.slot);
            let Some((name, value)) = given.iter().rfind(|(name, _)| *name == parameter.name) else {
                let value = self.value(&parameter.default)?;
                self.declare(parameter.slot, None);
                self.assign(variable, value, parameter.default.span)?;
                continue;
            };
            if !value.fits(self.declaration(variable).1, self.types) {
                let message = format!("{} does not fit the parameter `{name}`", self.operators.mention(value));
                return Err(Stop::Error { code: Code::TypeMismatch, site: call, message }.into());
            }
            self.declare(parameter.slot, Some(value.clone()));
        }
        Ok(())
    }

    fn run_body(&mut self, function: &Function, clause: &Clause, call: Call) -> Run<Option<Value>> {
        let is_void = clause.result == Type::Void;
        let result = match &clause.body {
            Body::Expr(body) => match self.eval(body) {
                Err(Unwind::Return(value)) => value,
                outcome => outcome?
                    .filter(|_| !is_void)
                    .map(|value| self.check_result(&value, clause.name_span).map(|()| value))
                    .transpose()?,
            },
            Body::Native(native) => self.run_native(native, clause, call)?,
            Body::Foreign => {
                let reason = function.unmodelled.as_ref().map_or("a Java function", |(_, reason)| reason);
                return Err(self.unsupported(format!("`{}`: {reason}", function.name), clause.name_span));
            }
        };
        if result.is_none() && !is_void {
            let message = format!("`{}` ends without a value", function.name);
            return Err(self.error(Code::MissingCase, clause.name_span, message));
        }
        Ok(result)
    }

    fn run_native(&mut self, native: &Native, clause: &Clause, call: Call) -> Run<Option<Value>> {
        let keyword = |parameter: &KeywordParameter| Some((parameter.name.clone(), self.local(parameter.slot)?));
        let keywords: Vec<_> = clause.keywords.iter().filter_map(keyword).collect();
        let Some(id) = native.id else {
            return Err(self.unsupported(format!("the library function {}", native.name), call.span));
        };
        let mut natives =
            Natives { operators: &mut self.operators, chance: &mut self.chance, regexes: &mut self.regexes };
        let result = natives.call(id, call.arguments, &keywords);
        let result = self.placed(result, call.span)?;
        if let (Effect::Output, Some(text), Some(output), false) =
            (native.effect, result.as_str(), &mut self.output, self.quiet)
        {
            output(text);
        }
        Ok(Some(result).filter(|_| clause.result != Type::Void))
    }
}
