//! What a path tells, without asking the file system.
//!
//! What a jar holds is named by a path through it, as in Java: `/repository/lib.jar!/lang/Base.rsc`.

use std::borrow::Cow;
use std::path::{Component, Path, PathBuf};

pub(crate) const MANIFEST: &str = "META-INF/RASCAL.MF";
pub(crate) const POM: &str = "pom.xml";

pub fn is_module_file(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("rsc"))
}

/// Resolves `.` and `..` without asking the file system, so that one file has one name.
pub fn normalise(path: &Path) -> PathBuf {
    let mut normal = PathBuf::new();
    for component in path.components() {
        match component {
            Component::ParentDir => _ = normal.pop(),
            _ => normal.push(component),
        }
    }
    normal
}

/// The folder that stands for the inside of a jar.
pub(crate) fn jar_root(jar: &Path) -> PathBuf {
    let mut root = jar.as_os_str().to_owned();
    root.push("!");
    root.into()
}

/// The jar that a path leads through, and the rest of the path.
pub(crate) fn split_at_jar(path: &Path) -> Option<(PathBuf, &Path)> {
    let root = path.ancestors().find(|folder| folder.extension().is_some_and(|extension| extension == "jar!"))?;
    Some((root.with_extension("jar"), path.strip_prefix(root).ok()?))
}

/// The jar that a path leads through, or else the path.
pub(crate) fn on_disk(path: &Path) -> Cow<'_, Path> {
    split_at_jar(path).map_or(path.into(), |(jar, _)| jar.into())
}
