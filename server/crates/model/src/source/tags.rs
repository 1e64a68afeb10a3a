//! What tags say.

use rascal_light_syntax::ast::{self, Ident, TagBody};

use crate::Code;

/// What the `@allow` tags among these list.
pub fn allowed_words(tags: &[ast::Tag]) -> impl Iterator<Item = &Ident> {
    tags.iter().filter_map(|tag| if let TagBody::Allow(words) = &tag.body { Some(words) } else { None }).flatten()
}

pub fn allowed_codes(tags: &[ast::Tag]) -> impl Iterator<Item = Code> {
    allowed_words(tags).filter_map(|word| Code::parse(&word.name))
}

pub fn ignores_tests(tags: &[ast::Tag]) -> bool {
    tags.iter().any(|tag| matches!(&*tag.name.name, "ignore" | "Ignore" | "ignoreInterpreter"))
}

/// What the first tag of this name holds, in the text of its module.
pub fn tag_text<'t>(tags: &[ast::Tag], name: &str, text: &'t str) -> Option<&'t str> {
    tags.iter().find_map(|tag| match tag.body {
        TagBody::Text(body) if tag.name.name == name => Some(body.of(text).trim()),
        _ => None,
    })
}
