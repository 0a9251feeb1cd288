//! Claims where only a whole file can be locked. A writer has it alone, so records need no locks.

use std::fs::File;
use std::io;

use super::{Claim, Hold, Usage};

pub const WRITERS_SHARE: bool = false;

pub fn stake(file: &File, claim: Claim) -> io::Result<()> {
    let is_alone = claim.does > Usage::Read || claim.allows == Usage::Nothing;
    Ok(if is_alone { file.try_lock() } else { file.try_lock_shared() }?)
}

pub fn withdraw(file: &File) {
    let _ = file.unlock();
}

pub fn is_last(file: &File) -> bool {
    withdraw(file);
    file.try_lock().is_ok()
}

pub fn rival(_file: &File, _record: u64) -> io::Result<Option<Hold>> {
    Ok(None)
}

pub fn lock(_file: &File, _record: u64, _hold: Hold) -> io::Result<bool> {
    Ok(true)
}

pub fn unlock(_file: &File, _record: u64) {}
