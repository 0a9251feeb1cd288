//! FREE, DROP, COPY, RENAME and INDEX. None of them touches a file that somebody has open.

use std::fs;
use std::path::{Path, PathBuf};

use super::Arguments;
use crate::br::errors::{BAD_COMMAND, BAD_HEADER, BAD_OPEN, DUPLICATE_KEYS, FILE_EXISTS, SHARING_VIOLATION, from_io};
use crate::br::files::index::{self, Index};
use crate::br::files::records::Records;
use crate::br::{Result, Runtime};
use crate::sharing::{Claim, Usage};
use crate::stop::require;
use crate::text::code_page::encode;

/// Keeps everybody else out of a file for as long as the result is held.
pub fn alone(path: &Path) -> Result<Records> {
    Records::claim(path, Claim { does: Usage::Delete, allows: Usage::Nothing }, false)
}

/// An internal file keeps its header.
pub fn empty(path: &Path) -> Result {
    let mut file = alone(path)?;
    match file.read_header() {
        Err(BAD_HEADER) => fs::write(path, b"").map_err(from_io),
        read => read.and_then(|()| file.empty()),
    }
}

/// Has `write` make a draft beside `path`, so that a failure leaves the old file as it was.
pub fn replace(path: &Path, write: impl FnOnce(&Path) -> Result) -> Result {
    let _held = path.exists().then(|| alone(path)).transpose()?;
    let draft = crate::sharing::side_files::beside(path, &format!(".{}.new", std::process::id()));
    write(&draft)
        .and_then(|()| fs::rename(&draft, path).map_err(from_io))
        .inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// Leaves out the deleted records, and gives the others a new length if one is asked for.
fn copy_records(from: &Path, to: &Path, length: Option<usize>) -> Result {
    let source = Records::reading(from)?;
    let copy = Records::creating(to, length.unwrap_or(source.length), source.version)?;
    source.scan(|_, record| {
        let mut record = record.to_vec();
        record.resize(copy.length, b' ');
        copy.append(&record).map(drop)
    })
}

impl Runtime {
    pub(super) fn only_path(&self, arguments: &Arguments) -> Result<PathBuf> {
        if let [name] = &arguments.words[..] { self.path_of(&encode(name)) } else { Err(BAD_COMMAND) }
    }

    fn only_pattern(&self, arguments: &Arguments) -> Result<Vec<PathBuf>> {
        if let [pattern] = &arguments.words[..] { self.paths_matching(&encode(pattern)) } else { Err(BAD_COMMAND) }
    }

    pub(super) fn free(&self, arguments: &Arguments) -> Result {
        self.only_pattern(arguments)?
            .iter()
            .try_for_each(|path| alone(path).and_then(|_held| fs::remove_file(path).map_err(from_io)))
    }

    pub(super) fn drop_contents(&self, arguments: &Arguments) -> Result {
        self.only_pattern(arguments)?.iter().try_for_each(|path| empty(path))
    }

    /// Each source with its destination, which may be a folder, or have `*` for the source's stem or extension.
    fn pairs(&self, arguments: &Arguments) -> Result<Vec<(PathBuf, PathBuf)>> {
        let [from, to] = &arguments.words[..] else { return Err(BAD_COMMAND) };
        let (folder, file) = to.split_at(to.rfind(['\\', '/', ':']).map_or(0, |at| at + 1));
        let pair = |source: PathBuf| {
            let own = source.file_name().unwrap_or_default().to_string_lossy().into_owned();
            let (stem, extension) = own.rsplit_once('.').unwrap_or((&own, ""));
            let file = match file.rsplit_once('.') {
                Some((first, second)) => format!("{}.{}", first.replace('*', stem), second.replace('*', extension)),
                None => file.replace('*', &own),
            };
            let target = self.path_of(&encode(&format!("{folder}{file}")))?;
            Ok((source, if target.is_dir() { target.join(own) } else { target }))
        };
        self.paths_matching(&encode(from))?.into_iter().map(pair).collect()
    }

    pub(super) fn copy(&self, arguments: &Arguments) -> Result {
        let length = arguments.flags.iter().find_map(|flag| flag.parse::<u16>().ok()).filter(|&length| length > 0);
        let compacts = length.is_some() || arguments.flags.iter().any(|flag| flag == "D");
        require(
            arguments
                .flags
                .iter()
                .all(|flag| ["D", "N", "S", "C", "V"].contains(&&**flag) || flag.parse::<u16>().is_ok()),
            BAD_COMMAND,
        )?;
        self.pairs(arguments)?.iter().try_for_each(|(from, to)| {
            require(from != to, SHARING_VIOLATION)?;
            replace(to, |draft| {
                if compacts {
                    copy_records(from, draft, length.map(usize::from))
                } else {
                    fs::copy(from, draft).map(drop).map_err(from_io)
                }
            })
        })
    }

    pub(super) fn rename(&self, arguments: &Arguments) -> Result {
        self.pairs(arguments)?.iter().try_for_each(|(from, to)| {
            require(!to.exists(), FILE_EXISTS)?;
            alone(from).and_then(|_held| fs::rename(from, to).map_err(from_io))
        })
    }

    pub(super) fn index(&self, arguments: &Arguments) -> Result {
        let [master, key_file, rest @ ..] = &arguments.words[..] else { return Err(BAD_COMMAND) };
        let (master, key_file) = (self.path_of(&encode(master))?, self.path_of(&encode(key_file))?);
        let records = Records::reading(&master)?;
        let parts = match rest {
            [starts, lengths, ..] if starts.starts_with(|first: char| first.is_ascii_digit()) => {
                index::parts(starts, lengths)?
            }
            _ => index::read_key_file(&key_file)?,
        };
        require(index::fit(&parts, records.length) && master != key_file, BAD_OPEN)?;
        require(!key_file.exists() || arguments.has("REPLACE") || arguments.has("REORG"), FILE_EXISTS)?;
        replace(&key_file, |draft| index::write_key_file(draft, &parts))?;
        require(arguments.has("DUPKEYS") || !Index::build(parts, &records)?.has_duplicates(), DUPLICATE_KEYS)
    }
}
