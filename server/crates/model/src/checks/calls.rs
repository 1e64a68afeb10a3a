//! The arguments of calls, and the keyword fields in patterns.

use rascal_light_syntax::ast::{Expr, Ident, KeywordArgument};

use super::spelling::{is_sure_slip, nearest, suggestion};
use super::{Checks, Trust};
use crate::resolve::Callee;
use crate::{Code, ConstructorId, Field, Severity, Span, Type};

pub struct Call<'a> {
    pub span: Span,
    pub name: &'a str,
    pub arguments: &'a [Expr],
    pub keywords: &'a [KeywordArgument<Expr>],
    pub result: &'a Type,
}

fn is_generic(ty: &Type) -> bool {
    ty.contains(&|part| matches!(part, Type::Parameter(..)))
}

fn listed(mut texts: Vec<String>, last_separator: &str) -> String {
    match texts.pop() {
        Some(last) if !texts.is_empty() => format!("{} {last_separator} {last}", texts.join(", ")),
        last => last.unwrap_or_default(),
    }
}

impl Checks<'_> {
    /// A call, with all that its name and number of arguments can mean.
    pub fn call(&mut self, call: Call, callees: &[Callee]) {
        let is_open = self.program.excuse(self.program.root(), call.name).is_some();
        let types: Vec<_> = call.arguments.iter().map(|argument| self.type_of(argument.span)).collect();
        let clash = |callee: &Callee| {
            let parameters = &callee.signature.parameters;
            let fixed = parameters.iter().take(parameters.len().saturating_sub(usize::from(callee.variadic)));
            types.iter().zip(fixed).filter_map(|(found, expected)| self.clash(found, expected)).min()
        };
        let fitting: Vec<_> = callees.iter().filter(|callee| clash(callee).is_none()).collect();
        if let (Some(severity), true) = (callees.iter().filter_map(clash).max(), fitting.is_empty() && !is_open) {
            let is_definite = callees.iter().all(|callee| !callee.is_extensible);
            let message = self.refusal(call.name, &types, callees);
            self.report(Code::TypeMismatch, if is_definite { severity } else { Severity::Warning }, call.span, message);
        }
        if fitting.is_empty() {
            return;
        }

        let is_complete = !is_open && fitting.iter().all(|callee| !callee.is_built_in);
        let declared: Vec<_> = fitting.iter().flat_map(|callee| &callee.keywords).collect();
        self.repeated(call.keywords.iter().map(|keyword| &keyword.name), "given", Severity::Warning);
        for KeywordArgument { name, value } in call.keywords {
            let expected = self.keyword(call.name, name, &declared, is_complete).filter(|_| !is_open);
            if let Some(expected) = expected {
                self.passed(call.span, value.span, &expected, format_args!("the type of `{}`", name.name));
            }
        }

        let results = || callees.iter().map(|callee| &callee.signature.result);
        let trust = if is_open {
            Trust::Guess
        } else if results().all(|result| result == call.result && !is_generic(result)) {
            if is_complete { Trust::Written } else { Trust::Bound }
        } else if call.arguments.iter().all(|argument| self.is_known(argument.span))
            && callees.iter().all(|callee| !callee.variadic)
        {
            Trust::Bound
        } else if results().all(|result| result.has_form_of(call.result) && !matches!(result, Type::Parameter(..))) {
            Trust::Form
        } else {
            Trust::Guess
        };
        self.note(call.span, call.result, trust);
    }

    fn refusal(&self, name: &str, given: &[Type], callees: &[Callee]) -> String {
        const MOST_SHOWN: usize = 4;
        let text = |ty: &Type| self.program.type_text(ty);
        let header = |callee: &Callee| {
            format!("`{name}({})`", callee.signature.parameters.iter().map(text).collect::<Vec<_>>().join(", "))
        };
        let mut headers: Vec<_> = callees.iter().take(MOST_SHOWN).map(header).collect();
        headers.dedup();
        headers.extend((callees.len() > MOST_SHOWN).then(|| format!("{} more", callees.len() - MOST_SHOWN)));
        let known = given.iter().zip(1..).filter(|(ty, _)| !ty.is_vague());
        let is_all = known.clone().count() == given.len();
        let described =
            |(ty, at)| if is_all { self.quoted(ty) } else { format!("{} as argument {at}", self.quoted(ty)) };
        let given = listed(known.map(described).collect(), "and");
        format!("`{name}` does not take {given}\nIt is declared as {}.", listed(headers, "and"))
    }

    /// The type that a keyword is declared with. Where not all declarations are known, only a slip is reported.
    fn keyword(&mut self, owner: &str, name: &Ident, declared: &[&Field], is_complete: bool) -> Option<Type> {
        let namesakes = declared.iter().filter(|field| field.name.as_ref() == Some(&name.name));
        let ty = namesakes.map(|field| field.ty.clone()).reduce(|all, ty| all.lub(&ty));
        if ty.is_none() {
            let meant = nearest(&name.name, declared.iter().filter_map(|field| field.name.as_deref()));
            if is_complete || meant.is_some_and(|meant| is_sure_slip(&name.name, meant)) {
                let message = format!("`{owner}` has no keyword parameter `{}`{}", name.name, suggestion(meant));
                self.report(Code::UnknownName, Severity::Warning, name.span, message);
            }
        }
        ty
    }

    /// A keyword field in a pattern for one of these constructors.
    pub fn keyword_pattern(&mut self, constructors: &[ConstructorId], name: &Ident) {
        let (types, Some(&first), true) = (&self.program.types, constructors.first(), self.is_on) else { return };
        let keywords = constructors.iter().flat_map(|&id| &types.constructor(id).keywords);
        let declared: Vec<_> = keywords.map(|(field, _)| field).collect();
        let is_complete = !self.is_incomplete() && !constructors.iter().any(|&id| self.program.is_built_in(id));
        self.keyword(&types.constructor(first).name, name, &declared, is_complete);
    }

    /// A call of a value.
    pub fn application(&mut self, span: Span, callee: Span, arguments: &[Expr]) {
        let Type::Function(result, parameters) = self.type_of(callee) else { return };
        // The type of a variadic function does not show that it is one.
        if self.trust(callee) < Trust::Bound || matches!(parameters.last(), Some(Type::List(_))) {
            return;
        }
        if parameters.len() == arguments.len() {
            for (argument, expected) in arguments.iter().zip(&parameters[..]) {
                self.passed(span, argument.span, expected, "the type of the parameter");
            }
            self.note(span, &result, if is_generic(&result) { Trust::Guess } else { Trust::Bound });
        } else {
            let ty = self.quoted(&self.type_of(callee));
            let noun = if arguments.len() == 1 { "argument" } else { "arguments" };
            let message = format!("a function of type {ty} does not take {} {noun}", arguments.len());
            self.report(Code::TypeMismatch, Severity::Warning, span, message);
        }
    }
}
