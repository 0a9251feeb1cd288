//! Opens source files and those that they include, within limits.

use std::io;
use std::path::PathBuf;

use crate::diagnostic::Problem;
use crate::source::{Encoding, FileId, SourceFile, SourceMap, Span};

const MAX_DEPTH: usize = 32;
/// Bounds the growth of files that each include the next twice.
const MAX_INCLUDES: usize = 4096;

/// What parsing leaves behind besides the tree.
#[derive(Default)]
pub struct Reading {
    /// The file being read, after those that include it.
    open: Vec<PathBuf>,
    /// How many files the module being read has included.
    includes: usize,
    /// One entry for each include that found its file.
    pub included_files: Vec<PathBuf>,
    pub sources: SourceMap,
    pub problems: Vec<Problem>,
}

impl Reading {
    /// Starts on a file. With `anew`, it gets an id of its own even if it has been read before.
    pub fn enter(&mut self, source: &SourceFile, encoding: Encoding, anew: bool) -> FileId {
        let decoded = encoding.decode(&source.bytes);
        let fault = decoded.as_ref().err().copied();
        let add = if anew { SourceMap::add_anew } else { SourceMap::add };
        let file = add(&mut self.sources, &source.path, decoded.unwrap_or_default());
        if let Some((message, hint)) = fault {
            self.problems.push(Problem::error(Span { file, ..Span::default() }, message).hint(hint));
        }
        if self.open.is_empty() {
            self.includes = 0;
        }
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
        if let Some(start) = self.open.iter().position(|open| *open == source.path) {
            let cycle: Vec<_> =
                self.open[start..].iter().chain([&source.path]).map(|path| path.to_string_lossy()).collect();
            return Err(Problem::error(span, "a file includes itself").label(cycle.join(" includes ")));
        }
        if self.open.len() > MAX_DEPTH || self.includes > MAX_INCLUDES {
            let limits = format!("the limits are {MAX_DEPTH} levels and {MAX_INCLUDES} includes in a module");
            return Err(Problem::error(span, "Too many files").label(limits));
        }
        Ok(source)
    }
}
