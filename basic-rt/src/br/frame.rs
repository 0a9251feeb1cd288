//! The error arm of a program's or a function's machine.
//!
//! A DEF shares its program's labels. When control leaves one for a label outside, the program's machine runs on top
//! of the call, as a guest. RETRY, CONTINUE, RETURN or a GOTO back into the DEF unwinds the guest again.

use std::borrow::Cow;

use super::conditions::{Activation, Arrival, Condition, Response};
use super::errors::{BAD_FNEND, NO_SUCH_LINE, NOTHING_TO_RESUME};
use super::number::whole;
use super::{Line, ModuleId, Result, Runtime, Stop};
use crate::runtime::NO_LINE;
use crate::stop::{Cause, OUT_OF_STACK, RETURN_WITHOUT_GOSUB, UNWIND, require};
use crate::traps::cursor::Cursor;

const MAX_PENDING_GOSUBS: usize = 1 << 20;

type Labels<S> = &'static [(&'static str, S)];
type Clauses = &'static [(Condition, Response)];

/// A program whose files can be entered again.
pub trait Modules {
    fn runtime(&mut self) -> &mut Runtime;
    fn reenter(&mut self, module: ModuleId) -> Result;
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

/// The pending GOSUBs. One that a condition made returns into the middle of a state.
pub struct Gosubs<S> {
    pending: Vec<(Cursor<S>, bool)>,
    returning: Option<Cursor<S>>,
}

impl<S: Copy> Gosubs<S> {
    pub fn gosub(&mut self, target: S, back: S) -> Result<S> {
        self.push(Cursor::new(back), false).map(|()| target)
    }

    fn push(&mut self, back: Cursor<S>, seeks: bool) -> Result {
        require(self.pending.len() < MAX_PENDING_GOSUBS, OUT_OF_STACK)?;
        self.pending.push((back, seeks));
        Ok(())
    }

    /// RETURN.
    pub fn pop(&mut self) -> Result<S> {
        let (back, seeks) = self.pending.pop().ok_or(RETURN_WITHOUT_GOSUB)?;
        self.returning = seeks.then_some(back);
        if seeks { Err(UNWIND) } else { Ok(back.state) }
    }

    pub fn clear(&mut self) {
        self.pending.clear();
    }
}

/// The target of ON `choice` GOTO or GOSUB, or `None` to fall through.
pub fn choose<S: Copy>(choice: f64, targets: &[S]) -> Result<Option<S>> {
    Ok(usize::try_from(whole(choice)).ok().and_then(|choice| targets.get(choice.checked_sub(1)?)).copied())
}

#[derive(PartialEq)]
enum Role {
    Program,
    Function,
    Guest,
}

/// One activation of a machine whose states are `S`.
pub struct Frame<S: 'static> {
    depth: usize,
    module: ModuleId,
    role: Role,
    labels: Labels<S>,
    entry: Option<Cursor<S>>,
    failed_at: Option<Cursor<S>>,
    /// Those of the last statement that had any.
    clauses: Option<(Cursor<S>, Clauses)>,
    caller_line: Line,
    pub returns: Gosubs<S>,
}

fn find<S: Copy>(labels: Labels<S>, name: &str) -> Option<S> {
    labels.iter().find(|(known, _)| *known == name).map(|&(_, state)| state)
}

impl<S: Copy + Send + Sync + 'static> Frame<S> {
    pub fn procedure(rt: &mut Runtime, module: ModuleId, start: S, labels: Labels<S>) -> Self {
        Self::open(rt, module, Role::Function, start, labels)
    }

    pub fn module(rt: &mut Runtime, module: ModuleId, start: S, labels: Labels<S>) -> Result<Self> {
        let Some(label) = rt.traps.entry.take() else {
            return Ok(Self::open(rt, module, Role::Program, start, labels));
        };
        rt.check_stack()?;
        Ok(Self::open(rt, module, Role::Guest, find(labels, &label).ok_or(NO_SUCH_LINE)?, labels))
    }

    fn open(rt: &mut Runtime, module: ModuleId, role: Role, start: S, labels: Labels<S>) -> Self {
        let depth = rt.traps.stack.len();
        rt.traps.frames_opened += 1;
        let mut activation = Activation { module: Some(module), serial: rt.traps.frames_opened, has_label: None };
        if role == Role::Function && !labels.is_empty() {
            activation.has_label = Some(Box::new(move |name| find(labels, name).is_some()));
        }
        rt.traps.stack.push(activation);
        let caller_line = std::mem::replace(&mut rt.line, NO_LINE);
        let (entry, returns) = (Some(Cursor::new(start)), Gosubs { pending: Vec::new(), returning: None });
        Self { depth, module, role, labels, entry, failed_at: None, clauses: None, caller_line, returns }
    }

    /// Where to run the machine from, or `None` once it has returned.
    #[inline]
    pub fn enter(&mut self) -> Option<Cursor<S>> {
        self.entry.take()
    }

    /// The error clauses of the statement at `at`.
    #[inline]
    pub fn clauses(&mut self, rt: &mut Runtime, at: Cursor<S>, clauses: Clauses) {
        rt.traps.has_help_clause = clauses.iter().any(|(condition, _)| *condition == Condition::Help);
        self.clauses = Some((at, clauses));
    }

    /// RETRY.
    pub fn resume(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        Err(rt.resume(Arrival::Retry))
    }

    /// CONTINUE.
    pub fn resume_next(&mut self, rt: &mut Runtime) -> Result<Cursor<S>> {
        Err(rt.resume(Arrival::Continue))
    }

    /// Deals with how the machine stopped at `at`. `Err` leaves the routine.
    pub fn settle(&mut self, mut program: &mut impl Modules, outcome: Result, at: Cursor<S>) -> Result {
        self.route(&mut program, outcome, at)
    }

    #[inline(never)]
    fn route(&mut self, program: &mut dyn Modules, outcome: Result, at: Cursor<S>) -> Result {
        let Err(mut stop) = outcome else {
            let rt = program.runtime();
            rt.traps.stack.truncate(self.depth);
            rt.line = self.caller_line;
            return require(self.role != Role::Function || self.returns.pending.is_empty(), BAD_FNEND);
        };
        loop {
            let rt = program.runtime();
            if let Some(back) = self.returns.returning.take() {
                self.entry = Some(back);
                return Ok(());
            }
            if stop == RETURN_WITHOUT_GOSUB && self.role == Role::Guest {
                stop = rt.traps.route_to(self.depth - 1, Arrival::Return);
            }
            let routed = rt.traps.route.take_if(|(depth, _)| stop == UNWIND && *depth == self.depth);
            let arrival = match (routed, stop.numbered(rt.source.dialect).cause()) {
                (Some((_, arrival)), _) => arrival,
                (None, Cause::Error(code)) => Arrival::Fail(code),
                (None, _) => {
                    if rt.line == NO_LINE && stop != UNWIND {
                        rt.line = at.line;
                    }
                    rt.traps.stack.truncate(self.depth);
                    return Err(stop);
                }
            };
            rt.line = NO_LINE;
            match self.arrive(program, arrival, at) {
                Ok(entry) => {
                    self.entry = Some(entry);
                    return Ok(());
                }
                Err(next) => stop = next,
            }
        }
    }

    fn arrive(&mut self, program: &mut dyn Modules, arrival: Arrival, at: Cursor<S>) -> Result<Cursor<S>> {
        let rt = program.runtime();
        match arrival {
            Arrival::Fail(code) => {
                let covering = Condition::covering(code);
                let own = self.clauses.filter(|(of, _)| of.is_at(&at)).map_or(&[][..], |(_, clauses)| clauses);
                let clause = own
                    .iter()
                    .find(|(condition, _)| covering.clone().any(|wide| wide == *condition))
                    .map(|clause| clause.1);
                let mut table = covering.map(|condition| rt.traps.response(condition));
                let response = clause.or_else(|| table.find(|&response| response != Response::System));
                self.respond(program, response.unwrap_or(Response::System), code, at)
            }
            Arrival::Key(key) => {
                let response = rt.traps.response(key);
                self.respond(program, response, 1, at)
            }
            Arrival::Retry => self.failed_at.map(Cursor::retried).ok_or(NOTHING_TO_RESUME),
            Arrival::Continue => self.failed_at.map(Cursor::skipped).ok_or(NOTHING_TO_RESUME),
            Arrival::Return => self.returns.pop().map(Cursor::new),
            Arrival::Label(label) => self.go(program, label),
            Arrival::Chain(module) => {
                rt.traps.stack[self.depth].module = None;
                Err(program.reenter(module).err().unwrap_or(Stop::END))
            }
        }
    }

    fn respond(
        &mut self,
        program: &mut dyn Modules,
        response: Response,
        code: u16,
        at: Cursor<S>,
    ) -> Result<Cursor<S>> {
        let rt = program.runtime();
        if response == Response::Ignore {
            return Ok(at.skipped());
        }
        rt.record_error(code, at.line);
        if response == Response::Continue {
            return Ok(at.skipped());
        }
        self.failed_at = Some(at);
        rt.traps.resume_points.insert(self.module.0, rt.traps.stack[self.depth].serial);
        let label = match response {
            Response::Goto(label) => label,
            Response::Gosub(label) => {
                // A page overflows once its line is written.
                self.returns.push(if code == 701 { at.skipped() } else { at.retried() }, true)?;
                label
            }
            _ => return Err(self.untrapped(rt, code, at.line)),
        };
        // A handler inside a DEF that has returned cannot be asked about its own absence.
        self.go(program, label.into())
            .map_err(|stop| if stop == NO_SUCH_LINE { Stop::of(Cause::Fatal(213)) } else { stop })
    }

    /// A library's error is raised again in its caller. Any other goes to the operator, if there is one.
    fn untrapped(&self, rt: &mut Runtime, code: u16, line: Line) -> Stop {
        let is_caller = |frame: &Activation| frame.module.is_some_and(|module| module != self.module);
        match rt.traps.stack.iter().rposition(is_caller) {
            Some(depth) => rt.traps.route_to(depth, Arrival::Fail(code)),
            None => rt.error_mode(code, line),
        }
    }

    fn go(&mut self, program: &mut dyn Modules, label: Cow<'static, str>) -> Result<Cursor<S>> {
        if let Some(state) = find(self.labels, &label) {
            return Ok(Cursor::new(state));
        }
        let traps = &mut program.runtime().traps;
        let owns = |frame: &Activation| {
            frame.module == Some(self.module) && frame.has_label.as_ref().is_some_and(|has| has(&label))
        };
        if let Some(depth) = traps.stack.iter().rposition(owns) {
            return Err(traps.route_to(depth, Arrival::Label(label)));
        }
        traps.entry = Some(label);
        Err(program.reenter(self.module).err().unwrap_or(Stop::END))
    }
}

impl Runtime {
    /// Routes control to the frame that holds the resume point, if that is still active.
    pub(super) fn resume(&mut self, arrival: Arrival) -> Stop {
        let serial = self.traps.resume_points.get(&self.traps.module());
        match self.traps.stack.iter().rposition(|frame| Some(&frame.serial) == serial) {
            Some(depth) => self.traps.route_to(depth, arrival),
            None => NOTHING_TO_RESUME,
        }
    }
}
