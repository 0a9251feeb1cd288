//! Writes results whole or not at all, and never over a source file.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::Failure;

pub fn require_no_source(output: &Path, sources: &[PathBuf]) -> Result<(), Failure> {
    let Ok(existing) = output.canonicalize() else { return Ok(()) };
    let looks_like_basic =
        existing.extension().is_some_and(|found| ["bas", "bi"].iter().any(|known| found.eq_ignore_ascii_case(known)));
    if looks_like_basic || sources.iter().any(|source| source.canonicalize().is_ok_and(|source| source == existing)) {
        return Err(Failure::file("write", output, "it is a BASIC source file"));
    }
    Ok(())
}

/// A reader that has seen enough and left is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::File(format!("cannot write to stdout: {error}")))
        }
        _ => Ok(()),
    }
}

pub fn write(text: &str, output: &Path) -> Result<(), Failure> {
    replace(output, |path| fs::write(path, text))
}

pub fn copy(executable: &Path, output: &Path) -> Result<(), Failure> {
    replace(output, |path| fs::copy(executable, path).map(drop))
}

/// Has `fill` make the file beside `output`, and then moves it into place.
fn replace(output: &Path, fill: impl Fn(&Path) -> io::Result<()>) -> Result<(), Failure> {
    let attempt = || {
        let target = output.canonicalize().unwrap_or_else(|_| output.to_owned());
        // A device or a pipe must be written to, not replaced.
        let is_special = output.metadata().is_ok_and(|existing| !existing.is_file());
        let folder = if is_special { std::env::temp_dir() } else { std::path::absolute(&target)?.with_file_name("") };
        fs::metadata(&folder)?;
        let scratch = tempfile::Builder::new().prefix(".bas2rs").tempdir_in(folder)?;
        let staged = scratch.path().join("staged");
        fill(&staged)?;
        if is_special {
            io::copy(&mut File::open(staged)?, &mut File::create(output)?).map(drop)
        } else {
            fs::rename(staged, target)
        }
    };
    attempt().map_err(|error| Failure::file("write", output, error))
}
