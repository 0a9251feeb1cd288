//! What is wrong with a BASIC program, as values that a shell renders.

use std::fmt;
use std::ops::Range;
use std::path::PathBuf;

use annotate_snippets::{AnnotationKind, Level, Renderer, Snippet};

use crate::source::{SourceMap, Span};

/// How much of its line a diagnostic keeps on each side.
const CONTEXT_BYTES: usize = 400;
const SYNTAX_ERROR: &str = "Syntax error";

/// How bad a [`Diagnostic`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// No Rust is written.
    Error,
    /// The Rust is written all the same.
    Warning,
}

impl fmt::Display for Severity {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Error => "error",
            Self::Warning => "warning",
        })
    }
}

/// A number with its noun, for a message.
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// Valid BASIC that keeps a program from working as it is, by name.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Obstacle {
    Unsupported(String),
    Foreign(String),
}

/// A diagnostic as the passes make it, before its span is looked up.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub severity: Severity,
    pub span: Span,
    message: String,
    label: Option<String>,
    hint: Option<String>,
    pub obstacle: Option<Box<Obstacle>>,
}

impl Problem {
    /// `message` is the vendor's wording, where there is one.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Error, span, message: message.into(), label: None, hint: None, obstacle: None }
    }

    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    pub fn syntax(span: Span, label: impl Into<String>) -> Self {
        Self::error(span, SYNTAX_ERROR).label(label)
    }

    pub fn is_syntax(&self) -> bool {
        self.message == SYNTAX_ERROR
    }

    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(hint.into()), ..self }
    }

    /// Adds the macro or the include that the faulty text came through.
    pub fn through(&mut self, origin: &str) {
        self.label = Some(self.label.take().map_or(origin.into(), |label| format!("{label} ({origin})")));
    }

    pub fn about(self, obstacle: Obstacle) -> Self {
        Self { obstacle: Some(Box::new(obstacle)), ..self }
    }

    /// Hints at the candidate that `name` is most likely a slip for, if any is close.
    pub fn suggest<'a>(self, name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        let name = name.to_ascii_lowercase();
        let distance = |candidate: &'a str| (strsim::osa_distance(&name, &candidate.to_ascii_lowercase()), candidate);
        // A file may have thousands of both errors and names, so few are compared in full.
        let could_be_close = |candidate: &&str| candidate.len().abs_diff(name.len()) <= name.len() / 3;
        let shares_an_end = |candidate: &&str| {
            let ends =
                |word: &str| [word.bytes().next(), word.bytes().next_back()].map(|end| end.map(|end| end | 0x20));
            ends(candidate).iter().zip(ends(&name)).any(|(own, other)| *own == other)
        };
        match candidates.into_iter().filter(could_be_close).filter(shares_an_end).map(distance).min() {
            Some((distance, near)) if distance > 0 && distance <= name.len() / 3 => {
                self.hint(format!("did you mean `{near}`?"))
            }
            _ => self,
        }
    }

    pub fn resolve(self, sources: &SourceMap) -> Diagnostic {
        let line = sources.line(self.span);
        let (text, line_start) = sources.line_text(line);
        let within_line = |offset: usize| offset.saturating_sub(line_start).min(text.len());
        let highlight = within_line(self.span.start)..within_line(self.span.end.max(self.span.start));
        let column = text[..highlight.start].chars().count() + 1;
        // Every diagnostic has a copy, and a long line can have thousands.
        let shown = text.floor_char_boundary(highlight.start.saturating_sub(CONTEXT_BYTES))
            ..text.ceil_char_boundary(highlight.start + CONTEXT_BYTES);
        let highlight = highlight.start - shown.start..highlight.end.min(shown.end) - shown.start;
        Diagnostic {
            severity: self.severity,
            message: self.message,
            label: self.label,
            hint: self.hint,
            obstacle: self.obstacle.map(|obstacle| *obstacle),
            file: sources.file(line.file).path.clone(),
            line: line.number,
            column,
            source_line: text[shown].to_owned(),
            highlight,
        }
    }
}

/// An error or warning at a line of BASIC. `Display` gives it on one line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the translation.
    pub severity: Severity,
    /// The vendor's wording, where there is one.
    pub message: String,
    /// What is wrong at the caret.
    pub label: Option<String>,
    /// What to try.
    pub hint: Option<String>,
    /// The module, or a file that it includes.
    pub file: PathBuf,
    /// The physical line, counted from 1.
    pub line: usize,
    /// In characters, counted from 1.
    pub column: usize,
    pub(crate) obstacle: Option<Obstacle>,
    source_line: String,
    highlight: Range<usize>,
}

impl Diagnostic {
    /// Hints name the command's flags. This puts another way in's words in their place.
    pub(crate) fn respell(&mut self, [pds, encoding, include, allow_unsupported]: [&str; 4]) {
        let flags = [
            ("--dialect pds", pds),
            ("--encoding", encoding),
            ("-I", include),
            ("--allow-unsupported", allow_unsupported),
        ];
        for (flag, spelling) in flags {
            self.hint = self.hint.take().map(|hint| hint.replace(&format!("`{flag}`"), &format!("`{spelling}`")));
        }
    }

    pub(crate) fn is_foreign_call(&self) -> bool {
        matches!(self.obstacle, Some(Obstacle::Foreign(_)))
    }
    #[cfg(feature = "cli")]
    #[doc(hidden)]
    pub fn to_json(&self) -> serde_json::Value {
        serde_json::json!({
            "severity": self.severity.to_string(),
            "message": self.message,
            "label": self.label,
            "hint": self.hint,
            "file": self.file.to_string_lossy(),
            "line": self.line,
            "column": self.column,
        })
    }

    /// The diagnostic in rustc's style: the BASIC line, a caret and the hint.
    pub fn render(&self, in_colour: bool) -> String {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let caret = AnnotationKind::Primary.span(self.highlight.clone()).label(self.label.as_deref());
        let snippet = Snippet::source(&self.source_line).line_start(self.line).path(self.file.to_string_lossy());
        let mut group = level.primary_title(&self.message).element(snippet.annotation(caret));
        if let Some(hint) = &self.hint {
            group = group.element(Level::HELP.message(hint));
        }
        if in_colour { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{}:{}: {}: {}", self.file.display(), self.line, self.column, self.severity, self.message)?;
        self.label.iter().try_for_each(|label| write!(out, ": {label}"))
    }
}
