//! Words the first syntax error of a text.

use std::ops::Range;

use tree_sitter::Tree;

use super::brackets::{Brackets, skip_layout};
use crate::budget::ParseBudget;
use crate::cst::Cst;
use crate::error::{MAX_RECOVERY_STEPS, NO_PATTERN};
use crate::grammar::{self, Stuck};
use crate::words::{is_space, leading_word};
use crate::{Span, SyntaxError, is_reserved};

/// Whole constructs: a token that gives one away, text to try it with, and its name. The first that fits is named.
const CONSTRUCTS: &[(&str, &str, &str)] = &[
    ("import", "import", "a declaration"),
    ("_closure_ahead", "assert", "a statement"),
    ("it", "it", "an expression"),
    ("_regex_ahead", "0", "a pattern"),
    ("true", "true", "a shape"),
    ("int", "int", "a type"),
    ("nonterminal", "X", "a symbol"),
    ("diagnostic_code", "x", "a diagnostic code"),
    ("identifier", "x", "a name"),
    ("integer", "0", "an integer"),
];

/// Tokens that end or separate things.
const CLOSERS: &[&str] = &["=>", ",", ";", ")", "]", "}", "case", "catch"];

/// Tokens that could also continue an expression, and so are named only where that is not meant.
const CONNECTORS: &[&str] = &[":", "=", ":=", "..", "|", "(", "{", ">", "while"];

/// Trying a token costs as much as finding the error did. Past this many steps, the error only says what was found.
const MAX_TRIAL_STEPS: usize = 200_000;

/// The error in a declaration that does not parse.
pub(super) fn explain(text: &str, budget: &ParseBudget) -> SyntaxError {
    Failure::find(text, 0..text.len(), "the end of the declaration", budget)
        .map_or_else(|| unexplained(text), |failure| failure.error(&failure.expected()))
}

/// The error in the expression at `window`, which is wrapped in a contract.
pub(crate) fn explain_expression(wrapped: &str, window: Range<usize>) -> SyntaxError {
    let budget = ParseBudget::new(MAX_RECOVERY_STEPS);
    let error = expression_error(wrapped, window, &budget);
    if budget.is_spent() { SyntaxError::too_many_steps() } else { error }
}

fn expression_error(wrapped: &str, window: Range<usize>, budget: &ParseBudget) -> SyntaxError {
    let expression = wrapped.get(window.clone()).unwrap_or_default();
    const END: &str = "the end of the expression";
    // The contract's braces must not pair up with those of the expression.
    let mut braces = Brackets::new(wrapped, window.start - 1);
    while braces.next().is_some() && !braces.open.is_empty() {}
    let wrapped = if braces.open.is_empty() { wrapped } else { wrapped.strip_suffix('}').unwrap_or(wrapped) };
    let Some(failure) = Failure::find(wrapped, window.clone(), END, budget) else { return unexplained(expression) };
    if braces.open.is_empty() && braces.offset <= window.end.min(failure.stuck.offset) {
        let end = braces.offset - window.start;
        return SyntaxError::new(format!("expected {END}, found `}}`"), span(end - 1..end));
    }
    let mut expected = failure.expected();
    let before = wrapped.get(window.start..failure.stuck.offset).unwrap_or_default();
    if Brackets::after(before).open.is_empty() && expected == ["`}`"] {
        expected = vec![END.to_owned()];
    }
    let error = failure.error(&expected);
    let shift = |offset: u32| (offset as usize).clamp(window.start, window.end) as u32 - window.start as u32;
    SyntaxError { span: Span::new(shift(error.span.start), shift(error.span.end)), ..error }
}

fn unexplained(text: &str) -> SyntaxError {
    let start = text.len() - skip_layout(text).len();
    SyntaxError::new("this is not valid Rascal", span(start..start + next_token(skip_layout(text)).len()))
}

struct Failure<'a> {
    text: &'a str,
    tree: Tree,
    stuck: Stuck,
    candidates: Vec<String>,
    /// The token before the error.
    previous: Range<usize>,
    /// The token that does not fit; empty at the end of the text.
    found: Range<usize>,
    end_name: &'static str,
    budget: &'a ParseBudget,
    trial_steps: usize,
}

impl<'a> Failure<'a> {
    fn find(text: &'a str, window: Range<usize>, end_name: &'static str, budget: &'a ParseBudget) -> Option<Self> {
        let mut tree = grammar::parse_invalid(text, budget)?;
        let cst = Cst::new(&tree, 0..text.len());
        grammar::forget_errors(&mut tree, text);
        let before = budget.used();
        let stuck = grammar::first_error(text, Some(&tree), budget)?;
        let trial_steps = budget.used() - before;
        let tokens = cst.root(0).descendants().filter(|node| node.is_leaf() && node.kind() != "comment");
        let previous = tokens.map(|node| node.span()).take_while(|span| span.end as usize <= stuck.offset).last();
        let previous = previous.map_or(0..0, |span| span.start as usize..span.end as usize);

        let after = text.get(stuck.offset.min(window.end)..window.end)?.trim_start_matches(is_space);
        let start = window.end - after.len();
        let found = start..start + next_token(after).len();
        Some(Self { text, tree, stuck, candidates: stuck.candidates(), previous, found, end_name, budget, trial_steps })
    }

    fn slice(&self, range: &Range<usize>) -> &'a str {
        self.text.get(range.clone()).unwrap_or_default()
    }

    fn may_accept(&self, token: &str) -> bool {
        self.candidates.iter().any(|candidate| candidate == token)
    }

    /// Whether inserting `insertion` at `offset` lets the parser get past what is now at `goal`.
    fn gets_past(&self, offset: usize, insertion: &str, goal: usize) -> bool {
        if self.trial_steps > MAX_TRIAL_STEPS {
            return false;
        }
        let Some((before, after)) = self.text.split_at_checked(offset) else { return false };
        let mut tree = self.tree.clone();
        grammar::edit(&mut tree, self.text, offset..offset, insertion);
        grammar::first_error(&format!("{before}{insertion}{after}"), Some(&tree), self.budget)
            .is_none_or(|stuck| stuck.offset > goal)
    }

    /// The parser's tables offer too much, so each token is tried out.
    fn accepts(&self, token: &str, sample: &str) -> bool {
        let offset = self.found.start.max(self.stuck.offset);
        self.may_accept(token) && self.gets_past(offset, &format!(" {sample} "), offset + 1)
    }

    fn expected(&self) -> Vec<String> {
        let accepted =
            |tokens: &'static [&'static str]| tokens.iter().copied().filter(|token| self.accepts(token, token));
        let mut tokens: Vec<&str> = accepted(CLOSERS).collect();
        // After a whole item, a name could only start a keyword argument without its comma.
        let after_item = tokens.contains(&",") && !matches!(self.slice(&self.previous), "(" | "[");
        let construct = CONSTRUCTS.iter().find(|(token, sample, _)| !after_item && self.accepts(token, sample));
        let after_operand = self.may_accept("&&") || self.may_accept(":=") || after_item;
        if construct.is_some() {
            tokens.retain(|&token| token != ";" && token != ",");
        } else if tokens.contains(&"=>") {
            tokens.push(":");
        } else if after_operand && tokens.iter().all(|&token| token == ",") {
            let enders: &[&str] = if tokens.is_empty() { &[":=", ":", "|", ">"] } else { &[">"] };
            tokens.extend(accepted(enders).take(1));
        } else if !after_operand && tokens.iter().all(|&token| token == ";") {
            tokens.extend(accepted(CONNECTORS));
        }
        if construct.is_none() && tokens.is_empty() {
            tokens.extend(accepted(&["[", "(", ":", "=", "\""]));
        }
        let construct = construct.map(|(.., name)| (*name).to_owned());
        construct.into_iter().chain(tokens.iter().map(|token| format!("`{token}`"))).collect()
    }

    fn error(&self, expected: &[String]) -> SyntaxError {
        if let Some(error) = self.lexical_error() {
            return error;
        }
        let found = match self.slice(&self.found) {
            "" => self.end_name.to_owned(),
            "`" => "a backquote".to_owned(),
            token if token.starts_with(|c: char| c.is_ascii_graphic() || c.is_alphanumeric()) => format!("`{token}`"),
            token => format!("the character U+{:04X}", token.chars().next().map_or(0, u32::from)),
        };
        let message = match expected {
            [] => format!("unexpected {found}"),
            [only] => format!("expected {only}, found {found}"),
            [others @ .., last] => format!("expected {} or {last}, found {found}", others.join(", ")),
        };
        if let Some(word) = self.reserved_name() {
            let name = self.slice(word);
            let message = format!("{message}; `{name}` is a reserved word: write `\\{name}` to use it as a name");
            return SyntaxError::new(message, span(word.clone()));
        }
        let wants_construct = CONSTRUCTS.iter().any(|(.., name)| expected.first().is_some_and(|first| first == name));
        if matches!(self.slice(&self.found), ":=" | "!:=") && !wants_construct {
            return SyntaxError::new(format!("{message}: {NO_PATTERN}"), span(self.found.clone()));
        }
        // What is missing at the end of a line is shown there, not on the next line that has code.
        let is_missing = self.found.is_empty()
            || (self.slice(&(self.previous.end..self.found.start)).contains('\n')
                && expected.iter().any(|token| token == "`;`"));
        SyntaxError::new(
            message,
            span(if is_missing && !self.previous.is_empty() { &self.previous } else { &self.found }.clone()),
        )
    }

    /// A reserved word at or just before the error, if the parser gets further when it is escaped.
    fn reserved_name(&self) -> Option<&Range<usize>> {
        let helps = |word: &Range<usize>, goal| is_reserved(self.slice(word)) && self.gets_past(word.start, "\\", goal);
        // In a misplaced `else x;` or `case p`, the word would pass as the name of a type.
        let next = leading_word(skip_layout(self.slice(&(self.found.end..self.text.len()))));
        if (next.is_empty() || is_reserved(next)) && helps(&self.found, self.found.end + 1) {
            return Some(&self.found);
        }
        helps(&self.previous, self.found.start + 1).then_some(&self.previous)
    }

    fn lexical_error(&self) -> Option<SyntaxError> {
        let found = self.slice(&self.found);
        if found == "/*" {
            return Some(SyntaxError::new("expected `*/`: this comment is never closed", span(self.found.clone())));
        }
        if let Some(quote) = self.runaway_string() {
            return Some(SyntaxError::new("expected `\"`: this string is never closed", span(quote..quote + 1)));
        }
        if self.may_accept("concrete_content") && found.starts_with('>') {
            return Some(SyntaxError::new(
                "expected `\\>`: in concrete syntax, `>` must be escaped",
                span(self.found.clone()),
            ));
        }
        if !self.may_accept("string_content") {
            return None;
        }
        let message = match found.chars().next()? {
            '\\' => "expected an escape such as `\\n`, `\\\\` or `\\u00E9` after the backslash".to_owned(),
            c => format!("expected `\\{c}`: in a string, `{c}` must be escaped"),
        };
        Some(SyntaxError::new(message, span(self.found.clone())))
    }

    /// The quote of a string that lacks its partner. It may have taken the opening quote of the next string for one.
    fn runaway_string(&self) -> Option<usize> {
        let last = Brackets::after(self.text).open.into_iter().find(|opener| opener.mark == b'"')?;
        let mut brackets = Brackets::new(self.text.get(..self.found.end)?, 0);
        while brackets.next().is_some() {
            let rest = self.text.get(brackets.offset..).unwrap_or_default();
            let leaves_line = rest.strip_prefix('\n').is_some_and(|next| !next.trim_start().starts_with('\''));
            if let Some(quote) = brackets.open_string().filter(|_| leaves_line) {
                return Some(quote.offset);
            }
        }
        (self.found.is_empty() && self.may_accept("string_content")).then_some(last.offset)
    }
}

fn next_token(text: &str) -> &str {
    const OPERATORS: &[&str] =
        &["<==>", "==>", "!:=", ":=", "=>", "==", "!=", "<=", ">=", "<-", "&&", "||", "::", "..", "+=", "-=", "/*"];
    const LONGEST_SHOWN: usize = 40;
    let length = match leading_word(text).len() {
        0 => OPERATORS
            .iter()
            .find(|&&operator| text.starts_with(operator))
            .map_or(text.ceil_char_boundary(1), |operator| operator.len()),
        word => word.min(LONGEST_SHOWN),
    };
    text.get(..length).unwrap_or_default()
}

fn span(range: Range<usize>) -> Span {
    Span::new(range.start as u32, range.end as u32)
}
