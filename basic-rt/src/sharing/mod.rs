//! Who may use a data file, and its records, at the same time.
//!
//! Every lock belongs to one opening of a file. So two channels of a process contend just as two processes
//! do, and the operating system drops the locks of a process that dies.

pub mod gate;
#[cfg_attr(not(target_os = "linux"), path = "whole_file.rs")]
mod marks;
pub mod side_files;

use std::fs::File;
use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// How much may be done to a file. Each level includes those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Nothing,
    Read,
    Write,
    Delete,
}

/// What one opening of a file does, and what it lets the others do.
#[derive(Clone, Copy, Debug)]
pub struct Claim {
    pub does: Usage,
    pub allows: Usage,
}

/// How firmly a record is locked.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Hold {
    /// Others may read the record, but not change it.
    Shared,
    Exclusive,
}

struct Held {
    stream: usize,
    record: u64,
    hold: Hold,
}

/// One opening of a file.
struct Opening {
    /// Carries the locks. `None` where nobody else can get at the records.
    file: Option<File>,
    claim: Claim,
    streams: usize,
    held: Vec<Held>,
}

impl Opening {
    /// Where record locks must be shown to others.
    fn shown_on(&self) -> Option<&File> {
        self.file.as_ref().filter(|_| self.claim.allows > Usage::Nothing)
    }

    fn held_on(&self, record: u64) -> impl Iterator<Item = &Held> {
        self.held.iter().filter(move |held| held.record == record)
    }
}

impl Drop for Opening {
    fn drop(&mut self) {
        // Closing is not enough while a child process that is being started has a copy of the handle.
        if let Some(file) = &self.file {
            marks::withdraw(file);
        }
    }
}

/// A granted [`Claim`], and the record locks of one stream of operations under it.
pub(crate) struct Share {
    opening: Arc<Mutex<Opening>>,
    stream: usize,
}

impl Share {
    /// Stakes `claim` on `file`, inside the folder's [gate](gate::Gate). A clash is `WouldBlock`.
    pub fn claim(file: Option<File>, claim: Claim) -> io::Result<Self> {
        let opening = Opening { file, claim, streams: 1, held: Vec::new() };
        if let Some(file) = &opening.file {
            marks::stake(file, claim)?;
        }
        Ok(Self { opening: Arc::new(Mutex::new(opening)), stream: 0 })
    }

    /// One program uses it, so this never waits.
    fn opening(&self) -> MutexGuard<'_, Opening> {
        self.opening.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Has the same claim, but record locks of its own.
    pub fn another_stream(&self) -> Self {
        let mut opening = self.opening();
        opening.streams += 1;
        Self { opening: self.opening.clone(), stream: opening.streams - 1 }
    }

    pub fn others_may_write(&self) -> bool {
        let opening = self.opening();
        marks::WRITERS_SHARE && opening.file.is_some() && opening.claim.allows >= Usage::Write
    }

    /// For one who is about to close the file.
    pub fn is_last(&self) -> bool {
        self.opening().file.as_ref().is_some_and(marks::is_last)
    }

    pub fn holds(&self, record: u64) -> bool {
        self.opening().held_on(record).any(|held| held.stream == self.stream)
    }

    /// How anyone else has `record` locked.
    pub fn rival(&self, record: u64) -> io::Result<Option<Hold>> {
        let opening = self.opening();
        let here = opening.held_on(record).filter(|held| held.stream != self.stream).map(|held| held.hold).max();
        // Only one who may write takes locks.
        let elsewhere = opening.shown_on().filter(|_| opening.claim.allows >= Usage::Write);
        Ok(here.max(elsewhere.map_or(Ok(None), |file| marks::rival(file, record))?))
    }

    /// Gives whether the lock was granted. One that is held already is never weakened.
    pub fn lock(&self, record: u64, hold: Hold) -> io::Result<bool> {
        let mut opening = self.opening();
        if opening.held_on(record).any(|held| held.stream == self.stream && held.hold >= hold) {
            return Ok(true);
        }
        if opening.held_on(record).any(|held| held.stream != self.stream && held.hold.max(hold) == Hold::Exclusive) {
            return Ok(false);
        }
        let is_granted = opening.shown_on().map_or(Ok(true), |file| marks::lock(file, record, hold))?;
        if is_granted {
            opening.held.push(Held { stream: self.stream, record, hold });
        }
        Ok(is_granted)
    }

    pub fn unlock(&self, record: u64) {
        self.unlock_where(|held| held == record);
    }

    pub fn unlock_all(&self) {
        self.unlock_where(|_| true);
    }

    fn unlock_where(&self, is_meant: impl Fn(u64) -> bool) {
        let mut opening = self.opening();
        while let Some(at) = opening.held.iter().rposition(|held| held.stream == self.stream && is_meant(held.record)) {
            let record = opening.held.swap_remove(at).record;
            if let Some(file) = opening.shown_on().filter(|_| opening.held_on(record).next().is_none()) {
                marks::unlock(file, record);
            }
        }
    }
}

impl Drop for Share {
    fn drop(&mut self) {
        self.unlock_all();
    }
}
