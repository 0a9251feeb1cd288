//! Shows diagnostics.

use std::io::{IsTerminal, Write, stderr};

use bas2rs::{Diagnostic, Severity, Translation};
use serde_json::{Value, json};

use crate::arguments::{Format, Reading};
use crate::{Failure, output};

/// Writes a line to stderr. If that is closed there is nobody to tell.
pub fn say(line: impl std::fmt::Display) {
    let _ = writeln!(stderr(), "{line}");
}

pub struct Reporter {
    format: Format,
    shows_dialect: bool,
    in_colour: bool,
    errors: usize,
    objects: Vec<Value>,
}

fn to_json(diagnostic: &Diagnostic) -> Value {
    json!({
        "severity": diagnostic.severity.to_string(),
        "message": diagnostic.message,
        "label": diagnostic.label,
        "hint": diagnostic.hint,
        "file": diagnostic.file.to_string_lossy(),
        "line": diagnostic.line,
        "column": diagnostic.column,
    })
}

impl Reporter {
    pub fn new(format: Format, reading: &Reading) -> Self {
        let in_colour = stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        Self { format, shows_dialect: reading.dialect.is_none(), in_colour, errors: 0, objects: Vec::new() }
    }

    pub fn add(&mut self, translation: &Translation) {
        if let Some(main) = translation.files.first().filter(|_| self.shows_dialect) {
            say(format_args!("note: reading {} as --dialect {}", main.display(), translation.dialect));
        }
        for diagnostic in &translation.diagnostics {
            self.errors += usize::from(diagnostic.severity == Severity::Error);
            match self.format {
                Format::Human => say(diagnostic.render(self.in_colour) + "\n"),
                Format::Short => say(diagnostic),
                Format::Json => self.objects.push(to_json(diagnostic)),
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
        if self.errors == 0 { Ok(()) } else { Err(Failure::Source) }
    }
}
