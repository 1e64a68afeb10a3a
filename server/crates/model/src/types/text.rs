//! Names, strings and types, written as Rascal reads them.

use std::fmt::Write;

use rascal_light_syntax::is_reserved;

use crate::{Field, Type, Types};

/// The name, with a backslash where it needs one.
pub fn escape(name: &str) -> String {
    if name.contains('-') || is_reserved(name) { format!("\\{name}") } else { name.to_owned() }
}

pub fn is_scheme(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic())
        && text.chars().all(|c| c.is_ascii_alphanumeric() || "+-.".contains(c))
}

/// Whether a location literal may hold this text.
pub fn is_uri(text: &str) -> bool {
    let Some((scheme, rest)) = text.split_once("://") else { return false };
    let (before_fragment, fragment) = rest.split_once('#').unwrap_or((rest, ""));
    let (path, query) = before_fragment.split_once('?').unwrap_or((before_fragment, ""));
    let is_plain = |c: char| !c.is_control() && !c.is_whitespace() && !r#""<>\^`{|}#"#.contains(c);
    let is_escape = |after: &str| after.get(..2).is_some_and(|code| code.bytes().all(|byte| byte.is_ascii_hexdigit()));
    is_scheme(scheme)
        && !rest.is_empty()
        && !path.split_once('/').is_some_and(|(_, path)| path.contains(['[', ']']))
        && [path, query, fragment].iter().all(|part| part.chars().all(is_plain))
        && rest.split('%').skip(1).all(is_escape)
}

/// A string literal with this text.
pub fn quote(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + 2);
    quoted.push('"');
    for character in text.chars() {
        match character {
            '"' | '\'' | '\\' | '<' | '>' => quoted.extend(['\\', character]),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            '\u{8}' => quoted.push_str("\\b"),
            '\u{c}' => quoted.push_str("\\f"),
            _ if character.is_ascii_control() => _ = write!(quoted, "\\a{:02x}", character as u32),
            _ if character.is_control() || (character.is_whitespace() && character != ' ') => {
                _ = write!(quoted, "\\u{:04x}", character as u32);
            }
            _ => quoted.push(character),
        }
    }
    quoted.push('"');
    quoted
}

impl Types {
    /// A type as a declaration would give it.
    pub fn text(&self, ty: &Type) -> String {
        let list = |types: &[Type]| types.iter().map(|ty| self.text(ty)).collect::<Vec<_>>().join(", ");
        match ty {
            Type::Void => "void".into(),
            Type::Value => "value".into(),
            Type::Bool => "bool".into(),
            Type::Int => "int".into(),
            Type::Real => "real".into(),
            Type::Rat => "rat".into(),
            Type::Num => "num".into(),
            Type::Str => "str".into(),
            Type::Loc => "loc".into(),
            Type::DateTime => "datetime".into(),
            Type::Node => "node".into(),
            Type::List(element) => self.collection_text("list", "lrel", element),
            Type::Set(element) => self.collection_text("set", "rel", element),
            Type::Map(fields) => format!("map[{}]", self.fields_text(&fields[..])),
            Type::Tuple(fields) => format!("tuple[{}]", self.fields_text(fields)),
            Type::Data(id, _) if self.sort(*id).is_some() => self.symbol(ty).iter().map(ToString::to_string).collect(),
            Type::Data(id, arguments) if arguments.is_empty() => escape(&self.data(*id).name),
            Type::Data(id, arguments) => format!("{}[{}]", escape(&self.data(*id).name), list(arguments)),
            Type::Function(result, parameters) => format!("{}({})", self.text(result), list(parameters)),
            Type::Reified(inner) => format!("type[{}]", self.text(inner)),
            Type::Parameter(name, bound) if **bound == Type::Value => format!("&{}", escape(name)),
            Type::Parameter(name, bound) => format!("&{} <: {}", escape(name), self.text(bound)),
            Type::Opaque(name) => name.to_string(),
        }
    }

    /// Fields with their labels, separated by commas.
    fn fields_text(&self, fields: &[Field]) -> String {
        let texts = fields.iter().map(|field| match &field.name {
            Some(name) => format!("{} {}", self.text(&field.ty), escape(name)),
            None => self.text(&field.ty),
        });
        texts.collect::<Vec<_>>().join(", ")
    }

    fn collection_text(&self, collection: &str, relation: &str, element: &Type) -> String {
        match element {
            Type::Tuple(fields) => format!("{relation}[{}]", self.fields_text(fields)),
            _ => format!("{collection}[{}]", self.text(element)),
        }
    }
}
