//! The bytes of an internal or an external file, and who may use them.
//!
//! An internal file has a header, and a flag before each record. A record is written before the header counts it, and
//! no write is buffered, so a killed process leaves a sound file with every record whose WRITE had returned.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{Read, Write};
use std::path::Path;
use std::time::{Duration, Instant};

use crate::br::Result;
use crate::br::errors::{BAD_HEADER, END_OF_FILE, RECORD_LOCKED, SHORT_RECORD, from_io};
use crate::files::positioned::At;
use crate::sharing::{Claim, Hold, Share, Usage};

use crate::stop::require;

pub const FIXED_HEADER: usize = 13;
pub const TYPE_AT: usize = 8;
const DATA_FILE: u8 = 4;
const DELETED: u8 = b'D';
/// The lock that stands for the header, since records count from 1.
const HEADER: u32 = 0;
const UNKNOWN: u64 = u64::MAX;
const BATCH_BYTES: u32 = 1 << 16;
const LOCK_PAUSE: Duration = Duration::from_millis(1);
const USUAL_PATIENCE: Duration = Duration::from_secs(15);

/// Some whole slots, from record `first` on.
#[derive(Default)]
struct Ahead {
    first: u32,
    bytes: Vec<u8>,
    last_read: u32,
    /// How many records in a row have been read in order.
    streak: u32,
}

impl Ahead {
    fn slot(&mut self, number: u32, size: usize) -> Option<&mut [u8]> {
        self.bytes.get_mut(number.checked_sub(self.first)? as usize * size..)?.get_mut(..size)
    }
}

pub struct Records {
    file: File,
    pub share: Share,
    /// Whether it keeps everybody else out, so that no lock is needed.
    pub is_private: bool,
    /// Whether nobody else may write, so that what has been read of an internal file stays true.
    pub is_steady: bool,
    /// The header's count, and the records that have been read ahead. They are only kept while it is steady.
    count: Cell<Option<u32>>,
    ahead: RefCell<Ahead>,
    pub length: usize,
    pub version: u32,
    /// Zero for an external file.
    header_length: u64,
    /// The byte that an external file's `POS=` has put at the start of record 1.
    pub origin: u64,
    pub patience: Duration,
}

pub fn header(kind: u8, version: u32, record_length: u16, length: u16) -> Vec<u8> {
    [&[0; 4], &version.to_le_bytes()[..], &[kind], &record_length.to_le_bytes(), &length.to_le_bytes()].concat()
}

impl Records {
    /// Stakes the claim, and reads nothing yet. As it stands, it is an external file with records of one byte.
    pub fn claim(path: &Path, claim: Claim, creates: bool) -> Result<Self> {
        let file =
            File::options().read(true).write(claim.does > Usage::Read).create(creates).open(path).map_err(from_io)?;
        let share = file.try_clone().and_then(|copy| Share::claim(Some(copy), claim)).map_err(from_io)?;
        Ok(Self {
            is_private: claim.allows == Usage::Nothing,
            is_steady: !share.others_may_write(),
            count: Cell::default(),
            ahead: RefCell::default(),
            file,
            share,
            length: 1,
            version: 0,
            header_length: 0,
            origin: 0,
            patience: USUAL_PATIENCE,
        })
    }

    /// An internal file, for a command to read.
    pub fn reading(path: &Path) -> Result<Self> {
        let mut records = Self::claim(path, Claim { does: Usage::Read, allows: Usage::Write }, false)?;
        records.read_header().map(|()| records)
    }

    /// An internal file that a command makes, in place of any other.
    pub fn creating(path: &Path, length: usize, version: u32) -> Result<Self> {
        let mut records = Self::claim(path, Claim { does: Usage::Write, allows: Usage::Nothing }, true)?;
        records.format(length, version).map(|()| records)
    }

    /// Makes it an empty internal file.
    pub fn format(&mut self, length: usize, version: u32) -> Result {
        let header_length = (length + 1).clamp(16, 256);
        let mut bytes = header(DATA_FILE, version, length as u16, header_length as u16);
        bytes.resize(header_length, 0);
        self.file.set_len(0).map_err(from_io)?;
        self.put(0, &bytes)?;
        self.read_header()
    }

    pub fn read_header(&mut self) -> Result {
        let bytes = self.bytes(0, FIXED_HEADER).map_err(|_| BAD_HEADER)?;
        let short = |at: usize| u16::from_le_bytes([bytes[at], bytes[at + 1]]);
        self.version = u32::from(short(4)) | u32::from(short(6)) << 16;
        (self.length, self.header_length) = (short(9).into(), short(11).into());
        require(
            bytes[TYPE_AT] == DATA_FILE && self.length > 0 && self.header_length >= FIXED_HEADER as u64,
            BAD_HEADER,
        )?;
        require(self.header_length + u64::from(self.last()?) * self.slot() <= self.size()?, SHORT_RECORD)
    }

    pub fn is_internal(&self) -> bool {
        self.header_length > 0
    }

    fn slot(&self) -> u64 {
        self.length as u64 + u64::from(self.is_internal())
    }

    fn offset(&self, number: u32) -> u64 {
        self.header_length + self.origin + u64::from(number - 1) * self.slot()
    }

    pub fn size(&self) -> Result<u64> {
        Ok(self.file.metadata().map_err(from_io)?.len())
    }

    fn bytes(&self, at: u64, count: usize) -> Result<Vec<u8>> {
        let mut bytes = vec![0; count];
        self.get(at, &mut bytes).map(|()| bytes)
    }

    fn get(&self, offset: u64, bytes: &mut [u8]) -> Result {
        At { file: &self.file, offset, system_position: &mut { UNKNOWN } }.read_exact(bytes).map_err(from_io)
    }

    fn put(&self, offset: u64, bytes: &[u8]) -> Result {
        At { file: &self.file, offset, system_position: &mut { UNKNOWN } }.write_all(bytes).map_err(from_io)
    }

    /// LREC.
    pub fn last(&self) -> Result<u32> {
        if let Some(count) = self.count.get() {
            return Ok(count);
        }
        if !self.is_internal() {
            return u32::try_from(self.size()?.saturating_sub(self.origin).div_ceil(self.slot()))
                .map_err(|_| END_OF_FILE);
        }
        let mut bytes = [0; 4];
        self.get(0, &mut bytes)?;
        self.count.set(self.is_steady.then_some(u32::from_le_bytes(bytes)));
        Ok(u32::from_le_bytes(bytes))
    }

    /// `None` if it is deleted, or past the end.
    pub fn read(&self, number: u32) -> Result<Option<Vec<u8>>> {
        self.inspect(number, <[u8]>::to_vec)
    }

    pub fn inspect<T>(&self, number: u32, look: impl FnOnce(&[u8]) -> T) -> Result<Option<T>> {
        let (last, size) = (self.last()?, self.slot() as usize);
        if number == 0 || number > last {
            return Ok(None);
        }
        if !self.is_internal() {
            return Ok(Some(look(&self.bytes(self.offset(number), size)?)));
        }
        let ahead = &mut *self.ahead.borrow_mut();
        if number != ahead.last_read {
            ahead.streak = if number - 1 == ahead.last_read { ahead.streak.saturating_add(1) } else { 0 };
            ahead.last_read = number;
        }
        if !self.is_steady || ahead.slot(number, size).is_none() {
            // It reads as far ahead as it has come in order.
            let wanted = if self.is_steady { ahead.streak.clamp(1, BATCH_BYTES / size as u32) } else { 1 };
            ahead.first = number;
            ahead.bytes.resize(wanted.min(last - number + 1) as usize * size, 0);
            let read = self.get(self.offset(number), &mut ahead.bytes);
            read.inspect_err(|_| ahead.bytes.clear())?;
        }
        Ok(ahead.slot(number, size).filter(|slot| slot[0] != DELETED).map(|slot| look(&slot[1..])))
    }

    /// What there is of an external file's last record, filled out with NULs.
    pub fn partial(&self, number: u32) -> Result<Vec<u8>> {
        let mut bytes = self.bytes(self.offset(number), self.size()?.saturating_sub(self.offset(number)) as usize)?;
        bytes.resize(self.length, 0);
        Ok(bytes)
    }

    /// Visits each live record of an internal file.
    pub fn scan(&self, visit: impl FnMut(u32, &[u8]) -> Result) -> Result {
        self.scan_between(1, self.last()?, visit)
    }

    pub fn scan_between(&self, start: u32, last: u32, mut visit: impl FnMut(u32, &[u8]) -> Result) -> Result {
        let batch = BATCH_BYTES / self.slot() as u32;
        for first in (start..=last).step_by(batch as usize) {
            let bytes = self.bytes(self.offset(first), batch.min(last - first + 1) as usize * self.slot() as usize)?;
            let mut live = (first..).zip(bytes.chunks(self.slot() as usize)).filter(|(_, slot)| slot[0] != DELETED);
            live.try_for_each(|(number, slot)| visit(number, &slot[1..]))?;
        }
        Ok(())
    }

    pub fn write(&self, number: u32, record: &[u8]) -> Result {
        self.put_slot(number, &[&b" "[..usize::from(self.is_internal())], record].concat())
    }

    /// Writes a slot, or the start of one.
    fn put_slot(&self, number: u32, bytes: &[u8]) -> Result {
        let mut ahead = self.ahead.borrow_mut();
        self.put(self.offset(number), bytes).inspect_err(|_| ahead.bytes.clear())?;
        if let Some(copy) = ahead.slot(number, self.slot() as usize) {
            copy[..bytes.len()].copy_from_slice(bytes);
        }
        Ok(())
    }

    fn set_count(&self, count: u32) -> Result {
        self.put(0, &count.to_le_bytes()).map(|()| self.count.set(self.is_steady.then_some(count)))
    }

    /// Writes at the number that `place` picks, given the last one. Writers take turns at this.
    pub fn add(&self, record: &[u8], place: impl FnOnce(u32) -> Result<u32>) -> Result<u32> {
        self.lock(HEADER)?;
        let added = self.last().and_then(|last| {
            let number = place(last)?;
            self.write(number, record)?;
            if self.is_internal() && number > last {
                self.set_count(number)?;
            }
            Ok(number)
        });
        self.unlock(HEADER);
        added
    }

    pub fn append(&self, record: &[u8]) -> Result<u32> {
        self.add(record, |last| last.checked_add(1).ok_or(END_OF_FILE))
    }

    pub fn delete(&self, number: u32) -> Result {
        self.put_slot(number, &[DELETED])
    }

    pub fn empty(&self) -> Result {
        if self.is_internal() {
            self.ahead.take();
            self.set_count(0)?;
        }
        self.file.set_len(self.header_length).map_err(from_io)
    }

    pub fn set_version(&mut self, version: u32) -> Result {
        require(self.is_internal(), BAD_HEADER)?;
        self.put(4, &version.to_le_bytes()).map(|()| self.version = version)
    }

    /// Waits for the record as long as OPEN's `WAIT=` says.
    pub fn lock(&self, number: u32) -> Result {
        let mut started = None;
        while !self.is_private && !self.share.lock(number.into(), Hold::Exclusive).map_err(from_io)? {
            // The header is only held during a write, so even a program that will not wait takes its turn at that.
            let patience = if number == HEADER { self.patience.max(USUAL_PATIENCE) } else { self.patience };
            require(started.get_or_insert_with(Instant::now).elapsed() < patience, RECORD_LOCKED)?;
            std::thread::sleep(LOCK_PAUSE);
        }
        Ok(())
    }

    pub fn unlock(&self, number: u32) {
        if !self.is_private {
            self.share.unlock(number.into());
        }
    }

    pub fn unlock_all(&self) {
        if !self.is_private {
            self.share.unlock_all();
        }
    }
}
