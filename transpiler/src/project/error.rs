//! Why a program was not translated.

use std::fmt;
use std::path::Path;

use crate::diagnostic::Diagnostic;

/// The BASIC has errors, or a file cannot be read or written.
///
/// `Debug` shows the same text as `Display`, so that returning it from `main` reads well.
pub struct Error(Fault);

enum Fault {
    Basic(Vec<Diagnostic>),
    Other(String),
}

impl Error {
    pub(crate) fn basic(diagnostics: Vec<Diagnostic>) -> Self {
        Self(Fault::Basic(diagnostics))
    }

    pub(crate) fn other(message: impl Into<String>) -> Self {
        Self(Fault::Other(message.into()))
    }

    pub(crate) fn file(verb: &str, path: &Path, cause: impl fmt::Display) -> Self {
        Self::other(format!("cannot {verb} `{}`: {cause}", path.display()))
    }

    /// The BASIC's errors and warnings; none if the fault lies elsewhere.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        match &self.0 {
            Fault::Basic(diagnostics) => diagnostics,
            Fault::Other(_) => &[],
        }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.0 {
            Fault::Basic(diagnostics) => {
                out.write_str("the BASIC has errors")?;
                diagnostics.iter().try_for_each(|diagnostic| write!(out, "\n\n{}", diagnostic.render(false)))
            }
            Fault::Other(message) => out.write_str(message),
        }
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
