//! Literals.

use num_bigint::BigInt;

use super::Converter;
use crate::ast::*;
use crate::cst::Node;
use crate::words::is_indentation;
use crate::{MAX_DIGITS, Span, SyntaxError};

impl Converter<'_> {
    /// `None` if the node is no literal.
    pub(super) fn literal(&mut self, node: Node) -> Option<Literal> {
        let text = self.text(node);
        Some(match node.kind() {
            "boolean" => Literal::Bool(text == "true"),
            "integer" | "negative_integer" => Literal::Int(self.integer(node)),
            "real" => Literal::Real(text.trim_end_matches(['d', 'D', 'f', 'F']).to_owned()),
            "rational" => {
                let (numerator, denominator) = text.split_once('r')?;
                let denominator = if denominator.is_empty() { "1" } else { denominator };
                Literal::Rational(Box::new((self.digits(node, numerator, 10), self.digits(node, denominator, 10))))
            }
            "datetime" => Literal::DateTime(text.trim_matches('$').to_owned()),
            "string" => {
                let mut parts = self.string_parts(node);
                match parts.as_mut_slice() {
                    [] => Literal::Str(String::new()),
                    [StringPart::Text(text)] => Literal::Str(std::mem::take(text)),
                    _ => Literal::Template(parts),
                }
            }
            "location" => Literal::Location(node.items().map(|part| self.location_part(part)).collect()),
            "regex" => {
                let modifiers = self.text(node.child("regex_end")).trim_start_matches('/').to_owned();
                Literal::Regex(Regex { parts: self.regex_parts(node), modifiers })
            }
            _ => return None,
        })
    }

    pub(super) fn integer(&mut self, node: Node) -> BigInt {
        if node.kind() == "negative_integer" {
            return -self.integer(node.child("integer"));
        }
        let text = self.text(node);
        match text.strip_prefix("0x").or_else(|| text.strip_prefix("0X")) {
            Some(digits) => self.digits(node, digits, 16),
            None => self.digits(node, text, if text.starts_with('0') { 8 } else { 10 }),
        }
    }

    fn digits(&mut self, node: Node, digits: &str, radix: u32) -> BigInt {
        if digits.len() > MAX_DIGITS {
            self.errors.push(SyntaxError::too_many_digits(node.span()));
            return BigInt::ZERO;
        }
        BigInt::parse_bytes(digits.as_bytes(), radix).unwrap_or_default()
    }

    fn string_parts(&mut self, parent: Node) -> Vec<StringPart> {
        let mut parts = Vec::new();
        // Text is read from the source, between the marks and holes around it.
        let mut text_start = None;
        for child in parent.children() {
            let is_mark = matches!(child.kind(), "\"" | "<" | ">");
            if !is_mark && !matches!(child.kind(), "interpolation" | "template") {
                continue;
            }
            let raw = text_start.map_or("", |start| Span::new(start, child.span().start).of(self.text));
            text_start = Some(child.span().end);
            let Decoded { text, indent } = decode(raw);
            if !text.is_empty() {
                parts.push(StringPart::Text(text));
            }
            match child.kind() {
                "interpolation" => parts.push(StringPart::Hole { value: self.expression(child.first_item()), indent }),
                "template" => parts.extend(self.nested(child, |this| this.template(child)).flatten()),
                _ => {}
            }
        }
        parts
    }

    fn template(&mut self, hole: Node) -> Option<StringPart> {
        let (node, span) = (hole.first_item(), hole.span());
        let mut conditions = self.conditions(node);
        let body = self.template_body(node.field("body"));
        if let ("while_template" | "do_template", Some(second)) = (node.kind(), conditions.get(1)) {
            self.errors.push(SyntaxError::new("expected `)`: in a string, `while` takes one condition", second.span));
        }
        Some(match node.kind() {
            "if_template" => {
                let otherwise = node.optional("else").map(|otherwise| self.template_body(otherwise));
                StringPart::If { conditions, then: body, otherwise, span }
            }
            "for_template" => StringPart::For { generators: conditions, body, span },
            "while_template" => StringPart::While { condition: conditions.pop()?, body, span },
            _ => StringPart::DoWhile { body, condition: conditions.pop()?, span },
        })
    }

    fn template_body(&mut self, node: Node) -> TemplateBody {
        TemplateBody {
            before: node.fields("before").map(|statement| self.statement(statement)).collect(),
            parts: self.string_parts(node),
            after: node.fields("after").map(|statement| self.statement(statement)).collect(),
        }
    }

    fn location_part(&mut self, node: Node) -> LocationPart {
        match node.kind() {
            "interpolation" => LocationPart::Hole(self.expression(node.first_item())),
            _ => LocationPart::Text(self.text(node).to_owned()),
        }
    }

    fn regex_parts(&mut self, parent: Node) -> Vec<RegexPart> {
        let convert = |node: Node| match node.kind() {
            "regex_content" => Some(RegexPart::Text(decode_regex(self.text(node)))),
            "regex_variable" if node.has_child(":") => {
                self.nested(node, |this| RegexPart::Group(this.name(node), this.regex_parts(node)))
            }
            "regex_variable" => Some(RegexPart::Use(self.name(node))),
            _ => None,
        };
        parent.items().filter_map(convert).collect()
    }
}

pub(super) struct Decoded {
    pub text: String,
    /// The indentation of a hole that follows the text.
    indent: String,
}

pub(super) fn decode(raw: &str) -> Decoded {
    let mut text = String::with_capacity(raw.len());
    let mut last_margin = None;
    let mut rest = raw;
    while let Some(index) = rest.find(['\\', '\r', '\n']) {
        let (plain, special) = rest.split_at(index);
        text.push_str(plain);
        if let Some(line) = special.strip_prefix('\n').or_else(|| special.strip_prefix("\r\n")) {
            text.push('\n');
            let after_margin = line.trim_start_matches(is_indentation).strip_prefix('\'');
            last_margin = after_margin.map(|_| text.len());
            rest = after_margin.unwrap_or(line);
        } else {
            let (c, after) = unescape(special);
            text.push(c);
            rest = after;
        }
    }
    text.push_str(rest);
    let line = last_margin.and_then(|start| text.get(start..)).unwrap_or_default();
    let indent = line.chars().map(|c| if c == '\t' { c } else { ' ' }).collect();
    Decoded { text, indent }
}

/// The character that `text` starts with, escaped or not, and the text after it.
pub(super) fn unescape(text: &str) -> (char, &str) {
    let mut chars = text.chars();
    let c = match chars.next() {
        Some('\\') => chars.next().unwrap_or('\\'),
        other => return (other.unwrap_or_default(), chars.as_str()),
    };
    let rest = chars.as_str();
    let code = match c {
        'a' => hexadecimal(rest, 2),
        'u' => hexadecimal(rest, 4).map(|(high, after)| {
            // Two escapes may spell one character, as in UTF-16.
            match (high, after.strip_prefix("\\u").and_then(|low| hexadecimal(low, 4))) {
                (0xD800..0xDC00, Some((low @ 0xDC00..0xE000, after))) => {
                    (0x10000 + ((high - 0xD800) << 10) + (low - 0xDC00), after)
                }
                _ => (high, after),
            }
        }),
        'U' => hexadecimal(rest, 6),
        'b' => Some((0x8, rest)),
        't' => Some((0x9, rest)),
        'n' => Some((0xA, rest)),
        'f' => Some((0xC, rest)),
        'r' => Some((0xD, rest)),
        _ => None,
    };
    code.map_or((c, rest), |(code, after)| (char::from_u32(code).unwrap_or(char::REPLACEMENT_CHARACTER), after))
}

fn hexadecimal(text: &str, length: usize) -> Option<(u32, &str)> {
    let (digits, rest) = text.split_at_checked(length)?;
    Some((u32::from_str_radix(digits, 16).ok()?, rest))
}

fn decode_regex(raw: &str) -> String {
    let mut text = String::with_capacity(raw.len());
    let mut chars = raw.chars();
    while let Some(c) = chars.next() {
        match (c, (c == '\\').then(|| chars.next()).flatten()) {
            (_, Some(escaped @ ('/' | '<' | '>'))) => text.push(escaped),
            (_, escaped) => text.extend([c].into_iter().chain(escaped)),
        }
    }
    text.replace("\r\n", "\n")
}
