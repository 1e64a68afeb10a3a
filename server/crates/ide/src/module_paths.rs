//! Between the names of modules and their paths.

use std::path::{Path, PathBuf};

use rascal_light_model::escape;

/// `a/b/C.rsc` for `a::b::C`.
pub(crate) fn module_path(module: &str) -> PathBuf {
    PathBuf::from_iter(module.split("::")).with_extension("rsc")
}

/// `src` for the module `a::b::C` at `src/a/b/C.rsc`. `None` if the name does not fit the path.
pub(crate) fn root_of<'a>(module: &str, path: &'a Path) -> Option<&'a Path> {
    path.ancestors().nth(module.split("::").count()).filter(|_| path.ends_with(module_path(module)))
}

/// The reverse of [`module_path`].
pub(crate) fn module_at(path: &Path) -> String {
    path.with_extension("").iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("::")
}

/// The name with a backslash before each part that needs one.
pub(crate) fn written(module: &str) -> String {
    module.split("::").map(escape).collect::<Vec<_>>().join("::")
}
