//! From patterns to filters.

use rascal_light_model::core::{Collection, ExprKind, Literal, Pattern, PatternKind, Primitive, Regex, Slot, Variable};
use rascal_light_model::trees::Sight;
use rascal_light_model::{ConstructorId, Name, Type};
use rascal_light_shapes::{Filter, FilterKind, Head, Ints, Kinds, Shape, Shapes, with_stack};

use super::Engine;

/// What a pattern's variables hold before the match.
pub struct Variables<'a> {
    /// `None` where nothing is known, or the variable may be unassigned.
    pub shape_of: &'a dyn Fn(Variable) -> Option<Shape>,
    /// Those that the pattern has bound so far.
    pub bound: Vec<Slot>,
    /// A part of the pattern, and one more test on what it matches.
    pub extra: Option<(&'a Pattern, Filter)>,
}

impl Variables<'_> {
    pub fn unknown() -> Self {
        Self { shape_of: &|_| None, bound: Vec::new(), extra: None }
    }
}

pub fn collection_head(kind: Collection) -> Head {
    match kind {
        Collection::List => Head::List,
        Collection::Set => Head::Set,
    }
}

impl<'p> Engine<'p> {
    pub fn literal_shape(&mut self, literal: &Literal) -> Shape {
        let shapes = &mut self.caches.shapes;
        match literal {
            Literal::Bool(value) => Shape::of_bool(*value),
            Literal::Int(number) => {
                let beyond = if *number < 0.into() { i64::MIN } else { i64::MAX };
                shapes.of_ints(Ints::one(i64::try_from(number).unwrap_or(beyond)))
            }
            Literal::Str(text) => shapes.of_string(text.clone()),
            Literal::Real(_) => shapes.of_kinds(Kinds::REAL),
            Literal::Rat(..) => shapes.of_kinds(Kinds::RAT),
            Literal::DateTime(_) => shapes.of_kinds(Kinds::DATETIME),
        }
    }

    /// For filters that are kept from one attempt to the next, and so must not depend on its focus.
    pub(super) fn keeping_order<T>(&mut self, order: bool, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.focus.tracked.order, order);
        let result = work(self);
        self.focus.tracked.order = outer;
        result
    }

    /// The filter whatever the variables hold.
    pub fn static_filter(&mut self, pattern: &'p Pattern) -> Filter {
        self.closed_filter(pattern).unwrap_or_else(|| self.translate(pattern, &mut Variables::unknown()))
    }

    pub fn regex_compiles(&mut self, regex: &'p Regex) -> bool {
        let address = std::ptr::from_ref(regex).addr();
        *self.compiling_regexes.entry(address).or_insert_with(|| rascal_light_runtime::regex_compiles(regex))
    }

    /// Whether the pattern compares with no variable.
    pub fn is_closed(&mut self, pattern: &'p Pattern) -> bool {
        self.closed_filter(pattern).is_some()
    }

    pub fn closed_filter(&mut self, pattern: &'p Pattern) -> Option<Filter> {
        let address = (std::ptr::from_ref(pattern).addr(), self.focus.tracked.order);
        if let Some(&cached) = self.closed_filters.get(&address) {
            return cached;
        }
        let closed = is_closed(pattern).then(|| self.translate(pattern, &mut Variables::unknown()));
        *self.closed_filters.entry(address).or_insert(closed)
    }

    /// The filter on the tuple of the arguments, if no parameter compares with a variable.
    pub fn closed_row_filter(&mut self, patterns: &'p [Pattern]) -> Option<Filter> {
        let address = (patterns.as_ptr().addr(), self.focus.tracked.order);
        if let Some(&cached) = self.closed_rows.get(&address) {
            return cached;
        }
        let parts: Option<Vec<Filter>> = patterns.iter().map(|pattern| self.closed_filter(pattern)).collect();
        let head = Head::Tuple(patterns.len() as u32);
        let closed = parts.map(|parts| self.caches.shapes.filter(FilterKind::Product(head, parts)));
        *self.closed_rows.entry(address).or_insert(closed)
    }

    pub fn filter(&mut self, pattern: &'p Pattern, variables: &mut Variables) -> Filter {
        match self.closed_filter(pattern).filter(|_| variables.extra.is_none()) {
            Some(filter) => {
                pattern.note_bindings(&mut variables.bound);
                filter
            }
            None => self.translate(pattern, variables),
        }
    }

    fn translate(&mut self, pattern: &'p Pattern, variables: &mut Variables) -> Filter {
        let filter = with_stack(|| self.translate_kind(pattern, variables));
        match variables.extra {
            Some((part, test)) if std::ptr::eq(part, pattern) => {
                self.caches.shapes.filter(FilterKind::All(vec![filter, test]))
            }
            _ => filter,
        }
    }

    fn translate_all(&mut self, patterns: &'p [Pattern], variables: &mut Variables) -> Vec<Filter> {
        patterns.iter().map(|pattern| self.translate(pattern, variables)).collect()
    }

    fn translate_kind(&mut self, pattern: &'p Pattern, variables: &mut Variables) -> Filter {
        let kind = match &pattern.kind {
            PatternKind::Any => return Filter::ANY,
            PatternKind::Bind(slot) => {
                variables.bound.push(*slot);
                return Filter::ANY;
            }
            PatternKind::Literal(literal) => {
                let shape = self.literal_shape(literal);
                return self.equality_filter(shape);
            }
            PatternKind::Same(Variable::Local(slot)) if variables.bound.contains(slot) => return Filter::UNDECIDED,
            PatternKind::Same(variable) => {
                let Some(shape) = (variables.shape_of)(*variable) else { return Filter::UNDECIDED };
                let equal = self.caches.shapes.ignoring_keywords(shape);
                let certain = if self.caches.shapes.is_single(shape) { equal } else { Shape::EMPTY };
                FilterKind::Between { possible: equal, certain: if equal == shape { certain } else { Shape::EMPTY } }
            }
            PatternKind::Type(ty) => return self.type_filter(ty),
            PatternKind::Shape(shape) => return self.shape_filter(shape),
            PatternKind::All(parts) => FilterKind::All(self.translate_all(parts, variables)),
            PatternKind::Interpreted(..) | PatternKind::Instance(..) => return Filter::UNDECIDED,
            PatternKind::Constructor(ids, parts, keywords, by_name) => {
                let parts = self.translate_all(parts, variables);
                let keywords: Vec<_> =
                    keywords.iter().map(|(name, part)| (name, self.translate(part, variables))).collect();
                // An absent field is matched by its default, which is not known here.
                let absent =
                    self.caches.shapes.filter(FilterKind::Between { possible: Shape::NOTHING, certain: Shape::EMPTY });
                let mut own = self.constructor_filter(ids, &parts, &keywords, absent);
                let Some(namesakes) = by_name else { return own };
                if !namesakes.is_empty() {
                    let others = FilterKind::Maybe(self.constructor_filter(namesakes, &parts, &keywords, absent));
                    let either = FilterKind::Either(vec![own, self.caches.shapes.filter(others)]);
                    own = self.caches.shapes.filter(either);
                }
                FilterKind::OrUntyped(own)
            }
            PatternKind::Tuple(parts) => {
                FilterKind::Product(Head::Tuple(parts.len() as u32), self.translate_all(parts, variables))
            }
            PatternKind::Collection(kind, items) => {
                let items: Vec<_> =
                    items.iter().map(|item| (self.translate(&item.pattern, variables), item.star)).collect();
                let tests_later_ones = items.iter().skip(1).any(|&(item, star)| !star && item != Filter::ANY);
                match kind {
                    Collection::List if self.focus.tracked.order && tests_later_ones => FilterKind::Sequence(items),
                    _ => FilterKind::Collection(collection_head(*kind), items),
                }
            }
            PatternKind::Not(inner) => FilterKind::Not(self.translate(inner, variables)),
            PatternKind::Sublist(..) => {
                pattern.note_bindings(&mut variables.bound);
                if !pattern.parts().all(|hole| matches!(hole.kind, PatternKind::Any | PatternKind::Bind(_))) {
                    return Filter::UNDECIDED;
                }
                return Filter::ANY;
            }
            PatternKind::Deep(inner)
                if self.program.types().has_trees() && inner.sight(self.program.types()) != Sight::Fields =>
            {
                let inner = self.translate(inner, variables);
                return self.deep_beside_trees(inner);
            }
            PatternKind::Deep(inner) => FilterKind::Deep { inner: self.translate(inner, variables), locate: false },
            PatternKind::Computed(value) if matches!(&value.kind, ExprKind::Map(entries, _) if entries.is_empty()) => {
                let empty = self.caches.shapes.of_kinds(Kinds::EMPTY_MAP);
                return self.equality_filter(empty);
            }
            PatternKind::Node(..) | PatternKind::Regex(_) | PatternKind::Computed(_) | PatternKind::Unknown { .. } => {
                pattern.note_bindings(&mut variables.bound);
                let shapes = &mut self.caches.shapes;
                let possible = match &pattern.kind {
                    PatternKind::Node(..) => shapes.of_type(&Type::Node),
                    PatternKind::Regex(_) => Shape::STR,
                    PatternKind::Computed(value) => match value.kind {
                        ExprKind::Text(_) => Shape::STR,
                        ExprKind::Primitive(Primitive::Location, _) => shapes.of_kinds(Kinds::LOC),
                        _ => return Filter::UNDECIDED,
                    },
                    _ => return Filter::UNDECIDED,
                };
                FilterKind::Between { possible, certain: Shape::EMPTY }
            }
        };
        self.caches.shapes.filter(kind)
    }

    /// Matches the trees of the program's grammar.
    pub fn any_tree(&mut self) -> Filter {
        let (types, shapes) = (self.program.types(), &mut self.caches.shapes);
        *self.any_tree.get_or_insert_with(|| {
            let heads = types.grammar().productions().map(|(id, _)| Head::Constructor(types.tree_constructor(id)));
            let each = heads.map(|head| shapes.filter(FilterKind::Product(head, Vec::new()))).collect();
            shapes.filter(FilterKind::Either(each))
        })
    }

    /// A deep match that is undecided on whatever holds a tree.
    fn deep_beside_trees(&mut self, inner: Filter) -> Filter {
        let any_tree = self.any_tree();
        let shapes = &mut self.caches.shapes;
        let [matches, has_tree] =
            [inner, any_tree].map(|inner| shapes.filter(FilterKind::Deep { inner, locate: false }));
        let (has_none, may_match) =
            (shapes.filter(FilterKind::Not(has_tree)), shapes.filter(FilterKind::Maybe(has_tree)));
        let plainly = shapes.filter(FilterKind::All(vec![has_none, matches]));
        shapes.filter(FilterKind::Either(vec![plainly, may_match]))
    }

    /// Matches the values that equal some member.
    pub fn equality_filter(&mut self, shape: Shape) -> Filter {
        let certain = if self.caches.shapes.is_single(shape) { shape } else { Shape::EMPTY };
        self.caches.shapes.filter(FilterKind::Between { possible: shape, certain })
    }

    pub fn type_filter(&mut self, ty: &Type) -> Filter {
        let possible = self.caches.shapes.of_type(ty);
        let certain = if self.is_decidable(ty) { possible } else { Shape::EMPTY };
        if certain == Shape::VALUE {
            Filter::ANY
        } else {
            self.caches.shapes.filter(FilterKind::Between { possible, certain })
        }
    }

    pub fn is_decidable(&self, ty: &Type) -> bool {
        match ty {
            Type::Opaque(_) => false,
            Type::List(part) | Type::Set(part) | Type::Parameter(_, part) => self.is_decidable(part),
            Type::Map(entry) => entry.iter().all(|part| self.is_decidable(&part.ty)),
            Type::Tuple(parts) => parts.iter().all(|part| self.is_decidable(&part.ty)),
            Type::Data(id, arguments) => {
                arguments.is_empty()
                    || arguments.iter().all(|argument| self.is_decidable(argument))
                        && self.caches.shapes.is_exact_instance(*id, arguments)
            }
            _ => true,
        }
    }

    /// `absent` says whether a keyword field that is left out passes its test.
    pub(super) fn constructor_filter(
        &mut self,
        ids: &[ConstructorId],
        parts: &[Filter],
        keywords: &[(&Name, Filter)],
        absent: Filter,
    ) -> Filter {
        let (types, shapes) = (self.program.types(), &mut self.caches.shapes);
        let mut overloads = Vec::new();
        for &id in ids {
            let declared = &types.constructor(id).keywords;
            let mut kids = parts.to_vec();
            for (field, _) in declared.iter().filter(|_| !keywords.is_empty()) {
                let tests = keywords.iter().filter(|(name, _)| field.name.as_ref() == Some(name));
                let test = shapes.filter(FilterKind::All(tests.map(|(_, test)| *test).collect()));
                kids.push(if test == Filter::ANY { test } else { keyword_filter(shapes, test, absent) });
            }
            let product = shapes.filter(FilterKind::Product(Head::Constructor(id), kids));
            let all_declared =
                keywords.iter().all(|(name, _)| declared.iter().any(|(field, _)| field.name.as_ref() == Some(name)));
            overloads.push(if all_declared { product } else { shapes.filter(FilterKind::Maybe(product)) });
        }
        shapes.filter(FilterKind::Either(overloads))
    }
}

/// Tests a keyword field by `test` where it is present, and by `absent` where it is not.
fn keyword_filter(shapes: &mut Shapes, test: Filter, absent: Filter) -> Filter {
    let present = shapes.filter_of(Shape::VALUE);
    let present = shapes.filter(FilterKind::All(vec![present, test]));
    shapes.filter(FilterKind::Either(vec![present, absent]))
}

fn is_closed(pattern: &Pattern) -> bool {
    !matches!(pattern.kind, PatternKind::Same(_)) && with_stack(|| pattern.parts().all(is_closed))
}
