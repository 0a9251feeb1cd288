//! DATE$, TIME$, TIME and SLEEP.

use std::time::Duration;

use crate::runtime::Runtime;
use crate::stop::Result;

impl Runtime {
    /// SLEEP. With a host's clock it moves the program's time on, and does not wait.
    pub fn pause(&mut self, seconds: i32) -> Result {
        self.pause_for(Duration::from_secs(seconds.try_into().unwrap_or(0)))
    }

    pub(super) fn pause_for(&mut self, duration: Duration) -> Result {
        self.before_waiting()?;
        self.clock.sleep(duration);
        Ok(())
    }
}

#[cfg(feature = "clock")]
mod calendar {
    use jiff::civil::{Date, Time};

    use crate::runtime::Runtime;
    use crate::system::clock::Clock;
    use crate::text::string::Str;

    const FIRST_YEAR: i32 = 1970;
    const MINUTES_A_DAY: i32 = 24 * 60;

    /// The day that `yyyddd` stands for, with the years counted from 1970.
    fn numbered_day(number: i32) -> Option<Date> {
        let year = Date::new((FIRST_YEAR + number / 1000).try_into().ok()?, 1, 1).ok()?;
        year.with().day_of_year((number % 1000) as i16).build().ok()
    }

    impl Runtime {
        /// DATE$, as `dd-Mmm-yy`: today for 0, or else the day `yyyddd`.
        pub fn date_text(&self, number: i32) -> Str {
            let day = if number == 0 { Some(self.now().date()) } else { numbered_day(number) };
            day.map_or("00-XXX-00".into(), |day| day.strftime("%d-%b-%y").to_string()).into_bytes().into()
        }

        /// TIME$, as `hh:mm AM`: now for 0, or else so many minutes before midnight.
        pub fn time_text(&self, minutes_left: i32) -> Str {
            let time = if minutes_left == 0 {
                self.now().time()
            } else {
                Time::midnight().wrapping_sub(jiff::SignedDuration::from_mins((minutes_left % MINUTES_A_DAY).into()))
            };
            time.strftime("%I:%M %p").to_string().into_bytes().into()
        }

        /// TIME: 0 is the seconds since midnight; 1 and 2 are the program's age in tenths of a second and in minutes.
        pub fn time_of(&self, which: i32) -> f64 {
            let age = match self.clock {
                Clock::Machine { started } => started.elapsed(),
                Clock::Hosted { slept, .. } => slept,
            };
            match which {
                0 => self.now().time().duration_since(Time::midnight()).as_secs() as f64,
                1 => (age.as_millis() / 100) as f64,
                2 => (age.as_secs() / 60) as f64,
                _ => 0.0,
            }
        }
    }
}

#[cfg(all(test, feature = "clock"))]
mod tests {
    use std::time::{Duration, UNIX_EPOCH};

    use crate::host::Host;
    use crate::vax::testing::{shown, started};

    #[test]
    fn dates_and_times_follow_a_hosts_clock() {
        let (mut rt, _) = started(Host::new().clock(|| UNIX_EPOCH + Duration::from_secs(631_152_000 + 13 * 3600)));
        rt.pause(300).unwrap();
        assert_eq!([0, 26_060, 27_366].map(|day| shown(rt.date_text(day))), ["01-Jan-90", "29-Feb-96", "00-XXX-00"]);
        assert_eq!([0, 1, 1440].map(|left| shown(rt.time_text(left))), ["01:05 PM", "11:59 PM", "12:00 AM"]);
        assert_eq!([0, 1, 2, 3].map(|which| rt.time_of(which)), [47_100.0, 3000.0, 5.0, 0.0]);
    }
}
