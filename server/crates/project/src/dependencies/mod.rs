//! Finds the sources of all that a project depends on, directly or not.
//!
//! As in Maven, the search is breadth first, and the nearest mention of an artifact decides its version.

mod checkouts;
mod rascal;

use std::collections::{HashSet, VecDeque};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use self::rascal::is_rascal_itself;
use crate::manifest::Library;
use crate::maven::{Artifact, Dependency, Pom, RASCAL_GROUP, Repository};
use crate::paths::{POM, jar_root};
use crate::project::{Project, Projects};
use crate::reader::DiskReader;

/// The most dependencies that are followed, and the most folders that are tried for each.
const MAX_FOLLOWED: usize = 1_000;

/// Where Rascal's jar has its standard library.
const STANDARD_LIBRARY: &str = "org/rascalmpl/library";

/// All that decides which dependencies a file has.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Dependent {
    pub(crate) project: Option<PathBuf>,
    /// Whether it has Rascal's standard library without asking for it.
    pub(crate) is_rascal: bool,
    /// The folders that the editor has open.
    pub(crate) workspace: Arc<[PathBuf]>,
}

#[derive(Default)]
pub(crate) struct Dependencies {
    /// In the order in which they are searched.
    pub(crate) source_roots: Vec<PathBuf>,
    /// What could not be found or read, the nearest first. Each is a sentence without its full stop.
    pub(crate) problems: Vec<String>,
    /// Those of the problems that are worth telling even if no module is missing.
    pub(crate) damage: Vec<String>,
}

impl Dependencies {
    fn note_damage(&mut self, problem: String) {
        self.problems.push(problem.clone());
        self.damage.push(problem);
    }
    pub(crate) fn find(reader: &DiskReader, on_disk: &Projects, dependent: &Dependent) -> Self {
        let project = dependent.project.as_ref().and_then(|root| on_disk.at(root));
        let mut search = Search {
            reader,
            on_disk,
            repository: Repository::new(reader),
            workspace: &dependent.workspace,
            projects: Vec::from_iter(project.clone()),
            pending: VecDeque::new(),
            seen: Vec::new(),
            found: Self::default(),
        };
        if let Some(project) = &project {
            search.ask_for_project(project, None);
        }
        search.follow_pending();
        if dependent.is_rascal {
            search.add_rascal();
        }
        let mut seen = HashSet::new();
        search.found.source_roots.retain(|root| seen.insert(root.clone()));
        search.found
    }
}

struct Search<'a> {
    reader: &'a DiskReader,
    on_disk: &'a Projects,
    repository: Repository<'a>,
    workspace: &'a [PathBuf],
    /// The dependent, and then the projects that it was found to depend on.
    projects: Vec<Arc<Project>>,
    /// Each has the exclusions of the whole way that leads to it. A library of a manifest has no group.
    pending: VecDeque<Dependency>,
    seen: Vec<Artifact>,
    found: Dependencies,
}

impl Search<'_> {
    /// `via` is the dependency that led to it, if it is not the dependent itself.
    fn ask_for_project(&mut self, project: &Project, via: Option<&Dependency>) {
        project.damage.iter().for_each(|problem| self.found.note_damage(problem.clone()));
        self.found.problems.extend(project.problems.iter().cloned());
        if let Some(pom) = &project.pom {
            self.ask_for_pom(pom, via);
        }
        for library in project.manifest.iter().flat_map(|manifest| &manifest.libraries) {
            self.pending.push_back(match library {
                Library::Named(name) => Dependency { artifact: Artifact::new("", name, ""), ..Dependency::default() },
                Library::Artifact(artifact) => Dependency { artifact: artifact.clone(), ..Dependency::default() },
                Library::At(path) => {
                    let path = path.display().to_string();
                    Dependency { artifact: Artifact::new("", &path, ""), system_path: path, ..Dependency::default() }
                }
            });
        }
    }

    fn ask_for_pom(&mut self, pom: &Pom, via: Option<&Dependency>) {
        let exclusions = via.map_or(&[][..], |via| &via.exclusions);
        let managed = self.projects.first().and_then(|it| it.pom.as_ref()).map_or(&[][..], |pom| &pom.managed);
        for dependency in pom.dependencies.iter().filter(|dependency| via.is_none() || dependency.is_passed_on()) {
            let Artifact { group, name, .. } = &dependency.artifact;
            let fits = |pattern: &String, part: &String| pattern == "*" || pattern == part;
            if self.pending.len() > MAX_FOLLOWED
                || exclusions.iter().any(|it| fits(&it.group, group) && fits(&it.name, name))
            {
                continue;
            }
            let mut dependency = dependency.clone();
            dependency.exclusions.extend_from_slice(exclusions);
            dependency.exclusions.truncate(MAX_FOLLOWED);
            if let Some(managed) =
                managed.iter().find(|it| via.is_some() && it.artifact.is_version_of(&dependency.artifact))
            {
                dependency.artifact = managed.artifact.clone();
            }
            self.pending.push_back(dependency);
        }
    }

    fn follow_pending(&mut self) {
        while let Some(dependency) = self.pending.pop_front() {
            let wanted = &dependency.artifact;
            if self
                .seen
                .iter()
                .any(|it| it.name == wanted.name && (it.group == wanted.group || wanted.group.is_empty()))
            {
                continue;
            }
            if self.seen.len() == MAX_FOLLOWED {
                return self.found.problems.push(format!("only {MAX_FOLLOWED} dependencies are followed"));
            }
            self.seen.push(wanted.clone());
            // What only Java's tests need, such as JUnit, is no cause of a missing module.
            if !is_rascal_itself(wanted) && !self.follow(&dependency) && dependency.scope != "test" {
                self.found.problems.push(format!("the dependency `{wanted}` was not found"));
            }
        }
    }

    /// Returns whether it is there, be it readable or not.
    fn follow(&mut self, dependency: &Dependency) -> bool {
        if !dependency.system_path.is_empty() {
            return self.add_place(Path::new(&dependency.system_path), dependency);
        }
        let wanted = &dependency.artifact;
        let artifact = self.repository.with_one_version(wanted);
        let jar =
            self.repository.jar_path(&artifact, &dependency.classifier).filter(|jar| self.reader.jar(jar).is_some());
        // A project that only happens to lie nearby must not replace the very version that is asked for.
        let has_version =
            |project: &Project| project.pom.as_ref().is_none_or(|pom| pom.artifact.version == artifact.version);
        let open = self.project_among(self.open_folders(), wanted);
        let nearby = || self.project_among(self.nearby_folders(), wanted).filter(|it| jar.is_none() || has_version(it));
        if let Some(project) = open.or_else(nearby) {
            self.add_project(project, dependency);
            return true;
        }
        let inner_pom = jar
            .as_ref()
            .map(|jar| jar_root(jar).join("META-INF/maven").join(&wanted.group).join(&wanted.name).join(POM));
        let has_modules = jar.as_ref().is_some_and(|jar| !self.reader.folder(&jar_root(jar)).files.is_empty());
        let has_pom = self
            .repository
            .pom_path(&artifact)
            .into_iter()
            .chain(inner_pom)
            .any(|pom| self.add_pom(&pom, dependency, has_modules));
        let is_rascals = matches!(wanted.group.as_str(), RASCAL_GROUP | "");
        match jar.or_else(|| is_rascals.then(|| self.jar_that_comes_with_rascal(wanted))?) {
            Some(jar) => self.add_place(&jar, dependency),
            None => has_pom && dependency.kind == "pom",
        }
    }

    fn add_project(&mut self, project: Arc<Project>, via: &Dependency) {
        if self.projects.iter().all(|known| known.root != project.root) {
            self.found.source_roots.extend(project.source_roots(self.on_disk));
            self.ask_for_project(&project, Some(via));
            self.projects.push(project);
        }
    }

    /// Maven forgives more than XML does, so what is wrong with the pom of a Java library is no news by itself.
    fn add_pom(&mut self, path: &Path, via: &Dependency, has_modules: bool) -> bool {
        match self.repository.effective_pom(path, &mut self.found.problems) {
            Some(Ok(pom)) => self.ask_for_pom(&pom, Some(via)),
            Some(Err(unreadable)) if has_modules => self.found.note_damage(unreadable.of(path)),
            Some(Err(unreadable)) => self.found.problems.push(unreadable.of(path)),
            None => return false,
        }
        true
    }

    /// A jar, a project or a plain folder of modules. Returns whether it is there.
    fn add_place(&mut self, path: &Path, via: &Dependency) -> bool {
        if path.extension().is_some_and(|extension| extension == "jar") {
            if let Some(project) = self.add_jar(path) {
                self.ask_for_project(&project, Some(via));
            }
            return self.reader.jar(path).is_some();
        }
        match self.on_disk.at(path) {
            Some(project) => self.add_project(project, via),
            None if self.reader.folder(&path.to_owned()).files.is_empty() => return false,
            None => self.found.source_roots.push(path.to_owned()),
        }
        true
    }

    /// Its modules are under the folders that its manifest names, or else at its root. Returns the project in it.
    fn add_jar(&mut self, path: &Path) -> Option<Arc<Project>> {
        if let Err(unreadable) = self.reader.jar(path)? {
            self.found.note_damage(unreadable.of(path));
        }
        let root = jar_root(path);
        let project = self.on_disk.at(&root);
        let declared = project.iter().flat_map(|it| &it.manifest).flat_map(|manifest| manifest.source_roots.clone());
        let has_modules = |folder: &PathBuf| folder.starts_with(&root) && !self.reader.folder(folder).files.is_empty();
        let mut roots: Vec<_> = declared.chain([root.join(STANDARD_LIBRARY)]).filter(has_modules).collect();
        if roots.is_empty() && has_modules(&root) {
            roots.push(root);
        }
        self.found.source_roots.extend(roots);
        project
    }
}
