//! `bas2rs migrate`: the project that it writes, and how it writes it.

#[path = "../support/project.rs"]
mod project;
mod report;

use std::fs;
use std::path::Path;
use std::process::Command;

use project::{Project, project, texts};

impl Project {
    /// Copies in a folder of the repository.
    fn add(&self, folder: &str, to: &str) {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(folder);
        for entry in
            walkdir::WalkDir::new(&folder).into_iter().map(Result::unwrap).filter(|entry| entry.path().is_file())
        {
            let name = entry.path().strip_prefix(&folder).unwrap().to_str().unwrap();
            if !name.contains("reject_") {
                self.write(&format!("{to}/{name}"), &fs::read(entry.path()).unwrap());
            }
        }
    }

    fn cargo(&self, folder: &str, arguments: &str) -> Command {
        let mut cargo = Command::new(env!("CARGO"));
        cargo.current_dir(self.0.path().join(folder)).args(arguments.split(' '));
        cargo.env("CARGO_NET_OFFLINE", "true").env("CARGO_TARGET_DIR", self.0.path().join("target"));
        cargo
    }

    #[track_caller]
    fn expect_cargo(&self, folder: &str, arguments: &str) -> String {
        texts(0, self.cargo(folder, arguments).output().unwrap()).0
    }

    fn entries(&self, folder: &str) -> Vec<String> {
        let entries = self.0.path().join(folder).read_dir().unwrap();
        let mut names: Vec<_> = entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }
}

#[test]
fn the_walk_through_does_what_it_says() {
    let project = project(&[]);
    project.add("examples/migration/legacy", "legacy");
    let mut commands = 0;
    for block in include_str!("../../examples/migration/README.md").split("```").skip(1).step_by(2) {
        if let Some(body) = block.strip_prefix("rust\n") {
            let path = "payroll-rs/programs/payroll/src/foreign.rs";
            project.write(path, project.read(path).replace("Err(Error::from_code(35))", body).as_bytes());
            continue;
        }
        let (command, expected) = block.strip_prefix("console\n$ ").unwrap().split_once('\n').unwrap();
        let shown = match command.split_once(' ').unwrap() {
            ("cargo", arguments) => project.expect_cargo(".", arguments),
            (_, arguments) => project.expect(expected.contains("error:").into(), arguments).1,
        };
        assert_eq!(shown, expected);
        commands += 1;
    }
    assert_eq!(commands, 3);
    assert_eq!(project.entries("payroll-rs/programs/payroll/src/basic"), ["mod.rs", "payroll.rs", "wages.rs"]);
    assert_eq!(project.entries("payroll-rs/programs/hours/src/basic"), ["hours.rs", "mod.rs"]);
    assert_eq!(project.entries("payroll-rs/includes/src"), ["lib.rs", "staff_bi.rs"]);
    let wages = project.read("payroll-rs/programs/payroll/src/basic/wages.rs");
    assert!(
        wages.contains("// Overtime is paid") && !wages.contains("struct Employee") && !wages.contains("every program")
    );
    assert!(project.read("payroll-rs/includes/src/staff_bi.rs").contains("// What every program knows"));
}

#[test]
fn every_case_migrates_to_rust_that_clippy_and_rustfmt_pass() {
    let project = project(&[]);
    project.add("tests/cases", "basic");
    project.write("basic/br/bas2rs.toml", b"dialect = 'br'");
    project.add("examples/migration/legacy", "basic/legacy");
    project.write("basic/books/greet.brs", b"library 'S:\\words.br': fnWord$\ninclude: say");
    project.write("basic/books/words.brs", b"def library fnWord$='hello'");
    project.write("basic/^resource/say.brs", b"pr fnWord$");
    project.expect(0, "migrate basic -o out --allow-unsupported");
    assert!(project.read("out/programs/greet/src/basic/words.rs").contains("pub fn fn_word(&mut self)"));
    assert!(project.read("out/programs/greet/src/basic/greet.rs").contains("self.fn_word()?"));
    assert!(project.read("out/programs/greet/Cargo.toml").contains(r#"features = ["br"]"#));
    project.expect_cargo("out", "fmt --all --check");

    // As modules of one crate, they take one run of clippy and not hundreds.
    let module = |(index, name)| format!("#[path = \"../../programs/{name}/src/lib.rs\"]\npub mod program_{index};\n");
    let modules: String = project.entries("out/programs").into_iter().enumerate().map(module).collect();
    project.write("out/all/src/lib.rs", modules.as_bytes());
    let manifest = "[package]\nname = 'all'\nedition = '2024'\n[lints]\nworkspace = true\n[dependencies]\nincludes.workspace = true\n\
        basic-rt = { workspace = true, default-features = true, features = ['graphics', 'keyed'] }";
    project.write("out/all/Cargo.toml", manifest.as_bytes());
    project
        .write("out/Cargo.toml", project.read("out/Cargo.toml").replace("members = [", "members = ['all',").as_bytes());
    project.expect_cargo("out", "clippy -p all -- -D warnings");
}

#[test]
fn a_moved_project_builds_with_no_registry_and_rust_can_call_it() {
    let project = project(&[("tax.bas", "PRINT Tax%(50)\nFUNCTION Tax% (pay%): Tax% = pay% \\ 5: END FUNCTION")]);
    project.expect(0, "migrate tax.bas -o deep/out");
    fs::rename(project.0.path().join("deep/out"), project.0.path().join("moved")).unwrap();
    project.write("moved/examples/call.rs", b"fn main() { print!(\"{:?}\", tax::Program::new().tax(15)) }");
    let run = |arguments| {
        texts(0, project.cargo("moved", arguments).env("CARGO_HOME", project.0.path().join("deep")).output().unwrap()).0
    };
    assert_eq!([run("run"), run("run --example call")], [" 10 \n", "Ok(3)"]);
}

#[test]
fn only_the_features_in_use_are_on() {
    let project = project(&[("src/now.bas", "PRINT TIME$"), ("src/plain.bas", "PRINT 1")]);
    project.expect(0, "migrate src -o out");
    let tree = |package| project.expect_cargo("out", &format!("tree -p {package}"));
    assert!(tree("now").contains("jiff") && !tree("now").contains("crossterm") && !tree("plain").contains("jiff"));
}

#[test]
fn any_file_names_give_a_project_that_builds() {
    let names =
        ["3d plot", "type", "std", "a/same", "b/SAME", "main", "i16", "\u{20AC}", "x\"]\n[y", "bas-type", "includes"];
    let project = project(&[("src/1.bi", "CONST Top = 32767\nTYPE Host: error2 AS LONG: END TYPE")]);
    for name in names {
        project.write(
            &format!("src/{name}.bas"),
            b"'$INCLUDE: '1.bi'\nDIM SHARED new AS Host, foreign\nPRINT 32767\nSUB SetNew: END SUB",
        );
    }
    project.expect(0, "migrate src -I src -o out");
    assert_eq!(project.entries("out/programs").len(), names.len());
    project.expect_cargo("out", "clippy -- -D warnings");
}

#[test]
fn an_include_is_shared_only_by_programs_that_read_it_alike() {
    let project = project(&[
        ("src/size.bi", "TYPE Inner: text AS STRING * Size: END TYPE"),
        ("src/outer.bi", "TYPE Outer: part AS Inner: END TYPE"),
    ]);
    for (name, size) in [("a", 2), ("b", 2), ("c", 5)] {
        let basic = format!(
            "CONST Size = {size}\n'$INCLUDE: 'size.bi'\n'$INCLUDE: 'outer.bi'\nDIM x AS Outer: x.part.text = \"1234567\": PRINT x.part.text"
        );
        project.write(&format!("src/{name}.bas"), basic.as_bytes());
    }
    project.expect(0, "migrate src -o out");
    assert_eq!(
        project.entries("out/includes/src"),
        ["lib.rs", "outer_bi.rs", "outer_bi_2.rs", "size_bi.rs", "size_bi_2.rs"]
    );
    assert_eq!(["b", "c"].map(|name| project.expect_cargo("out", &format!("run --bin {name}"))), ["12\n", "12345\n"]);
}

#[test]
fn modules_find_their_programs() {
    let project = project(&[
        ("src/app.bas", "DECLARE SUB Greet ()\nGreet"),
        ("src/lib/greet.bas", "Oops: RESUME NEXT\nSUB Greet: ON ERROR GOTO Oops: CALL Shout: END SUB"),
        ("src/lib/shout.bas", "SUB Shout: PRINT 1: END SUB"),
        ("src/spare.bas", "FUNCTION Spare: END FUNCTION"),
        ("src/other.bas", "'$INCLUDE: 'part.bas'"),
        ("src/part.bas", "PRINT 2"),
        ("src/build.mak", "app.exe: app.bas\n\tbc app.bas"),
    ]);
    project.expect(0, "migrate src -o out");
    assert_eq!(project.entries("out/programs"), ["app", "other", "spare"]);
    assert_eq!(project.entries("out/programs/app/src/basic"), ["app.rs", "greet.rs", "mod.rs", "shout.rs"]);
    assert_eq!(project.entries("out/programs/spare/src"), ["basic", "lib.rs"]);
    project.expect(0, "migrate src/app.bas src/lib/greet.bas src/lib/shout.bas src/other.bas -o named");
    assert_eq!(project.entries("named/programs"), ["app", "other"]);
}

#[test]
fn vax_units_find_their_program_and_their_includes() {
    let project = project(&[
        (
            "src/gl/post.bas",
            "%INCLUDE 'SOURCE:[GL.OPEN]ENTRY.HB'\nON ERROR GOTO Trap\nWHEN ERROR IN\nCALL BOOK(AMOUNT)\nUSE\nEXIT HANDLER\nEND WHEN\nTrap: PRINT ERN$\nRESUME Done\nDone: END",
        ),
        ("src/lib/book.bas", "SUB BOOK (N%)\n%INCLUDE 'FUNC:ENTRY.HB'\nPRINT N%\nCALL SMG$RING_BELL(N%)\nEND SUB"),
        ("src/gl/open/entry.hb", "DECLARE LONG CONSTANT AMOUNT = 12"),
    ]);
    project.expect(0, "migrate src -I src -o out");
    assert_eq!(project.expect_cargo("out", "run"), " 12 \nBOOK\n");
    assert_eq!(project.entries("out/includes/src"), ["entry_hb.rs", "lib.rs"]);

    let report: serde_json::Value = serde_json::from_str(&project.read("out/report.json")).unwrap();
    assert_eq!(report["obstacles"][0]["name"], "SMG$RING_BELL");
    let handlers = report["programs"][0]["handlers"].as_array().unwrap();
    let shown = |handler: &serde_json::Value| {
        format!("{} {} {}", handler["label"], handler["reached_from"][0]["line"], handler["exits"][0]["kind"])
    };
    assert_eq!(handlers.iter().map(shown).collect::<Vec<_>>(), [r#""WHEN ERROR IN" 4 "raise""#, r#""Trap" 4 "label""#]);
    assert_eq!(handlers[1]["warnings"][0]["kind"], "entered-without-error");

    project.write("src/old/entry.hb", b"");
    assert!(project.expect(1, "check src -I src").1.contains("map its logical name"));
    project.write("src/bas2rs.toml", b"[logicals]\nsource = '.'\nFUNC = ['lib', 'gl/open']");
    project.expect(0, "check src");
}

#[test]
fn a_folder_with_files_needs_force_and_keeps_the_others() {
    let project = project(&[("a.bas", "PRINT 1"), ("out/notes.txt", "mine"), ("out/Cargo.toml", "old")]);
    assert!(project.expect(2, "migrate a.bas -o out").1.contains("--force"));
    assert_eq!(project.entries("out"), ["Cargo.toml", "notes.txt"]);
    project.expect(2, "migrate a.bas -o a.bas --force");
    project.expect(0, "migrate a.bas -o out --force");
    assert_eq!([project.read("out/notes.txt"), project.read("a.bas")], ["mine", "PRINT 1"]);
    assert!(project.read("out/Cargo.toml").contains("[package]"));
}

#[test]
fn a_failure_leaves_everything_as_it_was() {
    let project = project(&[
        ("a.bas", "PRINT 1"),
        ("bad.bas", "GOTO 1"),
        ("out/Cargo.toml", "old"),
        ("out/src/main.rs/in-the-way", ""),
    ]);
    assert!(project.expect(2, "migrate a.bas -o out --force").1.contains("main.rs"));
    assert_eq!(
        (project.entries("out"), project.entries("out/src")),
        (vec!["Cargo.toml".into(), "src".into()], vec!["main.rs".into()])
    );
    assert_eq!(project.read("out/Cargo.toml"), "old");
    assert!(project.expect(1, "migrate bad.bas -o new/out").1.contains("nothing was written"));
    project.expect(2, "migrate absent.bas -o new/out");
    assert_eq!(project.entries("."), ["a.bas", "bad.bas", "out"]);
}

#[test]
fn without_rustfmt_it_warns_and_goes_on() {
    let project = project(&[("a.bas", "PRINT 1")]);
    let (_, stderr) =
        texts(0, project.command("migrate a.bas -o out").env("RUSTFMT", "no-such-rustfmt").output().unwrap());
    assert!(stderr.contains("rustfmt is missing") && project.read("out/src/basic/a.rs").contains("number(1_i16)"));
}

#[test]
fn files_that_include_each_other_are_reported() {
    let project =
        project(&[("src/a.bas", "'$INCLUDE: 'b.bas'"), ("src/b.bas", "'$INCLUDE: 'a.bas'"), ("src/c.bas", "END")]);
    assert!(project.expect(1, "migrate src -o out").1.contains("a file includes itself"));
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_read_does_not_stop_the_others() {
    let project = project(&[("src/good.bas", "PRINT 1"), ("src/list.mak", "GONE.BAS")]);
    std::os::unix::fs::symlink("nowhere", project.0.path().join("src/link.bas")).unwrap();
    let (_, stderr) = project.expect(2, "migrate src -o out");
    assert!(["link.bas", "GONE.BAS", "Migrated 1 of 3"].iter().all(|said| stderr.contains(said)), "{stderr}");
    assert!(project.read("out/report.html").contains("GONE.BAS"));
}

#[test]
fn a_powerbasic_dll_is_a_library_whose_report_names_the_free_procedures() {
    let project = project(&[(
        "core.bas",
        "#COMPILE DLL\n#INCLUDE \"Win32Api.inc\"\nFUNCTION Area (w&, h&) EXPORT AS LONG\nArea = w& * h&\nEND FUNCTION\n\
         SUB Show (h AS DWORD)\nDIALOG SHOW MODAL h\nSetFocus h\nEND SUB\nSUB Start\nShow Area(1, 2)\nEND SUB",
    )]);
    assert!(project.expect(1, "migrate core.bas -o out").1.contains("DIALOG is not supported"));
    project.expect(0, "migrate core.bas -o out --allow-unsupported");
    assert_eq!(project.entries("out/src"), ["basic", "foreign.rs", "lib.rs"]);
    assert!(project.read("out/src/lib.rs").contains("pub fn area(&mut self, w: i32, h: i32) -> Result<i32, Error>"));

    let report: serde_json::Value = serde_json::from_str(&project.read("out/report.json")).unwrap();
    let shown =
        |own: &serde_json::Value| format!("{} {} {} {}", own["name"], own["free"], own["obstacles"], own["blocked_by"]);
    assert_eq!(
        report["programs"][0]["procedures"].as_array().unwrap().iter().map(shown).collect::<Vec<_>>(),
        [r#""Area" true [] null"#, r#""Show" false ["DIALOG","SetFocus"] null"#, r#""Start" false [] "Show""#]
    );
    assert!(project.read("out/report.html").contains("1 of 3 procedures are free"));
}
