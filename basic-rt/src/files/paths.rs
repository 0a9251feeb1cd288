//! DOS file names on the host's file system.

use std::path::{Component, Path, PathBuf};

use super::OrBasic;
use crate::stop::{BAD_FILE_NAME, DISK_NOT_READY, PATH_NOT_FOUND, Result, require};
use crate::text::code_page::{decode, encode};

const SEPARATORS: [char; 2] = ['\\', '/'];

/// The program's current directory. CHDIR leaves the process's own alone.
pub(super) struct Paths {
    pub current: PathBuf,
}

impl Paths {
    pub fn of_process() -> Self {
        Self { current: std::env::current_dir().unwrap_or_default() }
    }

    /// The directory that `name` lies in, which must exist, and the name's last part.
    pub fn split(&self, name: &[u8]) -> Result<(PathBuf, String)> {
        let name = decode(name);
        let name = name.trim_matches([' ', '\0']);
        require(!name.contains(|c: char| c.is_control() || "\"<>|".contains(c)), BAD_FILE_NAME)?;
        let (mut directory, name) = self.drive(name)?;
        require(!name.contains(':'), BAD_FILE_NAME)?;
        if name.starts_with(SEPARATORS) {
            directory.push(std::path::MAIN_SEPARATOR_STR);
        }
        let mut parts = name.split(SEPARATORS);
        let last = parts.next_back().unwrap_or_default();
        for part in parts {
            directory = entry(&directory, part);
            require(directory.is_dir(), PATH_NOT_FOUND)?;
        }
        Ok((directory, last.to_owned()))
    }

    /// Where `name` starts from, and the name less its drive. Outside Windows there is only `C:`.
    fn drive<'a>(&self, name: &'a str) -> Result<(PathBuf, &'a str)> {
        match name.as_bytes() {
            [letter, b':', ..] if letter.is_ascii_alphabetic() => {
                let start = if cfg!(windows) {
                    std::path::absolute(&name[..2]).or_basic()?
                } else {
                    require(letter.eq_ignore_ascii_case(&b'C'), DISK_NOT_READY)?;
                    self.current.clone()
                };
                Ok((start, &name[2..]))
            }
            _ => Ok((self.current.clone(), name)),
        }
    }

    /// The path of one file or directory, which need not exist yet.
    pub fn resolve(&self, name: &[u8]) -> Result<PathBuf> {
        let (directory, last) = self.split(name)?;
        require(!name.trim_ascii().is_empty() && !last.contains(['*', '?']), BAD_FILE_NAME)?;
        Ok(entry(&directory, &last))
    }

    /// The entries that the wildcards in `pattern` match, in order of name.
    pub fn matching(&self, pattern: &[u8]) -> Result<Vec<PathBuf>> {
        let (directory, last) = self.split(pattern)?;
        if !last.is_empty() && !last.contains(['*', '?']) {
            return Ok(Some(entry(&directory, &last)).into_iter().filter(|path| path.exists()).collect());
        }
        let pattern = if last.is_empty() { "*.*" } else { &last };
        let entries = directory.read_dir().or_basic()?.flatten();
        let mut paths: Vec<_> = entries
            .filter(|entry| matches(pattern, &entry.file_name().to_string_lossy()))
            .map(|entry| entry.path())
            .collect();
        paths.sort();
        Ok(paths)
    }

    /// The current directory as DOS would write it.
    pub fn current_name(&self) -> Vec<u8> {
        let mut name = String::from("C:");
        for component in self.current.components() {
            match component {
                Component::Prefix(drive) => name = drive.as_os_str().to_string_lossy().into_owned(),
                Component::Normal(part) => name = format!("{name}\\{}", part.to_string_lossy()),
                _ => {}
            }
        }
        encode(&if name.ends_with(':') { name + "\\" } else { name })
    }
}

/// The entry of `directory` called `name`: in this letter case if there is one, else in any.
fn entry(directory: &Path, name: &str) -> PathBuf {
    match name {
        "" | "." => return directory.to_owned(),
        ".." => return directory.parent().unwrap_or(directory).to_owned(),
        _ => {}
    }
    // To DOS, a final point is an empty extension.
    let name = name.strip_suffix('.').unwrap_or(name);
    let exact = directory.join(name);
    if exact.symlink_metadata().is_ok() {
        return exact;
    }
    let sought = name.to_uppercase();
    let entries = directory.read_dir().into_iter().flatten().flatten();
    let found = entries.filter(|entry| entry.file_name().to_string_lossy().to_uppercase() == sought);
    found.map(|entry| entry.path()).min().unwrap_or(exact)
}

/// DOS matches the name and the extension apart, so `*` alone finds no extension.
fn matches(pattern: &str, name: &str) -> bool {
    let parts = |text: &str| {
        let text = text.to_uppercase();
        let (stem, extension) = text.rsplit_once('.').unwrap_or((&text, ""));
        [stem.to_owned(), extension.to_owned()]
    };
    // DOS had no such names, and `KILL "*.*"` must not find a host's hidden files.
    !name.starts_with('.') && parts(pattern).iter().zip(parts(name)).all(|(pattern, part)| part_matches(pattern, &part))
}

/// `*` takes the rest of the part, and `?` one character or the end.
fn part_matches(pattern: &str, part: &str) -> bool {
    let mut characters = part.chars();
    for wanted in pattern.chars() {
        match (wanted, characters.next()) {
            ('*', _) => return true,
            ('?', _) => {}
            (_, found) if found == Some(wanted) => {}
            _ => return false,
        }
    }
    characters.next().is_none()
}

#[cfg(test)]
mod tests {
    use super::matches;

    #[test]
    fn wildcards_follow_dos() {
        assert!(matches("*.*", "README"));
        assert!(matches("a?.t*", "A.TXT"));
        assert!(matches("*", "plain"));
        assert!(!matches("*", "a.txt"));
        assert!(!matches("a?.txt", "abc.txt"));
        assert!(!matches("*.*", ".profile"));
    }
}
