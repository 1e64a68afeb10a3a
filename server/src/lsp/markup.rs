//! Markdown, or its text alone for a client that cannot show it.

use pulldown_cmark::{Event, Parser, TagEnd};
use tower_lsp::lsp_types::{Documentation, MarkupContent, MarkupKind};

use super::peer::{Ability, Peer};

impl Peer {
    pub fn markup(&self, ability: Ability, markdown: String) -> MarkupContent {
        match self.has(ability) {
            true => MarkupContent { kind: MarkupKind::Markdown, value: markdown },
            false => MarkupContent { kind: MarkupKind::PlainText, value: plain_text(&markdown) },
        }
    }

    pub fn documentation(&self, ability: Ability, markdown: String) -> Documentation {
        match self.markup(ability, markdown) {
            MarkupContent { kind: MarkupKind::PlainText, value } => Documentation::String(value),
            markup => Documentation::MarkupContent(markup),
        }
    }
}

fn plain_text(markdown: &str) -> String {
    let mut text = String::new();
    for event in Parser::new(markdown) {
        match event {
            Event::Text(part) | Event::Code(part) => text += &part,
            Event::SoftBreak | Event::HardBreak | Event::End(TagEnd::CodeBlock) => text += "\n",
            Event::End(TagEnd::Paragraph) => text += "\n\n",
            _ => {}
        }
    }
    text.trim_end().to_owned()
}
