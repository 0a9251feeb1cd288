//! What needs single key presses: INKEY$, and lines that are typed unseen or against the clock.

use std::time::Duration;

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::END_OF_FILE;
use crate::console::keys::INTERRUPTED;
use crate::runtime::Runtime;
use crate::stop::{Result, Stop, require};
use crate::text::code_page::CodePage::Multinational;
use crate::text::string::Str;
use crate::vax::text::MAX_LENGTH;

const SYSTEM_IO_FAILURE: Stop = Stop::error(12);
const WAIT_EXHAUSTED: Stop = Stop::error(15);
const NOT_A_TERMINAL: Stop = Stop::error(133);
const ILLEGAL_WAIT: Stop = Stop::error(192);

const LONGEST_WAIT: u64 = 255;
const POLL_PAUSE: Duration = Duration::from_micros(500);
const WAIT_SLICE: Duration = Duration::from_secs(60);

const CTRL_C: u8 = 3;
const CTRL_D: u8 = 4;
const BACKSPACE: u8 = 8;
const CTRL_U: u8 = 21;
const CTRL_Z: u8 = 26;
const DELETE: u8 = 127;

#[derive(Default)]
pub(super) struct Settings {
    hides_typing: bool,
    patience: Option<Duration>,
}

/// A character, or the name of the key that has this place on a DEC keyboard.
fn dec_key(key: KeyEvent) -> Option<Vec<u8>> {
    let name = match key.code {
        KeyCode::Char(letter) if key.modifiers.contains(KeyModifiers::CONTROL) => {
            return Some(vec![Multinational.encode_char(letter) & 0x1F]);
        }
        KeyCode::Char(character) => return Some(vec![Multinational.encode_char(character)]),
        KeyCode::F(number @ 1..=4) => &format!("PF{number}"),
        KeyCode::F(15) => "HELP",
        KeyCode::F(16) => "DO",
        KeyCode::F(number) => &format!("F{number}"),
        KeyCode::Backspace => "\x7F",
        KeyCode::Tab => "\t",
        KeyCode::Enter => "\r",
        KeyCode::Esc => "\x1B",
        KeyCode::Up => "UP",
        KeyCode::Down => "DOWN",
        KeyCode::Left => "LEFT",
        KeyCode::Right => "RIGHT",
        KeyCode::Home => "FIND",
        KeyCode::Insert => "INSERT_HERE",
        KeyCode::Delete => "REMOVE",
        KeyCode::End => "SELECT",
        KeyCode::PageUp => "PREV_SCREEN",
        KeyCode::PageDown => "NEXT_SCREEN",
        _ => return None,
    };
    Some(name.into())
}

/// 0 is no limit.
fn time_limit(seconds: i32) -> Result<Option<Duration>> {
    let seconds = u64::try_from(seconds).map_err(|_| ILLEGAL_WAIT)?;
    Ok((seconds > 0).then(|| Duration::from_secs(seconds.min(LONGEST_WAIT))))
}

impl Runtime {
    /// WAIT: how long INPUT waits for each key. Input that is not from a terminal is never late.
    pub fn wait(&mut self, seconds: i32) -> Result {
        self.vax.input.keys.patience = time_limit(seconds)?;
        Ok(())
    }

    /// ECHO, which gives 0.
    pub fn echo(&mut self, channel: i32) -> Result<i32> {
        self.hide_typing(channel, false)
    }

    /// NOECHO, which gives 0.
    pub fn noecho(&mut self, channel: i32) -> Result<i32> {
        self.hide_typing(channel, true)
    }

    fn hide_typing(&mut self, channel: i32, hides: bool) -> Result<i32> {
        self.line_of(channel)?;
        if self.is_console(channel) {
            self.vax.input.keys.hides_typing = hides;
        }
        Ok(0)
    }

    /// INKEY$. Without `wait` it is empty unless a key has been pressed; `Some(0)` waits for ever.
    pub fn inkey_text(&mut self, channel: i32, wait: Option<i32>) -> Result<Str> {
        self.line_of(channel)?;
        require(self.is_console(channel), NOT_A_TERMINAL)?;
        let limit = wait.map(time_limit).transpose()?;
        match (self.keyboard.is_terminal, limit) {
            (false, None) => self.inkey(),
            (false, Some(_)) => {
                self.peek_typed()?;
                Ok(Str::new(&[self.keyboard.take().ok_or(END_OF_FILE)?]))
            }
            // The terminal stays raw, or it would echo what is typed between two polls.
            (true, None) => Ok(self.pressed_within(POLL_PAUSE)?.unwrap_or_default().into()),
            (true, Some(limit)) => {
                let key = self.awaited_key(limit);
                self.keyboard.release_terminal();
                key.map(Str::from)
            }
        }
    }

    fn pressed_within(&mut self, patience: Duration) -> Result<Option<Vec<u8>>> {
        self.before_waiting()?;
        let key = self.key_press(patience, dec_key).map_err(|_| SYSTEM_IO_FAILURE)?;
        require(key.as_deref() != Some(&[CTRL_C]), INTERRUPTED)?;
        Ok(key)
    }

    fn awaited_key(&mut self, limit: Option<Duration>) -> Result<Vec<u8>> {
        loop {
            match self.pressed_within(limit.unwrap_or(WAIT_SLICE))? {
                Some(key) => return Ok(key),
                None => require(limit.is_none(), WAIT_EXHAUSTED)?,
            }
        }
    }

    /// The terminal's own line editing can neither hide what is typed nor give up.
    pub(super) fn needs_own_editing(&self) -> bool {
        let Settings { hides_typing, patience } = self.vax.input.keys;
        self.keyboard.is_terminal && (hides_typing || patience.is_some())
    }

    pub(super) fn edited_line(&mut self) -> Result<Vec<u8>> {
        let line = self.keys_until_return();
        self.keyboard.release_terminal();
        line
    }

    fn keys_until_return(&mut self) -> Result<Vec<u8>> {
        let mut line = Vec::new();
        loop {
            match self.awaited_key(self.vax.input.keys.patience)?[..] {
                [b'\r' | b'\n'] => {
                    self.show_typing("\r\n");
                    self.screen.show_if_watched();
                    return Ok(line);
                }
                [CTRL_D | CTRL_Z] => return Err(END_OF_FILE),
                [key @ (BACKSPACE | DELETE | CTRL_U)] => {
                    let erased = if key == CTRL_U { line.len() } else { line.len().min(1) };
                    line.truncate(line.len() - erased);
                    self.show_typing(&"\x08 \x08".repeat(erased));
                }
                [byte @ (b'\t' | b' '..)] if line.len() < MAX_LENGTH => {
                    line.push(byte);
                    self.show_typing(&Multinational.decode(&[byte]));
                }
                _ => {}
            }
        }
    }

    fn show_typing(&mut self, text: &str) {
        if self.screen.is_terminal && !self.vax.input.keys.hides_typing {
            self.screen.buffer.extend(text.as_bytes());
        }
    }
}
