//! A Rascal project's manifest.

use std::path::{Path, PathBuf};

use crate::normalise;

pub(crate) const PATH: &str = "META-INF/RASCAL.MF";

pub(crate) struct Manifest {
    pub(crate) source_roots: Vec<PathBuf>,
}

impl Manifest {
    pub(crate) fn parse(project: &Path, text: &str) -> Self {
        // As in any Java manifest, a line that starts with a space continues the one before.
        let text = text.replace("\n ", "");
        let mut attributes = text.lines().filter_map(|line| line.split_once(':'));
        let source = attributes.find(|(key, _)| key.trim().eq_ignore_ascii_case("Source")).map_or("src", |(_, v)| v);
        let folders = source.split(',').map(|folder| folder.trim().trim_start_matches('/'));
        Self { source_roots: folders.map(|folder| normalise(&project.join(folder))).collect() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn roots(text: &str) -> Vec<PathBuf> {
        Manifest::parse(Path::new("/p"), text).source_roots
    }

    #[test]
    fn source_lists_folders_and_may_be_continued() {
        let text = "Project-Name: p\nSource: ./src/main, te\n st,../shared\n";
        assert_eq!(roots(text), ["/p/src/main", "/p/test", "/shared"].map(PathBuf::from));
    }

    #[test]
    fn source_defaults_to_src() {
        assert_eq!(roots("Project-Name: p"), [PathBuf::from("/p/src")]);
    }
}
