//! String variables that FIELD can lay over a file's record buffer.

use core::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::edit::Editable;
use super::string::Str;

/// A record buffer. CLOSE empties it, and with it every window on it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buffer(Arc<Mutex<Vec<u8>>>);

impl Buffer {
    pub fn new(bytes: Vec<u8>) -> Self {
        Self(Arc::new(Mutex::new(bytes)))
    }

    /// One program uses it, so this never waits. The lock only lets that program move between threads.
    pub fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A string variable that appears in a FIELD statement. It is a window on the
/// record buffer until it is assigned to.
#[derive(Clone, Debug, Default)]
pub struct FieldStr {
    own: Str,
    window: Option<(Buffer, Range<usize>)>,
}

impl FieldStr {
    /// A value that belongs to no buffer.
    pub fn new(bytes: &[u8]) -> Self {
        Self { own: Str::new(bytes), window: None }
    }

    pub(crate) fn window(buffer: &Buffer, range: Range<usize>) -> Self {
        Self { own: Str::default(), window: Some((buffer.clone(), range)) }
    }

    /// The bytes that it holds now.
    pub fn text(&self) -> Str {
        match &self.window {
            Some((buffer, range)) => Str::new(buffer.bytes().get(range.clone()).unwrap_or_default()),
            None => self.own.clone(),
        }
    }
}

impl Editable for FieldStr {
    fn edit<R>(&mut self, change: impl FnOnce(&mut [u8]) -> R) -> R {
        match &self.window {
            Some((buffer, range)) => change(buffer.bytes().get_mut(range.clone()).unwrap_or_default()),
            None => self.own.edit(change),
        }
    }
}
