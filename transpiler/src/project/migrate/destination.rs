//! Puts a project into its folder, whole or not at all.

use std::path::{Path, PathBuf};
use std::{fs, io};

use crate::project::error::Error;

pub struct Destination {
    folder: PathBuf,
    may_replace: bool,
}

/// What has been done to the folder, so that it can be undone.
enum Change {
    MadeFolder(PathBuf),
    Moved { from: PathBuf, to: PathBuf },
}

#[derive(Default)]
struct Changes(Vec<Change>);

impl Changes {
    fn make_folder(&mut self, folder: &Path) -> io::Result<()> {
        let missing: Vec<&Path> = folder.ancestors().take_while(|folder| !folder.is_dir()).collect();
        for folder in missing.into_iter().rev() {
            fs::create_dir(folder)?;
            self.0.push(Change::MadeFolder(folder.to_owned()));
        }
        Ok(())
    }

    fn rename(&mut self, from: PathBuf, to: PathBuf) -> io::Result<()> {
        fs::rename(&from, &to)?;
        self.0.push(Change::Moved { from, to });
        Ok(())
    }

    /// Says whether every file is back where it was.
    fn undo(self) -> bool {
        let undo = |change| match change {
            Change::MadeFolder(folder) => fs::remove_dir(folder).or(Ok(())),
            Change::Moved { from, to } => fs::rename(to, from),
        };
        self.0.into_iter().rev().map(undo).filter(Result::is_err).count() == 0
    }
}

impl Destination {
    pub fn new(folder: &Path, may_replace: bool) -> Result<Self, Error> {
        let destination = Self { folder: folder.to_owned(), may_replace };
        destination.require_room().map(|()| destination)
    }

    fn require_room(&self) -> Result<(), Error> {
        match self.folder.read_dir().map(|mut entries| entries.next().is_some()) {
            Ok(true) if !self.may_replace => Err(Error::file(
                "write to",
                &self.folder,
                "it is not empty\nhelp: `--force` replaces the files that bas2rs writes, and leaves the others",
            )),
            Err(error) if error.kind() != io::ErrorKind::NotFound => Err(Error::file("write to", &self.folder, error)),
            _ => Ok(()),
        }
    }

    /// Everything is written beside its place first, so that a full disk or a signal harms nothing.
    pub fn write(&self, files: Vec<(&str, &str)>) -> Result<(), Error> {
        self.require_room()?;
        let failed = |error| Error::file("write to", &self.folder, error);
        let folder = std::path::absolute(&self.folder).map_err(failed)?;
        let existing = folder.ancestors().find(|folder| folder.is_dir()).unwrap_or(&folder);
        let scratch = tempfile::Builder::new().prefix(".bas2rs").tempdir_in(existing).map_err(failed)?;
        let new = scratch.path().join("new");
        for (path, content) in &files {
            let path = new.join(path);
            fs::create_dir_all(path.parent().unwrap_or(&new))
                .and_then(|()| fs::write(&path, content))
                .map_err(failed)?;
        }

        let mut changes = Changes::default();
        let moved = if folder.is_dir() {
            files.iter().enumerate().try_for_each(|(index, (path, _))| {
                let aside = scratch.path().join(format!("old-{index}"));
                let replaced = replace(&mut changes, new.join(path), folder.join(path), aside);
                replaced.map_err(|error| Error::file("write", &self.folder.join(path), error))
            })
        } else {
            changes
                .make_folder(folder.parent().unwrap_or(&folder))
                .and_then(|()| fs::rename(&new, &folder))
                .map_err(failed)
        };
        let Err(error) = moved else { return Ok(()) };
        if changes.undo() {
            return Err(error);
        }
        Err(Error::other(format!(
            "{error}\nnote: the files that were there before are in `{}`",
            scratch.keep().display()
        )))
    }
}

fn replace(changes: &mut Changes, new: PathBuf, target: PathBuf, aside: PathBuf) -> io::Result<()> {
    changes.make_folder(target.parent().unwrap_or(&target))?;
    match target.symlink_metadata() {
        Ok(old) if old.is_dir() => return Err(io::ErrorKind::IsADirectory.into()),
        Ok(_) => changes.rename(target.clone(), aside)?,
        Err(_) => {}
    }
    changes.rename(new, target)
}
