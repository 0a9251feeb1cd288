use super::status::*;
use crate::host::Host;
use crate::text::string::Str;
use crate::vax::testing::{printed, shown, started};
use crate::vax::*;

/// The status and the result of a routine.
fn outcome(routine: impl FnOnce(&mut Str) -> i32) -> (i32, String) {
    let mut result = Str::default();
    (routine(&mut result), shown(result))
}

fn normal(result: &str) -> (i32, String) {
    (SS_NORMAL, result.into())
}

#[test]
fn finding_and_comparing() {
    assert_eq!([str_find_first_in_set(b"a,(", b"(,"), str_find_first_not_in_set(b"12", b"21")], [2, 0]);
    assert_eq!([str_position(b"abab", b"ab", Some(2)), lib_index(b"ab", b"b")], [3, 2]);
    assert_eq!([lib_locc(b"bz", b"azb"), lib_skpc(b" ", b"  x"), lib_skpc(b"", b"x")], [3, 3, 0]);
    assert_eq!(
        [str_compare(b"a", b"a "), str_compare_eql(b"a", b"a "), str_case_blind_compare(b"a", b"B")],
        [0, 1, -1]
    );
}

#[test]
fn wild_cards() {
    assert_eq!(["*", "a*c", "%b*b%", "*bc**"].map(|mask| str_match_wild(b"abcbc", mask.as_bytes())), [STR_MATCH; 4]);
    assert_eq!(["", "A*", "*b", "abcbc%"].map(|mask| str_match_wild(b"abcbc", mask.as_bytes())), [STR_NOMATCH; 4]);
}

#[test]
fn making_strings() {
    let mut length = 0;
    assert_eq!(outcome(|out| str_upcase(out, b"caf\xE9 \xF7")), normal("CAFÉ Œ"));
    assert_eq!((outcome(|out| str_trim(out, b" a \t", Some(&mut length))), length), (normal(" a"), 2));
    assert_eq!(outcome(|out| str_translate(out, b"abc", b"1", b"ca")), normal(" b1"));
    assert_eq!(outcome(|out| str_copy_dx(out, b"a") & str_append(out, b"b")), normal("ab"));
    assert_eq!(outcome(|out| str_element(out, 2, b",", b"a,,c")), normal("c"));
    assert_eq!(outcome(|out| str_element(out, 3, b",", b"a,,c")).0, STR_NOELEM);
    assert_eq!(outcome(|out| str_element(out, 0, b"", b"a")).0, STR_INVDELIM);
    assert_eq!(outcome(|out| str_dupl_char(out, Some(2), Some(42))), normal("**"));
    assert_eq!(
        [-1, 65_536].map(|n| outcome(|out| str_dupl_char(out, Some(n), None)).0),
        [STR_NEGSTRLEN, STR_STRTOOLON]
    );
}

#[test]
fn a_symbol_hides_the_environment() {
    let (mut rt, _) = started(Host::new().environment([("APP$MODE", "outer")]));
    let mut table = 0;
    assert_eq!(rt.lib_set_symbol(b"app$mode ", b"inner", None), SS_NORMAL);
    assert_eq!(outcome(|out| rt.lib_get_symbol(b"APP$MODE", out, None, None)), normal("inner"));
    assert_eq!([(); 2].map(|()| rt.lib_delete_symbol(b"APP$MODE", None)), [SS_NORMAL, LIB_NOSUCHSYM]);
    assert_eq!(
        (outcome(|out| rt.lib_get_symbol(b"APP$MODE", out, None, Some(&mut table))), table),
        (normal("outer"), 2)
    );
    assert_eq!(rt.lib_delete_symbol(b"APP$MODE", Some(2)), SS_NORMAL);
    assert_eq!(outcome(|out| rt.lib_get_symbol(b"APP$MODE", out, None, None)).0, LIB_NOSUCHSYM);
    assert_eq!(
        [rt.lib_set_symbol(b"1", b"", None), rt.lib_set_symbol(b"A", b"", Some(3))],
        [LIB_INVSYMNAM, LIB_INVARG]
    );
}

#[test]
fn logical_names() {
    let (mut rt, _) = started(Host::new().environment([("DATA", "old")]));
    assert_eq!([b"data", b"work"].map(|name| rt.lib_set_logical(name, b"new", None)), [SS_SUPERSEDE, SS_NORMAL]);
    assert_eq!(outcome(|out| rt.lib_get_logical(b"DATA", out, None, Some(b"LNM$JOB"))), normal("new"));
    assert_eq!([(); 2].map(|()| rt.lib_delete_logical(b"DATA", None)), [SS_NORMAL, SS_NOLOGNAM]);
    assert_eq!(
        [rt.lib_delete_logical(b"", None), rt.lib_delete_logical(b"A", Some(b"OWN"))],
        [SS_IVLOGNAM, SS_BADPARAM]
    );
}

#[test]
fn the_command_line_and_the_console() {
    let (mut rt, screen) = started(Host::new().arguments(["a", "/b"]).input("more\n".as_bytes()));
    let mut flags = 0;
    let lines = [(); 3].map(|()| outcome(|out| rt.lib_get_foreign(out, Some(b">"), None, Some(&mut flags)).unwrap()));
    assert_eq!(lines, [normal("A /B"), normal("MORE"), (RMS_EOF, String::new())]);
    assert_eq!((rt.lib_put_output(b"done"), printed(&mut rt, &screen)), (Ok(SS_NORMAL), ">>\ndone\n".into()));
}

#[cfg(feature = "clock")]
#[test]
fn the_clock() {
    let (mut rt, _) = started(Host::new().clock(|| std::time::UNIX_EPOCH));
    assert_eq!((rt.lib_wait(61.25), rt.lib_wait(-1)), (Ok(SS_NORMAL), Ok(LIB_INVARG)));
    assert_eq!(outcome(|out| rt.lib_date_time(out)), normal(" 1-JAN-1970 00:01:01.25"));
    let (mut days, mut hundredths) = (0, 0);
    assert_eq!((rt.lib_day(&mut days, None, Some(&mut hundredths)), days, hundredths), (SS_NORMAL, 40_587, 6125));
}
