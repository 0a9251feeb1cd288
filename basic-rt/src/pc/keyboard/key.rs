//! Keys as the BIOS gives them.

use std::collections::VecDeque;

/// These are bits of the BIOS's flags.
pub(crate) const SHIFT: u8 = 2;
pub(crate) const CONTROL: u8 = 4;
pub(crate) const ALT: u8 = 8;
/// Added to a scan code when its key is let go.
pub(crate) const RELEASED: u8 = 0x80;
/// DOS kept 15, which would lose pasted text.
const MAX_WAITING: usize = 4096;

/// The characters of an American keyboard by scan code, without Shift and with it.
const LAYOUT: [&[u8]; 2] = [
    b"\0\x1b1234567890-=\x08\tqwertyuiop[]\r\0asdfghjkl;'`\0\\zxcvbnm,./\0\0\0 ",
    b"\0\0!@#$%^&*()_+\0\0QWERTYUIOP{}\0\0ASDFGHJKL:\"~\0|ZXCVBNM<>?",
];

/// The scan codes of the keys that type no character.
pub(crate) mod scan {
    pub const ESCAPE: u8 = 1;
    pub const BACKSPACE: u8 = 14;
    pub const TAB: u8 = 15;
    pub const ENTER: u8 = 28;
    pub const F1: u8 = 59;
    pub const F10: u8 = 68;
    pub const HOME: u8 = 71;
    pub const UP: u8 = 72;
    pub const PAGE_UP: u8 = 73;
    pub const LEFT: u8 = 75;
    pub const RIGHT: u8 = 77;
    pub const END: u8 = 79;
    pub const DOWN: u8 = 80;
    pub const PAGE_DOWN: u8 = 81;
    pub const INSERT: u8 = 82;
    pub const DELETE: u8 = 83;
    pub const F11: u8 = 87;
    pub const F12: u8 = 88;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Key {
    pub scan: u8,
    /// What it types by itself, or 0.
    pub character: u8,
    pub shifts: u8,
}

impl Key {
    pub fn typing(character: u8, shifts: u8) -> Self {
        let find = |row: &[u8]| row.iter().position(|&known| known == character).map(|scan| scan as u8);
        let shifts = if find(LAYOUT[1]).is_some() { shifts | SHIFT } else { shifts };
        Self { scan: LAYOUT.into_iter().find_map(find).unwrap_or(0), character, shifts }
    }

    pub fn at(scan: u8, shifts: u8) -> Self {
        Self { scan, character: LAYOUT[0].get(usize::from(scan)).copied().unwrap_or(0), shifts }
    }

    /// The key for which INKEY$ gives `first`, and after a NUL `second`.
    pub fn from_bytes(first: u8, second: impl FnOnce() -> Option<u8>) -> Self {
        match first {
            0 => Self { scan: second().unwrap_or(0), character: 0, shifts: 0 },
            1..=26 if !LAYOUT[0].contains(&first) => Self::typing(first + b'a' - 1, CONTROL),
            _ => Self::typing(first, 0),
        }
    }

    pub fn is_interrupt(self) -> bool {
        self.codes().0 == 3
    }

    /// Its character and scan code. Without a character, the code tells the shift keys too.
    pub fn codes(self) -> (u8, u8) {
        use scan::{BACKSPACE, END, ENTER, F1, F10, F11, F12, HOME, LEFT, PAGE_DOWN, PAGE_UP, RIGHT, TAB};
        let level = [ALT, CONTROL, SHIFT | 1].iter().position(|held| self.shifts & held != 0).map_or(0, |at| 3 - at);
        match (level, self.scan, self.character) {
            (_, F1..=F10, 0) => (0, self.scan + [0, 25, 35, 45][level]),
            (_, F11 | F12, 0) => (0, self.scan + 46 + 2 * level as u8),
            (3, 2..=13, _) => (0, self.scan + 118),
            (3, _, _) | (1, TAB, _) => (0, self.scan),
            (2, LEFT, _) => (0, 115),
            (2, RIGHT, _) => (0, 116),
            (2, END, _) => (0, 117),
            (2, PAGE_DOWN, _) => (0, 118),
            (2, HOME, _) => (0, 119),
            (2, PAGE_UP, _) => (0, 132),
            (2, ENTER, _) => (b'\n', ENTER),
            (2, BACKSPACE, _) => (127, BACKSPACE),
            (2, _, b'A'..=b'z') => (self.character & 0x1F, self.scan),
            _ => (self.character, self.scan),
        }
    }

    /// What INKEY$ gives.
    pub fn bytes(self) -> Vec<u8> {
        match self.codes() {
            (0, scan) => vec![0, scan],
            (character, _) => vec![character],
        }
    }
}

#[derive(Default)]
pub(crate) struct Keys {
    pub waiting: VecDeque<Key>,
    /// The shift keys that are down, and above them the locks that are on.
    pub flags: u8,
    /// The scan code of the last key to go down or up.
    pub port: u8,
    /// Counts them all, for SLEEP.
    pub presses: u64,
}

impl Keys {
    pub fn press(&mut self, key: Key) {
        self.presses += 1;
        if self.waiting.len() < MAX_WAITING {
            self.waiting.push_back(key);
        }
    }

    pub fn hold(&mut self, shifts: u8) {
        self.flags = self.flags & 0xF0 | shifts;
    }
}
