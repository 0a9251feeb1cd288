//! The files that stand beside a keyed file while it is open, or after its program was killed.
//!
//! They are handled here, with no SQLite, because a program that opens no keyed file may still rename one.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};

/// Holds the newest records, so it must never be parted from its file.
pub const LOG: &str = "-wal";
pub const LOCKS: &str = "-locks";
pub const SUFFIXES: [&str; 3] = [LOG, "-shm", LOCKS];

pub fn beside(file: &Path, suffix: &str) -> PathBuf {
    let mut name = file.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Removes the side files of a name whose own file has gone, or a new file would take them for its own.
pub fn clear(file: &Path) -> io::Result<()> {
    SUFFIXES.iter().try_for_each(|suffix| match fs::remove_file(beside(file, suffix)) {
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::InvalidFilename) => Ok(()),
        outcome => outcome,
    })
}

pub fn remove(file: &Path) -> io::Result<()> {
    fs::remove_file(file)?;
    clear(file)
}

/// Never replaces a file. The side files have both names while the file moves, so a kill loses nothing.
pub fn rename(old: &Path, new: &Path) -> io::Result<()> {
    if new.symlink_metadata().is_ok() {
        return Err(ErrorKind::AlreadyExists.into());
    }
    clear(new)?;
    let pairs = SUFFIXES.iter().map(|suffix| (beside(old, suffix), beside(new, suffix)));
    let unlinkable: Vec<_> = pairs.filter(|(old, new)| old.exists() && fs::hard_link(old, new).is_err()).collect();
    fs::rename(old, new).inspect_err(|_| drop(clear(new)))?;
    unlinkable.iter().try_for_each(|(old, new)| fs::rename(old, new))?;
    clear(old)
}
