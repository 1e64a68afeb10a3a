//! A folder with a manifest, a `pom.xml`, or both.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::manifest::{self, Manifest};
use crate::maven::{Artifact, POM, Pom, Repository};
use crate::{DiskCache, normalise};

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
    pub(crate) fn read(cache: &DiskCache, root: &Path) -> Option<Self> {
        let manifest = cache.existing_file(root.join(manifest::PATH));
        let manifest = manifest.map(|file| Manifest::parse(root, file.as_ref().map_or("", |file| file.text())));
        let (path, mut problems) = (root.join(POM), Vec::new());
        let pom = cache.existing_file(&*path).and_then(|_| Repository::new(cache).effective_pom(&path, &mut problems));
        let damage = pom.as_ref().and_then(|pom| pom.as_ref().err()).map(|unreadable| unreadable.of(&path));
        (manifest.is_some() || pom.is_some()).then(|| Self {
            root: root.to_owned(),
            manifest,
            pom: pom.and_then(Result::ok),
            damage,
            problems,
        })
    }

    /// The projects in and above a folder, the nearest first.
    pub(crate) fn above(cache: &DiskCache, folder: &Path) -> impl Iterator<Item = Arc<Self>> {
        folder.ancestors().filter_map(|folder| cache.project(folder))
    }

    /// The nearest project that Rascal runs, or else the nearest of any kind.
    pub(crate) fn around(cache: &DiskCache, folder: &Path) -> Option<Arc<Self>> {
        Self::above(cache, folder).find(|project| project.is_rascal()).or_else(|| Self::above(cache, folder).next())
    }

    /// Whether Rascal runs its modules. If its pom cannot be read, those modules are the best evidence.
    pub(crate) fn is_rascal(&self) -> bool {
        self.manifest.is_some() || self.pom.as_ref().is_none_or(Pom::depends_on_rascal)
    }

    pub(crate) fn source_roots(&self, cache: &DiskCache) -> Vec<PathBuf> {
        let nearest_manifest = Self::above(cache, &self.root).find(|project| project.manifest.is_some());
        let of_manifest = nearest_manifest.iter().flat_map(|it| &it.manifest).flat_map(|it| it.source_roots.clone());
        let (mut roots, outer): (Vec<_>, Vec<_>) = of_manifest.partition(|_| self.manifest.is_some());
        let of_pom = self.pom.iter().flat_map(|pom| &pom.sources).filter(|source| !source.contains("${"));
        roots.extend(of_pom.map(|source| normalise(&self.root.join(source))));
        if roots.is_empty() {
            let usual = MAVEN_SOURCE_ROOTS.iter().map(|folder| self.root.join(folder));
            roots.extend(usual.filter(|folder| !cache.folder(folder).files.is_empty()));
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
