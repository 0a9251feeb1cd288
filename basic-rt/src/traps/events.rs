//! ON TIMER, ON KEY and the other events.

use std::any::Any;
use std::sync::Arc;
use std::time::Duration;

use self::EventSwitch as Switch;
use super::recovery::Modules;
use super::search::{Label, ModuleId, Reentry, Role};
use crate::runtime::Runtime;
use crate::stop::{DEVICE_UNAVAILABLE, ILLEGAL_FUNCTION_CALL, Result, require};
use crate::system::clock::Clock;

const SECONDS_IN_A_DAY: i32 = 86_400;

/// Something that can interrupt the program between two statements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Event {
    Timer,
    User,
    Play,
    /// Of these there are several. It means the one that [`Runtime::choose_event`] chose last.
    Key,
    /// There is no light pen and no joystick, so these never come.
    Pen,
    Strig,
    Com,
}

/// ON, OFF or STOP.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum EventSwitch {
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

/// An event and, for a key, its number.
type Source = (Event, u8);

#[derive(Default)]
pub(crate) struct Events {
    /// Those that the program has mentioned.
    traps: Vec<(Source, EventTrap)>,
    chosen_key: u8,
    interval: Option<Duration>,
    next_tick: Option<Duration>,
}

impl Events {
    fn numbered(&mut self, source: Source) -> &mut EventTrap {
        let index = self.traps.iter().position(|(known, _)| *known == source).unwrap_or_else(|| {
            self.traps.push((source, EventTrap::default()));
            self.traps.len() - 1
        });
        &mut self.traps[index].1
    }

    fn trap(&mut self, event: Event) -> &mut EventTrap {
        self.numbered((event, if event == Event::Key { self.chosen_key } else { 0 }))
    }

    /// Tells whether the event is trapped.
    pub fn signal(&mut self, event: Event, number: u8) -> bool {
        let is_trapped =
            |(source, trap): &&mut (Source, EventTrap)| *source == (event, number) && trap.switch != Switch::Off;
        self.traps.iter_mut().find(is_trapped).map(|(_, trap)| trap.pending = true).is_some()
    }

    #[cfg(feature = "screen")]
    pub fn listens_to(&self, event: Event) -> bool {
        self.traps.iter().any(|(source, trap)| source.0 == event && trap.switch != Switch::Off)
    }

    fn restart_timer(&mut self, clock: &Clock) {
        let runs = self.trap(Event::Timer).switch != Switch::Off;
        self.next_tick = self.interval.filter(|_| runs).map(|interval| clock.elapsed() + interval);
    }

    /// Whether waiting long enough will make an event due.
    #[cfg(feature = "terminal")]
    pub fn may_come(&self) -> bool {
        let is_ready = |(source, trap): &(Source, EventTrap)| {
            source.0 == Event::Timer && trap.switch == Switch::On && !trap.running
        };
        self.next_tick.is_some() && self.traps.iter().any(is_ready)
    }

    /// The first event whose routine should run now.
    pub fn due(&mut self, clock: &Clock) -> Option<Source> {
        if self.next_tick.is_some_and(|tick| tick <= clock.elapsed()) {
            self.signal(Event::Timer, 0);
            self.restart_timer(clock);
        }
        let due = self.traps.iter().filter(|(_, trap)| trap.is_due()).map(|&(source, _)| source);
        due.min_by_key(|&(event, number)| (event as u8, number))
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
    #[cfg(feature = "screen")]
    rt.collect_events();
    // An active error handler holds events back until its RESUME.
    let Some(event) = rt.events.due(&rt.clock).filter(|_| !rt.traps.any_handler_active()) else {
        return Ok(());
    };
    let trap = rt.events.numbered(event);
    let Some((module, label)) = trap.routine.clone() else { return Ok(()) };
    trap.pending = false;
    trap.running = true;
    rt.traps.reentry = Some(Reentry { role: Role::Event, label, handling: None });
    let outcome = program.reenter(module);
    program.runtime().events.numbered(event).running = false;
    outcome
}

impl Runtime {
    /// Asks the devices what has happened.
    #[cfg(feature = "screen")]
    pub(crate) fn collect_events(&mut self) {
        self.sift_keys();
        #[cfg(feature = "sound")]
        self.watch_music();
    }

    /// The number in ON KEY(n), ON STRIG(n) or ON COM(n). There is no serial port.
    pub fn choose_event(&mut self, event: Event, number: i16) -> Result {
        require(event != Event::Com, DEVICE_UNAVAILABLE)?;
        require(
            matches!((event, number), (Event::Key, 1..=25 | 30 | 31) | (Event::Strig, 0 | 2 | 4 | 6)),
            ILLEGAL_FUNCTION_CALL,
        )?;
        self.events.chosen_key = number as u8;
        Ok(())
    }

    /// KEY(n) ON and its kin. Key 0 is every key.
    pub fn switch_event(&mut self, event: Event, number: i16, switch: EventSwitch) -> Result {
        if (event, number) == (Event::Key, 0) {
            return (1..=25).chain([30, 31]).try_for_each(|number| self.switch_event(event, number, switch));
        }
        self.choose_event(event, number).map(|()| self.events.switch(event, switch, &self.clock))
    }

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
        self.events.signal(Event::User, 0);
    }
}
