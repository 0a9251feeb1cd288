//! Compiles translated programs with the user's `rustc`.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{fmt, fs, io};

use super::{cache, runtime};
use crate::translate::Rust;

/// With no optimisation each `?` is a call, and loops run some thirty times slower.
/// Up to this much Rust, a little optimisation takes about a second.
const MAX_LIGHTLY_OPTIMISED_BYTES: usize = 48 << 10;

/// Up to this much, dividing the work costs more than it saves.
const MAX_UNDIVIDED_BYTES: usize = 8 << 10;
/// A short loop that lies across two cache lines can take half as long again.
const ALIGN_LOOPS: &str = "-Cllvm-args=-align-loops=64";

/// Whether to build quickly, or to build something quick.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Profile {
    Debug,
    Release,
}

#[derive(Debug)]
#[non_exhaustive]
pub enum ToolchainError {
    /// This program could not be started.
    Missing(OsString, io::Error),
    /// What the toolchain said when it failed to build the run-time.
    Runtime(String),
    /// What `rustc` said of the translated program.
    Rejected(String),
    /// The cache, or a file in it, cannot be written.
    Cache(PathBuf, io::Error),
}

impl fmt::Display for ToolchainError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Missing(program, error) => {
                write!(
                    out,
                    "cannot run `{}`: {error}\nhelp: install Rust 1.95 or later, from https://rustup.rs",
                    program.display()
                )
            }
            Self::Runtime(said) => write!(out, "the Rust toolchain cannot build the run-time library:\n{said}"),
            Self::Rejected(said) => write!(
                out,
                "rustc did not compile the translated program. Unless its linker is at fault, this is a bug in bas2rs; \
                 please report it with the BASIC source.\n{said}"
            ),
            Self::Cache(path, error) => {
                write!(
                    out,
                    "cannot write `{}`: {error}\nhelp: BAS2RS_CACHE names another folder for the cache",
                    path.display()
                )
            }
        }
    }
}

impl std::error::Error for ToolchainError {}

pub(super) fn at(path: &Path) -> impl FnOnce(io::Error) -> ToolchainError {
    move |error| ToolchainError::Cache(path.to_owned(), error)
}

/// A Rust compiler, and the cache of what it has built. Several may share one cache at once.
#[derive(Debug)]
pub struct Toolchain {
    rustc: OsString,
    pub(super) runtime_key: String,
    pub(super) cache: PathBuf,
}

impl Toolchain {
    /// Finds the compiler that `RUSTC` names, or else the one on the path.
    pub fn find() -> Result<Self, ToolchainError> {
        Self::with_cache(cache::root().map_err(at(Path::new("the cache")))?)
    }

    /// [`Self::find`], with the cache in `folder`.
    pub fn with_cache(folder: PathBuf) -> Result<Self, ToolchainError> {
        let rustc = std::env::var_os("RUSTC").unwrap_or("rustc".into());
        let version = Self::run(Command::new(&rustc).arg("-vV"), ToolchainError::Runtime)?;
        Ok(Self { rustc, runtime_key: runtime::key(&version), cache: folder })
    }

    pub(super) fn rustc(&self) -> Command {
        let mut command = Command::new(&self.rustc);
        command.arg("--edition=2024");
        command
    }

    /// Gives the command's stdout, or its stderr as a `failure`.
    pub(super) fn run(command: &mut Command, failure: fn(String) -> ToolchainError) -> Result<String, ToolchainError> {
        let output = command
            .stdin(Stdio::null())
            .output()
            .map_err(|error| ToolchainError::Missing(command.get_program().into(), error))?;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).trim_end().to_owned();
        if output.status.success() { Ok(text(&output.stdout)) } else { Err(failure(text(&output.stderr))) }
    }

    /// The path of the program's executable in the cache, compiled now unless it is there.
    pub fn executable(&self, rust: &Rust, profile: Profile) -> Result<PathBuf, ToolchainError> {
        let folder = self.cache.join("programs");
        let key = cache::key((&self.runtime_key, &rust.source, &rust.features, profile));
        let executable = folder.join(key + std::env::consts::EXE_SUFFIX);
        if cache::has_intact(&executable) {
            return Ok(executable);
        }
        fs::create_dir_all(&folder).map_err(at(&folder))?;
        cache::prune(&folder);
        let scratch = tempfile::tempdir_in(&folder).map_err(at(&folder))?;
        let (source, built) = (scratch.path().join("program.rs"), scratch.path().join("program"));
        fs::write(&source, &rust.source).map_err(at(&source))?;
        let compile = |rebuilds_runtime, aligns_loops: bool| {
            let library = self.runtime(&rust.features, rebuilds_runtime)?;
            let joined = |prefix: &str, path: &Path| OsString::from_iter([prefix.as_ref(), path.as_os_str()]);
            let mut rustc = self.rustc();
            rustc.arg(&source).arg("-o").arg(&built).args(["-Cstrip=debuginfo", "-Coverflow-checks=off"]);
            rustc.args(tuning(profile, rust.source.len()).iter().filter(|&&flag| aligns_loops || flag != ALIGN_LOOPS));
            rustc.arg(joined("--extern=basic_rt=", &library.file)).arg(joined("-Ldependency=", &library.dependencies));
            Self::run(&mut rustc, ToolchainError::Rejected)
        };
        compile(false, true).or_else(|error| match &error {
            ToolchainError::Rejected(said) if blames_the_library(said) => compile(true, true),
            // LLVM makes no promise to keep its options.
            ToolchainError::Rejected(said) if said.contains("align-loops") => compile(false, false),
            _ => Err(error),
        })?;
        cache::store(&built, &executable).map_err(at(&executable))?;
        Ok(executable)
    }
}

fn tuning(profile: Profile, bytes: usize) -> &'static [&'static str] {
    match profile {
        // Split into units, a `for` loop can keep checks that it would otherwise lose.
        Profile::Release => &["-Copt-level=3", "-Ccodegen-units=1", ALIGN_LOOPS],
        Profile::Debug if bytes <= MAX_UNDIVIDED_BYTES => &["-Copt-level=1", "-Ccodegen-units=1"],
        Profile::Debug if bytes <= MAX_LIGHTLY_OPTIMISED_BYTES => &["-Copt-level=1"],
        Profile::Debug => &["-Copt-level=0"],
    }
}

/// These are rustc's codes for a crate that is missing, damaged or from another build.
fn blames_the_library(said: &str) -> bool {
    ["E0460", "E0463", "E0514", "E0786"].iter().any(|code| said.contains(code))
}
