//! The run-time's numbers against simple models.

use basic_rt::prelude::*;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

fn text(string: &[u8]) -> &str {
    str::from_utf8(string).unwrap()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn rounding_takes_halves_to_even(quarters in -(1_i64 << 34)..1 << 34) {
        let value = quarters as f64 / 4.0;
        prop_assert_eq!(clng(value).ok(), i32::try_from(value.round_ties_even() as i64).ok());
    }

    #[test]
    fn a_long_survives_str_and_val(value: i32) {
        prop_assert_eq!(text(&str_of(value)).trim_start().to_owned(), value.to_string());
        prop_assert_eq!(val(&str_of(value)), Ok(f64::from(value)));
    }

    #[test]
    fn a_single_prints_to_seven_digits(value in prop::num::f32::NORMAL) {
        let printed = str_of(value);
        let mantissa = text(&printed).split('E').next().unwrap();
        prop_assert!(mantissa.bytes().filter(u8::is_ascii_digit).count() <= 7, "{}", text(&printed));
        prop_assert!((val(&printed).unwrap() / f64::from(value) - 1.0).abs() <= 5e-7, "{}", text(&printed));
    }

    #[test]
    fn a_double_prints_its_own_sixteen_digits(fraction in 1.0..2.0_f64, power in -14..62) {
        let value = fraction * 2_f64.powi(power);
        let exact = format!("{value:.80e}").replace('.', "");
        let rounded = (exact[..17].parse::<u64>().unwrap() + 5) / 10;
        let printed = text(&str_of(value)).split('D').next().unwrap().replace(['.', ' '], "");
        prop_assert_eq!(printed.trim_matches('0').to_owned(), rounded.to_string().trim_matches('0').to_owned());
    }

    #[test]
    fn currency_survives_printing_and_parsing(units: i64) {
        prop_assert_eq!(Currency::parse(text(&str_of(Currency(units))).trim_start()), Ok(Currency(units)));
    }

    #[test]
    fn microsoft_binary_format_keeps_every_bit(value in -1e30_f64..1e30) {
        prop_assert_eq!(cvdmbf(&mkdmbf(value).unwrap()), Ok(value));
        prop_assert_eq!(cvsmbf(&mksmbf(value as f32).unwrap()), Ok(value as f32));
    }
}
