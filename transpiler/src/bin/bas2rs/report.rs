//! Shows diagnostics.

use std::collections::HashSet;
use std::io::{IsTerminal, Write, stderr};

use bas2rs::Severity;
use bas2rs::internal::Translation;
use serde_json::Value;

use crate::arguments::Format;
use crate::{Failure, output};

/// Writes a line to stderr. If that is closed there is nobody to tell.
pub fn say(line: impl std::fmt::Display) {
    let _ = writeln!(stderr(), "{line}");
}

pub struct Reporter {
    format: Format,
    /// Why programs could not be read. One bad `bas2rs.toml` is the reason for many.
    unread: HashSet<String>,
    /// A file that several programs use has its faults once.
    shown: HashSet<String>,
    in_colour: bool,
    errors: usize,
    objects: Vec<Value>,
}

impl Reporter {
    pub fn new(format: Format) -> Self {
        let in_colour = stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Self { format, unread: HashSet::new(), shown: HashSet::new(), in_colour, errors: 0, objects: Vec::new() }
    }

    pub fn add_unread(&mut self, error: &bas2rs::Error) {
        if self.unread.insert(error.to_string()) {
            say(format_args!("error: {error}"));
        }
    }

    pub fn add(&mut self, translation: &Translation, shows_dialect: bool) {
        if let Some(main) = translation.files.first().filter(|_| shows_dialect) {
            say(format_args!("note: reading {} as --dialect {}", main.display(), translation.dialect));
        }
        for diagnostic in translation.diagnostics.iter().filter(|diagnostic| self.shown.insert(diagnostic.to_string()))
        {
            self.errors += usize::from(diagnostic.severity == Severity::Error);
            match self.format {
                Format::Human => say(diagnostic.render(self.in_colour) + "\n"),
                Format::Short => say(diagnostic),
                Format::Json => self.objects.push(diagnostic.to_json()),
            }
        }
    }

    /// Fails if there were errors.
    pub fn finish(self) -> Result<(), Failure> {
        match (self.format, self.errors) {
            (Format::Json, _) => output::print(&format!("{}\n", Value::Array(self.objects)))?,
            (Format::Human, 2..) => say(format_args!("{} errors", self.errors)),
            _ => {}
        }
        match self.errors {
            _ if !self.unread.is_empty() => Err(Failure::Unread),
            0 => Ok(()),
            _ => Err(Failure::Source),
        }
    }
}
