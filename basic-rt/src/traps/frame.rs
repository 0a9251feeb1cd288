//! The error arm of a procedure's state machine.

use std::mem::ManuallyDrop;
use std::sync::Arc;

use super::cursor::Cursor;
use super::jumps::Returns;
use super::recovery::{Landing, Modules, recover};
use super::search::{Activation, Arrival, Fault, Label, ModuleId, Reentry, Role, Trap};
use crate::runtime::{Line, NO_LINE, Runtime};
use crate::stop::{INTERNAL_ERROR, NO_RESUME, RECOVERED, RESUME_WITHOUT_ERROR, Result, Stop, require};

/// Gives `?` somewhere to go that is not the end of the function.
#[inline(always)]
pub fn attempt<T>(machine: impl FnOnce() -> Result<T>) -> Result<T> {
    machine()
}

/// Runs the branches of a recursive function. The rest of it is inlined, so a call that ends the recursion is free.
#[inline(never)]
pub fn descend<P, T>(program: &mut P, branches: impl FnOnce(&mut P) -> Result<T>) -> Result<T> {
    branches(program)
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

    /// The same for one that has no handler of its own, and only calls and is called by frames of its own module. No
    /// search needs to see it until an error gets to it, and no line is marked, so it costs nothing.
    #[inline]
    pub fn lazy(module: ModuleId, start: S) -> Self {
        Self { depth: 0, lazy: Some(module), entry: Some(Cursor::new(start)), failed_at: None, caller_line: NO_LINE }
    }

    /// Opens a frame for module-level code: at `start`, unless it is being entered again.
    pub fn module(rt: &mut Runtime, module: ModuleId, start: S) -> Result<Self> {
        Ok(match rt.traps.reentry.take() {
            None => Self::open(rt, module, Role::Main, start, None),
            Some(Reentry { role, label, handling }) => Self::open(rt, module, role, state(label)?, handling),
        })
    }

    fn open(rt: &mut Runtime, module: ModuleId, role: Role, start: S, handling: Option<Fault>) -> Self {
        let depth = rt.traps.enter(module, role, handling);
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
    pub fn run<P: Modules, T: Default>(
        self,
        program: &mut P,
        machine: impl FnMut(&mut P, &mut Self, &mut Cursor<S>) -> Result<T>,
    ) -> Result<T> {
        self.run_twice(program, machine, Ok)
    }

    /// [`Self::run`] for a SUB whose callers all have frames. If it returns after an error, it has its caller go on as
    /// from RESUME NEXT. So no handler has run on the caller's usual path, and fields can stay in registers there.
    #[inline(always)]
    pub fn run_sub<P: Modules>(
        self,
        program: &mut P,
        machine: impl FnMut(&mut P, &mut Self, &mut Cursor<S>) -> Result,
    ) -> Result {
        self.run_twice(program, machine, |()| Err(RECOVERED))
    }

    #[inline(always)]
    fn run_twice<P: Modules, T: Default>(
        mut self,
        program: &mut P,
        machine: impl FnMut(&mut P, &mut Self, &mut Cursor<S>) -> Result<T>,
        after_recovery: fn(T) -> Result<T>,
    ) -> Result<T> {
        // Saying so lets the optimiser see that RESUME, too, sets no cursor in this copy.
        self.failed_at = None;
        let mut at = Cursor::new(self.enter().ok_or(INTERNAL_ERROR)?.state);
        // The variables that the machine owns stay in registers unless its address is taken, as dropping it would.
        let mut machine = ManuallyDrop::new(machine);
        let outcome = machine(program, &mut self, &mut at);
        let mut moved = Some(ManuallyDrop::into_inner(machine));
        match outcome {
            Ok(result) => self.settle(program, Ok(()), at).map(|()| result),
            Err(stop) => {
                core::hint::cold_path();
                Self::run_on((self.depth, self.lazy, self.caller_line), program, &mut moved, stop, at.copied())
                    .and_then(after_recovery)
            }
        }
    }

    /// Not `cold`, since a program may spend the rest of its life here.
    #[inline(never)]
    fn run_on<P: Modules, T: Default>(
        (depth, lazy, caller_line): (usize, Option<ModuleId>, Line),
        program: &mut P,
        moved: &mut Option<impl FnMut(&mut P, &mut Self, &mut Cursor<S>) -> Result<T>>,
        stop: Stop,
        at: Cursor<S>,
    ) -> Result<T> {
        let mut machine = ManuallyDrop::new(moved.take().ok_or(INTERNAL_ERROR)?);
        let (mut frame, mut result) = (Self { depth, lazy, entry: None, failed_at: None, caller_line }, T::default());
        let mut settled = frame.settle(program, Err(stop), at);
        while let (Ok(()), Some(mut at)) = (settled, frame.enter()) {
            let outcome = machine(program, &mut frame, &mut at).map(|returned| result = returned);
            settled = frame.settle(program, outcome, at);
        }
        *moved = Some(ManuallyDrop::into_inner(machine));
        settled.map(|()| result)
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
        let recovered = frame.recover(&mut &mut *program, stop, &at);
        (self.entry, self.failed_at) = (frame.entry, frame.failed_at);
        recovered
    }

    #[cold]
    #[inline(never)]
    fn recover(&mut self, program: &mut dyn Modules, stop: Stop, at: &Cursor<S>) -> Result {
        self.entry = match recover(program, self.depth, self.lazy, stop, at.line)? {
            Landing::Retry => Some(at.retried()),
            Landing::Next => Some(at.skipped()),
            Landing::Handler(label) => {
                self.failed_at = Some(*at);
                Some(Cursor::new(state(label)?))
            }
            Landing::Jump(label) => Some(Cursor::new(state(label)?)),
            Landing::Return => {
                self.close(program.runtime());
                None
            }
        };
        Ok(())
    }

    #[inline]
    fn close(&self, rt: &mut Runtime) {
        if self.lazy.is_none() {
            rt.traps.leave(self.depth);
            rt.line = self.caller_line;
        }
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

fn state<S: Copy + 'static>(label: Label) -> Result<S> {
    label.downcast_ref().copied().ok_or(INTERNAL_ERROR)
}
