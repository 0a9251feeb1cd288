//! The error arm of a routine's state machine: its WHEN regions, then its ON ERROR, then its caller.
//!
//! An error that a frame does not take leaves it as an ordinary `Err`, and the search starts over in the caller.

use core::ops::Range;

use super::errors::Level;
use super::traps::{Fault, Guard, Policy, fatal};
use crate::runtime::{Line, NO_LINE, Runtime};
use crate::stop::{Cause, Result, Stop};
use crate::traps::cursor::Cursor;
use crate::traps::jumps::Returns;

const RESUME_AND_NO_ERROR: u16 = 104;
const IMPROPER_ERROR_HANDLING: u16 = 186;
const TRAP_NEEDS_RESUME: u16 = 246;
const RESUME_TO_SUBROUTINE: u16 = 247;

/// A protected region. States are in source order, and a region comes before those around it.
#[derive(Debug)]
pub struct Region<S> {
    pub states: Range<S>,
    pub handler: S,
    /// Where the end of the handler leads.
    pub after: S,
}

/// The pending error, in the frame that took it.
#[derive(Clone, Copy)]
struct Pending<S> {
    fault: Fault,
    failed_at: Cursor<S>,
    /// The index of the region whose handler has it. `None` is the ON ERROR trap.
    region: Option<usize>,
    open_gosubs: usize,
}

/// One activation of a main program, SUB, FUNCTION or DEF that handles errors.
pub struct Frame<S: 'static> {
    pub returns: Returns<S>,
    regions: &'static [Region<S>],
    trap: Option<S>,
    depth: usize,
    entry: Option<Cursor<S>>,
    pending: Option<Pending<S>>,
    /// The error on its way out is one that this frame has had its turn with.
    has_declined: bool,
    caller_line: Line,
}

impl Runtime {
    /// ON ERROR GO BACK in a routine that has no error of its own to give back.
    pub fn on_error_go_back(&self) -> Result {
        if self.vax.traps.is_pending { fatal(IMPROPER_ERROR_HANDLING, "a caller's error is pending") } else { Ok(()) }
    }
}

impl<S: Copy + PartialOrd> Frame<S> {
    pub fn new(rt: &mut Runtime, start: S, regions: &'static [Region<S>]) -> Self {
        let depth = rt.vax.traps.guards.len();
        rt.vax.traps.guards.push(Guard { policy: Policy::PassBack, is_protected: false, handles: None });
        // While this machine runs, a line in the run-time can only be a failed callee's.
        let caller_line = std::mem::replace(&mut rt.line, NO_LINE);
        let (returns, trap, pending, has_declined) = Default::default();
        Self { returns, regions, trap, depth, entry: Some(Cursor::new(start)), pending, has_declined, caller_line }
    }

    /// Where to run the machine from, or `None` once it has returned.
    #[inline]
    pub fn enter(&mut self) -> Option<Cursor<S>> {
        self.entry.take()
    }

    /// Deals with how the machine stopped at `at`. `Err` leaves the routine.
    #[inline(never)]
    pub fn settle(&mut self, rt: &mut Runtime, outcome: Result, at: Cursor<S>) -> Result {
        let outcome = match outcome {
            Ok(()) => {
                rt.line = self.caller_line;
                Ok(())
            }
            Err(stop) if self.has_declined => Err(stop),
            Err(stop) => self.catch(rt, stop, at).map(|handler| self.entry = Some(handler)),
        };
        if self.entry.is_none() {
            self.clear(rt);
            rt.vax.traps.guards.truncate(self.depth);
        }
        outcome
    }

    fn catch(&mut self, rt: &mut Runtime, stop: Stop, at: Cursor<S>) -> Result<Cursor<S>> {
        if rt.line == NO_LINE {
            rt.line = at.line;
        }
        let Cause::Error(code) = stop.numbered(rt.source.dialect).cause() else { return Err(stop) };
        if rt.vax.traps.is_pending {
            return fatal(code, "a second error");
        }
        let handles = self.guard(rt).handles;
        if !rt.vax.traps.delivers(code, handles) {
            return Err(stop);
        }
        let fault = Fault { code, line: rt.line };
        self.search(rt, Pending { fault, failed_at: at, region: None, open_gosubs: self.returns.depth() }, 0)
    }

    /// Offers the error to the regions from index `first` on, and then to the trap.
    fn search(&mut self, rt: &mut Runtime, pending: Pending<S>, first: usize) -> Result<Cursor<S>> {
        let protects = |&index: &usize| self.regions[index].states.contains(&pending.failed_at.state);
        let region = (first..self.regions.len()).find(protects);
        let Some(handler) = region.map(|index| self.regions[index].handler).or(self.trap) else {
            return Err(self.decline(rt, pending.fault));
        };
        self.pending = Some(Pending { region, ..pending });
        (rt.vax.traps.is_pending, rt.vax.traps.last, rt.line) = (true, pending.fault, NO_LINE);
        Ok(Cursor::new(handler))
    }

    fn decline(&mut self, rt: &mut Runtime, fault: Fault) -> Stop {
        (self.has_declined, rt.line) = (true, fault.line);
        if self.guard(rt).policy == Policy::Fatal {
            Stop::of(Cause::Fatal(fault.code))
        } else {
            Stop::error(fault.code)
        }
    }

    fn guard<'a>(&self, rt: &'a mut Runtime) -> &'a mut Guard {
        &mut rt.vax.traps.guards[self.depth]
    }

    /// Clears the error that this frame has, and drops the GOSUBs that its handler has opened.
    fn clear(&mut self, rt: &mut Runtime) -> Option<Pending<S>> {
        let pending = self.pending.take()?;
        rt.vax.traps.is_pending = false;
        self.returns.truncate(pending.open_gosubs);
        Some(pending)
    }

    fn take_pending(&mut self, rt: &mut Runtime) -> Result<Pending<S>> {
        self.clear(rt).ok_or(Stop::error(RESUME_AND_NO_ERROR))
    }

    /// OPTION HANDLE.
    pub fn handle(&mut self, rt: &mut Runtime, level: Level) {
        self.guard(rt).handles = Some(level);
    }

    /// Tells what runs next whether a region is waiting for its errors, since a warning is only shown if none is.
    #[inline]
    pub fn protect(&mut self, rt: &mut Runtime, is_protected: bool) {
        self.guard(rt).is_protected = is_protected;
    }

    fn set_trap(&mut self, rt: &mut Runtime, policy: Policy, trap: Option<S>) {
        self.guard(rt).policy = policy;
        self.trap = trap;
    }

    /// ON ERROR GOTO.
    pub fn on_error_goto(&mut self, rt: &mut Runtime, handler: S) {
        self.set_trap(rt, Policy::Trap, Some(handler));
    }

    /// ON ERROR GOTO 0.
    pub fn on_error_goto_0(&mut self, rt: &mut Runtime) -> Result {
        self.set_trap(rt, Policy::Fatal, None);
        let fault = rt.vax.traps.last;
        if rt.vax.traps.is_pending { Err(self.decline(rt, fault)) } else { Ok(()) }
    }

    /// ON ERROR GO BACK.
    pub fn on_error_go_back(&mut self, rt: &mut Runtime) -> Result {
        self.set_trap(rt, Policy::PassBack, None);
        match self.pending {
            Some(pending) => Err(self.decline(rt, pending.fault)),
            None => rt.on_error_go_back(),
        }
    }

    /// The end of the routine, which the code of its trap must not reach.
    pub fn require_resumed(&self, _: &mut Runtime) -> Result {
        match self.pending {
            Some(Pending { region: None, .. }) => fatal(TRAP_NEEDS_RESUME, ""),
            _ => Ok(()),
        }
    }

    /// RETRY.
    pub fn retry(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        Ok(self.take_pending(rt)?.failed_at.retried())
    }

    /// CONTINUE with no target.
    pub fn continue_next(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        Ok(self.take_pending(rt)?.failed_at.skipped())
    }

    /// RESUME or CONTINUE with a target. With no error pending it is a GOTO.
    pub fn resume_at(&mut self, rt: &mut Runtime, target: S) -> Result<Cursor<S>> {
        self.clear(rt);
        Ok(Cursor::new(target))
    }

    /// RESUME with no target: goes to the last of `blocks` that starts at or before the failed statement.
    pub fn resume_block(&mut self, rt: &mut Runtime, unit: &str, blocks: &[S]) -> Result<Cursor<S>> {
        let Pending { fault, failed_at, .. } = self.take_pending(rt)?;
        if rt.source.routine(fault.line).is_some_and(|failed| failed.unit != unit) {
            return fatal(RESUME_TO_SUBROUTINE, "");
        }
        Ok(Cursor::new(*blocks.iter().rfind(|&&start| start <= failed_at.state).unwrap_or(&failed_at.state)))
    }

    /// The end of a WHEN handler.
    pub fn end_handler(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        let region = self.take_pending(rt)?.region.ok_or(Stop::error(IMPROPER_ERROR_HANDLING))?;
        Ok(Cursor::new(self.regions[region].after))
    }

    /// EXIT HANDLER.
    pub fn exit_handler(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        let pending = self.take_pending(rt)?;
        let next = self.search(rt, pending, pending.region.map_or(self.regions.len(), |index| index + 1));
        // From here on the calling statement counts as the place, if there is one.
        if next.is_err_and(|stop| matches!(stop.cause(), Cause::Error(_)))
            && (self.depth > 0 || self.caller_line != NO_LINE)
        {
            rt.line = self.caller_line;
        }
        next
    }
}
