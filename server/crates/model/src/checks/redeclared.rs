//! Names that are declared twice.

use rascal_light_syntax::ast::{DeclarationKind, Ident, Parameters, PatternKind};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Checks;
use crate::{Code, Diagnostic, ResolvedProgram, Severity, Span, Type};

fn twice(program: &ResolvedProgram, name: &Ident, first: Span, how: &str, severity: Severity) -> Diagnostic {
    let message = format!("`{}` is {how} twice", name.name);
    let related = vec![(program.root(), first, format!("first {how} here"))];
    Diagnostic { related, ..Diagnostic::new(Code::Redeclared, severity, name.span, message) }
}

/// Each name that an earlier one has too, with the place of that one.
fn repetitions<'a>(names: impl IntoIterator<Item = &'a Ident>) -> impl Iterator<Item = (&'a Ident, Span)> {
    let mut seen = FxHashMap::default();
    let names = names.into_iter().filter(|name| name.name != "_" && !name.name.is_empty());
    names
        .map(move |name| (name, *seen.entry(&name.name).or_insert(name.span)))
        .filter(|(name, first)| name.span != *first)
}

impl Checks<'_> {
    /// A name that has been declared at `first`, in the same scope.
    pub fn redeclared(&mut self, name: &Ident, first: Span, severity: Severity) {
        let is_new = self.findings.last().is_none_or(|last| last.span != name.span);
        if self.is_on && is_new && name.name != "_" {
            self.findings.push(twice(self.program, name, first, "declared", severity));
        }
    }

    pub(super) fn repeated<'a>(&mut self, names: impl IntoIterator<Item = &'a Ident>, how: &str, severity: Severity) {
        if self.is_on {
            self.findings
                .extend(repetitions(names).map(|(name, first)| twice(self.program, name, first, how, severity)));
        }
    }

    /// An untyped parameter may be repeated, and then asks for an equal argument. Authors repeat a typed one with
    /// that in mind, and the interpreter runs it, though it compares nothing.
    pub fn parameters(&mut self, parameters: &Parameters) {
        let (text, mut seen) = (self.program.text(self.program.root()), FxHashSet::default());
        let positional = parameters.positional.iter().filter_map(|parameter| match &parameter.kind {
            PatternKind::Typed { name, .. } if seen.insert(parameter.span.of(text)) => Some(name),
            _ => None,
        });
        self.repeated(positional.chain(parameters.keywords.iter().map(|it| &it.name)), "declared", Severity::Error);
    }
}

/// The globals, aliases, fields and constructors that the root declares twice.
pub fn redeclared_in_module(program: &ResolvedProgram) -> Vec<Diagnostic> {
    let root = program.root();
    let mut found = Vec::new();
    let mut report = |name: &Ident, first, severity| found.push(twice(program, name, first, "declared", severity));
    let (mut globals, mut aliases, mut constructors) = (Vec::new(), FxHashMap::default(), FxHashMap::default());
    for declaration in program.source(root).parsed.module.declarations.iter().filter(|it| !it.broken) {
        match &declaration.kind {
            DeclarationKind::Variables(variables) => globals.extend(variables.variables.iter().map(|it| &it.name)),
            DeclarationKind::Alias(alias) => {
                let (name, base) = (&alias.name.last, program.resolve_type(root, &alias.base));
                let (first, known) = aliases.entry(&name.name).or_insert_with(|| (name.span, base.clone()));
                if *first != name.span {
                    let is_same = known.without_labels() == base.without_labels();
                    report(name, *first, if is_same { Severity::Warning } else { Severity::Error });
                }
            }
            DeclarationKind::Data(data) => {
                let common = data.common_keywords.iter().map(|keyword| &keyword.name);
                repetitions(common).for_each(|(name, first)| report(name, first, Severity::Error));
                for variant in &data.variants {
                    let labels: Vec<_> = variant.fields.iter().filter_map(|field| field.name.as_ref()).collect();
                    let fields = labels.iter().copied().chain(variant.keywords.iter().map(|keyword| &keyword.name));
                    repetitions(fields).for_each(|(name, first)| report(name, first, Severity::Error));

                    // A constructor may be repeated as it is, or overloaded for other types.
                    let types: Vec<Type> = variant.fields.iter().map(|it| program.resolve_type(root, &it.ty)).collect();
                    let labels: Vec<_> = labels.into_iter().map(|label| &label.name).collect();
                    let key = (&data.name.last.name, &variant.name.name, types);
                    let (first, known) = constructors.entry(key).or_insert_with(|| (variant.name.span, labels.clone()));
                    if *known != labels {
                        report(&variant.name, *first, Severity::Warning);
                    }
                }
            }
            _ => {}
        }
    }
    repetitions(globals).for_each(|(name, first)| report(name, first, Severity::Error));
    found
}
