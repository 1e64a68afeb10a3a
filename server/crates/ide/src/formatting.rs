//! The formatter, with the user's settings.

use rascal_light_format::Style;
use rascal_light_model::Span;
use rascal_light_project::settings::Indent;
use rascal_light_project::{FileId, Settings};

use crate::actions::Edit;
use crate::workspace::Workspace;

/// How wide a tab counts when lines are measured.
const TAB_WIDTH: u8 = 4;

/// `usual` holds where the settings say nothing.
pub fn format_style(settings: &Settings, usual: Style) -> Style {
    let (indent, uses_tabs) = match settings.indent {
        Some(Indent::Spaces(count)) => (count, false),
        Some(Indent::Tab) => (TAB_WIDTH, true),
        None => (usual.indent, usual.uses_tabs),
    };
    Style { indent, uses_tabs, width: settings.line_width.unwrap_or(usual.width) }
}

impl Workspace {
    /// The edits that format an open file, or the lines of a selection. `None` if it cannot be formatted.
    pub fn format(&self, id: &FileId, usual: Style, selection: Option<Span>) -> Option<Vec<Edit>> {
        let file = self.open_file(id).filter(|_| !id.is_in_jar())?;
        let style = format_style(&self.live().settings(id), usual);
        let edits = rascal_light_format::edits(file.text(), style, selection).ok()?;
        Some(edits.into_iter().map(|edit| Edit { span: edit.span, text: edit.text }).collect())
    }
}
