//! ON TIMER and ON UEVENT.

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use super::frame::Modules;
use super::search::{Label, ModuleId, Reentry, Role};
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::system::clock::Clock;

const SECONDS_IN_A_DAY: i32 = 86_400;

/// Something that can interrupt the program between two statements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Timer,
    User,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Switch {
    #[default]
    Off,
    On,
    /// The event is remembered until trapping is on again.
    Stopped,
}

#[derive(Default)]
struct EventTrap {
    routine: Option<(ModuleId, Label)>,
    switch: Switch,
    pending: bool,
    /// An event does not interrupt its own routine.
    running: bool,
}

impl EventTrap {
    fn is_due(&self) -> bool {
        self.pending && self.switch == Switch::On && !self.running && self.routine.is_some()
    }
}

#[derive(Default)]
pub(crate) struct Events {
    traps: [EventTrap; 2],
    interval: Option<Duration>,
    next_tick: Option<Duration>,
}

impl Events {
    fn trap(&mut self, event: Event) -> &mut EventTrap {
        &mut self.traps[event as usize]
    }

    fn signal(&mut self, event: Event) {
        let trap = self.trap(event);
        trap.pending |= trap.switch != Switch::Off;
    }

    fn restart_timer(&mut self, clock: &Clock) {
        let runs = self.trap(Event::Timer).switch != Switch::Off;
        self.next_tick = self.interval.filter(|_| runs).map(|interval| clock.elapsed() + interval);
    }

    /// Whether waiting long enough will make an event due.
    #[cfg(feature = "terminal")]
    pub fn may_come(&self) -> bool {
        let timer = &self.traps[Event::Timer as usize];
        self.next_tick.is_some() && timer.switch == Switch::On && !timer.running
    }

    /// The first event whose routine should run now.
    pub fn due(&mut self, clock: &Clock) -> Option<Event> {
        if self.next_tick.is_some_and(|tick| tick <= clock.elapsed()) {
            self.signal(Event::Timer);
            self.restart_timer(clock);
        }
        [Event::Timer, Event::User].into_iter().find(|&event| self.trap(event).is_due())
    }

    fn switch(&mut self, event: Event, switch: Switch, clock: &Clock) {
        let trap = self.trap(event);
        let was_off = trap.switch == Switch::Off;
        trap.switch = switch;
        trap.pending &= switch != Switch::Off;
        if event == Event::Timer && was_off != (switch == Switch::Off) {
            self.restart_timer(clock);
        }
    }
}

pub(super) fn poll(program: &mut dyn Modules) -> Result {
    let rt = program.runtime();
    // An active error handler holds events back until its RESUME.
    let Some(event) = rt.events.due(&rt.clock).filter(|_| !rt.traps.any_handler_active()) else {
        return Ok(());
    };
    let trap = rt.events.trap(event);
    let Some((module, label)) = trap.routine.clone() else { return Ok(()) };
    trap.pending = false;
    trap.running = true;
    rt.traps.reentry = Some(Reentry { role: Role::Event, label, handling: None });
    let outcome = program.reenter(module);
    program.runtime().events.trap(event).running = false;
    outcome
}

impl Runtime {
    /// ON `event` GOSUB, where `routine` is a state of the module's machine.
    pub fn on_event(&mut self, event: Event, module: ModuleId, routine: impl Any + Send + Sync) {
        self.events.trap(event).routine = Some((module, Arc::new(routine)));
    }

    /// ON `event` GOSUB 0.
    pub fn forget_event(&mut self, event: Event) {
        self.events.trap(event).routine = None;
    }

    /// The seconds in ON TIMER.
    pub fn set_timer_interval(&mut self, seconds: i32) -> Result {
        require((1..=SECONDS_IN_A_DAY).contains(&seconds), ILLEGAL_FUNCTION_CALL)?;
        self.events.interval = Some(Duration::from_secs(seconds.unsigned_abs().into()));
        self.events.restart_timer(&self.clock);
        Ok(())
    }

    /// `event` ON.
    pub fn event_on(&mut self, event: Event) {
        self.events.switch(event, Switch::On, &self.clock);
    }

    /// `event` OFF.
    pub fn event_off(&mut self, event: Event) {
        self.events.switch(event, Switch::Off, &self.clock);
    }

    /// `event` STOP.
    pub fn event_stop(&mut self, event: Event) {
        self.events.switch(event, Switch::Stopped, &self.clock);
    }

    /// CALL SetUEvent.
    pub fn set_uevent(&mut self) {
        self.events.signal(Event::User);
    }
}
