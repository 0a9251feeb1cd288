//! What the program shares with those who watch it.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::keyboard::key::{Key, Keys};
use super::pace::Pace;
use super::video::Video;
use crate::text::code_page::{encode, glyph};

#[derive(Default)]
pub(crate) struct Machine {
    pub video: Video,
    pub keys: Keys,
    pub pace: Pace,
    /// Ctrl-C was pressed, or the window closed.
    pub is_interrupted: bool,
    pub has_terminal: bool,
    pub has_window: bool,
    /// Kept only for a host.
    pub tones: Option<Vec<(f32, Duration)>>,
}

impl Machine {
    /// Keys that a host has pressed already stay.
    pub fn start(&mut self) {
        self.video = Video::default();
        self.is_interrupted = false;
    }

    /// A key from a person, to whom Ctrl-C is no key.
    pub fn type_key(&mut self, key: Key) {
        if key.is_interrupt() { self.is_interrupted = true } else { self.keys.press(key) }
    }
}

/// The screen, keyboard and speaker of a program, in memory. Its clones are the same one.
///
/// Give one to a [`Host`](crate::Host::monitor), and the program uses neither a terminal nor a window.
///
/// ```
/// let monitor = basic_rt::Monitor::new();
/// monitor.press("y\r");
/// let host = basic_rt::Host::new().monitor(monitor.clone());
/// assert_eq!(monitor.text(), "");
/// ```
#[derive(Clone, Default)]
pub struct Monitor(Arc<Mutex<Machine>>);

impl Monitor {
    /// One with a blank screen.
    pub fn new() -> Self {
        let monitor = Self::default();
        monitor.machine().tones = Some(Vec::new());
        monitor
    }

    pub(crate) fn machine(&self) -> MutexGuard<'_, Machine> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The text on the screen: a line for each row, less the blanks at the ends.
    pub fn text(&self) -> String {
        let line = |row: &[[u8; 2]]| row.iter().map(|cell| glyph(cell[0])).collect::<String>().trim_end().to_owned();
        self.machine().video.visible_rows().map(line).collect::<Vec<_>>().join("\n").trim_end().to_owned()
    }

    /// Types `keys`. As from INKEY$, a NUL and a scan code are one key: `"\0H"` is Up.
    pub fn press(&self, keys: &str) {
        let mut bytes = encode(keys).into_iter();
        while let Some(byte) = bytes.next() {
            self.machine().keys.press(Key::from_bytes(byte, || bytes.next()));
        }
    }

    /// The frequency and length of each sound since the last call. A rest has the frequency 0.
    #[cfg(feature = "sound")]
    pub fn take_tones(&self) -> Vec<(f32, Duration)> {
        self.machine().tones.as_mut().map(std::mem::take).unwrap_or_default()
    }

    /// What the screen shows.
    #[cfg(feature = "graphics")]
    pub fn picture(&self) -> crate::Picture {
        self.machine().video.picture(super::graphics::picture::Phase::STILL)
    }
}
