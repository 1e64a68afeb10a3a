//! The settings that editors and the command line share, and `rascal-light.toml`, which holds them for a project.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rascal_light_model::{Code, Dialect, Severity};
use serde_json::{Map, Value};

use crate::normalise;
use crate::reader::DiskReader;

pub(crate) const FILE: &str = "rascal-light.toml";

const NAMES: &str = "dialect, sourceRoots, severity, strict, failOn, format.indent and format.width";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Settings {
    /// Overrides the dialect that a file's place gives it.
    pub dialect: Option<Dialect>,
    /// More folders to find modules in.
    pub source_roots: Vec<PathBuf>,
    /// `None` switches a code off.
    pub severities: BTreeMap<Code, Option<Severity>>,
    pub fail_on: Option<FailOn>,
    /// Whether functions that may be partial on purpose get warnings too.
    pub strict: Option<bool>,
    pub indent: Option<Indent>,
    pub line_width: Option<u16>,
}

/// One level of indentation, as the formatter writes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Indent {
    Spaces(u8),
    Tab,
}

impl Indent {
    /// The error is a clause.
    pub fn from_value(value: &Value) -> Result<Self, &'static str> {
        match value.as_u64() {
            Some(count @ 1..=16) => Ok(Self::Spaces(count as u8)),
            _ if value == "tab" => Ok(Self::Tab),
            _ => Err("it must be a number from 1 to 16, or \"tab\""),
        }
    }
}

/// The error is a clause.
pub fn line_width(value: &Value) -> Result<u16, &'static str> {
    match value.as_u64() {
        Some(width @ 40..=1000) => Ok(width as u16),
        _ => Err("it must be a number from 40 to 1000"),
    }
}

/// The least finding that fails a check. Each takes in those before it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum FailOn {
    Error,
    Refuted,
    #[default]
    Unverified,
    Warning,
}

impl FailOn {
    pub const NAMED: [(&str, Self); 4] = [
        ("error", Self::Error),
        ("refuted", Self::Refuted),
        ("unverified", Self::Unverified),
        ("warning", Self::Warning),
    ];
}

impl Settings {
    /// Returns whether there is a setting of this name. The error is a clause.
    pub fn set(&mut self, name: &str, value: &Value) -> Result<bool, String> {
        match name {
            "dialect" => {
                let dialects = [("auto", None), ("light", Some(Dialect::Light)), ("rascal", Some(Dialect::Rascal))];
                self.dialect = choice(value, &dialects)?;
            }
            "sourceRoots" => {
                self.source_roots =
                    serde_json::from_value(value.clone()).map_err(|_| "it must be a list of folders")?;
            }
            "failOn" => self.fail_on = Some(choice(value, &FailOn::NAMED)?),
            "strict" => self.strict = Some(value.as_bool().ok_or("it must be true or false")?),
            "format.indent" => self.indent = Some(Indent::from_value(value)?),
            "format.width" => self.line_width = Some(line_width(value)?),
            "severity" => return Err("it must map codes to severities".into()),
            _ => {
                let Some(code) = name.strip_prefix("severity.") else { return Ok(false) };
                let code = Code::parse(code).ok_or("no diagnostic has that code")?;
                let severities = [Severity::Error, Severity::Warning, Severity::Information, Severity::Hint];
                let named = severities.map(|severity| (severity.as_str(), Some(severity)));
                self.severities.insert(code, choice(value, &[&named[..], &[("off", None)]].concat())?);
            }
        }
        Ok(true)
    }

    /// With absolute source roots. A relative one starts at each of these folders.
    pub fn starting_at(&self, folders: &[PathBuf], home: Option<&Path>) -> Self {
        let absolute = |root: &PathBuf| match root.strip_prefix("~") {
            Ok(rest) => home.map(|home| home.join(rest)).into_iter().collect(),
            Err(_) if root.is_absolute() => vec![root.clone()],
            Err(_) => folders.iter().map(|folder| folder.join(root)).collect(),
        };
        let source_roots = self.source_roots.iter().flat_map(absolute).map(|root| normalise(&root)).collect();
        Self { source_roots, ..self.clone() }
    }

    /// These settings, and those of `weaker` where these say nothing. Source roots add up.
    pub(crate) fn over(&self, weaker: &Self) -> Self {
        Self {
            dialect: self.dialect.or(weaker.dialect),
            source_roots: [&self.source_roots[..], &weaker.source_roots].concat(),
            severities: weaker.severities.clone().into_iter().chain(self.severities.clone()).collect(),
            fail_on: self.fail_on.or(weaker.fail_on),
            strict: self.strict.or(weaker.strict),
            indent: self.indent.or(weaker.indent),
            line_width: self.line_width.or(weaker.line_width),
        }
    }

    /// `None` if the code is switched off.
    pub fn severity(&self, code: Code, usual: Severity) -> Option<Severity> {
        self.severities.get(&code).copied().unwrap_or(Some(usual))
    }
}

/// The values in a section, by names such as `dialect` and `severity.missing-key`.
pub fn named_values(section: &Map<String, Value>) -> Vec<(String, &Value)> {
    let values = section.iter().flat_map(|(key, value)| match value {
        Value::Object(inner) => inner.iter().map(|(name, value)| (format!("{key}.{name}"), value)).collect(),
        // Lua writes an empty table as an array.
        Value::Array(items) if items.is_empty() => Vec::new(),
        _ => vec![(key.clone(), value)],
    });
    values.filter(|(_, value)| !value.is_null()).collect()
}

/// What a word means. The error is a clause.
pub fn choice<T: Copy>(value: &Value, choices: &[(&str, T)]) -> Result<T, String> {
    let names = || choices.iter().map(|(name, _)| format!("\"{name}\"")).collect::<Vec<_>>().join(", ");
    let chosen = choices.iter().find(|(name, _)| value == name);
    chosen.map(|(_, meaning)| *meaning).ok_or_else(|| format!("it must be one of {}", names()))
}

/// A wrong setting keeps its default, and the others still apply.
pub(crate) struct SettingsFile {
    pub(crate) settings: Settings,
    /// Each is a sentence without its full stop.
    pub(crate) problems: Vec<String>,
}

impl SettingsFile {
    pub(crate) fn read(reader: &DiskReader, folder: &Path) -> Option<Self> {
        let path = folder.join(FILE);
        let table = match reader.existing_file(&*path)? {
            Ok(file) => toml::from_str(file.text()).map_err(|error| {
                let line = error.span().map_or(0, |span| file.text()[..span.start].matches('\n').count()) + 1;
                format!("{} is not valid TOML: on line {line}, {}", path.display(), error.message())
            }),
            Err(unreadable) if unreadable.cause == crate::decode::EMPTY => Ok(Map::new()),
            Err(unreadable) => Err(unreadable.of(&path)),
        };
        let (mut settings, mut problems) = (Settings::default(), Vec::from_iter(table.as_ref().err().cloned()));
        for (name, value) in table.iter().flat_map(named_values) {
            match settings.set(&name, value) {
                Ok(true) => {}
                Ok(false) => problems.push(format!("{} sets `{name}`, but the settings are {NAMES}", path.display())),
                Err(problem) => problems.push(format!("{} sets `{name}` to {value}, but {problem}", path.display())),
            }
        }
        Some(Self { settings: settings.starting_at(&[folder.to_owned()], reader.home().as_deref()), problems })
    }
}
