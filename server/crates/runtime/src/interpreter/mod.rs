//! The interpreter's state and its entry points.

mod calls;
mod collections;
mod contracts;
mod control;
mod expressions;
mod globals;
mod goals;
mod instances;
mod journal;
mod patterns;
mod regex;
mod testing;
mod trees;
mod variables;
mod visit;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use calls::MemoKey;
use rascal_light_model::core::{FunctionId, Label, Overloads, Pitfall, Site};
use rascal_light_model::{Code, Dialect, Name, Program, Span, Type, Types};
use rustc_hash::FxHashMap;

pub use globals::Globals;
pub use journal::Entry;
pub use testing::TestOutcome;

use crate::budget::Meter;
use crate::chance::Chance;
use crate::operators::{Computed, Fault, Operators};
use crate::regex::RegexCache;
use crate::{Cause, Exception, Limit, Order, RunBudget, Stop, Trace, Value};
use globals::GlobalStore;
use variables::{Activation, LocalStore};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub order: Order,
    /// Evaluate the callee's `@requires` at each call, and note in the trace where one is broken.
    pub check_preconditions: bool,
    /// At this one pitfall, follow Rascal's manual instead of its interpreter.
    pub by_the_manual: Option<Site>,
}

type Observer<'a> = dyn FnMut(Site, &Value) + 'a;

/// Runs the functions of one program. Runs share the budget, the globals and the trace until `reset`.
pub struct Interpreter<'a> {
    pub options: Options,
    program: &'a Program,
    types: &'a Types,
    operators: Operators<'a>,
    frame: Activation<'a>,
    locals: LocalStore,
    globals: GlobalStore,
    /// The results of `@memo` clauses.
    memo: FxHashMap<MemoKey, Option<Value>>,
    depth: u32,
    stack_segments: u32,
    /// How many function values have been made, which tells them apart.
    functions_made: u64,
    chance: Chance,
    chance_of_contracts: Chance,
    regexes: RegexCache,
    trace: Trace,
    /// A contract is being evaluated: nothing is observed, noted or printed.
    quiet: bool,
    observer: Option<&'a mut Observer<'a>>,
    journal: Option<Vec<Entry>>,
    /// The bindings of the matches in progress. The observer hears of them once the whole pattern matches.
    unobserved: Vec<(Span, Value)>,
    output: Option<&'a mut (dyn FnMut(&str) + 'a)>,
}

#[derive(Clone, Copy)]
struct Call<'c> {
    arguments: &'c [Value],
    keywords: &'c [(Name, Value)],
    span: Span,
}

/// Why evaluation leaves an expression without its value.
enum Unwind {
    Stop(Box<Stop>),
    Return(Option<Value>),
    Insert(Value, Span),
    Break(Label),
    Continue(Label),
    Fail(Label),
}

type Run<T> = Result<T, Unwind>;

impl From<Stop> for Unwind {
    fn from(stop: Stop) -> Self {
        Self::Stop(Box::new(stop))
    }
}

impl From<Limit> for Unwind {
    fn from(limit: Limit) -> Self {
        Stop::Exhausted(limit).into()
    }
}

const STACK_MARGIN: usize = 256 * 1024;
const STACK_SEGMENT: usize = 4 * 1024 * 1024;
const MOST_STACK_SEGMENTS: u32 = 96;

impl<'a> Interpreter<'a> {
    pub fn new(program: &'a Program, budget: RunBudget) -> Self {
        let types = program.types();
        Self {
            options: Options::default(),
            program,
            types,
            operators: Operators {
                types,
                meter: Meter { used: 0, budget, cancelled: None },
                order: Order::Forward,
                dialect: Dialect::Rascal,
            },
            frame: Activation::outside(Site { function: FunctionId { key: 0, nested: 0 }, span: Span::default() }),
            locals: LocalStore::default(),
            globals: GlobalStore::default(),
            memo: FxHashMap::default(),
            depth: 0,
            stack_segments: 0,
            functions_made: 0,
            chance: Chance::default(),
            chance_of_contracts: Chance::default(),
            regexes: RegexCache::default(),
            trace: Trace::default(),
            quiet: false,
            observer: None,
            journal: None,
            unobserved: Vec::new(),
            output: None,
        }
    }

    /// Lets another thread end a run, as if its steps had run out.
    pub fn set_cancellation(&mut self, flag: Arc<AtomicBool>) {
        self.operators.meter.cancelled = Some(flag);
    }

    /// Restores the budget and the globals' initial values, and empties the trace.
    pub fn reset(&mut self) {
        self.operators.meter.used = 0;
        self.globals.reset(self.locals.release_closures());
        self.memo.clear();
        (self.chance, self.chance_of_contracts) = Default::default();
        self.trace = Trace::default();
    }

    /// Tells of each value of a variable, call, constructor, field, subscript or visit outside the
    /// library, and of the bindings of each pattern that matches.
    pub fn set_observer(&mut self, observer: &'a mut (dyn FnMut(Site, &Value) + 'a)) {
        self.observer = Some(observer);
    }

    /// Where console output goes. Without it, output is dropped.
    pub fn set_output(&mut self, output: &'a mut (dyn FnMut(&str) + 'a)) {
        self.output = Some(output);
    }

    /// The steps used since the last reset.
    pub fn steps(&self) -> u64 {
        self.operators.meter.used
    }

    pub fn trace(&self) -> &Trace {
        &self.trace
    }

    /// The result is `None` for a `void` function. Its own `@requires` is the caller's to check. A failure
    /// of this very call is placed at the name of the first clause.
    pub fn call(
        &mut self,
        overloads: &Overloads,
        arguments: &[Value],
        keywords: &[(Name, Value)],
    ) -> Result<Option<Value>, Stop> {
        let call = Call { arguments, keywords, span: Span::default() };
        self.enter(overloads.functions.first().copied(), |this| {
            this.dispatch(overloads, &[], call)?.ok_or_else(|| this.call_failed(overloads, call))
        })
    }

    /// Calls a function without parameters, such as [`Program::expression`].
    pub fn run(&mut self, function: FunctionId) -> Result<Option<Value>, Stop> {
        self.call(&Overloads { functions: vec![function], constructors: Vec::new() }, &[], &[])
    }

    /// Starts work on behalf of the caller, who stands at the name of the function.
    fn enter<T>(&mut self, function: Option<FunctionId>, work: impl FnOnce(&mut Self) -> Run<T>) -> Result<T, Stop> {
        self.operators.order = self.options.order;
        if let Some(function) = function {
            let span = self.program.function(function).clauses.first().map(|clause| clause.name_span);
            self.frame = Activation::outside(Site { function, span: span.unwrap_or_default() });
        }
        work(self).map_err(|unwind| self.stop_of(unwind, Span::default()))
    }

    /// What an unwinding comes to where no jump may go on.
    fn stop_of(&self, unwind: Unwind, span: Span) -> Stop {
        match unwind {
            Unwind::Stop(stop) => *stop,
            _ => Stop::Unsupported { site: self.site(span), reason: "a jump with no target".into() },
        }
    }

    /// Takes a step and runs one level of a recursion, on more stack if it needs it.
    #[inline]
    fn step<T>(&mut self, level: impl FnOnce(&mut Self) -> Run<T>) -> Run<T> {
        self.operators.meter.charge(1)?;
        if let Order::Shuffled(seed) = &mut self.options.order {
            *seed = seed.wrapping_add(1);
            self.operators.order = self.options.order;
        }
        if stacker::remaining_stack().is_some_and(|left| left > STACK_MARGIN) {
            return level(self);
        }
        if self.stack_segments == MOST_STACK_SEGMENTS {
            return Err(Limit::Depth.into());
        }
        self.stack_segments += 1;
        let result = stacker::grow(STACK_SEGMENT, || level(self));
        self.stack_segments -= 1;
        result
    }

    fn site(&self, span: Span) -> Site {
        self.frame.entry.unwrap_or(Site { function: self.frame.function, span })
    }

    fn note_unwound(&mut self, unwind: &Unwind, span: Span, operands: &[Value]) {
        const MOST_LISTED: usize = 64;
        if let Unwind::Stop(stop) = unwind
            && let Some((_, origin)) = stop.fault()
            && self.frame.entry.is_none()
            && self.trace.unwound.len() < MOST_LISTED
        {
            self.trace.unwound.push(crate::Unwound { origin, site: self.site(span), operands: operands.into() });
        }
    }

    /// Notes that the two readings part here, and tells whether to follow the interpreter's.
    fn falls_into(&mut self, pitfall: Pitfall, span: Span) -> bool {
        let site = self.site(span);
        if !self.quiet {
            note_once(&mut self.trace.pitfalls, (site, pitfall));
        }
        self.options.by_the_manual != Some(site)
    }

    fn is_observed(&self) -> bool {
        self.observer.is_some() && !self.quiet && self.frame.entry.is_none()
    }

    fn observe(&mut self, span: Span, value: &Value) {
        if self.is_observed()
            && let Some(observer) = &mut self.observer
        {
            observer(Site { function: self.frame.function, span }, value);
        }
    }

    /// Gives the outcome of an operation its place, and holds its value to the size limit.
    fn placed(&self, outcome: Computed, span: Span) -> Run<Value> {
        let value = outcome.map_err(|fault| self.fault(fault, span))?;
        self.operators.meter.check_weight(value.weight())?;
        Ok(value)
    }

    fn fault(&self, fault: Fault, span: Span) -> Unwind {
        match fault {
            Fault::Throw(name, fields) => self.raise(name, fields, cause_of(name), span),
            Fault::ThrowAs(code, name, fields) => self.raise(name, fields, Cause::Fault(code), span),
            Fault::Error(code, message) => self.error(code, span, message),
            Fault::Mismatch(message) => self.error(Code::TypeMismatch, span, message),
            Fault::Exhausted(limit) => limit.into(),
            Fault::Unsupported(reason) => self.unsupported(reason, span),
        }
    }

    /// Throws a `RuntimeException`.
    fn raise(&self, name: &str, fields: Vec<Value>, cause: Cause, span: Span) -> Unwind {
        if let Cause::Fault(code) = cause
            && self.program.has_function(self.frame.function)
            && self.program.function(self.frame.function).uncatchable.contains(&(span, code))
        {
            return self.error(code, span, format!("{name} in an assignment, which cannot be caught"));
        }
        match self.types.exception(name, fields.len()) {
            Some(id) => self.throw(Value::constructor(id, fields), cause, span),
            None => self.unsupported(format!("the undeclared exception {name}"), span),
        }
    }

    fn throw(&self, value: Value, cause: Cause, span: Span) -> Unwind {
        Stop::Exception(Exception { value, site: self.site(span), cause }).into()
    }

    fn error(&self, code: Code, span: Span, message: String) -> Unwind {
        Stop::Error { code, site: self.site(span), message }.into()
    }

    /// `what` is a phrase such as "the variable `x`".
    fn misfit(&self, value: &Value, what: &str, ty: &Type, span: Span) -> Unwind {
        let (value, ty) = (self.operators.mention(value), self.program.type_text(ty));
        self.error(Code::TypeMismatch, span, format!("{value} does not fit {what}, of type {ty}"))
    }

    fn unsupported(&self, reason: impl Into<Name>, span: Span) -> Unwind {
        Stop::Unsupported { site: self.site(span), reason: reason.into() }.into()
    }
}

/// What it means that an operator or the library throws this `RuntimeException`.
fn cause_of(exception: &str) -> Cause {
    match exception {
        "NoSuchField" => Cause::Fault(Code::MissingField),
        "ArithmeticException" => Cause::Fault(Code::DivisionByZero),
        "IndexOutOfBounds" | "EmptyList" | "EmptySet" | "EmptyMap" => Cause::Fault(Code::IndexOutOfBounds),
        "NoSuchKey" => Cause::Fault(Code::MissingKey),
        _ => Cause::Thrown,
    }
}

fn note_once<T: PartialEq>(notes: &mut Vec<T>, note: T) {
    if !notes.contains(&note) {
        notes.push(note);
    }
}
