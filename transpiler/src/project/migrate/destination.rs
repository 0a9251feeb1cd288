//! Puts a project into its folder, whole or not at all.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::{fs, io};

use tempfile::TempDir;

use crate::project::error::Error;

pub struct Destination {
    folder: PathBuf,
    may_replace: bool,
    /// Everything is written beside its place first, so that a full disk or a signal harms nothing.
    scratch: Option<TempDir>,
    staged: Vec<String>,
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
        let destination = Self { folder: folder.to_owned(), may_replace, scratch: None, staged: Vec::new() };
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

    pub fn failure(&self, error: io::Error) -> Error {
        Error::file("write to", &self.folder, error)
    }

    /// A folder on the same disk, which goes when this does.
    pub fn scratch(&mut self) -> io::Result<&Path> {
        let folder = std::path::absolute(&self.folder)?;
        let existing = folder.ancestors().find(|folder| folder.is_dir()).unwrap_or(&folder);
        let scratch =
            self.scratch.take().map_or_else(|| tempfile::Builder::new().prefix(".bas2rs").tempdir_in(existing), Ok)?;
        Ok(self.scratch.insert(scratch).path())
    }

    /// Has `write` make the file that will be at `path` in the project.
    pub fn stage_with(&mut self, path: &str, write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> io::Result<()> {
        let staged = self.scratch()?.join("new").join(path);
        fs::create_dir_all(staged.parent().unwrap_or(&staged))?;
        let mut file = BufWriter::new(fs::File::create(staged)?);
        self.staged.push(path.to_owned());
        write(&mut file).and_then(|()| file.flush())
    }

    pub fn stage(&mut self, path: &str, content: &str) -> io::Result<()> {
        self.stage_with(path, |file| file.write_all(content.as_bytes()))
    }

    /// Moves all that is staged into place.
    pub fn commit(&mut self) -> Result<(), Error> {
        self.require_room()?;
        let Some(scratch) = self.scratch.take() else { return Ok(()) };
        let failed = |error| self.failure(error);
        let (folder, new) = (std::path::absolute(&self.folder).map_err(failed)?, scratch.path().join("new"));
        let mut changes = Changes::default();
        let moved = if folder.is_dir() {
            self.staged.iter().enumerate().try_for_each(|(index, path)| {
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
