//! Building, parsing and matching parse trees.

use rascal_light_model::core::{Expr, Item, ModuleId, Pattern, PatternKind, Primitive};
use rascal_light_model::trees::{self as grammar, Failure, Input, Sight};
use rascal_light_model::{Name, Span, Type};

use super::collections::{may_match, star_sizes};
use super::goals::{Next, Search, each};
use super::{Interpreter, Run};
use crate::operators::{Computed, Fault, position};
use crate::trees::{Origin, Tree, arguments, build, field, form};
use crate::{Limit, Value};

/// How many of the parser's steps count as one of a run.
const PARSER_STEPS: u64 = 4;

/// Which children of a tree a traversal enters.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Descent {
    /// As in any constructor.
    Fields,
    /// The same, but not those of a lexical.
    Syntax,
    /// Literals, layout and characters too.
    All,
    /// The fields of its `appl`: the production, and the list of children.
    Insides,
}

impl<'a> Interpreter<'a> {
    pub(super) fn quote(&mut self, fragment: &grammar::Tree, operands: &[Expr]) -> Run<Value> {
        // The term tests that the holes fit.
        let values = operands.iter().map(|operand| self.value(operand)).collect::<Run<Vec<_>>>()?;
        self.operators.meter.charge_each(fragment.nodes.len())?;
        Ok(build(fragment, fragment.root(), &values[1..], None, self.types))
    }

    pub(super) fn parse(&mut self, ty: &Type, module: ModuleId, text: &Value, origin: Option<&Value>) -> Computed {
        let (Some(symbol), Value::Str(text), None | Some(Value::Loc(_))) = (self.types.symbol(ty), text, origin) else {
            return Err(match text {
                Value::Loc(_) => Fault::Unsupported("parsing a file".into()),
                _ => self.operators.undefined("parsing", [text].into_iter().chain(origin)),
            });
        };
        let meter = &mut self.operators.meter;
        let allowed = meter.budget.steps.saturating_sub(meter.used).saturating_mul(PARSER_STEPS);
        let mut steps = allowed;
        let parsed = self.program.parser(module).parse(&symbol, &Input::from(text.as_str()), &mut steps);
        meter.charge((allowed - steps) / PARSER_STEPS)?;
        let origin = Origin::new(origin.and_then(|it| if let Value::Loc(file) = it { Some(file) } else { None }), text);
        let place = |range| Value::Loc(origin.source(range).location().into());
        match parsed {
            Ok(tree) => Ok(build(&tree, tree.root(), &[], Some(&origin), self.types)),
            Err(Failure::Unexpected { at, .. }) => {
                Err(Fault::Throw("ParseError", vec![place(at..(at + 1).min(text.chars().count()))]))
            }
            Err(Failure::Ambiguous(it)) => {
                let texts = [self.types.grammar().sort(it.sort).symbol.to_string(), it.trees[0].text(it.range.clone())];
                Err(Fault::Throw("Ambiguity", [place(it.range)].into_iter().chain(texts.map(Value::string)).collect()))
            }
            Err(Failure::OutOfSteps) => Err(Limit::Steps.into()),
            Err(Failure::Undefined) => {
                Err(Fault::Unsupported(format!("parsing `{symbol}` where it is not defined").into()))
            }
        }
    }

    /// None for what is done to a tree as to any constructor.
    pub(super) fn operate_on_tree(
        &mut self,
        primitive: &Primitive,
        tree: Tree,
        rest: &[Option<Value>],
    ) -> Option<Computed> {
        let has_label = |name| tree.production.parts.iter().any(|part| part.symbol.label() == Some(name));
        let is_unlisted = |name: &Name| {
            self.program.is_unlisted_field(tree.id, name)
                && self.types.constructor(tree.id).fields.iter().all(|field| field.name.as_ref() != Some(name))
        };
        let unsupported = |what: &str| Err(Fault::Unsupported(format!("{what} of a parse tree").into()));
        Some(match (primitive, rest) {
            (Primitive::Field(name), _) if is_unlisted(name) => field(tree, name, self.program),
            (Primitive::Annotation(name, _), _) if name == "loc" => field(tree, "src", self.program),
            (Primitive::Has(name) | Primitive::FieldIsSet(name), _) if has_label(name) || name == "src" => {
                Ok(true.into())
            }
            (Primitive::Subscript, [Some(Value::Int(index))]) if tree.is_enumerable() => {
                position(index, tree.members().len()).map(|at| tree.members()[at].clone())
            }
            (Primitive::SetField(name), _) if is_unlisted(name) => unsupported("a change to a keyword field"),
            (Primitive::SetAnnotation(_), _) => unsupported("an annotation"),
            (Primitive::Subscript | Primitive::SetSubscript | Primitive::Slice | Primitive::SetSlice, _) => {
                unsupported("a subscript or slice")
            }
            _ => return None,
        })
    }

    /// `appl(..)` and `char(..)`.
    pub(super) fn tree_as_node(&mut self, tree: Tree, span: Span) -> Run<Value> {
        let (name, fields) = form(tree, self.program).map_err(|fault| self.fault(fault, span))?;
        self.operators.meter.charge(fields[0].weight() + tree.members().len() as u64)?;
        Ok(Value::node(name, fields))
    }

    /// The items against the elements of a list from this one on.
    pub(super) fn match_elements(
        &mut self,
        items: &[Item],
        list: Tree,
        from: usize,
        next: Next<'_, 'a>,
    ) -> Run<Search> {
        let rest = &list.members()[from..];
        let Some((item, later)) = items.split_first() else { return self.provided(rest.is_empty(), next) };
        if !item.star {
            let Some(element) = rest.first() else { return Ok(Search::More) };
            return self.matches(&item.pattern, element, &mut |this| this.match_elements(later, list, from + 1, next));
        }
        let (needs_some, sublist) = match &item.pattern.kind {
            PatternKind::All(parts) => (true, parts.last().unwrap_or(&item.pattern)),
            _ => (false, &item.pattern),
        };
        let Some(inner) = sublist.parts().next() else { return Ok(Search::More) };
        each(star_sizes(rest.len(), later).into_iter().flatten().filter(|&size| size > 0 || !needs_some), |size| {
            if let (Some(Item { pattern, star: false }), Some(element)) = (later.first(), rest.get(size))
                && !may_match(pattern, element)
            {
                return Ok(Search::More);
            }
            self.operators.meter.charge_each(size)?;
            let taken = list.sublist(from..from + size);
            self.matches(inner, &taken, &mut |this| this.match_elements(later, list, from + size, next))
        })
    }

    /// What a traversal that looks for these patterns enters. Rascal's `visit` passes over lexicals if all are
    /// fragments, and its `/` passes over layout if the pattern has a nonterminal's type.
    pub(super) fn descent<'p>(&self, patterns: impl Iterator<Item = &'p Pattern> + Clone, is_visit: bool) -> Descent {
        fn is_for_any_tree(pattern: &Pattern) -> bool {
            match &pattern.kind {
                PatternKind::All(parts) => parts.iter().any(is_for_any_tree),
                PatternKind::Type(ty) => ty.is_any_tree(),
                _ => pattern.tree_form().is_some(),
            }
        }
        let is_fragment =
            |it: &Pattern| matches!(&it.kind, PatternKind::Constructor(ids, ..) if self.types.is_tree(ids[0]));
        let sights = patterns.clone().filter(|_| self.types.has_trees()).map(|pattern| pattern.sight(self.types));
        match sights.max().unwrap_or(Sight::Fields) {
            Sight::Fields => Descent::Fields,
            Sight::Insides => Descent::Insides,
            Sight::Trees if is_visit && patterns.clone().all(is_fragment) => Descent::Syntax,
            Sight::Trees if is_visit || patterns.clone().any(is_for_any_tree) => Descent::All,
            Sight::Trees => Descent::Fields,
        }
    }

    /// The children that a traversal enters, unless they are the fields.
    pub(super) fn entered(&mut self, tree: Tree, descent: Descent, span: Span) -> Run<Option<Vec<Value>>> {
        let is_lexical = self.types.grammar().sort(tree.production.sort).kind == Some(grammar::Kind::Lexical);
        match descent {
            Descent::Syntax if is_lexical => Ok(Some(Vec::new())),
            Descent::Fields | Descent::Syntax => Ok(None),
            Descent::All => arguments(tree, self.program).map(Some).map_err(|fault| self.fault(fault, span)),
            Descent::Insides => Ok(self.tree_as_node(tree, span)?.fields().map(|fields| fields.to_vec())),
        }
    }
}
