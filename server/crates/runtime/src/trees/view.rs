//! A tree as a value of the type `Tree`: `appl(prod, args)` or `char(code)`, with its `src`.

use std::sync::Arc;

use rascal_light_model::trees::{Associativity, Condition, Form, Input, Kind, Symbol};
use rascal_light_model::{ConstructorId, Program, Types};

use super::{Tree, build};
use crate::operators::{Computed, Fault};
use crate::{Location, Value};

/// The steps for finding the parts of a token, for each of its characters.
const TOKEN_STEPS: u64 = 10_000;

fn number(code: impl Into<u32>) -> Value {
    Value::int(i64::from(code.into()))
}

fn character(code: char) -> Value {
    Value::node("char", vec![number(code)])
}

/// Whether it is one of the characters of a literal.
pub(crate) fn is_character(value: &Value) -> bool {
    matches!(value, Value::Node(name, fields) if name.as_str() == "char" && matches!(fields[..], [Value::Int(_)]))
}

/// The constructor of `Tree` that it is built with, and that constructor's fields.
pub(crate) fn form(tree: Tree, program: &Program) -> Computed<(&'static str, Vec<Value>)> {
    if let Symbol::Class(_) = tree.symbol {
        let codes = tree.own_text().unwrap_or_default().chars().map(number);
        return Ok(("char", codes.collect()));
    }
    Ok(("appl", vec![Reflection::of(tree, program).production(tree)?, Value::list(arguments(tree, program)?)]))
}

/// All its children, down to characters.
pub(crate) fn arguments(tree: Tree, program: &Program) -> Computed<Vec<Value>> {
    let (types, text) = (program.types(), tree.own_text().unwrap_or_default());
    match (tree.production.form, tree.symbol) {
        (_, Symbol::Class(_)) => Ok(Vec::new()),
        (Form::Literal, _) => Ok(text.chars().map(character).collect()),
        (Form::Parts | Form::List, _) => Ok(tree.children().iter().map(|child| child.value.clone()).collect()),
        (Form::Token, symbol) => {
            let (mut input, mut steps) = (Input::from(text), TOKEN_STEPS * (1 + text.len() as u64));
            input.ignores_surroundings = true;
            let parsed = program.parser_for(tree.production.sort).parse(symbol, &input, &mut steps);
            let parsed = parsed.map_err(|_| Fault::Unsupported("the parts of a token that has no one tree".into()))?;
            Ok(parsed.nodes[parsed.root()].children.iter().map(|&it| build(&parsed, it, &[], None, types)).collect())
        }
    }
}

/// A field that the tree's constructor does not have.
pub(crate) fn field(tree: Tree, name: &str, program: &Program) -> Computed {
    let types = program.types();
    let labelled = tree.production.parts.iter().find(|part| part.symbol.label().is_some_and(|label| label == name));
    let is_of_part =
        |value: &&Value| value.as_tree(types).zip(labelled).is_some_and(|(it, part)| it.production.sort == part.sort);
    let unsupported = || Fault::Unsupported(format!("the field `{name}` of a parse tree").into());
    match (name, tree.symbol) {
        _ if labelled.is_some() => {
            tree.children().iter().map(|it| it.value).find(is_of_part).cloned().ok_or_else(unsupported)
        }
        ("src", _) => {
            let source = tree.fields.trivia().and_then(|trivia| trivia.source.as_ref());
            Ok(Value::Loc(Arc::new(source.map_or_else(Location::unknown, |source| source.location()))))
        }
        ("character", Symbol::Class(_)) => form(tree, program)?.1.pop().ok_or_else(unsupported),
        ("prod" | "args", Symbol::Class(_)) | ("character", _) => {
            Err(Fault::Throw("NoSuchField", vec![Value::string(name)]))
        }
        ("prod", _) => Reflection::of(tree, program).production(tree),
        ("args", _) => arguments(tree, program).map(Value::list),
        _ => Err(unsupported()),
    }
}

/// Makes the library's `Production` and `Symbol` values.
struct Reflection<'p> {
    types: &'p Types,
    /// What goes between symbols.
    layout: Option<&'p Symbol>,
}

impl<'p> Reflection<'p> {
    fn of(tree: Tree, program: &'p Program) -> Self {
        let (types, grammar) = (program.types(), program.types().grammar());
        let sorts = tree.children().into_iter().filter_map(|it| Some(it.value.as_tree(types)?.production.sort));
        let own = sorts.into_iter().find(|&sort| grammar.sort(sort).kind == Some(Kind::Layout));
        let layout = match grammar.sort(tree.production.sort).kind {
            Some(Kind::Syntax) => own.or(program.parser_for(tree.production.sort).layout()),
            Some(_) => None,
            None if tree.members().len() > 1 || own.is_some() => own,
            None if grammar.is_in_syntax(tree.production.sort) => program.parser_for(tree.production.sort).layout(),
            None => None,
        };
        Self { types, layout: layout.map(|sort| &grammar.sort(sort).symbol) }
    }

    fn make(&self, data: &str, name: &str, fields: Vec<Value>) -> Computed {
        let types = self.types;
        let is_meant = |&id: &ConstructorId| {
            let it = types.constructor(id);
            it.name == name && it.fields.len() == fields.len() && types.data(it.data).name == data && !types.is_tree(id)
        };
        let id = (0..types.constructors.len() as u32).rev().map(ConstructorId).find(is_meant);
        id.map(|id| Value::constructor(id, fields))
            .ok_or_else(|| Fault::Unsupported("the production of a parse tree".into()))
    }

    fn production(&self, tree: Tree) -> Computed {
        let (production, mut defined) = (tree.production, self.symbol(tree.symbol)?);
        let symbols = match tree.symbol {
            Symbol::Nonterminal(..) => self.spaced(production.parts.iter().map(|part| &part.symbol))?,
            Symbol::Start(_) => {
                let symbols = self.layout.into_iter().chain([&production.parts[0].symbol]).chain(self.layout);
                Value::list(symbols.map(|it| self.symbol(it)).collect::<Computed<Vec<_>>>()?)
            }
            Symbol::Literal(text) => {
                let classes = text.chars().map(|it| self.class(&[(it.into(), it.into())]));
                Value::list(classes.collect::<Computed<Vec<_>>>()?)
            }
            Symbol::Caseless(_) => return Err(Fault::Unsupported("the production of a caseless literal".into())),
            _ => return self.make("Production", "regular", vec![defined]),
        };
        if let Some(label) = &production.label {
            defined = self.make("Symbol", "label", vec![Value::string(label.as_str()), defined])?;
        }
        let mut attributes = Vec::new();
        if let Some(associativity) = production.associativity {
            let side = match associativity {
                Associativity::Left => "left",
                Associativity::Right => "right",
                Associativity::Assoc => "assoc",
                Associativity::NonAssoc => "non-assoc",
            };
            attributes.push(self.make("Attr", "assoc", vec![self.make("Associativity", side, Vec::new())?])?);
        }
        if production.is_bracket {
            attributes.push(self.make("Attr", "bracket", Vec::new())?);
        }
        for (name, value) in &production.tags {
            let tag = Value::node(name.as_str(), value.iter().map(|text| Value::string(text.as_str())).collect());
            attributes.push(self.make("Attr", "tag", vec![tag])?);
        }
        self.make("Production", "prod", vec![defined, symbols, Value::set(attributes)])
    }

    fn kind(&self, symbol: &Symbol) -> Option<Kind> {
        let grammar = self.types.grammar();
        grammar.sort(grammar.sort_of(symbol)?).kind
    }

    fn spaced<'s>(&self, symbols: impl IntoIterator<Item = &'s Symbol>) -> Computed {
        let (mut values, mut wants_layout) = (Vec::new(), false);
        for symbol in symbols {
            let is_layout = self.kind(symbol) == Some(Kind::Layout);
            if let Some(layout) = self.layout.filter(|_| wants_layout && !is_layout) {
                values.push(self.symbol(layout)?);
            }
            values.push(self.symbol(symbol)?);
            wants_layout = !is_layout;
        }
        Ok(Value::list(values))
    }

    fn class(&self, ranges: &[(u32, u32)]) -> Computed {
        let ranges = ranges.iter().map(|&(low, high)| self.make("CharRange", "range", vec![number(low), number(high)]));
        self.make("Symbol", "char-class", vec![Value::list(ranges.collect::<Computed<Vec<_>>>()?)])
    }

    fn symbol(&self, symbol: &Symbol) -> Computed {
        let text = |text: &str| Value::string(text);
        let all = |symbols: &[Symbol]| symbols.iter().map(|it| self.symbol(it)).collect::<Computed<Vec<_>>>();
        let (name, fields) = match symbol {
            Symbol::Nonterminal(name, arguments) => match (self.kind(symbol), &arguments[..]) {
                (Some(Kind::Lexical), []) => ("lex", vec![text(name)]),
                (Some(Kind::Layout), _) => ("layouts", vec![text(name)]),
                (Some(Kind::Keyword), _) => ("keywords", vec![text(name)]),
                (_, []) => ("sort", vec![text(name)]),
                (Some(Kind::Lexical), _) => ("parameterized-lex", vec![text(name), Value::list(all(arguments)?)]),
                _ => ("parameterized-sort", vec![text(name), Value::list(all(arguments)?)]),
            },
            Symbol::Parameter(_) => return Err(Fault::Unsupported("a parameter that stands for no symbol".into())),
            Symbol::Start(name) => ("start", vec![self.symbol(&Symbol::named(name.clone()))?]),
            Symbol::Literal(literal) => ("lit", vec![text(literal)]),
            Symbol::Caseless(literal) => ("cilit", vec![text(literal)]),
            Symbol::Class(class) => return self.class(class.ranges()),
            Symbol::Optional(inner) => ("opt", vec![self.symbol(inner)?]),
            Symbol::List { element, separator, nonempty } => {
                let after = separator.as_deref().into_iter().flat_map(|it| [it].into_iter().chain(self.layout));
                let separators: Vec<_> = self.layout.into_iter().chain(after).cloned().collect();
                match (self.symbol(element)?, separators.is_empty()) {
                    (element, true) => (if *nonempty { "iter" } else { "iter-star" }, vec![element]),
                    (element, false) => (
                        if *nonempty { "iter-seps" } else { "iter-star-seps" },
                        vec![element, Value::list(all(&separators)?)],
                    ),
                }
            }
            Symbol::Sequence(parts) if parts.is_empty() => ("empty", Vec::new()),
            Symbol::Sequence(parts) => ("seq", vec![self.spaced(parts)?]),
            Symbol::Choice(parts) => ("alt", vec![Value::set(all(parts)?)]),
            Symbol::Labelled(label, inner) => ("label", vec![text(label), self.symbol(inner)?]),
            Symbol::Conditional(..) => {
                let (mut inner, mut conditions) = (symbol, Vec::new());
                while let Symbol::Conditional(next, condition) = inner {
                    conditions.push(self.condition(condition)?);
                    inner = next;
                }
                ("conditional", vec![self.symbol(inner)?, Value::set(conditions)])
            }
        };
        self.make("Symbol", name, fields)
    }

    fn condition(&self, condition: &Condition) -> Computed {
        let (name, fields) = match condition {
            Condition::Follow { symbol, wanted } => {
                (if *wanted { "follow" } else { "not-follow" }, vec![self.symbol(symbol)?])
            }
            Condition::Precede { symbol, wanted } => {
                (if *wanted { "precede" } else { "not-precede" }, vec![self.symbol(symbol)?])
            }
            Condition::Exclude(symbol) => ("delete", vec![self.symbol(symbol)?]),
            Condition::Except(label) => ("except", vec![Value::string(label.as_str())]),
            Condition::BeginOfLine => ("begin-of-line", Vec::new()),
            Condition::EndOfLine => ("end-of-line", Vec::new()),
            Condition::Column(column) => ("at-column", vec![number(*column)]),
        };
        self.make("Condition", name, fields)
    }
}
