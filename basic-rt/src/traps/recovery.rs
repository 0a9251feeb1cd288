//! What a frame does with an error or a route. None of it depends on the machine's states, so it is compiled once.

use super::search::{Arrival, Fault, Label, ModuleId, Reentry, Role};
use crate::runtime::{Line, NO_LINE, Runtime};
use crate::stop::{Cause, RECOVERED, Result, Stop, UNWIND};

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
        super::events::poll(&mut &mut *self)
    }
}

/// As a trait object this has no destructor, which would make each program compile that of the whole run-time.
impl<P: Modules> Modules for &mut P {
    fn runtime(&mut self) -> &mut Runtime {
        P::runtime(self)
    }

    fn reenter(&mut self, module: ModuleId) -> Result {
        P::reenter(self, module)
    }
}

/// Where the machine goes on.
pub(super) enum Landing {
    Retry,
    Next,
    Handler(Label),
    Jump(Label),
    Return,
}

/// Deals with `stop` for the frame at `depth`, or for a `lazy` one, whose machine stopped at `line`. `Err` closes it.
pub(super) fn recover(
    program: &mut dyn Modules,
    depth: usize,
    lazy: Option<ModuleId>,
    stop: Stop,
    line: Line,
) -> Result<Landing> {
    if stop == RECOVERED {
        return Ok(Landing::Next);
    }
    let Some(module) = lazy else { return route(program, depth, stop, line) };
    let depth = program.runtime().traps.enter(module, Role::Procedure, None);
    let routed = route(program, depth, stop, line);
    program.runtime().traps.stack.truncate(depth);
    routed
}

fn route(program: &mut dyn Modules, depth: usize, mut stop: Stop, line: Line) -> Result<Landing> {
    loop {
        let rt = program.runtime();
        if rt.line == NO_LINE {
            rt.line = line;
        }
        if let Cause::Error(code) = stop.numbered(rt.source.dialect).cause() {
            stop = rt.route_error(code);
        }
        let Some((_, arrival)) = rt.traps.route.take_if(|(target, _)| stop == UNWIND && *target == depth) else {
            rt.traps.stack.truncate(depth);
            return Err(stop);
        };
        rt.line = NO_LINE;
        return Ok(match arrival {
            Arrival::Inline(fault) => {
                record(rt, fault, line);
                Landing::Next
            }
            Arrival::Handle(fault, handler) => {
                record(rt, fault, line);
                rt.traps.stack[depth].handling = Some(fault);
                Landing::Handler(handler)
            }
            Arrival::CallHandler(fault, label) => {
                record(rt, fault, line);
                let module = rt.traps.stack[depth].module;
                rt.traps.reentry = Some(Reentry { role: Role::Handler, label, handling: Some(fault) });
                stop = program.reenter(module).err().unwrap_or(Stop::END);
                continue;
            }
            Arrival::Retry => Landing::Retry,
            Arrival::Next => Landing::Next,
            Arrival::Jump(label) => Landing::Jump(label),
            Arrival::Return => Landing::Return,
        });
    }
}

/// Sets ERR, and ERL from the statement that RESUME would repeat.
fn record(rt: &mut Runtime, fault: Fault, resume_line: Line) {
    rt.traps.err = fault.code.cast_signed();
    rt.traps.erl = rt.source.line_number(resume_line);
}
