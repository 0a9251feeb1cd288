//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;

use bas2rs::internal::{Named, Profile, Settings};
use bas2rs::{Dialect, Encoding, States};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, ValueEnum, ValueHint};

const STATUSES: &str = "\
Exit status:
  0  done
  1  the BASIC source has errors
  2  wrong call, or a file cannot be read or written
  3  the Rust toolchain is missing, or rejected the translation

A bas2rs.toml beside the sources, or in a folder above them, can hold `dialect`, `encoding`, `include` and `logicals`.";

/// Turns legacy BASIC into Rust that behaves the same
#[derive(Parser)]
#[command(name = "bas2rs", version, after_help = STATUSES)]
pub enum Command {
    /// Translate, compile and run a program; the exit status is the program's
    Run {
        /// The program's modules, the main one first, or its .MAK list
        #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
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
        /// The program's modules, the main one first, or its .MAK list
        #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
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
        /// The program's modules, the main one first, or its .MAK list
        #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
        files: Vec<PathBuf>,
        /// Where to write it, in place of stdout
        #[arg(short, long, value_name = "OUT.rs")]
        output: Option<PathBuf>,
        #[command(flatten)]
        reading: Reading,
    },
    /// Report errors and warnings, and write nothing
    Check {
        /// The modules of one program, .MAK lists, or folders to search
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// How to show the diagnostics
        #[arg(long, value_enum, default_value_t)]
        format: Format,
        #[command(flatten)]
        reading: Reading,
    },
    /// Write a Cargo project that needs no bas2rs, and a report
    Migrate {
        /// The modules of one program, .MAK lists, or folders to search
        #[arg(required = true, value_name = "PATH")]
        paths: Vec<PathBuf>,
        /// The project's folder, which must be new or empty
        #[arg(short, long, value_name = "DIR", value_hint = ValueHint::DirPath)]
        output: PathBuf,
        /// Write into a folder that is not empty, replacing files of the same names
        #[arg(long)]
        force: bool,
        #[command(flatten)]
        reading: Reading,
    },
    /// Load, dump or describe a relative or indexed data file
    #[command(subcommand)]
    Records(crate::records::Task),
    /// Print a script that completes this command in a shell
    Completions {
        /// The shell that will load it
        shell: clap_complete::Shell,
    },
}

fn one_of<T: Named + Send + Sync>() -> impl TypedValueParser<Value = T> {
    let value =
        |&(name, _, help): &(&'static str, T, &'static str)| PossibleValue::new(name).help(help).hide(help.is_empty());
    PossibleValuesParser::new(T::NAMES.iter().map(value)).try_map(|name| T::from_name(&name))
}

#[derive(Args)]
pub struct Reading {
    /// Which BASIC this is; without it, the dialect is detected and shown
    #[arg(long, value_parser = one_of::<Dialect>(), ignore_case = true)]
    dialect: Option<Dialect>,
    /// Another folder to look in for included files
    #[arg(short = 'I', long = "include", value_name = "DIR", value_hint = ValueHint::DirPath)]
    include_folders: Vec<PathBuf>,
    /// The encoding of the source files [default: auto]
    #[arg(long, value_parser = one_of::<Encoding>(), ignore_case = true)]
    encoding: Option<Encoding>,
    /// How many states each procedure's machine has
    #[arg(long, value_parser = one_of::<States>(), default_value = "needed")]
    states: States,
    /// Warn of what cannot be translated, and raise a BASIC error if it is reached
    #[arg(long)]
    allow_unsupported: bool,
}

impl Reading {
    pub fn settings(self) -> Settings {
        let Self { dialect, include_folders, encoding, states, allow_unsupported } = self;
        Settings { dialect, encoding, include_folders, states, allow_unsupported, ..Settings::default() }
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
