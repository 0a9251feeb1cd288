//! The KEY statement: what function keys type, and which keys ON KEY can trap.

use super::key::{Key, scan};
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

const MAX_TEXT: usize = 15;
const CELLS_FOR_EACH: usize = 8;
const FUNCTION_KEYS: [u8; 12] = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 30, 31];

#[derive(Default)]
pub(crate) struct SoftKeys {
    /// By key number: a function key's text, or the shift flags and scan code of a key that the program has defined.
    texts: [Vec<u8>; 32],
    are_shown: bool,
}

fn function_key(key: Key) -> Option<u8> {
    match key.codes() {
        (0, code @ scan::F1..=scan::F10) => Some(code - scan::F1 + 1),
        (0, code @ (133 | 134)) => Some(code - 103),
        _ => None,
    }
}

impl SoftKeys {
    pub fn text_of(&self, key: Key) -> &[u8] {
        function_key(key).map_or(&[], |number| &self.texts[usize::from(number)])
    }

    /// The numbers that ON KEY knows `key` by. The lock keys, and which Shift it is, do not count.
    pub fn traps(&self, key: Key) -> impl Iterator<Item = u8> {
        let arrow = (11..).zip([scan::UP, scan::LEFT, scan::RIGHT, scan::DOWN]).find(|(_, scan)| *scan == key.scan);
        let held = |flags: u8| (flags & 3 != 0, flags & 12);
        let is_it = move |&number: &u8| matches!(self.texts[usize::from(number)][..], [flags, scan] if scan == key.scan && held(flags) == held(key.shifts));
        function_key(key).into_iter().chain(arrow.map(|(number, _)| number)).chain((15..=25).filter(is_it))
    }
}

impl Runtime {
    /// KEY with a number and a string.
    pub fn define_key(&mut self, number: i16, text: &[u8]) -> Result {
        let is_sound = matches!((number, text.len()), (1..=10 | 30 | 31, _) | (15..=25, 2));
        require(is_sound, ILLEGAL_FUNCTION_CALL)?;
        self.pc().soft_keys.texts[number as usize] = text[..text.len().min(MAX_TEXT)].to_vec();
        self.show_soft_keys()
    }

    /// KEY LIST.
    pub fn list_keys(&mut self) -> Result {
        FUNCTION_KEYS.into_iter().zip(1..).try_for_each(|(number, name)| {
            let text = self.pc().soft_keys.texts[usize::from(number)].iter();
            let text = text.map(|&byte| if byte == b'\r' { 27 } else { byte });
            let line: Vec<u8> = format!("F{name:<2} ").bytes().chain(text).collect();
            self.print_line(line.trim_ascii_end())
        })
    }

    /// KEY ON.
    pub fn show_keys(&mut self) -> Result {
        self.pc().soft_keys.are_shown = true;
        self.show_soft_keys()
    }

    /// KEY OFF.
    pub fn hide_keys(&mut self) -> Result {
        if std::mem::take(&mut self.pc().soft_keys.are_shown) { self.write_last_row(&[b' '; 80]) } else { Ok(()) }
    }

    pub(in crate::pc) fn show_soft_keys(&mut self) -> Result {
        let keys = &self.pc().soft_keys;
        if !keys.are_shown {
            return Ok(());
        }
        let label = |number: usize| {
            let text = keys.texts[number].iter().copied().take(CELLS_FOR_EACH - 2).chain(std::iter::repeat(b' '));
            std::iter::once(b'0' + number as u8 % 10).chain(text).take(CELLS_FOR_EACH)
        };
        let line: Vec<u8> = (1..=10).flat_map(label).collect();
        self.write_last_row(&line)
    }

    fn write_last_row(&mut self, line: &[u8]) -> Result {
        self.change_screen(|video| {
            (0..video.columns).zip(line).for_each(|(column, &byte)| video.set_cell(video.rows - 1, column, byte));
            Ok(())
        })
    }
}
