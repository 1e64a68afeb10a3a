//! What a user can choose.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Style {
    /// The columns of one level of indentation.
    pub indent: u8,
    /// Whether a level is written as a tab.
    pub uses_tabs: bool,
    /// Longer lines are broken, where they can be.
    pub width: u16,
}

impl Default for Style {
    fn default() -> Self {
        Self { indent: 2, uses_tabs: false, width: 120 }
    }
}

impl Style {
    /// The white space that leads to a column.
    pub(crate) fn indentation(self, column: usize) -> String {
        let level = usize::from(self.indent);
        let tabs = if self.uses_tabs { column.checked_div(level).unwrap_or(0) } else { 0 };
        "\t".repeat(tabs) + &" ".repeat(column - tabs * level)
    }
}
