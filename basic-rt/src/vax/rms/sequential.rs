//! Files whose records lie end to end: text, FIXED, VARIABLE and VIRTUAL.

use core::ops::Range;

use super::channel::{Records, Verb};
use super::codes::{
    BAD_RECORD_NUMBER, END_OF_FILE, ILLEGAL_OPERATION, ILLEGAL_RECORD, ILLOGICAL_ACCESSING, INVALID_RECORD_SIZE,
    INVALID_RFA, NOT_AT_END, OrVax, RECORD_NOT_FOUND, TEXT_FILE_REQUIRED,
};
use super::framing::Framing;
use super::seek::Target;
use super::stream::Stream;
use crate::stop::{Result, require};

pub const BLOCK_BYTES: usize = 512;
/// How much printed text may wait to be written.
const PRINT_BUFFER_BYTES: usize = 8192;

/// A record's id is its offset plus one.
pub(super) struct Sequential {
    pub stream: Stream,
    pub framing: Framing,
    /// For an empty VARIABLE file, its record size. PUT will make it counted, and PRINT text.
    undecided: Option<u16>,
    /// Where the first record starts.
    first: u64,
    next: u64,
    /// The last statement was a FIND, so `next` is the record that it found.
    is_on_found: bool,
    /// The channel stays at the end, however much others add.
    is_appending: bool,
    is_shared: bool,
    /// The record last located, and where it lies.
    record: Vec<u8>,
    span: Range<u64>,
    printed: Vec<u8>,
    /// The text last written did not end its line.
    has_open_line: bool,
    /// The file was found so. It gets its LF only if something is added.
    lacks_line_end: bool,
}

impl Sequential {
    /// The stream must be at the first record.
    pub fn new(stream: Stream, framing: Framing, undecided: Option<u16>, is_shared: bool) -> Self {
        let first = stream.position;
        let (record, span, printed, is_on_found, is_appending, has_open_line, lacks_line_end) = Default::default();
        let next = first;
        Self {
            stream,
            framing,
            undecided,
            first,
            next,
            is_on_found,
            is_appending,
            is_shared,
            record,
            span,
            printed,
            has_open_line,
            lacks_line_end,
        }
    }

    /// Sees whether the file has been given its framing, perhaps by another program.
    fn learn_framing(&mut self) -> Result {
        if self.undecided.is_some() && self.stream.length().or_vax()? > 0 {
            (self.undecided, self.stream.position) = (None, self.first);
            if Framing::read_counted_header(&mut self.stream).or_vax()?.is_some() {
                (self.framing, self.first) = (Framing::Counted, self.stream.position);
                self.next = self.next.max(self.first);
            }
        }
        Ok(())
    }

    /// Makes an empty VARIABLE file counted.
    fn write_header(&mut self) -> Result {
        self.learn_framing()?;
        // Two programs that both get here write the same place, so neither harms the other's records.
        let header = self.undecided.map(Framing::counted_header);
        header.iter().try_for_each(|header| self.stream.write_at(0, header)).or_vax()?;
        self.learn_framing()
    }

    /// Gets ready to add records, so that they cannot run into an unfinished one.
    pub fn go_to_end(&mut self) -> Result {
        self.next = self.stream.length().or_vax()?;
        match self.framing {
            _ if !self.stream.is_on_disk || self.next <= self.first => {}
            Framing::Lines => {
                let mut last = [0];
                self.stream.read_at(self.next - 1, &mut last).or_vax()?;
                self.lacks_line_end = last != *b"\n";
            }
            Framing::Fixed(size) => require(self.next.is_multiple_of(size as u64), ILLEGAL_RECORD)?,
            Framing::Blocks(size) => self.next = self.next.next_multiple_of(size as u64),
            Framing::Counted => {
                self.stream.position = self.first;
                while self.framing.read(&mut self.stream, &mut self.record).or_vax()? {}
            }
        }
        self.is_appending = true;
        Ok(())
    }

    fn require_at_end(&mut self) -> Result {
        if !self.is_appending {
            require(self.next >= self.stream.length().or_vax()?, NOT_AT_END)?;
            self.go_to_end()?;
            self.is_on_found = false;
        }
        Ok(())
    }

    /// Adds all of `bytes` or none, and gives where they start.
    fn append(&mut self, bytes: &[u8]) -> Result<u64> {
        if self.lacks_line_end {
            self.append_raw(b"\n")?;
            self.lacks_line_end = false;
        }
        self.append_raw(bytes)
    }

    fn append_raw(&mut self, bytes: &[u8]) -> Result<u64> {
        if self.is_shared {
            self.stream.file.lock().or_vax()?;
        }
        let end = if self.is_shared { self.stream.length() } else { Ok(self.next) };
        let outcome = end.and_then(|end| {
            self.stream.write_at(end, bytes).inspect_err(|_| drop(self.stream.set_length(end))).map(|()| end)
        });
        if self.is_shared {
            let _ = self.stream.file.unlock();
        }
        let start = outcome.or_vax()?;
        self.next = start + bytes.len() as u64;
        Ok(start)
    }

    /// Where PRINT puts its text.
    pub fn sink(&mut self) -> Result<&mut Vec<u8>> {
        require(matches!(self.framing, Framing::Lines | Framing::Counted), TEXT_FILE_REQUIRED)?;
        self.learn_framing()?;
        self.undecided = None;
        self.require_at_end()?;
        if self.printed.len() >= PRINT_BUFFER_BYTES {
            self.flush()?;
        }
        Ok(&mut self.printed)
    }

    /// In a shared file, half a line waits for its end, or another writer could split it.
    pub fn flush(&mut self) -> Result {
        self.write_printed(self.is_shared)
    }

    /// What cannot be written stays in the buffer.
    fn write_printed(&mut self, only_whole_lines: bool) -> Result {
        let length = if only_whole_lines || self.framing == Framing::Counted {
            self.printed.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1)
        } else {
            self.printed.len()
        };
        if length == 0 {
            return Ok(());
        }
        let mut bytes = Vec::with_capacity(length);
        if self.framing == Framing::Counted {
            let mut lines = self.printed[..length - 1].split(|&byte| byte == b'\n');
            require(lines.all(|line| self.framing.write(line, &mut bytes)), INVALID_RECORD_SIZE)?;
        } else {
            bytes.extend(&self.printed[..length]);
        }
        self.append(&bytes)?;
        self.has_open_line = self.printed[length - 1] != b'\n';
        self.printed.drain(..length);
        Ok(())
    }

    /// Writes all that has been printed, as whole records.
    pub fn end_printing(&mut self) -> Result {
        if self.printed.last().map_or(self.has_open_line, |&last| last != b'\n') {
            self.printed.push(b'\n');
        }
        self.write_printed(false)
    }

    fn offset_of(&self, number: i32) -> Result<u64> {
        let (Framing::Fixed(size) | Framing::Blocks(size)) = self.framing else { return Err(ILLOGICAL_ACCESSING) };
        require(number >= 1, BAD_RECORD_NUMBER)?;
        Ok(u64::from(number.unsigned_abs() - 1) * size as u64)
    }

    fn starts_record(&mut self, offset: u64) -> Result<bool> {
        let mut before = [0];
        Ok(match self.framing {
            _ if offset <= self.first => offset == self.first,
            Framing::Lines => self.stream.read_at(offset - 1, &mut before).map(|_| before == *b"\n").or_vax()?,
            Framing::Counted => offset.is_multiple_of(2),
            Framing::Fixed(size) | Framing::Blocks(size) => offset.is_multiple_of(size as u64),
        })
    }

    /// SCRATCH: drops the record with this id, and all after it.
    pub fn truncate(&mut self, id: u64) -> Result {
        self.stream.set_length(id - 1).or_vax()?;
        (self.next, self.is_on_found) = (id - 1, false);
        Ok(())
    }

    /// Lends any bytes of a VIRTUAL file. Those past its end are NULs, and it grows by whole blocks.
    pub fn with_bytes<R>(
        &mut self,
        offset: u64,
        length: usize,
        writes: bool,
        access: impl FnOnce(&mut [u8]) -> R,
    ) -> Result<R> {
        if self.is_shared {
            self.stream.forget();
        }
        self.record.clear();
        self.record.resize(length, 0);
        let found = self.stream.read_at(offset, &mut self.record).or_vax()?;
        let result = access(&mut self.record);
        if writes {
            self.stream.write_at(offset, &self.record).or_vax()?;
            let end = (offset + length as u64).next_multiple_of(BLOCK_BYTES as u64);
            if found < length && self.stream.length().or_vax()? < end {
                self.stream.write_at(end - 1, &[0]).or_vax()?;
            }
        }
        Ok(result)
    }
}

impl Records for Sequential {
    fn locate(&mut self, target: &Target, verb: Verb) -> Result<u64> {
        self.end_printing()?;
        if self.is_shared {
            self.stream.forget();
        }
        self.learn_framing()?;
        let (start, missing) = match *target {
            Target::Next => (self.next, END_OF_FILE),
            Target::Number(number) if matches!(self.framing, Framing::Blocks(_)) => {
                (self.offset_of(number)?, END_OF_FILE)
            }
            Target::Number(number) => (self.offset_of(number)?, RECORD_NOT_FOUND),
            Target::Id(id) if id > 0 && self.starts_record(id - 1)? => (id - 1, INVALID_RFA),
            Target::Id(_) => return Err(INVALID_RFA),
            Target::Key(..) => return Err(ILLOGICAL_ACCESSING),
        };
        let framing = if verb == Verb::Input && matches!(self.framing, Framing::Blocks(_)) {
            Framing::Lines
        } else {
            self.framing
        };
        self.stream.position = start;
        if verb == Verb::Find && self.is_on_found && matches!(target, Target::Next) {
            framing.read(&mut self.stream, &mut self.record).or_vax()?;
        }
        let start = self.stream.position;
        require(framing.read(&mut self.stream, &mut self.record).or_vax()?, missing)?;
        self.span = start..self.stream.position;
        Ok(start + 1)
    }

    fn is_unchanged(&mut self) -> Result<bool> {
        Ok(false)
    }

    fn settle(&mut self, verb: Verb) {
        (self.is_on_found, self.is_appending) = (verb == Verb::Find, false);
        self.next = if self.is_on_found { self.span.start } else { self.span.end };
    }

    fn located(&self) -> &[u8] {
        &self.record
    }

    fn put(&mut self, number: Option<i32>, record: &[u8]) -> Result<u64> {
        let numbered = number.map(|number| self.offset_of(number)).transpose()?;
        self.write_header()?;
        let mut bytes = Vec::new();
        require(self.framing.write(record, &mut bytes), INVALID_RECORD_SIZE)?;
        if let Framing::Blocks(_) = self.framing {
            let start = numbered.unwrap_or(self.next);
            self.stream.write_at(start, &bytes).or_vax()?;
            (self.next, self.is_on_found) = (start + bytes.len() as u64, false);
            return Ok(start + 1);
        }
        if let Some(offset) = numbered {
            require(offset == self.stream.length().or_vax()?, NOT_AT_END)?;
            self.go_to_end()?;
        }
        self.require_at_end()?;
        self.end_printing()?;
        Ok(self.append(&bytes)? + 1)
    }

    fn update(&mut self, id: u64, record: &[u8]) -> Result {
        require(record.len() == self.record.len(), INVALID_RECORD_SIZE)?;
        let count_length = if self.framing == Framing::Counted { size_of::<u16>() as u64 } else { 0 };
        self.stream.write_at(id - 1 + count_length, record).or_vax()?;
        self.settle(Verb::Get);
        Ok(())
    }

    fn update_length(&self) -> Option<usize> {
        Some(self.record.len())
    }

    fn delete(&mut self, _id: u64) -> Result {
        Err(ILLEGAL_OPERATION)
    }

    fn rewind(&mut self, key: Option<i32>) -> Result {
        require(key.is_none(), ILLOGICAL_ACCESSING)?;
        self.end_printing()?;
        (self.next, self.is_on_found, self.is_appending) = (self.first, false, false);
        Ok(())
    }
}
