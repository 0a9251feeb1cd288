//! The `bas2rs` command.

mod arguments;
mod output;
mod report;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

use bas2rs::{Rust, SourceFile, Toolchain, ToolchainError, Translation};
use clap::Parser;

use self::arguments::{Command, Compiling, Format, Reading};
use self::report::{Reporter, say};

/// Why the command did not do its job.
enum Failure {
    /// The diagnostics have been shown.
    Source,
    File(String),
    Toolchain(ToolchainError),
}

impl Failure {
    fn file(verb: &str, path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::File(format!("cannot {verb} `{}`: {cause}", path.display()))
    }
}

impl From<ToolchainError> for Failure {
    fn from(error: ToolchainError) -> Self {
        match error {
            ToolchainError::Cache(..) => Self::File(error.to_string()),
            _ => Self::Toolchain(error),
        }
    }
}

fn main() -> ExitCode {
    let (status, message) = match execute(Command::parse()) {
        Ok(status) => return status,
        Err(Failure::Source) => return ExitCode::from(1),
        Err(Failure::File(message)) => (2, message),
        Err(Failure::Toolchain(error)) => (3, error.to_string()),
    };
    say(format_args!("error: {message}"));
    ExitCode::from(status)
}

fn execute(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Run { files, reading, compiling, arguments } => {
            let (rust, _) = translate(&files, &reading)?;
            return run(&compile(&rust, &compiling)?, &arguments);
        }
        Command::Build { files, output, reading, compiling } => {
            let (rust, sources) = translate(&files, &reading)?;
            output::require_no_source(&output, &sources)?;
            output::copy(&compile(&rust, &compiling)?, &output)?;
        }
        Command::Emit { files, output, reading } => {
            let (rust, sources) = translate(&files, &reading)?;
            match output {
                Some(path) => {
                    output::require_no_source(&path, &sources).and_then(|()| output::write(&rust.source, &path))?
                }
                None => output::print(&rust.source)?,
            }
        }
        Command::Check { paths, format, reading } => check(&paths, format, &reading)?,
    }
    Ok(ExitCode::SUCCESS)
}

fn read(paths: &[PathBuf]) -> Result<Vec<SourceFile>, Failure> {
    let read = |path: &PathBuf| match std::fs::read(path) {
        Ok(bytes) => Ok(SourceFile { path: path.clone(), bytes }),
        Err(error) => Err(Failure::file("read", path, error)),
    };
    paths.iter().map(read).collect()
}

/// The Rust, and the files that it came from.
fn translate(files: &[PathBuf], reading: &Reading) -> Result<(Rust, Vec<PathBuf>), Failure> {
    let translation = bas2rs::translate(&read(files)?, &reading.options(), &reading.includes());
    let mut reporter = Reporter::new(Format::Human, reading);
    reporter.add(&translation);
    reporter.finish()?;
    let Translation { rust, files, .. } = translation;
    Ok((rust.ok_or(Failure::Source)?, files))
}

fn compile(rust: &Rust, compiling: &Compiling) -> Result<PathBuf, Failure> {
    let toolchain = Toolchain::find()?;
    if std::io::stderr().is_terminal() && !toolchain.has_runtime_for(rust) {
        say("note: compiling the run-time library; later programs will reuse it");
    }
    Ok(toolchain.executable(rust, compiling.profile())?)
}

/// Files that are named form one program; each `.bas` file under a folder is a program of its own.
fn check(paths: &[PathBuf], format: Format, reading: &Reading) -> Result<(), Failure> {
    let (folders, files): (Vec<PathBuf>, Vec<PathBuf>) = paths.iter().cloned().partition(|path| path.is_dir());
    let mut programs = Vec::from_iter(Some(files).filter(|files| !files.is_empty()));
    for folder in &folders {
        let before = programs.len();
        for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
            let path = entry.map_err(|error| Failure::file("search", folder, error))?.into_path();
            if path.is_file() && path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("bas")) {
                programs.push(vec![path]);
            }
        }
        if programs.len() == before {
            return Err(Failure::file("check", folder, "it holds no .bas files"));
        }
    }
    let mut reporter = Reporter::new(format, reading);
    for program in programs {
        reporter.add(&bas2rs::check(&read(&program)?, &reading.options(), &reading.includes()));
    }
    reporter.finish()
}

/// Becomes the program, so that its status and its signals are its own.
#[cfg(unix)]
fn run(executable: &Path, arguments: &[OsString]) -> Result<ExitCode, Failure> {
    use std::os::unix::process::CommandExt;
    Err(Failure::file("run", executable, process::Command::new(executable).args(arguments).exec()))
}

#[cfg(not(unix))]
fn run(executable: &Path, arguments: &[OsString]) -> Result<ExitCode, Failure> {
    let status = process::Command::new(executable).args(arguments).status();
    let status = status.map_err(|error| Failure::file("run", executable, error))?;
    Ok(ExitCode::from(status.code().map_or(u8::MAX, |code| code.to_le_bytes()[0])))
}
