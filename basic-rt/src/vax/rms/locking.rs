//! When a channel takes record locks, and when it lets them go.

use std::cell::Cell;

use super::codes::{ILLEGAL_LOCKING_CLAUSE, OrVax, RECORD_LOCKED};
use super::request::Allow;
use super::seek::Seek;
use crate::sharing::{Hold, Share};
use crate::stop::{Result, require};

pub(super) struct Locking {
    pub share: Share,
    /// UNLOCK EXPLICIT: locks outlast the next statement.
    pub is_explicit: bool,
    /// One who only reads respects locks, but takes none.
    pub takes_locks: bool,
    /// False while it is certain to hold none, which saves looking.
    pub may_hold: Cell<bool>,
}

impl Locking {
    /// What any statement on a record does to the lock of the one before.
    pub fn move_on(&self) {
        if !self.is_explicit && self.may_hold.take() {
            self.share.unlock_all();
        }
    }

    pub fn check(&self, seek: &Seek) -> Result {
        require(seek.allow.is_none() || self.is_explicit, ILLEGAL_LOCKING_CLAUSE)
    }

    /// Gives whether the record has become locked only now, so that it may have changed since it was read.
    pub fn admit(&self, record: u64, seek: &Seek) -> Result<bool> {
        if seek.is_regardless {
            return Ok(false);
        }
        let hold = match seek.allow {
            None | Some(Allow::None) if self.takes_locks => Hold::Exclusive,
            Some(Allow::Read) if self.takes_locks => Hold::Shared,
            _ => {
                return require(self.share.rival(record).or_vax()? != Some(Hold::Exclusive), RECORD_LOCKED)
                    .map(|()| false);
            }
        };
        self.may_hold.set(true);
        let was_held = self.is_explicit && self.share.holds(record);
        if !self.share.lock(record, hold).or_vax()? {
            // A record that another has locked with ALLOW READ can be read, though not changed.
            require(self.share.rival(record).or_vax()? == Some(Hold::Shared), RECORD_LOCKED)?;
            require(self.share.lock(record, Hold::Shared).or_vax()?, RECORD_LOCKED)?;
        }
        Ok(!was_held && self.share.others_may_write())
    }

    /// Runs `change` with the record locked, even if it was read with no lock.
    pub fn changing(&self, record: u64, change: impl FnOnce() -> Result) -> Result {
        let was_held = self.share.holds(record);
        require(self.share.lock(record, Hold::Exclusive).or_vax()?, RECORD_LOCKED)?;
        let outcome = change();
        if !was_held || (outcome.is_ok() && !self.is_explicit) {
            self.share.unlock(record);
        }
        outcome
    }
}
