//! Claims and record locks as Linux's open-file-description locks, each on one byte far past any data.
//!
//! Programs built at different times meet here, so the offsets are part of the file format.

use std::fs::File;
use std::io::{self, ErrorKind};

use nix::errno::Errno;
use nix::fcntl::{FcntlArg, fcntl};
use nix::libc::{F_RDLCK, F_UNLCK, F_WRLCK, SEEK_SET, c_int, flock};

use super::{Claim, Hold, Usage};

pub const WRITERS_SHARE: bool = true;

/// Each of these is followed by a byte for every [`Usage`].
const DOES: u64 = 1 << 62;
const ALLOWS: u64 = DOES + USAGES;
const USAGES: u64 = Usage::Delete as u64 + 1;
const RECORDS: u64 = DOES + 256;

fn range(kind: c_int, start: u64, length: u64) -> flock {
    flock { l_type: kind as _, l_whence: SEEK_SET as _, l_start: start as _, l_len: length as _, l_pid: 0 }
}

/// Gives whether it was granted.
fn set(file: &File, kind: c_int, start: u64, length: u64) -> io::Result<bool> {
    match fcntl(file, FcntlArg::F_OFD_SETLK(&range(kind, start, length))) {
        Ok(_) => Ok(true),
        Err(Errno::EAGAIN | Errno::EACCES) => Ok(false),
        Err(errno) => Err(errno.into()),
    }
}

/// A lock that someone else has on any of these bytes.
fn held(file: &File, start: u64, length: u64) -> io::Result<Option<Hold>> {
    // To the system, no length means all the rest.
    if length == 0 {
        return Ok(None);
    }
    let mut lock = range(F_WRLCK, start, length);
    fcntl(file, FcntlArg::F_OFD_GETLK(&mut lock))?;
    Ok(match c_int::from(lock.l_type) {
        F_UNLCK => None,
        F_RDLCK => Some(Hold::Shared),
        _ => Some(Hold::Exclusive),
    })
}

/// Marks first and looks afterwards, so that of two rivals at least one sees the other.
pub fn stake(file: &File, claim: Claim) -> io::Result<()> {
    let (does, allows) = (claim.does as u64, claim.allows as u64);
    let is_granted = set(file, F_RDLCK, DOES + does, 1)?
        && set(file, F_RDLCK, ALLOWS + allows, 1)?
        && held(file, DOES + allows + 1, USAGES - allows - 1)?.is_none()
        && held(file, ALLOWS, does)?.is_none();
    if is_granted { Ok(()) } else { Err(ErrorKind::WouldBlock.into()) }
}

pub fn withdraw(file: &File) {
    let _ = set(file, F_UNLCK, DOES, 0);
}

pub fn is_last(file: &File) -> bool {
    matches!(held(file, DOES, USAGES), Ok(None))
}

pub fn rival(file: &File, record: u64) -> io::Result<Option<Hold>> {
    held(file, RECORDS + record, 1)
}

pub fn lock(file: &File, record: u64, hold: Hold) -> io::Result<bool> {
    set(file, if hold == Hold::Exclusive { F_WRLCK } else { F_RDLCK }, RECORDS + record, 1)
}

pub fn unlock(file: &File, record: u64) {
    let _ = set(file, F_UNLCK, RECORDS + record, 1);
}
