//! Finds the files that VMS names mean.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use super::disk::{Disk, entry};

/// The files under a folder, by their names in lower case.
type Listing = HashMap<String, Vec<PathBuf>>;

type Memory<K, V> = Arc<Mutex<HashMap<K, V>>>;

/// Each folder is walked once, however many programs include from it. Clones share what they find.
#[derive(Clone, Debug, Default)]
pub struct Listings {
    trees: Memory<PathBuf, Listing>,
    /// What each name in a folder has turned out to be.
    entries: Memory<(PathBuf, String), Option<PathBuf>>,
}

fn list(folder: &Path) -> Listing {
    let (mut listing, mut pending) = (Listing::new(), vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        for found in folder.join(".").read_dir().into_iter().flatten().flatten() {
            let (name, path) = (found.file_name().to_string_lossy().to_lowercase(), folder.join(found.file_name()));
            if !found.file_type().is_ok_and(|kind| kind.is_dir()) {
                listing.entry(without_version(&name).to_owned()).or_default().push(path);
            } else if !name.starts_with('.') {
                pending.push(path);
            }
        }
    }
    listing
}

impl Listings {
    fn entry(&self, folder: PathBuf, name: &str) -> Option<PathBuf> {
        let mut entries = self.entries.lock().unwrap_or_else(PoisonError::into_inner);
        entries
            .entry((folder, name.to_owned()))
            .or_insert_with_key(|(folder, name)| entry(folder.clone(), name))
            .clone()
    }

    fn named(&self, folder: &Path, name: &str) -> Vec<PathBuf> {
        let mut listings = self.trees.lock().unwrap_or_else(PoisonError::into_inner);
        listings
            .entry(folder.to_owned())
            .or_insert_with(|| list(folder))
            .get(&name.to_lowercase())
            .cloned()
            .unwrap_or_default()
    }
}

fn without_version(name: &str) -> &str {
    name.split(';').next().unwrap_or(name)
}

/// `DEVICE:[FOLDER.FOLDER]FILE.TYPE;VERSION`, of which only the file is needed.
struct Name<'a> {
    device: Option<&'a str>,
    folders: Vec<&'a str>,
    file: String,
}

impl<'a> Name<'a> {
    fn parse(text: &'a str) -> Self {
        let (device, rest) =
            text.trim().rsplit_once(':').map_or((None, text.trim()), |(device, rest)| (Some(device), rest));
        let (folders, file) = rest.rsplit_once([']', '>']).unwrap_or(("", rest));
        let folders = folders.split(['[', ']', '<', '>', '.']).filter(|part| !part.is_empty() && *part != "000000");
        // A second period can stand for the semicolon.
        let file = file
            .match_indices('.')
            .nth(1)
            .filter(|(at, _)| file[at + 1..].bytes().all(|byte| byte.is_ascii_digit()))
            .map_or(without_version(file), |(at, _)| &file[..at]);
        Self {
            device,
            folders: folders.map(|part| if part == "-" { ".." } else { part }).collect(),
            file: if file.contains('.') { file.to_owned() } else { format!("{file}.bas") },
        }
    }

    fn under(&self, start: &Path, listings: &Listings) -> Option<PathBuf> {
        let mut parts = self.folders.iter().copied().chain([&*self.file]);
        parts.try_fold(start.to_owned(), |folder, part| listings.entry(folder, part)).filter(|path| path.is_file())
    }
}

impl Disk {
    pub(super) fn find_vms(&self, text: &str, from: &Path) -> io::Result<PathBuf> {
        if text.contains(['/', '\\']) {
            return Ok(self.find(text, from).ok_or(io::ErrorKind::NotFound)?);
        }
        let name = Name::parse(text);
        let is_device = |(logical, _): &&(String, PathBuf)| {
            name.device.is_some_and(|device| device.eq_ignore_ascii_case(logical.trim_end_matches(':')))
        };
        let mut mapped = self.logicals.iter().filter(is_device).peekable();
        if mapped.peek().is_some() {
            return Ok(mapped
                .find_map(|(_, folder)| name.under(folder, &self.listings))
                .ok_or(io::ErrorKind::NotFound)?);
        }
        let mut starts = from.parent().into_iter().chain(self.folders.iter().map(PathBuf::as_path));
        if let Some(path) = starts.find_map(|start| name.under(start, &self.listings)) {
            return Ok(path);
        }
        let mut found: Vec<_> =
            self.folders.iter().flat_map(|folder| self.listings.named(folder, &name.file)).collect();
        found.sort();
        found.dedup_by_key(|path| path.canonicalize().ok());
        let ending = name.folders.iter().collect::<PathBuf>().to_string_lossy().to_lowercase();
        let is_in_place = |path: &PathBuf| {
            path.parent().is_some_and(|folder| Path::new(&folder.to_string_lossy().to_lowercase()).ends_with(&ending))
        };
        if found.iter().any(is_in_place) {
            found.retain(is_in_place);
        }
        match &found[..] {
            [] => Ok(from
                .parent()
                .and_then(|folder| entry(folder.to_owned(), &name.file))
                .ok_or(io::ErrorKind::NotFound)?),
            [only] => Ok(only.clone()),
            [first, second, ..] => {
                let (first, second) = (first.display(), second.display());
                Err(io::Error::other(format!(
                    "it could be `{first}` or `{second}`; map its logical name in bas2rs.toml"
                )))
            }
        }
    }
}
