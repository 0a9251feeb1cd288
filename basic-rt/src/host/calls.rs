//! Crossing between Rust and BASIC, in either direction.

use super::error::Error;
use crate::runtime::{NO_LINE, Runtime};
use crate::stop::{Cause, Result};

impl Runtime {
    /// Gets ready for the module-level code to run from its start.
    #[inline(always)]
    pub fn begin_run(&mut self) {
        self.rewind();
        self.begin_call();
    }

    /// Ends the program, and gives the status of its END.
    pub fn end_run(&mut self, outcome: Result) -> core::result::Result<i16, Error> {
        let (status, errors) = self.shut_down(outcome);
        errors.into_iter().next().map_or(Ok(status), Err)
    }

    /// Gets ready for a call from the host, whose stack may be anywhere by now.
    #[inline(always)]
    pub fn begin_call(&mut self) {
        self.measure_stack_from_here();
        self.line = NO_LINE;
        self.traps.abandon_frames();
        #[cfg(feature = "vax")]
        self.vax.traps.abandon_frames();
    }

    /// Writes out what the call printed. Files stay open, unless it reached END.
    pub fn end_call<T>(&mut self, outcome: Result<T>) -> core::result::Result<T, Error> {
        if let Err(end) = outcome
            && matches!(end.cause(), Cause::End(_))
        {
            self.end_run(Err(end))?;
        }
        self.release_console();
        let flushed = self.flush_files().and(self.screen.flush());
        let value = outcome.map_err(|stop| Error::new(stop, self.line, self.source).naming(self.refused.take()))?;
        flushed.map(|()| value).map_err(|stop| Error::new(stop, NO_LINE, self.source))
    }

    /// Lets a foreign routine see what has been written so far.
    pub fn before_foreign_call(&mut self) -> Result {
        self.release_console();
        self.before_waiting()
    }

    fn release_console(&mut self) {
        self.keyboard.release_terminal();
        #[cfg(feature = "screen")]
        self.screen.pc.iter_mut().for_each(|pc| pc.suspend());
    }
}
