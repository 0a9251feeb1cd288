//! Each form of `basic!`, its compile errors, and when Cargo translates again.

mod built;
mod manual;
mod rebuilds;

use basic_macro::basic;
use basic_rt::{Capture, Host};

basic! {
    /// Two modules and an include, with the `bas2rs.toml` beside them.
    #[file = "../../examples/migration/legacy/PAYROLL.BAS"]
    #[file = "../../examples/migration/legacy/WAGES.BAS"]
    #[states = "every"]
    pub(crate) mod payroll;
}

#[test]
fn a_module_comes_from_files() {
    let worker = payroll::Employee { surname: "Baker".into(), hours: payroll::NORMAL_HOURS + 2, rate: 2.0 };
    assert_eq!(payroll::Program::new().gross(&worker), Ok(86.0));
}

#[test]
fn a_block_comes_from_tokens_a_string_or_a_file() -> Result<(), basic_rt::Error> {
    let screen = Capture::new();
    let host = || Host::new().output(screen.clone()).input("45".as_bytes());
    basic! {
        #[host = host()]
        10 ON ERROR GOTO 40 // Rust's comments may stand here.
        20 a$ = "é": PRINT a$; &H10; 1.5E2; -.5; 2 ^ 3; 1 <> 2
        30 PRINT 1 / zero: END
        40 PRINT ERR; ERL: RESUME NEXT
    }?;
    assert_eq!(screen.take(), "é 16  150 -.5  8 -1 \n 11  30 \n");
    assert_eq!(
        basic!(
            #[host = host()]
            #[dialect = "pds"]
            r#"PRINT 7 \ 2; "C:\": END 4 ' done"#
        )?,
        4
    );
    basic!(#[host = host()] #[file = "../../examples/migration/legacy/HOURS.BAS"])?;
    assert_eq!(screen.take(), " 3 C:\\\nHours? Overtime: 5 \n");
    Ok(())
}

#[test]
fn a_block_reads_and_assigns_what_it_captures() {
    let (unit_price, program, weights) = (2.5, String::from("x"), [1, 2]);
    let (mut outcome, mut words) = (0_i32, vec![String::from("a")]);
    let failure = basic! {
        [unit_price, program, weights, mut outcome, mut words]
        COMMON weights%(), words$()
        outcome& = UnitPrice * weights%(UBOUND(weights%))
        first$ = words$(0)
        REDIM words$(1): words$(1) = first$ + program$
        ERROR 9
    };
    assert_eq!((outcome, words), (5, vec![String::new(), "ax".into()]));
    assert_eq!(failure.unwrap_err().line(), Some(line!() - 3));
}

#[test]
fn a_value_that_cannot_go_in_leaves_every_capture_alone() {
    let (mut text, mut count) = (String::from("\u{20AC}"), 7);
    assert_eq!(basic!([mut text, mut count] text$ = "": count% = 0).unwrap_err().code(), 5);
    assert_eq!((&*text, count), ("\u{20AC}", 7));
}

#[test]
fn another_macro_can_pass_the_basic_on() {
    macro_rules! doubled {
        ($value:ident, $($basic:tt)*) => { basic!([mut $value] $($basic)*) };
    }
    let mut n = 4;
    doubled!(n, n% = n% * 2).unwrap();
    assert_eq!(n, 8);
}

#[test]
fn faults_are_compile_errors() {
    let (repository, out) = (built::repository(), tempfile::tempdir().unwrap());
    for name in ["attributes", "captures", "string_and_file", "tokens", "warning"] {
        let source = format!("tests/macro_forms/errors/{name}.rs");
        let mut rustc = std::process::Command::new("rustc");
        rustc.current_dir(&repository).args(&*built::FLAGS).args(["--edition=2024", "--emit=metadata", &source]);
        let stderr = String::from_utf8(rustc.arg("--out-dir").arg(out.path()).output().unwrap().stderr).unwrap();
        let stderr = stderr.replace(&format!("{}/", repository.display()), "");
        let expected = repository.join(source).with_extension("stderr");
        if std::env::var_os("UPDATE_DOCS").is_some() {
            std::fs::write(&expected, &stderr).unwrap();
        }
        assert!(stderr.starts_with("error"), "{stderr}");
        assert_eq!(stderr, std::fs::read_to_string(expected).unwrap());
    }
}
