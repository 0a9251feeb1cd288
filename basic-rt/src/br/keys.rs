//! The keyboard: keys that interrupt a program, keys that end its input, and the operator's ERROR mode.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::conditions::{Arrival, Condition, Response};
use super::errors::{HELP_KEY, TIMED_OUT};
use super::text::count;
use super::{CodePage, Line, Result, Runtime, Stop, Str};
use crate::console::keys::INTERRUPTED;
use crate::host::error::Error;
use crate::print::Page;
use crate::stop::Cause;

const POLL_EVERY: u32 = 8;
const PATIENCE: Duration = Duration::from_millis(50);
const ATTENTION: u8 = 10;
const HELP: f64 = 100.0;
const TIMEOUT: f64 = 101.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Key {
    Character(u8),
    /// It ends the input, and this is its FKEY. Enter's is 0.
    Ending(u8),
    Backspace,
    Delete,
    Left,
    Right,
    Up,
    Down,
    Help,
    Interrupt,
}

fn meaning(key: KeyEvent) -> Option<Key> {
    let (control, shift) = (key.modifiers.contains(KeyModifiers::CONTROL), key.modifiers.contains(KeyModifiers::SHIFT));
    Some(match key.code {
        KeyCode::Char('c') if control => Key::Interrupt,
        KeyCode::Char('y') if control => Key::Help,
        KeyCode::Char('j') if control => Key::Ending(0),
        KeyCode::Char(character) if !control => Key::Character(CodePage::Cp437.encode_char(character)),
        KeyCode::F(number @ 1..=10) if shift => Key::Ending(number + 10),
        KeyCode::F(number @ 1..=20) => Key::Ending(number),
        KeyCode::Enter => Key::Ending(0),
        KeyCode::PageUp => Key::Ending(90),
        KeyCode::PageDown => Key::Ending(91),
        KeyCode::Esc => Key::Ending(99),
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Delete => Key::Delete,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::Up | KeyCode::BackTab => Key::Up,
        KeyCode::Down | KeyCode::Tab => Key::Down,
        _ => return None,
    })
}

pub(super) struct Keys {
    fkey: f64,
    polls: u32,
    typed_ahead: VecDeque<Key>,
    /// CURFLD, and the field that the next input is to start in.
    pub field: usize,
    pub next_field: Option<usize>,
    /// What ATTR asks for the field that the cursor is in.
    pub highlight: Option<Vec<u8>>,
}

impl Default for Keys {
    fn default() -> Self {
        Self { fkey: -1.0, polls: 0, typed_ahead: VecDeque::new(), field: 0, next_field: None, highlight: None }
    }
}

/// When a `WAIT=` runs out. A negative one never does.
pub(super) fn deadline(wait: Option<f64>) -> Option<Instant> {
    Instant::now().checked_add(Duration::try_from_secs_f64(wait?).ok()?)
}

impl Runtime {
    pub(super) fn has_operator(&self) -> bool {
        self.keyboard.is_terminal && self.screen.is_terminal
    }

    pub fn fkey(&mut self, new: Option<f64>) -> f64 {
        self.keys.fkey = new.unwrap_or(self.keys.fkey);
        self.keys.fkey
    }

    pub fn cmdkey(&mut self, new: Option<f64>) -> f64 {
        Some(self.fkey(new)).filter(|&key| key <= 91.0 || key == 99.0).unwrap_or(0.0)
    }

    fn pressed(&mut self, patience: Duration) -> Result<Option<Key>> {
        match self.key_press(patience, meaning)? {
            Some(Key::Interrupt) => Err(INTERRUPTED),
            key => Ok(key),
        }
    }

    /// Lets a key interrupt the running program.
    #[inline]
    pub fn poll_keys(&mut self) -> Result {
        self.keys.polls += 1;
        if self.keys.polls < POLL_EVERY {
            return Ok(());
        }
        self.keys.polls = 0;
        if self.keyboard.is_terminal { self.take_interrupts() } else { Ok(()) }
    }

    fn take_interrupts(&mut self) -> Result {
        while let Some(key) = self.pressed(Duration::ZERO)? {
            let conditions = match key {
                Key::Ending(ATTENTION) => vec![Condition::Fkey(ATTENTION), Condition::Attn],
                Key::Ending(number @ 1..=20) => vec![Condition::Fkey(number)],
                Key::Help if self.traps_help() => return Err(HELP_KEY),
                _ => {
                    self.keys.typed_ahead.push_back(key);
                    continue;
                }
            };
            if let Key::Ending(number) = key {
                self.keys.fkey = number.into();
            }
            if let Some(&trapped) = conditions.iter().find(|&&key| self.traps.response(key) != Response::Ignore) {
                return Err(self.traps.route_here(Arrival::Key(trapped)));
            }
        }
        Ok(())
    }

    fn traps_help(&self) -> bool {
        matches!(self.traps.response(Condition::Help), Response::Goto(_) | Response::Gosub(_))
    }

    /// The next key of some input. One that ends it has set FKEY.
    pub(super) fn input_key(&mut self, deadline: Option<Instant>) -> Result<Key> {
        self.channels.flush().and(self.screen.flush())?;
        loop {
            let ahead = self.keys.typed_ahead.pop_front();
            match if ahead.is_some() { ahead } else { self.pressed(PATIENCE)? } {
                Some(Key::Help) if self.traps.has_help_clause || self.traps_help() => {
                    self.keys.fkey = HELP;
                    return Err(HELP_KEY);
                }
                Some(key) => {
                    if let Key::Ending(number) = key {
                        (self.keys.fkey, self.traps.has_help_clause) = (number.into(), false);
                    }
                    return Ok(key);
                }
                None if deadline.is_some_and(|deadline| Instant::now() >= deadline) => {
                    self.keys.fkey = TIMEOUT;
                    return Err(TIMED_OUT);
                }
                None => {}
            }
        }
    }

    /// A line from the keyboard.
    pub(super) fn typed_answer(&mut self, wait: Option<f64>) -> Result<Vec<u8>> {
        if !self.has_operator() {
            self.channels.flush()?;
            let line = self.typed_line()?;
            self.screen.answered(None, false);
            self.keys.fkey = 0.0;
            return Ok(line);
        }
        let (mut line, deadline) = (Vec::new(), deadline(wait));
        let ended = loop {
            match self.input_key(deadline) {
                Ok(Key::Character(byte)) => self.screen.put(&[*line.push_mut(byte)]),
                Ok(Key::Backspace) if line.pop().is_some() => self.screen.buffer.extend(b"\x08 \x08"),
                outcome @ (Ok(Key::Ending(_)) | Err(_)) => break outcome,
                Ok(_) => {}
            }
        };
        self.screen.new_line();
        self.keyboard.release_terminal();
        self.screen.flush().and(ended).map(|_| line)
    }

    /// KSTAT$: the keys that have been pressed, after waiting for as many as are `wanted`.
    pub fn kstat(&mut self, wanted: Option<f64>, wait: Option<f64>) -> Result<Str> {
        let wanted = wanted.map_or(0, |wanted| count(wanted.abs()));
        if !self.has_operator() {
            return if wanted == 0 { self.inkey() } else { self.input_keys(wanted.min(i16::MAX as usize) as i16) };
        }
        let (mut keys, deadline) = (Vec::new(), deadline(if wanted == 0 { Some(0.0) } else { wait }));
        for _ in 0..wanted.max(1) {
            match self.input_key(deadline) {
                Ok(Key::Character(byte)) => keys.push(byte),
                Ok(Key::Ending(0)) => keys.push(b'\r'),
                Ok(Key::Ending(number)) => keys.extend([number, 0]),
                Ok(Key::Backspace) => keys.push(8),
                Ok(_) => {}
                Err(TIMED_OUT) => break,
                Err(stop) => return Err(stop),
            }
        }
        Ok(keys.into())
    }

    /// What the operator types, with the program's own CMDKEY left alone.
    fn ask_operator(&mut self, question: &str) -> Result<String> {
        let fkey = self.keys.fkey;
        self.keys.typed_ahead.clear();
        self.screen.put(question.as_bytes());
        let answer = self.typed_answer(None)?;
        self.keys.fkey = fkey;
        Ok(String::from_utf8_lossy(&answer).trim().to_ascii_uppercase())
    }

    /// PAUSE. With no operator there is nobody to wait for.
    pub fn pause(&mut self) -> Result {
        if self.has_operator() { self.ask_operator("PAUSE: press Enter to go on ").map(drop) } else { Ok(()) }
    }

    /// Shows an untrapped error to the operator, and gives the way on that is chosen.
    pub(super) fn error_mode(&mut self, code: u16, line: Line) -> Stop {
        let fatal = Stop::of(Cause::Fatal(code));
        let error = Error::new(fatal, line, self.source).naming(self.refused.clone());
        while self.has_operator() {
            let question =
                format!("\x07ERROR: {error}\nGO tries again, GO label goes there, CONTINUE skips, STOP ends: ");
            let Ok(answer) = self.ask_operator(&question) else { break };
            match answer.split_whitespace().collect::<Vec<_>>()[..] {
                ["GO"] | ["RETRY"] => return self.traps.route_here(Arrival::Retry),
                ["CONTINUE"] => return self.traps.route_here(Arrival::Continue),
                ["STOP" | "END"] | ["GO", "END"] => break,
                ["GO", target] => return self.go_command(target),
                _ => {}
            }
        }
        self.line = line;
        fatal
    }
}
