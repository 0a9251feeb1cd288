//! Translating from `build.rs`.

use std::fs;
use std::path::{Path, PathBuf};

use super::error::Error;
use super::settings::Settings;
use crate::translate::{Analysis, translate_with};
use crate::{Dialect, Encoding, States};

/// Translates a program of one module into `OUT_DIR`: `src/LEDGER.BAS` becomes `ledger.rs`.
///
/// This is [`Builder::compile`] with no options.
pub fn compile(main: impl AsRef<Path>) -> Result<(), Error> {
    Builder::new().compile(main)
}

/// The options of [`compile`]. What is not set here comes from the nearest `bas2rs.toml`.
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # std::env::set_current_dir(&folder)?;
/// # std::fs::create_dir("basic")?;
/// # std::fs::write("basic/payroll.bas", "CALL Tax")?;
/// # std::fs::write("basic/tax.bas", "SUB Tax: END SUB")?;
/// bas2rs::Builder::new()
///     .dialect(bas2rs::Dialect::Pds)
///     .include("basic/headers")
///     .module("basic/tax.bas")
/// #   .output(folder.path().join("payroll.rs"))
///     .compile("basic/payroll.bas")?;
/// # assert!(std::fs::read_to_string("payroll.rs")?.contains("pub fn tax("));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Builder {
    settings: Settings,
    modules: Vec<PathBuf>,
    output: Option<PathBuf>,
}

/// Each line is a command to Cargo, so no text may start one of its own.
fn tell_cargo(command: &str, text: &str) {
    text.lines().for_each(|line| println!("cargo::{command}={line}"));
}

impl Builder {
    /// One with every default.
    pub fn new() -> Self {
        Self::default()
    }

    /// Which BASIC this is. By default it is detected.
    pub fn dialect(mut self, dialect: Dialect) -> Self {
        self.settings.dialect = Some(dialect);
        self
    }

    /// The encoding of the source files.
    pub fn encoding(mut self, encoding: Encoding) -> Self {
        self.settings.encoding = Some(encoding);
        self
    }

    /// Adds a folder to look in for included files.
    pub fn include(mut self, folder: impl Into<PathBuf>) -> Self {
        self.settings.include_folders.push(folder.into());
        self
    }

    /// Adds a module to the program, after the main one.
    pub fn module(mut self, path: impl Into<PathBuf>) -> Self {
        self.modules.push(path.into());
        self
    }

    /// The shape of the Rust.
    pub fn states(mut self, states: States) -> Self {
        self.settings.states = states;
        self
    }

    /// Makes a construct that cannot be translated a warning, and error 73 if it is reached.
    pub fn allow_unsupported(mut self, allows: bool) -> Self {
        self.settings.allow_unsupported = allows;
        self
    }

    /// The `.rs` file to write, relative to `OUT_DIR`. By default it has the main module's name, in lower case.
    pub fn output(mut self, file: impl Into<PathBuf>) -> Self {
        self.output = Some(file.into());
        self
    }

    /// Translates the program whose main module, or `.MAK` list, is `main`.
    ///
    /// Cargo shows any warnings, and runs the script again when a module, an include or `bas2rs.toml` changes.
    pub fn compile(&self, main: impl AsRef<Path>) -> Result<(), Error> {
        let main = main.as_ref();
        let output = self.output_path(main)?;
        let loaded = self.settings.load(&[&[main.to_owned()], &self.modules[..]].concat())?;
        let (mut translation, rust) =
            translate_with(&loaded.modules, &loaded.options, &loaded.includes, Analysis::library);
        for file in translation.files.iter().chain(&loaded.consulted) {
            tell_cargo("rerun-if-changed", &file.to_string_lossy());
        }
        let methods =
            ["Builder::dialect(Dialect::Pds)", "Builder::encoding", "Builder::include", "Builder::allow_unsupported"];
        translation.diagnostics.iter_mut().for_each(|diagnostic| diagnostic.respell(methods));
        let Some(rust) = rust else { return Err(Error::basic(translation.diagnostics)) };
        for warning in &translation.diagnostics {
            tell_cargo("warning", warning.render(false).trim_start_matches("warning: "));
        }
        let folder = output.parent().unwrap_or(&output);
        fs::create_dir_all(folder)
            .and_then(|()| fs::write(&output, rust))
            .map_err(|error| Error::file("write", &output, error))
    }

    fn output_path(&self, main: &Path) -> Result<PathBuf, Error> {
        let stem = main.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
        let file = self.output.clone().unwrap_or_else(|| format!("{stem}.rs").into());
        if file.extension().is_none_or(|extension| extension != "rs") {
            return Err(Error::file("write", &file, "its name does not end in `.rs`"));
        }
        match std::env::var_os("OUT_DIR") {
            _ if file.is_absolute() => Ok(file),
            Some(folder) => Ok(Path::new(&folder).join(file)),
            None => {
                Err(Error::other("OUT_DIR is not set: call this from `build.rs`, or give `output` an absolute path"))
            }
        }
    }
}
