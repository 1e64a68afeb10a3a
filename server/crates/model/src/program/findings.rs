//! What is wrong with the text of the root module.

use rascal_light_syntax::ast::{self, DeclarationKind, ImportKind};
use rustc_hash::FxHashMap;

use super::names::first_readings;
use crate::checks::grammar::ambiguous_nonterminals;
use crate::checks::{redeclared_in_module, unused_in_module};
use crate::source::{EXPRESSION, allowed_codes};
use crate::walk::Node;
use crate::{Code, Diagnostic, Name, Program, Severity, Span};

impl Program {
    /// The root's syntax errors, unknown names, stray jumps, unresolved imports and calls with the wrong number of
    /// arguments, in source order, without those that `@allow` silences.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let parsed = &self.source(self.root()).parsed;
        let syntax_errors = parsed
            .errors
            .iter()
            .map(|error| Diagnostic::new(error.kind.into(), Severity::Error, error.span, &error.message));
        let in_functions = self.root_entries().flat_map(|entry| self.lowered(entry).diagnostics.iter().cloned());
        let mut diagnostics: Vec<_> = syntax_errors.chain(self.unresolved_imports()).chain(in_functions).collect();
        diagnostics.extend(parsed.lone_braces.iter().map(|&span| lone_brace(span, &parsed.text)));
        diagnostics.extend(self.lowered_declarations().diagnostics.iter().cloned());
        self.settled(diagnostics)
    }

    /// What the static checks find in the root. Unlike its [`diagnostics`](Self::diagnostics), these leave no gap in
    /// what the text means. `is_extended` tells whether some module extends it.
    pub fn static_findings(&self, is_extended: bool) -> Vec<Diagnostic> {
        let mut findings: Vec<_> = self.lowered_root().flat_map(|lowered| lowered.findings.iter().cloned()).collect();
        findings.extend(redeclared_in_module(self));
        findings.extend(ambiguous_nonterminals(self));
        if !is_extended {
            let recorded = self.lowered_root().filter_map(|lowered| lowered.occurrences.as_ref());
            findings.extend(unused_in_module(self, first_readings(recorded.flat_map(|it| &it.names).collect())));
        }
        self.settled(findings)
    }

    /// In source order, each once and with its function, and without those that `@allow` silences.
    fn settled(&self, mut diagnostics: Vec<Diagnostic>) -> Vec<Diagnostic> {
        diagnostics.sort_by_key(|diagnostic| (diagnostic.span, diagnostic.code, diagnostic.severity));
        diagnostics.dedup_by_key(|diagnostic| (diagnostic.span, diagnostic.code));
        for diagnostic in &mut diagnostics {
            diagnostic.function = self.declaration_at(diagnostic.span).and_then(function_name);
        }
        if !diagnostics.is_empty() {
            let allowances = self.allowances();
            diagnostics.retain(|it| !allowances.get(&it.code).into_iter().flatten().any(|place| place.covers(it.span)));
        }
        diagnostics
    }

    fn unresolved_imports(&self) -> impl Iterator<Item = Diagnostic> {
        let root = self.module(self.root());
        let imports = root.source.parsed.module.imports.iter().zip(&root.edges);
        imports.filter(|(_, edge)| edge.target.is_none()).map(|(import, _)| {
            let cause =
                if import.kind == ImportKind::External { "is generated from a resource" } else { "was not found" };
            let message =
                format!("module `{}` {cause}\nWhat may come from it is approximated.", import.module.joined());
            Diagnostic::new(Code::UnresolvedImport, Severity::Information, import.module.span(), message)
        })
    }

    fn declaration_at(&self, span: Span) -> Option<&ast::Declaration> {
        let declarations = &self.source(self.root()).parsed.module.declarations;
        let after = declarations.partition_point(|declaration| declaration.span.start <= span.start);
        declarations.get(after.checked_sub(1)?).filter(|declaration| span.start <= declaration.span.end)
    }

    /// The codes that `@allow` silences, each with the places where it does.
    fn allowances(&self) -> FxHashMap<Code, Vec<Span>> {
        let source = self.source(self.root());
        let mut allowances: FxHashMap<Code, Vec<Span>> = FxHashMap::default();
        let mut allow = |code, span| allowances.entry(code).or_default().push(span);
        allowed_codes(&source.parsed.module.tags).for_each(|code| allow(code, Span::new(0, u32::MAX)));
        for entry in self.root_entries() {
            let function = &self.lowered(entry).functions[0];
            for &code in &function.allowed {
                function.clauses.iter().for_each(|clause| allow(code, clause.span));
            }
        }
        let declarations = source.parsed.module.declarations.iter();
        for declaration in
            declarations.filter(|declaration| declaration.span.of(&source.parsed.text).contains("@allow"))
        {
            for node in Node::Declaration(declaration).descendants() {
                if let Node::Declaration(tagged) = node {
                    allowed_codes(&tagged.tags).for_each(|code| allow(code, tagged.span));
                }
            }
        }
        allowances
    }
}

fn lone_brace(span: Span, text: &str) -> Diagnostic {
    let brace = span.of(text);
    let message = format!(
        "Rascal cannot find the end of this tag, since this `{brace}` has no partner\n\
         It counts the braces in strings and comments too, and then fails to load the module. Write `\\{brace}`."
    );
    Diagnostic::new(Code::Pitfall, Severity::Warning, span, message)
}

fn function_name(declaration: &ast::Declaration) -> Option<Name> {
    let DeclarationKind::Function(function) = &declaration.kind else { return None };
    Some(function.signature.name.name.clone()).filter(|name| name != EXPRESSION && !name.is_empty())
}
