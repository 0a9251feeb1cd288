//! The emitted Rust and the diagnostics, each under its BASIC. Review changes with `cargo insta review`.

use std::io;
use std::path::Path;

use bas2rs::States;
use bas2rs::internal::{Includes, Options, SourceFile, Translation};

/// Every name is a file that includes itself, unless it starts with "missing".
struct Looping;

impl Includes for Looping {
    fn load(&self, name: &str, _from: &Path) -> io::Result<SourceFile> {
        if name.starts_with("missing") {
            return Err(io::ErrorKind::NotFound.into());
        }
        Ok(SourceFile { path: name.into(), bytes: format!("'$INCLUDE: '{name}'").into_bytes() })
    }
}

fn translate(name: &str, basic: &str, states: States) -> Translation {
    let mut options = Options::default();
    options.states = states;
    bas2rs::internal::translate(
        &[SourceFile { path: format!("{name}.bas").into(), bytes: basic.into() }],
        &options,
        &Looping,
    )
}

fn snapshot(name: &str, basic: &str, states: States) {
    let translation = translate(name, basic, states);
    let diagnostics: String =
        translation.diagnostics.iter().map(|diagnostic| diagnostic.render(false) + "\n\n").collect();
    let rust = translation.rust.map(|rust| rust.source).unwrap_or_default();
    insta::with_settings!({ prepend_module_to_snapshot => false, omit_expression => true }, {
        insta::assert_snapshot!(name, format!("{basic}\n----- {}\n{diagnostics}{rust}", translation.dialect));
    });
}

#[test]
fn structured_code_is_plain_rust() {
    snapshot("stock", include_str!("../examples/stock.bas"), States::Needed);
}

#[test]
fn line_numbers_become_states() {
    snapshot("guess", include_str!("../examples/guess.bas"), States::Needed);
}

#[test]
fn loops_stay_loops_under_a_handler() {
    snapshot("ledger", include_str!("../examples/ledger.bas"), States::Needed);
}

#[test]
fn every_statement_can_be_a_state() {
    snapshot("ledger_every", include_str!("../examples/ledger.bas"), States::Every);
}

#[test]
fn a_local_handler_is_a_match_arm() {
    snapshot("settings", include_str!("../examples/settings.bas"), States::Needed);
}

#[test]
fn only_aliased_arguments_are_shared() {
    let basic = "\
DIM SHARED seen%, apart%
Touch seen%
Bump apart%
Bump own%
PRINT own%
END
PRINT \"unreachable\" ' This comment stays.
SUB Touch (n%): n% = seen% + 1: apart% = 0: END SUB
SUB Bump (n%): n% = n% + 1: END SUB
";
    snapshot("aliases", basic, States::Needed);
}

#[test]
fn a_foreign_call_is_a_function_to_fill_in() {
    snapshot(
        "foreign",
        "DECLARE SUB Mouse (BYVAL service%, x%, name$)\nMouse 3, x%, \"left\"\nPRINT x%\n",
        States::Needed,
    );
}

#[test]
fn one_run_shows_every_problem() {
    let basic = "\
TYPE Account
    balance AS DOUBEL
    number AS LONG
END TYPE
DIM current AS Account
'$INCLUDE: 'missing.bi'
'$INCLUDE: 'loop.bi'
PRNT \"total\"
IF current.numbre > 1 THEN GOTO Finsh
total = (1 + : name$ = 5
FOR i = 1 TO 3
    WHILE i < 2
NEXT
Post total
CALLS Plot(1, 5)
step = 1
Finish:
SUB Post (amount#)
END SUB
";
    snapshot("problems", basic, States::Needed);
}

#[test]
fn input_past_the_limits_is_refused() {
    let refusals = [
        (format!("x = {}1{}", "(".repeat(10_000), ")".repeat(10_000)), "Expression too complex"),
        (format!("x = 1{}", " + x".repeat(10_000)), "Expression too complex"),
        (format!("{}x = 1\n{}", "DO\n".repeat(20_000), "LOOP\n".repeat(20_000)), "Program too complex"),
        (format!("x$ = \"{}\"", "x".repeat(40_000)), "Out of string space"),
        ("DIM a(30000, 30000)".into(), "Array too big"),
    ];
    for (basic, message) in refusals {
        let messages: Vec<_> =
            translate("limit", &basic, States::Needed).diagnostics.into_iter().map(|found| found.message).collect();
        assert_eq!(messages, [message]);
    }
}
