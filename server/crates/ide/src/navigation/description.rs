//! For a hover: the declaration of a name, and its documentation.

use rascal_light_model::names::{Declared, Role, SymbolKind};
use rascal_light_model::{Span, Type, escape};
use rascal_light_project::FileId;

use super::navigator::Navigator;
use crate::Workspace;
use crate::markdown::{Markdown, code, plain};

const MAX_HEADERS: usize = 5;
const MAX_DOCUMENTATION_LINES: usize = 30;

impl Workspace {
    /// The name at an offset, and what is declared of it, in Markdown.
    pub(crate) fn description(&self, id: &FileId, offset: u32, is_analysed: bool) -> Option<(Span, String)> {
        self.navigator(id, offset)?.describe(offset, is_analysed)
    }
}

impl Navigator {
    /// Leaves out what the analysis has said already, if it has.
    fn describe(&self, offset: u32, is_analysed: bool) -> Option<(Span, String)> {
        let (program, name) = (&self.linked.program, self.name_at(offset)?);
        let declarations = self.declarations_of(&name);
        let mut markdown = Markdown::default();
        if declarations.is_empty() {
            let local = self.nearby.locals.iter().find(|local| name.symbols.contains(&local.symbol));
            let local = local.filter(|local| !is_analysed && local.ty != Type::Value)?;
            markdown.rascal(&format!("{} {}", program.type_text(&local.ty), escape(&local.symbol.name)));
        } else if !(is_analysed && name.role == Role::Definition) {
            let mut headers: Vec<_> = declarations.iter().map(|&(module, it)| self.header(module, it)).collect();
            headers.dedup();
            let more = headers.len().saturating_sub(MAX_HEADERS);
            headers.truncate(MAX_HEADERS);
            headers.extend((more > 0).then(|| format!("// and {more} more")));
            markdown.rascal(&headers.join("\n"));
            let elsewhere =
                declarations.iter().filter(|(module, it)| *module != program.root() && it.kind != SymbolKind::Module);
            let mut modules: Vec<_> = elsewhere.map(|&(module, _)| code(program.module_name(module))).collect();
            modules.dedup();
            if !modules.is_empty() {
                markdown.paragraph(format!("From {}", modules.join(", ")));
            }
        }
        if let Some(text) = declarations.iter().find_map(|(_, declared)| documentation(declared)) {
            markdown.paragraph(text);
        }
        Some((name.span, markdown.finish())).filter(|(_, markdown)| !markdown.is_empty())
    }
}

/// The documentation tags of a declaration, as Markdown in which they stay text.
pub(super) fn documentation(declared: &Declared) -> Option<String> {
    let text = declared.documentation.join("\n\n");
    let mut lines: Vec<_> = text.lines().take(MAX_DOCUMENTATION_LINES + 1).map(|line| as_prose(line.trim())).collect();
    if let Some(first_left_out) = lines.get_mut(MAX_DOCUMENTATION_LINES) {
        *first_left_out = "…".into();
    }
    (!lines.is_empty()).then(|| lines.join("\n"))
}

/// A line that starts no heading, rule or list.
fn as_prose(line: &str) -> String {
    let (number, rest) = line.split_at(line.find(|it: char| !it.is_ascii_digit()).unwrap_or(0));
    let markers: &[char] = if number.is_empty() { &['#', '-', '+', '='] } else { &['.', ')'] };
    format!("{number}{}{}", if rest.starts_with(markers) { "\\" } else { "" }, plain(rest))
}
