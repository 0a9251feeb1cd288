//! The state that a running program owns, and the way in and out of it.

use std::io::Write;
use std::process::ExitCode;

use crate::console::{input::Answers, keyboard::Keyboard, screen::Screen};
use crate::data::DataPositions;
use crate::dialect::Dialect;
use crate::files::Files;
use crate::number::random::Random;
use crate::stop::{Cause, ILLEGAL_FUNCTION_CALL, OUT_OF_STACK, Result, Stop, require};
use crate::system::environment::Environment;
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
}

impl Source {
    pub(crate) fn line_number(&self, line: Line) -> i32 {
        let (pairs, _) = self.line_numbers.as_chunks();
        let reached = pairs.partition_point(|&[start, _]| start <= line);
        pairs[..reached].last().map_or(0, |&[_, number]| number as i32)
    }

    fn describe(&self, line: Line) -> String {
        match (self.files.get((line >> LINE_BITS) as usize).filter(|_| line != NO_LINE), self.line_number(line)) {
            (None, _) => String::new(),
            (Some(file), 0) => format!(" at {file}:{}", line as u32),
            (Some(file), number) => format!(" in line {number} at {file}:{}", line as u32),
        }
    }
}

/// The console, files, traps and all else that BASIC keeps besides variables.
pub struct Runtime {
    pub(crate) source: &'static Source,
    pub(crate) line: Line,
    stack_base: usize,
    pub(crate) traps: Traps,
    pub(crate) events: Events,
    pub(crate) screen: Screen,
    pub(crate) keyboard: Keyboard,
    pub(crate) answers: Answers,
    pub(crate) files: Files,
    pub(crate) data: DataPositions,
    pub(crate) random: Random,
    pub(crate) environment: Environment,
    /// Saves PRINT an allocation for each number.
    pub(crate) scratch: Vec<u8>,
}

impl Runtime {
    fn new(source: &'static Source) -> Self {
        Self {
            source,
            line: NO_LINE,
            stack_base: stack_position(),
            traps: Traps::default(),
            events: Events::default(),
            screen: Screen::standard(),
            keyboard: Keyboard::standard(),
            answers: Answers::default(),
            files: Files::new(),
            data: DataPositions::default(),
            random: Random::default(),
            environment: Environment::of_process(),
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
        let used = self.stack_base.abs_diff(stack_position());
        require(used < STACK_BYTES - STACK_RESERVE, OUT_OF_STACK)
    }

    /// The run-time's part of CLEAR; the program resets its own variables.
    pub fn clear(&mut self) -> Result {
        self.close_all()?;
        self.data = DataPositions::default();
        self.events = Events::default();
        self.traps.disable_module_handlers();
        Ok(())
    }

    /// CLEAR's sizes, and STACK's. Memory is not fixed here, so they are only validated.
    pub fn reserve_memory(&self, bytes: Option<i32>) -> Result {
        require(bytes.is_none_or(|bytes| bytes >= 0), ILLEGAL_FUNCTION_CALL)
    }

    /// The STACK function: the most that a DOS program could ask for.
    pub fn stack_size(&self) -> i32 {
        i16::MAX.into()
    }

    /// Flushes everything, reports what went wrong, and gives the exit status.
    fn finish(&mut self, outcome: Result) -> u8 {
        let line = self.line;
        self.keyboard.release_terminal();
        let closed = self.close_all();
        let shown = self.screen.finish();
        let mut status = 0;
        for (result, line) in [(outcome, line), (closed, NO_LINE), (shown, NO_LINE)] {
            let Err(Stop(cause)) = result else { continue };
            let message = self.source.dialect.message;
            let place = self.source.describe(line);
            let report = match cause {
                Cause::End(requested) => {
                    status = requested.to_le_bytes()[0];
                    continue;
                }
                Cause::Unwind => continue,
                Cause::Error(code) | Cause::Fatal(code) => {
                    format!("{}{place} (error {code})", message(code))
                }
                Cause::OutputLost(code) => format!("{} on standard output", message(code)),
                Cause::OutOfStack => format!("Out of stack space{place}"),
            };
            // With stderr gone too, the status is all that is left to say it with.
            let _ = writeln!(std::io::stderr(), "{report}");
            status = FATAL_STATUS;
        }
        status
    }
}

#[inline(always)]
fn stack_position() -> usize {
    let probe = 0_u8;
    std::ptr::from_ref(&probe).addr()
}

/// Runs a program on the process's console, on a stack of known size.
///
/// `new` builds the program around its `Runtime`, `runtime` finds that again,
/// and `main` is the module-level code.
pub fn run<P: 'static>(
    source: &'static Source,
    new: fn(Runtime) -> P,
    runtime: fn(&mut P) -> &mut Runtime,
    main: fn(&mut P) -> Result,
) -> ExitCode {
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn(move || {
        let mut program = new(Runtime::new(source));
        let outcome = main(&mut program);
        runtime(&mut program).finish(outcome)
    });
    match thread.map(|thread| thread.join()) {
        Ok(Ok(status)) => ExitCode::from(status),
        Ok(Err(panic)) => std::panic::resume_unwind(panic),
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "Out of memory: {error}");
            ExitCode::from(FATAL_STATUS)
        }
    }
}
