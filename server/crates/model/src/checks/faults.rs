//! Text that has no meaning. Unlike the other findings, each of these leaves a gap in the core language.

use rascal_light_syntax::ast::{self, Ident, QualifiedName};

use super::Checks;
use super::spelling::{MAX_COMPARED, nearest, suggestion};
use crate::core::{ContractKind, ModuleId};
use crate::resolve::Locals;
use crate::source::{SymbolKind, allowed_words};
use crate::{Code, Diagnostic, ResolvedProgram, Severity, Span, Type};

const BASIC_TYPES: [&str; 10] = ["bool", "datetime", "int", "loc", "node", "num", "real", "str", "value", "void"];

/// The name in the root's scope that this one may be a slip for.
fn meant<'a>(program: &'a ResolvedProgram, locals: &'a Locals, name: &str, what: &str) -> Option<&'a str> {
    let is_wanted = |kind| match kind {
        SymbolKind::Data | SymbolKind::Alias | SymbolKind::Nonterminal => what == "type",
        SymbolKind::Constructor => !matches!(what, "type" | "variable"),
        SymbolKind::Function => !matches!(what, "type" | "variable" | "constructor"),
        SymbolKind::Global => matches!(what, "name" | "variable"),
        _ => false,
    };
    let declared = program.visible_declarations().take(MAX_COMPARED).filter(|(_, declared)| is_wanted(declared.kind));
    let declared = declared.map(|(_, declared)| declared.name.as_str());
    match what {
        "type" => nearest(name, BASIC_TYPES.into_iter().chain(declared)),
        "constructor" => nearest(name, declared),
        _ => nearest(name, locals.names_in_scope().chain(declared)),
    }
}

pub struct Faults<'p> {
    pub(super) program: &'p ResolvedProgram,
    pub(super) module: ModuleId,
    pub found: Vec<Diagnostic>,
}

impl<'p> Faults<'p> {
    pub fn new(program: &'p ResolvedProgram, module: ModuleId) -> Self {
        Self { program, module, found: Vec::new() }
    }

    pub fn report(&mut self, code: Code, span: Span, message: impl Into<String>) {
        self.found.push(Diagnostic::new(code, Severity::Error, span, message));
    }

    pub fn count(&self) -> usize {
        self.found.len()
    }

    /// Those that were reported after there were so many.
    pub fn since(&self, count: usize) -> &[Diagnostic] {
        &self.found[count..]
    }

    pub fn withdraw_since(&mut self, count: usize) {
        self.found.truncate(count);
    }

    /// Reports a name that resolves to nothing, unless it has an excuse. Gives the reason for its `Unknown`.
    pub fn unknown_name(&mut self, name: &QualifiedName, what: &str, locals: &Locals, checks: &mut Checks) -> String {
        let (program, last) = (self.program, &name.last.name);
        let meant = || meant(program, locals, last, what).filter(|_| name.simple().is_some());
        if let Some(excuse) = program.excuse(self.module, last) {
            if program.scope(self.module).unresolved && !program.opaque_constructors.contains(last) {
                checks.doubtful(&name.last, meant);
            }
            return excuse;
        }
        let hint = match last.as_str() {
            "result" | "old" if locals.contract.is_some() => Some("Only `@ensures` can use it.".to_owned()),
            _ if program.shape_named(self.module, last).is_some() => {
                Some("A shape is a type only in the patterns of a contract.".to_owned())
            }
            _ if self.module != program.root() => None,
            _ if matches!(what, "type" | "constructor") => program.whereabouts_of_type(self.module, last),
            _ => program.whereabouts_of_value(self.module, last),
        };
        let advice = match hint {
            Some(hint) => format!("\n{hint}"),
            None => suggestion((self.module == program.root()).then(meant).flatten()),
        };
        self.report(Code::UnknownName, name.span(), format!("unknown {what} `{}`{advice}", name.joined()));
        format!("`{}` is unknown", name.joined())
    }

    /// A call or pattern with a number of arguments that nothing of its name takes. Gives the reason for its `Unknown`.
    pub fn wrong_count(&mut self, span: Span, name: &str, mut arities: Vec<(usize, bool)>, given: usize) -> String {
        arities.sort_unstable();
        arities.dedup();
        let noun = if arities == [(1, false)] { "argument" } else { "arguments" };
        let count = |&(count, more): &(usize, bool)| if more { format!("{count} or more") } else { count.to_string() };
        let counts = arities.iter().map(count).collect::<Vec<_>>().join(" or ");
        self.report(Code::TypeMismatch, span, format!("`{name}` takes {counts} {noun}, not {given}"));
        format!("`{name}` has the wrong number of arguments")
    }

    pub fn not_callable(&mut self, span: Span, ty: &Type) {
        let message = format!("a value of type `{}` cannot be called", self.program.type_text(ty));
        self.report(Code::TypeMismatch, span, message);
    }

    /// A `+` or `*` after what is no relation.
    pub fn lone_operator(&mut self, span: Span, symbol: char, operand: &Type) {
        let operand = self.program.type_text(operand);
        let message =
            format!("`{symbol}` needs a right operand here\nOn its own it takes a relation, and not `{operand}`.");
        self.report(Code::TypeMismatch, span, message);
    }

    /// A jump with nothing to aim at. Gives the message.
    pub fn stray(&mut self, span: Span, word: &str, label: Option<&Ident>, place: &str) -> String {
        let message = match label {
            Some(label) => format!("`{word}` is outside {place} labelled `{}`", label.name),
            None => format!("`{word}` is outside {place}"),
        };
        self.report(Code::StrayControl, span, &message);
        message
    }

    pub fn stray_it(&mut self, span: Span) {
        self.report(Code::UnknownName, span, "`it` has a value only in the second part of a reducer");
    }

    pub fn too_deep(&mut self, span: Span, limit: usize) {
        self.report(Code::InputTooLarge, span, format!("this code is nested more than {limit} levels deep"));
    }

    pub fn recursive_alias(&mut self, alias: &ast::Alias) {
        let name = &alias.name.last;
        let is_itself = |ty: &Type| matches!(ty, Type::Opaque(opaque) if *opaque == name.name);
        let has_namesake = self.program.type_names.declarations(&name.name).len() > 1;
        let itself = ast::Type { kind: ast::TypeKind::Named(alias.name.clone(), Vec::new()), span: name.span };
        if self.program.resolve_type(self.module, &itself).contains(&is_itself) && !has_namesake {
            let message =
                format!("alias `{}` is defined in terms of itself\nOnly a `data` type can be recursive.", name.name);
            self.report(Code::TypeMismatch, name.span, message);
        }
    }

    /// Reports the unknown codes in `@allow`.
    pub fn unknown_codes(&mut self, tags: &[ast::Tag]) {
        for word in allowed_words(tags).filter(|word| Code::parse(&word.name).is_none()) {
            let codes: Vec<_> = Code::ALL.iter().map(|code| code.as_str()).collect();
            let message = format!("`{}` is not a diagnostic code\nThe codes are {}.", word.name, codes.join(", "));
            self.report(Code::UnknownName, word.span, message);
        }
    }

    /// The tags of anything but a function. A contract there would be ignored, and so seem to hold.
    pub fn misplaced_tags(&mut self, tags: &[ast::Tag]) {
        self.unknown_codes(tags);
        for tag in tags.iter().filter(|tag| ContractKind::of_tag(&tag.name.name).is_some()) {
            self.report(Code::SyntaxError, tag.span, format!("expected a function after `@{}`", tag.name.name));
        }
    }
}
