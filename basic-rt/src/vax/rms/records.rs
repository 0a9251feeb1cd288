//! The statements on records.

use std::time::{Duration, Instant};

use super::channel::{Channel, Verb, counted, fill};
use super::codes::{ILLEGAL_FOR_DEVICE, RECORD_LOCKED, WAIT_EXHAUSTED};
use super::seek::{Seek, Target};
use crate::runtime::Runtime;
use crate::stop::{Result, require};

/// How often WAIT tries again.
const PAUSE: Duration = Duration::from_millis(5);

impl Runtime {
    /// Repeats `attempt` while its record is locked, for as long as the WAIT clause says.
    fn patiently<T>(&mut self, channel: i32, seek: &Seek, attempt: impl Fn(&mut Channel) -> Result<T>) -> Result<T> {
        let patience = seek.patience()?;
        if patience.is_zero() {
            return self.vax.rms.on(channel, attempt);
        }
        let started = Instant::now();
        loop {
            match self.vax.rms.channel(channel).and_then(&attempt) {
                Err(RECORD_LOCKED) if started.elapsed() < patience => self.before_waiting()?,
                Err(RECORD_LOCKED) => return self.vax.rms.on(channel, |_| Err(WAIT_EXHAUSTED)),
                outcome => return self.vax.rms.on(channel, |_| outcome),
            }
            std::thread::sleep(PAUSE);
        }
    }

    /// GET.
    pub fn get_from(&mut self, channel: i32, seek: Seek) -> Result {
        let length = if self.is_terminal_channel(channel) {
            require(matches!(seek.target, Target::Next), ILLEGAL_FOR_DEVICE)?;
            let line = self.read_text_line(channel)?;
            self.vax.rms.on(channel, |channel| fill(&channel.buffer, &line))?
        } else {
            self.patiently(channel, &seek, |channel| channel.get(&seek))?
        };
        self.set_recount(length);
        Ok(())
    }

    /// FIND.
    pub fn find(&mut self, channel: i32, seek: Seek) -> Result {
        self.patiently(channel, &seek, |channel| channel.fetch(&seek, Verb::Find).map(drop))
    }

    /// PUT.
    pub fn put_to(&mut self, channel: i32, record: Option<i32>, count: Option<i32>) -> Result {
        if self.is_terminal_channel(channel) && record.is_none() {
            let line = self.vax.rms.on(channel, |channel| {
                channel.require_writing()?;
                counted(&channel.buffer.bytes(), count).map(<[u8]>::to_vec)
            })?;
            return self.print_line(&line);
        }
        self.vax.rms.on(channel, |channel| channel.put(record, count))
    }

    /// UPDATE.
    pub fn update(&mut self, channel: i32, count: Option<i32>) -> Result {
        self.vax.rms.on(channel, |channel| channel.update(count))
    }

    /// DELETE.
    pub fn delete(&mut self, channel: i32) -> Result {
        self.vax.rms.on(channel, Channel::delete)
    }

    /// RESTORE # and RESET #.
    pub fn reset(&mut self, channel: i32, key: Option<i32>) -> Result {
        self.vax.rms.on(channel, |channel| channel.rewind(key))
    }

    /// UNLOCK: lets go of the current record.
    pub fn unlock_record(&mut self, channel: i32) -> Result {
        self.vax.rms.channel(channel).map(Channel::unlock)
    }

    /// FREE: lets go of every record.
    pub fn free(&mut self, channel: i32) -> Result {
        self.vax.rms.channel(channel).map(Channel::free)
    }

    /// SCRATCH: ends a sequential file before its current record.
    pub fn scratch_file(&mut self, channel: i32) -> Result {
        self.vax.rms.on(channel, Channel::scratch)
    }
}
