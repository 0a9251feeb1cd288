//! Opens source files and those that they include, within limits.

use std::io;
use std::path::PathBuf;

use crate::diagnostic::Problem;
use crate::source::{Doubt, Encoding, FileId, SourceFile, SourceMap, Span};

const MAX_DEPTH: usize = 32;
/// Bounds the growth of files that each include the next twice.
const MAX_INCLUDES: usize = 4096;
const MAX_INCLUDED_BYTES: usize = 16 << 20;
const MAX_LINES: usize = 250_000;
/// Room for the longest string that QuickBASIC has.
const MAX_LINE_BYTES: usize = 64 << 10;

/// What parsing leaves behind besides the tree.
#[derive(Default)]
pub struct Reading {
    /// The file being read, after those that include it.
    open: Vec<PathBuf>,
    /// How many files the module being read has included.
    includes: usize,
    included_bytes: usize,
    /// The dialect's own code page, unless that is 437.
    pub usual_encoding: Option<Encoding>,
    /// One entry for each include that found its file.
    pub included_files: Vec<PathBuf>,
    pub sources: SourceMap,
    pub problems: Vec<Problem>,
}

/// The index of the first line that is not to be parsed, and why.
fn refusal(text: &str) -> Option<(usize, &'static str, &'static str)> {
    text.lines().enumerate().find_map(|(index, line)| match () {
        () if line.contains('\0') => Some((index, "this file is not text", "this line holds a NUL")),
        () if line.len() > MAX_LINE_BYTES => Some((index, "Line too long", "the limit is 65,536 bytes")),
        () if index == MAX_LINES => Some((index, "this file is too large", "the limit is 250,000 lines")),
        () => None,
    })
}

fn doubtful(span: Span, Doubt { chosen: (chosen, own), rival: (rival, other), .. }: &Doubt) -> Problem {
    Problem::warning(span, "the encoding of this file is ambiguous")
        .label(format!("it is read as {}, where this is `{own}`; in {} it is `{other}`", chosen.name(), rival.name()))
        .hint("name the right one with `--encoding`")
}

impl Reading {
    /// Starts on a file. With `anew`, it gets an id of its own even if it has been read before.
    pub fn enter(&mut self, source: &SourceFile, encoding: Encoding, anew: bool) -> FileId {
        if self.open.is_empty() {
            (self.includes, self.included_bytes) = (0, 0);
        }
        let add = if anew { SourceMap::add_anew } else { SourceMap::add };
        let file = match encoding.read(&source.bytes, self.usual_encoding.unwrap_or(Encoding::Cp437)) {
            Ok((text, doubt)) => {
                let refusal = refusal(&text);
                // With only its line ends left, nothing of it is parsed, and the refusal still has its line.
                let text = if refusal.is_some() { text.replace(|character| character != '\n', "") } else { text };
                let file = add(&mut self.sources, &source.path, text);
                let at = |start| Span { file, start, end: start };
                let problem = refusal.map(|(line, message, label)| Problem::error(at(line), message).label(label));
                self.problems.extend(problem.or(doubt.map(|doubt| doubtful(at(doubt.offset), &doubt))));
                file
            }
            Err((message, hint)) => {
                let file = add(&mut self.sources, &source.path, String::new());
                self.problems.push(Problem::error(Span { file, ..Span::default() }, message).hint(hint));
                file
            }
        };
        self.open.push(source.path.clone());
        file
    }

    pub fn leave(&mut self) {
        self.open.pop();
    }

    /// The file that the include of `name` at `span` has `loaded`, if it may be read. `hint` says how to find it.
    pub fn admit(
        &mut self,
        name: &str,
        span: Span,
        loaded: io::Result<SourceFile>,
        hint: &str,
    ) -> Result<SourceFile, Problem> {
        let source = loaded.map_err(|error| match error.kind() {
            io::ErrorKind::NotFound => Problem::error(span, "File not found")
                .label(format!("there is no `{name}` beside this file"))
                .hint(hint),
            _ => Problem::error(span, "Path/File access error").label(format!("`{name}`: {error}")),
        })?;
        self.included_files.push(source.path.clone());
        self.includes += 1;
        self.included_bytes += source.bytes.len();
        if let Some(start) = self.open.iter().position(|open| *open == source.path) {
            let cycle: Vec<_> =
                self.open[start..].iter().chain([&source.path]).map(|path| path.to_string_lossy()).collect();
            return Err(Problem::error(span, "a file includes itself").label(cycle.join(" includes ")));
        }
        if self.open.len() > MAX_DEPTH || self.includes > MAX_INCLUDES || self.included_bytes > MAX_INCLUDED_BYTES {
            let limits =
                format!("the limits are {MAX_DEPTH} levels, and in a module {MAX_INCLUDES} includes of 16 MiB in all");
            return Err(Problem::error(span, "Too many files").label(limits));
        }
        Ok(source)
    }
}
