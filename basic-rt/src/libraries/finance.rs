//! Annuities, cash flows and depreciation. Money that is paid out is negative.
//!
//! Each function sets its status to 0, or to 1 and gives 0 where there is no answer. `due` is 0 for payments at the
//! end of each period, and otherwise they are at its start.

use crate::storage::array::Array;

const TRIES: usize = 40;
const TOLERANCE: f64 = 1e-12;
const NONE: f64 = f64::NAN;

fn answer(value: f64, status: &mut i16) -> f64 {
    *status = (!value.is_finite()).into();
    if value.is_finite() { value + 0.0 } else { 0.0 }
}

/// What one unit grows to, and what a payment of one unit in each period does.
fn growth(rate: f64, periods: f64, due: i16) -> (f64, f64) {
    let grown = (1.0 + rate).powf(periods);
    (grown, if rate == 0.0 { periods } else { (grown - 1.0) / rate * if due == 0 { 1.0 } else { 1.0 + rate } })
}

fn future(rate: f64, periods: f64, payment: f64, present: f64, due: i16) -> f64 {
    let (grown, saved) = growth(rate, periods, due);
    -(present * grown + payment * saved)
}

fn instalment(rate: f64, periods: f64, present: f64, future: f64, due: i16) -> f64 {
    let (grown, saved) = growth(rate, periods, due);
    -(future + present * grown) / saved
}

fn interest(rate: f64, period: f64, periods: f64, present: f64, last: f64, due: i16) -> f64 {
    let owed = future(rate, period - 1.0, instalment(rate, periods, present, last, due), present, due);
    match due {
        _ if !(1.0..periods + 1.0).contains(&period) => NONE,
        0 => owed * rate,
        _ if period == 1.0 => 0.0,
        _ => owed * rate / (1.0 + rate),
    }
}

/// A rate near `guess` at which `balance` is 0, by secants.
fn solve(guess: f64, balance: impl Fn(f64) -> f64) -> f64 {
    let (mut old, mut rate) = (guess + 1e-4, guess);
    for _ in 0..TRIES {
        let next = rate - balance(rate) * (rate - old) / (balance(rate) - balance(old));
        (old, rate) = (rate, if next <= -1.0 { (rate - 1.0) / 2.0 } else { next });
        if (next - old).abs() < TOLERANCE {
            return rate;
        }
    }
    NONE
}

/// The first `count` values. If there are not that many, nothing has an answer for them.
pub fn cash_flows(values: &Array<f64>, count: i16) -> Vec<f64> {
    usize::try_from(count).ok().and_then(|count| values.elements().get(..count)).unwrap_or(&[NONE]).to_vec()
}

fn discounted(rate: f64, flows: impl DoubleEndedIterator<Item = f64>) -> f64 {
    flows.rev().fold(0.0, |later, flow| (later + flow) / (1.0 + rate))
}

pub fn fv(rate: f64, periods: f64, payment: f64, present: f64, due: i16, status: &mut i16) -> f64 {
    answer(future(rate, periods, payment, present, due), status)
}

pub fn pv(rate: f64, periods: f64, payment: f64, future: f64, due: i16, status: &mut i16) -> f64 {
    let (grown, saved) = growth(rate, periods, due);
    answer(-(future + payment * saved) / grown, status)
}

pub fn pmt(rate: f64, periods: f64, present: f64, future: f64, due: i16, status: &mut i16) -> f64 {
    answer(instalment(rate, periods, present, future, due), status)
}

pub fn ipmt(rate: f64, period: f64, periods: f64, present: f64, future: f64, due: i16, status: &mut i16) -> f64 {
    answer(interest(rate, period, periods, present, future, due), status)
}

pub fn ppmt(rate: f64, period: f64, periods: f64, present: f64, future: f64, due: i16, status: &mut i16) -> f64 {
    let whole = instalment(rate, periods, present, future, due);
    answer(whole - interest(rate, period, periods, present, future, due), status)
}

pub fn nper(rate: f64, payment: f64, present: f64, future: f64, due: i16, status: &mut i16) -> f64 {
    let endless = payment * growth(rate, 1.0, due).1 / rate;
    let periods = ((endless - future) / (endless + present)).ln() / rate.ln_1p();
    answer(if rate == 0.0 { -(present + future) / payment } else { periods }, status)
}

pub fn annuity_rate(
    periods: f64,
    payment: f64,
    present: f64,
    last: f64,
    due: i16,
    guess: f64,
    status: &mut i16,
) -> f64 {
    let balance = |rate| (future(rate, periods, payment, present, due) - last) / growth(rate, periods, due).1;
    answer(solve(guess, balance), status)
}

pub fn npv(rate: f64, flows: &[f64], status: &mut i16) -> f64 {
    answer(discounted(rate, flows.iter().copied()), status)
}

pub fn irr(flows: &[f64], guess: f64, status: &mut i16) -> f64 {
    answer(solve(guess, |rate| discounted(rate, flows.iter().copied()) * (1.0 + rate)), status)
}

pub fn mirr(flows: &[f64], finance: f64, reinvest: f64, status: &mut i16) -> f64 {
    let count = flows.len() as i32;
    let gained = discounted(reinvest, flows.iter().map(|flow| flow.max(0.0))) * (1.0 + reinvest).powi(count);
    let spent = discounted(finance, flows.iter().map(|flow| -flow.min(0.0))) * (1.0 + finance);
    answer((gained / spent).powf((f64::from(count) - 1.0).recip()) - 1.0, status)
}

pub fn sln(cost: f64, salvage: f64, life: f64, status: &mut i16) -> f64 {
    answer((cost - salvage) / life, status)
}

pub fn syd(cost: f64, salvage: f64, life: f64, period: f64, status: &mut i16) -> f64 {
    let share = 2.0 * (life - period + 1.0) / (life * (life + 1.0));
    answer(if period > 0.0 && period <= life { (cost - salvage) * share } else { NONE }, status)
}

pub fn ddb(cost: f64, salvage: f64, life: f64, period: f64, status: &mut i16) -> f64 {
    let share = (2.0 / life).min(1.0);
    let worth = cost * (1.0 - share).powf(period - 1.0);
    answer(if period > 0.0 && period <= life { (worth * share).min(worth - salvage).max(0.0) } else { NONE }, status)
}
