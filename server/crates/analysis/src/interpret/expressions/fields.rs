//! Constructors and their fields, and the fields of locations and dates.

use rascal_light_model::core::{Function, Overloads, PatternKind};
use rascal_light_model::{Code, ConstructorId, Field, Name, Span, Type};
use rascal_light_shapes::{Alt, Head, Kinds, Scalars, Shape};

use super::Passed;
use crate::domain::{Def, Facts, Step, Store, Val, child_at};
use crate::engine::Cause;
use crate::interpret::sorts::Sorts;
use crate::interpret::{About, Frame, Trouble};

fn ignores_subject(default: &Function) -> bool {
    default.clauses.iter().flat_map(|clause| &clause.parameters).all(|it| matches!(it.kind, PatternKind::Any))
}

impl Frame<'_, '_> {
    /// The step to a positional field.
    fn field_step(&self, id: ConstructorId, at: usize) -> Step {
        Step::to_child(self.engine.program.types(), Head::Constructor(id), at)
    }

    pub(crate) fn construct(&mut self, id: ConstructorId, passed: &Passed, span: Span) -> Option<Val> {
        let constructor = self.engine.program.types().constructor(id);
        if passed.positional.len() != constructor.fields.len() {
            self.mismatch(span, Shape::EMPTY, About::Name(constructor.name.clone()), true);
            return None;
        }
        let mut alt = self.shapes().any_built_by(id).clone();
        let keyword = |name: &Option<Name>| {
            passed.keywords.iter().find(|(given, _)| Some(given) == name.as_ref()).map(|(_, val)| val)
        };
        let positional = constructor.fields.iter().zip(passed.positional.iter().map(Some));
        let keywords = constructor.keywords.iter().map(|(field, _)| (field, keyword(&field.name)));
        for (kid, (field, given)) in alt.kids.iter_mut().zip(positional.chain(keywords)) {
            *kid = given
                .map_or(Shape::NOTHING, |val| self.fit_shape(val.shape, *kid, span, || About::Type(field.ty.clone())));
        }
        let shape = self.shapes().of_alt(alt);
        let parts = passed.positional.iter().map(|val| (val.clone(), false));
        let val = if passed.keywords.is_empty() {
            self.built(shape, Head::Constructor(id), parts)
        } else {
            self.fresh(shape)
        };
        let notable = passed.positional.iter().enumerate().filter(|(_, val)| self.is_notable(val));
        let parts = notable.map(|(at, val)| (self.field_step(id, at), val.clone())).collect();
        (!shape.is_empty()).then(|| self.define_children(val.with_facts(Facts { parts, ..Facts::default() })))
    }

    /// Whether a value is worth remembering as the part of another. Its own parts have to be few.
    pub(crate) fn is_notable(&self, val: &Val) -> bool {
        fn depth(val: &Val) -> usize {
            1 + val.facts().parts.iter().map(|(_, part)| depth(part)).max().unwrap_or(0)
        }
        const DEEPEST: usize = 6;
        let has_identity = self.engine.is_focused() && !self.engine.caches.shapes.is_single(val.shape);
        (val.has_facts() || has_identity) && depth(val) <= DEEPEST
    }

    /// The alternative with one child replaced, if it fits there.
    pub(crate) fn with_child(&mut self, alt: &Alt, at: usize, new: Shape, span: Span) -> Alt {
        let Head::Constructor(id) = alt.head else { return alt.with_kid(at, new) };
        let declared = self.shapes().any_built_by(id).kids[at];
        let constructor = self.engine.program.types().constructor(id);
        let field = constructor.all_fields().nth(at);
        alt.with_kid(
            at,
            self.fit_shape(new, declared, span, || field.map_or(About::Nothing, |field| About::Type(field.ty.clone()))),
        )
    }

    /// The alternatives that have the field, with its place. Raises for the others.
    fn having_field(
        &mut self,
        subject: &Val,
        name: &Name,
        span: Span,
        store: &mut Store,
    ) -> Option<(Val, Vec<(Alt, usize)>)> {
        let (types, step) = (self.engine.program.types(), Step::Field(name.clone()));
        let node = self.shapes().node(subject.shape);
        self.charge(node.alts.len() / 8)?;
        let having: Vec<(Alt, usize)> =
            node.alts.iter().filter_map(|alt| child_at(types, alt, &step).map(|at| (alt.clone(), at))).collect();
        if having.len() == node.alts.len() {
            return Some((subject.clone(), having));
        }
        let lacking = node.alts.iter().filter(|alt| child_at(types, alt, &step).is_none()).cloned().collect();
        let lacking = self.shapes().make(Scalars::default(), lacking);
        let fault =
            Trouble::fault(Code::MissingField, span, lacking, having.is_empty()).about(About::Name(name.clone()));
        if self.recorder.is_some() {
            self.suspect_narrowed(span, subject, lacking, store.clone());
        }
        self.raise_named("NoSuchField", fault, store);
        let narrowed = self.shapes().make(Scalars::default(), having.iter().map(|(alt, _)| alt.clone()).collect());
        Some((self.domain().assume_narrowed(store, subject, narrowed)?, having))
    }

    fn is_constructed(&mut self, shape: Shape) -> bool {
        self.sorts(shape) == Sorts::NODE && !self.shapes().get(shape).has(Kinds::NODE)
    }

    /// Whether the field, which no constructor of the type has, may come from a module that was not found.
    fn may_be_declared_elsewhere(&mut self, shape: Shape, name: &Name) -> bool {
        let (program, types) = (self.engine.program, self.engine.program.types());
        let has_field =
            |id: &ConstructorId| types.constructor(*id).all_fields().any(|field| field.name.as_ref() == Some(name));
        let node = self.shapes().get(shape);
        !node.constructors().any(|id| has_field(&id))
            && program.has_unresolved_imports()
            && node
                .constructors()
                .next()
                .is_some_and(|id| !types.data(types.constructor(id).data).constructors.iter().any(has_field))
    }

    pub(crate) fn field(&mut self, subject: &Val, name: &Name, span: Span, store: &mut Store) -> Option<Val> {
        if !self.is_constructed(subject.shape) || self.may_be_declared_elsewhere(subject.shape, name) {
            return self.other_field(subject, name, span, store);
        }
        let (subject, having) = self.having_field(subject, name, span, store)?;
        self.assume_children(&subject, store)?;
        let mut found: Vec<Shape> = having.iter().map(|(alt, at)| alt.kids[*at]).collect();
        let mut defaults: Vec<(_, Vec<Alt>)> = Vec::new();
        for (alt, at) in having.iter().filter(|(alt, at)| self.may_be_nothing(alt.kids[*at])) {
            let Head::Constructor(id) = alt.head else { continue };
            let constructor = self.engine.program.types().constructor(id);
            let (_, default) = constructor.keywords[at - constructor.fields.len()];
            match defaults.iter_mut().find(|(function, _)| *function == default) {
                Some((_, alts)) if alts.is_empty() => {}
                Some((_, alts)) => alts.push(alt.with_kid(*at, Shape::NOTHING)),
                None if ignores_subject(self.engine.program.function(default)) => defaults.push((default, Vec::new())),
                None => defaults.push((default, vec![alt.with_kid(*at, Shape::NOTHING)])),
            }
        }
        let is_stable = defaults.iter().all(|(default, _)| self.engine.is_repeatable(*default));
        let mut after = vec![store.clone()];
        for (default, alts) in defaults {
            let whole = match alts.is_empty() {
                true => self.engine.profile(default).signatures[0][0],
                false => self.shapes().make(Scalars::default(), alts),
            };
            let passed = Passed { positional: vec![self.fresh(whole)], keywords: Vec::new() };
            let mut store = after[0].clone();
            if let Some(val) =
                self.call(&Overloads { functions: vec![default], constructors: Vec::new() }, &passed, span, &mut store)
            {
                found.push(val.shape);
                after.push(store);
            }
        }
        *store = self.domain().join_stores(after)?;
        let shape = self.shapes().join_all(found);
        let shape = self.shapes().present(shape);
        if !is_stable {
            return self.inhabited(shape);
        }
        Some(self.domain().part_within(&subject, &Step::Field(name.clone()), shape))
            .filter(|part| !part.shape.is_empty())
    }

    fn other_field(&mut self, subject: &Val, name: &Name, span: Span, store: &mut Store) -> Option<Val> {
        let (ty, may_be_unavailable) = match (self.sorts(subject.shape), name.as_str()) {
            (Sorts::LOC, "scheme" | "authority" | "path" | "query" | "fragment" | "uri" | "file" | "extension") => {
                (Type::Str, false)
            }
            (Sorts::LOC, "top") => (Type::Loc, false),
            (Sorts::LOC, "parent") => (Type::Loc, true),
            (Sorts::LOC, "offset" | "length") => (Type::Int, true),
            (Sorts::LOC, "begin" | "end") => {
                (Type::Tuple([0, 1].map(|_| Field { name: None, ty: Type::Int }).into()), true)
            }
            (Sorts::DATETIME, "isDate" | "isTime" | "isDateTime") => (Type::Bool, false),
            (Sorts::DATETIME, "justDate" | "justTime") => {
                self.unknown_error(span);
                (Type::DateTime, false)
            }
            (Sorts::DATETIME, "year" | "month" | "day" | "hour" | "minute" | "second" | "millisecond") => {
                self.unknown_error(span);
                (Type::Int, false)
            }
            (sorts, _) if (Sorts::BOOL | Sorts::NUMBER | Sorts::STR | Sorts::FUNCTION).contains(sorts) => {
                let operands = self.shapes().of_tuple(&[subject.shape]);
                self.mismatch(span, operands, About::Operation("."), true);
                return None;
            }
            // The default of a keyword field may run.
            (sorts, _) if sorts.contains(Sorts::NODE) => {
                return Some(self.unknown_code(&Type::Opaque(name.clone()), span, store));
            }
            _ => return Some(self.unknown_operation(span, store)),
        };
        if may_be_unavailable {
            let exception = if name == "parent" { "NoParent" } else { "UnavailableInformation" };
            self.raise_named(exception, Trouble::new(Cause::Thrown, span), store);
        }
        let shape = self.shapes().of_type(&ty);
        Some(self.fresh(shape))
    }

    pub(crate) fn set_field(
        &mut self,
        subject: &Val,
        name: &Name,
        new: &Val,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        if self.is_constructed(subject.shape) && self.may_be_declared_elsewhere(subject.shape, name) {
            self.unknown_operation(span, store);
            return Some(self.fresh(subject.shape));
        }
        let sorts = (self.sorts(subject.shape), self.sorts(new.shape));
        if sorts == (Sorts::LOC, Sorts::STR) && matches!(name.as_str(), "authority" | "path" | "query" | "fragment") {
            return Some(self.fresh(subject.shape));
        }
        if !self.is_constructed(subject.shape) {
            // It stays a value of its sort.
            let ty = self.shapes().type_of(subject.shape);
            self.unknown_operation(span, store);
            let shape = if matches!(ty, Type::Loc | Type::DateTime | Type::Node) {
                self.shapes().of_type(&ty)
            } else {
                Shape::VALUE
            };
            return Some(self.fresh(shape));
        }
        let (subject, having) = self.having_field(subject, name, span, store)?;
        self.assume_children(&subject, store)?;
        let alts = having.iter().map(|(alt, at)| self.with_child(alt, *at, new.shape, span)).collect();
        let shape = self.shapes().make_pruned(Scalars::default(), alts);
        let step = Step::Field(name.clone());
        // The default of a keyword field may depend on the one that changes, so only positional fields keep their facts.
        let types = self.engine.program.types();
        let is_positional = |other: &Step| {
            let required =
                |alt: &Alt| if let Head::Constructor(id) = alt.head { types.constructor(id).fields.len() } else { 0 };
            matches!(other, Step::Field(_))
                && having.iter().all(|(alt, _)| child_at(types, alt, other).is_none_or(|at| at < required(alt)))
        };
        let mut parts: Vec<(Step, Val)> =
            subject.facts().parts.iter().filter(|(other, _)| *other != step && is_positional(other)).cloned().collect();
        if let ([(alt @ Alt { head: Head::Constructor(id), .. }, changed)], true) =
            (&having[..], self.engine.is_focused())
        {
            for at in (0..types.constructor(*id).fields.len()).filter(|at| at != changed) {
                let other = self.field_step(*id, at);
                if parts.iter().all(|(known, _)| *known != other) {
                    parts.push((other.clone(), self.domain().part_within(&subject, &other, alt.kids[at])));
                }
            }
        }
        parts.extend(self.is_notable(new).then(|| (step, new.clone())));
        let changed = self.inhabited(shape)?.with_facts(Facts { parts, ..Facts::default() });
        Some(self.define_children(changed))
    }

    /// Whether every value is built by a constructor that has the field.
    fn surely_has_field(&mut self, shape: Shape, name: &Name) -> bool {
        let (types, step) = (self.engine.program.types(), Step::Field(name.clone()));
        self.is_constructed(shape)
            && self.shapes().get(shape).alts.iter().all(|alt| child_at(types, alt, &step).is_some())
    }

    pub(crate) fn annotation(
        &mut self,
        subject: Val,
        name: &Name,
        ty: &Type,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let subject = self.fit(subject, &Type::Node, span)?;
        if self.surely_has_field(subject.shape, name) {
            return self.field(&subject, name, span, store);
        }
        // A field of this name that is no annotation has a default, which may run.
        if self.engine.program.has_keyword_field(name) {
            self.unknown_code(ty, span, store);
        }
        self.raise_named("NoSuchAnnotation", Trouble::new(Cause::Thrown, span), store);
        let shape = self.shapes().of_type(ty);
        self.inhabited(shape)
    }

    pub(crate) fn set_annotation(
        &mut self,
        subject: Val,
        name: &Name,
        new: &Val,
        span: Span,
        store: &mut Store,
    ) -> Option<Val> {
        let subject = self.fit(subject, &Type::Node, span)?;
        if self.surely_has_field(subject.shape, name) {
            return self.set_field(&subject, name, new, span, store);
        }
        self.unknown_operation(span, store);
        let shape = self.shapes().declared_around(subject.shape);
        Some(self.fresh(shape))
    }

    /// `has`; or with `must_be_set`, `?` on a field.
    pub(crate) fn has_field(&mut self, subject: &Val, name: &Name, must_be_set: bool) -> Val {
        let (types, step) = (self.engine.program.types(), Step::Field(name.clone()));
        let undecided = Kinds::OPEN | Kinds::LOC | Kinds::DATETIME | Kinds::EMPTY;
        self.test_alternatives(subject, undecided, |this, alt| match (alt.head, child_at(types, alt, &step)) {
            (Head::Constructor(_), Some(at)) if must_be_set => {
                let absent = if this.may_be_nothing(alt.kids[at]) { Shape::NOTHING } else { Shape::EMPTY };
                [Some(alt.with_kid(at, this.shapes().present(alt.kids[at]))), Some(alt.with_kid(at, absent))]
            }
            (Head::Constructor(_), Some(_)) => [Some(alt.clone()), None],
            (Head::Constructor(_) | Head::Closure(_), _) => [None, Some(alt.clone())],
            _ => [Some(alt.clone()), Some(alt.clone())],
        })
    }

    pub(crate) fn is_named(&mut self, subject: &Val, name: &Name) -> Val {
        let types = self.engine.program.types();
        self.test_alternatives(subject, Kinds::NODE, |_, alt| match alt.head {
            Head::Constructor(id) if types.constructor(id).name == *name => [Some(alt.clone()), None],
            _ => [None, Some(alt.clone())],
        })
    }

    /// A test that splits each alternative into what passes and what fails. Scalars fail, or are undecided.
    fn test_alternatives(
        &mut self,
        subject: &Val,
        undecided: Kinds,
        mut split: impl FnMut(&mut Self, &Alt) -> [Option<Alt>; 2],
    ) -> Val {
        let node = self.shapes().node(subject.shape);
        self.charge(node.alts.len() / 8);
        let (mut passing, mut failing) = (Vec::new(), Vec::new());
        for alt in &node.alts {
            let [passes, fails] = split(self, alt);
            passing.extend(passes);
            failing.extend(fails);
        }
        let shapes = self.shapes();
        let sides = [
            shapes.make(Scalars::of(node.scalars.kinds & undecided), passing),
            shapes.make(node.scalars.clone(), failing),
        ];
        self.test_result(vec![(subject.clone(), sides)])
    }

    /// A Boolean that is true where each value lies in the first shape beside it, and else in the second.
    pub(crate) fn test_result(&mut self, tested: Vec<(Val, [Shape; 2])>) -> Val {
        let mut kinds = Kinds::empty();
        kinds.set(Kinds::TRUE, tested.iter().all(|(_, [passing, _])| !passing.is_empty()));
        kinds.set(Kinds::FALSE, tested.iter().all(|(_, [_, failing])| !failing.is_empty()));
        let shape = self.shapes().of_kinds(kinds);
        Val::new(shape, self.symbols.define(Def::Test(tested.into())))
    }
}
