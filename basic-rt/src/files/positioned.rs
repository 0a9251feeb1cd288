//! Reads and writes at an offset, in one system call where the system has one.

use std::fs::File;
use std::io::{self, Read, Write};

/// A place in a file, which moves on as it is read or written.
pub struct At<'f> {
    pub file: &'f File,
    pub offset: u64,
    /// Where the operating system is. Going on from there needs no offset, so pipes work.
    pub system_position: &'f mut u64,
}

impl At<'_> {
    /// `transfer` is given the offset, unless the system is there already.
    fn advance(&mut self, transfer: impl FnOnce(&File, Option<u64>) -> io::Result<usize>) -> io::Result<usize> {
        if cfg!(not(unix)) && *self.system_position != self.offset {
            *self.system_position = io::Seek::seek(&mut self.file, io::SeekFrom::Start(self.offset))?;
        }
        let is_there = *self.system_position == self.offset;
        let count = transfer(self.file, (!is_there).then_some(self.offset))?;
        self.offset += count as u64;
        if is_there {
            *self.system_position = self.offset;
        }
        Ok(count)
    }
}

impl Read for At<'_> {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        self.advance(|mut file, offset| match offset {
            #[cfg(unix)]
            Some(offset) => std::os::unix::fs::FileExt::read_at(file, bytes, offset),
            _ => file.read(bytes),
        })
    }
}

impl Write for At<'_> {
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }

    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.advance(|mut file, offset| match offset {
            #[cfg(unix)]
            Some(offset) => std::os::unix::fs::FileExt::write_at(file, bytes, offset),
            _ => file.write(bytes),
        })
    }
}
