//! Files whose records lie end to end: text, FIXED, VARIABLE and VIRTUAL.

mod records;
mod stream;

use core::ops::Range;

pub(super) use self::stream::Stream;
use super::codes::{ILLEGAL_RECORD, INVALID_RECORD_SIZE, NOT_AT_END, OrVax, TEXT_FILE_REQUIRED};
use super::framing::Framing;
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
