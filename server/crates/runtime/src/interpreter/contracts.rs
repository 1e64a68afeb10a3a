//! Contracts, and the shapes that they mention.

use rascal_light_model::core::{
    Bounds, Collection, Contract, ContractKind, Function, Overloads, Pattern, Repetition, ShapeExpr, ShapeId,
};
use rascal_light_model::{Name, Span, Type};

use super::goals::Search;
use super::variables::Activation;
use super::{Call, Globals, Interpreter, Run, Unwind, note_once};
use crate::{Int, Stop, Value};

fn within(bounds: Bounds, number: &Int) -> bool {
    bounds.low.is_none_or(|low| *number >= low.into()) && bounds.high.is_none_or(|high| *number <= high.into())
}

impl<'a> Interpreter<'a> {
    /// Whether the condition holds of a call with these arguments. For an `@ensures`, give the call's result,
    /// and the globals as they were before it. What the condition assigns is forgotten.
    pub fn check_contract(
        &mut self,
        function: &'a Function,
        contract: &'a Contract,
        arguments: &[Value],
        keywords: &[(Name, Value)],
        result: Option<&Value>,
        old: &Globals,
    ) -> Result<bool, Stop> {
        self.globals.on_entry = old.clone();
        let arguments = self.arguments_for(function, arguments).unwrap_or(arguments.into());
        let call = Call { arguments: &arguments, keywords, span: contract.span };
        // A call draws what it would draw without its contracts, so that it can be repeated.
        std::mem::swap(&mut self.chance, &mut self.chance_of_contracts);
        let holds = self.enter(Some(function.id), |this| this.contract_holds(function, contract, call, result));
        std::mem::swap(&mut self.chance, &mut self.chance_of_contracts);
        holds
    }

    pub fn has_shape(&mut self, value: &Value, shape: &ShapeExpr) -> Result<bool, Stop> {
        self.enter(None, |this| this.in_shape(value, shape, Span::default(), &mut Vec::new()))
    }

    fn contract_holds(
        &mut self,
        function: &Function,
        contract: &'a Contract,
        call: Call,
        result: Option<&Value>,
    ) -> Run<bool> {
        let site = self.site(call.span);
        let frame = self.frame_for(function, &contract.locals, &Type::Value, call.span);
        let (globals, quiet) = (self.globals(), std::mem::replace(&mut self.quiet, true));
        let holds = self.in_frame(frame, contract.locals.len(), |this| {
            for (&slot, argument) in contract.parameters.iter().zip(call.arguments) {
                this.declare(slot, Some(argument.clone()));
            }
            if contract.kind == ContractKind::Ensures {
                this.declare(contract.result, result.cloned());
                // A parameter means its value on entry, and so does the default of a keyword parameter.
                this.globals.current = this.globals.on_entry.clone();
            }
            this.bind_keywords(&contract.keywords, call.keywords, site)?;
            this.globals.current = globals.clone();
            this.holds(&contract.condition)
        });
        (self.globals.current, self.quiet) = (globals, quiet);
        holds.map_err(|unwind| self.stop_of(unwind, call.span).into())
    }

    /// Notes the call if a `@requires` of a function that takes its arguments is false, or raises.
    pub(super) fn check_preconditions(&mut self, overloads: &Overloads, call: Call) -> Run<()> {
        if !self.options.check_preconditions || self.quiet {
            return Ok(());
        }
        for &id in &overloads.functions {
            let function = self.program.function(id);
            for contract in function.contracts.iter().filter(|contract| contract.kind == ContractKind::Requires) {
                let arguments = self.arguments_for(function, call.arguments);
                let Some(arguments) = arguments.filter(|values| self.fits_signature(function, values)) else { break };
                let holds = match self.contract_holds(function, contract, Call { arguments: &arguments, ..call }, None)
                {
                    Err(Unwind::Stop(stop)) if stop.is_conclusive() => false,
                    outcome => outcome?,
                };
                if !holds {
                    let site = self.site(call.span);
                    note_once(&mut self.trace.broken_preconditions, site);
                }
            }
        }
        Ok(())
    }

    /// `unfolding` holds the definitions that are being tried on this very value: to meet one again gives
    /// nothing, since recursion means the least solution.
    pub(super) fn in_shape(
        &mut self,
        value: &Value,
        shape: &ShapeExpr,
        span: Span,
        unfolding: &mut Vec<ShapeId>,
    ) -> Run<bool> {
        self.step(|this| match (shape, value) {
            (ShapeExpr::Type(ty), _) => this.has_type(value, ty, span),
            (ShapeExpr::Literal(literal), _) => this.is_literal(literal, value, span),
            (ShapeExpr::Int(bounds), Value::Int(number)) => Ok(within(*bounds, number)),
            (ShapeExpr::Named(id), _) => {
                let definition = this.program.shapes().get(id.0 as usize).filter(|_| !unfolding.contains(id));
                let Some(definition) = definition else { return Ok(false) };
                unfolding.push(*id);
                let inside = this.in_shape(value, &definition.body, span, unfolding);
                unfolding.pop();
                inside
            }
            (ShapeExpr::Union(alternatives), _) => {
                for alternative in alternatives {
                    if this.in_shape(value, alternative, span, unfolding)? {
                        return Ok(true);
                    }
                }
                Ok(false)
            }
            (ShapeExpr::Without(base, excluded, slots), _) => {
                Ok(this.in_shape(value, base, span, unfolding)? && !this.holds_any(value, excluded, *slots)?)
            }
            (ShapeExpr::With(base, required, slots), _) => {
                Ok(this.in_shape(value, base, span, unfolding)? && this.holds_any(value, required, *slots)?)
            }
            (ShapeExpr::Sequence(items), Value::List(elements)) => this.in_sequence(elements, items, span),
            (ShapeExpr::Constructor(ids, shapes, keywords), Value::Constructor(id, fields)) if ids.contains(id) => {
                let present = keywords.iter().filter_map(|(name, shape)| Some((fields.keyword(name)?, shape)));
                this.all_in_shape(fields.iter().zip(shapes).chain(present), span)
            }
            (ShapeExpr::Tuple(shapes), Value::Tuple(parts)) => {
                Ok(shapes.len() == parts.len() && this.all_in_shape(parts.iter().zip(shapes), span)?)
            }
            (ShapeExpr::Collection(Collection::List, element, size), Value::List(_))
            | (ShapeExpr::Collection(Collection::Set, element, size), Value::Set(_)) => {
                let elements = value.elements().unwrap_or_default();
                let pairs = elements.iter().map(|value| (value, &**element));
                Ok(within(*size, &elements.len().into()) && this.all_in_shape(pairs, span)?)
            }
            (ShapeExpr::Map(entry, size), Value::Map(map)) => {
                let pairs = map.iter().flat_map(|(key, value)| [(key, &entry.0), (value, &entry.1)]);
                Ok(within(*size, &map.len().into()) && this.all_in_shape(pairs, span)?)
            }
            _ => Ok(false),
        })
    }

    /// `can_end[n]` says whether the items so far can take the first `n` elements.
    fn in_sequence(&mut self, elements: &[Value], items: &[(ShapeExpr, Repetition)], span: Span) -> Run<bool> {
        let mut can_end = vec![false; elements.len() + 1];
        can_end[0] = true;
        for (item, repetition) in items {
            let mut next = if repetition.may_skip() { can_end.clone() } else { vec![false; can_end.len()] };
            for (at, element) in elements.iter().enumerate() {
                if !next[at + 1] && (can_end[at] || (repetition.may_repeat() && next[at])) {
                    next[at + 1] = self.in_shape(element, item, span, &mut Vec::new())?;
                }
            }
            can_end = next;
        }
        Ok(can_end[elements.len()])
    }

    fn all_in_shape<'v>(&mut self, parts: impl Iterator<Item = (&'v Value, &'v ShapeExpr)>, span: Span) -> Run<bool> {
        for (part, shape) in parts {
            if !self.in_shape(part, shape, span, &mut Vec::new())? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether a subterm matches one of the patterns, which have slots of their own.
    fn holds_any(&mut self, value: &Value, patterns: &[Pattern], slots: u32) -> Run<bool> {
        self.in_frame(Activation { declared: &[], ..self.frame }, slots as usize, |this| {
            for pattern in patterns {
                if this.match_deep(pattern, value, &mut |_| Ok(Search::Abandoned))? != Search::More {
                    return Ok(true);
                }
            }
            Ok(false)
        })
    }
}
