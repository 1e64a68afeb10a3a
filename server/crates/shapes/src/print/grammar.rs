//! Writing a shape out: by name where it has one, else by its alternatives, naming the recursive nodes.

use rascal_light_model::trees::Symbol;
use rascal_light_model::{Type, escape, quote};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Vocabulary;
use crate::{Alt, Head, Ints, Kinds, Lattice, Scalars, Shape, Shapes, with_stack};

/// A text that is used twice gets a name if it is longer than this.
const LONGEST_REPEATED: usize = 32;

/// After this many nodes without a `without` form, no more patterns are looked for.
const MOST_FAILED_SEARCHES: usize = 3;

enum Piece {
    Text(String),
    Kid(Shape),
    /// The child before a `*`, `+` or `?`.
    Repeated(Shape),
    /// A list of two of these.
    Pair(Shape),
}

/// The text of one node, with holes for its children.
#[derive(Default)]
struct Form {
    alternatives: Vec<Vec<Piece>>,
    /// It ends in a `without` list, so a comma after it would be read as part of it.
    open_ended: bool,
    uses: usize,
}

impl Form {
    fn of(text: String, open_ended: bool) -> Self {
        Self { alternatives: vec![vec![Piece::Text(text)]], open_ended, uses: 0 }
    }

    /// Guesses the length of each child.
    fn length(&self) -> usize {
        let length = |piece: &Piece| if let Piece::Text(text) = piece { text.len() } else { 6 };
        self.alternatives.iter().map(|pieces| 3 + pieces.iter().map(length).sum::<usize>()).sum()
    }
}

pub(super) struct Grammar<'a> {
    shapes: &'a mut Shapes,
    vocabulary: &'a Vocabulary<'a>,
    forms: FxHashMap<Shape, Form>,
    entered: FxHashSet<Shape>,
    recursive: FxHashSet<Shape>,
    names: FxHashMap<Shape, String>,
    numbers: FxHashMap<String, usize>,
    /// The named nodes, in the order of their first use.
    defined: Vec<Shape>,
    failed_searches: usize,
}

impl<'a> Grammar<'a> {
    pub fn new(shapes: &'a mut Shapes, vocabulary: &'a Vocabulary<'a>) -> Self {
        Self {
            shapes,
            vocabulary,
            forms: FxHashMap::default(),
            entered: FxHashSet::default(),
            recursive: FxHashSet::default(),
            names: FxHashMap::default(),
            numbers: FxHashMap::default(),
            defined: Vec::new(),
            failed_searches: 0,
        }
    }

    pub fn print(mut self, shape: Shape, declared: &Type) -> (String, Vec<String>) {
        self.plan(shape, declared);
        let text = self.reference(shape, false);
        let mut definitions = Vec::new();
        while let Some(&named) = self.defined.get(definitions.len()) {
            let body = self.body(named);
            definitions.push(format!("{} = {body}", self.names[&named]));
        }
        (text, definitions)
    }

    fn plan(&mut self, shape: Shape, declared: &Type) {
        if let Some(form) = self.forms.get_mut(&shape) {
            form.uses += 1;
            return;
        }
        if !self.entered.insert(shape) {
            self.recursive.insert(shape);
            return;
        }
        let mut kids = Vec::new();
        let form = self.form(shape, declared, &mut kids);
        for (kid, declared) in kids {
            with_stack(|| self.plan(kid, &declared));
        }
        self.forms.insert(shape, Form { uses: 1, ..form });
    }

    fn form(&mut self, shape: Shape, declared: &Type, kids: &mut Vec<(Shape, Type)>) -> Form {
        let own = self.shapes.type_of(shape);
        let is_nested = self.entered.len() > 1;
        if is_nested && self.has_no_syntax(shape) {
            return Form::of("_".to_owned(), false);
        }
        for ty in [declared, &own] {
            let whole = self.shapes.of_type(ty);
            let function = matches!(ty, Type::Function(..)) && !shape.is_empty() && self.shapes.within(shape, whole);
            if prints_as_type(ty) && (function || self.shapes.equal(shape, whole)) {
                return Form::of((self.vocabulary.type_text)(ty), false);
            }
        }
        if let Some((name, _)) = self.vocabulary.named.iter().find(|(_, named)| self.shapes.equal(shape, *named)) {
            return Form::of(escape(name), false);
        }
        if let Some(form) = self.tree_form(shape, &own) {
            return form;
        }
        if let Some(form) = self.extended_form(shape, declared, kids) {
            return form;
        }
        let spelled_out = self.spelled_out(shape, declared, kids);
        let node = self.shapes.node(shape);
        let is_lossy = kids.iter().any(|(kid, ty)| self.has_no_syntax(*kid) && self.shapes.of_type(ty) != *kid);
        let small = spelled_out.length() <= LONGEST_REPEATED && !node.recursive && !is_lossy;
        if matches!(own, Type::Data(..)) && !small && self.shapes.is_hereditary(shape) {
            let whole = self.shapes.of_type(&own);
            let exclusions = self.shapes.exclusions(shape, whole, self.failed_searches < MOST_FAILED_SEARCHES);
            self.failed_searches += usize::from(!exclusions.exact);
            let text = format!("{} without {}", (self.vocabulary.type_text)(&own), exclusions.texts.join(", "));
            // Children that are no declared types need definitions of their own.
            let refined = kids.iter().filter(|(kid, ty)| *kid != shape && self.shapes.of_type(ty) != *kid).count();
            let is_better = is_lossy || text.len() <= spelled_out.length() + 24 * refined;
            if exclusions.exact && !exclusions.texts.is_empty() && is_better {
                kids.clear();
                return Form::of(text, true);
            }
        }
        spelled_out
    }

    /// A shape cannot name the type of such trees as those of `Stmt*` and `Id?`.
    fn has_no_syntax(&self, shape: Shape) -> bool {
        let mut symbols = self.shapes.get(shape).constructors().filter_map(|id| self.shapes.types.built_symbol(id));
        symbols.any(|symbol| !matches!(symbol, Symbol::Nonterminal(..) | Symbol::Start(_)))
    }

    /// Only a production with a label can be spelled out. With any other, the shape is its type, without what it can
    /// be said to lack.
    fn tree_form(&mut self, shape: Shape, own: &Type) -> Option<Form> {
        let types = self.shapes.types();
        let has_no_name = |id| types.is_tree(id) && !types.has_label_pattern(id);
        self.shapes.get(shape).constructors().any(has_no_name).then_some(())?;
        let (whole, name) = (self.shapes.of_type(own), (self.vocabulary.type_text)(own));
        let lacking =
            if matches!(own, Type::Data(..)) { self.shapes.exclusions(shape, whole, false).texts } else { Vec::new() };
        Some(if lacking.is_empty() {
            Form::of(name, false)
        } else {
            Form::of(format!("{name} without {}", lacking.join(", ")), true)
        })
    }

    /// A `@shape` with the fewest more alternatives.
    fn extended_form(&mut self, shape: Shape, declared: &Type, kids: &mut Vec<(Shape, Type)>) -> Option<Form> {
        let bases = self.vocabulary.extensible.iter();
        let extensions = bases.filter_map(|(name, base)| Some((name, self.shapes.added_to(*base, shape)?)));
        let (name, added) = extensions.min_by_key(|(_, added)| added.len())?;
        let mut pieces = vec![Piece::Text(escape(name))];
        for alt in added {
            let alt = Alt::new(alt.head, alt.kids[..self.shapes.required_kids(&alt)].iter().copied());
            pieces.push(Piece::Text(" + ".to_owned()));
            let own = self.alternative(&alt, &mut Scalars::default(), declared, kids).into_iter().flatten();
            // In the alternative too, the name stands for the whole.
            pieces.extend(own.map(|piece| {
                if matches!(piece, Piece::Kid(kid) if kid == shape) { Piece::Text(escape(name)) } else { piece }
            }));
        }
        kids.retain(|(kid, _)| *kid != shape);
        Some(Form { alternatives: vec![pieces], ..Form::default() })
    }

    fn spelled_out(&mut self, shape: Shape, declared: &Type, kids: &mut Vec<(Shape, Type)>) -> Form {
        let node = self.shapes.node(shape);
        let mut scalars = node.scalars.clone();
        if node.has(Kinds::TUPLE) {
            return Form::of("value".to_owned(), false);
        }
        let mut alternatives: Vec<Vec<Piece>> = Vec::new();
        let mut seen: Vec<Alt> = Vec::new();
        for alt in &node.alts {
            if let Some(items) =
                Some(alt).filter(|alt| alt.head == Head::List).and_then(|alt| self.shapes.sequence_items(alt))
            {
                let element = if let Type::List(element) = declared { element } else { &Type::Value };
                kids.extend(items.iter().map(|&(item, _)| (item, element.clone())));
                alternatives.push(sequence(&items));
                continue;
            }
            // Keyword fields and first elements have no syntax.
            let shown = if alt.head == Head::List { 2 } else { self.shapes.required_kids(alt) };
            let alt = Alt::new(alt.head, alt.kids[..shown].iter().copied());
            if matches!(alt.head, Head::Closure(_)) {
                scalars.kinds |= Kinds::FUNCTION;
            } else if !seen.iter().rev().take_while(|other| other.head == alt.head).any(|other| *other == alt) {
                alternatives.extend(self.alternative(&alt, &mut scalars, declared, kids));
                seen.push(alt);
            }
        }
        let mut texts = scalar_texts(&scalars);
        let excluded = scalars.strings.excluded().filter(|excluded| !excluded.is_empty());
        if let Some(excluded) = excluded {
            let text =
                format!("str without {}", excluded.iter().map(|text| quote(text)).collect::<Vec<_>>().join(", "));
            if texts.is_empty() && alternatives.is_empty() {
                return Form::of(text, true);
            }
            texts.push(format!("({text})"));
        }
        alternatives.splice(0..0, texts.into_iter().map(|text| vec![Piece::Text(text)]));
        if alternatives.is_empty() {
            Form::of("void".to_owned(), false)
        } else {
            Form { alternatives, ..Form::default() }
        }
    }

    /// Takes the empty collection out of `scalars` where the bounds can include it.
    fn alternative(
        &mut self,
        alt: &Alt,
        scalars: &mut Scalars,
        declared: &Type,
        kids: &mut Vec<(Shape, Type)>,
    ) -> Vec<Vec<Piece>> {
        let (open, close, types) = match (alt.head, declared) {
            (Head::Constructor(id), _) => {
                let arguments: &[Type] = if let Type::Data(_, arguments) = declared { arguments } else { &[] };
                let constructor = self.shapes.types.constructor(id);
                let generic = !self.shapes.types.data(constructor.data).parameters.is_empty();
                let written = constructor.fields.iter().map(|field| field.ty.clone());
                let types = if generic { self.shapes.field_types(id, arguments) } else { written.collect() };
                (format!("{}(", escape(&constructor.name)), ")", types)
            }
            (Head::List, Type::List(element)) => ("list[".to_owned(), "]", vec![(**element).clone()]),
            (Head::Set, Type::Set(element)) => ("set[".to_owned(), "]", vec![(**element).clone()]),
            (Head::Map, Type::Map(entry)) => {
                ("map[".to_owned(), "]", entry.iter().map(|part| part.ty.clone()).collect())
            }
            (Head::Tuple(_), Type::Tuple(parts)) => {
                ("tuple[".to_owned(), "]", parts.iter().map(|part| part.ty.clone()).collect())
            }
            (Head::List, _) => ("list[".to_owned(), "]", Vec::new()),
            (Head::Set, _) => ("set[".to_owned(), "]", Vec::new()),
            (Head::Map, _) => ("map[".to_owned(), "]", Vec::new()),
            (Head::Tuple(_) | Head::Closure(_) | Head::Cell, _) => ("tuple[".to_owned(), "]", Vec::new()),
        };
        let parts = &alt.kids[alt.subterms()];
        kids.extend(parts.iter().enumerate().map(|(at, &kid)| (kid, types.get(at).cloned().unwrap_or(Type::Value))));
        let with_suffix = |suffix: String| {
            let mut pieces = vec![Piece::Text(open.clone())];
            for (at, &kid) in parts.iter().enumerate() {
                pieces.extend((at > 0).then(|| Piece::Text(", ".to_owned())));
                pieces.push(Piece::Kid(kid));
            }
            pieces.push(Piece::Text(format!("{close}{suffix}")));
            pieces
        };
        if !alt.head.is_collection() {
            return vec![with_suffix(String::new())];
        }
        let mut sizes = self.shapes.ints(alt.kids[0]).clone();
        if scalars.kinds.intersects(alt.head.empty()) && sizes.contains(1) {
            scalars.kinds -= alt.head.empty();
            sizes = sizes.join(&Ints::one(0));
        }
        let suffix = |&(low, high): &(i64, i64)| {
            if (low, high) == (0, i64::MAX) { String::new() } else { bounds_text(low, high) }
        };
        let shortest = |bounds: &(i64, i64)| match (alt.head, bounds) {
            (Head::List, (0, 1)) => sequence(&[(parts[0], "?")]),
            (Head::List, (1, 1)) => sequence(&[(parts[0], "")]),
            (Head::List, (1, i64::MAX)) => sequence(&[(parts[0], "+")]),
            (Head::List, (2, 2)) => vec![Piece::Pair(parts[0])],
            _ => with_suffix(suffix(bounds)),
        };
        sizes.intervals().iter().map(shortest).collect()
    }

    fn reference(&mut self, shape: Shape, before_comma: bool) -> String {
        if let Some(name) = self.names.get(&shape) {
            return name.clone();
        }
        let form = &self.forms[&shape];
        let plain =
            matches!(&form.alternatives[..], [pieces] if matches!(pieces[..], [Piece::Text(_)])) && !form.open_ended;
        if self.recursive.contains(&shape) || (form.uses > 1 && !plain && self.is_long(shape)) {
            return self.name(shape);
        }
        let enclosed = form.open_ended && before_comma;
        let body = with_stack(|| self.body(shape));
        if enclosed { format!("({body})") } else { body }
    }

    /// Whether it is long when the children that have no names are written out.
    fn is_long(&self, shape: Shape) -> bool {
        let (mut length, mut pending) = (0, vec![shape]);
        while let Some(part) = pending.pop().filter(|_| length <= LONGEST_REPEATED) {
            for piece in self.forms[&part].alternatives.iter().flatten() {
                match piece {
                    Piece::Text(text) => length += text.len() + 1,
                    Piece::Kid(kid) | Piece::Repeated(kid) | Piece::Pair(kid) => {
                        let is_named = self.recursive.contains(kid) || self.names.contains_key(kid);
                        if is_named { length += 6 } else { pending.push(*kid) }
                    }
                }
            }
        }
        length > LONGEST_REPEATED
    }

    fn body(&mut self, shape: Shape) -> String {
        let alternatives =
            self.forms.get_mut(&shape).map(|form| std::mem::take(&mut form.alternatives)).unwrap_or_default();
        let (mut texts, mut seen) = (Vec::new(), FxHashSet::default());
        for pieces in &alternatives {
            let listed = !matches!(&pieces[..], [Piece::Text(open), _, _] if open.ends_with('[') && open != "[");
            let text = |piece: &Piece| match piece {
                Piece::Text(text) => text.clone(),
                Piece::Kid(kid) => self.reference(*kid, listed),
                Piece::Repeated(kid) => {
                    let text = self.reference(*kid, true);
                    if is_compound(&text) { format!("({text})") } else { text }
                }
                Piece::Pair(kid) => match self.reference(*kid, false) {
                    text if text.len() < "list[]{2..2}".len() - "[, ]".len() => format!("[{text}, {text}]"),
                    text => format!("list[{text}]{{2..2}}"),
                },
            };
            // Alternatives may differ in what has no syntax alone.
            let text = pieces.iter().map(text).collect::<String>();
            texts.extend(seen.insert(text.clone()).then_some(text));
        }
        self.forms.entry(shape).or_default().alternatives = alternatives;
        texts.join(" | ")
    }

    fn name(&mut self, shape: Shape) -> String {
        let node = self.shapes.get(shape);
        let stem = match (node.constructors().next(), node.alts.first().map(|alt| alt.head)) {
            (Some(id), _) => {
                let name = &self.shapes.types.data(self.shapes.types.constructor(id).data).name;
                let letters = name.chars().filter(|letter| letter.is_ascii_alphanumeric());
                letters
                    .enumerate()
                    .map(|(at, letter)| if at == 0 { letter.to_ascii_uppercase() } else { letter })
                    .collect()
            }
            (_, Some(Head::List)) => "List".to_owned(),
            (_, Some(Head::Set)) => "Set".to_owned(),
            (_, Some(Head::Map)) => "Map".to_owned(),
            _ => "Shape".to_owned(),
        };
        let number = self.numbers.entry(stem.clone()).or_default();
        let name = loop {
            *number += 1;
            let name = format!("{stem}{number}");
            if !(self.vocabulary.is_taken)(&name) && !self.names.values().any(|used| *used == name) {
                break name;
            }
        };
        self.names.insert(shape, name.clone());
        self.defined.push(shape);
        name
    }
}

fn sequence(items: &[(Shape, &str)]) -> Vec<Piece> {
    let mut pieces = vec![Piece::Text("[".to_owned())];
    for (at, &(item, mark)) in items.iter().enumerate() {
        pieces.push(if mark.is_empty() { Piece::Kid(item) } else { Piece::Repeated(item) });
        pieces.push(Piece::Text(format!("{mark}{}", if at + 1 < items.len() { ", " } else { "]" })));
    }
    pieces
}

/// Whether it has a space outside all brackets, as around `|` and `+`. A string may hold any bracket, so one counts too.
fn is_compound(text: &str) -> bool {
    let mut depth = 0;
    text.contains('"') && text.contains(' ')
        || text.chars().any(|letter| {
            depth += i32::from("([{".contains(letter)) - i32::from(")]}".contains(letter));
            letter == ' ' && depth == 0
        })
}

/// Collections and tuples are spelled out instead, which leaves out their labels.
fn prints_as_type(ty: &Type) -> bool {
    !matches!(ty, Type::List(_) | Type::Set(_) | Type::Map(_) | Type::Tuple(_) | Type::Parameter(..))
}

pub(super) fn bounds_text(low: i64, high: i64) -> String {
    let end = |bound: i64, unbounded: i64| if bound == unbounded { String::new() } else { bound.to_string() };
    format!("{{{}..{}}}", end(low, i64::MIN), end(high, i64::MAX))
}

/// All scalars but a co-finite set of strings.
fn scalar_texts(scalars: &Scalars) -> Vec<String> {
    const KINDS: [(Kinds, &str); 13] = [
        (Kinds::BOOL, "bool"),
        (Kinds::FALSE, "false"),
        (Kinds::TRUE, "true"),
        (Kinds::REAL, "real"),
        (Kinds::RAT, "rat"),
        (Kinds::LOC, "loc"),
        (Kinds::DATETIME, "datetime"),
        (Kinds::NODE, "node"),
        (Kinds::REIFIED, "type[value]"),
        (Kinds::FUNCTION, "value()"),
        (Kinds::EMPTY_LIST, "list[void]"),
        (Kinds::EMPTY_SET, "set[void]"),
        (Kinds::EMPTY_MAP, "map[void, void]"),
    ];
    let mut texts = Vec::new();
    let mut left = scalars.kinds;
    for (kinds, text) in KINDS {
        if left.contains(kinds) {
            left -= kinds;
            texts.push(text.to_owned());
        }
    }
    texts.extend(scalars.ints.intervals().iter().map(|&(low, high)| match Ints::range(low, high) {
        interval if interval.is_all() => "int".to_owned(),
        interval => interval.single().map_or_else(|| format!("int{}", bounds_text(low, high)), |only| only.to_string()),
    }));
    texts.extend(scalars.strings.finite().into_iter().flatten().map(|text| quote(text)));
    texts.extend(scalars.strings.is_all().then(|| "str".to_owned()));
    texts
}
