//! Traversals.

use std::ops::Range;

use rascal_light_model::core::{Case, Pattern, PatternKind, Pitfall, Strategy, Visit};
use rascal_light_model::{Dialect, Name, Span, Type};

use super::expressions::Evaluated;
use super::goals::Next;
use super::trees::Descent;
use super::{Call, Interpreter, Run, Unwind};
use crate::trees::Tree;
use crate::{Fields, Value};

/// One pass over a value.
struct Pass<'v> {
    visit: &'v Visit,
    top_down: bool,
    breaks: bool,
    /// The cases are repeated on each node, for as long as one replaces.
    repeats: bool,
    /// Strings are scanned in both readings.
    scans_strings: bool,
    /// They are scanned in the interpreter's.
    interpreter_scans: bool,
    descent: Descent,
    span: Span,
}

/// What a pass made of a value.
#[derive(Default)]
struct Visited {
    replacement: Option<Value>,
    matched: bool,
}

impl Visited {
    fn current<'v>(&'v self, original: &'v Value) -> &'v Value {
        self.replacement.as_ref().unwrap_or(original)
    }

    fn then(self, later: Self) -> Self {
        Self { replacement: later.replacement.or(self.replacement), matched: self.matched || later.matched }
    }
}

/// What the children of one value came to.
#[derive(Default)]
struct Changes {
    replaced: bool,
    matched: bool,
}

fn is_regex(pattern: &Pattern) -> bool {
    matches!(pattern.kind, PatternKind::Regex(_))
}

/// The declared type of a part of a collection, map (0 for keys, 1 for values) or tuple.
fn part_type(whole: &Type, index: usize) -> &Type {
    match whole.bound() {
        Type::List(element) | Type::Set(element) => element,
        Type::Map(fields) => fields.get(index).map_or(&Type::Value, |field| &field.ty),
        Type::Tuple(fields) => fields.get(index).map_or(&Type::Value, |field| &field.ty),
        _ => &Type::Value,
    }
}

impl<'a> Interpreter<'a> {
    pub(super) fn visit(&mut self, visit: &Visit, span: Span) -> Run<Option<Value>> {
        let mut subject = self.value(&visit.subject)?;
        let fixed_point = matches!(visit.strategy, Strategy::Innermost | Strategy::Outermost);
        let interpreted = visit.dialect == Dialect::Rascal;
        let pass = Pass {
            visit,
            interpreter_scans: interpreted
                && visit.cases.iter().any(|case| case.pattern.may_match_string())
                && self.options.by_the_manual != Some(self.site(visit.keyword)),
            top_down: matches!(visit.strategy, Strategy::TopDown | Strategy::TopDownBreak | Strategy::Outermost),
            breaks: matches!(visit.strategy, Strategy::TopDownBreak | Strategy::BottomUpBreak),
            repeats: fixed_point && interpreted,
            scans_strings: subject.as_str().is_some() || visit.cases.iter().any(|case| is_regex(&case.pattern)),
            descent: self.descent(visit.cases.iter().map(|case| &case.pattern), true),
            span,
        };
        while let Some(result) = self.traverse(&pass, &subject, &Type::Value)?.replacement {
            let again = fixed_point && !pass.repeats && self.differs(&subject, &result)?;
            subject = result;
            if !again {
                break;
            }
        }
        self.observed(span, subject)
    }

    fn differs(&mut self, before: &Value, after: &Value) -> Run<bool> {
        self.operators.meter.charge_comparison(before, after)?;
        Ok(before != after)
    }

    /// `ty` is the declared type of the value's position.
    fn traverse(&mut self, pass: &Pass, value: &Value, ty: &Type) -> Run<Visited> {
        self.step(|this| {
            if let Some(text) = value.as_str()
                && (pass.scans_strings || pass.interpreter_scans)
                && (pass.visit.dialect == Dialect::Light || !text.is_empty())
            {
                return this.scan(pass, text);
            }
            let [first, second] =
                if pass.top_down { [Self::rewrite, Self::descend] } else { [Self::descend, Self::rewrite] };
            let visited = first(this, pass, value, ty)?;
            if visited.matched && pass.breaks {
                return Ok(visited);
            }
            let later = second(this, pass, visited.current(value), ty)?;
            Ok(visited.then(later))
        })
    }

    /// Applies the cases to the value itself.
    fn rewrite(&mut self, pass: &Pass, value: &Value, ty: &Type) -> Run<Visited> {
        let mut visited = Visited::default();
        loop {
            let subject = visited.current(value);
            let (new, span) = match self.first_case(&pass.visit.cases, subject) {
                Err(Unwind::Insert(new, span)) => (new, span),
                outcome => return Ok(Visited { matched: outcome?.is_some() || visited.matched, ..visited }),
            };
            if !new.fits(ty, self.types) {
                return Err(self.misfit(&new, "the place of the value that it replaces", ty, span));
            }
            let again = pass.repeats
                && value.as_str().is_none()
                && (self.differs(subject, &new)? || self.falls_into(Pitfall::EndlessRewrite, pass.visit.keyword));
            visited = Visited { replacement: Some(new), matched: true };
            if !again {
                return Ok(visited);
            }
        }
    }

    fn child(&mut self, pass: &Pass, child: &Value, ty: &Type, changes: &mut Changes) -> Run<Value> {
        let visited = self.traverse(pass, child, ty)?;
        changes.matched |= visited.matched;
        changes.replaced |= visited.replacement.is_some();
        Ok(visited.replacement.unwrap_or_else(|| child.clone()))
    }

    /// Traverses the children of the value.
    fn descend(&mut self, pass: &Pass, value: &Value, ty: &Type) -> Run<Visited> {
        if let Some(tree) = value.as_tree(self.types)
            && let Some(children) = self.entered(tree, pass.descent, pass.visit.keyword)?
        {
            return self.descend_tree(pass, tree, &children);
        }
        let mut changes = Changes::default();
        let order = self.options.order.within(value);
        let rebuilt = match value {
            Value::Constructor(_, fields) | Value::Node(_, fields) => {
                let (positional, keywords) = self.descend_fields(pass, (value, ty), fields, &mut changes)?;
                let mut rewrite_functions = pass.visit.rewrite_functions.iter().filter(|_| changes.replaced);
                match rewrite_functions.find(|(id, _)| matches!(value, Value::Constructor(own, _) if own == id)) {
                    Some((_, overloads)) => {
                        let call = Call { arguments: &positional, keywords: &keywords, span: pass.visit.keyword };
                        self.call_by_name(overloads, call)?.map(Ok)
                    }
                    None => changes.replaced.then(|| Ok(value.with_fields(fields.with_all(positional, keywords)))),
                }
            }
            Value::Map(map) => {
                let mut entries = Vec::new();
                for (key, value) in order.arrange(map.iter()) {
                    let key = self.child(pass, key, part_type(ty, 0), &mut changes)?;
                    entries.push((key, self.child(pass, value, part_type(ty, 1), &mut changes)?));
                }
                changes.replaced.then(|| self.operators.map(entries))
            }
            _ => {
                let mut parts = Vec::new();
                for (index, part) in order.arrange(value.children()).enumerate() {
                    parts.push(self.child(pass, part, part_type(ty, index), &mut changes)?);
                }
                changes.replaced.then(|| match value {
                    Value::Tuple(_) => Ok(Value::Tuple(parts.into())),
                    Value::List(_) => Ok(Value::List(parts.into())),
                    _ => self.operators.set(parts),
                })
            }
        };
        let replacement = rebuilt.map(|rebuilt| self.placed(rebuilt, pass.span)).transpose()?;
        Ok(Visited { replacement, matched: changes.matched })
    }

    fn descend_tree(&mut self, pass: &Pass, tree: Tree, children: &[Value]) -> Run<Visited> {
        let (mut changes, mut visited) = (Changes::default(), Vec::new());
        for child in children {
            let ty = child.as_tree(self.types).map_or(Type::Value, |it| self.program.constructed_type(it.id));
            visited.push(self.child(pass, child, &ty, &mut changes)?);
        }
        if changes.replaced && pass.descent == Descent::Insides {
            // Only other trees in the same places make a tree again.
            let is_alike = |(old, new): (&Value, &Value)| {
                old.as_tree(self.types).zip(new.as_tree(self.types)).is_some_and(|(a, b)| a.symbol == b.symbol)
            };
            visited = match (children, &visited[..]) {
                ([production, Value::List(old)], [same, Value::List(new)])
                    if production == same && old.len() == new.len() && old.iter().zip(new.iter()).all(is_alike) =>
                {
                    new.to_vec()
                }
                _ => return Err(self.unsupported("a change to what a parse tree is built from", pass.visit.keyword)),
            };
        }
        if changes.replaced && tree.own_text().is_some() {
            return Err(self.unsupported("a replacement inside a token", pass.visit.keyword));
        }
        let are_members = tree.children().into_iter().map(|child| child.position.is_some());
        let replacement = changes.replaced.then(|| tree.with_children(visited.into_iter().zip(are_members)));
        Ok(Visited { replacement, matched: changes.matched })
    }

    fn descend_fields(
        &mut self,
        pass: &Pass,
        (value, ty): (&Value, &Type),
        fields: &Fields,
        changes: &mut Changes,
    ) -> Run<Evaluated> {
        let constructor = if let Value::Constructor(id, _) = value { Some(self.types.constructor(*id)) } else { None };
        let bindings: Vec<_> = match ty.bound() {
            Type::Data(data, arguments) => {
                self.types.data(*data).parameters.iter().cloned().zip(arguments.iter().cloned()).collect()
            }
            _ => Vec::new(),
        };
        let instance =
            |declared: Option<&Type>| declared.map_or(Type::Value, |declared| declared.substitute(&bindings));
        let positional_type = |index: usize| Some(&constructor?.fields.get(index)?.ty);
        let keyword_type = |name: &Name| {
            constructor?
                .keywords
                .iter()
                .find(|(field, _)| field.name.as_ref() == Some(name))
                .map(|(field, _)| &field.ty)
        };
        let (mut positional, mut keywords) = (Vec::with_capacity(fields.len()), Vec::new());
        for (index, child) in fields.iter().enumerate() {
            positional.push(self.child(pass, child, &instance(positional_type(index)), changes)?);
        }
        for (name, child) in fields.keywords() {
            keywords.push((name.clone(), self.child(pass, child, &instance(keyword_type(name)), changes)?));
        }
        Ok((positional, keywords))
    }

    /// Tries the cases on each suffix that is not empty, and goes on after what a case has replaced.
    fn scan(&mut self, pass: &Pass, text: &str) -> Run<Visited> {
        let (mut result, mut rest) = (String::new(), text);
        let mut changes = Changes::default();
        while let Some(first) = rest.chars().next() {
            let mut found = 0..rest.len();
            let mut consumed = 0;
            let applied = self.scan_cases(&pass.visit.cases, rest, &mut found);
            if !pass.scans_strings && rest.len() < text.len() && !matches!(applied, Ok(false)) {
                self.falls_into(Pitfall::StringSuffix, pass.visit.keyword);
            }
            match applied {
                Err(Unwind::Insert(Value::Str(new), _)) => {
                    changes = Changes { replaced: true, matched: true };
                    self.operators.meter.charge_each(new.len() / 8)?;
                    result.extend([&rest[..found.start], &new]);
                    self.operators.meter.check_weight(result.len() as u64 / 8)?;
                    consumed = found.end;
                }
                Err(Unwind::Insert(new, span)) => {
                    return Err(self.misfit(&new, "a part of a string", &Type::Str, span));
                }
                outcome => changes.matched |= outcome?,
            }
            if consumed == 0 {
                result.push(first);
                consumed = first.len_utf8();
            }
            rest = &rest[consumed..];
        }
        Ok(Visited { replacement: changes.replaced.then(|| Value::string(result)), matched: changes.matched })
    }

    /// Whether a case applied. `found` is left at the part of the suffix that it matched.
    fn scan_cases(&mut self, cases: &[Case], suffix: &str, found: &mut Range<usize>) -> Run<bool> {
        for case in cases {
            let applied = if let PatternKind::Regex(regex) = &case.pattern.kind {
                let search = |this: &mut Self, next: Next<'_, 'a>| {
                    this.match_regex(regex, suffix, case.pattern.span, &mut |this, range| {
                        *found = range;
                        this.guard(case.guard.as_ref(), next)
                    })
                };
                self.first_success(case.retry, search, |this| this.eval(&case.body))?
            } else {
                *found = 0..suffix.len();
                self.operators.meter.charge_each(suffix.len() / 8)?;
                self.case(case, &Value::string(suffix))?
            };
            if applied.is_some() {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
