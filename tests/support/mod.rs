//! Finds the cases, and compiles many programs as one executable.

use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::time::Duration;

use bas2rs::internal::{Disk, Options, Profile, Rust, SourceFile, Toolchain, Translation};
use bas2rs::{Dialect, States};

pub const SHAPES: [States; 2] = [States::Needed, States::Every];

/// `NAME.bas`, or the modules in `NAME/`.
#[derive(Clone)]
pub struct Case {
    pub stem: PathBuf,
    pub dialect: Dialect,
    pub modules: Vec<SourceFile>,
}

fn sorted_entries(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort_by_key(|path| (!path.ends_with("main.bas"), path.clone()));
    paths
}

pub fn cases() -> Vec<Case> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases");
    let mut cases = Vec::new();
    for dialect in [Dialect::Qb45, Dialect::Pds, Dialect::Vax, Dialect::Pb, Dialect::Br] {
        for entry in sorted_entries(&root.join(dialect.to_string())) {
            let paths = if entry.is_dir() { sorted_entries(&entry) } else { vec![entry.clone()] };
            let sources = paths.into_iter().filter(|path| path.extension().is_some_and(|found| found == "bas"));
            let modules: Vec<_> = sources.map(|path| SourceFile { bytes: fs::read(&path).unwrap(), path }).collect();
            if !modules.is_empty() {
                cases.push(Case { stem: entry.with_extension(""), dialect, modules });
            }
        }
    }
    cases
}

pub fn translate(modules: &[SourceFile], dialect: Dialect, states: States) -> Translation {
    let mut options = Options::default();
    options.dialect = Some(dialect);
    options.states = states;
    bas2rs::internal::translate(modules, &options, &Disk::default())
}

/// One executable that holds many programs. A warning from rustc fails the build.
pub struct Batch(PathBuf);

impl Batch {
    pub fn compile(programs: &[Rust]) -> Result<Self, String> {
        let mut batch = programs[0].clone();
        batch.features =
            vec!["clock", "terminal", "vax", "keyed", "pb", "br", "graphics", "sound", "memory", "libraries", "shell"];
        batch.source = "#![deny(warnings)]\n".into();
        let mut entries = String::new();
        for (index, program) in programs.iter().enumerate() {
            writeln!(batch.source, "pub mod program_{index} {{\n{}}}", program.source).unwrap();
            write!(entries, "program_{index}::main, ").unwrap();
        }
        batch.source += &format!(
            "fn main() -> std::process::ExitCode {{
                let programs: &[fn() -> std::process::ExitCode] = &[{entries}];
                programs[std::env::var(\"PROGRAM\").unwrap().parse::<usize>().unwrap()]()
            }}"
        );
        let toolchain = Toolchain::with_cache(Path::new(env!("CARGO_TARGET_TMPDIR")).join("cache"));
        let executable = toolchain.and_then(|toolchain| toolchain.executable(&batch, Profile::Debug));
        executable.map(Self).map_err(|error| error.to_string())
    }

    pub fn command(&self, index: usize) -> Command {
        let mut command = Command::new(&self.0);
        command.env("PROGRAM", index.to_string());
        command
    }

    /// Runs one of the programs in an empty folder.
    pub fn run(&self, index: usize, stdin: &str) -> Output {
        let folder = tempfile::tempdir().unwrap();
        let mut command = assert_cmd::Command::from_std(self.command(index));
        command.current_dir(folder.path()).write_stdin(stdin);
        command.timeout(Duration::from_secs(60)).output().unwrap()
    }
}
