//! Finds included files as DOS would have.

use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::vms::Listings;
use crate::source::{Includes, MAX_FILE_BYTES, SourceFile};

/// Looks for an include beside the file that names it, then in each of `folders`.
///
/// Letter case does not matter, and `\` parts folders. Where the path leads
/// nowhere, as `C:\QB\INC\QB.BI` will, the bare file name is tried.
///
/// A VMS name such as `SOURCE:[GL.OPEN]CHART.HB` goes by `logicals`. If its device is not among those, the only
/// file of that name anywhere under `folders` serves too.
#[derive(Clone, Debug, Default)]
pub struct Disk {
    /// Tried in order.
    pub folders: Vec<PathBuf>,
    /// VMS logical names, each with a folder that it stands for. A name that comes again is a search list.
    pub logicals: Vec<(String, PathBuf)>,
    pub(super) listings: Listings,
}

/// Of a file that is too large, only enough to show that.
pub(super) fn read_bounded(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    std::fs::File::open(path)?.take(MAX_FILE_BYTES as u64 + 1).read_to_end(&mut bytes).map(|_| bytes)
}

pub(super) fn entry(folder: PathBuf, name: &str) -> Option<PathBuf> {
    if let Some(usual) =
        [name, &name.to_lowercase()].map(|name| folder.join(name)).into_iter().find(|path| path.exists())
    {
        return Some(usual);
    }
    let entries = folder.join(".").read_dir().ok()?.flatten().map(|entry| entry.file_name());
    entries
        .filter(|found| found.to_string_lossy().to_lowercase() == name.to_lowercase())
        .min()
        .map(|found| folder.join(found))
}

impl Disk {
    /// The file that `name` means where the file at `from` says it.
    pub(super) fn find(&self, name: &str, from: &Path) -> Option<PathBuf> {
        let parts: Vec<&str> = name.split(['\\', '/', ':']).filter(|part| !part.is_empty() && *part != ".").collect();
        let (file, folders) = parts.split_last()?;
        let find = |start: &Path, folders: &[&str]| {
            let folder = folders.iter().try_fold(start.to_owned(), |folder, name| entry(folder, name))?;
            let names = [(*file).to_owned(), format!("{file}.bas")];
            names.iter().filter_map(|name| entry(folder.clone(), name)).find(|path| path.is_file())
        };
        let starts = || from.parent().into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        Some(PathBuf::from(name))
            .filter(|path| path.is_absolute() && path.is_file())
            .or_else(|| starts().find_map(|start| find(start, folders)))
            .or_else(|| starts().find_map(|start| find(start, &[])))
    }
}

impl Includes for Disk {
    fn load(&self, name: &str, from: &Path) -> io::Result<SourceFile> {
        let path = self.find(name, from).ok_or(io::ErrorKind::NotFound)?;
        Ok(SourceFile { bytes: read_bounded(&path)?, path })
    }

    fn load_vms(&self, name: &str, from: &Path) -> io::Result<SourceFile> {
        let path = self.find_vms(name, from)?;
        Ok(SourceFile { bytes: read_bounded(&path)?, path })
    }
}
