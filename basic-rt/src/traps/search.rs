//! Which handlers are enabled or active, and which of them takes an error.

use std::any::Any;
use std::sync::Arc;

use crate::runtime::{Line, Runtime};
use crate::stop::{Cause, ILLEGAL_FUNCTION_CALL, Result, Stop, UNWIND};

/// A BASIC module; the main one is 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ModuleId(pub usize);

/// A state of some machine. Only that machine knows the type.
pub(crate) type Label = Arc<dyn Any + Send + Sync>;

#[derive(Clone, Default)]
pub(crate) enum Trap {
    #[default]
    Off,
    /// ON ERROR RESUME NEXT.
    Inline,
    Goto(Label),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Procedure,
    /// Module-level code that nothing lies under.
    Main,
    /// Module-level code, run as a handler on top of the procedure that failed.
    Handler,
    /// Module-level code, run as an event routine on top of whatever it interrupted.
    Event,
}

#[derive(Clone, Copy)]
pub(crate) struct Fault {
    pub code: u16,
    pub line: Line,
}

/// The part of a frame that the search can see.
pub(crate) struct Activation {
    pub module: ModuleId,
    pub role: Role,
    pub local: Trap,
    /// Set from the trap until RESUME, on the frame whose code is the handler.
    pub handling: Option<Fault>,
}

/// What a frame does when a route reaches it.
pub(crate) enum Arrival {
    Inline(Fault),
    /// The handler is this frame's own code.
    Handle(Fault, Label),
    /// The handler is module-level code, and this frame is a procedure.
    CallHandler(Fault, Label),
    Retry,
    Next,
    Jump(Label),
    Return,
}

/// Why a module's machine is being entered again.
pub(crate) struct Reentry {
    pub role: Role,
    pub label: Label,
    pub handling: Option<Fault>,
}

#[derive(Default)]
pub(crate) struct Traps {
    modules: Vec<Trap>,
    pub stack: Vec<Activation>,
    /// The depth of the frame to unwind to.
    pub route: Option<(usize, Arrival)>,
    pub reentry: Option<Reentry>,
    pub err: i16,
    pub erl: i32,
}

impl Traps {
    pub fn disable_module_handlers(&mut self) {
        self.modules.clear();
    }

    /// Only a host's panic can have left any.
    pub fn abandon_frames(&mut self) {
        self.stack.clear();
        (self.route, self.reentry) = (None, None);
    }

    /// Opens a frame, and gives its depth.
    pub fn enter(&mut self, module: ModuleId, role: Role, handling: Option<Fault>) -> usize {
        self.stack.push(Activation { module, role, local: Trap::Off, handling });
        self.stack.len() - 1
    }

    /// Closes the frame at `depth`. Leaving a handler clears ERR.
    pub fn leave(&mut self, depth: usize) {
        if self.stack[depth].handling.is_some() {
            self.err = 0;
        }
        self.stack.truncate(depth);
    }

    pub fn any_handler_active(&self) -> bool {
        self.stack.iter().any(|frame| frame.handling.is_some())
    }

    pub fn unwind_to(&mut self, depth: usize, arrival: Arrival) -> Stop {
        self.route = Some((depth, arrival));
        UNWIND
    }

    fn module_fault(&self, module: ModuleId) -> Option<Fault> {
        let module_level = |frame: &&Activation| frame.module == module && frame.role != Role::Procedure;
        self.stack.iter().filter(module_level).find_map(|frame| frame.handling)
    }

    /// Walks outwards through each frame's local handler. Where the walk leaves
    /// a module it tries that module's handler, which resumes in the innermost
    /// frame of the run just left. An event routine ends the walk.
    fn search(&self, fault: Fault) -> Option<(usize, Arrival)> {
        let mut innermost_of_run = None;
        for (depth, frame) in self.stack.iter().enumerate().rev() {
            match &frame.local {
                Trap::Inline if frame.handling.is_none() => return Some((depth, Arrival::Inline(fault))),
                Trap::Goto(label) if frame.handling.is_none() => {
                    return Some((depth, Arrival::Handle(fault, label.clone())));
                }
                _ => {}
            }
            let resumes_in = *innermost_of_run.get_or_insert(depth);
            let caller = self.stack[..depth].last().map(|caller| caller.module);
            if frame.role == Role::Procedure && caller == Some(frame.module) {
                continue;
            }
            if let Some(arrival) = self.module_arrival(resumes_in, fault) {
                return Some((resumes_in, arrival));
            }
            if matches!(frame.role, Role::Event | Role::Main) {
                break;
            }
            innermost_of_run = None;
        }
        None
    }

    fn module_arrival(&self, depth: usize, fault: Fault) -> Option<Arrival> {
        let frame = &self.stack[depth];
        match self.modules.get(frame.module.0)? {
            Trap::Off => None,
            _ if self.module_fault(frame.module).is_some() => None,
            Trap::Inline => Some(Arrival::Inline(fault)),
            Trap::Goto(label) if frame.role == Role::Procedure => Some(Arrival::CallHandler(fault, label.clone())),
            Trap::Goto(label) => Some(Arrival::Handle(fault, label.clone())),
        }
    }
}

impl Runtime {
    /// Decides the fate of a new error: a route to its handler, or the end of the program.
    pub(crate) fn route_error(&mut self, code: u16) -> Stop {
        let may_trap = self.source.dialect.handlers_nest || !self.traps.any_handler_active();
        let fault = Fault { code, line: self.line };
        match may_trap.then(|| self.traps.search(fault)).flatten() {
            Some((depth, arrival)) => self.traps.unwind_to(depth, arrival),
            None => Stop::of(Cause::Fatal(code)),
        }
    }

    /// GOTO 0 inside an active handler gives up on the error being handled.
    pub(crate) fn decline(&mut self, handling: Option<Fault>) -> Result {
        let Some(fault) = handling else { return Ok(()) };
        if self.source.dialect.handlers_nest {
            return Err(Stop::error(fault.code));
        }
        self.line = fault.line;
        Err(Stop::of(Cause::Fatal(fault.code)))
    }

    fn set_module_trap(&mut self, module: ModuleId, trap: Trap) {
        let modules = &mut self.traps.modules;
        if modules.len() <= module.0 {
            modules.resize(module.0 + 1, Trap::Off);
        }
        modules[module.0] = trap;
        self.traps.err = 0;
    }

    /// ON ERROR GOTO, where `handler` is a state of the module's machine.
    pub fn on_error_goto(&mut self, module: ModuleId, handler: impl Any + Send + Sync) {
        self.set_module_trap(module, Trap::Goto(Arc::new(handler)));
    }

    /// ON ERROR RESUME NEXT.
    pub fn on_error_resume_next(&mut self, module: ModuleId) {
        self.set_module_trap(module, Trap::Inline);
    }

    /// ON ERROR GOTO 0.
    pub fn on_error_goto_0(&mut self, module: ModuleId) -> Result {
        self.set_module_trap(module, Trap::Off);
        self.decline(self.traps.module_fault(module))
    }

    /// ERR.
    #[inline]
    pub fn err(&self) -> i16 {
        self.traps.err
    }

    /// The ERR statement.
    pub fn set_err(&mut self, code: i16) -> Result {
        self.traps.err = u8::try_from(code).map_err(|_| ILLEGAL_FUNCTION_CALL)?.into();
        Ok(())
    }

    /// ERL.
    pub fn erl(&self) -> i32 {
        self.traps.erl
    }
}
