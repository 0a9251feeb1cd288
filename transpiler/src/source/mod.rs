//! Source files as text, and places in them.

mod encoding;
mod guess;
mod tokenised;

use std::io;
use std::path::{Path, PathBuf};

pub use encoding::Encoding;
pub(crate) use guess::Doubt;

/// Ten times the largest real file that we know of.
pub(crate) const MAX_FILE_BYTES: usize = 8 << 20;

/// A BASIC file as it was saved.
#[derive(Clone, Debug)]
pub struct SourceFile {
    /// For diagnostics, and for finding what it includes.
    pub path: PathBuf,
    /// In any [`Encoding`].
    pub bytes: Vec<u8>,
}

/// Finds the files that a program includes, so that translating does no I/O of its own.
pub trait Includes: Sync {
    /// The file that `name` means where the file at `from` says it.
    fn load(&self, name: &str, from: &Path) -> io::Result<SourceFile>;

    /// The same for a VMS file name, such as `SOURCE:[GL.OPEN]CHART.HB`.
    fn load_vms(&self, name: &str, from: &Path) -> io::Result<SourceFile> {
        self.load(name, from)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct FileId(pub usize);

/// A range of bytes in one file's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end, ..self }
    }
}

/// A physical line, counted from 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Line {
    pub file: FileId,
    pub number: usize,
}

#[derive(Clone)]
pub(crate) struct Text {
    pub path: PathBuf,
    /// Every line ends in LF.
    pub text: String,
    line_starts: Vec<usize>,
}

impl Text {
    pub fn file_name(&self) -> String {
        self.path.file_name().unwrap_or_default().to_string_lossy().into_owned()
    }
}

#[derive(Clone, Default)]
pub(crate) struct SourceMap {
    pub files: Vec<Text>,
}

impl SourceMap {
    /// A file that is included again keeps its id.
    pub fn add(&mut self, path: &Path, text: String) -> FileId {
        let known = self.files.iter().position(|file| file.path == path && file.text == text);
        known.map_or_else(|| self.add_anew(path, text), FileId)
    }

    /// For code that is included again, so that each copy has lines of its own.
    pub fn add_anew(&mut self, path: &Path, text: String) -> FileId {
        let line_starts = [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        self.files.push(Text { path: path.to_owned(), text, line_starts });
        FileId(self.files.len() - 1)
    }

    pub fn file(&self, id: FileId) -> &Text {
        &self.files[id.0]
    }

    pub fn line(&self, span: Span) -> Line {
        let number = self.file(span.file).line_starts.partition_point(|&start| start <= span.start);
        Line { file: span.file, number }
    }

    /// The text of `line`, and the offset at which it starts.
    pub fn line_text(&self, line: Line) -> (&str, usize) {
        let file = self.file(line.file);
        let start = file.line_starts[line.number - 1];
        (file.text[start..].split('\n').next().unwrap_or_default(), start)
    }
}
