//! How files are named to the client.
//!
//! What lies in a jar or in the built-in library has a URI of the server's own scheme, whose text the client asks for.
//! A client that cannot ask gets a read-only copy on disk, which stands for the original in all that it sends.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex};

use rascal_light_ide::{library_id, library_path};
use rascal_light_project::{File, FileId, lock, normalise};
use tower_lsp::lsp_types::Url;

pub const SCHEME: &str = "rascal-light";

/// From LSP 3.18.
pub const CONTENT_METHOD: &str = "workspace/textDocumentContent";

static COPIES: Mutex<Vec<(PathBuf, Arc<File>)>> = Mutex::new(Vec::new());

/// Any URI that is neither a local file nor one of the server's own names a buffer.
pub fn file_id(uri: &Url) -> FileId {
    let id = match (uri.scheme(), uri.host_str()) {
        ("file", _) => local_path(uri).map(|path| original_of(&path).unwrap_or(path.into())),
        (SCHEME, Some("library")) => Some(library_id(Path::new(uri.path().trim_start_matches('/')))),
        (SCHEME, Some("jar")) => {
            let as_file = Url::parse(&format!("file://{}", uri.path())).ok();
            as_file.and_then(|uri| local_path(&uri)).map(FileId::from).filter(FileId::is_in_jar)
        }
        _ => None,
    };
    id.unwrap_or_else(|| FileId::Buffer(uri.as_str().into()))
}

/// The path of a file or folder on disk.
pub fn path(uri: &Url) -> Option<PathBuf> {
    local_path(uri).filter(|_| uri.scheme() == "file")
}

fn local_path(uri: &Url) -> Option<PathBuf> {
    uri.to_file_path().ok().map(|path| normalise(&path))
}

/// For a file that is not open.
pub fn uri_of(file: &Arc<File>, can_ask_for_content: bool) -> Option<Url> {
    let on_disk = || Url::from_file_path(file.id.path()?).ok();
    match library_path(&file.id) {
        _ if !file.id.is_in_jar() => on_disk(),
        _ if !can_ask_for_content => Url::from_file_path(copy_of(file)?).ok(),
        Some(path) => Url::parse(&format!("{SCHEME}://library/{}", path.to_string_lossy().replace('\\', "/"))).ok(),
        None => Url::parse(&format!("{SCHEME}://jar{}", on_disk()?.path())).ok(),
    }
}

fn original_of(path: &Path) -> Option<FileId> {
    lock(&COPIES).iter().find(|(copy, _)| copy == path).map(|(_, original)| original.id.clone())
}

fn copy_of(file: &Arc<File>) -> Option<PathBuf> {
    let mut copies = lock(&COPIES);
    let is_usable = |(copy, original): &&(PathBuf, Arc<File>)| {
        original.id == file.id && original.text() == file.text() && copy.exists()
    };
    if let Some((copy, _)) = copies.iter().find(is_usable) {
        return Some(copy.clone());
    }
    let copy = write_read_only(&file.id.path()?.file_stem()?.to_string_lossy(), ".rsc", file.text()).ok()?;
    copies.push((copy.clone(), file.clone()));
    Some(copy)
}

/// For an editor that can only show files. The editor may read it at any later time, so it is left in place.
pub fn write_read_only(title: &str, suffix: &str, text: &str) -> io::Result<PathBuf> {
    let prefix = format!("{title} ");
    let (mut file, path) = tempfile::Builder::new().prefix(&prefix).suffix(suffix).tempfile()?.keep()?;
    file.write_all(text.as_bytes())?;
    let mut permissions = file.metadata()?.permissions();
    permissions.set_readonly(true);
    file.set_permissions(permissions)?;
    Ok(path)
}
