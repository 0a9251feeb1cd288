//! Takes the place of relative and indexed files in a program that was built without them.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::channel::Channel;
use super::codes::{NOT_IMPLEMENTED, OrVax};
use super::names::Version;
use super::request::Open;
use crate::sharing::gate::Gate;
use crate::stop::Result;

/// Even so, such a file must not be taken for text.
pub(super) fn is_keyed(path: &Path) -> Result<bool> {
    const APPLICATION_ID_END: u64 = 72;
    let mut header = Vec::new();
    File::open(path).and_then(|file| file.take(APPLICATION_ID_END).read_to_end(&mut header)).or_vax()?;
    Ok(header.starts_with(b"SQLite format 3\0") && header.ends_with(b"BASK"))
}

pub(super) fn open_existing(_path: &Path, _open: &Open, _turn: Gate) -> Result<Channel> {
    Err(NOT_IMPLEMENTED)
}

pub(super) fn open_temporary(_open: &Open) -> Result<Channel> {
    Err(NOT_IMPLEMENTED)
}

pub(super) fn create(_version: &Version, _open: &Open, _turn: Gate) -> Result<Channel> {
    Err(NOT_IMPLEMENTED)
}

pub(super) fn connect(_parent: &Channel, _open: &Open) -> Result<Channel> {
    Err(NOT_IMPLEMENTED)
}
