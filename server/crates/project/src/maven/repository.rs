//! The local Maven repository.

use std::path::{Path, PathBuf};

use super::pom::{parse_xml, text_at};
use super::properties::expanded;
use super::version::{is_in_range, is_range};
use super::{Artifact, order_of_version};
use crate::reader::DiskReader;

pub(crate) struct Repository<'a> {
    pub(super) reader: &'a DiskReader,
    /// `None` for a user without a home.
    root: Option<PathBuf>,
}

impl<'a> Repository<'a> {
    /// It is `~/.m2/repository`, unless `~/.m2/settings.xml` names another folder.
    pub(crate) fn new(reader: &'a DiskReader) -> Self {
        let configured = |home: &Path| {
            let settings = reader.existing_file(home.join(".m2/settings.xml"))?.ok()?;
            let folder = text_at(parse_xml(settings.text()).ok()?.root_element(), "localRepository");
            let properties = ["user.home", "env.HOME"].map(|name| (name.to_owned(), home.display().to_string()));
            expanded(&folder, &properties.into()).filter(|folder| !folder.is_empty()).map(|folder| home.join(folder))
        };
        Self {
            reader,
            root: reader.home().map(|home| configured(&home).unwrap_or_else(|| home.join(".m2/repository"))),
        }
    }

    pub(crate) fn pom_path(&self, artifact: &Artifact) -> Option<PathBuf> {
        self.path(artifact, ".pom")
    }

    pub(crate) fn jar_path(&self, artifact: &Artifact, classifier: &str) -> Option<PathBuf> {
        self.path(artifact, &if classifier.is_empty() { ".jar".into() } else { format!("-{classifier}.jar") })
    }

    /// For a range of versions, or none at all, the newest one whose jar is here.
    pub(crate) fn with_one_version(&self, artifact: &Artifact) -> Artifact {
        let versions =
            self.folder(artifact).filter(|_| is_range(&artifact.version)).map(|it| self.reader.subfolders(&it));
        let mut versions: Vec<_> =
            versions.iter().flat_map(|it| &**it).filter_map(|it| it.file_name()?.to_str()).collect();
        versions.retain(|version| is_in_range(version, &artifact.version));
        versions.sort_by_key(|version| order_of_version(version));
        let mut present =
            versions.into_iter().rev().map(|version| Artifact { version: version.into(), ..artifact.clone() });
        let has_jar =
            |artifact: &Artifact| self.jar_path(artifact, "").is_some_and(|jar| self.reader.jar(&jar).is_some());
        present.find(has_jar).unwrap_or_else(|| artifact.clone())
    }

    fn folder(&self, Artifact { group, name, .. }: &Artifact) -> Option<PathBuf> {
        let names = group.split('.').chain([name.as_str()]);
        names.clone().all(is_file_name).then_some(())?;
        Some(self.root.as_ref()?.join(PathBuf::from_iter(names)))
    }

    fn path(&self, artifact: &Artifact, ending: &str) -> Option<PathBuf> {
        let Artifact { name, version, .. } = artifact;
        let file = format!("{name}-{version}{ending}");
        (is_file_name(version) && is_file_name(&file)).then_some(())?;
        Some(self.folder(artifact)?.join(version).join(file))
    }
}

/// No part of an artifact's name may lead out of the repository.
fn is_file_name(text: &str) -> bool {
    !matches!(text, "" | "." | "..") && !text.contains(['/', '\\', ':'])
}
