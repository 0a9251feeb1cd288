//! The report: obstacles, the two sources side by side, and the error map.

use serde_json::Value;

use crate::project::{Project, project};

fn report(project: &Project) -> Value {
    serde_json::from_str(&project.read("out/report.json")).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

/// One line for each handler: who reaches it, its exits, and its warnings.
#[track_caller]
fn error_map(modules: &[&str]) -> Vec<String> {
    let project = project(&[]);
    for (name, basic) in ["a", "b"].iter().zip(modules) {
        project.write(&format!("src/{name}.bas"), basic.as_bytes());
    }
    handlers_of(&project)
}

#[track_caller]
fn handlers_of(project: &Project) -> Vec<String> {
    project.expect(0, "migrate src -o out");
    let place = |place: &Value| format!("{}{}", if place["file"] == "src/b.bas" { "b" } else { "" }, place["line"]);
    let kinds = |items: &Value| {
        list(items)
            .iter()
            .map(|item| format!(" {}@{}", item["kind"].as_str().unwrap(), place(&item["at"])))
            .collect::<String>()
    };
    let describe = |handler: &Value| {
        let reached: String = list(&handler["reached_from"]).iter().map(|from| format!(" {}", place(from))).collect();
        format!(
            "{}:{reached};{};{}",
            handler["label"].as_str().unwrap_or("inline"),
            kinds(&handler["exits"]),
            kinds(&handler["warnings"])
        )
    };
    list(&report(project)["programs"][0]["handlers"]).iter().map(describe).collect()
}

#[test]
fn a_statement_reaches_the_handler_that_is_enabled_when_it_runs() {
    let basic = "\
KILL a$
ON ERROR GOTO One
GOSUB Work: x = 1
KILL b$
ON ERROR GOTO Two
GOSUB Work
KILL c$
ON ERROR GOTO 0
KILL d$: END
Work: KILL e$: RETURN
One: PRINT ERR: RESUME NEXT
Two: IF ERR = 53 THEN RESUME ELSE ON ERROR GOTO 0";
    assert_eq!(error_map(&[basic]), ["One: 4 10; next@11;", "Two: 7 10; retry@12 raise@12;"]);
}

#[test]
fn a_handler_can_enable_another() {
    let basic = "ON ERROR GOTO One\nERROR 5\nKILL a$\nEND\nOne: ON ERROR GOTO Two: n = 1: RESUME NEXT\nTwo: END";
    assert_eq!(error_map(&[basic]), ["One: 2; next@5;", "Two: 3; end@6;"]);
}

#[test]
fn local_handlers_and_other_modules_come_in_their_order() {
    let main = "\
DECLARE SUB Far ()
ON ERROR GOTO Outer
Guarded
Bare
Far
END
Outer: PRINT ERR: RESUME NEXT
SUB Guarded
ON LOCAL ERROR GOTO Inner
Helper
EXIT SUB
Inner: KILL a$: EXIT SUB
END SUB
SUB Helper: KILL b$: END SUB
SUB Bare: KILL c$: END SUB";
    let other = "Own: PRINT ERR: RESUME NEXT\nSUB Far\nKILL d$\nON ERROR GOTO Own\nKILL e$\nEND SUB";
    assert_eq!(error_map(&[main, other]), ["Outer: 12 15 b3; next@7;", "Inner: 14; exit@12;", "Own: b5; next@b1;"]);
}

#[test]
fn a_handler_with_no_end_before_or_after_it_is_warned_of() {
    let map = error_map(&["ON ERROR GOTO 9\nKILL a$\n9 IF ERR = 53 THEN RESUME\nPRINT ERR"]);
    assert_eq!(map, ["9: 2 3; retry@3; entered-without-error@3 falls-off-end@4"]);
    assert_eq!(error_map(&["ON ERROR GOTO 9\nERROR 5\n9 END"]), ["9: 2; end@3;"]);
}

#[test]
fn only_errors_that_nothing_names_or_notes_are_swallowed() {
    let handlers = [
        ("RESUME NEXT", true),
        ("IF ERR = 53 THEN PRINT 1\nRESUME NEXT", true),
        ("IF ERR <> 53 THEN RESUME NEXT ELSE END", true),
        ("SELECT CASE ERR\nCASE 53: END\nCASE ELSE: RESUME NEXT\nEND SELECT", true),
        ("SELECT CASE ERR\nCASE 53: RESUME NEXT\nCASE ELSE: END\nEND SELECT", false),
        ("IF ERR = 53 OR ERR = 76 THEN RESUME NEXT ELSE END", false),
        ("IF ERR <> 53 THEN END\nRESUME NEXT", false),
        ("failed = 1: RESUME NEXT", false),
    ];
    for (handler, swallows) in handlers {
        let map = error_map(&[&format!("ON ERROR GOTO 9\nKILL a$\nEND\n9 {handler}")]);
        assert_eq!(map[0].contains("swallows-errors"), swallows, "{handler}");
    }
    assert_eq!(error_map(&["ON ERROR RESUME NEXT\nKILL a$"]), ["inline: 2;; swallows-errors@1"]);
    assert_eq!(error_map(&["ON ERROR RESUME NEXT\nKILL a$\nIF ERR THEN END"]), ["inline: 2;;"]);
}

#[test]
fn obstacles_are_ranked_by_the_files_that_they_block() {
    let project = project(&[
        ("src/a.bas", "CALLS A: CALLS B\nCALLS C\nCALLS D\nTRON"),
        ("src/b.bas", "TRON"),
        ("src/c.bas", "DECLARE SUB Mouse ()\nMouse"),
        ("src/d.bas", "PRINT 1"),
    ]);
    project.expect(1, "migrate src -o out");
    let report = report(&project);
    let ranking: Vec<_> = list(&report["obstacles"])
        .iter()
        .map(|found| format!("{} {} {}", found["kind"], found["name"], found["files"]))
        .collect();
    assert_eq!(ranking, [r#""unsupported" "TRON" 2"#, r#""unsupported" "CALLS" 1"#, r#""foreign" "MOUSE" 1"#]);
    let statuses: Vec<_> = list(&report["programs"]).iter().map(|program| &program["status"]).collect();
    assert_eq!(statuses, ["failed", "failed", "incomplete", "translated"]);
}

#[test]
fn each_basic_line_stands_beside_its_rust() {
    let project = project(&[(
        "a.bas",
        "PRINT \"one\"\nSUB Later\nPRINT \"three\"\nEND SUB\nCONST C = 1\nSUB Last\nPRINT \"seven\"\nEND SUB",
    )]);
    project.expect(0, "migrate a.bas -o out");
    let (report, rust) = (report(&project), project.read("out/src/basic/a.rs"));
    let rows = list(&report["programs"][0]["files"][0]["side_by_side"]);
    for (line, word) in [(3, "three"), (6, "fn last"), (7, "seven")] {
        let start = rows.iter().find(|row| row[0] == line).unwrap()[1].as_u64().unwrap();
        assert!(rust.lines().nth(start as usize - 1).unwrap().contains(word), "{rust}");
    }
    assert!(!rust.contains("//@") && !rust.contains("//+"));
}

#[test]
fn source_text_stays_text_on_the_page() {
    let basic = "' </pre><script>alert(1)</script>\nON ERROR GOTO 9: KILL \"<img src=x>\"\n9 TRON ' <iframe>";
    let project = project(&[("src/<b>.bas", basic), ("src/<u>.bas", "PRINT <svg>")]);
    project.expect(1, "migrate src -o out --allow-unsupported");
    let page = project.read("out/report.html");
    for tag in ["script", "img", "iframe", "b>", "u>", "svg"] {
        assert!(
            !page.contains(&format!("<{tag}")) && page.contains(&format!("&lt;{}", tag.replace('>', "&gt;"))),
            "{tag}"
        );
    }
    assert!(!page.contains("://"), "the page loads nothing");
}

#[test]
fn powerbasic_has_its_handlers_and_each_catch_in_the_map() {
    let basic = "\
FUNCTION PBMAIN
KILL a$
ON ERROR GOTO One
KILL b$
IF GETATTR(b$) THEN PRINT
ON ERROR GOTO Two
KILL c$
TRY
KILL d$
CATCH
IF ERR = 53 THEN EXIT FUNCTION
END TRY
Done:
EXIT FUNCTION
One:
IF ERR = 53 THEN RESUME
RESUME NEXT
Two:
IF ERR = 53 THEN RESUME Done
RESUME FLUSH
END FUNCTION
SUB Quiet
ON ERROR GOTO Fallen
TRY
KILL e$
CATCH
END TRY
Fallen:
END SUB";
    let expected = [
        "CATCH: 9; exit@11 after-region@12;",
        "One: 4; retry@16 next@17;",
        "Two: 7; label@19 flush@20;",
        "CATCH: 25; after-region@27; swallows-errors@26",
        "Fallen:;; entered-without-error@28",
    ];
    assert_eq!(error_map(&[basic]), expected);
}

#[test]
fn business_rules_has_its_clauses_and_conditions_in_the_map() {
    let basic = "\
let a = val(a$)
gosub SETUP
AGAIN: let b = val(b$) conv BAD
let c = val(c$) error BAD
on error system
let d = val(d$)
stop
SETUP: on error goto ANY
return
BAD: if b then goto AGAIN
continue
ANY: print err
retry";
    let project = project(&[("src/a.brs", basic)]);
    assert_eq!(handlers_of(&project), ["BAD: 3 4; label@10 next@11;", "ANY: 3; retry@13;"]);
}
