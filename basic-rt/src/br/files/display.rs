//! Display files: lines of text, in pages.

use std::fs::File;
use std::io::{BufRead, BufReader, Seek, Write};

use crate::br::errors::{END_OF_FILE, from_io};
use crate::br::{ANY_LENGTH, Result};
use crate::files::sequential::BYTE_ORDER_MARK;

const CTRL_Z: u8 = 0x1A;
const BUFFER: usize = 1 << 14;

pub struct Display {
    /// `None` for a printer that is shown on the screen.
    pub file: Option<BufReader<File>>,
    pub width: usize,
    pub line_end: &'static [u8],
    /// Zero for no pages.
    pub page_length: usize,
    pub lines_on_page: usize,
    pub column: usize,
    pub filler: Option<u8>,
    pub unwritten: Vec<u8>,
    /// Whether others may be reading as it grows, so that nothing is held back.
    pub is_watched: bool,
}

impl Display {
    pub fn end_statement(&mut self) -> Result {
        if self.is_watched || self.unwritten.len() >= BUFFER { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> Result {
        let written = self.file.iter_mut().try_for_each(|file| file.get_mut().write_all(&self.unwritten));
        self.unwritten.clear();
        written.map_err(from_io)
    }

    /// Ends a line that was left open.
    pub fn finish(&mut self) -> Result {
        if std::mem::take(&mut self.column) > 0 {
            self.unwritten.extend(self.line_end);
        }
        self.flush()
    }

    /// With no line ends, a line is as much as its variable holds.
    pub fn line(&mut self, limit: usize) -> Result<Vec<u8>> {
        let (file, mut line) = (self.file.as_mut().ok_or(END_OF_FILE)?, Vec::new());
        if self.line_end.is_empty() {
            std::io::Read::read_to_end(&mut std::io::Read::take(file, limit as u64), &mut line).map_err(from_io)?;
            return if line.is_empty() { Err(END_OF_FILE) } else { Ok(line) };
        }
        std::io::Read::take(file, ANY_LENGTH as u64).read_until(b'\n', &mut line).map_err(from_io)?;
        if line.starts_with(BYTE_ORDER_MARK) {
            line.drain(..BYTE_ORDER_MARK.len());
        }
        if matches!(line[..], [] | [CTRL_Z]) {
            return Err(END_OF_FILE);
        }
        for end in [CTRL_Z, b'\n', b'\r'] {
            line.pop_if(|last| *last == end);
        }
        Ok(line)
    }

    pub fn rewind(&mut self, empties: bool) -> Result {
        (self.lines_on_page, self.column) = (0, 0);
        self.flush()?;
        let Some(file) = &mut self.file else { return Ok(()) };
        file.rewind().and_then(|()| if empties { file.get_ref().set_len(0) } else { Ok(()) }).map_err(from_io)
    }
}

impl Drop for Display {
    fn drop(&mut self) {
        // Whoever could report a failure has finished it already.
        let _ = self.finish();
    }
}
