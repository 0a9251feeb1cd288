//! The line that is being typed for INPUT, with QuickBASIC's editing keys.

use super::key::scan::{DELETE, END, HOME, INSERT, LEFT, RIGHT};
use crate::pc::video::Video;
use crate::runtime::Runtime;
use crate::stop::Result;

const MAX_LENGTH: usize = 255;
const TAB_STOP: usize = 8;
const WORD_LEFT: u8 = 115;
const WORD_RIGHT: u8 = 116;
const CUT_REST: u8 = 117;

#[derive(Clone, Default)]
struct Line {
    text: Vec<u8>,
    cursor: usize,
    inserts: bool,
}

impl Line {
    fn type_in(&mut self, byte: u8) {
        if !self.inserts && self.cursor < self.text.len() {
            self.text[self.cursor] = byte;
        } else if self.text.len() < MAX_LENGTH {
            self.text.insert(self.cursor, byte);
        } else {
            return;
        }
        self.cursor += 1;
    }

    fn starts_word(&self, at: usize) -> bool {
        self.text[at].is_ascii_alphanumeric() && !self.text[..at].last().is_some_and(u8::is_ascii_alphanumeric)
    }

    fn edit(&mut self, codes: (u8, u8)) {
        let (cursor, length) = (self.cursor, self.text.len());
        match codes {
            (0, LEFT) | (29, _) => self.cursor = cursor.saturating_sub(1),
            (0, RIGHT) | (28, _) if cursor == length => self.type_in(b' '),
            (0, RIGHT) | (28, _) => self.cursor += 1,
            (0, HOME) | (11, _) => self.cursor = 0,
            (0, END) | (14, _) => self.cursor = length,
            (0, WORD_LEFT) | (2, _) => self.cursor = (0..cursor).rfind(|&at| self.starts_word(at)).unwrap_or(0),
            (0, WORD_RIGHT) | (6, _) => {
                self.cursor = (cursor + 1..length).find(|&at| self.starts_word(at)).unwrap_or(length);
            }
            (0, INSERT) | (18, _) => self.inserts = !self.inserts,
            (0, DELETE) if cursor < length => drop(self.text.remove(cursor)),
            (0, CUT_REST) | (5, _) => self.text.truncate(cursor),
            (8 | 127, _) if cursor > 0 => {
                self.cursor -= 1;
                self.text.remove(self.cursor);
            }
            (21 | 27, _) => *self = Self::default(),
            (b'\t', _) => (cursor % TAB_STOP..TAB_STOP).for_each(|_| self.type_in(b' ')),
            (byte @ (b' '..=b'~' | 128..), _) => self.type_in(byte),
            _ => {}
        }
    }

    /// Shows this in place of `old`. It goes by the cursor alone, since the screen may have scrolled.
    fn show(&self, old: &Self, video: &mut Video) {
        let back = |video: &mut Video, cells: usize| {
            let cell = (video.row * video.columns + video.column).saturating_sub(cells);
            (video.row, video.column) = (cell / video.columns, cell % video.columns);
        };
        let same =
            self.text.iter().zip(&old.text).take(old.cursor.min(self.cursor)).take_while(|(a, b)| a == b).count();
        let length = self.text.len().max(old.text.len());
        back(video, old.cursor - same);
        (same..length).for_each(|at| video.show(self.text.get(at).copied().unwrap_or(b' ')));
        if video.column == video.columns {
            video.new_line();
        }
        back(video, length - self.cursor);
    }
}

impl Runtime {
    /// Reads a line, and shows it on the screen. Plain output does not get it.
    pub(crate) fn screen_line(&mut self, stays_on_line: bool) -> Result<Vec<u8>> {
        let line = if self.reads_by_keys() {
            let showed = std::mem::replace(&mut self.machine()?.video.shows_cursor, true);
            let line = self.edit_line();
            self.machine()?.video.shows_cursor = showed;
            line?
        } else {
            let line = self.typed_line()?;
            let video = &mut self.machine()?.video;
            line.iter().for_each(|&byte| video.show(byte));
            line
        };
        let mut machine = self.machine()?;
        machine.video.put(if stays_on_line { b"" } else { b"\r" });
        let cursor = (machine.video.row, machine.video.column);
        drop(machine);
        self.screen.answered_at(cursor);
        Ok(line)
    }

    fn edit_line(&mut self) -> Result<Vec<u8>> {
        let (mut line, mut old, mut has_ended) = (Line::default(), Line::default(), false);
        loop {
            let mut machine = self.machine()?;
            machine.video.changes += 1;
            if machine.video.column == machine.video.columns {
                machine.video.new_line();
            }
            line.show(&old, &mut machine.video);
            drop(machine);
            if has_ended {
                return Ok(line.text);
            }
            old.clone_from(&line);
            let codes = self.wait_for_key()?.codes();
            has_ended = matches!(codes.0, b'\r' | b'\n');
            line.edit(if has_ended { (0, END) } else { codes });
        }
    }
}
