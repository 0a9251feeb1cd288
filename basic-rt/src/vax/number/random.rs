//! RND and RANDOMIZE.

use std::time::SystemTime;

use crate::number::random::Random;
use crate::runtime::Runtime;
use crate::system::clock::Clock;

impl Runtime {
    /// RND: at least 0 and less than 1. Without RANDOMIZE, each run has the same sequence.
    #[inline]
    pub fn random(&mut self) -> f32 {
        self.rnd()
    }

    /// RANDOMIZE.
    pub fn randomize_by_clock(&mut self) {
        let now = match self.clock {
            Clock::Machine { .. } => SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default(),
            Clock::Hosted { .. } => self.clock.elapsed(),
        };
        self.random = Random::seeded(now.as_nanos() as u64);
    }
}
