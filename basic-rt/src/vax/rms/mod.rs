//! RMS: the channels of a VAX program, and the files on them.

mod buffer;
mod channel;
mod codes;
mod directory;
pub mod framing;
mod inquiry;
#[cfg_attr(not(feature = "keyed"), path = "without_keyed.rs")]
mod keyed;
mod library;
mod locking;
mod names;
mod open;
mod records;
pub mod request;
pub mod seek;
mod sequential;
#[cfg(test)]
mod tests;
pub mod text;

use self::channel::Channel;
use self::codes::{CHANNEL_NOT_OPEN, ILLEGAL_CHANNEL, vms_status};
use self::library::Library;
use crate::runtime::Runtime;
use crate::stop::Result;

/// Those from 100 on are for LIB$GET_LUN to give out.
const MAX_CHANNEL: usize = 299;

#[derive(Default)]
pub(crate) struct Rms {
    /// By number. Channel 0 is made when it is first used.
    channels: Vec<Option<Channel>>,
    recount: usize,
    /// What STATUS gives.
    device_bits: i32,
    /// The system's code for the last failure.
    failure: Option<i32>,
    library: Library,
}

impl Rms {
    fn slot(&mut self, number: i32) -> Result<&mut Option<Channel>> {
        let index = usize::try_from(number).ok().filter(|&index| index <= MAX_CHANNEL).ok_or(ILLEGAL_CHANNEL)?;
        if self.channels.len() <= index {
            self.channels.resize_with(index + 1, || None);
        }
        Ok(&mut self.channels[index])
    }

    #[inline]
    fn channel(&mut self, number: i32) -> Result<&mut Channel> {
        if self.opened(number).is_none() {
            return self.unopened(number);
        }
        self.channels[number as usize].as_mut().ok_or(CHANNEL_NOT_OPEN)
    }

    #[cold]
    fn unopened(&mut self, number: i32) -> Result<&mut Channel> {
        let slot = self.slot(number)?;
        if number == 0 { Ok(slot.get_or_insert_with(Channel::console)) } else { slot.as_mut().ok_or(CHANNEL_NOT_OPEN) }
    }

    #[inline]
    fn opened(&self, number: i32) -> Option<&Channel> {
        self.channels.get(usize::try_from(number).ok()?)?.as_ref()
    }

    /// Keeps the outcome of a statement for VMSSTATUS.
    fn noted<T>(&mut self, outcome: Result<T>) -> Result<T> {
        if outcome.is_err() {
            self.failure = Some(vms_status(&outcome));
        }
        outcome
    }

    /// Runs a statement on a channel, and keeps its outcome for RMSSTATUS too.
    fn on<T>(&mut self, number: i32, statement: impl FnOnce(&mut Channel) -> Result<T>) -> Result<T> {
        let outcome = self.channel(number).and_then(|channel| {
            let outcome = statement(channel);
            channel.status = vms_status(&outcome);
            outcome
        });
        self.noted(outcome)
    }

    /// Gives the first failure. What cannot be written stays buffered, and fails again later.
    pub fn flush(&mut self) -> Result {
        self.channels.iter_mut().flatten().map(Channel::flush).fold(Ok(()), Result::and)
    }

    /// One failure does not keep the others open.
    pub fn close_all(&mut self) -> Result {
        self.library = Library::default();
        let outcomes: Vec<Result> = self.channels.drain(..).flatten().map(Channel::close).collect();
        outcomes.into_iter().collect()
    }
}

impl Runtime {
    /// CLOSE. A channel that is not open is no error.
    pub fn close_channel(&mut self, channel: i32) -> Result {
        let closed = self.vax.rms.slot(channel)?.take().map_or(Ok(()), Channel::close);
        self.vax.rms.noted(closed)
    }
}
