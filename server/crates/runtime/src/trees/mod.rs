//! Parse trees. A tree is a constructor, whose [`Trivia`] keep the literals and the layout between its fields.

mod build;
mod implode;
mod sentences;
mod view;

use rascal_light_model::trees::{Form, Kind, Production, Symbol};
use rascal_light_model::{ConstructorId, Types};

pub(crate) use build::{Origin, build};
pub(crate) use implode::implode;
pub use sentences::Sentences;
pub(crate) use view::{arguments, field, form, is_character};

use crate::value::{Trivia, deeper};
use crate::{Fields, Value};

#[derive(Clone, Copy)]
pub(crate) struct Tree<'v> {
    pub id: ConstructorId,
    pub production: &'v Production,
    /// Of its sort.
    pub symbol: &'v Symbol,
    pub fields: &'v Fields,
}

/// A child of a tree.
#[derive(Clone, Copy)]
pub(crate) struct Child<'v> {
    pub value: &'v Value,
    /// Its position among the fields or elements. None for literals, separators and layout.
    pub position: Option<usize>,
}

impl Value {
    pub(crate) fn as_tree<'v>(&'v self, types: &'v Types) -> Option<Tree<'v>> {
        let Self::Constructor(id, fields) = self else { return None };
        Some(Tree { id: *id, production: types.production(*id)?, symbol: types.built_symbol(*id)?, fields })
    }
}

impl<'v> Tree<'v> {
    /// Its fields, or its elements if it is a list. A token has none.
    pub fn members(self) -> &'v [Value] {
        match self.production.form {
            Form::List => self.fields.first().and_then(Value::elements).unwrap_or_default(),
            Form::Token => &[],
            Form::Parts | Form::Literal => self.fields,
        }
    }

    /// Whether `<-` takes its members.
    pub fn is_enumerable(self) -> bool {
        matches!(self.symbol, Symbol::List { .. } | Symbol::Optional(_))
    }

    /// Its members and what stands between them, in their order.
    pub fn children(self) -> Vec<Child<'v>> {
        let mut between = self.fields.trivia().map_or(&[][..], |trivia| &trivia.between).iter().peekable();
        let mut children = Vec::new();
        for (position, member) in self.members().iter().map(Some).chain([None]).enumerate() {
            while let Some((_, value)) = between.next_if(|(before, _)| *before <= position) {
                children.push(Child { value, position: None });
            }
            children.extend(member.map(|value| Child { value, position: Some(position) }));
        }
        children
    }

    /// The same production and source over other children, each with whether it is a member.
    pub fn with_children(self, children: impl IntoIterator<Item = (Value, bool)>) -> Value {
        assemble(self.id, self.production.form, children, self.fields.trivia().and_then(|it| it.source.clone()))
    }

    /// The list of some of its elements, with the separators between those.
    pub fn sublist(self, elements: std::ops::Range<usize>) -> Value {
        let between = self.fields.trivia().map_or(&[][..], |trivia| &trivia.between);
        let inner = &between[between.partition_point(|(before, _)| *before <= elements.start)..];
        let inner = inner.iter().take_while(|(before, _)| *before < elements.end);
        let between = inner.map(|(before, value)| (before - elements.start, value.clone())).collect();
        let list = Value::list(self.members()[elements].iter().cloned());
        Value::Constructor(self.id, Fields::of_tree(vec![list], Trivia { between, source: None }))
    }

    /// The text of a token or a literal.
    pub fn own_text(self) -> Option<&'v str> {
        match (self.production.form, self.symbol) {
            (Form::Token, _) => self.fields.first()?.as_str(),
            (_, Symbol::Literal(text)) => Some(text),
            (_, Symbol::Caseless(text)) => {
                Some(self.fields.trivia().and_then(|it| it.between.first()?.1.as_str()).unwrap_or(text))
            }
            _ => None,
        }
    }

    pub fn text(self, types: &Types) -> String {
        let (mut text, mut pending) = (String::new(), vec![self]);
        while let Some(tree) = pending.pop() {
            match tree.own_text() {
                Some(own) => text.push_str(own),
                None => pending.extend(tree.children().iter().rev().filter_map(|child| child.value.as_tree(types))),
            }
        }
        text
    }

    /// `==`, which sees no layout.
    pub fn equals(self, other: Self, types: &'v Types) -> bool {
        let is_layout = |it: &Tree| types.grammar().sort(it.production.sort).kind == Some(Kind::Layout);
        let parts = |tree: Self| -> Vec<_> {
            tree.children().iter().filter_map(|child| child.value.as_tree(types)).filter(|it| !is_layout(it)).collect()
        };
        let (ours, theirs) = (parts(self), parts(other));
        self.id == other.id
            && self.own_text() == other.own_text()
            && ours.len() == theirs.len()
            && deeper(|| ours.iter().zip(theirs).all(|(this, that)| this.equals(that, types)))
    }
}

fn assemble(
    id: ConstructorId,
    form: Form,
    children: impl IntoIterator<Item = (Value, bool)>,
    source: Option<crate::value::Source>,
) -> Value {
    let (mut members, mut between) = (Vec::new(), Vec::new());
    for (value, is_member) in children {
        if is_member { members.push(value) } else { between.push((members.len(), value)) }
    }
    let fields = if form == Form::List { vec![Value::list(members)] } else { members };
    Value::Constructor(id, Fields::of_tree(fields, Trivia { between, source }))
}
