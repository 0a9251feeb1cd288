//! GET, FIND, PUT and UPDATE on a sequential file.

use super::Sequential;
use crate::stop::{Result, require};
use crate::vax::rms::channel::{Records, Verb};
use crate::vax::rms::codes::{
    BAD_RECORD_NUMBER, END_OF_FILE, ILLEGAL_OPERATION, ILLOGICAL_ACCESSING, INVALID_RECORD_SIZE, INVALID_RFA,
    NOT_AT_END, OrVax, RECORD_NOT_FOUND,
};
use crate::vax::rms::framing::Framing;
use crate::vax::rms::seek::Target;

impl Sequential {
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
        let mut framed = Vec::new();
        let is_bare = self.framing == Framing::Fixed(record.len());
        require(is_bare || self.framing.write(record, &mut framed), INVALID_RECORD_SIZE)?;
        let bytes = if is_bare { record } else { &framed };
        if let Framing::Blocks(_) = self.framing {
            let start = numbered.unwrap_or(self.next);
            self.stream.write_at(start, bytes).or_vax()?;
            (self.next, self.is_on_found) = (start + bytes.len() as u64, false);
            return Ok(start + 1);
        }
        if let Some(offset) = numbered {
            require(offset == self.stream.length().or_vax()?, NOT_AT_END)?;
            self.go_to_end()?;
        }
        self.require_at_end()?;
        self.end_printing()?;
        Ok(self.append(bytes)? + 1)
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
