//! Reading a rewrite rule off a case that has fired.

use rascal_light_model::core::{Pattern, PatternKind};
use rascal_light_shapes::{Head, Kinds, Shape, with_stack};

use crate::domain::rewriting::{Rule, Term};
use crate::domain::{Def, Store, Sym, Val, Var};
use crate::engine::collection_head;
use crate::interpret::Frame;

/// A replacement with more parts than this is not taken apart.
const MOST_PARTS: usize = 200;

/// The values that a pattern has named.
struct Naming<'s> {
    store: &'s Store,
    terms: Vec<(Sym, Term)>,
    variables: u32,
    parts: usize,
}

impl Frame<'_, '_> {
    /// `store` is that in which the body began. Without a pattern, only the heads are wanted.
    pub(super) fn rule(&mut self, pattern: Option<&Pattern>, store: &Store, matched: Shape, replacement: &Val) -> Rule {
        let (from, mut to) = (self.heads_of(matched), self.heads_of(replacement.shape));
        // A family has heads that are not listed.
        if [matched, replacement.shape]
            .into_iter()
            .any(|shape| self.shapes().get(shape).has(Kinds::OPEN | Kinds::FUNCTION))
        {
            to.clear();
        }
        let Some(pattern) = pattern else { return Rule { left: Term::Unknown, right: Term::Unknown, from, to } };
        let mut naming = Naming { store, terms: Vec::new(), variables: 0, parts: 0 };
        let left = self.pattern_term(pattern, matched, &mut naming);
        Rule { left, right: self.value_term(replacement, &mut naming), from, to }
    }

    fn is_scalar(&mut self, shape: Shape) -> bool {
        let node = self.shapes().get(shape);
        node.alts.is_empty() && !node.has(Kinds::OPEN | Kinds::EMPTY)
    }

    fn pattern_term(&mut self, pattern: &Pattern, shape: Shape, naming: &mut Naming) -> Term {
        let parts =
            if let PatternKind::All(parts) = &pattern.kind { &parts[..] } else { std::slice::from_ref(pattern) };
        let structure = parts.iter().find_map(|part| with_stack(|| self.structure(part, shape, naming)));
        let term = structure.unwrap_or_else(|| {
            naming.variables += 1;
            if self.is_scalar(shape) { Term::Scalar } else { Term::Variable(naming.variables) }
        });
        name_parts(parts, &term, naming);
        term
    }

    fn structure(&mut self, pattern: &Pattern, shape: Shape, naming: &mut Naming) -> Option<Term> {
        let (head, parts) = match &pattern.kind {
            PatternKind::All(_) => return Some(self.pattern_term(pattern, shape, naming)),
            PatternKind::Tuple(parts) => (Head::Tuple(parts.len() as u32), parts),
            PatternKind::Constructor(ids, parts, _, namesakes) if namesakes.as_ref().is_none_or(Vec::is_empty) => {
                let mut heads = ids
                    .iter()
                    .map(|&id| Head::Constructor(id))
                    .filter(|&head| !self.shapes().alts_with(shape, head).is_empty());
                (heads.next().filter(|_| heads.next().is_none())?, parts)
            }
            PatternKind::Collection(kind, items) => {
                let head = collection_head(*kind);
                let elements = self.shapes().contents(shape, head).elements;
                let mut terms = Vec::new();
                for item in items {
                    let term = if item.star {
                        naming.variables += 1;
                        let parts = if let PatternKind::All(parts) = &item.pattern.kind {
                            &parts[..]
                        } else {
                            std::slice::from_ref(&item.pattern)
                        };
                        name_parts(parts, &Term::Built(head, vec![Term::Elements(naming.variables)]), naming);
                        Term::Elements(naming.variables)
                    } else {
                        self.pattern_term(&item.pattern, elements, naming)
                    };
                    terms.push(term);
                }
                return Some(Term::Built(head, terms));
            }
            _ => return None,
        };
        let alts = self.shapes().alts_with(shape, head);
        let mut term_of = |(at, part)| {
            let column = self.shapes().column(&alts, at);
            self.pattern_term(part, column, naming)
        };
        Some(Term::Built(head, parts.iter().enumerate().map(&mut term_of).collect()))
    }

    fn value_term(&mut self, val: &Val, naming: &mut Naming) -> Term {
        naming.parts += 1;
        if let Some((_, term)) = naming.terms.iter().find(|(sym, _)| *sym == val.sym) {
            return term.clone();
        }
        if self.is_scalar(val.shape) {
            return Term::Scalar;
        }
        if let Def::Built(head, parts) = self.symbols.def(val.sym).clone()
            && naming.parts <= MOST_PARTS
        {
            let mut terms = Vec::new();
            for (part, splice) in parts.iter() {
                match (self.value_term(part, naming), splice) {
                    (term, false) => terms.push(term),
                    (Term::Built(_, elements), true) => terms.extend(elements),
                    (Term::Variable(id), true) => terms.push(Term::Elements(id)),
                    // Any number of values that are made of these heads are as small as one.
                    (term, true) => terms.push(term),
                }
            }
            return Term::Built(head, terms);
        }
        let parts = self.shapes().subterms(&[val.shape]);
        if parts.contains(&Shape::VALUE) {
            return Term::Unknown;
        }
        let mut heads: Vec<Head> = parts.into_iter().flat_map(|part| self.heads_of(part)).flatten().collect();
        heads.sort_unstable();
        heads.dedup();
        Term::MadeOf(heads)
    }
}

fn name_parts(parts: &[Pattern], term: &Term, naming: &mut Naming) {
    for part in parts {
        if let PatternKind::Sublist(list, hole) = &part.kind {
            name_parts(std::slice::from_ref(hole), &Term::Built(Head::Constructor(*list), vec![term.clone()]), naming);
        }
        if let PatternKind::Bind(slot) = part.kind {
            naming.terms.extend(naming.store.get(Var::Local(slot)).map(|val| (val.sym, term.clone())));
        }
    }
}
