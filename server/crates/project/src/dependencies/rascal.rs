//! The jars of Rascal itself and of its own libraries, which the official extension for VS Code brings too.

use std::path::PathBuf;

use super::Search;
use crate::maven::{Artifact, RASCAL_GROUP, order_of_version};

/// Where VS Code and its variants keep their extensions, under the user's folder.
const EDITOR_FOLDERS: [&str; 4] = [".vscode", ".vscode-server", ".vscode-insiders", ".vscode-oss"];

/// The folder of the official extension is named by this and its version.
const OFFICIAL_EXTENSION: &str = "usethesource.rascalmpl-";

pub(super) fn is_rascal_itself(artifact: &Artifact) -> bool {
    artifact.name == "rascal" && matches!(artifact.group.as_str(), RASCAL_GROUP | "")
}

impl Search<'_> {
    /// Its own dependencies are written in Java, so they are not followed. An older version than the pom's would
    /// lack names that the project uses.
    pub(super) fn add_rascal(&mut self) {
        let wanted = self.seen.iter().find(|artifact| is_rascal_itself(artifact)).map_or("", |it| &it.version);
        let jar_of = |version: &str| self.installed_jar(&Artifact::new(RASCAL_GROUP, "rascal", version));
        let asked_for = Some(wanted).filter(|version| !version.is_empty()).and_then(jar_of);
        if let Some(jar) =
            asked_for.or_else(|| self.extension_jar("rascal")).or_else(|| jar_of(&format!("[{wanted},)")))
        {
            self.add_jar(&jar);
        }
    }

    /// The official extension brings some libraries, and a manifest names a library of Rascal's without its version.
    pub(super) fn jar_that_comes_with_rascal(&self, wanted: &Artifact) -> Option<PathBuf> {
        let newest = || self.installed_jar(&Artifact::new(RASCAL_GROUP, &wanted.name, ""));
        self.extension_jar(&wanted.name).or_else(|| wanted.group.is_empty().then(newest)?)
    }

    fn installed_jar(&self, artifact: &Artifact) -> Option<PathBuf> {
        let jar = self.repository.jar_path(&self.repository.with_one_version(artifact), "")?;
        self.reader.jar(&jar).map(|_| jar)
    }

    fn extension_jar(&self, name: &str) -> Option<PathBuf> {
        let home = self.reader.home().filter(|_| !name.contains(['/', '\\']))?;
        let extensions = EDITOR_FOLDERS.map(|editor| self.reader.subfolders(&home.join(editor).join("extensions")));
        let jars = extensions.iter().flat_map(|folders| &**folders).filter_map(|folder| {
            let version = folder.file_name()?.to_str()?.strip_prefix(OFFICIAL_EXTENSION)?;
            Some((order_of_version(version), folder.join("assets/jars").join(format!("{name}.jar"))))
        });
        jars.filter(|(_, jar)| self.reader.jar(jar).is_some()).max().map(|(_, jar)| jar)
    }
}
