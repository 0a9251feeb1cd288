//! What the whole program knows of errors: the pending one, the last one, and who is waiting for the next.

use std::io::Write;

use super::errors::{Level, entry};
use crate::host::error::Error;
use crate::runtime::{Line, Runtime};
use crate::stop::{Cause, ILLEGAL_FUNCTION_CALL, Result, Stop};
use crate::text::string::Str;

const STOP: u16 = 123;
const NOT_A_BASIC_ERROR: u16 = 194;
/// The status of a program whose VMS status says that it failed.
const FAILURE: i16 = 1;

#[derive(Clone, Copy, Default)]
pub(super) struct Fault {
    pub code: u16,
    pub line: Line,
}

/// What the last ON ERROR of an activation said.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Policy {
    PassBack,
    Trap,
    Fatal,
}

/// What others can see of a frame.
#[derive(Clone, Copy)]
pub(super) struct Guard {
    pub policy: Policy,
    /// Whether the call or input that it is making lies in a protected region.
    pub is_protected: bool,
    /// Its OPTION HANDLE.
    pub handles: Option<Level>,
}

#[derive(Default)]
pub(crate) struct Traps {
    pub(super) guards: Vec<Guard>,
    pub(super) is_pending: bool,
    pub(super) last: Fault,
    /// That of the condition behind error 194, which has none of its own.
    signalled: Option<Level>,
}

impl Traps {
    /// Whether a handler under OPTION HANDLE `handles` is given this error.
    pub(super) fn delivers(&self, code: u16, handles: Option<Level>) -> bool {
        match self.signalled.filter(|_| code == NOT_A_BASIC_ERROR) {
            Some(level) => Some(level) <= handles,
            None => matches!(entry(code).2, Level::Warning | Level::Error) || Some(entry(code).2) <= handles,
        }
    }

    fn would_trap(&self, code: u16) -> bool {
        let mut guards = self.guards.iter().rev().filter(|guard| self.delivers(code, guard.handles));
        let decider = guards.find(|guard| guard.is_protected || guard.policy != Policy::PassBack);
        decider.is_some_and(|guard| guard.is_protected || guard.policy == Policy::Trap)
    }

    /// Forgets the frames that a fatal error or a host's panic has left behind.
    pub(crate) fn abandon_frames(&mut self) {
        self.guards.clear();
        self.is_pending = false;
    }
}

/// EXIT PROGRAM with a VMS status, in which odd means success.
pub fn exit_status(status: i32) -> i16 {
    if status & 1 == 1 { 0 } else { FAILURE }
}

/// Ends the program with an error that no handler may take.
pub fn fatal<T>(code: u16, _why: &str) -> Result<T> {
    Err(Stop::of(Cause::Fatal(code)))
}

/// Stands for a call whose arguments do not fit the routine; `_why` tells the reader how.
pub fn mismatched_call<T>(code: u16, _why: &str) -> Result<T> {
    Err(Stop::error(code))
}

impl Runtime {
    /// Whether a handler is waiting for an ordinary error that is raised now.
    pub(crate) fn is_guarded(&self) -> bool {
        self.vax.traps.would_trap(0)
    }

    fn announce(&mut self, message: impl std::fmt::Display) -> Result {
        self.screen.flush()?;
        // Nothing depends on a message that cannot be written.
        let _ = writeln!(std::io::stderr(), "{message}");
        Ok(())
    }

    /// CAUSE ERROR. A warning that nobody traps is only shown.
    #[cold]
    pub fn cause_error(&mut self, code: i32) -> Result {
        let code = u16::try_from(code).ok().filter(|&code| code > 0).ok_or(ILLEGAL_FUNCTION_CALL)?;
        self.vax.traps.signalled = None;
        let &(_, mnemonic, level, message) = entry(code);
        if level > Level::Warning || self.vax.traps.would_trap(code) {
            return Err(Stop::error(code));
        }
        self.announce(format_args!("%BAS-{}-{mnemonic}, {message}", level.letter()))
    }

    /// STOP. There is no debugger to stop in, so it ends the program.
    pub fn stop(&mut self) -> Result {
        self.cause_error(STOP.into())?;
        Err(Stop::END)
    }

    /// LIB$SIGNAL. Only a severe condition ends the program.
    pub fn lib_signal(&mut self, status: i32) -> Result<i32> {
        let level = match status & 7 {
            0 => Level::Warning,
            1 | 3 => Level::Informational,
            2 => Level::Error,
            _ => Level::Severe,
        };
        self.vax.traps.signalled = Some(level);
        if self.vax.traps.would_trap(NOT_A_BASIC_ERROR) {
            return Err(Stop::error(NOT_A_BASIC_ERROR));
        }
        self.announce(format_args!("%NONAME-{}-NOMSG, Message number {status:08X}", level.letter()))?;
        if level == Level::Severe { fatal(NOT_A_BASIC_ERROR, "") } else { Ok(status) }
    }

    /// LIB$STOP, which makes any condition severe.
    pub fn lib_stop(&mut self, status: i32) -> Result<i32> {
        self.lib_signal(status & !7 | 4)
    }

    /// ERR.
    #[inline]
    pub fn error_number(&self) -> i32 {
        self.vax.traps.last.code.into()
    }

    /// ERL.
    pub fn error_line(&self) -> i32 {
        self.source.line_number(self.vax.traps.last.line)
    }

    /// ERN$.
    pub fn error_routine(&self) -> Str {
        Str::new(self.source.routine(self.vax.traps.last.line).map_or("", |routine| routine.name).as_bytes())
    }
}

/// An untrapped error as VMS shows it.
pub(super) fn describe(error: &Error, out: &mut std::fmt::Formatter) -> std::fmt::Result {
    write!(out, "%BAS-F-{}, {} (error {})", entry(error.code()).1, error.message(), error.code())?;
    let (Some(file), Some(line)) = (error.file(), error.line()) else { return Ok(()) };
    out.write_str("\n-BAS-I-FROLINMOD, from ")?;
    if error.erl() != 0 {
        write!(out, "line {} in ", error.erl())?;
    }
    write!(out, "module {} at {file}:{line}", error.routine().unwrap_or_default())
}
