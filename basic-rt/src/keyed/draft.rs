//! Makes a new store under a hidden name, so that its real name never stands for half a file.

use std::fs::File;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use super::{Gate, Layout, Result, Store};
use crate::sharing::side_files;

/// A complete store that has no name of its own yet. Dropping it deletes it.
pub struct Draft(Option<PathBuf>);

impl Draft {
    /// An empty store in the folder of `destination`.
    pub fn new(destination: &Path, layout: Layout) -> Result<Self> {
        Self::filled(destination, layout, |_| Ok(()))
    }

    /// A store with the records that `fill` inserts.
    pub fn filled<E: From<super::Error>>(
        destination: &Path,
        layout: Layout,
        fill: impl FnOnce(&Store) -> core::result::Result<(), E>,
    ) -> core::result::Result<Self, E> {
        let path = reserve(destination)?;
        let draft = Self(Some(path.clone()));
        let store = Store::private(&path, layout)?;
        store.all_or_nothing(|| fill(&store))?;
        seal(store, &path)?;
        Ok(draft)
    }

    /// Gives the store its name, unless a file has it.
    pub fn publish(mut self, destination: &Path, _turn: &Gate) -> Result {
        self.0.iter().try_for_each(|path| side_files::rename(path, destination))?;
        self.0 = None;
        Ok(())
    }
}

fn reserve(destination: &Path) -> Result<PathBuf> {
    let destination = std::path::absolute(destination)?;
    let mut attempt = 0_u64;
    loop {
        let path = destination.with_file_name(format!(".draft-{}-{attempt}", std::process::id()));
        match File::create_new(&path) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => attempt += 1,
            created => return Ok(created.map(|_| path)?),
        }
    }
}

fn seal(store: Store, path: &Path) -> Result {
    store.connection.execute_batch("PRAGMA journal_mode = WAL")?;
    drop(store);
    Ok(File::options().write(true).open(path)?.sync_all()?)
}

impl Drop for Draft {
    fn drop(&mut self) {
        if let Some(path) = &self.0 {
            let _ = side_files::remove(path);
        }
    }
}
