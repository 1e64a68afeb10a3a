//! The modules of the built-in library as files. They lie in a jar of their own, and so are read-only as all jars are.

use std::path::Path;
use std::sync::Arc;

use rascal_light_model::core::ModuleId;
use rascal_light_model::library_source;
use rascal_light_project::{File, FileId, Linked};

use crate::module_paths::{module_at, module_path};

/// It is relative, as the path of no real file is.
const LIBRARY: &str = "library.jar!";

pub(crate) const READ_ONLY: &str = "This file is read-only.";

/// For a path such as `util/Math.rsc`.
pub fn library_id(path: &Path) -> FileId {
    Path::new(LIBRARY).join(path).into()
}

/// The reverse of [`library_id`].
pub fn library_path(id: &FileId) -> Option<&Path> {
    id.path()?.strip_prefix(LIBRARY).ok()
}

pub(crate) fn library_module_at(id: &FileId) -> Option<String> {
    library_path(id).map(module_at)
}

pub(crate) fn library_file(module: &str) -> Option<Arc<File>> {
    let id = library_id(&module_path(module));
    Some(Arc::new(File::from_parsed(id, library_source(module)?.parsed.clone())))
}

/// The file of any module of a program.
pub(crate) fn file_of(linked: &Linked, module: ModuleId) -> Option<Arc<File>> {
    linked.file_of(module).cloned().or_else(|| library_file(linked.program.module_name(module)))
}
