//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use bas2rs::{Dialect, Disk, Encoding, Options, Profile, States};
use clap::{Args, Parser, ValueEnum};

const STATUSES: &str = "\
Exit status:
  0  done
  1  the BASIC source has errors
  2  wrong call, or a file cannot be read or written
  3  the Rust toolchain is missing, or rejected the translation";

/// Turns legacy BASIC into Rust that behaves the same
#[derive(Parser)]
#[command(name = "bas2rs", version, after_help = STATUSES)]
pub enum Command {
    /// Translate, compile and run a program; the exit status is the program's
    Run {
        /// The program's modules, the main one first
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        compiling: Compiling,
        /// What the program gets as COMMAND$
        #[arg(last = true, value_name = "ARGS")]
        arguments: Vec<OsString>,
    },
    /// Make an executable
    Build {
        /// The program's modules, the main one first
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Where to put it
        #[arg(short, long, value_name = "EXE")]
        output: PathBuf,
        #[command(flatten)]
        reading: Reading,
        #[command(flatten)]
        compiling: Compiling,
    },
    /// Write the Rust source
    Emit {
        /// The program's modules, the main one first
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Where to write it, in place of stdout
        #[arg(short, long, value_name = "OUT.rs")]
        output: Option<PathBuf>,
        #[command(flatten)]
        reading: Reading,
    },
    /// Report errors and warnings, and write nothing
    Check {
        /// The modules of one program, or folders in which each .bas file is a program
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// How to show the diagnostics
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        #[command(flatten)]
        reading: Reading,
    },
}

#[derive(Args)]
pub struct Reading {
    /// Which BASIC this is; without it, the dialect is detected and shown
    #[arg(long, value_enum, ignore_case = true)]
    pub dialect: Option<Dialect>,
    /// Another folder to look in for included files
    #[arg(short = 'I', long = "include", value_name = "DIR")]
    include_folders: Vec<PathBuf>,
    /// The encoding of the source files
    #[arg(long, value_enum, default_value_t, ignore_case = true)]
    encoding: Encoding,
    /// How many states each procedure's machine has
    #[arg(long, value_enum, default_value_t)]
    states: States,
    /// Warn of what cannot be translated, and raise a BASIC error if it is reached
    #[arg(long)]
    allow_unsupported: bool,
}

impl Reading {
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        options.dialect = self.dialect;
        options.encoding = self.encoding;
        options.states = self.states;
        options.allow_unsupported = self.allow_unsupported;
        options
    }

    pub fn includes(&self) -> Disk {
        Disk { folders: self.include_folders.clone() }
    }
}

#[derive(Args)]
pub struct Compiling {
    /// Optimise the program fully, which takes longer to compile
    #[arg(long)]
    release: bool,
}

impl Compiling {
    pub fn profile(&self) -> Profile {
        if self.release { Profile::Release } else { Profile::Debug }
    }
}

#[derive(Clone, Copy, Default, PartialEq, Eq, ValueEnum)]
pub enum Format {
    /// The line, a caret and a hint, on stderr
    #[default]
    Human,
    /// One line each, on stderr
    Short,
    /// One array of objects, on stdout
    Json,
}
