//! Regular-expression patterns.

use std::ops::Range;

use rascal_light_model::Span;
use rascal_light_model::core::Regex;

use super::goals::Search;
use super::{Interpreter, Run};
use crate::regex::{Classes, Source, group_name};
use crate::{Limit, Value};

/// Is told where in the text the expression was found.
type Found<'n, 'a> = &'n mut dyn FnMut(&mut Interpreter<'a>, Range<usize>) -> Run<Search>;

impl<'a> Interpreter<'a> {
    pub(super) fn match_regex(&mut self, regex: &Regex, text: &str, span: Span, next: Found<'_, 'a>) -> Run<Search> {
        let Source { text: source, groups } = Source::of(regex, &mut |expr| {
            let value = self.value(expr)?;
            self.operators.text(&value).map_err(|fault| self.fault(fault, expr.span))
        })?;
        let compiled = self
            .regexes
            .compile(&source, text, Classes::Unicode, &mut self.operators.meter)
            .map_err(|fault| self.fault(fault, span))?;

        let (mut searched, mut from) = (0, Some(0));
        while let Some(start) = from {
            let Some(captures) = compiled.captures_from_pos(text, start).map_err(|_| Limit::Steps)? else { break };
            let Some(whole) = captures.get(0) else { break };
            // As in Java, an empty match may follow directly on one that is not empty.
            let skipped =
                if whole.range().is_empty() { text[whole.end()..].chars().next().map(char::len_utf8) } else { Some(0) };
            from = skipped.map(|skipped| whole.end() + skipped);
            self.operators.meter.charge_each(4 + whole.end().saturating_sub(searched))?;
            searched = whole.end();
            let earlier = self.unobserved.len();
            for &(slot, span) in &groups {
                let group = Value::string(captures.name(&group_name(slot)).map_or("", |group| group.as_str()));
                if self.is_observed() {
                    self.unobserved.push((span, group.clone()));
                }
                self.bind_local(slot, group);
            }
            let search = next(self, whole.range());
            self.unobserved.truncate(earlier);
            match search? {
                Search::More => {}
                ended => return Ok(ended),
            }
        }
        self.operators.meter.charge_each(1 + text.len().saturating_sub(searched) / 4)?;
        Ok(Search::More)
    }
}
