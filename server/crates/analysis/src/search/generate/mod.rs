//! Making up values of a shape, steered by the program's patterns.

mod functions;
mod hints;
mod outsized;
mod scalars;
mod way;

use std::rc::Rc;
use std::sync::Arc;

use rascal_light_model::core::{FunctionId, GlobalId, Slot};
use rascal_light_model::{Name, Type};
use rascal_light_runtime::{Fields, Value};
use rascal_light_shapes::{Alt, Filter, FilterKind, Head, Kinds, Lattice, Shape, Shapes};
use rustc_hash::FxHashMap;

use self::hints::Hints;
use self::outsized::USUAL;
use self::scalars::MADE_UP;
use self::way::Way;
use super::shrink::with_children;
use super::{Input, admits};
use crate::domain::Var;
use crate::engine::{Context, Engine};

/// The most values in one input.
const MOST_NODES: usize = 400;

/// Whether values can be made up for the parameters. Those of a nonterminal, for one, cannot.
pub fn can_generate(engine: &Engine, context: &Context) -> bool {
    let signatures = &engine.program.function(context.function).signatures;
    signatures.iter().flatten().all(|ty| engine.is_decidable(ty))
}

/// Makes the child at a position, given its shape and a size.
type Child<'c> = &'c mut dyn FnMut(&mut Generator, &mut Shapes, usize, Shape, usize) -> Option<Value>;

pub struct Generator {
    random: fastrand::Rng,
    hints: Hints,
    /// The hinted filters that can match somewhere in each shape.
    applicable: FxHashMap<Shape, Rc<[Filter]>>,
    /// By what is sought, where, and the alternative that is tried first.
    ways: FxHashMap<(Filter, Shape, usize), Way>,
    /// The values made for the current input, to be repeated in it.
    made: Vec<Value>,
    nodes_left: usize,
    /// The size of the one outsized part that the current input is yet to get.
    outsize: Option<usize>,
    /// The size of the next collection.
    length: Option<usize>,
    /// While it is not 0, scalars are drawn from about so many.
    spread: usize,
    functions_made: u32,
    /// The declared types of the parameters, for each signature of the functions.
    signatures: FxHashMap<FunctionId, Vec<Vec<Type>>>,
    /// Those of their keyword parameters.
    keyword_types: FxHashMap<(FunctionId, Name), Type>,
    global_types: FxHashMap<GlobalId, Type>,
    /// What all inputs so far have cost, in the steps of a run.
    pub work: u64,
    opaque: Arc<[Vec<bool>]>,
}

impl Generator {
    pub fn new(engine: &mut Engine, functions: impl IntoIterator<Item = FunctionId>, seed: u64) -> Self {
        let (program, functions) = (engine.program, Vec::from_iter(functions));
        let (mut keyword_types, mut global_types) = (FxHashMap::default(), FxHashMap::default());
        for &id in &functions {
            for clause in &program.function(id).clauses {
                let ty = |slot: Slot| clause.locals[slot.0 as usize].ty.clone();
                keyword_types.extend(clause.keywords.iter().map(|it| ((id, it.name.clone()), ty(it.slot))));
            }
            let globals = &engine.graph.group(program, id).globals;
            global_types.extend(globals.iter().map(|&global| (global, program.global(global).ty.clone())));
        }
        Self {
            signatures: functions.iter().map(|&id| (id, program.function(id).signatures.clone())).collect(),
            keyword_types,
            global_types,
            outsize: None,
            length: None,
            spread: 0,
            functions_made: 0,
            opaque: engine.opaque_fields(),
            random: fastrand::Rng::with_seed(seed),
            hints: Hints::gather(engine, functions),
            applicable: FxHashMap::default(),
            ways: FxHashMap::default(),
            made: Vec::new(),
            nodes_left: 0,
            work: 0,
        }
    }

    pub fn pick<'a, T>(&mut self, items: &'a [T]) -> Option<&'a T> {
        (!items.is_empty()).then(|| &items[self.random.u32(..items.len() as u32) as usize])
    }

    fn one_in(&mut self, chances: u32) -> bool {
        self.random.u32(..chances) == 0
    }

    /// A call within the context, from the suspected arguments where they fit. Size 0 is the plainest.
    pub fn input(
        &mut self,
        shapes: &mut Shapes,
        context: &Context,
        suspect: Option<&[Shape]>,
        size: usize,
    ) -> Option<Input> {
        (self.made, self.nodes_left) = (Vec::new(), MOST_NODES);
        self.choose_outsize(size);
        let mut wanted: Vec<Shape> = context.arguments.iter().map(|argument| argument.shape).collect();
        if let Some(suspect) =
            suspect.filter(|suspect| suspect.len() == wanted.len() && shapes.kids_within(suspect, &wanted))
        {
            wanted = suspect.to_vec();
        }
        // Parameters that are matched together are made together.
        let tuple = shapes.of_tuple(&wanted);
        let Value::Tuple(arguments) = self.value(shapes, tuple, size + usize::from(size > 0))? else { return None };
        let mut input = Input {
            function: context.function,
            arguments: arguments.to_vec(),
            keywords: Vec::new(),
            globals: Vec::new(),
        };
        for (name, shape) in &context.keywords {
            let (optional, shape) = (shapes.get(*shape).has(Kinds::NOTHING), shapes.present(*shape));
            if !optional || (size > 0 && shape != Shape::VALUE && self.one_in(2)) {
                input.keywords.extend(self.value(shapes, shape, size).map(|value| (name.clone(), value)));
            }
        }
        for &(var, shape) in context.environment.iter().filter(|(_, shape)| *shape != Shape::VALUE) {
            if let Var::Global(id) = var {
                input.globals.extend(self.value(shapes, shape, size).map(|value| (id, value)));
            }
        }
        self.completed(shapes, input)
    }

    /// The input with functions in place of its blanks.
    fn completed(&mut self, shapes: &mut Shapes, mut input: Input) -> Option<Input> {
        if self.functions_made == 0 {
            return Some(input);
        }
        let fits = |types: &&Vec<Type>| input.arguments.iter().zip(*types).all(|(it, ty)| it.fits(ty, shapes.types()));
        let mut types = self.signatures.get(&input.function)?.iter().find(fits)?.clone();
        let keywords = input.keywords.iter().map(|(name, _)| self.keyword_types.get(&(input.function, name.clone())));
        let globals = input.globals.iter().map(|(id, _)| self.global_types.get(id));
        types.extend(keywords.chain(globals).map(|ty| ty.cloned().unwrap_or(Type::Value)));
        let named = input.keywords.iter_mut().map(|(_, it)| it).chain(input.globals.iter_mut().map(|(_, it)| it));
        for (value, ty) in input.arguments.iter_mut().chain(named).zip(&types) {
            *value = self.with_functions(shapes, value.clone(), ty, 0)?;
        }
        Some(input)
    }

    /// The input with one subterm of one argument made anew.
    pub fn vary(&mut self, shapes: &mut Shapes, input: &Input, context: &Context) -> Option<Input> {
        let mut pending: Vec<&Value> = input.arguments.iter().collect();
        (self.made, self.nodes_left) = (Vec::new(), MOST_NODES);
        while let Some(value) = pending.pop() {
            self.made.push(value.clone());
            pending.extend(value.children());
        }
        let &at =
            self.pick(&(0..input.arguments.len()).collect::<Vec<_>>()).filter(|_| self.made.len() < MOST_NODES)?;
        self.choose_outsize(1);
        let mut varied = input.clone();
        varied.arguments[at] = self.varied(shapes, &input.arguments[at], context.arguments[at].shape)?;
        self.completed(shapes, varied)
    }

    fn varied(&mut self, shapes: &mut Shapes, value: &Value, shape: Shape) -> Option<Value> {
        let mut children: Vec<Value> =
            value.fields().map_or_else(|| value.children().cloned().collect(), |fields| fields.to_vec());
        if children.is_empty() || self.one_in(value.weight().min(8) as u32) {
            let size = 1 + self.random.u32(..2) as usize;
            return self.value(shapes, shape, size);
        }
        let at = self.random.u32(..children.len() as u32) as usize;
        let (head, kid) = match value {
            Value::Constructor(id, _) if self.opaque[id.0 as usize].is_empty() => (Head::Constructor(*id), at),
            Value::Tuple(parts) => (Head::Tuple(parts.len() as u32), at),
            Value::List(_) => (Head::List, 1),
            Value::Set(_) => (Head::Set, 1),
            Value::Map(map) => (Head::Map, 1 + at / map.len()),
            _ => return None,
        };
        let alts = shapes.alts_with(shape, head);
        let place = shapes.column(&alts, kid);
        if matches!(head, Head::List | Head::Set) && self.one_in(3) {
            let element = self.value(shapes, place, 1)?;
            children.insert(at + usize::from(self.random.bool()), element);
        } else {
            children[at] = self.varied(shapes, &children[at], place)?;
        }
        Some(with_children(value, children))
    }

    fn value(&mut self, shapes: &mut Shapes, shape: Shape, size: usize) -> Option<Value> {
        self.nodes_left = self.nodes_left.checked_sub(1)?;
        self.work += 4;
        let size = if self.nodes_left < MOST_NODES / 2 { 0 } else { size };
        if let Some(value) = self.outsized(shapes, shape) {
            return Some(value);
        }
        let is_leaf = shapes.get(shape).alts.is_empty();
        if !self.made.is_empty()
            && self.spread == 0
            && self.one_in(if is_leaf { 3 } else { 6 })
            && (size > 0 || is_leaf)
        {
            let start = self.random.u32(..self.made.len() as u32) as usize;
            let (earlier, later) = self.made.split_at(start);
            if let Some(value) =
                later.iter().chain(earlier).take(12).find(|value| value.weight() < 24 && admits(shapes, shape, value))
            {
                return Some(value.clone());
            }
        }
        let steered = (size > 0 && !is_leaf && !self.one_in(4)).then(|| self.applicable(shapes, shape));
        let value = match steered.as_ref().and_then(|filters| self.pick(filters)) {
            Some(&filter) => self.holding(shapes, filter, shape, size),
            None => self.plain(shapes, shape, size),
        }?;
        self.made.push(value.clone());
        Some(value)
    }

    /// Those that match at the root count twice.
    fn applicable(&mut self, shapes: &mut Shapes, shape: Shape) -> Rc<[Filter]> {
        let filters = self.applicable.entry(shape).or_insert_with(|| {
            let mut filters = Vec::new();
            for &filter in &self.hints.filters {
                let at_root = shapes.may_match(filter, shape);
                filters.extend(at_root.then_some(filter));
                let heads = shapes.filter_heads(filter).map(|heads| &heads[..]);
                let nested = matches!(heads, Some([Head::Constructor(_)])) && shapes.may_reach(shape, heads);
                filters.extend((at_root || nested).then_some(filter));
            }
            filters.into()
        });
        Rc::clone(filters)
    }

    /// A value that the filter matches, or that holds one along a shortest path.
    fn holding(&mut self, shapes: &mut Shapes, filter: Filter, shape: Shape, size: usize) -> Option<Value> {
        if shapes.may_match(filter, shape) {
            return self.matching(shapes, filter, shape, size);
        }
        let node = shapes.node(shape);
        let start = self.random.u32(..node.alts.len().max(1) as u32) as usize;
        let way = *self.ways.entry((filter, shape, start)).or_insert_with(|| Way::find(shapes, filter, shape, start));
        self.work += way.work;
        let Some((alt, at)) = way.first.map(|(alt, at)| (&node.alts[alt], at)) else {
            return self.plain(shapes, shape, size);
        };
        let kid = shapes.present(alt.kids[at]);
        let held = self.holding(shapes, filter, kid, size)?;
        self.build(shapes, alt, size.saturating_sub(2), &mut |this, shapes, place, shape, size| {
            if place == at || alt.head == Head::List { Some(held.clone()) } else { this.value(shapes, shape, size) }
        })
    }

    fn matching(&mut self, shapes: &mut Shapes, filter: Filter, shape: Shape, size: usize) -> Option<Value> {
        let matched = shapes.matching(filter, shape);
        let (kind, node) = (shapes.filter_kind(filter), shapes.node(matched));
        match &*kind {
            FilterKind::Product(_, parts) => {
                let alt = self.pick(&node.alts)?;
                let mut part =
                    |this: &mut Self, shapes: &mut Shapes, at: usize, kid: Shape, inner: usize| match parts.get(at) {
                        Some(&part) if part != Filter::ANY => this.matching(shapes, part, kid, size),
                        _ => {
                            let inner = if this.one_in(3) { 0 } else { inner };
                            this.value(shapes, kid, inner)
                        }
                    };
                self.build(shapes, alt, size.saturating_sub(1), &mut part)
            }
            FilterKind::Collection(head, items) => {
                let elements = shapes.contents(matched, *head).elements;
                let mut values = Vec::new();
                for &(item, star) in items {
                    match star {
                        false => values.push(self.matching(shapes, item, elements, size)?),
                        true if self.one_in(2) => values.extend(self.value(shapes, elements, size.saturating_sub(1))),
                        true => {}
                    }
                }
                Some(if *head == Head::List { Value::list(values) } else { Value::set(values) })
            }
            FilterKind::All(parts) | FilterKind::Either(parts) => {
                let candidates: Vec<Filter> =
                    parts.iter().copied().filter(|&part| shapes.may_match(part, matched)).collect();
                let &part =
                    if matches!(*kind, FilterKind::All(_)) { candidates.last() } else { self.pick(&candidates) }?;
                self.matching(shapes, part, matched, size)
            }
            FilterKind::Deep { inner, .. } => self.holding(shapes, *inner, matched, size),
            _ => self.value(shapes, matched, size.saturating_sub(1)),
        }
    }

    fn plain(&mut self, shapes: &mut Shapes, shape: Shape, size: usize) -> Option<Value> {
        let node = shapes.node(shape);
        let has_scalars = !node.scalars.ints.is_empty() || !node.scalars.strings.is_empty() || node.has(MADE_UP);
        let is_usable = |alt: &&Alt| match alt.head {
            Head::Constructor(id) => {
                self.opaque[id.0 as usize].iter().zip(&alt.kids).all(|(opaque, &kid)| !opaque || kid != Shape::VALUE)
            }
            head => !matches!(head, Head::Closure(_)),
        };
        let mut alts: Vec<&Alt> = node.alts.iter().filter(is_usable).collect();
        if size == 0 {
            let least = |alt: &Alt| {
                alt.kids[alt.subterms()].iter().fold(0u32, |sum, &kid| sum.saturating_add(shapes.get(kid).least_size))
            };
            let smallest = alts.iter().map(|alt| least(alt)).min().filter(|_| !has_scalars);
            alts.retain(|alt| Some(least(alt)) == smallest);
        }
        // A collection is seldom empty.
        let prefers_alts =
            !alts.is_empty() && (!has_scalars || !self.one_in(if shape == Shape::VALUE { 2 } else { 4 }));
        match self.pick(&alts).filter(|_| prefers_alts) {
            Some(alt) => self.build(
                shapes,
                alt,
                size.saturating_sub(usize::from(!alt.head.is_collection() || shape == Shape::VALUE)),
                &mut |this, shapes, _, kid, size| this.value(shapes, kid, size),
            ),
            None => self.scalar(shapes, &node.scalars, size),
        }
    }

    fn build(&mut self, shapes: &mut Shapes, alt: &Alt, size: usize, child: Child) -> Option<Value> {
        if alt.head.is_collection() {
            let wanted = match self.length.take() {
                Some(length) => length as i64,
                None if size == 0 => 1,
                None => self.random.i64(1..=USUAL as i64),
            };
            let count = shapes
                .ints(alt.kids[0])
                .intervals()
                .iter()
                .map(|&(low, high)| wanted.clamp(low, high))
                .min_by_key(|count| count.abs_diff(wanted))?;
            let (mut elements, mut values) = (Vec::new(), Vec::new());
            let count = usize::try_from(count).ok().filter(|&count| count < MOST_NODES)?;
            let order = match alt.head {
                Head::List => (count..count + 4)
                    .find_map(|count| shapes.some_order(alt, count, &mut |ways| self.random.usize(..ways)))?,
                _ => vec![alt.kids[1]; count],
            };
            for shape in order {
                let mut element = child(self, shapes, 1, shape, size)?;
                // Equal elements would leave a set or map short of its size.
                for retry in (1..=4).take_while(|_| alt.head != Head::List && count > USUAL) {
                    if elements.contains(&element) {
                        let outer = std::mem::replace(&mut self.spread, 8 * count);
                        let other = child(self, shapes, 1, shape, size + retry / 2);
                        self.spread = outer;
                        element = other?;
                    }
                }
                elements.push(element);
                if alt.head == Head::Map {
                    values.push(child(self, shapes, 2, alt.kids[2], size)?);
                }
            }
            return Some(match alt.head {
                Head::List => Value::list(elements),
                Head::Set => Value::set(elements),
                _ => Value::map(elements.into_iter().zip(values)),
            });
        }
        let Head::Constructor(id) = alt.head else {
            let parts: Option<Vec<Value>> =
                alt.kids.iter().enumerate().map(|(at, &kid)| child(self, shapes, at, kid, size)).collect();
            return parts.map(Value::tuple);
        };
        let types = shapes.types().clone();
        let (constructor, mut fields, mut keywords) = (types.constructor(id), Vec::new(), Vec::new());
        for (at, (field, &kid)) in constructor.all_fields().zip(&alt.kids).enumerate() {
            let (optional, present) = (shapes.get(kid).has(Kinds::NOTHING), shapes.present(kid));
            let is_opaque = self.opaque[id.0 as usize].get(at) == Some(&true);
            if optional && (size == 0 || is_opaque || present.is_empty() || !self.one_in(3)) {
                continue;
            }
            // Of a collection of what is not known, only the empty one can be made.
            let shape =
                if is_opaque { shapes.of_kinds(shapes.get(present).scalars.kinds & Kinds::EMPTY) } else { present };
            let value =
                (present != Shape::VALUE || !is_opaque).then(|| child(self, shapes, at, shape, size)).flatten()?;
            match field.name.clone().filter(|_| at >= constructor.fields.len()) {
                Some(name) => keywords.push((name, value)),
                None => fields.push(value),
            }
        }
        Some(Value::Constructor(id, Fields::new(fields, keywords)))
    }
}
