//! A file on disk with a position, and a buffer for each direction.

use std::fs::File;
use std::io::{self, ErrorKind, Read, Write};

use super::OrBasic;
use super::positioned::At;
use crate::stop::Result;

const BUFFER_BYTES: usize = 8192;
/// After a seek, the next read is likely to be somewhere else again.
const SCATTERED_BYTES: usize = 512;

/// Bytes that belong at `start`.
#[derive(Default)]
struct Window {
    start: u64,
    bytes: Vec<u8>,
}

impl Window {
    fn end(&self) -> u64 {
        self.start + self.bytes.len() as u64
    }
}

pub(super) struct Stream {
    pub file: File,
    pub position: u64,
    /// Where the operating system is, which saves a call and lets pipes work.
    system_position: u64,
    read_ahead: Window,
    /// Where the last read from the system ended.
    read_end: u64,
    unwritten: Window,
    /// Off where others may be using the same records.
    pub is_buffered: bool,
}

impl Stream {
    pub fn new(file: File, is_buffered: bool) -> Self {
        let (read_ahead, unwritten) = Default::default();
        Self { file, position: 0, system_position: 0, read_ahead, read_end: 0, unwritten, is_buffered }
    }

    /// Runs one read or write at `offset`.
    fn transfer(&mut self, offset: u64, mut operation: impl FnMut(&mut At) -> io::Result<usize>) -> Result<usize> {
        let mut at = At { file: &self.file, offset, system_position: &mut self.system_position };
        loop {
            match operation(&mut at) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome.or_basic(),
            }
        }
    }

    /// What cannot be written stays in the buffer.
    pub fn flush(&mut self) -> Result {
        while !self.unwritten.bytes.is_empty() {
            let mut bytes = std::mem::take(&mut self.unwritten.bytes);
            let outcome = self.transfer(self.unwritten.start, |file| match file.write(&bytes)? {
                0 => Err(ErrorKind::WriteZero.into()),
                count => Ok(count),
            });
            let written = outcome.unwrap_or(0);
            bytes.drain(..written);
            self.unwritten = Window { start: self.unwritten.start + written as u64, bytes };
            outcome?;
        }
        Ok(())
    }

    /// Stops buffering, because the file has been opened again.
    pub fn share(&mut self) -> Result {
        self.is_buffered = false;
        self.read_ahead.bytes.clear();
        self.flush()
    }

    /// Gets ready for [`Self::push`]. Failing here leaves the statement safe to repeat.
    pub fn start_writing(&mut self) -> Result {
        self.read_ahead.bytes.clear();
        if self.unwritten.bytes.len() >= BUFFER_BYTES || self.unwritten.end() != self.position {
            self.flush()?;
            self.unwritten.start = self.position;
        }
        Ok(())
    }

    pub fn push(&mut self, bytes: &[u8]) {
        self.unwritten.bytes.extend_from_slice(bytes);
        self.position += bytes.len() as u64;
    }

    pub fn write(&mut self, bytes: &[u8]) -> Result {
        self.start_writing()?;
        self.push(bytes);
        if !self.is_buffered {
            self.flush().inspect_err(|_| {
                self.unwritten.bytes.clear();
                self.position -= bytes.len() as u64;
            })?;
        }
        Ok(())
    }

    /// The bytes from the position on that are at hand; none at the end of the file.
    #[inline]
    pub fn upcoming(&mut self) -> Result<&[u8]> {
        if !(self.read_ahead.start..self.read_ahead.end()).contains(&self.position) {
            self.refill()?;
        }
        Ok(&self.read_ahead.bytes[(self.position - self.read_ahead.start) as usize..])
    }

    fn refill(&mut self) -> Result {
        self.flush()?;
        let mut bytes = std::mem::take(&mut self.read_ahead.bytes);
        let is_scattered = self.position != self.read_end;
        bytes.resize(if is_scattered { SCATTERED_BYTES } else { BUFFER_BYTES }, 0);
        let count = self.transfer(self.position, |file| file.read(&mut bytes))?;
        bytes.truncate(count);
        self.read_end = self.position + count as u64;
        self.read_ahead = Window { start: self.position, bytes };
        Ok(())
    }

    /// Fills as much of `target` as the file has, and says how much that was.
    pub fn read(&mut self, target: &mut [u8]) -> Result<usize> {
        let mut filled = 0;
        while filled < target.len() {
            let rest = &mut target[filled..];
            let count = if self.is_buffered {
                self.upcoming()?.read(rest).or_basic()?
            } else {
                self.flush()?;
                self.transfer(self.position, |file| file.read(rest))?
            };
            if count == 0 {
                break;
            }
            filled += count;
            self.position += count as u64;
        }
        Ok(filled)
    }

    pub fn length(&mut self) -> Result<u64> {
        self.flush()?;
        Ok(self.file.metadata().or_basic()?.len())
    }
}
