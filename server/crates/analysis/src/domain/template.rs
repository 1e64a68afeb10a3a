//! Patterns as facts: "this value does not match that".
//!
//! A shape cannot say that no two neighbours in a list are such and such, or that two fields differ. But
//! where a pattern has failed on a value, every more specific pattern fails on it too.

use rascal_light_model::core::{Collection, Literal, Pattern, PatternKind, Slot, Variable};
use rascal_light_model::trees::Sight;
use rascal_light_model::{ConstructorId, Field, Type, Types};

/// Patterns nested deeper than this are not remembered.
const DEEPEST: u32 = 16;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Template {
    Any,
    /// Equal to every other occurrence.
    Variable(Slot),
    Literal(Literal),
    Constructor(Vec<ConstructorId>, Vec<Template>),
    Tuple(Vec<Template>),
    /// An item that is `true` is a star.
    Collection(Collection, Vec<(Template, bool)>),
    Deep(Box<Template>),
}

struct Reader<'a> {
    types: &'a Types,
    bound: Vec<Slot>,
    /// No test has been left out.
    exact: bool,
}

impl Template {
    /// A template that matches at least what the pattern does, and whether it matches no more.
    pub fn of(pattern: &Pattern, types: &Types) -> (Self, bool) {
        let mut reader = Reader { types, bound: Vec::new(), exact: true };
        (reader.read(pattern, None, DEEPEST), reader.exact)
    }

    /// True only if it matches whatever `specific` does.
    pub fn covers(&self, specific: &Self) -> bool {
        self.matches(specific, &mut Vec::new())
    }

    fn matches<'s>(&self, specific: &'s Self, bound: &mut Vec<(Slot, &'s Self)>) -> bool {
        match (self, specific) {
            (Self::Any, _) => true,
            (Self::Variable(slot), _) => match bound.iter().find(|(other, _)| other == slot) {
                Some((_, earlier)) => *earlier == specific && matches!(specific, Self::Variable(_) | Self::Literal(_)),
                None => {
                    bound.push((*slot, specific));
                    true
                }
            },
            (Self::Literal(a), Self::Literal(b)) => a == b,
            (Self::Constructor(ids, parts), Self::Constructor(others, rest)) => {
                others.iter().all(|id| ids.contains(id)) && all_match(parts, rest, bound)
            }
            (Self::Tuple(parts), Self::Tuple(rest)) => all_match(parts, rest, bound),
            (Self::Collection(a, items), Self::Collection(b, rest)) => a == b && items_match(items, rest, bound),
            (Self::Deep(inner), _) => {
                inner.matches(specific, &mut bound.clone())
                    || specific.parts().into_iter().any(|part| self.matches(part, &mut bound.clone()))
            }
            _ => false,
        }
    }

    /// Those that match subterms.
    fn parts(&self) -> Vec<&Self> {
        match self {
            Self::Any | Self::Variable(_) | Self::Literal(_) => Vec::new(),
            Self::Constructor(_, parts) | Self::Tuple(parts) => parts.iter().collect(),
            Self::Collection(_, items) => items.iter().filter(|(_, star)| !star).map(|(item, _)| item).collect(),
            Self::Deep(inner) => vec![inner],
        }
    }
}

fn all_match<'s>(parts: &[Template], specific: &'s [Template], bound: &mut Vec<(Slot, &'s Template)>) -> bool {
    parts.len() == specific.len() && parts.iter().zip(specific).all(|(part, other)| part.matches(other, bound))
}

/// A star takes any run of items.
fn items_match<'s>(
    items: &[(Template, bool)],
    specific: &'s [(Template, bool)],
    bound: &mut Vec<(Slot, &'s Template)>,
) -> bool {
    match (items, specific) {
        ([], _) => specific.is_empty(),
        ([(_, true), later @ ..], _) => (0..=specific.len()).any(|taken| {
            let known = bound.len();
            items_match(later, &specific[taken..], bound) || {
                bound.truncate(known);
                false
            }
        }),
        ([(item, false), later @ ..], [(other, false), rest @ ..]) => {
            item.matches(other, bound) && items_match(later, rest, bound)
        }
        _ => false,
    }
}

impl Reader<'_> {
    /// `declared` is the type that every value in this place has.
    fn read(&mut self, pattern: &Pattern, declared: Option<&Type>, depth: u32) -> Template {
        const MOST_ITEMS: usize = 8;
        let Some(depth) = depth.checked_sub(1) else { return self.leave_out() };
        match &pattern.kind {
            PatternKind::Any => Template::Any,
            PatternKind::Type(ty) if declared == Some(ty) => Template::Any,
            PatternKind::Literal(literal) => Template::Literal(literal.clone()),
            PatternKind::Bind(slot) => {
                self.bound.push(*slot);
                Template::Variable(*slot)
            }
            PatternKind::Same(Variable::Local(slot)) if self.bound.contains(slot) => Template::Variable(*slot),
            PatternKind::All(parts) => {
                let mut tests: Vec<Template> = parts.iter().map(|part| self.read(part, declared, depth)).collect();
                tests.retain(|test| *test != Template::Any);
                if let [Template::Variable(label), _] = tests[..] {
                    // A later mention of the label is then a test that is left out.
                    self.bound.retain(|slot| *slot != label);
                    self.exact &= matches!(
                        parts.iter().find(|part| !matches!(part.kind, PatternKind::Type(_))),
                        Some(Pattern { kind: PatternKind::Bind(_), .. })
                    );
                    tests.remove(0);
                }
                self.exact &= tests.len() <= 1;
                tests.pop().unwrap_or(Template::Any)
            }
            PatternKind::Constructor(_, _, _, Some(namesakes)) if !namesakes.is_empty() => self.leave_out(),
            PatternKind::Constructor(ids, parts, keywords, _) => {
                self.exact &= keywords.is_empty();
                let fields = if let [only] = ids[..] { &self.types.constructor(only).fields[..] } else { &[] };
                let part = |(at, part)| self.read(part, fields.get(at).map(|field: &Field| &field.ty), depth);
                Template::Constructor(ids.clone(), parts.iter().enumerate().map(part).collect())
            }
            PatternKind::Tuple(parts) => {
                Template::Tuple(parts.iter().map(|part| self.read(part, None, depth)).collect())
            }
            PatternKind::Collection(kind, items) if items.len() <= MOST_ITEMS => {
                let element = match declared {
                    Some(Type::List(element) | Type::Set(element)) => Some(&**element),
                    _ => None,
                };
                let mut read = Vec::new();
                for item in items {
                    let known = self.bound.len();
                    let template = self.read(&item.pattern, if item.star { declared } else { element }, depth);
                    if item.star {
                        self.exact &= template == Template::Any
                            || self.bound.len() > known && matches!(template, Template::Variable(_));
                        self.bound.truncate(known);
                    }
                    read.push((if item.star { Template::Any } else { template }, item.star));
                }
                Template::Collection(*kind, read)
            }
            // Variables are not shared with the rest of the pattern, which keeps the comparison simple.
            PatternKind::Deep(inner) if !self.types.has_trees() || inner.sight(self.types) == Sight::Fields => {
                let outer = std::mem::take(&mut self.bound);
                let inner = self.read(inner, None, depth);
                self.bound = outer;
                Template::Deep(Box::new(inner))
            }
            _ => self.leave_out(),
        }
    }

    fn leave_out(&mut self) -> Template {
        self.exact = false;
        Template::Any
    }
}
