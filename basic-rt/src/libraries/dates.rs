//! Serial numbers: days from 30 December 1899, with the time as the fraction.

use jiff::Span;
use jiff::civil::{Date, DateTime, Time};

use crate::runtime::Runtime;
use crate::stop::{ILLEGAL_FUNCTION_CALL, Result, require};
use crate::system::calendar::MONTHS;
use crate::text::code_page::decode;

const DAY_ZERO: Date = Date::constant(1899, 12, 30);
/// 1753 to 2078.
const DAYS: core::ops::RangeInclusive<f64> = -53_688.0..=65_380.0;
const SECONDS_IN_A_DAY: f64 = 86_400.0;

/// Before day 0 the fraction still counts forwards.
pub(super) fn moment(serial: f64) -> Result<DateTime> {
    require(DAYS.contains(&serial.trunc()), ILLEGAL_FUNCTION_CALL)?;
    let span = Span::new().seconds((serial.fract().abs() * SECONDS_IN_A_DAY).round() as i64);
    Ok(DAY_ZERO.saturating_add(Span::new().days(serial as i64)).to_datetime(Time::midnight()).saturating_add(span))
}

fn in_range(days: f64) -> Result<f64> {
    require(DAYS.contains(&days), ILLEGAL_FUNCTION_CALL).map(|()| days)
}

fn days_to(date: Date) -> f64 {
    date.duration_since(DAY_ZERO).as_secs_f64() / SECONDS_IN_A_DAY
}

fn whole_year(year: i16) -> i32 {
    i32::from(year) + if (0..=178).contains(&year) { 1900 } else { 0 }
}

/// DateSerial#. Months and days out of range are carried.
pub fn date_serial(year: i16, month: i16, day: i16) -> Result<f64> {
    let months = whole_year(year) * 12 + i32::from(month) - 1;
    let year = i16::try_from(months.div_euclid(12)).map_err(|_| ILLEGAL_FUNCTION_CALL)?;
    let first = Date::new(year, months.rem_euclid(12) as i8 + 1, 1).map_err(|_| ILLEGAL_FUNCTION_CALL)?;
    in_range(days_to(first) + f64::from(day) - 1.0)
}

/// TimeSerial#.
pub fn time_serial(hour: i16, minute: i16, second: i16) -> Result<f64> {
    let seconds = (i32::from(hour) * 60 + i32::from(minute)) * 60 + i32::from(second);
    require(seconds >= 0, ILLEGAL_FUNCTION_CALL).map(|()| f64::from(seconds) % SECONDS_IN_A_DAY / SECONDS_IN_A_DAY)
}

macro_rules! parts {
    ($($name:ident $part:expr;)*) => {$(
        pub fn $name(serial: f64) -> Result<i32> {
            moment(serial).map($part).map(i32::from)
        }
    )*};
}

parts! {
    year_of DateTime::year;
    month_of DateTime::month;
    day_of DateTime::day;
    weekday_of |moment| moment.weekday().to_sunday_one_offset();
    hour_of DateTime::hour;
    minute_of DateTime::minute;
    second_of DateTime::second;
}

/// The words of the date in `text`, and its time if it has one.
fn split(text: &[u8]) -> Result<(Vec<String>, Option<f64>)> {
    let text = decode(text).to_ascii_uppercase();
    let half = ["AM", "PM", "A", "P"].into_iter().find_map(|mark| Some((text.trim_end().strip_suffix(mark)?, mark)));
    let mut words: Vec<&str> = half.map_or(&*text, |half| half.0).split([' ', ',', '/', '-']).collect();
    words.retain(|word| !word.is_empty());
    let clock = words.iter().position(|word| word.contains(':')).or(half.and(words.len().checked_sub(1)));
    let time = clock.map(|at| words.remove(at)).map(|clock| {
        let parts: Vec<i8> = clock.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
        let hour = half.map_or(parts[0], |(_, mark)| parts[0] % 12 + if mark.starts_with('P') { 12 } else { 0 });
        let part = |index| parts.get(index).copied().unwrap_or(0);
        let time = Time::new(hour, part(1), part(2), 0).ok().filter(|_| parts.len() <= 3 && parts[0] < 24)?;
        Some(time.duration_since(Time::midnight()).as_secs_f64() / SECONDS_IN_A_DAY)
    });
    Ok((words.into_iter().map(String::from).collect(), time.map(|time| time.ok_or(ILLEGAL_FUNCTION_CALL)).transpose()?))
}

/// TimeValue#.
pub fn time_value(text: &[u8]) -> Result<f64> {
    split(text)?.1.ok_or(ILLEGAL_FUNCTION_CALL)
}

impl Runtime {
    /// DateValue#. Of two numbers the month comes first, unless it could be none.
    pub fn date_value(&self, text: &[u8]) -> Result<f64> {
        let mut words = split(text)?.0;
        let named_month =
            |word: &String| MONTHS.iter().position(|name| word.len() >= 3 && name.to_uppercase().starts_with(word));
        let named = words.iter().enumerate().find_map(|(at, word)| Some((at, named_month(word)? as i16 + 1)));
        named.inspect(|&(at, _)| drop(words.remove(at)));
        let numbers = words.iter().map(|word| word.parse::<i16>().map_err(|_| ILLEGAL_FUNCTION_CALL));
        let this_year = self.now().year();
        let (year, month, day) = match (named.map(|named| named.1), &numbers.collect::<Result<Vec<_>>>()?[..]) {
            (Some(month), &[year @ 32..=9999]) | (None, &[month, year @ 32..=9999]) => (year, month, 1),
            (Some(month), &[day]) | (None, &[month @ ..=12, day] | &[day, month]) => (this_year, month, day),
            (Some(month), &[year @ 32..=9999, day] | &[day, year]) => (year, month, day),
            (None, &[year @ 32..=9999, month, day] | &[month @ ..=12, day, year] | &[day, month, year]) => {
                (year, month, day)
            }
            _ => return Err(ILLEGAL_FUNCTION_CALL),
        };
        let serial = date_serial(year, month, day)?;
        require((month_of(serial)?, day_of(serial)?) == (month.into(), day.into()), ILLEGAL_FUNCTION_CALL)
            .map(|()| serial)
    }

    /// Now#.
    pub fn now_serial(&self) -> f64 {
        days_to(self.now().date()) + self.seconds_today().as_secs() as f64 / SECONDS_IN_A_DAY
    }
}
