//! One `pom.xml`, as it is written.

use std::collections::BTreeMap;

use roxmltree::{Document, Node, ParsingOptions};

use super::{Artifact, RASCAL_GROUP};

/// Bounds the memory of a parse. The largest published poms have a tenth of this.
const MAX_NODES: u32 = 200_000;

/// The elements that `${project.*}` may name.
const NAMED_ELEMENTS: [&str; 8] = [
    "artifactId",
    "groupId",
    "version",
    "parent.artifactId",
    "parent.groupId",
    "parent.version",
    "build.sourceDirectory",
    "build.testSourceDirectory",
];

#[derive(Clone, Default)]
pub(crate) struct Pom {
    pub(crate) artifact: Artifact,
    pub(super) parent: Option<Parent>,
    pub(super) properties: BTreeMap<String, String>,
    pub(crate) dependencies: Vec<Dependency>,
    /// From `dependencyManagement`: the versions and scopes for dependencies that state none.
    pub(crate) managed: Vec<Dependency>,
    /// The folders of the projects that are built with this one.
    pub(crate) modules: Vec<String>,
    /// The `srcs` of Rascal's plugin.
    pub(crate) sources: Vec<String>,
    uses_rascal_plugin: bool,
}

#[derive(Clone)]
pub(super) struct Parent {
    pub(super) artifact: Artifact,
    /// Empty if it is to be taken from a repository.
    pub(super) relative_path: String,
}

#[derive(Clone, Default)]
pub(crate) struct Dependency {
    pub(crate) artifact: Artifact,
    /// Its `type`.
    pub(crate) kind: String,
    pub(crate) classifier: String,
    pub(crate) scope: String,
    pub(crate) system_path: String,
    pub(crate) is_optional: bool,
    /// A group or a name may be `*`.
    pub(crate) exclusions: Vec<Artifact>,
}

impl Pom {
    /// The error is the cause, as a clause.
    pub(super) fn parse(text: &str) -> Result<Self, String> {
        let document = parse_xml(text)?;
        let project = document.root_element();
        if project.tag_name().name() != "project" {
            return Err(format!("its outermost element is <{}>, not <project>", project.tag_name().name()));
        }
        let is_default = |profile: &Node| text_at(*profile, "activation.activeByDefault") == "true";
        let sections: Vec<_> =
            all(project, "profiles.profile").into_iter().filter(is_default).chain([project]).collect();
        let everywhere = |path| sections.iter().flat_map(move |&section| all(section, path));

        let declared = everywhere("properties").rev().flat_map(|list| list.children().filter(Node::is_element));
        let declared = declared.map(|property| (property.tag_name().name().to_owned(), text_of(property)));
        let named = NAMED_ELEMENTS.iter().map(|path| (format!("project.{path}"), text_at(project, path)));
        let is_rascal = |plugin: &Node| text_at(*plugin, "artifactId") == "rascal-maven-plugin";
        let plugins: Vec<_> = everywhere("build.plugins.plugin").filter(is_rascal).collect();
        let managed_plugins = everywhere("build.pluginManagement.plugins.plugin").filter(is_rascal);
        let mut sources = plugins.iter().copied().chain(managed_plugins).map(sources_of);
        Ok(Self {
            artifact: artifact(project),
            parent: all(project, "parent").first().map(|&parent| Parent {
                artifact: artifact(parent),
                relative_path: all(parent, "relativePath").first().map_or("..".into(), |&path| text_of(path)),
            }),
            properties: declared.chain(named.filter(|(_, value)| !value.is_empty())).collect(),
            dependencies: everywhere("dependencies.dependency").map(dependency).collect(),
            managed: everywhere("dependencyManagement.dependencies.dependency").map(dependency).collect(),
            modules: everywhere("modules.module").map(text_of).collect(),
            sources: sources.find(|sources| !sources.is_empty()).unwrap_or_default(),
            uses_rascal_plugin: !plugins.is_empty(),
        })
    }

    /// All of Rascal's own libraries depend on it in turn.
    pub(crate) fn depends_on_rascal(&self) -> bool {
        self.uses_rascal_plugin || self.dependencies.iter().any(|dependency| dependency.artifact.group == RASCAL_GROUP)
    }

    /// Adds what a parent states and this pom does not.
    pub(super) fn inherit(&mut self, parent: Self) {
        for (name, value) in parent.properties {
            self.properties.entry(name).or_insert(value);
        }
        self.dependencies.extend(parent.dependencies);
        self.managed.extend(parent.managed);
        if self.sources.is_empty() {
            self.sources = parent.sources;
        }
        self.uses_rascal_plugin |= parent.uses_rascal_plugin;
    }
}

impl Dependency {
    /// Whether a project that depends on its owner gets it too.
    pub(crate) fn is_passed_on(&self) -> bool {
        !self.is_optional && !matches!(self.scope.as_str(), "test" | "provided")
    }
}

pub(super) fn parse_xml(text: &str) -> Result<Document<'_>, String> {
    let options = ParsingOptions { allow_dtd: true, nodes_limit: MAX_NODES, ..ParsingOptions::default() };
    Document::parse_with_options(text.trim_start(), options).map_err(|error| match error {
        roxmltree::Error::NodesLimitReached => format!("it has more than the limit of {MAX_NODES} elements and texts"),
        error => format!("it is not valid XML ({error})"),
    })
}

/// The elements at a path of names with dots between them.
fn all<'a, 'text>(node: Node<'a, 'text>, path: &str) -> Vec<Node<'a, 'text>> {
    path.split('.').fold(vec![node], |parents, name| {
        parents.iter().flat_map(Node::children).filter(|child| child.tag_name().name() == name).collect()
    })
}

fn text_of(element: Node) -> String {
    let texts = element.children().filter(Node::is_text).filter_map(|part| part.text());
    texts.collect::<String>().trim().to_owned()
}

/// Empty if there is no such element.
pub(super) fn text_at(node: Node, path: &str) -> String {
    all(node, path).first().copied().map(text_of).unwrap_or_default()
}

fn artifact(node: Node) -> Artifact {
    Artifact { group: text_at(node, "groupId"), name: text_at(node, "artifactId"), version: text_at(node, "version") }
}

fn dependency(node: Node) -> Dependency {
    Dependency {
        artifact: artifact(node),
        kind: text_at(node, "type"),
        classifier: text_at(node, "classifier"),
        scope: text_at(node, "scope"),
        system_path: text_at(node, "systemPath"),
        is_optional: text_at(node, "optional") == "true",
        exclusions: all(node, "exclusions.exclusion").into_iter().map(artifact).collect(),
    }
}

/// The `srcs` of the goal `tutor` are folders of documentation.
fn sources_of(plugin: Node) -> Vec<String> {
    let is_for_code = |execution: &Node| all(*execution, "goals.goal").into_iter().all(|goal| text_of(goal) != "tutor");
    let configured = [plugin].into_iter().chain(all(plugin, "executions.execution").into_iter().filter(is_for_code));
    let lists = configured.flat_map(|node| all(node, "configuration.srcs"));
    lists.flat_map(|list| list.children().filter(Node::is_element)).map(text_of).collect()
}
