//! Grammars and fragments: names that mean nothing, text that does not parse, and sentences with two trees.

use rascal_light_grammar::{Ambiguity, Ambiguous, Kind, Symbol};
use rascal_light_syntax::ast::{self, Ident};

use super::spelling::{nearest, suggestion};
use super::{Checks, Faults};
use crate::resolve::TypeMeaning;
use crate::source::SymbolKind;
use crate::{Code, Diagnostic, ResolvedProgram, Severity, Span, quote};

/// For the search in one module, in the steps of the parser.
const AMBIGUITY_STEPS: u64 = 400_000;
/// A message names no more symbols than this.
const MOST_EXPECTED: usize = 6;

fn both_trees(program: &ResolvedProgram, ambiguity: &Ambiguity) -> String {
    let outlines = |with_layout| ambiguity.trees.each_ref().map(|it| it.outline(program.types.grammar(), with_layout));
    let [first, second] = Some(outlines(false)).filter(|[a, b]| a != b).unwrap_or_else(|| outlines(true));
    let line = |outline: String| outline.replace('\n', "\\n");
    format!("one is {}\nthe other is {}", line(first), line(second))
}

/// One finding for each nonterminal of the root that is shown to be ambiguous.
pub fn ambiguous_nonterminals(program: &ResolvedProgram) -> Vec<Diagnostic> {
    let (root, grammar) = (program.root(), program.types.grammar());
    let mut own = Vec::new();
    for (_, syntax) in program.source(root).syntax_definitions().filter(|(_, it)| it.definition.kind != Kind::Keyword) {
        let symbol = Symbol::named(syntax.name.name.clone());
        let sort = grammar.sort_of(&symbol).filter(|_| program.knows_grammar_of(root, &symbol));
        own.extend(sort.filter(|sort| own.iter().all(|(known, _)| known != sort)).map(|sort| (sort, &syntax.name)));
    }
    // A function that Rascal calls while it parses may choose among the trees.
    if own.is_empty() || program.has_parse_actions() {
        return Vec::new();
    }
    let sorts: Vec<_> = own.iter().map(|&(sort, _)| sort).collect();
    let finding = |Ambiguous { sentence, ambiguity }| {
        let &(_, name) = own.iter().find(|(sort, _)| *sort == ambiguity.sort)?;
        let advice = match ambiguity.is_in_layout {
            true => "They differ in where the layout goes. A `!>>` on the layout makes it take all that it can.",
            false => "`parse` throws `Ambiguity` on it.",
        };
        let (sentence, trees) = (quote(&sentence), both_trees(program, &ambiguity));
        let message = format!("`{}` is ambiguous: {sentence} has two trees\n{trees}\n{advice}", name.name);
        Some(Diagnostic::new(Code::Ambiguous, Severity::Warning, name.span, message))
    };
    program.parser(root).ambiguities(&sorts, AMBIGUITY_STEPS).into_iter().filter_map(finding).collect()
}

impl Checks<'_> {
    pub fn ambiguous_fragment(&mut self, span: Span, ambiguity: &Ambiguity) {
        let message = format!("this fragment has two trees\n{}", both_trees(self.program, ambiguity));
        self.report(Code::Ambiguous, Severity::Warning, span, message);
    }
}

impl Faults<'_> {
    pub fn unparsed_fragment(&mut self, place: Span, is_end: bool, symbol: &Symbol, expected: &[String]) {
        let found = if is_end {
            "it ends too early".to_owned()
        } else {
            format!("`{}` cannot stand here", place.of(self.program.text(self.module)))
        };
        let advice = match expected {
            [] => String::new(),
            _ if expected.len() > MOST_EXPECTED => {
                format!("\nExpected {}, or another.", expected[..MOST_EXPECTED].join(", "))
            }
            _ => format!("\nExpected {}.", expected.join(" or ")),
        };
        self.report(Code::SyntaxError, place, format!("this fragment is no `{symbol}`: {found}{advice}"));
    }

    pub fn unused_symbol(&mut self, span: Span, symbol: &Symbol) {
        self.report(
            Code::SyntaxError,
            span,
            format!("no production has `{symbol}`, so no fragment has a place for it"),
        );
    }

    pub fn syntax_definition(&mut self, syntax: &ast::SyntaxDefinition) {
        for (name, arguments) in &syntax.nonterminals {
            let mut arities = self.program.definitions_of(&name.name).map(|(_, it)| it.definition.parameters.len());
            match arities.next() {
                Some(taken) if taken != *arguments && arities.all(|other| other != *arguments) => {
                    let noun = if taken == 1 { "symbol" } else { "symbols" };
                    let message = format!("`{}` takes {taken} {noun} in brackets, not {arguments}", name.name);
                    self.report(Code::TypeMismatch, name.span, message);
                }
                _ => self.nonterminal(name),
            }
        }
    }

    pub fn nonterminal(&mut self, name: &Ident) {
        let program = self.program;
        let is_nonterminal = |(_, meaning): &(_, TypeMeaning)| *meaning == TypeMeaning::Nonterminal;
        let is_declared = program.type_names.declarations(&name.name).iter().any(is_nonterminal);
        if is_declared || self.module != program.root() || program.excuse(self.module, &name.name).is_some() {
            return;
        }
        let declared = program.visible_declarations().filter(|(_, it)| it.kind == SymbolKind::Nonterminal);
        let meant = nearest(&name.name, declared.map(|(_, it)| it.name.as_str()));
        self.report(Code::UnknownName, name.span, format!("unknown nonterminal `{}`{}", name.name, suggestion(meant)));
    }
}
