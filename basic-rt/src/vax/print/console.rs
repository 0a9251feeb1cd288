//! The console as a DEC terminal. A real terminal gets the control characters; anything else gets plain text.

use crate::console::screen::Screen;
use crate::print::Page;
use crate::runtime::Runtime;
use crate::text::code_page::CodePage::Multinational;
use crate::vax::rms::text::TextLine;

const USUAL_WIDTH: usize = 80;
const FORM_FEED: u8 = 12;
const ESCAPE: u8 = 27;

/// How far an escape sequence has got. One may be printed in several items.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Sequence {
    #[default]
    Outside,
    Escape,
    /// After `ESC (` or its like.
    Intermediate,
    /// After `ESC [`.
    Parameters,
    /// After `ESC P` or its like, until `ESC \` or BEL.
    Payload,
}

impl Sequence {
    /// Takes in `byte`, and tells whether it is part of a sequence.
    fn takes(&mut self, byte: u8) -> bool {
        *self = match (*self, byte) {
            (_, ESCAPE) => Self::Escape,
            (_, 0x9B) | (Self::Escape, b'[') => Self::Parameters,
            (_, 0x90 | 0x9D..=0x9F) | (Self::Escape, b'P' | b']' | b'^' | b'_') => Self::Payload,
            (Self::Outside, _) => return false,
            (Self::Payload, 7 | 0x9C) => Self::Outside,
            (Self::Payload, _) => Self::Payload,
            (_, ..b' ') => return false,
            (Self::Escape | Self::Intermediate, b' '..=b'/') => Self::Intermediate,
            (Self::Parameters, b' '..=b'?') => Self::Parameters,
            _ => Self::Outside,
        };
        true
    }
}

fn takes_a_column(byte: u8) -> bool {
    matches!(byte, b'\t' | b' '..=b'~' | 0xA0..)
}

#[derive(Default)]
pub(crate) struct Console {
    /// Set on first use, so that no other dialect's program asks a terminal for its width.
    line: Option<TextLine>,
    sequence: Sequence,
    /// Plain text cannot be printed over, so after a lone CR the next text starts a new line.
    owes_line_end: bool,
}

pub(super) struct ConsolePage<'a> {
    pub screen: &'a mut Screen,
    pub line: &'a mut TextLine,
    sequence: &'a mut Sequence,
    owes_line_end: &'a mut bool,
}

#[cfg(feature = "terminal")]
fn terminal_width() -> Option<usize> {
    crossterm::terminal::size().ok().map(|(columns, _)| columns.into()).filter(|&columns| columns > 0)
}

#[cfg(not(feature = "terminal"))]
fn terminal_width() -> Option<usize> {
    None
}

impl Runtime {
    pub(super) fn console_page(&mut self) -> ConsolePage<'_> {
        let Console { line, sequence, owes_line_end } = &mut self.vax.console;
        let width = || self.screen.is_terminal.then(terminal_width).flatten().unwrap_or(USUAL_WIDTH);
        let line = line.get_or_insert_with(|| TextLine { column: 0, margin: Some(width()) });
        ConsolePage { screen: &mut self.screen, line, sequence, owes_line_end }
    }
}

impl ConsolePage<'_> {
    fn send(&mut self, byte: u8) {
        match byte {
            ..0x80 => self.screen.buffer.push(byte),
            // A terminal that reads UTF-8 knows the 8-bit controls best in their 7-bit form.
            0x80..0xA0 => self.screen.buffer.extend([ESCAPE, byte - 0x40]),
            _ => self.screen.buffer.extend(Multinational.character(byte).encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }

    fn show(&mut self, byte: u8) {
        let is_at_margin = self.line.margin.is_some_and(|margin| self.line.column >= margin);
        if *self.owes_line_end || self.screen.is_terminal && is_at_margin {
            self.new_line();
        }
        self.send(byte);
        self.line.column += 1;
    }

    fn control(&mut self, byte: u8) {
        match byte {
            _ if self.screen.is_terminal => self.send(byte),
            b'\n' => self.new_line(),
            b'\r' => *self.owes_line_end |= self.line.column > 0,
            FORM_FEED => self.send(byte),
            _ => {}
        }
        if matches!(byte, b'\r' | b'\n') {
            self.line.column = 0;
        }
    }
}

impl Page for ConsolePage<'_> {
    fn column(&self) -> usize {
        self.line.column
    }

    fn width(&self) -> Option<usize> {
        self.line.margin
    }

    fn first_line(&self, text: &[u8]) -> usize {
        let mut sequence = *self.sequence;
        let line = text.iter().take_while(|byte| !matches!(byte, b'\r' | b'\n'));
        line.filter(|&&byte| !sequence.takes(byte) && takes_a_column(byte)).count()
    }

    fn put(&mut self, bytes: &[u8]) {
        for &byte in bytes {
            if self.sequence.takes(byte) {
                if self.screen.is_terminal {
                    self.send(byte);
                }
            } else if takes_a_column(byte) {
                self.show(byte);
            } else {
                self.control(byte);
            }
        }
    }

    fn new_line(&mut self) {
        self.screen.new_line();
        self.line.column = 0;
        *self.owes_line_end = false;
        // A stray control character must not swallow the rest of the output.
        *self.sequence = Sequence::Outside;
    }
}
