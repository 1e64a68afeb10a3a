//! A Rascal project's manifest.

use std::path::{Path, PathBuf};

use crate::maven::Artifact;
use crate::normalise;

pub(crate) struct Manifest {
    pub(crate) name: Option<String>,
    pub(crate) source_roots: Vec<PathBuf>,
    /// From `Require-Libraries`, which is older than Rascal's use of `pom.xml`.
    pub(crate) libraries: Vec<Library>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Library {
    /// `|lib://name|` or `|project://name|`
    Named(String),
    /// `|mvn://group--name--version|`
    Artifact(Artifact),
    /// A jar or a folder, by a path from the project's root or as `|file:///path|`.
    At(PathBuf),
}

impl Manifest {
    pub(crate) fn parse(project: &Path, text: &str) -> Self {
        // As in any Java manifest, a line that starts with a space continues the one before.
        let text = text.replace("\n ", "");
        let attribute = |wanted: &str| {
            let mut attributes = text.lines().filter_map(|line| line.split_once(':'));
            attributes.find(|(key, _)| key.trim().eq_ignore_ascii_case(wanted)).map(|(_, value)| value.trim())
        };
        let folders = attribute("Source").unwrap_or("src").split(',');
        let libraries = attribute("Require-Libraries").unwrap_or_default().split(',').map(str::trim);
        Self {
            name: attribute("Project-Name").filter(|name| !name.is_empty()).map(str::to_owned),
            source_roots: folders.map(|folder| inside(project, folder.trim())).collect(),
            libraries: libraries.filter(|text| !text.is_empty()).map(|text| Library::parse(project, text)).collect(),
        }
    }
}

impl Library {
    fn parse(project: &Path, text: &str) -> Self {
        let Some((scheme, rest)) = text.trim_matches('|').split_once("://") else {
            return Self::At(inside(project, text));
        };
        let authority = rest.split('/').next().unwrap_or_default();
        match (scheme, &authority.split("--").collect::<Vec<_>>()[..]) {
            ("file", _) => Self::At(normalise(Path::new(rest))),
            ("mvn", [group, name, version]) => Self::Artifact(Artifact::new(group, name, version)),
            _ => Self::Named(authority.to_owned()),
        }
    }
}

fn inside(project: &Path, path: &str) -> PathBuf {
    normalise(&project.join(path.trim_start_matches('/')))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str) -> Manifest {
        Manifest::parse(Path::new("/p"), text)
    }

    #[test]
    fn source_lists_folders_and_may_be_continued() {
        let text = "Project-Name: p\nSource: ./src/main, te\n st,../shared\n";
        assert_eq!(parse(text).source_roots, ["/p/src/main", "/p/test", "/shared"].map(PathBuf::from));
    }

    #[test]
    fn source_defaults_to_src() {
        assert_eq!(parse("Project-Name: p").source_roots, [PathBuf::from("/p/src")]);
    }

    #[test]
    fn a_library_is_a_name_an_artifact_or_a_place() {
        let text = "Require-Libraries: |lib://a/|, |project://b/src|,|mvn://g--c--1.0|, lib/d.jar, |file:///e|,\n";
        let expected = [
            Library::Named("a".into()),
            Library::Named("b".into()),
            Library::Artifact(Artifact::new("g", "c", "1.0")),
            Library::At("/p/lib/d.jar".into()),
            Library::At("/e".into()),
        ];
        assert_eq!(parse(text).libraries, expected);
    }
}
