//! What tags say: which are contracts, what `@allow` silences, and how a test is run.

use rascal_light_syntax::ast::{self, Ident, TagBody};

use super::Lowerer;
use crate::Code;
use crate::core::{ContractKind, Test};
use crate::link::ClauseSyntax;

pub fn contract_kind(tag: &ast::Tag) -> Option<ContractKind> {
    match tag.name.name.as_str() {
        "requires" => Some(ContractKind::Requires),
        "ensures" => Some(ContractKind::Ensures),
        "safe" => Some(ContractKind::Safe),
        _ => None,
    }
}

/// What the `@allow` tags among these list.
fn allowed_words(tags: &[ast::Tag]) -> impl Iterator<Item = &Ident> {
    tags.iter().filter_map(|tag| if let TagBody::Allow(words) = &tag.body { Some(words) } else { None }).flatten()
}

pub fn allowed_codes(tags: &[ast::Tag]) -> impl Iterator<Item = Code> {
    allowed_words(tags).filter_map(|word| Code::parse(&word.name))
}

fn ignores_tests(tags: &[ast::Tag]) -> bool {
    tags.iter().any(|tag| matches!(&*tag.name.name, "ignore" | "Ignore" | "ignoreInterpreter"))
}

impl<'p> Lowerer<'p> {
    pub fn tag_text(&self, tags: &[ast::Tag], name: &str) -> Option<&'p str> {
        tags.iter().find_map(|tag| match tag.body {
            TagBody::Text(text) if tag.name.name == name => Some(self.text(text).trim()),
            _ => None,
        })
    }

    /// Reports the unknown codes in `@allow`.
    pub fn check_tags(&mut self, tags: &[ast::Tag]) {
        for word in allowed_words(tags).filter(|word| Code::parse(&word.name).is_none()) {
            let codes: Vec<_> = Code::ALL.iter().map(|code| code.as_str()).collect();
            let message = format!("`{}` is not a diagnostic code\nThe codes are {}.", word.name, codes.join(", "));
            self.report(Code::UnknownName, word.span, message);
        }
    }

    /// The tags of anything but a function. A contract there would be ignored, and so seem to hold.
    pub fn check_other_tags(&mut self, tags: &[ast::Tag]) {
        self.check_tags(tags);
        for tag in tags.iter().filter(|tag| contract_kind(tag).is_some()) {
            self.report(Code::SyntaxError, tag.span, format!("expected a function after `@{}`", tag.name.name));
        }
    }

    /// None if no clause is a test.
    pub fn test_of(&self, clauses: &[ClauseSyntax], module_tags: &[ast::Tag]) -> Option<Test> {
        clauses.iter().find(|clause| clause.signature.is_some_and(|signature| signature.is_test))?;
        if ignores_tests(module_tags) || clauses.iter().any(|clause| ignores_tests(clause.tags)) {
            return Some(Test::Ignored);
        }
        let expected = clauses.iter().find_map(|clause| self.tag_text(clause.tags, "expected"));
        Some(expected.map_or(Test::Active, |name| Test::Expecting(name.into())))
    }
}
