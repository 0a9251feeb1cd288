//! GET, PUT and FIELD, on random and binary files.

use super::OpenFile;
use super::open::FileMode;
use crate::runtime::Runtime;
use crate::stop::{
    BAD_FILE_MODE, BAD_RECORD_LENGTH, FIELD_ACTIVE, FIELD_OVERFLOW, PATH_ACCESS_ERROR, Result, VARIABLE_REQUIRED,
    require,
};
use crate::storage::packed::Packed;
use crate::text::edit::overwrite;
use crate::text::field::{Buffer, FieldStr};
use crate::text::functions::count;
use crate::text::string::Str;

/// The record buffer of a random file.
#[derive(Default)]
pub(super) struct Record {
    pub length: usize,
    buffer: Buffer,
    has_fields: bool,
    /// Where the FIELD statement under way puts its next variable.
    next_field: usize,
    /// Where PRINT # and INPUT # are. Past the length, a PRINT # has overflowed.
    text_position: usize,
}

impl Record {
    pub fn new(length: usize) -> Self {
        Self { length, buffer: Buffer::new(vec![0; length]), ..Self::default() }
    }

    pub fn close(&mut self) -> Result {
        self.buffer.bytes().clear();
        self.check_overflow()
    }

    pub fn check_overflow(&mut self) -> Result {
        let fits = self.text_position <= self.length;
        self.text_position = self.text_position.min(self.length);
        require(fits, FIELD_OVERFLOW)
    }

    pub fn put_text(&mut self, bytes: &[u8]) {
        overwrite(self.buffer.bytes().get_mut(self.text_position..).unwrap_or_default(), bytes);
        self.text_position += bytes.len();
    }

    pub fn peek_text(&self) -> Option<u8> {
        self.buffer.bytes().get(self.text_position).copied()
    }

    pub fn skip_text(&mut self) {
        self.text_position += 1;
    }
}

/// A variable that GET and PUT can transfer.
pub trait Storable {
    /// Its bytes. Inside a record, a variable-length string is preceded by its length.
    fn store(&self, out: &mut Vec<u8>, in_record: bool);

    fn load(&mut self, bytes: &[u8], in_record: bool) -> Result;

    /// How many bytes GET reads from a binary file.
    fn binary_length(&self) -> usize;
}

impl<P: Packed> Storable for P {
    fn store(&self, out: &mut Vec<u8>, _in_record: bool) {
        self.pack(out);
    }

    fn load(&mut self, mut bytes: &[u8], _in_record: bool) -> Result {
        require(P::SIZE <= bytes.len(), BAD_RECORD_LENGTH)?;
        *self = P::unpack(&mut bytes);
        Ok(())
    }

    fn binary_length(&self) -> usize {
        P::SIZE
    }
}

impl Storable for Str {
    fn store(&self, out: &mut Vec<u8>, in_record: bool) {
        if in_record {
            (self.len() as i16).pack(out);
        }
        out.extend_from_slice(self);
    }

    fn load(&mut self, mut bytes: &[u8], in_record: bool) -> Result {
        if in_record {
            require(i16::SIZE <= bytes.len(), BAD_RECORD_LENGTH)?;
            let length = i16::unpack(&mut bytes).cast_unsigned();
            bytes = bytes.get(..length.into()).ok_or(BAD_RECORD_LENGTH)?;
        }
        *self = Self::new(bytes);
        Ok(())
    }

    fn binary_length(&self) -> usize {
        self.len()
    }
}

impl Storable for FieldStr {
    fn store(&self, out: &mut Vec<u8>, in_record: bool) {
        self.text().store(out, in_record);
    }

    fn load(&mut self, bytes: &[u8], in_record: bool) -> Result {
        let mut text = Str::default();
        text.load(bytes, in_record)?;
        *self = Self::new(&text);
        Ok(())
    }

    fn binary_length(&self) -> usize {
        self.text().len()
    }
}

impl OpenFile {
    /// Fills `target` from the file, and with zeros past its end.
    fn read_block(&mut self, target: &mut [u8]) -> Result {
        require(self.claim.reads, PATH_ACCESS_ERROR)?;
        let stream = self.stream()?;
        let filled = stream.read(target)?;
        let missing = target.len() - filled;
        stream.position += missing as u64;
        target[filled..].fill(0);
        self.read_short = missing > 0;
        Ok(())
    }

    fn write_block(&mut self, bytes: &[u8]) -> Result {
        require(self.claim.writes, PATH_ACCESS_ERROR)?;
        self.stream()?.write(bytes)
    }

    fn read_record(&mut self) -> Result {
        self.record.text_position = 0;
        self.read_block(&mut self.record.buffer.clone().bytes())
    }

    fn write_record(&mut self) -> Result {
        self.record.check_overflow()?;
        self.record.text_position = 0;
        self.write_block(&self.record.buffer.clone().bytes())
    }
}

impl Runtime {
    /// Checks a GET or PUT and moves to its position. `length` is that of its variable.
    fn start_transfer(&mut self, number: i16, position: Option<i32>, length: Option<usize>) -> Result<&mut OpenFile> {
        let file = self.files.get(number)?;
        let length = match file.mode {
            FileMode::Random => {
                require(length.is_none() || !file.record.has_fields, FIELD_ACTIVE)?;
                require(length.is_none_or(|length| length <= file.record.length), BAD_RECORD_LENGTH)?;
                file.record.length
            }
            FileMode::Binary => length.ok_or(VARIABLE_REQUIRED)?,
            _ => return Err(BAD_FILE_MODE),
        };
        if let Some(position) = position {
            file.seek(position)?;
        }
        let start = file.stream()?.position;
        self.files.require_unlocked(number, &(start..start + length as u64))?;
        self.files.get(number)
    }

    /// GET into the record buffer.
    pub fn get_record(&mut self, number: i16, position: Option<i32>) -> Result {
        self.start_transfer(number, position, None)?.read_record()
    }

    /// PUT from the record buffer.
    pub fn put_record(&mut self, number: i16, position: Option<i32>) -> Result {
        self.start_transfer(number, position, None)?.write_record()
    }

    /// GET into a variable.
    pub fn get(&mut self, number: i16, position: Option<i32>, variable: &mut impl Storable) -> Result {
        if self.files.get(number)?.mode == FileMode::Random {
            let file = self.start_transfer(number, position, Some(0))?;
            file.read_record()?;
            return variable.load(&file.record.buffer.bytes(), true);
        }
        let mut bytes = vec![0; variable.binary_length()];
        self.start_transfer(number, position, Some(bytes.len()))?.read_block(&mut bytes)?;
        variable.load(&bytes, false)
    }

    /// PUT from a variable.
    pub fn put(&mut self, number: i16, position: Option<i32>, variable: &impl Storable) -> Result {
        let in_record = self.files.get(number)?.mode == FileMode::Random;
        let mut bytes = Vec::with_capacity(variable.binary_length() + i16::SIZE);
        variable.store(&mut bytes, in_record);
        let file = self.start_transfer(number, position, Some(bytes.len()))?;
        if !in_record {
            return file.write_block(&bytes);
        }
        // Only the variable's bytes are written, so the last record of a file may be short.
        file.write_block(&bytes)?;
        file.stream()?.position += (file.record.length - bytes.len()) as u64;
        Ok(())
    }

    /// Starts a FIELD statement, whose variables [`Self::field`] then gives.
    pub fn start_fields(&mut self, number: i16) -> Result {
        let file = self.files.get(number)?;
        require(file.mode == FileMode::Random, BAD_FILE_MODE)?;
        file.record.has_fields = true;
        file.record.next_field = 0;
        Ok(())
    }

    /// A window on the next `width` bytes of the record buffer.
    pub fn field(&mut self, number: i16, width: i16) -> Result<FieldStr> {
        let record = &mut self.files.get(number)?.record;
        let range = record.next_field..record.next_field + count(width)?;
        require(range.end <= record.length, FIELD_OVERFLOW)?;
        record.next_field = range.end;
        Ok(FieldStr::window(&record.buffer, range))
    }
}
