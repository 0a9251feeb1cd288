//! The `bas2rs` command.

mod arguments;
mod migrate;
mod output;
mod records;
mod report;

use std::ffi::OsString;
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::process::{self, ExitCode};

use bas2rs::internal::{Loaded, Rust, Settings, Toolchain, ToolchainError, Translation, find_modules};
use clap::{CommandFactory, Parser};
use rayon::prelude::*;

use self::arguments::{Command, Compiling, Format};
use self::report::{Reporter, say};

/// Two fifths of the time went to the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Enough to keep many cores busy, and few enough to report as it goes.
const PROGRAMS_AT_A_TIME: usize = 64;

/// Why the command did not do its job.
enum Failure {
    /// The diagnostics have been shown.
    Source,
    /// Some programs could not be read, and that has been shown.
    Unread,
    File(String),
    Toolchain(ToolchainError),
}

impl Failure {
    fn file(verb: &str, path: &Path, cause: impl std::fmt::Display) -> Self {
        Self::File(format!("cannot {verb} `{}`: {cause}", path.display()))
    }
}

impl From<bas2rs::Error> for Failure {
    fn from(error: bas2rs::Error) -> Self {
        Self::File(error.to_string())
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
        Err(Failure::Unread) => return ExitCode::from(2),
        Err(Failure::File(message)) => (2, message),
        Err(Failure::Toolchain(error)) => (3, error.to_string()),
    };
    say(format_args!("error: {message}"));
    ExitCode::from(status)
}

fn execute(command: Command) -> Result<ExitCode, Failure> {
    match command {
        Command::Run { files, reading, compiling, arguments } => {
            let (rust, _) = translate(&files, &reading.settings())?;
            return run(&compile(&rust, &compiling)?, &arguments);
        }
        Command::Build { files, output, reading, compiling } => {
            let (rust, sources) = translate(&files, &reading.settings())?;
            output::require_no_source(&output, &sources)?;
            output::copy(&compile(&rust, &compiling)?, &output)?;
        }
        Command::Emit { files, output, reading } => {
            let (rust, sources) = translate(&files, &reading.settings())?;
            match output {
                Some(path) => {
                    output::require_no_source(&path, &sources).and_then(|()| output::write(&rust.source, &path))?
                }
                None => output::print(&rust.source)?,
            }
        }
        Command::Check { paths, format, reading } => check(&paths, format, &reading.settings())?,
        Command::Migrate { paths, output, force, reading } => {
            migrate::migrate(&paths, &output, force, &reading.settings())?
        }
        Command::Records(task) => task.perform()?,
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Command::command(), "bas2rs", &mut script);
            output::print(&String::from_utf8_lossy(&script))?;
        }
    }
    Ok(ExitCode::SUCCESS)
}

/// The Rust, and the files that it came from.
fn translate(files: &[PathBuf], settings: &Settings) -> Result<(Rust, Vec<PathBuf>), Failure> {
    let loaded = settings.load(files)?;
    let translation = bas2rs::internal::translate(&loaded.modules, &loaded.options, &loaded.includes);
    let mut reporter = Reporter::new(Format::Human);
    reporter.add(&translation, loaded.options.dialect.is_none());
    reporter.finish()?;
    let Translation { rust, files, .. } = translation;
    Ok((rust.ok_or(Failure::Source)?, [files, loaded.consulted].concat()))
}

fn compile(rust: &Rust, compiling: &Compiling) -> Result<PathBuf, Failure> {
    let toolchain = Toolchain::find()?;
    if std::io::stderr().is_terminal() && !toolchain.has_runtime_for(rust) {
        say("note: compiling the run-time library; later programs will reuse it");
    }
    Ok(toolchain.executable(rust, compiling.profile())?)
}

fn check(paths: &[PathBuf], format: Format, settings: &Settings) -> Result<(), Failure> {
    let mut reporter = Reporter::new(format);
    let check_one = |modules: Result<Vec<PathBuf>, bas2rs::Error>| {
        let Loaded { modules, options, includes, .. } = settings.load_modules(&modules?)?;
        Ok((bas2rs::internal::check(&modules, &options, &includes), options.dialect.is_none()))
    };
    let mut programs = find_modules(paths, settings)?.into_iter();
    while programs.len() > 0 {
        let batch: Vec<_> = programs.by_ref().take(PROGRAMS_AT_A_TIME).collect();
        for outcome in batch.into_par_iter().map(check_one).collect::<Vec<_>>() {
            match outcome {
                Ok((translation, is_detected)) => reporter.add(&translation, is_detected),
                Err(error) => reporter.add_unread(&error),
            }
        }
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
