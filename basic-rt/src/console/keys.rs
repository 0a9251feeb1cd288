//! INKEY$, INPUT$ and SLEEP, which need key presses without Enter.

use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers};
use crossterm::terminal::{disable_raw_mode, enable_raw_mode};

use crate::files::io_error;
use crate::runtime::Runtime;
pub(crate) use crate::stop::INTERRUPTED;
use crate::stop::{ILLEGAL_FUNCTION_CALL, INPUT_PAST_END, Result, require};
use crate::system::clock::Clock;
use crate::text::code_page::CodePage::Cp437;
use crate::text::string::Str;

/// Keeps a loop that waits on INKEY$ from burning a core.
const POLL_PAUSE: Duration = Duration::from_micros(500);
/// Lets input that is already in a pipe be seen by the very first INKEY$.
const FIRST_POLL_PAUSE: Duration = Duration::from_millis(200);
const SLEEP_SLICE: Duration = Duration::from_millis(20);

/// Holds the terminal in raw mode until a key comes, a line is read or the program ends.
pub(super) struct RawMode;

impl Drop for RawMode {
    fn drop(&mut self) {
        let _ = disable_raw_mode();
    }
}

/// A character, or NUL and the DOS scan code.
fn dos_key(key: KeyEvent) -> Option<Vec<u8>> {
    let scan_code = match key.code {
        KeyCode::Char(letter) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            return Some(vec![Cp437.encode_char(letter) & 0x1F]);
        }
        KeyCode::Char(character) => return Some(vec![Cp437.encode_char(character)]),
        KeyCode::Backspace => return Some(vec![8]),
        KeyCode::Tab => return Some(vec![9]),
        KeyCode::Enter => return Some(vec![13]),
        KeyCode::Esc => return Some(vec![27]),
        KeyCode::BackTab => 15,
        KeyCode::F(number @ 1..=10) => 58 + number,
        KeyCode::F(number @ 11..=12) => 122 + number,
        KeyCode::Home => 71,
        KeyCode::Up => 72,
        KeyCode::PageUp => 73,
        KeyCode::Left => 75,
        KeyCode::Right => 77,
        KeyCode::End => 79,
        KeyCode::Down => 80,
        KeyCode::PageDown => 81,
        KeyCode::Insert => 82,
        KeyCode::Delete => 83,
        _ => return None,
    };
    Some(vec![0, scan_code])
}

impl Runtime {
    /// The next press that `meaning` has a use for. It leaves the terminal in raw mode.
    pub(crate) fn key_press<K>(&mut self, patience: Duration, meaning: fn(KeyEvent) -> Option<K>) -> Result<Option<K>> {
        let failed = |error| io_error(&error);
        if self.keyboard.raw_mode.is_none() {
            enable_raw_mode().map_err(failed)?;
            self.keyboard.raw_mode = Some(RawMode);
        }
        while event::poll(patience).map_err(failed)? {
            if let Event::Key(key) = event::read().map_err(failed)?
                && key.kind != KeyEventKind::Release
                && let Some(meant) = meaning(key)
            {
                return Ok(Some(meant));
            }
        }
        Ok(None)
    }

    fn terminal_key(&mut self, patience: Duration) -> Result<Option<Vec<u8>>> {
        let Some(bytes) = self.key_press(patience, dos_key)? else { return Ok(None) };
        self.keyboard.release_terminal();
        if bytes == [3] { Err(INTERRUPTED) } else { Ok(Some(bytes)) }
    }

    /// The next key of the input, if one comes within `patience`.
    pub(crate) fn input_key_within(&mut self, patience: Duration) -> Result<Option<Vec<u8>>> {
        if let Some(key) = self.keyboard.unread_key.take().or_else(|| self.keyboard.take().map(|byte| vec![byte])) {
            return Ok(Some(key));
        }
        self.before_waiting()?;
        if self.keyboard.is_terminal {
            return self.terminal_key(patience);
        }
        if self.keyboard.has_ended {
            std::thread::sleep(patience);
        } else {
            let patience = if self.keyboard.has_read_ahead() { patience } else { FIRST_POLL_PAUSE };
            self.keyboard.receive(Some(patience));
        }
        Ok(self.keyboard.take().map(|byte| vec![byte]))
    }

    /// INKEY$.
    pub fn inkey(&mut self) -> Result<Str> {
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return Ok(self.poll_key(POLL_PAUSE)?.map(|key| key.bytes()).unwrap_or_default().into());
        }
        Ok(self.input_key_within(POLL_PAUSE)?.unwrap_or_default().into())
    }

    /// INPUT$ from the keyboard. A key with a scan code counts as its NUL.
    pub fn input_keys(&mut self, count: i16) -> Result<Str> {
        require(count > 0, ILLEGAL_FUNCTION_CALL)?;
        let mut keys = Vec::new();
        while keys.len() < count.unsigned_abs().into() {
            #[cfg(feature = "screen")]
            if self.screen.pc.is_some() {
                keys.push(self.wait_for_key()?.codes().0);
                continue;
            }
            match self.input_key_within(SLEEP_SLICE)? {
                Some(key) => keys.push(key[0]),
                None => require(!self.keyboard.has_ended, INPUT_PAST_END)?,
            }
        }
        Ok(keys.into())
    }

    /// SLEEP: until the seconds pass, a key is pressed or a trapped event occurs.
    /// With no time given and no terminal, nobody could end it, so it does not wait.
    pub fn sleep(&mut self, seconds: Option<i32>) -> Result {
        let duration = seconds.filter(|&seconds| seconds > 0).map(|seconds| seconds.unsigned_abs().into());
        let deadline = duration.map(|seconds| self.clock.elapsed() + Duration::from_secs(seconds));
        self.before_waiting()?;
        #[cfg(feature = "screen")]
        if self.screen.pc.is_some() {
            return self.doze(deadline);
        }
        let is_terminal = self.keyboard.is_terminal && matches!(self.clock, Clock::Machine { .. });
        while deadline.map_or(is_terminal || self.events.may_come(), |deadline| self.clock.elapsed() < deadline)
            && self.events.due(&self.clock).is_none()
        {
            if !is_terminal {
                self.clock.sleep(SLEEP_SLICE);
            } else if let Some(key) = self.terminal_key(SLEEP_SLICE)? {
                self.keyboard.unread_key = Some(key);
                break;
            }
        }
        self.keyboard.release_terminal();
        Ok(())
    }
}
