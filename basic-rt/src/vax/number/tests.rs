use std::time::{Duration, UNIX_EPOCH};

use super::numeral::Numeral;
use crate::host::Host;
use crate::number::arithmetic::Arithmetic;
use crate::stop::Result;
use crate::vax::testing::{Seeded, err, started};
use crate::vax::*;

fn exact(text: &str) -> Decimal {
    text.parse().unwrap()
}

fn shown(value: Result<Decimal>) -> String {
    value.unwrap().to_string()
}

#[test]
fn integers_cut_toward_zero() {
    assert_eq!((byte(-128.9), word(3.75_f32), long(exact("-7.99"))), (Ok(-128), Ok(3), Ok(-7)));
    assert_eq!([err(byte(128)), err(long(2_147_483_648.0)), err(quad(9.3e18)), err(quad(f64::NAN))], [51; 4]);
    assert_eq!(quad(i64::MAX), Ok(i64::MAX));
}

#[test]
fn each_real_format_has_its_range() {
    assert_eq!([err(single(1.71e38)), err(double(-1.71e38)), err(gfloat(9e307)), err(sfloat(3.5e38))], [48; 4]);
    assert_eq!([err(single(1.7e38)), err(gfloat(8.9e307)), err(sfloat(3.4e38)), err(tfloat(1e308))], [0; 4]);
    assert_eq!((single(2e-39), double(2e-39), double(3e-39)), (Ok(0.0), Ok(0.0), Ok(3e-39)));
    assert_eq!(err(single(f32::NAN)), 48);
}

#[test]
fn powers() {
    assert_eq!([(2, 10), (0, 0), (2, -1), (-1, -3)].map(|(a, b)| whole_power(a, b).unwrap()), [1024, 1, 0, -1]);
    assert_eq!([err(whole_power(2_i8, 7)), err(whole_power(2, i64::MAX)), err(whole_power(0, -1))], [51, 51, 48]);
    assert_eq!(real_power(-2.0, 3.0), Ok(-8.0));
    assert_eq!([err(real_power(-2.0, 0.5)), err(real_power(0.0, -1.0))], [48; 2]);
}

#[test]
fn functions_raise_their_own_errors() {
    assert_eq!([err(sqr(-1.0)), err(log(0.0)), err(log10(-1.0)), err(exp(99_f32))], [54, 53, 53, 49]);
    assert_eq!([err(abs(i8::MIN)), err(modulo(1, 0)), err(modulo(exact("1"), exact("0")))], [51, 61, 61]);
    assert_eq!((modulo(-7, 2), modulo(7.5, 2.0), modulo(i32::MIN, -1)), (Ok(-1), Ok(1.5), Ok(0)));
    assert_eq!(shown(modulo(exact("7.25"), exact("2"))), "1.25");
    assert_eq!((sgn(exact("-.1")), max(1, 2), min(1.0, 2.0), swap_bytes(0x1_0080)), (-1, 2, 1.0, -32768));
    assert!(nearly_equal(1.000_001, 0.999_999_6) && !nearly_equal(1.000_01, 1.0) && !nearly_equal(1.0, -1.0));
}

#[test]
fn a_loop_keeps_the_last_value_used() {
    let mut counter = 4;
    assert_eq!((advance(&mut counter, 3, 7), advance(&mut counter, 3, 7), counter), (Ok(true), Ok(false), 7));
    assert_eq!((advance(&mut counter, -4, 0), advance(&mut counter, -4, 0), counter), (Ok(true), Ok(false), 3));
    assert_eq!(err(advance(&mut 127_i8, 1, 127)), 60);
}

#[test]
fn decimals_convert() {
    assert_eq!([shown(decimal(19.99_f32, 5, 2)), shown(decimal(-19.999, 5, 2))], ["19.99", "-19.99"]);
    assert_eq!([shown(decimal_rounded(-0.125, 3, 2)), shown(decimal_rounded(7, 3, 2))], ["-0.13", "7.00"]);
    assert_eq!([err(decimal(1000, 5, 2)), err(decimal_rounded(9.995, 3, 2)), err(decimal(1e300, 31, 0))], [181; 3]);
    assert_eq!(shown(decimal(1e-300, 5, 2)), "0.00");
    assert_eq!((exact("-1.5").floor(), exact("-1.5").trunc()), (exact("-2"), exact("-1")));
    assert!(["", ".", "1.2.3", "1e", "1e31", "1e-32", " 1"].iter().all(|text| text.parse::<Decimal>().is_err()));
}

#[test]
fn decimal_results_drop_places_before_they_overflow() {
    let nines = exact(&"9".repeat(31));
    assert_eq!(shown(exact("1.10").times(exact("2.5"))), "2.750");
    assert_eq!(nines.plus(exact(".9")), Ok(nines));
    assert_eq!([err(nines.plus(exact("1"))), err(nines.times(nines)), err(nines.quotient(exact(".1")))], [181; 3]);
    let third = exact("1").quotient(exact("3")).unwrap();
    assert_eq!(shown(third.times(third)), format!("0.{}0", "1".repeat(30)));
    assert_eq!(shown(exact("-1").quotient(exact("8"))), "-0.125");
    assert!(third < nines && Decimal::new(1, 255) > Decimal::new(i128::MIN, 0));
}

#[test]
fn short_and_long_division_agree() {
    let mut random = Seeded(3);
    let mut pick = || {
        let wide = i128::from(random.next().cast_signed()) << 39 | i128::from(random.next() >> 25);
        Decimal::new(wide >> random.below(103), random.below(32) as u8)
    };
    for _ in 0..2000 {
        let (dividend, divisor) = (pick(), pick());
        assert_eq!(dividend.quotient(divisor), dividend.long_quotient(divisor), "{dividend} / {divisor}");
    }
}

#[test]
fn long_arithmetic_agrees_with_integers() {
    let mut random = Seeded(2);
    let mut pick = || i128::from(random.next().cast_signed() >> (1 + random.below(63)));
    for _ in 0..2000 {
        let (a, b) = (pick(), pick());
        let (left, right) = (Numeral::scaled(a, 3), Numeral::scaled(b, 1));
        assert_eq!(left.plus(&right), Numeral::scaled(a + b * 100, 3));
        assert_eq!(left.times(&right).units(4), Some(a * b));
        assert_eq!(left.compare(&right), a.cmp(&(b * 100)));
        let expected = (b != 0).then(|| (Numeral::scaled(a / b, 2), Numeral::scaled(a % b, 3)));
        assert_eq!(left.divided(&right, 2), expected);
    }
}

#[test]
fn randomize_follows_the_clock() {
    let first_at = |seconds| {
        let (mut rt, _) = started(Host::new().clock(move || UNIX_EPOCH + Duration::from_secs(seconds)));
        rt.randomize_by_clock();
        rt.random()
    };
    assert_eq!(first_at(1), first_at(1));
    assert_ne!(first_at(1), first_at(2));
}
