//! `cargo run -p check-digits -- 7992739871` adds the check digit to account numbers, as the old system did.

use basic_macro::basic;
use basic_rt::Error;

basic! {
    mod accounts r#"
        ' Luhn's formula. Anything but a digit is an Illegal function call.
        FUNCTION CheckDigit% (number$)
            FOR place% = 1 TO LEN(number$)
                digit% = INSTR("0123456789", MID$(number$, LEN(number$) - place% + 1, 1)) - 1
                IF digit% < 0 THEN ERROR 5
                IF place% MOD 2 THEN digit% = digit% * 2 - 9 * (digit% \ 5)
                sum% = sum% + digit%
            NEXT
            CheckDigit% = (10 - sum% MOD 10) MOD 10
        END FUNCTION
    "#
}

fn complete(number: &str) -> Result<String, Error> {
    let digit = accounts::Program::new().check_digit(number)?;
    let mut label = String::new();
    basic! {
        [number, digit, mut label]
        label$ = number$ + "-" + LTRIM$(STR$(digit%))
        IF LEN(label$) < 8 THEN label$ = STRING$(8 - LEN(label$), "0") + label$
    }?;
    Ok(label)
}

fn main() {
    for number in std::env::args().skip(1) {
        match complete(&number) {
            Ok(label) => println!("{label}"),
            Err(error) => eprintln!("{number}: {error}"),
        }
    }
}

#[test]
fn numbers_get_their_check_digits() {
    assert_eq!(complete("7992739871").unwrap(), "7992739871-3");
    assert_eq!(complete("18").unwrap(), "000018-2");
    assert_eq!(complete("12x").unwrap_err().to_string(), "Illegal function call at main.rs:12 (error 5)");
}
