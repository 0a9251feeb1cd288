//! The command line, the console and the clock.

use std::time::Duration;

use super::deliver;
use super::status::{LIB_INVARG, RMS_EOF, SS_NORMAL};
use super::strings::capitals;
use crate::runtime::Runtime;
use crate::stop::Result;
use crate::text::code_page::CodePage::Multinational;
use crate::text::string::Str;
use crate::vax::input::END_OF_FILE;
use crate::vax::number::convert::Numeric;

const LONGEST_WAIT: f64 = 100_000.0;

impl Runtime {
    /// LIB$PUT_OUTPUT: a line of its own.
    pub fn lib_put_output(&mut self, text: &[u8]) -> Result<i32> {
        if self.ccpos(0)? > 0 {
            self.print_on(0)?.end_line();
        }
        self.print_on(0)?.text(text).end_line();
        Ok(SS_NORMAL)
    }

    /// LIB$GET_INPUT. The end of input is a status, not an error.
    pub fn lib_get_input(&mut self, line: &mut Str, prompt: Option<&[u8]>, length: Option<&mut i32>) -> Result<i32> {
        self.print_on(0)?.text(prompt.unwrap_or_default());
        match self.console_line() {
            Err(END_OF_FILE) => Ok(RMS_EOF),
            typed => Ok(deliver(line, length, &typed?)),
        }
    }

    /// LIB$GET_FOREIGN: the arguments, in capitals as DCL gives them.
    ///
    /// With a prompt it asks if there are none, or if `flags` is odd. It leaves `flags` 1, so the next call asks.
    pub fn lib_get_foreign(
        &mut self,
        line: &mut Str,
        prompt: Option<&[u8]>,
        length: Option<&mut i32>,
        flags: Option<&mut i32>,
    ) -> Result<i32> {
        let must_ask = flags.is_some_and(|flags| std::mem::replace(flags, 1) & 1 == 1);
        let mut arguments = Str::from(Multinational.encode(&self.environment.command_line()));
        if prompt.is_some() && (must_ask || arguments.is_empty()) {
            let status = self.lib_get_input(&mut arguments, prompt, None)?;
            if status != SS_NORMAL {
                return Ok(status);
            }
        }
        Ok(deliver(line, length, &capitals(&arguments)))
    }

    /// LIB$WAIT.
    pub fn lib_wait(&mut self, seconds: impl Numeric) -> Result<i32> {
        if !(0.0..=LONGEST_WAIT).contains(&seconds.to_real()) {
            return Ok(LIB_INVARG);
        }
        self.pause_for(Duration::from_secs_f64(seconds.to_real()))?;
        Ok(SS_NORMAL)
    }

    /// LIB$DATE_TIME: `dd-MMM-yyyy hh:mm:ss.cc`.
    #[cfg(feature = "clock")]
    pub fn lib_date_time(&mut self, text: &mut Str) -> i32 {
        let now = self.now();
        let written = format!("{}.{:02}", now.strftime("%e-%b-%Y %H:%M:%S"), now.millisecond() / 10);
        deliver(text, None, &capitals(written.as_bytes()))
    }

    /// LIB$DAY: the days since 17 November 1858, and the hundredths of a second since midnight.
    ///
    /// `time` counts 100 nanoseconds from that day, and is now by default. An `f64` holds any hundredth of it exactly.
    #[cfg(feature = "clock")]
    pub fn lib_day(&mut self, days: &mut i32, time: Option<f64>, time_of_day: Option<&mut i32>) -> i32 {
        const BASE: jiff::civil::DateTime = jiff::civil::DateTime::constant(1858, 11, 17, 0, 0, 0, 0);
        const HUNDREDTHS_A_DAY: i64 = 8_640_000;
        let hundredths =
            time.map_or_else(|| (self.now().duration_since(BASE).as_millis() / 10) as i64, |time| (time / 1e5) as i64);
        *days = (hundredths / HUNDREDTHS_A_DAY) as i32;
        if let Some(time_of_day) = time_of_day {
            *time_of_day = (hundredths % HUNDREDTHS_A_DAY) as i32;
        }
        SS_NORMAL
    }
}
