//! Past each limit of `docs/limits.md` comes one clear refusal.

use bas2rs::internal::{Settings, embed};
use bas2rs::{Builder, Dialect};

use crate::project::{Project, project};
use crate::{SAMPLES, Sample, messages, translate};

#[track_caller]
fn assert_refused(project: &Project, dialect: Dialect, wanted: &str) {
    let translation = translate(project, "a.bas", Some(dialect));
    let said = messages(&translation);
    assert!(translation.rust.is_none() && said.contains(wanted), "{dialect}: no {wanted:?} in {said:.2000}");
    assert!(said.len() < 10_000, "{dialect}: {said:.2000}");
}

fn with_statements(sample: &Sample, statements: &str) -> Project {
    project(&[("a.bas", &sample.program(statements))])
}

#[test]
fn lines_expressions_and_blocks() {
    let nested = |depth| format!("X = {}1{}\n", "(".repeat(depth), ")".repeat(depth));
    let blocks = |depth| format!("{}X = 2\n{}", "IF X = 1 THEN\n".repeat(depth), "END IF\n".repeat(depth));
    for sample in SAMPLES {
        let refusals = [
            (format!("X = 1 {}{}\n", sample.comment, "x".repeat(70_000)), "Line too long"),
            ("\n".repeat(250_000), "250,000 lines"),
            (nested(5000), "128 levels of parentheses"),
            (format!("X = {}1\n", "-".repeat(5000)), "400 operators"),
            (format!("X = 1{}\n", " + X".repeat(5000)), "400 operators"),
            (blocks(3000), "nest 100 deep"),
        ];
        for (statements, wanted) in refusals {
            assert_refused(&with_statements(&sample, &statements), sample.dialect, wanted);
        }
        let within = with_statements(&sample, &format!("{}{}X = 1{}\n", nested(120), blocks(99), " + X".repeat(390)));
        assert_eq!(messages(&translate(&within, "a.bas", Some(sample.dialect))), "");
    }
}

#[test]
fn includes_that_cycle_nest_or_multiply() {
    for sample in SAMPLES {
        let project = with_statements(&sample, &sample.include("0.inc"));
        let chain = |length: usize, copies: usize| {
            for index in 0..length {
                project.write(
                    &format!("{index}.inc"),
                    sample.include(&format!("{}.inc", index + 1)).repeat(copies).as_bytes(),
                );
            }
            project.write(&format!("{length}.inc"), b"X = 1\n");
        };
        chain(40, 1);
        assert_refused(&project, sample.dialect, "32 levels");
        chain(30, 2);
        assert_refused(&project, sample.dialect, "4096 includes");
        project.write("1.inc", sample.include("0.inc").as_bytes());
        assert_refused(&project, sample.dialect, "0.inc includes ");
        project.write("0.inc", &vec![b'\n'; (8 << 20) + 1]);
        assert_refused(&project, sample.dialect, "8 MiB");
    }
}

#[test]
fn macros_that_grow() {
    let doubling = |define: fn(usize) -> String| (1..40).map(define).collect::<String>();
    let pb = doubling(|n| format!("MACRO M{n} = M{0} + M{0}\n", n - 1));
    let pb = project(&[("a.bas", &format!("MACRO M0 = 1\n{pb}FUNCTION PBMAIN\nPRINT M39\nEND FUNCTION"))]);
    assert_refused(&pb, Dialect::Pb, "grows without end");
    let vax = doubling(|n| format!("%DEFINE M{n} M{0} + M{0}\n", n - 1));
    assert_refused(&project(&[("a.bas", &format!("%DEFINE M0 1\n{vax}PRINT M39"))]), Dialect::Vax, "M39");
}

#[test]
fn errors_without_end_are_cut_short() {
    let translation = translate(&project(&[("a.bas", &"Dear sir,, )\n".repeat(2000))]), "a.bas", Some(Dialect::Qb45));
    assert_eq!(translation.diagnostics.len(), 501);
    assert_eq!(translation.diagnostics[500].message, "Too many errors");
}

#[test]
fn a_build_script_and_the_macro_meet_the_same_limits() {
    let project = project(&[("a.bas", &format!("X = {}1", "(".repeat(30_000)))]);
    let refusal = |main: &std::path::Path| {
        Builder::new().output(project.0.path().join("a.rs")).compile(main).unwrap_err().to_string()
    };
    assert!(refusal(&project.0.path().join("a.bas")).contains("too complex"));
    let embedded = embed(&Settings::default().load(&[project.0.path().join("a.bas")]).unwrap(), None);
    assert!(embedded.rust.is_none() && embedded.diagnostics[0].message.contains("too complex"));
    #[cfg(unix)]
    assert!(refusal("/dev/zero".as_ref()).contains("too large"));
}

#[test]
fn source_text_stays_text_wherever_it_is_written() {
    let text = "*/ \\ {x} </pre><script> \u{202E} r#";
    let project = project(&[(
        "src/a \"b\" $(c) <i>.bas".replace(|c| cfg!(windows) && "\"<>".contains(c), "").as_str(),
        &format!("'/ {text}\n'! {text}\nPRINT \"{text}\"\nself = 1: crate = self"),
    )]);
    project.expect(0, "migrate src -o out");
    let page = project.read("out/report.html");
    assert!(page.contains("&lt;script&gt;") && !page.contains("<script>") && !page.contains("<i>.bas"));
    toml::de::DeTable::parse(&project.read("out/Cargo.toml")).unwrap();
}
