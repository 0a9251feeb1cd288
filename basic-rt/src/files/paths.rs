//! DOS file names on the host's file system.

use std::path::{Component, Path, PathBuf};

use super::OrBasic;
use crate::stop::{BAD_FILE_NAME, DISK_NOT_READY, PATH_NOT_FOUND, Result, require};
use crate::text::code_page::CodePage;

const SEPARATORS: [char; 2] = ['\\', '/'];

/// The program's current directory. CHDIR leaves the process's own alone.
pub(crate) struct Paths {
    pub current: PathBuf,
    /// A host's folder that stands for the whole of drive `C:`.
    pub root: Option<PathBuf>,
    code_page: CodePage,
}

impl Paths {
    pub fn new(root: Option<PathBuf>, code_page: CodePage) -> Self {
        let root = root.map(|root| root.canonicalize().unwrap_or(root));
        Self { current: root.clone().or_else(|| std::env::current_dir().ok()).unwrap_or_default(), root, code_page }
    }

    /// The entry of `directory` called `name`. As on any drive, the root is its own parent.
    pub fn entry(&self, directory: &Path, name: &str) -> PathBuf {
        // To DOS, a final point is an empty extension.
        match name.strip_suffix('.').filter(|_| name != "..").unwrap_or(name) {
            ".." if self.root.as_deref() != Some(directory) => directory.parent().unwrap_or(directory).to_owned(),
            "" | "." | ".." => directory.to_owned(),
            name => in_any_case(directory, name),
        }
    }

    /// The directory that `name` lies in, which must exist, and the name's last part.
    pub fn split(&self, name: &[u8]) -> Result<(PathBuf, String)> {
        let name = self.code_page.decode(name);
        let name = name.trim_matches([' ', '\0']);
        require(!name.contains(|c: char| c.is_control() || "\"<>|".contains(c)), BAD_FILE_NAME)?;
        let (mut directory, name) = self.drive(name)?;
        require(!name.contains(':'), BAD_FILE_NAME)?;
        if name.starts_with(SEPARATORS) {
            directory = self.root.clone().unwrap_or_else(|| directory.join(std::path::MAIN_SEPARATOR_STR));
        }
        let mut parts = name.split(SEPARATORS);
        let last = parts.next_back().unwrap_or_default();
        for part in parts {
            directory = self.entry(&directory, part);
            require(directory.is_dir(), PATH_NOT_FOUND)?;
        }
        Ok((directory, last.to_owned()))
    }

    /// Where `name` starts from, and the name less its drive. Outside Windows there is only `C:`.
    fn drive<'a>(&self, name: &'a str) -> Result<(PathBuf, &'a str)> {
        match name.as_bytes() {
            [letter, b':', ..] if letter.is_ascii_alphabetic() => {
                let start = if cfg!(windows) && self.root.is_none() {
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
        Ok(self.entry(&directory, &last))
    }

    /// The entries that the wildcards in `pattern` match, in order of name.
    pub fn matching(&self, pattern: &[u8]) -> Result<Vec<PathBuf>> {
        let (directory, last) = self.split(pattern)?;
        if !last.is_empty() && !last.contains(['*', '?']) {
            return Ok(Some(self.entry(&directory, &last)).into_iter().filter(|path| path.exists()).collect());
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

    /// Whether removing or renaming `path` would pull the ground from under the program.
    pub fn is_in_use(&self, path: &Path) -> bool {
        self.current.starts_with(path)
    }

    /// The current directory as DOS would write it.
    pub fn current_name(&self) -> Vec<u8> {
        let mut name = String::from("C:");
        let within_root = self.root.as_ref().and_then(|root| self.current.strip_prefix(root).ok());
        for component in within_root.unwrap_or(&self.current).components() {
            match component {
                Component::Prefix(drive) => name = drive.as_os_str().to_string_lossy().into_owned(),
                Component::Normal(part) => name = format!("{name}\\{}", part.to_string_lossy()),
                _ => {}
            }
        }
        self.code_page.encode(&if name.ends_with(':') { name + "\\" } else { name })
    }
}

/// The entry of `directory` called `name`: in this letter case if there is one, else in any.
pub(crate) fn in_any_case(directory: &Path, name: &str) -> PathBuf {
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
