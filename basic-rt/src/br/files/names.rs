//! File names: `[name]` substitutions, drive letters, and the `:` that marks a path of the system's own.

use std::path::PathBuf;

use crate::br::errors::{FILE_NOT_FOUND, PATH_NOT_FOUND};
use crate::br::{Result, Runtime, Str, joined};
use crate::text::code_page::{decode, encode};

impl Runtime {
    /// `text` after every CONFIG SUBSTITUTE, in any letter case.
    pub(in crate::br) fn substituted(&self, text: &[u8]) -> Vec<u8> {
        let own = [(b"[SESSION]".to_vec(), self.session_id().0), (b"[WSID]".to_vec(), self.wsid().0)];
        self.session.substitutions.iter().chain(&own).fold(text.to_vec(), |text, (from, to)| {
            let (mut out, mut rest) = (Vec::new(), &text[..]);
            while let Some(at) = rest.windows(from.len().max(1)).position(|part| part.eq_ignore_ascii_case(from)) {
                out.extend([&rest[..at], to].concat());
                rest = &rest[at + from.len()..];
            }
            [&out, rest].concat()
        })
    }

    /// A name as the shared paths take it. A drive is the folder that CONFIG DRIVE or `BR_DRIVE_X` names.
    fn on_host(&self, name: &[u8]) -> Vec<u8> {
        let name = self.substituted(name);
        let name = name.trim_ascii();
        let name = name.strip_prefix(b"\"").and_then(|name| name.strip_suffix(b"\"")).unwrap_or(name);
        let (letter, rest) = match name {
            [b':', rest @ ..] => return rest.to_vec(),
            [letter, b':', rest @ ..] => (char::from(letter.to_ascii_uppercase()), rest),
            _ => return name.to_vec(),
        };
        let folder = self.environment.value(&format!("BR_DRIVE_{letter}"));
        folder.map_or(name.to_vec(), |folder| joined(&[&encode(&folder.to_string_lossy()), b"/", rest]).0)
    }

    pub(in crate::br) fn path_of(&self, name: &[u8]) -> Result<PathBuf> {
        self.files.paths.resolve(&self.on_host(name)).map_err(|_| PATH_NOT_FOUND)
    }

    /// The files that a name with wildcards means. There is at least one.
    pub(in crate::br) fn paths_matching(&self, pattern: &[u8]) -> Result<Vec<PathBuf>> {
        let mut paths = self.files.paths.matching(&self.on_host(pattern)).map_err(|_| PATH_NOT_FOUND)?;
        paths.retain(|path| path.is_file());
        if paths.is_empty() { Err(FILE_NOT_FOUND) } else { Ok(paths) }
    }

    /// 1 for a folder, and 2 for a file.
    pub fn exists(&self, name: &[u8]) -> f64 {
        match self.path_of(name) {
            Ok(path) if path.is_dir() => 1.0,
            _ if decode(name).trim().is_empty() || self.paths_matching(name).is_err() => 0.0,
            _ => 2.0,
        }
    }

    pub fn os_filename(&self, name: &[u8]) -> Str {
        self.path_of(name).map_or_else(|_| self.on_host(name), |path| encode(&path.to_string_lossy())).into()
    }

    pub fn br_filename(&self, name: &[u8]) -> Str {
        joined(&[b":", &self.os_filename(name)])
    }
}
