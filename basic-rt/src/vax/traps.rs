//! Who would take an error.

use crate::runtime::Runtime;

impl Runtime {
    /// Whether a handler is waiting for an error that is raised now.
    pub(crate) fn is_guarded(&self) -> bool {
        false
    }
}
