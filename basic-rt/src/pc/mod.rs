//! The screen, keyboard and speaker of a DOS machine.
//!
//! Statements change a [`Machine`] in memory, and nothing else. A terminal and a window each have a thread that shows
//! it and feeds it keys, so a program need not call the run-time to be seen. Until a program starts the machine,
//! `console` prints straight to the output.

mod elements;
#[cfg(feature = "graphics")]
pub mod graphics;
pub mod keyboard;
#[cfg(any(feature = "graphics", feature = "sound"))]
mod macro_language;
#[cfg(feature = "memory")]
pub mod memory;
pub mod monitor;
mod pace;
#[cfg(feature = "sound")]
pub mod sound;
mod terminal;
mod text;
mod video;

use std::io::Write;
use std::sync::MutexGuard;
use std::time::Duration;

use self::keyboard::soft_keys::SoftKeys;
use self::monitor::{Machine, Monitor};
use self::terminal::Terminal;
use crate::console::keys::INTERRUPTED;
use crate::runtime::{Runtime, ended_by_itself};
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};

/// How many lines may scroll away before PRINT waits for the terminal to show them.
const MAX_BACKLOG: usize = 2000;

/// The program's side of the machine.
pub(crate) struct Pc {
    monitor: Monitor,
    /// With the output that it has taken over.
    terminal: Option<(Terminal, Box<dyn Write + Send>)>,
    soft_keys: SoftKeys,
    /// What one pass of an empty FOR loop takes.
    pass_time: Duration,
    #[cfg(feature = "graphics")]
    viewers: graphics::Viewers,
    #[cfg(feature = "memory")]
    memory: memory::Memory,
}

impl Pc {
    fn machine(&mut self) -> MutexGuard<'_, Machine> {
        if let Some((terminal, _)) = &mut self.terminal {
            terminal.resume();
        }
        self.monitor.machine()
    }

    /// Prints, and gives the cursor's new place and whether the program may go on.
    pub fn put(&mut self, bytes: &[u8]) -> ((usize, usize), Result) {
        while self.machine().video.history.as_ref().is_some_and(|lines| lines.len() > MAX_BACKLOG) {
            std::thread::sleep(Duration::from_millis(1));
        }
        let mut machine = self.machine();
        machine.video.put(bytes);
        ((machine.video.row, machine.video.column), require(!machine.is_interrupted, INTERRUPTED))
    }

    /// Gives the terminal back until the program next uses it.
    pub fn suspend(&mut self) {
        if let Some((terminal, _)) = &mut self.terminal {
            terminal.suspend();
        }
    }
}

/// An argument that must be from 0 to `highest`.
fn up_to(value: impl Into<i32>, highest: usize) -> Result<usize> {
    usize::try_from(value.into()).ok().filter(|&value| value <= highest).ok_or(ILLEGAL_FUNCTION_CALL)
}

fn optional_up_to(value: Option<i16>, highest: usize) -> Result<Option<usize>> {
    value.map(|value| up_to(value, highest)).transpose()
}

impl Runtime {
    /// Starts keeping the screen in memory, as all that reads or addresses it needs.
    pub fn start_screen(&mut self) {
        self.pc();
    }

    fn pc(&mut self) -> &mut Pc {
        let pc = self.screen.pc.take().unwrap_or_else(|| Box::new(self.new_pc()));
        self.screen.pc.insert(pc)
    }

    #[cold]
    fn new_pc(&mut self) -> Pc {
        let monitor = self.monitor.clone().unwrap_or_default();
        monitor.machine().start();
        self.screen.follow((0, 0), 80, 25);
        let terminal = self.screen.hand_over().map(|out| (Terminal::new(&monitor, self.keyboard.is_terminal), out));
        Pc {
            terminal,
            soft_keys: SoftKeys::default(),
            pass_time: pace::pass_time(&self.environment),
            #[cfg(feature = "graphics")]
            viewers: graphics::Viewers::new(&self.environment, self.monitor.is_none() && !self.screen.is_hosted),
            #[cfg(feature = "memory")]
            memory: memory::Memory::default(),
            monitor,
        }
    }

    /// The machine, unless the user has interrupted the program.
    fn machine(&mut self) -> Result<MutexGuard<'_, Machine>> {
        Some(self.pc().machine()).filter(|machine| !machine.is_interrupted).ok_or(INTERRUPTED)
    }

    /// Changes the screen, and has plain output follow its cursor.
    fn change_screen<T>(&mut self, change: impl FnOnce(&mut video::Video) -> Result<T>) -> Result<T> {
        let mut machine = self.machine()?;
        let video = &mut machine.video;
        video.changes += 1;
        let outcome = change(video);
        let (cursor, columns, rows) = ((video.row, video.column), video.columns, video.rows);
        drop(machine);
        self.screen.follow(cursor, columns, rows);
        outcome
    }

    /// Puts the devices away. Those that fail spoil an `outcome` that was good.
    pub(crate) fn stop_devices(&mut self, outcome: Result) -> Result {
        let has_ended = ended_by_itself(outcome);
        #[cfg(feature = "sound")]
        self.finish_sounds(has_ended);
        let Some(mut pc) = self.screen.pc.take() else { return outcome };
        #[cfg(feature = "graphics")]
        let outcome = match pc.viewers.finish(&pc.monitor, has_ended) {
            Err(failure) if has_ended => Err(failure),
            _ => outcome,
        };
        let is_interrupted = pc.monitor.machine().is_interrupted;
        if let Some((terminal, out)) = pc.terminal.take() {
            drop(terminal);
            self.screen.take_back(out);
        }
        if has_ended && is_interrupted { Err(INTERRUPTED) } else { outcome }
    }

    /// Lets `command` use the terminal. If it prints, the screen starts afresh below that.
    #[cfg(feature = "shell")]
    pub(crate) fn lend_terminal<T>(&mut self, command: impl FnOnce() -> T) -> T {
        let Some((terminal, _)) = self.screen.pc.as_mut().and_then(|pc| pc.terminal.as_mut()) else { return command() };
        let (outcome, has_printed) = terminal.lend(command);
        if has_printed {
            let _ = self.change_screen(|video| {
                video.start_afresh();
                Ok(())
            });
        }
        outcome
    }
}
