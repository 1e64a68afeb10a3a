//! Statements: blocks, branches, loops and exceptions.

use rascal_light_model::core::{Assert, Branch, Case, Expr, Label, Slot, Variable};
use rascal_light_model::{Code, Dialect, Span, Type};

use super::goals::{Next, Search};
use super::{Interpreter, Run, Unwind, cause_of, note_once};
use crate::operators::Fault;
use crate::{Cause, Stop, Value};

/// `None` if nothing applied; else the value of the body that ran, which may be void.
pub(super) type Applied = Option<Option<Value>>;

impl<'a> Interpreter<'a> {
    pub(super) fn block(&mut self, slots: &[Slot], steps: &[Expr]) -> Run<Option<Value>> {
        for &slot in slots {
            self.declare(slot, None);
        }
        let Some((last, earlier)) = steps.split_last() else { return Ok(None) };
        for step in earlier {
            self.eval(step)?;
        }
        self.eval(last)
    }

    /// Runs a body that may `fail` to this label.
    fn try_body(&mut self, retry: Option<Label>, body: impl FnOnce(&mut Self) -> Run<Option<Value>>) -> Run<Applied> {
        let undoes = retry.is_some() && self.frame.dialect == Dialect::Light;
        let snapshot = if undoes { Some(self.snapshot()?) } else { None };
        match body(self) {
            Err(Unwind::Fail(label)) if Some(label) == retry => {
                if let Some(snapshot) = snapshot {
                    self.restore(snapshot);
                }
                Ok(None)
            }
            outcome => outcome.map(Some),
        }
    }

    /// Runs the body on one solution after another, until it does not fail.
    pub(super) fn first_success(
        &mut self,
        retry: Option<Label>,
        search: impl FnOnce(&mut Self, Next<'_, 'a>) -> Run<Search>,
        mut body: impl FnMut(&mut Self) -> Run<Option<Value>>,
    ) -> Run<Applied> {
        if retry.is_none() {
            // Nothing can come back into the search, so the body need not keep it on the stack.
            let found = search(self, &mut |_| Ok(Search::Done))? == Search::Done;
            return if found { body(self).map(Some) } else { Ok(None) };
        }
        let mut applied = None;
        search(self, &mut |this| {
            applied = this.try_body(retry, &mut body)?;
            Ok(if applied.is_some() { Search::Done } else { Search::More })
        })?;
        Ok(applied)
    }

    fn branch(&mut self, branch: &Branch) -> Run<Applied> {
        self.first_success(branch.retry, |this, next| this.solve(&branch.goal, next), |this| this.eval(&branch.body))
    }

    pub(super) fn conditional(&mut self, branches: &[Branch], otherwise: &Expr) -> Run<Option<Value>> {
        for branch in branches {
            if let Some(value) = self.branch(branch)? {
                return Ok(value);
            }
        }
        self.eval(otherwise)
    }

    pub(super) fn for_loop(&mut self, label: Label, branch: &Branch) -> Run<Option<Value>> {
        self.solve(&branch.goal, &mut |this| match this.try_body(branch.retry, |this| this.eval(&branch.body)) {
            Err(Unwind::Break(target)) if target == label => Ok(Search::Done),
            Err(Unwind::Continue(target)) if target == label => Ok(Search::More),
            outcome => outcome.map(|_| Search::More),
        })?;
        Ok(None)
    }

    pub(super) fn while_loop(&mut self, label: Label, branch: &Branch) -> Run<Option<Value>> {
        loop {
            match self.branch(branch) {
                Ok(None) => return Ok(None),
                Err(Unwind::Break(target)) if target == label => return Ok(None),
                Err(Unwind::Continue(target)) if target == label => {}
                outcome => drop(outcome?),
            }
        }
    }

    pub(super) fn fixed_point(
        &mut self,
        variables: &[Variable],
        bound: Option<&Expr>,
        body: &Expr,
        span: Span,
    ) -> Run<Option<Value>> {
        let rounds = match bound.map(|bound| self.value(bound)).transpose()? {
            None => i64::MAX,
            Some(Value::Int(bound)) if bound.saturated() > 0 => bound.saturated(),
            Some(Value::Int(bound)) => return Err(self.fault(Fault::out_of_bounds(bound), span)),
            Some(other) => return Err(self.misfit(&other, "the bound of `solve`", &Type::Int, span)),
        };
        let state =
            |this: &mut Self| variables.iter().map(|&variable| this.variable(variable)).collect::<Run<Vec<_>>>();
        let (mut before, mut value) = (state(self)?, None);
        for _ in 0..rounds {
            value = self.eval(body)?;
            let after = state(self)?;
            for (old, new) in before.iter().flatten().zip(after.iter().flatten()) {
                self.operators.meter.charge_comparison(old, new)?;
            }
            if after == before {
                break;
            }
            before = after;
        }
        Ok(value)
    }

    pub(super) fn insert_statement(&mut self, value: &Expr, ty: &Type, span: Span) -> Run<Option<Value>> {
        let value = self.value(value)?;
        if !value.fits(ty, self.types) {
            return Err(self.misfit(&value, "the pattern whose match it replaces", ty, span));
        }
        Err(Unwind::Insert(value, span))
    }

    pub(super) fn case(&mut self, case: &Case, subject: &Value) -> Run<Applied> {
        let search = |this: &mut Self, next: Next<'_, 'a>| {
            this.match_whole(&case.pattern, subject, &mut |this| this.guard(case.guard.as_ref(), next))
        };
        self.first_success(case.retry, search, |this| this.eval(&case.body))
    }

    pub(super) fn first_case(&mut self, cases: &[Case], subject: &Value) -> Run<Applied> {
        for case in cases {
            if let Some(value) = self.case(case, subject)? {
                return Ok(Some(value));
            }
        }
        Ok(None)
    }

    pub(super) fn switch(&mut self, subject: &Expr, cases: &[Case]) -> Run<Option<Value>> {
        let subject = self.value(subject)?;
        Ok(self.first_case(cases, &subject)?.flatten())
    }

    pub(super) fn attempt(&mut self, body: &Expr, handlers: &[Case], finally: Option<&Expr>) -> Run<Option<Value>> {
        let mut outcome = self.eval(body);
        if let Err(Unwind::Stop(stop)) = &outcome
            && let Stop::Exception(exception) = &**stop
            && let Some(handled) = self.first_case(handlers, &exception.value).transpose()
        {
            outcome = handled;
        }
        let fatal = matches!(&outcome, Err(Unwind::Stop(stop)) if !matches!(**stop, Stop::Exception(_)));
        if let Some(finally) = finally.filter(|_| !fatal) {
            self.eval(finally)?;
        }
        outcome
    }

    pub(super) fn return_statement(&mut self, value: &Expr, span: Span) -> Run<Option<Value>> {
        let value = self.eval(value)?;
        if let Some(value) = &value {
            self.check_result(value, span)?;
        }
        Err(Unwind::Return(value))
    }

    pub(super) fn check_result(&self, value: &Value, span: Span) -> Run<()> {
        let ty = self.frame.result;
        if value.fits(ty, self.types) { Ok(()) } else { Err(self.misfit(value, "the result", ty, span)) }
    }

    pub(super) fn throw_statement(&mut self, value: &Expr, span: Span) -> Run<Option<Value>> {
        let value = self.value(value)?;
        let in_library = self.frame.entry.is_some();
        let cause = value.name(self.types).filter(|_| in_library).map_or(Cause::Thrown, cause_of);
        Err(self.throw(value, cause, span))
    }

    pub(super) fn assertion(&mut self, assert: &Assert, span: Span) -> Run<Option<Value>> {
        if self.holds(&assert.goal)? {
            return Ok(Some(true.into()));
        }
        if !self.quiet {
            let site = self.site(span);
            note_once(&mut self.trace.failed_assertions, site);
        }
        let mut fields = Vec::new();
        if let Some(message) = &assert.message {
            let text = self.value(message)?;
            if text.as_str().is_none() {
                return Err(self.error(Code::TypeMismatch, message.span, "the message must be a str".to_owned()));
            }
            fields.push(text);
        }
        Err(self.raise("AssertionFailed", fields, Cause::AssertionFailed, span))
    }
}
