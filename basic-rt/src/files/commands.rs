//! The commands of DOS that programs give to SHELL for their files, where the system's shell would not know them.

use std::fs;
use std::io::Write;

use super::OrBasic;
use crate::runtime::Runtime;
use crate::stop::{FILE_NOT_FOUND, PATH_ACCESS_ERROR, Result, require};
use crate::text::code_page::encode;

impl Runtime {
    /// DIR, one entry to a line.
    fn directory_lines(&mut self, pattern: &[u8], is_bare: bool) -> Result<Vec<u8>> {
        let is_folder = self.files.paths.resolve(pattern).is_ok_and(|path| path.is_dir());
        let paths = self.files.paths.matching(&[pattern, if is_folder { b"\\" } else { b"" }].concat())?;
        require(!paths.is_empty(), FILE_NOT_FOUND)?;
        let line = |path: &std::path::PathBuf| {
            let [name, stem, extension] = [path.file_name(), path.file_stem(), path.extension()]
                .map(|part| part.unwrap_or_default().to_string_lossy());
            let size = path
                .metadata()
                .ok()
                .filter(fs::Metadata::is_file)
                .map_or("<DIR>    ".into(), |file| file.len().to_string());
            if is_bare { format!("{name}\r\n") } else { format!("{stem:8} {extension:3} {size:>9}\r\n") }
        };
        Ok(encode(&paths.iter().map(line).collect::<String>()).to_ascii_uppercase())
    }

    fn copy_files(&mut self, pattern: &[u8], target: &[u8]) -> Result {
        let (sources, target) = (self.files.paths.matching(pattern)?, self.files.paths.resolve(target)?);
        require(!sources.is_empty(), FILE_NOT_FOUND)?;
        require(sources.len() == 1 || target.is_dir(), PATH_ACCESS_ERROR)?;
        for source in sources.iter().filter(|source| !source.is_dir()) {
            let name = source.file_name().unwrap_or_default().to_string_lossy();
            let copy = if target.is_dir() { self.files.paths.entry(&target, &name) } else { target.clone() };
            require(source.canonicalize().ok() != copy.canonicalize().ok(), PATH_ACCESS_ERROR)?;
            self.require_closed(source).and(self.require_writable(&copy))?;
            fs::copy(source, copy).or_basic()?;
        }
        Ok(())
    }

    /// What the command prints, if it is one of these and has only switches that are known.
    fn obey(&mut self, verb: &str, switches: &[String], names: &[Vec<u8>]) -> Option<Result<Vec<u8>>> {
        let has_only = |known: &[&str]| switches.iter().all(|switch| known.contains(&&**switch));
        let done = match (verb, names) {
            ("DIR", [] | [_]) if has_only(&["/B", "/W", "/P", "/ON"]) => {
                return Some(
                    self.directory_lines(names.first().map_or(&[], Vec::as_slice), switches.contains(&"/B".into())),
                );
            }
            ("COPY", [from] | [from, _]) if has_only(&["/B", "/Y", "/V"]) && !from.contains(&b'+') => {
                self.copy_files(from, names.get(1).map_or(b".", Vec::as_slice))
            }
            _ if !switches.is_empty() => return None,
            ("CLS", []) => return Some(Ok(vec![12])),
            ("TYPE", [name]) => return Some(self.files.paths.resolve(name).and_then(|path| fs::read(path).or_basic())),
            // DOS would have asked first.
            ("DEL" | "ERASE", [pattern]) if pattern.ends_with(b"*.*") => Err(PATH_ACCESS_ERROR),
            ("DEL" | "ERASE", [pattern]) => self.kill(pattern),
            ("REN" | "RENAME", [old, new]) => {
                let folder = old.iter().rposition(|byte| b"\\/:".contains(byte)).map_or(0, |last| last + 1);
                self.rename(old, &[&old[..folder], new].concat())
            }
            ("MD" | "MKDIR", [name]) => self.mkdir(name),
            ("RD" | "RMDIR", [name]) => self.rmdir(name),
            ("CD" | "CHDIR", [name]) => self.chdir(name),
            _ => return None,
        };
        Some(done.map(|()| Vec::new()))
    }

    fn redirect(&mut self, text: &[u8], target: &str) -> Result {
        let name = target.trim_start_matches('>').trim();
        if name.eq_ignore_ascii_case("NUL") {
            return Ok(());
        }
        let (path, appends) = (self.files.paths.resolve(&encode(name))?, target.starts_with('>'));
        self.require_writable(&path)?;
        let file = fs::File::options().write(true).create(true).append(appends).truncate(!appends).open(path);
        file.and_then(|mut file| file.write_all(text)).or_basic()
    }

    /// Carries out `line` if it is such a command, and tells whether it was. A failure is only printed, as DOS did.
    pub(crate) fn dos_command(&mut self, line: &str) -> Result<bool> {
        let line = line
            .rsplit_once('|')
            .filter(|(_, pager)| pager.trim().eq_ignore_ascii_case("MORE"))
            .map_or(line, |cut| cut.0);
        let (command, target) = line.split_once('>').map_or((line, None), |(command, target)| (command, Some(target)));
        let mut words = command.split_whitespace();
        let verb = words.next().unwrap_or_default().to_ascii_uppercase();
        let (switches, names): (Vec<_>, Vec<_>) = words.partition(|word| word.starts_with(['/', '-']));
        let switches: Vec<_> = switches.into_iter().map(str::to_ascii_uppercase).collect();
        let _ = self.flush_files();
        let is_simple = !line.contains(['|', '<', '&', ';', '"', '\'']);
        let names: Vec<_> = names.into_iter().map(encode).collect();
        let Some(outcome) = is_simple.then(|| self.obey(&verb, &switches, &names)).flatten() else { return Ok(false) };
        let shown = match target {
            Some(target) => {
                self.redirect(outcome.as_deref().unwrap_or_default(), target).and(outcome.map(|_| Vec::new()))
            }
            None => outcome,
        };
        match shown {
            Ok(text) => self
                .print()?
                .page()
                .put(text.split(|&byte| byte == super::sequential::CTRL_Z).next().unwrap_or_default()),
            Err(failure) => {
                self.print_line((self.source.dialect.message)(failure.code().ok_or(failure)?).as_bytes())?
            }
        }
        Ok(true)
    }
}
