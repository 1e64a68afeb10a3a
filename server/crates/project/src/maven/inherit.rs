//! What a pom means with its parents, its properties and the versions that it manages.

use std::path::{Path, PathBuf};

use super::pom::Parent;
use super::properties::expanded;
use super::{Artifact, Dependency, Pom, Repository};
use crate::paths::POM;
use crate::{Unreadable, normalise};

/// The most parents of one pom. It also ends a cycle.
const MAX_PARENTS: usize = 16;

/// The most poms that one pom takes managed versions from.
const MAX_IMPORTS: usize = 32;

/// The most dependencies that a pom and its parents may state or manage.
const MAX_DEPENDENCIES: usize = 5_000;

impl Repository<'_> {
    /// `None` if nothing is there. What is wrong with a parent or an import goes to `problems`.
    pub(crate) fn effective_pom(&self, path: &Path, problems: &mut Vec<String>) -> Option<Result<Pom, Unreadable>> {
        let mut pom = match self.with_parents(path, problems)? {
            Ok(pom) => pom,
            Err(unreadable) => return Some(Err(unreadable)),
        };
        if pom.dependencies.iter().any(|dependency| dependency.artifact.version.is_empty()) {
            self.import_managed(&mut pom.managed, problems);
        }
        for dependency in &mut pom.dependencies {
            if let Some(managed) = pom.managed.iter().find(|it| it.artifact.is_version_of(&dependency.artifact)) {
                fill(&mut dependency.artifact.version, &managed.artifact.version);
                fill(&mut dependency.scope, &managed.scope);
                if dependency.exclusions.is_empty() {
                    dependency.exclusions = managed.exclusions.clone();
                }
            }
        }
        Some(Ok(pom))
    }

    fn as_written(&self, path: &Path) -> Option<Result<Pom, Unreadable>> {
        let mut pom =
            self.reader.existing_file(path)?.and_then(|file| Pom::parse(file.text()).map_err(Unreadable::because));
        if let Ok(Pom { artifact, parent: Some(parent), .. }) = &mut pom {
            fill(&mut artifact.group, &parent.artifact.group);
            fill(&mut artifact.version, &parent.artifact.version);
        }
        Some(pom)
    }

    fn with_parents(&self, path: &Path, problems: &mut Vec<String>) -> Option<Result<Pom, Unreadable>> {
        Some(self.as_written(path)?.and_then(|mut pom| {
            let mut next = pom.parent.clone().map(|parent| (path.to_owned(), parent));
            for _ in 0..MAX_PARENTS {
                let Some((child, parent)) = next.take() else { break };
                match self.parent(&child, &parent) {
                    Ok((path, parent)) => {
                        next = parent.parent.clone().map(|grandparent| (path, grandparent));
                        pom.inherit(parent);
                    }
                    Err(problem) => problems.push(problem),
                }
            }
            if next.is_some() {
                return Err(Unreadable::because(format!("its parents form a cycle, or are more than {MAX_PARENTS}")));
            }
            if pom.dependencies.len() + pom.managed.len() > MAX_DEPENDENCIES {
                return Err(Unreadable::because(format!("it names more than {MAX_DEPENDENCIES} dependencies")));
            }
            self.substitute(&mut pom, path.parent().unwrap_or(path));
            Ok(pom)
        }))
    }

    fn parent(&self, child: &Path, Parent { artifact, relative_path }: &Parent) -> Result<(PathBuf, Pom), String> {
        let nearby = child.parent().filter(|_| !relative_path.is_empty()).map(|folder| {
            let path = normalise(&folder.join(relative_path));
            if path.extension().is_some_and(|extension| extension == "xml") { path } else { path.join(POM) }
        });
        let mut problem = format!("`{artifact}`, the parent of {}, was not found", child.display());
        for path in nearby.into_iter().chain(self.pom_path(artifact)) {
            match self.as_written(&path) {
                Some(Ok(pom)) if pom.artifact.is_version_of(artifact) => return Ok((path, pom)),
                Some(Err(unreadable)) => problem = unreadable.of(&path),
                _ => {}
            }
        }
        Err(problem)
    }

    /// A managed dependency with the scope `import` stands for all that its pom manages.
    fn import_managed(&self, managed: &mut Vec<Dependency>, problems: &mut Vec<String>) {
        for _ in 0..MAX_IMPORTS {
            let Some(position) = managed.iter().position(|dependency| dependency.scope == "import") else { break };
            let Some(path) = self.pom_path(&managed.remove(position).artifact) else { continue };
            match self.with_parents(&path, problems) {
                Some(Ok(pom)) => managed.extend(pom.managed),
                Some(Err(unreadable)) => problems.push(unreadable.of(&path)),
                None => problems.push(format!("{} was not found", path.display())),
            }
        }
    }

    fn substitute(&self, pom: &mut Pom, folder: &Path) {
        let mut properties = std::mem::take(&mut pom.properties);
        let (folder, home) = (folder.display().to_string(), self.reader.home().unwrap_or_default());
        properties.extend([
            ("project.basedir".into(), folder),
            ("project.groupId".into(), pom.artifact.group.clone()),
            ("project.version".into(), pom.artifact.version.clone()),
            ("user.home".into(), home.display().to_string()),
        ]);
        let dependencies = pom.dependencies.iter_mut().chain(&mut pom.managed).flat_map(|dependency| {
            let Dependency { artifact, kind, classifier, scope, system_path, .. } = dependency;
            parts(artifact).into_iter().chain([kind, classifier, scope, system_path])
        });
        for text in dependencies.chain(parts(&mut pom.artifact)).chain(&mut pom.sources).chain(&mut pom.modules) {
            if let Some(value) = expanded(text, &properties) {
                *text = value;
            }
        }
    }
}

fn parts(Artifact { group, name, version }: &mut Artifact) -> [&mut String; 3] {
    [group, name, version]
}

fn fill(text: &mut String, default: &str) {
    if text.is_empty() {
        default.clone_into(text);
    }
}
