//! Makes programs take turns at opening, closing, renaming and deleting the data files of a folder.

use std::fs::{File, TryLockError};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// A turn is short. Whoever keeps the folder locked for longer is stopped, or is none of ours.
const PATIENCE: Duration = Duration::from_secs(10);
const PAUSE: Duration = Duration::from_micros(500);

/// A turn, which lasts until it is dropped. Where a folder cannot be locked, everyone is let through.
pub struct Gate(Vec<File>);

impl Gate {
    /// Waits for a turn in the folders of these files.
    pub fn enter(files: &[&Path]) -> Self {
        let mut folders: Vec<_> = files.iter().filter_map(|file| folder_of(file)).collect();
        folders.sort();
        folders.dedup();
        let handles: Vec<_> = folders.iter().filter_map(|folder| File::open(folder).ok()).collect();
        let started = Instant::now();
        for handle in &handles {
            while matches!(handle.try_lock(), Err(TryLockError::WouldBlock)) && started.elapsed() < PATIENCE {
                std::thread::sleep(PAUSE);
            }
        }
        Self(handles)
    }
}

fn folder_of(file: &Path) -> Option<PathBuf> {
    file.canonicalize().or_else(|_| std::path::absolute(file)).ok()?.parent()?.canonicalize().ok()
}

impl Drop for Gate {
    fn drop(&mut self) {
        for handle in &self.0 {
            let _ = handle.unlock();
        }
    }
}
