//! Slows down the loops that a program waits in, while somebody watches it.
//!
//! That spares the processor. It also gives sane results to programs that time an empty loop, or count how often they
//! can read TIMER, to learn the speed of the machine.

use std::time::{Duration, Instant};

use super::monitor::Machine;
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::system::environment::Environment;

/// About what QBasic managed on a 486.
const PASSES_IN_A_SECOND: u32 = 100_000;
/// What it costs to look at the keyboard or the clock, if nothing has been drawn since the last look.
const IDLE_LOOK: Duration = Duration::from_millis(1);
const BUSY_LOOK: Duration = Duration::from_micros(50);
/// Less than this is not worth a sleep.
const LEAST_SLEEP: Duration = Duration::from_millis(1);
const SLICE: Duration = Duration::from_millis(10);

#[derive(Default)]
pub(crate) struct Pace {
    owed: Duration,
    /// How much too long the last sleep was.
    credit: Duration,
    changes_seen: u64,
}

pub(super) fn pass_time(environment: &Environment) -> Duration {
    let rate = environment.value("BASIC_LOOP_RATE").and_then(|rate| rate.to_str()?.parse().ok());
    Duration::from_secs(1).checked_div(rate.unwrap_or(PASSES_IN_A_SECOND)).unwrap_or_default()
}

impl Runtime {
    fn spend(&self, cost: impl FnOnce(&mut Machine) -> Duration) {
        let Some(pc) = &self.screen.pc else { return };
        let mut machine = pc.monitor.machine();
        if !(machine.has_terminal || machine.has_window) {
            return;
        }
        let cost = cost(&mut machine);
        let pace = &mut machine.pace;
        pace.owed += cost;
        if pace.owed >= LEAST_SLEEP + pace.credit {
            let due = std::mem::take(&mut pace.owed) - pace.credit;
            drop(machine);
            let start = Instant::now();
            std::thread::sleep(due);
            pc.monitor.machine().pace.credit = start.elapsed().saturating_sub(due).min(SLICE);
        }
    }

    /// The program has looked at something that it may be waiting for.
    pub(crate) fn polled(&self) {
        self.spend(|machine| {
            let changes = machine.video.changes;
            if std::mem::replace(&mut machine.pace.changes_seen, changes) == changes { IDLE_LOOK } else { BUSY_LOOK }
        });
    }

    /// [`Self::polled`] for what changes too fast to be looked at seldom.
    #[cfg(feature = "memory")]
    pub(super) fn glanced(&self) {
        self.spend(|_| BUSY_LOOK);
    }

    /// One pass of a FOR loop that has nothing in it.
    pub fn idle_pass(&mut self) -> Result {
        let time = self.pc().pass_time;
        self.spend(|_| time);
        self.machine().map(drop)
    }

    /// Waits until the program's clock reads `time`, unless the user interrupts.
    #[cfg(any(feature = "memory", feature = "sound"))]
    pub(super) fn wait_until(&mut self, time: Duration) -> Result {
        while let Some(left) = time.checked_sub(self.clock.elapsed()).filter(|left| !left.is_zero()) {
            if self.screen.pc.is_some() {
                drop(self.machine()?);
            }
            self.clock.sleep(left.min(SLICE));
        }
        Ok(())
    }
}
