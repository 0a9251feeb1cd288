//! DAYS, DATE and DATE$, TIME$ and TIMER.

use jiff::civil::{Date, date};

use super::number::whole;
use super::{Runtime, Str};
use crate::system::calendar::MONTHS;

/// BR takes 1900 for a leap year, so from March of that year its count starts a day early.
const DAY_ZERO: Date = date(1899, 12, 31);
const WEEKDAYS: [&str; 7] = ["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"];

fn day_number(day: Date) -> f64 {
    let days = (day.duration_since(DAY_ZERO).as_hours() / 24) as f64;
    if day < date(1900, 3, 1) { days - 1.0 } else { days }
}

fn day_of(number: f64) -> Option<Date> {
    let days = i64::from(whole(number.floor())) + i64::from(number < 59.0);
    DAY_ZERO.checked_add(jiff::SignedDuration::from_hours(days * 24)).ok().filter(|_| number > 0.0)
}

/// The letters of a mask, each run of one counting once.
fn letters(mask: &[u8]) -> Vec<u8> {
    let mut letters = mask.to_ascii_uppercase();
    letters.dedup();
    letters.retain(|letter| b"CYMD".contains(letter));
    letters
}

pub(super) fn formatted(number: f64, mask: &[u8]) -> Vec<u8> {
    let Some(day) = day_of(number) else { return Vec::new() };
    let (month, weekday) = (MONTHS[day.month() as usize - 1], WEEKDAYS[day.weekday().to_monday_zero_offset() as usize]);
    let (upper, mut text, mut at) = (mask.to_ascii_uppercase(), Vec::new(), 0);
    while let Some(&letter) = upper.get(at) {
        let words = [("MONTH", month), ("DAY", weekday), ("M3", &month[..3]), ("D3", &weekday[..3])];
        let run = upper[at..].iter().take_while(|&&next| next == letter).count();
        let two_digits = |part: i16| (run, format!("{part:02}").into_bytes());
        let (length, part) = match (words.iter().find(|(word, _)| upper[at..].starts_with(word.as_bytes())), letter) {
            (Some((word, name)), _) => (word.len(), name.as_bytes().to_vec()),
            (_, b'C') => two_digits(day.year() / 100),
            (_, b'Y') => two_digits(day.year() % 100),
            (_, b'M') => two_digits(day.month().into()),
            (_, b'D') => two_digits(day.day().into()),
            _ => (1, vec![mask[at]]),
        };
        text.extend(part);
        at += length;
    }
    text
}

/// Zero for what is no date. A year without its century is the first such from `base_year` on.
fn parsed(text: &[u8], mask: &[u8], base_year: i32) -> Option<f64> {
    let letters = letters(mask);
    let parts: Vec<&[u8]> = text.split(|byte| !byte.is_ascii_digit()).filter(|part| !part.is_empty()).collect();
    let mut digits = Vec::new();
    for part in &parts {
        let width = if parts.len() == 1 { 2 * letters.len() } else { 2 };
        digits.extend(std::iter::repeat_n(b'0', width.saturating_sub(part.len())).chain(part.iter().copied()));
    }
    let part = |letter: u8| {
        let at = 2 * letters.iter().position(|&known| known == letter)?;
        String::from_utf8_lossy(digits.get(at..at + 2)?).parse::<i32>().ok()
    };
    let year = part(b'Y').filter(|_| digits.len() == 2 * letters.len())?;
    let year = part(b'C').map_or(base_year + (year - base_year).rem_euclid(100), |century| century * 100 + year);
    Date::new(year as i16, part(b'M')? as i8, part(b'D').unwrap_or(1) as i8).ok().map(day_number)
}

impl Runtime {
    /// A leading `*` makes the mask the default.
    fn mask(&mut self, given: Option<&[u8]>) -> Vec<u8> {
        match given {
            Some([b'*', mask @ ..]) => self.session.date_mask = mask.to_vec(),
            Some(mask) => return mask.to_vec(),
            None => {}
        }
        self.session.date_mask.clone()
    }

    pub fn days(&mut self, date: f64, mask: Option<&[u8]>) -> f64 {
        self.days_of_text(whole(date).to_string().as_bytes(), mask)
    }

    pub fn days_of_text(&mut self, date: &[u8], mask: Option<&[u8]>) -> f64 {
        parsed(date, &self.mask(mask), self.session.base_year).unwrap_or(0.0)
    }

    /// DATE$.
    pub fn date_text(&mut self, days: f64, mask: Option<&[u8]>) -> Str {
        formatted(days, &self.mask(mask)).into()
    }

    pub fn today_text(&mut self, mask: Option<&[u8]>) -> Str {
        self.date_text(day_number(self.now().date()), mask)
    }

    /// DATE.
    pub fn date_number(&mut self, days: f64, mask: Option<&[u8]>) -> f64 {
        let mask = letters(&self.mask(mask));
        super::val(&formatted(days, &mask)).unwrap_or(0.0)
    }

    pub fn today_number(&mut self, mask: Option<&[u8]>) -> f64 {
        self.date_number(day_number(self.now().date()), mask)
    }

    /// Programs give TIME$ a mask, and still expect `hh:mm:ss`.
    pub fn time_as(&self, _mask: &[u8]) -> Str {
        self.time()
    }

    /// Seconds since 1970.
    pub fn timer(&self) -> f64 {
        self.now().duration_since(date(1970, 1, 1).at(0, 0, 0, 0)).as_secs_f64()
    }
}
