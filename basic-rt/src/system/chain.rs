//! CHAIN and RUN. A program ends, and the loop that called it starts the next.

use std::any::Any;
use std::collections::VecDeque;
use std::process::Command;

use crate::runtime::Runtime;
use crate::stop::{BAD_FILE_MODE, FILE_NOT_FOUND, Result, Stop, require};
use crate::text::code_page::decode;

#[derive(Clone, Copy, Default)]
struct Start {
    program: i16,
    /// Which of its RUN lines, from 1.
    line: i16,
    keeps_common: bool,
}

#[derive(Default)]
pub(crate) struct Chain {
    running: Start,
    next: Option<Start>,
    common: VecDeque<Box<dyn Any + Send>>,
}

/// Folders and extensions do not count.
fn find(name: &[u8], programs: &[&str]) -> Option<i16> {
    let name = decode(name);
    let stem = name.rsplit(['\\', '/', ':']).next()?.split('.').next()?.trim();
    programs.iter().position(|program| program.eq_ignore_ascii_case(stem)).map(|index| index as i16)
}

impl Runtime {
    fn leave_for(&mut self, start: Start) -> Result {
        if !start.keeps_common {
            self.close_all()?;
        }
        self.succession.next = Some(start);
        Err(Stop::END)
    }

    /// CHAIN to one of the `programs` that were translated together.
    pub fn chain_to(&mut self, name: &[u8], programs: &[&str]) -> Result {
        self.leave_for(Start { program: find(name, programs).ok_or(FILE_NOT_FOUND)?, line: 0, keeps_common: true })
    }

    /// RUN of the running program, from its start or from one of the lines that RUN names.
    pub fn run_again(&mut self, line: i16) -> Result {
        self.leave_for(Start { line, keeps_common: false, ..self.succession.running })
    }

    /// RUN of one of `programs`, or else of an executable.
    pub fn run_program(&mut self, name: &[u8], programs: &[&str]) -> Result {
        if let Some(program) = find(name, programs) {
            return self.leave_for(Start { program, ..Start::default() });
        }
        let named = self.files.paths.resolve(name)?;
        let stem = named.file_stem().unwrap_or_default().to_string_lossy() + std::env::consts::EXE_SUFFIX;
        let path = self.files.paths.entry(named.parent().unwrap_or(&named), &stem);
        require(path.is_file(), FILE_NOT_FOUND)?;
        let status = self
            .run_process(&mut Command::new(path))
            .map_err(|stop| if stop == FILE_NOT_FOUND { BAD_FILE_MODE } else { stop })?;
        Err(Stop::end(status))
    }

    /// Which program is to run.
    pub fn current_program(&self) -> i16 {
        self.succession.running.program
    }

    /// Which of its RUN lines it starts at, or 0.
    pub fn starting_line(&self) -> i16 {
        self.succession.running.line
    }

    /// Passes on how a program ended, unless that was to start another.
    pub fn follow_on(&mut self, outcome: Result) -> Result {
        let next = self.succession.next.take().filter(|_| outcome == Err(Stop::END));
        self.succession.running = next.unwrap_or_default();
        next.ok_or(outcome.err().unwrap_or(Stop::END))?;
        self.rewind();
        self.traps = Default::default();
        Ok(())
    }

    /// Holds on to a variable in COMMON while all are cleared.
    pub fn keep_common<T: Default + Send + 'static>(&mut self, variable: &mut T) {
        if self.succession.running.keeps_common {
            self.succession.common.push_back(Box::new(std::mem::take(variable)));
        }
    }

    pub fn restore_common<T: 'static>(&mut self, variable: &mut T) {
        if let Some(kept) = self.succession.common.pop_front().and_then(|kept| kept.downcast().ok()) {
            *variable = *kept;
        }
    }
}
