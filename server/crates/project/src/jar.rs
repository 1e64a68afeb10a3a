//! Jars, which hold the sources of Rascal's libraries.
//!
//! Nothing is unpacked to the disk, and only the entries that are asked for are unpacked at all.

use std::collections::BTreeMap;
use std::io::Read;
use std::path::{Path, PathBuf};

use flate2::read::DeflateDecoder;
use rawzip::{CompressionMethod, RECOMMENDED_BUFFER_SIZE, ZipArchive, ZipArchiveEntryWayfinder};

use crate::paths::{MANIFEST, POM};
use crate::{Contents, Unreadable, is_module_file};

/// The most entries of any kind. Rascal's own jar has a few tens of thousands.
const MAX_ENTRIES: usize = 500_000;

/// The most bytes that the modules of one jar may unpack to, their paths included.
const MAX_UNPACKED_SIZE: u64 = 64 << 20;

/// What it costs to keep a module at all, in the same bytes.
const SIZE_OF_AN_ENTRY: u64 = 1 << 10;

/// Where the modules, the manifest and the poms are in a jar.
pub(crate) struct Jar(BTreeMap<PathBuf, Entry>);

struct Entry {
    place: ZipArchiveEntryWayfinder,
    method: CompressionMethod,
}

impl Jar {
    pub(crate) fn index(contents: Box<dyn Contents>) -> Result<Self, Unreadable> {
        let mut buffer = vec![0; RECOMMENDED_BUFFER_SIZE];
        let archive = ZipArchive::from_seekable(contents, &mut buffer).map_err(damaged)?;
        let (mut records, mut entries) = (archive.entries(&mut buffer), BTreeMap::new());
        let (mut count, mut size) = (0, 0u64);
        while let Some(record) = records.next_entry().map_err(damaged)? {
            count += 1;
            if count > MAX_ENTRIES {
                return Err(Unreadable::because(format!("it has more than the limit of {MAX_ENTRIES} entries")));
            }
            let Ok(name) = record.file_path().try_normalize() else { continue };
            let path = Path::new(name.as_str());
            if record.is_dir() || !(is_module_file(path) || path == MANIFEST || path.ends_with(POM)) {
                continue;
            }
            size = size.saturating_add(record.uncompressed_size_hint());
            size = size.saturating_add(SIZE_OF_AN_ENTRY + name.len() as u64);
            if size > MAX_UNPACKED_SIZE {
                let limit = MAX_UNPACKED_SIZE >> 20;
                return Err(Unreadable::because(format!("its modules unpack to more than the limit of {limit} MiB")));
            }
            entries.insert(path.to_owned(), Entry { place: record.wayfinder(), method: record.compression_method() });
        }
        Ok(Self(entries))
    }

    pub(crate) fn holds(&self, entry: &Path) -> bool {
        self.0.contains_key(entry)
    }

    pub(crate) fn modules_under(&self, folder: &Path) -> Vec<PathBuf> {
        self.0.keys().filter(|path| path.starts_with(folder) && is_module_file(path)).cloned().collect()
    }

    /// An entry that unpacks to more than it claims is damaged, so `limit` holds whatever the jar says.
    pub(crate) fn unpack(&self, contents: Box<dyn Contents>, entry: &Path, limit: u64) -> Result<Vec<u8>, Unreadable> {
        let Entry { place, method } = self.0.get(entry).ok_or_else(|| Unreadable::because("it does not exist"))?;
        let size = place.uncompressed_size_hint();
        if size > limit {
            return Err(Unreadable::too_large(size, limit));
        }
        let archive = ZipArchive::from_seekable(contents, &mut vec![0; RECOMMENDED_BUFFER_SIZE]).map_err(damaged)?;
        let packed = archive.get_entry(*place).map_err(damaged)?;
        let unpacked: Box<dyn Read> = match *method {
            CompressionMethod::STORE => Box::new(packed.reader()),
            CompressionMethod::DEFLATE => Box::new(DeflateDecoder::new(packed.reader())),
            _ => return Err(Unreadable::because("it is packed by a method that Java does not read")),
        };
        let mut bytes = Vec::new();
        packed.verifying_reader(unpacked).take(size + 1).read_to_end(&mut bytes).map_err(damaged)?;
        if bytes.len() as u64 == size { Ok(bytes) } else { Err(damaged("its size is not as stated")) }
    }
}

fn damaged(error: impl ToString) -> Unreadable {
    Unreadable::because(format!("it is damaged ({})", error.to_string().to_lowercase()))
}
