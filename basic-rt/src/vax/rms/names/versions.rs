//! The versions of a file. The newest has the plain name on disk, and an older one is `name;N`.

use std::path::{Path, PathBuf};

use super::syntax::Wanted;
use crate::files::paths::in_any_case;
use crate::sharing::side_files;
use crate::stop::{Result, require};
use crate::vax::rms::codes::{ILLEGAL_FILE_NAME, NAME_EXISTS, OrVax, PROTECTION_VIOLATION};

/// A file's name within a folder that exists.
#[derive(Clone, Debug)]
pub struct Name {
    pub(super) folder: PathBuf,
    pub(super) file: String,
    /// What OPEN adds to `file`, unless there is a file without it.
    pub(super) default_type: Option<String>,
    pub(super) version: Option<Wanted>,
}

/// A version that is about to be made.
pub struct Version {
    pub path: PathBuf,
    /// The file that has the plain name now, and the name that it will be given.
    superseded: Option<(PathBuf, PathBuf)>,
}

/// `name;N` as its two parts.
pub(super) fn split_version(entry: &str) -> (&str, Option<u32>) {
    let split = entry.rsplit_once(';').and_then(|(file, number)| Some((file, Some(number.parse().ok()?))));
    split.unwrap_or((entry, None))
}

/// The names in a folder, less those that are not text.
pub(super) fn entries(folder: &Path) -> impl Iterator<Item = String> {
    folder.read_dir().into_iter().flatten().flatten().filter_map(|entry| entry.file_name().into_string().ok())
}

fn numbered(plain: &Path, number: u32) -> PathBuf {
    side_files::beside(plain, &format!(";{number}"))
}

#[cfg(unix)]
fn is_program(path: &Path) -> bool {
    use std::os::unix::fs::PermissionsExt;
    path.metadata().is_ok_and(|file| file.permissions().mode() & 0o111 != 0)
}

#[cfg(not(unix))]
fn is_program(_path: &Path) -> bool {
    false
}

impl Name {
    pub fn as_written(&self) -> PathBuf {
        self.folder.join(&self.file)
    }

    fn plain(&self) -> PathBuf {
        in_any_case(&self.folder, &self.file)
    }

    /// Settles whether the default type is added. A program called REPORT that writes "REPORT" means REPORT.DAT.
    pub fn with_default_type(&self, may_create: bool) -> Self {
        let bare = Self { default_type: None, ..self.clone() };
        let Some(file_type) = &self.default_type else { return bare };
        let typed = Self { file: format!("{}.{file_type}", self.file), ..bare.clone() };
        match bare.existing().filter(|path| !path.is_dir()) {
            Some(path) if !is_program(&path) || (!may_create && typed.existing().is_none()) => bare,
            _ => typed,
        }
    }

    /// Every version with its number, the newest first.
    fn versions(&self) -> Vec<(u32, PathBuf)> {
        let sought = self.file.to_uppercase();
        let older = entries(&self.folder).filter_map(|entry| match split_version(&entry) {
            (file, Some(number)) if file.to_uppercase() == sought => Some((number, self.folder.join(&entry))),
            _ => None,
        });
        let mut versions: Vec<_> = older.collect();
        versions.sort();
        let newest = versions.last().map_or(1, |(number, _)| number.saturating_add(1));
        versions.extend(Some((newest, self.plain())).filter(|(_, path)| path.exists()));
        versions.reverse();
        versions
    }

    /// The versions that the name asks for, the newest first.
    fn wanted(&self) -> Vec<(u32, PathBuf)> {
        let versions = self.versions().into_iter().zip(0..);
        let is_wanted = |number: u32, age: u32| match self.version.unwrap_or(Wanted::Back(0)) {
            Wanted::Number(wanted) => number == wanted,
            Wanted::Back(wanted) => age == wanted,
            Wanted::All => true,
        };
        versions.filter(|((number, _), age)| is_wanted(*number, *age)).map(|(version, _)| version).collect()
    }

    /// The same, but only real files.
    pub fn chosen(&self) -> Vec<(u32, PathBuf)> {
        self.wanted().into_iter().filter(|(_, path)| path.is_file()).collect()
    }

    /// A name for each version asked for, that still means it once those before it have gone.
    pub fn oldest_first(&self) -> Vec<Self> {
        if self.version != Some(Wanted::All) {
            return vec![self.clone()];
        }
        let ages = (0..self.chosen().len() as u32).rev();
        ages.map(|age| Self { version: Some(Wanted::Back(age)), ..self.clone() }).collect()
    }

    pub fn existing(&self) -> Option<PathBuf> {
        let plain = self.version.is_none().then(|| self.plain()).filter(|path| path.exists());
        plain.or_else(|| self.wanted().into_iter().next().map(|(_, path)| path))
    }

    pub fn new_version(&self) -> Result<Version> {
        let (versions, plain) = (self.versions(), self.plain());
        let newest = versions.first().map_or(0, |(number, _)| *number);
        let number = match self.version {
            None | Some(Wanted::Back(0)) => newest.saturating_add(1),
            Some(Wanted::Number(number)) => number,
            Some(Wanted::Back(_) | Wanted::All) => return Err(ILLEGAL_FILE_NAME),
        };
        require(versions.iter().all(|(taken, _)| *taken != number), NAME_EXISTS)?;
        let superseded = (number > newest && plain.exists()).then(|| (plain.clone(), numbered(&plain, newest)));
        Ok(Version { path: if number - 1 == newest { plain } else { numbered(&plain, number) }, superseded })
    }

    /// Deletes some of this file's versions, unless one of them is write-protected.
    pub fn remove(&self, paths: &[PathBuf]) -> Result {
        let is_protected = |path: &PathBuf| path.metadata().is_ok_and(|file| file.permissions().readonly());
        require(!paths.iter().any(is_protected), PROTECTION_VIOLATION)?;
        let outcome = paths.iter().try_for_each(|path| side_files::remove(path)).or_vax();
        self.promote(paths);
        outcome
    }

    /// Moves one of this file's versions.
    pub fn move_to(&self, source: &Path, new: &Version) -> Result {
        if new.superseded.as_ref().is_some_and(|(plain, _)| plain == source) {
            return Ok(());
        }
        new.make_way(|path| side_files::rename(source, path).or_vax())?;
        self.promote(&[source.to_owned()]);
        Ok(())
    }

    /// If the plain name was among those `gone`, the newest version that is left takes it.
    fn promote(&self, gone: &[PathBuf]) {
        let is_plain =
            |path: &&PathBuf| path.file_name().is_some_and(|name| split_version(&name.to_string_lossy()).1.is_none());
        if let Some(plain) = gone.iter().find(is_plain)
            && let Some((_, newest)) = self.versions().first()
        {
            // Should this fail, the file is found under its number all the same.
            let _ = side_files::rename(newest, plain);
        }
    }
}

impl Version {
    /// Moves the newest version aside for `make`, and back again if that fails.
    pub fn make_way<T>(&self, make: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        let Some((plain, aside)) = &self.superseded else { return make(&self.path) };
        side_files::rename(plain, aside).or_vax()?;
        make(&self.path).inspect_err(|_| drop(side_files::rename(aside, plain)))
    }
}
