//! The state that a running program owns, and the way in and out of it.

use std::io::Write;
use std::mem::ManuallyDrop;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::process::ExitCode;

use crate::console::{input::Answers, keyboard::Keyboard, screen::Screen};
use crate::data::DataPositions;
use crate::dialect::Dialect;
use crate::files::Files;
use crate::host::{Host, error::Error};
use crate::number::random::Random;
#[cfg(any(feature = "keyed", feature = "screen"))]
use crate::stop::INTERRUPTED;
use crate::stop::{Cause, ILLEGAL_FUNCTION_CALL, OUT_OF_STACK, Result, require};
use crate::system::{clock::Clock, environment::Environment};
use crate::traps::{events::Events, search::Traps};

/// A place in the BASIC source: [`file_start`] of its file, plus its physical line.
pub type Line = u64;

/// No statement has been marked.
pub(crate) const NO_LINE: Line = 0;

const LINE_BITS: u32 = 32;
const STACK_BYTES: usize = 64 << 20;
/// Left over for the procedures that do not recurse, and so never check the stack.
const STACK_RESERVE: usize = 16 << 20;
const FATAL_STATUS: u8 = 255;

/// What to add to a line of the file at `index` in [`Source::files`].
pub const fn file_start(index: u64) -> Line {
    index << LINE_BITS
}

/// What a program knows of the BASIC that it came from.
#[derive(Debug)]
pub struct Source {
    pub dialect: &'static Dialect,
    pub files: &'static [&'static str],
    /// Pairs, in order: a line at which BASIC's own line number changes, then that number.
    pub line_numbers: &'static [Line],
    /// In order. Only for a dialect that can ask where an error arose.
    pub routines: &'static [Routine],
}

/// The routine that the lines from `start` on belong to.
#[derive(Debug)]
pub struct Routine {
    pub start: Line,
    pub name: &'static str,
    /// The separately compiled unit: itself, unless it is a DEF.
    pub unit: &'static str,
}

impl Source {
    pub(crate) fn line_number(&self, line: Line) -> i32 {
        let (pairs, _) = self.line_numbers.as_chunks();
        let reached = pairs.partition_point(|&[start, _]| start <= line);
        pairs[..reached].last().map_or(0, |&[_, number]| number as i32)
    }

    pub(crate) fn routine(&self, line: Line) -> Option<&'static Routine> {
        self.routines[..self.routines.partition_point(|routine| routine.start <= line)].last()
    }

    /// The file's name, and the line within it.
    pub(crate) fn place(&self, line: Line) -> Option<(&'static str, u32)> {
        let file = self.files.get((line >> LINE_BITS) as usize).filter(|_| line != NO_LINE)?;
        Some((file, line as u32))
    }
}

/// The console, files, traps and all else that BASIC keeps besides variables.
pub struct Runtime {
    pub(crate) source: &'static Source,
    pub(crate) line: Line,
    /// The lowest address that recursion may reach. Stacks grow downwards on all of Rust's targets.
    stack_floor: usize,
    stack_limit: usize,
    pub(crate) clock: Clock,
    pub(crate) traps: Traps,
    pub(crate) events: Events,
    pub(crate) screen: Screen,
    pub(crate) keyboard: Keyboard,
    pub(crate) answers: Answers,
    pub(crate) files: Files,
    pub(crate) data: DataPositions,
    pub(crate) random: Random,
    pub(crate) environment: Environment,
    #[cfg(feature = "shell")]
    pub(crate) succession: crate::system::chain::Chain,
    /// A host's, if it gave one.
    #[cfg(feature = "screen")]
    pub(crate) monitor: Option<crate::Monitor>,
    #[cfg(feature = "sound")]
    pub(crate) speaker: crate::pc::sound::Speaker,
    #[cfg(feature = "vax")]
    pub(crate) vax: crate::vax::State,
    #[cfg(feature = "pb")]
    pub(crate) pb: crate::pb::State,
    /// The command that was last refused, for the message of that error.
    pub(crate) refused: Option<String>,
    /// Saves PRINT an allocation for each number.
    pub(crate) scratch: Vec<u8>,
}

impl Runtime {
    pub fn new(source: &'static Source, host: Host) -> Self {
        Self {
            source,
            line: NO_LINE,
            stack_floor: stack_position().saturating_sub(host.stack_bytes),
            stack_limit: host.stack_bytes,
            clock: Clock::new(host.clock),
            traps: Traps::default(),
            events: Events::default(),
            screen: Screen::new(host.output, source.dialect.code_page),
            keyboard: Keyboard::new(host.input, source.dialect.code_page),
            answers: Answers::default(),
            files: Files::new(host.root, source.dialect.code_page),
            data: DataPositions::default(),
            random: Random::default(),
            environment: Environment::new(host.arguments, host.variables),
            #[cfg(feature = "shell")]
            succession: Default::default(),
            #[cfg(feature = "screen")]
            monitor: host.monitor,
            #[cfg(feature = "sound")]
            speaker: Default::default(),
            #[cfg(feature = "vax")]
            vax: crate::vax::State::default(),
            #[cfg(feature = "pb")]
            pb: crate::pb::State::default(),
            refused: None,
            scratch: Vec::new(),
        }
    }

    /// Marks the BASIC line that a fatal error would be reported at.
    #[inline]
    pub fn at(&mut self, line: Line) {
        self.line = line;
    }

    /// [`Self::at`] for use in a condition. Always true.
    #[inline]
    pub fn testing(&mut self, line: Line) -> bool {
        self.line = line;
        true
    }

    /// The line last marked, which a procedure marks again before it returns.
    #[inline]
    pub fn line(&self) -> Line {
        self.line
    }

    /// Stops runaway recursion. As in BASIC, no handler can take this error.
    #[inline]
    pub fn check_stack(&self) -> Result {
        require(stack_position() > self.stack_floor, OUT_OF_STACK)
    }

    #[inline(always)]
    pub(crate) fn measure_stack_from_here(&mut self) {
        self.stack_floor = stack_position().saturating_sub(self.stack_limit);
    }

    /// The run-time's part of CLEAR; the program resets its own variables.
    pub fn clear(&mut self) -> Result {
        self.close_all()?;
        self.rewind();
        Ok(())
    }

    pub(crate) fn rewind(&mut self) {
        self.data = DataPositions::default();
        self.events = Events::default();
        self.traps.disable_module_handlers();
    }

    /// CLEAR's sizes, and STACK's. Memory is not fixed here, so they are only validated.
    pub fn reserve_memory(&self, bytes: Option<i32>) -> Result {
        require(bytes.is_none_or(|bytes| bytes >= 0), ILLEGAL_FUNCTION_CALL)
    }

    /// The STACK function: the most that a DOS program could ask for.
    pub fn stack_size(&self) -> i32 {
        i16::MAX.into()
    }

    /// Writes out the files of every dialect, and gives the first failure.
    pub(crate) fn flush_files(&mut self) -> Result {
        let flushed = self.files.flush();
        #[cfg(feature = "vax")]
        let flushed = flushed.and(self.vax.rms.flush());
        flushed
    }

    fn close_files(&mut self) -> Result {
        let closed = self.close_all();
        #[cfg(feature = "vax")]
        let closed = closed.and(self.vax.rms.close_all());
        closed
    }

    /// Flushes and closes everything. Gives the status of END, and all that went wrong.
    pub(crate) fn shut_down(&mut self, outcome: Result) -> (i16, Vec<Error>) {
        #[cfg(feature = "screen")]
        let outcome = self.stop_devices(outcome);
        #[cfg(feature = "keyed")]
        if !ended_by_itself(outcome) {
            self.files.isam.abandon();
        }
        self.keyboard.release_terminal();
        let outcomes = [(outcome, self.line), (self.close_files(), NO_LINE), (self.screen.finish(), NO_LINE)];
        let (mut status, mut errors) = (0, Vec::new());
        for (outcome, line) in outcomes {
            let Err(stop) = outcome else { continue };
            match stop.cause() {
                Cause::Unwind => {}
                Cause::End(requested) => status = requested,
                _ => errors.push(Error::new(stop, line, self.source).naming(self.refused.take())),
            }
        }
        errors.dedup();
        (status, errors)
    }

    /// Ends a program that has the process to itself, and gives the exit status.
    #[inline(never)]
    fn finish(&mut self, outcome: std::thread::Result<Result>) -> u8 {
        // The program is not dropped, so the run-time is moved out, to give back the terminal and the locks.
        let mut spent = std::mem::replace(self, Self::new(self.source, Host::new()));
        let (status, errors) = spent.shut_down(outcome.unwrap_or_else(|panic| resume_unwind(panic)));
        for error in &errors {
            // With stderr gone too, the status is all that is left to say it with.
            let _ = writeln!(std::io::stderr(), "{error}");
        }
        if errors.is_empty() { status.to_le_bytes()[0] } else { FATAL_STATUS }
    }
}

/// Whether it was neither an error nor Ctrl-C.
#[cfg(any(feature = "keyed", feature = "screen"))]
pub(crate) fn ended_by_itself(outcome: Result) -> bool {
    outcome.err().is_none_or(|stop| matches!(stop.cause(), Cause::End(_)) && stop != INTERRUPTED)
}

#[inline(always)]
fn stack_position() -> usize {
    let probe = std::mem::MaybeUninit::<u8>::uninit();
    std::ptr::from_ref(&probe).addr()
}

/// Runs a program on the process's console, on a stack of known size.
///
/// `new` builds the program around its `Runtime`, `runtime` finds that again,
/// and `main` is the module-level code.
pub fn run<P: 'static>(
    source: &'static Source,
    new: impl FnOnce(Runtime) -> P + Send + 'static,
    runtime: impl FnOnce(&mut P) -> &mut Runtime + Send + 'static,
    main: fn(&mut P) -> Result,
) -> ExitCode {
    let work = move |rt| {
        // The code that drops a run-time would take longer to compile than all the rest of a small program.
        let mut program = ManuallyDrop::new(new(rt));
        let outcome = catch_unwind(AssertUnwindSafe(|| main(&mut program)));
        runtime(&mut program).finish(outcome)
    };
    on_own_stack(source, Box::new(work))
}

/// It is not generic, so that no program has to compile the machinery of threads.
fn on_own_stack(source: &'static Source, work: Box<dyn FnOnce(Runtime) -> u8 + Send>) -> ExitCode {
    let start = move || work(Runtime::new(source, Host::new().stack_limit(STACK_BYTES - STACK_RESERVE)));
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(start);
    match thread.map(|thread| thread.join()) {
        Ok(Ok(status)) => ExitCode::from(status),
        Ok(Err(panic)) => resume_unwind(panic),
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "Out of memory: {error}");
            ExitCode::from(FATAL_STATUS)
        }
    }
}
