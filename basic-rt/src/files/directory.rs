//! Statements on names: KILL, NAME, the directories and their listings.

use std::fs;
use std::path::Path;

use super::OrBasic;
use crate::runtime::Runtime;
use crate::stop::{
    BAD_FILE_NAME, DEVICE_UNAVAILABLE, FILE_ALREADY_OPEN, FILE_EXISTS, FILE_NOT_FOUND, ILLEGAL_FUNCTION_CALL,
    PATH_ACCESS_ERROR, PATH_NOT_FOUND, PERMISSION_DENIED, Result, require,
};
use crate::text::code_page::encode;
use crate::text::string::Str;

fn file_name(path: &Path) -> Vec<u8> {
    encode(&path.file_name().unwrap_or_default().to_string_lossy())
}

impl Runtime {
    pub(super) fn require_closed(&mut self, path: &Path) -> Result {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        require(self.files.opened_at(&identity).next().is_none(), FILE_ALREADY_OPEN)
    }

    /// For a file that is about to be replaced.
    pub(crate) fn require_writable(&mut self, path: &Path) -> Result {
        self.require_closed(path)?;
        require(!path.metadata().is_ok_and(|file| file.permissions().readonly()), PERMISSION_DENIED)
    }

    /// KILL. Nothing is deleted unless all that matches can be.
    pub fn kill(&mut self, pattern: &[u8]) -> Result {
        // To a listing, a name with no last part means everything. Here it must not.
        require(!self.files.paths.split(pattern)?.1.is_empty(), BAD_FILE_NAME)?;
        let (directories, files): (Vec<_>, Vec<_>) =
            self.files.paths.matching(pattern)?.into_iter().partition(|path| path.is_dir());
        let names_directory = !directories.is_empty() && !pattern.iter().any(|byte| b"*?".contains(byte));
        require(!files.is_empty(), if names_directory { PATH_ACCESS_ERROR } else { FILE_NOT_FOUND })?;
        for file in &files {
            self.require_writable(file)?;
        }
        files.iter().try_for_each(|file| fs::remove_file(file).or_basic())
    }

    /// NAME.
    pub fn rename(&mut self, old: &[u8], new: &[u8]) -> Result {
        let (old, new) = (self.files.paths.resolve(old)?, self.files.paths.resolve(new)?);
        require(old.exists(), FILE_NOT_FOUND)?;
        require(new.symlink_metadata().is_err(), FILE_EXISTS)?;
        require(!self.files.paths.is_in_use(&old), PATH_ACCESS_ERROR)?;
        self.require_closed(&old)?;
        fs::rename(old, new).or_basic()
    }

    /// MKDIR.
    pub fn mkdir(&mut self, name: &[u8]) -> Result {
        let path = self.files.paths.resolve(name)?;
        require(!path.exists(), PATH_ACCESS_ERROR)?;
        fs::create_dir(path).or_basic()
    }

    /// RMDIR.
    pub fn rmdir(&mut self, name: &[u8]) -> Result {
        let path = self.files.paths.resolve(name)?;
        require(path.is_dir(), PATH_NOT_FOUND)?;
        require(!self.files.paths.is_in_use(&path), PATH_ACCESS_ERROR)?;
        fs::remove_dir(path).or_basic()
    }

    /// CHDIR.
    pub fn chdir(&mut self, name: &[u8]) -> Result {
        let path = self.files.paths.resolve(name)?;
        require(path.is_dir(), PATH_NOT_FOUND)?;
        self.files.paths.current = path;
        Ok(())
    }

    /// CHDRIVE.
    pub fn chdrive(&mut self, drive: &[u8]) -> Result {
        let Some(&letter) = drive.first() else { return Ok(()) };
        self.chdir(&[letter, b':']).map_err(|_| DEVICE_UNAVAILABLE)
    }

    /// CURDIR$.
    pub fn curdir(&mut self, drive: Option<&[u8]>) -> Result<Str> {
        let name = self.files.paths.current_name();
        let letter = drive.and_then(<[u8]>::first);
        require(letter.is_none_or(|letter| letter.eq_ignore_ascii_case(&name[0])), DEVICE_UNAVAILABLE)?;
        Ok(name.into())
    }

    /// DIR$: the first file that matches `pattern`, or without one the next. Names are in capitals.
    pub fn dir(&mut self, pattern: Option<&[u8]>) -> Result<Str> {
        if let Some(pattern) = pattern {
            let files = self.files.paths.matching(pattern)?.into_iter().filter(|path| !path.is_dir());
            self.files.listing = Some(files.rev().map(|path| file_name(&path).to_ascii_uppercase()).collect());
        }
        let next = self.files.listing.as_mut().ok_or(ILLEGAL_FUNCTION_CALL)?.pop();
        if next.is_none() {
            self.files.listing = None;
        }
        Ok(next.unwrap_or_default().into())
    }

    /// FILES: the current directory, then the names four to a line.
    pub fn list_files(&mut self, pattern: Option<&[u8]>) -> Result {
        let paths = self.files.paths.matching(pattern.unwrap_or_default())?;
        self.print_line(&self.files.paths.current_name())?;
        require(!paths.is_empty(), FILE_NOT_FOUND)?;
        for row in paths.chunks(4) {
            let mut line = String::new();
            for path in row {
                let stem = path.file_stem().unwrap_or_default().to_string_lossy();
                let extension = path.extension().map(|text| format!(".{}", text.to_string_lossy())).unwrap_or_default();
                line += &format!("{stem:8}{extension:4}{:6}", if path.is_dir() { "<DIR>" } else { "" });
            }
            self.print_line(&encode(line.trim_end()).to_ascii_uppercase())?;
        }
        Ok(())
    }
}
