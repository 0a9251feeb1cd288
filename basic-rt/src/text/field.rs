//! String variables that FIELD can lay over a file's record buffer.

use core::ops::Range;
use std::cell::RefCell;
use std::rc::Rc;

use super::edit::Editable;
use super::string::Str;

/// A record buffer. CLOSE empties it, and with it every window on it.
pub(crate) type Buffer = Rc<RefCell<Vec<u8>>>;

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
            Some((buffer, range)) => Str::new(buffer.borrow().get(range.clone()).unwrap_or_default()),
            None => self.own.clone(),
        }
    }
}

impl Editable for FieldStr {
    fn edit<R>(&mut self, change: impl FnOnce(&mut [u8]) -> R) -> R {
        match &self.window {
            Some((buffer, range)) => change(buffer.borrow_mut().get_mut(range.clone()).unwrap_or_default()),
            None => self.own.edit(change),
        }
    }
}
