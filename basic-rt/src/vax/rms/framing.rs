//! How the records of a sequential file are told apart.

use std::io::{self, BufRead, ErrorKind, Read};

use crate::files::sequential::BYTE_ORDER_MARK;

/// The longest record of any file.
pub const MAX_RECORD: usize = u16::MAX as usize;

/// No text begins so, and read as a count it is more than RMS allows.
const COUNTED_MARK: &[u8] = b"\x89\xD6ARREC";
const COUNTED_VERSION: u8 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    /// Each record ends with LF, or with CR and LF.
    Lines,
    /// As RMS has VARIABLE records: a little-endian count of two bytes, the data, and a NUL if the count is odd.
    Counted,
    /// Records of this length, end to end.
    Fixed(usize),
    /// The same, but the last may be short.
    Blocks(usize),
}

impl Framing {
    /// What a file of counted records begins with.
    pub fn counted_header(record_size: u16) -> Vec<u8> {
        [COUNTED_MARK, &[COUNTED_VERSION], &record_size.to_le_bytes()].concat()
    }

    /// Reads that header if it is there, and gives its record size. Another version's is `Unsupported`.
    pub fn read_counted_header(input: &mut impl BufRead) -> io::Result<Option<usize>> {
        if !input.fill_buf()?.starts_with(COUNTED_MARK) {
            return Ok(None);
        }
        input.consume(COUNTED_MARK.len());
        let mut rest = [0; 3];
        input.read_exact(&mut rest)?;
        match rest {
            [COUNTED_VERSION, size @ ..] => Ok(Some(u16::from_le_bytes(size).into())),
            _ => Err(io::Error::new(ErrorKind::Unsupported, "its format is of a newer version")),
        }
    }

    pub fn skip_byte_order_mark(input: &mut impl BufRead) -> io::Result<()> {
        if input.fill_buf()?.starts_with(BYTE_ORDER_MARK) {
            input.consume(BYTE_ORDER_MARK.len());
        }
        Ok(())
    }

    /// Reads one record, or gives false at the end. Of a line that is too long to be one, only enough
    /// is kept to show that.
    pub fn read(self, input: &mut impl BufRead, record: &mut Vec<u8>) -> io::Result<bool> {
        record.clear();
        if input.fill_buf()?.is_empty() {
            return Ok(false);
        }
        let cut_short = |_| io::Error::new(ErrorKind::UnexpectedEof, "the file ends in the middle of a record");
        let mut read_whole = |bytes: &mut [u8]| match input.read_exact(bytes) {
            Err(error) if error.kind() == ErrorKind::UnexpectedEof => Err(cut_short(error)),
            outcome => outcome,
        };
        match self {
            Self::Lines => read_line(input, record)?,
            Self::Blocks(size) => drop(input.take(size as u64).read_to_end(record)?),
            Self::Fixed(size) => {
                record.resize(size, 0);
                read_whole(record)?;
            }
            Self::Counted => {
                let mut count = [0; 2];
                read_whole(&mut count)?;
                let length = usize::from(u16::from_le_bytes(count));
                record.resize(length.next_multiple_of(2), 0);
                read_whole(record)?;
                record.truncate(length);
            }
        }
        Ok(true)
    }

    /// Appends `record` as a file holds it. Gives false, and appends nothing, if its length does not suit.
    #[must_use]
    pub fn write(self, record: &[u8], out: &mut Vec<u8>) -> bool {
        match (self, u16::try_from(record.len())) {
            (Self::Lines, _) => out.extend(record.iter().chain(b"\n")),
            (Self::Counted, Ok(count)) => {
                out.extend(count.to_le_bytes().iter().chain(record).chain(&[0][..record.len() % 2]));
            }
            (Self::Fixed(size), _) if record.len() == size => out.extend(record),
            (Self::Blocks(size), _) if record.len() <= size => {
                out.extend(record);
                out.resize(out.len() + size - record.len(), 0);
            }
            _ => return false,
        }
        true
    }
}

fn read_line(input: &mut impl BufRead, line: &mut Vec<u8>) -> io::Result<()> {
    let limit = MAX_RECORD + b"\r\n".len();
    input.take(limit as u64).read_until(b'\n', line)?;
    if line.pop_if(|last| *last == b'\n').is_some() {
        line.pop_if(|last| *last == b'\r');
    } else if line.len() == limit {
        input.skip_until(b'\n')?;
    }
    Ok(())
}
