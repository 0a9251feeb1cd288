//! The bytes of a sequential file. Reads are buffered, and writes are not.

use std::fs::File;
use std::io::{self, BufRead, ErrorKind, Read, Seek, SeekFrom, Write};

const WINDOW_BYTES: usize = 8192;

pub struct Stream {
    pub file: File,
    /// False for a pipe or a device, which has no length and cannot go back.
    pub is_on_disk: bool,
    /// Where the next read starts.
    pub position: u64,
    /// Where the operating system is, if that is known. It saves a call.
    system_position: Option<u64>,
    window_start: u64,
    window: Vec<u8>,
}

impl Stream {
    pub fn new(file: File) -> io::Result<Self> {
        let is_on_disk = file.metadata()?.is_file();
        Ok(Self { file, is_on_disk, position: 0, system_position: Some(0), window_start: 0, window: Vec::new() })
    }

    pub fn length(&self) -> io::Result<u64> {
        if self.is_on_disk { Ok(self.file.metadata()?.len()) } else { Ok(self.system_position.unwrap_or(0)) }
    }

    /// Drops what has been read ahead, because someone else may have changed it.
    pub fn forget(&mut self) {
        self.window.clear();
    }

    fn go_to(&mut self, offset: u64) -> io::Result<()> {
        if self.system_position.take().unwrap_or(if self.is_on_disk { u64::MAX } else { 0 }) != offset {
            self.file.seek(SeekFrom::Start(offset))?;
        }
        Ok(())
    }

    /// What the window has from `offset` on.
    fn window_from(&mut self, offset: u64) -> &mut [u8] {
        let skipped = offset.checked_sub(self.window_start).and_then(|skipped| usize::try_from(skipped).ok());
        skipped.and_then(|skipped| self.window.get_mut(skipped..)).unwrap_or_default()
    }

    pub fn write_at(&mut self, offset: u64, bytes: &[u8]) -> io::Result<()> {
        self.go_to(offset).and_then(|()| self.file.write_all(bytes)).inspect_err(|_| self.forget())?;
        self.system_position = Some(offset + bytes.len() as u64);
        match self.window_from(offset).get_mut(..bytes.len()) {
            Some(stale) => stale.copy_from_slice(bytes),
            None => self.forget(),
        }
        Ok(())
    }

    /// Reads what there is at `offset`, and gives how much that was. The rest of `bytes` is left alone.
    pub fn read_at(&mut self, offset: u64, bytes: &mut [u8]) -> io::Result<usize> {
        self.position = offset;
        let mut filled = 0;
        while filled < bytes.len() {
            match self.read(&mut bytes[filled..])? {
                0 => break,
                count => filled += count,
            }
        }
        Ok(filled)
    }

    pub fn set_length(&mut self, length: u64) -> io::Result<()> {
        self.forget();
        self.file.set_len(length)
    }

    fn refill(&mut self) -> io::Result<()> {
        self.go_to(self.position)?;
        self.window_start = self.position;
        self.window.resize(WINDOW_BYTES, 0);
        let outcome = loop {
            match self.file.read(&mut self.window) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => break outcome,
            }
        };
        self.window.truncate(*outcome.as_ref().unwrap_or(&0));
        self.system_position = Some(self.position + outcome? as u64);
        Ok(())
    }
}

impl Read for Stream {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(bytes)?;
        self.consume(count);
        Ok(count)
    }
}

impl BufRead for Stream {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.window_from(self.position).is_empty() {
            self.refill()?;
        }
        Ok(self.window_from(self.position))
    }

    fn consume(&mut self, count: usize) {
        self.position += count as u64;
    }
}
