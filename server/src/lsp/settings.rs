//! The settings, as editors send them. A wrong one is reported and keeps its default; the others still apply.

use std::path::PathBuf;

use rascal_light_ide::{Settings, normalise};
use rascal_light_model::{Code, Dialect, Severity};
use serde_json::{Map, Value};

pub const SECTION: &str = "rascalLight";

#[derive(Clone, Default, PartialEq)]
pub struct Configuration {
    pub analyse_on_pause: bool,
    /// Its source roots may be relative.
    settings: Settings,
}

/// Our part of what a client sent, be it wrapped in the section's name or not. `None` if it says nothing.
pub fn section(sent: &Value) -> Option<&Map<String, Value>> {
    sent.get(SECTION).unwrap_or(sent).as_object().filter(|section| sent.get(SECTION).is_some() || !section.is_empty())
}

impl Configuration {
    /// Also returns what is wrong with it.
    pub fn parse(section: &Map<String, Value>) -> (Self, Vec<String>) {
        let mut configuration = Self::default();
        let mut problems = Vec::new();
        for (key, value) in section {
            let leaves: Vec<_> = match value {
                Value::Object(inner) => inner.iter().map(|(name, value)| (format!("{key}.{name}"), value)).collect(),
                // Lua writes an empty table as an array.
                Value::Array(items) if items.is_empty() => Vec::new(),
                _ => vec![(key.clone(), value)],
            };
            for (name, value) in leaves.into_iter().filter(|(_, value)| !value.is_null()) {
                if let Err(problem) = configuration.set(&name, value) {
                    problems.push(format!("{SECTION}.{name} is {value}, but {problem}."));
                }
            }
        }
        (configuration, problems)
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let flag = || value.as_bool().ok_or("it must be true or false");
        let settings = &mut self.settings;
        match name {
            "analyse" => self.analyse_on_pause = choice(value, &[("onSave", false), ("onPause", true)])?,
            "dialect" => {
                let dialects = [("auto", None), ("light", Some(Dialect::Light)), ("rascal", Some(Dialect::Rascal))];
                settings.dialect = choice(value, &dialects)?;
            }
            "sourceRoots" => {
                let folders = serde_json::from_value(value.clone());
                settings.source_roots = folders.map_err(|_| "it must be a list of folders")?;
            }
            "inlayHints.results" => settings.inlay_hints.results = flag()?,
            "inlayHints.throws" => settings.inlay_hints.throws = flag()?,
            "inlayHints.verdicts" => settings.inlay_hints.verdicts = flag()?,
            "inlayHints" | "severity" => return Err("it must be an object".into()),
            _ => {
                // Any other name is the editor's own.
                let Some(code) = name.strip_prefix("severity.") else { return Ok(()) };
                let code = Code::parse(code).ok_or("no diagnostic has that code")?;
                let severities = [Severity::Error, Severity::Warning, Severity::Information, Severity::Hint];
                let named = severities.map(|severity| (severity.as_str(), Some(severity)));
                settings.severities.insert(code, choice(value, &[&named[..], &[("off", None)]].concat())?);
            }
        }
        Ok(())
    }

    /// A relative source root starts at each workspace folder.
    pub fn settings(&self, folders: &[PathBuf]) -> Settings {
        let absolute = |root: &PathBuf| match root.strip_prefix("~") {
            Ok(rest) => std::env::home_dir().map(|home| home.join(rest)).into_iter().collect(),
            Err(_) if root.is_absolute() => vec![root.clone()],
            Err(_) => folders.iter().map(|folder| folder.join(root)).collect(),
        };
        let source_roots = self.settings.source_roots.iter().flat_map(absolute).map(|root| normalise(&root)).collect();
        Settings { source_roots, ..self.settings.clone() }
    }
}

fn choice<T: Copy>(value: &Value, choices: &[(&str, T)]) -> Result<T, String> {
    let names = || choices.iter().map(|(name, _)| format!("\"{name}\"")).collect::<Vec<_>>().join(", ");
    let chosen = choices.iter().find(|(name, _)| value == name);
    chosen.map(|(_, meaning)| *meaning).ok_or_else(|| format!("it must be one of {}", names()))
}
