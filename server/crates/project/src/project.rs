//! A folder with a manifest, a `pom.xml`, or both.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::manifest::Manifest;
use crate::maven::{Artifact, Pom, Repository};
use crate::memo::Memo;
use crate::normalise;
use crate::paths::{MANIFEST, POM};
use crate::reader::DiskReader;

/// Where the sources are if neither the manifest nor the pom says so. If neither folder has any, they are in `src`.
const MAVEN_SOURCE_ROOTS: [&str; 2] = ["src/main/rascal", "src/test/rascal"];

pub(crate) struct Project {
    pub(crate) root: PathBuf,
    pub(crate) manifest: Option<Manifest>,
    pub(crate) pom: Option<Pom>,
    /// Why its pom cannot be read.
    pub(crate) damage: Option<String>,
    /// What is wrong with the poms that its own builds on.
    pub(crate) problems: Vec<String>,
}

impl Project {
    fn read(reader: &DiskReader, root: &Path) -> Option<Self> {
        let manifest = reader.existing_file(root.join(MANIFEST));
        let manifest = manifest.map(|file| Manifest::parse(root, file.as_ref().map_or("", |file| file.text())));
        let (path, mut problems) = (root.join(POM), Vec::new());
        let pom =
            reader.existing_file(&*path).and_then(|_| Repository::new(reader).effective_pom(&path, &mut problems));
        let damage = pom.as_ref().and_then(|pom| pom.as_ref().err()).map(|unreadable| unreadable.of(&path));
        (manifest.is_some() || pom.is_some()).then(|| Self {
            root: root.to_owned(),
            manifest,
            pom: pom.and_then(Result::ok),
            damage,
            problems,
        })
    }

    /// Whether Rascal runs its modules. If its pom cannot be read, those modules are the best evidence.
    pub(crate) fn is_rascal(&self) -> bool {
        self.manifest.is_some() || self.pom.as_ref().is_none_or(Pom::depends_on_rascal)
    }

    pub(crate) fn source_roots(&self, projects: &Projects) -> Vec<PathBuf> {
        let nearest_manifest = projects.above(&self.root).find(|project| project.manifest.is_some());
        let of_manifest = nearest_manifest.iter().flat_map(|it| &it.manifest).flat_map(|it| it.source_roots.clone());
        let (mut roots, outer): (Vec<_>, Vec<_>) = of_manifest.partition(|_| self.manifest.is_some());
        let of_pom = self.pom.iter().flat_map(|pom| &pom.sources).filter(|source| !source.contains("${"));
        roots.extend(of_pom.map(|source| normalise(&self.root.join(source))));
        if roots.is_empty() {
            let usual = MAVEN_SOURCE_ROOTS.iter().map(|folder| self.root.join(folder));
            roots.extend(usual.filter(|folder| !projects.reader.folder(folder).files.is_empty()));
        }
        if roots.is_empty() {
            roots.push(self.root.join("src"));
        }
        roots.extend(outer);
        roots.dedup();
        roots
    }

    /// Whether a dependency on this artifact means this project. An empty group stands for any.
    pub(crate) fn provides(&self, wanted: &Artifact) -> bool {
        let declared = self.manifest.as_ref().and_then(|manifest| manifest.name.as_ref());
        let has_name = declared.map_or_else(|| self.root.ends_with(&wanted.name), |name| *name == wanted.name);
        match &self.pom {
            Some(pom) if wanted.group.is_empty() => has_name || pom.artifact.name == wanted.name,
            Some(pom) => pom.artifact.is_version_of(wanted),
            None => has_name,
        }
    }
}

/// The projects on the disk, each read once.
pub(crate) struct Projects {
    reader: Arc<DiskReader>,
    by_root: Memo<PathBuf, Option<Arc<Project>>>,
}

impl Projects {
    pub(crate) fn new(reader: Arc<DiskReader>) -> Self {
        Self { reader, by_root: Memo::default() }
    }

    pub(crate) fn forget_all(&self) {
        self.by_root.forget_all();
    }

    /// The one whose root is this very folder.
    pub(crate) fn at(&self, folder: &Path) -> Option<Arc<Project>> {
        self.by_root.get(&folder.to_owned(), || Project::read(&self.reader, folder).map(Arc::new))
    }

    /// Those in and above a folder, the nearest first.
    pub(crate) fn above(&self, folder: &Path) -> impl Iterator<Item = Arc<Project>> {
        folder.ancestors().filter_map(|folder| self.at(folder))
    }

    /// The nearest one that Rascal runs, or else the nearest of any kind.
    pub(crate) fn around(&self, folder: &Path) -> Option<Arc<Project>> {
        self.above(folder).find(|project| project.is_rascal()).or_else(|| self.above(folder).next())
    }
}
