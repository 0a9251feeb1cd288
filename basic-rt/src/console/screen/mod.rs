//! The text screen: ANSI sequences on a terminal, and plain UTF-8 anywhere else.

mod statements;

use std::io::{IsTerminal, Write};

use crate::files::io_error;
use crate::print::Page;
use crate::stop::{Cause, Result, Stop};
use crate::text::code_page::CodePage;

const BUFFER_BYTES: usize = 8192;
const TAB_STOP: usize = 8;
/// DOS numbers its colours blue, green, red; ANSI red, green, blue.
pub(crate) const ANSI_COLOURS: [u8; 8] = [0, 4, 2, 6, 1, 5, 3, 7];

pub(crate) struct Screen {
    out: Box<dyn Write + Send>,
    pub is_terminal: bool,
    code_page: CodePage,
    /// UTF-8 that has yet to be written.
    pub buffer: Vec<u8>,
    /// A failed write, kept until a statement can report it.
    failure: Option<Stop>,
    /// The first failure. Whatever came after it would have a hole before it, so that fails too.
    lost_to: Option<Stop>,
    /// These count from 0. The column equals the width while a wrap is due.
    row: usize,
    column: usize,
    /// Off a terminal the cursor cannot go back, so LOCATE only notes where the
    /// text ends, and the next text catches up with line ends and spaces.
    text_end: Option<(usize, usize)>,
    width: usize,
    height: usize,
    needs_reset: bool,
    /// The output is a host's.
    #[cfg_attr(
        not(any(feature = "audio", feature = "graphics", feature = "shell")),
        allow(dead_code, reason = "for devices")
    )]
    pub is_hosted: bool,
    /// Once there is one it has the cursor, and all else here is for plain output.
    #[cfg(feature = "screen")]
    pub pc: Option<Box<crate::pc::Pc>>,
}

impl Screen {
    /// With no `out` it is the process's.
    pub fn new(out: Option<Box<dyn Write + Send>>, code_page: CodePage) -> Self {
        Self {
            code_page,
            is_terminal: out.is_none() && std::io::stdout().is_terminal(),
            is_hosted: out.is_some(),
            #[cfg(feature = "screen")]
            pc: None,
            out: out.unwrap_or_else(|| Box::new(std::io::stdout())),
            lost_to: None,
            buffer: Vec::new(),
            failure: None,
            row: 0,
            column: 0,
            text_end: None,
            width: 80,
            height: 25,
            needs_reset: false,
        }
    }

    fn write_out(&mut self) {
        if self.buffer.is_empty() {
            return;
        }
        if self.lost_to.is_none()
            && let Err(error) = self.out.write_all(&self.buffer).and_then(|()| self.out.flush())
        {
            self.lost_to = io_error(&error).code().map(|code| Stop::of(Cause::OutputLost(code)));
        }
        self.failure = self.lost_to.or(self.failure);
        self.buffer.clear();
    }

    pub fn flush(&mut self) -> Result {
        self.write_out();
        self.failure.take().map_or(Ok(()), Err)
    }

    pub fn make_room(&mut self) -> Result {
        if self.buffer.len() >= BUFFER_BYTES || self.failure.is_some() { self.flush() } else { Ok(()) }
    }

    pub fn show_if_watched(&mut self) {
        if self.is_terminal {
            self.write_out();
        }
    }

    /// Leaves the terminal with its own colours and a visible cursor.
    pub fn finish(&mut self) -> Result {
        if std::mem::take(&mut self.needs_reset) {
            self.escape(format_args!("0m\x1b[?25h"));
        }
        self.flush()
    }

    pub fn escape(&mut self, sequence: core::fmt::Arguments) {
        if self.is_terminal {
            let _ = write!(self.buffer, "\x1b[{sequence}");
            self.write_out();
        }
    }

    fn next_row(&mut self) {
        self.column = 0;
        self.row = (self.row + 1).min(self.height - 1);
    }

    /// Follows the cursor over an answer. `echoed` is its length if a terminal showed it.
    pub fn answered(&mut self, echoed: Option<usize>, stays_on_line: bool) {
        match echoed {
            Some(length) if stays_on_line => {
                self.escape(format_args!("A"));
                self.move_to(self.row, (self.column + length) % self.width);
            }
            None if stays_on_line => {}
            _ => {
                self.text_end = None;
                self.next_row();
            }
        }
    }

    fn move_to(&mut self, row: usize, column: usize) {
        if self.is_terminal {
            // Only a new row is absolute: before a CLS, ours need not be the terminal's.
            self.escape(format_args!("{}G", column + 1));
        } else {
            self.text_end.get_or_insert((self.row, self.column));
        }
        (self.row, self.column) = (row, column);
    }

    /// Puts the cursor at any cell, counted from 0.
    #[cfg(feature = "br")]
    pub fn go_to(&mut self, row: usize, column: usize) {
        self.escape(format_args!("{}d", row + 1));
        self.move_to(row, column);
    }

    fn catch_up(&mut self) {
        let Some((row, mut column)) = self.text_end.take() else { return };
        if column > 0 && (row != self.row || column > self.column) {
            self.buffer.push(b'\n');
            column = 0;
        }
        self.buffer.resize(self.buffer.len() + self.column - column, b' ');
    }

    fn clear(&mut self) {
        self.escape(format_args!("2J\x1b[H"));
        self.move_to(0, 0);
    }

    fn end_line(&mut self) {
        self.text_end = None;
        // A terminal may be in raw mode, where a line feed keeps its column.
        self.buffer.extend_from_slice(if self.is_terminal { b"\r\n" } else { b"\n" });
        self.next_row();
    }

    fn show(&mut self, byte: u8) {
        if self.column >= self.width {
            self.end_line();
        }
        self.catch_up();
        match byte {
            b' '..=b'~' => self.buffer.push(byte),
            _ => self.buffer.extend(self.code_page.glyph(byte).encode_utf8(&mut [0; 4]).as_bytes()),
        }
        self.column += 1;
    }

    fn beep(&mut self) {
        if self.is_terminal {
            self.buffer.push(7);
        }
    }

    pub fn set_width(&mut self, width: usize) {
        self.width = width;
    }
}

#[cfg(feature = "screen")]
impl Screen {
    /// Gives up a terminal. What is printed then goes nowhere but to the machine.
    pub fn hand_over(&mut self) -> Option<Box<dyn Write + Send>> {
        self.write_out();
        std::mem::take(&mut self.is_terminal).then(|| std::mem::replace(&mut self.out, Box::new(std::io::sink())))
    }

    pub fn take_back(&mut self, out: Box<dyn Write + Send>) {
        self.buffer.clear();
        (self.out, self.is_terminal, self.text_end, self.column) = (out, true, None, 0);
    }

    /// The machine's cursor has jumped.
    pub fn follow(&mut self, (row, column): (usize, usize), width: usize, height: usize) {
        (self.width, self.height) = (width, height);
        if (row, column) != (self.row, self.column) {
            self.move_to(row, column);
        }
    }

    /// An answer that plain output does not show has left the machine's cursor here.
    pub fn answered_at(&mut self, cursor: (usize, usize)) {
        ((self.row, self.column), self.text_end) = (cursor, None);
    }

    /// Prints on the machine too, if there is one.
    #[inline]
    fn mirror(&mut self, bytes: &[u8]) {
        if let Some(pc) = &mut self.pc {
            let (cursor, outcome) = pc.put(bytes);
            self.failure = self.failure.or(outcome.err());
            if self.text_end.is_none() && cursor.1 != self.column {
                self.text_end = Some((self.row, self.column));
            }
            (self.row, self.column) = cursor;
        }
    }
}

impl Page for Screen {
    fn column(&self) -> usize {
        self.column
    }

    fn width(&self) -> Option<usize> {
        Some(self.width)
    }

    fn put(&mut self, bytes: &[u8]) {
        for (index, &byte) in bytes.iter().enumerate() {
            match byte {
                7 => self.beep(),
                b'\t' => (self.column % TAB_STOP..TAB_STOP).for_each(|_| self.show(b' ')),
                b'\n' if bytes[..index].ends_with(b"\r") => {}
                b'\n' | b'\r' => self.end_line(),
                12 => self.clear(),
                _ => self.show(byte),
            }
        }
        #[cfg(feature = "screen")]
        self.mirror(bytes);
    }

    fn new_line(&mut self) {
        self.end_line();
        #[cfg(feature = "screen")]
        self.mirror(b"\r");
    }
}
