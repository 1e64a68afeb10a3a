//! From trees that were made up field by field to trees that a text parses to.

use rascal_light_model::trees::{Form, Kind, Sampler, Sentence, Symbol};
use rascal_light_model::{ConstructorId, Program};
use rustc_hash::FxHashMap;

use super::{Tree, build};
use crate::value::deeper;
use crate::{Fields, Value};

const MOST_EXAMPLES: usize = 3;
/// Numbers that code often forgets. `toInt` throws on the second.
const AWKWARD: [&str; 2] = ["0", "08"];

pub struct Sentences<'p> {
    program: &'p Program,
    /// For each token, some texts that it can have.
    examples: FxHashMap<ConstructorId, Vec<String>>,
    /// The steps that the parser has taken, for the caller to collect.
    pub steps: u64,
}

impl<'p> Sentences<'p> {
    pub fn new(program: &'p Program) -> Self {
        Self { program, examples: FxHashMap::default(), steps: 0 }
    }

    /// The value with each tree in it spelt out and parsed, so that it is what its printed form gives. A token gets
    /// another text if its own is none of its sort. None if some text has no one tree.
    pub fn parsed(&mut self, value: &Value) -> Option<Value> {
        let types = self.program.types();
        if !types.has_trees() {
            return Some(value.clone());
        }
        if let Some(tree) = value.as_tree(types) {
            return [" ", ""].into_iter().find_map(|gap| {
                let mut text = String::new();
                self.write(tree, gap, true, &mut text)?;
                self.parse(tree, &text)
            });
        }
        let mut all = |values: &[Value]| values.iter().map(|it| deeper(|| self.parsed(it))).collect::<Option<Vec<_>>>();
        Some(match value {
            Value::Tuple(parts) => Value::tuple(all(parts)?),
            Value::List(elements) => Value::list(all(elements)?),
            Value::Set(elements) => Value::set(all(elements)?),
            Value::Map(map) => Value::map(all(map.keys())?.into_iter().zip(all(map.values())?)),
            Value::Constructor(_, fields) | Value::Node(_, fields) => {
                let (names, values): (Vec<_>, Vec<_>) = fields.keywords().iter().cloned().unzip();
                value.with_fields(Fields::new(all(fields)?, names.into_iter().zip(all(&values)?).collect()))
            }
            Value::Function(function) => match function.table() {
                Some(table) => Value::Function(function.with_table(table.try_map(|it| self.parsed(it))?)),
                None => value.clone(),
            },
            _ => value.clone(),
        })
    }

    /// As a tree of the same sort as this one. It has no source, as a fragment has none.
    fn parse(&mut self, like: Tree, text: &str) -> Option<Value> {
        self.sentence(like, text).tree.map(|tree| build(&tree, tree.root(), &[], None, self.program.types()))
    }

    fn sentence(&mut self, like: Tree, text: &str) -> Sentence {
        let sentence = self.program.parser_for(like.production.sort).sentence(like.symbol, text);
        self.steps += sentence.steps;
        sentence
    }

    fn write(&mut self, tree: Tree, gap: &str, is_spaced: bool, text: &mut String) -> Option<()> {
        let types = self.program.types();
        let is_spaced = types.grammar().sort(tree.production.sort).kind.map_or(is_spaced, |kind| kind == Kind::Syntax);
        let parts = &tree.production.parts;
        let order: Vec<_> = match tree.production.form {
            Form::Token => return self.token(tree).map(|token| text.push_str(&token)),
            Form::Literal => return tree.own_text().map(|literal| text.push_str(literal)),
            Form::Parts => parts.iter().collect(),
            Form::List => parts
                .iter()
                .cycle()
                .take((tree.members().len() * parts.len() + 1).saturating_sub(parts.len()))
                .collect(),
        };
        let (mut members, start) = (tree.members().iter(), text.len());
        for part in order {
            let before = text.len();
            let is_tight = part.symbol.is_literal() && !part.is_field && tree.production.form == Form::List;
            text.push_str(if is_spaced && before > start && !is_tight { gap } else { "" });
            let after_gap = text.len();
            match part.symbol.core() {
                _ if part.is_field => deeper(|| self.write(members.next()?.as_tree(types)?, gap, is_spaced, text))?,
                Symbol::Literal(literal) | Symbol::Caseless(literal) => text.push_str(literal),
                _ => text.push_str(&self.sampler(tree).shortest(part.sort)?),
            }
            if text.len() == after_gap {
                text.truncate(before);
            }
        }
        Some(())
    }

    fn sampler(&self, tree: Tree) -> Sampler<'p> {
        Sampler::new(self.program.parser_for(tree.production.sort))
    }

    fn token(&mut self, tree: Tree) -> Option<String> {
        let own = tree.own_text()?;
        let is_right = |this: &mut Self, text: &str| matches!(this.parse(tree, text), Some(Value::Constructor(id, _)) if id == tree.id);
        if !self.examples.contains_key(&tree.id) {
            let production = self.program.types().production_id(tree.id)?;
            let mut texts = self.sampler(tree).texts_of(production);
            // One that needs something around it is only right in its place.
            if texts.iter().any(|text| is_right(self, text)) {
                texts.retain(|text| is_right(self, text));
            }
            texts.truncate(MOST_EXAMPLES);
            texts.extend(AWKWARD.into_iter().filter(|text| is_right(self, text)).map(str::to_owned));
            self.examples.insert(tree.id, texts);
        }
        if self.examples[&tree.id].iter().any(|example| example == own) || is_right(self, own) {
            return Some(own.to_owned());
        }
        let examples = &self.examples[&tree.id];
        let number = own.len() + own.bytes().map(usize::from).sum::<usize>();
        examples.get(number.checked_rem(examples.len())?).cloned()
    }
}
