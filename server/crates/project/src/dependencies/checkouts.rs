//! The projects on disk that a dependency may mean.

use std::path::PathBuf;
use std::sync::Arc;

use super::{MAX_FOLLOWED, Search};
use crate::maven::Artifact;
use crate::normalise;
use crate::project::Project;

impl Search<'_> {
    /// The workspace folders, and the folders right inside them.
    pub(super) fn open_folders(&self) -> Vec<PathBuf> {
        let inside = self.workspace.iter().flat_map(|folder| self.reader.subfolders(folder).to_vec());
        self.workspace.iter().cloned().chain(inside).take(MAX_FOLLOWED).collect()
    }

    /// The modules of the builds that the projects so far are a part of, and the folders beside those projects.
    pub(super) fn nearby_folders(&self) -> Vec<PathBuf> {
        let builds = self.projects.iter().flat_map(|project| self.on_disk.above(&project.root));
        let mut folders: Vec<_> = builds.map(|build| build.root.clone()).collect();
        let mut next = 0;
        while let Some(folder) = folders.get(next).filter(|_| folders.len() < MAX_FOLLOWED).cloned() {
            let build = self.on_disk.at(&folder);
            let modules = build.iter().flat_map(|build| &build.pom).flat_map(|pom| &pom.modules).take(MAX_FOLLOWED);
            let new: Vec<_> =
                modules.map(|it| normalise(&folder.join(it))).filter(|it| !folders.contains(it)).collect();
            folders.extend(new);
            next += 1;
        }
        let mut parents: Vec<_> = self.projects.iter().filter_map(|project| project.root.parent()).collect();
        parents.dedup();
        folders.extend(parents.iter().flat_map(|parent| self.reader.subfolders(parent).to_vec()));
        folders
    }

    /// Of several checkouts, the one in a folder of the artifact's name wins.
    pub(super) fn project_among(&self, mut folders: Vec<PathBuf>, wanted: &Artifact) -> Option<Arc<Project>> {
        folders.sort_by_key(|folder| !folder.ends_with(&wanted.name));
        let mut projects = folders.iter().take(MAX_FOLLOWED).filter_map(|folder| self.on_disk.at(folder));
        projects.find(|project| project.provides(wanted))
    }
}
