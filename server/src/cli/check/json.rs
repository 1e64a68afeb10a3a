//! One file's check, for programs. The field names are a fixed interface.

use std::collections::BTreeMap;
use std::path::{MAIN_SEPARATOR, Path};

use rascal_light_analysis::{self as analysis, FunctionReport, PropertyKind, ShapeText, Status};
use rascal_light_ide::{Checked, dialect_name, verdict_name};
use rascal_light_model::{self as model, Dialect, Severity};
use serde::{Serialize, Serializer};

use crate::cli::excerpt::{self, line_and_column, places};
use crate::cli::inputs::{Failure, Input};

#[derive(Serialize)]
pub struct Report {
    pub version: u32,
    pub files: Vec<File>,
}

#[derive(Serialize)]
pub struct File {
    path: String,
    dialect: &'static str,
    diagnostics: Vec<Diagnostic>,
    functions: Vec<Function>,
    properties: Vec<Property>,
}

#[derive(Serialize)]
pub struct Diagnostic {
    pub code: &'static str,
    #[serde(serialize_with = "severity_name")]
    pub severity: Severity,
    pub message: String,
    function: Option<String>,
    pub line: u32,
    pub column: u32,
    pub end_line: u32,
    pub end_column: u32,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    related: Vec<Place>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    chain: Vec<Place>,
}

#[derive(Serialize)]
struct Place {
    path: String,
    message: String,
    line: u32,
    column: u32,
    end_line: u32,
    end_column: u32,
}

impl Place {
    fn new(excerpt::Place { path, file, span, note }: excerpt::Place) -> Self {
        let [(line, column), (end_line, end_column)] = [span.start, span.end].map(|at| line_and_column(file, at));
        Self { path, message: note.to_owned(), line, column, end_line, end_column }
    }
}

fn severity_name<S: Serializer>(severity: &Severity, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.serialize_str(severity.as_str())
}

/// Each diagnostic with its file's path as CI wants it: from the current folder if it can be, and with `/`.
pub fn located(files: &[File], with_hints: bool) -> impl Iterator<Item = (String, &Diagnostic)> {
    let here = std::env::current_dir().unwrap_or_default();
    files.iter().flat_map(move |file| {
        let path = Path::new(&file.path);
        let path = path.strip_prefix(&here).or_else(|_| path.strip_prefix(".")).unwrap_or(path);
        let path = path.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        let shown = file.diagnostics.iter().filter(move |found| with_hints || found.severity != Severity::Hint);
        shown.map(move |diagnostic| (path.clone(), diagnostic))
    })
}

#[derive(Serialize)]
struct Function {
    name: String,
    line: u32,
    status: &'static str,
    returns: String,
    /// For the names in `returns` and in `throws`.
    r#where: Vec<String>,
    throws: Option<String>,
    errors: Vec<&'static str>,
    /// The callees that are known by their type only.
    assumed: Vec<String>,
}

#[derive(Serialize)]
struct Property {
    function: String,
    kind: &'static str,
    line: u32,
    verdict: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    counterexample: Option<String>,
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    globals: BTreeMap<String, String>,
}

impl File {
    pub fn new(input: &Input, checked: &Checked, with_places: bool) -> Self {
        let (program, functions) = (&checked.linked.program, &checked.report.functions);
        let properties = functions.iter().flat_map(|f| f.properties.iter().map(|p| Property::new(checked, f, p)));
        Self {
            path: input.shown.clone(),
            dialect: dialect_name(program.dialect(program.root())),
            diagnostics: checked
                .diagnostics
                .iter()
                .map(|diagnostic| Diagnostic::new(input, checked, diagnostic, with_places))
                .collect(),
            functions: functions.iter().map(|function| Function::new(checked, function)).collect(),
            properties: properties.collect(),
        }
    }

    pub fn failed(input: &Input, dialect: Dialect, Failure { code, message }: Failure) -> Self {
        let (code, severity) = (code.as_str(), Severity::Error);
        let error = Diagnostic {
            code,
            severity,
            message,
            function: None,
            line: 1,
            column: 1,
            end_line: 1,
            end_column: 1,
            related: Vec::new(),
            chain: Vec::new(),
        };
        Self {
            path: input.shown.clone(),
            dialect: dialect_name(dialect),
            diagnostics: vec![error],
            functions: Vec::new(),
            properties: Vec::new(),
        }
    }
}

impl Diagnostic {
    fn new(input: &Input, checked: &Checked, diagnostic: &model::Diagnostic, with_places: bool) -> Self {
        let listed = |all| places(all, &checked.linked, &input.shown).filter(|_| with_places).map(Place::new).collect();
        let (line, column) = line_and_column(checked.linked.root(), diagnostic.span.start);
        let (end_line, end_column) = line_and_column(checked.linked.root(), diagnostic.span.end);
        Self {
            code: diagnostic.code.as_str(),
            severity: diagnostic.severity,
            message: diagnostic.message.clone(),
            related: listed(&diagnostic.related),
            chain: listed(&diagnostic.chain),
            function: diagnostic.function.as_ref().map(ToString::to_string),
            line,
            column,
            end_line,
            end_column,
        }
    }
}

impl Function {
    fn new(checked: &Checked, function: &FunctionReport) -> Self {
        let ShapeText { text: returns, definitions, .. } = &*function.returns;
        let of_throws = function.throws.iter().flat_map(|thrown| &thrown.definitions);
        Self {
            name: function.name.to_string(),
            line: line_and_column(checked.linked.root(), function.name_span.start).0,
            status: match function.status {
                Status::Analysed => "analysed",
                Status::Approximated => "approximated",
            },
            returns: returns.clone(),
            r#where: definitions.iter().chain(of_throws.filter(|it| !definitions.contains(it))).cloned().collect(),
            throws: function.throws.as_ref().map(|thrown| thrown.text.clone()),
            errors: function.errors.iter().map(|code| code.as_str()).collect(),
            assumed: function.assumed.iter().map(ToString::to_string).collect(),
        }
    }
}

impl Property {
    fn new(checked: &Checked, function: &FunctionReport, property: &analysis::Property) -> Self {
        let globals = property.counterexample.iter().flat_map(|found| &found.globals);
        Self {
            function: function.name.to_string(),
            kind: match property.kind {
                PropertyKind::Ensures => "ensures",
                PropertyKind::Safe => "safe",
                PropertyKind::Assert => "assert",
            },
            line: line_and_column(checked.linked.root(), property.span.start).0,
            verdict: verdict_name(property.verdict),
            counterexample: property.counterexample.as_ref().map(|found| found.call.clone()),
            globals: globals.map(|(name, value)| (name.to_string(), value.clone())).collect(),
        }
    }
}
