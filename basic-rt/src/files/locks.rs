//! The lock clause of OPEN, and LOCK and UNLOCK.
//!
//! Within a program the rules are DOS's. Between processes there is only the
//! host's advisory lock on the whole file, so any lock there covers all of it.

use core::ops::Range;
use std::fs::{File, TryLockError};

use super::open::{FileAccess, FileLock, FileMode};
use super::{Files, OpenFile};
use crate::runtime::Runtime;
use crate::stop::{BAD_RECORD_NUMBER, PERMISSION_DENIED, Result, require};

const WHOLE_FILE: Range<u64> = 0..u64::MAX;

/// What one OPEN may do, and what it denies to others.
pub(super) struct Claim {
    pub reads: bool,
    pub writes: bool,
    lock: Option<FileLock>,
    locked_bytes: Vec<Range<u64>>,
}

/// A file system that has no locks cannot be holding one.
fn granted(attempt: core::result::Result<(), TryLockError>) -> Result {
    require(!matches!(attempt, Err(TryLockError::WouldBlock)), PERMISSION_DENIED)
}

impl Claim {
    pub fn new(access: FileAccess, lock: Option<FileLock>) -> Self {
        Self { reads: access != FileAccess::Write, writes: access != FileAccess::Read, lock, locked_bytes: Vec::new() }
    }

    pub fn is_shared(&self) -> bool {
        self.lock == Some(FileLock::Shared)
    }

    fn allows(&self, other: &Self) -> bool {
        match self.lock {
            None | Some(FileLock::Shared) => true,
            Some(FileLock::Read) => !other.reads,
            Some(FileLock::Write) => !other.writes,
            Some(FileLock::ReadWrite) => false,
        }
    }

    pub fn agrees_with(&self, other: &Self) -> bool {
        self.allows(other) && other.allows(self)
    }

    /// Checks for other processes' locks, then holds this claim's own.
    /// SHARED asks for nothing, so that it can open a file in which records are locked.
    pub fn assert_on(&self, file: &File) -> Result {
        if self.is_shared() {
            return Ok(());
        }
        let excludes = matches!(self.lock, Some(FileLock::Read | FileLock::ReadWrite));
        granted(if self.writes || excludes { file.try_lock() } else { file.try_lock_shared() })?;
        if !excludes {
            let _ = file.unlock();
        }
        if self.lock == Some(FileLock::Write) { granted(file.try_lock_shared()) } else { Ok(()) }
    }

    /// Whether LOCK has to take the host's lock, and UNLOCK to give it back.
    fn leaves_host_lock_free(&self) -> bool {
        self.locked_bytes.is_empty() && matches!(self.lock, None | Some(FileLock::Shared))
    }

    fn holds_any_of(&self, bytes: &Range<u64>) -> bool {
        self.locked_bytes.iter().any(|held| held.start < bytes.end && bytes.start < held.end)
    }
}

impl OpenFile {
    fn byte_range(&self, first: Option<i32>, last: Option<i32>) -> Result<Range<u64>> {
        let last = last.or(first).filter(|_| matches!(self.mode, FileMode::Random | FileMode::Binary));
        let Some(last) = last else { return Ok(WHOLE_FILE) };
        let first = first.unwrap_or(1);
        require(1 <= first && first <= last, BAD_RECORD_NUMBER)?;
        Ok(u64::from(first.unsigned_abs() - 1) * self.unit()..u64::from(last.unsigned_abs()) * self.unit())
    }
}

impl Files {
    /// The claims on the file behind `number` that were made under other numbers.
    fn other_claims(&self, number: i16) -> impl Iterator<Item = &Claim> {
        let index = usize::from(number.unsigned_abs());
        let path = self.open[index].as_ref().and_then(|file| file.path.as_ref());
        let others = self.open.iter().enumerate().filter(move |&(other, _)| other != index);
        let twins = others
            .filter_map(|(_, file)| file.as_ref())
            .filter(move |file| path.is_some() && file.path.as_ref() == path);
        twins.map(|file| &file.claim)
    }

    /// Permission denied if another file number has locked any of `bytes`.
    pub(super) fn require_unlocked(&self, number: i16, bytes: &Range<u64>) -> Result {
        let locks_exist = self.open.iter().flatten().any(|file| !file.claim.locked_bytes.is_empty());
        require(!locks_exist || !self.other_claims(number).any(|claim| claim.holds_any_of(bytes)), PERMISSION_DENIED)
    }
}

impl Runtime {
    /// LOCK.
    pub fn lock(&mut self, number: i16, first: Option<i32>, last: Option<i32>) -> Result {
        let bytes = self.files.get(number)?.byte_range(first, last)?;
        self.files.require_unlocked(number, &bytes)?;
        let is_first_here = self.files.other_claims(number).all(Claim::leaves_host_lock_free);
        let file = self.files.get(number)?;
        require(!file.claim.holds_any_of(&bytes), PERMISSION_DENIED)?;
        if is_first_here && file.claim.leaves_host_lock_free() {
            granted(file.stream()?.file.try_lock())?;
        }
        file.claim.locked_bytes.push(bytes);
        Ok(())
    }

    /// UNLOCK, which must name just what a LOCK did.
    pub fn unlock(&mut self, number: i16, first: Option<i32>, last: Option<i32>) -> Result {
        let file = self.files.get(number)?;
        let bytes = file.byte_range(first, last)?;
        let held = file.claim.locked_bytes.iter().position(|held| *held == bytes).ok_or(PERMISSION_DENIED)?;
        file.stream()?.flush()?;
        file.claim.locked_bytes.remove(held);
        if file.claim.leaves_host_lock_free() {
            let _ = file.stream()?.file.unlock();
        }
        Ok(())
    }
}
