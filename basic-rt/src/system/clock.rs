//! The passing of time: the machine's, or a host's.

use std::time::{Duration, Instant, SystemTime};

pub(crate) type TimeSource = Box<dyn Fn() -> SystemTime + Send>;

pub(crate) enum Clock {
    Machine { started: Instant },
    Hosted { now: TimeSource, slept: Duration },
}

impl Clock {
    pub fn new(source: Option<TimeSource>) -> Self {
        match source {
            Some(now) => Self::Hosted { now, slept: Duration::ZERO },
            None => Self::Machine { started: Instant::now() },
        }
    }

    /// The time since some fixed moment. For a host's clock, that is the start of 1970.
    pub fn elapsed(&self) -> Duration {
        match self {
            Self::Machine { started } => started.elapsed(),
            Self::Hosted { now, slept } => now().duration_since(SystemTime::UNIX_EPOCH).unwrap_or_default() + *slept,
        }
    }

    #[cfg(any(feature = "pb", feature = "terminal", feature = "vax"))]
    pub fn sleep(&mut self, duration: Duration) {
        match self {
            Self::Machine { .. } => std::thread::sleep(duration),
            Self::Hosted { slept, .. } => *slept += duration,
        }
    }
}
