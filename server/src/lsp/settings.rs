//! The settings, as editors send them. A wrong one is reported and keeps its default; the others still apply.

use std::path::PathBuf;

use rascal_light_ide::InlayHintKinds;
use rascal_light_project::Settings;
use rascal_light_project::settings::{choice, named_values};
use serde_json::{Map, Value};

pub const SECTION: &str = "rascalLight";

#[derive(Clone, Default, PartialEq)]
pub struct Configuration {
    pub only_open_files: bool,
    pub analyse_on_pause: bool,
    pub inlay_hints: InlayHintKinds,
    /// Its source roots may be relative.
    settings: Settings,
}

const NAMES: [&str; 8] =
    ["analyse", "checkWorkspace", "dialect", "format", "inlayHints", "severity", "sourceRoots", "strict"];

/// Our part of what a client sent, be it wrapped in the section's name or not. `None` if it says nothing of our
/// settings: a client may send every server the sections of all.
pub fn section(sent: &Value) -> Option<&Map<String, Value>> {
    let is_ours = |key: &String| NAMES.contains(&key.split('.').next().unwrap_or_default());
    sent.get(SECTION)
        .or(Some(sent).filter(|sent| sent.as_object().is_some_and(|bare| bare.keys().any(is_ours))))?
        .as_object()
}

impl Configuration {
    /// Also returns what is wrong with it.
    pub fn parse(section: &Map<String, Value>) -> (Self, Vec<String>) {
        let mut configuration = Self::default();
        let mut problems = Vec::new();
        for (name, value) in named_values(section) {
            if let Err(problem) = configuration.set(&name, value) {
                problems.push(format!("{SECTION}.{name} is {value}, but {problem}."));
            }
        }
        (configuration, problems)
    }

    fn set(&mut self, name: &str, value: &Value) -> Result<(), String> {
        let flag = || value.as_bool().ok_or("it must be true or false");
        match name {
            "analyse" => self.analyse_on_pause = choice(value, &[("onSave", false), ("onPause", true)])?,
            "checkWorkspace" => self.only_open_files = !flag()?,
            "inlayHints.variableTypes" => self.inlay_hints.variable_types = flag()?,
            "inlayHints.results" => self.inlay_hints.results = flag()?,
            "inlayHints.throws" => self.inlay_hints.throws = flag()?,
            "inlayHints.verdicts" => self.inlay_hints.verdicts = flag()?,
            "inlayHints" | "severity" => return Err("it must be an object".into()),
            // A name that is not known there either is the editor's own.
            _ => _ = self.settings.set(name, value)?,
        }
        Ok(())
    }

    /// A relative source root starts at each workspace folder.
    pub fn settings(&self, folders: &[PathBuf]) -> Settings {
        self.settings.starting_at(folders, std::env::home_dir().as_deref())
    }
}
