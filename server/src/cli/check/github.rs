//! Diagnostics as the workflow commands of GitHub Actions, which shows them on the lines of a pull request.

use rascal_light_model::Severity;

use super::json::Diagnostic;

pub fn annotation((path, diagnostic): (String, &Diagnostic)) -> String {
    let Diagnostic { code, line, column, end_line, end_column, .. } = diagnostic;
    let command = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "notice",
    };
    // GitHub takes columns only within one line.
    let columns = if line == end_line { format!(",col={column},endColumn={end_column}") } else { String::new() };
    let (file, message) = (escaped(&path).replace(':', "%3A").replace(',', "%2C"), escaped(&diagnostic.message));
    format!("::{command} file={file},line={line},endLine={end_line}{columns},title={code}::{message}\n")
}

/// A line break would end the command, and let the user's text start another.
fn escaped(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}
