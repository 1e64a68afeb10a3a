//! Markdown in which a user's text stays text.

use rascal_light_analysis::ShapeText;

use crate::shape_layout::{Layout, wider_form};

#[derive(Default)]
pub(crate) struct Markdown {
    blocks: Vec<String>,
    /// Part of a shape was left out.
    pub(crate) is_abridged: bool,
}

impl Markdown {
    pub(crate) fn paragraph(&mut self, markdown: impl Into<String>) {
        self.blocks.push(markdown.into());
    }

    pub(crate) fn rascal(&mut self, text: &str) {
        let fence = "`".repeat(longest_run_of_backticks(text).max(2) + 1);
        self.blocks.push(format!("{fence}rascal\n{text}\n{fence}"));
    }

    /// A label, then the shape. A long one is led by a wider form, and one of more than `max_lines` is left at that.
    pub(crate) fn shape(&mut self, label: &str, shape: &ShapeText, max_lines: usize) {
        let Some(wider) = wider_form(shape) else { return self.exact_shape(label, shape, max_lines) };
        self.exact_shape(
            &format!("{label} (in a wider form)"),
            &ShapeText { text: wider.into(), ..ShapeText::default() },
            max_lines,
        );
        let Layout { shape: head, definitions } = Layout::of(shape);
        match head.len() + definitions.len() {
            length if length <= max_lines => self.exact_shape("Exactly, it is", shape, max_lines),
            length => {
                self.is_abridged = true;
                self.paragraph(format!(
                    "The exact shape has {length} lines. The code action *Open the whole shape* shows it."
                ));
            }
        }
    }

    /// On the line of the label if it is short.
    fn exact_shape(&mut self, label: &str, shape: &ShapeText, max_lines: usize) {
        let Layout { shape: mut head, mut definitions } = Layout::of(shape);
        let length = head.len() + definitions.len();
        head.truncate(max_lines);
        definitions.truncate(max_lines - head.len());
        let joint = if definitions.is_empty() { "" } else { " where" };
        match head.as_slice() {
            [] => self.paragraph(label),
            [line] => self.paragraph(format!("{label} {}{joint}", code(line))),
            lines => {
                self.paragraph(label);
                self.rascal(&lines.join("\n"));
                self.blocks.extend((!joint.is_empty()).then(|| "where".into()));
            }
        }
        if !definitions.is_empty() {
            self.rascal(&definitions.join("\n"));
        }
        if length > max_lines {
            self.is_abridged = true;
            let more = length - max_lines;
            self.paragraph(format!("… and {more} more. The code action *Open the whole shape* shows every line."));
        }
    }

    pub(crate) fn finish(self) -> String {
        self.blocks.join("\n\n")
    }
}

/// Inline code.
pub(crate) fn code(text: &str) -> String {
    let ticks = longest_run_of_backticks(text);
    let (fence, padding) = ("`".repeat(ticks + 1), if ticks > 0 { " " } else { "" });
    format!("{fence}{padding}{}{padding}{fence}", text.replace('\n', " "))
}

/// Prose, in which only balanced backticks keep their meaning.
pub(crate) fn plain(text: &str) -> String {
    let escaped = |prose: &str| {
        let backslash = |c| r"\`*_[]<>&~|".contains(c).then_some('\\');
        prose.chars().flat_map(|c| backslash(c).into_iter().chain([c])).collect::<String>()
    };
    if text.matches('`').count() % 2 == 1 || text.contains("``") {
        return escaped(text);
    }
    text.split('`').enumerate().map(|(index, part)| if index % 2 == 1 { code(part) } else { escaped(part) }).collect()
}

fn longest_run_of_backticks(text: &str) -> usize {
    text.split(|c| c != '`').map(str::len).max().unwrap_or(0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn prose_makes_no_links() {
        assert_eq!(plain("`a[0]` in [b](c)"), r"`a[0]` in \[b\](c)");
    }

    #[test]
    fn backticks_cannot_end_code_early() {
        assert_eq!(code("a``b"), "``` a``b ```");
        let mut markdown = Markdown::default();
        markdown.rascal("```\n# no heading");
        assert_eq!(markdown.finish(), "````rascal\n```\n# no heading\n````");
    }
}
