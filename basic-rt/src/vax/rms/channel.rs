//! An open channel, and the rules that hold whatever kind of file is on it.

use super::codes::{
    END_OF_FILE, ILLEGAL_ACCESS, ILLEGAL_BYTE_COUNT, ILLEGAL_FOR_DEVICE, ILLEGAL_OPERATION, INVALID_RECORD_SIZE,
    NO_CURRENT_RECORD, RECORD_TOO_BIG, RMS_NORMAL,
};
use super::locking::Locking;
use super::request::{Access, Open};
use super::seek::{Seek, Target};
use super::sequential::Sequential;
use super::text::TextLine;
use crate::sharing::Share;
use crate::stop::{Result, require};
use crate::text::field::Buffer;

/// The size of a text channel's buffer, unless OPEN gives one.
pub const TEXT_RECORD_BYTES: usize = 132;
const TEXT_MARGIN: usize = 72;

/// The statements that look for a record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Verb {
    Get,
    Find,
    /// INPUT and LINPUT.
    Input,
}

/// What each organization does in its own way. A record's id is its RFA.
pub(super) trait Records {
    /// Reads a record and gives its id, but does not move to it, since it may prove to be locked.
    fn locate(&mut self, target: &Target, verb: Verb) -> Result<u64>;

    /// True only if what has just been located is certain to be up to date still.
    fn is_unchanged(&mut self) -> Result<bool>;

    /// Moves to the record just located.
    fn settle(&mut self, verb: Verb);

    fn located(&self) -> &[u8];

    fn put(&mut self, number: Option<i32>, record: &[u8]) -> Result<u64>;

    fn update(&mut self, id: u64, record: &[u8]) -> Result;

    /// The length that the current record has to keep, if it has to.
    fn update_length(&self) -> Option<usize>;

    fn delete(&mut self, id: u64) -> Result;

    fn rewind(&mut self, key: Option<i32>) -> Result;
}

pub(super) enum Body {
    Terminal,
    /// Holds what is printed until it is thrown away.
    Null(Vec<u8>),
    Sequential(Box<Sequential>),
    #[cfg(feature = "keyed")]
    Keyed(Box<super::keyed::Keyed>),
}

impl Body {
    fn records(&mut self) -> Result<&mut dyn Records> {
        match self {
            Self::Terminal | Self::Null(_) => Err(ILLEGAL_FOR_DEVICE),
            Self::Sequential(file) => Ok(&mut **file),
            #[cfg(feature = "keyed")]
            Self::Keyed(file) => Ok(&mut **file),
        }
    }
}

pub(super) struct Channel {
    /// `None` for a device. It stands before the body, so that locks go before the file closes.
    locking: Option<Locking>,
    pub body: Body,
    pub access: Access,
    pub buffer: Buffer,
    pub map_id: i32,
    /// Where the FIELD statement under way puts its next variable.
    pub next_field: usize,
    pub line: TextLine,
    current: Option<u64>,
    /// The record last found, read or written.
    pub last: Option<u64>,
    pub status: i32,
}

impl Channel {
    pub fn new(body: Body, share: Option<Share>, record_size: usize, open: &Open) -> Self {
        let access = open.access.unwrap_or(Access::Modify);
        let (is_explicit, takes_locks) = (open.unlocks_explicitly, access != Access::Read);
        let is_sized = open.record_size.or(open.map_size).is_some();
        Self {
            locking: share.map(|share| Locking { share, is_explicit, takes_locks, may_hold: false.into() }),
            body,
            access,
            buffer: Buffer::new(vec![0; record_size]),
            map_id: open.map_id,
            next_field: 0,
            line: TextLine { column: 0, margin: Some(if is_sized { record_size } else { TEXT_MARGIN }) },
            current: None,
            last: None,
            status: RMS_NORMAL,
        }
    }

    pub fn console() -> Self {
        Self::new(Body::Terminal, None, TEXT_RECORD_BYTES, &Open::either(b""))
    }

    pub fn require_reading(&self) -> Result {
        require(!matches!(self.access, Access::Write | Access::Append), ILLEGAL_ACCESS)
    }

    pub fn require_writing(&self) -> Result {
        require(self.access != Access::Read, ILLEGAL_ACCESS)
    }

    pub fn leave_record(&mut self) {
        self.current = None;
        self.locking.iter().for_each(Locking::move_on);
    }

    /// Makes the record that `seek` names the current one, and gives its bytes.
    pub fn fetch(&mut self, seek: &Seek, verb: Verb) -> Result<&[u8]> {
        if verb != Verb::Find {
            self.require_reading()?;
        }
        self.leave_record();
        require(!matches!((&self.body, &seek.target), (Body::Null(_), Target::Next)), END_OF_FILE)?;
        let records = self.body.records()?;
        let locking = self.locking.as_ref().ok_or(ILLEGAL_FOR_DEVICE)?;
        locking.check(seek)?;
        let mut id = records.locate(&seek.target, verb)?;
        // Another program may have changed the record, and let it go, between the read and the lock.
        while locking.admit(id, seek)? && !records.is_unchanged()? {
            let again = records.locate(&seek.target, verb);
            if again == Ok(id) {
                break;
            }
            locking.share.unlock(id);
            id = again?;
        }
        records.settle(verb);
        (self.current, self.last, self.line.column) = (Some(id), Some(id), 0);
        Ok(records.located())
    }

    /// GET. Gives the record's length.
    pub fn get(&mut self, seek: &Seek) -> Result<usize> {
        self.fetch(seek, Verb::Get)?;
        fill(&self.buffer, self.body.records()?.located()).inspect_err(|_| self.leave_record())
    }

    pub fn put(&mut self, number: Option<i32>, count: Option<i32>) -> Result {
        self.require_writing()?;
        self.leave_record();
        let buffer = self.buffer.bytes();
        let record = counted(&buffer, count)?;
        if !matches!((&self.body, number), (Body::Null(_), None)) {
            self.last = Some(self.body.records()?.put(number, record)?);
        }
        self.line.column = 0;
        Ok(())
    }

    /// Changes the current record and uses it up. After a failure it is still current.
    fn change(&mut self, change: impl FnOnce(&mut dyn Records, u64, &[u8]) -> Result) -> Result<u64> {
        let records = self.body.records()?;
        let (id, locking) = self.current.zip(self.locking.as_ref()).ok_or(NO_CURRENT_RECORD)?;
        locking.changing(id, || change(records, id, &self.buffer.bytes()))?;
        self.current = None;
        Ok(id)
    }

    pub fn update(&mut self, count: Option<i32>) -> Result {
        self.require_writing()?;
        self.change(|records, id, buffer| {
            let count = count.or(records.update_length().map(|length| length as i32));
            records.update(id, counted(buffer, count)?)
        })
        .map(drop)
    }

    pub fn delete(&mut self) -> Result {
        require(matches!(self.access, Access::Modify | Access::Scratch), ILLEGAL_ACCESS)?;
        let id = self.change(|records, id, _| records.delete(id))?;
        self.locking.iter().for_each(|locking| locking.share.unlock(id));
        Ok(())
    }

    pub fn scratch(&mut self) -> Result {
        require(self.access == Access::Scratch, ILLEGAL_ACCESS)?;
        let Body::Sequential(file) = &mut self.body else { return Err(ILLEGAL_OPERATION) };
        file.truncate(self.current.ok_or(NO_CURRENT_RECORD)?)?;
        self.leave_record();
        Ok(())
    }

    pub fn rewind(&mut self, key: Option<i32>) -> Result {
        self.leave_record();
        if key.is_none() && matches!(self.body, Body::Terminal | Body::Null(_)) {
            return Ok(());
        }
        self.line.column = 0;
        self.body.records()?.rewind(key)
    }

    pub fn unlock(&mut self) {
        if let Some((id, locking)) = self.current.take().zip(self.locking.as_ref()) {
            locking.share.unlock(id);
        }
    }

    pub fn free(&mut self) {
        self.current = None;
        self.locking.iter().for_each(|locking| locking.share.unlock_all());
    }

    pub fn flush(&mut self) -> Result {
        if let Body::Sequential(file) = &mut self.body { file.flush() } else { Ok(()) }
    }

    pub fn close(mut self) -> Result {
        self.buffer.bytes().clear();
        if let Body::Sequential(file) = &mut self.body { file.end_printing() } else { Ok(()) }
    }
}

/// Copies a record into a buffer, pads it with NULs, and gives its length.
pub(super) fn fill(buffer: &Buffer, record: &[u8]) -> Result<usize> {
    let mut bytes = buffer.bytes();
    let (used, rest) = bytes.split_at_mut_checked(record.len()).ok_or(RECORD_TOO_BIG)?;
    used.copy_from_slice(record);
    rest.fill(0);
    Ok(record.len())
}

/// The part of a buffer that a COUNT clause names.
pub(super) fn counted(buffer: &[u8], count: Option<i32>) -> Result<&[u8]> {
    let Some(count) = count else { return Ok(buffer) };
    buffer.get(..usize::try_from(count).map_err(|_| ILLEGAL_BYTE_COUNT)?).ok_or(INVALID_RECORD_SIZE)
}
