//! Runs the manual's BASIC, commands and settings. `macro_forms/manual.rs` has its Rust.

#[path = "support/manual.rs"]
mod manual;
#[path = "support/project.rs"]
#[allow(dead_code, reason = "other tests use the rest")]
mod project;

use std::fs;
use std::path::{Path, PathBuf};

use manual::Block;
use project::{Project, project, texts};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..")
}

fn blocks(kind: &str) -> Vec<Block> {
    let mut blocks = manual::blocks(&repository());
    blocks.retain(|block| block.kind.starts_with(kind));
    assert!(!blocks.is_empty(), "no {kind}");
    blocks
}

/// Gives the stdout of a command that must succeed.
fn succeed(project: &Project, arguments: &str) -> String {
    println!("bas2rs {arguments}");
    // Each dialect needs a run-time of its own, which would take long to optimise.
    texts(0, project.command(arguments).env("CARGO_PROFILE_RELEASE_OPT_LEVEL", "0").output().unwrap()).0
}

#[test]
fn every_block_is_of_a_kind_that_is_tested() {
    for Block { page, kind, .. } in blocks("") {
        let language = kind.split(' ').next().unwrap();
        assert!(["basic", "rust", "sh", "text", "toml"].contains(&language), "{page}: {kind}");
    }
}

#[test]
fn the_readme_shows_what_its_example_prints() {
    let stdout = succeed(&project(&[("ledger.bas", include_str!("../examples/ledger.bas"))]), "run ledger.bas");
    assert_eq!(stdout, blocks("text")[0].text);
}

#[test]
fn the_readme_shows_the_rust_of_its_handler() {
    let project = project(&[("share.bas", &blocks("basic")[0].text)]);
    assert_eq!(project.expect(0, "run share.bas").0, " 120 \n");
    let unindented = |text: &str| text.lines().map(str::trim).collect::<Vec<_>>().join("\n");
    let rust = unindented(&succeed(&project, "emit share.bas"));
    for excerpt in unindented(&blocks("rust emitted")[0].text).split("// ...") {
        assert!(rust.contains(excerpt), "{excerpt}\nis not in\n{rust}");
    }
}

#[test]
fn each_dialect_reports_the_error_that_the_page_gives() {
    let mut codes = Vec::new();
    for Block { kind, text, .. } in blocks("basic").iter().filter(|block| block.page == "error-handling.md") {
        let stdout = succeed(&project(&[("a.bas", text)]), &format!("run a.bas --dialect {}", &kind["basic ".len()..]));
        let ["Error", code, "Done"] = stdout.split_whitespace().collect::<Vec<_>>()[..] else { panic!("{stdout}") };
        codes.push(code.to_owned());
    }
    let row = format!("| The error that it reports | {} |\n", codes.join(" | "));
    assert!(include_str!("../docs/error-handling.md").contains(&row), "{row}");
}

/// The files that the manual's commands name.
const FILES: &[(&str, &str)] = &[
    ("MAIN.BAS", "DECLARE SUB Greet ()\nGreet"),
    ("LIB.BAS", "SUB Greet\nPRINT COMMAND$\nEND SUB"),
    ("src/A.BAS", "PRINT 1"),
    ("invoice.brs", "library 'tools': fnTax\nprint fnTax(10)"),
    ("tools.brs", "def library fnTax(pay)=pay/5"),
    ("suite/a.brs", "print 1"),
    ("primes.bas", "FUNCTION PBMAIN () AS LONG\nPRINT 2\nEND FUNCTION"),
    ("editor.bas", "FUNCTION PBMAIN () AS LONG\nDIALOG END 0\nEND FUNCTION"),
    ("POST.BAS", "%INCLUDE 'SOURCE:[GL]RATE.HB'\nCALL BOOK(RATE)"),
    ("BOOK.BAS", "SUB BOOK (LONG AMOUNT)\nPRINT AMOUNT\nEND SUB"),
    ("source/gl/rate.hb", "DECLARE LONG CONSTANT RATE = 5"),
    ("source/gl/list.bas", "%INCLUDE 'SOURCE:[GL]RATE.HB'\nPRINT RATE"),
    ("more.txt", "2000 Sales\n"),
];

/// The lines for Cargo install or test bas2rs itself.
#[test]
fn the_commands_succeed() {
    for Block { text, .. } in blocks("sh") {
        let project = project(FILES);
        project.write("chart.seq", format!("{:80}", "1000 Cash").as_bytes());
        for line in text.lines().map(|line| line.split(" #").next().unwrap().trim_end()) {
            match line.strip_prefix("bas2rs ") {
                Some(arguments) => drop(succeed(&project, arguments)),
                None => assert!(line.starts_with("cargo "), "{line}"),
            }
        }
    }
}

#[test]
fn the_settings_are_valid() {
    for Block { text, .. } in blocks("toml").iter().filter(|block| !block.text.contains("dependencies]")) {
        let project = project(&[("app/bas2rs.toml", text), ("app/a.bas", "PRINT 1")]);
        for folder in ["INC", "../shared", "src", "lib", "old/lib", "cmcfun/include", "local"] {
            fs::create_dir_all(project.0.path().join("app").join(folder)).unwrap();
        }
        succeed(&project, "check app/a.bas");
    }
}

#[test]
fn links_lead_to_files_and_headings() {
    let pages = repository().join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    for page in pages.chain([repository().join("README.md")]) {
        let Ok(text) = fs::read_to_string(&page) else { continue };
        for link in
            text.split("](").skip(1).filter_map(|rest| rest.split(')').next()).filter(|link| !link.contains("://"))
        {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            let names_it = |heading: &str| {
                let words = heading.trim_start_matches(['#', ' ']).to_lowercase().replace(' ', "-");
                heading.starts_with('#') && words.replace(|c: char| !c.is_alphanumeric() && c != '-', "") == anchor
            };
            let has_anchor = || anchor.is_empty() || fs::read_to_string(&target).unwrap().lines().any(names_it);
            assert!(target.exists() && has_anchor(), "{}: {link}", page.display());
        }
    }
}
