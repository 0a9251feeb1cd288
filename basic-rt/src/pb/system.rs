//! The command line, random numbers and waiting.

use std::time::Duration;

use super::strings::count;
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::text::string::Str;

/// SplitMix64. PowerBASIC's own generator is not published.
#[derive(Default)]
pub(super) struct Random(u64);

impl Random {
    fn fraction(&self) -> f64 {
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
        ((mixed ^ mixed >> 31) >> 11) as f64 / (1_u64 << 53) as f64
    }
}

impl Runtime {
    /// COMMAND$: one argument, or all of them.
    pub fn argument(&self, number: Option<i32>) -> Str {
        let one = |index: usize| self.environment.arguments.get(index).map(|one| one.to_string_lossy().into_owned());
        let text = count(number.unwrap_or(0)).checked_sub(1).map_or(Some(self.environment.command_line()), one);
        self.source.dialect.code_page.encode(&text.unwrap_or_default()).into()
    }

    /// RND. An argument of 0 repeats the last number, and a negative one seeds.
    pub fn random_fraction(&mut self, argument: Option<f64>) -> f64 {
        argument.filter(|&seed| seed < 0.0).into_iter().for_each(|seed| self.seed_random(seed));
        if argument != Some(0.0) {
            self.pb.random.0 = self.pb.random.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        }
        self.pb.random.fraction()
    }

    /// RND with a range, whose ends are both in it.
    pub fn random_between(&mut self, first: i32, last: i32) -> i32 {
        let step = self.random_fraction(None) * (f64::from(first.abs_diff(last)) + 1.0);
        first.min(last).wrapping_add_unsigned(step as u32)
    }

    /// RANDOMIZE.
    pub fn seed_random(&mut self, seed: f64) {
        self.pb.random.0 = seed.to_bits();
    }

    /// TIX, as if the processor ran at 1 GHz.
    pub fn ticks(&self) -> i64 {
        self.clock.elapsed().as_nanos() as i64
    }

    /// SLEEP.
    pub fn sleep_milliseconds(&mut self, milliseconds: i32) -> Result {
        self.before_waiting()?;
        self.clock.sleep(Duration::from_millis(count(milliseconds) as u64));
        Ok(())
    }
}
