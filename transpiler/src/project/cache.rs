//! The folder where compiled run-times and programs are kept.
//!
//! Each entry is named by a hash of all that went into it, and appears by a
//! rename once it is whole. So commands that run at once never see half of one.

use std::fs::{self, File};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

const KEPT_UNUSED: Duration = Duration::from_secs(30 * 24 * 60 * 60);

pub fn key(contents: impl Hash) -> String {
    let mut hasher = DefaultHasher::new();
    contents.hash(&mut hasher);
    format!("{:016x}", hasher.finish())
}

/// `BAS2RS_CACHE`, or else the user's own cache folder.
pub fn root() -> io::Result<PathBuf> {
    let variable = |name| std::env::var_os(name).filter(|value| !value.is_empty()).map(PathBuf::from);
    let users = || {
        variable("XDG_CACHE_HOME").or(variable("LOCALAPPDATA")).or(std::env::home_dir().map(|home| home.join(".cache")))
    };
    let root = variable("BAS2RS_CACHE").or_else(|| Some(users()?.join("bas2rs")));
    std::path::absolute(root.ok_or_else(|| io::Error::other("there is no home folder"))?)
}

/// Waits until no other command is building in `folder`. The lock ends with the file, or with the process.
pub fn lock(folder: &Path) -> io::Result<File> {
    fs::create_dir_all(folder)?;
    let file = File::create(folder.join("lock"))?;
    file.lock()?;
    Ok(file)
}

/// Whether the entry is there. If it is, it counts as used today.
pub fn has(entry: &Path) -> bool {
    let is_there = entry.metadata().is_ok_and(|found| found.len() > 0);
    if is_there {
        // In a cache that cannot be written, nothing is pruned either.
        let _ = File::open(entry).and_then(|file| file.set_modified(std::time::SystemTime::now()));
    }
    is_there
}

/// The file whose presence says that `entry` is meant to hold what `copy` does.
fn seal_of(entry: &Path, copy: &Path) -> io::Result<PathBuf> {
    Ok(entry.with_extension(key(fs::read(copy)?)))
}

/// Moves `built` into the cache as `entry`, for [`has_intact`] to find.
pub fn store(built: &Path, entry: &Path) -> io::Result<()> {
    fs::write(seal_of(entry, built)?, "\n")?;
    fs::rename(built, entry)
}

/// [`has`], for an entry whose damage nothing else would notice.
pub fn has_intact(entry: &Path) -> bool {
    has(entry) && seal_of(entry, entry).is_ok_and(|seal| has(&seal))
}

/// Removes the entries of `folder` that have not been used for a month.
pub fn prune(folder: &Path) {
    let is_stale = |entry: &fs::DirEntry| {
        entry
            .metadata()
            .and_then(|found| found.modified())
            .is_ok_and(|used| used.elapsed().is_ok_and(|age| age > KEPT_UNUSED))
    };
    for entry in folder.read_dir().into_iter().flatten().flatten().filter(is_stale) {
        let _ = fs::remove_file(entry.path());
    }
}
