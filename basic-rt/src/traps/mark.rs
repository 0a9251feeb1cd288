//! The line of a recursive function, which is too busy to tell the run-time of each.

use crate::runtime::{Line, NO_LINE, Runtime};
use crate::stop::Stop;

/// The line last marked. It stays in a register, or goes altogether.
#[derive(Clone, Copy, Debug)]
pub struct Mark(Line);

impl Mark {
    pub const NONE: Self = Self(NO_LINE);

    #[inline]
    pub fn mark(&mut self, line: Line) {
        self.0 = line;
    }

    /// [`Self::mark`] for use in a condition. Always true.
    #[inline]
    pub fn testing(&mut self, line: Line) -> bool {
        self.0 = line;
        true
    }
}

impl Runtime {
    /// Notes that `stop` arose `at` this line, unless a deeper call has said where.
    #[cold]
    #[inline(never)]
    pub fn place(&mut self, stop: Stop, at: Mark) -> Stop {
        stop.placed().inspect(|_| self.line = at.0).unwrap_or(stop)
    }
}
