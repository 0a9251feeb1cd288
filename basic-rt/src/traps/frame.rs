//! The error arm of a procedure's state machine.

use std::sync::Arc;

use super::cursor::Cursor;
use super::jumps::Returns;
use super::search::{Activation, Arrival, Fault, Label, ModuleId, Reentry, Role, Trap};
use crate::runtime::{Line, NO_LINE, Runtime};
use crate::stop::{Cause, INTERNAL_ERROR, NO_RESUME, RESUME_WITHOUT_ERROR, Result, Stop, UNWIND, require};

/// A program whose module-level code can run as a handler or an event routine.
pub trait Modules {
    fn runtime(&mut self) -> &mut Runtime;

    /// Calls the machine of `module`, whose frame finds out where to start.
    fn reenter(&mut self, module: ModuleId) -> Result;

    /// Runs the routine of each event that is due.
    #[inline]
    fn poll_events(&mut self) -> Result
    where
        Self: Sized,
    {
        super::events::poll(self)
    }
}

/// Gives `?` somewhere to go that is not the end of the function.
#[inline(always)]
pub fn attempt<T>(machine: impl FnOnce() -> Result<T>) -> Result<T> {
    machine()
}

/// One activation of a machine whose states are `S`.
///
/// A small one is given to [`Self::run`]. A large one is not worth compiling twice:
///
/// ```text
/// let mut frame = Frame::procedure(&mut self.rt, MODULE, State::Start);
/// while let Some(mut at) = frame.enter() {
///     let outcome = attempt(|| loop { match at.state { ... } });
///     frame.settle(self, outcome, at)?;
/// }
/// ```
#[derive(Clone, Copy)]
pub struct Frame<S> {
    depth: usize,
    /// Set for a frame that is on the run-time's stack only while it deals with an error.
    lazy: Option<ModuleId>,
    entry: Option<Cursor<S>>,
    /// The statement that this frame's active handler would resume at.
    failed_at: Option<Cursor<S>>,
    caller_line: Line,
}

impl<S: Copy + Send + Sync + 'static> Frame<S> {
    /// Opens the frame of a SUB, FUNCTION or DEF FN.
    pub fn procedure(rt: &mut Runtime, module: ModuleId, start: S) -> Self {
        Self::open(rt, module, Role::Procedure, start, None)
    }

    /// The same for one that has no handler of its own, and calls into no other module. No search needs to see
    /// it until an error gets to it, so it costs next to nothing.
    #[inline]
    pub fn lazy(rt: &mut Runtime, module: ModuleId, start: S) -> Self {
        let caller_line = std::mem::replace(&mut rt.line, NO_LINE);
        Self { depth: 0, lazy: Some(module), entry: Some(Cursor::new(start)), failed_at: None, caller_line }
    }

    /// Opens a frame for module-level code: at `start`, unless it is being entered again.
    pub fn module(rt: &mut Runtime, module: ModuleId, start: S) -> Result<Self> {
        Ok(match rt.traps.reentry.take() {
            None => Self::open(rt, module, Role::Main, start, None),
            Some(Reentry { role, label, handling }) => Self::open(rt, module, role, state(&label)?, handling),
        })
    }

    fn open(rt: &mut Runtime, module: ModuleId, role: Role, start: S, handling: Option<Fault>) -> Self {
        let depth = rt.traps.stack.len();
        rt.traps.stack.push(Activation { module, role, local: Trap::Off, handling });
        // While this machine runs, a line in the run-time can only be a failed callee's.
        let caller_line = std::mem::replace(&mut rt.line, NO_LINE);
        Self { depth, lazy: None, entry: Some(Cursor::new(start)), failed_at: None, caller_line }
    }

    /// Where to run the machine from, or `None` once it has returned.
    #[inline]
    pub fn enter(&mut self) -> Option<Cursor<S>> {
        self.entry.take()
    }

    /// Runs `machine` until it returns. It is compiled twice: up to the first error nothing is sought, so that copy
    /// has no guards, and a handler that never fires costs nothing.
    #[inline(always)]
    pub fn run<P: Modules>(
        mut self,
        program: &mut P,
        mut machine: impl FnMut(&mut P, &mut Self, &mut Cursor<S>) -> Result,
    ) -> Result {
        // Saying so lets the optimiser see that RESUME, too, sets no cursor in this copy.
        self.failed_at = None;
        let mut at = Cursor::new(self.enter().ok_or(INTERNAL_ERROR)?.state);
        match machine(program, &mut self, &mut at) {
            Ok(()) => self.settle(program, Ok(()), at),
            Err(stop) => Self::run_on((self.depth, self.lazy, self.caller_line), program, machine, stop, at.copied()),
        }
    }

    #[cold]
    #[inline(never)]
    fn run_on<P: Modules>(
        (depth, lazy, caller_line): (usize, Option<ModuleId>, Line),
        program: &mut P,
        mut machine: impl FnMut(&mut P, &mut Self, &mut Cursor<S>) -> Result,
        stop: Stop,
        at: Cursor<S>,
    ) -> Result {
        let mut frame = Self { depth, lazy, entry: None, failed_at: None, caller_line };
        frame.settle(program, Err(stop), at)?;
        while let Some(mut at) = frame.enter() {
            let outcome = machine(program, &mut frame, &mut at);
            frame.settle(program, outcome, at)?;
        }
        Ok(())
    }

    /// Deals with how the machine stopped at `at`. `Err` leaves the procedure.
    #[inline(always)]
    pub fn settle(&mut self, program: &mut impl Modules, outcome: Result, at: Cursor<S>) -> Result {
        let Err(stop) = outcome else {
            self.close(program.runtime());
            self.entry = None;
            return Ok(());
        };
        // Only copies have their addresses taken, so the frame and the cursor can stay in registers.
        let (mut frame, at) = (*self, at.copied());
        let recovered = frame.recover(program, stop, &at);
        (self.entry, self.failed_at) = (frame.entry, frame.failed_at);
        recovered
    }

    #[cold]
    #[inline(never)]
    fn recover(&mut self, program: &mut dyn Modules, stop: Stop, at: &Cursor<S>) -> Result {
        let Some(module) = self.lazy else { return self.route(program, stop, *at) };
        let stack = &mut program.runtime().traps.stack;
        self.depth = stack.len();
        stack.push(Activation { module, role: Role::Procedure, local: Trap::Off, handling: None });
        let routed = self.route(program, stop, *at);
        program.runtime().traps.stack.truncate(self.depth);
        routed
    }

    fn route(&mut self, program: &mut dyn Modules, mut stop: Stop, at: Cursor<S>) -> Result {
        loop {
            let rt = program.runtime();
            if rt.line == NO_LINE {
                rt.line = at.line;
            }
            if let Cause::Error(code) = stop.numbered(rt.source.dialect).cause() {
                stop = rt.route_error(code);
            }
            let arrived = rt.traps.route.take_if(|(depth, _)| stop == UNWIND && *depth == self.depth);
            let Some((_, arrival)) = arrived else {
                rt.traps.stack.truncate(self.depth);
                return Err(stop);
            };
            rt.line = NO_LINE;
            self.entry = Some(match arrival {
                Arrival::Inline(fault) => {
                    record(rt, fault, at.line);
                    at.skipped()
                }
                Arrival::Handle(fault, handler) => {
                    record(rt, fault, at.line);
                    self.activation(rt).handling = Some(fault);
                    self.failed_at = Some(at);
                    Cursor::new(state(&handler)?)
                }
                Arrival::CallHandler(fault, label) => {
                    record(rt, fault, at.line);
                    let module = self.activation(rt).module;
                    rt.traps.reentry = Some(Reentry { role: Role::Handler, label, handling: Some(fault) });
                    stop = program.reenter(module).err().unwrap_or(Stop::END);
                    continue;
                }
                Arrival::Retry => at.retried(),
                Arrival::Next => at.skipped(),
                Arrival::Jump(label) => Cursor::new(state(&label)?),
                Arrival::Return => {
                    self.close(rt);
                    return Ok(());
                }
            });
            return Ok(());
        }
    }

    #[inline]
    fn close(&self, rt: &mut Runtime) {
        if self.lazy.is_none() {
            rt.traps.leave(self.depth);
        }
        rt.line = self.caller_line;
    }

    fn activation<'a>(&self, rt: &'a mut Runtime) -> &'a mut Activation {
        &mut rt.traps.stack[self.depth]
    }

    fn set_local_trap(&self, rt: &mut Runtime, trap: Trap) {
        self.activation(rt).local = trap;
        rt.traps.err = 0;
    }

    /// ON LOCAL ERROR GOTO.
    pub fn on_error_goto(&self, rt: &mut Runtime, handler: S) {
        self.set_local_trap(rt, Trap::Goto(Arc::new(handler)));
    }

    /// ON LOCAL ERROR RESUME NEXT.
    pub fn on_error_resume_next(&self, rt: &mut Runtime) {
        self.set_local_trap(rt, Trap::Inline);
    }

    /// ON LOCAL ERROR GOTO 0.
    pub fn on_error_goto_0(&self, rt: &mut Runtime) -> Result {
        self.set_local_trap(rt, Trap::Off);
        let handling = self.activation(rt).handling;
        rt.decline(handling)
    }

    /// The end of the routine's text, which an active handler must not reach.
    pub fn require_resumed(&self, rt: &mut Runtime) -> Result {
        require(self.activation(rt).handling.is_none(), NO_RESUME)
    }

    /// Ends the active handler, and gives the failed statement if it is in this frame.
    #[inline(always)]
    fn end_handler(&mut self, rt: &mut Runtime) -> Result<Option<Cursor<S>>> {
        rt.traps.stack[self.depth].handling.take().ok_or(RESUME_WITHOUT_ERROR)?;
        rt.traps.err = 0;
        Ok(self.failed_at.take())
    }

    /// RESUME.
    #[inline(always)]
    pub fn resume(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        let here = self.end_handler(rt)?.map(Cursor::retried);
        here.ok_or_else(|| rt.traps.unwind_to(self.depth - 1, Arrival::Retry))
    }

    /// RESUME NEXT.
    #[inline(always)]
    pub fn resume_next(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        let here = self.end_handler(rt)?.map(Cursor::skipped);
        here.ok_or_else(|| rt.traps.unwind_to(self.depth - 1, Arrival::Next))
    }

    /// RESUME with a label.
    #[inline(always)]
    pub fn resume_at(&mut self, rt: &mut Runtime, target: S) -> Result<Cursor<S>> {
        if self.end_handler(rt)?.is_none() {
            self.abandon_callers(rt, target)?;
        }
        Ok(Cursor::new(target))
    }

    /// Drops the procedures between this frame and the module-level code under
    /// them. A support module has none there, so this frame takes its place.
    fn abandon_callers(&self, rt: &mut Runtime, target: S) -> Result {
        let module = self.activation(rt).module;
        let is_base = |frame: &Activation| frame.module == module && frame.role != Role::Procedure;
        if let Some(depth) = rt.traps.stack[..self.depth].iter().rposition(is_base) {
            return Err(rt.traps.unwind_to(depth, Arrival::Jump(Arc::new(target))));
        }
        rt.traps.stack[..self.depth].iter_mut().for_each(|dropped| dropped.handling = None);
        self.activation(rt).role = Role::Main;
        Ok(())
    }

    /// RETURN in a module that has event routines, where it may end one.
    pub fn return_from(&self, rt: &mut Runtime, returns: &mut Returns<S>, target: Option<S>) -> Result<S> {
        let popped = returns.pop();
        if popped.is_ok() || self.activation(rt).role != Role::Event {
            return popped.map(|back| target.unwrap_or(back));
        }
        let Some(target) = target else {
            return Err(rt.traps.unwind_to(self.depth, Arrival::Return));
        };
        self.abandon_callers(rt, target)?;
        Ok(target)
    }
}

fn state<S: Copy + 'static>(label: &Label) -> Result<S> {
    label.downcast_ref().copied().ok_or(INTERNAL_ERROR)
}

/// Sets ERR, and ERL from the statement that RESUME would repeat.
fn record(rt: &mut Runtime, fault: Fault, resume_line: Line) {
    rt.traps.err = fault.code.cast_signed();
    rt.traps.erl = rt.source.line_number(resume_line);
}
