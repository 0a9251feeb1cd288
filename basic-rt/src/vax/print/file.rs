//! Lines of a text file. The bytes go in as they are, and what reaches the margin goes on in the next line.

use crate::print::{Page, may_end_line};
use crate::vax::rms::text::TextLine;

pub(super) struct FilePage<'a> {
    pub line: &'a mut TextLine,
    pub bytes: &'a mut Vec<u8>,
}

impl Page for FilePage<'_> {
    fn column(&self) -> usize {
        self.line.column
    }

    fn width(&self) -> Option<usize> {
        self.line.margin
    }

    fn put(&mut self, bytes: &[u8]) {
        let fits = self.line.margin.is_none_or(|margin| self.line.column + bytes.len() <= margin);
        if fits && !may_end_line(bytes) {
            self.line.column += bytes.len();
            return self.bytes.extend_from_slice(bytes);
        }
        for &byte in bytes {
            let ends_line = matches!(byte, b'\r' | b'\n');
            if !ends_line && self.line.margin.is_some_and(|margin| self.line.column >= margin) {
                self.new_line();
            }
            self.bytes.push(byte);
            self.line.column = if ends_line { 0 } else { self.line.column + 1 };
        }
    }

    fn new_line(&mut self) {
        self.bytes.push(b'\n');
        self.line.column = 0;
    }
}
