//! How the users of a shared file learn that a key has changed in place.
//!
//! The header's count tells of new records. The number of any other record that gains, loses or changes its key is
//! appended to a file beside the data, which the last user removes. It says nothing to one who opens the data later.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use crate::br::Result;
use crate::br::errors::from_io;
use crate::sharing::Share;
use crate::sharing::gate::Gate;
use crate::sharing::side_files::beside;

/// The digit is the version of the format: little-endian `u32`s.
const SUFFIX: &str = "-moves1";

pub struct Moves {
    path: PathBuf,
    /// In bytes.
    seen: u64,
}

impl Moves {
    pub fn of(data: &Path) -> Self {
        let mut moves = Self { path: beside(data, SUFFIX), seen: 0 };
        moves.seen = moves.length();
        moves
    }

    fn length(&self) -> u64 {
        self.path.metadata().map_or(0, |about| about.len() / 4 * 4)
    }

    /// The record has been written, so a failure here is not the statement's: the others keep their old order.
    pub fn tell(&self, number: u32) {
        let file = File::options().append(true).create(true).open(&self.path);
        let _ = file.and_then(|mut file| file.write_all(&number.to_le_bytes()));
    }

    pub fn news(&mut self) -> Result<Vec<u32>> {
        let mut bytes = vec![0; self.length().saturating_sub(self.seen) as usize];
        if !bytes.is_empty() {
            let mut file = File::open(&self.path).map_err(from_io)?;
            file.seek(SeekFrom::Start(self.seen)).and_then(|_| file.read_exact(&mut bytes)).map_err(from_io)?;
            self.seen += bytes.len() as u64;
        }
        Ok(bytes.as_chunks().0.iter().map(|&number| u32::from_le_bytes(number)).collect())
    }

    pub fn leave(&self, share: &Share) {
        if self.path.exists() {
            let _turn = Gate::enter(&[&self.path]);
            if share.is_last() {
                let _ = fs::remove_file(&self.path);
            }
        }
    }
}
