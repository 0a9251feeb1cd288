//! DATE$, TIME$ and TIMER. Setting the first two moves only this program's clock.

use jiff::civil::{Date, DateTime, Time};

use super::clock::Clock;
use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::text::string::Str;

#[cfg(any(feature = "br", feature = "libraries"))]
pub const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// The numbers in `text` between `separators`.
fn numbers(text: &[u8], separators: &[char]) -> Result<Vec<i16>> {
    let parse = |part: &str| part.trim().parse().map_err(|_| ILLEGAL_FUNCTION_CALL);
    String::from_utf8_lossy(text).split(separators).map(parse).collect()
}

fn small(value: i16) -> i8 {
    value.try_into().unwrap_or(i8::MAX)
}

impl Runtime {
    pub(crate) fn now(&self) -> DateTime {
        let now = match self.clock {
            Clock::Machine { .. } => jiff::ZonedDateTime::now().datetime(),
            Clock::Hosted { .. } => DateTime::constant(1970, 1, 1, 0, 0, 0, 0).saturating_add(self.clock.elapsed()),
        };
        now.saturating_add(self.environment.clock_shift)
    }

    fn move_clock(&mut self, change: impl FnOnce(DateTime) -> DateTime) {
        let now = self.now();
        self.environment.clock_shift += change(now).duration_since(now);
    }

    pub(crate) fn seconds_today(&self) -> std::time::Duration {
        self.now().time().duration_since(Time::midnight()).unsigned_abs()
    }

    /// TIMER: seconds since midnight.
    pub fn timer(&self) -> f32 {
        #[cfg(feature = "screen")]
        self.polled();
        self.seconds_today().as_secs_f32().min(86_400_f32.next_down())
    }

    /// DATE$.
    pub fn date(&self) -> Str {
        let now = self.now();
        format!("{:02}-{:02}-{}", now.month(), now.day(), now.year()).into_bytes().into()
    }

    /// TIME$.
    pub fn time(&self) -> Str {
        let now = self.now();
        format!("{:02}:{:02}:{:02}", now.hour(), now.minute(), now.second()).into_bytes().into()
    }

    /// The DATE$ statement.
    pub fn set_date(&mut self, text: &[u8]) -> Result {
        let [month, day, year] = numbers(text, &['-', '/'])?[..] else { return Err(ILLEGAL_FUNCTION_CALL) };
        let year = match year {
            0..80 => year + 2000,
            80..100 => year + 1900,
            _ => year,
        };
        require((1980..2100).contains(&year), ILLEGAL_FUNCTION_CALL)?;
        let date = Date::new(year, small(month), small(day)).map_err(|_| ILLEGAL_FUNCTION_CALL)?;
        self.move_clock(|now| date.to_datetime(now.time()));
        Ok(())
    }

    /// The TIME$ statement.
    pub fn set_time(&mut self, text: &[u8]) -> Result {
        let parts = numbers(text, &[':'])?;
        require(parts.len() <= 3, ILLEGAL_FUNCTION_CALL)?;
        let part = |index: usize| parts.get(index).copied().map_or(0, small);
        let time = Time::new(part(0), part(1), part(2), 0).map_err(|_| ILLEGAL_FUNCTION_CALL)?;
        self.move_clock(|now| now.date().to_datetime(time));
        Ok(())
    }
}
