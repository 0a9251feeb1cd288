use super::Target;
use super::file::FilePage;
use crate::host::Host;
use crate::stop::Result;
use crate::vax::rms::text::TextLine;
use crate::vax::testing::{Seeded, err, printed, shown, started};
use crate::vax::*;

fn output(is_terminal: bool, statement: impl FnOnce(&mut Printer) -> Result<()>) -> String {
    let (mut rt, screen) = started(Host::new());
    rt.margin(0, 80).unwrap();
    rt.screen.is_terminal = is_terminal;
    statement(&mut rt.print_on(0).unwrap()).unwrap();
    printed(&mut rt, &screen)
}

fn plain(statement: impl FnOnce(&mut Printer)) -> String {
    output(false, |printer| {
        statement(printer);
        Ok(())
    })
}

fn masked(value: impl Numeric, mask: &str) -> String {
    shown(format(value, mask.as_bytes()).unwrap())
}

#[test]
fn reals_have_six_digits() {
    let numbers = [0.0, -0.25, 999_999.0, 999_999.5, 1_234_567.0, 0.015_625, 0.007_812_5];
    let line = plain(|printer| numbers.iter().fold(printer, |printer, &number| printer.number(number)).end_line());
    assert_eq!(line, " 0 -.25  999999  .1E+07  .123457E+07  .015625  .78125E-02 \n");
}

#[test]
fn zones_and_tabs() {
    let line = plain(|printer| printer.text(b"fourteen chars").zone().number(1_234_567).end_line());
    assert_eq!(line, "fourteen chars               1234567 \n");
    assert_eq!(plain(|printer| printer.text(b"ab").tab(5).text(b"c").tab(2).text(b"d").end_line()), "ab   cd\n");
    assert_eq!(plain(|printer| printer.tab(56).zone().end_line()), format!("{:56}\n\n", ""));
}

#[test]
fn the_margin_moves_items_but_does_not_split_them_in_plain_text() {
    let (mut rt, screen) = started(Host::new());
    assert_eq!(rt.mar(0), Ok(80));
    rt.margin(0, 4).unwrap();
    rt.print_on(0).unwrap().text(b"ab").text(b"cd").text(b"efghij");
    assert_eq!(rt.ccpos(0), Ok(6));
    rt.no_margin(0).unwrap();
    rt.print_on(0).unwrap().text(b"k");
    assert_eq!((printed(&mut rt, &screen), rt.mar(0), err(rt.ccpos(3))), ("abcd\nefghijk".into(), Ok(0), 9));
}

#[test]
fn a_file_takes_bytes_as_they_are_and_wraps() {
    let (mut line, mut bytes) = (TextLine { column: 0, margin: Some(4) }, Vec::new());
    let target = Target::File(FilePage { line: &mut line, bytes: &mut bytes });
    Printer { target }.text(b"\xE9\x1B").text(b"abcdef").text(b"g\nh");
    assert_eq!((&bytes[..], line.column), (&b"\xE9\x1B\nabcd\nefg\nh"[..], 1));
}

#[test]
fn only_a_terminal_gets_control_characters() {
    let statement = |printer: &mut Printer| {
        printer.text(b"\x1B").text(b"[1;2Hcaf\xE9\x07\x1B(0\x9B2J\x1BPq\x1B\\").tab(5).text(b"a\r\nb\rc\r").end_line();
        Ok(())
    };
    assert_eq!(output(false, statement), "café a\nb\nc\n");
    assert_eq!(output(true, statement), "\x1B[1;2Hcafé\x07\x1B(0\x1B[2J\x1BPq\x1B\\ a\r\nb\rc\r\r\n");
}

#[test]
fn numeric_fields() {
    for (value, mask, expected) in [
        (2.716, "[###.##]", "[  2.72]"),
        (-4.5, "###.##", " -4.50"),
        (0.25, "##.##", " 0.25"),
        (0.125, ".##", ".13"),
        (-0.5, "#.##", "-.50"),
        (-0.001, "##.##", " 0.00"),
        (4321.5, "###,###.##", "  4,321.50"),
        (4.5, "**##.##", "***4.50"),
        (-8.25, "$$##.##-", "  $8.25-"),
        (8.25, "$##.##-", "$ 8.25 "),
        (-3.5, "##.#<CD>", " 3.5CR"),
        (3.5, "#.#<cd>", "3.5DR"),
        (7.0, "<0>##", "007"),
        (-7.0, "<0>##", "-07"),
        (45.0, "####%", "  45%"),
        (0.004, "<%>#.##|", "     |"),
        (12.0, "<%>#.##", "12.00"),
        (5.0, "###.##^^^^", "500.00E-02"),
        (-5.0, "##.#^^^^", "-5.0E+00"),
        (999.6, "###|", "% 999.6 |"),
        (1.0, "_## of ##", "#1 of "),
    ] {
        assert_eq!(masked(value, mask), expected, "{mask}");
    }
    assert_eq!([masked(1_234_567.0_f32, "#######"), masked(1_234_567, "#######")], ["1234570", "1234567"]);
    assert_eq!(["$$##", "**##", "'LL", "none", ""].map(|mask| err(format(-1, mask.as_bytes()))), [116; 5]);
}

#[test]
fn string_fields() {
    let masks = ["'LLLL|", "'RRRR", "'CCCCC", "'R", "'E", "!", "'", "\\  \\|"];
    let filled = masks.map(|mask| shown(format_text(b"abc", mask.as_bytes()).unwrap()));
    assert_eq!(filled, ["abc  |", "  abc", " abc  ", "ab", "abc", "a", "a", "abc |"]);
    assert_eq!(err(format_text(b"abc", b"###")), 116);
}

#[test]
fn a_format_that_runs_out_starts_a_new_line() {
    let lines = output(false, |printer| {
        let using = &mut Using::new(b"<# 'L>");
        printer.using_number(using, 1)?.using_text(using, b"a")?.using_number(using, 2)?.end_using(using)?.end_line();
        Ok(())
    });
    assert_eq!(lines, "<1 a >\n<2 \n");
}

#[test]
fn any_mask_gives_text_or_error_116() {
    let pieces = ["#", ",", ".", "**", "$$", "-", "^^^^", "<0>", "<%>", "<CD>", "'", "L", "\\", " ", "_"];
    let mut random = Seeded(3);
    for _ in 0..5000 {
        let mask: String = (0..random.below(8)).map(|_| pieces[random.below(pieces.len())]).collect();
        let value = f64::from_bits(random.next()) % 1e9;
        assert!(matches!(err(format(value, mask.as_bytes())), 0 | 116), "{mask}");
    }
}
