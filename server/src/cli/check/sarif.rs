//! Diagnostics in SARIF 2.1.0, the format that code scanning services read.

use std::collections::BTreeSet;
use std::path::Path;

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use rascal_light_model::Severity;
use serde_json::{Value, json};

use super::json::Diagnostic;

const ESCAPED_IN_A_PATH: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

pub fn log(diagnostics: Vec<(String, &Diagnostic)>) -> Value {
    let codes: BTreeSet<_> = diagnostics.iter().map(|(_, diagnostic)| diagnostic.code).collect();
    let rules: Vec<_> = codes.iter().map(|code| json!({ "id": code })).collect();
    let results: Vec<_> = diagnostics.iter().map(|(path, diagnostic)| result(path, diagnostic)).collect();
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": env!("CARGO_PKG_NAME"), "version": env!("CARGO_PKG_VERSION"), "rules": rules } },
            "columnKind": "unicodeCodePoints",
            "results": results,
        }],
    })
}

fn result(path: &str, diagnostic: &Diagnostic) -> Value {
    let Diagnostic { code, line, column, end_line, end_column, .. } = diagnostic;
    let level = match diagnostic.severity {
        Severity::Error => "error",
        Severity::Warning => "warning",
        Severity::Information | Severity::Hint => "note",
    };
    json!({
        "ruleId": code,
        "level": level,
        "message": { "text": as_text(&diagnostic.message) },
        "locations": [{ "physicalLocation": {
            "artifactLocation": { "uri": uri(path) },
            "region": { "startLine": line, "startColumn": column, "endLine": end_line, "endColumn": end_column },
        }}],
    })
}

fn uri(path: &str) -> String {
    let escaped = utf8_percent_encode(path, ESCAPED_IN_A_PATH).to_string();
    if Path::new(path).is_absolute() { format!("file:///{}", escaped.trim_start_matches('/')) } else { escaped }
}

/// In a message, `{0}` is a placeholder and `[a](b)` a link.
fn as_text(message: &str) -> String {
    message.replace('{', "{{").replace('}', "}}").replace("](", "\\](")
}
