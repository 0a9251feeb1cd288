//! PRINT USING and FORM against a simple model, which works on whole thousandths and on strings.

use basic_rt::{Capture, Currency, Host, br, pb, prelude, vax};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// The digits before and after the point, with halves rounded away from zero. A whole part of 0 has none.
fn rounded(thousandths: i64, places: usize, has_commas: bool) -> (String, String) {
    let unit = 10_i64.pow(3 - places as u32);
    let digits = format!("{:0places$}", (thousandths.abs() + unit / 2) / unit);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let mut whole = whole.trim_start_matches('0').to_owned();
    let commas: Vec<_> = (1..whole.len()).rev().filter(|at| has_commas && (whole.len() - at) % 3 == 0).collect();
    commas.into_iter().for_each(|at| whole.insert(at, ','));
    (whole, if places > 0 { format!(".{fraction}") } else { String::new() })
}

/// Of every size, and never so small that a negative one rounds to zero, on which the dialects differ.
fn amounts() -> impl Strategy<Value = i64> {
    (0..10_000_000_000_i64, 0..10_u32, any::<bool>()).prop_map(|(digits, cut, is_negative)| {
        let size = digits / 10_i64.pow(cut);
        if is_negative { -size - 500 } else { size }
    })
}

#[derive(Clone, Debug)]
struct Mask {
    width: usize,
    places: usize,
    has_commas: bool,
    has_stars: bool,
    has_trailing_minus: bool,
}

fn masks() -> impl Strategy<Value = Mask> {
    (4..12_usize, 0..=3_usize, any::<[bool; 3]>()).prop_map(|(width, places, [has_commas, has_stars, trails])| Mask {
        width,
        places,
        has_commas,
        has_stars,
        has_trailing_minus: trails || has_stars,
    })
}

impl Mask {
    fn text(&self) -> String {
        let start = [if self.has_stars { "**" } else { "##" }, if self.has_commas { "," } else { "#" }].concat();
        let fraction = if self.places > 0 { format!(".{}", "#".repeat(self.places)) } else { String::new() };
        format!("({start:#<0$}{fraction}{1})", self.width, if self.has_trailing_minus { "-" } else { "" })
    }

    /// What is shown between the parentheses, and whether it fits.
    fn model(&self, thousandths: i64) -> (String, bool) {
        let (whole, fraction) = rounded(thousandths, self.places, self.has_commas);
        let (before, after) = match (thousandths < 0, self.has_trailing_minus) {
            (true, false) => ("-", ""),
            (true, true) => ("", "-"),
            (false, trails) => ("", if trails { " " } else { "" }),
        };
        let whole = format!("{before}{whole:0>1}");
        let padding = if self.has_stars { "*" } else { " " }.repeat(self.width.saturating_sub(whole.len()));
        (format!("{padding}{whole}{fraction}{after}"), whole.len() <= self.width)
    }
}

fn text(bytes: &[u8]) -> String {
    String::from_utf8(bytes.to_vec()).unwrap()
}

static PDS: prelude::Source = prelude::Source { dialect: &prelude::PDS, files: &[], line_numbers: &[], routines: &[] };
static BR: br::Source = br::Source { dialect: &br::BR, files: &[], line_numbers: &[], routines: &[] };

fn printed_by_pds(mask: &str, value: Currency) -> String {
    let screen = Capture::new();
    let mut rt = prelude::Runtime::new(&PDS, Host::new().output(screen.clone()));
    rt.print().unwrap().using_number(&mut prelude::Using::new(mask.as_bytes()), value).unwrap();
    rt.end_call(Ok(())).unwrap();
    screen.take()
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn print_using_of_pds(mask in masks(), amount in amounts()) {
        let (shown, fits) = mask.model(amount);
        let expected = format!("({}{shown})", if fits { "" } else { "%" });
        prop_assert_eq!(printed_by_pds(&mask.text(), Currency(amount * 10)), expected);
    }

    #[test]
    fn print_using_of_vax(mask in masks(), amount in amounts()) {
        let (shown, fits) = mask.model(amount);
        let printed = text(&vax::format(vax::Decimal::new(amount.into(), 3), mask.text().as_bytes()).unwrap());
        if fits {
            prop_assert_eq!(printed, format!("({shown})"));
        } else {
            let plain = printed.strip_prefix("(%").and_then(|rest| rest.strip_suffix(" )"));
            prop_assert_eq!(plain.and_then(|plain| plain.trim().parse().ok()), Some(amount as f64 / 1000.0));
        }
    }

    #[test]
    fn using_of_powerbasic(mask in masks(), amount in amounts()) {
        let printed = pb::using(pb::CodePage::Cp437, mask.text().as_bytes(), &[pb::Variant::of(amount as f64 / 1000.0)]);
        prop_assert_eq!(text(&printed), format!("({})", mask.model(amount).0));
    }

    #[test]
    fn form_n(width in 1..14_usize, places in 0..=3_usize, amount in amounts()) {
        let (whole, fraction) = rounded(amount, places, false);
        let shown = format!("{}{whole}{fraction}", if amount < 0 { "-" } else { "" });
        let expected = (shown.len() <= width).then(|| format!("{:>width$}", format!("{shown:0>1}")));
        let printed = br::cnvrt(format!("N {width}.{places}").as_bytes(), amount as f64 / 1000.0);
        prop_assert_eq!(printed.ok().map(|bytes| text(&bytes)), expected);
    }

    #[test]
    fn form_pic(digits in 1..9_usize, places in 0..=3_usize, is_credit: bool, amount in amounts()) {
        let picture = &"ZZ,ZZZ,ZZ#"[9 - (digits - 1) - (digits - 1) / 3..];
        let [decimals, sign] = [if places > 0 { &".###"[..=places] } else { "" }, if is_credit { "CR" } else { "" }];
        let (whole, fraction) = rounded(amount, places, true);
        let shown_sign = if amount < 0 { sign.to_owned() } else { " ".repeat(sign.len()) };
        let fits = whole.len() <= picture.len() && (amount >= 0 || is_credit);
        let expected = fits.then(|| format!("{:>1$}{fraction}{shown_sign}", format!("{whole:0>1}"), picture.len()));
        let printed = br::cnvrt(format!("PIC({picture}{decimals}{sign})").as_bytes(), amount as f64 / 1000.0);
        prop_assert_eq!(printed.ok().map(|bytes| text(&bytes)), expected);
    }

    #[test]
    fn form_pd(width in 1..7_usize, places in 0..=3_usize, amount in amounts()) {
        let (whole, fraction) = rounded(amount, places, false);
        let digits = (whole + &fraction).replace('.', "").trim_start_matches('0').to_owned();
        let nibbles = format!("{digits:0>0$}{1}", 2 * width - 1, if amount < 0 { 'D' } else { 'F' });
        let packed = br::cnvrt(format!("PD {width}.{places}").as_bytes(), amount as f64 / 1000.0);
        prop_assert_eq!(packed.ok().map(|bytes| text(&br::unhex(&bytes))), (digits.len() < 2 * width).then_some(nibbles));
    }

    #[test]
    fn a_record_reads_back_as_it_was_rounded(
        fields in prop::collection::vec((0..6_usize, 0..=2_usize, amounts(), "[a-z ]{0,5}"), 1..6),
    ) {
        let spec = |(kind, places, ..): &(usize, usize, i64, String)| {
            format!("{}.{places},X 2,C 5", ["N 13", "NZ 13", "G 13", "PD 6", "ZD 11", "BH 4"][*kind])
        };
        let form = format!("FORM {}", fields.iter().map(spec).collect::<Vec<_>>().join(","));
        let items = fields.iter().flat_map(|(.., amount, word)| {
            [br::Item::Number(*amount as f64 / 1000.0), br::Item::text(word.as_bytes())]
        });
        let (folder, form, locking) = (tempfile::tempdir().unwrap(), Some(form.as_bytes()), br::Locking::Usual);
        let mut rt = br::Runtime::new(&BR, Host::new().root(folder.path()));
        rt.open(1.0, b"NAME=data,RECL=100,NEW", br::Organization::Relative, br::Access::OutIn).unwrap();
        rt.write_record(1.0, form, br::Select::Next, locking, &items.collect::<Vec<_>>()).unwrap();
        rt.read_record(1.0, form, br::Select::First, locking).unwrap();
        for (_, places, amount, word) in &fields {
            let (whole, fraction) = rounded(*amount, *places, false);
            let size: f64 = format!("0{whole}{fraction}").parse().unwrap();
            prop_assert_eq!(rt.next_number(), Ok(size.copysign(*amount as f64)));
            prop_assert_eq!(text(&rt.next_text(5).unwrap()), format!("{word:5}"));
        }
    }
}
