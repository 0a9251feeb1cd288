//! Reading keys, from wherever they come.

mod editor;
pub mod key;
pub mod soft_keys;

use std::time::Duration;

use self::key::Key;
use super::up_to;
use crate::runtime::Runtime;
use crate::stop::{INPUT_PAST_END, Result, require};
use crate::system::clock::Clock;
use crate::traps::events::Event;

const SLICE: Duration = Duration::from_millis(5);

impl Runtime {
    fn terminal_reads_keys(&self) -> bool {
        self.keyboard.is_terminal && self.screen.pc.as_ref().is_some_and(|pc| pc.terminal.is_some())
    }

    /// Whether somebody can type whose keys nothing else would echo.
    pub(crate) fn has_typist(&self) -> bool {
        self.terminal_reads_keys() || self.screen.pc.as_ref().is_some_and(|pc| pc.monitor.machine().has_window)
    }

    /// Whether whole lines are put together from keys, and not read from the input.
    pub(crate) fn reads_by_keys(&self) -> bool {
        self.has_typist() || self.screen.pc.as_ref().is_some_and(|pc| !pc.monitor.machine().keys.waiting.is_empty())
    }

    /// Moves a key from the input to the machine, if one comes within `patience`.
    fn receive_key(&mut self, patience: Duration) -> Result {
        if self.terminal_reads_keys() {
            self.before_waiting()?;
            std::thread::sleep(patience);
        } else if let Some(bytes) = self.input_key_within(patience)? {
            let key = Key::from_bytes(bytes[0], || bytes.get(1).copied().or_else(|| self.keyboard.take()));
            self.machine()?.keys.press(key);
        }
        Ok(())
    }

    /// The next key that no ON KEY takes.
    pub(crate) fn untrapped_key(&mut self, patience: Duration) -> Result<Option<Key>> {
        if self.machine()?.keys.waiting.is_empty() {
            self.receive_key(patience)?;
        }
        loop {
            let Some(key) = self.machine()?.keys.waiting.pop_front() else { return Ok(None) };
            let pc = self.screen.pc.as_ref();
            if pc.is_some_and(|pc| pc.soft_keys.traps(key).any(|number| self.events.signal(Event::Key, number))) {
                continue;
            }
            let text = self.pc().soft_keys.text_of(key).to_vec();
            if text.is_empty() {
                return Ok(Some(key));
            }
            let keys = &mut self.machine()?.keys;
            text.iter().rev().for_each(|&byte| keys.waiting.push_front(Key::from_bytes(byte, || None)));
        }
    }

    pub(crate) fn wait_for_key(&mut self) -> Result<Key> {
        loop {
            if let Some(key) = self.untrapped_key(SLICE)? {
                return Ok(key);
            }
            require(!self.keyboard.has_ended || self.reads_by_keys(), INPUT_PAST_END)?;
        }
    }

    /// INKEY$. `patience` is for when nobody types, so that nothing else would slow a loop down.
    pub(crate) fn poll_key(&mut self, patience: Duration) -> Result<Option<Key>> {
        let key = self.untrapped_key(if self.has_typist() { Duration::ZERO } else { patience })?;
        if key.is_none() {
            self.polled();
        }
        Ok(key)
    }

    /// Makes events of the keys that are trapped.
    pub(crate) fn sift_keys(&mut self) {
        if let Some(pc) = self.screen.pc.as_ref().filter(|_| self.events.listens_to(Event::Key)) {
            let mut is_trapped = |key| pc.soft_keys.traps(key).any(|number| self.events.signal(Event::Key, number));
            pc.monitor.machine().keys.waiting.retain(|&key| !is_trapped(key));
        }
    }

    /// SLEEP. Only a new key ends it, and that key stays to be read.
    pub(crate) fn doze(&mut self, deadline: Option<Duration>) -> Result {
        let presses = self.machine()?.keys.presses;
        let is_live = matches!(self.clock, Clock::Machine { .. });
        loop {
            let can_be_woken = is_live && (self.has_typist() || self.keyboard.is_terminal);
            let goes_on = deadline.map_or(can_be_woken || self.events.may_come(), |end| self.clock.elapsed() < end);
            self.collect_events();
            if !goes_on || self.events.due(&self.clock).is_some() || self.machine()?.keys.presses != presses {
                self.keyboard.release_terminal();
                return Ok(());
            }
            if is_live && self.keyboard.is_terminal { self.receive_key(SLICE)? } else { self.clock.sleep(SLICE) }
        }
    }

    /// PEN. There is no light pen, so it is never down.
    pub fn pen(&self, question: i16) -> Result<i16> {
        Ok((up_to(question, 9)? >= 6).into())
    }

    /// STICK. There is no joystick, so it reads 0.
    pub fn stick(&self, axis: i16) -> Result<i16> {
        up_to(axis, 3).map(|_| 0)
    }

    /// STRIG.
    pub fn strig(&self, question: i16) -> Result<i16> {
        up_to(question, 7).map(|_| 0)
    }
}
