use crate::stop::Result;
use crate::storage::array::Array;
use crate::text::string::Str;
use crate::vax::testing::{err, shown};
use crate::vax::*;

fn text(outcome: Result<Str>) -> String {
    shown(outcome.unwrap())
}

#[test]
fn strings_end_at_65535_bytes() {
    let mut longest = space(65_535).unwrap();
    assert_eq!([err(longest.adjoin(&[b"x"])), err(join(&[&longest, b"x"])), err(string(65_536, 1))], [227; 3]);
    assert_eq!((len(&longest), text(string(2, 256 + 65)), text(space(-1))), (65_535, "AA".into(), "".into()));
}

#[test]
fn comparing_pads_with_blanks() {
    assert!(same(b"ab", b"ab  ") && same(b"", b" ") && !same(b"a", b"a\0"));
    assert_eq!([compare(b"ab", b"abc"), compare(b"a", b"a \t"), compare(b"b", b"ab")], [-1, 1, 1]);
}

#[test]
fn slices_are_clipped() {
    let word = b"lantern";
    assert_eq!(
        [left(word, 3), right(word, 3), mid(word, 2, 3), seg(word, 2, 3)].map(shown),
        ["lan", "ntern", "ant", "an"]
    );
    assert_eq!([left(word, -1), right(word, 9), mid(word, i32::MAX, i32::MAX), seg(word, 3, 2)], [b""; 4]);
    assert_eq!([mid(word, i32::MIN, 2), seg(word, -5, 2), trm(b"la \t ")], [b"la"; 3]);
}

#[test]
fn searching() {
    assert_eq!([instr(4, b"lantern", b"n"), instr(-1, b"ab", b"a"), pos(b"ab", b"z", 1)], [7, 1, 0]);
    assert_eq!([instr(2, b"ab", b""), instr(9, b"ab", b""), instr(1, b"", b""), instr(1, b"", b"a")], [2, 3, 1, 0]);
}

#[test]
fn mid_replace_keeps_the_length() {
    let mut target = Str::new(b"abcde");
    for (start, length, text) in [(4, None, "XYZ"), (0, Some(1), "12"), (9, None, "!"), (2, Some(-1), "!")] {
        mid_replace(&mut target, start, length, text.as_bytes()).unwrap();
    }
    assert_eq!(shown(target), "1bcXY");
}

#[test]
fn editing() {
    let edited = [2, 8 + 128, 16 + 32, -1].map(|bits| shown(edit(b"  a  [b] 'c  d'  ", bits)));
    assert_eq!(edited, ["a[b]'cd'", "a  [b] 'c  d'", " A [B] 'C D' ", "A(B)'c  d'"]);
    assert_eq!(shown(edit(b"\0 \xE1\r\n\t\tb", 1 + 4 + 8 + 16)), "a b");
    assert_eq!(shown(edit(b"o\"k 'a ", -1)), "O\"k 'a ");
}

#[test]
fn numbers_as_text() {
    assert_eq!([num(12.5), str_of(-12.5), str_of(2e6), num1(2e6)].map(shown), [" 12.5 ", "-12.5", ".2E+07", "2000000"]);
    let thirds = [num1(1.0_f32 / 3.0), num1(-1.0 / 3.0), num1_double(1.0 / 3.0)].map(shown);
    assert_eq!(thirds, [".333333", "-.333333333333333", ".3333333333333333"]);
    assert_eq!([str_of(i64::MIN), str_of(Decimal::new(150, 2))].map(shown), ["-9223372036854775808", "1.5"]);
    assert_eq!(shown(str_of(Decimal::new(10_i128.pow(30) + 1, 1))), format!("1{}.1", "0".repeat(29)));
}

#[test]
fn text_as_numbers() {
    assert_eq!([val(b" 1 2.5\t"), val(b""), val(b"-.5e1"), val(b"+3.")], [12.5, 0.0, -5.0, 3.0].map(Ok));
    assert_eq!(
        ["1,0", "inf", "NaN", "1x", "-", "1e999"].map(|text| err(val(text.as_bytes()))),
        [52, 52, 52, 52, 52, 48]
    );
    assert_eq!((val_integer(b" -1 2"), val_integer(b" ")), (Ok(-12), Ok(0)));
    assert_eq!([err(val_integer(b"1.0")), err(val_integer(b"2147483648")), err(val_decimal(b"x"))], [52; 3]);
    assert_eq!((val_decimal(b" 1.5E1"), err(val_decimal(b"1E9999999999"))), (Ok(Decimal::new(15, 0)), 181));
}

#[test]
fn string_arithmetic() {
    assert_eq!([text(sum(b"99.95", b".05")), text(dif(b"1", b"1.25")), text(dif(b"1", b"1"))], ["100", "-.25", "0"]);
    assert_eq!([text(prod(b"1.25", b"-1.5", 2)), text(quo(b"2", b"3", 3))], ["-1.88", ".667"]);
    let placed = [2, 0, -1, 10_001, 10_000, 9_999, 61].map(|precision| text(place(b"123456.654321", precision)));
    assert_eq!(placed, ["123456.65", "123457", "12346", "123456.6", "123456", "12345", "0"]);
    assert_eq!([comp(b"1.0", b"01"), comp(b"-2", b"-1")], [Ok(0), Ok(-1)]);
    assert_eq!([err(sum(b"1E2", b"1")), err(sum(&[b'1'; 61], b"1")), err(quo(b"1", b"0", 0))], [52, 52, 61]);
}

#[test]
fn codes() {
    assert_eq!([xlate(b"\x02\x01\x00\x09", b"\0ab"), rad(1683), chr(256 + 65)].map(shown), ["ba", "ABC", "A"]);
    assert_eq!((shown(cvt_word_to_text(0x4142)), cvt_text_to_word(b"\xFF"), ascii(b"")), ("AB".into(), -256, 0));
    assert_eq!(cvt_real_to_text(1.0_f32, Format::Single), [0, 0, 0x40, 0x80]);
    assert_eq!(cvt_text_to_real(&cvt_real_to_text(0.1, Format::Double), Format::Double), 0.1);
    assert_eq!([11, 50, 123].map(|code| shown(ert(code))), ["?End of file on device", "%Data format error", " Stop"]);
}

#[test]
fn change_counts_in_element_0() {
    let mut codes = Array::<i16>::new(&[(0, 2)]);
    change_to_codes(&mut codes, b"Hi").unwrap();
    assert_eq!(err(change_to_codes(&mut codes, b"abc")), 55);
    assert_eq!((codes.elements(), text(change_to_text(&codes))), (&[2, 72, 105][..], "Hi".into()));
}
