//! What PowerBASIC adds to the files that it shares with Microsoft's BASICs.

use std::fs;
use std::path::{Path, PathBuf};

use super::strings::{MAX_LENGTH, count, from_bytes};
use crate::files::io_error;
use crate::files::open::{FileAccess, FileLock, FileMode};
use crate::runtime::Runtime;
use crate::stop::{FILE_ALREADY_OPEN, FILE_NOT_FOUND, ILLEGAL_FUNCTION_CALL, PERMISSION_DENIED, Result, require};
use crate::storage::array::Array;
use crate::storage::packed::Packed;
use crate::text::string::Str;

const READ_ONLY: i32 = 1;
const FOLDER: i32 = 16;
const ARCHIVE: i32 = 32;

fn metadata(path: &Path) -> Result<fs::Metadata> {
    path.metadata().map_err(|error| io_error(&error))
}

fn attributes_of(path: &Path) -> Result<i32> {
    let found = metadata(path)?;
    Ok(if found.is_dir() { FOLDER } else { ARCHIVE } | (READ_ONLY * i32::from(found.permissions().readonly())))
}

/// PATHNAME$. `part` is one of its keywords.
pub fn path_name(part: &str, path: &[u8]) -> Str {
    let start = path.iter().rposition(|byte| b"\\/:".contains(byte)).map_or(0, |end| end + 1);
    let dot = path.iter().rposition(|&byte| byte == b'.').filter(|&dot| dot >= start).unwrap_or(path.len());
    Str::new(match part {
        "PATH" => &path[..start],
        "NAME" => &path[start..dot],
        "EXTN" => &path[dot..],
        "NAMEX" => &path[start..],
        _ => path,
    })
}

impl Runtime {
    /// OPEN.
    pub fn open_based(
        &mut self,
        name: &[u8],
        mode: FileMode,
        (access, lock): (Option<FileAccess>, Option<FileLock>),
        number: i16,
        record_length: Option<i32>,
        base: i32,
    ) -> Result {
        // For any other mode, LEN is only the size of a buffer.
        let record_length = record_length.filter(|_| mode == FileMode::Random).map(i16::try_from);
        let record_length = record_length.transpose().map_err(|_| ILLEGAL_FUNCTION_CALL)?;
        let access = access.filter(|_| matches!(mode, FileMode::Random | FileMode::Binary));
        self.files.highest_number = i16::MAX;
        match self.open_with(name, mode, access, lock.or(Some(FileLock::ReadWrite)), number, record_length) {
            // Under another number the file is merely locked.
            Err(FILE_ALREADY_OPEN) if !self.is_open(number) => return Err(PERMISSION_DENIED),
            outcome => outcome?,
        }
        self.pb.names.insert(number, Str::new(name));
        if base == 0 {
            self.pb.zero_based.insert(number)
        } else {
            self.pb.zero_based.remove(&number)
        };
        Ok(())
    }

    /// FILENAME$.
    pub fn name_of_file(&mut self, number: i16) -> Result<Str> {
        self.files.get(number)?;
        Ok(self.pb.names.get(&number).cloned().unwrap_or_default())
    }

    /// How much lower than 1 the first position of the file is.
    pub fn base_shift(&self, number: i16) -> i32 {
        self.pb.zero_based.contains(&number).into()
    }

    /// The SEEK function, and LOC.
    pub fn based_position(&mut self, number: i16) -> Result<i32> {
        Ok(self.position(number)? - self.base_shift(number))
    }

    /// The SEEK statement.
    pub fn based_seek(&mut self, number: i16, position: i32) -> Result {
        self.seek(number, position.saturating_add(self.base_shift(number)))
    }

    /// LOCK.
    pub fn based_lock(&mut self, number: i16, first: Option<i32>, last: Option<i32>) -> Result {
        let [first, last] = [first, last].map(|end| Some(end?.saturating_add(self.base_shift(number))));
        self.lock(number, first, last)
    }

    /// UNLOCK.
    pub fn based_unlock(&mut self, number: i16, first: Option<i32>, last: Option<i32>) -> Result {
        let [first, last] = [first, last].map(|end| Some(end?.saturating_add(self.base_shift(number))));
        self.unlock(number, first, last)
    }

    /// EOF. It is true after an error, so that a loop on a file that did not open ends.
    pub fn has_more(&mut self, number: i16) -> Result<bool> {
        if self.fileattr(number, 1)? == FileMode::Binary as i32 {
            return Ok(self.position(number)? <= self.lof(number)?);
        }
        self.eof(number).map(|has_ended| !has_ended)
    }

    /// LINE INPUT #.
    pub fn file_line(&mut self, number: i16) -> Result<Str> {
        self.line_within(number, MAX_LENGTH)
    }

    /// LINE INPUT # of a whole array. Gives how many lines there were.
    pub fn file_lines(&mut self, number: i16, lines: &mut Array<Str>, limit: Option<i32>) -> Result<i32> {
        let (mut count, limit) = (0, limit.map_or(usize::MAX, count));
        for line in lines.cells_mut().iter_mut().take(limit) {
            if self.has_more(number)? {
                (*line, count) = (self.file_line(number)?, count + 1);
            }
        }
        Ok(count)
    }

    /// PRINT # of a whole array.
    pub fn file_out_lines(&mut self, number: i16, lines: &Array<Str>) -> Result {
        lines.elements().iter().try_for_each(|line| self.file_out_line(number, &[line]))
    }

    /// The text of one item of INPUT #.
    pub fn file_item(&mut self, number: i16, is_number: bool) -> Result<Str> {
        self.item_from(number, is_number)
    }

    /// GET$, which gives fewer bytes at the end of the file.
    pub fn file_bytes(&mut self, number: i16, length: i32) -> Result<Str> {
        let left = self.lof(number)? - (self.position(number)? - 1);
        let mut bytes = Str::from(vec![0; count(length.min(left))]);
        self.get(number, None, &mut bytes).map(|()| bytes)
    }

    /// GET of an array of strings, each of which follows its length. Gives how many there were.
    pub fn get_strings(&mut self, number: i16, strings: &mut Array<Str>, limit: Option<i32>) -> Result<i32> {
        let mut filled = 0;
        for string in strings.cells_mut().iter_mut().take(limit.map_or(usize::MAX, count)) {
            let Ok(short) = self.file_bytes(number, 2)?[..].try_into().map(u16::from_le_bytes) else { break };
            let length = if short == u16::MAX { from_bytes(&self.file_bytes(number, 4)?, None) } else { short.into() };
            (*string, filled) = (self.file_bytes(number, length)?, filled + 1);
        }
        Ok(filled)
    }

    /// GET of any other array. Gives how many elements there were.
    pub fn get_all<T: Packed>(&mut self, number: i16, array: &mut Array<T>, limit: Option<i32>) -> Result<i32> {
        let wanted = array.run(0, limit)?.len() * T::SIZE;
        let bytes = self.file_bytes(number, wanted as i32)?;
        array.fill_from(&bytes);
        Ok((bytes.len() / T::SIZE.max(1)) as i32)
    }

    /// PUT$.
    pub fn put_bytes(&mut self, number: i16, bytes: &[u8]) -> Result {
        self.put(number, None, &Str::new(bytes))
    }

    /// SETEOF.
    pub fn set_eof(&mut self, number: i16) -> Result {
        self.cut_file(number)
    }

    /// FLUSH.
    pub fn flush_file(&mut self, number: Option<i16>) -> Result {
        number.map(|number| self.files.get(number)).transpose()?;
        self.files.flush()
    }

    /// FILESCAN: how many lines are left, or with `widest` the length of the longest.
    pub fn scan_file(&mut self, number: i16, widest: bool) -> Result<i32> {
        let (start, mut lines, mut width) = (self.position(number)?, 0, 0);
        while self.has_more(number)? {
            (lines, width) = (lines + 1, width.max(self.file_line(number)?.len() as i32));
        }
        self.seek(number, start).map(|()| if widest { width } else { lines })
    }

    /// FILEATTR with 0, which asks whether the number is open.
    pub fn is_open(&mut self, number: i16) -> bool {
        self.files.get(number).is_ok()
    }

    /// ISFILE.
    pub fn is_file(&self, name: &[u8]) -> bool {
        self.files.paths.resolve(name).is_ok_and(|path| path.is_file())
    }

    /// ISFOLDER.
    pub fn is_folder(&self, name: &[u8]) -> bool {
        self.files.paths.resolve(name).is_ok_and(|path| path.is_dir())
    }

    /// GETATTR.
    pub fn attributes(&self, name: &[u8]) -> Result<i32> {
        attributes_of(&self.files.paths.resolve(name)?)
    }

    /// SETATTR. Of the attributes, only "read-only" exists everywhere.
    pub fn set_attributes(&self, name: &[u8], attributes: i32) -> Result {
        let path = self.files.paths.resolve(name)?;
        let mut permissions = metadata(&path)?.permissions();
        #[cfg(unix)]
        {
            use std::os::unix::fs::PermissionsExt;
            let mode = permissions.mode();
            permissions.set_mode(if attributes & READ_ONLY == 0 { mode | 0o200 } else { mode & !0o222 });
        }
        #[cfg(not(unix))]
        permissions.set_readonly(attributes & READ_ONLY != 0);
        fs::set_permissions(path, permissions).map_err(|error| io_error(&error))
    }

    /// FILECOPY.
    pub fn copy_file(&mut self, from: &[u8], to: &[u8]) -> Result {
        let (from, to) = (self.files.paths.resolve(from)?, self.files.paths.resolve(to)?);
        require(from.is_file(), FILE_NOT_FOUND)?;
        require(from.canonicalize().ok() != to.canonicalize().ok(), PERMISSION_DENIED)?;
        self.files.flush()?;
        fs::copy(from, to).map(drop).map_err(|error| io_error(&error))
    }

    /// DIR$: the first name that matches `pattern`, or without one the next.
    pub fn next_entry(&mut self, pattern: Option<&[u8]>, attributes: Option<i32>) -> Str {
        if let Some(pattern) = pattern {
            self.list(pattern, |path| attributes.unwrap_or(0) & FOLDER != 0 || !path.is_dir());
        }
        self.pb.listing.pop().unwrap_or_default().into()
    }

    /// DIR$ with ONLY.
    pub fn first_entry_with(&mut self, pattern: &[u8], attributes: i32) -> Str {
        let is_wanted = |path: &PathBuf| attributes_of(path).is_ok_and(|own| own & !ARCHIVE == attributes & !ARCHIVE);
        self.list(pattern, is_wanted);
        self.next_entry(None, None)
    }

    /// DIR$ CLOSE.
    pub fn close_listing(&mut self) {
        self.pb.listing.clear();
    }

    fn list(&mut self, pattern: &[u8], is_wanted: impl Fn(&PathBuf) -> bool) {
        let paths = self.files.paths.matching(pattern).unwrap_or_default().into_iter().filter(is_wanted);
        let page = self.source.dialect.code_page;
        self.pb.listing =
            paths.rev().map(|path| page.encode(&path.file_name().unwrap_or_default().to_string_lossy())).collect();
    }
}
